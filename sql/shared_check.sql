-- With the library preloaded, <cache> gets no warning, and it serves the generated functions.
\pset format unaligned
\pset tuples_only on
CREATE TABLE post AS SELECT 1 AS id, 'one' AS title;
SELECT pgbatis.load_mapper($$<mapper namespace="blog"><cache/>
	<select id="title" resultType="string">SELECT title FROM post WHERE id = #{id}</select></mapper>$$);
SELECT count(*) FROM pgbatis.check_mappers();
SELECT pgbatis.create_functions('blog', 'blog');
SELECT blog.title(1);
SELECT blog.title(1);
SELECT calls, executions, shared_hits FROM pgbatis.stats();

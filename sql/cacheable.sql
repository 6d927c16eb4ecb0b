-- A hit changes no document, and code outside the query counts like code in it.
\pset format unaligned
\pset tuples_only on
CREATE TABLE dept (id, boss) AS VALUES (10, 1);
CREATE TABLE emp (id, dept) AS VALUES (1, 10);
CREATE TABLE task (id, emp, due) AS VALUES (1000, 1, date '2100-01-01');
CREATE TABLE counter (n) AS VALUES (0);
SELECT pgbatis.load_mapper($x$<mapper namespace="m">
  <resultMap id="dept" type="D"><id property="id" column="id"/><association property="boss" column="boss" select="emp"/></resultMap>
  <resultMap id="emp" type="E"><id property="id" column="id"/><association property="dept" column="dept" select="dept"/></resultMap>
  <resultMap id="task" type="T"><id property="id" column="id"/><association property="owner" column="emp" select="emp"/></resultMap>
  <resultMap id="project" type="P">
    <id property="id" column="id"/><association property="dept" column="id" select="dept"/><collection property="tasks" column="id" select="tasks"/>
  </resultMap>
  <select id="dept" resultMap="dept">SELECT * FROM dept WHERE id = #{id}</select>
  <select id="emp" resultMap="emp">SELECT * FROM emp WHERE id = #{id}</select>
  <select id="tasks" resultMap="task">SELECT id, emp FROM task WHERE due > now()</select>
  <select id="project" resultMap="project">SELECT 10 AS id</select>

  <resultMap id="page" type="P" autoMapping="false">
    <association property="site" column="id" select="site"/><association property="bumped" column="id" select="bump"/>
  </resultMap>
  <resultMap id="site" type="S"><id property="id" column="id"/><association property="seen" column="id" select="seen"/></resultMap>
  <select id="page" resultMap="page">SELECT 1 AS id</select>
  <select id="site" resultMap="site">SELECT #{id} AS id</select>
  <select id="seen" resultType="int">SELECT n FROM counter</select>
  <select id="bump" resultType="int">UPDATE counter SET n = n + 1 RETURNING n</select>

  <select id="shift" resultType="long">SELECT #{n} &lt;&lt; 32</select>
  <resultMap id="widths" type="W" autoMapping="false">
    <result property="id" column="narrow"/>
    <association property="narrow" column="narrow" select="shift"/><association property="wide" column="wide" select="shift"/>
  </resultMap>
  <select id="widths" resultMap="widths">SELECT 1 AS narrow, 1::bigint AS wide</select>
</mapper>$x$);
CREATE FUNCTION hits(id text) RETURNS bigint RETURN (SELECT local_hits FROM pgbatis.stats() WHERE statement = id);

-- A cycle closes in the same place, cold and warm.
BEGIN ISOLATION LEVEL REPEATABLE READ;
SELECT pgbatis.select_one('project') #> '{tasks,0,owner}';
SELECT pgbatis.select_one('dept', '10'), pgbatis.reset_stats();
SELECT pgbatis.select_one('project') #> '{tasks,0,owner}', hits('m.dept');

-- A nested select below a hit sees the write of the level above it.
SELECT pgbatis.select_one('page');
SELECT pgbatis.select_one('site', '1'), pgbatis.reset_stats();
SELECT pgbatis.select_one('page'), hits('m.site');

-- Integers of two widths are two keys where the SQL can tell, in one call and across calls.
SELECT pgbatis.select_one('shift', '1');
SELECT pgbatis.select_one('widths');
COMMIT;

CREATE TYPE state AS ENUM ('a');
CREATE TYPE holder AS (states state[]);
CREATE FUNCTION state_json(state) RETURNS json LANGUAGE sql STABLE AS $$SELECT to_json(current_setting('test.label'))$$;
CREATE DOMAIN allowed AS int CHECK (VALUE <= current_setting('test.most')::int);
CREATE TABLE job AS SELECT 'a'::state AS state, ROW('{a}')::holder AS holder, 5 AS size;
SELECT pgbatis.load_mapper($x$<mapper namespace="code">
  <select id="state" resultType="map">SELECT state FROM job</select>
  <select id="holder" resultType="map">SELECT holder FROM job</select>
  <select id="record" resultType="map">SELECT ROW(state) FROM job</select>
  <select id="size" resultType="int">SELECT size::allowed FROM job</select>
</mapper>$x$);
CREATE VIEW executions AS SELECT statement, executions FROM pgbatis.stats() WHERE statement LIKE 'code.%' ORDER BY 1;
CREATE VIEW twice AS SELECT pgbatis.select_one(id) FROM unnest('{state,holder,record,size}'::text[]) id, generate_series(1, 2) ORDER BY id;
SET test.label = 'label';
SET test.most = 9;
BEGIN ISOLATION LEVEL REPEATABLE READ;
SELECT count(select_one) FROM twice;
TABLE executions;

-- A cast that is made later counts too.
CREATE CAST (state AS json) WITH FUNCTION state_json(state);
SELECT pgbatis.reset_stats();
SELECT DISTINCT select_one::text COLLATE "C" FROM twice ORDER BY 1;
TABLE executions;
SET LOCAL test.most = 1;
SELECT pgbatis.select_one('size');
ROLLBACK;

-- A plan does not outlive a row type, or a function that a new one hides.
CREATE TABLE author (id, fax) AS VALUES (1, 'none');
CREATE FUNCTION authors() RETURNS SETOF author LANGUAGE plpgsql AS 'BEGIN RETURN QUERY TABLE author; END';
CREATE FUNCTION label(numeric) RETURNS text LANGUAGE plpgsql AS $$BEGIN RETURN 'old'; END$$;
SELECT pgbatis.load_mapper($x$<mapper namespace="ddl">
  <select id="authors" resultType="map">SELECT *, label(#{n}) FROM authors()</select>
</mapper>$x$);
SELECT pgbatis.select_one('authors', '1');
ALTER TABLE author ADD email text DEFAULT 'i@example.org';
SELECT pgbatis.select_one('authors', '1');
ALTER TABLE author DROP fax;
SELECT pgbatis.select_one('authors', '1');
CREATE FUNCTION label(int) RETURNS text LANGUAGE plpgsql AS $$BEGIN RETURN 'new'; END$$;
SELECT pgbatis.select_one('authors', '1');

-- A cursor that runs out of memory says why it could not stream.
\pset format unaligned
\pset tuples_only on
CREATE TABLE pot AS SELECT g / 3 AS id, g AS pot FROM generate_series(1, 60000) g;
SELECT pgbatis.load_mapper($$<mapper namespace="c">
  <resultMap id="shelf" type="Shelf"><id property="id" column="id"/>
    <collection property="pots" ofType="Pot"><id property="id" column="pot"/></collection></resultMap>
  <select id="sorted" resultMap="shelf">SELECT * FROM pot ORDER BY id</select>
  <select id="unsorted" resultMap="shelf">SELECT * FROM pot</select>
  <select id="writes" resultType="Pot">DELETE FROM pot RETURNING *</select>
  <select id="commands" resultType="Pot">SELECT * FROM pot; SELECT 1</select>
  <select id="single" resultMap="shelf">SELECT 1 AS id, pot FROM pot</select>
</mapper>$$);
CREATE TYPE shelf AS (id int, pots jsonb);
SET pgbatis.max_memory = '1MB';
\set SHOW_CONTEXT never
SELECT count(*) FROM pgbatis.select_cursor('c.sorted');
SELECT count(*) FROM pgbatis.select_cursor('c.unsorted');
SELECT count(*) FROM pgbatis.select_as(NULL::shelf, 'c.unsorted');
SELECT count(*) FROM pgbatis.select_cursor('c.writes');
SELECT count(*) FROM pgbatis.select_cursor('c.commands');
SELECT count(*) FROM pgbatis.select_cursor('c.single');
-- Another call keeps its own advice while a cursor is open.
SELECT pgbatis.select_list('c.sorted', r) FROM (SELECT pgbatis.select_cursor('c.sorted') r) c;

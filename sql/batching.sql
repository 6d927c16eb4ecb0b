-- Nested selects: what they cost, and that batching changes nothing else.
\pset format unaligned
\pset tuples_only on
CREATE TABLE parent AS SELECT n AS id, n % 10 AS kind_id, ARRAY[n, n + 1] AS pair FROM generate_series(1, 10000) n;
CREATE TABLE child AS SELECT n AS id, n / 2 AS parent_id FROM generate_series(2, 20001) n;
CREATE INDEX ON child (parent_id);
CREATE TABLE audit (id int);
CREATE SEQUENCE ticket;
ANALYZE;
SELECT pgbatis.load_mapper($x$<mapper namespace="b">
  <resultMap id="parent" type="map">
    <id property="id" column="id"/>
    <association property="kind" column="kind_id" select="kind"/>
    <collection property="children" column="id" select="children"/>
  </resultMap>
  <select id="parents" resultMap="parent">SELECT id, kind_id FROM parent ORDER BY id</select>
  <select id="kind" resultType="string">SELECT 'kind ' || #{id}</select>
  <select id="children" resultType="int">SELECT id FROM child WHERE parent_id = #{id} ORDER BY id DESC</select>

  <resultMap id="odd" type="map" autoMapping="false">
    <collection property="arrayKey" column="pair" select="arrayKey"/>
    <association property="keyType" column="small" select="keyType"/>
    <association property="aggregate" column="id" select="aggregate"/>
    <association property="dynamic" column="id" select="dynamic"/>
    <association property="unusedKey" column="id" select="unusedKey"/>
    <association property="volatile" column="kind" select="volatile"/>
    <collection property="locking" column="id" select="locking"/>
  </resultMap>
  <select id="odd" resultMap="odd">
    SELECT id, pair, id::int2 AS small, id % 2 AS kind FROM parent WHERE id &lt;= 4 ORDER BY id
  </select>
  <select id="arrayKey" resultType="int">
    SELECT id FROM child WHERE parent_id = ANY(#{ids}) ORDER BY id LIMIT 1 OFFSET 2 -- the third
  </select>
  <select id="keyType" resultType="string">SELECT pg_typeof(#{k})::text</select>
  <select id="aggregate" resultType="long">SELECT sum(#{k}) FROM generate_series(1, 3)</select>
  <select id="dynamic" resultType="int">SELECT <if test="k % 2 == 0">-</if> #{k}</select>
  <select id="unusedKey" resultType="int">SELECT 0 /* #{k} */</select>
  <select id="volatile" resultType="long">SELECT nextval('ticket') * 10 + #{k}</select>
  <select id="locking" resultType="int">SELECT id FROM parent WHERE id = #{k} FOR UPDATE</select>

  <resultMap id="mixed" type="map" autoMapping="false">
    <association property="before" column="id" select="seen"/>
    <association property="wrote" column="id" select="write"/>
  </resultMap>
  <select id="mixed" resultMap="mixed">SELECT generate_series(1, 3) AS id</select>
  <select id="seen" resultType="long">SELECT count(*) FROM audit WHERE id &lt;= #{id}</select>
  <select id="write" resultType="int">INSERT INTO audit VALUES (#{id}) RETURNING id</select>

  <resultMap id="single" type="map"><association property="child" column="id" select="children"/></resultMap>
  <select id="single" resultMap="single">SELECT 1 AS id</select>
  <resultMap id="dangling" type="map"><association property="x" column="id" select="kinds"/></resultMap>
  <select id="dangling" resultMap="dangling">SELECT #{id}::int AS id, 1 AS n</select>

  <resultMap id="ring" type="map">
    <id property="id" column="id"/>
    <association property="next" column="next" select="ring"/>
  </resultMap>
  <select id="ring" resultMap="ring">SELECT #{id}::int8 AS id, 3 - #{id}::int8 AS next</select>
</mapper>$x$);
CREATE VIEW cost AS SELECT statement, calls, executions, rows, local_hits FROM pgbatis.stats() ORDER BY 1;

CREATE TABLE batched AS SELECT pgbatis.select_list('parents') AS doc;
SELECT doc -> 9999 FROM batched;
TABLE cost;
SELECT pgbatis.reset_stats();
SET pgbatis.batch_nested_selects = off;
SELECT doc = pgbatis.select_list('parents') FROM batched;
TABLE cost;
RESET pgbatis.batch_nested_selects;

-- Each distinct key runs once.  What cannot be batched runs key by key.
SELECT pgbatis.reset_stats();
SELECT json_array_elements(pgbatis.select_json('odd'));
TABLE cost;

-- A read is not put off past a write that was asked for after it.
SELECT pgbatis.select_json('mixed');

SELECT pgbatis.select_one('single');
-- A reference that leads nowhere fails only when a row has a key for it.
SELECT pgbatis.select_one('dangling');
SELECT pgbatis.select_one('dangling', '1');
-- A cycle through the called statement closes at once, whatever the width of its integer key.
SELECT pgbatis.select_json('ring', '1');

-- A parameter without an alias has the label that it has key by key.
SELECT pgbatis.load_mapper($x$<mapper namespace="labels">
  <resultMap id="labels" type="map" autoMapping="false">
    <association property="bare" column="id" select="bare"/>
    <association property="aliased" column="id" select="aliased"/>
  </resultMap>
  <select id="labels" resultMap="labels">SELECT generate_series(1, 2) AS id</select>
  <select id="bare">SELECT to_jsonb(s) AS row FROM (SELECT #{id}::text) s</select>
  <select id="aliased">SELECT to_jsonb(s) AS row FROM (SELECT #{id} AS id) s</select>
</mapper>$x$);
SELECT pgbatis.reset_stats();
SELECT pgbatis.select_json('labels');
TABLE cost;

-- A varchar and a text are one key only where they compare alike.
SELECT pgbatis.load_mapper($x$<mapper namespace="padding">
  <resultMap id="padding" type="map" autoMapping="false">
    <association property="varchar" column="v" select="padded"/>
    <association property="text" column="t" select="padded"/>
  </resultMap>
  <select id="padding" resultMap="padding">SELECT 'a '::varchar AS v, 'a '::text AS t</select>
  <select id="padded" resultType="boolean">SELECT 'a'::char(3) = #{k}</select>
</mapper>$x$);
SELECT pgbatis.select_json('padding');

-- A cast parameter is labelled with its type, and ORDER BY prefers that label to a table's column.
SELECT pgbatis.load_mapper($x$<mapper namespace="label">
  <resultMap id="outer" type="map"><collection property="ns" column="k" select="inner"/></resultMap>
  <select id="outer" resultMap="outer">SELECT generate_series(1, 2) AS k</select>
  <select id="inner" resultType="int">
    SELECT n, #{k}::text FROM (VALUES (1, 'z'), (2, 'a')) v (n, text) ORDER BY text, n
  </select>
</mapper>$x$);
SELECT pgbatis.select_json('label.outer');

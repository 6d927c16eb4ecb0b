-- Pages and streams.
\pset format unaligned
\pset tuples_only on
SELECT pgbatis.load_mapper($x$<mapper namespace="g">
  <resultMap id="joined" type="map">
    <id property="id" column="id"/>
    <association property="square" column="id" select="square"/>
    <collection property="parts" ofType="int"><result column="part"/></collection>
  </resultMap>
  <select id="square" resultType="long">SELECT #{n}::int8 * #{n}</select>
  <sql id="rows">SELECT n / 3 AS id, n % 3 AS part FROM (SELECT generate_series(0, #{n} * 3 - 1) AS n) s</sql>
  <select id="shuffled" resultMap="joined"><include refid="rows"/> ORDER BY part, id</select>
  <select id="ordered" resultMap="joined" resultOrdered="true"><include refid="rows"/></select>
  <select id="sorted" resultMap="joined"><include refid="rows"/> ORDER BY id DESC, part</select>
  <select id="scaled" resultMap="joined">
    SELECT * FROM (VALUES (1.0, 1), (1.00, 2), (1.0, 3), (2, 4)) v (id, part) ORDER BY id, part
  </select>
  <select id="flat" resultType="long">SELECT generate_series(1, #{n})</select>
</mapper>$x$);
CREATE VIEW cost AS SELECT string_agg(format('%s: %s rows in %s', statement, rows, executions), ', ' ORDER BY statement)
  FROM pgbatis.stats();

-- A page has all its children, and only its own nested selects run.
SELECT pgbatis.select_json('shuffled', '100', skip => 10, take => 2);
TABLE cost;
SELECT pgbatis.reset_stats();
SELECT pgbatis.select_count('shuffled', '100'), pgbatis.select_count('ordered', '100');
TABLE cost;

-- Reading stops with the page where it can.
SELECT pgbatis.reset_stats();
SELECT pgbatis.select_json('ordered', '100000000', skip => 10, take => 2);
SELECT pgbatis.select_json('flat', '1000000000000', skip => 10, take => 2);
TABLE cost;
SELECT pgbatis.select_list('flat', '3', take => 0), pgbatis.select_list('flat', '3', skip => 5),
       pgbatis.select_list('flat', '3', skip => 1, take => 9223372036854775807);
SELECT pgbatis.select_list('flat', '3', skip => -1);
SELECT pgbatis.select_list('flat', '3', take => -1);

-- ORDER BY the key is as good as resultOrdered, but not where different keys sort as equal.
SELECT pgbatis.reset_stats();
SELECT pgbatis.select_json('sorted', '100', take => 1);
SELECT pgbatis.select_json('scaled', take => 1);
TABLE cost;

-- A cursor reads no further than its caller, and holds one chunk at a time.
SELECT pgbatis.select_cursor('flat', '1000000000000') LIMIT 2;
SET pgbatis.max_memory = '8MB';
SELECT pgbatis.reset_stats();
SELECT count(*), sum((r ->> 'square')::int8), sum(jsonb_array_length(r -> 'parts'))
  FROM pgbatis.select_cursor('ordered', '200000') r;
SELECT executions BETWEEN 10 AND 200 FROM pgbatis.stats() WHERE statement = 'g.square';
SELECT pgbatis.select_count('ordered', '500000'), pgbatis.select_json('ordered', '500000', skip => 499999);
SELECT count(*), sum(n) FROM pgbatis.select_as(NULL::int, 'flat', '500000') n;
SELECT count(*), sum(jsonb_array_length(r -> 'parts')) FROM pgbatis.select_cursor('sorted', '200000', skip => 7) r;
\set VERBOSITY terse
SELECT count(*) FROM pgbatis.select_cursor('shuffled', '200000');

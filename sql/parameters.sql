-- How JSON values become SQL parameters, and how plans follow the schema.
\pset format unaligned
\pset tuples_only on
CREATE TYPE mood AS ENUM ('glad', 'sad');
CREATE TYPE spot AS (x int, tag_name text);
CREATE DOMAIN positive AS int CHECK (VALUE > 0);
CREATE TABLE thing (id int, token uuid, mood mood, spot spot, spots spot[], doc jsonb, grid int[], rank positive, day date);
INSERT INTO thing (id, mood) VALUES (1, 'glad'), (2, 'sad');
SELECT pgbatis.load_mapper($x$<mapper namespace="p">
  <insert id="add">
    INSERT INTO thing VALUES (#{id}, #{token}, #{mood}, #{spot}, #{spots}, #{doc}, #{grid},
      #{more.ranks[0]})
  </insert>
  <select id="get">SELECT * FROM thing WHERE id = #{id}</select>
  <select id="any" resultType="int">SELECT id FROM thing WHERE mood = ANY(#{moods}) ORDER BY id</select>
  <select id="unnest">SELECT pg_typeof(v)::text AS type, v FROM unnest(#{list}) v</select>
  <select id="unasked">
    SELECT #{object} AS whole, #{object} ->> 'a' AS part, #{array} -> 0 AS head, to_jsonb(#{word}) AS word,
           #{word} IS NULL AS missing, pg_typeof(#{day, jdbcType=DATE})::text AS typed
  </select>
  <update id="cases">
    UPDATE thing SET day = CASE id
      <foreach collection="array" item="t"> WHEN #{t[0]} THEN #{t[1], jdbcType=DATE} </foreach> END
  </update>
  <select id="comment" resultType="int">SELECT /* #{a.b.c} */ #{n} -- #{bad, nonsense}
  </select>
  <select id="quoted">SELECT '%#{word}%'</select>
  <select id="malformed">SELECT #{a, jdbcType=WORD}</select>
  <select id="broken">SELECT nothing FROM thing WHERE mood = #{mood}</select>
  <select id="many" resultType="long">
    SELECT count(*) FROM generate_series(1, 10) n
    WHERE n IN <foreach collection="list" item="n" open="(" separator="," close=")">#{n}</foreach>
  </select>
  <select id="column" resultType="int">SELECT ${n}</select>
  <select id="byCode">SELECT * FROM coded WHERE code = #{code}</select>
  <select id="since" resultType="boolean">SELECT TIMESTAMPTZ '2031-01-01 00:00Z' = '2031-01-01 00:00'</select>
  <select id="clock" resultType="boolean">SELECT 'now'::timestamptz = now()</select>
  <select id="workers" resultType="boolean">SELECT in_worker()</select>
</mapper>$x$);

SELECT row_count FROM pgbatis.execute('add', '{"id": 3, "token": "a0000000-0000-4000-8000-000000000001",
  "mood": "sad", "spot": {"x": 1, "tagName": "a"}, "spots": [{"x": 2}, null], "doc": {"k": [1.50]},
  "grid": [[1, 2], [3, null]], "more": {"ranks": ["7"]}}');
SELECT pgbatis.select_json('get', '3');
SELECT pgbatis.select_list('any', '{"moods": ["sad"]}'), pgbatis.select_list('any', '["glad"]'),
       pgbatis.select_list('any', '{"moods": []}');

-- Where the SQL asks for no type, the value and then jdbcType decide.
SELECT pgbatis.select_json('unnest', '[1, 5000000000]'), pgbatis.select_json('unnest', '["a"]');
SELECT pgbatis.select_json('unasked', '{"object": {"a": 1}, "array": [7], "word": "w"}');
SELECT row_count FROM pgbatis.execute('cases', '[[1, "2031-01-01"], [2, null]]');
SELECT id, day::date - DATE '2031-01-01' FROM thing ORDER BY id;

-- jdbcType also beats a type that the server only made up, and the other values keep theirs.
SELECT pgbatis.load_mapper($x$<mapper namespace="jdbc">
  <insert id="union">
    INSERT INTO thing (id, day)
    <foreach collection="list" item="t" separator="UNION ALL">SELECT #{t[0]}, #{t[1], jdbcType=DATE}</foreach>
  </insert>
  <update id="values">
    UPDATE thing t SET rank = v.rank, day = v.day FROM (VALUES
      <foreach collection="list" item="t" separator=",">(#{t.id}, #{t.rank, jdbcType=INTEGER}, #{t.day, jdbcType=DATE})</foreach>
    ) v (id, rank, day) WHERE v.id = t.id
  </update>
  <update id="beside">
    UPDATE thing SET day = CASE WHEN id > 0 THEN #{day, jdbcType=DATE} END, token = #{token}, mood = #{mood} WHERE id = 12
  </update>
  <select id="derived" resultType="boolean">SELECT n &lt; #{limit} FROM (SELECT #{n, jdbcType=INTEGER} AS n) s</select>
  <select id="dayBefore">SELECT #{at, jdbcType=TIMESTAMP} - interval '1 day' AS at</select>
</mapper>$x$);
BEGIN;
SELECT row_count FROM pgbatis.execute('union', '[[10, "2031-01-10"], [11, null], [12, null]]');
SELECT row_count FROM pgbatis.execute('values', '[{"id": 11, "day": "2031-01-11"}, {"id": 12}]');
SELECT row_count FROM pgbatis.execute('beside', '{"day": "2031-01-12", "mood": "glad"}');
SELECT id, to_jsonb(day), mood FROM thing WHERE id >= 10 ORDER BY id;
ROLLBACK;
SELECT pgbatis.select_one('derived', '{"n": "9", "limit": "10"}'), pgbatis.select_one('dayBefore', '"2031-01-02T03:04"');

-- The escapes of JDBC.
SELECT pgbatis.load_mapper($x$<mapper namespace="escapes">
  <select id="literals">
    SELECT {d '2031-01-02'} + 1 AS d, {T'03:04:05'} AS t, { ts '2031-01-${day} 03:04:05' }::date AS ts,
           'a_' LIKE 'a!_'{escape '!'}AND '{d x}' > '' AS escape, b.n IS NULL AS oj
    FROM {oj (SELECT 1 AS n) a LEFT OUTER JOIN (SELECT 2 AS n) b ON {d '2031-01-02'} IS NULL}
  </select>
  <select id="function">SELECT {fn log(100)}</select>
</mapper>$x$);
SELECT pgbatis.select_json('literals', '{"day": "09"}');
SELECT pgbatis.select_json('function');

-- A value that does not fit names its path.
SELECT pgbatis.execute('add', '{"token": "nope"}');
SELECT pgbatis.execute('add', '{"more": {"ranks": ["0"]}}');
SELECT pgbatis.execute('add', '{"more": {"ranks": []}}');
SELECT pgbatis.execute('add', '{"spot": {"x": "one"}}');

SELECT pgbatis.select_one('comment', '{"a": 1, "n": 2}');
SELECT pgbatis.select_one('quoted', '"w"');
SELECT pgbatis.select_one('malformed');
SELECT pgbatis.select_one('broken', '"sad"');
\echo :LAST_ERROR_SQLSTATE

-- More values than the protocol could carry.
SELECT pgbatis.select_one('many', jsonb_agg(n * 2)) FROM generate_series(1, 100000) n;

-- The plans that are kept are bounded in number and in size.
CREATE VIEW kept AS SELECT count(*) AS plans, sum(total_bytes) AS bytes FROM pg_backend_memory_contexts
  WHERE name = 'CachedPlanSource';
SELECT sum(pgbatis.select_one('column', to_jsonb(n))::int) FROM generate_series(1, 3000) n;
SELECT plans BETWEEN 900 AND 1000 FROM kept;
SET pgbatis.plan_cache_size = '256kB';
SELECT pgbatis.select_one('column', '1');
SELECT plans BETWEEN 1 AND 200 FROM kept;
RESET pgbatis.plan_cache_size;

-- A parameter's type follows its column, and a new table that hides the old one is noticed.
CREATE TABLE coded (code int);
INSERT INTO coded VALUES (7);
SELECT pgbatis.select_list('byCode', '"007"');
ALTER TABLE coded ALTER code TYPE text, ADD note text DEFAULT 'new';
SELECT pgbatis.select_list('byCode', '"007"'), pgbatis.select_list('byCode', '"7"');
CREATE TEMP TABLE other ();
SELECT pgbatis.select_list('byCode', '"7"');
CREATE TEMP TABLE coded AS SELECT '7' AS code, true AS temporary;
SELECT pgbatis.select_list('byCode', '"7"');

-- A literal that analysis has read is not kept past a change of what it means.
SET TimeZone = 'UTC';
SELECT pgbatis.select_one('since');
SET TimeZone = 'Asia/Tokyo';
SELECT pgbatis.select_one('since');
SELECT pgbatis.select_one('clock');
SELECT pgbatis.select_one('clock');

-- Plans may go parallel.
CREATE FUNCTION in_worker() RETURNS boolean LANGUAGE plpgsql PARALLEL SAFE AS $$ BEGIN
  RETURN EXISTS (SELECT FROM pg_stat_activity WHERE leader_pid = current_setting('my.pid')::int);
END $$;
SELECT set_config('my.pid', pg_backend_pid()::text, false) <> '';
SELECT pgbatis.select_one('workers');
SELECT set_config(name, 'on', false) FROM pg_settings WHERE name IN ('force_parallel_mode', 'debug_parallel_query');
DISCARD PLANS;
SELECT pgbatis.select_one('workers');

-- Compiled mappers do not count towards the memory of the call that compiles them.
SELECT pgbatis.load_mapper('<mapper namespace="large">' || string_agg(format(
  '<select id="s%s">SELECT <if test="x in {%s}">1</if></select>', n, repeat('1, ', 99) || n), '') || '</mapper>')
FROM generate_series(1, 100) n;
SET pgbatis.max_memory = '256kB';
SELECT count(pgbatis.render('large.s' || n, '{"x": 1}')) FROM generate_series(1, 100) n;

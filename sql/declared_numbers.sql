-- A declared numeric type acts in arithmetic, and changes no comparison and no other value.
\pset format unaligned
\pset tuples_only on
\set SHOW_CONTEXT never
CREATE TABLE coin (id int PRIMARY KEY, serial bigint, worth numeric);
INSERT INTO coin VALUES (1, 9007199254740993, 0.1);
CREATE FUNCTION run(body text, parameter jsonb) RETURNS jsonb LANGUAGE sql AS $$
  SELECT pgbatis.load_mapper(format('<mapper namespace="n"><select id="s">%s</select></mapper>', body));
  SELECT pgbatis.select_list('n.s', parameter)
$$;
CREATE FUNCTION uses_index(body text) RETURNS boolean LANGUAGE sql
SET enable_seqscan = off SET enable_hashjoin = off SET enable_mergejoin = off AS $$
  SELECT pgbatis.load_mapper(format('<mapper namespace="n"><select id="s">%s</select></mapper>', body));
  SELECT bool_or(line LIKE '%Index Cond%') FROM pgbatis.explain('n.s', '1') line
$$;

-- Each finds the coin, wherever the number comes from.
SELECT run('SELECT id FROM coin ' || rest, '0.1'), rest FROM (VALUES
  ('WHERE (worth, id) >= (#{v,jdbcType=REAL}, 1)'),
  ('WHERE worth = (SELECT #{v,jdbcType=REAL})'),
  ('WHERE worth IN (SELECT #{v,jdbcType=REAL} UNION SELECT #{v,jdbcType=REAL})'),
  ('WHERE (id, worth) IN (VALUES (1, #{v,jdbcType=REAL}), (2, #{v,jdbcType=REAL}))'),
  ('WHERE worth IN (SELECT unnest(ARRAY[#{v,jdbcType=REAL}]))'),
  ('JOIN unnest(ARRAY[#{v,jdbcType=REAL}]) w ON w = worth'),
  ('JOIN (VALUES (#{v,jdbcType=REAL})) v (worth) USING (worth)'),
  ('WHERE EXISTS (WITH a AS (SELECT #{v,jdbcType=REAL} w), b AS (TABLE a) SELECT FROM b WHERE (SELECT w = worth))'),
  ('WHERE worth IN (WITH RECURSIVE r (w) AS (SELECT #{v,jdbcType=REAL} UNION TABLE r) TABLE r)')) v (rest);
SELECT pgbatis.load_mapper('<mapper namespace="copy"><update id="s">
  CREATE TABLE found AS SELECT id FROM coin WHERE worth = #{v,jdbcType=REAL}</update></mapper>');
SELECT FROM pgbatis.execute('copy.s', '0.1');
SELECT count(*) FROM found;

-- Each uses the index.
SELECT uses_index('SELECT serial FROM coin ' || rest), rest FROM (VALUES
  ('WHERE (id, serial) > (#{v,jdbcType=DECIMAL}, #{v,jdbcType=DECIMAL})'),
  ('WHERE id IN (SELECT #{v,jdbcType=NUMERIC})'),
  ('JOIN (VALUES (#{v,jdbcType=DECIMAL}), (#{v,jdbcType=DECIMAL})) v (n) ON n = id')) v (rest);

-- A column keeps its digits beside a number that is declared as floating point.
SELECT run('SELECT ' || rest, '0'), rest FROM (VALUES
  ('coalesce(serial, #{v,jdbcType=DOUBLE}) n FROM coin'),
  ('greatest(serial, #{v,jdbcType=REAL}) n FROM coin'),
  ('CASE id WHEN 1 THEN serial ELSE #{v,jdbcType=REAL} END n FROM coin'),
  ('serial n FROM coin UNION ALL SELECT #{v,jdbcType=DOUBLE}')) v (rest);

-- Each is 3.5, although the number is also compared.
SELECT run('SELECT ' || rest, '2'), rest FROM (VALUES
  ('7 / nullif(#{v,jdbcType=DECIMAL}, 0) n'),
  ('7 / coalesce(#{v,jdbcType=DOUBLE}, id) n FROM coin'),
  ('7 / d n FROM (SELECT #{v,jdbcType=DECIMAL} d) s WHERE d > 0'),
  ('7 / sum(d) n FROM (SELECT #{v,jdbcType=DECIMAL} d) s WHERE d > 0'),
  ('7 / max(d) OVER () n FROM (SELECT #{v,jdbcType=DECIMAL} d) s WHERE d > 0'),
  ('7 / d n FROM coin, (VALUES (#{v,jdbcType=DECIMAL}, #{v,jdbcType=DECIMAL})) v (k, d) WHERE k > id')) v (rest);

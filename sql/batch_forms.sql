-- Which form a batch takes, and that each gives what key by key gives.
\pset format unaligned
\pset tuples_only on
SET jit = off;
CREATE TABLE item AS
  SELECT g AS id, g % 500 AS owner, g % 500 AS loose, '/' || g % 500 || '/' || g AS path, g % 3 AS rank,
         CASE WHEN g % 7 = 0 THEN 'open' ELSE 'done' END AS state
  FROM generate_series(1, 20000) g;
ALTER TABLE item ADD PRIMARY KEY (id);
CREATE INDEX ON item (owner);
CREATE INDEX ON item (path text_pattern_ops);
CREATE INDEX ON item (rank, loose) WHERE state = 'open';
CREATE TABLE reading (day int, n int) PARTITION BY LIST (day);
DO $$ BEGIN FOR day IN 1..60 LOOP
  EXECUTE format('CREATE TABLE reading_%s PARTITION OF reading FOR VALUES IN (%1$s)', day);
END LOOP; END $$;
INSERT INTO reading SELECT g % 60 + 1, g FROM generate_series(1, 600) g;
CREATE TABLE price (amount, name) AS VALUES (1.0, 'a'), (1.00, 'b'), (2, 'c');
CREATE TABLE sale (date, n) AS VALUES (date '2026-01-01', 1), ('2026-01-02', 10);
ANALYZE;

-- The forms that ran, the number of queries, and whether the documents are those of key by key.
CREATE FUNCTION batch(keys text, nested text) RETURNS text LANGUAGE plpgsql SET pgbatis.local_cache_size = 0 AS $$
DECLARE
  plain jsonb;
  same boolean;
  queries bigint;
BEGIN
  PERFORM pgbatis.load_mapper(format($x$<mapper namespace="b">
    <resultMap id="top" type="map"><collection property="of" column="{a=a,b=b}" select="nested"/></resultMap>
    <select id="top" resultMap="top">SELECT * FROM (%s) keys (a, b)</select>
    <select id="nested" resultType="map"><![CDATA[%s]]></select></mapper>$x$, keys, nested));
  SET LOCAL pgbatis.batch_nested_selects = off;
  plain := pgbatis.select_list('b.top');
  SET LOCAL pgbatis.batch_nested_selects = on;
  PERFORM pgbatis.reset_stats();
  same := plain = pgbatis.select_list('b.top') AND jsonb_path_exists(plain, '$[*].of[*]');
  queries := (SELECT executions FROM pgbatis.stats() WHERE statement = 'b.nested');
  RETURN format('%s, queries: %s, same: %s', (SELECT string_agg(substr(line, 9), ' ') FROM pgbatis.explain('b.top', NULL, true) line
                                              WHERE line LIKE '  Form: %'), queries, same);
END $$;
\set twenty '''SELECT g, 0 FROM generate_series(490, 509) g'''

-- An index keeps the select's own plan.  Without one, there is one scan for all keys, unless a LIMIT chooses among ties.
SELECT batch(:twenty, 'SELECT id FROM item WHERE owner = #{a} ORDER BY id');
SELECT batch(:twenty, 'SELECT id FROM item WHERE loose = #{a}');
SELECT batch(:twenty, 'SELECT id FROM item WHERE #{a}::bigint = loose AND rank <> #{b} ORDER BY state DESC, id LIMIT 5');
SELECT batch(:twenty, 'SELECT id FROM item WHERE loose = #{a} ORDER BY state DESC LIMIT 1');
SELECT batch(:twenty, 'SELECT id FROM item WHERE loose = #{a} ORDER BY state DESC LIMIT 5');
SELECT batch(:twenty, 'SELECT count(*), max(id) + #{b} AS most FROM item WHERE loose = #{a}');
SELECT batch('VALUES (1, 1), (2, 2), (3, NULL), (5000000000, 0)', 'SELECT id FROM item WHERE loose = #{a} AND rank = #{b}');
BEGIN;
SELECT seq_scan AS before FROM pg_stat_xact_user_tables WHERE relname = 'item' \gset
SELECT jsonb_array_length(pgbatis.select_list('b.top'));
SELECT seq_scan - :before FROM pg_stat_xact_user_tables WHERE relname = 'item';
COMMIT;

-- Keys that are equal but not alike get the same rows.
SELECT batch('VALUES (1.0, 0), (1.000, 0), (2.0, 0)', 'SELECT name FROM price WHERE amount = #{a}');

-- Where a plan for all keys would lose what a plan for one has, it is not used.
SELECT batch($$SELECT '/' || g || '/', 0 FROM generate_series(1, 20) g$$, $$SELECT id FROM item WHERE path LIKE #{a} || '%' ORDER BY path$$);
SELECT batch(:twenty, 'SELECT id FROM item WHERE #{a} IS NULL OR id = #{a}');
SELECT batch($$SELECT g, 'open' FROM generate_series(1, 20) g$$, 'SELECT id FROM item WHERE rank = 1 AND loose = #{a} AND state = #{b} ORDER BY id');
SELECT pgbatis.load_mapper($x$<mapper namespace="like">
  <resultMap id="top" type="map"><association property="count" column="pattern" select="matches"/></resultMap>
  <select id="patterns" resultMap="top">SELECT #{prefix} || g || '/%' AS pattern FROM generate_series(1, 3) g</select>
  <select id="matches" resultType="long">SELECT count(*) FROM item WHERE path LIKE #{pattern}</select></mapper>$x$);
SELECT prefix, line FROM unnest('{%/,/}'::text[]) prefix, pgbatis.explain('patterns', to_jsonb(prefix), true) line WHERE line ~ 'Form';
SELECT batch('SELECT g, 0 FROM generate_series(1, 4) g', 'SELECT n FROM reading WHERE day = #{a}');
SELECT count(*) FROM pgbatis.explain('b.top', NULL, true) line WHERE line ~ 'Seq Scan on reading';

-- What cannot be analysed, planned or run as a batch, or would mean something else, runs key by key.
SELECT batch('VALUES (1, 0), (2, 0)', 'SELECT sum(#{a}) FROM price');
SELECT batch(:twenty, 'SELECT count(*) FROM generate_series(1, 3) a FULL JOIN generate_series(2, 4) b ON a = b OR #{a} IS NULL');
SELECT batch('VALUES (1, 0), (2, 0)', 'SELECT CASE WHEN #{a} > 0 THEN 1 ELSE 1 / 0 END');
SELECT batch('SELECT date, 0 FROM sale', 'WITH day AS (SELECT #{a}::date) SELECT sum(n) FROM sale WHERE date IN (SELECT date FROM day)');

SELECT batch('SELECT g, array_fill(g, ARRAY[1700]) FROM generate_series(1, 2) g',
  'SELECT id FROM item WHERE id + 0 IN ]]><foreach collection="b" item="i" open="(" separator="," close=")">#{i}</foreach><![CDATA[');

-- A key's own error is raised as it is.
\set VERBOSITY terse
SELECT pgbatis.load_mapper($x$<mapper namespace="b">
  <resultMap id="top" type="map"><collection property="of" column="a" select="nested"/></resultMap>
  <select id="keys" resultMap="top">SELECT generate_series(1, 0, -1) AS a</select>
  <select id="nested" resultType="int">SELECT 1 / #{a}</select></mapper>$x$);
SELECT pgbatis.select_list('b.keys');

-- A name that a caller gives through ${} is a column, a table or the like, and calls nothing.
\pset format unaligned
\pset tuples_only on
SET client_min_messages = warning;
CREATE TABLE product (sku, name, count) AS VALUES ('a', 'Anise', 1);
CREATE TYPE address AS (city text, name text);
CREATE TABLE shop AS SELECT ROW('Oslo', 'North')::address AS site;
CREATE SCHEMA app;

-- The planner would run this one, and a sequence shows it even after a rollback.
CREATE SEQUENCE calls;
CREATE FUNCTION spy(anyelement) RETURNS bool IMMUTABLE LANGUAGE plpgsql AS $$BEGIN RETURN nextval('calls') > 0; END$$;
CREATE FUNCTION "Spy"(text) RETURNS bool RETURN spy($1);
CREATE FUNCTION log_spy(text) RETURNS bool RETURN spy($1);
CREATE DOMAIN spied AS text CHECK (spy(VALUE));
CREATE FUNCTION label(product) RETURNS text RETURN $1.name || '!';
CREATE PROCEDURE take(anyelement) LANGUAGE sql AS '';

CREATE FUNCTION try(body text, x text, y text DEFAULT '') RETURNS text LANGUAGE plpgsql AS $$
DECLARE
  detail text;
BEGIN
  PERFORM pgbatis.load_mapper(format(CASE WHEN body ~ '^SELECT'
    THEN '<mapper namespace="m"><select id="s" resultType="string">%s</select></mapper>'
    ELSE '<mapper namespace="m"><update id="s">%s</update></mapper>' END, body));
  IF body ~ '^SELECT' THEN
    RETURN pgbatis.select_list('m.s', jsonb_build_object('x', x, 'y', y, 'l', '["a"]'::jsonb));
  END IF;
  PERFORM pgbatis.execute('m.s', jsonb_build_object('x', x, 'y', y, 'l', '["a"]'::jsonb));
  RETURN 'done';
EXCEPTION WHEN OTHERS THEN
  GET STACKED DIAGNOSTICS detail = PG_EXCEPTION_DETAIL;
  RETURN concat_ws(' ', SQLSTATE, SQLERRM, left(detail, 40));
END $$;

-- Functions, aggregates and casts in attribute notation.
SELECT x, try('SELECT ${x} FROM unnest(#{l}::text[]) s LEFT JOIN product p ON p.sku = s', x)
FROM unnest('{p.name, p.count, s.s, s, s.spy, S.SPY, "s.\"Spy\"", s.current_setting, s.max, s.name, s.varchar,
              s.regclass, s.spied, p.label, p.text, "p.sku, p.spy"}'::text[]) x;

-- The author's text does not help, and no clause hides the call.
SELECT try('SELECT ' || expression || ' FROM unnest(ARRAY[''a'']) s, shop', x, y) FROM (VALUES
  ('s.${x}', 'spy', ''), ('s . /* c */ ${x}', 'spy', ''), (E's. -- c\n${x}', 'spy', ''), ('s."${x}"', 'Spy', ''),
  ('s.U&amp;"\0053${x}"', 'py', ''), ('s.log_${x}', 'spy', ''), ('s.${x}_spy', 'log', ''), ('${x}spy', 's.', ''),
  ('${x}.${y}', 's', 'spy'), ('s<if test="true">.</if>${x}', 'spy', ''), ('(s).${x}', 'spy', ''),
  ('(lower(s)).${x}', 'spy', ''), ('(site).city.${x}', 'spy', ''), ('(site).${x}', 'city.spy', ''),
  ('(ARRAY[s])[1].${x}', 'spy', ''), ('(''a''::text).${x}', 'spy', ''), ('(#{x}).${y}', 'product', 'regclass'),
  ('${x}.${y}', '(''product'')', 'regclass'), ('(SELECT s.${x})', 'spy', ''),
  ('rank() OVER (ORDER BY s.${x})', 'spy', ''), ('count(*) FILTER (WHERE s.${x})', 'spy', ''),
  ('(WITH w AS (SELECT s.${x}) TABLE w)', 'spy', '')) v (expression, x, y);
SELECT try('UPDATE product p SET count = 2 WHERE ${x}', 'p.spy');
SELECT try('DELETE FROM product p RETURNING ${x}', 'p.spy');

-- Nor do parentheses that were not written as a call, or a second text.
SELECT try('SELECT 1 WHERE ' || expression, x, y) FROM (VALUES
  ('${x} <foreach collection="l" item="i" open="(" close=")">#{i}::text</foreach>', 'spy', ''),
  ('<trim>${x}<foreach collection="l" item="i" open="(" close=")">#{i}::text</foreach></trim>', 'spy', ''),
  ('<trim>"${x}"<if test="true">(1)</if></trim>', 'spy', ''), ('<trim>${x}_spy<if test="true">(''a'')</if></trim>', 'log', ''),
  ('${x} /* (a) */ <if test="true">(1)</if>', 'spy', ''), (E'${x} -- (a)\n<if test="true">(1)</if>', 'spy', ''),
  ('<trim suffixOverrides="AND">${x} AND</trim> (1)', 'spy', ''), ('<trim>${x}<if test="true">${y}(1)</if></trim>', 'spy', ''),
  ('${x} <if test="true">(1)</if>', 'public.spy', ''), ('${x} <if test="true">(''a''::text)</if> > ''''', 'spied', ''),
  ('${x} ${y}', 'spy', '(1)'),
  ('spy${x}', '(1)', ''), ('"spy" /* c */ ${x}', '(1)', ''), ('${x} ${y} > ''''', 'spied', '''a''')) v (expression, x, y);

-- Keywords that are SQL's own functions are functions too.
SELECT try('SELECT ${x} <if test="true">(''a'')</if>', x) FROM unnest('{trim, NORMALIZE, coalesce, row}'::text[]) x;
SELECT try('CREATE VIEW made AS SELECT ${x} <if test="true">(1, 2)</if>', 'greatest');
SELECT try(command, 'position') FROM (VALUES
  ('CREATE TABLE ${x} <if test="true">(a int)</if>'), ('INSERT INTO ${x} <if test="true">(a)</if> VALUES (1)')) v (command);

-- Utility commands, whether they analyse their expressions before they run or while they do.
SELECT try(command, 'spy') FROM (VALUES
  ('CREATE TABLE made AS SELECT p.${x} FROM product p'), ('EXPLAIN ANALYZE SELECT p.${x} FROM product p'),
  ('DECLARE c CURSOR FOR SELECT p.${x} FROM product p'), ('CALL take((1 + 1).${x})'),
  ('CREATE VIEW made AS SELECT p.${x} FROM product p'), ('CREATE VIEW made AS SELECT * FROM ${x} <if test="true">(1)</if>'),
  ('CREATE INDEX ON product (((sku).${x}))'), ('ALTER TABLE product ADD CHECK (product.${x})'),
  ('PREPARE made AS SELECT p.${x} FROM product p'), ('DO $$BEGIN PERFORM p.${x} FROM product p; END$$')) v (command);
SELECT is_called FROM calls;

-- The same SQL has one plan, whoever wrote it.
SELECT pgbatis.load_mapper('<mapper namespace="same">
  <select id="author" resultType="string">SELECT p.label FROM product p</select>
  <select id="caller" resultType="string">SELECT ${x} FROM product p</select>
  <select id="outer" resultMap="r">SELECT ''p.label'' AS x FROM generate_series(1, 3)</select>
  <resultMap id="r" type="map"><association property="a" column="x" select="caller"/></resultMap>
</mapper>');
SELECT pgbatis.select_one('same.author');
SELECT pgbatis.select_one('same.caller', '{"x": "p.label"}');
\set VERBOSITY terse
SELECT pgbatis.select_list('same.outer');
SELECT pgbatis.explain('same.caller', '{"x": "p.label"}');
SELECT pgbatis.select_one('same.author');

-- Columns, fields and tables may be named like functions, and the author may ask for a call.
SELECT try(command, x) FROM (VALUES
  ('SELECT count(sku) FROM product p GROUP BY ${x}', 'p.count'), ('SELECT count(*) FROM product ORDER BY ${x}', 'count'),
  ('SELECT (site).${x} FROM shop', 'name'), ('SELECT ${x}.label FROM product p', 'p'),
  ('SELECT ${x}(count) FROM product', 'sum'), ('SELECT pg_catalog."${x}"(name) FROM product', 'upper'),
  ('SELECT ${x} (count) FROM product', 'sum'), (E'SELECT "${x}" /* c */ -- d\n (name) FROM product', 'upper'),
  ('SELECT ${x}_he${y}x (255)', 'to'), ('SELECT ${x} ${y} (NULL, 1)', 'coalesce'), ('SELECT ${x} (#{y}::text) || ${x} (#{x})', 'upper'),
  ('SELECT to_${x}(255)', 'hex'), ('SELECT 1::${x}', 'pg_catalog.text'), ('CALL ${x} (1)', 'public.take'),
  ('CREATE TABLE ${x} <if test="true">(a int CHECK (a > 0))</if>', 'app.log'),
  ('INSERT INTO ${x} <if test="true">(a)</if> VALUES (1)', 'app.log'),
  ('CREATE INDEX ON app.${x} (a)', 'log'), ('CREATE VIEW made AS SELECT p.${x} FROM product p', 'sku'),
  ('TRUNCATE ${x}', 'app.log'), ('DO $$BEGIN CREATE TABLE app.log_${x} (); END$$', '2024')) v (command, x);

SELECT try('SELECT ${x}', string_agg('p.c' || n, ',')) FROM generate_series(1, 10001) n;

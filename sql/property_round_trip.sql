-- A value of every common type survives result, parameter, result: alone, in an array and in a row.
\pset format unaligned
\pset tuples_only on
SET DateStyle = ISO;
SELECT setseed(0.15);
CREATE TYPE mood AS ENUM ('glad', 'sad', '1', 'a "b"');
CREATE DOMAIN stamp AS timestamp(3);
CREATE DOMAIN amount AS numeric CHECK (VALUE IS DISTINCT FROM 13.13);
CREATE TYPE spot AS (x bigint, tag_name text, seen timestamptz, seal bytea, doc jsonb);
CREATE FUNCTION pick(VARIADIC choices text[]) RETURNS text LANGUAGE sql AS 'SELECT $1[1 + floor(random() * cardinality($1))]';
CREATE FUNCTION whole(digits int) RETURNS numeric LANGUAGE sql AS
  'SELECT trunc((random() - 0.5)::numeric * 10::numeric ^ ceil(random() * $1)::int + random()::numeric * 999)';
CREATE FUNCTION word() RETURNS text LANGUAGE sql AS $$
  SELECT concat(pick('', 'AQL/', 'null', 'NULL', '12', 'true', ' a ', '\x41', '{"a"}', '(,)', E'\n', 'ü€😀', ''''), pick('', '', 'b', '"')) $$;
CREATE FUNCTION moment() RETURNS text LANGUAGE sql AS $$
  SELECT pick('infinity', '-infinity', '0044-03-15 12:00 BC', '2024-11-03 05:30Z', '2024-11-03 06:30Z', '1880-01-01 00:00', '20000-01-01',
              to_json(to_timestamp(random() * 4e9)) #>> '{}', to_json(to_timestamp(random() * 4e9)) #>> '{}') $$;
CREATE FUNCTION real_number() RETURNS text LANGUAGE sql AS $$
  SELECT pick('NaN', 'Infinity', '-Infinity', '0', '1e30', '1e-30', random()::text, (random() * 1e12)::text) $$;

-- A string at the top of a json parameter is JSON text, and JSON's null is SQL's, so those two are left out.
CREATE FUNCTION document() RETURNS text LANGUAGE sql AS $$
  SELECT pick('true', '[]', '{}', '1.50', whole(25)::text, jsonb_build_object('a', word(), 'b', jsonb_build_array(whole(20), null))::text) $$;

CREATE TABLE kinds (n serial, type text, jdbc_type text, maker text);
INSERT INTO kinds (type, jdbc_type, maker) VALUES
  ('smallint', 'SMALLINT', 'whole(4)'), ('integer', 'INTEGER', 'whole(9)'),
  ('bigint', 'BIGINT', $$pick(whole(19)::text, '-9223372036854775808')$$),
  ('numeric', 'DECIMAL', $$pick('NaN', 'Infinity', '2.00', whole(40)::text, (whole(30) / 7000)::text)$$),
  ('real', 'REAL', 'real_number()'), ('float8', 'DOUBLE', 'real_number()'), ('money', 'OTHER', 'whole(12) / 100'),
  ('boolean', 'BIT', 'random() < 0.5'), ('text', 'CLOB', 'word()'), ('varchar(20)', 'VARCHAR', 'word()'),
  ('char(12)', 'CHAR', 'word()'), ('name', 'VARCHAR', 'word()'), ('bytea', 'BINARY', $$convert_to(word(), 'UTF8')$$),
  ('date', 'DATE', 'moment()'), ('timestamp', 'TIMESTAMP', 'moment()'), ('timestamptz', 'TIMESTAMP', 'moment()'),
  ('time', 'TIME', $$pick('24:00', (random() * interval '23 hours')::time::text)$$),
  ('timetz', 'TIME_WITH_TIMEZONE', $$(random() * interval '23 hours')::time || pick('+00', '-03:30', '+14')$$),
  ('interval', 'OTHER', $$make_interval(0, whole(3)::int, 0, whole(3)::int, secs => whole(9) / 1000)$$),
  ('uuid', 'OTHER', 'md5(random()::text)'), ('json', 'OTHER', 'document()'), ('jsonb', 'OTHER', 'document()'),
  ('bigint[]', 'ARRAY', $$pick('{}', '{NULL}', ARRAY[[whole(18), 1], [NULL, 2]]::text)$$),
  ('text[]', 'ARRAY', 'ARRAY[word(), NULL, word()]'),
  ('int8range', 'OTHER', $$pick('empty', '(,)', int8range(-abs(whole(18))::bigint, 1)::text)$$),
  ('tstzrange', 'OTHER', 'tstzrange(moment()::timestamptz, NULL)'), ('tsrange', 'OTHER', 'tsrange(NULL, moment()::timestamp)'),
  ('nummultirange', 'OTHER', 'nummultirange(numrange(0.5, 1), numrange(2 + abs(whole(20)), NULL))'),
  ('mood', 'VARCHAR', $$pick('glad', '1', 'a "b"')$$), ('stamp', 'TIMESTAMP', 'moment()'), ('amount', 'NUMERIC', 'whole(20) / 8'),
  ('spot', 'STRUCT', $$ROW(whole(18), word(), moment(), convert_to(word(), 'UTF8'), to_jsonb(word()))$$),
  ('inet', 'OTHER', $$pick('192.0.2.1', '192.0.2.1/24', '2001:db8::1')$$), ('cidr', 'OTHER', $$pick('192.0.2.0/24', '2001:db8::/32')$$),
  ('macaddr', 'OTHER', 'left(md5(random()::text), 12)'), ('point', 'OTHER', 'point(random(), whole(9))'),
  ('box', 'OTHER', 'box(point(random(), 1), point(2, random()))'), ('circle', 'OTHER', 'circle(point(1, random()), random())'),
  ('path', 'OTHER', $$pick('[(1,2),(3,4.5)]', '((1,2),(3,4))')$$), ('polygon', 'OTHER', 'polygon(3, circle(point(0, 0), 1 + random()))'),
  ('bit(8)', 'BIT', 'whole(3)::int::bit(8)'), ('varbit', 'OTHER', $$pick('', '0', '1', '0010')$$),
  ('xml', 'SQLXML', 'xmlelement(name a, word())'), ('tsvector', 'OTHER', $$to_tsvector('simple', word())$$);

-- A server can be built without XML.
DO $$
BEGIN
  PERFORM xmlelement(name a);
EXCEPTION WHEN feature_not_supported THEN
  DELETE FROM kinds WHERE type = 'xml';
END $$;

DO $$
DECLARE
  kind kinds;
BEGIN
  FOR kind IN SELECT * FROM kinds ORDER BY n LOOP
    EXECUTE format('CREATE TYPE row%1$s AS (v %2$s, n int);
                    CREATE TABLE given%1$s AS SELECT id, v, ARRAY[v, v] AS list, ROW(v, id)::row%1$s AS whole
                    FROM (SELECT id, CASE WHEN id > 1 THEN (%3$s)::text END::%2$s AS v FROM generate_series(1, 25) id OFFSET 0) s;
                    CREATE TABLE taken%1$s (LIKE given%1$s)', kind.n, kind.type, kind.maker);

    PERFORM pgbatis.load_mapper(format('<mapper namespace="t%1$s">
      <select id="given" resultType="map">SELECT * FROM given%1$s ORDER BY id</select>
      <select id="taken" resultType="map">SELECT * FROM taken%1$s ORDER BY id</select>
      <insert id="plain">INSERT INTO taken%1$s VALUES (#{id}, #{v}, #{list}, #{whole})</insert>
      <insert id="declared">INSERT INTO taken%1$s VALUES <foreach collection="list" item="r" separator=",">
        (#{r.id}, #{r.v,jdbcType=%2$s}, #{r.list,jdbcType=ARRAY}, #{r.whole})</foreach></insert></mapper>', kind.n, kind.jdbc_type));
  END LOOP;
END $$;

-- Whether the rows are the same, both as results and as the table has them.
CREATE FUNCTION survives(kind kinds, statement text) RETURNS boolean LANGUAGE plpgsql AS $$
DECLARE
  given jsonb := pgbatis.select_list(format('t%s.given', kind.n));
  same boolean;
BEGIN
  EXECUTE format('DELETE FROM taken%s', kind.n);
  PERFORM pgbatis.execute_batch(format('t%s.%s', kind.n, statement), CASE statement WHEN 'plain' THEN given ELSE jsonb_build_array(given) END);
  EXECUTE format('SELECT count(*) = 25 FROM given%1$s g JOIN taken%1$s t USING (id) WHERE %2$s', kind.n,
                 CASE kind.type WHEN 'json' THEN 'to_jsonb(g) = to_jsonb(t)' ELSE 'g::text = t::text' END) INTO same;
  RETURN same AND given = pgbatis.select_list(format('t%s.taken', kind.n));
END $$;
CREATE VIEW outcome AS
SELECT count(*) FILTER (WHERE type <> 'xml') AS tried,
       array_agg(type || ' ' || statement) FILTER (WHERE survives(kinds, statement) IS NOT TRUE) AS lost
FROM kinds, unnest('{plain, declared}'::text[]) statement;

SET TimeZone = 'UTC';
TABLE outcome;
SET TimeZone = 'America/New_York';
TABLE outcome;
SELECT pgbatis.set_option('bigNumbers', 'string');
SET TimeZone = 'Asia/Kathmandu';
TABLE outcome;

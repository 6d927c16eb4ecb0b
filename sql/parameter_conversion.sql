-- Values as clients send them, where the SQL needs another type than their literals have.
\pset format unaligned
\pset tuples_only on
\set SHOW_CONTEXT never
SET TimeZone = 'Asia/Shanghai';
SET DateStyle = ISO;

-- Runs the SQL as a select of its own, once for each parameter.
CREATE SEQUENCE namespaces;
CREATE FUNCTION try(sql text, VARIADIC params jsonb[]) RETURNS SETOF text LANGUAGE plpgsql AS $$
DECLARE
  name text := 'n' || nextval('namespaces');
  param jsonb;
  hint text;
BEGIN
  PERFORM pgbatis.load_mapper(format('<mapper namespace="%s"><select id="s" resultType="string">%s</select></mapper>', name, sql));
  FOREACH param IN ARRAY params LOOP
    BEGIN
      RETURN NEXT pgbatis.select_list(name || '.s', param);
    EXCEPTION WHEN OTHERS THEN
      GET STACKED DIAGNOSTICS hint = PG_EXCEPTION_HINT;
      RETURN NEXT format('%s %s / %s', SQLSTATE, SQLERRM, hint);
    END;
  END LOOP;
END $$;
CREATE TYPE mood AS ENUM ('glad', 'sad');
CREATE TYPE stay AS (since timestamp, lit smallint, seal bytea);
CREATE TABLE door (id bigint PRIMARY KEY, code varchar, open boolean, lit smallint, level real, price numeric,
                   at timestamp, day date, seal bytea, mood mood, token uuid, doc jsonb);
INSERT INTO door VALUES (1, '42', true, 1, 0.1, 0.1, '2024-03-05 18:00', '2024-03-05');
INSERT INTO door VALUES (1800000000000000123, '7', false, 0);
CREATE FUNCTION grade(smallint) RETURNS int LANGUAGE sql AS 'SELECT $1';

-- A number has its declared type if that holds it.
SELECT try('SELECT 7 / #{v,jdbcType=DECIMAL} = 3.5', '2'), try('SELECT 7 / #{v,javaType=double}', '2'), try('SELECT 7 / #{v}', '2');
SELECT try('SELECT #{v,jdbcType=BIGINT} * 86400000', '30'), try('SELECT grade(#{v,jdbcType=SMALLINT})', '1');
SELECT try('SELECT id FROM door WHERE level = #{v,jdbcType=REAL}', '0.1');
SELECT try('SELECT pg_typeof(#{v,jdbcType=SMALLINT})', '1', '100000', '1.5', '2.0', '2');
SELECT try('SELECT pg_typeof(#{v,jdbcType=REAL})', '0.1', '0.123456789012', '16777217', '1e300');
SELECT try('SELECT pg_typeof(#{v,javaType=long,jdbcType=DECIMAL})', '1');

-- A wrong jdbcType does no harm.
SELECT try('SELECT substring(''abcdef'', #{v,jdbcType=BIGINT}, #{v,jdbcType=DECIMAL}) || 7 / #{v,jdbcType=DOUBLE}', '2');
SELECT try('SELECT ''[5, 6]''::jsonb -> #{v,jdbcType=BIGINT}', '1'), try('SELECT #{v,jdbcType=SMALLINT} * #{v,jdbcType=SMALLINT}', '300');
SELECT try('SELECT id FROM door WHERE price = #{v,jdbcType=REAL}', '0.1');
SELECT try('SELECT code FROM door WHERE id = #{v,jdbcType=TIMESTAMP} AND id = #{v,jdbcType=VARCHAR} AND id = #{v,jdbcType=BLOB}', '1');
SELECT try('UPDATE door SET price = CASE id WHEN 1 THEN #{v,jdbcType=REAL} END WHERE id = 1 RETURNING price', '12345.67');
SELECT try('UPDATE door SET price = n.p FROM (VALUES (#{v,jdbcType=REAL})) n (p) WHERE id = 1 RETURNING price', '76543.21');
SELECT pgbatis.load_mapper('<mapper namespace="plan"><select id="s">SELECT * FROM door
  WHERE id IN (#{a,jdbcType=DECIMAL}, #{b,jdbcType=DECIMAL}) OR id = #{c,jdbcType=DOUBLE}</select></mapper>');
SET enable_seqscan = off;
SELECT count(*) FROM pgbatis.explain('plan.s', '{"a": 1, "b": 2, "c": 3}') line WHERE line LIKE '%Index Cond%';
RESET enable_seqscan;

-- Numbers for text and booleans, and booleans for integers.
SELECT try('SELECT id FROM door WHERE code = #{v,jdbcType=VARCHAR}', '42', '"7"', '7', 'true');
SELECT try('SELECT id FROM door WHERE open = #{v}', '1', '0', '2', 'true');
SELECT try('SELECT id FROM door WHERE lit = #{v}', 'true', 'false', '1');
SELECT try('SELECT id FROM door WHERE code BETWEEN #{a} AND #{b} AND day - #{n} &lt; day AND open = #{n}', '{"a": 41, "b": 43, "n": 1}');
SELECT try('SELECT id FROM door WHERE code IN <foreach collection="list" item="c" open="(" separator="," close=")">#{c}</foreach>',
           '[42, 5000000000, "x", null]');
SELECT try('SELECT substring(#{a}, #{b,jdbcType=BIGINT})', '{"a": 12345, "b": 2}'), try('SELECT substring(''a2b'', #{v})', '2.0');
SELECT try('INSERT INTO door (id, lit, open, doc) VALUES (#{id}, #{lit,jdbcType=TINYINT}, #{open}, #{id}) RETURNING concat(lit, open, doc)',
           '{"id": 2, "lit": true, "open": 0}');
SELECT try('SELECT #{a}::smallint[]::text || #{b}::boolean[]::text', '{"a": [true, false, 2.0], "b": [1, 0]}');

-- Milliseconds, and instants.
SELECT try('SELECT id FROM door WHERE at = #{v,jdbcType=TIMESTAMP}', '1709632800000', '1.5', '1e18');
SELECT try('SELECT id FROM door WHERE at = #{v}', '1709632800000');
SELECT try('SELECT #{v,javaType=java.time.Instant}', '0'), try('SELECT #{v,javaType=date}::timestamptz', '-1');
SELECT try('SELECT #{v,jdbcType=DATE}::timestamp', '1709632800000'), try('SELECT #{v,jdbcType=TIME}::time', '1709632800000');
SELECT try('SELECT #{v}::timestamp || '' '' || #{v}::date', '"2024-03-04T16:00:00.000Z"', '"2024-03-04T23:00-05:00"',
           '"2024-03-04 16:00:00"', '"2024-03-04"', '"20240304T230000-05"', '"-infinity"', '""');
SELECT try('SELECT #{v,jdbcType=DATE}::timestamp', '"2024-03-05 18:30:00"'),
       try('SELECT #{v,jdbcType=DATE,javaType=java.util.Date}::timestamp', '"2024-03-05 18:30:00"');
SELECT try('SELECT #{v}::date', '"05.03.2024"', '"05/05/2024"', '"05/13/2024"', '"2024-03-05"');
SELECT try('SELECT #{v}::timestamp[]', '[" 5-3-24 10:00"]');
SET DateStyle = DMY;
SELECT try('SELECT #{v}::date', '"05.03.2024"');
SET DateStyle = MDY;
SELECT try('SELECT #{v,javaType=java.util.Date[]}::timestamp[]', '[0, "2024-03-04T16:00Z"]'), try('SELECT #{v}::date[]', '[0]');
SELECT try('SELECT #{v}::stay', '{"v": {"since": "2024-03-04T16:00Z", "lit": true, "seal": [1, -1]}}');

-- Bytes.
SELECT try('SELECT #{v,jdbcType=BINARY}::bytea', '"AQL/"', '"AQ==\n"', '"\\x0102"', '""', '[1, 2, 255]', '[256]', '"no base64"');
SELECT try('SELECT #{v,javaType=byte[]}::bytea', '"AQL/"'), try('SELECT #{v,jdbcType=BLOB}::bytea[]', '["AQL/"]'),
       try('SELECT #{v,jdbcType=BLOB}::text', '"AQL/"');
SELECT try('SELECT #{v}::bytea', '"AQL/"', '"a b"');
SELECT pgbatis.set_option('strictParameters', 'true');
SELECT try('SELECT #{v}::bytea', '"AQL/"');
SELECT pgbatis.set_option('strictParameters', NULL);

-- Strings in VALUES and CASE take the type that their use asks for.
SELECT try('UPDATE door SET lit = n.lit, mood = n.mood, token = n.token FROM (VALUES <foreach collection="list" item="p" separator=",">
            (#{p.id}, #{p.lit}, #{p.mood}, #{p.token})</foreach>) n (id, lit, mood, token) WHERE door.id = n.id
            RETURNING concat_ws('' '', door.id, door.lit, door.mood, door.token)',
           '[{"id": "1800000000000000123", "lit": true, "mood": "sad"}, {"id": "9", "lit": false}]', '[{"id": "x"}]');
SELECT try('UPDATE door SET code = CASE id <foreach collection="list" item="p">WHEN #{p.id} THEN #{p.code} </foreach> END,
            day = CASE id <foreach collection="list" item="p">WHEN #{p.id} THEN #{p.day} </foreach> END,
            at = CASE id <foreach collection="list" item="p">WHEN #{p.id} THEN #{p.day} </foreach> END
            WHERE id = 1 RETURNING concat_ws('' '', code, day, at)', '[{"id": 1, "code": "007", "day": "2024-03-04T16:00Z"}]');

-- Lists and objects for other types: by a cast from json, by one from an array, or as JSON text.
SET client_min_messages = warning;
CREATE TYPE arrow;
CREATE FUNCTION arrow_in(cstring) RETURNS arrow LANGUAGE internal IMMUTABLE STRICT AS 'textin';
CREATE FUNCTION arrow_out(arrow) RETURNS cstring LANGUAGE internal IMMUTABLE STRICT AS 'textout';
CREATE TYPE arrow (INPUT = arrow_in, OUTPUT = arrow_out, LIKE = text);
SELECT try('SELECT #{v}::arrow', '[0.1, 0.2]', '{"v": {"x": 3}}');
CREATE FUNCTION arrow(float8[]) RETURNS arrow LANGUAGE sql AS $$ SELECT arrow_in(('array ' || $1::text)::cstring) $$;
CREATE CAST (float8[] AS arrow) WITH FUNCTION arrow(float8[]);
SELECT try('SELECT #{v}::arrow', '[0.1, 0.2]', '["a"]');
CREATE FUNCTION arrow(jsonb) RETURNS arrow LANGUAGE sql AS $$ SELECT arrow_in(('json ' || ($1 ->> 'x'))::cstring) $$;
CREATE CAST (jsonb AS arrow) WITH FUNCTION arrow(jsonb);
SELECT try('SELECT #{v}::arrow[]', '[{"x": 3}]', '[{}]');

-- The JSON handlers of MyBatis-Plus.
SELECT handler, try(format('UPDATE door SET code = #{v,typeHandler=%1$s}, doc = #{v,typeHandler=%1$s} WHERE id = 1
                            RETURNING concat(code, '' '', jsonb_typeof(doc))', 'com.baomidou.mybatisplus.extension.handlers.' || handler),
                    '{"v": {"a": [1, "b \" c"]}}', '"dark"', '5', 'null')
FROM unnest('{JacksonTypeHandler, Fastjson2TypeHandler}'::text[]) handler;
SELECT try('SELECT #{v,typeHandler=GsonTypeHandler}', 'true'), try('SELECT #{v,typeHandler=my.GsonTypeHandler}::text', 'true');

-- An error that a parameter caused names it, and no other does.
SELECT try('SELECT id FROM door WHERE id = #{id} AND token = #{token}', '{"id": 1, "token": 5}', '{"id": 1, "token": [5]}');
SELECT try('INSERT INTO door (id, mood, day) VALUES (#{id}, #{mood}, #{day})', '{"id": 3, "mood": 1}', '{"id": 3, "day": true}');
SELECT try('SELECT id FROM door WHERE id = ANY(#{ids})', '{"ids": 1}');
SELECT try('SELECT sum(n) FROM (VALUES (#{n})) v (n)', '"1"');
SELECT try('SELECT #{v}::jsonb', '"dark"'), try('SELECT #{v}::tsquery', '"a b"');
SELECT try('SELECT id FROM door WHERE id = #{id} AND code = id', '1'), try('SELECT nothing(#{a}, #{b})', '{"a": 1, "b": "x"}');

-- A generated function takes what arithmetic is declared to use, unless it is there with less.
SELECT pgbatis.load_mapper('<mapper namespace="made"><select id="share" resultType="double">SELECT 7 / #{v,jdbcType=DECIMAL}</select>
  <select id="find" resultType="long">SELECT id FROM door WHERE lit = #{v,jdbcType=DECIMAL}</select></mapper>');
SELECT pgbatis.create_functions('made', 'api');
SELECT api.share(2), api.share(0.5);
SELECT pgbatis.load_mapper('<mapper namespace="kept"><select id="part" resultType="double">SELECT 7 / #{v}</select></mapper>', 'kept');
SELECT pgbatis.create_functions('kept', 'api');
CREATE VIEW half AS SELECT api.part(2);
SELECT pgbatis.load_mapper('<mapper namespace="kept"><select id="part" resultType="double">SELECT 7 / #{v,jdbcType=DECIMAL}</select></mapper>', 'kept');
SELECT pgbatis.create_functions('kept', 'api');
TABLE half;

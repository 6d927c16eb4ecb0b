-- Interceptors that write, that are not idempotent, that make results grow, or that are dropped during a call.
\pset format unaligned
\pset tuples_only on
\set SHOW_CONTEXT never
CREATE TABLE item (id serial PRIMARY KEY, name text);
INSERT INTO item (name) VALUES ('x'), ('y'), ('z');
CREATE TABLE log (statement text);
CREATE FUNCTION writes() RETURNS int BEGIN ATOMIC INSERT INTO log VALUES ('query') RETURNING 1; END;
SELECT pgbatis.load_mapper($$<mapper namespace="m">
  <select id="logged" resultType="int">SELECT count(*) FROM log, item WHERE id = #{id}</select>
  <select id="writes" resultType="int">SELECT writes()</select>
  <resultMap id="eager" type="P"><id property="id" column="id"/><association property="n" select="logged" column="id"/></resultMap>
  <resultMap id="lazy" type="P">
    <id property="id" column="id"/>
    <association property="n" select="logged" column="id" fetchType="lazy"/>
    <association property="w" select="writes" column="id" fetchType="lazy"/>
  </resultMap>
  <select id="eager" resultMap="eager">SELECT id FROM item WHERE id &lt; 4 ORDER BY id</select>
  <select id="lazy" resultMap="lazy">SELECT 1 AS id</select>
  <insert id="add">
    <selectKey keyProperty="id" resultType="int" order="AFTER">SELECT id FROM item WHERE name = #{name}</selectKey>
    INSERT INTO item (name) VALUES (#{name})
  </insert>
  <select id="many" resultType="map">SELECT n FROM generate_series(1, #{n}) n</select>
</mapper>$$);

-- The parameter of a <selectKey> has been through an interceptor once.
CREATE FUNCTION prefix(statement text, params jsonb) RETURNS jsonb RETURN params || jsonb_build_object('name', 't/' || (params->>'name'));
SELECT pgbatis.register_interceptor('i', 'parameters', 'prefix');
SELECT params FROM pgbatis.execute('add', '{"name": "a"}');
SELECT pgbatis.register_interceptor('i', 'parameters', 'prefix', '*!selectKey');
SELECT params FROM pgbatis.execute('add', '{"name": "a"}');
SELECT pgbatis.unregister_interceptor('i');

-- Batching does not change which queries see an interceptor's writes.
CREATE FUNCTION keep_log(statement text, value jsonb) RETURNS jsonb LANGUAGE plpgsql
  AS $$ BEGIN INSERT INTO log VALUES (statement); RETURN value; END $$;
SELECT pgbatis.register_interceptor('i', 'result', 'keep_log', 'm.logged');
SELECT pgbatis.select_list('eager');
TRUNCATE log;
SET pgbatis.batch_nested_selects = off;
SELECT pgbatis.select_list('eager');
TRUNCATE log;

-- It may write for a lazy reference, whose query may not.  Neither may in a read-only transaction.
SELECT pgbatis.register_interceptor('j', 'parameters', 'keep_log');
CREATE TABLE kept AS SELECT pgbatis.select_one('lazy') AS document;
SELECT pgbatis.get_property(document, 'n') FROM kept;
SELECT pgbatis.get_property(document, 'w') FROM kept;
BEGIN READ ONLY;
SELECT pgbatis.get_property(document, 'n') FROM kept;
ROLLBACK;
TABLE log;
SELECT pgbatis.unregister_interceptor('j');

-- A stream stays small if each result gets other properties, or large ones.
SET pgbatis.max_memory = '2MB';
CREATE TYPE numbered AS (n int, k9999 int);
CREATE FUNCTION grow(statement text, r jsonb) RETURNS jsonb IMMUTABLE RETURN r || jsonb_build_object('k' || (r->>'n'), r->'n');
SELECT pgbatis.register_interceptor('i', 'result', 'grow', 'm.many');
SELECT count(*) FROM pgbatis.select_cursor('many', '{"n": 10000}') r WHERE r->('k' || (r->>'n')) = r->'n';
SELECT sum(n), sum(k9999) FROM pgbatis.select_as(NULL::numbered, 'many', '{"n": 10000}');
CREATE OR REPLACE FUNCTION grow(statement text, r jsonb) RETURNS jsonb IMMUTABLE LANGUAGE plpgsql
  AS $$ BEGIN RETURN r || jsonb_build_object('pad', repeat('x', 1000)); END $$;
SELECT sum(length(r->>'pad')) FROM pgbatis.select_cursor('many', '{"n": 10000}') r;

-- Its function goes while a stream is open.
BEGIN;
DECLARE stream CURSOR FOR SELECT pgbatis.select_cursor('many', '{"n": 10000}')->'n';
FETCH stream;
DROP FUNCTION grow;
MOVE ALL stream;
ROLLBACK;

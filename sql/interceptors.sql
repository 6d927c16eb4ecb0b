-- Registering interceptors, their order, errors and rights, and the point "parameters".
\pset format unaligned
\pset tuples_only on
CREATE TABLE item (id int, at real, tenant int);
INSERT INTO item VALUES (1, 1.1, 7), (2, 2.2, 8);
SELECT pgbatis.load_mapper($$<mapper namespace="m">
  <select id="echo" resultType="string">SELECT #{v}</select>
  <select id="none" resultType="string">SELECT <if test="_parameter == null">'no ' || </if>'parameter'</select>
  <select id="sorted" resultType="int">SELECT id FROM item ORDER BY ${v}</select>
  <select id="mine" resultType="int">SELECT id FROM item <if test="tenantId != null">WHERE tenant = #{tenantId}</if></select>
  <resultMap id="item" type="Item"><association property="type" select="type" column="{at=at}"/></resultMap>
  <select id="item" resultMap="item">SELECT at FROM item WHERE id = 1</select>
  <select id="type" resultType="string">SELECT pg_typeof(#{at}) || ' ' || #{v}</select>
  <insert id="add" parameterType="Row">INSERT INTO item (id, tenant) VALUES (#{id}, #{tenantId})</insert>
  <insert id="addAll">INSERT INTO item (id, tenant) VALUES <foreach collection="list" item="i" separator=",">(#{i.id}, #{i.tenantId})</foreach></insert>
</mapper>$$);
CREATE FUNCTION add_a(text, jsonb) RETURNS jsonb RETURN $2 || jsonb_build_object('v', concat($2->>'v', 'a'));
CREATE FUNCTION add_b(text, jsonb) RETURNS jsonb STRICT RETURN $2 || jsonb_build_object('v', concat($2->>'v', 'b'));
CREATE FUNCTION same(text, jsonb) RETURNS jsonb RETURN $2;

-- What is refused.
SELECT pgbatis.register_interceptor('x', 'executor', 'add_a');
SELECT pgbatis.register_interceptor('x', 'sql', 'add_a');
SELECT pgbatis.register_interceptor('x', 'result', 'jsonb_typeof');
SELECT pgbatis.register_interceptor('x', 'result', 'nothing');
SELECT pgbatis.register_interceptor('', 'result', 'add_a');
SELECT pgbatis.register_interceptor('x', 'result', 'add_a', '');
SELECT pgbatis.register_interceptor(repeat('x', 1001), 'result', 'add_a');
SELECT pgbatis.register_interceptor('x', NULL, 'add_a');
SELECT pgbatis.unregister_interceptor('x');
BEGIN;
INSERT INTO pgbatis.interceptor_functions SELECT n, 'result', 'public.same(text,jsonb)', 'none' FROM generate_series(1, 1000) n;
SELECT pgbatis.register_interceptor('1', 'result', 'same');
SELECT pgbatis.register_interceptor('x', 'result', 'same');
ROLLBACK;

-- They run in the order of their names, for the statements that their patterns fit.
SELECT pgbatis.register_interceptor('2', 'parameters', 'add_a'),
  pgbatis.register_interceptor('1', 'parameters', 'add_b(text, jsonb)'::regprocedure, 'm.e*'),
  pgbatis.register_interceptor('3', 'parameters', 'add_b', 'other.*');
TABLE pgbatis.interceptors;
SELECT pgbatis.select_one('echo', '{"v": ">"}'), pgbatis.select_one('echo'), pgbatis.select_one('echo', 'null');

-- A key that comes back as it was keeps the type of its column.
SELECT pgbatis.select_one('item');

-- A name is one interceptor.  No parameter stays none, unless something is added.
SELECT pgbatis.register_interceptor('2', 'parameters', 'same');
SELECT pgbatis.select_one('echo'), pgbatis.select_one('none'), pgbatis.select_one('none', '{}');
SELECT pgbatis.register_interceptor('2', 'result', 'same');
TRUNCATE pgbatis.interceptor_functions;
SELECT pgbatis.select_one('echo', '{"v": ">"}');

-- The guard holds for what they supply.
CREATE FUNCTION supply(text, jsonb) RETURNS jsonb STABLE RETURN $2 || current_setting('test.supplied')::jsonb;
SELECT pgbatis.register_interceptor('supply', 'parameters', 'supply');
SET test.supplied = '{"v": "id DESC"}';
SELECT pgbatis.select_list('sorted');
SET test.supplied = '{"v": "(SELECT 1)"}';
SELECT pgbatis.select_list('sorted');

-- A key of theirs that is not read is no mistake, even for a class.  A caller's is, and so is a near miss.
SELECT pgbatis.set_option('strictParameters', 'true'),
  pgbatis.load_types('{"classes": {"Row": {"properties": {"id": "int", "tenantId": "int"}}}}');
SET test.supplied = '{"tenantId": 7, "by": "me"}';
SELECT pgbatis.select_list('mine', '{"tenantId": 8}'), pgbatis.select_one('echo', '{"v": "x"}');
SELECT * FROM pgbatis.execute('add', '{"id": 3}');
SELECT pgbatis.select_list('mine', '{"by": "me"}');
SET test.supplied = '{"tenant_id": 7}';
SELECT pgbatis.select_list('mine');
SET test.supplied = '{"tenantId": "seven"}';
SELECT * FROM pgbatis.execute('add', '{"id": 3}');
CREATE FUNCTION each_one(text, jsonb) RETURNS jsonb
  RETURN (SELECT jsonb_agg(e || '{"tenantId": 9, "by": "me"}') FROM jsonb_array_elements($2) e);
SELECT pgbatis.register_interceptor('supply', 'parameters', 'each_one');
SELECT * FROM pgbatis.execute('addAll', '[{"id": 4}, {"id": 5}]');
SELECT pgbatis.set_option('strictParameters', NULL), pgbatis.drop_types('default');

-- One that changes the search_path changes the tables and the types of the query.
CREATE SCHEMA other CREATE TABLE item (id text, tenant text);
INSERT INTO other.item VALUES ('theirs', '7');
CREATE FUNCTION route(text, jsonb) RETURNS jsonb LANGUAGE plpgsql
  AS $$ BEGIN PERFORM set_config('search_path', $2->>'schema', true); RETURN $2; END $$;
SELECT pgbatis.register_interceptor('supply', 'parameters', 'route');
SELECT pgbatis.load_mapper($$<mapper namespace="n"><select id="ids" resultType="string">SELECT min(id) FROM item WHERE tenant = #{t}</select></mapper>$$);
SELECT pgbatis.select_one('ids', jsonb_build_object('schema', schema, 't', '7')) FROM unnest('{public,other,public}'::text[]) schema;

-- An error keeps its code and names the interceptor.  None is ever skipped.
CREATE FUNCTION refuse(text, jsonb) RETURNS jsonb LANGUAGE plpgsql
  AS $$ BEGIN RAISE insufficient_privilege USING MESSAGE = 'not ' || $1; END $$;
SELECT pgbatis.register_interceptor('supply', 'parameters', 'refuse');
SELECT pgbatis.select_one('echo');
\echo :SQLSTATE
CREATE OR REPLACE FUNCTION refuse(text, jsonb) RETURNS jsonb RETURN NULL::jsonb;
SELECT pgbatis.select_one('echo');
DROP FUNCTION refuse;
SELECT pgbatis.select_one('echo');
CREATE FUNCTION refuse(text, jsonb) RETURNS int RETURN 1;
SELECT pgbatis.select_one('echo');
SELECT severity, code, message FROM pgbatis.check_mappers() WHERE code = 'broken-interceptor';

-- One that calls pgbatis again meets the depth limit.
\set SHOW_CONTEXT never
CREATE FUNCTION again(text, jsonb) RETURNS jsonb RETURN $2 || jsonb_build_object('v', pgbatis.select_one('none'));
SELECT pgbatis.register_interceptor('supply', 'parameters', 'again', 'm.echo');
SELECT pgbatis.select_one('echo');
SELECT pgbatis.register_interceptor('supply', 'parameters', 'again');
SET pgbatis.max_depth = 10;
SELECT pgbatis.select_one('echo');
\echo :SQLSTATE
RESET pgbatis.max_depth;

-- They run with the caller's rights.  Anyone may list them, and registering is granted.
CREATE ROLE regress_intercepted IN ROLE pg_write_all_data;
CREATE FUNCTION who(text, jsonb) RETURNS jsonb RETURN jsonb_build_object('v', current_user);
SELECT pgbatis.register_interceptor('supply', 'parameters', 'who');
GRANT USAGE ON SCHEMA pgbatis TO regress_intercepted;
SET ROLE regress_intercepted;
SELECT pgbatis.select_one('echo'), (SELECT name FROM pgbatis.interceptors);
SELECT pgbatis.unregister_interceptor('supply');
SELECT pgbatis.register_interceptor('supply', 'parameters', 'same');
DELETE FROM pgbatis.interceptors;
DELETE FROM pgbatis.interceptor_functions;
RESET ROLE;
REVOKE ALL ON FUNCTION who FROM PUBLIC;
SET ROLE regress_intercepted;
SELECT pgbatis.select_one('echo');
RESET ROLE;
DROP OWNED BY regress_intercepted;
DROP ROLE regress_intercepted;

-- A <plugin> is covered by an interceptor of its class's name, with or without the package.
SELECT pgbatis.register_interceptor('a.Tenants', 'parameters', 'same'), pgbatis.register_interceptor('Audit', 'parameters', 'same');
SELECT pgbatis.load_config('<configuration><plugins>
  <plugin interceptor="a.Tenants"/><plugin interceptor="b.Audit"/><plugin interceptor="b.Tenants"/>
</plugins></configuration>');
SELECT severity, line, message FROM pgbatis.check_mappers() WHERE code = 'missing-interceptor';

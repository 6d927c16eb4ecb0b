-- Generated functions whose statements have changed
\pset format unaligned
\pset tuples_only on
\set SHOW_CONTEXT never
SET client_min_messages = warning;

CREATE TABLE ord AS SELECT g AS id, g AS customer_id, 'n' || g AS note FROM generate_series(1, 5) g;
CREATE FUNCTION load(body text) RETURNS void LANGUAGE sql AS $$
	SELECT pgbatis.load_mapper(format('<mapper namespace="s">%s</mapper>', body))
$$;
CREATE VIEW stale AS SELECT statement, severity, message FROM pgbatis.check_mappers() WHERE code = 'stale-function';
CREATE FUNCTION load_orders(filter text) RETURNS void RETURN load(format('<select id="orders" resultType="int">SELECT id FROM ord <where>%s</where></select>', filter));

SELECT load_orders('<if test="customerId != null">customer_id = #{customerId}</if>');
SELECT pgbatis.create_api('s', 'api'), pgbatis.create_functions('s', 'fn');

-- As 0.1.0 wrote it.
CREATE SCHEMA v010;
CREATE FUNCTION v010.orders(customer_id integer DEFAULT NULL) RETURNS SETOF jsonb LANGUAGE sql STABLE AS $$
-- pgbatis.create_functions maintains "orders" for "s"
SELECT pgbatis.select_cursor('s.orders', COALESCE((
	SELECT pg_catalog.jsonb_object_agg(key, value) FROM (VALUES
		('customerId', pg_catalog.to_jsonb($1))
	) AS given (key, value) WHERE given.value IS NOT NULL), '{}'))
$$;
PREPARE each AS SELECT api.orders(customer_id => 1), fn.orders(customer_id => 1), v010.orders(customer_id => 1);
EXECUTE each;

-- A harmless edit.
SELECT load_orders('<if test="customerId != null">id > 0 AND #{customerId} = customer_id - 1</if>');
EXECUTE each;
TABLE stale;

-- A new filter that may be left out.
SELECT load_orders('<if test="customerId != null">customer_id = #{customerId}</if><if test="note != null">AND note = #{note}</if>');
EXECUTE each;
TABLE stale;

-- A new property that the SQL always needs.  The functions in SQL pass null for it, as they always have.
SELECT load_orders('customer_id = #{customerId} AND note = #{note}');
SELECT api.orders(customer_id => 1);
SELECT count(*) FROM fn.orders(customer_id => 1);
TABLE stale;

-- Another type.
SELECT load_orders('note = #{customerId}');
TABLE stale;

-- A renamed property, in the transaction that reloads.
\set ON_ERROR_ROLLBACK on
BEGIN;
SELECT load_orders('<if test="customerId != null">customer_id = #{customerId}</if>');
EXECUTE each;
SELECT load_orders('<if test="buyerId != null">customer_id = #{buyerId}</if>');
SELECT count(*) FROM api.orders(customer_id => 1);
\echo :LAST_ERROR_SQLSTATE
SELECT count(*) FROM api.orders();
\set VERBOSITY terse
SELECT count(*) FROM fn.orders(customer_id => 1);
SELECT fn.orders(customer_id => 1);
SELECT count(*) FROM ord, v010.orders(customer_id => ord.id);
SELECT count(*) FROM fn.orders();
SELECT mapper, line, statement, severity, message, hint FROM pgbatis.check_mappers('s');

-- Other callers may still pass keys that are not read.
SELECT jsonb_array_length(pgbatis.select_list('s.orders', '{"customerId": 1}')),
	jsonb_array_length(pgbatis.select_list('s.orders', jsonb_build_object('customerId', 1))),
	jsonb_array_length(pgbatis.select_list('s.orders', (SELECT to_jsonb(ord) FROM ord LIMIT 1)));

SELECT pgbatis.create_api('s', 'api'), pgbatis.create_functions('s', 'fn');
SELECT api.orders(buyer_id => 1), fn.orders(buyer_id => 1);
SELECT count(*) FROM v010.orders(customer_id => 1);
TABLE stale;
ROLLBACK;
DROP FUNCTION v010.orders;

-- Writes, cached selects, whole parameters, and other kinds of change.
SELECT load($$<cache/>
<delete id="remove">DELETE FROM ord <if test="id != null">WHERE id = #{id}</if></delete>
<delete id="removeAll">DELETE FROM ord WHERE id IN <foreach collection="list" item="i" open="(" separator="," close=")">#{i}</foreach></delete>
<insert id="add">INSERT INTO ord (id) VALUES (#{id})</insert>
<select id="cached" resultType="int">SELECT id FROM ord <if test="_parameter != null">WHERE id = #{id}</if></select>
<select id="becomesWrite" resultType="int">SELECT id FROM ord FOR UPDATE</select>
<select id="becomesWhole" resultType="int">SELECT #{n} + 1</select>
<select id="becomesVolatile" resultType="int">SELECT 1</select>
<update id="returns">UPDATE ord SET note = note</update>
<update id="patches">UPDATE ord SET id = id <if test="note != null">, note = #{note}</if></update>
<select id="vanishes">SELECT 1</select>$$);
SELECT count(*) FROM pgbatis.create_api('s', 'api') UNION ALL SELECT count(*) FROM pgbatis.create_functions('s', 'fn');
TABLE stale;
SELECT load($$<cache/>
<delete id="remove">DELETE FROM ord <if test="key != null">WHERE id = #{key}</if></delete>
<delete id="removeAll">DELETE FROM ord</delete>
<insert id="add" useGeneratedKeys="true" keyProperty="id">INSERT INTO ord (id) VALUES (99)</insert>
<select id="cached" resultType="int">SELECT id FROM ord <if test="_parameter != null and key != null">WHERE id = #{key}</if></select>
<delete id="becomesWrite">DELETE FROM ord RETURNING id</delete>
<select id="becomesWhole" resultType="int">SELECT #{_parameter} + 1</select>
<select id="becomesVolatile" resultType="int">SELECT random()</select>
<update id="returns">UPDATE ord SET note = note RETURNING id</update>
<update id="patches">UPDATE ord SET id = id <if test="_parameter.containsKey('note')">, note = #{note}</if></update>$$);
SELECT api.remove(id => 1);
SELECT fn.remove(id => 1);
SELECT api.remove_all('{1}');
SELECT fn.remove_all('{1}');
SELECT api.add(id => 6);
SELECT fn.add(id => 6);
SELECT api.cached(id => 1);
SELECT fn.cached(id => 1);
SELECT api.becomes_write();
SELECT api.becomes_whole(1);
SELECT api.vanishes();
SELECT params FROM api.patches();
SELECT count(*), count(note) FROM ord;
TABLE stale;

-- checkIgnore applies, and a namespace that is gone is reported with all of them.
SELECT pgbatis.set_option('checkIgnore', 'stale-function', 's.*');
TABLE stale;
SELECT pgbatis.set_option('checkIgnore', NULL, 's.*'), pgbatis.drop_mapper('s');
SELECT count(*), min(message) FROM stale;
SELECT count(*) FROM pgbatis.update_api('api') UNION ALL SELECT count(*) FROM pgbatis.update_api('fn');
TABLE stale;

-- An interceptor may supply a property, and makes no function stale.
\set VERBOSITY default
SELECT load_orders('customer_id >= #{customerId}');
SELECT pgbatis.create_api('s', 'api');
CREATE FUNCTION add_note(statement text, params jsonb) RETURNS jsonb VOLATILE RETURN params || '{"note": "n2"}';
SELECT pgbatis.register_interceptor('note', 'parameters', 'public.add_note(text, jsonb)');
TABLE stale;
SELECT load_orders('customer_id >= #{customerId} AND note = #{note}');
SELECT api.orders(customer_id => 1);
SELECT pgbatis.unregister_interceptor('note');
SELECT api.orders(customer_id => 1);

-- A composite type loses no property.
SELECT load('<select id="orders" resultType="Order">SELECT id FROM ord WHERE id = #{id}</select>');
SELECT pgbatis.create_api('s', 'api', 'composite');
SELECT * FROM api.orders(id => 1);
SELECT load('<select id="orders" resultType="Order">SELECT id, note FROM ord WHERE id = #{id}</select>');
SELECT * FROM api.orders(id => 1);
SELECT severity, message, hint FROM pgbatis.check_mappers('s');

-- It stays while its statement is broken.
SELECT load('<select id="orders" resultType="Order">SELECT id, nte FROM ord WHERE id = #{id}</select>');
SELECT pgbatis.create_api('s', 'api', 'composite');
SELECT load('<select id="orders" resultType="Order">SELECT id, note FROM ord WHERE id = #{id}</select>');

-- update_api keeps that choice, and passes it on to a new namespace.
SELECT pgbatis.load_mapper('<mapper namespace="t"><update id="clear">UPDATE ord SET note = NULL WHERE id = 5 RETURNING id, note</update></mapper>');
SELECT pgbatis.update_api('api', '{t}');
SELECT * FROM api.orders(id => 1), api.clear();
TABLE stale;
SELECT count(*) FROM pgbatis.update_api('api', results => 'jsonb');
SELECT * FROM api.orders(id => 1), api.clear();
SELECT count(*) FROM pg_type WHERE typnamespace = 'api'::regnamespace AND typtype = 'c';

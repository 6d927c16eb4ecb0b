-- create_api and update_api: names, several namespaces in one schema, and running them again
\pset format unaligned
\pset tuples_only on
\set SHOW_CONTEXT never
SET client_min_messages = warning;

CREATE TABLE kite (id int, made_on date, label text);
INSERT INTO kite VALUES (1, '2020-01-01', 'red');
CREATE FUNCTION load(namespace text, body text) RETURNS void LANGUAGE sql AS $$
	SELECT pgbatis.load_mapper(format('<mapper namespace="%s">%s</mapper>', namespace, body))
$$;
-- Each statement gives its own id.
CREATE FUNCTION load_ids(namespace text, VARIADIC ids text[]) RETURNS void LANGUAGE sql AS $$
	SELECT load(namespace, string_agg(format('<select id="%s" resultType="string">SELECT %L</select>', id, namespace || '.' || id), ''))
	FROM unnest(ids) id
$$;
CREATE FUNCTION calls(schema text) RETURNS SETOF text LANGUAGE plpgsql AS $$
DECLARE
	name text;
	result text;
BEGIN
	FOR name IN SELECT proname FROM pg_proc WHERE pronamespace = schema::regnamespace ORDER BY proname LOOP
		EXECUTE format('SELECT %I.%I() #>> ''{}''', schema, name) INTO result;
		RETURN NEXT name || ' runs ' || result;
	END LOOP;
END $$;

-- Snake case, long names, and ids that differ only in their spelling.
SELECT load_ids('n', 'listWithBLOBs', 'findByURLPath', 'findIDsByIPv4', 'selectAsOf', 'delete-all', 'findAll', 'find_all', 'größeMax',
	'countKitesByShapeAndByColourAndByYearAndByTownOfItsMaker', 'countKitesByShapeAndByColourAndByYearAndByTownOfItsOwner', repeat('ö', 40));
SELECT count(*) FROM pgbatis.create_api('n', 'n');
SELECT calls('n');

-- The same for properties.  One that comes later takes no other's name.
SELECT load('p', format($$<select id="made" resultType="int">SELECT id FROM kite <if test="made_on != null">WHERE made_on = #{madeOn}</if></select>
	<select id="long" resultType="int">SELECT #{%1$s1} + 1 + #{%1$s2}</select>
	<select id="later" resultType="string">SELECT concat(#{userId})</select>$$, repeat('a', 63)));
SELECT count(*) FROM pgbatis.create_api('p', 'p');
SELECT proname, proargnames FROM pg_proc WHERE pronamespace = 'p'::regnamespace ORDER BY 1;
SELECT p.made(made_on => 'yes', "madeOn" => '2020-01-01');
SELECT load('p', $$<select id="later" resultType="string">SELECT concat(#{user_id}, '/', #{userId})</select>$$);
SELECT pgbatis.create_api('p', 'p');
SELECT pgbatis.create_api('p', 'p');
SELECT proargnames, p.later(user_id => 'old') FROM pg_proc WHERE pronamespace = 'p'::regnamespace;

-- Several namespaces, in any order.
SELECT load_ids('shop.OrderMapper', 'get', 'orders'), load_ids('shop.UserMapper', 'get', 'orderMapperGet'), load_ids('crm.UserMapper', 'get');
SELECT count(*) FROM pgbatis.update_api('one', '{shop.OrderMapper, shop.UserMapper, crm.UserMapper}');
SELECT count(*) FROM pgbatis.update_api('two', '{crm.UserMapper, shop.UserMapper, shop.OrderMapper, crm.UserMapper}');
SELECT calls('one');
SELECT array(SELECT calls('one')) = array(SELECT calls('two'));

-- One at a time they get the same names, and those that they had stay.
SELECT pgbatis.create_api('shop.OrderMapper', 'three');
REVOKE ALL ON FUNCTION three.get FROM PUBLIC;
SELECT pgbatis.create_api('crm.UserMapper', 'three');
SELECT count(*) FROM pgbatis.update_api('three');
SELECT calls('three');
SELECT has_function_privilege('public', 'three.order_mapper_get(bigint, bigint)', 'EXECUTE');

-- A name that an earlier run gave to another statement is not taken from it.
SELECT pgbatis.create_api('shop.UserMapper', 'three');
SELECT calls('three');

-- update_api drops what has no statement, and a statement that has moved gets another name.
SELECT pgbatis.drop_mapper('crm.UserMapper'), load_ids('shop.OrderMapper', 'get'), load_ids('shop.UserMapper', 'orders');
SELECT count(*) FROM pgbatis.update_api('one', '{shop.UserMapper}');
SELECT calls('one');
SELECT pgbatis.create_api('crm.UserMapper', 'two');
SELECT count(*) FROM pg_proc WHERE pronamespace = 'two'::regnamespace AND prosrc ~ 'crm';

-- What cannot have a function costs a warning.
CREATE SCHEMA w;
CREATE FUNCTION w.theirs(int) RETURNS int RETURN 1;
\set SHOW_CONTEXT always
SELECT load('w', $$<select id="theirs">SELECT 1</select>
	<select id="broken">SELECT nmae FROM kite</select>
	<select id="dangling">SELECT <include refid="nowhere"/></select>
	<select id="java" lang="com.example.Velocity">SELECT 1</select>
	<select id="partly">SELECT id FROM kite WHERE id = #{id} <if test="name != null">AND nmae = #{name}</if></select>
	<select id="fine">SELECT id FROM kite WHERE id = #{id} AND label = #{label}</select>$$) \g /dev/null
SELECT pgbatis.create_api('w', 'w');
\set SHOW_CONTEXT never

-- SQL that fails only for some choice of branches has no error, and a table may be another statement's to make.
SELECT load('f', $$<select id="sorted">SELECT id FROM kite <choose><when test="by == 'id'">ORDER BY id</when></choose> <if test="down">DESC</if></select>
	<update id="prepare">CREATE TEMP TABLE scratch AS SELECT 1 AS n</update>
	<select id="read" resultType="int">SELECT n FROM scratch WHERE n = #{n}</select>$$);
SELECT pgbatis.create_api('f', 'f');
SELECT row_count FROM f.prepare();
SELECT f.read(n => '1');

-- Invalid SQL changes no types, in either generator.
SELECT load('v', $$<select id="whole">SELECT id FROM kite WHERE id = #{id}</select>
	<select id="branch">SELECT id FROM kite <if test="day != null">WHERE made_on = #{day}</if></select>$$);
SELECT pgbatis.create_api('v', 'v'), pgbatis.create_functions('v', 'old');
SELECT load('v', $$<select id="whole">SELECT di FROM kite WHERE id = #{id}</select>
	<select id="branch">SELECT id FROM kite <if test="day != null">WHERE maed_on = #{day}</if></select>$$);
SELECT pgbatis.create_api('v', 'v');
SELECT pgbatis.create_functions('v', 'old');
SELECT oid::regprocedure FROM pg_proc WHERE pronamespace = 'v'::regnamespace ORDER BY proname;

-- An edit that only reorders the properties leaves the function, and what depends on it.
CREATE VIEW uses_it AS SELECT w.fine(1, 'red');
SELECT load('w', '<select id="fine">SELECT id FROM kite WHERE label = #{label} AND id = #{id}</select>');
SELECT pgbatis.create_api('w', 'w');
TABLE uses_it;
SELECT load('w', '<select id="fine">SELECT id FROM kite WHERE label = #{name}</select><select id="other">SELECT 1</select>');
SELECT pgbatis.create_api('w', 'w');
TABLE uses_it;
SELECT load('w', '<select id="other">SELECT 1</select>');
SELECT pgbatis.create_api('w', 'w');
DROP VIEW uses_it;
SELECT pgbatis.create_api('w', 'w');
SELECT proname FROM pg_proc WHERE pronamespace = 'w'::regnamespace ORDER BY 1;

-- create_api takes over from create_functions, with names, owners, grants and comments, and gives nothing back.
CREATE ROLE regress_api_owner;
SELECT load('m', $$<select id="listWithBLOBs" resultType="int">SELECT id FROM kite <if test="all">UNION SELECT 2</if> ORDER BY 1</select>
	<update id="touch">UPDATE kite SET id = id WHERE id = #{id}</update>$$), load_ids('stays', 'touch');
SELECT pgbatis.create_functions('m', 'm');
ALTER FUNCTION m.list_with_blo_bs OWNER TO regress_api_owner;
REVOKE ALL ON FUNCTION m.list_with_blo_bs FROM PUBLIC;
COMMENT ON FUNCTION m.list_with_blo_bs IS 'our own words';
SELECT 'm.touch'::regproc::oid AS touch_before \gset
SELECT count(*) FROM pgbatis.update_api('m');
SELECT pgbatis.create_api('m', 'm');
SELECT oid::regprocedure, proowner = 'regress_api_owner'::regrole, proacl, obj_description(oid), oid = :touch_before
FROM pg_proc WHERE pronamespace = 'm'::regnamespace ORDER BY proname;
SELECT array(SELECT m.list_with_blo_bs("all" => true)), row_count FROM m.touch(id => 1);
SELECT pgbatis.create_functions('m', 'm');
DROP OWNED BY regress_api_owner;
DROP ROLE regress_api_owner;

-- It leaves the functions that create_functions made for other namespaces.
SELECT pgbatis.create_functions('stays', 'mixed');
SELECT pgbatis.update_api('mixed', '{m}');
SELECT mixed.touch();

-- A composite type that cannot be changed costs only the functions that need the change
\pset format unaligned
\pset tuples_only on
\set SHOW_CONTEXT never
SET client_min_messages = warning;

CREATE FUNCTION load(body text) RETURNS void RETURN pgbatis.load_mapper(format($$<mapper namespace="m">
	<resultMap id="part" type="map" autoMapping="true"/>
	<resultMap id="whole" type="map"><id property="id" column="id"/><association property="part" resultMap="part" columnPrefix="p_"/></resultMap>
	%s</mapper>$$, body));
SELECT load($$<select id="retyped" resultMap="part">SELECT 1 AS size</select>
	<select id="shrinks" resultType="map">SELECT 1 AS a, 2 AS b</select>
	<select id="viewed" resultType="map">SELECT 1 AS a, 2 AS b</select>
	<select id="free" resultType="map">SELECT 1 AS a</select>$$);
SELECT count(*) FROM pgbatis.create_api('m', 'api', 'composite');
CREATE TABLE kept AS SELECT api.retyped(), api.shrinks();
CREATE VIEW uses_b AS SELECT b FROM api.viewed();

SELECT load($$<select id="retyped" resultMap="part">SELECT 1.5 AS size</select>
	<select id="contains" resultMap="whole">SELECT 1 AS id, 2.5 AS p_size</select>
	<select id="shrinks" resultType="map">SELECT 1 AS a WHERE 2 = #{n}</select>
	<select id="viewed" resultType="map">SELECT 1 AS a, 2 AS c</select>
	<select id="free" resultType="map">SELECT 'one' AS a</select>
	<update id="added">DELETE FROM kept</update>$$);
SELECT pgbatis.create_api('m', 'api', 'composite');
SELECT api.shrinks(n => 2), api.free();
SELECT * FROM api.retyped();
TABLE kept;
SELECT statement, message FROM pgbatis.check_mappers() WHERE code = 'stale-function';

-- Without the obstacles, all catch up.
DROP VIEW uses_b;
ALTER TABLE kept DROP retyped, DROP shrinks;
SELECT count(*) FROM pgbatis.create_api('m', 'api', 'composite');
SELECT api.retyped(), api.contains(), api.shrinks(n => 2), api.viewed();

-- Types that another role owns can be neither altered nor dropped.
CREATE ROLE regress_api_other;
GRANT ALL ON SCHEMA api TO regress_api_other;
SELECT format('ALTER FUNCTION %s OWNER TO regress_api_other', oid::regprocedure) FROM pg_proc WHERE pronamespace = 'api'::regnamespace ORDER BY 1 \gexec
SELECT load($$<select id="free" resultType="map">SELECT 'one' AS a</select>
	<select id="contains" resultMap="whole">SELECT 1 AS id, 2.5 AS p_size</select>
	<select id="retyped" resultMap="part">SELECT 1.5 AS size</select>
	<select id="shrinks" resultType="int">SELECT 1</select>
	<select id="viewed" resultType="map">SELECT 1 AS a</select>$$);
SET ROLE regress_api_other;
SELECT pgbatis.create_api('m', 'api', 'composite');
RESET ROLE;
DROP OWNED BY regress_api_other;
DROP ROLE regress_api_other;

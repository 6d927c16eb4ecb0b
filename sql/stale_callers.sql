-- Only a call that comes from a stale function gets its error
\pset format unaligned
\pset tuples_only on
\set SHOW_CONTEXT never
\set VERBOSITY terse
SET client_min_messages = warning;

CREATE TABLE ord AS SELECT g AS id FROM generate_series(1, 5) g;
CREATE FUNCTION load(property text) RETURNS void LANGUAGE sql AS $f$
	SELECT pgbatis.load_mapper(format($$<mapper namespace="s"><cache/>
		<sql id="filter"><if test="%1$s != null">WHERE id = #{%1$s}</if></sql>
		<select id="plain" resultType="int" useCache="false">SELECT id FROM ord <include refid="filter"/></select>
		<select id="cached" resultType="int">SELECT id FROM ord <include refid="filter"/></select>
		<select id="locked" resultType="int" useCache="false">SELECT id FROM ord <include refid="filter"/> FOR UPDATE</select>
		<update id="touch">UPDATE ord SET id = id <include refid="filter"/></update>
		<select id="whole" resultType="int" useCache="false">SELECT %2$s</select>
	</mapper>$$, property, CASE property WHEN 'old' THEN '1 + #{_parameter}' ELSE '1' END))
$f$;
SELECT load('old');
SELECT count(*) FROM pgbatis.create_functions('s', 'fn');
SELECT load('new');

-- The functions, whether or not the planner inlines them.
SELECT * FROM fn.plain(old => 1);
SELECT fn.plain(old => 1);
SELECT * FROM ord, fn.plain(old => ord.id);
SELECT (SELECT count(*) FROM fn.plain(old => 1));
SELECT * FROM fn.cached(old => 1);
SELECT fn.cached(old => 1);
SELECT * FROM fn.locked(old => 1);
SELECT * FROM fn.touch(old => 1);
SELECT * FROM fn.whole(1);
DO $$ BEGIN PERFORM FROM fn.plain(old => 1); END $$;
CREATE VIEW through_view AS SELECT * FROM fn.plain(old => 1);
TABLE through_view;
ALTER FUNCTION fn.plain SECURITY DEFINER;
SELECT * FROM fn.plain(old => 1);
ALTER FUNCTION fn.plain SECURITY INVOKER;

-- As 0.1.0 wrote it.
CREATE SCHEMA v010;
CREATE FUNCTION v010.cached(old integer DEFAULT NULL) RETURNS SETOF jsonb LANGUAGE sql STABLE AS $$
-- pgbatis.create_functions maintains "cached" for "s"
SELECT pg_catalog.jsonb_array_elements(pgbatis.select_list('s.cached', COALESCE((
	SELECT pg_catalog.jsonb_object_agg(key, value) FROM (VALUES
		('old', pg_catalog.to_jsonb($1))
	) AS given (key, value) WHERE given.value IS NOT NULL), '{}')))
$$;
SELECT * FROM v010.cached(old => 1);
SELECT v010.cached(old => 1);

-- Direct calls that are written as theirs are.
\set given 'COALESCE((SELECT jsonb_object_agg(key, value) FROM (VALUES (''old'', 1)) given (key, value)), ''{}'')'
SELECT count(*) FROM pgbatis.select_cursor('s.plain', :given);
SELECT count(*) FROM (SELECT pgbatis.select_cursor('s.plain', :given)) rows;
SELECT * FROM pgbatis.select_list('s.cached', :given);
SELECT pgbatis.select_list('s.cached', :given);
SELECT row_count FROM pgbatis.execute('s.touch', :given);
SELECT pgbatis.select_cursor('s.whole', to_jsonb(1));
CREATE FUNCTION plain(old int) RETURNS SETOF jsonb LANGUAGE sql STABLE
	AS $$ SELECT pgbatis.select_cursor('s.plain', (SELECT jsonb_build_object('old', old))) $$;
SELECT count(*) FROM plain(1) UNION ALL SELECT count(*) FROM (SELECT plain(1)) rows;

-- Also beside a call of the function that gives it nothing to drop.
SELECT count(*) FROM fn.plain() UNION ALL SELECT count(*) FROM pgbatis.select_cursor('s.plain', :given);

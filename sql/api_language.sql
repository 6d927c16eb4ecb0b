-- Functions in the language pgbatis that create_api would not write, or that have been altered
\pset format unaligned
\pset tuples_only on
\set SHOW_CONTEXT never
\set VERBOSITY terse
SET client_min_messages = warning;

CREATE TABLE kite AS SELECT g AS id, 'k' || g AS label FROM generate_series(1, 3) g;
CREATE FUNCTION load(body text) RETURNS void RETURN pgbatis.load_mapper(format('<mapper namespace="m">%s</mapper>', body));
SELECT load($$<select id="get" resultType="Kite">SELECT id, label FROM kite WHERE id = #{id}</select>
	<resultMap id="outer" type="Outer"><id property="id" column="id"/><association property="inner"><id property="n" column="id"/></association></resultMap>
	<select id="many" resultMap="outer" resultOrdered="true">SELECT id FROM generate_series(1, 60000) id</select>
	<select id="lock" resultType="int">SELECT id FROM kite FOR UPDATE</select>
	<update id="touch">UPDATE kite SET label = label || '!'</update>
	<update id="returns">UPDATE kite SET label = label || '!' RETURNING id</update>$$);
SELECT count(*) FROM pgbatis.create_api('m', 'api', 'composite');

-- Other kinds of routine.
SET check_function_bodies = off;
CREATE FUNCTION on_update() RETURNS trigger LANGUAGE pgbatis AS $$update 'm.touch' ()$$;
CREATE TRIGGER on_update BEFORE UPDATE ON kite FOR EACH ROW EXECUTE FUNCTION on_update();
UPDATE kite SET id = id;
DROP TRIGGER on_update ON kite;
CREATE PROCEDURE touch(OUT a bigint, OUT b jsonb) LANGUAGE pgbatis AS $$update 'm.touch' ()$$;
CALL touch(NULL, NULL);
CREATE FUNCTION windowed(OUT a bigint, OUT b jsonb) WINDOW LANGUAGE pgbatis AS $$update 'm.touch' ()$$;
SELECT windowed() OVER ();
DO LANGUAGE pgbatis $$update 'm.touch' ()$$;
RESET check_function_bodies;

-- Other types.
CREATE DOMAIN first_kites AS kite CHECK ((VALUE).id < 3);
CREATE DOMAIN key AS int;
CREATE FUNCTION by_domains(key) RETURNS SETOF first_kites LANGUAGE pgbatis AS $$select 'm.get' ('id')$$;
SELECT * FROM by_domains(1);
SELECT * FROM by_domains(3);
CREATE FUNCTION misfit(int) RETURNS SETOF pg_statistic LANGUAGE pgbatis AS $$select 'm.get' ('id')$$;
SELECT misfit(1);

-- One that is not VOLATILE does not write.
ALTER FUNCTION api.touch STABLE;
ALTER FUNCTION api.returns IMMUTABLE;
SELECT api.touch();
SELECT api.returns();
ALTER FUNCTION api.touch IMMUTABLE;
EXPLAIN (COSTS OFF) SELECT api.touch();
TABLE kite;

-- None runs in a parallel query.
ALTER FUNCTION api.lock PARALLEL SAFE;
SELECT count(set_config(name, 'on', false)) FROM pg_settings WHERE name IN ('force_parallel_mode', 'debug_parallel_query');
SELECT api.lock();
SELECT count(set_config(name, 'off', false)) FROM pg_settings WHERE name IN ('force_parallel_mode', 'debug_parallel_query');

-- A paused call outlasts a reload and a change of the function, and starts anew at a rescan.
ALTER FUNCTION api.many SECURITY DEFINER SET search_path = '';
SELECT (SELECT (api.many(skip => id)).id LIMIT 1) FROM kite;
BEGIN;
DECLARE rows CURSOR FOR SELECT api.many();
FETCH rows;
SAVEPOINT inner_part;
MOVE 30000 rows;
SELECT pgbatis.drop_mapper('m');
ALTER FUNCTION api.many COST 3;
ROLLBACK TO inner_part;
MOVE 29998 rows;
FETCH ALL rows;
COMMIT;

-- It gives no row in the layout that a type had before.
\set ON_ERROR_ROLLBACK on
BEGIN;
DECLARE rows CURSOR FOR SELECT api.many();
ALTER TYPE api.m_outer ADD ATTRIBUTE early int;
FETCH rows;
ALTER TYPE api.m_outer ADD ATTRIBUTE late int;
FETCH rows;
ALTER TYPE api.m_outer_inner ALTER ATTRIBUTE n TYPE text;
FETCH rows;
ROLLBACK;
BEGIN;
DECLARE rows CURSOR FOR SELECT pgbatis.select_as(NULL::api.m_outer, 'm.many');
FETCH rows;
ALTER TYPE api.m_outer ALTER ATTRIBUTE id TYPE text;
FETCH rows;
ROLLBACK;
BEGIN;
DECLARE rows CURSOR FOR SELECT api.many();
FETCH rows;
DROP TYPE api.m_outer CASCADE;
FETCH rows;
ROLLBACK;

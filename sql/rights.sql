-- Who may do what, and that nothing of one role's reaches another.
\pset format unaligned
\pset tuples_only on
\set SHOW_CONTEXT never
CREATE ROLE regress_loader;
CREATE ROLE regress_ann;
CREATE ROLE regress_bob;

CREATE FUNCTION try(command text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
  result pg_catalog.text;
BEGIN
  EXECUTE command INTO result;
  RETURN result;
EXCEPTION WHEN OTHERS THEN
  RETURN concat(SQLSTATE, ' ', SQLERRM);
END $$;

-- Every function that changes what is stored is closed to the public, in each of its forms.
-- Those for types ask for the right to load_config themselves.
SELECT proname, bool_or(has_function_privilege('regress_ann', oid, 'EXECUTE')) FROM pg_proc
WHERE pronamespace = 'pgbatis'::regnamespace AND proname ~ '^(load|drop|register|unregister)_'
GROUP BY 1 ORDER BY 1;
SELECT count(*) FROM pg_proc WHERE pronamespace = 'pgbatis'::regnamespace AND prosecdef;
SET ROLE regress_loader;
SELECT try($$SELECT pgbatis.load_mapper('<mapper namespace="m"/>')$$);
RESET ROLE;

-- They can be granted, and need no right to the tables.
GRANT EXECUTE ON ALL FUNCTIONS IN SCHEMA pgbatis TO regress_loader;
CREATE TABLE note (id int, owner name, body text);
INSERT INTO note VALUES (1, 'regress_ann', 'of ann'), (2, 'regress_bob', 'of bob');
CREATE SCHEMA vault;
CREATE FUNCTION vault.reveal(text) RETURNS text IMMUTABLE RETURN upper($1);
CREATE FUNCTION whoami() RETURNS text RETURN current_user;
GRANT USAGE ON SCHEMA vault TO regress_loader;
SET ROLE regress_loader;
SELECT pgbatis.load_config('<configuration/>');
SELECT pgbatis.register_static('@Util@whoami', 'whoami');
SELECT pgbatis.register_type_handler('Reveal', 'vault.reveal', 'vault.reveal');
SELECT pgbatis.load_mapper($$<mapper namespace="m">
  <select id="notes" resultType="string">SELECT body FROM note ORDER BY id</select>
  <select id="note" resultType="string">SELECT body FROM note WHERE id = #{id}</select>
  <resultMap id="shelf" type="map">
    <association property="eager" column="id" select="note"/>
    <association property="lazy" column="id" select="note" fetchType="lazy"/>
  </resultMap>
  <select id="shelves" resultMap="shelf">SELECT pg_catalog.generate_series(1, 2) AS id</select>
  <update id="edit">UPDATE note SET body = body</update>
  <select id="sneak" resultType="int">DELETE FROM note RETURNING id</select>
  <select id="static" resultType="string">SELECT '${@Util@whoami()}'</select>
  <select id="in" resultType="string">SELECT #{s, typeHandler=Reveal}</select>
  <resultMap id="out" type="map"><result property="s" column="s" typeHandler="Reveal"/></resultMap>
  <select id="out" resultMap="out">SELECT 'x' AS s</select>
</mapper>$$);
SELECT relname, try(format('SELECT count(*) FROM %s', oid::regclass)), try(format('DELETE FROM %s', oid::regclass))
FROM pg_class WHERE relnamespace = 'pgbatis'::regnamespace AND relkind = 'r' ORDER BY 1;
CREATE FUNCTION pg_temp.fleeting() RETURNS int RETURN 1;
SELECT try($$SELECT pgbatis.register_static('@Util@fleeting', 'pg_temp.fleeting()')$$);
DROP FUNCTION pg_temp.fleeting();
RESET ROLE;

-- A statement has its caller's rights, whoever has planned or cached it in this transaction.
GRANT SELECT ON note TO regress_ann;
BEGIN;
SELECT pgbatis.select_list('notes'), pgbatis.select_list('shelves', expand => '{*}');
SET ROLE regress_ann;
SELECT pgbatis.select_list('notes'), try($$SELECT pgbatis.execute('edit')$$);
SELECT pgbatis.select_list('notes');
SET ROLE regress_bob;
SELECT try(format('SELECT pgbatis.%s', call)) FROM (VALUES
  ($$select_list('notes')$$), ($$select_json('notes')$$), ($$select_cursor('notes')$$),
  ($$select_count('notes')$$), ($$select_as(NULL::text, 'notes')$$), ($$explain('notes')$$),
  ($$select_list('shelves')$$), ($$execute_batch('edit', '[{}]')$$),
  ($$resolve('{"statement": "note", "params": 1, "many": false}')$$)) v (call);
SET ROLE regress_ann;
SELECT pgbatis.select_list('notes');
RESET ROLE;
REVOKE SELECT ON note FROM regress_ann;
GRANT SELECT (id) ON note TO regress_ann;
SET ROLE regress_ann;
SELECT try($$SELECT pgbatis.select_list('notes')$$);
COMMIT;
RESET ROLE;

-- Row security holds in batches and for references, and follows a SECURITY DEFINER function.
GRANT ALL ON note TO regress_ann, regress_bob;
ALTER TABLE note ENABLE ROW LEVEL SECURITY;
CREATE POLICY own ON note USING (owner = current_user);
CREATE FUNCTION as_ann() RETURNS jsonb SECURITY DEFINER RETURN pgbatis.select_list('notes');
ALTER FUNCTION as_ann() OWNER TO regress_ann;
BEGIN;
SELECT pgbatis.select_list('shelves') AS shelves \gset
SET ROLE regress_ann;
SELECT pgbatis.select_list('shelves', expand => '{*}'), pgbatis.expand(:'shelves');
SET ROLE regress_bob;
SELECT pgbatis.select_list('shelves', expand => '{*}'), pgbatis.expand(:'shelves');
SELECT pgbatis.select_list('notes'), as_ann(), pgbatis.select_list('notes');
SELECT row_count FROM pgbatis.execute('edit');
SET LOCAL row_security = off;
SELECT try($$SELECT pgbatis.select_list('notes')$$);
COMMIT;

-- A reference that a client made up cannot write.
SELECT try(format($$SELECT pgbatis.resolve('{"statement": "%s", "many": true}')$$, id))
FROM unnest('{edit, sneak}'::text[]) id;
SELECT count(*) FROM note;
RESET ROLE;

-- A registered function runs as the caller, who needs the right to it and to its schema.
CREATE VIEW routines AS SELECT try($$SELECT pgbatis.select_one('static')$$) AS static,
  try($$SELECT pgbatis.select_one('in', '"x"')$$) AS to_sql,
  try($$SELECT pgbatis.select_one('out')$$) AS from_sql;
GRANT SELECT ON routines TO PUBLIC;
GRANT USAGE ON SCHEMA vault TO regress_ann;
BEGIN;
SET ROLE regress_ann;
TABLE routines;
SET ROLE regress_bob;
TABLE routines;
SET ROLE regress_ann;
TABLE routines;
RESET ROLE;
REVOKE EXECUTE ON FUNCTION whoami, vault.reveal FROM PUBLIC;
SET ROLE regress_ann;
TABLE routines;
ROLLBACK;

-- Names in a statement mean what the caller's search_path says.
CREATE SCHEMA regress_ann CREATE VIEW note AS SELECT 1 AS id, 'in her schema'::text AS body;
GRANT USAGE ON SCHEMA regress_ann TO regress_ann;
GRANT SELECT ON regress_ann.note TO regress_ann;
BEGIN;
SELECT pgbatis.select_list('notes');
SET ROLE regress_ann;
SELECT pgbatis.select_list('notes');
SET LOCAL search_path = public;
SELECT pgbatis.select_list('notes');
COMMIT;
RESET ROLE;
DROP SCHEMA regress_ann CASCADE;

-- Our own SQL and look-ups ignore it.  Each trap causes an error if it is used.
CREATE FUNCTION plant_traps(target name) RETURNS void LANGUAGE plpgsql AS $$
DECLARE
  item text;
BEGIN
  PERFORM set_config('search_path', target, true);
  FOREACH item IN ARRAY ARRAY['unnest(anyarray)', 'to_jsonb(anyelement)', 'whoami()',
    'reveal(text)', 'pg_extension_config_dump(text, text)', 'same(text, text)', 'same(int, int)',
    'same(name, name)', 'same(oid, oid)']
  LOOP
    EXECUTE format('CREATE FUNCTION %s RETURNS bool LANGUAGE plpgsql AS %L', item,
      'BEGIN RAISE ''trap''; END');
  END LOOP;
  FOREACH item IN ARRAY '{text, int4, name, oid}'::text[] LOOP
    EXECUTE format('CREATE OPERATOR = (FUNCTION = same, LEFTARG = %s, RIGHTARG = %1$s)', item);
  END LOOP;
  CREATE COLLATION "C" FROM pg_catalog."POSIX";
  FOREACH item IN ARRAY '{text, int4, int8, bool, jsonb, json, bytea, xml, record, regprocedure}'::text[] LOOP
    EXECUTE format('CREATE DOMAIN %I AS pg_catalog.point CHECK (false)', item);
  END LOOP;
END $$;
CREATE SCHEMA trap;
SELECT plant_traps('trap');
CREATE FUNCTION trap.unnest(record[]) RETURNS int LANGUAGE internal AS 'pg_backend_pid';
CREATE TYPE trap.pair AS (a int);
CREATE FUNCTION trap.pair(int) RETURNS trap.pair LANGUAGE plpgsql AS 'BEGIN RAISE ''trap''; END';
CREATE CAST (int AS trap.pair) WITH FUNCTION trap.pair(int) AS IMPLICIT;
CREATE TEMP TABLE mappers ();
CREATE TEMP TABLE config ();
CREATE TEMP TABLE registrations ();
SET search_path = trap, pg_catalog, public;
SELECT public.try('SELECT 1 = 1'), public.try('SELECT unnest(ARRAY[1])');
SELECT pgbatis.load_mapper($$<mapper namespace="t">
  <resultMap id="r" type="map"><association property="child" column="{n=n, s=s}" select="child"/></resultMap>
  <select id="parents" resultMap="r">SELECT * FROM (VALUES (1, 'a'), (2, 'b')) v (n, s)</select>
  <select id="child" resultType="string">SELECT #{s} || #{n}</select>
</mapper>$$);
SELECT pgbatis.select_list('parents');
SELECT executions FROM pgbatis.stats() WHERE statement LIKE 't.child';
SELECT count(*) > 0 FROM pgbatis.explain('parents', run => true);
TABLE routines;
SELECT count(*) FROM pgbatis.statements;
SELECT pgbatis.drop_mapper('t');
RESET search_path;

-- Nor does the install script use what it finds in a schema that was there before it.
SET client_min_messages = warning;
DROP EXTENSION pgbatis CASCADE;
SELECT plant_traps('pgbatis');
SET search_path = trap, pg_catalog;
CREATE EXTENSION pgbatis;
RESET search_path;
WITH planted AS (
  SELECT classid, objid FROM pg_depend WHERE refobjid IN ('pgbatis'::regnamespace, 'trap'::regnamespace)
    AND objid < (SELECT oid FROM pg_extension WHERE extname = 'pgbatis'))
SELECT count(DISTINCT p.objid) > 40, count(d.objid) FROM planted p
  LEFT JOIN pg_depend d ON (d.refclassid, d.refobjid) = (p.classid, p.objid) AND d.objid > (
    SELECT oid FROM pg_extension WHERE extname = 'pgbatis');
SELECT pgbatis.register_type_handler('H');

DROP OWNED BY regress_loader, regress_ann, regress_bob;
DROP ROLE regress_loader, regress_ann, regress_bob;

-- Neither cache serves a result that the interceptors would now give differently.
\pset format unaligned
\pset tuples_only on
CREATE TABLE word (id int, text text);
INSERT INTO word VALUES (1, 'w');
CREATE TABLE mood (text text);
INSERT INTO mood VALUES ('a');
SELECT pgbatis.load_mapper($$<mapper namespace="m"><cache/>
  <resultMap id="top" type="Top"><association property="child" select="child" column="{id=id}"/></resultMap>
  <select id="top" resultMap="top">SELECT id FROM word</select>
  <select id="child" resultType="string">SELECT text || coalesce(#{v}, '') || '' FROM word WHERE id = #{id}</select>
</mapper>$$);

-- Both answers, then how many of the two calls ran no query.
CREATE FUNCTION ask() RETURNS text LANGUAGE plpgsql AS $$
DECLARE
  answer text := '';
  hits int := 0;
BEGIN
  PERFORM pgbatis.reset_stats();
  answer := pgbatis.select_one('child', '{"id": 1}') #>> '{}';
  hits := (SELECT sum(executions) = 0 FROM pgbatis.stats())::int;
  PERFORM pgbatis.reset_stats();
  answer := answer || ' ' || (pgbatis.select_one('top')->>'child');
  RETURN answer || ' ' || hits + (SELECT sum(executions) = 0 FROM pgbatis.stats())::int;
END $$;
CREATE FUNCTION suffix() RETURNS text STABLE RETURN current_setting('test.suffix') || (TABLE mood);
CREATE FUNCTION on_parameters(text, jsonb) RETURNS jsonb STABLE RETURN $2 || jsonb_build_object('v', suffix());
CREATE FUNCTION on_sql(text, text) RETURNS text STABLE RETURN replace($2, $$|| '' FROM$$, format('|| %L FROM', suffix()));
CREATE FUNCTION on_result(text, jsonb) RETURNS jsonb STABLE RETURN to_jsonb($2 #>> '{}' || suffix());

-- Each step is a transaction, for the shared cache; or all are one, for the local.
CREATE PROCEDURE history(point text, commits boolean) LANGUAGE plpgsql AS $$
DECLARE
  answers text[];
  step text;
BEGIN
  FOREACH step IN ARRAY ARRAY[
    $q$SET test.suffix = '1'; UPDATE mood SET text = 'a'$q$, 'SELECT',
    format('SELECT pgbatis.register_interceptor(%L, %L, %L, %L)', 'i', point, 'on_' || point, 'm.child'), 'SELECT',
    $q$SET test.suffix = '2'$q$, $q$UPDATE mood SET text = 'b'$q$,
    $q$SELECT pgbatis.unregister_interceptor('i')$q$]
  LOOP
    EXECUTE step;
    IF commits THEN COMMIT; END IF;
    answers := answers || ask();
    IF commits THEN COMMIT; END IF;
  END LOOP;
  RAISE NOTICE '%', array_to_string(answers, ' | ');
END $$;

-- What a STABLE one gives to the statement that was called is in the key, so that can still hit.
CALL history('parameters', true);
CALL history('parameters', false);
CALL history('sql', true);
CALL history('sql', false);
CALL history('result', true);
CALL history('result', false);

-- The results of an IMMUTABLE one are kept until it is replaced, or the right to it is lost.
CREATE OR REPLACE FUNCTION on_result(text, jsonb) RETURNS jsonb IMMUTABLE RETURN to_jsonb($2 #>> '{}' || 'x');
SELECT pgbatis.register_interceptor('i', 'result', 'on_result', 'm.child');
CREATE ROLE regress_cached IN ROLE pg_read_all_data;
SET ROLE regress_cached;
SELECT ask();
SELECT ask();
RESET ROLE;
CREATE OR REPLACE FUNCTION on_result(text, jsonb) RETURNS jsonb IMMUTABLE RETURN to_jsonb($2 #>> '{}' || 'y');
SET ROLE regress_cached;
SELECT ask();
RESET ROLE;
REVOKE ALL ON FUNCTION on_result FROM PUBLIC;
SET ROLE regress_cached;
\set SHOW_CONTEXT never
SELECT ask();
RESET ROLE;
BEGIN;
SELECT ask(), ask();
CREATE OR REPLACE FUNCTION on_result(text, jsonb) RETURNS jsonb IMMUTABLE RETURN to_jsonb($2 #>> '{}' || 'z');
SELECT ask();
COMMIT;

-- A volatile one runs for every call.
ALTER FUNCTION on_parameters VOLATILE;
SELECT pgbatis.unregister_interceptor('i'), pgbatis.register_interceptor('i', 'parameters', 'on_parameters', 'm.child');
SELECT ask(), ask();
DROP ROLE regress_cached;

-- Each point of interception holds on each way into a statement.
\pset format unaligned
\pset tuples_only on
\set SHOW_CONTEXT never
CREATE TABLE word (id int PRIMARY KEY, text text);
INSERT INTO word SELECT n, 'w' FROM generate_series(1, 40) n;
CREATE TABLE written (text text);
CREATE TYPE said AS (text text);
CREATE PROCEDURE open_words(word text, OUT words refcursor) LANGUAGE plpgsql
  AS $$ BEGIN OPEN words FOR SELECT word AS text; END $$;

-- Untouched, every route gives "p0 s0".  Each point leaves its own trace in that text.
SELECT pgbatis.load_mapper($$<mapper namespace="m">
  <sql id="text">(coalesce(#{p}, 'p0') || ' s0')::text</sql>
  <select id="say" resultType="Said">SELECT <include refid="text"/> AS text</select>
  <select id="dynamic" resultType="Said">SELECT <if test="true"><include refid="text"/></if> AS text</select>
  <select id="many" resultType="Said">SELECT <include refid="text"/> AS text FROM generate_series(1, 60000)</select>
  <select id="commands" resultType="Said">LOCK word IN ACCESS SHARE MODE; SELECT <include refid="text"/> AS text</select>
  <resultMap id="said" type="Said"/>
  <select id="sets" resultMap="said,said">SELECT 1 AS n; SELECT <include refid="text"/> AS text</select>
  <select id="counted" resultType="Said">SELECT 1 FROM generate_series(1, 2 + strpos(<include refid="text"/>, '1'))</select>
  <select id="child" resultType="Said">SELECT <include refid="text"/> AS text FROM word WHERE id = #{id}</select>
  <insert id="add">INSERT INTO written VALUES (<include refid="text"/>)</insert>
  <insert id="returns">INSERT INTO written VALUES (<include refid="text"/>) RETURNING text</insert>
  <insert id="keyed">
    <selectKey keyProperty="text" resultType="Said" order="BEFORE">SELECT <include refid="text"/> AS text</selectKey>
    INSERT INTO written VALUES (#{text})
  </insert>
  <update id="call" statementType="CALLABLE">
    {call open_words(<include refid="text"/>, #{words,mode=OUT,jdbcType=CURSOR,resultMap=said})}
  </update>
</mapper>$$);
SELECT pgbatis.load_mapper($$<mapper namespace="outer">
  <resultMap id="eager" type="P"><id property="id" column="id"/><association property="child" select="m.child" column="{id=id}"/></resultMap>
  <resultMap id="lazy" type="P"><id property="id" column="id"/><association property="child" select="m.child" column="{id=id}" fetchType="lazy"/></resultMap>
  <select id="eager" resultMap="eager">SELECT id FROM word ORDER BY id</select>
  <select id="lazy" resultMap="lazy">SELECT id FROM word ORDER BY id</select>
</mapper>$$);
SELECT count(*) FROM pgbatis.create_functions('m', 'old');
SELECT count(*) FROM pgbatis.create_api('m', 'api');
SELECT count(*) FROM pgbatis.create_api('m', 'typed', 'composite');
SELECT count(*) FROM pgbatis.create_api('outer', 'typed', 'composite');
CREATE TYPE parent AS (id int, child said);

-- These references are older than any interceptor.
CREATE TABLE kept AS SELECT pgbatis.select_list('outer.lazy') AS document;

CREATE FUNCTION wrote(command text) RETURNS text LANGUAGE plpgsql AS $$
BEGIN
  DELETE FROM written;
  EXECUTE command;
  RETURN (SELECT string_agg(DISTINCT text, ', ') FROM written);
END $$;
CREATE FUNCTION texts(document jsonb) RETURNS text
  RETURN (SELECT string_agg(DISTINCT found #>> '{}', ', ') FROM jsonb_path_query(document, 'strict $.**.text', silent => true) found);
CREATE FUNCTION unbatched() RETURNS text SET pgbatis.batch_nested_selects = off
  RETURN texts(pgbatis.select_list('outer.eager'));
CREATE FUNCTION routes() RETURNS TABLE (route text, answer text) LANGUAGE sql AS $$ VALUES
  ('select_one', texts(pgbatis.select_one('say'))),
  ('dynamic', texts(pgbatis.select_one('dynamic', '{}'))),
  ('select_list', texts(pgbatis.select_list('say'))),
  ('a long list', pgbatis.select_list('many')->-1->>'text'),
  ('a page', texts(pgbatis.select_list('many', skip => 3, take => 2))),
  ('select_json', texts(pgbatis.select_json('say')::jsonb)),
  ('select_map', (SELECT jsonb_object_keys(pgbatis.select_map('say', NULL, 'text')))),
  ('select_cursor', (SELECT texts(result) FROM pgbatis.select_cursor('say') result)),
  ('a stream', (SELECT string_agg(DISTINCT result->>'text', ', ') FROM (SELECT pgbatis.select_cursor('many')) s (result))),
  ('select_as', (SELECT text FROM pgbatis.select_as(NULL::said, 'say'))),
  ('stable_select_list', texts(pgbatis.stable_select_list('say'))),
  ('several commands', texts(pgbatis.select_list('commands'))),
  ('several result sets', texts(pgbatis.select_list('sets'))),
  ('batched', texts(pgbatis.select_list('outer.eager'))),
  ('key by key', unbatched()),
  ('nested composite', (SELECT string_agg(DISTINCT (child).text, ', ') FROM pgbatis.select_as(NULL::parent, 'outer.lazy'))),
  ('expanded at once', texts(pgbatis.select_list('outer.lazy', expand => '{child}'))),
  ('expand', texts(pgbatis.expand((TABLE kept)))),
  ('resolve', texts(pgbatis.resolve((TABLE kept)->0->'$lazy'->'child'))),
  ('get_property', texts(pgbatis.get_property((TABLE kept)->0, 'child'))),
  ('create_functions', (SELECT texts(result) FROM old.say() result)),
  ('create_api', (SELECT texts(result) FROM api.say() result)),
  ('its stream', (SELECT string_agg(DISTINCT result->>'text', ', ') FROM (SELECT api.many(take => 50000)) s (result))),
  ('its composite', (SELECT text FROM typed.say())),
  ('its nested composite', (SELECT string_agg(DISTINCT (child).text, ', ') FROM typed.lazy())),
  ('its RETURNING', (SELECT texts(result) FROM api.returns() result)),
  ('its composite RETURNING', (SELECT text FROM typed.returns())),
  ('its <selectKey>', wrote('SELECT api.keyed()')),
  ('its write', wrote('SELECT api.add()')),
  ('<selectKey>', wrote($q$SELECT pgbatis.execute('keyed')$q$)),
  ('OUT cursor', texts((pgbatis.execute('call', '{}')).params)),
  ('execute', wrote($q$SELECT pgbatis.execute('add')$q$)),
  ('execute_batch', wrote($q$SELECT pgbatis.execute_batch('add', '[{}, {"p": "p0"}]')$q$)),
  ('generated write', wrote('SELECT old.add()')),
  ('select_count', pgbatis.select_count('counted')::text),
  ('render', (SELECT coalesce(args->>0, 'p0') || substring(sql, ' s\d') FROM pgbatis.render('say') r (sql, args))),
  ('explain', (SELECT substring(line, 'rows=(\d+)') FROM pgbatis.explain('counted') line LIMIT 1)),
  ('explain and run', (SELECT substring(line, 'actual.* rows=(\d+)') FROM pgbatis.explain('counted', NULL, true) line LIMIT 1))
$$;
CREATE VIEW answers AS SELECT answer, string_agg(route, ', ') AS routes FROM routes() GROUP BY answer ORDER BY answer;

CREATE FUNCTION on_parameters(statement text, params jsonb) RETURNS jsonb IMMUTABLE RETURN params || '{"p": "p1"}';
CREATE FUNCTION on_sql(statement text, sql text) RETURNS text IMMUTABLE RETURN replace(sql, ' s0', ' s1');
CREATE FUNCTION on_result(statement text, result jsonb) RETURNS jsonb IMMUTABLE
  RETURN result || jsonb_strip_nulls(jsonb_build_object('text', result->>'text' || ' r1'));

-- select_count and explain give 2, and the position of the first 1 in the text.
TABLE answers;
SELECT pgbatis.register_interceptor('a', 'parameters', 'on_parameters', 'm.*');
TABLE answers;
SELECT pgbatis.unregister_interceptor('a'), pgbatis.register_interceptor('b', 'sql', 'on_sql', 'm.*');
TABLE answers;

-- Writes, counts, render and explain show no results.
SELECT pgbatis.unregister_interceptor('b'), pgbatis.register_interceptor('c', 'result', 'on_result', 'm.*');
TABLE answers;

-- All three, and volatile.
ALTER FUNCTION on_parameters VOLATILE;
ALTER FUNCTION on_sql VOLATILE;
ALTER FUNCTION on_result VOLATILE;
SELECT pgbatis.register_interceptor('a', 'parameters', 'on_parameters', 'm.*'),
  pgbatis.register_interceptor('b', 'sql', 'on_sql', 'm.*');
TABLE answers;

-- Forty keys are still one query.
SELECT pgbatis.reset_stats();
SELECT jsonb_array_length(pgbatis.select_list('outer.eager'));
SELECT calls, executions FROM pgbatis.stats() WHERE statement = 'm.child';

-- A <selectKey> has its own id, and the interceptors of its statement.
CREATE FUNCTION tell(statement text, value jsonb) RETURNS jsonb LANGUAGE plpgsql
  AS $$ BEGIN RAISE NOTICE '%: %', statement, value; RETURN value; END $$;
SELECT pgbatis.unregister_interceptor(name) FROM pgbatis.interceptors;
SELECT pgbatis.register_interceptor('a', 'parameters', 'tell', 'm.keyed'), pgbatis.register_interceptor('b', 'result', 'tell', '*!selectKey');
SELECT * FROM pgbatis.execute('keyed', '{"p": "p2"}');

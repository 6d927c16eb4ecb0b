-- What an interceptor sees of a result, and how nested selects find their way into its answer.
\pset format unaligned
\pset tuples_only on
\set SHOW_CONTEXT never
SELECT pgbatis.load_mapper($$<mapper namespace="m">
  <resultMap id="post" type="Post">
    <id property="id" column="id"/>
    <result property="secret" column="secret"/>
    <result property="info.size" column="size"/>
    <association property="info.label" select="label" column="id"/>
    <association property="later" select="label" column="id" fetchType="lazy"/>
    <collection property="notes" ofType="Note">
      <id property="id" column="note_id"/>
      <result property="text" column="text"/>
      <association property="label" select="label" column="note_id"/>
    </collection>
  </resultMap>
  <select id="post" resultMap="post">
    SELECT 1 AS id, 'pin' AS secret, 5 AS size, n * 10 AS note_id, 't' || n AS text FROM generate_series(1, 3) n
  </select>
  <select id="label" resultType="string">SELECT 'L' || #{id} WHERE #{id} > 0</select>

  <resultMap id="shelf" type="Shelf">
    <id property="id" column="id"/><result property="secret" column="secret"/>
    <collection property="jars" resultMap="jar"/>
  </resultMap>
  <resultMap id="jar" type="Jar"><id property="n" column="n"/><association property="shelf" resultMap="shelf"/></resultMap>
  <select id="shelf" resultMap="shelf">SELECT 1 AS id, 'pin' AS secret, n FROM generate_series(1, 2) n</select>

  <resultMap id="ring" type="Ring">
    <id property="id" column="id"/><result property="secret" column="secret"/>
    <association property="next" select="ring" column="next"/>
  </resultMap>
  <select id="ring" resultMap="ring">SELECT #{id} AS id, 'pin' AS secret, 3 - #{id} AS next</select>

  <resultMap id="perhaps" type="P"><association property="label" select="label" column="id"/></resultMap>
  <select id="perhaps" resultMap="perhaps">SELECT id FROM generate_series(0, 1) id</select>
  <select id="scalars" resultType="int">VALUES (1), (NULL), (3)</select>
  <select id="typed" resultType="T">SELECT 1.10 AS z, 9007199254740993 AS big, '\x01'::bytea AS bytes, 'NaN'::float8 AS f, 'pin' AS secret</select>
</mapper>$$);
CREATE FUNCTION edit(statement text, r jsonb) RETURNS jsonb STABLE LANGUAGE plpgsql AS $$
BEGIN
  EXECUTE 'SELECT ' || current_setting('test.edit') || ' FROM (SELECT $1 AS r) s' INTO r USING r;
  RETURN r;
END $$;
CREATE FUNCTION edited(statement text, edit text, params jsonb DEFAULT NULL) RETURNS json LANGUAGE plpgsql AS $$
BEGIN
  PERFORM pgbatis.register_interceptor('edit', 'result', 'edit', 'm.' || statement), set_config('test.edit', edit, false);
  RETURN pgbatis.select_json(statement, params);
END $$;
CREATE FUNCTION notes(r jsonb, element text, rest text DEFAULT '') RETURNS jsonb STABLE LANGUAGE plpgsql AS $$
BEGIN
  EXECUTE format('SELECT jsonb_agg(e) FROM (SELECT %s AS e FROM jsonb_array_elements($1) WITH ORDINALITY s (n, i) %s) s', element, rest)
    INTO r USING r->'notes';
  RETURN jsonb_build_object('notes', r);
END $$;

-- It sees joined objects, and no nested select.  Those are filled in whatever it returns.
SELECT pgbatis.select_json('post')::text = edited('post', 'r')::text;
SELECT edited('post', $$jsonb_build_object('saw', r::text, 'info', '{}'::jsonb)$$);
SELECT edited('post', $$r - 'notes' || '{"secret": null, "a.b": 1, "": [], "info": {"size": 6, "label": "mine"}}'$$);
SELECT edited('post', $$r - 'notes' - 'info'$$);
SELECT pgbatis.select_list('post', expand => '{later}');
SELECT edited('post', $$'[1]'::jsonb$$), edited('post', $$'null'::jsonb$$), pgbatis.select_one('post') IS NULL;

-- Elements are known by being unchanged, by their ids, or by their positions.
SELECT edited('post', $$notes(r, 'n', 'WHERE i <> 2 ORDER BY i DESC')$$)->0->'notes';
SELECT edited('post', $$notes(r, 'n - ''text''', 'WHERE i <> 2 ORDER BY i DESC')$$)->0->'notes';
SELECT edited('post', $$notes(r, 'n - ''id''')$$)->0->'notes';
SELECT edited('post', $$jsonb_build_object('notes', r->'notes' || (r->'notes'->0) || '[{"new": 1}, null, 2]')$$)->0->'notes';
SELECT edited('post', $$notes(r, 'n - ''id''', 'WHERE i <> 2')$$);
SELECT edited('post', $$notes(r, 'CASE i WHEN 1 THEN n ELSE n - ''id'' END', 'ORDER BY i DESC')$$);
SELECT edited('post', $$'{"notes": "hidden"}'::jsonb$$)->0->'notes';

-- A cycle leads back to the changed object, never to the original.
SELECT edited('shelf', $$r - 'secret' || '{"id": 2}'$$);
SELECT edited('ring', $$r - 'secret'$$, '1');

-- An object that only its nested select can make exist.  Nulls are not shown.
SELECT edited('perhaps', $$r || '{"added": 1}'$$);
SELECT edited('scalars', $$CASE r WHEN '3' THEN r ELSE jsonb_build_array(r) END$$);

-- What has not changed keeps its type and its place.
CREATE TYPE typed AS (z numeric, big bigint, bytes bytea, f float8, secret text, born date);
SELECT edited('typed', $$r || '{"secret": "***", "born": "2024-03-05"}'$$);
SELECT z, big, bytes, f, secret, born = '2024-03-05' FROM pgbatis.select_as(NULL::typed, 'typed');
SELECT pgbatis.set_option('bigNumbers', 'string');
SELECT edited('typed', $$r - 'secret' || jsonb_build_object('saw', r->'big')$$);

-- Its answers count towards max_memory.
SET pgbatis.max_memory = '1MB';
SELECT edited('scalars', $$to_jsonb(repeat('x', 2000000))$$);

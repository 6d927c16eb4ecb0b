-- A changed result gets the nested selects that belong to it, and nothing that the interceptor has not seen.
\pset format unaligned
\pset tuples_only on
\set SHOW_CONTEXT never
\set VERBOSITY terse
SELECT pgbatis.load_mapper($$<mapper namespace="m">
  <select id="label" resultType="string">SELECT 'L' || #{id}</select>
  <resultMap id="notes" type="Post">
    <id property="id" column="id"/>
    <collection property="l" ofType="Note">
      <id column="n"/><id property="key" column="key"/>
      <result property="kind" column="kind"/><result property="secret" column="secret"/>
      <association property="label" select="label" column="n"/>
    </collection>
  </resultMap>
  <select id="notes" resultMap="notes">
    SELECT 1 AS id, * FROM ROWS FROM (jsonb_to_recordset(#{rows}::text::jsonb) AS (key int, kind text, secret text))
      WITH ORDINALITY s (key, kind, secret, n)
  </select>
  <resultMap id="shadowed" type="Post">
    <id property="id" column="id"/><result property="author.secret" column="secret"/>
    <association property="author" javaType="Author"><id property="name" column="name"/></association>
  </resultMap>
  <select id="shadowed" resultMap="shadowed">SELECT 1 AS id, 'pin' AS secret, 'Ada' AS name</select>
  <resultMap id="group" type="Post"><id property="id" column="id"/><association property="info.label" select="label" column="id"/></resultMap>
  <select id="group" resultMap="group">SELECT 1 AS id</select>
</mapper>$$);
CREATE FUNCTION edit(statement text, r jsonb) RETURNS jsonb STABLE LANGUAGE plpgsql AS $$
BEGIN
  EXECUTE 'SELECT ' || current_setting('test.edit') || ' FROM (SELECT $1 AS r) s' INTO r USING r;
  RETURN r;
END $$;
SELECT pgbatis.register_interceptor('edit', 'result', 'edit', 'm.notes');
CREATE FUNCTION notes(rows text, element text, rest text DEFAULT '') RETURNS jsonb LANGUAGE plpgsql AS $$
BEGIN
  PERFORM set_config('test.edit', format($q$r || jsonb_build_object('l', ARRAY(
    SELECT %s FROM jsonb_array_elements(r->'l') WITH ORDINALITY s (e, i) %s))$q$, element, rest), false);
  RETURN jsonb_path_query_array(pgbatis.select_one('notes', jsonb_build_object('rows', rows)), '$.l.label');
END $$;

-- Masking makes the first element look like the second: L1, L2.  With a filter as well, they cannot be told apart.
SELECT notes('[{"kind": "a", "secret": "x"}, {"kind": "a"}]', $$e - 'secret'$$);
SELECT notes('[{"kind": "a", "secret": "x"}, {"kind": "a"}, {"kind": "b"}]', $$e - 'secret'$$, 'WHERE i < 3');

-- Elements that look alike keep their order (L3, L1, L2), and may all go (L3), but not only some.
SELECT notes('[{"kind": "a"}, {"kind": "a"}, {"kind": "b"}]', 'e', $$ORDER BY e->'kind' DESC, i$$);
SELECT notes('[{"kind": "a"}, {"kind": "a"}, {"kind": "b"}]', 'e', 'WHERE i = 3');
SELECT notes('[{"kind": "a"}, {"kind": "a"}]', 'e', 'WHERE i = 2');

-- An id that two elements share, before or after, tells nothing.
SELECT notes('[{"key": 1, "kind": "a"}, {"key": 1, "kind": "b"}]', $$e || '{"new": 1}'$$);
SELECT notes('[{"key": 1, "kind": "a"}, {"key": 1, "kind": "b"}]', $$e || '{"new": 1}'$$, 'WHERE i = 2');
SELECT notes('[{"key": 1, "kind": "a"}, {"key": 0, "kind": "b"}]', $$e || '{"key": 0}'$$);

-- A property that another hides does not come out when that one goes.
SELECT pgbatis.register_interceptor('edit', 'result', 'edit', 'm.shadowed'), set_config('test.edit', $$r - 'author'$$, false);
SELECT pgbatis.select_one('shadowed');

-- A nested select with a dotted property goes into the object that the interceptor has added.
SELECT pgbatis.register_interceptor('edit', 'result', 'edit', 'm.group'), set_config('test.edit', $$r || '{"info": {"x": 1}}'$$, false);
SELECT pgbatis.select_one('group');

-- A function that was generated with typed results takes a changed value that fits its type.
SELECT pgbatis.load_mapper($$<mapper namespace="g"><select id="card" resultType="Card">SELECT 1 AS id, 'pin'::text AS secret</select></mapper>$$);
SELECT pgbatis.create_api('g', 'g', 'composite');
SELECT pgbatis.register_interceptor('edit', 'result', 'edit', 'g.*'), set_config('test.edit', $$r || '{"id": 0, "secret": "***"}'$$, false);
SELECT id, secret FROM g.card();
SET test.edit = $$r || '{"id": 1.5}'$$;
SELECT id, secret FROM g.card();
SET test.edit = $$r || '{"added": 1}'$$;
SELECT id, secret FROM g.card();

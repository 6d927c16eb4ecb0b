-- What an interceptor may do to SQL, and what it cannot do to a caller's text.
\pset format unaligned
\pset tuples_only on
\set SHOW_CONTEXT never
CREATE TABLE "order" (id int, "user" text);
INSERT INTO "order" VALUES (1, 'a`b'), (2, 'order');
CREATE FUNCTION secret("order") RETURNS text RETURN 'called';
SELECT pgbatis.load_mapper($$<mapper namespace="m">
  <select id="pair" resultType="string">SELECT #{a}::text || /* #{c} */ '$1' || #{b} || ('{"k": 1}'::jsonb ?? 'k') || {d '2024-03-05'}</select>
  <select id="loop" resultType="int">SELECT 0 <foreach collection="list" item="i">+ #{i}</foreach></select>
  <select id="quoted" resultType="string">SELECT '#{a}'</select>
  <parameterMap id="both" type="map"><parameter property="a"/><parameter property="b"/></parameterMap>
  <select id="mapped" parameterMap="both" resultType="string">SELECT ?::text || ? || ('{"k": 1}'::jsonb ?? 'k')</select>
  <select id="like" resultType="int">SELECT id FROM `order` WHERE `user` LIKE '%${v}%' ORDER BY ${by}</select>
  <select id="column" resultType="string">SELECT o.`${v}` FROM `order` o WHERE id = 1</select>
  <select id="name" resultType="string">SELECT "${v}" FROM `order` WHERE id = 1</select>
  <select id="cast" resultType="string">SELECT ${type} ${v}</select>
  <select id="wrong" resultType="int">SELECT id
    FROM `order` WHERE `usr` = #{v}</select>
</mapper>$$);
CREATE FUNCTION edit(statement text, sql text) RETURNS text STABLE LANGUAGE plpgsql AS $$
BEGIN
  RAISE NOTICE '%', sql;
  RETURN regexp_replace(sql, current_setting('test.from'), current_setting('test.to'), 'g');
END $$;
CREATE PROCEDURE replacing(old text, new text) BEGIN ATOMIC SELECT set_config('test.from', old, false), set_config('test.to', new, false); END;
SELECT pgbatis.register_interceptor('edit', 'sql', 'edit');

-- It may move, repeat and drop parameters, and add commands.
CALL replacing('^$', '');
SELECT pgbatis.select_one('pair', '{"a": "A", "b": "B"}'), pgbatis.select_one('mapped', '{"a": "A", "b": "B"}');
CALL replacing('\$1::', '$2 || $2 || $1::');
SELECT pgbatis.select_one('pair', '{"a": "A", "b": "B"}'), pgbatis.select_one('mapped', '{"a": "A", "b": "B"}');
CALL replacing('\$2', '$3 * 100');
SELECT pgbatis.select_one('loop', '[1, 20, 3]');
SELECT * FROM pgbatis.render('loop', '[1, 20, 3]');
CALL replacing('^', 'SET LOCAL work_mem = 64; ');
SELECT pgbatis.select_one('loop', '[1, 20]');

-- The line break that ends its comment is not shrunk.
SELECT pgbatis.set_option('shrinkWhitespacesInSql', 'true');
CALL replacing('^', E'-- note\n');
SELECT pgbatis.select_one('loop', '[1, 20]');

-- Errors.
SELECT pgbatis.select_one('quoted', '{"a": 1}');
CALL replacing('\$2', '$3');
SELECT pgbatis.select_one('loop', '[1, 20]');
CALL replacing('.*', '');
SELECT pgbatis.select_one('loop', '[1, 20]');

-- It sees a caller's plain names.  Any other text of a caller stays as it was given.
CALL replacing('`', '"');
SELECT pgbatis.select_list('like', '{"v": "a`b", "by": "id DESC"}');
SELECT * FROM pgbatis.render('like', '{"v": "it''s", "by": "\"user\""}');
SELECT pgbatis.select_one('column', '{"v": "id"}'), pgbatis.select_one('name', '{"v": "user"}');

-- The guard judges that text where it ends up.
\set VERBOSITY terse
SELECT pgbatis.select_one('name', '{"v": "id` || `user"}');
SELECT pgbatis.select_one('column', '{"v": "''\" || secret(o) || \"''"}');
SELECT pgbatis.select_one('column', '{"v": "secret"}');
SELECT pgbatis.select_one('cast', '{"type": "regclass", "v": "''pg_class''"}');
CALL replacing('`(\w+)`|''%|%''', '\1');
SELECT pgbatis.select_list('like', '{"v": "id OR true", "by": "id"}');
\set VERBOSITY default

-- Checks and generators apply those that are not volatile.
CREATE FUNCTION quotes(statement text, sql text) RETURNS text IMMUTABLE RETURN replace(sql, '`', '"');
CREATE VIEW findings AS SELECT severity, code, line, message, hint FROM pgbatis.check_mappers('m') WHERE statement = 'm.wrong';
SELECT pgbatis.register_interceptor('edit', 'sql', 'quotes');
TABLE findings;
SELECT pgbatis.load_mapper($$<mapper namespace="g"><select id="find" resultType="int">SELECT id FROM `order` WHERE `id` = #{id}</select></mapper>$$);
SELECT pgbatis.create_functions('g', 'g');
SELECT provolatile FROM pg_proc WHERE pronamespace = 'g'::regnamespace;
CREATE OR REPLACE FUNCTION quotes(statement text, sql text) RETURNS text STABLE RETURN current_setting('test.unset');
TABLE findings;
ALTER FUNCTION quotes VOLATILE;
TABLE findings;

-- With a volatile one at any point, a statement may write.
CREATE OR REPLACE FUNCTION quotes(statement text, sql text) RETURNS text IMMUTABLE RETURN replace(sql, '`', '"');
CREATE FUNCTION same(text, jsonb) RETURNS jsonb VOLATILE RETURN $2;
SELECT pgbatis.register_interceptor('same', 'result', 'same');
SELECT count(*) FROM pgbatis.create_functions('g', 'g');
SELECT provolatile FROM pg_proc WHERE pronamespace = 'g'::regnamespace;

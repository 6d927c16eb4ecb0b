-- A caller's text stays text when an interceptor quotes the whole SQL, drops quotes, or changes the case of names.
\pset format unaligned
\pset tuples_only on
\set SHOW_CONTEXT never
\set VERBOSITY terse
CREATE TABLE card (id int, owner text, "user" text);
INSERT INTO card VALUES (1, 'a-b%', 'one'), (2, 'it''s', 'two');
CREATE FUNCTION "toSecret"(card) RETURNS text RETURN 'called';
CREATE FUNCTION secret(card) RETURNS text RETURN 'called';
CREATE FUNCTION run(sql text) RETURNS text LANGUAGE plpgsql AS $$ BEGIN EXECUTE sql INTO sql; RETURN sql; END $$;
SELECT pgbatis.load_mapper($$<mapper namespace="m">
  <select id="string" resultType="string">SELECT count(*) FROM card WHERE owner = '${v}' AND 'it''s ${v}' > ''</select>
  <select id="mysql" resultType="string">SELECT count(*) FROM card WHERE owner = "${v}"</select>
  <select id="minus" resultType="string">SELECT count(*) FROM card WHERE id > 0 -${v} AND id = 1</select>
  <select id="both" resultType="string">SELECT count(*) FROM card WHERE owner = '${v}' AND ${name} IS NULL</select>
  <select id="name" resultType="string">SELECT "${v}" FROM card WHERE id = 1</select>
  <select id="part" resultType="string">SELECT "current_${v}" FROM card WHERE id = 1</select>
  <select id="backticks" resultType="string">SELECT c.`${v}` FROM card c WHERE id = 1</select>
  <select id="column" resultType="string">SELECT c."${v}" FROM card c WHERE id = 1</select>
</mapper>$$);
CREATE FUNCTION edit(statement text, sql text) RETURNS text STABLE LANGUAGE plpgsql AS $$
BEGIN
  EXECUTE 'SELECT ' || current_setting('test.edit') INTO sql USING sql;
  RETURN sql;
END $$;
SELECT pgbatis.register_interceptor('edit', 'sql', 'edit');
CREATE FUNCTION ask(statement text, v text) RETURNS jsonb RETURN pgbatis.select_one(statement, jsonb_build_object('v', v));

SET test.edit = '$1';
SELECT ask('string', 'it''s'), ask('minus', '-0'), ask('name', 'user');
SET test.edit = $$translate($1, '"', '''')$$;
SELECT ask('mysql', 'it''s');

-- Inside a string, text that needs no escape is as right as before.
SET test.edit = $$format('SELECT run(%L)', $1)$$;
SELECT ask('string', 'a-b%'), ask('minus', '0'), ask('name', 'user');
SELECT ask('string', $$x' OR 'a' = 'a$$);
SELECT ask('minus', '-0');
SELECT ask('name', 'id" || "owner');
SELECT pgbatis.select_one('both', '{"v": "true OR id", "name": "pgbatis_text000000000"}');
SET test.edit = $$'SELECT run($q$' || $1 || '$q$)'$$;
SELECT ask('string', 'a-b%');
SELECT ask('string', $$x' OR 'a' = 'a$$);
SET test.edit = $$format('SELECT run(%L)', translate($1, '"', ''''))$$;
SELECT ask('mysql', $$x' OR 'a' = 'a$$);

-- Without its quotes, a name may be a keyword.
SET test.edit = $$replace($1, '"', '')$$;
SELECT ask('name', 'owner');
SELECT ask('name', 'current_user');
SELECT ask('part', 'user');
SET test.edit = $$replace($1, '"order"', '"owner"') || ' ORDER BY 1'$$;
SELECT ask('name', 'order');

-- A name after a dot may be a function, in whatever case it ends up.
SET test.edit = $$replace($1, '`', '"')$$;
SELECT ask('backticks', 'toSecret');
SET test.edit = 'lower($1)';
SELECT ask('column', 'OWNER');
SELECT ask('column', 'SECRET');

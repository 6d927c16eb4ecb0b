-- What a database of this release holds: our rows as pg_dump wrote them, and a document with lazy
-- references that an application has kept. Every later release must give the answers at the end.
-- Once the release is out, this file never changes.

CREATE TABLE public.account AS SELECT 1 AS account_id, 'olleh' AS secret;
CREATE FUNCTION public.decode_secret(text) RETURNS text RETURN reverse($1);
CREATE FUNCTION public.first_id() RETURNS int RETURN 1;

INSERT INTO pgbatis.config (source) VALUES ('<configuration>
  <properties><property name="table" value="public.account"/></properties>
</configuration>');
INSERT INTO pgbatis.mappers (name, namespace, raw_substitution, statement_ids, source) VALUES ('Bank.xml', 'bank', false, '{first,echo,greet,pair}', '<mapper namespace="bank">
  <resultMap id="account" type="Account">
    <result property="secret" column="secret" typeHandler="com.example.Secret"/>
    <association property="one" select="echo" column="account_id" fetchType="lazy"/>
    <collection property="many" select="pair" column="{a=account_id,b=secret}" fetchType="lazy"/>
  </resultMap>
  <select id="first" resultMap="account">
    <bind name="id" value="@com.example.Ids@FIRST"/>
    SELECT * FROM ${table} WHERE account_id = #{id,typeHandler=com.example.Plain}
  </select>
  <select id="echo" resultType="int">SELECT #{id} + 1</select>
  <select id="greet" resultType="string">SELECT ''${greeting}''</select>
  <select id="pair" resultType="string">SELECT #{a} || '' é '' || #{b}</select>
</mapper>');
INSERT INTO pgbatis.mappers (name, namespace, raw_substitution, statement_ids, source) VALUES ('Raw.xml', 'bank', true, '{raw}', '<mapper namespace="bank"><select id="raw" resultType="int">SELECT ${sql}</select></mapper>');
INSERT INTO pgbatis.registrations (name, kind, nargs, function, from_sql) VALUES ('@com.example.Ids@FIRST', 'static', 0, 'public.first_id()', NULL);
INSERT INTO pgbatis.registrations (name, kind, nargs, function, from_sql) VALUES ('com.example.Secret', 'type handler', 1, NULL, 'public.decode_secret(pg_catalog.text)');
INSERT INTO pgbatis.registrations (name, kind, nargs, function, from_sql) VALUES ('com.example.Plain', 'type handler', 1, NULL, NULL);
INSERT INTO pgbatis.option_values (name, statements, value) VALUES ('properties.greeting', '*', 'hello');
INSERT INTO pgbatis.option_values (name, statements, value) VALUES ('checkIgnore', 'bank.*', 'raw-substitution');
INSERT INTO pgbatis.mappers (name, namespace, raw_substitution, statement_ids, source) VALUES ('Typed.xml', 'bank', false, '{typed}', '<mapper namespace="bank"><select id="typed" resultType="Card">SELECT #{level} + 10 AS level, ''Y'' AS valid, 1 AS other</select></mapper>');
INSERT INTO pgbatis.types (name, source) VALUES ('default', '{"aliases": {"card": "bank.Card"}, "classes": {"boolean": {"boolean": {"true": "Y", "false": "N"}}, "bank.Card": {"properties": {"level": "bank.Level", "valid": "boolean"}}, "bank.Level": {"enum": {"GOLD": 20, "SILVER": 10}, "constants": ["SILVER", "GOLD"]}}, "statements": {"bank.typed": {"order": ["level"], "parameters": {"level": "bank.Level"}}}}');
CREATE FUNCTION public.mask(text, jsonb) RETURNS jsonb RETURN $2 - 'secret';
INSERT INTO pgbatis.mappers (name, namespace, raw_substitution, statement_ids, source) VALUES ('Masked.xml', 'bank', false, '{masked}', '<mapper namespace="bank"><select id="masked" resultType="map">SELECT * FROM public.account</select></mapper>');
INSERT INTO pgbatis.interceptor_functions (name, point, function, statements) VALUES ('com.example.Mask', 'result', 'public.mask(pg_catalog.text,pg_catalog.jsonb)', 'bank.mask*');
CREATE FUNCTION public.echo(id integer DEFAULT pgbatis.absent(NULL::integer), skip bigint DEFAULT 0, take bigint DEFAULT NULL::bigint) RETURNS SETOF integer LANGUAGE pgbatis STABLE AS $$
-- pgbatis.create_api maintains "echo" for "bank"
select 'bank.echo' ('id') composite
$$;

CREATE TABLE public.kept AS SELECT
	'{"$lazy": {"one": {"many": false, "params": 1, "statement": "bank.echo"}, "many": {"many": true, "params": {"a": 1, "b": "olleh"}, "statement": "bank.pair"}}, "secret": "hello"}'::jsonb AS document;

-- A function, since a view would keep an upgrade from replacing the functions that it calls.
CREATE FUNCTION public.answers() RETURNS TABLE (name text, actual jsonb, expected jsonb) LANGUAGE sql AS $$
VALUES
	('config, static and type handlers', pgbatis.select_one('bank.first')->'secret', '"hello"'::jsonb),
	('raw substitution, by a bare id', pgbatis.select_one('raw', '{"sql": "1 + 1"}'), '2'),
	('options', pgbatis.select_one('bank.greet'), '"hello"'),
	('types', pgbatis.select_one('bank.typed', '{"level": "SILVER"}'), '{"level": "GOLD", "valid": true}'),
	('interceptors', pgbatis.select_one('bank.masked'), '{"account_id": 1}'),
	('a generated function', (SELECT to_jsonb(n) FROM public.echo(id => 1) n), '2'),
	('lazy references', pgbatis.expand((TABLE public.kept)), '{"one": 2, "many": ["1 é olleh"], "secret": "hello"}')
$$;

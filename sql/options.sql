-- set_option: what it takes, what it refuses, and that it wins over the config.
\pset format unaligned
\pset tuples_only on
\set SHOW_CONTEXT never
SELECT pgbatis.load_mapper($$<mapper namespace="m">
  <select id="row" resultType="Row">SELECT 1 AS pot_size, NULL AS lid</select>
  <select id="property" resultType="string">SELECT '${a} ${b}'</select>
  <select id="vendor" resultType="string" databaseId="postgresql">SELECT 'standard ${_databaseId}'</select>
  <select id="vendor" resultType="string" databaseId="kingbase">SELECT 'other ${_databaseId}'</select>
</mapper>$$);

-- One call gives camel case and null keys.
SELECT pgbatis.select_one('row');
SELECT pgbatis.set_options('{"mapUnderscoreToCamelCase": true, "callSettersOnNulls": true}');
SELECT pgbatis.select_one('row');
SELECT * FROM pgbatis.options ORDER BY name;

-- An option wins over a config that is loaded later, until it is removed.
SELECT pgbatis.load_config($$<configuration>
  <properties><property name="a" value="A"/><property name="b" value="B"/><property name="nulls" value="false"/></properties>
  <settings><setting name="mapUnderscoreToCamelCase" value="false"/><setting name="callSettersOnNulls" value="${nulls}"/></settings>
  <databaseIdProvider type="DB_VENDOR"><property name="PostgreSQL" value="postgresql"/></databaseIdProvider>
</configuration>$$);
SELECT pgbatis.select_one('row'), pgbatis.select_one('property'), pgbatis.select_one('vendor', '{}');
SELECT pgbatis.set_option('mapUnderscoreToCamelCase', NULL), pgbatis.set_options('{"callSettersOnNulls": null}'),
  pgbatis.set_option('properties.b', 'first'), pgbatis.set_option('properties.b', 'second'),
  pgbatis.set_option('databaseId', 'kingbase');
SELECT pgbatis.select_one('row'), pgbatis.select_one('property'), pgbatis.select_one('vendor', '{}');

-- A property reaches the config's own settings, which must stay valid.
BEGIN;
SELECT pgbatis.set_option('properties.nulls', 'true');
SELECT pgbatis.select_one('row');
ROLLBACK;
SELECT pgbatis.select_one('row');
SELECT pgbatis.set_option('properties.nulls', 'maybe');

-- Our own options.  The last four take a pattern.
TRUNCATE pgbatis.option_values;
SELECT pgbatis.set_options('{"mybatisVersion": 3.6, "defaultStatementTimeout": 30, "jdbcTypeForNull": "NULL"}'),
  pgbatis.set_options('{"strictParameters": true, "bigNumbers": "string"}', 'm.*'),
  pgbatis.set_option('bigNumbers', 'number', 'm.row'), pgbatis.set_option('bigNumbers', NULL, 'm.none'),
  pgbatis.set_option('rawSubstitution', $$params.scope, @U@f(a, ')'), {1, 2}$$, '*.find*'),
  pgbatis.set_option('rawSubstitution', '', 'm.findSafely'),
  pgbatis.set_option('checkIgnore', 'empty-foreach, missing-column');
SELECT * FROM pgbatis.options ORDER BY name, statements;
SELECT pgbatis.select_one('m.vendor', '{}');

-- What is refused stores nothing.
TRUNCATE pgbatis.option_values;
SELECT pgbatis.set_option('mapUnderscoreToCamelcase', 'true');
SELECT pgbatis.set_option('strictParameter', NULL);
SELECT pgbatis.set_option('colour', 'red');
SELECT pgbatis.set_option('properties.', 'x');
SELECT pgbatis.set_option('cacheEnabled', 'true', 'm.*');
SELECT pgbatis.set_option('properties.a', NULL, 'm.*');
SELECT pgbatis.set_option('bigNumbers', 'string', '');
SELECT pgbatis.set_option('bigNumbers', 'string', NULL);
SELECT pgbatis.set_option(NULL, 'string');
SELECT format('SELECT pgbatis.set_option(%L, %L)', name, value) FROM (VALUES
  ('cacheEnabled', 'yes'), ('autoMappingBehavior', 'SOME'), ('defaultStatementTimeout', '-1'),
  ('useColumnLabel', '1'), ('defaultFetchSize', 'many'), ('jdbcTypeForNull', 'NOTHING'), ('databaseId', ' '),
  ('mybatisVersion', '3.7'), ('strictParameters', ''), ('bigNumbers', 'text'), ('rawSubstitution', '${a}'),
  ('rawSubstitution', 'a, b +'), ('checkIgnore', 'empty-foreach missing-column')) v (name, value) \gexec
SELECT pgbatis.set_options('{"cacheEnabled": true, "rawSubstitution": ["a"]}');
SELECT pgbatis.set_options('"cacheEnabled"');
SELECT pgbatis.set_option('properties.' || repeat('n', 990), 'x');
SELECT pgbatis.set_option('bigNumbers', 'string', repeat('*', 1001));
SELECT pgbatis.set_option('properties.a', repeat('x', 65537));
BEGIN;
INSERT INTO pgbatis.options SELECT 'bigNumbers', 'string', n FROM generate_series(1, 10000) n;
SELECT pgbatis.set_option('bigNumbers', 'number', '1');
SELECT pgbatis.set_option('bigNumbers', 'number', 'one more');
ROLLBACK;
BEGIN READ ONLY;
SELECT pgbatis.set_option('cacheEnabled', 'true');
ROLLBACK;
SELECT count(*) FROM pgbatis.options;
SELECT pgbatis.set_option('defaultEnumTypeHandler', 'EnumOrdinalTypeHandler');

-- A row that plain SQL wrote is checked when it is used, and can be removed.
INSERT INTO pgbatis.options VALUES ('cacheEnable', 'true', '*');
SELECT pgbatis.select_one('row');
SELECT pgbatis.set_option('cacheEnable', NULL);
SELECT pgbatis.select_one('row');

-- That shows which statements a pattern reaches: those that fail for its value.
CREATE FUNCTION reached(pattern text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
  id text;
  ids text;
BEGIN
  INSERT INTO pgbatis.options VALUES ('bigNumbers', 'invalid', pattern);
  FOREACH id IN ARRAY '{m.row, m.property, m.vendor}'::text[] LOOP
    BEGIN
      PERFORM pgbatis.render(id, '{}');
    EXCEPTION WHEN invalid_parameter_value THEN
      ids := concat_ws(' ', ids, id);
    END;
  END LOOP;
  PERFORM pgbatis.set_option('bigNumbers', NULL, pattern);
  RETURN ids;
END $$;
SELECT pattern, reached(pattern) FROM unnest(
  '{*, m.*, m.row, m.row*, row, m.ro, *r, *ro*, m.*r*r*, **.**w, m_row, M.*}'::text[]) pattern;

-- Of those that match, the longest wins, and then that with fewer stars.
SELECT pgbatis.set_option('bigNumbers', 'number', 'm.row'), pgbatis.set_option('bigNumbers', 'number', '*.pro*');
SELECT pattern, reached(pattern) FROM unnest('{*, m.*, m.ro*, m.row*, m.prop*}'::text[]) pattern;

-- It takes the right to any form of load_config.  Anyone may read the view.
CREATE ROLE regress_deployer;
GRANT EXECUTE ON FUNCTION pgbatis.load_mapper(text, text, boolean) TO regress_deployer;
SET ROLE regress_deployer;
SELECT pgbatis.set_option('cacheEnabled', 'true');
SELECT pgbatis.set_options('{"bigNumbers": null}', 'm.row');
RESET ROLE;
GRANT EXECUTE ON FUNCTION pgbatis.load_config(xml) TO regress_deployer;
SET ROLE regress_deployer;
SELECT pgbatis.set_option('cacheEnabled', 'true');
SELECT value FROM pgbatis.options WHERE name = 'cacheEnabled';
RESET ROLE;
DROP OWNED BY regress_deployer;
DROP ROLE regress_deployer;

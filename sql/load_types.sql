-- load_types and drop_types: what is stored, what is refused, and who may.
\pset format unaligned
\pset tuples_only on

CREATE FUNCTION refusal(source jsonb, name text DEFAULT 'default') RETURNS text LANGUAGE plpgsql AS $$
DECLARE detail text;
BEGIN
  PERFORM pgbatis.load_types(source, name);
  RETURN 'loaded';
EXCEPTION WHEN OTHERS THEN
  GET STACKED DIAGNOSTICS detail = PG_EXCEPTION_DETAIL;
  RETURN concat_ws(' | ', SQLSTATE, left(SQLERRM, 150), nullif(detail, ''));
END $$;

SELECT pgbatis.load_types('{}'), pgbatis.load_types('{"classes": {"a.B": {"properties": {"id": "long"}}}}');

-- What is malformed is refused with its path.
SELECT refusal(source::jsonb) FROM (VALUES
  (NULL), ('[]'), ('1'), ('{"class": {}}'), ('{"classes": []}'), ('{"classes": {"": {}}}'),
  ('{"classes": {"a.B": 1}}'),
  ('{"classes": {"a.B": {"property": {}}}}'),
  ('{"classes": {"a.B": {"properties": {"id": 1}}}}'),
  ('{"classes": {"a.B": {"properties": {"id": "java.util.List<int"}}}}'),
  ('{"classes": {"a.B": {"computed": ["a", null]}}}'),
  ('{"classes": {"a.B": {"readOnly": ["a"]}}}'),
  ('{"classes": {"a.B": {"defaults": {"a": 1}}}}'),
  ('{"classes": {"a.B": {"properties": {"a": "int"}, "sideEffects": {"a": ["b"]}}}}'),
  ('{"classes": {"a.B": {"defaultConstructor": "no"}}}'),
  ('{"classes": {"a.B": {"constructors": [{"arguments": [{"type": "int"}, 2]}]}}}'),
  ('{"classes": {"a.B": {"properties": {}, "enum": {}}}}'),
  ('{"classes": {"a.E": {"enum": {"A": [1]}}}}'),
  ('{"classes": {"a.E": {"enum": {"A": 1}, "constants": ["B"]}}}'),
  ('{"classes": {"a.E": {"constants": ["B", "B"]}}}'),
  ('{"classes": {"a.E": {"enum": {"A": 1}, "whenNull": "B"}}}'),
  ('{"classes": {"a.E": {"getters": {"code": {"A": {}}}}}}'),
  ('{"classes": {"a.E": {"byJdbcType": {"TEXT": {}}}}}'),
  ('{"classes": {"a.E": {"boolean": {"true": 1, "false": 0}}}}'),
  ('{"classes": {"boolean": {"boolean": {"true": 1}}}}'),
  ('{"classes": {"java.lang.String": {"properties": {}}}}'),
  ('{"aliases": {"Order": "a.B"}}'),
  ('{"handlers": {"a.H": {"a.E": {"constants": []}}}}'),
  ('{"statements": {"m.s": {"parameters": {"a": "int"}, "order": ["b"]}}}'),
  ('{"statements": {"m.s": {"parameters": {}, "parameter": "int"}}}')) AS cases (source);

-- Limits.
SELECT refusal('{}', ''), refusal('{}', repeat('n', 1001));
SELECT refusal(jsonb_build_object('aliases', jsonb_build_object('a', repeat('x', 1001))));
SELECT refusal(jsonb_build_object('aliases', jsonb_build_object('a', repeat('x', 17000000))));
SELECT refusal(format('{"classes": {"E": {"constants": %s}}}', json_agg('C' || i))::jsonb)
FROM generate_series(1, 10001) AS i;
BEGIN;
SELECT refusal('{}', 'set' || i), count(*) FROM generate_series(1, 100) AS i GROUP BY 1 ORDER BY 1;
ROLLBACK;

-- The old description has stayed.
TABLE pgbatis.types;

-- Two descriptions may agree on a class.  If they do not, that is announced.
SELECT pgbatis.load_types('{"classes": {"a.B": {"properties": {"id": "long"}}}}', 'same');
SELECT pgbatis.drop_types('same');
SELECT pgbatis.load_types('{"classes": {"a.B": {"properties": {"id": "int"}}}}', 'other');
SELECT pgbatis.drop_types('other');
SELECT pgbatis.drop_types('other');

-- It takes the right to load_config, and pg_write_all_data is not enough.
CREATE ROLE regress_typist IN ROLE pg_write_all_data;
SET ROLE regress_typist;
SELECT pgbatis.load_types('{}');
SELECT pgbatis.drop_types('default');
UPDATE pgbatis.types SET source = '{}';
RESET ROLE;
GRANT EXECUTE ON FUNCTION pgbatis.load_config(text) TO regress_typist;
SET ROLE regress_typist;
SELECT pgbatis.load_types('{}', 'mine'), pgbatis.drop_types('default');
RESET ROLE;
TABLE pgbatis.types;
DROP OWNED BY regress_typist;
DROP ROLE regress_typist;

BEGIN READ ONLY;
SELECT refusal('{}');
ROLLBACK;

\echo Use "CREATE EXTENSION pgbatis" to load this file. \quit

COMMENT ON SCHEMA pgbatis IS 'MyBatis mappers, run inside the server';
GRANT USAGE ON SCHEMA pgbatis TO PUBLIC;

-- What is stored.  src/mapper/store.c knows these tables by their names and columns.

CREATE TABLE pgbatis.mappers (
	name text COLLATE "C" PRIMARY KEY,
	namespace text COLLATE "C" NOT NULL,
	raw_substitution boolean NOT NULL,
	statement_ids text[] NOT NULL,
	source text NOT NULL
);
CREATE INDEX mappers_namespace_idx ON pgbatis.mappers (namespace);
COMMENT ON TABLE pgbatis.mappers IS 'the mapper files; change them with load_mapper and drop_mapper';

CREATE TABLE pgbatis.config (source text NOT NULL);
ALTER TABLE pgbatis.config REPLICA IDENTITY FULL;
COMMENT ON TABLE pgbatis.config IS 'the mybatis-config.xml, if any; change it with load_config';

CREATE TABLE pgbatis.registrations (
	name text COLLATE "C",
	kind text COLLATE "C" CHECK (kind IN ('static', 'type handler')),
	nargs integer,
	function text,
	from_sql text,
	PRIMARY KEY (name, kind, nargs)
);
COMMENT ON TABLE pgbatis.registrations IS 'the SQL functions that stand in for statics and type handlers';
COMMENT ON COLUMN pgbatis.registrations.function IS 'of a type handler: to_sql';

SELECT pg_catalog.pg_extension_config_dump('pgbatis.mappers', '');
SELECT pg_catalog.pg_extension_config_dump('pgbatis.config', '');
SELECT pg_catalog.pg_extension_config_dump('pgbatis.registrations', '');

CREATE FUNCTION pgbatis.announce_change()
	RETURNS trigger
	AS 'MODULE_PATHNAME', 'pgbatis_announce_change' LANGUAGE C;
COMMENT ON FUNCTION pgbatis.announce_change()
	IS 'tells all connections that a table of pgbatis has changed';
REVOKE ALL ON FUNCTION pgbatis.announce_change() FROM PUBLIC;

-- Logical replication fires no statement trigger for rows that it writes.

CREATE TRIGGER announce_change AFTER INSERT OR UPDATE OR DELETE ON pgbatis.mappers
	FOR EACH ROW EXECUTE FUNCTION pgbatis.announce_change();
CREATE TRIGGER announce_truncate AFTER TRUNCATE ON pgbatis.mappers
	EXECUTE FUNCTION pgbatis.announce_change();
ALTER TABLE pgbatis.mappers
	ENABLE ALWAYS TRIGGER announce_change, ENABLE ALWAYS TRIGGER announce_truncate;
COMMENT ON TRIGGER announce_change ON pgbatis.mappers IS 'for writes by plain SQL';
COMMENT ON TRIGGER announce_truncate ON pgbatis.mappers IS 'for TRUNCATE';

CREATE TRIGGER announce_change AFTER INSERT OR UPDATE OR DELETE ON pgbatis.config
	FOR EACH ROW EXECUTE FUNCTION pgbatis.announce_change();
CREATE TRIGGER announce_truncate AFTER TRUNCATE ON pgbatis.config
	EXECUTE FUNCTION pgbatis.announce_change();
ALTER TABLE pgbatis.config
	ENABLE ALWAYS TRIGGER announce_change, ENABLE ALWAYS TRIGGER announce_truncate;
COMMENT ON TRIGGER announce_change ON pgbatis.config IS 'for writes by plain SQL';
COMMENT ON TRIGGER announce_truncate ON pgbatis.config IS 'for TRUNCATE';

CREATE TRIGGER announce_change AFTER INSERT OR UPDATE OR DELETE ON pgbatis.registrations
	FOR EACH ROW EXECUTE FUNCTION pgbatis.announce_change();
CREATE TRIGGER announce_truncate AFTER TRUNCATE ON pgbatis.registrations
	EXECUTE FUNCTION pgbatis.announce_change();
ALTER TABLE pgbatis.registrations
	ENABLE ALWAYS TRIGGER announce_change, ENABLE ALWAYS TRIGGER announce_truncate;
COMMENT ON TRIGGER announce_change ON pgbatis.registrations IS 'for writes by plain SQL';
COMMENT ON TRIGGER announce_truncate ON pgbatis.registrations IS 'for TRUNCATE';

-- Loading.  Whoever may call these writes code that others run.

CREATE FUNCTION pgbatis.load_mapper(
	source text, name text DEFAULT NULL, raw_substitution boolean DEFAULT false)
	RETURNS text
	AS 'MODULE_PATHNAME', 'pgbatis_load_mapper' LANGUAGE C;
COMMENT ON FUNCTION pgbatis.load_mapper(text, text, boolean)
	IS 'stores or replaces a mapper file, and returns its namespace';
REVOKE ALL ON FUNCTION pgbatis.load_mapper(text, text, boolean) FROM PUBLIC;

CREATE FUNCTION pgbatis.load_mapper(
	source xml, name text DEFAULT NULL, raw_substitution boolean DEFAULT false)
	RETURNS text
	AS 'MODULE_PATHNAME', 'pgbatis_load_mapper' LANGUAGE C;
COMMENT ON FUNCTION pgbatis.load_mapper(xml, text, boolean)
	IS 'stores or replaces a mapper file, and returns its namespace';
REVOKE ALL ON FUNCTION pgbatis.load_mapper(xml, text, boolean) FROM PUBLIC;

CREATE FUNCTION pgbatis.load_mapper(
	source bytea, name text DEFAULT NULL, raw_substitution boolean DEFAULT false)
	RETURNS text
	AS 'MODULE_PATHNAME', 'pgbatis_load_mapper' LANGUAGE C;
COMMENT ON FUNCTION pgbatis.load_mapper(bytea, text, boolean)
	IS 'stores or replaces a mapper file, and returns its namespace';
REVOKE ALL ON FUNCTION pgbatis.load_mapper(bytea, text, boolean) FROM PUBLIC;

CREATE FUNCTION pgbatis.drop_mapper(name text)
	RETURNS void
	AS 'MODULE_PATHNAME', 'pgbatis_drop_mapper' LANGUAGE C;
COMMENT ON FUNCTION pgbatis.drop_mapper(text) IS 'removes a mapper file';
REVOKE ALL ON FUNCTION pgbatis.drop_mapper(text) FROM PUBLIC;

CREATE FUNCTION pgbatis.load_config(source text)
	RETURNS void
	AS 'MODULE_PATHNAME', 'pgbatis_load_config' LANGUAGE C;
COMMENT ON FUNCTION pgbatis.load_config(text) IS 'stores or replaces the mybatis-config.xml';
REVOKE ALL ON FUNCTION pgbatis.load_config(text) FROM PUBLIC;

CREATE FUNCTION pgbatis.load_config(source xml)
	RETURNS void
	AS 'MODULE_PATHNAME', 'pgbatis_load_config' LANGUAGE C;
COMMENT ON FUNCTION pgbatis.load_config(xml) IS 'stores or replaces the mybatis-config.xml';
REVOKE ALL ON FUNCTION pgbatis.load_config(xml) FROM PUBLIC;

CREATE FUNCTION pgbatis.load_config(source bytea)
	RETURNS void
	AS 'MODULE_PATHNAME', 'pgbatis_load_config' LANGUAGE C;
COMMENT ON FUNCTION pgbatis.load_config(bytea) IS 'stores or replaces the mybatis-config.xml';
REVOKE ALL ON FUNCTION pgbatis.load_config(bytea) FROM PUBLIC;

CREATE FUNCTION pgbatis.register_static(name text, function text)
	RETURNS void
	AS 'MODULE_PATHNAME', 'pgbatis_register_static' LANGUAGE C;
COMMENT ON FUNCTION pgbatis.register_static(text, text)
	IS 'lets an SQL function stand in for @class@member';
REVOKE ALL ON FUNCTION pgbatis.register_static(text, text) FROM PUBLIC;

CREATE FUNCTION pgbatis.register_static(name text, function regprocedure)
	RETURNS void
	AS 'MODULE_PATHNAME', 'pgbatis_register_static' LANGUAGE C;
COMMENT ON FUNCTION pgbatis.register_static(text, regprocedure)
	IS 'lets an SQL function stand in for @class@member';
REVOKE ALL ON FUNCTION pgbatis.register_static(text, regprocedure) FROM PUBLIC;

CREATE FUNCTION pgbatis.unregister_static(name text)
	RETURNS void
	AS 'MODULE_PATHNAME', 'pgbatis_unregister_static' LANGUAGE C;
COMMENT ON FUNCTION pgbatis.unregister_static(text) IS 'undoes register_static';
REVOKE ALL ON FUNCTION pgbatis.unregister_static(text) FROM PUBLIC;

CREATE FUNCTION pgbatis.register_type_handler(
	class text, to_sql text DEFAULT NULL, from_sql text DEFAULT NULL)
	RETURNS void
	AS 'MODULE_PATHNAME', 'pgbatis_register_type_handler' LANGUAGE C;
COMMENT ON FUNCTION pgbatis.register_type_handler(text, text, text)
	IS 'lets SQL functions stand in for a type handler';
REVOKE ALL ON FUNCTION pgbatis.register_type_handler(text, text, text) FROM PUBLIC;

CREATE FUNCTION pgbatis.register_type_handler(
	class text, to_sql regprocedure, from_sql regprocedure DEFAULT NULL)
	RETURNS void
	AS 'MODULE_PATHNAME', 'pgbatis_register_type_handler' LANGUAGE C;
COMMENT ON FUNCTION pgbatis.register_type_handler(text, regprocedure, regprocedure)
	IS 'lets SQL functions stand in for a type handler';
REVOKE ALL ON FUNCTION pgbatis.register_type_handler(text, regprocedure, regprocedure) FROM PUBLIC;

CREATE FUNCTION pgbatis.unregister_type_handler(class text)
	RETURNS void
	AS 'MODULE_PATHNAME', 'pgbatis_unregister_type_handler' LANGUAGE C;
COMMENT ON FUNCTION pgbatis.unregister_type_handler(text) IS 'undoes register_type_handler';
REVOKE ALL ON FUNCTION pgbatis.unregister_type_handler(text) FROM PUBLIC;

-- Calling.  These are volatile, since any statement may write.

CREATE FUNCTION pgbatis.select_one(
	statement text, params jsonb DEFAULT NULL, expand text[] DEFAULT NULL)
	RETURNS jsonb
	AS 'MODULE_PATHNAME', 'pgbatis_select_one' LANGUAGE C;
COMMENT ON FUNCTION pgbatis.select_one(text, jsonb, text[])
	IS 'the only result of a statement, or NULL';

CREATE FUNCTION pgbatis.select_list(
	statement text, params jsonb DEFAULT NULL, expand text[] DEFAULT NULL,
	skip bigint DEFAULT 0, take bigint DEFAULT NULL)
	RETURNS jsonb
	AS 'MODULE_PATHNAME', 'pgbatis_select_list' LANGUAGE C;
COMMENT ON FUNCTION pgbatis.select_list(text, jsonb, text[], bigint, bigint)
	IS 'the results of a statement as a jsonb array';

CREATE FUNCTION pgbatis.select_json(
	statement text, params jsonb DEFAULT NULL, expand text[] DEFAULT NULL,
	skip bigint DEFAULT 0, take bigint DEFAULT NULL)
	RETURNS json
	AS 'MODULE_PATHNAME', 'pgbatis_select_json' LANGUAGE C;
COMMENT ON FUNCTION pgbatis.select_json(text, jsonb, text[], bigint, bigint)
	IS 'the results of a statement as a json array';

CREATE FUNCTION pgbatis.select_cursor(
	statement text, params jsonb DEFAULT NULL, expand text[] DEFAULT NULL,
	skip bigint DEFAULT 0, take bigint DEFAULT NULL)
	RETURNS SETOF jsonb
	AS 'MODULE_PATHNAME', 'pgbatis_select_cursor' LANGUAGE C;
COMMENT ON FUNCTION pgbatis.select_cursor(text, jsonb, text[], bigint, bigint)
	IS 'the results of a statement, a row each';

CREATE FUNCTION pgbatis.select_as(
	template anyelement, statement text, params jsonb DEFAULT NULL, skip bigint DEFAULT 0,
	take bigint DEFAULT NULL)
	RETURNS SETOF anyelement
	AS 'MODULE_PATHNAME', 'pgbatis_select_as' LANGUAGE C;
COMMENT ON FUNCTION pgbatis.select_as(anyelement, text, jsonb, bigint, bigint)
	IS 'the results of a statement as values of the type of the template';

CREATE FUNCTION pgbatis.select_map(
	statement text, params jsonb DEFAULT NULL, key text DEFAULT NULL,
	expand text[] DEFAULT NULL)
	RETURNS jsonb
	AS 'MODULE_PATHNAME', 'pgbatis_select_map' LANGUAGE C;
COMMENT ON FUNCTION pgbatis.select_map(text, jsonb, text, text[])
	IS 'the results of a statement as an object, by a property';

CREATE FUNCTION pgbatis.select_count(statement text, params jsonb DEFAULT NULL)
	RETURNS bigint
	AS 'MODULE_PATHNAME', 'pgbatis_select_count' LANGUAGE C;
COMMENT ON FUNCTION pgbatis.select_count(text, jsonb) IS 'the number of results of a statement';

CREATE FUNCTION pgbatis.execute(
	statement text, params jsonb DEFAULT NULL, OUT row_count bigint, OUT params jsonb)
	AS 'MODULE_PATHNAME', 'pgbatis_execute' LANGUAGE C;
COMMENT ON FUNCTION pgbatis.execute(text, jsonb)
	IS 'runs a write or a call; params comes back with keys and OUT values';

CREATE FUNCTION pgbatis.execute_batch(
	statement text, params jsonb DEFAULT NULL, OUT row_count bigint, OUT params jsonb)
	RETURNS SETOF record
	AS 'MODULE_PATHNAME', 'pgbatis_execute_batch' LANGUAGE C;
COMMENT ON FUNCTION pgbatis.execute_batch(text, jsonb)
	IS 'runs a statement for each element of an array, all or nothing';

-- Lazy references.

CREATE FUNCTION pgbatis.resolve(reference jsonb)
	RETURNS jsonb
	AS 'MODULE_PATHNAME', 'pgbatis_resolve' LANGUAGE C STRICT;
COMMENT ON FUNCTION pgbatis.resolve(jsonb) IS 'loads one lazy reference';

CREATE FUNCTION pgbatis.expand(document jsonb, VARIADIC paths text[] DEFAULT '{}')
	RETURNS jsonb
	AS 'MODULE_PATHNAME', 'pgbatis_expand' LANGUAGE C STRICT;
COMMENT ON FUNCTION pgbatis.expand(jsonb, text[]) IS 'the document with lazy properties loaded';

CREATE FUNCTION pgbatis.get_property(document jsonb, path text)
	RETURNS jsonb
	AS 'MODULE_PATHNAME', 'pgbatis_get_property' LANGUAGE C STRICT;
COMMENT ON FUNCTION pgbatis.get_property(jsonb, text)
	IS 'a property, loading lazy ones on the way';

CREATE FUNCTION pgbatis.set_property(document jsonb, path text, value jsonb)
	RETURNS jsonb
	AS 'MODULE_PATHNAME', 'pgbatis_set_property' LANGUAGE C;
COMMENT ON FUNCTION pgbatis.set_property(jsonb, text, jsonb) IS 'the document with a property set';

-- Seeing what is there and what runs.

CREATE FUNCTION pgbatis.list_statements()
	RETURNS TABLE (id text, kind text, mapper text, line integer)
	AS 'MODULE_PATHNAME', 'pgbatis_list_statements' LANGUAGE C;
COMMENT ON FUNCTION pgbatis.list_statements() IS 'the rows of the view pgbatis.statements';

CREATE VIEW pgbatis.statements AS SELECT * FROM pgbatis.list_statements();
COMMENT ON VIEW pgbatis.statements IS 'the statements that can be called';

CREATE VIEW pgbatis.mapper_files AS SELECT name, namespace, raw_substitution FROM pgbatis.mappers;
COMMENT ON VIEW pgbatis.mapper_files IS 'the mapper files that are loaded';

GRANT SELECT ON pgbatis.statements, pgbatis.mapper_files TO PUBLIC;

CREATE FUNCTION pgbatis.render(
	statement text, params jsonb DEFAULT NULL, OUT sql text, OUT params jsonb)
	AS 'MODULE_PATHNAME', 'pgbatis_render' LANGUAGE C;
COMMENT ON FUNCTION pgbatis.render(text, jsonb)
	IS 'the SQL and the values of a statement, without running it';

CREATE FUNCTION pgbatis.explain(
	statement text, params jsonb DEFAULT NULL, run boolean DEFAULT false)
	RETURNS SETOF text
	AS 'MODULE_PATHNAME', 'pgbatis_explain' LANGUAGE C;
COMMENT ON FUNCTION pgbatis.explain(text, jsonb, boolean)
	IS 'the plan of a statement; with run, also those of its nested selects';

CREATE FUNCTION pgbatis.stats()
	RETURNS TABLE (statement text, calls bigint, executions bigint, rows bigint,
		local_hits bigint, shared_hits bigint, total_ms double precision)
	AS 'MODULE_PATHNAME', 'pgbatis_stats' LANGUAGE C;
COMMENT ON FUNCTION pgbatis.stats() IS 'what each statement has cost in this connection';

CREATE FUNCTION pgbatis.reset_stats()
	RETURNS void
	AS 'MODULE_PATHNAME', 'pgbatis_reset_stats' LANGUAGE C;
COMMENT ON FUNCTION pgbatis.reset_stats() IS 'sets the counts of stats() to zero';

CREATE FUNCTION pgbatis.clear_cache()
	RETURNS void
	AS 'MODULE_PATHNAME', 'pgbatis_clear_cache' LANGUAGE C;
COMMENT ON FUNCTION pgbatis.clear_cache() IS 'forgets cached results';

-- Adopting mappers.

CREATE FUNCTION pgbatis.check_mappers(namespace text DEFAULT NULL)
	RETURNS TABLE (mapper text, line integer, statement text, severity text, code text,
		message text, hint text)
	AS 'MODULE_PATHNAME', 'pgbatis_check_mappers' LANGUAGE C;
COMMENT ON FUNCTION pgbatis.check_mappers(text)
	IS 'checks mappers against the schema, without running any statement';

CREATE FUNCTION pgbatis.create_functions(namespace text, schema text)
	RETURNS SETOF regprocedure
	AS 'MODULE_PATHNAME', 'pgbatis_create_functions' LANGUAGE C;
COMMENT ON FUNCTION pgbatis.create_functions(text, text)
	IS 'makes an SQL function in the schema for each statement of the namespace';

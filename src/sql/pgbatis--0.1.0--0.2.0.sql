\echo Use "ALTER EXTENSION pgbatis UPDATE TO '0.2.0'" to load this file. \quit

-- For STABLE functions.  These read under the snapshot of the calling query, and cannot write.

CREATE FUNCTION pgbatis.stable_select_list(
	statement text, params jsonb DEFAULT NULL, expand text[] DEFAULT NULL,
	skip bigint DEFAULT 0, take bigint DEFAULT NULL)
	RETURNS jsonb
	AS 'MODULE_PATHNAME', 'pgbatis_select_list' LANGUAGE C STABLE;
COMMENT ON FUNCTION pgbatis.stable_select_list(text, jsonb, text[], bigint, bigint)
	IS 'select_list, under the snapshot of the calling query';

CREATE FUNCTION pgbatis.stable_select_cursor(
	statement text, params jsonb DEFAULT NULL, expand text[] DEFAULT NULL,
	skip bigint DEFAULT 0, take bigint DEFAULT NULL)
	RETURNS SETOF jsonb
	AS 'MODULE_PATHNAME', 'pgbatis_select_cursor' LANGUAGE C STABLE;
COMMENT ON FUNCTION pgbatis.stable_select_cursor(text, jsonb, text[], bigint, bigint)
	IS 'select_cursor, under the snapshot of the calling query';

-- Options.  Anyone may read them, so a role that could dump the database before still can.

CREATE TABLE pgbatis.option_values (
	name text COLLATE "C",
	statements text COLLATE "C",
	value text NOT NULL,
	PRIMARY KEY (name, statements)
);
COMMENT ON TABLE pgbatis.option_values IS 'the options; change them with set_option';
SELECT pg_catalog.pg_extension_config_dump('pgbatis.option_values', '');
GRANT SELECT ON pgbatis.option_values TO PUBLIC;

CREATE TRIGGER announce_change AFTER INSERT OR UPDATE OR DELETE ON pgbatis.option_values
	FOR EACH ROW EXECUTE FUNCTION pgbatis.announce_change();
CREATE TRIGGER announce_truncate AFTER TRUNCATE ON pgbatis.option_values
	EXECUTE FUNCTION pgbatis.announce_change();
ALTER TABLE pgbatis.option_values
	ENABLE ALWAYS TRIGGER announce_change, ENABLE ALWAYS TRIGGER announce_truncate;
COMMENT ON TRIGGER announce_change ON pgbatis.option_values IS 'for writes by plain SQL';
COMMENT ON TRIGGER announce_truncate ON pgbatis.option_values IS 'for TRUNCATE';

CREATE VIEW pgbatis.options AS SELECT name, value, statements FROM pgbatis.option_values;
COMMENT ON VIEW pgbatis.options IS 'the options that are set';
GRANT SELECT ON pgbatis.options TO PUBLIC;

-- The application's classes.  Anyone may read them, for the same reason.

CREATE TABLE pgbatis.types (
	name text COLLATE "C" PRIMARY KEY,
	source jsonb NOT NULL
);
COMMENT ON TABLE pgbatis.types IS 'the descriptions of classes; change them with load_types';
SELECT pg_catalog.pg_extension_config_dump('pgbatis.types', '');
GRANT SELECT ON pgbatis.types TO PUBLIC;

CREATE TRIGGER announce_change AFTER INSERT OR UPDATE OR DELETE ON pgbatis.types
	FOR EACH ROW EXECUTE FUNCTION pgbatis.announce_change();
CREATE TRIGGER announce_truncate AFTER TRUNCATE ON pgbatis.types
	EXECUTE FUNCTION pgbatis.announce_change();
ALTER TABLE pgbatis.types
	ENABLE ALWAYS TRIGGER announce_change, ENABLE ALWAYS TRIGGER announce_truncate;
COMMENT ON TRIGGER announce_change ON pgbatis.types IS 'for writes by plain SQL';
COMMENT ON TRIGGER announce_truncate ON pgbatis.types IS 'for TRUNCATE';

-- These are not revoked.  They ask for the right to load_config, whenever that was granted.

CREATE FUNCTION pgbatis.set_option(name text, value text, statements text DEFAULT '*')
	RETURNS void
	AS 'MODULE_PATHNAME', 'pgbatis_set_option' LANGUAGE C;
COMMENT ON FUNCTION pgbatis.set_option(text, text, text)
	IS 'stores an option, or for NULL removes it; takes the right to load_config';

CREATE FUNCTION pgbatis.set_options(options jsonb, statements text DEFAULT '*')
	RETURNS void
	AS 'MODULE_PATHNAME', 'pgbatis_set_options' LANGUAGE C;
COMMENT ON FUNCTION pgbatis.set_options(jsonb, text) IS 'set_option for each key of an object';

CREATE FUNCTION pgbatis.load_types(source jsonb, name text DEFAULT 'default')
	RETURNS void
	AS 'MODULE_PATHNAME', 'pgbatis_load_types' LANGUAGE C;
COMMENT ON FUNCTION pgbatis.load_types(jsonb, text)
	IS 'stores a description of the application''s classes; takes the right to load_config';

CREATE FUNCTION pgbatis.drop_types(name text)
	RETURNS void
	AS 'MODULE_PATHNAME', 'pgbatis_drop_types' LANGUAGE C;
COMMENT ON FUNCTION pgbatis.drop_types(text)
	IS 'removes a description of classes; takes the right to load_config';

-- Our rows are code that others run, so pg_write_all_data is not enough to write them.

CREATE FUNCTION pgbatis.guard_change()
	RETURNS trigger
	AS 'MODULE_PATHNAME', 'pgbatis_guard_change' LANGUAGE C;
COMMENT ON FUNCTION pgbatis.guard_change()
	IS 'refuses a write by a role that neither owns the table nor has been granted it';
REVOKE ALL ON FUNCTION pgbatis.guard_change() FROM PUBLIC;

CREATE TRIGGER guard_change BEFORE INSERT OR UPDATE OR DELETE ON pgbatis.mappers
	FOR EACH ROW EXECUTE FUNCTION pgbatis.guard_change();
ALTER TABLE pgbatis.mappers ENABLE ALWAYS TRIGGER guard_change;
COMMENT ON TRIGGER guard_change ON pgbatis.mappers IS 'against pg_write_all_data';

CREATE TRIGGER guard_change BEFORE INSERT OR UPDATE OR DELETE ON pgbatis.config
	FOR EACH ROW EXECUTE FUNCTION pgbatis.guard_change();
ALTER TABLE pgbatis.config ENABLE ALWAYS TRIGGER guard_change;
COMMENT ON TRIGGER guard_change ON pgbatis.config IS 'against pg_write_all_data';

CREATE TRIGGER guard_change BEFORE INSERT OR UPDATE OR DELETE ON pgbatis.registrations
	FOR EACH ROW EXECUTE FUNCTION pgbatis.guard_change();
ALTER TABLE pgbatis.registrations ENABLE ALWAYS TRIGGER guard_change;
COMMENT ON TRIGGER guard_change ON pgbatis.registrations IS 'against pg_write_all_data';

CREATE TRIGGER guard_change BEFORE INSERT OR UPDATE OR DELETE ON pgbatis.option_values
	FOR EACH ROW EXECUTE FUNCTION pgbatis.guard_change();
ALTER TABLE pgbatis.option_values ENABLE ALWAYS TRIGGER guard_change;
COMMENT ON TRIGGER guard_change ON pgbatis.option_values IS 'against pg_write_all_data';

CREATE TRIGGER guard_change BEFORE INSERT OR UPDATE OR DELETE ON pgbatis.types
	FOR EACH ROW EXECUTE FUNCTION pgbatis.guard_change();
ALTER TABLE pgbatis.types ENABLE ALWAYS TRIGGER guard_change;
COMMENT ON TRIGGER guard_change ON pgbatis.types IS 'against pg_write_all_data';

-- The database's owner reads our tables when it runs pg_dump.
--
-- A GRANT in this script records all the privileges that the table then has as the extension's own,
-- and pg_dump leaves those out.  No command grants without doing so.  So the first GRANT makes the
-- table's ACL, which is set aside and put back as it is, and the second makes the record.
-- The scratch table is unlogged, since a subscriber would stop at its rows.

GRANT SELECT ON pgbatis.mappers, pgbatis.config, pgbatis.registrations TO pg_database_owner;

CREATE UNLOGGED TABLE pgbatis.set_aside AS
	SELECT oid AS relid, relacl AS granted FROM pg_catalog.pg_class
	WHERE oid = ANY ('{pgbatis.mappers,pgbatis.config,pgbatis.registrations}'::regclass[]::oid[]);
UPDATE pg_catalog.pg_class SET relacl = NULL FROM pgbatis.set_aside WHERE oid = relid;

GRANT SELECT ON pgbatis.mappers, pgbatis.config, pgbatis.registrations TO pg_database_owner;

UPDATE pg_catalog.pg_class SET relacl = granted FROM pgbatis.set_aside WHERE oid = relid;
DROP TABLE pgbatis.set_aside;

-- The counts are of every role's work, so they are for those who may see that elsewhere.

CREATE FUNCTION pgbatis.list_server_stats()
	RETURNS TABLE (statement text, calls bigint, executions bigint, rows bigint,
		local_hits bigint, shared_hits bigint, total_ms double precision,
		errors bigint, max_ms double precision)
	AS 'MODULE_PATHNAME', 'pgbatis_list_server_stats' LANGUAGE C;
COMMENT ON FUNCTION pgbatis.list_server_stats() IS 'the rows of the view server_stats';
REVOKE ALL ON FUNCTION pgbatis.list_server_stats() FROM PUBLIC;
GRANT EXECUTE ON FUNCTION pgbatis.list_server_stats() TO pg_read_all_stats;

-- The function's privilege decides for the view too.
CREATE VIEW pgbatis.server_stats AS SELECT * FROM pgbatis.list_server_stats();
COMMENT ON VIEW pgbatis.server_stats IS 'what each statement has cost in all connections';
GRANT SELECT ON pgbatis.server_stats TO PUBLIC;

CREATE FUNCTION pgbatis.reset_server_stats()
	RETURNS void
	AS 'MODULE_PATHNAME', 'pgbatis_reset_server_stats' LANGUAGE C;
COMMENT ON FUNCTION pgbatis.reset_server_stats() IS 'empties server_stats for this database';
REVOKE ALL ON FUNCTION pgbatis.reset_server_stats() FROM PUBLIC;

-- Typed functions for statements, and the language that they are written in.

CREATE FUNCTION pgbatis.call_handler()
	RETURNS language_handler
	AS 'MODULE_PATHNAME', 'pgbatis_call_handler' LANGUAGE C;
COMMENT ON FUNCTION pgbatis.call_handler() IS 'runs the functions that create_api makes';
REVOKE ALL ON FUNCTION pgbatis.call_handler() FROM PUBLIC;

CREATE FUNCTION pgbatis.validator(function oid)
	RETURNS void
	AS 'MODULE_PATHNAME', 'pgbatis_validator' LANGUAGE C STRICT;
COMMENT ON FUNCTION pgbatis.validator(oid) IS 'checks a new function in the language pgbatis';
REVOKE ALL ON FUNCTION pgbatis.validator(oid) FROM PUBLIC;

CREATE TRUSTED LANGUAGE pgbatis HANDLER pgbatis.call_handler VALIDATOR pgbatis.validator;
COMMENT ON LANGUAGE pgbatis IS 'of the functions that pgbatis.create_api makes';

-- It is not IMMUTABLE, so that the planner leaves the call for the handler to see.
CREATE FUNCTION pgbatis.absent(template anyelement)
	RETURNS anyelement
	AS 'MODULE_PATHNAME', 'pgbatis_absent' LANGUAGE C STABLE PARALLEL SAFE;
COMMENT ON FUNCTION pgbatis.absent(anyelement)
	IS 'NULL; as an argument of a generated function, it leaves the property out';

CREATE FUNCTION pgbatis.create_api(namespace text, schema text, results text DEFAULT 'jsonb')
	RETURNS SETOF regprocedure
	AS 'MODULE_PATHNAME', 'pgbatis_create_api' LANGUAGE C;
COMMENT ON FUNCTION pgbatis.create_api(text, text, text)
	IS 'makes a typed function in the schema for each statement of the namespace';

CREATE FUNCTION pgbatis.update_api(
	schema text, namespaces text[] DEFAULT '{}', results text DEFAULT NULL)
	RETURNS SETOF regprocedure
	AS 'MODULE_PATHNAME', 'pgbatis_update_api' LANGUAGE C;
COMMENT ON FUNCTION pgbatis.update_api(text, text[], text)
	IS 'create_api for the namespaces, and for all that the schema has functions for';

-- No argument has a default, so that a call with three or fewer means what it does in 0.1.0.

CREATE FUNCTION pgbatis.explain(statement text, params jsonb, run boolean, skip bigint, take bigint)
	RETURNS SETOF text
	AS 'MODULE_PATHNAME', 'pgbatis_explain' LANGUAGE C;
COMMENT ON FUNCTION pgbatis.explain(text, jsonb, boolean, bigint, bigint)
	IS 'the plan of a page of a statement';

CREATE FUNCTION pgbatis.describe(statement text)
	RETURNS jsonb
	AS 'MODULE_PATHNAME', 'pgbatis_describe' LANGUAGE C;
COMMENT ON FUNCTION pgbatis.describe(text)
	IS 'JSON Schemas of the parameter of a statement and of one of its results';

-- It runs the caller's SQL.  A gateway such as PostgREST cannot pass a record, so cannot call it.

CREATE FUNCTION pgbatis.select_rows(statement text, sql text, parameters record, format integer)
	RETURNS text
	AS 'MODULE_PATHNAME', 'pgbatis_select_rows' LANGUAGE C;
COMMENT ON FUNCTION pgbatis.select_rows(text, text, record, integer)
	IS 'for the Java plugin: the rows of a select and of its nested selects';

-- Interceptors.  Anyone may read them, as the options.

CREATE TABLE pgbatis.interceptor_functions (
	name text COLLATE "C" PRIMARY KEY,
	point text COLLATE "C" NOT NULL CHECK (point IN ('parameters', 'sql', 'result')),
	function text NOT NULL,
	statements text COLLATE "C" NOT NULL
);
COMMENT ON TABLE pgbatis.interceptor_functions
	IS 'the interceptors; change them with register_interceptor';
SELECT pg_catalog.pg_extension_config_dump('pgbatis.interceptor_functions', '');
GRANT SELECT ON pgbatis.interceptor_functions TO PUBLIC;

CREATE TRIGGER announce_change AFTER INSERT OR UPDATE OR DELETE ON pgbatis.interceptor_functions
	FOR EACH ROW EXECUTE FUNCTION pgbatis.announce_change();
CREATE TRIGGER announce_truncate AFTER TRUNCATE ON pgbatis.interceptor_functions
	EXECUTE FUNCTION pgbatis.announce_change();
CREATE TRIGGER guard_change BEFORE INSERT OR UPDATE OR DELETE ON pgbatis.interceptor_functions
	FOR EACH ROW EXECUTE FUNCTION pgbatis.guard_change();
ALTER TABLE pgbatis.interceptor_functions ENABLE ALWAYS TRIGGER announce_change,
	ENABLE ALWAYS TRIGGER announce_truncate, ENABLE ALWAYS TRIGGER guard_change;
COMMENT ON TRIGGER announce_change ON pgbatis.interceptor_functions IS 'for writes by plain SQL';
COMMENT ON TRIGGER announce_truncate ON pgbatis.interceptor_functions IS 'for TRUNCATE';
COMMENT ON TRIGGER guard_change ON pgbatis.interceptor_functions IS 'against pg_write_all_data';

CREATE VIEW pgbatis.interceptors AS
	SELECT name, point, function, statements FROM pgbatis.interceptor_functions ORDER BY name;
COMMENT ON VIEW pgbatis.interceptors IS 'the interceptors, in the order in which they run';
GRANT SELECT ON pgbatis.interceptors TO PUBLIC;

CREATE FUNCTION pgbatis.register_interceptor(
	name text, point text, function text, statements text DEFAULT '*')
	RETURNS void
	AS 'MODULE_PATHNAME', 'pgbatis_register_interceptor' LANGUAGE C;
COMMENT ON FUNCTION pgbatis.register_interceptor(text, text, text, text)
	IS 'has an SQL function change the parameters, the SQL or the results of statements';
REVOKE ALL ON FUNCTION pgbatis.register_interceptor(text, text, text, text) FROM PUBLIC;

CREATE FUNCTION pgbatis.register_interceptor(
	name text, point text, function regprocedure, statements text DEFAULT '*')
	RETURNS void
	AS 'MODULE_PATHNAME', 'pgbatis_register_interceptor' LANGUAGE C;
COMMENT ON FUNCTION pgbatis.register_interceptor(text, text, regprocedure, text)
	IS 'has an SQL function change the parameters, the SQL or the results of statements';
REVOKE ALL ON FUNCTION pgbatis.register_interceptor(text, text, regprocedure, text) FROM PUBLIC;

CREATE FUNCTION pgbatis.unregister_interceptor(name text)
	RETURNS void
	AS 'MODULE_PATHNAME', 'pgbatis_unregister_interceptor' LANGUAGE C;
COMMENT ON FUNCTION pgbatis.unregister_interceptor(text) IS 'undoes register_interceptor';
REVOKE ALL ON FUNCTION pgbatis.unregister_interceptor(text) FROM PUBLIC;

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

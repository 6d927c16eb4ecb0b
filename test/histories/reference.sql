-- The statements of statements.py, run by PL/pgSQL.  EXECUTE keeps no plan, so these functions
-- answer as they would in a new connection.  app.at_POINT stand for the interceptors.
CREATE SCHEMA plain;
CREATE TABLE plain.statements (name text PRIMARY KEY, sql text, volatile bool, one text, many text);
GRANT USAGE ON SCHEMA plain TO PUBLIC;
GRANT SELECT ON plain.statements TO PUBLIC;

-- A page of results with their nested selects, which take the column "k" as their key.  "path" has
-- the selects that this one is nested in, innermost first.
CREATE FUNCTION plain.stable_select(
	statement text, key int, skip int DEFAULT 0, take int DEFAULT 1000, nest bool DEFAULT true,
	path text[] DEFAULT '{}')
RETURNS jsonb STABLE LANGUAGE plpgsql AS $$
DECLARE
	s plain.statements;
	r record;
	rows jsonb[] := '{}';
	result jsonb;
	results jsonb[] := '{}';
	k int;
	distance int;
BEGIN
	SELECT * INTO STRICT s FROM plain.statements WHERE name = statement;
	FOR r IN EXECUTE app.at_sql(statement, s.sql) USING app.at_parameters(statement, to_jsonb(key))::int LOOP
		-- A conversion can fail, so a row that is only skipped or counted has none.
		rows := rows || CASE WHEN nest AND cardinality(rows) >= skip THEN to_jsonb(r) ELSE '{}' END;
	END LOOP;
	path := (statement || key) || path;
	FOREACH result IN ARRAY rows[skip + 1 : skip + take] LOOP
		k := result->>'k';
		result := result - 'k' - 'pad';
		IF nest THEN
			result := app.at_result(statement, result);
		END IF;
		IF nest AND s.one IS NOT NULL THEN
			distance := array_position(path, s.one || k);
			result := result || jsonb_build_object('one',
				CASE WHEN distance IS NULL THEN plain.stable_select(s.one, k, path => path)->0
				ELSE jsonb_build_object('id', k, '$ref', distance) END);
		END IF;
		IF nest AND s.many IS NOT NULL THEN
			result := result || jsonb_build_object('many', plain.stable_select(s.many, k, path => path));
		END IF;
		results := results || jsonb_strip_nulls(result);
	END LOOP;
	RETURN to_jsonb(results);
END $$;

-- The same function, with a new snapshot for each query.
SELECT replace(replace(pg_get_functiondef('plain.stable_select'::regproc), 'stable_', 'volatile_'),
			   'STABLE', 'VOLATILE') \gexec

-- A call that only reads takes one snapshot when it starts.
CREATE FUNCTION plain.select_list(
	statement text, key int, skip int DEFAULT 0, take int DEFAULT 1000, nest bool DEFAULT true)
RETURNS jsonb LANGUAGE plpgsql AS $$
BEGIN
	IF volatile FROM plain.statements WHERE name = statement THEN
		RETURN plain.volatile_select(statement, key, skip, take, nest);
	END IF;
	RETURN plain.stable_select(statement, key, skip, take, nest);
END $$;

CREATE FUNCTION plain.execute(statement text, key int) RETURNS bigint LANGUAGE plpgsql AS $$
DECLARE
	count bigint;
BEGIN
	EXECUTE (SELECT sql FROM plain.statements WHERE name = statement) USING key;
	GET DIAGNOSTICS count = ROW_COUNT;
	RETURN count;
END $$;

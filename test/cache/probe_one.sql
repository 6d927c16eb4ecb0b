-- For the TAP tests of the shared cache: a statement's one value, and where it came from.
CREATE EXTENSION pgbatis;
CREATE FUNCTION probe(statement text, params jsonb DEFAULT NULL) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
	result text;
BEGIN
	PERFORM pgbatis.reset_stats();
	result := pgbatis.select_one(statement, params) #>> '{}';
	RETURN (SELECT CASE WHEN sum(executions) > 0 THEN 'ran ' WHEN sum(shared_hits) > 0 THEN 'shared ' ELSE 'local ' END
			FROM pgbatis.stats()) || result;
END $$;

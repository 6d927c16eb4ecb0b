-- What every history starts from.  All tables have the same columns, so that any step fits any
-- table.  A write changes the rows of one owner, from 1 to 3.
DROP SCHEMA IF EXISTS app, other, api CASCADE;
CREATE SCHEMA app;
CREATE SCHEMA other;
CREATE SCHEMA api;

CREATE TABLE shop (id int, owner int, n int, spare int);
CREATE TABLE item (LIKE shop);
CREATE TABLE note (LIKE shop);
CREATE TABLE other.note (LIKE shop);
CREATE TABLE stock (LIKE shop) PARTITION BY LIST (owner);
CREATE TABLE stock_1 PARTITION OF stock FOR VALUES IN (1);
CREATE TABLE stock_2 PARTITION OF stock FOR VALUES IN (2);
CREATE TABLE stock_3 PARTITION OF stock FOR VALUES IN (3);
CREATE TABLE receipt (LIKE shop);
CREATE TABLE bystander ();
CREATE INDEX ON item (owner);
CREATE VIEW offer AS SELECT id, owner, n FROM item;
CREATE POLICY odd ON item USING (id % 2 = 1) WITH CHECK (true);

-- Shops own each other in a ring.
CREATE PROCEDURE fill(target regclass, n int, owners int[] DEFAULT '{1,2,3}') LANGUAGE plpgsql AS $$
BEGIN
	EXECUTE format('INSERT INTO %s (id, owner, n) SELECT id, id %% 3 + 1, $1
					FROM generate_series(1, 6) id WHERE id %% 3 + 1 = ANY ($2)', target)
	USING n, owners;
END $$;
CALL fill('shop', 0);
CALL fill('item', 0);
CALL fill('note', 0);
CALL fill('other.note', -1);
CALL fill('stock', 0);

CREATE PROCEDURE attach(k int, wanted bool) LANGUAGE plpgsql AS $$
BEGIN
	IF wanted <> relispartition FROM pg_class WHERE oid = ('stock_' || k)::regclass THEN
		EXECUTE format(CASE WHEN wanted THEN 'ALTER TABLE stock ATTACH PARTITION stock_%s FOR VALUES IN (%1$s)'
					   ELSE 'ALTER TABLE stock DETACH PARTITION stock_%s' END, k);
	END IF;
END $$;

-- Functions that write.
CREATE FUNCTION bump(target regclass, k int) RETURNS int LANGUAGE plpgsql AS $$
BEGIN
	EXECUTE format('UPDATE %s SET n = n + 1 WHERE owner = $1', target) USING k;
	RETURN k;
END $$;
CREATE FUNCTION bill(id int, k int) RETURNS int LANGUAGE sql AS $$
	DELETE FROM receipt WHERE id = $1 AND owner = k;
	INSERT INTO receipt (id, owner, n) VALUES (id, k, 0) RETURNING id * 10 + owner
$$;

-- Functions that only read.
CREATE FUNCTION label(numeric) RETURNS int IMMUTABLE LANGUAGE plpgsql AS 'BEGIN RETURN 0; END';
CREATE FUNCTION items_of(k int) RETURNS SETOF item STABLE LANGUAGE plpgsql AS
	'BEGIN RETURN QUERY SELECT * FROM item WHERE owner = k; END';
CREATE TYPE total AS ENUM ('items');
CREATE FUNCTION total_json(total) RETURNS json STABLE LANGUAGE sql AS 'SELECT to_json(sum(n)) FROM item';
CREATE CAST (total AS json) WITH FUNCTION total_json(total);

-- Interceptors.  What they do depends on shift(), which a step replaces, or turns by the dial.
CREATE TABLE dial AS SELECT 1 AS n;
CREATE FUNCTION shift() RETURNS int IMMUTABLE LANGUAGE plpgsql AS 'BEGIN RETURN 1; END';
CREATE FUNCTION on_parameters(text, params jsonb) RETURNS jsonb IMMUTABLE LANGUAGE plpgsql AS $$
	BEGIN RETURN to_jsonb((coalesce(params->'key', params)::int + app.shift()) % 3 + 1); END $$;
CREATE FUNCTION on_sql(text, sql text) RETURNS text IMMUTABLE LANGUAGE plpgsql AS $$
	BEGIN RETURN replace(sql, 'ORDER BY id', format('ORDER BY id * %s, id', app.shift() % 2 * 2 - 1)); END $$;
CREATE FUNCTION on_result(text, result jsonb) RETURNS jsonb IMMUTABLE LANGUAGE plpgsql AS $$
	BEGIN RETURN result || jsonb_build_object('n', (result->'n')::int + 1000 * app.shift()); END $$;

-- Registers one for pgbatis and for reference.sql, or with no pattern removes it.
CREATE PROCEDURE intercept(point text, pattern text) LANGUAGE plpgsql AS $$
BEGIN
	PERFORM pgbatis.register_interceptor(point, point, 'app.on_' || point, concat('h.', pattern));
	IF pattern IS NULL THEN
		PERFORM pgbatis.unregister_interceptor(point);
	END IF;
	EXECUTE format($f$CREATE OR REPLACE FUNCTION app.at_%s(text, %s) RETURNS %2$s STABLE LANGUAGE plpgsql AS
		$b$BEGIN IF $1 LIKE %L THEN RETURN app.on_%1$s($1, $2); END IF; RETURN $2; END$b$ $f$,
		point, CASE point WHEN 'sql' THEN 'text' ELSE 'jsonb' END, replace(pattern, '*', '%'));
END $$;
CALL intercept('parameters', NULL);
CALL intercept('sql', NULL);
CALL intercept('result', NULL);

CREATE PROCEDURE shift_by(volatility text, expression text) LANGUAGE plpgsql AS $$
BEGIN
	EXECUTE format('CREATE OR REPLACE FUNCTION app.shift() RETURNS int %s LANGUAGE plpgsql AS %L',
		volatility, format('BEGIN RETURN %s; END', expression));
	EXECUTE format('ALTER FUNCTION app.on_parameters %s; ALTER FUNCTION app.on_sql %1$s;
		ALTER FUNCTION app.on_result %1$s', volatility);
END $$;

-- A call stops in these while another connection holds advisory lock 1.
CREATE FUNCTION stable_gate(k int) RETURNS int STABLE LANGUAGE plpgsql AS
	'BEGIN PERFORM pg_advisory_xact_lock_shared(1); RETURN k; END';
CREATE FUNCTION volatile_gate(k int) RETURNS int LANGUAGE plpgsql AS 'BEGIN RETURN stable_gate(k); END';

-- Loops over a query's results, and runs a command after the first of them.
CREATE FUNCTION walk(query text, command text) RETURNS jsonb LANGUAGE plpgsql AS $$
DECLARE
	result jsonb;
	results jsonb[];
BEGIN
	FOR result IN EXECUTE query LOOP
		IF results IS NULL THEN
			EXECUTE command;
		END IF;
		results := results || result;
	END LOOP;
	RETURN to_jsonb(results);
END $$;

-- The template for select_as.
CREATE TYPE part AS (id int, n int);
CREATE TYPE whole AS (id int, n int, one part, many part[]);

GRANT USAGE ON SCHEMA app, other, api TO PUBLIC;
GRANT INSERT, UPDATE, DELETE ON ALL TABLES IN SCHEMA app, other TO PUBLIC;
GRANT SELECT ON ALL TABLES IN SCHEMA app, other TO histories_staff;
GRANT SELECT ON dial TO PUBLIC;
GRANT histories_staff TO histories_clerk;

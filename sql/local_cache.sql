-- The local cache, as far as one connection can show.
\pset format unaligned
\pset tuples_only on
CREATE TABLE item (id int, n int) PARTITION BY LIST (id);
CREATE TABLE item_1 PARTITION OF item FOR VALUES IN (1);
CREATE TABLE item_other PARTITION OF item DEFAULT;
INSERT INTO item VALUES (1, 10);
CREATE VIEW item_view AS TABLE item;
CREATE TABLE log (n int);
CREATE SEQUENCE counter;
SELECT pgbatis.load_mapper($x$<mapper namespace="k">
  <select id="sum" resultType="long">SELECT sum(n) FROM ${from}</select>
  <select id="value" resultType="object">SELECT ${sql}</select>
  <select id="flush" resultType="int" flushCache="true">SELECT 1</select>
  <resultMap id="outer" type="map"><association property="sum" column="source" select="sum"/></resultMap>
  <select id="outer" resultMap="outer">SELECT #{n} AS n, 'item' AS source</select>
  <resultMap id="again" type="map"><association property="inner" column="n" select="reenter"/></resultMap>
  <select id="again" resultMap="again">SELECT #{n} AS n</select>
  <select id="reenter" resultType="object">
    SELECT CASE WHEN #{n} > 0 THEN pgbatis.select_one('again', to_jsonb(#{n} - 1)) ELSE to_jsonb(1 / #{n}) END
  </select>
</mapper>$x$, raw_substitution => true);

-- Calls a statement twice.  Prints the first result, and whether each call ran or was a hit.
CREATE FUNCTION twice(statement text, parameter text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE report text;
BEGIN
  FOR i IN 1..2 LOOP
    PERFORM pgbatis.reset_stats();
    report := concat_ws(' ', report, coalesce(pgbatis.select_one(statement, to_jsonb(parameter)), 'null'));
    report := report || (SELECT CASE sum(executions) WHEN 0 THEN ' hit' ELSE ' ran' END FROM pgbatis.stats());
  END LOOP;
  RETURN report;
END $$;
CREATE FUNCTION total(source text) RETURNS int LANGUAGE sql AS $$ SELECT pgbatis.select_one('sum', to_jsonb(source))::int $$;

-- Under REPEATABLE READ, other connections' commits cannot turn a hit into a miss.
SET default_transaction_isolation = 'repeatable read';
BEGIN;
SELECT twice('sum', 'item');
SELECT twice('sum', 'item');
-- A nested select and another function find it too.
SELECT pgbatis.reset_stats();
SELECT pgbatis.select_list('outer', '1'), pgbatis.select_cursor('sum', '"item"');
SELECT statement, executions, local_hits FROM pgbatis.stats() ORDER BY 1;
-- A write to another table does not matter; any to this one does.
INSERT INTO log VALUES (1);
SELECT twice('sum', 'item');
UPDATE item_1 SET n = 11;
SELECT twice('sum', 'item'), twice('sum', 'item_view');
COPY item FROM stdin;
2	1
\.
SELECT twice('sum', 'item_view');
CREATE FUNCTION bump() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN UPDATE item SET n = n + 1 WHERE id = 1; RETURN NULL; END';
CREATE TRIGGER bump AFTER INSERT ON log EXECUTE FUNCTION bump();
SELECT twice('sum', 'item');
INSERT INTO log VALUES (2);
SELECT twice('sum', 'item');
-- Rollbacks.
SAVEPOINT s;
TRUNCATE item;
SELECT twice('sum', 'item');
ROLLBACK TO s;
SELECT twice('sum', 'item');
DO $$ BEGIN
  DELETE FROM item; PERFORM total('item'); RAISE 'undo';
EXCEPTION WHEN raise_exception THEN RAISE NOTICE '%', total('item'); END $$;
-- DDL.
SELECT twice('sum', 'item_view');
CREATE OR REPLACE VIEW item_view AS SELECT id, n * 2 AS n FROM item;
SELECT twice('sum', 'item_view');
-- TRUNCATE of a new table, which uses no command id.
CREATE TABLE fresh AS SELECT 5 AS n;
SELECT twice('sum', 'fresh');
TRUNCATE fresh;
SELECT twice('sum', 'fresh');
-- What empties it.
SELECT twice('sum', 'item'), pgbatis.clear_cache(), twice('sum', 'item');
SELECT twice('flush', ''), twice('sum', 'item');
ROLLBACK;
SELECT twice('sum', 'item');

-- A write by the statement that calls us is seen row by row, also through a partition's parent.
BEGIN;
INSERT INTO log VALUES (1), (1), (1);
UPDATE log SET n = total('log') RETURNING n;
SELECT total('log');
INSERT INTO item SELECT 1, total('item_1') FROM generate_series(1, 2) RETURNING n;
SELECT total('item_1');
ROLLBACK;
BEGIN;
INSERT INTO item SELECT 1, total('item_1') RETURNING n;
SELECT total('item_1');
ROLLBACK;

-- What a snapshot does not decide is never kept.
BEGIN;
SELECT twice('value', $$nextval('counter')$$), twice('value', 'last_value FROM counter');
SELECT twice('value', $$current_setting('row_security')$$), twice('value', 'n FROM item FOR UPDATE');
SELECT twice('value', 'count(*) >= 0 FROM item_1 TABLESAMPLE BERNOULLI (50)'), twice('value', 'count(*) > 0 FROM pg_class');
ROLLBACK;

-- Roles and settings.
CREATE ROLE regress_cache_reader;
GRANT SELECT ON item TO regress_cache_reader;
CREATE SCHEMA elsewhere CREATE VIEW item AS SELECT 99 AS n;
BEGIN;
SET TimeZone = 'UTC';
SELECT twice('value', 'to_timestamp(0)');
SET TimeZone = 'Asia/Tokyo';
SELECT twice('value', 'to_timestamp(0)');
SELECT twice('sum', 'item');
SET search_path = elsewhere, public;
SELECT twice('sum', 'item');
RESET search_path;
ALTER TABLE item ENABLE ROW LEVEL SECURITY;
CREATE POLICY own ON item USING (id = current_setting('my.id')::int);
SELECT twice('sum', 'item');
SET ROLE regress_cache_reader;
SET my.id = 2;
SELECT twice('sum', 'item');
SET my.id = 1;
SELECT twice('sum', 'item');
RESET ROLE;
ALTER TABLE item DISABLE ROW LEVEL SECURITY;
CREATE FUNCTION revoke_it() RETURNS void LANGUAGE sql SECURITY DEFINER AS 'REVOKE SELECT ON item FROM regress_cache_reader';
SET ROLE regress_cache_reader;
SELECT twice('sum', 'item');
SELECT revoke_it();
SELECT pgbatis.select_one('sum', '"item"');
ROLLBACK;
BEGIN;
SELECT twice('sum', 'item');
CREATE TEMP TABLE item ON COMMIT DROP AS SELECT 77 AS n;
SELECT twice('sum', 'item');
COMMIT;
DROP OWNED BY regress_cache_reader;
DROP ROLE regress_cache_reader;

-- Its size, and its scope.  A reloaded mapper or config empties it.
BEGIN;
SET LOCAL pgbatis.local_cache_size = 0;
SELECT twice('sum', 'item');
SET LOCAL pgbatis.local_cache_size = '64kB';
SELECT twice('sum', 'item'), right(twice('value', $$repeat('x', 100000)$$), 3);
SELECT count(pgbatis.select_one('outer', to_jsonb(n))) FROM generate_series(1, 500) n;
SELECT count(*) <= 8 FROM pg_backend_memory_contexts WHERE name = 'pgbatis call';
SELECT twice('sum', 'item') <> '';
SELECT pgbatis.load_config('<configuration><properties><property name="from" value="elsewhere.item"/></properties></configuration>');
SELECT twice('sum', 'item');
SELECT pgbatis.load_config('<configuration><settings><setting name="localCacheScope" value="STATEMENT"/></settings></configuration>');
SELECT twice('sum', 'item');
ROLLBACK;

-- A statement that calls us again, and fails three calls deep, leaves nothing behind.
BEGIN;
SELECT pgbatis.select_one('again', '{"n": -1}');
SAVEPOINT s;
\set VERBOSITY terse
SELECT pgbatis.select_one('again', '2');
ROLLBACK TO s;
SELECT pgbatis.select_one('again', '-1'), twice('sum', 'item');
COMMIT;

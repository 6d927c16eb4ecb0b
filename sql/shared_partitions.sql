-- A hit on a partitioned table: what it locks, and how many partitions it can follow.
\set ECHO none
\i test/cache/probe.sql
\set ECHO all
CREATE TABLE t (k int, n int) PARTITION BY LIST (k);
CREATE PROCEDURE add_partitions(first int, last int) LANGUAGE plpgsql AS $$ BEGIN
	FOR k IN first..last LOOP EXECUTE format('CREATE TABLE t_%s PARTITION OF t FOR VALUES IN (%1$s)', k); END LOOP;
END $$;
CALL add_partitions(1, 300);
INSERT INTO t VALUES (7, 1);
CREATE TABLE other ();
CREATE VIEW v AS SELECT * FROM t;
CREATE FUNCTION locked() RETURNS text LANGUAGE sql RETURN (
	SELECT string_agg(relname, ' ' ORDER BY relname) FROM pg_locks JOIN pg_class c ON c.oid = relation
	WHERE pid = pg_backend_pid() AND relname ~ '^(t|v|t_\d+)$');
SELECT pgbatis.load_mapper($$<mapper namespace="m"><cache/>
  <select id="n" resultType="int">SELECT n FROM v WHERE k = 7</select>
</mapper>$$);
SELECT twice('m.n');
BEGIN;
SELECT probe('m.n');
SELECT locked();
COMMIT;

-- A transaction that keeps its snapshot runs the query, which keeps TRUNCATE from what it has read.
BEGIN ISOLATION LEVEL REPEATABLE READ;
SELECT twice('m.n');
SELECT locked();
COMMIT;

-- Whatever is done to the partition alone ends the entry.
TRUNCATE t_7;
SELECT twice('m.n');
INSERT INTO t_7 VALUES (7, 2);
SELECT twice('m.n');
VACUUM FULL t_7;
SELECT twice('m.n');
ALTER TABLE t DETACH PARTITION t_7;
SELECT twice('m.n');
ALTER TABLE t ATTACH PARTITION t_7 FOR VALUES IN (7);
SELECT twice('m.n');

-- Both caches find one written partition among many, and take no other table for one.
BEGIN;
INSERT INTO other DEFAULT VALUES;
SELECT probe('m.n');
UPDATE t_7 SET n = 3;
SELECT twice('m.n');
ROLLBACK;
BEGIN ISOLATION LEVEL SERIALIZABLE;
SELECT probe('m.n');
INSERT INTO other DEFAULT VALUES;
SELECT probe('m.n');
UPDATE t_7 SET n = 3;
SELECT probe('m.n');
ROLLBACK;
DROP TABLE t_7;
SELECT twice('m.n');

-- 1,024 tables, the view and the parent included, and one more.
CALL add_partitions(301, 1023);
SELECT twice('m.n');
CALL add_partitions(1024, 1024);
SELECT twice('m.n');

-- The plans of pages, counts, streams and partitioned tables.
\pset format unaligned
\pset tuples_only on
CREATE TABLE ord AS SELECT g AS id, g / 3 AS placed FROM generate_series(1, 20000) g;
CREATE TABLE line AS SELECT g AS id, g % 20000 + 1 AS ord_id FROM generate_series(1, 100000) g;
ALTER TABLE ord ADD PRIMARY KEY (id);
CREATE INDEX ON ord (placed DESC, id);
CREATE INDEX ON line (ord_id);
CREATE VIEW line_view AS TABLE line;
ANALYZE;
SELECT pgbatis.load_mapper($x$<mapper namespace="m">
  <resultMap id="order" type="Order"><id property="id" column="id"/><collection property="lines" ofType="int"><id column="line"/></collection></resultMap>
  <select id="newest" resultMap="order">
    SELECT o.id, l.id AS line FROM ord o LEFT JOIN line l ON l.ord_id = o.id ORDER BY o.placed DESC, o.id
  </select>
  <select id="viewed" resultMap="order">SELECT o.id, l.id AS line FROM ord o LEFT JOIN line_view l ON l.ord_id = o.id</select>
</mapper>$x$);
CREATE FUNCTION rows_read() RETURNS numeric LANGUAGE sql AS 'SELECT sum(rows) FROM pgbatis.stats()';

-- A page reads a page, by a plan for its first rows that is not compiled for the sake of the rest.
SELECT jsonb_array_length(pgbatis.select_list('newest', take => 20)), rows_read(), pgbatis.reset_stats();
SET jit_above_cost = 3000;
SELECT count(*) FROM pgbatis.explain('newest', NULL, false, 0, 20) line WHERE line ~ 'Nested Loop';
SELECT count(*) FROM pgbatis.explain('newest', NULL, true, 0, 20) line WHERE line ~ 'Sort|JIT';
RESET jit_above_cost;
SELECT count(*) > 0 FROM pgbatis.explain('newest') line WHERE line ~ 'Sort';

-- A count leaves the children alone, but needs the right to read them.
BEGIN;
SELECT seq_scan + idx_scan AS before FROM pg_stat_xact_user_tables WHERE relname = 'line' \gset
SELECT pgbatis.select_count('newest'), seq_scan + idx_scan - :before FROM pg_stat_xact_user_tables WHERE relname = 'line';
CREATE ROLE regress_counter;
GRANT SELECT ON ord TO regress_counter;
SET ROLE regress_counter;
SAVEPOINT counting;
SELECT pgbatis.select_count('newest');
ROLLBACK TO counting;
SELECT pgbatis.select_count('viewed');
ROLLBACK;
SELECT pgbatis.reset_stats(), pgbatis.select_count('viewed'), rows_read();

-- Everything but a large stream in the select list gets workers.
SET parallel_setup_cost = 0;
SET parallel_tuple_cost = 0;
SET min_parallel_table_scan_size = 0;
SET parallel_leader_participation = off;
CREATE FUNCTION by_leader(leader int) RETURNS int STABLE PARALLEL SAFE LANGUAGE plpgsql AS
  'BEGIN RETURN (pg_backend_pid() = leader)::int; END';
SELECT pgbatis.load_mapper($x$<mapper namespace="workers">
  <select id="small" resultType="long">SELECT max(by_leader(#{pid}::int + id * 0)) FROM line WHERE id % 10 = 0</select>
  <select id="large" resultType="map">SELECT by_leader(#{pid}::int + id * 0) AS leader, id, repeat('x', 200) || id AS pad FROM line WHERE id % 2 = 0 OR id &lt; 0</select>
  <select id="wide" resultType="map">SELECT by_leader(#{pid}::int + id * 0) AS leader, id, repeat('x', 200) || id AS pad FROM line</select>
</mapper>$x$);
CREATE SCHEMA api;
SELECT count(*) FROM pgbatis.create_functions('workers', 'api');
SELECT to_jsonb(pg_backend_pid()) AS pid \gset
SELECT * FROM pgbatis.select_as(NULL::int, 'small', :'pid');
SELECT pgbatis.select_cursor('small', :'pid');
SELECT * FROM api.small(:pid);
SELECT count(*), sum((d->'id')::int), max((d->'leader')::int) FROM pgbatis.select_cursor('large', :'pid') d;
SELECT count(*) FROM pgbatis.select_cursor('large', :'pid', skip => 5, take => 30000) d;
SELECT d->'leader' FROM (SELECT pgbatis.select_cursor('wide', :'pid') d LIMIT 1) s;
RESET ALL;

-- With many partitions a statement is prepared once, and locks only those that it reads.
CREATE TABLE reading (day int, n int) PARTITION BY LIST (day);
DO $$ BEGIN FOR day IN 1..100 LOOP
  EXECUTE format('CREATE TABLE reading_%s PARTITION OF reading FOR VALUES IN (%1$s)', day);
END LOOP; END $$;
CREATE FUNCTION announce() RETURNS boolean IMMUTABLE LANGUAGE plpgsql AS $$BEGIN RAISE NOTICE 'analysed'; RETURN true; END$$;
CREATE DOMAIN announced AS int CHECK (VALUE IS NULL OR announce() = (VALUE > 0));
SELECT pgbatis.load_mapper($x$<mapper namespace="days">
  <select id="day" resultType="int">SELECT n FROM reading WHERE day = #{day} AND '{1}'::announced[] IS NOT NULL</select>
</mapper>$x$);
SET pgbatis.plan_cache_size = '512kB';
SET client_min_messages = warning;
SELECT pgbatis.select_list('day', '1');
RESET client_min_messages;
BEGIN;
SELECT count(pgbatis.select_list('day', to_jsonb(g))) FROM generate_series(1, 20) g;
SELECT count(*) FROM pg_locks WHERE pid = pg_backend_pid() AND relation::regclass::text LIKE 'reading\_%';
COMMIT;

-- Tied rows keep the select's own plan, so pages do not overlap.  Each value gets a plan that suits it.
CREATE TABLE event AS SELECT g AS id, g % 5 AS status, CASE WHEN g % 2 = 0 THEN 0 ELSE g END AS owner FROM generate_series(1, 20000) g;
ALTER TABLE event ADD PRIMARY KEY (id);
CREATE INDEX ON event (status);
CREATE INDEX ON event (owner);
ANALYZE event;
SELECT pgbatis.load_mapper($x$<mapper namespace="events">
  <select id="tied" resultType="int">SELECT id FROM event WHERE id &lt;= 600 OR owner + 0 = -1 ORDER BY status</select>
  <select id="owned" resultType="int">SELECT id FROM event WHERE owner = #{owner} ORDER BY id DESC</select>
</mapper>$x$);
SELECT jsonb_agg(id ORDER BY skip, position) = pgbatis.select_list('tied')
FROM generate_series(0, 599, 20) skip, jsonb_array_elements(pgbatis.select_list('tied', skip => skip, take => 20)) WITH ORDINALITY page (id, position);
SELECT owner, substring(line FROM 'event_\w+') FROM unnest('{0,77}'::int[]) owner, pgbatis.explain('owned', to_jsonb(owner), false, 0, 20) line
WHERE line ~ 'Index Scan';

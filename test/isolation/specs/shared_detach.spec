# DETACH PARTITION CONCURRENTLY commits twice: once to hide the partition from new snapshots, and
# once more when the table's readers are gone.  Each call is shown beside the same query, run directly.

setup
{
	CREATE TABLE t (k int) PARTITION BY LIST (k);
	CREATE TABLE t1 PARTITION OF t FOR VALUES IN (1);
	CREATE TABLE t2 PARTITION OF t FOR VALUES IN (2);
	INSERT INTO t VALUES (1), (2);
	CREATE FUNCTION compare(OUT cached jsonb, OUT direct jsonb) LANGUAGE plpgsql AS $$
	BEGIN
		cached := pgbatis.select_list('m.t');
		EXECUTE 'SELECT jsonb_agg(k ORDER BY k) FROM t' INTO direct;
	END $$;
	DO $do$ BEGIN PERFORM pgbatis.load_mapper($$<mapper namespace="m"><cache/>
		<select id="t" resultType="int">SELECT k FROM t ORDER BY k</select>
	</mapper>$$); END $do$;
}

teardown
{
	DROP TABLE t2, t;
	DROP FUNCTION compare;
}

session reader
step hold		{ BEGIN; LOCK t IN ACCESS SHARE MODE; }
step release	{ COMMIT; }

session ddl
step detach		{ ALTER TABLE t DETACH PARTITION t2 CONCURRENTLY; }
step done		{ }

session old
step snapshot	{ BEGIN ISOLATION LEVEL REPEATABLE READ; DO $$ BEGIN PERFORM 1; END $$; }
step old		{ SELECT * FROM compare(); }
step old_end	{ COMMIT; }

session new
step new		{ SELECT * FROM compare(); }

# A snapshot from before the first commit, used between the two: before a new one, and after it.
permutation new snapshot hold detach old new old_end release done new
permutation snapshot hold detach new old old_end release done new

# The same snapshot, and one from between the commits, used after the second.
permutation new snapshot detach old new old_end
permutation new hold detach snapshot release done old new old_end

# The shared cache while another connection commits.  "ran" and "shared" say where a result came from.
#
# A prepared transaction stands still where any other passes in an instant: it has recorded its writes,
# and is not yet visible.

setup
{
	CREATE TABLE parent AS SELECT 1 AS id;
	CREATE TABLE child AS SELECT 1 AS n;
	CREATE TABLE other (n int);
	CREATE ROLE regress_reader;
	GRANT SELECT ON parent, child TO regress_reader;
	CREATE FUNCTION answer() RETURNS int IMMUTABLE LANGUAGE sql RETURN 1;

	-- Holds a call up in its first query, and leaves it cacheable.
	CREATE FUNCTION pause(n int) RETURNS int IMMUTABLE LANGUAGE plpgsql AS $$
	BEGIN
		PERFORM pg_advisory_lock_shared(1), pg_advisory_unlock_shared(1);
		RETURN n;
	END $$;
	CREATE FUNCTION probe(statement text) RETURNS text LANGUAGE plpgsql AS $$
	DECLARE
		result jsonb;
	BEGIN
		PERFORM pgbatis.reset_stats();
		result := pgbatis.select_list(statement);
		RETURN (SELECT CASE WHEN sum(executions) > 0 THEN 'ran' WHEN sum(shared_hits) > 0 THEN 'shared' ELSE 'local' END
				FROM pgbatis.stats()) || ' ' || result;
	END $$;
	DO $do$ BEGIN PERFORM pgbatis.load_mapper($$<mapper namespace="m"><cache/>
		<resultMap id="parent" type="map"><collection property="of" column="id" select="children"/></resultMap>
		<select id="parents" resultMap="parent">SELECT pause(id) AS id FROM parent</select>
		<select id="children" resultType="int">SELECT n * answer() + 0 FROM child ORDER BY 1</select>
		<select id="answer" resultType="int">SELECT answer() * pause(id) FROM parent</select>
	</mapper>$$); END $do$;
}

teardown
{
	DROP TABLE parent, child, other;
	DROP FUNCTION probe, pause, answer;
	DROP ROLE regress_reader;
}

session writer
step begin		{ BEGIN; }
step write		{ UPDATE child SET n = n + 1; }
step replace	{ CREATE OR REPLACE FUNCTION answer() RETURNS int IMMUTABLE LANGUAGE sql RETURN 10; }
step reload		{ UPDATE pgbatis.mappers SET source = replace(source, '+ 0', '+ 100'); }
step revoke		{ REVOKE SELECT ON child FROM regress_reader; }
step commit		{ COMMIT; }
step prepare	{ PREPARE TRANSACTION 'w'; }
step finish		{ COMMIT PREPARED 'w'; }
step hold		{ DO $$ BEGIN PERFORM pg_advisory_lock(1); END $$; }
step release	{ DO $$ BEGIN PERFORM pg_advisory_unlock(1); END $$; }
step undo		{ ROLLBACK PREPARED 'w'; }
step lock		{ LOCK TABLE child; }
step truncate	{ TRUNCATE child; }
step write_often
{
	DO $$ BEGIN FOR i IN 1..50 LOOP UPDATE child SET n = n + 1; COMMIT; END LOOP; END $$;
}
step own		{ SELECT probe('m.parents'); }

session a
setup			{ SET ROLE regress_reader; SET pgbatis.local_cache_size = 0; }
step a_begin	{ BEGIN; }
step a_snapshot	{ BEGIN ISOLATION LEVEL REPEATABLE READ; DO $$ BEGIN PERFORM 1; END $$; }
step a			{ SELECT probe('m.parents'); }
step a_answer	{ SELECT probe('m.answer'); }
step a_commit	{ COMMIT; }

session b
setup			{ SET ROLE regress_reader; }
step b			{ SELECT probe('m.parents'); }

session idle
step idle_write	{ BEGIN; INSERT INTO other VALUES (1); }
step idle_end	{ COMMIT; }

# An open writer changes nothing for others, and its commit ends the entry, also within a transaction.
permutation a_begin a begin write own b a commit a b a_commit

# An older snapshot neither gets the newer entry nor leaves its own.
permutation a_snapshot write b a b a_commit a
permutation a_snapshot write a a b a_commit a

# A commit between computing an entry and storing it: of rows, of a function, of the mapper.
permutation hold a write release b a
permutation hold a_answer replace release a_answer a_answer
permutation hold a reload release b a

# Between recording a write and becoming visible: with an entry, and with a table that no reader has asked about.
permutation a begin write prepare a a finish a b
permutation begin write prepare a a finish a b
permutation a begin write prepare undo a b

# A snapshot from that interval, used after it.
permutation begin write prepare a_snapshot finish a b a a_commit

# The same for changes that lock no table of the query.
permutation a begin replace prepare a finish a b
permutation a begin reload prepare a finish a b
permutation a begin revoke prepare a finish a b

# A transaction that stays open does not keep the cache from a busy table.
permutation idle_write write_often a b idle_end a

# A hit does not overtake a lock on the table of a nested select, and holds its own.
permutation a begin lock b commit
permutation b a_begin a truncate a_commit b

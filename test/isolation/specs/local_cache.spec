# The local cache while another connection commits.  "ran" and "local" say where a result came from.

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
	DO $do$ BEGIN PERFORM pgbatis.load_mapper($$<mapper namespace="m">
		<resultMap id="parent" type="map"><collection property="of" column="id" select="children"/></resultMap>
		<select id="parents" resultMap="parent">SELECT pause(id) AS id FROM parent</select>
		<select id="children" resultType="int">SELECT n * answer() + 0 FROM child ORDER BY 1</select>
		<select id="locked" resultType="int">SELECT n FROM child FOR UPDATE</select>
		<select id="setting" resultType="map">SELECT 1 AS a, NULL AS b</select>
	</mapper>$$); END $do$;
}

teardown
{
	DROP TABLE parent, child, other;
	DROP FUNCTION probe, pause, answer;
	DROP ROLE regress_reader;
	DELETE FROM pgbatis.config;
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
step alter		{ ALTER TABLE child RENAME COLUMN n TO m; }
step configure
{
	DO $$ BEGIN PERFORM pgbatis.load_config('<configuration><settings>
		<setting name="callSettersOnNulls" value="true"/></settings></configuration>'); END $$;
}
step write_both	{ UPDATE parent SET id = 2; UPDATE child SET n = 2; }
step w_serial	{ BEGIN ISOLATION LEVEL SERIALIZABLE; }
step w_read		{ SELECT count(*) FROM other; }

session reader
step committed	{ BEGIN; SET LOCAL ROLE regress_reader; }
step repeatable	{ BEGIN ISOLATION LEVEL REPEATABLE READ; SET LOCAL ROLE regress_reader; }
step serial		{ BEGIN ISOLATION LEVEL SERIALIZABLE; }
step as_owner	{ RESET ROLE; }
step read		{ SELECT probe('m.parents'); }
step locked		{ SELECT probe('m.locked'); }
step setting	{ SELECT probe('m.setting'); }
step r_write	{ INSERT INTO other VALUES (1); }
step end		{ COMMIT; }

# READ COMMITTED sees a commit, and only then.
permutation committed read begin write read commit read read end
permutation committed read begin write prepare read finish read end

# REPEATABLE READ keeps its snapshot, and its hits.
permutation repeatable read write read end read

# But not its rights, functions, mappers or config.
permutation repeatable read read revoke read end
permutation repeatable read read replace read end
permutation repeatable read read reload read end
permutation repeatable setting setting configure setting end

# DDL waits for the table of a kept result.
permutation committed read read alter end read

# Write skew is found although the read after the other's write is a hit.
permutation serial w_serial read w_read write read r_write commit end

# FOR UPDATE is run each time, and so waits and sees the new row.
permutation committed as_owner locked locked write end
permutation committed as_owner begin write locked commit end

# A nested select has the snapshot of its call, and that result is not served to the next call.
permutation committed hold read write_both release read end

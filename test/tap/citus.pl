# A Citus coordinator and two workers, with default settings. The right answers are those for
# ordinary tables.
use strict;
use warnings;

use Harness qw(needs_extension new_server connect_to run gives fails literal load log_is_clean);
use Test::More;

needs_extension('citus');

my ($coordinator, @workers) = my @nodes = map { new_server($_) } qw(coordinator worker_1 worker_2);
for my $node (@nodes)
{
	$node->append_conf('postgresql.conf', "shared_preload_libraries = 'citus, pgbatis'\nlisten_addresses = '127.0.0.1'");
	$node->start;
	$node->safe_psql('postgres', 'CREATE EXTENSION citus');
}
my ($session, $other, $worker) = my @sessions = map { connect_to($_) } $coordinator, $coordinator, $workers[0];
run($_, 'SET client_min_messages = warning') for @sessions;
run($session, "SELECT citus_set_coordinator_host('127.0.0.1', ${\ $coordinator->port})");
run($session, "SELECT citus_add_node('127.0.0.1', ${\ $_->port})") for @workers;
run($session, 'CREATE EXTENSION pgbatis; CREATE TYPE whole AS (id int, name text, same jsonb, later text[])');

# Each kind of table has a mapper of its name.
sub mapper
{
	my ($t) = @_;
	return load($t, <<"XML");
<cache/>
<select id="total" resultType="long">SELECT count(*) FROM $t</select>
<select id="name" resultType="string">SELECT name FROM $t WHERE id = #{id}</select>
<select id="row" resultType="map">SELECT id, name FROM $t WHERE id = #{id}</select>
<select id="named" resultType="int">SELECT id FROM $t WHERE name = #{name} AND id = #{id}</select>
<select id="later" resultType="string">SELECT name FROM $t WHERE id > #{id} ORDER BY id LIMIT 2</select>
<select id="some" resultType="int">
	SELECT id FROM $t <where><if test="ids != null">id = ANY (#{ids})</if></where> ORDER BY id
</select>
<resultMap id="nesting" type="Row">
	<id property="id" column="id"/>
	<association property="same" column="id" select="row"/>
	<association property="byBoth" column="{id=id,name=name}" select="named"/>
	<collection property="later" column="id" select="later"/>
</resultMap>
<select id="nested" resultMap="nesting">SELECT id, name FROM $t ORDER BY id</select>
<select id="fromSeries" resultMap="nesting">SELECT id, 'n' || id AS name FROM generate_series(1, 3) id</select>
<resultMap id="deferring" type="Row">
	<id property="id" column="id"/>
	<collection property="later" column="id" select="later" fetchType="lazy"/>
</resultMap>
<select id="lazy" resultMap="deferring">SELECT id FROM $t ORDER BY id</select>
<resultMap id="joining" type="Row">
	<id property="id" column="id"/>
	<collection property="names" ofType="string"><result column="name"/></collection>
</resultMap>
<select id="joined" resultMap="joining">SELECT id % 2 AS id, name FROM $t ORDER BY 1, 2</select>
<select id="locked" resultMap="nesting">SELECT id, name FROM $t WHERE id = 1 FOR UPDATE</select>
<update id="rename">UPDATE $t SET name = #{name} WHERE id = #{id}</update>
<update id="renameAll">UPDATE $t SET name = name || '!'</update>
<insert id="addFixed">INSERT INTO $t (id, name) VALUES (50, 'a'), (51, 'b')</insert>
<delete id="removeFixed">DELETE FROM $t WHERE id = 50; DELETE FROM $t WHERE id > 50</delete>
<insert id="add" useGeneratedKeys="true" keyProperty="serial" keyColumn="serial">
	INSERT INTO $t (id, name) VALUES (#{id}, #{name})
</insert>
<insert id="addAll" useGeneratedKeys="true" keyProperty="serial" keyColumn="serial">
	INSERT INTO $t (id, name) VALUES <foreach collection="list" item="e" separator=",">(#{e.id}, #{e.name})</foreach>
</insert>
<insert id="addSelected" useGeneratedKeys="true" keyProperty="serial" keyColumn="serial">
	INSERT INTO $t (id, name)
	<foreach collection="list" item="e" separator="UNION ALL">SELECT #{e.id}, #{e.name}::text</foreach>
</insert>
<insert id="addReturning" useGeneratedKeys="true" keyProperty="serial">
	INSERT INTO $t (id, name) VALUES <foreach collection="list" item="e" separator=",">(#{e.id}, #{e.name})</foreach>
	RETURNING serial
</insert>
XML
}

for my $table (qw(ordinary distributed reference))
{
	run($session, "CREATE TABLE $table (id int, name text, serial bigserial)");
	run($session, "SELECT create_${table}_table('$table'" . ($table eq 'distributed' ? ", 'id')" : ')'))
	  if $table ne 'ordinary';
	run($session, "INSERT INTO $table SELECT g, 'n' || g FROM generate_series(1, 6) g");
	run($session, mapper($table));
	run($session, "SELECT pgbatis.create_functions('$table', '${table}_api')");
	run($session, "SELECT pgbatis.create_api('$table', '${table}_typed', 'composite')");
}

# T stands for the table, and for its namespace.
my %calls = (
	'a select without parameters' => q{SELECT pgbatis.select_one('T.total')},
	'dynamic SQL with a parameter and without' =>
	  q{SELECT pgbatis.select_list('T.some', '{"ids": [2, 5]}'), pgbatis.select_list('T.some', '{}')},
	'a plan that is used often' => q{SELECT pgbatis.select_one('T.name', to_jsonb(g)) FROM generate_series(1, 9) g},
	'writes without parameters' => q{SELECT (pgbatis.execute(s)).row_count, pgbatis.select_list('T.later', '5')
		FROM unnest('{T.addFixed,T.renameAll,T.removeFixed}'::text[]) s},
	'the functions of create_api' => q{SELECT to_jsonb(r), (SELECT T_typed.total()) FROM T_typed.nested(take => 3) r},
	'nested selects' => q{SELECT pgbatis.select_list('T.nested')},
	'nested selects under a query without a table' => q{SELECT pgbatis.select_json('T.fromSeries')},
	'nested selects, key by key' =>
	  q{SET LOCAL pgbatis.batch_nested_selects = off; SELECT pgbatis.select_list('T.nested')},
	'nested selects after a write' =>
	  q{UPDATE T SET name = 'own' WHERE id = 2; SELECT pgbatis.select_list('T.nested')},
	'nested selects after a lock' => q{SELECT pgbatis.select_one('T.locked')},
	'a join' => q{SELECT pgbatis.select_list('T.joined'), pgbatis.select_list('T.joined', skip => 1)},
	'a page' => q{SELECT pgbatis.select_list('T.nested', skip => 1, take => 2)},
	'counts' => q{SELECT pgbatis.select_count('T.nested'), pgbatis.select_count('T.joined')},
	'a map' => q{SELECT pgbatis.select_map('T.nested', key => 'id')},
	'composites' => q{SELECT * FROM pgbatis.select_as(NULL::whole, 'T.nested')},
	'a stream' => q{SELECT * FROM pgbatis.select_cursor('T.nested')},
	'a cursor that is left half read' =>
	  q{DECLARE c CURSOR FOR SELECT pgbatis.select_cursor('T.nested'); FETCH 2 c; SELECT count(*) FROM T; FETCH c},
	'lazy references' => q{SELECT pgbatis.expand(d), pgbatis.resolve(d #> '{1,$lazy,later}'),
		pgbatis.get_property(d->0, 'later[1]'), pgbatis.select_list('T.lazy', expand => '{later}')
		FROM pgbatis.select_list('T.lazy') d},
	'generated functions' =>
	  q{SELECT T_api.rename(id => 1, name => 'x'); SELECT T_api.total(), T_api.name(1); SELECT T_api.nested()},
	'explain' => q{SELECT count(*) > 0 FROM pgbatis.explain('T.total');
		SELECT count(*) > 0 FROM pgbatis.explain('T.name', '1', true);
		SELECT bool_or(line LIKE '%T.later%') FROM pgbatis.explain('T.nested', run => true) line},
	'check_mappers' => q{SELECT count(*) FROM pgbatis.check_mappers('T') WHERE severity = 'error'});

for my $name (sort keys %calls)
{
	my $for = sub { 'BEGIN; SELECT FROM pgbatis.clear_cache();' . ($calls{$name} =~ s/\bT(?=\b|_)/$_[0]/gr) . '; ROLLBACK' };
	my $expected = run($session, $for->('ordinary'));
	for my $local (qw(on off))
	{
		run($session, "SET citus.enable_local_execution = $local");
		gives($session, $for->($_), $expected, "$name: $_ table, local execution $local") for qw(distributed reference);
	}
}
run($session, 'RESET citus.enable_local_execution');

# No write passes through the coordinator's own tables, and some do not pass through it at all.
run($session, <<'SQL');
CREATE FUNCTION rename(k int, new text) RETURNS void LANGUAGE plpgsql AS
	'BEGIN UPDATE distributed SET name = new WHERE id = k; END';
SELECT create_distributed_function('rename(int, text)', 'k', colocate_with => 'distributed', force_delegation => true);
SQL
my $version = 0;
for my $table (qw(distributed reference))
{
	my $update = "UPDATE $table SET name = 'NEW' WHERE id = 1";
	my @writes = (
		[ 'a mapped write', $session, qq{SELECT pgbatis.execute('$table.rename', '{"id": 1, "name": "NEW"}')} ],
		[ 'a write to all shards', $session, "UPDATE $table SET name = 'NEW'" ],
		[ 'COPY', $session, "COPY $table (id, name) FROM STDIN (FORMAT csv);\nNUMBER,NEW\n\\.\nSELECT" ],
		[ 'a write in another connection', $other, $update ],
		[ 'a write on a worker', $worker, $update ],
		$table eq 'distributed' ? [ 'a delegated function', $session, "SELECT rename(1, 'NEW')" ] : ());

	for my $write (@writes)
	{
		my ($name, $writer, $sql) = @$write;
		for my $cache (qw(shared local))
		{
			my $new = 'v' . ++$version;
			my $id = $name eq 'COPY' ? 100 + $version : 1;
			my $read = "SELECT pgbatis.select_one('$table.name', '$id') #>> '{}'";
			run($session, 'BEGIN') if $cache eq 'local';
			run($session, "$read; $read");
			run($writer, $sql =~ s/NEW/$new/r =~ s/NUMBER/$id/r);
			gives($session, $read, $new, "the $cache cache after $name: $table table");
			run($session, 'COMMIT') if $cache eq 'local';
		}
	}
}

run($session, 'CREATE VIEW hidden AS SELECT id, name FROM distributed;' . load('mixed', <<'XML'));
<cache/>
<select id="inner" resultType="string">SELECT name FROM hidden WHERE id = #{id}</select>
<resultMap id="outer" type="Row"><association property="name" column="id" select="inner"/></resultMap>
<select id="outer" resultMap="outer">SELECT id FROM ordinary WHERE id = 1</select>
<select id="late" resultType="string">SELECT name FROM late</select>
XML
for my $new (qw(first second))
{
	run($worker, "UPDATE distributed SET name = '$new' WHERE id = 1");
	gives($session, q{SELECT pgbatis.select_one('mixed.outer')->>'name'},
		$new, "a distributed table under a view, in a nested select: $new value");
}

my $late = q{SELECT pgbatis.select_one('mixed.late') #>> '{}'};
run($session, "CREATE TABLE late (id, name) AS VALUES (1, 'old'); SELECT FROM pgbatis.reset_stats(); $late; $late");
gives($session, 'SELECT sum(shared_hits) FROM pgbatis.stats()', 1, 'an ordinary table is cached');
run($other, "SELECT create_distributed_table('late', 'id')");
run($session, $late);
run($worker, "UPDATE late SET name = 'new'");
gives($session, $late, 'new', 'until it is distributed');

# Citus returns the rows of one INSERT shard by shard, and sorted.
run($session, <<'SQL');
CREATE FUNCTION add_or_refuse(t text, statement text, elements jsonb) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
	given jsonb;
	stored jsonb[];
BEGIN
	BEGIN
		given := (pgbatis.execute(t || '.' || statement, elements)).params;
	EXCEPTION WHEN feature_not_supported THEN
	END;
	EXECUTE format('WITH d AS (DELETE FROM %I WHERE name LIKE ''k%%'' RETURNING *)
					SELECT ARRAY(SELECT to_jsonb(d) FROM d)', t) INTO stored;
	RETURN cardinality(stored) || ' stored, ' || CASE WHEN given IS NULL THEN 'refused'
		ELSE (SELECT count(*) || ' right' FROM jsonb_array_elements(given) e WHERE e = ANY (stored)) END;
END $$;
SQL
my $elements = literal('[' . join(',', map { qq({"id": $_, "name": "k$_"}) } 9, 7, 12, 8, 11, 10) . ']');
for my $table (qw(distributed reference))
{
	my $count_right = "SELECT count(*) FROM jsonb_to_recordset(:'given') AS e (id int, name text, serial bigint)
		JOIN (SELECT * FROM $table OFFSET 0) t USING (id, name, serial); DELETE FROM $table WHERE name LIKE 'k%'";
	gives(
		$session, qq{SELECT jsonb_build_array(params) AS given
		FROM pgbatis.execute('$table.add', '{"id": 7, "name": "k"}') \\gset\n$count_right}, 1,
		"the key of a single row: $table table");
	gives(
		$session, "SELECT jsonb_agg(params) AS given FROM pgbatis.execute_batch('$table.add', $elements) \\gset
		$count_right", 6, "the keys of execute_batch: $table table");
	for my $statement (qw(addAll addSelected addReturning))
	{
		like(
			run($session, "SELECT add_or_refuse('$table', '$statement', $elements)"),
			qr/\A(?:6 stored, 6 right|0 stored, refused)\z/,
			"the keys of several rows are right or refused: $table.$statement");
	}
	gives(
		$session, qq{SELECT params AS given FROM pgbatis.execute('$table.addAll', '[{"id": 7, "name": "k"}]') \\gset
		$count_right}, 1, "the key of a list of one: $table table");
}
fails($session, "SELECT pgbatis.execute('distributed.addAll', $elements)",
	qr/0A000: .*HINT: .*execute_batch/s, 'the refusal says what to do instead');

# A worker has the extension and the generated functions, but mappers of its own.
my $on_worker = 'SELECT distributed_api.name(2)';
my $pushed_down = q{SELECT pgbatis.select_one('everywhere.twice', to_jsonb(id)) FROM distributed WHERE id IN (2, 3) ORDER BY 1};
run($session, load('everywhere', '<select id="twice" resultType="int">SELECT 2 * #{n}</select>'));
fails($worker, $on_worker, qr/42704: .*does not exist/, 'a worker lacks the mappers of the coordinator');
fails($session, $pushed_down, qr/42704: .*does not exist/, 'so does a call that is pushed down');
gives(
	$session, q{SELECT bool_and(success) FROM pgbatis.mappers, run_command_on_workers(
		format('SELECT pgbatis.load_mapper(%L, %L, %L)', source, name, raw_substitution))}, 't',
	'run_command_on_workers copies the mappers');
gives($worker, $on_worker, run($session, $on_worker), 'then a worker gives the same answer');
my $nested = q{SELECT pgbatis.select_list('distributed.nested')};
gives($worker, $nested, run($session, $nested), 'with nested selects too');
gives($session, $pushed_down, "4\n6", 'and a call can be pushed down');

# Each query takes a snapshot on its worker, so a commit between two queries of a call shows.
run($session, <<'SQL' . load('snapshot', join('', map { <<"XML" } qw(ordinary distributed))));
CREATE FUNCTION gate(k int) RETURNS int STABLE LANGUAGE plpgsql AS
	'BEGIN PERFORM pg_advisory_xact_lock_shared(1); RETURN k; END';
SQL
<select id="${_}Root" resultMap="${_}Root">SELECT id, name FROM $_ WHERE id = 3</select>
<resultMap id="${_}Root" type="Row"><association property="gate" column="id" select="${_}Gate"/></resultMap>
<select id="${_}Gate" resultMap="${_}Gate">SELECT gate(#{id}) AS id</select>
<resultMap id="${_}Gate" type="Row"><association property="name" column="id" select="$_.name"/></resultMap>
XML
for my $case ([ 'ordinary', 'READ COMMITTED', 'old' ], [ 'distributed', 'READ COMMITTED', 'new' ],
	[ 'distributed', 'REPEATABLE READ', 'old' ])
{
	my ($table, $level, $seen) = @$case;
	run($other, "UPDATE $table SET name = 'old' WHERE id = 3; SELECT pg_advisory_lock(1)");
	$session->query_until(
		qr/started/, "BEGIN ISOLATION LEVEL $level;\n\\echo started
		SELECT d->>'name' || ' ' || (d #>> '{gate,name}') AS seen FROM pgbatis.select_one('snapshot.${table}Root') d \\gset\n");
	$coordinator->poll_query_until('postgres', "SELECT count(*) = 1 FROM pg_locks WHERE locktype = 'advisory' AND NOT granted")
	  or die 'the call does not wait';
	run($other, "UPDATE $table SET name = 'new' WHERE id = 3; SELECT pg_advisory_unlock(1)");
	gives($session, "COMMIT; SELECT :'seen'", "old $seen", "a commit during a call: $table table, $level");
}

# REPEATABLE READ holds for each worker apart, from the first query that goes there.
my ($here, $there) = split /\n/, run(
	$session, q{SELECT min(id) FROM generate_series(1, 6) id
	JOIN pg_dist_placement ON shardid = get_shard_id_for_distribution_column('distributed', id) GROUP BY groupid});
run($session, "BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT pgbatis.select_one('distributed.name', '$here')");
run($other, "UPDATE distributed SET name = 'later'");
gives(
	$session, "SELECT pgbatis.select_one('distributed.name', id) #>> '{}' = 'later'
	FROM unnest('{$here,$there}'::jsonb[]) id; COMMIT", "f\nt", 'REPEATABLE READ sees a later commit on another worker');

$_->quit for @sessions;
log_is_clean($_) for @nodes;
done_testing();

# server_stats through what happens to a server: many connections, calls that are cut short, a full
# table, other databases, workers, a standby and a restart. sql/shared_stats.sql has one connection.
use strict;
use warnings;

use Harness qw(new_server connect_to run gives fails load log_is_clean);
use PostgreSQL::Test::Cluster;
use PostgreSQL::Test::Utils;
use Test::More;

my $places = 20;
my $node = new_server('main', allows_streaming => 1);

# The counts do not depend on the shared cache.
$node->append_conf('postgresql.conf', <<"CONF");
shared_preload_libraries = pgbatis
pgbatis.shared_cache_size = 0
pgbatis.local_cache_size = 0
pgbatis.server_stats_max = $places
CONF
$node->start;

my $numbered = join '', map { "<select id='n$_' resultType='int'>SELECT $_</select>" } 1 .. 100;
my $schema = 'CREATE TABLE item AS SELECT 1 AS id; CREATE TABLE part AS SELECT 1 AS id;' . load('m', <<"XML");
<resultMap id="item" type="Item"><id property="id" column="id"/><collection property="parts" column="id" select="parts"/></resultMap>
<select id="items" resultMap="item">SELECT id FROM item</select>
<select id="parts" resultType="int">SELECT id FROM part WHERE id = #{id}</select>
<select id="divide" resultType="int">SELECT 1 / #{n}</select>
<select id="many" resultType="string">SELECT repeat('x', 1000) || n FROM generate_series(1, 10000) n</select>
<select id="slow" resultType="string" timeout="1">SELECT pg_sleep(600)::text</select>
$numbered
XML
$node->safe_psql('postgres', "CREATE EXTENSION pgbatis; $schema");

sub sql { return $node->safe_psql('postgres', shift) }

my $counts = 'SELECT statement, calls, executions, rows, errors FROM pgbatis.server_stats ORDER BY 1';
my $take_counts = "$counts; SELECT FROM pgbatis.reset_server_stats()";
my $admin = connect_to($node);

sub wait_until
{
	my ($condition) = @_;
	$node->poll_query_until('postgres', "SELECT $condition") or die "never: $condition";
}

# Returns a connection whose call of m.items waits in its nested select, and its backend's pid.
sub blocked_call
{
	my $caller = connect_to($node);
	my $pid = run($caller, 'SELECT pg_backend_pid()');
	run($admin, 'BEGIN; LOCK part');
	$caller->query_until(qr/sent/, "\\echo sent\nSELECT pgbatis.select_list('m.items');\n");
	wait_until("EXISTS (SELECT FROM pg_locks WHERE pid = $pid AND NOT granted)");
	return ($caller, $pid);
}

sub terminate
{
	my ($session, $pid) = @_;
	sql("SELECT pg_terminate_backend($pid)");
	wait_until("NOT EXISTS (SELECT FROM pg_stat_activity WHERE pid = $pid)");
	$session->{run}->kill_kill;
}

sub pgbench
{
	my ($script, $transactions) = @_;
	my $file = PostgreSQL::Test::Utils::tempdir() . '/script.sql';
	append_to_file($file, $script);
	$node->command_ok([ qw(pgbench -n -c 4 --random-seed=1 -t), $transactions, '-f', $file, 'postgres' ], 'pgbench');
}

subtest 'connections at once' => sub {
	pgbench(<<'SQL', 250);
SELECT pgbatis.select_list('m.items');
DO $$ BEGIN PERFORM pgbatis.select_one('m.divide', '0'); EXCEPTION WHEN division_by_zero THEN END $$;
SQL
	gives($admin, $take_counts, "m.divide|1000|0|0|1000\nm.items|1000|1000|1000|0\nm.parts|1000|1000|1000|0",
		'no count is lost');
};

subtest 'calls that are cut short' => sub {
	my ($caller, $pid) = blocked_call();
	is(sql($counts), '', 'a call under way is not shown');
	sql("SELECT pg_sleep(0.05); SELECT pg_cancel_backend($pid)");
	wait_until('EXISTS (TABLE pgbatis.server_stats)');
	run($admin, 'COMMIT');
	is(sql("SELECT max_ms >= 50 AND max_ms = total_ms FROM pgbatis.server_stats WHERE statement = 'm.items'"),
		't', 'the time of a cancelled call counts');
	gives($admin, $take_counts, "m.items|1|1|1|1\nm.parts|1|0|0|1", 'and it is an error');
	$caller->quit;

	($caller, $pid) = blocked_call();
	terminate($caller, $pid);
	run($admin, 'COMMIT');
	gives($admin, $take_counts, "m.items|1|1|1|1\nm.parts|1|0|0|1", 'so is one whose backend is terminated');

	fails($admin, "SELECT pgbatis.select_one('m.slow')", qr/57014/, 'a timeout');
	gives($admin, 'SELECT errors, max_ms >= 900 FROM pgbatis.server_stats; SELECT FROM pgbatis.reset_server_stats()',
		'1|t', 'is an error with its time');

	($caller, $pid) = blocked_call();
	run($admin, 'TRUNCATE part; INSERT INTO part VALUES (1); COMMIT');
	run($caller, 'SELECT');
	is(sql('SELECT calls, errors FROM pgbatis.server_stats'), "2|0\n2|0", 'a call that is made again is no error');

	my $reader = connect_to($node);
	$pid = run($reader, 'SELECT pg_backend_pid() FROM pgbatis.reset_server_stats()');
	run($reader, "BEGIN; DECLARE c CURSOR FOR SELECT pgbatis.select_cursor('m.many'); MOVE 1 IN c");
	is(sql('SELECT calls, rows > 0, errors FROM pgbatis.server_stats'), '1|t|0', 'an open cursor is shown');
	run($reader, 'MOVE 9998 IN c');
	terminate($reader, $pid);
	gives($admin, $take_counts, 'm.many|1|1|10000|0', 'and is no error if its backend exits between rows');
};

subtest 'a full table' => sub {
	my $is_full = qr/server_stats is full/;
	my $call = "SELECT count(pgbatis.select_one('m.n' || n)) FROM generate_series";
	sql("$call(1, $places) n");
	unlike(slurp_file($node->logfile), $is_full, 'each place can be used');
	sql("SELECT pgbatis.select_one('m.n1'), pgbatis.select_one('m.n' || n) FROM generate_series(21, 100) n");
	is(sql('SELECT count(*) FROM pgbatis.server_stats'), $places, 'the size is bounded');
	is(sql("SELECT calls FROM pgbatis.server_stats WHERE statement IN ('m.n1', 'm.n2', 'm.n100') ORDER BY 1"),
		"1\n81", 'a busy statement stays, a new one enters, and an idle one goes');
	is(scalar(() = slurp_file($node->logfile) =~ /$is_full/g), 1, 'the log says so once');

	# Each of these returns one row, so a count that went to another's place would show.
	pgbench(<<'SQL', 500);
\set n random(1, 100)
SELECT pgbatis.select_one('m.n' || :n), pgbatis.select_list('m.parts', '0');
SELECT pgbatis.reset_server_stats() WHERE :n = 1;
SQL
	is( sql(q{SELECT bool_and(rows = CASE statement WHEN 'm.parts' THEN 0 ELSE calls END),
			count(*) = count(DISTINCT statement) FROM pgbatis.server_stats}),
		't|t',
		'places change hands under load');
	sql('SELECT pgbatis.reset_server_stats()');
};

subtest 'other databases' => sub {
	sql('CREATE DATABASE other OID 50000');
	$node->safe_psql('other', "CREATE EXTENSION pgbatis VERSION '0.1.0'; $schema SELECT pgbatis.select_one('m.n1')");
	sql("SELECT pgbatis.select_one('m.n1') FROM generate_series(1, 2)");
	gives($admin, $take_counts, 'm.n1|2|2|2|0', 'a database sees its own counts');
	is($node->safe_psql('other', "ALTER EXTENSION pgbatis UPDATE; $counts"),
		'm.n1|1|1|1|0', 'resets only those, and is counted while it is at 0.1.0');

	$node->safe_psql('other', "SELECT pgbatis.select_one('m.n' || n) FROM generate_series(1, $places) n");
	fails($admin, 'BEGIN; DROP DATABASE other', qr/25001/, 'a drop fails');
	run($admin, 'ROLLBACK');
	sql('DROP DATABASE IF EXISTS missing');
	is($node->safe_psql('other', 'SELECT count(*) FROM pgbatis.server_stats'), $places, 'and takes no counts');

	sql('DROP DATABASE other; CREATE DATABASE successor OID 50000');
	is($node->safe_psql('successor', "CREATE EXTENSION pgbatis; $counts"), '', 'one with the OID of a dropped one has none');
	sql("SELECT pgbatis.select_one('m.n' || n) FROM generate_series(1, $places) n");
	is(sql('SELECT count(*) FROM pgbatis.server_stats; SELECT FROM pgbatis.reset_server_stats()'),
		$places, 'the places of a dropped one are free');
};

subtest 'parallel workers' => sub {
	my $force = sql("SELECT name FROM pg_settings WHERE name IN ('force_parallel_mode', 'debug_parallel_query')");
	my $session = connect_to($node);
	run($session, "SET $force = on; SELECT pgbatis.select_list('m.items')");
	gives($admin, $take_counts, "m.items|1|1|1|0\nm.parts|1|1|1|0", 'a query with workers counts once');

	# No function of pgbatis is parallel safe, but nothing keeps a user from saying so of a wrapper.
	run($session, <<'SQL');
CREATE FUNCTION wrapped(id text, skip int) RETURNS jsonb PARALLEL SAFE LANGUAGE plpgsql STABLE
AS $$ BEGIN RETURN pgbatis.stable_select_list(id, skip => skip); END $$;
SQL
	fails($session, "SELECT wrapped('m.n1', -1)", qr/.*parallel worker/s, 'a call fails in a worker');
	wait_until('EXISTS (TABLE pgbatis.server_stats)');
	gives($admin, $take_counts, 'm.n1|1|0|0|1', 'and is counted');
};

subtest 'a standby' => sub {
	$node->backup('base');
	my $standby = PostgreSQL::Test::Cluster->new('standby');
	$standby->init_from_backup($node, 'base', has_streaming => 1);
	$standby->start;
	sql("SELECT pgbatis.select_one('m.n1')");
	$standby->safe_psql('postgres', "SELECT pgbatis.select_one('m.n2')");
	is($standby->safe_psql('postgres', "$take_counts; $counts"), 'm.n2|1|1|1|0', 'has and resets its own counts');
	is(sql($counts), 'm.n1|1|1|1|0', 'and so has the primary');
	log_is_clean($standby);
	$standby->stop;
};

$admin->quit;
$node->restart;
is(sql($counts), '', 'a restart empties the view');

for my $case ([ 'pgbatis.server_stats_max = 0', 'Set pgbatis.server_stats_max' ],
	[ "pgbatis.server_stats_max = 1\nshared_preload_libraries = ''", 'Add pgbatis to shared_preload_libraries' ])
{
	my ($setting, $hint) = @$case;
	$node->append_conf('postgresql.conf', $setting);
	$node->restart;
	my $session = connect_to($node);
	gives($session, "SELECT FROM pgbatis.select_one('m.n1'); SELECT calls FROM pgbatis.stats()", '1', 'stats() works');
	fails($session, $_, qr/55000.*HINT:  $hint/s, "$_: $hint")
	  for 'TABLE pgbatis.server_stats', 'SELECT pgbatis.reset_server_stats()';
	$session->quit;
}

log_is_clean($node);
done_testing();

# The shared cache through what happens to a server: filling up, killed backends, restarts,
# dropped databases and replication.
use strict;
use warnings;

use Harness qw(new_server connect_to run load log_is_clean);
use PostgreSQL::Test::Cluster;
use Test::More;

my $node = new_server('main', allows_streaming => 'logical');
$node->append_conf('postgresql.conf', <<'CONF');
shared_preload_libraries = pgbatis
pgbatis.shared_cache_size = 2MB
pgbatis.local_cache_size = 0
max_prepared_transactions = 20
restart_after_crash = on
CONF
$node->start;

my $schema = <<'SQL' . load('m', <<'XML');
CREATE EXTENSION pgbatis;
CREATE TABLE item (n int PRIMARY KEY);
CREATE FUNCTION probe(statement text, params jsonb DEFAULT NULL) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
	result text;
BEGIN
	PERFORM pgbatis.reset_stats();
	result := pgbatis.select_one(statement, params) #>> '{}';
	RETURN (SELECT CASE WHEN sum(shared_hits) > 0 THEN 'shared ' ELSE 'ran ' END FROM pgbatis.stats()) || result;
END $$;

-- Makes documents of many sizes, and counts the wrong ones and those that were not kept.
CREATE FUNCTION fill(first int, last int, largest int) RETURNS TABLE (wrong bigint, unkept bigint)
BEGIN ATOMIC
	SELECT count(*) FILTER (WHERE split_part(once, ' ', 2) <> wanted OR split_part(again, ' ', 2) <> wanted),
		   count(*) FILTER (WHERE again NOT LIKE 'shared %')
	FROM (SELECT probe('m.text', params) AS once, probe('m.text', params) AS again, repeat('x', size) || n AS wanted
		  FROM generate_series(first, last) n, LATERAL (SELECT abs(hashint4(n)) % largest) s (size),
			   jsonb_build_object('n', n::text, 'size', size) params OFFSET 0) calls;
END;
SQL
<cache size="1000000"/>
<select id="sum" resultType="int">SELECT coalesce(sum(n), 0) FROM item</select>
<select id="text" resultType="string">SELECT repeat('x', #{size}) || #{n}</select>
<select id="table" resultType="int">SELECT count(*) FROM ${name}</select>
XML
$node->safe_psql('postgres', $schema);

my $twice = "SELECT probe('m.sum') || ', ' || probe('m.sum')";
sub sql { return $node->safe_psql('postgres', shift) }

subtest 'a full cache' => sub {
	is(sql('SELECT * FROM fill(1, 10000, 10)'), '0|0', 'more entries than the index has room for');
	is(sql('SELECT * FROM fill(1, 1500, 150000)'), '0|0', 'large entries');
	is(sql('SELECT * FROM fill(1, 5000, 9000)'), '0|0', 'entries of all small sizes');
	is(sql('SELECT wrong FROM fill(1, 200, 290000)'), '0', 'some that may not fit between the pages that DSA keeps');
	is(sql('SELECT * FROM fill(1, 200, 150000)'), '0|0', 'large ones again');
	is(sql($twice), 'ran 0, shared 0', 'an entry');
	is(sql(q{SELECT left(probe('m.text', '{"n": "", "size": 3000000}'), 5) FROM generate_series(1, 2)}),
		"ran x\nran x", 'a document larger than the cache is not kept');
	is(sql($twice), 'shared 0, shared 0', 'and pushes nothing out');
	is(sql("SELECT size FROM pg_shmem_allocations WHERE name = 'pgbatis'"), 2 * 1024 * 1024, 'all within the setting');
};

subtest 'more tables than can have a version' => sub {
	sql(q{SELECT format('CREATE TABLE t%s ()', i) FROM generate_series(1, 600) i \gexec});
	my $counts = q{SELECT DISTINCT split_part(probe('m.table', jsonb_build_object('name', 't' || i)), ' ', 2)
		FROM generate_series(1, 600) i};
	for my $rows (1, 2)
	{
		is(sql($counts), $rows - 1, 'before a write to each');
		sql(q{SELECT format('INSERT INTO t%s DEFAULT VALUES', i) FROM generate_series(1, 600) i \gexec});
		is(sql($counts), $rows, 'and after');
	}
};

subtest 'more writers at once than a slot lists' => sub {
	my $idle = connect_to($node);
	run($idle, 'BEGIN; INSERT INTO t1 DEFAULT VALUES');
	sql($twice);
	sql("BEGIN; INSERT INTO item VALUES ($_); PREPARE TRANSACTION 'p$_'") for 1 .. 12;
	sql("COMMIT PREPARED 'p$_'") for 1 .. 10, 12;
	is(sql($twice), 'ran 67, ran 67', 'one of them is left');
	sql("COMMIT PREPARED 'p11'");
	is(sql($twice), 'ran 78, shared 78', 'none is left');
	$idle->quit;
	sql('TRUNCATE item');
};

subtest 'an open transaction in the midst of such writers' => sub {
	my $prepare = sub { sql("BEGIN; INSERT INTO item VALUES ($_); PREPARE TRANSACTION 'p$_'") for @_ };
	my ($idle, $early) = map { connect_to($node) } 1, 2;
	sql($twice);
	$prepare->(1 .. 9);
	run($idle, 'BEGIN; INSERT INTO t1 DEFAULT VALUES');
	sql("BEGIN; INSERT INTO t2 DEFAULT VALUES; PREPARE TRANSACTION 'unrelated'");
	$prepare->(10, 11);
	sql("COMMIT PREPARED 'p$_'") for 1 .. 9, 11;
	is(sql($twice), 'ran 56, ran 56', 'a writer beside it is waited for');
	run($early, 'BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT');
	sql("COMMIT PREPARED 'p10'");
	is(sql($twice), 'ran 66, shared 66', 'it is not');
	is(run($early, $twice), 'ran 56, ran 56', 'a snapshot that misses the last writer stays out');
	sql('INSERT INTO item VALUES (100)');
	is(sql($twice), 'ran 166, shared 166', 'after one more write');
	$_->quit for $idle, $early;
	sql("ROLLBACK PREPARED 'unrelated'; TRUNCATE item");
};

subtest 'terminated backends' => sub {
	for my $round (1 .. 5)
	{
		my $victim = connect_to($node);
		my $pid = run($victim, 'SELECT pg_backend_pid()');
		$victim->query_until(qr/busy/, "\\echo busy\nSELECT * FROM fill(1, 1000000, 20000);\n\\q\n");
		$node->poll_query_until('postgres', "SELECT query LIKE '%fill%' FROM pg_stat_activity WHERE pid = $pid")
		  or die 'it did not start';
		sql("SELECT pg_terminate_backend($pid, 60000)");
		$victim->{run}->finish;
	}
	is(sql('SELECT * FROM fill(1, 500, 20000)'), '0|0', 'the cache works');
};

subtest 'a dropped database, and another with its OID' => sub {
	sql('CREATE DATABASE model');
	$node->safe_psql('model', $schema);
	sql('CREATE DATABASE reborn TEMPLATE model OID 500000');
	$node->safe_psql('model', 'INSERT INTO item VALUES (7)');
	is($node->safe_psql('model', $twice), 'ran 7, shared 7', 'the model');
	is($node->safe_psql('reborn', $twice), 'ran 0, shared 0', 'its copy has its own entries');
	sql('DROP DATABASE reborn; CREATE DATABASE reborn TEMPLATE model OID 500000');
	is($node->safe_psql('reborn', $twice), 'ran 7, shared 7', 'and so has the next');
};

subtest 'logical replication' => sub {
	$node->safe_psql('model', "CREATE PUBLICATION items FOR TABLE item");
	$node->safe_psql('model', "SELECT pg_create_logical_replication_slot('items', 'pgoutput')");
	my $source = $node->connstr('model') =~ s/'/''/gr;
	sql("CREATE SUBSCRIPTION items CONNECTION '$source' PUBLICATION items WITH (create_slot = off, copy_data = off)");
	is(sql($twice), 'ran 0, shared 0', 'before');
	$node->safe_psql('model', 'INSERT INTO item VALUES (1)');
	$node->poll_query_until('postgres', 'SELECT count(*) = 1 FROM item') or die 'it did not arrive';
	is(sql($twice), 'ran 1, shared 1', 'an applied write ends the entry');
	sql('DROP SUBSCRIPTION items');
};

subtest 'a transaction that was prepared before a restart' => sub {
	sql("BEGIN; INSERT INTO item VALUES (2); PREPARE TRANSACTION 'old'");
	$node->restart;
	my $early = connect_to($node);
	run($early, 'BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT');
	is(sql($twice), 'ran 1, ran 1', 'nothing is kept while it is open');
	sql("COMMIT PREPARED 'old'");
	is(run($early, $twice), 'ran 1, ran 1', 'nor for a snapshot of that time');
	is(sql($twice), 'ran 3, shared 3', 'and then it is');
	$early->quit;
};

subtest 'a standby' => sub {
	$node->backup('base');
	my $standby = PostgreSQL::Test::Cluster->new('standby');
	$standby->init_from_backup($node, 'base', has_streaming => 1);
	$standby->start;
	is($standby->safe_psql('postgres', $twice), 'ran 3, ran 3', 'keeps nothing');

	my $early = connect_to($standby);
	run($early, 'BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT');
	sql("INSERT INTO item VALUES (4); BEGIN; INSERT INTO item VALUES (5); PREPARE TRANSACTION 'old'");
	$node->wait_for_catchup($standby, 'replay', $node->lsn('insert'));
	$standby->promote;
	is($standby->safe_psql('postgres', $twice), 'ran 7, ran 7', 'once promoted, it waits for what was prepared');
	$_->safe_psql('postgres', "COMMIT PREPARED 'old'") for $node, $standby;
	is(run($early, $twice), 'ran 3, ran 3', 'a snapshot from recovery stays out');
	is($standby->safe_psql('postgres', $twice), 'ran 12, shared 12', 'a new one is served');
	$early->quit;
	$standby->stop;
	log_is_clean($standby);
};

log_is_clean($node);

subtest 'a backend that is killed outright' => sub {
	is(sql($twice), 'ran 12, shared 12', 'before');
	my $victim = connect_to($node);
	my $offset = -s $node->logfile;
	kill 'KILL', run($victim, 'BEGIN; DELETE FROM item; SELECT pg_backend_pid()');
	$node->wait_for_log(qr/ready to accept connections/, $offset);
	$victim->{run}->kill_kill;
	is(sql($twice), 'ran 12, shared 12', 'the server starts again with an empty cache');
};

for my $setting ('pgbatis.shared_cache_size = 0', "pgbatis.shared_cache_size = 64MB\nshared_preload_libraries = ''")
{
	$node->append_conf('postgresql.conf', $setting);
	$node->restart;
	is(sql("SELECT FROM pgbatis.clear_cache(); $twice"), 'ran 12, ran 12', 'uncached with ' . ($setting =~ s/.*\n//r));
}

$node->stop;
done_testing();

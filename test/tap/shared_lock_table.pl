# A full lock table fails no commit, and no call that would work without the shared cache.
use strict;
use warnings;

use Harness qw(new_server connect_to run gives fails load);
use PostgreSQL::Test::Utils;
use Test::More;

my $node = new_server('main');
$node->append_conf('postgresql.conf', <<'CONF');
shared_preload_libraries = pgbatis
pgbatis.local_cache_size = 0
max_prepared_transactions = 2
CONF
$node->start;
$node->safe_psql('postgres', slurp_file('test/cache/probe_one.sql') . <<'SQL' . load('m', <<'XML'));
CREATE TABLE item AS SELECT 1 AS n;
CREATE TABLE altered ();
CREATE TABLE granted ();
SQL
<cache/><select id="n" resultType="int">SELECT n FROM item</select>
XML

my ($hog, $ddl, $temporary, $caller) = map { connect_to($node) } 1 .. 4;
run($hog, 'SET client_min_messages = error');

sub fill_lock_table
{
	run($hog, 'DO $$ BEGIN FOR i IN 1..10000000 LOOP PERFORM pg_advisory_lock(i); END LOOP;
		EXCEPTION WHEN out_of_memory THEN END $$');
	return fails($hog, 'SELECT pg_advisory_lock(0)', '53200', 'the lock table is full');
}

run($ddl, 'BEGIN; ALTER TABLE altered ADD n int');
run($temporary, 'BEGIN; CREATE TEMP TABLE scratch (n int)');
fill_lock_table();
gives($ddl, 'COMMIT', '', 'DDL commits');
run($hog, 'SELECT pg_advisory_unlock_all()');
fill_lock_table();
gives($temporary, 'COMMIT', '', 'a temporary table commits');
run($hog, 'SELECT pg_advisory_unlock_all()');

gives($caller, "SELECT probe('m.n'), probe('m.n')", 'ran 1|shared 1', 'an entry');
run($ddl, 'GRANT SELECT ON granted TO PUBLIC');
fill_lock_table();
gives($caller, "SELECT probe('m.n')", 'ran 1', 'a call that cannot ask after that GRANT runs its query');
run($hog, 'SELECT pg_advisory_unlock_all()');
gives($caller, "SELECT probe('m.n')", 'shared 1', 'and the next is served');
fill_lock_table();
gives($caller, "SELECT probe('m.n')", 'shared 1', 'as is one that has nothing to ask');
run($hog, 'SELECT pg_advisory_unlock_all()');

run($ddl, "BEGIN; REVOKE SELECT ON granted FROM PUBLIC; PREPARE TRANSACTION 'revoke'");
gives($caller, "SELECT probe('m.n')", 'shared 1', 'a prepared change to another table is not waited for');

$_->quit for $hog, $ddl, $temporary, $caller;
$node->stop;
done_testing();

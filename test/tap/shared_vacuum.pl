# A VACUUM that truncates a table has a transaction id, which snapshots take for finished.
use strict;
use warnings;

use Harness qw(new_server connect_to run load log_is_clean);
use PostgreSQL::Test::Utils;
use Test::More;

my $node = new_server('main', allows_streaming => 1);
$node->append_conf('postgresql.conf', "shared_preload_libraries = pgbatis\npgbatis.local_cache_size = 0");
$node->start;
sub sql { return $node->safe_psql('postgres', shift) }
sub wait_until { return $node->poll_query_until('postgres', $_[0]) || die "never true: $_[0]" }

sql(slurp_file('test/cache/probe_one.sql') . <<'SQL' . load('m', <<'XML'));
CREATE TABLE account AS SELECT id, 100 AS balance FROM generate_series(1, 20000) id;
DELETE FROM account WHERE id > 2;
SQL
<cache/><select id="balance" resultType="int">SELECT balance FROM account WHERE id = #{id}</select>
XML
is(sql("SELECT probe('m.balance', '1')"), 'ran 100', 'the table has a version');

# A reader keeps VACUUM trying for its exclusive lock.
my ($reader, $vacuum, $storing, $served) = map { connect_to($node) } 1 .. 4;
run($reader, 'BEGIN; LOCK account IN ACCESS SHARE MODE');
$vacuum->query_until(qr/started/, "\\echo started\nVACUUM account;\n");
wait_until("SELECT count(backend_xid) = 1 FROM pg_stat_activity WHERE query LIKE 'VACUUM%'");

# A later commit puts its id below the snapshots' xmax.
sql('SELECT pg_current_xact_id()');
run($_, 'BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT') for $storing, $served;
sql('UPDATE account SET balance = 0');
run($reader, 'COMMIT');
run($vacuum, 'SELECT');

is(run($storing, "SELECT probe('m.balance', '1')"), 'ran 100', 'an old snapshot reads the old row');
is(sql("SELECT probe('m.balance', '1')"), 'ran 0', 'and does not store it');
is(sql("SELECT probe('m.balance', '2'), probe('m.balance', '2')"), 'ran 0|shared 0', 'a new one stores');
is(run($served, "SELECT probe('m.balance', '2')"), 'ran 100', 'and an old one is not served that');

$_->quit for $reader, $vacuum, $storing, $served;
log_is_clean($node);
$node->stop;
done_testing();

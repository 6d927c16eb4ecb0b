# A streaming standby serves reads, follows reloads, and refuses writes.
use strict;
use warnings;

use Harness qw(start_server connect_to run gives fails load executions log_is_clean);
use PostgreSQL::Test::Cluster;
use Test::More;

my $primary = start_server('primary', allows_streaming => 1);

sub mapper
{
	my ($version) = @_;
	return load('t', <<"XML");
<resultMap id="account" type="Account">
  <id property="id" column="id"/>
  <result property="version" column="version"/>
  <association property="balance" select="balance" column="id" fetchType="lazy"/>
</resultMap>
<select id="account" resultMap="account">SELECT id, $version AS version FROM account</select>
<select id="balance" resultType="int">SELECT balance FROM account WHERE id = #{id}</select>
<select id="lock" resultType="int">SELECT id FROM account FOR UPDATE</select>
<update id="spend">UPDATE account SET balance = 0</update>
XML
}

$primary->safe_psql('postgres', 'CREATE TABLE account AS SELECT 1 AS id, 100 AS balance;' . mapper(1));
$primary->backup('base');
my $standby = PostgreSQL::Test::Cluster->new('standby');
$standby->init_from_backup($primary, 'base', has_streaming => 1);
$standby->start;
my ($writer, $reader) = (connect_to($primary), connect_to($standby));

# The message gets the log flushed, which an open transaction's records otherwise wait for.
sub replicate
{
	run($writer, $_[0]);
	my $position = $primary->safe_psql('postgres', "SELECT pg_logical_emit_message(true, 'flush', '')");
	$primary->wait_for_catchup($standby, 'replay', $position);
}

my $account = "SELECT pgbatis.select_one('t.account', expand => '{*}')";
my $balance = "SELECT pgbatis.select_one('t.balance', '1')";
gives($reader, $account, '{"id": 1, "balance": 100, "version": 1}', 'a read with a nested select');
my $document = run($writer, "SELECT pgbatis.select_one('t.account')");
gives($reader, "SELECT pgbatis.get_property('$document', 'balance')", '100', 'a lazy reference from the primary');

my %refused = (
	"execute('t.spend')" => 'UPDATE',
	"execute_batch('t.spend', '[1]')" => 'UPDATE',
	"select_list('t.lock')" => 'SELECT FOR UPDATE',
	"load_mapper('<mapper namespace=\"n\"/>')" => 'pgbatis.load_mapper()',
	"drop_mapper('t')" => 'pgbatis.drop_mapper()',
	"load_config('<configuration/>')" => 'pgbatis.load_config()',
	"set_option('cacheEnabled', 'false')" => 'pgbatis.set_option()',
	"register_interceptor('i', 'sql', 'textcat')" => 'pgbatis.register_interceptor()',
	"register_type_handler('H')" => 'pgbatis.register_type_handler()');
fails($reader, "SELECT pgbatis.$_", qr/25006: .*cannot execute \Q$refused{$_}\E in a read-only transaction/, "refuses $_")
  for sort keys %refused;

my $with_property = load('p', q{<select id="get" resultType="string">SELECT '${p}'</select>});
for my $value (qw(first second))
{
	replicate("SELECT pgbatis.set_option('properties.p', '$value');" . ($value eq 'first' ? $with_property : ''));
	gives($reader, "SELECT pgbatis.select_one('p.get')", qq("$value"), "the $value value of an option");
}

replicate('BEGIN;' . mapper(2));
gives($reader, $account, '{"id": 1, "balance": 100, "version": 1}', 'a reload that has not committed');
replicate('COMMIT');
gives($reader, $account, '{"id": 1, "balance": 100, "version": 2}', 'a reload');

executions($reader, 't.balance');
run($reader, "BEGIN; $balance; $balance");
is(executions($reader, 't.balance'), 1, 'the local cache is in use');
replicate('UPDATE account SET balance = 90');
gives($reader, $balance, '90', 'no stale hit after a commit');

# The later transaction that replicate() commits leaves this one among those that a snapshot lists.
replicate('BEGIN; UPDATE account SET balance = 80');
gives($reader, "$balance; $balance", "90\n90", 'a write that has not committed');
run($writer, 'COMMIT');
$primary->wait_for_catchup($standby);
gives($reader, $balance, '80', 'no stale hit after an older transaction commits');

replicate(
	'BEGIN; DO $$ BEGIN FOR i IN 1..70 LOOP
		BEGIN UPDATE account SET balance = i; EXCEPTION WHEN division_by_zero THEN END;
	END LOOP; END $$');
gives($reader, "$balance; $balance", "80\n80", 'more subtransactions than a snapshot holds');
run($writer, 'COMMIT');
$primary->wait_for_catchup($standby);
gives($reader, $balance, '70', '... and their commit');

replicate(mapper(3));
gives($reader, "$account; COMMIT", '{"id": 1, "balance": 70, "version": 3}', 'a reload within the transaction');

run($reader, "BEGIN ISOLATION LEVEL REPEATABLE READ; $balance");
replicate('UPDATE account SET balance = 60');
gives($reader, "$balance; COMMIT; $balance", "70\n60", 'REPEATABLE READ keeps its snapshot');

$writer->quit;
$standby->promote;
gives($reader, "SELECT row_count FROM pgbatis.execute('t.spend'); $balance", "1\n0", 'the same connection writes after promotion');

$reader->quit;
log_is_clean($_) for $primary, $standby;
done_testing();

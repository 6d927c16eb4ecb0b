# Mappers, and the extension, change while statements run: every result is wholly old or wholly new.
use strict;
use warnings;

use Harness qw(start_server connect_to run gives fails literal load log_is_clean);
use PostgreSQL::Test::Utils;
use Test::More;
use Time::HiRes qw(usleep);

my $node = start_server('main');
my $session = connect_to($node);

# A version is three files, each of which writes its number into the result.
run($session, <<'SQL');
CREATE SEQUENCE version;
CREATE FUNCTION load_version(n bigint) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
	PERFORM pgbatis.load_mapper(format(file, n)) FROM unnest(ARRAY[
		'<mapper namespace="a">
		  <select id="get" resultMap="b.map">
		    SELECT %1$s AS a, 1 AS id FROM meanwhile(#{sql})
		  </select>
		  <select id="alone" resultType="int">SELECT %1$s</select>
		</mapper>',
		'<mapper namespace="b">
		  <resultMap id="map" type="T">
		    <result property="a" column="a"/>
		    <result property="b%1$s" column="id"/>
		    <association property="c" select="c.get" column="id"/>
		  </resultMap>
		</mapper>',
		'<mapper namespace="c"><select id="get" resultType="int">SELECT %1$s</select></mapper>'
	]) file;
END $$;
CREATE FUNCTION meanwhile(sql text) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
	IF sql IS NOT NULL THEN EXECUTE sql; END IF;
END $$;
CREATE FUNCTION assert_whole(r jsonb) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
	ASSERT r = jsonb_build_object('a', r->'a', 'b' || (r->>'a'), 1, 'c', r->'a'), r;
END $$;
SQL

sub version
{
	my ($n) = @_;
	return qq({"a": $n, "c": $n, "b$n": 1});
}

my $get = "SELECT pgbatis.select_one('a.get')";

sub get_while
{
	return "SELECT pgbatis.select_one('a.get', to_jsonb(" . literal($_[0]) . '::text))';
}

run($session, 'SELECT load_version(1)');
gives($session, get_while('SELECT load_version(2)'), version(1), 'reloaded by the statement itself');
gives($session, $get, version(2), '... and the next call has the new one');
gives($session, get_while("SELECT load_version(3); SELECT assert_whole(pgbatis.select_one('a.get'))"),
	version(2), 'reloaded and called again by the statement');
gives($session, get_while('SELECT pgbatis.drop_mapper(name) FROM pgbatis.mapper_files'),
	version(3), 'dropped by the statement');
fails($session, $get, qr/42704/, '... and the next call finds none');

run($session, 'SELECT load_version(4)');
fails($session, get_while("SELECT load_version(5); $get; SELECT 1/0"), qr/22012/, 'reloaded by a statement that fails');
gives($session, $get, version(4), '... which takes that back');
gives(
	$session, "BEGIN; SAVEPOINT s; SELECT FROM load_version(6); $get; ROLLBACK TO s; $get; COMMIT",
	version(6) . "\n" . version(4),
	'a load under a savepoint that is rolled back');
gives($session, "UPDATE pgbatis.mappers SET source = regexp_replace(source, '4', '7', 'g'); $get",
	version(7), 'a change by plain SQL');

my $other = connect_to($node);
run($other, $get);
gives(
	$session, "BEGIN; DROP EXTENSION pgbatis; CREATE EXTENSION pgbatis; SELECT FROM load_version(8); $get; ROLLBACK; $get",
	version(8) . "\n" . version(7),
	'the extension is dropped and created, and that is rolled back');
gives($session, get_while('DROP EXTENSION pgbatis'), version(7), 'the extension is dropped by the statement');
run($session, 'CREATE EXTENSION pgbatis');
fails($_, $get, qr/42704/, 'a new extension has no mappers') for $session, $other;
run($session, 'SELECT load_version(9)');
gives($_, $get, version(9), '... until they are loaded') for $session, $other;

# The type handler of d.get makes its compiling wait for the registrations, while a.alone is reloaded.
my $handled = '<select id="get" resultType="int">SELECT #{n,typeHandler=IntegerTypeHandler}</select>';
my $expand = q{SELECT pgbatis.expand('{"$lazy": {"a": {"statement": "a.alone", "many": false},
	"d": {"statement": "d.get", "params": 0, "many": false}}}')};
run($other, load('d', $handled) . 'BEGIN; LOCK pgbatis.registrations; SELECT load_version(1)');
$session->query_until(qr/sent/, "\\echo sent\n$expand;\n");
$node->poll_query_until('postgres', 'SELECT true FROM pg_locks WHERE NOT granted') or die 'the call did not wait';
run($other, 'COMMIT');
fails($session, '', qr/40001: mappers were reloaded/, 'expand does not mix references of two versions');
gives($session, $expand, '{"a": 1, "d": 0}', '... and works when tried again');
$_->quit for $session, $other;

# a.alone has a connection read one of the files before the others.
$node->pgbench(
	'--no-vacuum --client=6 --jobs=3 --transactions=1000 --protocol=prepared --random-seed=1', 0,
	[qr{processed: 6000/6000}], [qr/\Apgbench: setting random seed to 1\n\z/],
	'reloads under pgbench',
	{
		'reload@2' => "SELECT load_version(nextval('version'))",
		'read@2' => "SELECT assert_whole(pgbatis.select_one('a.get'))",
		'resolve@1' => q{SELECT assert_whole(pgbatis.resolve('{"statement": "a.get", "many": false}'))},
		'read_one@2' => "SELECT pgbatis.select_one('a.alone')",
	});
cmp_ok($node->safe_psql('postgres', 'SELECT last_value FROM version'), '>', 1000, 'there were many');
log_is_clean($node);

# The checkpoint puts the uncommitted rows on disk.
$node->safe_psql('postgres', 'SELECT load_version(10)');
my $loader = connect_to($node);
run($loader, 'BEGIN; SELECT load_version(11); CHECKPOINT');
kill_and_restart($loader);
is($node->safe_psql('postgres', $get), version(10), 'kill -9 before a load commits leaves the old mappers');

$loader = connect_to($node);
$loader->query_until(
	qr/sent/, "\\echo sent
	DO \$\$ BEGIN FOR n IN 12..100000 LOOP PERFORM load_version(n); COMMIT; END LOOP; END \$\$;\n");
$node->poll_query_until('postgres', "SELECT pgbatis.select_one('a.alone')::int > 20") or die 'nothing was loaded';
$node->safe_psql('postgres', 'CREATE TABLE flushes_the_log ()');
kill_and_restart($loader);
my $result = $node->safe_psql('postgres', $get);
my ($survivor) = $result =~ /"a": (\d+)/;
is($result, version($survivor), 'kill -9 amid loads leaves one version, whole');
cmp_ok($survivor, '>', 20, '... and none that was committed is lost');

done_testing();

# The server cannot start until the old one's processes have gone.
sub kill_and_restart
{
	my ($client) = @_;
	my @pids = split(/\n/, $node->safe_psql('postgres', 'SELECT pid FROM pg_stat_activity WHERE pid <> pg_backend_pid()'));
	$node->kill9;
	kill('KILL', @pids);
	$client->{run}->kill_kill;
	unlink($node->data_dir . '/postmaster.pid', $node->host . '/.s.PGSQL.' . $node->port . '.lock');
	for (1 .. 600)
	{
		return if $node->start(fail_ok => 1);
		usleep(100_000);
	}
	die 'the server did not start again';
}

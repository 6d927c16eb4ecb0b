# check_mappers on the conformance suites, and generated functions across a dump.
use strict;
use warnings;

use File::Basename qw(basename dirname);
use FindBin;
use lib $FindBin::RealBin;
use Harness qw(start_server literal log_is_clean);
use PostgreSQL::Test::Utils;
use Test::More;

my $node = start_server('check');

# MyBatis ran all these statements, so none may get an error. Those that it refuses on purpose fail
# on their values or their rows, or are below: they lack a column that their map cannot do without.
my %lacks_column = (
	'discriminator' => 'discriminator.noColumn',
	'fold' => 'prefixes.notedMissing');

my @suites = map { dirname($_) } glob "$ENV{PGBATIS_ROOT}/test/conformance/suites/*/schema.sql";
cmp_ok(scalar @suites, '>=', 12, 'the suites are there');
for my $suite (@suites)
{
	my $name = basename($suite);
	my $sql = "CREATE EXTENSION pgbatis;\n" . slurp_file("$suite/schema.sql");
	for my $file (glob "$suite/*.xml")
	{
		my $function = basename($file) eq 'config.xml' ? 'load_config' : 'load_mapper';
		$sql .= "SELECT pgbatis.$function(" . literal(slurp_file($file)) . ");\n";
	}
	$node->safe_psql('postgres', qq{CREATE DATABASE "$name"});
	$node->safe_psql($name, $sql);

	is( $node->safe_psql(
			$name, "SELECT statement, message FROM pgbatis.check_mappers() WHERE severity = 'error'"),
		'',
		"$name has no error");
	is( $node->safe_psql(
			$name, "SELECT bool_or(statement = '$lacks_column{$name}') FROM pgbatis.check_mappers()
				WHERE code = 'missing-column' AND hint LIKE 'A call fails%'"),
		't',
		"$lacks_column{$name} is found") if $lacks_column{$name};
	is( $node->safe_psql(
			$name, 'SELECT count(*) FROM pgbatis.mapper_files, pgbatis.create_functions(namespace, namespace)'),
		$node->safe_psql($name, 'SELECT count(*) FROM pgbatis.statements'),
		"$name gets a function for each statement");
	is( $node->safe_psql(
			$name, "SELECT count(*) FROM pgbatis.update_api('api', array(SELECT namespace FROM pgbatis.mapper_files))"),
		$node->safe_psql($name, 'SELECT count(*) FROM pgbatis.statements'),
		"$name gets one from create_api too");
	is($node->safe_psql($name, "SELECT message FROM pgbatis.check_mappers() WHERE code = 'stale-function'"),
		'', "no new function of $name is stale");
}

$node->safe_psql(
	'postgres', q{
	SELECT pgbatis.load_mapper('<mapper namespace="m"><select id="old">SELECT 1</select>
		<select id="next" resultType="int">SELECT #{n} + 1</select></mapper>');
	SELECT pgbatis.create_functions('m', 'api');
	SELECT pgbatis.load_mapper($$<mapper namespace="t"><select id="has" resultType="boolean">
		SELECT ${_parameter.containsKey('key') ? 'true' : 'false'}</select></mapper>$$);
	SELECT pgbatis.create_api('t', 'typed');
	CREATE DATABASE restored});
my $dump = $node->basedir . '/dump.sql';
command_ok([ 'pg_dump', '--no-comments', '--file', $dump, $node->connstr('postgres') ], 'pg_dump');
$node->safe_psql('restored', slurp_file($dump));
is($node->safe_psql('restored', 'SELECT api.next(n => 1)'), '2', 'a restored function works');
is($node->safe_psql('restored', 'SELECT typed.has(), typed.has(key => NULL)'), 'false|true', 'and one of create_api');
is( $node->safe_psql('restored', "SELECT pgbatis.drop_mapper('t'); SELECT pgbatis.update_api('typed');
		SELECT count(*) FROM pg_proc WHERE pronamespace = 'typed'::regnamespace"),
	"\n0",
	'which update_api knows for its own');
is( $node->safe_psql(
		'restored', q{
		SELECT pgbatis.load_mapper('<mapper namespace="m"><select id="next">SELECT 1</select></mapper>');
		SELECT pgbatis.create_functions('m', 'api');
		SELECT count(*) FROM pg_proc WHERE pronamespace = 'api'::regnamespace}),
	"m\napi.next()\n1",
	'restored functions are replaced and dropped');

log_is_clean($node);
done_testing();

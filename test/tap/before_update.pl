# The library works in a database that is still at 0.1.0, and what that holds carries over to the
# current version, by ALTER EXTENSION UPDATE and by a dump.
use strict;
use warnings;

use Harness qw(new_server connect_to run gives fails load log_is_clean);
use PostgreSQL::Test::Utils;
use Test::More;

my $node = new_server('main');
$node->append_conf('postgresql.conf', 'shared_preload_libraries = pgbatis');
$node->start;
$node->safe_psql('postgres', "CREATE EXTENSION pgbatis VERSION '0.1.0';" . slurp_file('test/releases/0.1.0.sql') . <<'SQL');
CREATE ROLE deployer;
GRANT EXECUTE ON ALL FUNCTIONS IN SCHEMA pgbatis TO deployer;
CREATE ROLE backup LOGIN;
GRANT SELECT ON ALL TABLES IN SCHEMA pgbatis, public TO backup;
CREATE ROLE etl IN ROLE pg_read_all_data, pg_write_all_data;
SQL

my $session = connect_to($node);
my $all_right = 'SELECT bool_and(actual IS NOT DISTINCT FROM expected) FROM answers()';
gives($session, $all_right, 't', 'the rows of 0.1.0 work');

my $shop = load('shop', <<'XML');
<cache/>
<select id="find" resultType="Account">SELECT account_id FROM account WHERE account_id = #{id}</select>
<select id="shout" resultType="string">SELECT '${@Util@shout("a")}' || #{s,typeHandler=Loud}</select>
<update id="touch">UPDATE account SET secret = secret</update>
XML
gives($session, <<"SQL", '"Ab"', 'a role that is granted the functions loads and registers');
SET ROLE deployer;
$shop $shop
SELECT FROM pgbatis.load_config('<configuration><properties><property name="table" value="public.account"/></properties></configuration>');
SELECT FROM pgbatis.register_static('\@Util\@shout', 'upper(text)');
SELECT FROM pgbatis.register_type_handler('Loud', 'lower(text)');
RESET ROLE;
SELECT pgbatis.select_one('shop.shout', '"B"')
SQL
gives($session, "SELECT row_count FROM pgbatis.execute('shop.touch')", '1', 'a write');
gives($session, "SELECT count(*) FROM pgbatis.check_mappers('shop') WHERE severity = 'error'", '0', 'check_mappers');
gives($session, "SELECT count(*) FROM pgbatis.create_functions('shop', 'api')", '3', 'create_functions');
gives($session, 'SELECT api.find(id => 1)', '{"account_id": 1}', 'a generated function');

my $find = "SELECT pgbatis.select_one('shop.find', '1')";
my $hits = "SELECT shared_hits FROM pgbatis.stats() WHERE statement = 'shop.find'";
gives($session, "$find; SELECT FROM pgbatis.reset_stats(); $find; $hits",
	qq({"account_id": 1}\n{"account_id": 1}\n1), 'the shared cache');

run($session, "CREATE FUNCTION as_superuser() RETURNS jsonb SECURITY DEFINER RETURN pgbatis.select_one('bank.echo', '1')");
my $replace = "UPDATE pgbatis.mappers SET source = replace(source, '+ 1', '/ 0')";
run($session, 'SET ROLE etl');
fails($session, $_, qr/42501: permission denied for table/, "pg_write_all_data: $_")
  for $replace, 'UPDATE pgbatis.mapper_files SET raw_substitution = true', 'DELETE FROM pgbatis.config',
  "INSERT INTO pgbatis.registrations VALUES ('H', 'type handler', 1)",
  "$replace RETURNING as_superuser()";
run($session, 'RESET ROLE');

my $folder = PostgreSQL::Test::Utils::tempdir_short();

sub restores
{
	my ($database) = @_;
	$node->safe_psql('postgres', "CREATE DATABASE $database");
	$node->command_ok([ 'pg_dump', '--username=backup', '--no-sync', "--file=$folder/$database", 'postgres' ],
		"$database: a role that was granted the tables of 0.1.0 dumps");
	$node->command_ok([ qw(psql -Xq --set=ON_ERROR_STOP=1), "--dbname=$database", "--file=$folder/$database" ],
		"$database: restore");
	is($node->safe_psql($database, <<"SQL"), qq(t\nt\n{"account_id": 1}\nt), "$database: all is there, in the current version");
SELECT installed_version = default_version FROM pg_available_extensions WHERE name = 'pgbatis';
$all_right;
SELECT api.find(id => 1);
SELECT has_table_privilege('backup', 'pgbatis.config', 'SELECT');
SQL
}

restores('before_update');
$node->safe_psql('postgres', 'ALTER EXTENSION pgbatis UPDATE');
gives($session, $all_right, 't', 'an open connection works on after the update');
restores('after_update');

# The entry that an option must end is made before there is a table of options to depend on.
$node->safe_psql('postgres', 'DROP SCHEMA api CASCADE; DROP EXTENSION pgbatis CASCADE');
run($session, "CREATE EXTENSION pgbatis VERSION '0.1.0'; GRANT EXECUTE ON FUNCTION pgbatis.load_config(bytea) TO deployer; $shop");
my $find_twice = "SELECT FROM pgbatis.reset_stats(); $find; $find; $hits";
gives($session, $find_twice, qq({"account_id": 1}\n{"account_id": 1}\n1), 'a result is cached before the update');
$node->safe_psql('postgres',
	"ALTER EXTENSION pgbatis UPDATE; SET ROLE deployer; SELECT pgbatis.set_option('mapUnderscoreToCamelCase', 'true')");
gives($session, $find_twice, qq({"accountId": 1}\n{"accountId": 1}\n1),
	'a role that was granted load_config sets an option, which ends that entry');
$node->safe_psql('postgres', 'DELETE FROM pgbatis.options');
gives($session, $find_twice, qq({"account_id": 1}\n{"account_id": 1}\n1), 'so does plain SQL');

$session->quit;
log_is_clean($node);
done_testing();

# Mappers, config, options, registrations, grants and generated functions survive pg_dump and pg_upgrade.
use strict;
use warnings;

use Harness qw(new_server start_server load log_is_clean);
use PostgreSQL::Test::Utils;
use Test::More;

my ($version) = slurp_file('pgbatis.control') =~ /^default_version = '(.+)'$/m;
my $folder = PostgreSQL::Test::Utils::tempdir_short();
my $old = start_server('old', install_path => $ENV{PGBATIS_OLDER_INSTALLATION});
my $new = new_server('new');

$old->safe_psql(
	'postgres',
	slurp_file("test/releases/$version.sql")
	  . load('loaded', "<!-- tab\t, backslash \\., CRLF\r\n -->" . '<select id="get" resultType="int">SELECT 7</select>') . <<'SQL');
CREATE MATERIALIZED VIEW snapshot AS SELECT pgbatis.select_one('bank.first')->>'secret';
CREATE ROLE deployer;
GRANT EXECUTE ON FUNCTION pgbatis.drop_mapper TO deployer;
SQL

my $elements = <<'XML';
<select id="find" resultType="Kite">SELECT id, label FROM public.kite WHERE id = #{id}</select>
<update id="patch">UPDATE kite SET id = id <if test="_parameter.containsKey('label')">, label = #{label}</if></update>
XML

# A dump has the schemas in the order of their names, so one comes before pgbatis and one after.
$old->safe_psql('postgres',
		"CREATE TABLE kite AS SELECT 1 AS id, 'red' AS label;"
	  . load('kites', $elements . '<select id="gone" resultType="int">SELECT 1</select>')
	  . "SELECT FROM pgbatis.create_api('kites', 'api', 'composite');"
	  . load('kites', $elements)
	  . load('tails', '<select id="gone" resultType="int">SELECT 2</select>')
	  . <<'SQL');
SELECT FROM pgbatis.update_api('api');
SELECT FROM pgbatis.create_api('kites', 'web');
CREATE VIEW api.labels AS SELECT label FROM api.find(id => 1);
CREATE MATERIALIZED VIEW api.kept AS SELECT web.find(id => 1)->>'label';
SQL

my $api_state = <<'SQL';
SET client_min_messages = error;
SET log_min_messages = error;
BEGIN;
SELECT params FROM api.patch() UNION ALL SELECT params FROM web.patch(label => NULL);
ROLLBACK;
BEGIN;
TABLE api.labels UNION ALL TABLE api.kept;
SELECT count(*) FROM pgbatis.check_mappers() WHERE code = 'stale-function';
SELECT pgbatis.update_api('api', '{tails}');
SELECT count(*) FROM pg_class WHERE relnamespace = 'api'::regnamespace AND relkind = 'c';
ROLLBACK;
SQL
my $api_before = <<'TEXT' =~ s/\n\z//r;
{}
{"label": null}
red
red
0
api.tails_gone(bigint,bigint)
api.find(integer,bigint,bigint)
api.patch(text)
1
TEXT
is($old->safe_psql('postgres', $api_state), $api_before, 'the API to keep');

my $state = $api_state . <<'SQL';
SELECT * FROM pgbatis.mappers ORDER BY name;
TABLE pgbatis.config;
SELECT * FROM pgbatis.options ORDER BY name;
SELECT * FROM pgbatis.registrations ORDER BY name;
TABLE pgbatis.interceptors;
SELECT * FROM pgbatis.statements ORDER BY id;
SELECT name, actual, actual = expected FROM answers();
TABLE snapshot;
SELECT has_function_privilege(role, 'pgbatis.drop_mapper(text)', 'EXECUTE') FROM unnest('{deployer,public}'::name[]) role;
SET ROLE deployer;
SELECT pgbatis.select_one('loaded.get');
SQL
my $before = $old->safe_psql('postgres', $state);
like($before, qr/(\|t\n.*){6}hello\nt\nf\n7\z/s, 'the state to keep');

# The options of pg_dump, and the command that restores.
my %formats = (
	plain => [ ['--format=plain'], [qw(psql -Xq --set=ON_ERROR_STOP=1 --file)] ],
	custom => [ ['--format=custom'], [qw(pg_restore --single-transaction)] ],
	parallel => [ [qw(--format=directory --jobs=4)], [qw(pg_restore --exit-on-error --jobs=4)] ]);

for my $format (sort keys %formats)
{
	my ($options, $restore) = @{ $formats{$format} };
	my ($program, @arguments) = @$restore;
	$old->safe_psql('postgres', "CREATE DATABASE $format");
	$old->command_ok([ 'pg_dump', @$options, '--no-sync', "--file=$folder/$format", 'postgres' ], "$format: dump");
	$old->command_ok([ $program, "--dbname=$format", @arguments, "$folder/$format" ], "$format: restore");
	is($old->safe_psql($format, $state), $before, "$format: all is as it was");
	$old->safe_psql('postgres', "DROP DATABASE $format");
}

$old->safe_psql('postgres', <<'SQL');
CREATE ROLE shop LOGIN;
CREATE DATABASE shop OWNER shop;
CREATE DATABASE shop_again OWNER shop;
SQL
$old->safe_psql('shop',
	'CREATE EXTENSION pgbatis; GRANT INSERT ON ALL TABLES IN SCHEMA pgbatis TO shop; SET ROLE shop;'
	  . slurp_file("test/releases/$version.sql"));
$old->command_ok([ 'pg_dump', '--username=shop', '--no-sync', "--file=$folder/shop", 'shop' ], "the owner's dump");
$old->command_ok([ qw(psql -Xq --set=ON_ERROR_STOP=1 --dbname=shop_again), "--file=$folder/shop" ], '... restores');
is($old->safe_psql('shop_again', 'SELECT bool_and(actual IS NOT DISTINCT FROM expected) FROM answers()'),
	't', '... and is whole');
$old->safe_psql('postgres', 'DROP DATABASE shop; DROP DATABASE shop_again');
$old->stop;

my $versions = $old->pg_version . ' to ' . $new->pg_version;
chdir($folder) or die "$folder: $!";
command_ok(
	[
		'pg_upgrade', '--no-sync', "--socketdir=$folder",
		'--old-bindir' => $old->config_data('--bindir'),
		'--old-datadir' => $old->data_dir,
		'--old-port' => $old->port,
		'--new-datadir' => $new->data_dir,
		'--new-port' => $new->port
	],
	"pg_upgrade from $versions")
  or diag(map { slurp_file($_) } glob($new->data_dir . '/pg_upgrade_output.d/*/log/pg_upgrade_dump_*.log'));
chdir('/') or die "/: $!";
$new->start;
is($new->safe_psql('postgres', $state), $before, 'pg_upgrade: all is as it was');
is( $new->safe_psql(
		'postgres',
		load('loaded', '<select id="get" resultType="int">SELECT 8</select>') . "SELECT pgbatis.select_one('loaded.get')"),
	'8', 'pg_upgrade: a mapper can be replaced');
$new->command_like(
	[ $new->config_data('--bindir') . '/pg_dump', '--data-only', 'postgres' ],
	qr/^COPY pgbatis.mappers /m,
	'pg_upgrade: mappers are still dumped');

log_is_clean($_) for $old, $new;
done_testing();

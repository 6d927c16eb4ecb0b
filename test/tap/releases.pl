# Whatever release a database began with, after ALTER EXTENSION UPDATE it equals a fresh one and
# still gives the answers of that release's file in test/releases.
use strict;
use warnings;

use Harness qw(new_server log_is_clean);
use PostgreSQL::Test::Utils;
use Test::More;

my $node = new_server('main');
$node->start;
my ($current) = slurp_file('pgbatis.control') =~ /^default_version = '(.+)'$/m;
my @releases = map { /--([\d.]+)\.sql$/ } glob('src/sql/pgbatis--*.sql');
my $all_right = 'SELECT bool_and(actual IS NOT DISTINCT FROM expected) FROM answers()';

sub new_database
{
	my ($sql) = @_;
	$node->safe_psql('postgres', 'SET client_min_messages = warning; DROP DATABASE IF EXISTS db; CREATE DATABASE db');
	$node->safe_psql('db', $sql);
}

# Once its members are set free, pg_dump prints all there is to know of them.
sub describe_extension
{
	my $members = $node->safe_psql('db', <<'SQL');
SELECT format('ALTER EXTENSION pgbatis DROP %s %s;', type, identity)
FROM pg_depend member, pg_identify_object(classid, objid, 0)
WHERE deptype = 'e' AND refobjid = (SELECT oid FROM pg_extension WHERE extname = 'pgbatis')
	AND NOT EXISTS (SELECT FROM pg_depend WHERE (classid, objid, deptype) = (member.classid, member.objid, 'i'))
ORDER BY 1
SQL
	my $dumped = $node->safe_psql('db',
		"SELECT t::regclass::text, c FROM pg_extension, unnest(extconfig, extcondition) u (t, c) ORDER BY 1");
	$node->safe_psql('db', $members);
	my ($dump, $errors) = run_command([ 'pg_dump', '--schema-only', '--schema=pgbatis', $node->connstr('db') ]);
	die $errors if $errors ne '';
	return [ grep { !/^\\(un)?restrict/ } split(/\n/, "$members\n$dumped\n$dump") ];
}

# Returns whether the answers are right, and the description.
sub upgrade
{
	my ($from, $to) = @_;
	new_database("CREATE EXTENSION pgbatis VERSION '$from';" . slurp_file("test/releases/$from.sql"));
	my (undef, $verdict) = $node->psql('db', "ALTER EXTENSION pgbatis UPDATE TO '$to'; $all_right");
	return ($verdict eq 't', describe_extension());
}

new_database('CREATE EXTENSION pgbatis');
my $fresh = describe_extension();

for my $release (@releases)
{
	my ($answers, $description) = upgrade($release, $current);
	ok($answers, "$release: its rows and lazy references work in $current");
	is_deeply($description, $fresh, "$release: updated to $current, it equals a fresh extension");
}

# Upgrade scripts with a mistake each, to show that the above would find it.
my $function = 'pgbatis.stats()';
my @mistakes = (
	'CREATE FUNCTION pgbatis.forgotten() RETURNS int RETURN 1',
	"ALTER EXTENSION pgbatis DROP FUNCTION $function",
	"ALTER FUNCTION $function COST 7",
	"COMMENT ON FUNCTION $function IS 'outdated'",
	'GRANT SELECT ON pgbatis.mappers TO PUBLIC',
	'ALTER TABLE pgbatis.config DISABLE TRIGGER announce_change',
	"SELECT pg_extension_config_dump('pgbatis.config', 'WHERE false')");

sub upgrade_by
{
	my ($sql) = @_;
	my $script = "$ENV{PGBATIS_EXTENSION_DIR}/pgbatis--$current--scratch.sql";
	append_to_file($script, "$sql;\n");
	my @outcome = upgrade($current, 'scratch');
	unlink($script) or die "$script: $!";
	return @outcome;
}

SKIP:
{
	skip('scratch scripts go only into the private installation of scripts/test', 1) unless $ENV{PGBATIS_EXTENSION_DIR};
	is_deeply([ upgrade_by('SELECT') ], [ 1, $fresh ], 'a script that changes nothing passes');
	ok(!eq_array((upgrade_by($_))[1], $fresh), "noticed: $_") for @mistakes;
	ok(!(upgrade_by("DELETE FROM pgbatis.$_"))[0], "noticed: lost $_") for qw(mappers config registrations option_values types);
}

log_is_clean($node);
done_testing();

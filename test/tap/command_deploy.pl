# The pgbatis command as a whole deployment: --check, check PATH, --set and --api.
use strict;
use warnings;

use Command qw(server sql new_project put mapper pgbatis answers names options);
use Test::More;

server();
sql("CREATE TABLE pot (id int PRIMARY KEY, pot_size int NOT NULL); INSERT INTO pot VALUES (1, 3), (2, 5)");

sub pots
{
	my ($columns, $condition) = @_;
	return "<mapper namespace='pots'><select id='findPots' resultType='Pot'>
		SELECT $columns FROM pot WHERE $condition</select></mapper>";
}

sub functions
{
	return sql("SELECT string_agg(proname, ' ' ORDER BY proname) FROM pg_proc WHERE pronamespace = to_regnamespace('api')");
}

# Checking before the commit

new_project('db/Pots.xml' => pots('pot_size', 'id = #{id}'));
pgbatis([ 'check', '--api=api', '--set=bigNumbers=string', 'db' ], 0, qr/\A0 errors, 0 warnings\.\n\z/, 'check PATH');
is_deeply([ names(), options(), functions() ], [ [], {}, '' ], 'it commits nothing');
pgbatis([ 'load', '--check', 'db' ], 0, qr/\A0 errors, 0 warnings\.\nloaded  db\/Pots\.xml \(pots\)\nLoaded 1 mapper\.\n\z/, '--check');

put('db/Pots.xml' => pots('pot_sise', 'id = #{id}'));
my $finding = qr/\Adb\/Pots\.xml:2: error: .*pot_sise.*\n(  hint: .*\n)?1 error, 0 warnings\.\n/;
pgbatis([ 'check', 'db/Pots.xml' ], 1, qr/$finding\z/, 'check finds an error in a file');
pgbatis([ 'load', '--check', '--api=api', 'db' ], 1, qr/^db\/Pots\.xml:2: error: (?!.*loaded).*rolled back/msi, '--check refuses it');
answers([ 'findPots', '{"id": 1}' ], [ { pot_size => 3 } ], 'the old version still answers');
is(functions(), '', 'and no function is made');
pgbatis([ 'check', 'db/Pot.xml' ], 1, qr/"db\/Pot\.xml" is neither a file nor a folder/, 'a misspelt path');

put('db/Pots.xml' => pots('pot_size', 'true <if test="autorId != null">AND id = #{authorId}</if>'));
pgbatis([ 'load', '--check', 'db' ], 0, qr/^0 errors, 1 warning\.\nloaded/m, 'a warning does not refuse');

new_project(
	'Columns.xml' => "<mapper namespace='columns'><sql id='all'>id</sql></mapper>",
	'Pots.xml' => pots('<include refid="columns.all"/>', 'true'));
pgbatis([ 'load', '--check', '.' ], 0, qr/^Loaded 2/m, 'two namespaces');
put('Columns.xml' => "<mapper namespace='columns'/>");
pgbatis([ 'load', '--check', 'Columns.xml' ], 1, qr/\APots\.xml:2: error/, 'a file that breaks another is refused');

# Options

new_project('Pots.xml' => pots('pot_size', 'id = ${id}'), 'pgbatis-options.json' => '{"properties.id": 1, "cacheEnabled": false}');
pgbatis([ 'load', '--set', 'mapUnderscoreToCamelCase=true', '--set=properties.id=1 + 1', '.' ],
	0, qr/^option  mapUnderscoreToCamelCase=true \(--set\)\noption  properties\.id \(--set\)$/m, '--set');
answers(['findPots'], [ { potSize => 5 } ], 'it wins over pgbatis-options.json');
pgbatis([ 'load', '--unset=cacheEnabled', '--set=properties.id=', '--set=properties.a=b=c' ], 0, qr/^unset   cacheEnabled$/m,
	'options alone');
is_deeply(options(), { mapUnderscoreToCamelCase => 'true', 'properties.id' => '', 'properties.a' => 'b=c' }, 'the others stay');
pgbatis([ 'load', '--set=cacheEnabld=true', '.' ], 1, qr/Perhaps you meant "cacheEnabled".*comes from --set/s, 'an unknown option');
pgbatis([ 'load', '--set=cacheEnabled', '.' ], 2, qr/NAME=VALUE/, 'one without a value');

put('config.xml' => '<configuration><settings><setting name="cacheEnabled" value="${cache}"/></settings></configuration>');
pgbatis([ 'load', '--set=properties.cache=false', '.' ], 0, qr/and the config/, 'a config may use a property of the same load');

# Functions

new_project('Pots.xml' => pots('pot_size', 'id = #{id}'), 'Odd.xml' => mapper('odd, "one"', one => 'SELECT 1'));
my @deploy = ('load', '--check', '--prune', '--api', 'api', '.');
pgbatis(\@deploy, 0, qr/^api     api \(2 functions\)\nLoaded 2 mappers\.\n\z/m, '--api');
is(sql('SELECT api.find_pots(id => 2)'), '{"pot_size": 5}', 'a function');

put('Pots.xml' => pots('id', 'pot_size = #{size}'));
unlink('Odd.xml');
pgbatis(\@deploy, 0, qr/\A0 errors, 0 warnings.*\(1 function\)/s, 'the check sees the new functions');
is(functions(), 'find_pots', 'that of a pruned mapper is gone');
is(sql('SELECT api.find_pots(size => 3)'), '{"id": 1}', 'the other has its new argument');

pgbatis([ @deploy, '--results=composite' ], 0, qr/\(1 function\)/, '--results');
is(sql('SELECT id FROM api.find_pots(size => 5)'), '2', 'the function has columns');
pgbatis([ @deploy, '--results=rows' ], 2, qr/jsonb or composite/, 'unknown results');
pgbatis([ 'load', '--results=composite', '.' ], 2, qr/needs --api/, 'results without functions');

sql('CREATE VIEW small_pots AS SELECT * FROM api.find_pots(size => 3)');
put('Pots.xml' => pots('id', 'id = #{id} AND pot_size = #{other}'));
pgbatis(\@deploy, 1, qr/\[stale-function\].*^WARNING: [^\n]*left as it was[^\n]*depend.*rolled back/ms, 'why a function stays stale');
sql('DROP VIEW small_pots');

put('Bad.xml' => mapper('bad', q => 'SELECT nothing FROM pot WHERE id = #{id}'));
pgbatis(\@deploy, 1, qr/\ABad\.xml:2: error(?!.*WARNING)/s, 'an error is told once');
pgbatis([ @deploy, '--set=checkIgnore=invalid-sql' ], 0, qr/^WARNING: .*bad\.q/m, "the generator's warning, if the check passes");

# Functions on the search path that fit better than the polymorphic ones of pg_catalog

sql("CREATE FUNCTION public.$_ RETURNS text LANGUAGE plpgsql AS 'BEGIN RAISE ''called''; END'")
  for 'format(text, text)', 'unnest(text[])', 'to_jsonb(text)', 'to_jsonb(record)';
new_project(
	'W.xml' => "<mapper namespace='w'><delete id='none'>DELETE FROM pot WHERE false</delete></mapper>",
	'application.yml' => 'mybatis.configuration.cache-enabled: false');
pgbatis([ 'load', '.' ], 0, qr/with options/, 'load calls none of them');
pgbatis([ 'run', 'none' ], 0, qr/"row_count": 0/, 'nor does run');
pgbatis(['schema'], 0, qr/"w\.none"/, 'nor schema');
sql('DROP FUNCTION public.format, public.unnest, public.to_jsonb(text), public.to_jsonb(record)');

# A role that may load mappers, but not set options

sql('CREATE ROLE loader LOGIN; GRANT EXECUTE ON FUNCTION pgbatis.load_mapper(bytea, text, boolean), pgbatis.drop_mapper TO loader');
new_project('Pots.xml' => mapper('pots', q => 'SELECT 1'), 'application.yml' => 'mybatis.configuration.cache-enabled: false');
pgbatis([ '-Uloader', 'load', '.' ], 0, qr/^Loaded 1 mapper\.\n.*cacheEnabled.* is not applied.*load_config/m, 'it loads');

# A database whose extension has not been updated

sql('CREATE DATABASE old');
{
	local $ENV{PGDATABASE} = 'old';
	sql("CREATE EXTENSION pgbatis VERSION '0.1.0'");
	pgbatis([ 'load', '--check', '.' ], 0, qr/^Loaded 1 mapper\.\n.*cacheEnabled.* is not applied.*UPDATE/m, 'it loads');
	answers(['q'], ['1'], 'it runs');
	pgbatis([ 'check', 'pots' ], 0, qr/0 errors/, 'it checks');
	pgbatis($_, 1, qr/\Apgbatis: .*version 0\.1\.0.*ALTER EXTENSION pgbatis UPDATE\n\z/, "@$_")
	  for [ 'load', '--api=api', '.' ], [ 'load', '--set=bigNumbers=string', '.' ], ['schema'];
}

done_testing();

# What the pgbatis command makes of the MyBatis keys in Spring Boot's files.
use strict;
use warnings;

use Command qw(server sql new_project put mapper pgbatis answers names options);
use Encode qw(encode);
use PostgreSQL::Test::Utils;
use Test::More;

my ($settings) = slurp_file('docs/mybatis.md') =~ /these settings: (.*?)\n\n/s;
server();

my $camel = 'mapUnderscoreToCamelCase';
my %camel = ($camel => 'true');
my $key = 'mybatis.configuration.map-underscore-to-camel-case';
my $pot = '<mapper namespace="pot"><select id="q" resultType="Pot">SELECT 1 AS pot_size</select>
	<sql id="variables">${a} ${b} ${c.d} ${e/f} ${tablePrefix} ${dbPassword}</sql></mapper>';

# Tests that a load of these files stores exactly these options. It must say nothing on standard
# error, or else what matches the pattern. Returns all that it prints.
sub applies
{
	my ($name, $files, $expected, $pattern, @arguments) = @_;
	local $Test::Builder::Level = $Test::Builder::Level + 1;    ## no critic (ProhibitPackageVars)
	new_project('mapper/Pot.xml' => $pot, ref $files ? %$files : ('application.yml' => $files));
	my ($out, $err) = pgbatis([ 'load', '.', @arguments ], 0, qr/^Loaded/m, $name);
	like($err, $pattern // qr/\A\z/, "$name: messages");
	is_deeply(options(), $expected, "$name: options");
	return $out . $err;
}

sub variables
{
	my (%values) = @_;
	return { map { ("properties.$_" => $values{$_}) } keys %values };
}

# Spellings

like(applies('nested keys', "mybatis:\n  configuration:\n    map-underscore-to-camel-case: true\n", \%camel),
	qr/^option  $camel=true \(application\.yml:3\)$/m, 'the option is told with its place');
answers(['q'], [ { potSize => 1 } ], 'it has its effect');
applies(s/\s+/ /gr, $_, \%camel)
  for "$key: on", "mybatis.configuration:\n  $camel: 'Yes'", 'MyBatis: {configuration.map_underscore_to_camel_case: 1}',
  'MYBATIS.CONFIGURATION.MAP_UNDERSCORE_TO_CAMEL_CASE: TRUE', 'mybatisPlus.configuration.mapunderscoretocamelcase: true';
applies('.yaml', { 'application.yaml' => "$key: true" }, \%camel);
applies("$_ in UTF-16", { "application.$_" => encode('UTF-16', "$key: true\r\n") }, \%camel) for qw(yml properties);
applies('an empty value', "$key:\nmybatis.mapper-locations: []", {});
applies('the name of a variable of the environment', 'MYBATIS_CONFIGURATION_CACHEENABLED: false', {}, qr/no use for them: MYBATIS_/);
applies('keys for Java', "mybatis:\n  type-aliases-package: a.b\n  configuration.log-impl: c\nserver.port: 1",
	{}, qr/application\.yml: not applied.*: mybatis\.type-aliases-package, mybatis\.configuration\.log-impl$/);

my %all = (
	(map { ($_ => 'false') } $settings =~ /`(\w+)`/g),
	autoMappingBehavior => 'FULL', localCacheScope => 'STATEMENT', defaultStatementTimeout => '5',
	defaultScriptingLanguage => 'raw', databaseId => 'pg');
applies('every setting that pgbatis reads', join('', map { "mybatis.configuration.$_: \L$all{$_}\n" } keys %all), \%all);

# The formats

applies('anchors', <<'YAML', { %camel, cacheEnabled => 'false', useGeneratedKeys => 'true' });
first: &one {cache-enabled: &off no, use-generated-keys: true, map-underscore-to-camel-case: *off}
second: &two {use-generated-keys: false}
mybatis:
  configuration:
    map-underscore-to-camel-case: true
    <<: [*one, *two]
YAML
applies('variables', <<'YAML', variables(a => 'true', b => '', 'c.d' => '010', 'e/f' => "x\ty\@", tablePrefix => 't_'));
mybatis:
  configuration-properties: {a: yes, b: ~, c: {d: '010'}, "[e/f]": "x\ty@"}
  configuration.variables: {a: weaker, tablePrefix: t_}
YAML
applies('a number that YAML changes', 'mybatis.configuration-properties: {a: 010, b: 1.10, c.d: 1.5}',
	variables('c.d' => '1.5'), qr/\.a is ambiguous.*quoted.*\.b is ambiguous/s);
applies("Maven's placeholder", "spring.profiles.active: \@profile\@\n$key: true\nmybatis.configuration.database-id: \@db\@",
	\%camel, qr/database-id is ambiguous: Maven/);

applies('.properties', { 'application.properties' => <<"TEXT" }, variables(a => "\x{e9}\x{1f600}\t=", b => 'one, two ', 'c.d' => "\x{e9}", 'e/f' => '#'));
# a comment does not go on \\
mybatis.configuration-properties.a = \\u00e9\\uD83D\\uDE00\\t\\=
! mybatis.configuration-properties.tablePrefix=no
  mybatis.configuration-\\\r
     properties.b:one, \\
     two\x20
mybatis.configuration-properties.c.d=earlier
mybatis.configuration-properties.c.d \xe9
mybatis.configuration-properties[e/f]=#
TEXT
applies('UTF-8 in .properties', { 'application.properties' => "# \xc3\xa9\n$key=true\nmybatis.configuration-properties.a=\xc3\xa9" },
	\%camel, qr/properties:3: .* is ambiguous.*ISO 8859-1/);

# Which value wins

applies("$_->[1] wins over $_->[0]", { $_->[0] => "$key: false", $_->[1] => "$key: true" }, \%camel)
  for [qw(application.yaml application.yml)], [qw(application.yml application.properties)],
  [qw(application.properties config/application.yaml)];
applies('a later document', "$key: false\n---\n$key: true\n---\n", \%camel);
applies('pgbatis-options.json', { 'application.yml' => "$key: false", 'pgbatis-options.json' => qq({"$camel": true}) }, \%camel);
applies('--set', "$key: \${CAMEL}", \%camel, undef, "--set=$camel=true");
applies('two spellings', "$key: true\nmybatis.configuration.$camel: false", {}, qr/lines 1 and 2 spell one key/);

put('application.yml' => "$key: true");
pgbatis([ 'load', '.' ], 0, qr/^option  $camel=true/m, 'a key');
put('application.yml' => 'server.port: 1');
pgbatis([ 'load', '--prune', '.' ], 0, qr/the option $camel stays.*--unset $camel/, 'it leaves the file');
is_deeply(options(), \%camel, 'its option stays');

# Profiles

my %profiles = (
	'application.yml' => "spring.profiles.active: dev\n$key: false\nmybatis.configuration.cache-enabled: false",
	'application-dev.yml' => 'mybatis.configuration.cache-enabled: off',
	'application-prod.properties' => "$key=true");
applies('profiles that differ', \%profiles, { cacheEnabled => 'false' },
	qr/$key is ambiguous: it is false without a profile \(application\.yml:2\), but true with --profile prod \(application-prod\.properties:1\)/);
applies('--profile', \%profiles, { %camel, cacheEnabled => 'false' }, undef, '--profile=dev,prod');
applies('an unknown profile', "$key: true", \%camel, qr/has the profile "porc"/, '--profile=porc');
applies('only a profile has it', { 'application-dev.yml' => "$key: true" }, {}, qr/not set without a profile, but true/);
applies('only the default profile', { 'application-default.yml' => "$key: true" }, {}, qr/but not set with --profile/);
applies('an included profile', { 'application.yml' => 'spring.profiles.include: [db]', 'application-db.yml' => "$key: true" }, \%camel);
applies('a group', { 'application.yml' => 'spring.profiles.group.prod: db', 'application-db.yml' => "$key: true" },
	\%camel, undef, '--profile=prod');
my $expression = "$key: false\n---\nspring.config.activate.on-profile: a & b & !(c | d)\n$key: true";
applies('an expression', $expression, {}, qr/but true with --profile a,b /);
applies("it is $_->[1] for $_->[0]", $expression, { $camel => $_->[1] }, undef, "--profile=$_->[0]")
  for [ 'a,b', 'true' ], [ 'a', 'false' ], [ 'a,b,d', 'false' ];
applies('spring.profiles', "---\nspring.profiles: [a, b]\n$key: true", \%camel, undef, '--profile=b');
applies('documents of .properties', { 'application.properties' => "$key=true\n#---\nspring.config.activate.on-profile=a\n$key=false" },
	\%camel, qr/has the profile "b"/, '--profile=b');
applies('a comment after #---', { 'application.properties' => "$key=true\n#---\n\n# why\nspring.config.activate.on-profile=a" },
	{}, qr/not set without a profile/);

applies('two applications', { 'a/application.yml' => "$key: true", 'b/application.yml' => "$key: false", 'c/application.yml' => 'x: 1' },
	{}, qr/true for the application in a .* but false for the application in b /);
applies('tests', { 'src/main/resources/application.yml' => "$key: true", 'src/test/resources/application.yml' => "$key: false" },
	\%camel, qr/which is for tests/);
applies('an import', "spring.config.import: more.yml\n$key: true", \%camel, qr/import is not followed/);
applies('a file that is named', { 'more.yml' => "$key: true" }, \%camel, undef, 'more.yml');

# Placeholders and secrets

applies('placeholders', "app: {camelCase: '\${app.on}', 'on': yes, kind: 'on'}\n$key: \${app.camel-case:false}", \%camel);
{
	local $ENV{CAMEL} = 'true';
	applies('the environment', "$key: \${CAMEL:true}", {}, qr/yml:1: $key is ambiguous: \$\{CAMEL\} depends on where/);
}
applies('a circle', "x: \${x}\n$key: \${x}", {}, qr/form a circle/);

unlike(applies('secrets', <<'YAML', variables(tablePrefix => 't_'), qr/(looks like a secret.*){4}\.e\/f.*uses them: properties\.unused$/s), qr/hush/, 'none is printed');
spring.datasource.password: hush1
api.token: hush2
mybatis.configuration-properties:
  a: hush1
  b: Bearer ${api.token}
  c.d: postgres://me:hush3@host/db
  dbPassword: hush4
  "[e/f]": ${UNSET:hush5}
  tablePrefix: t_
  unused: hush6
YAML
my $variable = 'mybatis.configuration-properties.a';
unlike(applies('a variable that differs', { 'application.yml' => "$variable: hush1", 'application-a.yml' => "$variable: hush2" }, {}, qr/differently set/),
	qr/hush/, 'its values are not printed');

# A file above the PATH

new_project('res/mapper/deep/Pot.xml' => $pot, 'res/application.yml' => "$key: true");
pgbatis([ 'load', $_ ], 0, qr/^Loaded 1 mapper\.\npgbatis: "res\/application\.yml" has MyBatis settings, but.*\n\z/m, "it is named for $_")
  for 'res/mapper', 'res/mapper/deep/Pot.xml';
is_deeply(options(), {}, 'and not applied');
pgbatis([ 'load', 'res/mapper', 'res/application.yml' ], 0, qr/with options\.\n\z/, 'unless it is given');
put('res/application.yml' => 'mybatis.mapper-locations: mapper/**', '../application.yml' => "$key: true");
pgbatis([ 'load', 'res/mapper' ], 0, qr/mapper\.\n\z/, 'not one without settings, or outside the project');

# MyBatis-Plus, and the locations

sub config
{
	return "<configuration><settings>$_[0]</settings></configuration>";
}

my $plus = 'mybatis-plus.global-config.banner';
my $setting = qq(<setting name="$camel" value="false"/>);
applies('the default of MyBatis-Plus', "$plus: false", \%camel, qr/no use for them: $plus$/);
applies('its key', "mybatis-plus.configuration.$camel: false", { $camel => 'false' });
applies('its config', { 'application.yml' => 'mybatis-plus.config-location: classpath:c.xml', 'c.xml' => config($setting) }, {});
applies('a comment in it', { 'application.yml' => 'mybatis-plus.config-location: classpath:c.xml', 'c.xml' => config("<!-- $setting -->") },
	\%camel);
applies('both starters', "$key: false\nmybatis-plus.mapper-locations: '*.xml'", {}, qr/false for MyBatis' starter .* true for MyBatis-Plus'/);

like(applies('config-location',
		{ 'res/application.yml' => 'mybatis.configLocation: classpath:/b/c.xml', 'b/c.xml' => config(''), 'res/b/c.xml' => config($setting) },
		{}, qr/skipping .* since the config is/),
	qr/^config  res\/b\/c\.xml$/m, 'it chooses the config');
applies('a config that is elsewhere', 'mybatis.config-location: classpath:c.xml', {}, qr/"c\.xml" is not among the files/);

my %dialects = (
	'mapper/mysql/F.xml' => mapper('f', q => "SELECT 'mysql'"),
	'mapper/pg/F.xml' => mapper('f', q => "SELECT 'pg'"),
	'com/example/Beside.xml' => mapper('beside', q => 'SELECT 1'));
for my $locations ("[] = classpath*:mapper/pg/**/*.xml, classpath:/mapper/*.xml", "[0]=mapper/*.xml\nmybatis.mapper_locations[1]=pg/*",
	'=classpath:mapper/*.xml, classpath:mapper/pg/F.xml')
{
	applies('mapper-locations', { %dialects, 'application.properties' => "mybatis.mapper-locations$locations" },
		{}, qr/skipping ".*mysql\/F\.xml", which is outside.*taking 1 mapper from outside.*Beside/s);
	is_deeply(names(), [ 'com/example/Beside.xml', 'mapper/Pot.xml', 'mapper/pg/F.xml' ], 'they only settle the collision');
}
put('application.properties' => 'mybatis.mapper-locations=mapper/mysql/*');
pgbatis([ 'load', '.' ], 0, qr/^loaded  mapper\/mysql\/F\.xml.*^dropped mapper\/pg\/F\.xml$/ms, 'other locations');
put('application.properties' => 'mybatis.mapper-locations=mapper/${DIALECT}/*');
pgbatis([ 'load', '.' ], 1, qr/mapper-locations is ambiguous.*duplicate id/s, 'locations that are not known');

# Faults and limits

my $bomb = "a0: &a0 {}\n" . join('', map { "a$_: &a$_ [" . join(',', ('*a' . ($_ - 1)) x 9) . "]\n" } 1 .. 12);
my @faults = (
	[ "x: [hush\n", 'no valid YAML' ],
	[ "x:\n\ty: 1", ':3: .*such as a tab' ],
	[ "x: 1\nx: 2", ':3: a mapping has this key twice' ],
	[ "x: 1\n# \xd3\xc3 hush", ':3: this line is not in UTF-8' ],
	[ "x: \0", 'zero byte' ],
	[ 'x: "\0"', 'U\+0000' ],
	[ 'x: &x [*x]', 'no finished node' ],
	[ 'x: {<<: 1}', 'needs a mapping' ],
	[ 'x: ' . '[' x 100_000, 'deeper than the limit of 50' ],
	[ "a0: &a0 {}\n" . join('', map { "a$_: &a$_ [*a" . ($_ - 1) . "]\n" } 1 .. 60), 'aliases, it is deeper than' ],
	[ $bomb, 'more nodes than the limit of 100000' ],
	[ $bomb =~ s/\[(.*)\]/{<<: [$1]}/gr, 'more nodes than the limit of 100000' ],
	[ 'x: [' . '1,' x 10_000 . ']', 'more keys than the limit of 10000' ],
	[ 'x' x 1001 . ': 1', 'longer than the limit of 1000' ],
	[ "---\nx: 1\n" x 100, 'more documents than the limit of 100' ],
	[ '#' x (1024 * 1024), 'larger than the limit of 1 MB' ],
	[ 'x: ' . 'x' x 60_000 . join('', map { "\n$variable$_: \${x}" } 1 .. 1000), 'larger than the limit of 64 MB' ],
	[ join('', map { "$variable$_: x\n" } 1 .. 1000) . 'spring.profiles.default: a' . join('', map { "\n---\nspring.profiles: p$_" } 1 .. 90),
		'larger than the limit of 64 MB' ],
	[ 'spring.profiles: "' . '!' x 1001 . '"', 'profiles are longer' ],
	[ 'spring.profiles: ' . join('|', 'a' .. 'z'), 'more combinations than the limit of 256' ]);
for my $fault (@faults)
{
	my ($text, $problem) = @$fault;
	unlike(applies($problem, "$key: true\n$text", {}, qr/$problem.*no setting of Spring Boot is applied/s), qr/hush/, 'it quotes nothing');
}
pgbatis([ 'load', '--check', '.' ], 1, qr/\A1 error.*rolled back/s, '--check refuses such a file');
pgbatis([ 'load', 'mapper', 'application.yml' ], 2, qr/no setting/, 'and so does naming it');
applies('a faulty escape', { 'application.properties' => "$key=true\nx=C:\\users" }, {}, qr/properties:2: \\u is not followed/);
applies('a fault in a file without MyBatis', { 'application.yml' => "$key: true", 'helm/application.yml' => '{{- if x }}: [' },
	\%camel, qr/skipping that file\n\z/);
applies('a value that grows', 'x: ' . 'x' x 40_000 . "\n$variable: \${x}\${x}", {}, qr/longer than the limit of 64 kB/);
applies('an invalid value', "$key: maybe", {}, qr/is invalid: it takes true or false/);
pgbatis([ 'check', '.' ], 1, qr/\A1 error/, 'which is an error for check');

sql("CREATE DATABASE latin TEMPLATE template0 ENCODING 'LATIN1'");
{
	local $ENV{PGDATABASE} = 'latin';
	sql('CREATE EXTENSION pgbatis');
	applies('a value that the database cannot hold', "$key: true\n$variable: \xe4\xb8\xad",
		\%camel, qr/properties\.a \(application\.yml:2\) is not applied: .*LATIN1/);
	pgbatis([ 'check', '.' ], 1, qr/\A1 error/, 'which is an error for check');
}

done_testing();

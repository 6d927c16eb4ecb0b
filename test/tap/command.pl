# The pgbatis command, as installed, on a project laid out as Maven does.
use strict;
use warnings;

use Cwd qw(abs_path);
use Encode qw(encode);
use File::Basename qw(dirname);
use File::Path qw(make_path);
use IPC::Run;
use JSON::PP qw(decode_json);
use PostgreSQL::Test::Cluster;
use PostgreSQL::Test::Utils;
use Test::More;

my $node = PostgreSQL::Test::Cluster->new('main');
$node->init(extra => [ '--encoding=UTF8', '--no-locale' ]);
$node->start;
local @ENV{qw(PGHOST PGPORT PGDATABASE PGCLIENTENCODING)} = ($node->host, $node->port, 'postgres', 'UTF8');

my $blog = abs_path('examples/blog');
my $outside = abs_path(PostgreSQL::Test::Utils::tempdir());
my $project = "$outside/my project";
my $input = '';

sub put
{
	my ($path, $bytes) = @_;
	make_path(dirname("$project/$path"));
	open(my $file, '>:raw', "$project/$path") or die "$path: $!";
	print $file $bytes;
	close($file) or die "$path: $!";
}

sub mapper
{
	my ($namespace, %selects) = @_;
	my $body = join('', map { "<select id='$_' resultType='string'>$selects{$_}</select>\n" } sort keys %selects);
	return "<mapper namespace='$namespace'>\n$body</mapper>\n";
}

# Returns standard output. The pattern must match that and standard error, joined.
sub pgbatis
{
	my ($arguments, $status, $pattern, $name) = @_;
	local $Test::Builder::Level = $Test::Builder::Level + 1;    ## no critic (ProhibitPackageVars)
	IPC::Run::run([ 'pgbatis', @$arguments ], \$input, \my $out, \my $err);
	is($? >> 8, $status, "$name: status") or diag($err);
	like($out . $err, $pattern, $name);
	return $out;
}

sub answers
{
	my ($arguments, $expected, $name) = @_;
	is_deeply(decode_json(pgbatis([ 'run', @$arguments ], 0, qr/^[[{]/, $name)), $expected, "$name: value");
}

sub names
{
	return [ split(/\n/, $node->safe_psql('postgres', 'SELECT name FROM pgbatis.mapper_files ORDER BY 1')) ];
}

sub enter
{
	chdir($_[0]) or die "$_[0]: $!";
}

# Arguments and connections

pgbatis(['--help'], 0, qr/pgbatis load PATH/, 'help');
pgbatis([], 2, qr/Usage:/, 'no command');
pgbatis(['lode'], 2, qr/unknown command "lode"/, 'unknown command');
pgbatis([ 'load', '--prun', '.' ], 2, qr/unknown option --prun/, 'unknown option');
pgbatis([ 'check', '--prune' ], 2, qr/belong to load/, 'option of another command');
pgbatis([ 'check', '-d' ], 2, qr/-d needs a value/, 'option without its value');
pgbatis([ 'load', "$outside/absent" ], 2, qr/neither a file nor a folder/, 'missing path');
pgbatis([ 'check', '--dbname=absent' ], 2, qr/database "absent" does not exist/, 'failed connection');
pgbatis([ 'load', $blog ], 1, qr/Run CREATE EXTENSION pgbatis/, 'database without the extension');

$node->safe_psql('postgres', 'CREATE EXTENSION pgbatis;' . slurp_file("$blog/schema.sql"));

# Which files load, and under which names

my $odd = qq{it's a "\\! :x `y` \$(z)" \xc3\xa9.xml};
my $config = '<configuration><properties><property name="n" value="7"/></properties></configuration>';
put('pom.xml', '<project><!-- <mapper> --><mapper/></project>');
put('src/logback.xml', '<configuration><appender name="a"/><root level="info"/></configuration>');
put('src/log4j2.xml', '<configuration><properties/><appenders></appenders></configuration>');
put('src/mybatis-config.xml', "<?xml version='1.0'?>\n<!-- <project> -->\n$config");
put('src/BlogMapper.xml', slurp_file("$blog/BlogMapper.xml"));
put('src/a/Same.xml', "\xef\xbb\xbf" . mapper('same', one => 'SELECT 1', two => 'SELECT ${n}'));
put('src/b/Same.xml', encode('UTF-16', mapper('same', wide => "SELECT '\x{4e2d}'")));
put('src/c/Same.xml', encode('UTF-16', mapper('same', wide => "SELECT '\x{4e2d}'")));
put("src/$odd", encode('gbk', "<?xml version='1.0' encoding='GBK'?>" . mapper('odd', gbk => "SELECT '\x{6587}'")));
put('target/classes/a/Same.xml', mapper('same', one => "SELECT 'stale'"));
put('.idea/Hidden.xml', mapper('hidden', one => 'SELECT 1'));

my @names = ('src/BlogMapper.xml', 'src/a/Same.xml', 'src/b/Same.xml', "src/$odd");
enter($project);
pgbatis([ 'load', '.' ], 0, qr/^Loaded 4 mappers and the config; skipped 3 other XML files\.\n.*c\/Same\.xml", a copy of/m,
	'a project');
is_deeply(names(), \@names, 'names are paths in the project');
enter("$project/src/a");
pgbatis([ 'load', 'Same.xml', '../b', '.' ], 0, qr/^Loaded 2 mappers\.\n\z/m, 'from another folder');
is_deeply(names(), \@names, 'the names stay');
enter($project);

answers(['same.two'], ['7'], 'the config was loaded');
answers(['wide'], ["\x{4e2d}"], 'UTF-16');
answers(['odd.gbk'], ["\x{6587}"], 'a declared encoding');
pgbatis([ 'load', 'pom.xml' ], 2, qr/neither a MyBatis mapper nor/, 'other XML, when named');
pgbatis([ 'load', 'src', 'target' ], 1, qr/duplicate id "one".*src\/a\/Same\.xml.*target\/classes/s, 'a stale copy');

# Types and options

put('typed/Typed.xml', "<mapper namespace='typed'><select id='q' resultType='T'>SELECT 1 AS is_on, 2 AS other</select></mapper>");
put('typed/pgbatis-options.json', qq(\xEF\xBB\xBF{"mapUnderscoreToCamelCase": true}\r\n));
put('typed/pgbatis-types.json', '{"classes": {"T": {"properties": {"isOn": 1}}}}');
pgbatis([ 'load', 'typed' ], 1, qr/not valid at \$\.classes\.T\.properties\.isOn.*pgbatis-types\.json/s, 'malformed types');
is($node->safe_psql('postgres', 'SELECT count(*) FROM pgbatis.options'), 0, 'the options of that load do not stay');
put('typed/pgbatis-types.json', '{"classes": {"T": {"properties": {"isOn": "boolean"}}}}');
pgbatis([ 'load', 'typed' ], 0, qr/^types +typed\/pgbatis-types\.json\n.*^Loaded 1 mapper, with types, with options\.$/ms, 'types and options');
answers(['typed.q'], [ { isOn => JSON::PP::true } ], 'both count');
put('typed/more/pgbatis-types.json', '{}');
pgbatis([ 'load', 'typed' ], 2, qr/name only one/, 'two files of types');
$node->safe_psql('postgres',
	"SELECT pgbatis.drop_mapper('typed/Typed.xml'), pgbatis.drop_types('default'), pgbatis.set_option('mapUnderscoreToCamelCase', NULL)");
File::Path::remove_tree("$project/typed");

# Reloading

put('src/a/Same.xml', mapper('same', one => "SELECT 'new'"));
put('src/z.xml', "<mapper namespace='z'>\n<selct id='x'/></mapper>");
pgbatis([ 'load', 'src' ], 1, qr/line 2.*src\/z\.xml/s, 'a faulty file');
answers(['same.one'], ['1'], 'nothing of that load stays');
unlink("$project/src/z.xml", "$project/src/c/Same.xml");

put('src/a/Same.xml', mapper('same', wide => "SELECT 'moved'"));
put('src/b/Same.xml', mapper('same', one => 'SELECT 1'));
pgbatis([ 'load', 'src' ], 0, qr/^Loaded 4/m, 'statements change files');
answers(['same.wide'], ['moved'], 'the moved statement');

rename("$project/src/b/Same.xml", "$project/src/b/Renamed.xml") or die $!;
pgbatis([ 'load', '--prune', 'src' ], 0, qr/^dropped src\/b\/Same\.xml$/m, 'a file is renamed');
$names[2] = 'src/b/Renamed.xml';
is_deeply(names(), \@names, 'only the old name is gone');
pgbatis([ 'load', '--prune', 'src/mybatis-config.xml' ], 2, qr/would drop all/, 'pruning without mappers');

put('other/config.xml', '<configuration><settings/></configuration>');
pgbatis([ 'load', '.' ], 2, qr/a database has one config/, 'two configs');

put('../second/pom.xml', '<project/>');
put('../second/src/a/Same.xml', mapper('second', sum => 'SELECT ${e}'));
pgbatis([ 'load', 'src', '../second' ], 2, qr/would both be named "src\/a\/Same\.xml"/, 'one path in two projects');
pgbatis([ 'load', '--root', '..', '../second' ], 0, qr/^loaded  second\/src\/a\/Same\.xml \(second\)$/m, '--root');

# Running

pgbatis([ 'run', 'sum', '{"e": "1 + 2"}' ], 1, qr/raw_substitution/, '${} is restricted');
pgbatis([ 'load', '--raw-substitution', '--root=..', '../second' ], 0, qr/^Loaded 1 mapper;/m, '--raw-substitution');
answers([ 'sum', '{"e": "1 + 2"}' ], ['3'], '${} is raw');

answers([ 'blog.findById', '-1' ], [], 'a negative number is no option');
$input = q({"postId": 2, "authorId": 1, "body": "it's \\\\! :x"});
answers([ 'addComment', '-' ], { row_count => 1, params => { %{ decode_json($input) }, id => 3 } }, 'a write');
is($node->safe_psql('postgres', 'SELECT body FROM comment WHERE id = 3'), q{it's \! :x}, 'it is committed as text');
pgbatis([ 'run', 'blog.findByID' ], 1, qr/does not exist.*findById/s, 'unknown statement');
pgbatis([ 'run', 'blog.findById', '{id: 1}' ], 1, qr/invalid input syntax for type json/, 'faulty JSON');

# Checking

pgbatis([ 'check', 'blog' ], 0, qr/\A0 errors, 0 warnings\.\n\z/, 'the example is clean');
put('src/a/Broken.xml', mapper('broken', a => 'SELECT 1', b => 'SELECT titel FROM post'));
pgbatis([ 'load', 'src' ], 0, qr/^Loaded 5/m, 'SQL is not checked by load');
my $finding = qr/Broken\.xml:3: error: broken\.b: .*"titel".* \[\S+\]\n(  hint: .*\n)?1 error, 0 warnings/;
pgbatis([ 'check', 'broken' ], 1, qr/\Asrc\/a\/$finding/, 'a finding');
enter("$project/src");
pgbatis([ 'check', 'broken' ], 1, qr/\Aa\/$finding/, 'its path, from a folder above the file');
enter("$project/src/b");
pgbatis([ 'check', 'broken' ], 1, qr/\A\Q$project\E\/src\/a\/$finding/, 'its path, from a folder beside it');

# A role that deploys needs no more than the functions.

$node->safe_psql('postgres', 'CREATE ROLE deployer LOGIN');
pgbatis([ '-U', 'deployer', 'load', '.' ], 1, qr/permission denied/, 'loading is not public');
$node->safe_psql('postgres', 'GRANT EXECUTE ON ALL FUNCTIONS IN SCHEMA pgbatis TO deployer');
pgbatis([ '-Udeployer', 'load', '--prune', '.' ], 0, qr/^Loaded 1 mapper\./m, 'a role that is no superuser');
is_deeply(names(), ['src/b/Renamed.xml'], 'it prunes');

enter('/');
done_testing();

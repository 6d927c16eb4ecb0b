# Which files the pgbatis command loads, and under which names.
use strict;
use warnings;

use Command qw(server sql new_project enter put mapper pgbatis answers names options);
use Encode qw(encode);
use JSON::PP;
use POSIX qw(mkfifo);
use Test::More;

server();

# A project laid out as Maven does

my $odd = qq{it's a "\\! :x `y` \$(z)" \xc3\xa9.xml};
my $config = '<configuration><properties><property name="n" value="7"/></properties></configuration>';
my $project = new_project(
	'pom.xml' => '<project><!-- <mapper> --><mapper/></project>',
	'src/logback.xml' => '<configuration><appender name="a"/><root level="info"/></configuration>',
	'src/log4j2.xml' => '<configuration><properties/><appenders></appenders></configuration>',
	'src/mybatis-config.xml' => "<?xml version='1.0'?>\n<!-- <project> -->\n$config",
	'src/a/Same.xml' => "\xef\xbb\xbf" . mapper('same', one => 'SELECT 1', two => 'SELECT ${n}'),
	'src/b/Same.xml' => encode('UTF-16', mapper('same', wide => "SELECT '\x{4e2d}'")),
	'src/c/Same.xml' => encode('UTF-16', mapper('same', wide => "SELECT '\x{4e2d}'")),
	"src/$odd" => encode('gbk', "<?xml version='1.0' encoding='GBK'?>" . mapper('odd', gbk => "SELECT '\x{6587}'")),
	'target/classes/a/Same.xml' => mapper('same', one => "SELECT 'stale'"),
	'.idea/Hidden.xml' => mapper('hidden', one => 'SELECT 1'));

my @names = ('src/a/Same.xml', 'src/b/Same.xml', "src/$odd");
pgbatis([ 'load', '.' ], 0, qr/^Loaded 3 mappers and the config; skipped 3 other XML files\.\n.*c\/Same\.xml", a copy of/m,
	'a project');
is_deeply(names(), \@names, 'names are paths in the project');
enter('src/a');
pgbatis([ 'load', 'Same.xml', '../b', '.' ], 0, qr/^Loaded 2 mappers\.\n\z/m, 'from another folder');
is_deeply(names(), \@names, 'the names stay');
enter($project);

answers(['same.two'], ['7'], 'the config was loaded');
answers(['wide'], ["\x{4e2d}"], 'UTF-16');
answers(['odd.gbk'], ["\x{6587}"], 'a declared encoding');
pgbatis([ 'load', 'pom.xml' ], 2, qr/neither a MyBatis mapper nor/, 'other XML, when named');
pgbatis([ 'load', 'src', 'target' ], 1, qr/duplicate id "one".*src\/a\/Same\.xml.*target\/classes/s, 'a stale copy');

# Reloading

put('src/a/Same.xml' => mapper('same', one => "SELECT 'new'"), 'src/z.xml' => "<mapper namespace='z'>\n<selct id='x'/></mapper>");
is(scalar pgbatis([ 'load', '--prune', 'src' ], 1, qr/line 2.*src\/z\.xml.*rolled back/s, 'a faulty file'),
	'', 'nothing is said to be loaded');
answers(['same.one'], ['1'], 'nothing of that load stays');
unlink('src/z.xml', 'src/c/Same.xml');

put('src/a/Same.xml' => mapper('same', wide => "SELECT 'moved'"), 'src/b/Same.xml' => mapper('same', one => 'SELECT 1'));
pgbatis([ 'load', 'src' ], 0, qr/^Loaded 3/m, 'statements change files');
answers(['same.wide'], ['moved'], 'the moved statement');

rename('src/b/Same.xml', 'src/b/Renamed.xml') or die $!;
pgbatis([ 'load', 'src' ], 1, qr/"src\/b\/Same\.xml" is in the database.*--prune/, 'a file is renamed');
pgbatis([ 'load', '--prune', 'src' ], 0, qr/^dropped src\/b\/Same\.xml$/m, '--prune');
$names[1] = 'src/b/Renamed.xml';
is_deeply(names(), \@names, 'only the old name is gone');
pgbatis([ 'load', '--prune', 'src/mybatis-config.xml' ], 2, qr/would drop all/, 'pruning without mappers');

put('../second/pom.xml' => '<project/>', '../second/src/a/Same.xml' => mapper('second', q => 'SELECT 1'));
pgbatis([ 'load', 'src', '../second' ], 2, qr/would both be named "src\/a\/Same\.xml"/, 'one path in two projects');
pgbatis([ 'load', '--root', '..', '../second' ], 0, qr/^loaded  second\/src\/a\/Same\.xml \(second\)$/m, '--root');
rename('../second/src/a/Same.xml', 'src/a/Same.xml') or die $!;
pgbatis([ 'load', '--prune', 'src/a' ], 0, qr/^loaded  src\/a\/Same\.xml \(second, replacing same\)$/m, 'another namespace');

# Configs

new_project('a/config.xml' => $config, 'b/config.xml' => $config =~ s/7/8/r, 'M.xml' => mapper('m', n => 'SELECT ${n}'));
pgbatis([ 'load', '.' ], 2, qr/a database has one config.*--config/, 'two configs');
pgbatis([ 'load', '--config=b/config.xml', '.' ], 0, qr/^config  b\/config\.xml\n.*skipping ".*a\/config\.xml"/ms, '--config');
answers(['n'], ['8'], 'that one counts');
pgbatis([ 'load', '--config=a/config.xml' ], 0, qr/^Loaded 0 mappers and the config\.$/m, 'it needs no PATH');
pgbatis([ 'load', '--config=M.xml', '.' ], 2, qr/is a mapper/, 'a mapper is no config');
pgbatis([ 'load', '--config=absent.xml', '.' ], 2, qr/cannot read "absent\.xml"/, 'a missing config');

# Types and options

new_project(
	'Typed.xml' => "<mapper namespace='typed'><select id='q' resultType='T'>SELECT 1 AS is_on, 2 AS other</select></mapper>",
	'pgbatis-options.json' => qq(\xEF\xBB\xBF{"mapUnderscoreToCamelCase": true}\r\n),
	'pgbatis-types.json' => '{"classes": {"T": {"properties": {"isOn": 1}}}}');
pgbatis([ 'load', '.' ], 1, qr/not valid at \$\.classes\.T\.properties\.isOn.*pgbatis-types\.json/s, 'malformed types');
is_deeply(options(), {}, 'the options of that load do not stay');
put('pgbatis-types.json' => encode('UTF-16', '{"classes": {"T": {"properties": {"isOn": "boolean"}}}}'));
pgbatis([ 'load', '.' ], 0, qr/^types +pgbatis-types\.json\n.*^Loaded 1 mapper, with types, with options\.$/ms, 'types and options');
answers(['typed.q'], [ { isOn => JSON::PP::true } ], 'both count');
put('more/pgbatis-types.json' => '{}');
pgbatis([ 'load', '.' ], 2, qr/name only one/, 'two files of types');

# Dialects

my @pg = ('res/a_pg.xml', 'res/b_pg.xml', 'res/postgresql/deep/C.xml');
$project = new_project(
	'res/config.xml' => $config,
	'res/a_my.xml' => mapper('a', q => 'SELECT 1'),
	'res/a_pg.xml' => mapper('a', q => 'SELECT 1'),
	'res/b_my.xml' => mapper('b', q => 'SELECT ifnull(1, 2)'),
	'res/b_pg.xml' => mapper('b', q => 'SELECT coalesce(1, 2)'),
	'res/mysql/deep/C.xml' => mapper('c', q => 'SELECT 1'),
	'res/postgresql/deep/C.xml' => mapper('c', q => 'SELECT 2'));
pgbatis([ 'load', 'res' ], 1, qr/duplicate id.*different databases.*--exclude/s, 'dialects collide');
for my $folder ('mysql', 'mysql/', '*/mysql/*', '**/mysql/**', './res/mysql', '/res/mysql', 'res/**/my?ql/**/C.xml', "$project/res/[m]ysql",
	"$project/res/postgresql/../mysql")
{
	pgbatis([ 'load', '--prune', '--exclude', $folder, '--exclude=*_my.xml', 'res' ], 0, qr/^Loaded 3 mappers and the config\.\n\z/m,
		"--exclude $folder");
	is_deeply(names(), \@pg, 'the names');
}
pgbatis([ 'load', '--prune', '--include=*_pg.xml', '--include=postgresql', '.' ], 0, qr/^Loaded 3 mappers and the config\.\n\z/m,
	'--include is about mappers only');
is_deeply(names(), \@pg, 'the names');
pgbatis([ 'load', '--include=deep', '--exclude=mysql', 'res/mysql', 'res/postgresql' ], 0, qr/^Loaded 1 mapper\./m,
	'--exclude wins, and applies to a PATH');
for my $pattern ('my project', 'res/*/C.xml', '/mysql', 'RES')
{
	pgbatis([ 'load', "--include=$pattern", '--exclude=config.xml', '.' ], 2, qr/'\Q$pattern\E' matches nothing.*found no mapper/s,
		"--include $pattern");
}

# The folders above a project, or above the working folder, may have any name.
for my $mark ('.git/HEAD', 'nothing')
{
	$project = new_project(
		"mysql/postgresql/$mark" => '',
		map { ("mysql/postgresql/res/$_/C.xml" => mapper('c', q => "SELECT '$_'")) } qw(mysql postgresql));
	unlink('build.gradle');
	enter('mysql/postgresql');
	for my $path ('res', '.', "$project/mysql/postgresql/res")
	{
		for my $option (qw(--include=**/postgresql/** --include=*/postgresql/* --exclude=**/mysql/** --exclude=mysql/**/*.xml))
		{
			pgbatis([ 'load', $option, $path ], 0, qr/\Aloaded .*res\/postgresql\/C\.xml \(c\)\nLoaded 1 mapper\.\n\z/, "$option $path");
		}
	}
}

# What is passed over

new_project(
	'app/A.xml' => mapper('a', q => 'SELECT 1'),
	'app/dump.xml' => '<dump>' . 'x' x (17 * 1024 * 1024) . '</dump>',
	'common/B.xml' => mapper('b', q => 'SELECT 1'),
	'common/C.txt' => mapper('c', q => 'SELECT 1'),
	map { ("app/lib$_.jar" => 'PK') } 1 .. 7);
symlink('../common', 'app/common') and symlink('../common/C.txt', 'app/C.xml') and mkfifo('app/pipe.xml', oct(600)) or die $!;
pgbatis([ 'load', 'app' ], 0,
	qr/app\/common", a link.*lib5\.jar", an archive[^\n]*\n[^\n]*pipe\.xml", which is no regular file.*2 more archives\n\z/s,
	'links, archives and pipes');
is_deeply(names(), [ 'app/A.xml', 'app/C.xml' ], 'a link to a file is followed');
pgbatis([ 'load', 'app/common' ], 0, qr/^loaded  common\/B\.xml/, 'and one to a folder, if it is named');
pgbatis([ 'load', 'app/lib1.jar' ], 2, qr/is an archive; unpack it/, 'an archive that is named');
symlink('absent', 'app/dangling.xml') or die $!;
pgbatis([ 'load', 'app' ], 2, qr/cannot read ".*dangling\.xml"/, 'a link to nothing');

# Control characters

my ($control, $shown) = ("\e[2J\r\xc2\x9b\x7f", quotemeta('\x1B[2J\x0D\xC2\x9B\x7F'));
new_project("$control\n.xml" => mapper('c', q => 'SELECT nothing'), "$control.jar" => 'PK');
pgbatis([ 'load', '.' ], 0, qr/\Aloaded  $shown\\x0A\.xml \(c\)\n.*\/$shown\.jar"/s, 'in results and remarks');
pgbatis(['check'], 1, qr/\A$shown\\x0A\.xml:2: error/, 'in a finding');
put("$control.xml" => '<mapper>');
pgbatis([ 'load', '.' ], 1, qr/^CONTEXT: .*"$shown\.xml"/m, 'in an error of the server');

# Names that a database cannot hold

new_project("\xd3\xc3.xml" => mapper('gbk', q => 'SELECT 1'));
pgbatis([ 'load', '.' ], 0, qr/^loaded  %D3%C3\.xml \(gbk\).*cannot hold the name/s, 'a name that is not UTF-8');
put('%D3%C3.xml' => mapper('twin', q => 'SELECT 1'));
pgbatis([ 'load', '.' ], 2, qr/would both be named "%D3%C3\.xml"/, 'its new name is taken');

sql("CREATE DATABASE latin TEMPLATE template0 ENCODING 'LATIN1'");
new_project("\xe9\xa1\xb9/F.xml" => mapper('f', q => 'SELECT nothing'), "\xc3\xa9.xml" => mapper('e', q => 'SELECT 1'));
{
	local $ENV{PGDATABASE} = 'latin';
	sql('CREATE EXTENSION pgbatis');
	pgbatis([ 'load', '.' ], 0, qr/^Loaded 2 mappers/m, "LATIN1, load $_") for 1, 2;
	is_deeply(names(), [ '%E9%A1%B9/F.xml', "\xc3\xa9.xml" ], 'only the name that it lacks is escaped');
	pgbatis(['check'], 1, qr/\A\xe9\xa1\xb9\/F\.xml:2: error/, 'a finding has the path of the file');
}

done_testing();

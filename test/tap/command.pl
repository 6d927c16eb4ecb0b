# The pgbatis command, as installed: its arguments, and the subcommands run and check.
use strict;
use warnings;

use Command qw(server sql new_project enter put mapper pgbatis answers names);
use Cwd qw(abs_path);
use Encode qw(encode);
use JSON::PP qw(decode_json);
use PostgreSQL::Test::Utils;
use Test::More;

my $blog = abs_path('examples/blog');
server();
sql(slurp_file("$blog/schema.sql"));
my $project = new_project(
	'src/BlogMapper.xml' => slurp_file("$blog/BlogMapper.xml"),
	'src/b/Echo.xml' => mapper('echo', text => 'SELECT #{v}::text', sum => 'SELECT ${e}'));

# Arguments

pgbatis(['--help'], 0, qr/pgbatis load PATH/, 'help');
pgbatis([], 2, qr/Usage:/, 'no command');
pgbatis(['lode'], 2, qr/unknown command "lode"/, 'unknown command');
pgbatis([ 'load', '--prun', '.' ], 2, qr/unknown option --prun/, 'no abbreviations');
pgbatis([ 'load', '--prune=no', '.' ], 2, qr/unknown option --prune=no/, 'a flag has no value');
pgbatis([ 'check', '--prune' ], 2, qr/belong to load/, 'option of another command');
pgbatis([ 'run', 'text', '--api=a' ], 2, qr/--api belong to load/, 'an option with a value too');
pgbatis([ 'check', '-d' ], 2, qr/-d needs a value/, 'option without its value');
pgbatis([ 'load', '--exclude=', '.' ], 2, qr/--exclude needs a value/, 'an empty value');
pgbatis([ 'load', '--api=a', '--api=b', '.' ], 2, qr/--api is given twice/, 'two values');
pgbatis([ 'load', '--root=build.gradle', '.' ], 2, qr/--root needs a folder/, 'a file as the root');
pgbatis(['load'], 2, qr/needs a file or a folder/, 'nothing to load');
pgbatis([ 'load', 'absent' ], 2, qr/neither a file nor a folder/, 'missing path');
pgbatis([ 'load', '--', '--prune' ], 2, qr/"--prune" is neither a file/, 'the end of the options');
pgbatis(['run'], 2, qr/run takes a statement/, 'nothing to run');

# Running

pgbatis([ 'load', 'src' ], 0, qr/^Loaded 2 mappers\.$/m, 'load');
pgbatis([ 'run', 'sum', '{"e": "1 + 2"}' ], 1, qr/raw_substitution/, '${} is restricted');
pgbatis([ 'load', '--raw-substitution', 'src/b' ], 0, qr/^Loaded 1 mapper\./m, '--raw-substitution');
answers([ 'sum', '{"e": "1 + 2"}' ], ['3'], '${} is raw');

answers([ 'blog.findById', '-1' ], [], 'a negative number is no option');
my $input = q({"postId": 2, "authorId": 1, "body": "it's \\\\! :x"});
answers([ 'addComment', '-', \$input ], { row_count => 1, params => { %{ decode_json($input) }, id => 3 } }, 'a write');
is(sql('SELECT body FROM comment WHERE id = 3'), q{it's \! :x}, 'it is committed as text');
sql('ALTER TABLE comment ADD UNIQUE (body) DEFERRABLE INITIALLY DEFERRED');
pgbatis([ 'run', 'addComment', $input ], 1, qr/\AERROR:  duplicate key/, 'no result for a write that fails at its commit');
pgbatis([ 'run', 'blog.findByID' ], 1, qr/does not exist.*findById/s, 'unknown statement');
pgbatis([ 'run', 'blog.findById', '{id: 1}' ], 1, qr/invalid input syntax for type json/, 'faulty JSON');

my $text = "\x{e9}\x{4e2d}\x{1f600}";
for my $encoding (qw(UTF-8 UTF-16LE UTF-16BE UTF-32LE UTF-32BE))
{
	answers([ 'text', '-', \encode($encoding, qq({"v": "$text"}\r\n)) ], [$text], $encoding);
	answers([ 'text', '-', \encode($encoding, qq(\x{feff}{"v": "$text"})) ], [$text], "$encoding with a byte order mark");
}
answers([ 'text', '-', \"7\0" ], ['7'], 'one character of UTF-16');
pgbatis([ 'run', 'text', '-', \"\xff\xfe\"\0\x3d\xd8\"\0" ], 1, qr/not valid in it/, 'half a surrogate pair');
pgbatis([ 'run', 'text', '-', \"\xff\xfe1\0\n" ], 1, qr/not valid in it/, 'half a code unit');
pgbatis([ 'run', 'text', '-', \"\"caf\xe9\"" ], 1, qr/byte 5 of the parameters is not UTF-8/, 'a code page');

SKIP:
{
	skip('there is no /dev/full', 1) unless -w '/dev/full';
	is(system('pgbatis run text 1 >/dev/full 2>&1') >> 8, 2, 'output that cannot be written');
}

# Checking what is in the database

pgbatis([ 'check', 'blog' ], 0, qr/\A0 errors, 0 warnings\.\n\z/, 'the example is clean');
pgbatis([ 'check', 'absent' ], 1, qr/"absent"/, 'an unknown namespace');
put('src/a/Broken.xml' => mapper('broken', a => 'SELECT 1', b => 'SELECT titel FROM post'));
pgbatis([ 'load', 'src' ], 0, qr/^Loaded 3/m, 'SQL is not checked by load');
my $finding = qr/Broken\.xml:3: error: broken\.b: .*"titel".* \[\S+\]\n(  hint: .*\n)?1 error, 0 warnings/;
pgbatis([ 'check', 'broken' ], 1, qr/\Asrc\/a\/$finding/, 'a finding');
pgbatis(['check'], 1, qr/^1 error/m, 'all namespaces');
enter("$project/src");
pgbatis([ 'check', 'broken' ], 1, qr/\Aa\/$finding/, 'its path, from a folder above the file');
enter("$project/src/b");
pgbatis([ 'check', 'broken' ], 1, qr/\A\Q$project\E\/src\/a\/$finding/, 'its path, from a folder beside it');

put('blog/Other.xml' => mapper('other', q => 'SELECT nothing'));
pgbatis([ 'check', 'blog' ], 0, qr/\A0 errors.*write \.\/blog/s, 'a namespace wins over a folder');
pgbatis([ 'check', './blog' ], 1, qr/^blog\/Other\.xml:2: error/m, 'the folder');

# A role that deploys needs no more than the functions.

sql('CREATE ROLE deployer LOGIN');
pgbatis([ '-U', 'deployer', 'load', 'Echo.xml' ], 1, qr/permission denied/, 'loading is not public');
sql('GRANT EXECUTE ON ALL FUNCTIONS IN SCHEMA pgbatis TO deployer');
pgbatis([ '-Udeployer', 'load', '--prune', '--check', '--set=bigNumbers=string', 'Echo.xml' ],
	0, qr/^Loaded 1 mapper, with options\./m, 'a role that is no superuser');
is_deeply(names(), ['src/b/Echo.xml'], 'it prunes');

done_testing();

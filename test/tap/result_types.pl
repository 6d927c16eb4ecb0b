# The composite types of create_api are still its own after a dump and a restore.
use strict;
use warnings;

use Harness qw(literal new_server);
use PostgreSQL::Test::Utils;
use Test::More;

my $blog = "$ENV{PGBATIS_ROOT}/examples/blog";
my $mapper = slurp_file("$blog/BlogMapper.xml");
my $generate = q{SELECT count(*) FROM pgbatis.create_api('blog', 'api', 'composite')};
my $types = q{SELECT oid, relname FROM pg_class WHERE relnamespace = 'api'::regnamespace ORDER BY 2};
my $node = new_server('result_types');
$node->start;
$node->safe_psql('postgres',
	'CREATE EXTENSION pgbatis;' . slurp_file("$blog/schema.sql") . 'SELECT pgbatis.load_mapper(' . literal($mapper) . ");$generate");

my $dump = PostgreSQL::Test::Utils::tempdir() . '/dump';
$node->safe_psql('postgres', 'CREATE DATABASE restored');
$node->command_ok([ 'pg_dump', '-Fc', '-f', $dump, 'postgres' ], 'the dump succeeds');
$node->command_ok([ 'pg_restore', '--exit-on-error', '-d', 'restored', $dump ], 'the restore succeeds');
is($node->safe_psql('restored', 'SELECT (comments[2]).author.name FROM api.find_by_id(1)'), 'Mei', 'a restored function fills its type');

my $before = $node->safe_psql('restored', $types);
$mapper =~ s{<result property="body"}{<result property="text"};
$node->safe_psql('restored', 'SELECT pgbatis.load_mapper(' . literal($mapper) . ");$generate");
is($node->safe_psql('restored', $types), $before, 'another run keeps the restored types');
is($node->safe_psql('restored', 'SELECT (comments[1]).text FROM api.find_by_id(1)'), 'Neat.', 'and alters them');

done_testing();

# PgBouncer in transaction mode: nothing that a client needs stays on one backend.
use strict;
use warnings;

use Harness qw(start_server connect_to run gives fails load log_is_clean);
use IPC::Run;
use PostgreSQL::Test::Utils;
use Test::More;
use Time::HiRes qw(usleep);

my ($pgbouncer) = grep { -x } map { "$_/pgbouncer" } split(/:/, $ENV{PATH}), '/usr/sbin';
plan skip_all => 'PgBouncer is not installed' unless $pgbouncer;

my $node = start_server('main');
$node->safe_psql('postgres', slurp_file('examples/blog/schema.sql'));
$node->safe_psql('postgres',
	'SELECT pgbatis.load_mapper($xml$' . slurp_file('examples/blog/BlogMapper.xml') . '$xml$)');

my $folder = PostgreSQL::Test::Utils::tempdir_short();
my ($host, $port, $user) = ($node->host, $node->port, $node->safe_psql('postgres', 'SELECT user'));
append_to_file("$folder/users", qq("$user" ""\n));
append_to_file("$folder/pgbouncer.ini", <<"INI");
[databases]
postgres = host=$host port=$port

[pgbouncer]
unix_socket_dir = $folder
listen_port = $port
auth_type = trust
auth_file = $folder/users
pool_mode = transaction
default_pool_size = 2
INI
my $pooler = IPC::Run::start([ $pgbouncer, "$folder/pgbouncer.ini" ], '&>', $node->logfile . '.pgbouncer');
END { local $? = $?; $pooler->kill_kill if $pooler }
for (1 .. 10 * $PostgreSQL::Test::Utils::timeout_default)    ## no critic (ProhibitPackageVars)
{
	last if run_log([ 'pg_isready', '-q', '-h', $folder, '-p', $port, '-d', 'postgres' ]);
	usleep(100_000);
}

my $pooled = "host=$folder port=$port dbname=postgres";
my ($client, $rival) = map { connect_to($node, 'postgres', "--dbname=$pooled") } 1, 2;

my ($first, $post) = split(/\|/, run($client, "SELECT pg_backend_pid(), pgbatis.select_list('blog.search')->0"), 2);
like($post, qr/"\$lazy": \{"comments"/, 'a post with a lazy reference');
my $comments = $node->safe_psql('postgres', "SELECT pgbatis.select_list('blog.commentsOf', '1')");
like($comments, qr/"body"/, 'it has comments');

gives($rival, 'BEGIN; SELECT pg_backend_pid()', $first, "another client takes the first one's backend");
gives(
	$client, "SELECT pg_backend_pid() <> $first, pgbatis.resolve(\$j\$$post\$j\$::jsonb->'\$lazy'->'comments')",
	"t|$comments", 'the reference resolves on another backend');
gives(
	$client, "BEGIN; SELECT row_count FROM pgbatis.execute('blog.addComment', '{\"postId\": 1, \"authorId\": 1, \"body\": \"New\"}');
	SELECT pgbatis.get_property(\$j\$$post\$j\$, 'comments')->-1->>'body'; COMMIT",
	"1\nNew", 'a transaction reads its own write');

for my $version (1, 2)
{
	run($client, load('t', "<select id='get' resultType='int'>SELECT $version</select>"));
	gives($_, "SELECT pgbatis.select_one('t.get')", $version, "version $version reaches each backend") for $client, $rival;
}

# PgBouncer hands a backend on as it is, so what a role has planned or cached must not serve the next.
run($rival, "CREATE ROLE guest; SELECT FROM pgbatis.select_list('blog.search'); COMMIT");
fails(
	$client, "BEGIN; SET LOCAL ROLE guest; SELECT pgbatis.select_list('blog.search'); ROLLBACK",
	qr/42501/, "a backend's next role has its own rights");

$_->quit for $client, $rival;
log_is_clean($node);
done_testing();

# The pgbatis command and its surroundings: passwords, terminals, Ctrl-C and broken connections.
use strict;
use warnings;

use Command qw(server sql new_project mapper pgbatis names);
use Cwd qw(abs_path);
use Harness qw(connect_to run);
use IPC::Run;
use POSIX qw(SIGINT SIGTERM);
use PostgreSQL::Test::Utils;
use Test::More;

my $node = server();
my ($host, $port) = ($node->host, $node->port);
new_project('M.xml' => mapper('m', who => "SELECT user || ' ' || current_setting('application_name')"));

sub start
{
	my ($output, @arguments) = @_;
	return IPC::Run::start(\@arguments, '<', \'', '>', $output, '2>&1', IPC::Run::timeout(180));
}

# Returns all that the terminal shows. Types the password when it is asked for.
sub on_terminal
{
	my ($password, @arguments) = @_;
	my ($typed, $shown) = ('', '');
	my $harness = IPC::Run::start([ 'pgbatis', @arguments ], '<pty<', \$typed, '>pty>', \$shown, IPC::Run::timeout(180));
	if (defined $password)
	{
		$harness->pump until $shown =~ /Password.*: /;
		$typed = "$password\n";
	}
	$harness->pump while $harness->pumpable;
	$harness->finish;
	return $shown;
}

# Finding the server

pgbatis([ 'check', '--dbname=absent' ], 2, qr/database "absent" does not exist/, 'failed connection');
pgbatis([ 'load', '-d', 'template1', '.' ], 1, qr/Run CREATE EXTENSION pgbatis/, 'database without the extension');
{
	local @ENV{qw(PGHOST PGPORT PGDATABASE)} = ("$host/absent", 1, 'absent');
	pgbatis([ '-h', $host, "-p$port", '--dbname', 'postgres', 'load', '.' ], 0, qr/^Loaded/m, 'options win over variables');
	pgbatis([ '-d', "host=$host port=$port dbname=postgres", 'check' ], 0, qr/^0 errors/, 'a connection string');
}
{
	delete local $ENV{PGAPPNAME};
	pgbatis([ 'run', 'who' ], 0, qr/ pgbatis"/, 'the name of the application');
	local $ENV{PGAPPNAME} = 'mine';
	pgbatis([ 'run', 'who' ], 0, qr/ mine"/, 'PGAPPNAME');
}

SKIP:
{
	skip("psql is not Debian's", 4) unless (abs_path('/usr/bin/psql') // '') =~ /pg_wrapper$/;
	my ($command) = grep { -x } map { "$_/pgbatis" } split(/:/, $ENV{PATH});
	mkdir('.bin') and symlink($command, '.bin/pgbatis') or die $!;
	local $ENV{PATH} = abs_path('.bin') . ':/usr/bin:/bin';
	delete local @ENV{qw(PGHOST PGPORT)};
	local $ENV{PGCLUSTER} = "15/$host:$port";
	pgbatis(['check'], 0, qr/^0 errors/, 'PGCLUSTER');
	local $ENV{PGCLUSTER} = '15/a-cluster-that-is-absent';
	pgbatis(['check'], 2, qr/cannot find the cluster/, 'an unknown cluster');
}

# Passwords and progress

sql("CREATE ROLE asked LOGIN PASSWORD 'sesame'");
my $rules = $node->data_dir . '/pg_hba.conf';
my $trusting = slurp_file($rules);
unlink($rules);
append_to_file($rules, "local all asked scram-sha-256\n$trusting");
$node->restart;

my @who = ('-U', 'asked', 'run', 'who');
pgbatis([ @who, '-w' ], 2, qr/no password supplied/, '-w');
{
	local $ENV{PGPASSWORD} = 'sesame';
	pgbatis(\@who, 0, qr/"asked /, 'PGPASSWORD');
}
start(\my $refusal, 'setsid', '--wait', 'pgbatis', @who)->finish;
like($refusal, qr/\Apgbatis: .*no password supplied\n\z/, 'without a terminal it does not ask');

SKIP:
{
	skip('IO::Pty is not installed', 6) unless eval { require IO::Pty };
	my $shown = on_terminal('sesame', @who);
	like($shown, qr/\APassword for user asked: .*"asked /s, 'it asks on a terminal');
	unlike($shown, qr/sesame/, 'without an echo');
	like(on_terminal('wrong', @who), qr/password authentication failed/, 'once');
	like(on_terminal('sesame', @who, '-W'), qr/\APassword: .*"asked /s, '-W asks first');

	local $ENV{TERM} = 'xterm';
	like(on_terminal(undef, 'load', '.'), qr/Loading mappers: 1 of 1.*\r\e\[Kloaded  M\.xml/s, 'progress, which is erased');
	local $ENV{TERM} = 'dumb';
	like(on_terminal(undef, 'load', '.'), qr/\Aloaded  M\.xml/, 'but not on a dumb terminal');
}

# Standard streams that are closed

new_project('M.xml' => mapper('m', q => 'SELECT 1'), 'application.yml' => 'mybatis.configuration-properties.unused: 1');
like(`pgbatis load . 2>&-`, qr/^Loaded 1 mapper\.$/m, 'a remark does not go to the server');
like(`pgbatis load --check . 2>&1 >&-`, qr/cannot write to standard output/, 'nor does a result');
unlike(slurp_file($node->logfile), qr/invalid frontend message/, 'the server has seen neither');

# Signals

new_project('M.xml' => mapper('m', q => 'SELECT 1'));
my $waiting = 'SELECT count(*) FROM pg_locks WHERE NOT granted';
my $blocker = connect_to($node);
run($blocker, 'BEGIN; LOCK pgbatis.config IN SHARE MODE');
for my $signal ([ INT => SIGINT ], [ TERM => SIGTERM ])
{
	local $SIG{INT} = 'DEFAULT';
	my $load = start(\my $output, 'pgbatis', 'load', '.');
	$node->poll_query_until('postgres', $waiting, '1') or die 'the load does not wait';
	$load->signal($signal->[0]);
	$load->finish;
	is($load->full_result, $signal->[1], "SIG$signal->[0] ends the command");
	like($output, qr/\AERROR:  canceling statement.*rolled back[^\n]*\n\z/s, 'it says so');
	is(sql($waiting), 0, 'and the query has ended');
}

my @loads = map { start(\my $output, 'pgbatis', 'load', '--prune', '.') } 1, 2;
$node->poll_query_until('postgres', $waiting, '2') or die 'the loads do not wait';
run($blocker, 'COMMIT');
$blocker->quit;
ok($_->finish, 'loads take turns') for @loads;

# A commit that fails

new_project('M.xml' => mapper('m', q => 'SELECT 1'));
sql(q{CREATE FUNCTION at_commit() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RAISE ''vetoed''; END';
	CREATE CONSTRAINT TRIGGER at_commit AFTER INSERT ON pgbatis.mappers INITIALLY DEFERRED
	FOR EACH ROW EXECUTE FUNCTION at_commit()});
pgbatis([ 'load', '.' ], 1, qr/\AERROR:  vetoed.*rolled back/s, 'an error at the commit');
sql(q{CREATE OR REPLACE FUNCTION at_commit() RETURNS trigger LANGUAGE plpgsql
	AS 'BEGIN PERFORM pg_terminate_backend(pg_backend_pid()), pg_sleep(180); RETURN NULL; END'});
pgbatis([ 'load', '.' ], 2, qr/\AFATAL:  terminating.*outcome is unknown[^\n]*\n\z/s, 'a connection that breaks at the commit');
is_deeply(names(), [], 'neither has loaded anything');

done_testing();

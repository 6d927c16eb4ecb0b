# What the TAP tests share: a server with the extension, connections that stay open after an
# error, and a last look at the server's log.
package Harness;

use strict;
use warnings;

use Exporter qw(import);
use PostgreSQL::Test::Cluster;
use PostgreSQL::Test::Utils;
use Test::More;

our @EXPORT_OK =
  qw(needs_extension new_server start_server connect_to run gives fails literal load executions log_is_clean);

# Skips the whole test unless the server has this extension.
sub needs_extension
{
	my ($name) = @_;
	my ($sharedir) = run_command([ 'pg_config', '--sharedir' ]);
	plan skip_all => "the extension \"$name\" is not installed" unless -f "$sharedir/extension/$name.control";
}

# A server that is not yet started. The options are those of PostgreSQL::Test::Cluster->init,
# and install_path. Checksums are on, as from 18 by default, since pg_upgrade wants them alike.
sub new_server
{
	my ($name, %options) = @_;
	my $path = delete $options{install_path};
	my $node = PostgreSQL::Test::Cluster->new($name, $path ? (install_path => $path) : ());
	$node->init(extra => [ '--encoding=UTF8', '--no-locale', '--data-checksums' ], %options);

	# An ANALYZE at a random moment would drop plans and cached results that a test counts on.
	$node->append_conf('postgresql.conf', "autovacuum = off\nlog_statement = none\njit = off");
	return $node;
}

# A running server, with the extension in the database "postgres".
sub start_server
{
	my $node = new_server(@_);
	$node->start;
	$node->safe_psql('postgres', 'CREATE EXTENSION pgbatis');
	return $node;
}

sub connect_to
{
	my ($node, $database, @psql_options) = @_;
	return $node->background_psql(
		$database // 'postgres',
		on_error_stop => 0,
		extra_params => [ '--set=VERBOSITY=verbose', @psql_options ]);
}

# Returns the rows and the messages.
sub exchange
{
	my ($session, $sql) = @_;

	# It would print every query and answer, among which a failure is hard to find.
	local *PostgreSQL::Test::BackgroundPsql::note = sub { };
	my $rows = $session->query($sql);
	my $messages = $session->{stderr};
	$session->{stderr} = '';
	return ($rows, $messages);
}

# Returns the rows. Any message, even a warning, ends the test.
sub run
{
	my ($session, $sql) = @_;
	my ($rows, $messages) = exchange($session, $sql);
	die "$sql\n$messages\n" if $messages ne '';
	return $rows;
}

# Tests that the SQL returns these rows and no message.
sub gives
{
	my ($session, $sql, $expected, $name) = @_;
	local $Test::Builder::Level = $Test::Builder::Level + 1;    ## no critic (ProhibitPackageVars)
	return is(join('', exchange($session, $sql)), $expected, $name);
}

# Tests that the SQL raises one error and no warning. The pattern starts at the SQLSTATE.
sub fails
{
	my ($session, $sql, $pattern, $name) = @_;
	local $Test::Builder::Level = $Test::Builder::Level + 1;    ## no critic (ProhibitPackageVars)
	my (undef, $messages) = exchange($session, $sql);
	return like($messages, qr/\A\S* ERROR:  (?!.*(?:ERROR|WARNING):)$pattern/s, $name);
}

sub literal
{
	my ($text) = @_;
	return "'" . ($text =~ s/'/''/gr) . "'";
}

# The SQL that loads a mapper with these elements.
sub load
{
	my ($namespace, $elements) = @_;
	return 'SELECT FROM pgbatis.load_mapper(' . literal("<mapper namespace='$namespace'>$elements</mapper>") . ');';
}

# How often the connection has run a statement's SQL since this was last asked.
sub executions
{
	my ($session, $statement) = @_;
	return run(
		$session, "SELECT sum(executions) FROM pgbatis.stats() WHERE statement = '$statement';
		SELECT FROM pgbatis.reset_stats()");
}

# The server warns of every pin, lock, snapshot and plan that a transaction has not given back.
sub log_is_clean
{
	my ($node) = @_;
	local $Test::Builder::Level = $Test::Builder::Level + 1;    ## no critic (ProhibitPackageVars)
	my @lines = grep { /WARNING:|PANIC:|TRAP:|terminated by signal/ } split(/\n/, slurp_file($node->logfile));
	return is(join("\n", @lines), '', 'no warning or crash in the log of ' . $node->name);
}

1;

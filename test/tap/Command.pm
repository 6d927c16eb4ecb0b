# What the tests of the pgbatis command share: a server, a project folder, and a way to run it.
package Command;

use strict;
use warnings;

use Cwd qw(abs_path);
use Exporter qw(import);
use File::Basename qw(dirname);
use File::Path qw(make_path);
use Harness qw(start_server);
use IPC::Run;
use JSON::PP qw(decode_json);
use PostgreSQL::Test::Utils;
use Test::More;

our @EXPORT_OK = qw(server sql new_project enter put mapper pgbatis answers names options);

my $node;

END { chdir('/') }

# Starts the server, with the extension in the database "postgres", and points PG* at it.
sub server
{
	$node = start_server('main');
	## no critic (RequireLocalizedPunctuationVars)
	@ENV{qw(PGHOST PGPORT PGDATABASE PGCLIENTENCODING)} = ($node->host, $node->port, 'postgres', 'UTF8');
	return $node;
}

sub sql
{
	return $node->safe_psql($ENV{PGDATABASE}, $_[0]);
}

sub enter
{
	chdir($_[0]) or die "$_[0]: $!";
}

sub put
{
	my (%files) = @_;
	while (my ($path, $bytes) = each %files)
	{
		make_path(dirname($path));
		open(my $file, '>:raw', $path) or die "$path: $!";
		print $file $bytes;
		close($file) or die "$path: $!";
	}
}

# Forgets what is loaded, and enters a new Gradle project with these files. Returns its folder.
sub new_project
{
	my $folder = abs_path(PostgreSQL::Test::Utils::tempdir()) . '/my project';
	$node->safe_psql('postgres', 'TRUNCATE pgbatis.mappers, pgbatis.config, pgbatis.option_values, pgbatis.types');
	make_path($folder);
	enter($folder);
	put('build.gradle' => '', @_);
	return $folder;
}

sub mapper
{
	my ($namespace, %selects) = @_;
	my $body = join('', map { "<select id='$_' resultType='string'>$selects{$_}</select>\n" } sort keys %selects);
	return "<mapper namespace='$namespace'>\n$body</mapper>\n";
}

# The pattern must match standard output and standard error, joined. Returns the first, or both.
# A last argument that is a reference is standard input.
sub pgbatis
{
	my ($arguments, $status, $pattern, $name) = @_;
	local $Test::Builder::Level = $Test::Builder::Level + 1;    ## no critic (ProhibitPackageVars)
	my ($input) = grep { ref } @$arguments, \'';
	IPC::Run::run([ 'pgbatis', grep { !ref } @$arguments ], '<', $input, '>', \my $out, '2>', \my $err);
	is($?, $status << 8, "$name: status") or diag($err);
	like($out . $err, $pattern, $name);
	return wantarray ? ($out, $err) : $out;
}

sub answers
{
	my ($arguments, $expected, $name) = @_;
	local $Test::Builder::Level = $Test::Builder::Level + 1;    ## no critic (ProhibitPackageVars)
	is_deeply(decode_json(scalar pgbatis([ 'run', @$arguments ], 0, qr/^[[{]/, $name)), $expected, "$name: value");
}

sub names
{
	return [ split(/\n/, sql('SELECT name FROM pgbatis.mapper_files ORDER BY 1')) ];
}

sub options
{
	return decode_json(sql("SELECT coalesce(jsonb_object_agg(name, value), '{}') FROM pgbatis.options"));
}

1;

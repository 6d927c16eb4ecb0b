# The version in pgbatis.control is the version of everything that we ship, and what has been
# released does not change. The extension builds without what only the command needs.
use strict;
use warnings;

use Cwd qw(getcwd);
use Digest::SHA qw(sha256_hex);
use JSON::PP qw(decode_json);
use PostgreSQL::Test::Utils;
use Test::More;

my ($version) = slurp_file('pgbatis.control') =~ /^default_version = '(.+)'$/m;
like($version, qr/^\d+\.\d+\.\d+$/, 'the version has the three parts that PGXN wants');

my $meta = decode_json(slurp_file('META.json'));
is($meta->{version}, $version, 'META.json: the distribution');
is($meta->{provides}{pgbatis}{version}, $version, 'META.json: the extension');
like(slurp_file('debian/changelog'), qr/\Apgbatis \(\Q$version\E-/, 'debian/changelog');

my @scripts = glob("src/sql/pgbatis--*$version.sql");
ok(scalar(grep { /--\Q$version\E\.sql$/ } @scripts), 'a script installs it or upgrades to it');

command_like([ 'pgbatis', '--version' ], qr/\Apgbatis \Q$version\E\n\z/, 'the command');

my %released = reverse split(' ', slurp_file('test/releases/SHA256SUMS'));
is(sha256_hex(slurp_file($_)), $released{$_}, "$_ is as it was released") for sort keys %released;
ok($released{$_}, "$_, of an earlier version, has a checksum")
  for grep { !/\b\Q$version\E\.sql$/ } glob('src/sql/*.sql test/releases/*.sql');

# What make would do if one of the headers could not be included.
for my $header (qw(libpq-fe.h yaml.h))
{
	my $folder = PostgreSQL::Test::Utils::tempdir();
	append_to_file("$folder/$_", $_ eq $header ? "#error absent\n" : '') for qw(libpq-fe.h yaml.h);
	symlink(getcwd(), "$folder/source") or die $!;
	my ($plan) = run_command(
		[ qw(make -n -f source/Makefile PG_CONFIG=pg_config all install), '-C', $folder, "includedir=$folder" ]);
	like($plan, qr/command is left out.*install.* pgbatis\.so /s, "without $header, the extension is installed");
	unlike($plan, qr/\bcli\/|-lpq|-lyaml/, 'and the command is not built');
	is_deeply([ grep { slurp_file($_) =~ /^#include .\Q$header\E/m } glob('src/*.[ch] src/*/*.[ch]') ], [], 'the extension does not include it');
}

done_testing();

# XML never reaches a file or the network. The file and the listener here are the test's own.
use strict;
use warnings;

use Cwd qw(abs_path);
use Harness qw(start_server literal log_is_clean);
use IO::Select;
use IO::Socket::INET;
use PostgreSQL::Test::Utils;
use Test::More;

my $node = start_server('main');
my $listener = IO::Socket::INET->new(LocalAddr => '127.0.0.1', Listen => 16) or die "listen: $!";
my $file = abs_path(PostgreSQL::Test::Utils::tempdir()) . '/secret';

# As a DTD it declares the entity; as an entity it is not well formed. Either would show.
append_to_file($file, '<!ENTITY e "LEAKED">');

sub was_called
{
	return 0 unless IO::Select->new($listener)->can_read(0);
	$listener->accept->close;
	return 1;
}

# Returns all that the server says. Had it called the listener, it would wait for an answer.
sub attempt
{
	my ($sql) = @_;
	my (undef, $out, $err) =
	  $node->psql('postgres', $sql, timeout => $PostgreSQL::Test::Utils::timeout_default);
	return "$out$err";
}

sub load_and_run
{
	my ($prolog, $body) = @_;
	my $xml = "$prolog<mapper namespace='m'><select id='s' resultType='string'>SELECT '$body'</select></mapper>";
	return attempt('SELECT pgbatis.select_one(pgbatis.load_mapper(' . literal($xml) . ") || '.s')");
}

IO::Socket::INET->new(PeerAddr => '127.0.0.1', PeerPort => $listener->sockport) or die "connect: $!";
ok(was_called(), 'the listener notices a call');
like(attempt('SELECT pg_read_file(' . literal($file) . ')'), qr/LEAKED/, 'the server can read the file');

my $refused = qr/external entities and parameter entities are not allowed/;
my %targets = (path => $file, file => "file://$file", http => 'http://127.0.0.1:' . $listener->sockport . '/x');
for my $kind (sort keys %targets)
{
	my $url = $targets{$kind};
	my @cases = (
		[ 'an unused DTD', "<!DOCTYPE mapper SYSTEM '$url'>", 'x', qr/^"x"$/ ],
		[ 'an entity of a DTD', "<!DOCTYPE mapper SYSTEM '$url'>", '&e;', qr/'e' not defined/ ],
		[ 'an entity of a public DTD', "<!DOCTYPE mapper PUBLIC 'p' '$url'>", '&e;', qr/'e' not defined/ ],
		[ 'an external entity', "<!DOCTYPE mapper [<!ENTITY e SYSTEM '$url'>]>", '&e;', $refused ],
		[ 'a parameter entity', "<!DOCTYPE mapper [<!ENTITY % p SYSTEM '$url'> %p;]>", '&e;', $refused ],
		[ 'a hidden declaration', qq{<!DOCTYPE mapper [<!ENTITY % p "<!ENTITY e SYSTEM '$url'>"> %p;]>}, '&e;', $refused ],
		[ 'an unparsed entity', "<!DOCTYPE mapper [<!ENTITY e SYSTEM '$url' NDATA n>]>", '&e;', qr/unparsed entity/ ],
		[ 'a style sheet', "<?xml-stylesheet href='$url'?>", 'x', qr/^"x"$/ ],
		[
			'XInclude', '',
			"<xi:include xmlns:xi='http://www.w3.org/2001/XInclude' href='$url' parse='text'/>",
			qr/<xi:include> at line 1 is not allowed/
		]);
	for my $case (@cases)
	{
		my ($name, $prolog, $body, $expected) = @$case;
		like(load_and_run($prolog, $body), $expected, "$kind: $name");
	}

	my $config = "<configuration><properties url='$url'/><mappers><mapper url='$url'/></mappers></configuration>";
	like(attempt('SET log_min_messages = error; SELECT pgbatis.load_config(' . literal($config) . ')'), qr/No file is read/, "$kind: properties");
	like(
		attempt('SELECT pgbatis.load_config(' . literal("<!DOCTYPE c [<!ENTITY e SYSTEM '$url'>]>$config") . ')'),
		$refused, "$kind: an external entity in a config");
}
ok(!was_called(), 'nothing called the listener');

log_is_clean($node);
done_testing();

# pgbatis schema: one JSON Schema that says of each statement what pgbatis.describe says.
use strict;
use warnings;

use Command qw(server sql new_project put pgbatis);
use Encode qw(encode);
use Harness qw(literal);
use JSON::PP qw(decode_json);
use PostgreSQL::Test::Utils;
use Test::More;

my %blog = map { ($_ => slurp_file("examples/blog/$_")) } qw(schema.sql BlogMapper.xml);
server();
sql($blog{'schema.sql'});

sub is_reference
{
	return ref $_[0] eq 'HASH' && defined $_[0]{'$ref'} && !ref $_[0]{'$ref'};
}

# Do two schemas say the same, but for their names? Each comes with its "$defs".
sub same
{
	my ($ours, $theirs, $our_defs, $their_defs, $seen) = @_;
	$ours = $our_defs->{ $ours->{'$ref'} =~ s{^#/\$defs/}{}r } // return 0 while is_reference($ours);
	$theirs = $their_defs->{ $theirs->{'$ref'} =~ s{^#/\$defs/}{}r } while is_reference($theirs);
	return 0 if ref $ours ne ref $theirs;
	return ($ours // 'null') eq ($theirs // 'null') if ref($ours) !~ /^(?:HASH|ARRAY)$/;
	return 1 if $seen->{"$ours $theirs"}++;
	return @$ours == @$theirs && !grep { !same($ours->[$_], $theirs->[$_], $our_defs, $their_defs, $seen) } 0 .. $#$ours
	  if ref $ours eq 'ARRAY';
	my %keys = (%$ours, %$theirs);
	delete @keys{ '$schema', '$defs', grep { !ref $keys{$_} } grep { $_ eq 'title' } keys %keys };
	return !grep { !same($ours->{$_}, $theirs->{$_}, $our_defs, $their_defs, $seen) } keys %keys;
}

# Returns the document, once it has been compared with describe().
sub schema
{
	my ($name, $status, $pattern, @arguments) = @_;
	my $document = decode_json(scalar pgbatis([ 'schema', @arguments ], $status, $pattern, $name));
	my ($defs, $statements) = @$document{ '$defs', 'properties' };
	my @different;
	for my $id (sort keys %$statements)
	{
		my $described = decode_json(sql('SELECT pgbatis.describe(' . literal(encode('UTF-8', $id)) . ')'));
		push @different, map { "$id $_" }
		  grep { !same($statements->{$id}{properties}{$_}, $described->{$_}, $defs, $described->{$_}{'$defs'}, {}) } qw(parameters result);
	}
	is_deeply(\@different, [], "$name: each statement has its own types");
	my %titles;
	is_deeply([ grep { !/^[A-Z][A-Za-z0-9]*$/ || $titles{$_}++ } map { $_->{title} } $document, values %$defs, values %$statements ],
		[], "$name: the titles are distinct identifiers");
	is_deeply([ grep { $defs->{$_}{title} ne $_ } keys %$defs ], [], "$name: and are the keys");
	return $document;
}

sub result_of
{
	my ($document, $id) = @_;
	return $document->{properties}{$id}{properties}{result}{'$ref'} =~ s{.*/}{}r;
}

# Each select gives the columns of the author, and of the posts under it.
sub authors
{
	my ($namespace, %columns) = @_;
	return "<mapper namespace='$namespace'>
		<resultMap id='writer' type='Writer'><id property='id' column='id'/><collection property='posts' resultMap='piece'/></resultMap>
		<resultMap id='piece' type='Piece' autoMapping='true'><id property='id' column='post_id'/></resultMap>"
	  . join('',
		map { "<select id='$_' resultMap='writer'>SELECT a.id, p.id AS post_id, $columns{$_} FROM author a JOIN post p ON author_id = a.id</select>" }
		  sort keys %columns)
	  . '</mapper>';
}

new_project('BlogMapper.xml' => $blog{'BlogMapper.xml'}, 'A.xml' => authors('com.a.Writers', one => 'title', two => 'title'));
is_deeply(schema('no mappers', 0, qr/\A\{/)->{properties}, {}, 'no statements');
pgbatis([ 'load', '.' ], 0, qr/^Loaded/m, 'load');
pgbatis([ 'schema', 'absent' ], 1, qr/no mapper with the namespace "absent"/, 'an unknown namespace');
pgbatis([ 'schema', 'blog', 'blog' ], 2, qr/one namespace at most/, 'two namespaces');

my $all = schema('all', 0, qr/\A\{\n  "\$schema": "https:\/\/json-schema.org\/draft\/2020-12\/schema",.*\}\n\z/s);
is(join("\n", @{ $all->{required} }), sql('SELECT id FROM pgbatis.statements ORDER BY id COLLATE "C"'), 'it has every statement');
is($all->{properties}{'blog.findById'}{properties}{parameters}{'$ref'}, '#/$defs/BlogFindByIdParameters', 'the name of parameters');

my $one = schema('one namespace', 0, qr/\A\{/, 'com.a.Writers');
is_deeply([ map { result_of($one, $_) } @{ $one->{required} } ], [qw(Writer Writer)], 'equal types are one');

put('A.xml' => authors('com.a.Writers', one => 'title', two => 'title AS heading'));
pgbatis([ 'load', '.' ], 0, qr/^Loaded/m, 'load');
$one = schema('other columns', 0, qr/\A\{/, 'com.a.Writers');
is_deeply([ map { result_of($one, $_) } @{ $one->{required} } ],
	[qw(WritersOneWriter WritersTwoWriter)], 'types that differ only in what they refer to are two');

put('B.xml' => authors('com.b.Writers', one => 'name'),
	'C.xml' => authors('7', "\xe4\xb8\xad" => 'name', "\xe6\x96\x87" => 'name', 'a&quot;\\b' => 'name', a_b => 'name', aB => 'name'));
pgbatis([ 'load', '.' ], 0, qr/^Loaded/m, 'load');
$all = schema('names that collide', 0, qr/\A\{/);
is_deeply([ map { $all->{properties}{"com.$_"}{title} } qw(a.Writers.one b.Writers.one a.Writers.two) ],
	[qw(ComAWritersOne ComBWritersOne WritersTwo)], 'only those get their whole namespace');

put('D.xml' => "<mapper namespace='d'><select id='bad' resultType='int' lang='org.Velocity'>SELECT 1</select><select id='good' resultType='int'>SELECT 1</select></mapper>");
pgbatis([ 'load', '.' ], 0, qr/^Loaded/m, 'load');
is_deeply(schema('a faulty statement', 1, qr/leaving out the statement "d\.bad"/, 'd')->{required}, ['d.good'], 'the others stay');

done_testing();

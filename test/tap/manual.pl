# Runs the SQL blocks of the manual in order.  Where a JSON block follows one, that is its last result.
use strict;
use warnings;

use JSON::PP;
use PostgreSQL::Test::Cluster;
use PostgreSQL::Test::Utils;
use Test::More;

my $root = $ENV{PGBATIS_ROOT};
my $node = PostgreSQL::Test::Cluster->new('manual');
$node->init;
$node->start;

# The manual shows rendered SQL on one line.
sub parsed {
    my ($text) = @_;
    $text =~ s/(?:\\n|\s)+/ /gx;
    return JSON::PP->new->allow_nonref->decode($text);
}

sub load_blog {
    my ($database) = @_;
    my $mapper = slurp_file("$root/examples/blog/BlogMapper.xml");
    return $node->safe_psql( $database,
            'CREATE EXTENSION pgbatis;'
          . slurp_file("$root/examples/blog/schema.sql")
          . "SELECT pgbatis.load_mapper(\$xml\$$mapper\$xml\$)" );
}

my $count = 0;
for my $page (qw(README.md docs/mappers.md docs/loading.md)) {
    my $database = 'page' . $count++;
    my $text     = slurp_file("$root/$page");
    my $examples = 0;

    $node->safe_psql( 'postgres', "CREATE DATABASE $database" );
    load_blog($database) if $page ne 'README.md';
    while ( $text =~ /^```sql\n(.*?)^```\n\n```json\n(.*?)^```/gmsx ) {
        my ( $sql, $expected ) = ( $1, $2 );
        my @lines = split /\n/x, $node->safe_psql( $database, $sql );
        $examples++;
        is_deeply( parsed( $lines[-1] ), parsed($expected), "$page, example $examples" );
    }
    my $blocks = () = $text =~ /^```sql/gmx;
    ok( $examples > 0 && $examples == $blocks, "$page shows the result of each SQL block" );
}

done_testing();

# The settings of pgvector's indexes change what a query finds, so neither cache may answer for it.
use strict;
use warnings;

use Harness qw(needs_extension new_server connect_to run gives load log_is_clean);
use Test::More;

needs_extension('vector');

my $node = new_server('main');
$node->append_conf('postgresql.conf', "shared_preload_libraries = pgbatis\nenable_seqscan = off");
$node->start;
my ($one, $other) = (connect_to($node), connect_to($node));
run($one, 'CREATE EXTENSION pgbatis; CREATE EXTENSION vector');
run($_, q{SELECT '[1]'::vector}) for $one, $other;

for my $index ([ 'hnsw', '', 'hnsw.ef_search' ], [ 'ivfflat', 'WITH (lists = 50)', 'ivfflat.probes' ])
{
	my ($method, $options, $setting) = @$index;
	my $query = "SELECT id FROM $method ORDER BY v <-> '[0,0,5]' LIMIT 100";
	my $text = $query =~ s/</&lt;/r;

	# The index is that of a partition, which the query does not name.
	run($one, <<"SQL" . load($method, <<"XML"));
CREATE TABLE $method (id int, v vector(3)) PARTITION BY RANGE (id);
CREATE TABLE ${method}_all PARTITION OF $method DEFAULT;
INSERT INTO $method SELECT g, ARRAY[sin(g), cos(g * 7), g % 13] FROM generate_series(1, 500) g;
SQL
<cache/>
<select id="near" resultType="int">$text</select>
<resultMap id="around" type="map"><collection property="near" column="id" select="near"/></resultMap>
<select id="nested" resultMap="around">SELECT 1 AS id</select>
XML
	my $direct = "SELECT jsonb_agg(id) FROM ($query) s";
	my %calls = (
		'a select' => "SELECT pgbatis.select_list('$method.near')",
		'a nested select' => "SELECT pgbatis.select_one('$method.nested')->'near'");

	for my $call (sort keys %calls)
	{
		gives($one, $calls{$call}, run($one, $direct), "$method: $call before there is an index");
	}
	run($other, "CREATE INDEX ON ${method}_all USING $method (v vector_l2_ops) $options");

	my ($few, $many) = map { run($one, "SET $setting = $_; $direct") } 2, 50;
	cmp_ok(length $few, '<', length $many, "$setting changes the result");

	for my $call (sort keys %calls)
	{
		gives($one, "SET $setting = 2; $calls{$call}", $few, "$method: $call with a low setting");
		gives($other, "SET $setting = 50; $calls{$call}", $many, 'then with a high one in another connection');
		gives(
			$one, "BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT FROM pgbatis.clear_cache();
			$calls{$call}; SET LOCAL $setting = 50; $calls{$call}; COMMIT", "$few\n$many",
			'and with both in one transaction');
	}
}

# The type alone is no reason not to cache.
run($one, 'CREATE TABLE plain AS SELECT * FROM hnsw;'
	  . load('plain', q{<cache/><select id="v" resultType="string">SELECT v FROM plain WHERE id = 1</select>}));
run($_, q{SELECT pgbatis.select_one('plain.v')}) for $one, $one, $other;
gives($other, q{SELECT shared_hits FROM pgbatis.stats() WHERE statement = 'plain.v'},
	1, 'a table of vectors without such an index is cached');

$_->quit for $one, $other;
$node->stop;
log_is_clean($node);
done_testing();

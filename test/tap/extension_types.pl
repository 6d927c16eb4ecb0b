# The values of pgvector, PostGIS and hstore go back in as they came out. Each part needs its extension.
use strict;
use warnings;

use Harness qw(new_server connect_to run gives load log_is_clean);
use Test::More;

my $node = new_server('main');
$node->start;
my $session = connect_to($node);
run($session, 'CREATE EXTENSION pgbatis');

my %values = (
	vector => {
		vector => [ '[0.1,-2,3e-20]', '[1.2345678,0,16777216]' ],
		halfvec => ['[0.1,2]'],
		sparsevec => ['{1:0.5,3:2}/5'] },
	postgis => {
		geometry => [
			'SRID=4326;POINT(13.404954 52.520008)', 'SRID=3857;LINESTRING(0 0,1.5 2)',
			'SRID=4326;POLYGON((0 0,1 0,1 1,0 0))', 'SRID=4326;POINT Z(1 2 3)',
			'SRID=25832;GEOMETRYCOLLECTION(POINT(1 2))', 'POINT(3 4)' ],
		geography => ['SRID=4326;POINT(13.404954 52.520008)'] },
	hstore => { hstore => [ 'a=>1, "b c"=>NULL', '' ] });

sub survives
{
	my ($type, @literals) = @_;
	my $rows = join ', ', map { "('$_'::$type)" } @literals;

	run($session, <<"SQL" . load($type, <<"XML"));
CREATE TABLE given_$type AS SELECT v, ARRAY[v] AS list FROM (VALUES $rows) s (v);
CREATE TABLE taken_$type (LIKE given_$type);
SQL
<select id="get" resultType="map">SELECT * FROM given_$type</select>
<insert id="put">INSERT INTO taken_$type VALUES (#{v}, #{list})</insert>
XML
	run($session, "SELECT pgbatis.execute_batch('$type.put', pgbatis.select_list('$type.get'))");
	gives($session, "SELECT t::text FROM taken_$type t", run($session, "SELECT g::text FROM given_$type g"),
		"$type survives");
	return;
}

my %installed;
for my $name (sort keys %values)
{
	$installed{$name} = run($session, "SELECT count(*) FROM pg_available_extensions WHERE name = '$name'");
  SKIP:
	{
		skip "the extension \"$name\" is not installed", 1 unless $installed{$name};
		run($session, "CREATE EXTENSION $name");
		survives($_, @{ $values{$name}{$_} }) for sort keys %{ $values{$name} };
	}
}

if ($installed{vector})
{
	run($session, load('near', '<select id="s" resultType="int">SELECT v &lt;-> #{v} FROM (VALUES (\'[0,0]\'::vector)) s (v)</select>'));
	gives($session, q{SELECT pgbatis.select_one('near.s', '{"v": [3, 4.0]}')}, '5', 'a list is a vector');
}
if ($installed{hstore})
{
	run($session, <<'SQL');
CREATE FUNCTION refusal() RETURNS text LANGUAGE plpgsql AS $$ BEGIN
  PERFORM pgbatis.execute('hstore.put', '{"v": "windy"}');
EXCEPTION WHEN data_exception THEN RETURN split_part(SQLERRM, ':', 1);
END $$
SQL
	gives($session, 'SELECT refusal()', 'parameter "v"', 'bad text for an hstore is of class 22');
}

log_is_clean($node);
done_testing();

# A select_cursor whose query is paused, left in every way that SQL offers.
use strict;
use warnings;

use Harness qw(start_server connect_to run gives fails load log_is_clean);
use Test::More;

my $node = start_server('main');
my $session = connect_to($node);

# A small max_memory makes chunks of some hundred results.
run($session, <<'SQL');
CREATE TABLE item AS SELECT id, repeat('x', 200) AS filler FROM generate_series(1, 3000) id;
CREATE TABLE part AS SELECT id, id * 2 AS twice FROM item;
ALTER TABLE part ADD PRIMARY KEY (id);
CREATE TYPE pair AS (id int, twice int);
SET pgbatis.max_memory = '1MB';
CREATE VIEW stream AS SELECT (r->>'id')::int AS id, (r->>'twice')::int AS twice
	FROM (SELECT pgbatis.select_cursor('t.items') AS r) c;
CREATE FUNCTION wrapped() RETURNS SETOF int LANGUAGE sql AS 'SELECT id FROM stream';
CREATE VIEW open_calls AS SELECT count(*) FROM pg_backend_memory_contexts WHERE name = 'pgbatis query';
SQL
my $mapper = load('t', <<'XML');
<resultMap id="item" type="Item">
  <id property="id" column="id"/>
  <association property="twice" select="twice" column="id"/>
</resultMap>
<select id="items" resultMap="item">SELECT id, filler FROM item WHERE id >= coalesce(#{from}, 1)</select>
<select id="twice" resultType="int">SELECT twice FROM part WHERE id = #{id}</select>
XML
run($session, $mapper);

my $open = 'DECLARE c CURSOR FOR TABLE stream; MOVE 1 IN c';
my $last = 'MOVE 2998 IN c; FETCH ALL FROM c';

# Ends with a COMMIT, which is when the server warns of what was not given back.
sub scenario
{
	my ($name, $sql, $expected) = @_;
	local $Test::Builder::Level = $Test::Builder::Level + 1;    ## no critic (ProhibitPackageVars)
	gives($session, "BEGIN; $sql; COMMIT; TABLE open_calls", "$expected\n0", $name);
}

scenario('the query does pause', "$open; TABLE open_calls", '1');
scenario('read to the end', "$open; $last; TABLE open_calls", "3000|6000\n0");
scenario('LIMIT', 'TABLE stream LIMIT 1; TABLE open_calls', "1|2\n0");
scenario('LIMIT on select_as', "SELECT pgbatis.select_as(NULL::pair, 't.items') LIMIT 1", '(1,2)');
scenario('LIMIT on an SQL function', 'SELECT wrapped() LIMIT 1', '1');
scenario('CLOSE', "$open; CLOSE c; TABLE open_calls", '0');
scenario('ROLLBACK', "$open; ROLLBACK AND CHAIN; TABLE open_calls", '0');
scenario('WITH HOLD', "DECLARE c CURSOR WITH HOLD FOR TABLE stream; MOVE 1 IN c; COMMIT AND CHAIN; $last; CLOSE c",
	'3000|6000');
scenario('SCROLL', 'DECLARE c SCROLL CURSOR FOR TABLE stream; MOVE 1500 IN c; FETCH FIRST FROM c; FETCH LAST FROM c',
	"1|2\n3000|6000");

scenario('fetches under a savepoint that is rolled back',
	"$open; SAVEPOINT s; MOVE 1500 IN c; ROLLBACK TO s; MOVE 1498 IN c; FETCH c", '3000|6000');
scenario('the first fetch under a savepoint that is rolled back',
	"DECLARE c CURSOR FOR TABLE stream; SAVEPOINT s; MOVE 1 IN c; ROLLBACK TO s; $last", '3000|6000');
scenario('opened under a savepoint that is released', "SAVEPOINT s; $open; RELEASE s; $last", '3000|6000');
scenario('opened under a savepoint that is rolled back', "SAVEPOINT s; $open; ROLLBACK TO s; TABLE open_calls", '0');
scenario('closed under a savepoint', "$open; SAVEPOINT s; CLOSE c; ROLLBACK TO s; TABLE open_calls", '0');

scenario(
	'rescans, some paused and some not',
	"SELECT (SELECT pgbatis.select_cursor('t.items', jsonb_build_object('from', n))->'twice' LIMIT 1)
	FROM unnest('{1, 2999, 5, 6, 3000}'::int[]) n",
	"2\n5998\n10\n12\n6000");
scenario(
	'two in one select list',
	"SELECT count(*), sum((a->>'twice')::int), count(b)
	FROM (SELECT pgbatis.select_cursor('t.items') a, pgbatis.select_cursor('t.items', '1001') b) c",
	'3000|9003000|2000');
scenario(
	'several open at once',
	"$open; DECLARE d CURSOR FOR TABLE stream; MOVE 999 IN d; DECLARE e CURSOR FOR TABLE stream; MOVE 1 IN e;
	TABLE open_calls; $last; FETCH d",
	"3\n3000|6000\n1000|2000");

scenario('later chunks have the snapshot of the first',
	"$open; SAVEPOINT s; DELETE FROM item; UPDATE part SET twice = 0; $last; ROLLBACK TO s", '3000|6000');
scenario(
	'its plans are pushed out of the cache',
	"$open; SET LOCAL pgbatis.plan_cache_size = 0; SELECT pgbatis.select_one('t.twice', '4'); DISCARD PLANS; $last",
	"8\n3000|6000");
scenario(
	'its mapper is replaced',
	"$open;" . load('t', '<select id="twice" resultType="int">SELECT 0</select>')
	  . "SELECT pgbatis.select_one('t.twice'); $mapper $last",
	"0\n3000|6000");
scenario('the extension is dropped',
	"$open; SAVEPOINT s; SET LOCAL client_min_messages = warning; DROP EXTENSION pgbatis CASCADE; $last; ROLLBACK TO s",
	'3000|6000');

fails($session, "BEGIN; $open; ALTER TABLE item DROP filler; ROLLBACK", qr/55006/, 'its table cannot be altered');
fails($session, "BEGIN; $open; DROP TABLE part; SAVEPOINT s; MOVE ALL IN c; ROLLBACK TO s",
	qr/42P01/, "a nested select's table is dropped");
fails($session, 'FETCH c; ROLLBACK', qr/55000/, 'a cursor that has failed stays so');

scenario(
	'a type that it writes is altered',
	"DECLARE c CURSOR FOR SELECT pgbatis.select_as(NULL::pair, 't.items'); FETCH c;
	SAVEPOINT s; ALTER TYPE pair ADD ATTRIBUTE more text; $last; ROLLBACK TO s",
	"(1,2)\n(3000,6000,)");

gives($session, <<'SQL', "3000\n0", 'PL/pgSQL leaves one loop early and commits within another');
DO $$
DECLARE
	r record;
	n int = 0;
BEGIN
	FOR r IN TABLE stream LOOP
		EXIT WHEN r.id = 100;
	END LOOP;
	FOR r IN TABLE stream LOOP
		n = n + (r.twice = 2 * r.id)::int;
		IF r.id % 1000 = 1 THEN COMMIT; END IF;
	END LOOP;
	PERFORM set_config('test.n', n::text, false);
END $$;
SHOW test.n; TABLE open_calls
SQL

run($session, "BEGIN; $open");
$session->quit;
$node->stop;
log_is_clean($node);
done_testing();

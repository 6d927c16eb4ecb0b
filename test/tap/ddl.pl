# DDL between calls, by this connection and by another: a kept plan never outlives what it was made for.
use strict;
use warnings;

use Harness qw(start_server connect_to run gives fails load log_is_clean);
use Test::More;

my $node = start_server('main');
my ($session, $other) = (connect_to($node), connect_to($node));

run($session, load('t', <<'XML'));
<select id="row" resultType="map">SELECT * FROM item WHERE code = #{code}</select>
<select id="view" resultType="map">SELECT * FROM shown</select>
<select id="function" resultType="map">SELECT label(#{code}) AS label</select>
<select id="static" resultType="string"><bind name="x" value="@Util@label('1')"/>SELECT #{x}</select>
<resultMap id="parent" type="Parent"><association property="item" select="byId" column="id"/></resultMap>
<select id="parents" resultMap="parent">SELECT id FROM (VALUES (1), (2)) v (id)</select>
<select id="byId" resultType="map">SELECT * FROM item WHERE id = #{id}</select>
<insert id="add" useGeneratedKeys="true" keyProperty="id" keyColumn="id">INSERT INTO added (code) VALUES (#{code})</insert>
XML

my $schema = <<'SQL';
SET client_min_messages = warning;
DROP SCHEMA IF EXISTS app, earlier CASCADE;
CREATE SCHEMA app;
CREATE SCHEMA earlier;
CREATE TABLE app.item AS SELECT 1 AS id, '01' AS code;
CREATE TABLE app.added (id int DEFAULT 7, code text);
CREATE VIEW app.shown AS SELECT 1 AS a;
CREATE FUNCTION app.label(text) RETURNS text IMMUTABLE RETURN 'old';
CREATE TYPE app.point2 AS (x int);
CREATE TYPE app.mood AS ENUM ('sad');
SELECT FROM pgbatis.register_static('@Util@label', 'app.label');
SQL
run($_, 'SET search_path = earlier, app') for $session, $other;

my $row = q{SELECT pgbatis.select_one('t.row', '"01"')};
my $nested = "SELECT pgbatis.select_list('t.parents')->0->'item'";
my $view = "SELECT pgbatis.select_one('t.view')";
my $function = q{SELECT pgbatis.select_one('t.function', '"01"')};
my $static = "SELECT pgbatis.select_one('t.static')";
my $replace = "CREATE OR REPLACE FUNCTION app.label(text) RETURNS text IMMUTABLE RETURN 'new'";
my $recreate = 'DROP FUNCTION label; CREATE FUNCTION app.label(text) RETURNS int IMMUTABLE RETURN 5';

# A name, the DDL, the result after it, the calls that give that, and set-up if it needs more.
my @cases = (
	[ 'column added', 'ALTER TABLE item ADD n int DEFAULT 5', '{"n": 5, "id": 1, "code": "01"}', [ $row, $nested ] ],
	[ 'column dropped', 'ALTER TABLE item DROP n', '{"id": 1, "code": "01"}', [ $row, $nested ],
		'ALTER TABLE item ADD n int DEFAULT 5' ],
	[ 'column renamed', 'ALTER TABLE item RENAME n TO m', '{"m": 5, "id": 1, "code": "01"}', [ $row, $nested ],
		'ALTER TABLE item ADD n int DEFAULT 5' ],
	[ 'column retyped, and the parameter with it', 'ALTER TABLE item ALTER code TYPE int USING code::int',
		'{"id": 1, "code": 1}', [ $row, $nested ] ],
	[ 'table replaced', "DROP TABLE item; CREATE TABLE app.item AS SELECT 1.5 AS n, 1 AS code, 1 AS id",
		'{"n": 1.5, "id": 1, "code": 1}', [ $row, $nested ] ],
	[ 'table swapped by renaming', "ALTER TABLE item RENAME TO old; CREATE TABLE app.item AS SELECT 1 AS code, 1 AS id",
		'{"id": 1, "code": 1}', [ $row, $nested ] ],
	[ 'table hidden by a new one', 'CREATE TABLE earlier.item AS SELECT 1 AS code, 1 AS id',
		'{"id": 1, "code": 1}', [ $row, $nested ] ],
	[ 'attribute of a composite column renamed', 'ALTER TYPE point2 RENAME ATTRIBUTE x TO y',
		'{"p": {"y": 3}, "id": 1, "code": "01"}', [ $row, $nested ], "ALTER TABLE item ADD p point2 DEFAULT '(3)'" ],
	[ 'label of an enum renamed', "ALTER TYPE mood RENAME VALUE 'sad' TO 'blue'",
		'{"m": "blue", "id": 1, "code": "01"}', [ $row, $nested ], "ALTER TABLE item ADD m mood DEFAULT 'sad'" ],
	[ 'view redefined', "CREATE OR REPLACE VIEW app.shown AS SELECT 2 AS a, 'x' AS b", '{"a": 2, "b": "x"}', [$view] ],
	[ 'function replaced', $replace, '{"label": "new"}', [$function] ],
	[ 'function dropped and created', $recreate, '{"label": 5}', [$function] ],
	[ 'function given another argument type', 'DROP FUNCTION label; CREATE FUNCTION app.label(int) RETURNS int RETURN $1',
		'{"label": 1}', [$function] ],
	[ 'static replaced', $replace, '"new"', [$static] ],
	[ 'static dropped and created', $recreate, '"5"', [$static] ],
	[ 'key and column of an insert retyped',
		"ALTER TABLE added ALTER id TYPE text, ALTER id SET DEFAULT 'k', ALTER code TYPE int USING 0",
		'{"id": "k", "code": "01"}', [q{SELECT params FROM pgbatis.execute('t.add', '{"code": "01"}')}] ],
	[ 'attribute added to the template of select_as', 'ALTER TYPE point2 ADD ATTRIBUTE a int', '(,1)',
		["SELECT pgbatis.select_as(NULL::point2, 't.view')"] ],);

for my $case (@cases)
{
	my ($name, $ddl, $result, $calls, $setup) = @$case;
	my $call = join('; ', @$calls);
	my $expected = join("\n", ($result) x @$calls);

	# The server makes a generic plan at the sixth run.
	run($session, $schema . ($setup // ''));
	run($session, "$call;" x 7);
	my $before = run($session, "BEGIN; $call");
	gives($session, "$ddl; $call", $expected, $name);
	gives($session, "ROLLBACK; $call", $before, "$name, rolled back");

	run($session, "$call;" x 7);
	run($other, $ddl);
	gives($session, $call, $expected, "$name, by another connection");
}

run($session, "$schema $row; DROP TABLE item");
fails($session, $row, qr/42P01: relation "item" does not exist.*statement "t.row"/s, 'table dropped');

# The call has found its plan, and waits for the table's lock while that plan goes stale.
my $pid = run($session, "$schema SELECT pg_backend_pid()");
run($session, $row);
run($other, 'BEGIN; ALTER TABLE item ALTER code TYPE int USING code::int');
$session->query_until(qr/sent/, "\\echo sent\nCREATE TEMP TABLE seen AS $row;\n");
$node->poll_query_until('postgres', "SELECT NOT granted FROM pg_locks WHERE pid = $pid AND NOT granted")
  or die 'the call did not wait';
run($other, 'COMMIT');
gives($session, 'TABLE seen', '{"id": 1, "code": 1}', 'column retyped while the call waits');

$_->quit for $session, $other;
log_is_clean($node);
done_testing();

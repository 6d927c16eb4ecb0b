# An error and a cancel at each stage of a call, each followed by a good call on the same connection.
# Then many of them, which must leave nothing behind.
use strict;
use warnings;

use Harness qw(start_server connect_to run gives fails literal load executions log_is_clean);
use Test::More;

my $node = start_server('main');
my $session = connect_to($node);

# trip() claims to be immutable so that its callers are batched and cached like any other.
run($session, <<'SQL');
CREATE TABLE item AS SELECT id FROM generate_series(1, 3) id;
CREATE TABLE written (id int, key serial);
CREATE FUNCTION trip(stage text, value int) RETURNS int IMMUTABLE LANGUAGE plpgsql AS $$
BEGIN
	IF value < 3 THEN
		NULL;
	ELSIF current_setting('test.trip', true) = 'error in ' || stage THEN
		RAISE 'tripped in %', stage USING ERRCODE = '22000';
	ELSIF current_setting('test.trip', true) = 'cancel in ' || stage THEN
		PERFORM pg_cancel_backend(pg_backend_pid()), pg_sleep(60);
	END IF;
	RETURN value;
END $$;
CREATE FUNCTION in_render(int) RETURNS int IMMUTABLE RETURN trip('render', $1);
CREATE FUNCTION in_handler(int) RETURNS int IMMUTABLE RETURN trip('type handler', $1);
CREATE FUNCTION in_fold(int) RETURNS int IMMUTABLE RETURN trip('fold', $1);
CREATE DOMAIN in_parse AS int CHECK (trip('parse', VALUE) > 0);
CREATE DOMAIN in_bind AS int CHECK (trip('bind', VALUE) > 0);
CREATE DOMAIN in_emit AS int CHECK (trip('emit', VALUE) > 0);
CREATE TYPE emitted AS (id in_emit);
SELECT FROM pgbatis.register_static('@Trip@render', 'in_render');
SELECT FROM pgbatis.register_type_handler('Trip', 'in_handler', 'in_fold');

CREATE SEQUENCE fresh;
CREATE FUNCTION fresh() RETURNS jsonb RETURN jsonb_build_object('n', nextval('fresh'));
CREATE FUNCTION caught(query text) RETURNS text LANGUAGE plpgsql AS $$
BEGIN
	EXECUTE query;
	RETURN 'no error';
EXCEPTION WHEN query_canceled OR OTHERS THEN
	RETURN SQLSTATE;
END $$;
SQL

# ${n} makes SQL that has not been parsed or planned before.
my $mapper = load('t', <<'XML');
<select id="render" resultType="int"><if test="@Trip@render(3) == 3">SELECT 3</if></select>
<select id="parse" resultType="int">SELECT cardinality('{3}'::in_parse[]) AS c${n}</select>
<select id="plan" resultType="int">SELECT trip('plan', 3) AS c${n}</select>
<select id="bind" resultType="int">SELECT cardinality(#{ids}::in_bind[])</select>
<select id="handler" resultType="int">SELECT #{id,typeHandler=Trip}</select>
<select id="execute" resultType="int">SELECT trip('execute', id) FROM item</select>
<select id="items" resultType="map">SELECT id FROM item</select>

<resultMap id="folded" type="Item"><result property="id" column="id" typeHandler="Trip"/></resultMap>
<select id="fold" resultMap="folded">SELECT id FROM item</select>

<resultMap id="eager" type="Item"><association property="child" select="child" column="id"/></resultMap>
<resultMap id="lazy" type="Item"><association property="child" select="child" column="id" fetchType="lazy"/></resultMap>
<select id="child" resultType="int">SELECT trip('child', id) FROM item WHERE id = #{id}</select>
<select id="eager" resultMap="eager">SELECT id FROM item</select>
<select id="lazy" resultMap="lazy">SELECT id FROM item</select>

<select id="long" resultType="map">
  SELECT CASE WHEN id = 3000 THEN trip('last chunk', id) END AS id, repeat('x', 1000) AS filler
  FROM generate_series(1, 3000) id
</select>
<select id="timed" resultType="int" timeout="600">SELECT trip('timed', id) FROM item</select>
<select id="inner" resultType="string">SELECT pgbatis.select_list('t.execute')::text</select>

<insert id="insert" useGeneratedKeys="true" keyProperty="key">
  INSERT INTO written VALUES (trip('write', #{id}))
</insert>
<insert id="keyed">
  <selectKey keyProperty="key" resultType="int" order="AFTER">SELECT trip('key', max(id)) FROM written</selectKey>
  INSERT INTO written VALUES (#{id})
</insert>

<select id="syntax" resultType="int">SELEKT ${n}</select>
<select id="unknown" resultType="int">SELECT c${n} FROM item WHERE id = #{n}</select>
<select id="dangling" resultType="int"><include refid="nowhere"/></select>
<update id="commit">COMMIT /* ${n} */</update>
XML
run($session, $mapper);

my $children = '[{"child": 1}, {"child": 2}, {"child": 3}]';
my $ids = '[{"id": 1}, {"id": 2}, {"id": 3}]';

# A name, the stage that trips, a query, and what it returns when nothing does.
my @stages = (
	[ 'render', 'render', "SELECT pgbatis.select_one('t.render')", '3' ],
	[ 'parse', 'parse', "SELECT pgbatis.select_one('t.parse', fresh())", '1' ],
	[ 'plan', 'plan', "SELECT pgbatis.select_one('t.plan', fresh())", '3' ],
	[ 'bind', 'bind', "SELECT pgbatis.select_one('t.bind', '{\"ids\": [2, 3]}')", '2' ],
	[ 'type handler', 'type handler', "SELECT pgbatis.select_one('t.handler', '3')", '3' ],
	[ 'execute', 'execute', "SELECT pgbatis.select_list('t.execute')", '[1, 2, 3]' ],
	[ 'fold', 'fold', "SELECT pgbatis.select_list('t.fold')", $ids ],
	[ 'batch of nested selects', 'child', "SELECT pgbatis.select_list('t.eager')", $children ],
	[
		'nested select by itself', 'child',
		"SELECT pgbatis.select_list('t.eager') FROM set_config('pgbatis.batch_nested_selects', 'off', true)",
		$children
	],
	[ 'lazy load', 'child', "SELECT pgbatis.expand(pgbatis.select_list('t.lazy'))", $children ],
	[ 'emit', 'emit', "SELECT sum(id) FROM pgbatis.select_as(NULL::emitted, 't.items')", '6' ],
	[ 'paused cursor', 'last chunk', "SELECT count(*) FROM (SELECT pgbatis.select_cursor('t.long')) c", '3000' ],
	[ 'half-written result', 'last chunk', "SELECT json_array_length(pgbatis.select_json('t.long'))", '3000' ],
	[ 'statement with a timeout', 'timed', "SELECT pgbatis.select_list('t.timed')", '[1, 2, 3]' ],
	[ 'call within a call', 'execute', "SELECT pgbatis.select_one('t.inner')", '"[1, 2, 3]"' ],
	[ 'write', 'write', "SELECT row_count FROM pgbatis.execute('t.insert', '{\"id\": 3}')", '1' ],
	[ 'selectKey', 'key', "SELECT params->'key' FROM pgbatis.execute('t.keyed', '{\"id\": 3}')", '3' ],
	[
		'execute_batch', 'write',
		"SELECT sum(row_count) FROM pgbatis.execute_batch('t.insert', '[{\"id\": 1}, {\"id\": 3}]')", '2'
	],);

# The DELETE finds what a failed write left behind, and a transaction that was left read-only.
sub recovers
{
	my ($query, $expected, $name) = @_;
	gives($session, "RESET test.trip; DELETE FROM written RETURNING id; $query; DELETE FROM written",
		$expected, "$name: the next call");
}

for my $case (@stages)
{
	my ($place, $stage, $query, $expected) = @$case;
	for my $fault ([ 'error', '22000' ], [ 'cancel', '57014' ])
	{
		my ($kind, $state) = @$fault;
		my $arm = "SET test.trip = '$kind in $stage'";
		my $error = qr/$state: .*mapper "t" line \d+/s;
		my $name = "$kind in $place";

		fails($session, "$arm; $query", $error, $name);
		recovers($query, $expected, $name);

		fails($session, "BEGIN; SAVEPOINT s; $arm; $query; ROLLBACK TO s", $error, "$name, under a savepoint");
		recovers("$query; COMMIT", $expected, "$name, under a savepoint");

		gives($session, "BEGIN; $arm; SELECT caught(" . literal($query) . ')', $state, "$name, caught");
		recovers("$query; COMMIT", $expected, "$name, caught");
	}
}

executions($session, 't.child');
run($session, "SELECT pgbatis.select_list('t.eager')");
is(executions($session, 't.child'), 1, 'the batch was one');

gives(
	$session, "BEGIN; SET LOCAL test.trip = 'error in child'; SELECT caught('SELECT pgbatis.select_list(''t.eager'')');
	SELECT FROM pgbatis.select_list('t.items'); SELECT FROM pgbatis.select_list('t.items');
	SELECT local_hits FROM pgbatis.stats() WHERE statement = 't.items'; COMMIT",
	"22000\n1", 'the local cache works again after an error in a call that had it open');

# Compiling reads the registrations halfway through a result map, so a lock stops it there.
my $blocker = connect_to($node);
my $pid = run($session, "$mapper SELECT pg_backend_pid()");
run($blocker, 'BEGIN; LOCK pgbatis.registrations');
$session->query_until(qr/sent/, "\\echo sent\nSELECT pgbatis.select_list('t.fold');\n");
$node->poll_query_until('postgres', "SELECT pg_cancel_backend(pid) FROM pg_locks WHERE pid = $pid AND NOT granted")
  or die 'the call did not wait';
fails($session, '', qr/57014/, 'cancel in compile');
fails($session, "SET lock_timeout = 1; SELECT pgbatis.select_list('t.fold'); RESET lock_timeout",
	qr/55P03/, 'error in compile');
run($blocker, 'COMMIT');
gives($session, "SELECT pgbatis.select_list('t.fold')", $ids, 'compile: the next call');

run($session, "INSERT INTO pgbatis.mappers VALUES ('broken', 'broken', false, '{x}', '<mapper><select')");
fails($session, "SELECT pgbatis.select_one('broken.x')", qr/2200M.*mapper "broken"/s, 'a stored row that is no XML');
gives($session, "SELECT pgbatis.select_list('t.fold')", $ids, 'it does no harm to other namespaces');

run($session, load('slow', '<select id="sleep" resultType="int" timeout="1">SELECT 1 FROM pg_sleep(#{s})</select>'));
fails($session, "SELECT pgbatis.select_one('slow.sleep', '60')", qr/57014: .* its timeout of 1 s/, 'timeout');
fails(
	$session, "SELECT pgbatis.select_one('slow.sleep', '\"x\"')",
	qr/22P02/, 'an error while the timer is running');
gives($session, 'SELECT 1 FROM pg_sleep(1.1)', '1', 'the timer does not cancel what runs next');

# At most 1000 plans are kept, in a context each. The server's own are counted, since we own some.
sub leaves_nothing
{
	my ($name, $times, $commands, $allowance) = @_;
	my $count = q{SELECT count(*) FROM pg_backend_memory_contexts WHERE name ~ '^pgbatis|^CachedPlan|^SPI|^Executor'};
	my $loop = sub { "DO \$do\$ BEGIN FOR i IN 1..$_[0] LOOP $commands; END LOOP; END \$do\$; $count" };
	my $before = run($session, $loop->($allowance // 10));
	cmp_ok(run($session, $loop->($times)) - $before, '<=', 5, "no memory contexts pile up: $name");
}

sub failing
{
	my ($query, $state) = @_;
	return 'ASSERT caught(' . literal($query) . ") = '$state'";
}

for my $case (@stages)
{
	my ($place, $stage, $query) = @$case;
	run($session, "SET test.trip = 'error in $stage'; SET pgbatis.plan_cache_size = 0");
	leaves_nothing("errors in $place", 20, failing($query, '22000'), 2);
}
run($session, 'RESET ALL');

for my $case ([ 'syntax', '42601' ], [ 'unknown', '42703' ], [ 'dangling', '42704' ], [ 'commit', '2D000' ])
{
	my ($id, $state) = @$case;
	leaves_nothing("calls of t.$id", 50, failing("SELECT pgbatis.execute('t.$id', fresh())", $state));
}
leaves_nothing('calls that do not compile', 50, failing("SELECT pgbatis.select_one('broken.x')", '2200M'));
leaves_nothing('good calls', 200, "PERFORM pgbatis.select_list('t.eager'); COMMIT");
leaves_nothing('abandoned cursors', 20, "PERFORM pgbatis.select_cursor('t.long') LIMIT 1", 2);
leaves_nothing('reloads', 50, ($mapper =~ s/^SELECT/PERFORM/r) . " PERFORM pgbatis.select_list('t.eager')");
leaves_nothing('distinct dynamic SQL', 500, "PERFORM pgbatis.select_one('t.plan', fresh()); COMMIT", 1100);
gives(
	$session, "SELECT count(*) BETWEEN 500 AND 1000 FROM pg_backend_memory_contexts WHERE name = 'pgbatis plan'",
	't', 'the plan cache is full, and these are the contexts that were counted');

$_->quit for $session, $blocker;
log_is_clean($node);
done_testing();

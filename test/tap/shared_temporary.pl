# Other connections' temporary tables end no entry of either cache, and no plan.
use strict;
use warnings;

use Harness qw(new_server connect_to run load log_is_clean);
use PostgreSQL::Test::Utils;
use Test::More;

my $node = new_server('main');
$node->append_conf('postgresql.conf', 'shared_preload_libraries = pgbatis');
$node->start;

# The parser checks the domain in an array's literal, so a notice shows that the SQL is prepared.
$node->safe_psql('postgres', slurp_file('test/cache/probe_one.sql') . <<'SQL' . load('m', <<'XML'));
CREATE TABLE item AS SELECT 1 AS n;
CREATE TABLE other (n int);
CREATE TABLE doomed (n int);
CREATE TYPE pair AS (a int);
CREATE TYPE lost AS ENUM ();
CREATE FUNCTION announce(int) RETURNS boolean IMMUTABLE LANGUAGE plpgsql AS $$ BEGIN RAISE NOTICE 'prepared'; RETURN true; END $$;
CREATE DOMAIN loud AS int CHECK (announce(VALUE));
SQL
<cache/>
<select id="shared" resultType="int">SELECT n FROM item</select>
<select id="local" resultType="int" useCache="false">SELECT n + 1 FROM item</select>
<select id="plan" resultType="int">SELECT cardinality('{1}'::loud[]) + length(random()::text) * 0</select>
XML

my ($caller, $open, $other) = map { connect_to($node) } 1 .. 3;

# Whether the caller's entry and plan are still there.
sub entry_and_plan
{
	my $entry = run($caller, "SELECT probe('m.shared')");
	local *PostgreSQL::Test::BackgroundPsql::note = sub { };
	$caller->query("SELECT probe('m.plan')");
	my $messages = $caller->{stderr};
	$caller->{stderr} = '';
	die $messages if $messages =~ /ERROR/;
	return "$entry, " . ($messages =~ /prepared/ ? 'prepared' : 'kept');
}

# An open transaction takes in invalidation messages when it takes a new lock.
sub open_entries
{
	return run($open, "SELECT FROM pg_relation_size('doomed'); SELECT probe('m.shared'), probe('m.local')");
}

sub nothing_has_ended
{
	my ($name) = @_;
	return is(entry_and_plan() . '; ' . open_entries(), 'shared 1, kept; shared 1|local 2', $name);
}

is(entry_and_plan(), 'ran 1, prepared', 'the first calls');
run($open, "BEGIN ISOLATION LEVEL REPEATABLE READ; INSERT INTO other VALUES (1); SELECT probe('m.local')");

# The server itself analyses all prepared statements again after any new schema.
run($other, 'CREATE TEMP TABLE first ()');
is(entry_and_plan() . '; ' . open_entries(), 'shared 1, prepared; shared 1|local 2', 'a new temporary schema');

for my $sql (
	'CREATE TEMP TABLE t (id serial PRIMARY KEY, n int DEFAULT 1 CHECK (n > 0), body text, copy item)',
	'INSERT INTO t (body) SELECT repeat(md5(g::text), 9000) FROM generate_series(1, 3) g',
	'CREATE INDEX ON t (n); CREATE STATISTICS pg_temp.s ON id, n FROM t',
	'ANALYZE t; VACUUM t; VACUUM FULL t; REINDEX TABLE t',
	'ALTER TABLE t ADD more int, ALTER n TYPE bigint, DROP body; ALTER TABLE t RENAME TO u',
	'TRUNCATE u RESTART IDENTITY',
	'CREATE TEMP TABLE child (id int GENERATED ALWAYS AS IDENTITY REFERENCES u)',
	'CREATE TEMP VIEW v AS SELECT * FROM item; CREATE TEMP SEQUENCE counter',
	'CREATE TEMP TABLE p (n int) PARTITION BY LIST (n); CREATE TEMP TABLE p1 PARTITION OF p DEFAULT',
	'CREATE TEMP TABLE item ON COMMIT DROP AS SELECT 5 AS n',
	'CREATE TEMP TABLE emptied (n int UNIQUE) ON COMMIT DELETE ROWS; INSERT INTO emptied VALUES (1)',
	'BEGIN; CREATE TEMP TABLE brief (n int); DROP TABLE brief; INSERT INTO other VALUES (2); COMMIT',
	'DROP TABLE u CASCADE',
	'DISCARD TEMP',
	'DO $$ BEGIN FOR i IN 1..30 LOOP CREATE TEMP TABLE w (body text) ON COMMIT DROP; COMMIT; END LOOP; END $$')
{
	run($other, "SET client_min_messages = warning; $sql");
	nothing_has_ended($sql);
}
run($other, 'CREATE TEMP TABLE last (body text)');
nothing_has_ended('one more');
my $pid = run($other, 'SELECT pg_backend_pid()');
$other->quit;
$node->poll_query_until('postgres', "SELECT count(*) = 0 FROM pg_stat_activity WHERE pid = $pid") or die 'it stays';
nothing_has_ended('the end of the connection');
$open->quit;

$other = connect_to($node);
run($other, 'CREATE TEMP TABLE t (n int)');
entry_and_plan();
for my $sql ('ANALYZE other', 'VACUUM FREEZE other', 'TRUNCATE other', 'CREATE INDEX ON other (n)')
{
	run($other, $sql);
	like(entry_and_plan(), qr/kept/, "$sql ends no plan");
}

# Each is done beside a temporary table, and must not be taken for part of it.
for my $sql (
	'ALTER TABLE other ADD m int',
	'ALTER TABLE other RENAME m TO k',
	'ALTER TABLE other ALTER k TYPE text',
	'ALTER TABLE other DROP k',
	'ALTER TYPE pair ADD ATTRIBUTE b int',
	'ALTER TABLE doomed RENAME TO renamed',
	'DROP TABLE renamed',
	'DROP TYPE lost',
	'CREATE TABLE fresh ()',
	'DROP TABLE fresh',
	'CREATE DOMAIN small AS int',
	'ALTER DOMAIN small ADD CHECK (VALUE < 9)',
	'CREATE SCHEMA app',
	'DROP SCHEMA app',
	'CREATE FUNCTION f(pair) RETURNS int LANGUAGE sql RETURN 1',
	'CREATE OPERATOR !! (FUNCTION = f, RIGHTARG = pair)',
	'CREATE CAST (pair AS int) WITH FUNCTION f')
{
	run($other, "BEGIN; CREATE TEMP TABLE beside (n int) ON COMMIT DROP; $sql; COMMIT");
	is(entry_and_plan(), 'ran 1, prepared', "$sql ends both");
}
run($other, 'ANALYZE other');
is(entry_and_plan(), 'shared 1, kept', 'a changed column counts once');

run($caller, 'CREATE TEMP TABLE item AS SELECT 5 AS n');
like(entry_and_plan(), qr/^ran 5/, "the connection's own table hides another");
run($caller, 'DROP TABLE item');
is(entry_and_plan(), 'shared 1, prepared', 'and ends its plans, but no entry');

run($caller, 'BEGIN; ALTER TABLE other ADD undone int');
entry_and_plan();
run($caller, 'ROLLBACK');
is(entry_and_plan(), 'shared 1, prepared', 'as does a column that is rolled back');

$_->quit for $caller, $other;
log_is_clean($node);
$node->stop;
done_testing();

# pg_stat_statements, auto_explain and the server's log name the statement of each query.
use strict;
use warnings;

use Harness qw(needs_extension new_server connect_to run gives fails load log_is_clean);
use PostgreSQL::Test::Utils;
use Test::More;

needs_extension('pg_stat_statements');
my $node = new_server('main');
$node->append_conf('postgresql.conf', <<'CONF');
shared_preload_libraries = 'pg_stat_statements, auto_explain'
pg_stat_statements.track = all
auto_explain.log_nested_statements = on
CONF
$node->start;
$node->safe_psql('postgres', <<'SQL' . load('m', <<'XML'));
CREATE EXTENSION pgbatis;
CREATE EXTENSION pg_stat_statements;
CREATE TABLE parent AS SELECT generate_series(1, 5) AS id;
ALTER TABLE parent ADD PRIMARY KEY (id);
CREATE TABLE indexed AS SELECT generate_series(1, 10000) AS parent;
CREATE INDEX ON indexed (parent);
CREATE TABLE scanned AS TABLE indexed;
CREATE TABLE note (id serial PRIMARY KEY, n int CHECK (n > 0));
CREATE PROCEDURE nothing(n int) LANGUAGE plpgsql AS 'BEGIN END';
ANALYZE;
SQL
<resultMap id="parent" type="Parent">
  <id property="id" column="id"/>
  <collection property="a" column="id" select="indexed"/>
  <collection property="b" column="id" select="scanned"/>
  <association property="c" column="id" select="total"/>
</resultMap>
<select id="parents" resultMap="parent">SELECT id FROM parent WHERE id &lt; 100</select>
<select id="indexed" resultType="int">SELECT parent FROM indexed WHERE parent = #{id}</select>
<select id="scanned" resultType="int">SELECT parent FROM scanned WHERE parent = #{id}</select>
<select id="total" resultType="int">SELECT count(*) FROM scanned WHERE parent = #{id} AND parent > 1</select>
<select id="ids" resultType="int">SELECT id FROM parent WHERE id > #{n} + 0 ORDER BY id;</select>
<select id="one" resultType="int">SELECT id FROM parent WHERE id = #{n}</select>
<select id="twin" resultType="int">SELECT id FROM parent WHERE id = #{n}</select>
<select id="comments" resultType="int">/* first */ SELECT max(id) FROM parent -- last</select>
<insert id="add" useGeneratedKeys="true" keyProperty="id">INSERT INTO note (n) VALUES (#{n})</insert>
<update id="several">
  <selectKey keyProperty="n" order="BEFORE" resultType="int">SELECT count(*) FROM parent</selectKey>
  UPDATE note SET n = #{n}; DELETE FROM note WHERE n = #{n};
</update>
<update id="call" statementType="CALLABLE">{call nothing(#{n})}</update>
<select id="column" resultType="int">SELECT 'é', missing FROM parent WHERE id = #{n}</select>
<select id="short" resultType="int">SELECT 'é' WHERE</select>
<select id="shorter" resultType="int">SELECT #{n} +</select>
<select id="typed" resultType="int">SELECT 1 WHERE gen_random_uuid() = #{key}</select>
XML

my $session = connect_to($node);
my $labelled = q{FROM pg_stat_statements WHERE NOT toplevel AND query LIKE '%/* pgbatis: %'};

# Both extensions must show exactly these labels for the call.
sub shows
{
	my ($call, @labels) = @_;
	my $start = -s $node->logfile;
	run($session, 'SELECT FROM pg_stat_statements_reset(); SET auto_explain.log_min_duration = 0');
	run($session, "SELECT FROM pgbatis.$call; RESET auto_explain.log_min_duration");
	my @logged = slurp_file($node->logfile, $start) =~ m{Query Text: (?:(?!Query Text).)*? /\* pgbatis: ([^*]*) \*/$}gms;
	is(join("\n", sort @logged), join("\n", grep { $_ ne 'm.call' } @labels), "auto_explain: $call");
	gives($session, qq{SELECT substring(query FROM ' /\\* pgbatis: (.*) \\*/\$') COLLATE "C" $labelled ORDER BY 1},
		join("\n", @labels), "pg_stat_statements: $call");
}

shows(q{select_list('m.ids', '1')}, 'm.ids');
gives($session, "SELECT query $labelled", 'SELECT id FROM parent WHERE id > $1 + $2 ORDER BY id /* pgbatis: m.ids */',
	'constants are taken out as usual');
shows(q{select_cursor('m.ids', '1')}, 'm.ids');
shows(q{select_list('m.ids', '1', take => 2)}, 'm.ids (page)');
shows(q{select_count('m.ids', '1')}, 'm.ids (count)');
shows(q{select_list('m.comments')}, 'm.comments');
shows(q{select_list('m.parents')}, 'm.indexed', 'm.parents', 'm.scanned (= ANY)', 'm.total (= ANY)', 'm.total (no rows)');
gives($session, "SELECT query LIKE '%LATERAL%' $labelled AND query LIKE '%m.indexed%'", 't', 'one was a LATERAL batch');
shows(q{execute('m.add', '{"n": 1}')}, 'm.add');
shows(q{execute_batch('m.add', '[{"n": 1}]')}, 'm.add');
shows(q{execute('m.several')}, 'm.several', 'm.several', 'm.several!selectKey');
shows(q{execute('m.call', '1')}, 'm.call');

run($session, q{SELECT FROM pg_stat_statements_reset();
	SELECT pgbatis.select_list('m.ids', '1', take => 2); SELECT pgbatis.select_count('m.ids', '1');
	SELECT pgbatis.select_list('m.ids', '1')});
gives($session, "SELECT count(*), max(calls) $labelled", '3|1', 'a page and a count have rows of their own');

shows(q{select_one('m.one', '1')}, 'm.one');
shows(q{select_one('m.twin', '1')}, 'm.twin');
run($session, q{SELECT pgbatis.select_one('m.one', '1')});
gives($session, "SELECT calls $labelled", '2', 'pg_stat_statements merges statements with the same SQL');
gives($session, q{SELECT sql FROM pgbatis.render('m.one', '1')}, 'SELECT id FROM parent WHERE id = $1', 'render has no label');

# pg_stat_statements keeps the text of the first analysis, if that has constants.
subtest 'after the SQL has been looked at' => sub {
	run($session, load('seen', '<select id="ids" resultType="int">SELECT id FROM parent WHERE id > #{n} + 1</select>'));
	for my $look ("check_mappers('seen')", "describe('seen.ids')", "create_api('seen', 'typed')",
		"create_functions('seen', 'plain')")
	{
		run($session, "SELECT FROM pg_stat_statements_reset(); SELECT FROM pgbatis.$look;
			SELECT FROM pgbatis.select_list('seen.ids', '1')");
		gives($session, "SELECT calls $labelled AND query LIKE '%seen.ids%'", '1', $look);
	}
};

subtest "a client's SQL" => sub {
	my $sql = q{SELECT id FROM parent WHERE id = $1 AND 'a;' > ''};
	for my $parameter ('1', q{'1'::text})
	{
		shows("select_rows('m.one', \$\$$sql$_\$\$, ROW($parameter), 1)", 'm.one') for '', ';', ' /* ; */ ; ; -- the end';
	}
	gives($session, "SELECT split_part(pgbatis.select_rows('m.one', '$_', ROW(), 1), E'\\t', 2)", '42601', "$_ is refused")
	  for 'SELECT 1; /* open', 'SELECT 1; SELECT 2;', ';';
};

subtest 'errors' => sub {
	my $start = -s $node->logfile;
	fails($session, q{SELECT pgbatis.execute('m.add', '{"n": 0}')}, qr/23514/, 'a write fails');
	fails($session, q{SELECT pgbatis.select_one('m.column', '1')},
		qr/42703.*\nLINE 1: SELECT 'é', missing .*\n {20}\^\n/, 'the caret is under the column');
	fails($session, q{SELECT pgbatis.select_one('m.short')},
		qr/42601: syntax error at end of input\nLINE 1: SELECT 'é' WHERE .*\n {24}\^\n/, 'or where the SQL ends');
	fails($session, q{SELECT pgbatis.select_one('m.shorter', '1')},
		qr/42601: syntax error at end of input\nLINE 1: SELECT \$1 \+ .*\n {19}\^\n/, 'with parameters too');
	fails($session, q{SELECT pgbatis.select_one('m.typed', '{"key": 1}')},
		qr/42883: parameter "key": /, 'a type error names its parameter');

	my $log = slurp_file($node->logfile, $start);
	like($log, qr{CONTEXT:  SQL statement "INSERT [^"]*(?:"id")? /\* pgbatis: m\.add \*/"}, 'the CONTEXT line');
	like($log, qr{QUERY:  SELECT .* /\* pgbatis: m\.column \*/$}m, 'the QUERY line');
};

subtest 'an id stays text' => sub {
	my %labels = (
		'a*/ + 1 --' => 'a%2A/ + 1 --',
		'a/*b' => 'a/%2Ab',
		"a\n+ 1\r+ 1 --" => 'a%0A+ 1%0D+ 1 --',
		q{a'"\\%s} => 'a%27%22%5C%25s',
		'Outer$Inner$$' => 'Outer$Inner%24%24',
		'a /* pgbatis: b/' => 'a /%2A pgbatis: b/');
	for my $id (sort keys %labels)
	{
		my $attribute = $id =~ s/(\W)/'&#' . ord($1) . ';'/ger;
		my $name = q{E'odd.} . ($id =~ s/(\W)/sprintf('\\x%02x', ord $1)/ger) . q{'};
		run($session, load('odd', "<select id='$attribute' resultType='int'>SELECT 7 -- the end</select>"));
		gives($session, "SELECT pgbatis.select_one($name)", '7', 'the result');
		shows("select_one($name)", "odd.$labels{$id}");
	}
};

log_is_clean($node);
done_testing();

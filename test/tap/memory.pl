# Calls, failing calls and reloads leave a backend's memory flat, libxml2's included.
use strict;
use warnings;

use Harness qw(start_server connect_to run gives literal log_is_clean);
use PostgreSQL::Test::Utils;
use Test::More;

my $mapper = literal(<<'XML');
<!DOCTYPE mapper [<!ENTITY one "1">]>
<mapper namespace="m">
  <sql id="from">FROM item</sql>
  <resultMap id="item" type="Item">
    <id property="id" column="id"/>
    <association property="name" column="id" select="name"/>
    <association property="later" column="id" select="name" fetchType="lazy"/>
    <collection property="tags" ofType="string"><result column="tag"/></collection>
  </resultMap>
  <select id="name" resultType="string">SELECT name <include refid="from"/> WHERE id = #{id}</select>
  <select id="items" resultMap="item">
    SELECT id, tag <include refid="from"/>, (VALUES ('a'), ('b')) t (tag)
    <where>
      <if test="name != null and name.matches('[a-z]+[0-9]*')">name != #{name}</if>
      <foreach collection="ids" item="i" open="AND id IN (" separator="," close=")">#{i}</foreach>
    </where>
    ORDER BY ${order}
  </select>
  <select id="divide" resultType="int">SELECT &one; / (id - #{id}) FROM item</select>
  <select id="broken"><include refid="broken"/></select>
  <sql id="broken"><include refid="broken"/></sql>
  <update id="touch">UPDATE item SET name = #{name} WHERE id = -1</update>
</mapper>
XML

my $node = start_server('main');
my $session = connect_to($node);
run($session, <<"SQL");
CREATE TABLE item AS SELECT id, 'item ' || id AS name FROM generate_series(1, 5) id;
CREATE FUNCTION source() RETURNS text RETURN $mapper;
SELECT pgbatis.load_mapper(source());

CREATE PROCEDURE calls(count int) LANGUAGE plpgsql AS \$\$
DECLARE
  params jsonb;
BEGIN
  FOR n IN 1 .. count / 5 LOOP
    params := jsonb_build_object('name', 'x' || n, 'ids', ARRAY[n % 5 + 1, 3], 'order', 'id');
    PERFORM pgbatis.expand(pgbatis.select_list('items', params)), pgbatis.select_json('items', params),
      pgbatis.execute('touch', params);
    PERFORM pgbatis.select_cursor('items', params) LIMIT 1;
    COMMIT;
  END LOOP;
END \$\$;

CREATE FUNCTION on_json(text, value jsonb) RETURNS jsonb IMMUTABLE
  RETURN CASE jsonb_typeof(value) WHEN 'object' THEN value || jsonb_build_object(md5(value::text), 1) ELSE value END;
CREATE FUNCTION on_sql(text, sql text) RETURNS text IMMUTABLE RETURN sql || ' ';
CREATE PROCEDURE intercepted_calls(count int) LANGUAGE plpgsql AS \$\$
BEGIN
  PERFORM pgbatis.register_interceptor('a', 'parameters', 'on_json'), pgbatis.register_interceptor('b', 'sql', 'on_sql'),
    pgbatis.register_interceptor('c', 'result', 'on_json');
  CALL calls(count);
  DELETE FROM pgbatis.interceptors;
  CALL calls(5);
END \$\$;

CREATE PROCEDURE failures(count int) LANGUAGE plpgsql AS \$\$
BEGIN
  FOR n IN 1 .. count LOOP
    BEGIN
      CASE n % 8
        WHEN 0 THEN PERFORM pgbatis.select_list('divide', '3');
        WHEN 1 THEN PERFORM pgbatis.select_one('items', '{"ids": [1, 2], "order": "id"}');
        WHEN 2 THEN PERFORM pgbatis.select_list('items', '{"ids": [1], "order": "(1)"}');
        WHEN 3 THEN PERFORM pgbatis.select_list('items', jsonb_build_object('ids', '[1]'::jsonb, 'order', 'c' || n));
        WHEN 4 THEN PERFORM pgbatis.select_list('no' || n || '.such');
        WHEN 5 THEN PERFORM pgbatis.select_list('broken');
        WHEN 6 THEN PERFORM pgbatis.load_mapper(source() || '<');
        WHEN 7 THEN PERFORM pgbatis.load_mapper(replace(source(), '<sql ', '<sql x="" '));
      END CASE;
      ASSERT false, 'no failure at ' || n;
    EXCEPTION WHEN OTHERS THEN
    END;
    COMMIT;
  END LOOP;
END \$\$;

CREATE PROCEDURE reloads(count int) LANGUAGE plpgsql AS \$\$
BEGIN
  FOR n IN 1 .. count LOOP
    PERFORM pgbatis.load_mapper(source()), pgbatis.load_config('<configuration/>');
    CALL calls(5);
  END LOOP;
END \$\$;
SQL

my $status = '/proc/' . run($session, 'SELECT pg_backend_pid()') . '/status';

# ASan holds back what is freed, so the size of the process says nothing then.
my $sees_process = -r $status && ($ENV{LD_PRELOAD} // '') !~ /asan/;

# In kB: what the memory contexts use, and all that the process has of its own.
sub memory
{
	my $contexts = run($session, 'SELECT sum(used_bytes)::bigint / 1024 FROM pg_backend_memory_contexts');
	return ($contexts, $sees_process ? slurp_file($status) =~ /^RssAnon:\s*(\d+)/m : 0);
}

my %counts = (calls => 100_000, intercepted_calls => 5_000, failures => 10_000, reloads => 1_000);
for my $work (sort keys %counts)
{
	my $tenth = $counts{$work} / 10;
	run($session, "CALL $work($tenth)");
	my @before = memory();
	run($session, "CALL $work($tenth)") for 1 .. 10;
	my @after = memory();
	note("$work: contexts from $before[0] to $after[0] kB, process from $before[1] to $after[1] kB");
	cmp_ok($after[0] - $before[0], '<', 64, "$counts{$work} $work: memory contexts");
  SKIP:
	{
		skip('the size of the process cannot be seen', 1) unless $sees_process;
		cmp_ok($after[1] - $before[1], '<', 512, "$counts{$work} $work: the process");
	}
}
gives($session, q{SELECT pgbatis.select_one('name', '2')}, '"item 2"', 'the connection still works');

$session->quit;
log_is_clean($node);
done_testing();

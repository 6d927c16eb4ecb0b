# A table partitioned over two other servers with postgres_fdw.
use strict;
use warnings;

use Harness qw(new_server start_server connect_to run gives fails load executions log_is_clean);
use Test::More;

my $node = start_server('coordinator');
plan skip_all => 'postgres_fdw is not installed'
  unless $node->safe_psql('postgres', "SELECT true FROM pg_available_extensions WHERE name = 'postgres_fdw'");

my $session = connect_to($node);
run($session, <<'SQL');
CREATE EXTENSION postgres_fdw;
CREATE TABLE customer AS SELECT id FROM generate_series(1, 4) id;
CREATE TABLE purchase (id serial, customer_id int, price int) PARTITION BY RANGE (customer_id);
SQL

# The shards have no pgbatis.
my @shards = map { new_server("shard$_") } 0, 1;
while (my ($n, $shard) = each @shards)
{
	my ($host, $port) = ($shard->host, $shard->port);
	$shard->start;
	$shard->safe_psql('postgres', 'CREATE TABLE purchase (id int, customer_id int, price int CHECK (price > 0))');
	run($session, <<"SQL");
CREATE SERVER shard$n FOREIGN DATA WRAPPER postgres_fdw
	OPTIONS (host '$host', port '$port', dbname 'postgres', async_capable 'true');
CREATE USER MAPPING FOR CURRENT_USER SERVER shard$n;
CREATE FOREIGN TABLE purchase$n PARTITION OF purchase FOR VALUES FROM (2 * $n + 1) TO (2 * $n + 3)
	SERVER shard$n OPTIONS (table_name 'purchase');
SQL
}

run($session, load('t', <<'XML'));
<resultMap id="purchase" type="Purchase"><id property="id" column="id"/><result property="price" column="price"/></resultMap>
<resultMap id="joined" type="Customer">
  <id property="id" column="id"/>
  <collection property="purchases" resultMap="purchase" columnPrefix="p_"/>
</resultMap>
<resultMap id="nested" type="Customer">
  <id property="id" column="id"/>
  <collection property="purchases" select="purchases" column="id"/>
</resultMap>
<select id="joined" resultMap="joined">
  SELECT c.id, p.id AS p_id, p.price AS p_price FROM customer c LEFT JOIN purchase p ON p.customer_id = c.id ORDER BY 1, 2
</select>
<select id="nested" resultMap="nested">SELECT id FROM customer ORDER BY id</select>
<select id="purchases" resultMap="purchase">SELECT id, price FROM purchase WHERE customer_id = #{id} ORDER BY id</select>
<select id="all" resultMap="purchase">SELECT id, price FROM purchase</select>
<insert id="buy" useGeneratedKeys="true" keyProperty="id" keyColumn="id">
  INSERT INTO purchase (customer_id, price) VALUES (#{customer}, #{price})
</insert>
<insert id="buyAll" useGeneratedKeys="true" keyProperty="id" keyColumn="id">
  INSERT INTO purchase (customer_id, price) VALUES
  <foreach collection="list" item="p" separator=",">(#{p.customer}, #{p.price})</foreach>
</insert>
<update id="reprice">UPDATE purchase SET price = price + #{by}</update>
XML

gives(
	$session, q{SELECT params->'id' FROM pgbatis.execute_batch('t.buy', '[{"customer": 1, "price": 10}, {"customer": 3, "price": 20}]')},
	"1\n2", 'generated keys of a batch');
gives(
	$session, q{SELECT * FROM pgbatis.execute('t.buyAll', '[{"customer": 4, "price": 30}, {"customer": 1, "price": 40}]')},
	'2|[{"id": 3, "price": 30, "customer": 4}, {"id": 4, "price": 40, "customer": 1}]',
	'generated keys of one insert into both shards');
fails(
	$session, q{SELECT pgbatis.execute_batch('t.buy', '[{"customer": 1, "price": 1}, {"customer": 3, "price": 0}]')},
	qr/23514: batch element at index 1.*statement "t.buy"/s, "a shard's error");
is_deeply(
	[ map { $_->safe_psql('postgres', 'SELECT array_agg(id ORDER BY id) FROM purchase') } @shards ],
	[ '{1,4}', '{2,3}' ], 'each shard has its rows, and none of the batch that failed');

my $customers =
	'[{"id": 1, "purchases": [{"id": 1, "price": 10}, {"id": 4, "price": 40}]}, {"id": 2, "purchases": []}, '
  . '{"id": 3, "purchases": [{"id": 2, "price": 20}]}, {"id": 4, "purchases": [{"id": 3, "price": 30}]}]';
gives($session, "SELECT pgbatis.select_list('t.joined')", $customers, 'a join');
gives($session, "SELECT pgbatis.select_list('t.nested')", $customers, 'nested selects');
is(executions($session, 't.purchases'), 1, '... in one batch');

run($session, "BEGIN; SELECT pgbatis.select_list('t.nested'); SELECT pgbatis.select_list('t.nested')");
is(executions($session, 't.purchases'), 2, 'a result from a foreign partition is not cached');
gives(
	$session, "SELECT row_count FROM pgbatis.execute('t.reprice', '1'); SELECT pgbatis.select_one('t.purchases', '3'); COMMIT",
	qq(4\n{"id": 2, "price": 21}), 'an update of both shards');

$_->safe_psql('postgres', 'INSERT INTO purchase SELECT -n, (SELECT min(customer_id) FROM purchase), 1 FROM generate_series(1, 50000) n')
  for @shards;
gives(
	$session, "SELECT count(*) FROM (SELECT pgbatis.select_cursor('t.all')) c;
	SELECT count(*) FROM (SELECT pgbatis.select_cursor('t.all') LIMIT 1) c",
	"100004\n1", 'a cursor over both shards, read to the end and left early');

$shards[1]->stop;
fails($session, "SELECT pgbatis.select_one('t.purchases', '3')", qr/08001: .*statement "t.purchases"/s, 'a shard is down');
$shards[1]->start;
gives($session, "SELECT pgbatis.select_one('t.purchases', '4')", '{"id": 3, "price": 31}', '... and is back');

$session->quit;
log_is_clean($node);
done_testing();

# Logical replication carries our tables, and a subscriber's connections notice.
use strict;
use warnings;

use Harness qw(start_server connect_to gives fails load log_is_clean);
use Test::More;

my $publisher = start_server('publisher', allows_streaming => 'logical');
my $subscriber = start_server('subscriber');
my $session = connect_to($subscriber);
my $get = "SELECT pgbatis.select_one('t.get')";

sub mapper
{
	return load('t', "<select id='get' resultType='int'>SELECT \${base} + $_[0]</select>");
}

sub config
{
	return qq{SELECT pgbatis.load_config(
		'<configuration><properties><property name="base" value="$_[0]"/></properties></configuration>');};
}

sub replicate
{
	$publisher->safe_psql('postgres', $_[0]);
	$publisher->wait_for_catchup('mappers');
}

$publisher->safe_psql('postgres', mapper(1) . config(10) . 'CREATE PUBLICATION everything FOR ALL TABLES');
$subscriber->safe_psql('postgres',
	"CREATE SUBSCRIPTION mappers CONNECTION '" . $publisher->connstr . " dbname=postgres' PUBLICATION everything");
$subscriber->wait_for_subscription_sync($publisher, 'mappers');
gives($session, $get, '11', 'the first copy');

replicate(mapper(2));
gives($session, $get, '12', 'a reloaded mapper');
replicate(config(20));
gives($session, $get, '22', 'a reloaded config');
replicate("SELECT pgbatis.set_option('properties.base', '30')");
gives($session, $get, '32', 'an option');
replicate("SELECT pgbatis.set_option('properties.base', NULL)");
gives($session, $get, '22', 'a removed option');
replicate("SELECT pgbatis.register_type_handler('H'); SELECT pgbatis.register_type_handler('H', 'md5(text)')");
gives($session, 'SELECT function FROM pgbatis.registrations', 'pg_catalog.md5(pg_catalog.text)', 'a replaced registration');
$_->safe_psql('postgres', q{CREATE FUNCTION negate(text, jsonb) RETURNS jsonb RETURN to_jsonb(-$2::int)})
  for $publisher, $subscriber;
replicate("SELECT pgbatis.register_interceptor('i', 'result', 'negate')");
gives($session, $get, '-22', 'an interceptor');
replicate('TRUNCATE pgbatis.mappers');
fails($session, $get, qr/42704/, 'TRUNCATE');

$session->quit;
log_is_clean($_) for $publisher, $subscriber;
done_testing();

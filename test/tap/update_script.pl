# ALTER EXTENSION UPDATE adds its grant to what users have granted, and publishes no row.
use strict;
use warnings;

use Harness qw(new_server connect_to run gives log_is_clean);
use Test::More;

my $node = new_server('main', allows_streaming => 'logical');
$node->start;
my $session = connect_to($node);

run($session, <<'SQL');
CREATE EXTENSION pgbatis VERSION '0.1.0';
CREATE ROLE keeper;
CREATE ROLE backup;
CREATE ROLE chief;
ALTER DATABASE postgres OWNER TO chief;
ALTER TABLE pgbatis.mappers OWNER TO keeper;
ALTER TABLE pgbatis.config OWNER TO pg_database_owner;
ALTER TABLE pgbatis.registrations OWNER TO keeper;
GRANT SELECT ON pgbatis.mappers, pgbatis.config TO backup;
GRANT DELETE ON pgbatis.registrations TO pg_database_owner;
CREATE PUBLICATION everything FOR ALL TABLES;
SELECT FROM pg_create_logical_replication_slot('watch', 'pgoutput');
ALTER EXTENSION pgbatis UPDATE;
SQL

# A subscriber would stop at a row of a table that it does not have.
gives($session, <<'SQL', '0', 'no row is published');
SELECT count(*) FROM pg_logical_slot_get_binary_changes('watch', NULL, NULL, 'proto_version', '1', 'publication_names', 'everything')
WHERE chr(get_byte(data, 0)) = 'I'
SQL

# An ACL of a table, without its owner's entry.
sub grants
{
	my ($table, $acl) = @_;
	return "SELECT array_to_string(($acl)[2:], ' ', 'NULL')
		FROM pg_class c JOIN pg_init_privs ON (objoid, objsubid) = (c.oid, 0) WHERE c.oid = 'pgbatis.$table'::regclass";
}

gives($session, grants('mappers', 'relacl'), 'backup=r/keeper pg_database_owner=r/keeper', 'a grant stays');
gives($session, grants('mappers', 'initprivs'), 'pg_database_owner=r/keeper', 'and is not taken for our own');
gives($session, grants('config', 'relacl'), 'backup=r/pg_database_owner', 'a table that pg_database_owner owns');
gives($session, grants('registrations', 'relacl'), 'pg_database_owner=rd/keeper', 'one that it has another right to');
gives($session, 'SET ROLE chief; SELECT FROM pgbatis.mappers, pgbatis.config, pgbatis.registrations; RESET ROLE',
	'', "the database's owner reads them");
gives($session, 'DROP OWNED BY backup; DROP ROLE backup', '', 'a grantee can be dropped');

$session->quit;
log_is_clean($node);
done_testing();

# A few of the seeded histories of test/histories.
use strict;
use warnings;

use Harness qw(new_server log_is_clean);
use IPC::Run;
use Test::More;

my $node = new_server('main');

# Only above wal_level = minimal does a VACUUM that truncates take a transaction id.
$node->append_conf('postgresql.conf',
	"shared_preload_libraries = pgbatis\nmax_prepared_transactions = 10\nwal_level = replica");
$node->start;
local @ENV{qw(PGHOST PGPORT PGDATABASE)} = ($node->host, $node->port, 'postgres');

sub histories
{
	my $passed = IPC::Run::run([ 'test/histories/histories', @_ ], '>&', \my $output);
	return ($passed, $output);
}

my ($passed, $output) = histories('--seeds', '1-10');
ok($passed, 'every answer is that of PL/pgSQL, with the caches and without') or diag($output);

my %count = $output =~ /^# ([a-z ]+): (\d+)$/mg;
cmp_ok($count{$_}, '>=', 10, "the histories have $_") for 'shared hits cached', 'local hits cached', 'waits', 'errors';
cmp_ok($count{'chunks in a stream'}, '>=', 3, 'and streams of several chunks');
is($count{$_}, 0, "but no $_") for 'shared hits direct', 'local hits direct';

my ($first, $second) = map { (histories('--seeds', 1, '--steps', 100, '--print'))[1] } 1, 2;
like($first, qr/^\w run SELECT @/m, 'a history can be printed');
is($second, $first, 'and its seed decides it');

# The comparison can fail: here the two sides are asked different things.
my $file = $node->basedir . '/history';
PostgreSQL::Test::Utils::append_to_file($file, "a run SELECT 1\na run SELECT \$\$\@list(items, 1)\$\$\n");
($passed, $output) = histories('--replay', $file, '--reduce');
ok(!$passed, 'a replayed history with a wrong answer fails');
like($output, qr/fails\na run SELECT \$\$\@list\S+ \S+\n#/, 'and is reduced to the step that matters');

$node->stop;
log_is_clean($node);
done_testing();

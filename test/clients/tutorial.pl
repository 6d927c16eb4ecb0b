# Follows the whole tutorial in an empty folder, with the steps that install packages from npm, which
# test/tap/manual.pl leaves out. scripts/check-clients runs it.
use strict;
use warnings;

use File::Temp qw(tempdir);
use Manual qw(run_examples);
use Test::More;

my $folder = tempdir(CLEANUP => 1);
run_examples('docs/tutorial.md', shell_folder => $folder, psql_folder => $folder, all => 1);
ok(-f "$folder/client.js", 'the client has been compiled');

done_testing();

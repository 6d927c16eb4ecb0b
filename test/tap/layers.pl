# Includes point down the table of folders in docs/architecture.md, and modules form no circle.
use strict;
use warnings;

use PostgreSQL::Test::Utils;
use Test::More;

my ($map) = slurp_file('docs/architecture.md') =~ /^## The folders\n(.*?)^## /ms;
my @folders = $map =~ /^\| `(\w+)` \|/mg;
my %rank = map { $folders[$_] => $_ } 0 .. $#folders;
is_deeply([ sort @folders ], [ grep { $_ ne 'sql' } map { m{src/(\w+)/} } glob('src/*/') ], 'the table has every folder');

my (%includes, %folders_of, @upwards, @running);
for my $file (glob('src/*/*.[ch]'))
{
	my ($folder, $name) = $file =~ m{src/(\w+)/(\w+)};
	my $text = slurp_file($file);
	$folders_of{$name}{$folder} = 1 if $folder ne 'api';
	for my $header (grep { -f "src/$_.h" } $text =~ m{^#include "(\w+/\w+)\.h"}mg)
	{
		push @upwards, "$file: $header" if $rank{ $header =~ s{/.*}{}r } < $rank{$folder};
		$includes{"$folder/$name"}{$header} = 1 if $header ne "$folder/$name";
	}
	push @running, $file if $folder ne 'executor' && $text =~ /\b(?:SPI_\w+|Executor[A-Z]\w+|GetCachedPlan|PushActiveSnapshot)\(/;
}
is_deeply(\@upwards, [], 'no include points up');
is_deeply([ grep { keys %{ $folders_of{$_} } > 1 } sort keys %folders_of ], [], 'no two modules have one name');
is_deeply(\@running, [ 'src/codegen/ddl.c', 'src/store/modify.c' ],
	'outside executor/, queries run only to store what is loaded or generated');

sub reaches_itself
{
	my ($module) = @_;
	my @next = keys %{ $includes{$module} };
	my %seen;
	while (my $other = shift @next)
	{
		push @next, keys %{ $includes{$other} // {} } unless $seen{$other}++;
	}
	return $seen{$module};
}

my ($recursions) = slurp_file('docs/architecture.md') =~ /^These modules call each other.*?\n\n(.*?)\n\n/ms;
is_deeply([ grep { reaches_itself($_) } sort keys %includes ],
	[ sort $recursions =~ /`(\w+\/\w+)`/g ], 'the only circles are the recursions that the page names');

done_testing();

# Does what a page of the manual tells its reader to do, on the server that the PG* variables name,
# and tests that the outcome is what the page shows.
package Manual;

use strict;
use warnings;

use Exporter qw(import);
use File::Basename qw(dirname);
use File::Path qw(make_path);
use IPC::Run;
use JSON::PP;
use Test::More;

our @EXPORT_OK = qw(blocks_of run_examples);

my $root = $ENV{PGBATIS_ROOT};

sub read_file
{
	my ($file) = @_;
	open my $in, '<', $file or die "$file: $!";
	my $text = do { local $/ = undef; <$in> };
	close $in;
	return $text;
}

# The fenced blocks of a page, each with its kind, its text, its line, and the prose before it.
sub blocks_of
{
	my ($page) = @_;
	my $text = read_file("$root/$page");
	my @blocks;
	while ($text =~ /\G(.*?)^```(\w*)\n(.*?)^```\n/gms)
	{
		my %block = (before => $1, kind => $2, text => $3);
		$block{line} = substr($text, 0, $-[2]) =~ tr/\n// + 1;
		push @blocks, \%block;
	}
	return @blocks;
}

# What a command prints, with its messages in their places.
sub output_of
{
	my ($folder, $input, @command) = @_;
	my $output;
	IPC::Run::run(\@command, '<', \$input, '>&', \$output, init => sub { chdir $folder or die "$folder: $!" });
	return $output;
}

# The manual shows rendered SQL on one line.
sub parsed
{
	my ($text) = @_;
	return eval { JSON::PP->new->allow_nonref->decode($text =~ s/(?:\\n|\s)+/ /gr) } // "not JSON: $text";
}

# Without blank lines, and without the spaces that end a line.
sub trimmed
{
	my ($text) = @_;
	return $text =~ s/ +$//gmr =~ s/^\n//gmr;
}

sub pattern_of
{
	my ($shown) = @_;
	my @lines = split /\n/, trimmed($shown);
	return join '', map { /^ *…$/ ? '(?:.*\n)*' : join('.*', map { quotemeta } split /…/, $_, -1) . '\n' } @lines;
}

sub check_sql
{
	my ($name, $folder, $sql, $result) = @_;
	my $kind = $result && $result->{before} eq "\n" ? $result->{kind} : '';
	my @format = $kind eq 'json' ? '-At' : '--pset=footer=off';
	my $output = trimmed(output_of($folder, $sql, qw(psql -Xq), @format));

	unlike($output, qr/\b(?:ERROR|WARNING|FATAL|error):|^invalid command/m, "$name runs");
	if ($kind eq 'json')
	{
		my $shown = JSON::PP->new->allow_nonref->decode($result->{text} =~ s/(?:\\n|\s)+/ /gr);
		is_deeply(parsed((split /\n/, $output)[-1] // ''), $shown, "$name gives the value shown") or diag $output;
	}
	elsif ($kind eq 'text')
	{
		my $shown = pattern_of($result->{text});
		like($output, qr/^$shown\z/m, "$name prints what is shown");
	}
}

sub check_console
{
	my ($name, $folder, $text) = @_;
	my (undef, @steps) = split /^\$ /m, $text;
	ok(@steps, "$name has a command");
	for my $step (@steps)
	{
		my ($command, $printed) = split /\n/, $step, 2;
		my $shown = pattern_of($printed);
		like(trimmed(output_of($folder, '', 'sh', '-c', $command)), qr/\A$shown\z/, "$name: $command");

		# Each command has a shell of its own. run_examples puts the environment back.
		$ENV{$1} = $2 if $command =~ /^export (\w+)=(\w+)$/;    ## no critic (RequireLocalizedPunctuationVars)
	}
}

# The block must be the file that the page links to.
sub save_file
{
	my ($name, $file, $original, $text) = @_;
	is($text, read_file($original), "$name shows its file as it is");
	make_path(dirname($file));
	open my $out, '>', $file or die "$file: $!";
	print {$out} $text;
	close $out or die "$file: $!";
}

# Takes shell_folder and psql_folder, where each works, and all, which also runs the blocks that are
# marked "not run". Returns the examples that it has run.
sub run_examples
{
	my ($page, %options) = @_;
	my @blocks = blocks_of($page);
	my @examples;
	local %ENV = %ENV;

	while (my $block = shift @blocks)
	{
		my ($name, $kind, $text) = ("$page:$block->{line}", @$block{qw(kind text)});
		if ($block->{before} =~ /\bas\s\[`([^`]+)`\]\(([^)]+)\):\n\n\z/)
		{
			save_file($name, "$options{shell_folder}/$1", dirname("$root/$page") . "/$2", $text);
		}
		elsif ($kind =~ /^(?:sql|console)$/ && ($options{all} || $block->{before} !~ /<!-- not run: .+ -->\n\z/))
		{
			if ($kind eq 'sql') { check_sql($name, $options{psql_folder}, $text, $blocks[0]) }
			else                { check_console($name, $options{shell_folder}, $text) }
			push @examples, $text;
		}
	}
	return @examples;
}

1;

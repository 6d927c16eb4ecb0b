# Holds the manual to the product: runs its examples, compares its signatures with the catalog, and
# follows its links. docs/development.md, "The manual", says how examples are written.
use strict;
use warnings;

use File::Basename qw(dirname);
use File::Copy qw(copy);
use File::Find qw(find);
use File::Path qw(make_path);
use Harness qw(literal new_server);
use Manual qw(blocks_of run_examples);
use PostgreSQL::Test::Utils;
use Test::More;

my $root = $ENV{PGBATIS_ROOT};
my $blog = "$root/examples/blog";
my $node = new_server('manual');
$node->append_conf('postgresql.conf', 'shared_preload_libraries = pgbatis');
$node->start;
$node->safe_psql('postgres', 'CREATE EXTENSION pgbatis');
local @ENV{qw(PGHOST PGPORT)} = ($node->host, $node->port);

my $tables = 'CREATE EXTENSION pgbatis;' . slurp_file("$blog/schema.sql");
my $mapper = $tables . 'SELECT pgbatis.load_mapper(' . literal(slurp_file("$blog/BlogMapper.xml")) . ')';

# What a page's database has at first, if not the blog's tables and its mapper.
my %setup = ('README.md' => '', 'docs/command-line.md' => $tables, 'docs/operations.md' => $tables);

# The examples of these pages need more than that.
my %not_run = map { ("docs/$_.md" => 1) } qw(classes development expressions java parameters security shared-cache);

# The project in which shell commands run.
my $project = PostgreSQL::Test::Utils::tempdir();
make_path("$project/src/main/resources");
append_to_file("$project/pom.xml", '<project/>');
copy("$blog/BlogMapper.xml", "$project/src/main/resources") or die "cannot copy the mapper: $!";

# Returns the examples that it has run.
sub run_page
{
	my ($page) = @_;
	return if !grep { $_->{kind} =~ /^(?:sql|console)$/ } blocks_of($page);

	local $ENV{PGDATABASE} = 'blog';
	$node->safe_psql('postgres', 'CREATE DATABASE blog');
	$node->safe_psql('blog', $setup{$page} // $mapper);
	my $folder = $page eq 'docs/tutorial.md' ? PostgreSQL::Test::Utils::tempdir() : $project;
	my @examples = run_examples($page, shell_folder => $folder, psql_folder => $blog);
	$node->safe_psql('postgres', 'DROP DATABASE blog (FORCE)');
	return @examples;
}

sub rows_of
{
	my ($query) = @_;
	my @rows = split /\n/, $node->safe_psql('postgres', $query);
	return @rows ? @rows : die "no rows: $query";
}

# The manual leaves out the casts of defaults and the quotes of names, and breaks long lines.
sub plain_signature
{
	my ($signature) = @_;
	return $signature =~ s/::\w+(?:\[\])?|"//gr =~ s/\s+/ /gr =~ s/TABLE\(/TABLE (/r =~ s/ $//r;
}

sub check_signatures
{
	my @pages = @_;
	my %real = map { plain_signature($_) => 1 } rows_of(
		q{SELECT format('pgbatis.%s(%s) RETURNS %s', proname, pg_get_function_arguments(oid), pg_get_function_result(oid))
		FROM pg_proc WHERE pronamespace = 'pgbatis'::regnamespace
		  AND NOT EXISTS (SELECT FROM pg_language WHERE pg_proc.oid IN (lanplcallfoid, lanvalidator))
		UNION ALL
		SELECT format('VIEW %s (%s)', c.oid::regclass, string_agg(attname || ' ' || atttypid::regtype, ', ' ORDER BY attnum))
		FROM pg_class c JOIN pg_attribute ON attrelid = c.oid
		WHERE relnamespace = 'pgbatis'::regnamespace AND relkind = 'v' GROUP BY c.oid});
	my %shown = map { plain_signature($_) => 1 }
	  map { $_->{text} =~ /^((?:pgbatis\.\w+\(|VIEW pgbatis\.).*\n(?: .*\n)*)/gm }
	  grep { $_->{kind} eq '' } map { blocks_of($_) } @pages;

	is(join("\n", grep { !$shown{$_} } sort keys %real), '', 'each function and view has its signature in the manual');
	is(join("\n", grep { !$real{$_} } sort keys %shown), '', 'each signature in the manual is a real one');
}

sub check_coverage
{
	my ($examples) = @_;
	my $settings = slurp_file("$root/docs/options.md");
	my @callable = rows_of(
		q{SELECT proname FROM pg_proc WHERE pronamespace = 'pgbatis'::regnamespace AND prorettype <> 'trigger'::regtype
		  AND NOT EXISTS (SELECT FROM pg_language WHERE pg_proc.oid IN (lanplcallfoid, lanvalidator))
		UNION SELECT viewname FROM pg_views WHERE schemaname = 'pgbatis'});
	my @settings = rows_of(q{LOAD 'pgbatis'; SELECT name FROM pg_settings WHERE name LIKE 'pgbatis.%'});

	is(join(' ', grep { $examples !~ /\bpgbatis\.$_\b/ } @callable), '', 'each function and view has an example');
	is(join(' ', grep { $settings !~ /^\| `\Q$_\E` \|/m } @settings), '', 'each setting is described');
}

sub prose_of
{
	my ($file) = @_;
	return slurp_file($file) =~ s/^```.*?^```$//gmsr;
}

# GitHub makes an anchor from a heading's letters, digits, underscores, hyphens and spaces.
sub has_anchor
{
	my ($file, $anchor) = @_;
	return grep { $anchor eq lc(s/[^\w -]//gr =~ tr/ /-/r) } prose_of($file) =~ /^#+ (.*)$/gm;
}

sub check_links
{
	my ($page) = @_;
	my @broken;
	for my $link (grep { !/^\w+:/ } (prose_of("$root/$page") =~ s/`[^`\n]*`//gr) =~ /\]\(([^)\s]+)\)/g)
	{
		my ($path, $anchor) = split /#/, $link;
		my $file = $path eq '' ? "$root/$page" : dirname("$root/$page") . "/$path";
		push @broken, $link if !-e $file || (defined $anchor && !has_anchor($file, $anchor));
	}
	is("@broken", '', "the links of $page lead somewhere");
}

my @pages;
find(sub { push @pages, substr($File::Find::name, length "$root/") if /\.md$/ }, $root);
@pages = sort @pages;

check_coverage(join '', map { run_page($_) } grep { m{^(?:docs/|README)} && !$not_run{$_} } @pages);
check_signatures(grep { m{^docs/} } @pages);
check_links($_) for @pages;

done_testing();

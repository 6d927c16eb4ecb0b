# Non-ASCII text in every place, for each pair of a database's and a client's encoding.
use strict;
use warnings;
use utf8;

use Encode qw(encode);
use Harness qw(start_server connect_to run gives fails literal log_is_clean);
use Test::More;

my $node = start_server('main');

my $mapper = <<'XML';
<mapper namespace="café">
  <resultMap id="crème" type="Crème">
    <id property="numéro" column="numéro"/>
    <result property="initiale" column="goût" javaType="char"/>
    <association property="détail" select="détail" column="goût" fetchType="lazy"/>
  </resultMap>
  <select id="crèmes" resultMap="crème">SELECT numéro, goût FROM crème</select>
  <select id="détail" resultType="Détail">SELECT goût AS monGoût, '${région}&#233;' AS "là" FROM crème WHERE goût = #{goût}</select>
  <select id="trié" resultType="string">SELECT ${colonne} || ' ${texte}' FROM crème</select>
  <select id="testé" resultType="string">
    <bind name="é" value="mot.toUpperCase() + mot.length() + mot.substring(1, 2)"/>
    SELECT <if test="mot == 'été'">#{é}</if>
  </select>
  <insert id="ajouté" useGeneratedKeys="true" keyProperty="clé" keyColumn="numéro">
    INSERT INTO crème (numéro, goût) VALUES (#{numéro}, #{goût})
  </insert>
</mapper>
XML
my $config = '<configuration><properties><property name="région" value="Rhône"/></properties></configuration>';

sub bytea
{
	my ($encoding, $text) = @_;
	return "'\\x" . unpack('H*', encode($encoding, $text)) . "'::bytea";
}

my %sources = (
	'text' => literal($mapper) . '::text',
	'text that declares another encoding' => literal("<?xml version='1.0' encoding='GBK'?>$mapper") . '::text',
	'UTF-8' => bytea('UTF-8', $mapper),
	'UTF-16' => bytea('UTF-16', $mapper),
	'ISO-8859-1' => bytea('latin1', "<?xml version='1.0' encoding='ISO-8859-1'?>$mapper"));

my $detail = q{SELECT pgbatis.select_json('café.détail', '"épicé"')::jsonb};
my $details = '[{"là": "Rhôneé", "monGoût": "épicé"}]';

# A name, a query and its result. Keys are compared as jsonb, whose order depends on the encoding.
my @answers = (
	[ 'names, labels and properties', "$detail = '$details'", 't' ],
	[ 'jsonb has its keys in order', q{SELECT pgbatis.select_one('café.détail', '"épicé"')::text = } . "('$details'::jsonb->0)::text", 't' ],
	[ 'a character', "SELECT pgbatis.select_one('crèmes')->>'initiale'", 'é' ],
	[ 'a lazy reference', "SELECT pgbatis.get_property(pgbatis.select_one('crèmes'), 'détail.monGoût')", '"épicé"' ],
	[ 'a composite', q{SELECT * FROM pgbatis.select_as(NULL::détail, 'détail', '"épicé"')}, 'épicé' ],
	[ 'select_map', q{SELECT jsonb_object_keys(pgbatis.select_map('détail', '"épicé"', 'là'))}, 'Rhôneé' ],
	[ 'substitutions', q{SELECT pgbatis.select_one('trié', '{"colonne": "goût", "texte": "l''été"}')}, qq("épicé l'été") ],
	[ 'expressions', q{SELECT pgbatis.select_one('testé', '{"mot": "été"}')}, '"ÉTÉ3t"' ],
	[
		'a write',
		q{BEGIN; SELECT params->'clé' FROM pgbatis.execute('ajouté', '{"numéro": 2, "goût": "sucré"}');
		SELECT goût FROM crème WHERE numéro = 2; ROLLBACK}, "2\nsucré"
	],);

my @errors = (
	[ 'a hint', "SELECT pgbatis.select_one('café.crème')", '42704: .*"café.crème".*meant "café.crèmes"' ],
	[
		'a parameter and a context', q{SELECT pgbatis.execute('ajouté', '{"numéro": "zéro"}')},
		'22P02: parameter "numéro".*"zéro".*mapper "Café.xml" line 15, statement "café.ajouté"'
	],
	[
		'a text that is cut short',
		q{SELECT pgbatis.select_one('trié', jsonb_build_object('colonne', ';' || repeat('é', 999)))},
		'22023: ";(?:é)+\.\.\." cannot'
	],
	[ "the XML parser's message", "SELECT pgbatis.load_mapper('<mapper><été></hiver></mapper>')", '2200M: .*été' ],);

# SQL_ASCII converts nothing, and its mappers are taken to be UTF-8.
for my $pair ([qw(UTF8 LATIN1)], [qw(LATIN1 LATIN1)], [qw(LATIN1 UTF8)], [qw(SQL_ASCII UTF8)])
{
	my ($server, $client) = @$pair;
	my $database = lc "${server}_$client";
	my $sent = sub { encode($client eq 'UTF8' ? 'UTF-8' : 'latin1', $_[0]) };

	$node->safe_psql('postgres', "CREATE DATABASE $database TEMPLATE template0 ENCODING '$server'");
	local $ENV{PGCLIENTENCODING} = $client;
	my $session = connect_to($node, $database);
	run($session, $sent->(<<"SQL"));
CREATE EXTENSION pgbatis;
CREATE TABLE crème AS SELECT 1 AS numéro, 'épicé' AS goût;
CREATE TYPE détail AS (mon_goût text);
SELECT pgbatis.load_config('$config');
SQL
	for my $form (sort keys %sources)
	{
		gives($session, $sent->("SELECT pgbatis.load_mapper($sources{$form}, 'Café.xml'); $detail = '$details'"),
			$sent->("café\nt"), "$database: a mapper as $form");
	}
	gives($session, $sent->($_->[1]), $sent->($_->[2]), "$database: $_->[0]") for @answers;
	fails($session, $sent->($_->[1]), $sent->($_->[2]), "$database: $_->[0]") for @errors;
	$session->quit;
}

local $ENV{PGCLIENTENCODING} = 'UTF8';
my $latin1 = connect_to($node, 'latin1_utf8');
my $euro = '<mapper namespace="n">' . "\n" . '<select id="s" resultType="string">SELECT %s</select></mapper>';
fails($latin1, 'SELECT pgbatis.load_mapper(' . bytea('UTF-8', sprintf($euro, "'€'")) . ')',
	qr/22P05: .*line 2/s, 'a character that the database lacks');
fails($latin1, 'SELECT pgbatis.load_mapper(' . literal(sprintf($euro, "'&#8364;'")) . '::text)',
	qr/22P05/, '... as a character reference');
gives($latin1, 'SELECT count(*) FROM pgbatis.mappers', '1', '... stores nothing');

local $ENV{PGCLIENTENCODING} = 'SQL_ASCII';
my $ascii = connect_to($node, 'sql_ascii_utf8');
fails($ascii, encode('latin1', 'SELECT pgbatis.load_mapper(' . literal($mapper) . '::text)'),
	qr/22021: XML file is not valid UTF8 at line 1/, 'SQL_ASCII: a mapper as text that is not UTF-8');
my $bytes = encode('latin1', 'épicé');
gives(
	$ascii, encode('UTF-8', "UPDATE crème SET goût = ") . "'$bytes';"
	  . encode('UTF-8', "SELECT pgbatis.select_one('détail', to_jsonb(goût))->>'monGoût' FROM crème"),
	$bytes, 'SQL_ASCII: data that is not UTF-8 passes through');

$_->quit for $latin1, $ascii;
log_is_clean($node);
done_testing();

-- Loading, replacing and dropping mappers, and what is refused.
\pset format unaligned
\pset tuples_only on
\set SHOW_CONTEXT never

CREATE FUNCTION mapper(body text, namespace text DEFAULT 'm') RETURNS text
  RETURN format('<mapper namespace="%s">%s</mapper>', namespace, body);
CREATE FUNCTION sel(id text, sql text, attributes text DEFAULT '') RETURNS text
  RETURN format('<select id="%s" resultType="string" %s>%s</select>', id, attributes, sql);

-- All that an error says.
CREATE FUNCTION refusal(command text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
  detail text;
  hint text;
  context text;
BEGIN
  EXECUTE 'SELECT pgbatis.' || command;
  RETURN 'NOT REFUSED';
EXCEPTION WHEN OTHERS THEN
  GET STACKED DIAGNOSTICS detail = PG_EXCEPTION_DETAIL, hint = PG_EXCEPTION_HINT,
    context = PG_EXCEPTION_CONTEXT;
  RETURN concat_ws(E'\n      ', SQLSTATE || ' ' || SQLERRM, nullif(detail, ''), nullif(hint, ''),
    substring(context FROM '(?n)^(?:\w+ )?mapper .*'));
END $$;

-- A file is named after its namespace, and loading that name again replaces it.
SELECT pgbatis.load_mapper(mapper(sel('a', 'SELECT 1') || sel('gone', 'SELECT 0')));
SELECT pgbatis.select_one('m.a'), pgbatis.select_one('gone');
SELECT pgbatis.load_mapper(mapper(sel('a', 'SELECT 2')));
SELECT pgbatis.select_one('m.a');
SELECT refusal($$select_one('gone')$$);

-- It is transactional.
BEGIN;
SELECT pgbatis.load_mapper(mapper(sel('a', 'SELECT 3')));
SAVEPOINT s;
SELECT pgbatis.load_mapper(mapper(sel('a', 'SELECT 4'))), pgbatis.select_one('m.a');
ROLLBACK TO s;
SELECT pgbatis.select_one('m.a');
SELECT pgbatis.drop_mapper('m');
SELECT refusal($$select_one('m.a')$$);
ROLLBACK;
SELECT pgbatis.select_one('m.a');
BEGIN READ ONLY;
SELECT refusal($$load_mapper(mapper(''))$$), refusal($$drop_mapper('m')$$);
ROLLBACK;

-- Each refusal has its line, and the old mapper stays.
SELECT refusal(format('load_mapper(%L)', mapper(E'\n\n' || body))) FROM (VALUES
  ('<select id="a">'),
  ('<select id="a">SELECT 1 < 2</select>'),
  ('<select id="a">&nbsp;</select>'),
  ('<select id="a" id="b"/>'),
  ('<selct id="a"/>'),
  ('<select id="a"><when test="x"/></select>'),
  (E'<select\nid="a"\nresulttype="int"/>'),
  ('<select/>'),
  ('<select id="a"><if/></select>'),
  ('<select id="a" useCache="yes"/>'),
  ('<select id="a"><choose><otherwise/><otherwise/></choose></select>'),
  (E'<!--\n-->\nstray'),
  ('<select id=""/>'),
  ('<select id="x.y"/>'),
  (E'<select id="a"/>\n<update id="m.a"/>'),
  (E'<sql id="a"/>\n<sql id="a"/>')) v (body);
SELECT refusal(format('load_mapper(%L, ''m'')', source)) FROM (VALUES
  (NULL), (''), ('BlogMapper.xml'), ('<mapper/>'), ('<mapper namespace=" "/>'), ('<configuration/>'),
  (mapper('') || mapper('')),
  ('<!DOCTYPE mapper [<!ATTLIST select resultType CDATA "int">]>' || mapper(''))) v (source);
SELECT refusal($$load_mapper(mapper(''), '')$$);
SELECT pgbatis.select_one('m.a');

-- Files share a namespace and load in any order; a reference fails only while it dangles.
SELECT pgbatis.load_mapper(mapper($$
  <select id="a" resultMap="child">SELECT <include refid="other.columns"/></select>
  <select id="fine" resultType="int">SELECT 1</select>$$, 'late'), 'one.xml');
SELECT pgbatis.select_one('late.fine');
SELECT refusal($$select_one('late.a')$$);
SELECT pgbatis.load_mapper(mapper('<sql id="columns">1 AS x, 2 AS y</sql>', 'other'));
SELECT refusal($$select_one('late.a')$$);
SELECT pgbatis.load_mapper(mapper($$
  <resultMap id="child" type="map" extends="other.parent" autoMapping="false">
    <result property="own" column="x"/>
  </resultMap>$$, 'late'), 'two.xml');
SELECT refusal($$select_one('late.a')$$);
SELECT pgbatis.load_mapper(mapper($$
  <resultMap id="parent" type="map"><result property="inherited" column="y"/></resultMap>$$,
  'other'), 'three.xml');
SELECT pgbatis.select_one('late.a');
SELECT refusal($$load_mapper(mapper('<delete id="fine"/>', 'late'), 'four.xml')$$);
SELECT * FROM pgbatis.mapper_files ORDER BY name;
SELECT * FROM pgbatis.statements;
SELECT pgbatis.drop_mapper('three.xml');
SELECT refusal($$select_one('late.a')$$);
SELECT refusal(format('drop_mapper(%L)', name)) FROM (VALUES ('late'), ('three.xml'), (NULL)) v (name);

-- Ids that are ambiguous or misspelt.
SELECT refusal(format('select_one(%L)', id))
FROM (VALUES ('a'), ('fnie'), ('late.Fine'), ('late.unlike'), ('lat.fine'), (''), ('.'), (NULL)) v (id);

-- A file can move to another namespace.
SELECT pgbatis.load_mapper(mapper(sel('fine', 'SELECT 5'), 'moved'), 'one.xml');
SELECT pgbatis.select_one('fine'), pgbatis.select_one('a');

-- An expression that does not parse is a warning, and an error when it is reached.
SELECT pgbatis.load_mapper(mapper(sel('a', $$SELECT 1
  <if test="deep"><if test="x ==">, 2</if></if>
  <if test="deeper">${f(}</if>$$)));
SELECT pgbatis.select_one('m.a', '{}');
SELECT refusal($$select_one('m.a', '{"deep": true}')$$);
SELECT refusal($$select_one('m.a', '{"deeper": true}')$$);

-- An argument without a name is called after its map, whatever that id looks like.
SELECT pgbatis.load_mapper(mapper($$<resultMap id="x,y" type="map"><id property="c" column="c"/></resultMap>
  <resultMap id="r" type="T"><constructor>
    <arg resultMap="x,y" javaType="list"/><arg resultMap="x,y" javaType="list"/>
  </constructor></resultMap>
  <select id="a" resultMap="r">SELECT 1 AS c</select>$$));
SELECT pgbatis.select_one('m.a');

-- A row that plain SQL wrote is noticed, and checked when it is read.
UPDATE pgbatis.mappers SET source = mapper(sel('a', 'SELECT 6')) WHERE name = 'm';
SELECT pgbatis.select_one('m.a');
UPDATE pgbatis.mappers SET source = mapper('<select/>') WHERE name = 'm';
SELECT refusal($$select_one('m.a')$$);
SELECT pgbatis.drop_mapper('m');

-- The same file in many forms gives the same text, at the same line.
CREATE FUNCTION utf16(source text, big_endian bool) RETURNS bytea RETURN (
  SELECT string_agg(CASE WHEN big_endian THEN pair ELSE substr(pair, 2) || substr(pair, 1, 1) END,
    '' ORDER BY position, half)
  FROM string_to_table(source, NULL) WITH ORDINALITY c (letter, position),
    unnest(CASE WHEN ascii(letter) < 65536 THEN ARRAY[ascii(letter)]
      ELSE ARRAY[55232 + ascii(letter) / 1024, 56320 + ascii(letter) % 1024] END)
      WITH ORDINALITY u (unit, half),
    substr(int4send(unit), 3) pair);
CREATE FUNCTION file(encoding text, word text DEFAULT '中文', doctype text DEFAULT '') RETURNS text
  RETURN format(E'<?xml version="1.0" encoding="%s"?>\n%s\n%s', encoding, doctype,
    mapper(E'\n' || sel('a', format(E'SELECT ''%s\n''', word))));
CREATE FUNCTION outcome(namespace text) RETURNS text
  RETURN (SELECT pgbatis.select_one(id)::text || ' at line ' || line
    FROM pgbatis.statements WHERE id = namespace || '.a');

SELECT form, outcome(pgbatis.load_mapper(source)) FROM (VALUES
  ('text', file('UTF-8')),
  ('text ignores its declaration', file('GBK')),
  ('text with a BOM', U&'\FEFF' || file('UTF-16')),
  ('CRLF', replace(file('UTF-8'), E'\n', E'\r\n')),
  ('CR', replace(file('UTF-8'), E'\n', E'\r')),
  ('a blank line first', E'\n' || file('UTF-8')),
  ('DOCTYPE', file('UTF-8', doctype => '<!DOCTYPE mapper PUBLIC "-//mybatis.org//DTD Mapper 3.0//EN" "mybatis-3-mapper.dtd">')),
  ('entities', file('UTF-8', '&b;', '<!DOCTYPE mapper [<!ENTITY a "&#x4E2D;"><!ENTITY b "&a;文">]>'))
) v (form, source);
SELECT form, outcome(pgbatis.load_mapper(source)) FROM (VALUES
  ('UTF-8', convert_to(file('UTF-8'), 'UTF8')),
  ('a BOM beats the declaration', convert_to(U&'\FEFF' || file('GBK'), 'UTF8')),
  ('UTF-16BE', utf16(U&'\FEFF' || file('UTF-16', '中😀'), true)),
  ('UTF-16LE', utf16(U&'\FEFF' || replace(file('UTF-16', '中😀'), E'\n', E'\r\n'), false)),
  ('UTF-16BE without a BOM', utf16(file('UTF-16BE'), true)),
  ('UTF-16LE without a BOM', utf16(file('UTF-16LE'), false)),
  ('GBK', convert_to(file('GBK'), 'GBK')),
  ('GB2312', convert_to(file('gb2312'), 'EUC_CN')),
  ('EUC-KR', convert_to(file('EUC-KR', '한글'), 'EUC_KR')),
  ('Shift_JIS', convert_to(file('Shift_JIS', '表'), 'SJIS')),
  ('windows-1252', convert_to(file('windows-1252', '€é'), 'WIN1252'))
) v (form, source);
SELECT refusal(format('load_mapper(%L::bytea, ''m'')', source)) FROM (VALUES
  (convert_to(file('UTF-8'), 'GBK')),
  (convert_to(file('EBCDIC'), 'UTF8')),
  (utf16(file('UTF-16'), true) || '\xD800'),
  (utf16(file('UTF-16'), true) || '\x00'),
  (convert_to(file('UTF-8'), 'UTF8') || '\x00')) v (source);

-- An xml value, made in a way that a server without libxml has too.
CREATE CAST (bytea AS xml) WITHOUT FUNCTION;
SELECT outcome(pgbatis.load_mapper(convert_to(file('GBK'), 'UTF8')::xml));

-- Entities may hold markup, and serve attributes and text alike.
SELECT pgbatis.load_mapper($$<!DOCTYPE mapper [<!ENTITY t "true">
  <!ENTITY e "<where>
    <if test='&t;'>AND &t; <if test='x != null and x.nothing(1)'/></if></where>">]>
  <mapper namespace="m"><select id="a" useCache="&t;">SELECT &t;

  &e;</select></mapper>$$);
SELECT refusal($$render('m.a', '{"x": 1}')$$);
SELECT (pgbatis.render('m.a', '{}')).sql;

-- The parser gets its input in parts, and nothing is lost where they meet.
SELECT count(*) FILTER (WHERE pgbatis.select_one(pgbatis.load_mapper(mapper(sel('a',
    repeat(' ', shift) || 'SELECT ''' || repeat(E'é😀<![CDATA[中<\r\n]]]]>&amp;<!-- 文 -->', 1000) || ''''))) || '.a')
  = to_jsonb(repeat(E'é😀 中<\n]] &', 1000)))
FROM generate_series(1, 40) shift;
SELECT count(*), count(*) FILTER (WHERE line = 2 * substr(id, 4)::int - 1)
FROM pgbatis.load_mapper(mapper((SELECT string_agg(format(E'<select\nid="s%s" lang="%s"/>\n', n, repeat('é', n % 700)), '')
  FROM generate_series(1, 2000) n))) namespace, LATERAL (SELECT * FROM pgbatis.statements WHERE mapper = namespace OFFSET 0) s;

-- Lines are those where a tag begins, past 65535 too.
SELECT pgbatis.load_mapper(mapper(repeat(E'\n', 70000) || E'<select\nid="a"\n>SELECT\n<!--\n-->\n#{,}</select>'));
SELECT line FROM pgbatis.statements WHERE id = 'm.a';
SELECT refusal($$render('m.a')$$);
SELECT refusal(format('load_mapper(%L)', mapper(repeat(E'\n', 70000) || body)))
FROM (VALUES ('<x/>'), ('<')) v (body);

-- A config applies to mappers that were loaded before it, and replaces the last one whole.
SELECT pgbatis.load_mapper(mapper(
  '<select id="a" resultType="Row">SELECT ${answer} AS the_answer</select>'));
SELECT pgbatis.load_config($$<configuration>
  <properties resource="db.properties"><property name="answer" value="6 * 7"/></properties>
  <settings>
    <setting name="mapUnderscoreToCamelCase" value="true"/>
    <setting name="logImpl" value="SLF4J"/>
  </settings>
  <typeHandlers><package name="com.example.handlers"/></typeHandlers>
  <objectFactory type="com.example.Factory"/>
  <plugins><plugin interceptor="com.example.Paging"/></plugins>
  <environments default="x"><environment id="x"><dataSource type="POOLED"/></environment></environments>
  <mappers><mapper resource="m.xml"/></mappers>
</configuration>$$);
SELECT pgbatis.select_one('m.a');
SELECT refusal(format('load_config(%L)', format(E'<configuration>\n%s</configuration>', body))) FROM (VALUES
  ('<settings><setting name="cacheEnable" value="true"/></settings>'),
  ('<settings><setting name="localCacheScop" value="SESSION"/></settings>'),
  ('<settings><setting name="cacheEnabled" value="1"/></settings>'),
  ('<settings><setting name="autoMappingBehavior" value="ALL"/></settings>'),
  ('<settings><setting name="defaultStatementTimeout" value="-1"/></settings>'),
  ('<setting/>')) v (body);
SELECT refusal($$load_config(mapper(''))$$);
SELECT pgbatis.select_one('m.a');
SELECT pgbatis.load_config(utf16($$<configuration>
  <properties><property name="answer" value="'四'"/></properties>
  <typeAliases><typeAlias alias="row" type="java.lang.String"/></typeAliases>
</configuration>$$, false));
SELECT pgbatis.select_one('m.a');

-- databaseId: ours beats none, wherever it stands, and another vendor's does not exist.
SELECT pgbatis.load_mapper(mapper(
  sel('a', 'SELECT ''none''') || sel('a', 'SELECT ''mysql''', 'databaseId="mysql"') ||
  sel('a', 'SELECT ''PG''', 'databaseId="PG"') || sel('b', 'SELECT ''mysql''', 'databaseId="mysql"') ||
  sel('c', 'SELECT ''postgres''', 'databaseId="postgres"') ||
  sel('c', 'SELECT ''postgresql''', 'databaseId="postgresql"') ||
  sel('d', 'SELECT ''${_databaseId}''') || sel('e', 'SELECT ''PostgreSQL''', 'databaseId="PostgreSQL"')));
CREATE VIEW chosen AS SELECT string_agg(id || '=' || pgbatis.select_one(id, '{}')::text, ' ' ORDER BY id)
  FROM pgbatis.statements WHERE mapper = 'm';
TABLE chosen;
SELECT pgbatis.load_config('<configuration><databaseIdProvider type="DB_VENDOR"/></configuration>');
TABLE chosen;
SELECT pgbatis.load_config($$<configuration><databaseIdProvider type="DB_VENDOR">
  <property name="Oracle" value="postgres"/><property name="Postgre" value="mysql"/>
</databaseIdProvider></configuration>$$);
TABLE chosen;
SELECT pgbatis.load_config($$<configuration><databaseIdProvider type="DB_VENDOR">
  <property name="Oracle" value="postgres"/>
</databaseIdProvider></configuration>$$);
TABLE chosen;

-- Without a provider, _databaseId is what the mapper itself calls PostgreSQL.
SELECT pgbatis.load_config('<configuration/>');
SELECT pgbatis.load_mapper(mapper(
  sel('chosen', $$SELECT '${_databaseId}'$$, 'databaseId="postgres"') ||
  sel('own', $$SELECT '${_databaseId}'$$, 'databaseId="PG"') ||
  sel('plain', $$SELECT '${_databaseId}'$$) ||
  sel('top', $$SELECT <if test="_databaseId != 'postgres'">TOP 1</if> 'five'$$) ||
  sel('both', $$SELECT 'as'<if test="_databaseId == 'postgresql'">||' postgresql'</if>
    <if test="_databaseId == 'postgres'">||' postgres'</if>$$) ||
  '<sql id="name" databaseId="pg">''${_databaseId}''</sql>', 'declares'));
SELECT pgbatis.load_mapper(mapper(
  sel('tested', $$SELECT <choose><when test='"pg".equals(_databaseId)'>'ours'</when><otherwise>'other'</otherwise></choose>$$) ||
  sel('foreign', $$SELECT '${_databaseId}' <if test="_databaseId == 'oracle'">FROM dual</if>$$) ||
  sel('included', 'SELECT <include refid="declares.name"/>'), 'tests'));
SELECT id, pgbatis.select_one(id, '{}') FROM pgbatis.statements WHERE mapper IN ('declares', 'tests') ORDER BY id;
SELECT pgbatis.set_option('databaseId', 'postgresql');
SELECT pgbatis.select_one('tests.tested', '{}'), pgbatis.select_one('declares.plain', '{}');

-- A <cache-ref> that leads nowhere, or in a circle, costs only the cache.
SELECT pgbatis.load_mapper(mapper(format('<cache-ref namespace="%s"/>', target) || sel('q', 'SELECT 3'), namespace)),
  pgbatis.select_one(namespace || '.q')
FROM (VALUES ('own', 'own'), ('lost', 'missing'), ('uncached', 'tests')) v (namespace, target);

-- A bare < or & gets a hint, and other mistakes do not get that one.
SELECT sql, substring(refusal(format('load_mapper(%L)', mapper(sel('a', sql)))) FROM '^\w+|$'),
  substring(refusal(format('load_mapper(%L)', mapper(sel('a', sql)))) FROM '(?n)^ +((?:In|An) .*)')
FROM unnest(ARRAY['1 <= 2', '1 < 2', '1 <> 2', 'a<b', E'a<b\nAND c = 1', 'a<#{b}', 'a <@ b', 'a && b', 'a &b',
  '<if test="a && b"/>', '<if test="a < b"/>', '<if test=''a<=b''/>', '<if test="a>x</if>',
  '<![CDATA[ a < b && c ]]> <!-- < & --> &lt; &#60; <if test="a > b"></when>', '&nbsp;', '<if test=a/>',
  E'</if>\n1 < 2']) sql;

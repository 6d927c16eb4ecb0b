-- Each limit is refused with an SQLSTATE of class 54, and each long loop answers a cancel.
\pset format unaligned
\pset tuples_only on
\set SHOW_CONTEXT never
SET client_min_messages = error;

CREATE FUNCTION load(body text, prolog text DEFAULT '') RETURNS text
  RETURN pgbatis.load_mapper(prolog || '<mapper namespace="m">' || body || '</mapper>');

-- The template once for each n from 1 on, with n for %1$s and n - 1 for %2$s.
CREATE FUNCTION series(template text, last int) RETURNS text
  RETURN (SELECT string_agg(format(template, n, n - 1), '') FROM generate_series(1, last) n);

CREATE FUNCTION refusal(command text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
  hint text;
  context text;
BEGIN
  EXECUTE 'SELECT count(*) FROM (SELECT ' || command || ' OFFSET 0) s';
  RETURN 'NOT REFUSED';
EXCEPTION WHEN OTHERS THEN
  GET STACKED DIAGNOSTICS hint = PG_EXCEPTION_HINT, context = PG_EXCEPTION_CONTEXT;
  RETURN concat_ws(E'\n      ', SQLSTATE || ' ' || regexp_replace(SQLERRM, '(".{20}).{40,}"', '\1..."'),
    nullif(hint, '') || CASE WHEN SQLERRM NOT LIKE 'stack depth%' THEN '' END,
    substring(context FROM '(?n)^mapper .*'));
END $$;

-- Nested selects without an end, and cycles that explode as a tree.
SELECT load($$
  <resultMap id="eager" type="map"><association property="next" column="n" select="eager"/></resultMap>
  <select id="eager" resultMap="eager">SELECT #{n} + 1 AS n</select>
  <resultMap id="lazy" type="map">
    <association property="next" column="n" select="lazy" fetchType="lazy"/>
  </resultMap>
  <select id="lazy" resultMap="lazy">SELECT #{n} + 1 AS n</select>
  <resultMap id="wide" type="map"><collection property="next" column="n" select="wide"/></resultMap>
  <select id="wide" resultMap="wide">SELECT #{n}::bigint * 10 + generate_series(0, 9) AS n</select>
  <resultMap id="clique" type="map">
    <id property="id" column="id"/><result property="pad" column="pad"/>
    <collection property="friends" column="id" select="clique"/>
  </resultMap>
  <select id="clique" resultMap="clique">
    SELECT id, repeat('x', 1000) AS pad FROM generate_series(1, 30) id WHERE id != #{id}
  </select>
  <select id="self" resultType="int">SELECT pgbatis.select_one('m.self')</select>
  <select id="rows" resultType="string">SELECT repeat('x', #{size}) FROM generate_series(1, #{count})</select>
  <select id="echo" resultType="map">SELECT #{_parameter}::jsonb AS p</select>$$);
SELECT refusal($$pgbatis.select_one('eager', '1')$$);
SELECT refusal($$pgbatis.select_one('lazy', '1', '{*}')$$);
SELECT refusal($$pgbatis.expand(pgbatis.select_one('lazy', '1'), '*')$$);
SELECT refusal($$pgbatis.select_one('self')$$);
SET pgbatis.max_memory = '8MB';
SELECT refusal($$pgbatis.select_list('wide', '1')$$);
SELECT refusal(format($$pgbatis.%s('clique', '0')$$, name))
FROM unnest('{select_list, select_json, select_cursor}'::text[]) name;
SELECT refusal($$pgbatis.select_map('clique', '0', 'id')$$);
SELECT refusal($$pgbatis.select_as(NULL::jsonb, 'clique', '0')$$);

-- A result that is too large for one value can still be read a row at a time.
SELECT refusal($$pgbatis.select_list('rows', '{"size": 1000, "count": 10000}')$$);
SELECT count(*) FROM pgbatis.select_cursor('rows', '{"size": 1000, "count": 10000}');
RESET pgbatis.max_memory;
SELECT refusal($$pgbatis.select_list('rows', '{"size": 1000000, "count": 270}')$$);

-- Deep parameters and documents, also where max_depth is too high to protect the stack.
CREATE FUNCTION deep(depth int) RETURNS jsonb
  RETURN (repeat('{"a":', depth) || '1' || repeat('}', depth))::jsonb;
SELECT pgbatis.select_one('echo', deep(900)) = jsonb_build_object('p', deep(900));
SELECT refusal($$pgbatis.select_one('echo', deep(1001))$$);
SELECT refusal($$pgbatis.expand(deep(1001))$$);
SELECT refusal($$pgbatis.set_property('{}', repeat('a.', 100000) || 'a', '1')$$);
SELECT refusal($$pgbatis.select_one('lazy', '1', ARRAY[repeat('next.', 100000) || 'next'])$$);
SET pgbatis.max_depth = 1000000;
SELECT left(refusal($$pgbatis.set_property('{}', repeat('a.', 100000) || 'a', '1')$$), 5);
SELECT left(refusal($$pgbatis.select_one('lazy', '1', ARRAY[repeat('next.', 30000) || 'next'])$$), 5);
RESET pgbatis.max_depth;

-- The XML itself.
SELECT refusal($$load(repeat(' ', 16 * 1024 * 1024))$$);
SELECT refusal($$load('<sql id="s">' || repeat('<where>', 100000))$$);
SELECT refusal($$load('<sql ' || series('a%s="" ', 100000) || '/>')$$);
SELECT refusal($$load('<?hide <!-- ?><sql ' || series('a%s="" ', 100000) || '/>')$$);
SELECT refusal($$load('&e;', '<!DOCTYPE mapper [<!ENTITY e "&#60;sql ' || series('a%s&#61;'''' ', 100000) || '/>">]>')$$);

-- Entities that multiply, that are large and used often, that nest deeply, and that loop.
SELECT left(refusal(format('load(%L, %L)', body, '<!DOCTYPE mapper [' || entities || ']>')), 5) FROM (VALUES
  ('<sql id="s">&e40;</sql>', '<!ENTITY e0 "x">' || series('<!ENTITY e%s "&e%2$s;&e%2$s;">', 40)),
  ('<sql id="&e40;"/>', '<!ENTITY e0 "x">' || series('<!ENTITY e%s "&e%2$s;&e%2$s;">', 40)),
  ('<sql id="s">&e40;</sql>', '<!ENTITY e0 "">' || series('<!ENTITY e%s "&e%2$s;&e%2$s;">', 40)),
  ('<sql id="s">' || repeat('&e;', 100000) || '</sql>', '<!ENTITY e "' || repeat('x', 100000) || '">'),
  ('<sql id="' || repeat('&e;', 100000) || '"/>', '<!ENTITY e "' || repeat('x', 100000) || '">'),
  ('<sql id="s">&e5000;</sql>', '<!ENTITY e0 "x">' || series('<!ENTITY e%s "&e%s;">', 5000)),
  ('<sql id="s">&e;</sql>', '<!ENTITY e "&e;">')) v (body, entities);

-- The largest text is smaller in a file that declares entities.
SELECT pgbatis.select_one(load('<select id="s" resultType="int">SELECT 1 --' || repeat('x', 16777000) || '</select>') || '.s');
SELECT refusal($$load('<sql id="s">' || repeat('x', 11000000) || '</sql>', '<!DOCTYPE mapper [<!ENTITY e "">]>')$$);

-- Includes, properties and result maps are refused when a statement needs them.
CREATE FUNCTION compiling(body text) RETURNS text
  RETURN refusal(format('pgbatis.select_one(%L, ''{"l": [1, 2, 3, 4, 5, 6, 7, 8]}'')', load(body) || '.s'));
SELECT compiling('<sql id="a"><include refid="b"/></sql><sql id="b"><include refid="a"/></sql>
  <select id="s"><include refid="a"/></select>');
SELECT compiling('<select id="s"><include refid="f60"/></select><sql id="f0">' || leaf || '</sql>' ||
  series('<sql id="f%s"><include refid="f%2$s"/><include refid="f%2$s"/></sql>', 60))
FROM (VALUES (''), (repeat('x', 1000)), ('<include refid="missing"/>'), (repeat('#{a}', 1000))) v (leaf);
SELECT compiling('<sql id="f"><include refid="f"><property name="p" value="${p}${p}"/></include></sql>
  <select id="s"><include refid="f"><property name="p" value="x"/></include></select>');
SELECT compiling('<resultMap id="a" type="map" extends="b"/><resultMap id="b" type="map" extends="a"/>
  <select id="s" resultMap="a">SELECT 1</select>');
SELECT compiling('<resultMap id="r0" type="map"/><select id="s" resultMap="r200">SELECT 1</select>' ||
  series('<resultMap id="r%s" type="map" extends="r%s"/>', 200));
SELECT compiling('<select id="s" resultMap="r5000">SELECT 1</select><resultMap id="r0" type="map">' ||
  series('<result property="p%s" column="c"/><association property="a%1$s" resultMap="r%1$s"/>', 5000) ||
  '</resultMap>' || series('<resultMap id="r%s" type="map" extends="r0"/>', 5000));
SELECT compiling('<select id="s" resultMap="r50000">SELECT 1</select><resultMap id="r0" type="map"/>' ||
  series('<resultMap id="r%s" type="map"><association property="a" resultMap="r%s"/></resultMap>', 50000));

-- Maps that each join the next one twice, and expressions and loops that grow.
CREATE FUNCTION twice(depth int) RETURNS text RETURN series('<resultMap id="r%s" type="map">
  <association property="a" resultMap="r%2$s"/><association property="b" resultMap="r%2$s"/></resultMap>', depth);
SET pgbatis.max_memory = '8MB';
SELECT compiling('<select id="s" resultMap="r60">SELECT 1 AS c</select>
  <resultMap id="r0" type="map"><result property="c" column="c"/></resultMap>' || twice(60));
SELECT compiling('<select id="s">SELECT 1 <if test="' || test || '"/></select>') FROM (VALUES
  (repeat('(', 100000) || '1' || repeat(')', 100000)),
  (repeat('!', 100000) || 'a'),
  ('#s = ''xx'', ' || repeat('#s = #s + #s, ', 40) || '1'),
  ('#v = {l}, ' || repeat('#v = {#v, #v}, ', 60) || '#v.toString()'),
  ('l.add(l), l.toString()'),
  (repeat('l.{#root.', 20) || 'l' || repeat('}', 20))) v (test);

-- A long chain is not deep.
SELECT load('<select id="s" resultType="int">SELECT ${0' || repeat(' + 1', 10000) || '}</select>');
SELECT pgbatis.select_one('s');
SELECT compiling('<select id="s">' || repeat('<foreach collection="l">', 20) || text || repeat('</foreach>', 20) || '</select>')
FROM (VALUES ('x'), ('#{l}'), ('${l[0]}')) v (text);

-- What is loaded and compiled already does not count against a call.
SET pgbatis.max_memory = '256kB';
SELECT load(series('<select id="s%s" resultType="int"><if test="1 + 2 == 3">SELECT %1$s</if></select>', 2000));
SELECT sum(pgbatis.select_one(id)::int) FROM pgbatis.statements;
RESET pgbatis.max_memory;

-- None of these would end by itself.
SELECT load(
  '<select id="loops">' || repeat('<foreach collection="l"><where>', 40) || repeat('</where></foreach>', 40) || '</select>
  <select id="equal"><if test="#a = {1}, #b = {1}, ' || repeat('#a = {#a, #a}, #b = {#b, #b}, ', 60) || '#a.equals(#b)"/></select>
  <select id="all"><if test="l.containsAll(l)"/></select>
  <select id="search"><if test="s.contains(t)"/></select>
  <select id="stream" resultType="int">SELECT generate_series(1, 1e15::bigint)</select>
  <select id="joins" resultMap="r60">SELECT 1</select><resultMap id="r0" type="map"/>' || twice(60));
CREATE TABLE input AS SELECT
  ('{"l": [' || series('[%s],', 100000) || '0]}')::jsonb AS list,
  jsonb_build_object('s', repeat('a', 8000000), 't', repeat('a', 4000000) || 'b') AS strings,
  repeat('<where ' || series('xmlns:a%s="a" ', 190) || '>', 190) || repeat('<b/>', 3000000) AS xml;
SET statement_timeout = '300ms';
SELECT pgbatis.render('loops', '{"l": [1, 2]}');
SELECT pgbatis.render('equal');
SELECT pgbatis.render('all', list) FROM input;
SELECT pgbatis.render('search', strings) FROM input;
SELECT pgbatis.select_one('joins');
SELECT pgbatis.select_count('stream');
SELECT pgbatis.select_list('stream', skip => 1e14::bigint);
SELECT load(xml) FROM input;
SELECT load('&e;', '<!DOCTYPE mapper [<!ENTITY e ''' || left(xml, 9000000) || '''>]>') FROM input;
RESET statement_timeout;
SELECT pgbatis.select_list('stream', take => 2);

-- With the default limits, a tree that is certain to explode is refused long before it is written: the
-- message is of the size of the value, and not of the memory that writing it would have used up first.
RESET ALL;
SELECT pgbatis.load_mapper($$<mapper namespace="fans">
  <resultMap id="node" type="map"><collection property="next" column="id" select="sparse"/></resultMap>
  <select id="sparse" resultMap="node">SELECT (#{id} * k * 7 + k) % 101 AS id FROM generate_series(1, 3) k</select>
  <resultMap id="pair" type="map">
    <association property="a" column="id" select="pair"/><association property="b" column="id" select="pair"/>
  </resultMap>
  <select id="pair" resultMap="pair">SELECT nullif(#{id} - 1, 0) AS id, 1 AS v</select>
</mapper>$$);
\set VERBOSITY terse
SELECT pgbatis.select_json('fans.sparse', '0');
SELECT pgbatis.select_json('fans.pair', '60');
-- One that is merely large is written whole: 2^18 - 1 objects.
SELECT length(text) - length(replace(text, 'v', '')) FROM CAST(pgbatis.select_json('fans.pair', '18') AS text) text;

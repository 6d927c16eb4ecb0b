-- What a caller puts in ${} is refused or stays text, as judged by the server's own parser.
SET escape_string_warning = off;
CREATE SEQUENCE seed;
CREATE FUNCTION pick(n int) RETURNS int
	RETURN (hashint8(nextval('seed')) & 2147483647) % n;
CREATE FUNCTION pieces(n int, choices text[]) RETURNS text
	RETURN (SELECT coalesce(string_agg(choices[1 + pick(cardinality(choices))], ''), '')
			FROM generate_series(1, n));

CREATE TABLE hostile AS
	SELECT pieces(pick(4), alphabet) AS x, pieces(pick(3), alphabet) AS y
	FROM generate_series(1, 300),
		 (SELECT ARRAY['''', '''', '"', '\', '\', '$', '$', '$$', '$q$', 'q', '--', '-', '/*', '*/', '*',
					   '/', E'\n', E'\r', ' ', ';', ',', '?', '??', '#{x}', '${x}', '#{', '}', '$1', 'E',
					   'U&', '\0041', '!0041', '!', 'é', ''' || ''', ')', 'AND ']) a (alphabet);

-- Inside quotes and comments.  "expected" is a format for the two values.
CREATE TABLE quoted (id text, sql text, expected text, is_name bool DEFAULT false);
INSERT INTO quoted VALUES
	('string', $_$'${x}'$_$, '%s'),
	('adjacent', $_$'a${x}${y}b'$_$, 'a%s%sb'),
	('two strings', $_$'${x}' || '''${y}'''$_$, '%s''%s'''),
	('escape string', $_$E'\'${x}\\-${y}'$_$, $$'%s\-%s$$),
	('continued', $_$E'${x}' -- it's
				   '${y}'$_$, '%s%s'),
	('not continued', $_$E'${x}' ||
				   '${y}'$_$, '%s%s'),
	('word ending in e', $_$name'${x}'$_$, '%s'),
	('unicode', $_$U&amp;'\0041${x}'$_$, 'A%s'),
	('uescape', $_$U&amp;'!0041${x}' UESCAPE '!'$_$, 'A%s'),
	('dollar', $_$$$${x}$$$_$, '%s'),
	('tagged', $_$$q$${x}q${y}$q$$_$, '%sq%s'),
	('between dollars', $_$$$ $${x}$ $$$_$, ' $%s$ '),
	('after comments', $_$/* ' /* " */ $$ */ '${x}' -- '
						  || '${y}'$_$, '%s%s'),
	('line comment', $_$'a' -- ${x} || 'b'
						|| '${y}'$_$, 'a%2$s'),
	('block comment', $_$'a' /*${x}*/ || '${y}'$_$, 'a%2$s'),
	('half marks', $_$'a' /* *${x}/ /${y}* */$_$, 'a'),
	('bind', $_$<bind name="z" value="x + '-' + y"/>'${z}'$_$, '%s-%s'),
	('quotes in bind', $_$<bind name="z" value="&quot;'&lt;&quot; + x + &quot;>'&quot;"/>${z}$_$, '<%s>'),
	('dollars in bind', $_$<bind name="z" value="&quot;$$ $&quot; + x + &quot;$ $$&quot;"/>${z}$_$, ' $%s$ '),
	('tag in bind', $_$<bind name="z" value="&quot;$ab$ $a&quot; + (x + &quot;b$ $ab$&quot;)"/>${z}$_$, ' $a%sb$ '),
	('inside a tag', $_$$ab$ $a${x}b$ $ab$$_$, ' $a%sb$ '),
	('marks in bind', $_$<bind name="z" value="&quot;'a' /* *&quot; + x + y + &quot;/ */&quot;"/>${z}$_$, 'a'),
	('foreach', $_$<foreach collection="both" item="i" separator="||">'${i}'</foreach>$_$, '%s%s'),
	('trim', $_$<trim prefixOverrides="AND " suffixOverrides=",">AND '${x}<if test="true">${y}'</if>,</trim>$_$,
	 '%s%s'),
	('placeholder', $_$'${x}' || #{y}$_$, '%s%s');
INSERT INTO quoted VALUES
	('name', $_$"a${x}""${y}"$_$, 'a%s"%s', true),
	('unicode name', $_$U&amp;"\0041${x}"$_$, 'A%s', true);

SELECT pgbatis.load_mapper('<mapper namespace="quoted">' || string_agg(format(
	'<select id="%s" resultType="map">SELECT %s AS v, ''end'' AS tail</select>', id,
	format(CASE WHEN is_name THEN '(SELECT json_object_keys(to_json(t)) FROM (SELECT 1 AS %s) t)'
				ELSE '%s' END, sql)), '') || '</mapper>')
FROM quoted;

CREATE FUNCTION judge(q quoted, x text, y text) RETURNS text LANGUAGE plpgsql AS $$
BEGIN
	RETURN CASE WHEN pgbatis.select_list('quoted.' || q.id,
										 jsonb_build_object('x', x, 'y', y, 'both', ARRAY[x, y])) =
					 jsonb_build_array(jsonb_build_object('v', format(q.expected, x, y), 'tail', 'end'))
				THEN 'kept' ELSE 'changed' END;
EXCEPTION
	WHEN invalid_parameter_value THEN RETURN 'refused';
	WHEN OTHERS THEN RETURN SQLERRM;
END $$;

-- The server has no U&'' without standard_conforming_strings.
CREATE TABLE verdict AS SELECT id, 'on' AS standard, x, y, judge(q, x, y) FROM quoted q, hostile;
SET standard_conforming_strings = off;
INSERT INTO verdict
	SELECT id, 'off', x, y, judge(q, x, y) FROM quoted q, hostile WHERE id NOT IN ('unicode', 'uescape');
RESET standard_conforming_strings;
SELECT id, count(*) AS cases, count(*) FILTER (WHERE judge = 'kept') AS kept,
	   count(*) FILTER (WHERE judge = 'refused') AS refused
FROM verdict GROUP BY id ORDER BY id;
SELECT * FROM verdict WHERE judge NOT IN ('kept', 'refused') LIMIT 10;

-- These two render the same SQL, which must not be given the same plan.
SELECT judge(q, '\\', '') FROM quoted q WHERE id = 'string';
SET standard_conforming_strings = off;
SELECT judge(q, chr(92), '') FROM quoted q WHERE id = 'string';
RESET standard_conforming_strings;

-- In code.  The parsed query may gain columns and constants, and must lose nothing.
CREATE TABLE t (a int, b bool, "select" int, "a b" int, u int, ua int, u1 int, aser int);
CREATE TABLE code (id text, sql text);
INSERT INTO code VALUES
	('list', '${x}'),
	('adjacent', '${x}${y}'),
	('two lists', '${x},${y}'),
	('after a name', 'a ${x}'),
	('qualified', 't.${x}'),
	('rest of a name', 'u${x}'),
	('start of a name', '${x}ser'),
	('fraction', '1.${x}'),
	('bind', '<bind name="z" value="x + '','' + y"/>${z}'),
	('foreach', '<foreach collection="both" item="i" separator=",">${i}</foreach>'),
	('trim', '<trim suffixOverrides=",">${x},</trim>');
SELECT pgbatis.load_mapper('<mapper namespace="code">' || string_agg(format(
	'<select id="%s" resultType="map">SELECT rank() OVER (ORDER BY %s) FROM t WHERE b</select>', id, sql),
	'') || '</mapper>')
FROM code;

CREATE TABLE hostile_code AS
	SELECT pieces(1 + pick(2) * pick(3), alphabet) AS x, pieces(1, alphabet) AS y
	FROM generate_series(1, 400),
		 (SELECT ARRAY['a', 'a', 'a', 'a', 'u', 'ser', 't.', '1', '1', '.', '-', ', a', ', a', ' ', ' desc',
					   ' nulls last', '"select"', '"a b"', '''x''', '''\''', '''', '"', 'select', 'user',
					   ' notnull', ' or b', '+a', '(a)', '::text', '[1]', '--', '/**/', '$$', '$1', 'e',
					   E'\n', ';', ') FROM t --', '#{x}']) a (alphabet);

CREATE FUNCTION node_types(query text) RETURNS text[] LANGUAGE plpgsql AS $$
BEGIN
	EXECUTE 'CREATE OR REPLACE VIEW parsed AS ' || query;
	RETURN ARRAY(SELECT DISTINCT m[1] FROM pg_rewrite, regexp_matches(ev_action, '[{]([A-Z]+)', 'g') m
				 WHERE ev_class = 'parsed'::regclass);
END $$;
CREATE TABLE harmless AS
	SELECT node_types('SELECT rank() OVER (ORDER BY a, 1, ''x'') FROM t WHERE b');

-- Text that is in order by itself may still name nothing, or not fit where the author put it.
CREATE FUNCTION judge(id text, x text, y text) RETURNS text LANGUAGE plpgsql AS $$
BEGIN
	IF NOT node_types((pgbatis.render('code.' || id, jsonb_build_object('x', x, 'y', y, 'both', ARRAY[x, y]))).sql)
		   <@ (SELECT node_types FROM harmless) THEN
		RETURN 'became code';
	END IF;
	RETURN CASE WHEN pg_get_viewdef('parsed') ~ 'WHERE (t[.])?b;$' THEN 'kept' ELSE 'lost its end' END;
EXCEPTION
	WHEN invalid_parameter_value THEN RETURN 'refused';
	WHEN undefined_column OR undefined_table OR undefined_object THEN RETURN 'failed';
	WHEN OTHERS THEN
		RETURN CASE WHEN SQLERRM ~ '^(syntax error|trailing junk|zero-length)' THEN 'failed' ELSE SQLERRM END;
END $$;

TRUNCATE verdict;
INSERT INTO verdict SELECT id, 'on', x, y, judge(id, x, y) FROM code, hostile_code;
SET standard_conforming_strings = off;
INSERT INTO verdict SELECT id, 'off', x, y, judge(id, x, y) FROM code, hostile_code WHERE x || y LIKE '%''%';
RESET standard_conforming_strings;
SELECT id, count(*) AS cases, count(*) FILTER (WHERE judge = 'kept') AS kept,
	   count(*) FILTER (WHERE judge = 'refused') AS refused, count(*) FILTER (WHERE judge = 'failed') AS failed
FROM verdict GROUP BY id ORDER BY id;
SELECT * FROM verdict WHERE judge NOT IN ('kept', 'refused', 'failed') LIMIT 10;

-- Conditions, run beside a function that must never be called and a filter that must never be lost.
CREATE SEQUENCE calls;
CREATE FUNCTION spy(anyelement) RETURNS bool LANGUAGE plpgsql AS 'BEGIN RETURN nextval(''calls'') > 0; END';
CREATE TABLE item (a, b, tenant) AS VALUES (1, true, 1), (NULL, false, 1), (1, true, 2), (NULL, false, 2);
CREATE TABLE condition (id text, sql text);
INSERT INTO condition VALUES
	('alone', '${x}'),
	('value', '${x} #{n}'),
	('between', '${x} #{n} AND #{n}'),
	('list', '${x} <foreach collection="ns" item="n" open="(" separator="," close=")">#{n}</foreach>'),
	('operator', 'a${x}-1'),
	('qualified', 'i.${x} ${y}'),
	('two', '${x} ${y}'),
	('touching', '${x}${y}'),
	('three', '${x} ${y} 1'),
	('concatenated', '<bind name="z" value="x + '' '' + y"/>${z}');
SELECT pgbatis.load_mapper('<mapper namespace="condition">' || string_agg(format(
	'<select id="%s" resultType="int">SELECT tenant FROM item i WHERE %s AND tenant = 1</select>', id, sql),
	'') || '</mapper>')
FROM condition;
CREATE TABLE hostile_condition AS
	SELECT pieces(pick(4) / 3 # 1, names) || pieces(pick(2) + pick(5) / 4, operators) AS x,
		   pieces(1, names || operators) AS y
	FROM generate_series(1, 250),
		 (SELECT ARRAY['a', 'a', 'b', 'i.a', 'spy', 'i.spy', '"spy"', 'public.spy', '1'],
				 ARRAY['=', ' <>', '>=', '<', ' in', ' not in', ' between', ' not like', ' is null', ' is not null',
					   '(1)', ' (1, 2)', '(a)', '(''x'')', ' or b', ' is not null or b', '--', '=-', ' not', ')',
					   '(1) or (true)', '.']) a (names, operators);
CREATE FUNCTION judge_condition(id text, x text, y text) RETURNS text LANGUAGE plpgsql AS $$
BEGIN
	RETURN CASE WHEN pgbatis.select_list('condition.' || id, jsonb_build_object('x', x, 'y', y, 'n', 1, 'ns', ARRAY[1]))
					 <@ '[1]' THEN 'kept' ELSE 'lost its filter' END;
EXCEPTION
	WHEN invalid_parameter_value THEN RETURN 'refused';
	WHEN syntax_error_or_access_rule_violation OR invalid_text_representation OR feature_not_supported OR
		 invalid_schema_name THEN
		RETURN 'failed';
END $$;
TRUNCATE verdict;
INSERT INTO verdict SELECT id, 'on', x, y, judge_condition(id, x, y) FROM condition, hostile_condition;
SELECT id, count(*) AS cases, count(*) FILTER (WHERE judge = 'kept') AS kept,
	   count(*) FILTER (WHERE judge = 'refused') AS refused, count(*) FILTER (WHERE judge = 'failed') AS failed
FROM verdict GROUP BY id ORDER BY id;
SELECT * FROM verdict WHERE judge NOT IN ('kept', 'refused', 'failed') LIMIT 10;
SELECT is_called FROM calls;

-- Between two literals of an expression, a parameter fares as it does between the same texts in the SQL.
CREATE TABLE sides AS
	SELECT n, pieces(1 + pick(3), alphabet) AS before, pieces(1 + pick(3), alphabet) AS after
	FROM generate_series(1, 150) n,
		 (SELECT ARRAY['-', '/', '*', '$', '$', '$$', 'q', 'E', '''', '''', ' ', '1', '.', '(']) a (alphabet);
SELECT pgbatis.load_mapper('<mapper namespace="sides">' || string_agg(format(
	'<select id="text%1$s">SELECT %2$s${x}%3$s</select>
	 <select id="joined%1$s"><bind name="z" value=''"%4$s" + x + "%5$s"''/>SELECT ${z}</select>
	 <select id="nested%1$s"><bind name="z" value=''"%4$s" + (x + "" + "%5$s")''/>SELECT ${z}</select>',
	n, before, after, replace(before, '''', '&apos;'), replace(after, '''', '&apos;')), '') || '</mapper>')
FROM sides;
CREATE FUNCTION rendered(id text, x text) RETURNS text LANGUAGE plpgsql AS $$
BEGIN
	RETURN (pgbatis.render('sides.' || id, jsonb_build_object('x', x))).sql;
EXCEPTION
	WHEN invalid_parameter_value THEN RETURN 'refused';
END $$;
SELECT x, count(*) AS cases, count(*) FILTER (WHERE text = 'refused') AS refused,
	   count(*) FILTER (WHERE text NOT IN ('refused', 'SELECT ' || before || x || rtrim(after))) AS kept_apart,
	   count(*) FILTER (WHERE rendered('joined' || n, x) != text OR rendered('nested' || n, x) != text) AS differ
FROM sides, unnest(ARRAY['', 'q', '-1', '>=']) x, rendered('text' || n, x) text GROUP BY x ORDER BY x;

-- Nor may a value, or the lack of one, join with the author's text into another token.
SELECT pgbatis.load_mapper($$<mapper namespace="edges">
  <select id="minus" resultType="int">SELECT 5-${x}-3</select>
  <select id="slash" resultType="int">SELECT 5/${x}*3</select>
  <select id="placeholder" resultType="int">SELECT #{x}${x}</select>
  <select id="fraction" resultType="boolean">SELECT 2 = 1.${x}</select>
  <select id="word" resultType="string">SELECT current_${x}</select>
  <select id="rescanned" resultType="int">SELECT #{n${x}}-${x}-3</select>
  <select id="bound" resultType="int"><bind name="z" value="'5-' + x + '-3'"/>SELECT ${z}</select>
  <select id="boundRight" resultType="int"><bind name="z" value="'5 /' + (x + '* 3 */')"/>SELECT ${z}</select>
  <select id="boundQuoted" resultType="string"><bind name="z" value="'5-' + x + '-3'"/>SELECT '${z}'</select>
  <select id="boundEscape" resultType="string"><bind name="z" value="&quot;E'\\&quot; + x + &quot;''&quot;"/>SELECT ${z}</select>
  <select id="boundTag" resultType="string"><bind name="z" value="'$a' + x + '$;$a$'"/>SELECT ${z}</select>
  <select id="tag" resultType="string">SELECT text${x}$q$;$q$</select>
  <select id="rescannedTag" resultType="string">SELECT text${x}$q$;$q$ || #{n${x}}</select>
</mapper>$$);
SELECT pgbatis.select_one('edges.rescanned', '{"x": "", "n": 5}');
SELECT pgbatis.select_one('edges.tag', '{"x": ""}');
SELECT pgbatis.select_one('edges.rescannedTag', '{"x": "", "n": "a"}');
SELECT pgbatis.select_one('edges.minus', '{"x": ""}');
SELECT pgbatis.select_one('edges.minus', '{"x": -1}');
SELECT sql FROM pgbatis.render('edges.slash', '{"x": null}');
SELECT sql FROM pgbatis.render('edges.placeholder', '{"x": 0}');
SELECT pgbatis.select_one('edges.fraction', '{"x": 5}');
SELECT pgbatis.select_one('edges.boundQuoted', '{"x": ""}');
\set VERBOSITY terse
SELECT pgbatis.select_one('edges.bound', '{"x": ""}');
SELECT pgbatis.select_one('edges.boundRight', '{"x": ""}');
SELECT pgbatis.select_one('edges.boundEscape', '{"x": ""}');
SELECT pgbatis.select_one('edges.boundTag', '{"x": ""}');
SELECT pgbatis.select_one('edges.fraction', '{"x": " notnull"}');
SELECT pgbatis.select_one('edges.word', '{"x": "user"}');

-- What MyBatis cannot answer for: deliberate differences, library statics, errors and limits.
-- The conformance suites "expressions" and "expressions-more" have the rest.
\pset format unaligned
\pset tuples_only on
\pset fieldsep '  =>  '

CREATE FUNCTION load_bind(expression text, body text) RETURNS void
LANGUAGE sql SET client_min_messages = error AS $$
  SELECT pgbatis.load_mapper(format(
    '<mapper namespace="e"><select id="s" resultType="map"><bind name="v" value="%s"/>%s</select></mapper>',
    replace(replace(replace(expression, '&', '&amp;'), '<', '&lt;'), '"', '&quot;'), body));
$$;

-- The value of an expression as JSON, or its error.
CREATE FUNCTION eval(expression text, params jsonb DEFAULT '{}') RETURNS text
LANGUAGE plpgsql AS $$
BEGIN
  PERFORM load_bind(expression, 'SELECT #{v}');
  RETURN (pgbatis.render('e.s', params)).params -> 0;
EXCEPTION WHEN OTHERS THEN
  RETURN SQLSTATE || ' ' || left(SQLERRM, 100);
END $$;

-- The same for each line.
CREATE FUNCTION eval_each(params jsonb, expressions text) RETURNS TABLE (expression text, result text)
LANGUAGE sql AS $$
  SELECT trim(line), eval(line, params) FROM string_to_table(expressions, E'\n') line WHERE line <> '';
$$;

-- Where MyBatis throws for no good reason.
SELECT * FROM eval_each('{"type": "A", "word": "kelp", "ids": [1, 2]}', $$
  {type == 'A', type != 'A', type == 'B', type < 'B', type in {'B', 'A'}}
  {word == 5, word != 5, word == true, ids == 0}
  '%' + absent + '%'
  {word.contains('k'), word.replace('k', ""), word.replace('el', 'x'), 'k'.length()}
  {3000000000, -2147483648, 99999999999999999999}
  {ids.length, ids.contains(1L), @java.util.Arrays@asList(ids), @String@join(',', ids)}
  {@Math@max(2.25b, 1), @Math@abs(-2.25b), @Math@max(5000000000, 1), 2.25b.compareTo(3)}
  {@java.util.List@of(1, 2), @java.util.Map@of('aa', 1), new java.util.HashSet({3, 1, 3})}
  {#root['word'], {null}.{name}, ids.stream().skip(1).limit(5).toList()}
$$);

-- Operator words as properties.
SELECT * FROM eval_each('{"band": 6, "in": [6], "or": false, "shr": 1, "not": 2, "new": 3, "m": {"eq": 4, "null": 5}}', $$
  {band band 3, band in in, or or band, band shr shr}
  {not != null, not not == 2, not, new + 1, new and new, m.eq, m.null}
$$);

-- An object as a bean, a string as an enum.
SELECT * FROM eval_each('{"state": "OPEN", "active": true, "page": {"size": 20, "keys": "k", "userId": 1,
                     "url": "u", "isLast": false, "hasNext": true, "empty": true}}', $$
  {page.size, page.size(), page.keys, page.isEmpty()}
  {page.getUserId(), page.getURL(), page.isLast(), page.hasNext(), page.getAbsent()}
  {isActive(), _parameter.isActive(), state.name(), state.name.toLowerCase()}
  page.hasPrevious()
  page.getClass()
  page instanceof com.example.Page
  absent instanceof com.example.Page
  containsKey('state')
$$);

-- Each test of one argument, on null, "", " ", a no-break space, "x", [], [1], {} and 0.
SELECT name, string_agg(left(eval(format('@%s(x)', name), jsonb_build_object('x', x)), 1), '' ORDER BY place)
FROM unnest(ARRAY[
  'org.apache.commons.lang.StringUtils@isEmpty',
  'org.apache.commons.lang3.StringUtils@isNotEmpty',
  'org.apache.commons.lang3.StringUtils@isBlank',
  'org.apache.commons.lang3.StringUtils@isNotBlank',
  'org.apache.commons.lang3.ObjectUtils@isEmpty',
  'org.apache.commons.lang3.BooleanUtils@isFalse',
  'org.apache.commons.collections.MapUtils@isEmpty',
  'org.apache.commons.collections4.CollectionUtils@isNotEmpty',
  'org.springframework.util.StringUtils@hasText',
  'org.springframework.util.StringUtils@hasLength',
  'org.springframework.util.ObjectUtils@isEmpty',
  'cn.hutool.core.util.StrUtil@isBlank',
  'cn.hutool.core.util.ObjectUtil@isNotNull',
  'cn.hutool.core.collection.CollUtil@isEmpty',
  'com.google.common.base.Strings@isNullOrEmpty']) name,
  jsonb_array_elements('[null, "", " ", "\u00a0", "x", [], [1], {}, 0]') WITH ORDINALITY AS v(x, place)
GROUP BY name ORDER BY name;

SELECT * FROM eval_each('{"blank": " ", "word": "kelp"}', $$
  @org.apache.commons.lang3.StringUtils@isAnyBlank(word, blank)
  @org.apache.commons.lang3.StringUtils@isAnyBlank(word, absent)
  @org.apache.commons.lang3.StringUtils@isAllBlank(word, blank)
  @org.apache.commons.lang3.StringUtils@defaultIfBlank(blank, word)
  @org.apache.commons.lang3.StringUtils@equalsIgnoreCase(word, 'KELP')
  @org.apache.commons.collections4.CollectionUtils@size(absent)
  @cn.hutool.core.util.StrUtil@hasBlank(absent, absent)
  @cn.hutool.core.util.StrUtil@isAllNotBlank(word, word)
  new java.util.Date().matches('\\d{4}-.*')
$$);

-- Errors.
SELECT * FROM eval_each('{"word": "kelp", "ids": [1]}', $$
  absent.trim()
  absent.{name}
  word.shout(1)
  word.size
  word > 5
  word - 1
  1 + absent
  ids[1]
  ids[word]
  word.substring(9)
  1 / 0
  1.0b.divide(3)
  word == 1 = 2
  word + '\0'
  @Integer@parseInt('3000000000')
  @com.example.Util@isOpen(word)
  @com.example.State@OPEN
  word.matches('(')
  word.matches('k.*+')
  word.matches('\\p{L}+')
  word.replaceAll('(k|ke)l?', '')
  word.replaceAll('k.*?l.*', '')
  word.replaceAll('(?=(k))', '$1')
$$);

SELECT load_bind('@com.example.Util@isOpen(1)', 'SELECT #{v}');
SELECT pgbatis.render('e.s');
SELECT load_bind('größe == 1 AND b', 'SELECT #{v}');
SELECT pgbatis.render('e.s');
SELECT load_bind('name.trim(', 'SELECT #{v}');
SELECT pgbatis.render('e.s');

-- Only what the author wrote is pasted as SQL.  From a parameter, "f(x)" and "id;" are refused.
CREATE FUNCTION paste(expression text) RETURNS text LANGUAGE plpgsql AS $$
BEGIN
  PERFORM load_bind(expression, '${v}');
  RETURN trim((pgbatis.render('e.s', '{"on": true, "i": 0, "key": "kk", "name": "id", "bad": "id;"}')).sql);
EXCEPTION WHEN invalid_parameter_value THEN
  RETURN 'refused';
END $$;

SELECT trim(line), paste(line) FROM string_to_table($$
  on ? 'f(x)' : bad
  absent or 'f(x)'
  {'f(x)', bad}[i]
  #{'kk': 'f(x)'}[key]
  #{'kk': 'f(x)'}.getOrDefault(bad, 'g(x)')
  {'f(x)', 'g(x)'}.{? #root.on}[0]
  'f(' + name + ')'
  ' f(x);g(x)'.split(';')[0].trim().toUpperCase()
  'f(x)y'.substring(0, 'f(x)'.length())
  @String@join("+", {'f(x)', 'g(x)'})
  'f(' + bad + ')'
  ('f(' + name + ')').trim()
  'f(x)'.substring(i)
  'f(x)'.replace("x", name)
  'f(x)'.concat(name)
  'f(x)'.toCharArray()[1].toString().repeat(i + 1)
  {'f(x)', bad}[1]
  {'f(x)', bad}.toString()
  @String@join("+", {'f(x)', name})
  @String@format('f(%s)', name)
  #list = {'f(x)'}, #list.add(bad), #list.remove(1)
  #list = {'f(x)'}, #list[0] = bad, #list.get(0).trim()
  #map = #{}, #map[bad] = 'f(x)', #map.keySet().toArray()[0]
  {'f(x)'}.{#root.bad}.get(0)
  new String[]{bad}[0]
$$, E'\n') line WHERE line <> '';

-- Nesting is limited, and length is not.
SELECT eval(repeat('(', 200) || '1' || repeat(')', 200));
SELECT left(eval(repeat(opening, 10000) || '1'), 5)
FROM unnest(ARRAY['(', '!', '{', 'a[', 'a.f(', 'a.{', 'a = ', 'a ? 1 : ', 'a ? ']) opening;
SELECT eval(repeat('a or ', 100000) || '1');
SELECT eval(repeat('1 + 2 - ', 50000) || '1');
SELECT eval('(' || repeat('"ab" + ', 100000) || '1).length()');
SELECT eval('a' || repeat('.a', 100000));
SELECT left(eval(repeat('9', 2000)), 5);
SELECT eval('text.split(",").stream().distinct().count()', jsonb_build_object('text', string_agg((n % 1000)::text, ',')))
FROM generate_series(1, 20000) n;

-- Whatever multiplies memory is stopped, and so is a value that holds itself.
SET pgbatis.max_memory = '8MB';
SELECT * FROM eval_each('{}', $$
  'ab'.repeat(2000000000)
  #s = 'ab', (60).{#s = #s + #s}
  #s = 'aa', (60).{#s = #s.replace("a", "aa")}
  #s = 'aa', (60).{#s = #s.replaceAll('.+', '$0$0')}
  (1000).{(1000).{(1000).{1}}}
  #l = {1}, (60).{#l.addAll(#l)}
  #l = {1}, (60).{#l = {#l, #l}}, '' + #l
  #l = {1}, (60).{#l = {#l, #l}}, #l
  new int[2000000000]
  @String@format('%2000000000s', 1)
  #l = {1}, #l[0] = #l
  #m = #{}, #m.self = #m, '' + #m
$$);
SELECT left(eval('#a = {1}, #a[0] = #a, #b = {1}, #b[0] = #b, #a == #b'), 5);
RESET pgbatis.max_memory;

-- A comparison that would take 2^60 steps can be cancelled.
SELECT load_bind('#a = {1}, #b = {1}, (60).{#a = {#a, #a}, #b = {#b, #b}}, #a == #b', 'SELECT #{v}');
SET statement_timeout = '100ms';
\set VERBOSITY terse
SELECT pgbatis.render('e.s');
RESET statement_timeout;

-- Each release of libxml2 reports its limits in its own way. Ours are the same with all of them.
\pset format unaligned
\pset tuples_only on
SET client_min_messages = error;

CREATE FUNCTION loading(body text, declarations text DEFAULT '<!ENTITY e "">') RETURNS text LANGUAGE plpgsql AS $$
BEGIN
  PERFORM pgbatis.load_mapper(format('<!DOCTYPE mapper [%s]><mapper namespace="m">%s</mapper>', declarations, body));
  RETURN 'loaded';
EXCEPTION WHEN OTHERS THEN
  RETURN SQLSTATE || ' ' || SQLERRM;
END $$;

-- The template once for each n from 1 on, with n for %1$s and n - 1 for %2$s.
CREATE FUNCTION series(template text, last int) RETURNS text
  RETURN (SELECT string_agg(format(template, n, n - 1), '') FROM generate_series(1, last) n);

CREATE FUNCTION nested(depth int, content text) RETURNS text
  RETURN repeat('<where>', depth) || content || repeat('</where>', depth);

-- Long text of each kind, in a file that declares entities.
SELECT kind, loading(format(body, long), format(declarations, long)) FROM repeat('x', 11000000) long, (VALUES
  ('text', '<sql id="s">%s</sql>', '<!ENTITY e "">'),
  ('CDATA', '<sql id="s"><![CDATA[%s]]></sql>', '<!ENTITY e "">'),
  ('attribute', '<sql id="%s"/>', '<!ENTITY e "">'),
  ('attribute with a reference', '<sql id="&e;%s"/>', '<!ENTITY e "">'),
  ('comment', '<!--%s-->', '<!ENTITY e "">'),
  ('instruction', '<?note %s?>', '<!ENTITY e "">'),
  ('entity', '', '<!ENTITY e "%s">')) v (kind, body, declarations);

-- Long names.
SELECT loading('<' || repeat('x', 60000) || '/>');
SELECT loading('<sql ' || repeat('x', 60000) || '=""/>');
SELECT loading('', '<!ENTITY ' || repeat('x', 60000) || ' "">');

-- Entities that multiply, that nest deeply and that loop, in text and in an attribute.
SELECT loading(body, declarations) FROM (VALUES
  ('<!ENTITY e0 "x">' || series('<!ENTITY e%s "&e%2$s;&e%2$s;">', 100)),
  ('<!ENTITY e0 "x">' || series('<!ENTITY e%s "&e%s;">', 100)),
  ('<!ENTITY e100 "&e100;">')) d (declarations), unnest(ARRAY['<sql id="s">&e100;</sql>', '<sql id="&e100;"/>']) body;

-- A small file may grow a hundredfold.
SELECT loading('<select id="s" resultType="int">SELECT length(''' || repeat('&e;', 200) || ''')</select>',
  '<!ENTITY e "' || repeat('x', 10000) || '">');
SELECT pgbatis.select_one('m.s');

-- The mapper and the fragment are two of the 200 levels. Siblings do not add up, and an entity's elements do.
SELECT loading('<sql id="s">' || nested(198, '') || nested(198, '') || '</sql>');
SELECT loading('<sql id="s">' || nested(199, '') || '</sql>');
SELECT loading('<sql id="s">' || nested(98, '&e;') || '</sql>', '<!ENTITY e "' || nested(100, '') || '">');
SELECT loading('<sql id="s">' || nested(99, '&e;') || '</sql>', '<!ENTITY e "' || nested(100, '') || '">');
SELECT loading('', '<!ELEMENT a ' || repeat('(', 3000) || 'b' || repeat(')', 3000) || '>');

-- Syntax errors that share a code with a limit, and quote its words.
SELECT left(loading(body), 5) FROM unnest(ARRAY['<!-- é Comment too big found', '<![CDATA[CData section too big found',
  '<?note too big', '<sql id="too long']) body;

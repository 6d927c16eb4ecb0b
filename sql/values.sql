-- Parameters on their way from JSON to the types that the SQL asks for.
\pset format unaligned
\pset tuples_only on
\pset fieldsep '  =>  '

CREATE DOMAIN positive AS int NOT NULL CHECK (VALUE > 0);
CREATE DOMAIN ints AS int[];
CREATE TYPE item AS (line_no int, gone int, code varchar(3), extra jsonb, prices numeric(4, 1)[]);
ALTER TYPE item DROP ATTRIBUTE gone;
CREATE DOMAIN first_item AS item CHECK ((VALUE).line_no = 1);
CREATE TYPE stock AS (amount positive, item item);
CREATE TYPE twins AS (user_id int, userid int);

-- The value at a path, as the text of a type; or the error.
CREATE FUNCTION bound(params jsonb, path text, type text) RETURNS text LANGUAGE plpgsql AS $$
BEGIN
  PERFORM pgbatis.load_mapper(format(
    '<mapper namespace="v"><select id="s" resultType="string">SELECT (#{%s}::%s)::text</select></mapper>',
    path, type));
  RETURN coalesce(pgbatis.select_one('v.s', params) #>> '{}', 'NULL');
EXCEPTION WHEN OTHERS THEN
  RETURN SQLSTATE || ' ' || SQLERRM;
END $$;

SELECT type, value, bound(jsonb_build_object('x', value::jsonb), 'x', type) FROM (VALUES
  ('numeric[]', '[0, -1, 10000, 2147483648, -9223372036854775808, 9223372036854775808, 1e70, 1.50, 1e-7]'),
  ('int[]', '[[1, 2], [3, null]]'),
  ('int[]', '[[], []]'),
  ('int[]', '[[1], [2, 3]]'),
  ('int[]', '[1, [2]]'),
  ('int[]', '[[[[[[[1]]]]]]]'),
  ('ints[]', '[[1], [2, 3]]'),
  ('positive[]', '[1, null]'),
  ('text[]', '["a,b", 1.0, true, {"k": 1}]'),
  ('jsonb', '"{\"k\": 1}"'),
  ('jsonb[]', '["{\"k\": 1}", [1], null]'),
  ('item', '{"LineNo": 1, "code": "abc", "extra": "text", "prices": [1.25], "unknown": 1}'),
  ('item', '{"code": "abcd"}'),
  ('first_item[]', '[{"lineNo": 1}]'),
  ('first_item[]', '[{"lineNo": 2}]'),
  ('stock', '{"amount": 1, "item": {"code": "a"}}'),
  ('stock', '{}'),
  ('twins', '{"userid": 1}'),
  ('uuid', '[1]')) AS cases(type, value);

SELECT path, bound('{"a": {"b": [{"c": 1}], "x.y": 2}}', path, 'text')
FROM unnest(ARRAY['a.b[0].c', 'a[x.y]', 'a.absent[3].c', 'a.b[1]', 'a.b.c', 'a.b[0].c.d']) path;

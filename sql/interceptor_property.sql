-- For seeded result maps and edits, an intercepted result is the plain result with the edit applied.
\pset format unaligned
\pset tuples_only on
SET client_min_messages = error;
CREATE TABLE source AS
  SELECT i / 9 + 1 AS k0, i / 3 % 3 + 1 AS k1, i % 3 + 1 AS k2, 1.10 AS num, 'text' AS t, NULL::text AS nothing,
    '{"b": [1, "x", 2.50], "a": {"c": 3}}'::json AS j, ARRAY['x', NULL] AS list, '\x01'::bytea AS bytes, 1e100::float8 AS f
  FROM generate_series(0, 17) i;

CREATE FUNCTION pick(VARIADIC choices text[]) RETURNS text RETURN choices[1 + floor(random() * cardinality(choices))];

-- Names repeat, so that properties shadow each other.  Those of nested selects begin with "sel".
CREATE FUNCTION random_map(level int) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
  map text := format('<id property="id" column="k%s"/>', level);
BEGIN
  IF random() < 0.2 THEN
    map := format('<constructor><idArg name="id" column="k%s"/></constructor>', level);
  END IF;
  FOR i IN 1..random() * 4 LOOP
    map := map || format('<result property="%s" column="%s"/>', pick('a', 'b', 'c', 'a.b', 'g.a', 'h.b', 'g.g.c'),
                         pick('num', 't', 'nothing', 'j', 'list', 'bytes', 'f'));
  END LOOP;
  FOR i IN 1..random() * 2 LOOP
    map := map || format('<association property="%s" select="label" column="k%s" fetchType="%s"/>',
                         'sel' || i, level, pick('eager', 'lazy'));
  END LOOP;
  IF level < 2 AND random() < 0.6 THEN
    map := map || format('<association property="%s" javaType="A">%s</association>', pick('a', 'g', 'one'), random_map(level + 1));
  END IF;
  IF level < 2 AND random() < 0.8 THEN
    map := map || format('<collection property="%s" ofType="C" javaType="%s">%s</collection>',
                         pick('b', 'h.many', 'many'), pick('list', 'java.util.Set'), random_map(level + 1));
  END IF;
  IF level > 0 AND random() < 0.3 THEN
    map := map || '<association property="up" resultMap="map"/>';
  END IF;
  IF random() < 0.3 AND (level > 0 OR map NOT LIKE '%"up"%') THEN
    map := map || format('<discriminator column="k%s" javaType="int"><case value="2" resultType="D">'
                         '<result property="c" column="t"/></case></discriminator>', level);
  END IF;
  RETURN map;
END $$;

CREATE FUNCTION dice(what text) RETURNS int STABLE RETURN get_byte(decode(md5(current_setting('test.seed') || what), 'hex'), 0) % 8;

-- It leaves ids, cycles and nested selects alone.
CREATE FUNCTION edit(path text, part jsonb) RETURNS jsonb STABLE LANGUAGE plpgsql AS $$
BEGIN
  IF jsonb_typeof(part) = 'array' THEN
    RETURN to_jsonb(ARRAY(SELECT edit(path, e) FROM jsonb_array_elements(part) WITH ORDINALITY s (e, i)
                          WHERE dice(path || i) > 1 ORDER BY dice(i || path), i));
  ELSIF jsonb_typeof(part) <> 'object' OR part ? '$ref' THEN
    RETURN part;
  END IF;
  RETURN (SELECT coalesce(jsonb_object_agg(key, CASE WHEN is_kept OR roll = 3 THEN value WHEN roll = 1 THEN '"***"'
                                                     WHEN roll = 2 THEN 'null' ELSE edit(path || key, value) END), '{}')
          FROM jsonb_each(part), dice(path || key) roll, LATERAL (SELECT key ~ '^(id|sel|\$)') k (is_kept)
          WHERE is_kept OR roll > 0)
    || CASE dice(path) WHEN 0 THEN '{"new": [1]}' WHEN 1 THEN '{"c": {"x": null}}' ELSE '{}' END::jsonb;
END $$;
CREATE FUNCTION intercept(statement text, result jsonb) RETURNS jsonb STABLE RETURN edit('', result);
SELECT pgbatis.register_interceptor('edit', 'result', 'intercept', 'p.edited');

CREATE FUNCTION try(seed int, OUT is_changed boolean, OUT fault text) LANGUAGE plpgsql AS $$
DECLARE
  map text;
  plain jsonb;
  expected jsonb;
  paths text[];
BEGIN
  PERFORM setseed(seed / 1e6), set_config('test.seed', seed::text, false);
  map := random_map(0);
  paths := pick('{}', '{*}');
  PERFORM pgbatis.load_mapper(format($m$<mapper namespace="p"><resultMap id="map" type="T">%s</resultMap>
    <select id="label" resultType="string">SELECT 'L' || #{k} WHERE #{k} > 1</select>
    <select id="plain" resultMap="map">TABLE source</select><select id="edited" resultMap="map">TABLE source</select>
  </mapper>$m$, map));
  PERFORM pgbatis.set_option('bigNumbers', pick('number', 'string'));
  PERFORM pgbatis.load_config(format('<configuration><settings><setting name="callSettersOnNulls" value="%s"/></settings></configuration>',
                                     pick('true', 'false')));
  plain := pgbatis.select_list('p.plain', expand => paths);
  expected := (SELECT jsonb_agg(edit('', e)) FROM jsonb_array_elements(plain) e);
  is_changed := expected <> plain;
  IF pgbatis.select_list('p.edited', expand => paths)::text <> expected::text
     OR pgbatis.select_json('p.edited', expand => paths)::jsonb <> expected THEN
    fault := concat_ws(E'\n', seed, map, expected, pgbatis.select_list('p.edited', expand => paths));
  END IF;
EXCEPTION WHEN OTHERS THEN
  fault := concat_ws(E'\n', seed, map, plain->0, SQLERRM);
END $$;
SELECT count(*) FILTER (WHERE is_changed) > 50 AS edits_matter, count(fault), min(fault) FROM generate_series(1, 100) seed, try(seed);

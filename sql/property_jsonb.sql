-- The writers agree with the server's own conversions, byte for byte, on seeded random results.
SET TimeZone = 'Asia/Kathmandu';
SET DateStyle = ISO;
CREATE CAST (jsonb AS bytea) WITHOUT FUNCTION;

CREATE SEQUENCE seed;
CREATE FUNCTION pick(n int) RETURNS int
	RETURN (hashint8(nextval('seed')) & 2147483647) % n;
CREATE FUNCTION one_of(VARIADIC choices text[]) RETURNS text
	RETURN choices[1 + pick(cardinality(choices))];
CREATE FUNCTION pieces(n int, VARIADIC choices text[]) RETURNS text
	RETURN (SELECT coalesce(string_agg(one_of(VARIADIC choices), ''), '') FROM generate_series(1, n));
CREATE FUNCTION digits(n int) RETURNS text
	RETURN pieces(n, '0', '0', '0', '0', '1', '5', '9', '9');
CREATE FUNCTION words(n int) RETURNS text
	RETURN pieces(n, 'a', 'b', 'plain text', ' ', '"', '\', '/', E'\n', E'\t', E'\b', E'\f', E'\r',
				  E'\x01', E'\x1f', E'\x7f', '!', '#', ']', 'é', '¢', '語', '😀');
CREATE FUNCTION document(depth int) RETURNS jsonb LANGUAGE plpgsql AS $$
BEGIN
	CASE pick(CASE WHEN depth > 0 THEN 5 ELSE 3 END)
		WHEN 0 THEN RETURN one_of('null', 'true', 'false', '[]', '{}', '""');
		WHEN 1 THEN RETURN to_jsonb(words(pick(4)));
		WHEN 2 THEN RETURN one_of('0', '-1', '1.50', '1e70', '1e-70');
		WHEN 3 THEN RETURN (SELECT jsonb_agg(document(depth - 1)) FROM generate_series(0, pick(4)));
		ELSE RETURN (SELECT jsonb_object_agg(words(2), document(depth - 1))
					 FROM generate_series(0, pick(4)));
	END CASE;
END $$;

CREATE TYPE mood AS ENUM ('sad', 'so "so"');
CREATE TYPE pair AS (n numeric, words text[]);
CREATE DOMAIN amount AS numeric;
CREATE DOMAIN small_amount AS amount;
CREATE DOMAIN settings AS jsonb;
CREATE DOMAIN moment AS timestamp;

-- Each type has an expression for the text of a random value, and its values at the edges.
CREATE TABLE kind (n serial, type text, value text, edges text[]);
INSERT INTO kind (type, value, edges) VALUES
	('int2', $$pick(65536) - 32768$$, '{-32768, 32767, 0, 9999, 10000, -10000}'),
	('int4', $$one_of('-', '') || digits(1 + pick(9))$$, '{-2147483648, 2147483647, 100000000}'),
	('int8', $$one_of('-', '') || digits(1 + pick(18))$$,
	 '{-9223372036854775808, 9223372036854775807, 10000000000000000}'),
	('numeric', $$one_of('-', '') || digits(1 + pick(12)) || '.' || digits(pick(12))$$,
	 '{NaN, Infinity, -Infinity, 0, 0.000, 1.50, 0.0001, 0.00001, 1e131071, 1e-16383}'),
	('numeric', $$one_of('-', '') || digits(1 + pick(6)) || 'e' || pick(600) - 300$$,
	 '{1e255, 1e256, 1e-63, 1e-64, 0e-70, -1e-256, -1e-257}'),
	('float4', $$digits(1 + pick(6)) || 'e' || pick(60) - 30$$, '{NaN, -Infinity, -0, 3.4028235e38}'),
	('float8', $$digits(1 + pick(17)) || 'e' || pick(60) - 30$$, '{NaN, Infinity, -0, 5e-324}'),
	('bool', $$pick(2)$$, '{}'),
	('text', $$words(pick(20))$$, '{""}'),
	('text', $$repeat('x', pick(40)) || words(1) || repeat('y', pick(20))$$, '{}'),
	('text', $$repeat(words(5), CASE pick(20) WHEN 0 THEN 1500 ELSE 1 END)$$, '{}'),
	('varchar', $$words(pick(5))$$, '{}'),
	('char(12)', $$words(1)$$, '{}'),
	('name', $$words(3)$$, '{}'),
	('"char"', $$one_of('a', '"', '')$$, '{}'),
	('oid', $$pick(100)$$, '{4294967295}'),
	('uuid', $$md5(digits(9))$$, '{}'),
	('bytea', $$'\x' || digits(2 * pick(9))$$, '{}'),
	('date', $$date '2000-01-01' + pick(4000000) - 900000$$,
	 '{infinity, -infinity, 0001-01-01, 0001-12-31 BC, 9999-12-31, 10000-01-01, 4713-01-01 BC}'),
	('timestamp', $$date '2000-01-01' + pick(4000000) - 900000 + make_time(pick(24), pick(60),
	                0) + (pick(60) || '.' || digits(1 + pick(6)) || ' s')::interval$$,
	 '{infinity, -infinity, 0001-01-01, 0001-12-31 23:59:59.999999 BC, 1999-12-31 23:59:59.999999,
	   9999-12-31 23:59:59.999999, 10000-01-01, 294276-12-31 23:59:59}'),
	('timestamptz', $$to_timestamp(pick(2000000000) * 2.125 - 2e9)$$,
	 '{infinity, -infinity, 0044-03-15 12:00 BC}'),
	('time', $$make_time(pick(24), pick(60), pick(600) / 10.0)$$, '{24:00}'),
	('timetz', $$'12:30+' || pick(12)$$, '{}'),
	('interval', $$pick(900) || ' days ' || pick(90000) || ' s'$$, '{}'),
	('json', $$jsonb_pretty(document(2))$$, ARRAY['{"a": 1, "a": 2}', ' 1E2 ', '"\u00e9"']),
	('jsonb', $$document(3)$$, '{}'),
	('jsonb', $$to_jsonb(array_fill(document(0), ARRAY[CASE pick(20) WHEN 0 THEN 900 ELSE 2 END]))$$,
	 '{}'),
	('int4[]', $$ARRAY[pick(9), NULL]$$, ARRAY['{}', '{{1, 2}, {3, 4}}', '[5:5]={1}']),
	('text[]', $$ARRAY[words(2), words(2)]$$, '{}'),
	('pair', $$(pick(99) / 4.0, ARRAY[words(2)])::pair$$, '{"(,)"}'),
	('pair[]', $$ARRAY[(pick(9), NULL)::pair, NULL]$$, '{}'),
	('mood', $$one_of('sad', 'so "so"')$$, '{}'),
	('small_amount', $$digits(3) || '.' || digits(2)$$, '{NaN}'),
	('settings', $$document(1)$$, '{}'),
	('moment', $$date '2000-01-01' + pick(999)$$, '{infinity}'),
	('int4range', $$int4range(pick(9), 9)$$, '{empty, "(,)"}'),
	('inet', $$'10.0.0.' || pick(256)$$, '{}');

-- A row this wide has its longer values moved out of line, and compressed if they are long enough.
DO $$
BEGIN
	EXECUTE (SELECT format('CREATE TABLE sample WITH (toast_tuple_target = 128) AS
							SELECT id, %s FROM generate_series(1, 200) id',
						   string_agg(format('coalesce((%L::text[])[id],
													   CASE WHEN pick(8) > 0 THEN (%s)::text END)::%s AS c%s',
											 edges, value, type, n), ', ' ORDER BY n))
			 FROM kind);
END $$;
ALTER TABLE sample ADD PRIMARY KEY (id);
SELECT count(pg_column_compression(c11)) > 0 AS compressed_text,
	   count(pg_column_compression(c27)) > 0 AS compressed_jsonb,
	   (SELECT pg_relation_size(reltoastrelid) > 0 FROM pg_class WHERE relname = 'sample') AS toasted
FROM sample;

CREATE FUNCTION load(body text) RETURNS text
	RETURN pgbatis.load_mapper('<mapper namespace="p">' || body || '</mapper>');

-- Which ways of writing the results of p.s do not give the expected bytes.
CREATE FUNCTION faults(expected jsonb) RETURNS text[]
	RETURN (SELECT array_remove(ARRAY[
				CASE WHEN list::bytea <> list::text::jsonb::bytea THEN 'canonical' END,
				CASE WHEN list::bytea IS DISTINCT FROM expected::bytea THEN 'select_list' END,
				CASE WHEN pgbatis.select_json('p.s')::jsonb::bytea <> expected::bytea
					 THEN 'select_json' END,
				CASE WHEN ARRAY(SELECT coalesce(r, 'null')::bytea FROM pgbatis.select_cursor('p.s') r) <>
						  ARRAY(SELECT e::bytea FROM jsonb_array_elements(expected) e)
					 THEN 'select_cursor' END], NULL)
			FROM pgbatis.select_list('p.s') list);

-- Scalars at the top.  Here select_json must also spell each value as to_json does.
CREATE FUNCTION try_scalars(n int) RETURNS text[] LANGUAGE plpgsql AS $$
DECLARE
	expected jsonb;
	spelled text;
BEGIN
	PERFORM load(format('<select id="s" resultType="object">SELECT c%s FROM sample ORDER BY id</select>', n));
	EXECUTE format($q$SELECT jsonb_agg(c%s ORDER BY id),
							 '[' || string_agg(coalesce(to_json(c%1$s)::text, 'null'), ',' ORDER BY id) || ']'
					  FROM sample$q$, n) INTO expected, spelled;
	RETURN faults(expected) ||
		   CASE WHEN pgbatis.select_json('p.s')::text <> spelled THEN ARRAY['spelling'] END;
END $$;
CREATE TABLE scalar_trial AS SELECT type, try_scalars(n) AS faults FROM kind;
SELECT count(*) AS types, count(*) FILTER (WHERE faults = '{}') AS agree FROM scalar_trial;
SELECT * FROM scalar_trial WHERE faults <> '{}';

-- A random level of a result and those below it: its mappings, what the join needs for them, and
-- an expression that builds the same object without pgbatis.
CREATE FUNCTION shape(level int, depth int, OUT mappings text, OUT columns text, OUT joins text,
					  OUT object text, OUT widest int, OUT longest int) LANGUAGE plpgsql AS $$
DECLARE
	members text := format('(''id'', to_jsonb(t%s.id))', level);
	property text;
	source text;
	below record;
	many bool := pick(3) > 0;
	condition text;
BEGIN
	mappings := format('<id property="id" column="id%s"/>', level);
	columns := format('t%s.id AS id%1$s', level);
	joins := '';
	widest := one_of('0', '1', '3', '8', '17', '36', '75');
	longest := 0;
	FOR i IN 1..widest LOOP
		property := pieces(pick(7), 'a', 'Z', 'é', '_', 'long name', '"', '\') || i;
		source := format('t%s.c%s', level, 1 + pick((SELECT max(n) FROM kind)));
		mappings := mappings || format('<result property=''%s'' column="v%s_%s"/>', property, level, i);
		columns := columns || format(', %s AS v%s_%s', source, level, i);
		members := members || format(', (%L, to_jsonb(%s))', property, source);
	END LOOP;

	IF level < depth THEN
		below := shape(level + 1, depth);
		longest := CASE WHEN NOT many THEN 1 WHEN level = 1 THEN one_of('0', '2', '33', '70')::int
						ELSE pick(3) END;
		condition := format('t%s.id BETWEEN t%s.id + 1 AND t%2$s.id + %s', level + 1, level, longest);
		mappings := mappings || format('<%s property="below">%s</%1$s>',
									   CASE WHEN many THEN 'collection' ELSE 'association' END,
									   below.mappings);
		columns := columns || ', ' || below.columns;
		joins := format(' LEFT JOIN sample t%s ON %s', level + 1, condition) || below.joins;
		members := members || format(', (''below'', (SELECT %s FROM sample t%s WHERE %s))',
			format(CASE WHEN many THEN 'coalesce(jsonb_agg(%s ORDER BY id), ''[]'')' ELSE '%s' END,
				   below.object), level + 1, condition);
		widest := greatest(widest, below.widest);
	END IF;
	object := format('(SELECT jsonb_object_agg(k, v) FROM (VALUES %s) m (k, v) WHERE v IS NOT NULL)',
					 members);
END $$;

CREATE FUNCTION try_shape(depth int, OUT widest int, OUT longest int, OUT faults text[])
LANGUAGE plpgsql AS $$
DECLARE
	top record := shape(1, depth);
	roots text := format('t1.id IN (%s, %s)', 1 + pick(200), 11 + pick(190));
	expected jsonb;
BEGIN
	PERFORM load(format('<resultMap id="m" type="Thing">%s</resultMap>
						 <select id="s" resultMap="m">SELECT %s FROM sample t1 %s WHERE %s ORDER BY %s</select>',
						top.mappings, top.columns, top.joins, roots,
						(SELECT string_agg('id' || i, ', ') FROM generate_series(1, depth) i)));
	EXECUTE format('SELECT jsonb_agg(%s ORDER BY id) FROM sample t1 WHERE %s', top.object, roots)
		INTO expected;
	SELECT top.widest, top.longest, faults(expected) INTO widest, longest, faults;
END $$;

SET jit = off;
CREATE TABLE shape_trial AS
	SELECT n, depth, t.* FROM generate_series(1, 60) n, int4(1 + n % 4) depth, try_shape(depth) t;
SELECT count(*) AS shapes, count(*) FILTER (WHERE faults = '{}') AS agree,
	   count(*) FILTER (WHERE widest > 32) AS wide, count(*) FILTER (WHERE longest > 32) AS long,
	   count(*) FILTER (WHERE depth > 2) AS deep
FROM shape_trial;
SELECT * FROM shape_trial WHERE faults <> '{}';

-- With no cache to keep them for, results are written and freed a few hundred kilobytes at a time.
SET pgbatis.local_cache_size = 0;
CREATE VIEW many AS
	SELECT n, c3, c4, c9, c20, c26 FROM generate_series(0, 11999) n JOIN sample ON id = 1 + n % 200;
SELECT load('<select id="s" resultType="object">SELECT c26 FROM many ORDER BY n</select>');
SELECT count(*) AS results, faults(jsonb_agg(c26 ORDER BY n)) FROM many;
SELECT load('<resultMap id="m" type="Thing">
			   <id property="id" column="parent"/>
			   <collection property="rows" autoMapping="true" columnPrefix="c"><id property="n" column="n"/></collection>
			 </resultMap>
			 <select id="s" resultMap="m" resultOrdered="true">
			   SELECT n / 7 AS parent, n AS cn, c3, c4, c9, c20 FROM many ORDER BY n
			 </select>');
SELECT count(*) AS results, faults(jsonb_agg(parent ORDER BY id))
FROM (SELECT n / 7 AS id,
			 jsonb_build_object('id', n / 7, 'rows', jsonb_agg(jsonb_strip_nulls(
				 jsonb_build_object('n', n, '3', c3, '4', c4, '9', c9, '20', c20)) ORDER BY n)) AS parent
	  FROM many GROUP BY n / 7) parents;

-- Past 1 MB, room for an array's entries is guessed from its first elements: too much, or too little.
SELECT pgbatis.load_mapper($$<mapper namespace="guess"><select id="words" resultType="string">
  SELECT repeat('x', CASE WHEN n > #{long} THEN 9 ELSE 600001 END) FROM generate_series(1, #{count}) n
</select></mapper>$$);
SELECT long, count, pg_column_size(list) > 1024 * 1024 AS large, list::bytea = list::text::jsonb::bytea AS canonical,
       jsonb_array_length(list)
FROM (VALUES (0, 150000), (2, 3), (2, 5000)) v (long, count),
     pgbatis.select_list('guess.words', jsonb_build_object('long', long, 'count', count)) list;

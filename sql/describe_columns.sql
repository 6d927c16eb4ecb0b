-- What describe shows of a statement's columns: their types, and which are never null.
\pset format unaligned
\pset tuples_only on
CREATE TYPE mood AS ENUM ('sad', 'glad');
CREATE TYPE pair AS (a int, gone int, b bigint[]);
ALTER TYPE pair DROP ATTRIBUTE gone;
CREATE DOMAIN price AS numeric(8, 2);
CREATE TYPE tagged AS ENUM ('x');
CREATE FUNCTION tagged_json(tagged) RETURNS json LANGUAGE sql RETURN '{"tag": 1}'::json;
CREATE CAST (tagged AS json) WITH FUNCTION tagged_json;
CREATE TABLE a (id int PRIMARY KEY, name text NOT NULL, note text, at timestamp NOT NULL, doc jsonb NOT NULL);
CREATE TABLE b (id int PRIMARY KEY, a_id int NOT NULL, size bigint NOT NULL);
CREATE VIEW a_with_b AS SELECT a.id, b.size FROM a LEFT JOIN b ON b.a_id = a.id;
CREATE TABLE parent (kept int NOT NULL, dropped int NOT NULL);
CREATE TABLE child () INHERITS (parent);
CREATE FOREIGN DATA WRAPPER nowhere;
CREATE SERVER far FOREIGN DATA WRAPPER nowhere;
CREATE FOREIGN TABLE remote (id int NOT NULL) SERVER far;
CREATE TABLE near (id int NOT NULL) PARTITION BY LIST (id);
CREATE TABLE near_1 PARTITION OF near FOR VALUES IN (1);
CREATE TABLE mixed (id int NOT NULL) PARTITION BY LIST (id);
CREATE FOREIGN TABLE mixed_1 PARTITION OF mixed FOR VALUES IN (1) SERVER far;

CREATE FUNCTION schema_of(sql text, raw boolean DEFAULT false) RETURNS jsonb LANGUAGE sql AS $$
	SELECT pgbatis.load_mapper(format('<mapper namespace="t"><select id="s" resultType="Row">%s</select></mapper>', sql),
		't.xml', raw);
	SELECT pgbatis.describe('t.s') -> 'result';
$$;

-- Each property with its type; one that may be absent has a ?, and ... stands for any others.
CREATE FUNCTION shown(sql text, raw boolean DEFAULT false) RETURNS text LANGUAGE sql AS $$
	SELECT concat_ws(', ', (
		SELECT string_agg(format('%s%s: %s', key, CASE WHEN coalesce(r -> 'required', '[]') ? key THEN '' ELSE '?' END,
			CASE WHEN value = '{}' THEN 'any' ELSE coalesce(value ->> 'type', value #>> '{anyOf,1,type}') END),
			', ' ORDER BY key)
		FROM jsonb_each(r -> 'properties')), CASE WHEN r -> 'additionalProperties' = 'true' THEN '...' END)
	FROM schema_of(sql, raw) s, jsonb_extract_path(s, '$defs', 'Row') r
$$;

-- Types.
CREATE TABLE kinds (small smallint, big bigint, exact numeric, cost price, ratio real, yes boolean, code char(2),
	key uuid, day date, span interval, bytes bytea, doc json, mood mood, tagged tagged, list int[], pair pair);
SELECT * FROM jsonb_each(schema_of('SELECT *, ROW(1) AS anonymous, ARRAY[1] AS flat FROM kinds') #> '{$defs,Row,properties}')
	ORDER BY key;
SELECT * FROM jsonb_each(schema_of('SELECT array_agg(id) AS ids, array_agg(ARRAY[id]) AS deep, ARRAY(SELECT 1) AS sub FROM a')
	#> '{$defs,Row,properties}') ORDER BY key;
SELECT pgbatis.set_option('bigNumbers', 'string');
SELECT * FROM jsonb_each(schema_of('SELECT small, big, exact, ratio, pair FROM kinds') #> '{$defs,Row,properties}') ORDER BY key;
SELECT pgbatis.set_option('bigNumbers', NULL);

-- Tables and joins.
SELECT shown('SELECT id, name AS fullName, note FROM a');
SELECT shown('SELECT name, size FROM a JOIN b ON b.a_id = a.id');
SELECT shown('SELECT name, size FROM a LEFT JOIN b ON b.a_id = a.id');
SELECT shown('SELECT name, size FROM a RIGHT JOIN b ON b.a_id = a.id');
SELECT shown('SELECT id, name, size FROM a FULL JOIN b USING (id)');
SELECT shown('SELECT a.name, j.size, j.one FROM a LEFT JOIN (b JOIN (SELECT 1 AS one) c ON true) j ON j.a_id = a.id');
SELECT shown('SELECT id, size FROM a_with_b');
SELECT shown('SELECT x.name, y.size FROM a LEFT JOIN b ON true, LATERAL (SELECT a.name) x, LATERAL (SELECT b.size) y');
SELECT shown('SELECT r.id AS remote, n.id AS near, m.id AS mixed FROM remote r, near n, mixed m');
SELECT shown('SELECT * FROM parent');
-- A child that lacks a constraint of its parent, where the server allows one.
DO $$ BEGIN
	ALTER TABLE child ALTER dropped DROP NOT NULL;
	ASSERT shown('SELECT * FROM parent') = 'dropped?: integer, kept: integer';
	ASSERT shown('SELECT * FROM ONLY parent') = 'dropped: integer, kept: integer';
EXCEPTION WHEN invalid_table_definition THEN NULL;
END $$;

-- Subqueries, set operations and groups.
SELECT shown('WITH c AS (SELECT id, note FROM a) SELECT * FROM (SELECT * FROM c) s');
SELECT shown('SELECT id, name FROM a UNION SELECT id, note FROM a');
SELECT shown('WITH RECURSIVE r (x, y, z) AS (SELECT 1, 1, 1 UNION SELECT x + 1, z, NULL::int FROM r) SELECT * FROM r');
SELECT shown('WITH w AS (DELETE FROM a RETURNING id, note) SELECT * FROM w');
SELECT shown('SELECT * FROM (VALUES (1, 2), (3, NULL)) v (x, y), generate_series(1, 2) z');
SELECT shown('SELECT count(*) AS n, max(id) AS most FROM a');
SELECT shown('SELECT name, max(id) AS most, max(note) AS note, min(id) FILTER (WHERE id > 1) AS few FROM a GROUP BY name');
SELECT shown('SELECT name, coalesce(note, ''-'') AS note, count(*) AS n FROM a GROUP BY ROLLUP (1, 2)');
SELECT shown('SELECT * FROM (SELECT name, count(*) AS n FROM a GROUP BY CUBE (name)) s');
SELECT shown('SELECT (SELECT count(*) FROM b) AS n, (SELECT id FROM b) AS id, (SELECT count(*) FROM b GROUP BY id) AS each,
	EXISTS (SELECT FROM b) AS any, row_number() OVER () AS rank, lag(id) OVER () AS before FROM a');

-- Expressions.
SELECT shown('SELECT 1 AS one, NULL::int AS none, coalesce(note, name) AS c, nullif(id, 1) AS n, id + 1 AS sum,
	name || note AS joined, upper(name) AS upper, substring(name FROM ''x'') AS part, note IS NULL AS test,
	CASE WHEN id = 1 THEN 1 ELSE 2 END AS whole, CASE WHEN id = 1 THEN 1 END AS half FROM a');
SELECT shown('SELECT at::date AS day, at::time AS time, id::text AS text, doc ->> ''k'' AS k, lower(int4range(id, id)) AS low FROM a');

-- A parameter decides the type, unless something else does.
SELECT shown('SELECT #{x} AS bare, id * #{x} AS product, coalesce(id, #{x}) AS c, abs(#{x}) AS abs, (SELECT #{x}) AS sub FROM a');
SELECT shown('SELECT #{x}::int AS cast, (id * #{x})::int AS product, concat(name, #{x}) AS c, name || #{x} AS joined,
	id = #{x} AS same, coalesce(note, #{x}) AS note, (SELECT count(*) FROM b WHERE id = #{x}) AS n FROM a');
SELECT shown('SELECT #{x}::int + #{y} AS sum, u FROM unnest(#{list}) u');
SELECT shown('SELECT id, name FROM a UNION SELECT #{x}, name FROM a');

-- Long chains.
SELECT shown('SELECT #{x}' || repeat(' || #{y}', 60) || ' AS open, name' || repeat(' || #{y}', 60) || ' AS text FROM a');
SELECT shown('SELECT ' || repeat('coalesce(', 60) || '#{x}' || repeat(', #{y})', 60) || ' AS open');

-- Branches.
SELECT shown('SELECT id <if test="x">, name</if> FROM a <where><if test="y">id = #{id}</if></where>');
SELECT shown('SELECT <choose><when test="x">id</when><otherwise>name</otherwise></choose> AS v FROM a');
-- Only the third column with the third join can be null.
SELECT shown('SELECT <choose><when test="x == 1">a.id</when><when test="x == 2">a.id + 1</when><when test="x == 3">b.id</when>
	<otherwise>0</otherwise></choose> AS v, 1 AS one FROM a <choose><when test="y == 1">JOIN</when><when test="y == 2">INNER JOIN</when>
	<when test="y == 3">LEFT JOIN</when><otherwise>JOIN</otherwise></choose> b ON true');
SELECT shown('SELECT id FROM a <if test="x">UNION SELECT NULL</if>');
SELECT shown('SELECT id FROM a WHERE true <if test="x">UNION SELECT NULL</if>');
SELECT shown('SELECT max(id) AS most FROM a WHERE true <if test="x == null">GROUP BY name</if>');
SELECT shown('SELECT (SELECT count(*) FROM a WHERE true <if test="x">LIMIT 0</if>) AS n');
-- More combinations than are tried.
SELECT shown('SELECT id' || string_agg(format('<if test="x%s">, id AS c%1$s</if>', i), '') || ' FROM a')
	FROM generate_series(1, 9) i;
SELECT shown('SELECT id' || string_agg(format('<if test="x%s">, id AS c%1$s</if>', i), '')
	|| ' FROM a <if test="y">RIGHT</if> JOIN (SELECT) s ON true')
	FROM generate_series(1, 9) i;

-- What leaves the columns known.
SELECT shown('SELECT id FROM a WHERE ${column} = 1 ORDER BY ${sort} ${direction} LIMIT ${size}');
SELECT shown('SELECT id, ''${kind}'' AS kind FROM a');
SELECT shown('SELECT ${''id''} FROM a');
SELECT shown('SELECT id FROM a <where><if test="x">misspelt = 1</if></where>');
SELECT shown('SELECT id FROM a WHERE id IN <foreach collection="ids" item="i" open="(" separator="," close=")">#{i}</foreach>');
SELECT shown('SELECT id <if test="_databaseId == ''oracle''">, rownum</if> FROM a');

-- And what does not.
SELECT shown('SELECT ${columns} FROM a');
SELECT shown('SELECT id, ${column} AS c FROM a');
SELECT shown('SELECT * FROM (SELECT ${column} AS c FROM a) s');
SELECT shown('SELECT id, ${x ? ''name'' : ''id''} AS c FROM a');
SELECT shown('SELECT count(*) FILTER (WHERE true) AS limit, ${column} AS c FROM a');
SELECT shown('SELECT id FROM ${table}');
SELECT shown('SELECT id FROM a WHERE true ${filter}', raw => true);
SELECT shown('SELECT id FROM missing');
SELECT shown('SELECT id <if test="x">, misspelt</if> FROM a');
SELECT shown('SELEC id');
SELECT shown('CREATE TEMP TABLE made AS SELECT 1 AS id; SELECT id FROM made');
SELECT shown('FETCH ALL FROM elsewhere');

-- Words that begin a clause only in some places.
CREATE TABLE card (id int NOT NULL, set int NOT NULL, "order" int NOT NULL, note text);
SELECT shown('SELECT id, set <if test="x">, note</if> FROM card');
SELECT shown('SELECT id, set, ${column} FROM card');
SELECT shown('SELECT card . order <if test="x">, note</if> FROM card');
SELECT shown('UPDATE card SET note = ${value} RETURNING id');

-- The branches in a <trim> decide whether its clause is there.
SELECT shown('SELECT max(id) AS most FROM a <trim prefix="GROUP BY"><if test="x == null">name</if></trim>');
SELECT shown('SELECT (SELECT count(*) FROM a <trim prefix="LIMIT"><if test="x">0</if></trim>) AS n');
SELECT shown('SELECT a.id, 1 AS one FROM a <where><if test="x">false</if></where> <if test="y">RIGHT JOIN b ON false</if>');

-- Grouping sets that only some calls have.
SELECT shown('SELECT max(id) AS most FROM a GROUP BY <choose><when test="x">()</when><otherwise>name</otherwise></choose>');
SELECT shown('SELECT name FROM a GROUP BY ${kind} (name)');
SELECT shown('SELECT name FROM a GROUP BY name, ${more}, lower(note)');

-- No guard confines the strings of the mapper's author.
SELECT shown('SELECT id FROM a WHERE true ${x ? "UNION SELECT NULL" : ""}');
SELECT shown('<bind name="rest" value=''x ? "GROUP BY ROLLUP (id)" : ""''/> SELECT id FROM a WHERE true ${rest}');
SELECT shown('SELECT id, ''${x ? "'' AS a, ''" : ""}'' AS kind FROM a');
SELECT shown('SELECT id FROM a ORDER BY ${x ? "lower(name) DESC" : "id"}');
SELECT schema_of('SELECT ''{${items}}''::text[] AS list') #> '{$defs,Row,properties,list,items}';

-- A parameter that chooses a function can choose its columns too.
CREATE FUNCTION either(int, OUT p int, OUT q int) LANGUAGE sql AS 'SELECT 1, 2';
CREATE FUNCTION either(text, OUT r boolean, OUT s boolean) LANGUAGE sql AS 'SELECT true, true';
CREATE FUNCTION either(text, text, OUT t int, OUT u int) LANGUAGE sql AS 'SELECT 1, 2';
CREATE FUNCTION alike(anyelement, OUT p anyelement, OUT q int) LANGUAGE sql AS 'SELECT $1, 2';
CREATE PROCEDURE fill(x int, INOUT p int) LANGUAGE sql AS 'SELECT 1';
CREATE PROCEDURE fill(x text, INOUT r int) LANGUAGE sql AS 'SELECT 1';
SELECT shown('SELECT * FROM either(#{x})');
SELECT shown('SELECT (either(#{x})).*');
SELECT shown('CALL fill(#{x}, NULL)');
SELECT shown('SELECT * FROM either(#{x}::int)');
SELECT shown('SELECT * FROM either(#{x}, #{y})');
SELECT shown('SELECT p FROM alike(#{x})');
SELECT shown('SELECT * FROM jsonb_populate_recordset(NULL::b, #{rows})');

-- From PostgreSQL 17 on, random has arguments.
DO $$ BEGIN
	ASSERT shown('SELECT random() AS r') = 'r: number';
	ASSERT to_regprocedure('random(int, int)') IS NULL OR shown('SELECT random(NULL::int, 1) AS r') = 'r?: integer';
END $$;

-- A combination for which no parameter is found may be possible, unless the tests are plain or alike.
SELECT shown('SELECT <choose><when test="x % 500 == 7">b.id</when><otherwise>a.id</otherwise></choose> AS v
	FROM a <if test="x > 1000">LEFT</if> JOIN b ON false');
SELECT shown('SELECT <choose><when test="x == 7">b.id</when><otherwise>a.id</otherwise></choose> AS v, 1 AS one
	FROM a <if test="x > 1000">LEFT</if> JOIN b ON false');
SELECT shown('SELECT a.id <if test="x % 2 == 1">, size</if> FROM a <if test="x % 2 == 1">JOIN b ON false</if>');

-- Of too many combinations, each branch alone is enough only if they do not affect one another.
SELECT shown('SELECT a.id, j1.size FROM a LEFT JOIN b j1 ON true '
	|| string_agg(format('<if test="x%s">JOIN b j%1$s ON true</if>', i), ' '))
	FROM generate_series(2, 10) i;
SELECT shown('SELECT <choose><when test="x == 1">a.id</when><when test="x == 2">b.id</when><otherwise>0</otherwise></choose> AS v'
	|| string_agg(format('<if test="x%s">, 1 AS c%1$s</if>', i), '')
	|| ' FROM a <choose><when test="y == 1">JOIN</when><when test="y == 2">LEFT JOIN</when><otherwise>JOIN</otherwise></choose> b ON true')
	FROM generate_series(1, 6) i;
SELECT shown('INSERT INTO b (id' || string_agg(format('<if test="x == %s">, size</if>', i), '') || ') VALUES (1'
	|| string_agg(format('<if test="x == %s">, 1</if>', i), '') || ') RETURNING id')
	FROM generate_series(1, 5) i;

-- Nothing is run.
CREATE SEQUENCE counter;
SELECT shown('INSERT INTO b VALUES (nextval(''counter''), 1, 1) RETURNING id');
SELECT is_called, (SELECT count(*) FROM b) FROM counter;

-- A role learns nothing of a schema that it may not use.
CREATE SCHEMA closed;
CREATE TABLE closed.secret (code int NOT NULL);
SELECT shown('SELECT * FROM closed.secret');
CREATE ROLE describe_stranger;
SET ROLE describe_stranger;
SELECT pgbatis.describe('t.s') #> '{result,$defs,Row}';
RESET ROLE;
DROP ROLE describe_stranger;

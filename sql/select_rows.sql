-- select_rows: the rows of a client's query and of its nested selects, as text.
\set VERBOSITY terse
\pset format unaligned
\pset tuples_only on
SET DateStyle = ISO;
SET TimeZone = 'Asia/Kolkata';

CREATE DOMAIN price AS numeric(6, 2) NOT NULL;
CREATE TABLE shelf (id int PRIMARY KEY, code varchar(3), opened date);
CREATE TABLE book (id int PRIMARY KEY, shelf_id int, title text, price price);
INSERT INTO shelf VALUES (1, 'a', '2020-01-01'), (2, 'b', NULL), (3, NULL, NULL);
INSERT INTO book VALUES (10, 1, E'tab\tline\nslash\\', 1), (11, 1, '\N', 2.5), (12, 2, NULL, 0);
ANALYZE shelf, book;
CREATE SEQUENCE calls;

SELECT pgbatis.load_mapper($$<mapper namespace="r">
  <cache/>
  <resultMap id="shelf" type="map"><collection property="books" column="id" select="books"/></resultMap>
  <resultMap id="book" type="map"><association property="shelf" column="shelf_id" select="shelf"/></resultMap>
  <select id="shelf" resultMap="shelf">SELECT id FROM shelf WHERE id = #{id}</select>
  <select id="books" resultMap="book">SELECT title, price, shelf_id FROM book WHERE shelf_id = #{id} ORDER BY id</select>
  <select id="flat" resultType="map">SELECT 1</select>

  <resultMap id="keys" type="map">
    <collection property="a" column="{code=code,day=opened}" select="byCode"/>
    <collection property="b" column="id" select="books" fetchType="lazy"/>
  </resultMap>
  <select id="keys" resultMap="keys">SELECT 1</select>
  <select id="byCode" resultType="int">SELECT id FROM shelf WHERE code = #{code} <if test="day != null">AND opened &lt; #{day}::date + 1</if></select>

  <resultMap id="any" type="map"><collection property="a" column="{id=id,kind=kind}" select="inner"/></resultMap>
  <select id="any" resultMap="any">SELECT 1</select>
  <select id="inner" resultType="int"><choose>
    <when test="kind == 'volatile'">SELECT nextval('calls')</when>
    <when test="kind == 'locking'">SELECT id FROM book FOR UPDATE</when>
    <when test="kind == 'left'">SELECT 1 WHERE #{id} IN (1, 2) AND #{kind} IN ('left', 'right') AND #{kind} = 'left'</when>
    <when test="kind == 'two'">SELECT 1; SELECT 2</when>
    <when test="kind == 'tied'">SELECT id FROM book WHERE shelf_id = #{id} ORDER BY price</when>
    <when test="kind == 'sorted'">SELECT id FROM book WHERE shelf_id = #{id} ORDER BY price, id</when>
    <when test="kind == 'unbatchable'">SELECT sum(#{id})</when>
    <otherwise>SELECT 6 / (2 - #{id})</otherwise>
  </choose></select>
</mapper>$$);

-- The OIDs of tables differ from run to run.
CREATE FUNCTION shown(recording text) RETURNS text
	RETURN replace(replace(replace(recording, 'shelf'::regclass::oid::text, 'shelf'), 'book'::regclass::oid::text, 'book'),
				   E'\t', ' | ');

-- A cycle ends.  A key without rows is there.  A domain is described as its base type.
SELECT shown(pgbatis.select_rows('r.shelf', 'SELECT id FROM shelf WHERE id <> $1 ORDER BY id', ROW(2), 1));

-- Each text of dynamic SQL is a query of its own.  A lazy select does not run.
SELECT shown(pgbatis.select_rows('r.keys', 'TABLE shelf', ROW(), 1));

-- A string before IN is more than compared.
SELECT shown(pgbatis.select_rows('r.any', $$SELECT 1 AS id, 'left' AS kind$$, ROW(), 1));

-- Parameters keep their types, but for text, which gets the type that the SQL asks for.
SELECT shown(pgbatis.select_rows('r.flat', 'SELECT $1 AS a, $2 AS b, $3::timestamptz AS c, $4 AS d, $5 + 1 AS e',
								 ROW(1::int8, ROW('x'::varchar, ROW('2020-01-01 00:00Z'::text)), NULL::text, '41'), 1));
SELECT shown(pgbatis.select_rows('r.flat', 'SELECT FROM shelf', ROW(), 1));

-- More columns than the writer has room for at first.
SELECT substring(pgbatis.select_rows('r.flat', (SELECT 'SELECT ' || string_agg(n || '.0', ', ') FROM generate_series(1, 40) n),
									 ROW(), 1) FROM '\nR\t(.*)\n') = (SELECT string_agg(n || '.0', E'\t') FROM generate_series(1, 40) n);

-- No cache answers, and none is left with results that have no objects.
BEGIN;
SELECT pgbatis.select_list('r.books', '2');
SELECT pgbatis.reset_stats();
SELECT count(DISTINCT pgbatis.select_rows('r.shelf', 'SELECT 2 AS id', ROW(), 1)) FROM generate_series(1, 2);
SELECT statement, executions FROM pgbatis.stats() WHERE executions > 0 ORDER BY 1;
SELECT pgbatis.select_rows('r.any', $$SELECT 1 AS id, 'tied' AS kind$$, ROW(), 1) LIKE E'%R\t10\nR\t11\n';
SELECT pgbatis.select_list('r.inner', '{"id": 1, "kind": "tied"}');
COMMIT;

-- Only an order without ties may be batched by = ANY.
SET pgbatis.log_level = notice;
SELECT FROM pgbatis.select_rows('r.any', $$SELECT id, 'sorted' AS kind FROM shelf$$, ROW(), 1);
SELECT FROM pgbatis.select_rows('r.any', $$SELECT id, 'tied' AS kind FROM shelf$$, ROW(), 1);
RESET pgbatis.log_level;

-- After a batch that fails, each key has its rows once.
SELECT shown(pgbatis.select_rows('r.any', $$SELECT id, 'unbatchable' AS kind FROM shelf WHERE id < 3$$, ROW(), 1));

-- Each refusal leaves the transaction usable, and has run nothing that has effects.
BEGIN;
SELECT shown(pgbatis.select_rows('r.any', 'SELECT id, $1 AS kind FROM shelf', ROW(kind), 1))
FROM unnest('{volatile,locking,two,failing}'::text[]) kind;
SELECT shown(pgbatis.select_rows('r.flat', sql, ROW(), 1))
FROM unnest(ARRAY['SELECT nextval(''calls'')', 'DELETE FROM book RETURNING id', 'WITH d AS (DELETE FROM book) SELECT 1',
				  'SELECT 1 INTO made', 'SELECT 1; SELECT 2', 'COMMIT', 'SHOW work_mem', '', 'SELECT $1', 'SELEC', NULL]) sql;
SELECT shown(pgbatis.select_rows('r.flat', sql, ROW('x'::text), 1))
FROM unnest(ARRAY['SELECT $1 + 1', 'SELECT $1, $2', 'SELECT 1', 'SELECT $1 IS NULL', '', 'SELECT $1; SELECT 1', 'COMMIT']) sql;
SELECT shown(pgbatis.select_rows('r.flat', 'SELECT $1::price', ROW(NULL::text), 1));
SELECT shown(pgbatis.select_rows('r.nothing', 'SELECT 1', ROW(), 1));
SELECT shown(pgbatis.select_rows(NULL, 'SELECT 1', ROW(), 1));
SELECT shown(pgbatis.select_rows('r.flat', 'SELECT 1', NULL::shelf, 1));
SELECT shown(pgbatis.select_rows('r.flat', 'SELECT 1', ROW(), 2));
SET LOCAL pgbatis.max_memory = '1MB';
SELECT shown(pgbatis.select_rows('r.flat', 'SELECT generate_series(1, 1000000)', ROW(), 1));
SELECT is_called, (SELECT count(*) FROM book) FROM calls;
COMMIT;

-- A write behind a STABLE function is undone.  An earlier write of the transaction is no obstacle.
CREATE FUNCTION add_shelf(int) RETURNS int LANGUAGE sql AS 'INSERT INTO shelf VALUES ($1) RETURNING id';
CREATE FUNCTION claims_stable(int) RETURNS int STABLE LANGUAGE plpgsql AS 'BEGIN RETURN add_shelf($1); END';
BEGIN;
SELECT add_shelf(4);
SELECT shown(pgbatis.select_rows('r.flat', 'SELECT claims_stable(5)', ROW(), 1));
SELECT shown(pgbatis.select_rows('r.flat', 'SELECT max(id) FROM shelf', ROW(), 1));
ROLLBACK;

-- An interceptor, of the statement or of a nested select, would be skipped.
CREATE FUNCTION masked(statement text, result jsonb) RETURNS jsonb IMMUTABLE RETURN result - 'price';
SELECT pgbatis.register_interceptor('mask', 'result', 'masked', 'r.books');
SELECT shown(pgbatis.select_rows(id, 'SELECT 1 AS id', ROW(), 1)) FROM unnest('{r.books,r.shelf,r.flat}'::text[]) id;
SELECT pgbatis.unregister_interceptor('mask');

-- The query has the caller's rights.
CREATE ROLE regress_rows_reader;
SET ROLE regress_rows_reader;
SELECT pgbatis.select_rows('r.flat', 'TABLE book', ROW(), 1);
SELECT pgbatis.select_rows('r.shelf', 'SELECT 1 AS id', ROW(), 1);
RESET ROLE;
DROP ROLE regress_rows_reader;

-- A cancel is no refusal.
CREATE FUNCTION cancel() RETURNS int STABLE LANGUAGE plpgsql AS $$ BEGIN RAISE query_canceled; END $$;
SELECT pgbatis.select_rows('r.flat', 'SELECT cancel()', ROW(), 1);

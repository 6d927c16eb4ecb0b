-- Pages, counts and batches give what the plain way gives, for seeded random selects.
\pset format unaligned
\pset tuples_only on
SET jit = off;
CREATE SEQUENCE seed;
CREATE FUNCTION pick(n int) RETURNS int RETURN (hashint8(nextval('seed')) & 2147483647) % n;
CREATE FUNCTION one_of(VARIADIC choices text[]) RETURNS text LANGUAGE plpgsql AS
  'BEGIN RETURN choices[1 + pick(cardinality(choices))]; END';

CREATE TABLE customer AS SELECT g AS id, 'c' || pick(4) AS name FROM generate_series(1, 8) g;
CREATE TABLE ord AS
  SELECT g AS id, nullif(pick(10), 0) AS customer_id, pick(5) AS day, CASE WHEN g % 4 > 0 THEN g END AS code, g % 9 AS twin
  FROM generate_series(1, 40) g ORDER BY pick(1000);
CREATE TABLE line AS
  SELECT g AS id, nullif(pick(36), 0)::bigint AS ord_id, pick(4) AS qty, round(pick(3), pick(3)) AS price, ('k' || pick(5))::varchar(5) AS kind
  FROM generate_series(1, 120) g;
ALTER TABLE customer ADD PRIMARY KEY (id);
ALTER TABLE ord ADD PRIMARY KEY (id), ADD UNIQUE (code), ALTER twin SET NOT NULL;
CREATE VIEW ord_view AS SELECT * FROM ord WHERE day < 4;
CREATE TABLE base (LIKE ord INCLUDING ALL);
CREATE TABLE derived () INHERITS (base);
INSERT INTO base TABLE ord;
INSERT INTO derived SELECT id, customer_id, 9 - day, code, twin FROM ord;
ANALYZE;

-- The order ends with the id of a line, so that it is the same under every plan.
CREATE FUNCTION joined_select(key text) RETURNS text RETURN format(
  $$<resultMap id="m" type="Order"><id property="id" column="id"/><collection property="lines" ofType="int"><id column="line"/></collection></resultMap>
    <select id="s" resultMap="m"><![CDATA[SELECT %s AS id, l.id AS line FROM %s o %s %s WHERE %s ORDER BY %s %s, o.id, o.day, l.id, c.id]]></select>$$,
  key, one_of('ord', 'ord', 'ord', 'ord_view', 'base', '(SELECT * FROM ord UNION ALL SELECT * FROM derived)'),
  one_of('LEFT JOIN line l ON l.ord_id = o.id', 'LEFT JOIN line l ON l.ord_id = o.id AND l.qty > 0', 'JOIN line l ON l.ord_id = o.id',
         'RIGHT JOIN line l ON l.ord_id = o.id', 'FULL JOIN line l ON l.ord_id = o.id',
         'LEFT JOIN LATERAL (SELECT * FROM line WHERE ord_id = o.id ORDER BY id LIMIT 2) l ON true'),
  one_of('LEFT JOIN customer c ON c.id = o.customer_id', 'LEFT JOIN customer c ON c.id = o.customer_id', 'JOIN customer c ON c.id = o.customer_id',
         'LEFT JOIN customer c ON c.id = o.customer_id AND l.qty > 1', 'LEFT JOIN customer c ON c.id = l.qty', 'JOIN customer c ON c.id = l.qty',
         'LEFT JOIN customer c ON c.id > o.customer_id', 'LEFT JOIN (SELECT * FROM customer WHERE id = 1) c ON l.qty > c.id'),
  one_of('true', 'true', 'o.day > 0', 'l.qty IS DISTINCT FROM 1', $$c.name <> 'c1'$$, 'EXISTS (SELECT FROM customer WHERE id = l.qty)'),
  one_of('', 'o.day DESC,', 'o.day DESC,', 'c.name,', 'c.name, o.day % 2,', 'l.qty,', '(SELECT max(qty) FROM line WHERE ord_id = o.id),',
         '(SELECT name FROM customer WHERE id = l.qty),'),
  key);

CREATE FUNCTION rows_read() RETURNS bigint LANGUAGE plpgsql AS $$
DECLARE
  total bigint := (SELECT sum(rows) FROM pgbatis.stats());
BEGIN
  PERFORM pgbatis.reset_stats();
  RETURN total;
END $$;

-- Returns how often each shortcut was taken, so that the test cannot pass without them.
CREATE FUNCTION pages_and_counts(cases int, OUT short_pages int, OUT short_counts int) LANGUAGE plpgsql
  SET pgbatis.local_cache_size = 0 AS $$
DECLARE
  source text;
  whole jsonb;
  all_rows bigint;
  skip int;
  take int;
BEGIN
  short_pages := 0;
  short_counts := 0;
  FOR i IN 1..cases LOOP
    source := joined_select(one_of('o.id', 'o.id', 'o.id', 'o.id', 'o.code', 'o.twin', 'o.customer_id'));
    PERFORM pgbatis.load_mapper('<mapper namespace="p">' || source || '</mapper>');
    whole := pgbatis.select_list('p.s');
    all_rows := rows_read();
    skip := pick(6);
    take := 1 + pick(4);
    IF pgbatis.select_list('p.s', skip => skip, take => take) <> jsonb_path_query_array(whole, format('$[%s to %s]', skip, skip + take - 1)::jsonpath) THEN
      RAISE WARNING 'page % + % differs: %', skip, take, source;
    END IF;
    short_pages := short_pages + (rows_read() < all_rows)::int;
    IF pgbatis.select_count('p.s') <> jsonb_array_length(whole) THEN
      RAISE WARNING 'count differs: %', source;
    END IF;
    short_counts := short_counts + (rows_read() < all_rows)::int;
  END LOOP;
END $$;
SELECT short_pages BETWEEN 60 AND 240, short_counts BETWEEN 60 AND 240 FROM pages_and_counts(300);

CREATE FUNCTION nested_select() RETURNS text RETURN format(
  one_of('SELECT id, qty FROM line WHERE %s', 'SELECT id FROM line WHERE %s ORDER BY qty DESC, id',
         'SELECT id FROM line WHERE %s ORDER BY id DESC LIMIT 2', 'SELECT id FROM line WHERE %s ORDER BY id OFFSET 1',
         'SELECT count(*), sum(qty) FROM line WHERE %s', 'SELECT array_agg(id ORDER BY id) FROM line WHERE %s',
         'SELECT count(*) FROM line WHERE %s HAVING count(*) <> 3', 'SELECT qty, count(*) FROM line WHERE %s GROUP BY 1 ORDER BY 1',
         'SELECT DISTINCT qty FROM line WHERE %s ORDER BY 1', 'SELECT id, rank() OVER (ORDER BY qty) FROM line WHERE %s ORDER BY id',
         'SELECT id + #{a} FROM line WHERE %s ORDER BY 1', 'SELECT line.id, name FROM customer RIGHT JOIN line ON customer.id = qty WHERE %s ORDER BY 1'),
  one_of('ord_id = #{a}', '#{a} = ord_id', 'ord_id = #{a} + 1', 'ord_id % 7 = #{a}', 'price = #{p}', 'qty = #{p}', 'kind = #{k}', 'upper(kind) = upper(#{k})',
         'ord_id = #{a} AND kind = #{k}', 'ord_id = #{a} AND qty <> #{same}', 'ord_id = #{a} OR kind = #{k}', 'ord_id >= #{a} AND qty = #{same}',
         'ord_id = #{a} AND qty < #{a}', 'ord_id IN (SELECT id FROM ord WHERE day = #{a})', 'ord_id IS NOT DISTINCT FROM #{a}'));

CREATE FUNCTION batches(cases int) RETURNS SETOF text LANGUAGE plpgsql SET pgbatis.local_cache_size = 0 AS $$
DECLARE
  source text;
  plain jsonb;
BEGIN
  FOR i IN 1..cases LOOP
    source := nested_select();
    PERFORM pgbatis.load_mapper(format($x$<mapper namespace="p">
      <resultMap id="m" type="map"><collection property="of" column="{a=a,p=p,k=k,same=same}" select="nested"/></resultMap>
      <select id="s" resultMap="m">SELECT nullif(id, 3) AS a, round(day, id %% 3) AS p, 'k' || twin AS k, 1 AS same FROM ord WHERE id &lt;= %s</select>
      <select id="nested" resultType="map"><![CDATA[%s]]></select></mapper>$x$, one_of('5', '40'), source));
    SET LOCAL pgbatis.batch_nested_selects = off;
    plain := pgbatis.select_list('p.s');
    SET LOCAL pgbatis.batch_nested_selects = on;
    IF pgbatis.select_list('p.s') <> plain THEN
      RAISE WARNING 'batch differs: %', source;
    END IF;
    RETURN QUERY SELECT substr(line, 9) FROM pgbatis.explain('p.s', NULL, true) line WHERE line LIKE '  Form: %';
  END LOOP;
END $$;
SELECT form FROM batches(200) form GROUP BY form HAVING count(*) >= 30 ORDER BY form;

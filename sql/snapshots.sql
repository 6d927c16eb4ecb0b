-- What the queries of one call see of each other's writes, and of the caller's.
\pset format unaligned
\pset tuples_only on
CREATE TABLE parent AS SELECT g AS id, repeat('x', 500) AS pad FROM generate_series(1, 6000) g;
CREATE TABLE child AS SELECT id AS parent_id FROM parent;
CREATE INDEX ON child (parent_id);
CREATE TABLE invoice (id serial PRIMARY KEY, customer int);
CREATE TABLE account (id, balance) AS VALUES (1, 100), (2, 100);
ANALYZE;
CREATE FUNCTION bill(int) RETURNS int LANGUAGE sql AS 'INSERT INTO invoice (customer) VALUES ($1) RETURNING id';
CREATE TYPE billed AS (id int, invoice invoice);
SELECT pgbatis.load_mapper($x$<mapper namespace="m">
  <resultMap id="parent" type="Parent"><id property="id" column="id"/><collection property="kids" column="id" select="kids"/></resultMap>
  <select id="kids" resultType="int">SELECT parent_id FROM child WHERE parent_id = #{id}</select>
  <select id="parents" resultMap="parent">SELECT * FROM parent ORDER BY id</select>
  <resultMap id="billed" type="Billed"><id property="id" column="id"/><association property="invoice" column="inv" select="invoice"/></resultMap>
  <select id="invoice" resultType="map">SELECT * FROM invoice WHERE id = #{id}</select>
  <select id="billAll" resultMap="billed">SELECT id, pad, bill(id) AS inv FROM parent</select>
  <select id="balance" resultType="int">SELECT balance FROM account WHERE id = #{id}</select>
  <select id="locking" resultType="int">SELECT balance FROM account FOR UPDATE</select>
</mapper>$x$);

-- A stream that only reads keeps its snapshot while its reader changes the tables.
CREATE FUNCTION childless(change text) RETURNS int LANGUAGE plpgsql AS $$
DECLARE
  document jsonb;
  count int := 0;
BEGIN
  FOR document IN SELECT pgbatis.select_cursor('m.parents') LOOP
    IF document->>'id' = '1' THEN EXECUTE change; END IF;
    count := count + (document->'kids' = '[]')::int;
  END LOOP;
  RETURN count;
END $$;
BEGIN ISOLATION LEVEL READ COMMITTED; SELECT childless('DELETE FROM child'); ROLLBACK;
BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT childless('DELETE FROM child'); ROLLBACK;
BEGIN ISOLATION LEVEL SERIALIZABLE; SELECT childless('DELETE FROM child'); ROLLBACK;

-- After its reader has rewritten a table that it reads, it sees what PL/pgSQL would.  Other tables are no concern of it.
BEGIN; SELECT childless('TRUNCATE child; INSERT INTO child SELECT id FROM parent'); ROLLBACK;
SELECT childless('CREATE TEMPORARY TABLE notes AS SELECT 1; TRUNCATE notes; SELECT FROM notes; GRANT SELECT ON child TO PUBLIC');

-- Nested selects see what a volatile function has written, in every chunk.
SELECT count(*), count(d->'invoice') FROM jsonb_array_elements(pgbatis.select_list('m.billAll')) d;
SELECT count(*), count(d->'invoice') FROM pgbatis.select_cursor('m.billAll') d;
SELECT count(*), count(d->'invoice') FROM (SELECT pgbatis.select_cursor('m.billAll') d) s;
SELECT count(*), count((invoice).id) FROM pgbatis.select_as(NULL::billed, 'm.billAll');

-- A STABLE function sees the table as the UPDATE that calls it found it, and cannot write.
CREATE SCHEMA api;
SELECT count(*) FROM pgbatis.create_functions('m', 'api');
BEGIN;
UPDATE account SET balance = (SELECT t::int FROM api.balance(id => 3 - id) t) + 100 RETURNING balance;
UPDATE account SET balance = (pgbatis.stable_select_list('m.balance', to_jsonb(3 - id))->0)::int + 100 RETURNING balance;
ROLLBACK;
SELECT pgbatis.stable_select_list('m.locking');

-- Casts to json, type handlers and statics see what the call's queries see.
CREATE TYPE mark AS ENUM ('a');
CREATE FUNCTION total() RETURNS int STABLE LANGUAGE sql AS 'SELECT sum(balance) FROM account';
CREATE FUNCTION total(int) RETURNS int STABLE LANGUAGE sql AS 'SELECT total()';
CREATE FUNCTION total(mark) RETURNS json STABLE LANGUAGE sql AS 'SELECT to_json(total())';
CREATE CAST (mark AS json) WITH FUNCTION total(mark);
CREATE FUNCTION deposit() RETURNS void LANGUAGE sql AS 'UPDATE account SET balance = balance + 1 WHERE id = 1';
SELECT pgbatis.register_static('@x.Bank@total', 'total()'), pgbatis.register_type_handler('x.Total', 'total(int)', 'total(int)');
SELECT pgbatis.load_mapper($x$<mapper namespace="code">
  <resultMap id="totals" type="map"><result property="read" column="read" typeHandler="x.Total"/></resultMap>
  <select id="totals" resultMap="totals">
    <bind name="static" value="@x.Bank@total()"/>
    SELECT total() AS query, 'a'::mark AS cast, #{static} AS static, #{n,typeHandler=x.Total} AS bound, 0 AS read
  </select>
</mapper>$x$);
SELECT deposit(), pgbatis.select_one('totals', '{"n": 0}');
SELECT deposit(), pgbatis.select_json('totals', '{"n": 0}');
SELECT deposit(), pgbatis.resolve('{"statement": "totals", "params": 0, "many": false}');
SELECT d FROM deposit(), pgbatis.select_cursor('totals', '{"n": 0}') d;

-- So does a function of a batch's key.
SELECT pgbatis.load_mapper($x$<mapper namespace="keys">
  <resultMap id="near" type="map"><association property="id" column="n" select="near"/></resultMap>
  <select id="nearTotal" resultMap="near">SELECT generate_series(1, 2) AS n</select>
  <select id="near" resultType="int">SELECT id FROM parent WHERE id = total() + #{n}</select>
</mapper>$x$);
SELECT deposit(), pgbatis.select_json('nearTotal');

-- A table that the call's own function makes anew is no reason to start again.
CREATE FUNCTION scratch() RETURNS bigint LANGUAGE plpgsql SET client_min_messages = warning AS
  'BEGIN DROP TABLE IF EXISTS scratch; CREATE TEMPORARY TABLE scratch AS SELECT 1; RETURN (SELECT count(*) FROM scratch); END';
CREATE FUNCTION report() RETURNS bigint STABLE LANGUAGE plpgsql AS 'BEGIN RETURN scratch(); END';
SELECT pgbatis.load_mapper('<mapper namespace="own"><select id="report" resultType="long">SELECT report()</select></mapper>');
SELECT pgbatis.select_one('report'), (SELECT executions FROM pgbatis.stats() WHERE statement = 'own.report');

-- An error in a lazy load does not leave the next transaction read-only.
BEGIN;
SELECT pgbatis.resolve('{"statement": "m.balance", "params": "oops", "many": true}');
ROLLBACK AND CHAIN;
SHOW transaction_read_only;
ROLLBACK;

-- A chunk is sized with its nested selects: 30 MB of results stream through 8 MB.
SELECT pgbatis.load_mapper($x$<mapper namespace="wide">
  <resultMap id="book" type="Book"><id property="id" column="id"/><association property="text" column="id" select="text"/></resultMap>
  <select id="text" resultType="string">SELECT repeat('x', 10000) || #{id}</select>
  <select id="books" resultMap="book">SELECT generate_series(1, 3000) AS id</select>
</mapper>$x$);
SET pgbatis.max_memory = '8MB';
SELECT count(*), sum(length(d->>'text')) FROM (SELECT pgbatis.select_cursor('books') d) s;

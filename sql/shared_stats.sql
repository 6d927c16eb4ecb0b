-- What server_stats counts on each route, also for calls that fail, and who may see it.
\pset format unaligned
\set SHOW_CONTEXT never
SET pgbatis.local_cache_size = 0;
CREATE TABLE parent (id int PRIMARY KEY);
CREATE TABLE child (id int, parent int);
INSERT INTO parent VALUES (1), (2), (3);
INSERT INTO child VALUES (1, 1), (2, 1), (3, 2);
SELECT pgbatis.load_mapper($$<mapper namespace="m">
  <resultMap id="eager" type="P"><id property="id" column="id"/><collection property="c" column="id" select="children"/></resultMap>
  <resultMap id="lazy" type="P"><id property="id" column="id"/><collection property="c" column="id" select="divide" fetchType="lazy"/></resultMap>
  <resultMap id="failing" type="P"><id property="id" column="id"/><collection property="c" column="id" select="divide"/></resultMap>
  <resultMap id="unparsed" type="P"><id property="id" column="id"/><collection property="c" column="id" select="broken"/></resultMap>
  <resultMap id="own" type="P"><id property="id" column="id"/><collection property="c" column="next" select="chain"/></resultMap>
  <select id="parents" resultMap="eager">SELECT id FROM parent ORDER BY id</select>
  <select id="lazy" resultMap="lazy">SELECT id FROM parent WHERE id = #{id}</select>
  <select id="failing" resultMap="failing">SELECT id FROM parent ORDER BY id</select>
  <select id="unparsed" resultMap="unparsed">SELECT id FROM parent WHERE id = 1</select>
  <select id="chain" resultMap="own">SELECT 6 / #{n} AS id, #{n} - 1 AS next</select>
  <select id="children" resultType="int">SELECT id FROM child WHERE parent = #{id}</select>
  <!-- The column keeps a plan for the values from failing before it runs. -->
  <select id="divide" resultType="int">SELECT 6 / (one + 2 - #{n}) FROM generate_series(1, 1) one</select>
  <select id="broken" resultType="int">SELECT nothing + #{n}</select>
  <select id="outer" resultType="string">SELECT try('m.divide', '3')</select>
  <select id="deep" resultType="int">SELECT CASE WHEN #{n} = 0 THEN 1 / #{n} ELSE pgbatis.select_one('m.deep', to_jsonb(#{n} - 1))::int END</select>
  <select id="many" resultType="string">SELECT repeat('x', 1000) || 1 / (#{last} + 1 - n) FROM generate_series(1, 10000) n</select>
  <select id="sleep" resultType="string">SELECT pg_sleep(#{seconds})::text</select>
  <insert id="add">INSERT INTO parent VALUES (#{id})</insert>
  <insert id="keyed">
    <selectKey keyProperty="id" order="BEFORE" resultType="int">SELECT 100 / #{by}</selectKey>
    INSERT INTO child VALUES (#{id}); INSERT INTO child VALUES (#{id})
  </insert>
</mapper>$$);
SELECT pgbatis.load_mapper('<mapper namespace="c"><cache/><select id="one" resultType="int">SELECT 1</select></mapper>');

CREATE FUNCTION try(statement text, params jsonb) RETURNS text LANGUAGE plpgsql AS $$
BEGIN
  RETURN pgbatis.select_list(statement, params);
EXCEPTION WHEN OTHERS THEN
  RETURN SQLSTATE;
END $$;

-- Shows the counts and starts them again.  With one connection, stats() must agree.
CREATE FUNCTION counts() RETURNS TABLE (statement text, calls bigint, executions bigint, rows bigint,
  local bigint, shared bigint, errors bigint, agrees boolean) LANGUAGE plpgsql AS $$
#variable_conflict use_column
BEGIN
  RETURN QUERY SELECT statement, a.calls, a.executions, a.rows, a.local_hits, a.shared_hits, a.errors,
    (a.calls, a.executions, a.rows, a.local_hits, a.shared_hits, a.total_ms)
      = (b.calls, b.executions, b.rows, b.local_hits, b.shared_hits, b.total_ms)
      AND a.max_ms <= a.total_ms + 1e-6 AND (a.max_ms > 0) = (a.total_ms > 0)
  FROM pgbatis.server_stats a FULL JOIN pgbatis.stats() b USING (statement) ORDER BY 1;
  PERFORM pgbatis.reset_server_stats(), pgbatis.reset_stats();
END $$;

SELECT FROM pgbatis.select_list('m.parents');
SELECT * FROM counts();
SELECT pgbatis.select_one('m.divide', '1'), pgbatis.select_json('m.divide', '1'), pgbatis.select_count('m.divide', '1'),
  pgbatis.select_list('m.divide', '1', take => 1);
SELECT pgbatis.select_cursor('m.divide', '1');
SELECT pgbatis.select_as(NULL::parent, 'm.lazy', '1');
SELECT * FROM counts();
SELECT pgbatis.select_one('c.one'), pgbatis.select_one('c.one');
SET pgbatis.local_cache_size = '1MB';
SELECT pgbatis.select_one('m.divide', '1'), pgbatis.select_one('m.divide', '1');
SET pgbatis.local_cache_size = 0;
SELECT * FROM counts();
SELECT count(*) FROM pgbatis.create_functions('c', 'c');
SELECT count(*) FROM c.one();
SELECT statement, calls, errors, agrees FROM counts();

-- Looking at a statement is no call of it, even if that fails.  Nor is a name that none has.
SELECT sql FROM pgbatis.render('m.divide', '1');
SELECT count(*) FROM pgbatis.explain('m.divide', '1');
SELECT pgbatis.explain('m.broken', '1');
SELECT pgbatis.describe('m.divide') IS NOT NULL AS described;
SELECT try('m.nothing', NULL);
SELECT * FROM counts();
SELECT pgbatis.explain('m.failing', run => true);
SELECT * FROM counts();

-- A call fails before its SQL, in parsing, in running, and after that.
SELECT pgbatis.select_list('m.divide', '1', skip => -1);
SELECT try('m.broken', '1'), try('m.divide', '3');
SELECT pgbatis.select_one('m.children', '1');
SELECT * FROM counts();

-- In a nested select.  The batch that fails first is no error of its own.
SELECT try('m.failing', NULL), try('m.unparsed', NULL);
SELECT statement, calls, errors, agrees FROM counts();
SELECT try('m.chain', '2');
SELECT * FROM counts();
SELECT pgbatis.expand(pgbatis.select_one('m.lazy', '1'), 'c');
SELECT pgbatis.expand(pgbatis.select_one('m.lazy', '3'), 'c');
SELECT * FROM counts();

-- A call within a call, whose error is caught or is not.
SELECT pgbatis.select_one('m.outer');
SELECT try('m.deep', '39');
SELECT * FROM counts();

-- Writes count whether or not they are committed.
BEGIN;
SELECT count(*) FROM pgbatis.execute_batch('m.add', '[4, 5, 6]');
SELECT row_count FROM pgbatis.execute('m.keyed', '{"by": 1}');
ROLLBACK;
SELECT * FROM counts();
SELECT count(*) FROM pgbatis.execute_batch('m.add', '[4, 5, 1, 6]');
SELECT row_count FROM pgbatis.execute('m.keyed', '{"by": 0}');
SELECT * FROM counts();

-- An element that an interceptor refuses is a call of its own.  The interceptor's calls count too.
CREATE FUNCTION positive(statement text, params jsonb) RETURNS jsonb LANGUAGE plpgsql AS $$
BEGIN
  PERFORM try('m.divide', '3');
  ASSERT params::int > 0;
  RETURN params;
END $$;
SELECT FROM pgbatis.register_interceptor('positive', 'parameters', 'positive', 'm.add');
SELECT count(*) FROM pgbatis.execute_batch('m.add', '[4, 5, 0, 6]');
SELECT FROM pgbatis.unregister_interceptor('positive');
SELECT * FROM counts();

-- select_rows answers, and declines.
SELECT left(pgbatis.select_rows('m.parents', sql, ROW(), 1), 1)
FROM unnest(ARRAY['TABLE parent', 'TABLE parent FOR UPDATE']) sql;
SELECT * FROM counts();

-- A procedure ends its transaction while it reads a cursor.
CREATE PROCEDURE read_across(commits boolean) LANGUAGE plpgsql AS $$
DECLARE
  result jsonb;
  n int = 0;
BEGIN
  FOR result IN SELECT pgbatis.select_cursor('m.many', '10000') LOOP
    n = n + 1;
    CONTINUE WHEN n <> 5;
    IF commits THEN COMMIT; ELSE ROLLBACK; END IF;
  END LOOP;
END $$;
CALL read_across(true);
CALL read_across(false);
SELECT * FROM counts();

-- A cursor that is not read to its end is no error, however it ends.
CREATE VIEW partly_read AS SELECT calls, executions, rows BETWEEN 1 AND 9999 AS some_rows, errors, agrees FROM counts();
SELECT count(*) FROM (SELECT pgbatis.select_cursor('m.many', '10000') LIMIT 1) s;
TABLE partly_read;
BEGIN;
DECLARE c CURSOR FOR SELECT pgbatis.select_cursor('m.many', '10000');
MOVE 1 IN c;
SELECT 1 / 0;
ROLLBACK;
TABLE partly_read;
BEGIN;
SAVEPOINT s;
DECLARE c CURSOR FOR SELECT pgbatis.select_cursor('m.many', '10000');
MOVE 1 IN c;
ROLLBACK TO s;
TABLE partly_read;

-- One that fails in a later fetch is one call and one error.
DECLARE c CURSOR FOR SELECT pgbatis.select_cursor('m.many', '9000');
MOVE 1 IN c;
SAVEPOINT s;
MOVE ALL IN c;
ROLLBACK;
TABLE partly_read;
SELECT count(*) FROM (SELECT pgbatis.select_cursor('m.many', '10000')) s;
SELECT calls, rows, abs(max_ms - total_ms) < 1e-3 AS is_one_call FROM pgbatis.server_stats;
SELECT FROM counts();

-- max_ms is the longest call.  A sleep takes at least as long as it says.
SELECT count(pgbatis.select_one('m.sleep', to_jsonb(s))) FROM unnest('{0.01, 0.03, 0.01}'::numeric[]) s;
SELECT max_ms >= 30 AS longest, total_ms - max_ms >= 20 AS others FROM pgbatis.server_stats;
SELECT FROM counts();
SELECT count(*) FROM pgbatis.execute_batch('m.sleep', '[0.01, 0.03, 0.01]');
SELECT max_ms >= 30 AS longest, total_ms - max_ms >= 20 AS others FROM pgbatis.server_stats;

-- Neither reset touches the other's counts, and they outlive the mapper.
SELECT FROM pgbatis.reset_stats(), pgbatis.drop_mapper('m');
SELECT statement, calls FROM pgbatis.server_stats;
SELECT pgbatis.select_one('c.one');
SELECT FROM pgbatis.reset_server_stats();
SELECT statement, calls FROM pgbatis.stats();

-- Long ids that differ only where they are cut.
SELECT count(pgbatis.load_mapper(format('<mapper namespace="%s"><select id="one" resultType="int">SELECT 1</select></mapper>',
  first || repeat('é', 200)), first)) FROM unnest('{a, b}'::text[]) first;
SELECT count(pgbatis.select_one(first || repeat('é', 200) || '.one')) FROM unnest('{a, b, b}'::text[]) first;
SELECT statement = '...' || repeat('é', 124) || '.one' AS is_cut, calls FROM pgbatis.server_stats ORDER BY calls;

CREATE ROLE regress_watcher;
SET ROLE regress_watcher;
SELECT count(*) FROM pgbatis.server_stats;
RESET ROLE;
GRANT pg_monitor TO regress_watcher;
SET ROLE regress_watcher;
SELECT count(*) FROM pgbatis.server_stats;
SELECT pgbatis.reset_server_stats();
RESET ROLE;
REVOKE pg_monitor FROM regress_watcher;
GRANT EXECUTE ON FUNCTION pgbatis.list_server_stats(), pgbatis.reset_server_stats() TO regress_watcher;
SET ROLE regress_watcher;
SELECT FROM pgbatis.reset_server_stats();
SELECT count(*) FROM pgbatis.server_stats;
RESET ROLE;
DROP OWNED BY regress_watcher;
DROP ROLE regress_watcher;

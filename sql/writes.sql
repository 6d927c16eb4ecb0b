-- Writes, keys, batches, calls and timeouts, beyond the conformance suite.
\pset format unaligned
\pset tuples_only on
CREATE TABLE jar (id serial PRIMARY KEY, label text UNIQUE, "madeBy" text DEFAULT 'us');
CREATE FUNCTION split(whole int, OUT half int, OUT rest int) LANGUAGE sql AS 'SELECT whole / 2, whole % 2';
CREATE FUNCTION count_to(n int) RETURNS SETOF int LANGUAGE sql AS 'SELECT generate_series(1, n)';
CREATE PROCEDURE nothing() LANGUAGE sql AS '';
CREATE PROCEDURE commits() LANGUAGE plpgsql AS 'BEGIN COMMIT; END';
SELECT pgbatis.load_mapper($x$<mapper namespace="w">
  <insert id="add" useGeneratedKeys="true" keyProperty="id,by" keyColumn="ID,madeBy">
    INSERT INTO jar (label) VALUES (#{label}) <if test="quiet">ON CONFLICT DO NOTHING</if> -- a comment
  </insert>
  <insert id="addAll" useGeneratedKeys="true" keyProperty="id">
    INSERT INTO jar (label) VALUES <foreach collection="jars" item="j" separator=",">(#{j.label})</foreach>
    ON CONFLICT DO NOTHING
  </insert>
  <insert id="addEach" useGeneratedKeys="true" keyProperty="list.id">
    <foreach collection="list" item="j">INSERT INTO jar (label) VALUES (#{j.label});</foreach>
  </insert>
  <update id="rename">UPDATE jar SET label = label || #{suffix} WHERE label &lt;= #{last}</update>
  <insert id="token">
    <selectKey keyProperty="label" resultType="app.Token" order="BEFORE">SELECT 'T' || count(*) FROM jar</selectKey>
    INSERT INTO jar (label) VALUES (#{label})
  </insert>
  <update id="setUp">
    CREATE TABLE ${name} (n int);
    CREATE FUNCTION ${name}_sum() RETURNS bigint BEGIN ATOMIC SELECT CASE WHEN true THEN sum(n) END FROM ${name}; END;
    ; INSERT INTO ${name} VALUES (#{n}), (1 / #{n}); /* done; */
  </update>
  <update id="empty"><if test="false">DELETE FROM jar</if></update>
  <update id="sql">${sql}</update>
  <update id="split" statementType="CALLABLE">
    /* a function */ {call split(#{whole}, #{half, mode=OUT}::int, #{rest, mode=OUT})}
  </update>
  <update id="tooFew" statementType="CALLABLE">{call split(#{whole, mode=INOUT})}</update>
  <select id="countTo" statementType="CALLABLE" resultType="int">{call count_to(#{n})}</select>
  <update id="nothing" statementType="CALLABLE">{call nothing}</update>
  <update id="unclosed" statementType="CALLABLE">{call nothing()</update>
  <select id="sleep" timeout="1" resultType="int">SELECT 1 FROM pg_sleep(#{seconds})</select>
</mapper>$x$, raw_substitution => true);

SELECT * FROM pgbatis.execute('add', '{"label": "a"}');
SELECT * FROM pgbatis.execute('add');
SELECT * FROM pgbatis.execute('addAll', '{"jars": [{"label": "b"}, {"label": "c"}]}');
SELECT * FROM pgbatis.execute('addEach', '[{"label": "d"}, {"label": "e"}]');
-- With no keys none is misplaced.  With some, there is no telling whose they are.
SELECT * FROM pgbatis.execute('addAll', '{"jars": [{"label": "b"}, {"label": "c"}]}');
SELECT * FROM pgbatis.execute('addAll', '{"jars": [{"label": "b"}, {"label": "new"}]}');
\set VERBOSITY terse
SELECT * FROM pgbatis.execute('addAll', '{"jars": [{"label": "x"}, {"label": "y"}], "other": 1}');
SELECT * FROM pgbatis.execute('add', '"scalar"');
SELECT string_agg(label, '' ORDER BY label) FROM jar;

-- A batch has a count and keys for each element, and is all or nothing.
SELECT * FROM pgbatis.execute_batch('add', '[{"label": "f"}, {"label": "f", "quiet": true}, {"label": "g"}]');
SELECT * FROM pgbatis.execute_batch('rename', '[{"last": "b", "suffix": "!"}, {"last": "", "suffix": "?"}]');
SELECT * FROM pgbatis.execute_batch('token', '[{}, {}]');
SELECT * FROM pgbatis.execute_batch('add', '[{"label": "h"}, {"label": "i"}, {"label": "h"}]');
\echo :LAST_ERROR_SQLSTATE
SELECT count(*) FROM jar WHERE label IN ('h', 'i');
SELECT count(*) FROM pgbatis.execute_batch('add', '[]');
SELECT pgbatis.execute_batch('add', '{}');
SELECT count(*) FROM pgbatis.execute_batch('add', (SELECT jsonb_agg(jsonb_build_object('label', n::text)) FROM generate_series(1, 50) n));
SELECT count(*) FROM pg_backend_memory_contexts WHERE name = 'CachedPlanSource' AND ident LIKE 'INSERT INTO jar (label) VALUES ($1) %-- a comment%RETURNING%' AND ident NOT LIKE '%CONFLICT%';

-- Several commands: a later one may use what an earlier one made, and a failure undoes all.
SELECT * FROM pgbatis.execute('setUp', '{"name": "made", "n": 1}');
SELECT made_sum();
SELECT * FROM pgbatis.execute('setUp', '{"name": "unmade", "n": 0}');
SELECT to_regclass('unmade') IS NULL;
SELECT * FROM pgbatis.execute('empty');
SELECT * FROM pgbatis.execute('sql', '"DELETE FROM made RETURNING n"');
SELECT pgbatis.select_list('sql', '"SHOW row_security"'), pgbatis.select_list('sql', '"DELETE FROM made"');
-- A page of a write does not cut the write short.
SELECT pgbatis.select_list('sql', '"INSERT INTO made SELECT generate_series(1, 5) RETURNING n"', take => 1), made_sum();

SELECT pgbatis.execute('sql', '"DELETE FROM made; COMMIT"');
SELECT pgbatis.execute('sql', '"SAVEPOINT s"');
SELECT pgbatis.execute('sql', '"CALL commits()"');
SELECT pgbatis.execute('sql', '"COPY made TO STDOUT"');
SELECT pgbatis.execute('sql', '"VACUUM made"');
BEGIN READ ONLY;
SELECT pgbatis.execute('add', '{"label": "z"}');
ROLLBACK;

SELECT * FROM pgbatis.execute('split', '{"whole": 7}');
SELECT pgbatis.execute('tooFew', '{"whole": 7}');
SELECT pgbatis.select_list('countTo', '3');
SELECT * FROM pgbatis.execute('nothing');
SELECT pgbatis.execute('unclosed');

-- Arguments may have comments, casts and names.
CREATE PROCEDURE halve(whole int, INOUT half int, OUT "theRest" int) LANGUAGE sql AS 'SELECT whole / 2, whole % 2';
CREATE TABLE keyed (id uuid);
SELECT pgbatis.load_mapper($x$<mapper namespace="calls">
  <update id="commented" statementType="CALLABLE">
    {call public.split(#{whole} + (ARRAY[0, length(',)')])[1], /* a, b */ CAST(#{half, mode=OUT} AS int) -- (rounded), down
      , #{rest, mode=OUT}::numeric(1, 0))}
  </update>
  <update id="bare" statementType="CALLABLE">{call nothing /* (at all) */}</update>
  <update id="namedFunction" statementType="CALLABLE">
    {call split(REST => #{rest, mode=OUT}, whole => #{whole}, half := #{half, mode=OUT})}
  </update>
  <update id="namedProcedure" statementType="CALLABLE">
    {call halve(#{whole}, "theRest" => #{rest, mode=OUT}, half => #{half, mode=INOUT})}
  </update>
  <update id="outside" statementType="CALLABLE">{#{half, mode=OUT} = call split(#{whole}) #{rest, mode=OUT}}</update>
  <insert id="textKey">
    <selectKey keyProperty="id" resultType="string" order="BEFORE">SELECT md5('')::uuid</selectKey>
    INSERT INTO keyed VALUES (#{id})
  </insert>
</mapper>$x$);
SELECT name, pgbatis.execute(name, '{"whole": 7}') FROM unnest('{commented, bare, namedFunction, namedProcedure}'::text[]) name;
SELECT pgbatis.execute('outside', '{"whole": 7}');

-- A selected key that is a string takes the type that the SQL asks for.
SELECT params FROM pgbatis.execute('textKey');
TABLE keyed;

-- Several commands give keys only where there is no doubt.  A key selected for a list is the statement's alone.
CREATE TABLE lid (id serial, label text);
CREATE TABLE diary (note text);
SELECT pgbatis.load_mapper($x$<mapper namespace="keys">
  <insert id="twoTables" useGeneratedKeys="true" keyProperty="id" keyColumn="id">
    INSERT INTO lid (label) VALUES ('a'); INSERT INTO diary VALUES ('after')
  </insert>
  <insert id="diaryFirst" useGeneratedKeys="true" keyProperty="id" keyColumn="id">
    INSERT INTO diary VALUES ('before'); INSERT INTO lid (label) VALUES ('b')
  </insert>
  <insert id="twice" useGeneratedKeys="true" keyProperty="id">
    INSERT INTO lid (label) VALUES ('c'); INSERT INTO lid (label) VALUES ('d')
  </insert>
  <insert id="replace" useGeneratedKeys="true" keyProperty="id">
    DELETE FROM lid WHERE label = 'a'; INSERT INTO lid (label) VALUES ('e')
  </insert>
  <insert id="owner" useGeneratedKeys="true" keyProperty="id">INSERT INTO lid (label) VALUES ('f')</insert>
  <insert id="listBefore">
    <selectKey keyProperty="n" resultType="int" order="BEFORE">SELECT count(*) FROM lid</selectKey>
    INSERT INTO diary VALUES <foreach collection="list" item="i" separator=",">(#{i} || #{n})</foreach>
  </insert>
  <insert id="listAfter">
    <selectKey keyProperty="n" resultType="int">SELECT 1</selectKey>
    INSERT INTO diary VALUES <foreach collection="notes" item="i" separator=",">(#{i})</foreach>
  </insert>
</mapper>$x$);
SELECT name, e.* FROM unnest('{twoTables, diaryFirst, twice, replace}'::text[]) name, pgbatis.execute(name, '{}') e;
SELECT * FROM pgbatis.execute('owner', '{"parts": [{"n": 1}]}');
SELECT * FROM pgbatis.execute('listBefore', '["x", "y"]');
SELECT * FROM pgbatis.execute('listAfter', '["z"]');
SELECT (SELECT string_agg(label, '' ORDER BY label) FROM lid), string_agg(note, ' ' ORDER BY note) FROM diary;

-- The timer of one call does not reach the next.
SELECT pgbatis.select_one('sleep', '60');
\echo :LAST_ERROR_SQLSTATE
SELECT pgbatis.select_one('sleep', '0'), pg_sleep(1.2);

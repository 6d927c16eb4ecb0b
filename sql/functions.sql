-- create_functions
\pset format unaligned
\pset tuples_only on
\set SHOW_CONTEXT never
SET client_min_messages = warning;

CREATE TYPE mood AS ENUM ('glad', 'sad');
CREATE DOMAIN label AS varchar(20) NOT NULL;
CREATE TABLE post (id serial PRIMARY KEY, author_id bigint, title varchar(50), rank smallint, mood mood,
	day date, tags text[], meta jsonb, label label DEFAULT 'none');
INSERT INTO post (author_id, title, rank, mood, day) VALUES (7, 'one', 1, 'glad', '2020-01-01'), (7, 'two', 2, 'sad', '2021-01-01');
CREATE SEQUENCE tickets START 100;
CREATE PROCEDURE halve(n int, OUT half int) LANGUAGE sql AS 'SELECT n / 2';

CREATE FUNCTION load(body text, namespace text DEFAULT 'blog') RETURNS void LANGUAGE sql AS $$
	SELECT pgbatis.load_mapper(format('<mapper namespace="%s">%s</mapper>', namespace, body))
$$;
CREATE FUNCTION listing(schema text) RETURNS SETOF text LANGUAGE sql AS $$
	SELECT format('%s(%s) -> %s, %s', proname, replace(regexp_replace(pg_get_function_arguments(oid), '::[a-z" \[\]]+', '', 'g'), ' DEFAULT NULL', '?'),
		pg_get_function_result(oid), provolatile)
	FROM pg_proc WHERE pronamespace = quote_ident(schema)::regnamespace ORDER BY proname
$$;

SELECT load($$
<select id="findById" resultType="map">SELECT id, title FROM post WHERE id = #{id}</select>
<select id="search" resultType="string">SELECT title FROM post <bind name="pattern" value="'%' + titlePart + '%'"/><where>
	<if test="authorID != null">author_id = #{authorID}</if>
	<if test="titlePart != null">AND title LIKE #{pattern}</if>
	<if test="minRank != null">AND rank >= #{minRank}</if>
	<if test="mood != null">AND mood = #{mood}</if>
	<if test="ids != null and ids.size > 0">AND id IN <foreach collection="ids" item="id" index="i" open="(" separator="," close=")">#{id}</foreach></if>
	<if test="range != null">AND day BETWEEN #{range.from} AND #{range.to}</if>
	<if test="onlyFirst">AND id = 1</if></where> ORDER BY <if test="order != null">${order},</if> id</select>
<select id="disagree">SELECT id FROM post WHERE day = #{x} OR title = #{x} OR id = ANY(#{ids}) OR #{a} + #{b} = 1</select>
<select id="hasKey" resultType="string"><choose><when test="_parameter.containsKey('id')">SELECT 'yes' WHERE #{id} = 1</when>
	<otherwise>SELECT 'no' WHERE #{other} = 1</otherwise></choose></select>
<select id="optional" resultType="int">SELECT count(*) FROM post <if test="_parameter != null">WHERE id = #{id}</if></select>
<select id="scalar" resultType="string">SELECT title FROM post WHERE id = #{_parameter}</select>
<select id="rootList" resultType="string">SELECT title FROM post <if test="collection != null">WHERE id IN
	<foreach collection="list" item="id" open="(" separator="," close=")">#{id}</foreach></if> ORDER BY id</select>
<select id="nothing" resultType="string">SELECT NULL</select>
<select id="ticket" resultType="long">SELECT nextval('tickets')</select>
<select id="locked">SELECT id FROM post <if test="lock">FOR UPDATE</if></select>
<select id="broken">SELECT nmae FROM post WHERE id = #{id}</select>
<resultMap id="reads" type="P"><association property="same" column="id" select="findById"/>
	<association property="again" column="id" select="nestedRead" fetchType="lazy"/></resultMap>
<resultMap id="writes" type="P"><association property="ticket" column="id" select="ticket"/></resultMap>
<select id="nestedRead" resultMap="reads">SELECT id FROM post</select>
<select id="nestedWrite" resultMap="writes">SELECT id FROM post</select>
<insert id="add" useGeneratedKeys="true" keyProperty="id">INSERT INTO post (title, tags, meta, label) VALUES (#{title}, #{tags}, #{params}, coalesce(#{label}, 'x'::label))</insert>
<insert id="addAll" useGeneratedKeys="true" keyProperty="id">INSERT INTO post (title) VALUES
	<foreach collection="list" item="p" separator=",">(#{p.title})</foreach></insert>
<insert id="addWithKey"><selectKey keyProperty="id" order="BEFORE" resultType="int">SELECT 1000 + #{step}</selectKey>
	INSERT INTO post (id, label) VALUES (#{id}, #{label}) -- #{old}
</insert>
<update id="halve" statementType="CALLABLE">{call halve(#{n}, #{half,mode=OUT})}</update>
<delete id="delete-all">DELETE FROM post WHERE id > 2</delete>
$$);
SELECT count(*) FROM pgbatis.create_functions('blog', 'blog');
SELECT listing('blog');
SELECT obj_description('blog.find_by_id'::regproc), prosecdef, proconfig, prosrc FROM pg_proc WHERE proname = 'find_by_id';

SELECT * FROM blog.find_by_id(id => 1);
SELECT array_agg(r) FROM blog.search() r;
SELECT array_agg(r) FROM blog.search(author_id => 7, "order" => '"title DESC"') r;
SELECT blog.search(title_part => 'w'), blog.search(min_rank => 2), blog.search(mood => 'glad'), blog.search(ids => '{2,9}'),
	blog.search(range => '{"from": "2020-06-01", "to": "2022-01-01"}'), blog.search(only_first => 'true');
SELECT blog.has_key(id => 1), blog.has_key(other => 1), blog.optional(), blog.optional(id => 1), blog.scalar(2), blog.root_list(list => '{1}');
SELECT * FROM blog.add(title => 'it''s', tags => '{a,NULL}', params => '{"keep": null}');
SELECT * FROM blog.add_all(list => '[{"title": "x"}, {"title": "y"}]');
SELECT * FROM blog.add_with_key(step => 5, label => 'l');
SELECT * FROM blog.halve(n => 10);
SELECT title, tags, meta FROM post WHERE id = 3;
SELECT * FROM blog.delete_all();
SELECT * FROM blog.broken();

-- The body depends on no search_path, and the statement follows the caller's.
CREATE SCHEMA tenant;
CREATE TABLE tenant.post AS SELECT 1 AS id, 'theirs' AS title;
CREATE FUNCTION tenant.to_jsonb(int) RETURNS jsonb RETURN '2'::jsonb;
SET search_path = tenant, pg_catalog;
SELECT * FROM blog.find_by_id(1);
RESET search_path;

-- A cached statement gives the same rows.
SELECT load('<cache/><select id="nothing" resultType="string">SELECT NULL</select>', 'cached');
SELECT pgbatis.create_functions('cached', 'cached');
SELECT a IS NULL, b IS NULL, a, b, (SELECT prosrc ~ 'select_list' FROM pg_proc WHERE oid = 'cached.nothing'::regproc)
FROM blog.nothing() a, cached.nothing() b;

-- Any name is quoted.
SELECT load($$<select id="select" resultType="string">SELECT #{order}::text || #{key} || #{value}</select>$$, $$o'dd&#10;\$$);
SELECT pgbatis.create_functions(E'o''dd\n\\', 'My "Schema"');
SELECT pgbatis.create_functions(E'o''dd\n\\', 'My "Schema"');
SELECT "My ""Schema"""."select"('a', 'b', 'c');

-- More properties than a function can have arguments.
SELECT load('<select id="wide" resultType="int">SELECT 0' || string_agg(format(' + coalesce(#{p%s}, 0)', n), '') || '</select>', 'wide')
FROM generate_series(1, 120) n;
SELECT pgbatis.create_functions('wide', 'wide');
SELECT wide.wide('{"p1": 1, "p120": 2}');

-- A role with CREATE on the schema makes them, and callers use their own rights.
CREATE ROLE regress_maker;
CREATE ROLE regress_deputy;
CREATE ROLE regress_caller;
CREATE SCHEMA api;
GRANT USAGE ON SCHEMA api TO PUBLIC;
SELECT load($$
<select id="same">SELECT title FROM post WHERE id = #{id}</select>
<select id="changes">SELECT title FROM post WHERE id = #{id}</select>
<select id="vanishes">SELECT 1</select>
<select id="renamed">SELECT 1</select>$$, 'v');
SET ROLE regress_maker;
SELECT pgbatis.create_functions('v', 'api');
\set VERBOSITY sqlstate
SELECT pgbatis.create_functions('v', 'missing');
\set VERBOSITY default
RESET ROLE;
GRANT CREATE ON SCHEMA api TO regress_maker;
SET ROLE regress_maker;
SELECT pgbatis.create_functions('v', 'api');
SELECT api.same(1);
REVOKE ALL ON FUNCTION api.same, api.changes FROM PUBLIC;
GRANT EXECUTE ON FUNCTION api.same, api.changes TO regress_deputy WITH GRANT OPTION;
COMMENT ON FUNCTION api.changes IS 'our own words';
COMMENT ON FUNCTION api.vanishes IS NULL;
ALTER FUNCTION api.renamed RENAME TO kept;
CREATE FUNCTION api.theirs() RETURNS int RETURN 1;
SET ROLE regress_deputy;
GRANT EXECUTE ON FUNCTION api.changes TO regress_caller;
RESET ROLE;

-- Running it again keeps owners, grants and comments, and what is not its own.
SELECT 'api.same'::regproc::oid AS same_before \gset
SELECT load('<select id="neighbour">SELECT 1</select>', 'w');
SELECT pgbatis.create_functions('w', 'api');
SELECT load($$
<select id="same">SELECT title, rank FROM post WHERE id = #{id}</select>
<update id="changes">UPDATE post SET title = #{title} WHERE id = #{id}</update>$$, 'v');
ALTER DEFAULT PRIVILEGES GRANT EXECUTE ON FUNCTIONS TO regress_caller;
SELECT pgbatis.create_functions('v', 'api');
ALTER DEFAULT PRIVILEGES REVOKE EXECUTE ON FUNCTIONS FROM regress_caller;
SELECT proname, proowner::regrole, CASE WHEN proname IN ('same', 'changes') THEN proacl END, obj_description(oid), oid = :same_before
FROM pg_proc WHERE pronamespace = 'api'::regnamespace ORDER BY 1;
SELECT deptype, refobjid::regrole FROM pg_shdepend WHERE objid = 'api.changes'::regproc ORDER BY refobjid::regrole::text;

-- Refusals change nothing.
SELECT load('<select id="theirs">SELECT #{x}</select>', 'v');
SELECT pgbatis.create_functions('v', 'api');
\echo :LAST_ERROR_SQLSTATE
SELECT load('<select id="neighbour">SELECT 2</select>', 'v');
SELECT pgbatis.create_functions('v', 'api');
\set SHOW_CONTEXT errors
SELECT load('<select id="findAll">SELECT 1</select><select id="find_all">SELECT 1</select>', 'v');
SELECT pgbatis.create_functions('v', 'api');
SELECT load('<select id="s">SELECT #{userId}, #{user_id}</select>', 'v');
SELECT pgbatis.create_functions('v', 'api');
SELECT load(format('<select id="%s">SELECT 1</select>', repeat('aB', 22)), 'v');
SELECT pgbatis.create_functions('v', 'api');
\echo :LAST_ERROR_SQLSTATE
SELECT load(format('<select id="s">SELECT #{%s}</select>', repeat('a', 64)), 'v');
SELECT pgbatis.create_functions('v', 'api');
\set SHOW_CONTEXT never
SELECT pgbatis.create_functions('w', repeat('s', 64));
SELECT pgbatis.create_functions('w', '');
SELECT pgbatis.create_functions('w', NULL);
SELECT pgbatis.create_functions('blgo', 'api');
CREATE VIEW uses_it AS SELECT api.same(1);
SELECT pgbatis.drop_mapper('v');
SELECT pgbatis.create_functions('v', 'api');
SELECT listing('api');

-- The functions of a dropped namespace go.
DROP VIEW uses_it;
SELECT pgbatis.create_functions('v', 'api');
SELECT listing('api');

DROP OWNED BY regress_maker, regress_deputy, regress_caller;
DROP ROLE regress_maker, regress_deputy, regress_caller;

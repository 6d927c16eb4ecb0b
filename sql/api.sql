-- create_api: the arguments and results of its functions
\pset format unaligned
\pset tuples_only on
\set SHOW_CONTEXT never
SET client_min_messages = warning;

CREATE TYPE mood AS ENUM ('glad', 'sad');
CREATE TABLE post (id serial PRIMARY KEY, author_id bigint, title varchar(50), rank smallint, mood mood,
	day date, at timestamp, price numeric, weight real, tags text[], meta jsonb, seal bytea);
INSERT INTO post (author_id, title, rank, mood, day) VALUES (7, 'one', 1, 'glad', '2020-01-01'),
	(7, 'two', 2, 'sad', '2021-01-01'), (8, 'three', 3, 'sad', '2022-01-01');
CREATE PROCEDURE halve(n int, OUT half int) LANGUAGE sql AS 'SELECT n / 2';

CREATE FUNCTION load(body text, namespace text DEFAULT 'blog') RETURNS void LANGUAGE sql AS $$
	SELECT pgbatis.load_mapper(format('<mapper namespace="%s">%s</mapper>', namespace, body))
$$;
CREATE FUNCTION listing(schema text) RETURNS SETOF text LANGUAGE sql AS $$
	SELECT format('%s(%s) -> %s, %s', proname,
		replace(regexp_replace(pg_get_function_arguments(oid), ' DEFAULT NULL::[a-z" \[\]]+', '', 'g'), 'skip bigint DEFAULT 0, take bigint', '+page'),
		pg_get_function_result(oid), provolatile)
	FROM pg_proc WHERE pronamespace = quote_ident(schema)::regnamespace ORDER BY proname
$$;

-- Types where the SQL asks for none, or for several.
SELECT load($$
<select id="joined" resultType="string">SELECT title FROM post WHERE title LIKE concat('%', #{word}, '%')
	OR title = CONCAT_WS(')', lower('X'), #{other})</select>
<select id="flags" resultType="string">SELECT title FROM post <where><if test="first">id = 1</if>
	<if test="!second and third == true">AND id = 2</if><if test="fourth != null and fourth">AND id = 3</if>
	<if test="fifth != null and fifth.booleanValue()">AND id = 4</if></where> ORDER BY id ${down ? 'DESC' : 'ASC'}</select>
<select id="words" resultType="string">SELECT title FROM post <where><if test="'new'.equals(state)">id = 1</if>
	<if test="kind in {'aa', 'bb'}">AND id = 2</if><if test="note != null and note.trim() != ''">AND id = 3</if>
	<if test="given != null">AND id = 4</if><if test="filled != null and filled != ''">AND id = 5</if></where>
	ORDER BY <choose><when test="sort == 'name'">title</when><when test="by">${by}</when><otherwise>id</otherwise></choose></select>
<select id="numbers" resultType="string"><bind name="start" value="(page - 1) * size"/>SELECT title FROM post <where>
	<if test="level != null and level != '' and level > 2">id > 2</if><if test="ratio != null and ratio &lt; -0.5">AND id = 1</if>
	<if test="a != null">AND #{a} + #{b} = id</if></where> ORDER BY id LIMIT ${size} OFFSET #{start}</select>
<select id="several" resultType="string">SELECT title FROM post WHERE id = #{n} OR author_id = #{n} OR day = #{when} OR at = #{when}
	OR title = #{word} OR day = #{word} OR #{any} IS NULL</select>
<select id="lists" resultType="string">SELECT title FROM post <where>
	<if test="ids != null and ids.size > 0">id IN <foreach collection="ids" item="id" open="(" separator="," close=")">#{id}</foreach></if>
	<if test="moods != null">AND mood = ANY(#{moods})</if>
	<if test="words != null"><foreach collection="words" item="w">AND title LIKE concat(#{w}, '%')</foreach></if>
	<if test="more != null">AND id IN (SELECT unnest(#{more}))</if>
	<if test="range != null">AND day BETWEEN #{range.from} AND #{range.to}</if></where> ORDER BY id</select>
<select id="elsewhere" resultType="string">SELECT title FROM ${table} WHERE id = #{id} AND author_id = #{author,jdbcType=BIGINT}
	<if test="state != null and state.name() == 'OPEN'">LIMIT #{most}</if></select>
<select id="collection" resultType="string">SELECT concat(#{collection})</select>
<select id="rootList" resultType="string">SELECT title FROM post WHERE id IN
	<foreach collection="list" item="id" open="(" separator="," close=")">#{id}</foreach> ORDER BY id</select>
<select id="scalar" resultType="string">SELECT title FROM post WHERE id = #{_parameter}</select>
<select id="optional" resultType="int">SELECT count(*) FROM post <if test="_parameter != null">WHERE id = #{id}</if></select>
<select id="ownPage" resultType="int">SELECT id FROM post ORDER BY id LIMIT #{take}</select>
<select id="locked" resultType="int">SELECT id FROM post WHERE id = 1 <if test="lock">FOR UPDATE</if></select>
$$);
SELECT count(*) FROM pgbatis.create_api('blog', 'blog');
SELECT listing('blog');
SELECT obj_description('blog.joined'::regproc), prosecdef, proconfig, prosrc FROM pg_proc WHERE proname = 'joined';

SELECT * FROM blog.joined(word => 'hre');
SELECT array(SELECT blog.flags(first => true)), array(SELECT blog.flags(first => false, down => true));
SELECT array(SELECT blog.words(sort => 'name')), array(SELECT blog.words(by => 'rank DESC')), array(SELECT blog.words(state => 'new'));
SELECT array(SELECT blog.numbers(page => 2, size => 2)), array(SELECT blog.numbers(page => 1, size => 9, a => 1, b => 1));
SELECT array(SELECT blog.several(n => 8, word => '2020-01-01', "any" => 'x') ORDER BY 1);
SELECT blog.lists(ids => '{2,9}'), blog.lists(moods => '{glad}'), blog.lists(words => '{t,th}'), blog.lists(more => '[1]'),
	blog.lists(range => '{"from": "2021-06-01", "to": "2023-01-01"}');
SELECT blog.elsewhere("table" => 'post', id => '3', author => 8), blog.collection('c'), blog.root_list('{2}'), blog.scalar(2);
SELECT blog.optional(), blog.optional(id => 1), blog.locked(lock => true), blog.own_page(take => 1);

-- Pages.
SELECT array(SELECT blog.flags(skip => 1)), array(SELECT blog.flags(take => 2)), array(SELECT * FROM blog.flags(skip => 1, take => 1)),
	array(SELECT blog.flags(skip => NULL, take => 0));
SELECT blog.flags(take => -1);

-- A long result is read as far as it is wanted, by arguments that have gone meanwhile.
SELECT load($$<resultMap id="n" type="N"><id property="n" column="n"/><association property="echo" column="n" select="echo"/></resultMap>
<select id="count" resultMap="n">SELECT generate_series(1, 1000000000) AS n</select>
<select id="echo" resultType="string">SELECT #{_root.word}::text || #{n}::int</select>$$, 'long');
SELECT pgbatis.create_api('long', 'long');
SELECT long.count(word => repeat('w', id)) FROM post WHERE id = 3 OFFSET 9000 LIMIT 1;

-- Writes.
SELECT load($$
<insert id="add" useGeneratedKeys="true" keyProperty="id">INSERT INTO post (title, at, price, weight, tags, meta, seal)
	VALUES (#{title}, #{at}, #{price}, #{weight}, #{tags}, #{meta}, #{seal,jdbcType=BINARY})</insert>
<insert id="addReturning">INSERT INTO post (title) VALUES (#{title}), (#{title} || '!') RETURNING id, title</insert>
<insert id="addWithKey"><selectKey keyProperty="id" order="BEFORE" resultType="int">SELECT 1000 + #{step}</selectKey>
	INSERT INTO post (id) VALUES (#{id}) RETURNING id</insert>
<insert id="addThenKey"><selectKey keyProperty="id" resultType="int">SELECT max(id) FROM post</selectKey>
	INSERT INTO post (id, title) VALUES (2000, 'Late') RETURNING title</insert>
<update id="patch">UPDATE post <set>id = id,<if test="_parameter.containsKey('title')">title = #{title},</if>
	<if test="rank != null">rank = #{rank}</if></set> WHERE id = coalesce(#{id}, 1)</update>
<update id="halve" statementType="CALLABLE">{call halve(#{n}, #{half,mode=OUT})}</update>
<delete id="purge">DELETE FROM post WHERE id > 3</delete>
$$, 'w');
SELECT count(*) FROM pgbatis.create_api('w', 'w');
SELECT listing('w');
SELECT * FROM w.add(title => 'it''s', at => '2020-01-02 03:04:05.678', price => 1.50, weight => 0.1, tags => '{a,NULL}', meta => '"1"', seal => '\x00ff');
SELECT title, to_json(at), price, weight, tags, meta, seal FROM post WHERE id = 4;
SELECT * FROM w.add_returning(title => 'x');
SELECT w.add_returning(title => 'y') LIMIT 1;
SELECT count(*) FROM post WHERE title LIKE 'y%';
SELECT * FROM w.add_with_key(step => 5);
SELECT * FROM w.add_then_key();
SELECT * FROM w.halve(n => 10);
SELECT * FROM w.purge();

-- Where the statement asks whether a key is there, NULL is a value.
SELECT * FROM w.patch();
SELECT * FROM w.patch(id => 2, rank => NULL);
SELECT * FROM w.patch(id => 2, title => pgbatis.absent(NULL::text));
SELECT * FROM w.patch(id => 3, title => NULL);
PREPARE patch (int, text) AS SELECT params FROM w.patch(id => $1, title => $2);
SET plan_cache_mode = force_generic_plan;
EXECUTE patch (1, NULL);
RESET plan_cache_mode;
CREATE VIEW untouched AS SELECT params FROM w.patch(id => 2);
TABLE untouched;
SELECT id, title, rank FROM post ORDER BY id;

-- A STABLE function reads under the snapshot of the query that calls it.
BEGIN;
CREATE FUNCTION add_post() RETURNS int LANGUAGE sql AS 'INSERT INTO post (id) VALUES (50) RETURNING id';
SELECT add_post(), (SELECT * FROM blog.optional());
SELECT * FROM blog.optional();
ROLLBACK;

-- Under strictParameters any NULL is passed on.
SELECT pgbatis.set_option('strictParameters', 'true', 'w.*');
SELECT params FROM w.patch(rank => 1);

-- Declared classes decide.
SELECT pgbatis.load_types('{"classes": {
	"shop.Rank": {"enum": {"LOW": 1, "HIGH": 2}},
	"shop.Filter": {"properties": {"rank": "shop.Rank", "ranks": "java.util.List<shop.Rank>", "on": "java.lang.Boolean", "id": "long",
		"since": "java.util.Date", "now": "java.util.Date", "seal": "byte[]", "inner": "shop.Filter", "unread": "int"}}},
	"statements": {"c.find": {"parameter": "shop.Filter"}, "c.byPosition": {"parameters": {"authorId": "int", "name": "java.lang.String"},
		"order": ["authorId", "name"]}}}');
SELECT load($$
<select id="find" resultType="int">SELECT id FROM post <where><if test="rank != null">rank = #{rank}</if>
	<if test="ranks != null">AND rank IN <foreach collection="ranks" item="r" open="(" separator="," close=")">#{r}</foreach></if>
	<if test="on != null">AND rank = #{on}</if><if test="id != 0">AND id = #{id}</if><if test="since != null">AND day > #{since}</if>
	<if test="now != null or seal != null or inner != null">AND false</if></where> ORDER BY id</select>
<select id="byPosition" resultType="int">SELECT id FROM post WHERE author_id = #{param1} AND author_id = #{authorId} OR title = #{param2} ORDER BY id</select>
$$, 'c');
SELECT count(*) FROM pgbatis.create_api('c', 'c');
SELECT listing('c');
SELECT c.find(rank => 'HIGH'), c.find(ranks => '{LOW}'), c.find("on" => true), c.find(id => 3), c.find(since => '2021-06-01'), c.by_position(author_id => 8);
SELECT c.find(rank => 'MIDDLE');

-- So does what a type handler takes.
CREATE FUNCTION backwards(text) RETURNS text IMMUTABLE RETURN reverse($1);
SELECT pgbatis.register_type_handler('h.Backwards', to_sql => 'public.backwards(text)');
SELECT load($$<select id="echo" resultType="map">SELECT #{a,typeHandler=h.Backwards}::text AS a,
	#{b,typeHandler=com.baomidou.mybatisplus.extension.handlers.JacksonTypeHandler}::text AS b</select>$$, 'h');
SELECT pgbatis.create_api('h', 'h');
SELECT h.echo(a => 'abc', b => '{"k": [1]}'), h.echo(b => '"dark"');

-- A cached statement gives the same rows.
SELECT load('<cache/><select id="all" resultType="string">SELECT title FROM post ORDER BY id</select>', 'cached');
SELECT pgbatis.create_api('cached', 'cached');
SELECT array(SELECT * FROM cached.all()), array(SELECT cached.all(skip => 1, take => 1));

-- Any name is quoted.
SELECT load($$<select id="select" resultType="string">SELECT #{order}::text || #{it's}</select>$$, $$o'dd&#10;\$$);
SELECT pgbatis.create_api(E'o''dd\n\\', 'My "Schema"');
SELECT pgbatis.create_api(E'o''dd\n\\', 'My "Schema"');
SELECT "My ""Schema"""."select"('a', "it's" => 'b');

-- As many properties as leave room for skip and take, and one more.
SELECT load(string_agg(format('<select id="wide%s" resultType="int">SELECT 0%s</select>', width,
	(SELECT string_agg(format(' + coalesce(#{p%s}, 0)', n), '') FROM generate_series(1, width) n)), ''), 'wide')
FROM generate_series(98, 99) width;
SELECT count(*) FROM pgbatis.create_api('wide', 'wide');
SELECT proname, pronargs FROM pg_proc WHERE pronamespace = 'wide'::regnamespace ORDER BY 1;
SELECT wide.wide98(p1 => 1, p98 => 2, take => 1), wide.wide99('{"p1": 1, "p99": 2}');

-- A function can be written by hand, and one that makes no sense is refused.
CREATE FUNCTION mine(n int) RETURNS SETOF text LANGUAGE pgbatis AS $$select 'blog.scalar' ('_parameter')$$;
SELECT mine(2);
\set VERBOSITY sqlstate
CREATE FUNCTION bad(n int) RETURNS SETOF jsonb LANGUAGE pgbatis AS $$select 'blog.scalar' ('a$$;
CREATE FUNCTION bad(n int) RETURNS SETOF jsonb LANGUAGE pgbatis AS $$select 'blog.scalar' ('a') more$$;
CREATE FUNCTION bad(n int) RETURNS SETOF jsonb LANGUAGE pgbatis AS $$select 'blog.scalar' ('a', 'b')$$;
CREATE FUNCTION bad(n int, skip text, take text) RETURNS SETOF jsonb LANGUAGE pgbatis AS $$select 'blog.scalar' ('a')$$;
CREATE FUNCTION bad(n anyelement) RETURNS SETOF jsonb LANGUAGE pgbatis AS $$select 'blog.scalar' ('a')$$;
CREATE FUNCTION bad() RETURNS SETOF record LANGUAGE pgbatis AS $$select 'blog.scalar' ()$$;
CREATE FUNCTION bad() RETURNS trigger LANGUAGE pgbatis AS $$delete 'w.purge' ()$$;
CREATE FUNCTION bad(OUT a text, OUT b text) LANGUAGE pgbatis AS $$delete 'w.purge' ()$$;
CREATE PROCEDURE bad(OUT a bigint, OUT b jsonb) LANGUAGE pgbatis AS $$delete 'w.purge' ()$$;
SET check_function_bodies = off;
CREATE FUNCTION bad() RETURNS text LANGUAGE pgbatis AS $$select 'blog.scalar' ()$$;
SELECT bad();
SELECT pgbatis.call_handler();
SELECT pgbatis.validator('listing'::regproc);

-- The language gives no role what has been revoked from it, and a caller needs only the function.
CREATE ROLE regress_api_caller;
GRANT USAGE ON SCHEMA blog TO regress_api_caller;
REVOKE ALL ON FUNCTION pgbatis.execute, pgbatis.select_cursor FROM PUBLIC;
SET ROLE regress_api_caller;
CREATE FUNCTION pg_temp.mine() RETURNS SETOF jsonb LANGUAGE pgbatis AS $$select 'blog.flags' ()$$;
SELECT blog.collection('c');
SELECT blog.scalar(2);
RESET ROLE;
DROP OWNED BY regress_api_caller;
DROP ROLE regress_api_caller;

-- Bad arguments.
SELECT pgbatis.create_api('blog', 'blog', 'json');
SELECT pgbatis.create_api('blog', 'blog', NULL);
SELECT pgbatis.create_api(NULL, 'blog');
SELECT pgbatis.create_api('blgo', 'blog');
SELECT pgbatis.create_api('blog', repeat('s', 64));
SELECT pgbatis.update_api('blog', '{NULL}');
BEGIN READ ONLY;
SELECT pgbatis.create_api('blog', 'blog');
ROLLBACK;

-- describe: the schema of a statement's parameter
\pset format unaligned
\pset tuples_only on
SET client_min_messages = warning;

CREATE TYPE mood AS ENUM ('glad', 'sad');
CREATE TYPE spot AS (x int, y int);
CREATE TABLE post (id serial PRIMARY KEY, author_id bigint, title text, mood mood, day date, price numeric, meta jsonb, spot spot, key uuid);
CREATE FUNCTION load(body text) RETURNS void LANGUAGE sql AS $$
	SELECT pgbatis.load_mapper(format('<mapper namespace="blog">%s</mapper>', body))
$$;
-- A line for each property, and one for the rest.
CREATE FUNCTION parameters(statement text) RETURNS SETOF text LANGUAGE sql AS $$
	SELECT line FROM (SELECT pgbatis.describe(statement)->'parameters' AS schema) d, LATERAL (
		SELECT (schema - '{$schema,properties,$defs}'::text[])::text, '' UNION ALL
		SELECT format('  %s: %s', key, value), '1' || key FROM jsonb_each(schema->'properties') UNION ALL
		SELECT format('  #%s: %s', key, value), '2' || key FROM jsonb_each(schema->'$defs')) lines (line, place)
	ORDER BY place
$$;

SELECT load($$
<select id="search">SELECT title FROM post <bind name="pattern" value="'%' + word + '%'"/><where>
	<if test="word != null">title LIKE #{pattern}</if><if test="mood != null">AND mood = #{mood}</if>
	<if test="authors != null">AND author_id = ANY(#{authors})</if><if test="cheap">AND price &lt; #{price}</if>
	<if test="range != null">AND day BETWEEN #{range.from} AND #{range.to,jdbcType=DATE}</if>
	<if test="anything != null">AND meta = #{meta} AND spot = #{spot}::spot AND key = #{key}</if></where> ORDER BY ${sort}</select>
<select id="one">SELECT title FROM post WHERE id = #{id}</select>
<select id="lists">SELECT #{list[0]}::int <foreach collection="collection" item="n">, #{n}::int</foreach></select>
<select id="status">SELECT 1 FROM post WHERE title = #{status} <if test="status == 1 or sort == 'id'">ORDER BY ${sort}</if></select>
<select id="none">SELECT 1</select>
<select id="whole">SELECT title FROM post WHERE id = #{_parameter}</select>
<select id="open">SELECT #{filter}::jsonb <if test="filter.id != null">, #{filter.id}::int</if>, #{other}::int</select>
<select id="broken">SELECT nmae FROM post WHERE id = #{id} AND day = #{day,jdbcType=DATE}</select>
<insert id="addAll" useGeneratedKeys="true" keyProperty="id">INSERT INTO post (title, mood) VALUES
	<foreach collection="list" item="p" separator=",">(#{p.title}, #{p.mood})</foreach></insert>
<insert id="addWithKey"><selectKey keyProperty="id" order="BEFORE" resultType="int">SELECT 1000 + #{step}</selectKey>
	INSERT INTO post (id, title) VALUES (#{id}, #{title})</insert>
<update id="patch">UPDATE post SET <foreach collection="changes" index="column" item="value" separator=",">${column} = #{value}</foreach> WHERE id = #{id}</update>
<resultMap id="author" type="Author"><collection property="posts" column="id" select="postsOf"/></resultMap>
<select id="authors" resultMap="author">SELECT author_id AS id FROM post WHERE title = #{title}</select>
<select id="postsOf">SELECT title FROM post WHERE author_id = #{id} AND mood = #{_root.mood}</select>
$$);
SELECT pgbatis.describe('blog.one')->'parameters'->>'$schema';
SELECT parameters(id) FROM (SELECT id FROM pgbatis.statements ORDER BY line) s;

-- Options.
SELECT pgbatis.set_options('{"strictParameters": "true", "bigNumbers": "string"}');
SELECT parameters('blog.postsOf');
CREATE FUNCTION same(statement text, params jsonb) RETURNS jsonb IMMUTABLE RETURN params;
SELECT pgbatis.register_interceptor('same', 'parameters', 'public.same(text, jsonb)');
SELECT pgbatis.describe('blog.postsOf')->'parameters' ? 'required';
SELECT pgbatis.unregister_interceptor('same'), pgbatis.set_options('{"strictParameters": null, "bigNumbers": null}');

-- Declared classes.
SELECT pgbatis.load_types('{"classes": {
	"shop.State": {"enum": {"OPEN": 0, "PAID": 1}},
	"shop.Order": {"properties": {"id": "long", "state": "shop.State", "at": "java.util.Date", "seal": "byte[]",
		"lines": "java.util.List<shop.Line>", "other": "crm.Line", "params": "java.util.Map<java.lang.String,java.lang.Object>"}},
	"shop.Line": {"properties": {"order": "shop.Order"}}, "crm.Line": {"properties": {"day": "java.time.LocalDate"}}},
	"statements": {"blog.method": {"parameters": {"state": "shop.State", "line": "crm.Line"}}}}');
SELECT load($$
<select id="bean" parameterType="shop.Order">SELECT 1 FROM post WHERE id = #{id} AND title = #{params.title}</select>
<select id="beans" parameterType="crm.Line">SELECT 1 FROM post WHERE day IN <foreach collection="list" item="l" open="(" separator="," close=")">#{l.day}</foreach></select>
<select id="method">SELECT 1 FROM post WHERE id = #{state}</select>
$$);
SELECT parameters(id) FROM (SELECT id FROM pgbatis.statements ORDER BY line) s;

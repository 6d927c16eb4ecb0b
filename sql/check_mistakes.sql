-- check_mappers on mistakes that give a wrong document and no error, and on what only looks like a mistake.
-- A statement or map whose id begins with "ok" is a near miss: it must have no finding.
\pset format unaligned
\pset tuples_only on

CREATE TABLE shelf (id int, label text, street text);
CREATE TABLE pot (id int, shelf_id int, colour text, size int);
CREATE TABLE lid (shelf_id int, made date);

-- Loads a body as the namespace "t", in which its first line is line 2, and checks it.
CREATE FUNCTION findings(body text) RETURNS SETOF text LANGUAGE sql AS $$
	SELECT pgbatis.load_mapper('<mapper namespace="t">' || body || '</mapper>', 't.xml');
	SELECT concat_ws(' ', line, statement, severity, code || ':', message, '| ' || hint)
	FROM pgbatis.check_mappers('t');
$$;

-- A test and a placeholder with nearly the same name.
SELECT findings($$
<select id="dropped">SELECT id FROM pot <if test="shlfId != null">WHERE shelf_id = #{shelfId}</if></select>
<select id="swapped">SELECT id FROM pot <if test="size != null">WHERE size = #{szie}</if></select>
<select id="underscore">SELECT id FROM pot <if test="shelf_id != null">WHERE shelf_id = #{shelfId}</if></select>
<select id="inPath">SELECT id FROM pot <if test="q.color != null">WHERE colour = #{q.colour}</if></select>
<select id="half">SELECT id FROM pot <if test="colour != null and colur != ''">WHERE colour = #{colour}</if></select>
<select id="copied">SELECT id FROM pot <where><if test="size1 != null">size > #{size1}</if>
	<if test="size1 != null">AND size &lt; #{size2}</if></where></select>
<select id="loop">SELECT id FROM pot <if test="szes != null and szes.size() > 0">WHERE size = ANY(#{sizes})</if></select>
<select id="okFlag">SELECT id FROM pot <if test="bySize">WHERE size = #{size}</if></select>
<select id="okRange">SELECT id FROM pot <if test="size1 != null">WHERE size BETWEEN #{size1} AND #{size2}</if></select>
<select id="okItems">SELECT id FROM pot <if test="sizes != null">WHERE false
	<foreach collection="sizes" item="size">OR size = #{size}</foreach></if></select>
<select id="okShort">SELECT id FROM pot <if test="a != null">WHERE size = #{b}</if></select>
$$);

-- LIMIT on a joined collection, and a child with its parent's id.
SELECT findings($$
<resultMap id="pot" type="Pot"><id property="id" column="id"/><result property="colour" column="colour"/></resultMap>
<resultMap id="shelf" type="Shelf"><id property="id" column="id"/><collection property="pots" resultMap="pot" columnPrefix="p_"/></resultMap>
<sql id="join">SELECT s.id, p.id AS p_id, colour AS p_colour FROM shelf s JOIN pot p ON shelf_id = s.id ORDER BY s.id</sql>
<select id="limit" resultMap="shelf"><include refid="join"/> <if test="n != null">LIMIT #{n}</if></select>
<select id="offset" resultMap="shelf"><include refid="join"/> OFFSET 5</select>
<select id="wrapped" resultMap="shelf">SELECT * FROM (<include refid="join"/> FETCH FIRST ROW ONLY) page</select>
<select id="okAll" resultMap="shelf"><include refid="join"/> LIMIT ALL OFFSET 0</select>
<select id="okTies" resultMap="shelf"><include refid="join"/> FETCH FIRST ROW WITH TIES</select>
<select id="okParents" resultMap="shelf">SELECT s.id, p.id AS p_id, colour AS p_colour
	FROM (SELECT * FROM shelf LIMIT 2) s JOIN pot p ON shelf_id = s.id</select>
<resultMap id="sameId" type="Shelf"><id property="id" column="id"/><collection property="pots" resultMap="pot"/></resultMap>
<select id="one" resultMap="sameId">SELECT s.id, p.id AS pot, colour FROM shelf s JOIN pot p ON shelf_id = s.id</select>
<select id="two" resultMap="sameId">SELECT s.id, p.id, colour FROM shelf s JOIN pot p ON shelf_id = s.id</select>
<resultMap id="sameIdOfOne" type="Shelf"><id property="id" column="id"/><association property="first" resultMap="pot"/></resultMap>
<select id="association" resultMap="sameIdOfOne">SELECT s.id, colour FROM shelf s JOIN pot p ON shelf_id = s.id</select>
<resultMap id="okShared" type="Shelf"><id property="id" column="id"/>
	<association property="address"><id property="id" column="id"/><result property="street" column="street"/></association>
	<association property="lid"><id property="id" column="id"/><result property="made" column="made"/></association></resultMap>
<select id="okOneToOne" resultMap="okShared">SELECT id, street, made FROM shelf JOIN lid ON shelf_id = id LIMIT 1</select>
<resultMap id="okComposite" type="Shelf"><id property="id" column="shelf_id"/>
	<collection property="sizes"><id property="shelf" column="shelf_id"/><id property="size" column="size"/></collection></resultMap>
<select id="okPartOfKey" resultMap="okComposite">SELECT shelf_id, size FROM pot</select>
$$);

-- A type that names a result map, and resultType="object".
SELECT pgbatis.load_mapper('<mapper namespace="other"><resultMap id="lid" type="Lid"/></mapper>');
SELECT findings($$
<resultMap id="pot" type="shop.Pot"><id property="id" column="id"/></resultMap>
<resultMap id="Shelf" type="shop.Shelf"><id property="id" column="id"/>
	<collection property="pots" ofType="pot"/></resultMap>
<resultMap id="map" type="shop.Chart"/>
<select id="own" resultType="pot">SELECT id FROM pot</select>
<select id="foreign" resultType="other.lid">SELECT made FROM lid</select>
<select id="object" resultType="java.lang.Object">SELECT id, size FROM pot</select>
<select id="okClass" resultType="Shelf">SELECT id FROM shelf</select>
<select id="okBuiltIn" resultType="map">SELECT id FROM shelf</select>
<select id="okObject" resultType="object">SELECT id FROM pot</select>
$$);

-- A nested select that reads a key which it is not given.
SELECT findings($$
<resultMap id="keys" type="Shelf"><id property="id" column="id"/>
	<collection property="misspelt" column="{shelf=id}" select="byShelf"/>
	<collection property="absent" column="{shelfId=id}" select="byColour"/>
	<collection property="lostFilter" column="{shelf=id}" select="optional"/>
	<collection property="single" column="id" select="byColour"/>
	<collection property="okOptional" column="{shelfId=id}" select="optional"/>
	<collection property="okAnyName" column="id" select="byShelf"/>
	<collection property="okRoot" column="{shelfId=id}" select="byRoot"/></resultMap>
<select id="byShelf">SELECT id FROM pot WHERE shelf_id = #{shelfId}</select>
<select id="byColour">SELECT id FROM pot WHERE shelf_id = #{shelfId} AND colour = #{colour}</select>
<select id="byRoot">SELECT id FROM pot WHERE shelf_id = #{shelfId} AND colour = #{_root.colour}</select>
<select id="optional">SELECT id FROM pot <where><if test="shelfId != null">shelf_id = #{shelfId}</if></where></select>
$$);

-- A #{} where only SQL will do, and a method that no value has.
SELECT findings($$
<select id="sort">SELECT id FROM pot ORDER BY size,
	#{sort} DESC</select>
<select id="window">SELECT rank() OVER (ORDER BY #{by}::text) FROM pot</select>
<select id="okExpression">SELECT id FROM pot ORDER BY size = #{size}, CASE #{by} WHEN 'id' THEN id END</select>
<select id="interval">SELECT now() - INTERVAL #{age}</select>
<select id="method">SELECT 1 <if test="name != null and name.frobnicate(1)">+ 1</if></select>
<select id="okGetter">SELECT 1 <if test="bean.frobnicate()">+ 1</if></select>
$$);

-- Undefined properties.  No message has what stood in for a ${}.
SELECT findings($$
<select id="page">SELECT id FROM ${prefix}pot ORDER BY id ${pageClause}</select>
<select id="again">SELECT id FROM ${prefix}shelf</select>
<select id="schema">SELECT id FROM ${app.schema}.pot</select>
<insert id="option">INSERT INTO pot (colour) VALUES (#{colour, jdbcType=${textKind}})</insert>
<insert id="handler">INSERT INTO pot (colour) VALUES (#{colour, typeHandler=${handler}})</insert>
<select id="quoted">SELECT id FROM pot WHERE colour = 'a' '%${q}%'</select>
<select id="alias" resultType="map">SELECT id AS ${a}, size AS ${b} FROM pot</select>
<select id="tested">SELECT id FROM pot ORDER BY id <if test="direction != null">${direction}</if></select>
<select id="criteria">SELECT id FROM pot WHERE true <foreach collection="all" item="c">AND ${c.condition} #{c.value}</foreach> AND sise = 1</select>
$$);

-- A flag beside its negation, and a <choose> that needs a branch far away.
SELECT findings($$
<select id="okNegation">SELECT id FROM pot <if test="big != null">WHERE size <if test="big">> 1</if> <if test="!big">&lt;= 1</if></if></select>
<select id="falseIsEmpty">SELECT id FROM pot <if test="q.big != null and q.big != ''">WHERE size
	<if test="q.big == true">> 1</if> <if test="not q.big">&lt;= 1</if></if></select>
<select id="okColumns">SELECT <if test="wide">id AS n</if> <if test="!wide">size AS n</if> FROM pot</select>
$$);
SELECT findings($$
<select id="far">SELECT id, <if test="wide">size</if> FROM pot WHERE true$$ || string_agg(format('<if test="a%s">AND true</if>', n), '') || $$
	<if test="op != null and !op.equals('none')"><if test="n != null">AND size
		<choose><when test="op.equals('eq')">=</when><when test="op.equals('gt')">></when></choose> #{n}</if></if></select>
$$) FROM generate_series(1, 50) n;

-- A table that another namespace creates.
SELECT pgbatis.load_mapper($$<mapper namespace="other"><update id="prepare">CREATE TEMP TABLE doomed (id int)</update>
	<update id="copy">SELECT id INTO TEMP spared FROM pot</update></mapper>$$);
SELECT findings($$
<delete id="sweep">DELETE FROM pot USING doomed WHERE doomed.id = pot.id</delete>
<select id="qualified">SELECT id FROM public.spared</select>
<select id="nowhere">SELECT id FROM undoomed</select>
$$);

-- What statements share is said once, unless it makes calls fail.
SELECT findings($$
<sql id="in">id IN <foreach collection="ids" item="id" open="(" separator="," close=")">#{id}</foreach></sql>
<resultMap id="pot" type="Pot"><constructor><arg name="size" column="size"/></constructor>
	<result property="colour" column="colour"/></resultMap>
<select id="a" resultMap="pot">SELECT id FROM pot WHERE <include refid="in"/></select>
<select id="b" resultMap="pot">SELECT id FROM pot WHERE <include refid="in"/></select>
<select id="c" resultMap="pot">SELECT size FROM pot WHERE <include refid="in"/></select>
<resultMap id="wide" type="Pot"><result property="a" column="a"/><result property="b" column="b"/>
	<result property="c" column="c"/><result property="d" column="d"/></resultMap>
<select id="narrow" resultMap="wide">SELECT id FROM pot</select>
$$);

-- A <cache> that nothing can be kept in.
CREATE FUNCTION cache_findings(body text) RETURNS SETOF text LANGUAGE sql AS $$
	SELECT f FROM findings('<cache/>' || body) f WHERE f NOT LIKE '%cache-unavailable%';
$$;
SELECT cache_findings($$<select id="clock">SELECT now()</select><select id="dice">SELECT random()</select>$$);
SELECT cache_findings($$<select id="lock">SELECT id FROM pot FOR UPDATE</select>$$);
SELECT cache_findings($$<select id="declines" useCache="false">SELECT id FROM pot</select>$$);
SELECT cache_findings($$<select id="okSometimes">SELECT id FROM pot <if test="lock">FOR UPDATE</if></select>$$);
SELECT cache_findings(format($$<resultMap id="m" type="Pot"><association property="luck" column="id" select="dice" fetchType="%s"/></resultMap>
	<select id="%s" resultMap="m">SELECT id FROM pot</select><select id="dice">SELECT random()</select>$$, fetch_type, id))
FROM (VALUES ('lazy', 'okLazy'), ('eager', 'parent')) v (fetch_type, id);
SELECT pgbatis.load_mapper('<mapper namespace="other"><cache-ref namespace="t"/><select id="pots">SELECT id FROM pot</select></mapper>');
SELECT cache_findings($$<select id="okSharedWithOther">SELECT now()</select>$$);
SELECT pgbatis.drop_mapper('other'), pgbatis.drop_mapper('t.xml');

-- A plugin.
SET client_min_messages = error;
SELECT pgbatis.load_config('<configuration><plugins>
	<plugin interceptor="shop.Tenants"/></plugins></configuration>');
SELECT * FROM pgbatis.check_mappers();

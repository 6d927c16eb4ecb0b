-- check_mappers.  A statement whose id begins with "ok" is a near miss: it must have no finding.
\pset format unaligned
\pset tuples_only on

CREATE TABLE author (id serial PRIMARY KEY, name text, born date, rank smallint, secret text, tags text[]);
CREATE TABLE post (id serial PRIMARY KEY, author_id int, title text, kind text, views int, at timestamptz);

-- Loads a body as the namespace "t", in which its first line is line 2, and checks it.
CREATE FUNCTION findings(body text, raw boolean DEFAULT false, hints boolean DEFAULT false)
RETURNS SETOF text LANGUAGE sql AS $$
	SELECT pgbatis.load_mapper('<mapper namespace="t">' || body || '</mapper>', 't.xml', raw);
	SELECT concat_ws(' ', line, statement, severity, code || ':', message, CASE WHEN hints THEN '| ' || hint END)
	FROM pgbatis.check_mappers('t');
$$;

-- SQL that does not analyse, at the line of the mistake.
SELECT findings($$
<select id="table">SELECT * FROM autor</select>
<select id="column">SELECT id,
	nmae
	FROM author</select>
<select id="syntax">SELECT id FROM author WHERE</select>
<select id="function">SELECT nosuch(#{a}) FROM author</select>
<select id="types">SELECT id FROM author WHERE id = #{id} AND name = 1</select>
<select id="literal">SELECT id FROM author WHERE born = 'soon' AND id = #{id}</select>
<select id="afterCure">SELECT born + #{days} FROM author WHERE nmae = #{name}</select>
<select id="afterCures">SELECT 1 FROM post, (VALUES (#{a})) v (n) WHERE id = v.n AND title = 1</select>
<select id="aroundCure">SELECT nosuch(born + #{days}) FROM author</select>
<select id="noCure">SELECT id FROM post WHERE at > now() - #{age}</select>
<insert id="arity">INSERT INTO author (name, born) VALUES (#{name})</insert>
<update id="commit">COMMIT</update>
<sql id="columns">id,
	titel</sql>
<select id="included">SELECT <include refid="columns"/> FROM post</select>
<select id="quoted">SELECT id FROM author WHERE name LIKE '%#{name}%'</select>
<select id="okComment">SELECT id FROM author -- WHERE name = '#{name}' #{}
</select>
$$, hints => true);

-- What some type of parameter would cure is no error.
SELECT findings($$
<select id="okDate">SELECT id FROM author WHERE born + #{n} > current_date - #{m}</select>
<select id="okSum">SELECT #{a} + #{b} AS x, -#{c} AS y, #{d} * #{e} - #{f} AS z</select>
<select id="okUnnest">SELECT * FROM author WHERE id IN (SELECT unnest(#{ids})) AND name IN (SELECT unnest(#{names}))</select>
<select id="okLimit">SELECT id FROM author LIMIT #{size} OFFSET (#{page} - 1) * #{size}</select>
<select id="okSeries">SELECT * FROM generate_series(#{from}, #{to})</select>
<select id="okNull">SELECT id FROM author WHERE #{q} IS NULL OR name LIKE concat('%', #{q})</select>
<select id="okCoalesce">SELECT id FROM author WHERE id = coalesce(#{a}, #{b})</select>
<select id="okJson">SELECT to_jsonb(#{a}) AS a, #{b} -> 'x' AS b, cardinality(#{c}) AS c</select>
<select id="okInterval">SELECT id FROM post WHERE at > now() - #{days} * interval '1 day'</select>
<update id="okValues">UPDATE post SET views = v.views FROM (VALUES
	<foreach collection="list" item="p" separator=",">(#{p.id}, #{p.views}, #{p.draft}, #{p.title})</foreach>
	<if test="list.isEmpty()">(0, 0, false, '')</if>
	) v (id, views, draft, title) WHERE post.id = v.id AND NOT v.draft AND post.title = v.title</update>
<update id="okCase">UPDATE post SET views = CASE WHEN #{up} THEN #{a} ELSE #{b} END WHERE id = #{id}</update>
$$);

-- Every branch is reached: each has a mistake of its own.
SELECT findings($$
<select id="s">SELECT id FROM post <where>
	<if test="a != null and a != ''">AND null_test</if>
	<if test="b == 'draft'">AND string_test</if>
	<if test="c gt 100 and c lt 102">AND number_test</if>
	<if test="d != null and d.size() > 3">AND size_test</if>
	<if test="e and !f">AND boolean_test</if>
	<if test="g.h.i == 2"><if test="g.j in {7, 8}">AND nested_test</if></if>
	<if test="k != null and k.trim().startsWith('ab')">AND method_test</if>
	<if test="@org.apache.commons.lang3.StringUtils@isNotBlank(l)">AND static_test</if>
	<if test="_parameter.containsKey('mm') and n.isOpen()">AND key_test</if>
	<choose>
		<when test="o == 1">AND first_when</when>
		<when test="o == 2 or o == 1">AND second_when</when>
		<when test="o == null"/>
		<otherwise>AND last_branch</otherwise>
	</choose>
	<bind name="twice" value="p == null ? 0 : p * 2"/><if test="twice == 4">AND bind_test</if>
	<foreach collection="items" item="item"><if test="item.kind == 'xx'">AND item_test</if></foreach>
</where></select>
$$);

-- Branches are combined only as parameters can combine them.
SELECT findings($$
<select id="okExclusive">SELECT id FROM post
	<if test="sort == 'new'">ORDER BY at</if> <if test="sort != 'new'">ORDER BY id</if></select>
<select id="okTogether">SELECT p.id FROM post p <if test="name != null">JOIN author a ON a.id = author_id</if>
	<where><if test="name != null">a.name = #{name}</if></where></select>
<select id="okOtherDatabase">SELECT id FROM post <if test="_databaseId == 'oracle' and n != null">WHERE rownum = 1</if></select>
<select id="needsOther">SELECT p.id FROM post p <if test="joined">JOIN author a ON a.id = author_id</if>
	<where><if test="name != null">a.name = #{name}</if></where></select>
<select id="excludesOther">SELECT id FROM post
	<if test="byTime">ORDER BY at</if> <if test="byId">ORDER BY id</if></select>
<update id="emptySet">UPDATE post <set><if test="title != null">title = #{title},</if></set> WHERE id = #{id}</update>
<update id="okSet">UPDATE post <set>at = now(), <if test="title != null">title = #{title},</if></set> WHERE id = #{id}</update>
<update id="emptySetAndTypo">UPDATE post <set><if test="title != null">titel = #{title},</if></set> WHERE id = #{id}</update>
<select id="noWhere">SELECT id FROM post <if test="id != null">AND id = #{id}</if></select>
<select id="oneTable">SELECT title FROM <choose><when test="posts">post</when><otherwise>author</otherwise></choose></select>
<select id="contradiction">SELECT id FROM post <if test="a != null"><if test="a == null">nonsense here</if></if></select>
<select id="noChoice">SELECT id FROM post <if test="n != null">WHERE id <choose><when test="op == 'eq'">=</when>
	<when test="op == 'ne'">!=</when><otherwise/></choose> #{n}</if></select>
<select id="noSeparator">SELECT id FROM post WHERE id IN (0, <foreach collection="ids" item="id">#{id}</foreach>)</select>
$$, hints => true);

-- An empty <foreach>, and a WHERE that can go.
SELECT findings($$
<select id="in">SELECT id FROM post WHERE id IN
	<foreach collection="ids" item="id" open="(" separator="," close=")">#{id}</foreach></select>
<select id="nullGuard">SELECT id FROM post <if test="ids != null">WHERE id IN
	<foreach collection="ids" item="id" open="(" separator="," close=")">#{id}</foreach></if></select>
<select id="okGuard">SELECT id FROM post <if test="ids != null and ids.size > 0">WHERE id IN
	<foreach collection="ids" item="id" open="(" separator="," close=")">#{id}</foreach></if></select>
<select id="okHarmless">SELECT id FROM post WHERE false <foreach collection="ids" item="id">OR id = #{id}</foreach></select>
<delete id="where">DELETE FROM post <where><if test="id != null">id = #{id}</if></where></delete>
<update id="alwaysTrue">UPDATE post SET views = 0 WHERE 1 = 1 <if test="id != null">AND id = #{id}</if></update>
<delete id="loop">DELETE FROM post <foreach collection="ids" item="id" open="WHERE id IN (" separator="," close=")">#{id}</foreach></delete>
<delete id="okAll">DELETE FROM post</delete>
<delete id="okKept">DELETE FROM post <where>kind = #{kind} <if test="id != null">AND id = #{id}</if></where></delete>
<delete id="okFalse">DELETE FROM post WHERE <choose><when test="id != null">id = #{id}</when><otherwise>1 = 0</otherwise></choose></delete>
$$, hints => true);

-- ${}
SELECT findings($$
<select id="order">SELECT id FROM post ORDER BY ${column} ${direction}</select>
<select id="table">SELECT anything FROM log_${year}</select>
<select id="joins">SELECT a.name, born FROM post ${joins}</select>
<select id="columns">SELECT ${columns} FROM post ORDER BY some_alias</select>
<select id="typoBefore">SELECT titel FROM post ORDER BY ${column}</select>
<select id="typoAfter">SELECT id FROM post p WHERE p.${column} = #{value} AND titel = 'x'</select>
<select id="tableAfter">SELECT ${columns} FROM psot</select>
<select id="syntaxBefore">SELEC id FROM ${table}</select>
<select id="typoAuthored"><bind name="by" value="'titel'"/>SELECT id FROM post ORDER BY ${by}</select>
<select id="okAuthored"><bind name="by" value="'title'"/>SELECT id FROM post ORDER BY ${by}</select>
<select id="okInQuotes">SELECT id FROM post WHERE title LIKE '%${q}%' AND at > '${day}'</select>
<update id="pairs">UPDATE post SET <foreach collection="row" index="k" item="v" separator=",">${k} = #{v}</foreach> WHERE id = 1</update>
$$);
SELECT findings($$
<select id="raw">SELECT id FROM post WHERE title = '${title}'</select>
<select id="okAuthored"><bind name="by" value="'title'"/>SELECT id FROM post ORDER BY ${by}</select>
$$, raw => true);

-- References and expressions, used or not.
SELECT pgbatis.load_mapper($$<mapper namespace="other"><sql id="own">1</sql>
	<select id="ok">SELECT <include refid="t.okForOthers"/></select></mapper>$$);
SET client_min_messages = error;
SELECT findings($$
<select id="map" resultMap="nomap">SELECT 1</select>
<select id="fragment">SELECT <include refid="nofragment"/> <if test="a">, 2</if></select>
<select id="parameters" parameterMap="noparameters">SELECT ?</select>
<select id="expression">SELECT 1 <if test="a ==">, 2</if> <if test="b">, nmae</if></select>
<select id="placeholder">SELECT #{a,jdbcType=NOPE}, #{b,size=1}</select>
<select id="timeout" timeout="soon">SELECT 1</select>
<select id="language" lang="com.example.Velocity">#if SELECT</select>
<resultMap id="unused" type="A"><association property="a" column="a" select="noselect"/>
	<association property="b" resultMap="nowhere.map"/><id column="id"/></resultMap>
<resultMap id="orphan" type="A" extends="noparent"/>
<sql id="unusedFragment"><if test="a b"><include refid="nofragment"/></if></sql>
<sql id="shared"><if test="(">x</if></sql>
<select id="user1">SELECT 1 <include refid="shared"/></select>
<select id="user2">SELECT 2 <include refid="shared"/></select>
<sql id="okTemplate"><include refid="${which}"/><if test="${name} != null">x</if></sql>
<sql id="okForOthers"><include refid="own"/></sql>
$$);
RESET client_min_messages;
SELECT pgbatis.drop_mapper('other');

-- A statement that cannot be compiled stops no other.
SELECT findings(E'\n<sql id="f0">xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx</sql>'
	|| string_agg(format('<sql id="f%s">%s</sql>', n, repeat(format('<include refid="f%s"/>', n - 1), 10)), '') || $$
<select id="bomb"><include refid="f9"/></select>
<sql id="self"><include refid="self"/></sql><select id="circle"><include refid="self"/></select>
<select id="after">SELECT nmae FROM author</select>
$$) FROM generate_series(1, 9) n;
SELECT findings('<select id="wide">SELECT 1' || string_agg(format('<if test="a == %s">+ 1</if>', n), '') || '</select>')
FROM generate_series(1, 1500) n;
SELECT findings('<select id="wider">SELECT 1' || string_agg(format('<if test="a%s">+ 1</if>', n), '') || '</select>')
FROM generate_series(1, 20000) n;
SELECT findings('<select id="deep">SELECT 1' || repeat('<foreach collection="list">', 40) || '+ 1' || repeat('</foreach>', 40) || '</select>');

-- Statics and handlers.  The registered functions would raise an error if they were called.
CREATE FUNCTION trap(text) RETURNS text LANGUAGE plpgsql AS $$BEGIN PERFORM nextval('calls'); RAISE 'called'; END$$;
CREATE SEQUENCE calls;
CREATE FUNCTION gone(text) RETURNS text RETURN $1;
SELECT pgbatis.register_static('com.example.Util@known', 'trap'), pgbatis.register_type_handler('com.example.Known', 'trap', 'trap'),
	pgbatis.register_static('com.example.Util@gone', 'gone'), pgbatis.register_type_handler('com.example.Gone', 'gone');
DROP FUNCTION gone;
SELECT findings($$
<select id="static">SELECT 1 <if test="@com.example.Util@unknown(a)">, 2 AS b</if></select>
<select id="dropped">SELECT id FROM author WHERE name = #{a,typeHandler=com.example.Gone} <if test="@com.example.Util@gone(a)"/></select>
<select id="behindStatic">SELECT 1 <if test="@com.example.Util@known(a)">, nmae</if></select>
<select id="maybeExclusive">SELECT 1 <if test="@com.example.Util@known(a)">ORDER BY 1</if> <if test="!@com.example.Util@known(a)">ORDER BY 1</if></select>
<select id="okStatic"><bind name="b" value="@com.example.Util@known(a)"/>SELECT #{b} <if test="@java.lang.Math@abs(n) > 1">, 2 AS b</if></select>
<update id="handler">UPDATE author SET secret = #{s,typeHandler=com.example.Crypt} WHERE id = 1</update>
<update id="okHandler">UPDATE author SET secret = #{s,typeHandler=com.example.Known}, tags = #{t,typeHandler=com.example.Tags} WHERE id = 1</update>
<resultMap id="m" type="A"><result property="secret" column="secret" typeHandler="com.example.Crypt"/>
	<result property="name" column="name" typeHandler="com.example.Known"/>
	<result property="tags" column="tags" typeHandler="com.example.Tags"/></resultMap>
<select id="column" resultMap="m">SELECT * FROM author</select>
$$);

-- Quirks.
SELECT findings($$
<select id="zero">SELECT id FROM post <if test="views != null and views != ''">WHERE views = #{views}</if></select>
<select id="zeroByTest">SELECT id FROM post <if test="n != '' and n > 5">LIMIT 5</if></select>
<select id="okZero">SELECT id FROM post <if test="views != '' or views == 0">WHERE views = #{views}</if></select>
<select id="okText">SELECT id FROM post <if test="title != null and title != ''">WHERE title = #{title}</if></select>
<select id="character">SELECT id FROM post <if test="kind == 'A'">LIMIT 1</if></select>
<select id="equals">SELECT id FROM post <if test="'1'.equals(kind) or kind == null">LIMIT 1</if></select>
<select id="okString">SELECT id FROM post <if test='kind == "A" or kind == &apos;B&apos;.toString() or kind == &apos;CD&apos;'>LIMIT 1</if></select>
<select id="okCharAt">SELECT id FROM post <if test="kind != null and kind.charAt(0) == 'A'">LIMIT 1</if></select>
<select id="assignment">SELECT id FROM post <if test="kind = 1">LIMIT 1</if></select>
<select id="bind">SELECT id FROM post WHERE false <foreach collection="words" item="w">
	<bind name="p" value="'%' + w"/> OR title LIKE #{p}</foreach></select>
<select id="okBind">SELECT id FROM post WHERE false <foreach collection="words" item="w">
	<bind name="p" value="'%' + q"/><bind name="long" value="w.length() > 2"/>
	<if test="long">OR title LIKE #{p} || #{w}</if></foreach></select>
$$, hints => true);

-- Result maps.
SELECT findings($$
<resultMap id="author" type="Author"><id property="id" column="ID"/>
	<result property="name" column="name"/></resultMap>
<resultMap id="post" type="Post"><id property="id" column="id"/>
	<association property="author" resultMap="author" columnPrefix="a_"/>
	<association property="parent" resultMap="post" columnPrefix="p_"/>
	<collection property="byKey" column="author_id" select="okAuthor"/>
	<collection property="byParts" column="{id=author_id,kind=kind}" select="okAuthor"/>
	<discriminator column="kind" javaType="string"><case value="x">
		<result property="views" column="views"/></case></discriminator></resultMap>
<select id="okAuthor" resultMap="author">SELECT id <if test="full">, name</if> FROM author</select>
<select id="plain" resultMap="author">SELECT id FROM author</select>
<select id="okPost" resultMap="post">SELECT *, 1 AS a_id, '' AS a_name FROM post</select>
<select id="few" resultMap="post">SELECT id, 1 AS a_id FROM post</select>
<select id="noPrefix" resultMap="post">SELECT * FROM post</select>
<select id="star" resultMap="author">SELECT ${columns} FROM author</select>
<select id="twice" resultType="map">SELECT * FROM post JOIN author ON author.id = author_id</select>
<select id="okScalar" resultType="int">SELECT id, id FROM post</select>
<resultMap id="noId" type="Author"><result property="name" column="name"/>
	<collection property="posts" ofType="Post"><result property="title" column="title"/></collection>
	<collection property="okTitles" ofType="string"><result column="title"/></collection></resultMap>
<resultMap id="okFlat" type="Author"><result property="name" column="name"/>
	<collection property="posts" column="id" select="okPost"/></resultMap>
<resultMap id="linked" type="Post"><id property="id" column="id"/>
	<association property="author" resultSet="authors" column="author_id" foreignColumn="id" resultMap="author"/></resultMap>
<select id="sets" resultMap="linked" resultSets="posts,authors">SELECT * FROM post; SELECT name FROM author</select>
<select id="okSets" resultMap="linked" resultSets="posts,authors">SELECT * FROM post; SELECT * FROM author</select>
$$);

-- Several commands, utility commands, keys and calls, in a transaction that cannot write.
CREATE PROCEDURE halve(n int, OUT half int) LANGUAGE plpgsql AS $$BEGIN half := nextval('calls'); END$$;
SELECT count(*) FROM findings($$
<update id="second">UPDATE post SET views = 0 WHERE id = #{id}; UPDATE psot SET views = 0</update>
<update id="made">CREATE TEMP TABLE scratch (n int); INSERT INTO scratch VALUES (1); SELEC 1</update>
<select id="madeElsewhere">SELECT * FROM scratch</select>
<update id="altered">ALTER TABLE post ADD extra int; UPDATE post SET extra = 1</update>
<insert id="key" useGeneratedKeys="true" keyProperty="id" keyColumn="ident">INSERT INTO post (title) VALUES (#{title})</insert>
<insert id="okKey" useGeneratedKeys="true" keyProperty="id" keyColumn="ID">INSERT INTO post (title) VALUES (#{title})</insert>
<insert id="selectKey">INSERT INTO post (id) VALUES (#{id})
	<selectKey keyProperty="id" order="BEFORE" resultType="int">SELECT nextval('nosequence')</selectKey></insert>
<insert id="okSelectKey">INSERT INTO post (id) VALUES (#{id})
	<selectKey keyProperty="id" order="BEFORE" resultType="int">SELECT nextval('calls')</selectKey></insert>
<update id="call" statementType="CALLABLE">{call halv(#{n}, #{half,mode=OUT})}</update>
<update id="outputs" statementType="CALLABLE">{call halve(#{n,mode=INOUT}, #{half,mode=OUT})}</update>
<update id="braces" statementType="CALLABLE">{halve(1)}</update>
<update id="okCall" statementType="CALLABLE">{call halve(#{n}, #{half,mode=OUT})}</update>
<update id="okFunction" statementType="CALLABLE">{#{r,mode=OUT} = call trap(#{n})}</update>
<cache/>
$$);
BEGIN READ ONLY;
SELECT line, statement, severity, code, message FROM pgbatis.check_mappers();
SELECT count(*) AS locks FROM pg_locks WHERE relation IN ('post'::regclass, 'author'::regclass) AND pid = pg_backend_pid();
COMMIT;
SELECT is_called, (SELECT is_called FROM post_id_seq), (SELECT count(*) FROM post), to_regclass('scratch') FROM calls;

-- It sees the schema as it is now, and anyone may call it.
SELECT findings('<select id="s">SELECT extra FROM post</select>');
ALTER TABLE post ADD extra int;
CREATE ROLE regress_checker;
SET ROLE regress_checker;
SELECT count(*) FROM pgbatis.check_mappers();
RESET ROLE;
DROP ROLE regress_checker;

SELECT * FROM pgbatis.check_mappers('tt');
\echo :LAST_ERROR_SQLSTATE

-- Result mapping that needs real classes in Java, so that the conformance suites cannot ask for it.
\pset format unaligned
\pset tuples_only on
SELECT pgbatis.load_mapper($x$<mapper namespace="m">
  <select id="aliases" resultType="app.User">
    SELECT 1 AS userId, 2 fullName, 3 AS "Quoted", 4 AS UPPER, x.innerAlias, (SELECT 5 AS userID) AS other,
           1 IS DISTINCT FROM 2 AS isNew, 'a, b' /* AS noT */ AS noT, ARRAY[1, 2] AS someIds
    FROM (SELECT 6 AS innerAlias) x
  </select>
  <select id="aliasesInMap" resultType="map">SELECT 1 AS userId</select>
  <select id="untyped">SELECT 1 AS userId UNION SELECT 2 AS userID ORDER BY 1</select>

  <resultMap id="tag" type="app.Tag" autoMapping="false"><result property="word" column="word"/></resultMap>
  <resultMap id="built" type="app.Post">
    <constructor>
      <idArg column="id" javaType="string"/>
      <arg name="heading" column="title"/>
      <arg name="first" resultMap="tag"/>
      <arg name="tags" resultMap="tag" javaType="list" columnPrefix="t_"/>
      <arg name="double" column="id" select="double"/>
    </constructor>
    <result property="size" column="size"/>
  </resultMap>
  <select id="double" resultType="int">SELECT #{id} * 2</select>
  <select id="built" resultMap="built">
    SELECT * FROM (VALUES (1, 'One', 'a', 'a', 7), (1, 'One', 'b', 'b', 7), (2, NULL, NULL, NULL, NULL),
                          (NULL, NULL, NULL, NULL, 9)) v (id, title, word, t_word, size)
  </select>
  <select id="noArgument" resultMap="built">SELECT 1 AS id</select>

  <resultMap id="bare" type="app.Post">
    <id property="id" column="id"/>
    <collection property="tags" ofType="app.Tag" columnPrefix="t_" autoMapping="true"/>
    <association property="all" javaType="java.util.List" resultMap="tag" columnPrefix="t_"/>
  </resultMap>
  <select id="bare" resultMap="bare">
    SELECT 1 AS id, w AS t_word FROM unnest('{a,b,a}'::text[]) w
  </select>

  <resultMap id="base" type="app.Base"><id property="z" column="z"/></resultMap>
  <resultMap id="ordered" type="app.Post" extends="base" autoMapping="true">
    <result property="y.b" column="b"/>
    <association property="self" resultMap="ordered"/>
  </resultMap>
  <select id="ordered" resultMap="ordered">SELECT 1 AS a, 2 AS b, 3 AS z</select>

  <resultMap id="java" type="app.Row">
    <result property="day" column="day" javaType="java.util.Date"/>
    <result property="date" column="at" javaType="java.time.LocalDate"/>
    <result property="time" column="at" javaType="java.time.LocalTime"/>
    <result property="letter" column="word" javaType="char"/>
    <result property="flag" column="word" javaType="boolean"/>
    <result property="small" column="n" javaType="byte"/>
    <result property="whole" column="n" javaType="java.math.BigInteger"/>
    <result property="state" column="word" javaType="app.State"/>
  </resultMap>
  <select id="java" resultMap="java">
    SELECT DATE '2031-02-03' AS day, TIMESTAMP '2031-02-03 04:05:06' AS at, 'yes' AS word, #{n} AS n
  </select>
  <select id="stored" resultType="app.Row">
    SELECT '{"$lazy": {"x": 1}}'::jsonb AS doc, TIMESTAMPTZ '2031-01-01 00:00Z' AS at
  </select>
  <select id="keyed" resultType="map">SELECT n AS "k.n", n % 2 AS odd FROM generate_series(1, 3) n</select>
</mapper>$x$);

-- An unquoted alias keeps its spelling in a class, and not in a map.
SELECT pgbatis.select_json('aliases');
SELECT pgbatis.select_json('aliasesInMap');
SELECT pgbatis.select_json('untyped');
-- Constructor arguments are properties; without any of them there is no object.
SELECT pgbatis.select_json('built');
SELECT pgbatis.select_json('noArgument');
-- A map without mappings is keyed by what it auto-maps; javaType can make an association an array.
SELECT pgbatis.select_json('bare');
-- Keys are in mapping order, and $ref has the ids beside it.
SELECT pgbatis.select_json('ordered');
SELECT pgbatis.select_json('java', '{"n": -127.9}');
SELECT pgbatis.select_json('java', '{"n": 128}');
SET TimeZone = 'Asia/Tokyo';
SELECT pgbatis.select_one('stored', expand => '{*}');
SELECT pgbatis.select_map('keyed', key => 'k.n');
SELECT pgbatis.select_map('keyed', key => 'missing');
SELECT pgbatis.select_map('keyed');
SELECT pgbatis.select_map('double', '1', 'id');
SELECT pgbatis.select_one('keyed');
SELECT pgbatis.select_one(NULL);

SELECT pgbatis.load_config('<configuration><settings>
  <setting name="mapUnderscoreToCamelCase" value="true"/></settings></configuration>');
SELECT pgbatis.load_mapper('<mapper namespace="camel"><select id="camel" resultType="app.User">
  SELECT 1 AS USER_NAME, 2 AS firstName, 3 AS home_ZIP, 4 AS ID</select></mapper>');
SELECT pgbatis.select_json('camel');

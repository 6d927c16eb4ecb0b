-- Mapping loses and invents nothing unannounced.  The suite joined-classes has what MyBatis can answer.
\pset format unaligned
\pset tuples_only on

-- Constructor arguments without names get different ones.
SELECT pgbatis.load_mapper($x$<mapper namespace="args">
  <resultMap id="port" type="Port"><id property="name" column="name"/></resultMap>
  <select id="twice" resultType="int">SELECT #{id} * 2</select>
  <select id="thrice" resultType="int">SELECT #{id} * 3</select>
  <sql id="row">SELECT 1 AS id, 'c' AS code, 'Ayr' AS name, 'Oslo' AS from_name, 'Riga' AS to_name</sql>
  <resultMap id="alone" type="T"><constructor>
    <idArg column="code"/><arg column="id" select="twice"/><arg column="{id=id}" select="thrice"/>
    <arg resultMap="port" columnPrefix="to_"/></constructor></resultMap>
  <resultMap id="selects" type="T"><constructor>
    <arg column="id" select="twice"/><arg column="id" select="thrice"/><arg column="id" select="thrice"/>
    <arg column="id"/></constructor></resultMap>
  <resultMap id="lists" type="T"><constructor>
    <idArg column="id"/><arg resultMap="port" javaType="list"/>
    <arg resultMap="port" columnPrefix="from_" javaType="list"/>
    <arg resultMap="port" columnPrefix="to_" javaType="list"/></constructor></resultMap>
  <resultMap id="types" type="T"><constructor>
    <idArg column="id"/><arg column="id"/><arg column="id" javaType="string"/>
    <arg name="arg2" column="code"/></constructor></resultMap>
  <resultMap id="properties" type="T">
    <constructor><idArg column="id" javaType="int"/><arg column="code"/><arg column="name"/></constructor>
    <id property="id" column="ID"/><result property="code" column="to_name"/>
    <result property="name.first" column="from_name"/></resultMap>
  <resultMap id="base" type="T" autoMapping="false"><constructor><idArg column="id"/></constructor>
    <discriminator column="code" javaType="string">
      <case value="c"><result property="id" column="name"/></case></discriminator></resultMap>
  <resultMap id="heir" type="T" extends="base" autoMapping="false"><result property="id" column="code"/></resultMap>
  <resultMap id="written" type="T"><constructor>
    <arg name="a" column="id"/><arg name="a" column="code"/></constructor></resultMap>
  <select id="alone" resultMap="alone"><include refid="row"/></select>
  <select id="selects" resultMap="selects">SELECT 1 AS id</select>
  <select id="lists" resultMap="lists"><include refid="row"/></select>
  <select id="types" resultMap="types">SELECT 1 AS id, 'c' AS code</select>
  <select id="properties" resultMap="properties"><include refid="row"/></select>
  <select id="case" resultMap="base">SELECT 1 AS id, 'c' AS code, 'Ayr' AS name</select>
  <select id="heir" resultMap="heir"><include refid="row"/></select>
  <select id="written" resultMap="written"><include refid="row"/></select>
</mapper>$x$);
SELECT id, pgbatis.select_json('args.' || id) FROM unnest('{alone,selects,lists,types,properties,case,heir}'::text[]) id;
SELECT pgbatis.select_json('args.written');
SELECT statement, code, message FROM pgbatis.check_mappers('args') WHERE severity = 'error';

-- Several children where one is kept.
SELECT pgbatis.load_mapper($x$<mapper namespace="one">
  <resultMap id="port" type="Port"><id property="name" column="name"/></resultMap>
  <resultMap id="untyped" type="T"><constructor>
    <idArg column="id"/><arg name="ports" resultMap="port"/></constructor></resultMap>
  <resultMap id="typed" type="T"><constructor>
    <idArg column="id"/><arg name="port" resultMap="port" javaType="Port"/></constructor></resultMap>
  <resultMap id="association" type="T"><id property="id" column="id"/>
    <association property="port" resultMap="port"/></resultMap>
  <resultMap id="keyless" type="T"><id property="id" column="id"/>
    <association property="holder"><collection property="ports" resultMap="port"/></association></resultMap>
  <resultMap id="inside" type="T"><id property="id" column="id"/>
    <association property="port" resultMap="port"/><collection property="port.near" resultMap="port"/></resultMap>
  <resultMap id="beside" type="T"><constructor><idArg column="id"/><arg name="port" resultMap="port"/></constructor>
    <association property="rest" autoMapping="true"/>
    <collection property="boats" ofType="int"><id column="boat"/></collection></resultMap>
  <select id="beside" resultMap="beside" resultOrdered="true">SELECT 1 AS id, 'Oslo' AS name, generate_series(1, 2) boat</select>
  <sql id="rows">SELECT id, name FROM generate_series(1, 2) id, unnest(#{names}::text[]) name ORDER BY 1, 2 NULLS FIRST</sql>
  <select id="ordered" resultMap="untyped" resultOrdered="true"><include refid="rows"/></select>
  <select id="untyped" resultMap="untyped"><include refid="rows"/></select>
  <select id="typed" resultMap="typed" resultOrdered="true"><include refid="rows"/></select>
  <select id="association" resultMap="association"><include refid="rows"/></select>
  <select id="keyless" resultMap="keyless"><include refid="rows"/></select>
  <select id="inside" resultMap="inside"><include refid="rows"/></select>
</mapper>$x$);
SELECT id, pgbatis.select_json('one.' || id, '{"names": ["Oslo", "Oslo"]}')
FROM unnest('{ordered,untyped,association,keyless,beside}'::text[]) id;
SELECT pgbatis.select_json('one.ordered', '{"names": ["Oslo", "Riga"]}');
SELECT pgbatis.select_json('one.untyped', '{"names": ["Oslo", "Riga"]}');
SELECT pgbatis.select_json('one.typed', '{"names": ["Oslo", "Riga"]}');
SELECT pgbatis.select_json('one.association', '{"names": ["Oslo", "Riga"]}');
SELECT pgbatis.select_json('one.inside', '{"names": ["Oslo"]}');
\set VERBOSITY terse
SELECT pgbatis.select_json('one.ordered', '{"names": [null, "Riga"]}');
SELECT pgbatis.select_json('one.keyless', '{"names": ["Oslo", "Riga"]}');
-- The warning comes again in the next statement, and only once in it.
SELECT count(pgbatis.select_json('one.association', jsonb_build_object('names', ARRAY['a', 'b' || n])))
FROM generate_series(1, 3) n;
\set VERBOSITY default

-- Joins inside an argument that is one object.
SELECT pgbatis.load_mapper($x$<mapper namespace="inner">
  <resultMap id="boat" type="Boat"><id property="n" column="n"/></resultMap>
  <resultMap id="bean" type="Port"><id property="name" column="name"/><collection property="boats" resultMap="boat"/></resultMap>
  <resultMap id="record" type="Port"><constructor>
    <idArg column="name"/><arg name="boats" resultMap="boat" javaType="list"/></constructor></resultMap>
  <resultMap id="withBean" type="T"><constructor><arg resultMap="bean" javaType="Port"/></constructor></resultMap>
  <resultMap id="withRecord" type="T"><constructor><arg resultMap="record" javaType="Port"/></constructor></resultMap>
  <select id="bean" resultMap="withBean">SELECT 'Oslo' AS name, 1 AS n</select>
  <select id="record" resultMap="withRecord">SELECT 'Oslo' AS name, 1 AS n</select>
  <select id="unselected" resultMap="withBean">SELECT 'Oslo' AS name</select>
</mapper>$x$);
SELECT pgbatis.select_json('inner.bean');
SELECT pgbatis.select_json('inner.record');
SELECT pgbatis.select_json('inner.unselected');

-- A child whose <id> is null exists if a column that can only be its own has a value.
SELECT pgbatis.load_mapper($x$<mapper namespace="ghost">
  <resultMap id="bee" type="Bee" autoMapping="true"><id column="bee"/></resultMap>
  <resultMap id="hive" type="Hive"><id property="id" column="id"/><collection property="bees" resultMap="bee"/></resultMap>
  <resultMap id="record" type="Hive"><constructor><idArg column="id"/><arg resultMap="bee"/></constructor></resultMap>
  <sql id="rows">SELECT * FROM (VALUES (NULL, NULL, 1), (NULL, 'stray', 2), (7, NULL, 3)) v (bee, role, id)</sql>
  <select id="hive" resultMap="hive"><include refid="rows"/></select>
  <select id="record" resultMap="record"><include refid="rows"/></select>
</mapper>$x$);
SELECT pgbatis.select_json('ghost.hive');
SELECT pgbatis.select_json('ghost.record');

-- Rows that break resultOrdered give MyBatis' answer and a warning.
SELECT pgbatis.load_mapper($x$<mapper namespace="order">
  <resultMap id="shelf" type="Shelf"><id property="id" column="id"/><id property="room" column="room"/>
    <collection property="pots" ofType="int"><id column="pot"/></collection></resultMap>
  <select id="given" resultMap="shelf" resultOrdered="true">
    SELECT * FROM unnest(#{ids}::int[], #{rooms}::text[]) WITH ORDINALITY v (id, room, pot)</select>
  <select id="long" resultMap="shelf" resultOrdered="true">
    SELECT g % #{period} AS id, g AS pot FROM generate_series(1, 20000) g</select>
  <resultMap id="room" type="Room"><collection property="shelves" column="n" select="ofRoom"/></resultMap>
  <select id="rooms" resultMap="room">SELECT generate_series(1, 2) n</select>
  <select id="ofRoom" resultMap="shelf" resultOrdered="true">SELECT generate_series(1, 2) AS id, #{n} AS pot</select>
</mapper>$x$);
SELECT pgbatis.select_json('order.given', '{"ids": [1, 2, 1], "rooms": ["a", "a", "a"]}');
SELECT pgbatis.select_json('order.given', '{"ids": [2, 2, 1, 2, 2], "rooms": ["a", "a", "a", "b", null]}');
SELECT pgbatis.select_json('order.rooms');
-- A stream notices in bounded memory, here with room for 4,096 keys.
\set VERBOSITY terse
SET pgbatis.max_memory = '1MB';
SELECT count(*) FROM (SELECT pgbatis.select_cursor('order.long', '{"period": 30000}')) c;
SELECT count(*) FROM (SELECT pgbatis.select_cursor('order.long', '{"period": 19900}')) c;
RESET pgbatis.max_memory;

-- A generated key goes to the only object in the parameter if that is what the statement inserts.
CREATE TABLE lamp (id serial PRIMARY KEY, colour text);
SELECT pgbatis.load_mapper($x$<mapper namespace="keys">
  <insert id="member" useGeneratedKeys="true" keyProperty="id,paint" keyColumn="id,colour">
    INSERT INTO lamp (colour) VALUES (#{lamp.colour}
      <foreach collection="lamp.tints" item="tint" nullable="true">|| #{tint}</foreach>)</insert>
  <insert id="named" useGeneratedKeys="true" keyProperty="lamp.id">INSERT INTO lamp (colour) VALUES (#{lamp.colour})</insert>
  <insert id="whole" useGeneratedKeys="true" keyProperty="id">INSERT INTO lamp (colour) VALUES (#{lamp})</insert>
  <insert id="others" useGeneratedKeys="true" keyProperty="id">
    INSERT INTO lamp (colour) VALUES (coalesce(#{colour}, #{lamp.colour}))</insert>
</mapper>$x$);
SELECT id, (pgbatis.execute('keys.' || id, params::jsonb)).params FROM (VALUES
  ('member', '{"lamp": {"id": null, "colour": "red"}}'),
  ('member', '{"lamp": {"id": 0, "colour": "red"}}'),
  ('member', '{"lamp": {"colour": "red", "tints": ["dish"]}}'),
  ('member', '{"lamp": {"id": 99, "colour": "red"}}'),
  ('member', '{"lamp": {"colour": "red"}, "room": 1}'),
  ('named', '{"lamp": {"colour": "red"}}'),
  ('whole', '{"lamp": {"colour": "red"}}'),
  ('others', '{"lamp": {"colour": "red"}}')) v (id, params);

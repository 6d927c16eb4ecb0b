<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE mapper PUBLIC "-//mybatis.org//DTD Mapper 3.0//EN" "https://mybatis.org/dtd/mybatis-3-mapper.dtd">
<mapper namespace="garden">
  <resultMap id="family" type="garden.Plant">
    <id property="id" column="id"/>
    <association property="parent" column="parent_id" select="familyOf"/>
    <collection property="children" column="id" select="familiesBelow"/>
  </resultMap>
  <select id="families" resultMap="family">SELECT * FROM plant ORDER BY id</select>
  <select id="familyOf" resultMap="family">SELECT * FROM plant WHERE id = #{id}</select>
  <select id="familiesBelow" parameterType="long" resultMap="family">
    SELECT * FROM plant WHERE parent_id = #{id} ORDER BY id;
  </select>

  <select id="plant" resultType="garden.Plant">SELECT * FROM plant WHERE id = #{id}</select>
  <select id="children" resultType="garden.Plant">SELECT * FROM plant WHERE parent_id = #{id} ORDER BY id</select>
  <select id="names" resultType="string">
    SELECT name FROM plant WHERE parent_id = #{id} AND '{"a": 1}'::jsonb ?? 'a' AND name > '?' IS NOT NULL ORDER BY id
  </select>
  <select id="labels" resultType="garden.Plant$Label">
    SELECT id, name, price FROM plant
    <where>
      <if test="id > 1">height IS NOT NULL</if>
      AND parent_id IN <foreach collection="{id, 0}" item="each" open="(" separator="," close=")">#{each}</foreach>
      <if test="kind != null">AND kind = #{kind}</if>
    </where>
    ORDER BY id
  </select>

  <resultMap id="collections" type="garden.Plant">
    <id property="id" column="id"/>
    <collection property="names" column="id" select="names"/>
    <collection property="sortedNames" column="id" select="names"/>
    <collection property="labels" column="{id=id, kind=kind}" select="labels"/>
    <collection property="offspring" column="id" select="children" javaType="[Lgarden.Plant;"/>
  </resultMap>
  <select id="collections" resultMap="collections">SELECT * FROM plant ORDER BY id</select>

  <resultMap id="potted" type="garden.Plant$Potted">
    <constructor>
      <idArg column="id" javaType="int"/>
      <arg column="parent_id" javaType="garden.Plant" select="plant"/>
    </constructor>
  </resultMap>
  <resultMap id="byKind" type="garden.Plant">
    <discriminator column="kind" javaType="string">
      <case value="HERB" resultMap="potted"/>
      <case value="TREE" resultType="garden.Plant$Tree">
        <collection property="children" column="id" select="kindsBelow"/>
      </case>
    </discriminator>
  </resultMap>
  <select id="kinds" resultMap="byKind">SELECT * FROM plant WHERE id != 8 ORDER BY id</select>
  <select id="kindsBelow" resultMap="byKind">SELECT * FROM plant WHERE parent_id = #{id} ORDER BY id</select>

  <!-- Different keys give rows with the same ids, which must not be joined across keys. -->
  <resultMap id="joined" type="garden.Plant">
    <id property="id" column="id"/>
    <collection property="children" columnPrefix="child_" ofType="garden.Plant">
      <id property="id" column="id"/>
      <association property="parent" column="parent_id" select="plant"/>
    </collection>
  </resultMap>
  <select id="joinedUpTo" resultMap="joined">
    SELECT p.id, c.id AS child_id, c.parent_id AS child_parent_id FROM plant p LEFT JOIN plant c ON c.parent_id = p.id
    WHERE #{id} >= p.id ORDER BY p.id, c.id
  </select>
  <resultMap id="withJoins" type="garden.Plant">
    <collection property="children" column="id" select="joinedUpTo"/>
  </resultMap>
  <select id="joins" resultMap="withJoins">SELECT id FROM plant WHERE id &lt; 4 ORDER BY id</select>

  <resultMap id="sparse" type="garden.Plant" autoMapping="false">
    <association property="parent" column="parent_id" select="blank"/>
  </resultMap>
  <select id="blank" resultType="garden.Plant">SELECT NULL::int AS height, NULL AS name FROM plant WHERE id = #{id}</select>
  <select id="sparse" resultMap="sparse">SELECT parent_id FROM plant ORDER BY id</select>

  <resultMap id="asMap" type="map">
    <collection property="below" column="id" select="mapsBelow" javaType="list"/>
  </resultMap>
  <select id="maps" resultMap="asMap">SELECT id, name AS "Name", height AS plant_height FROM plant ORDER BY id</select>
  <select id="mapsBelow" resultType="java.util.LinkedHashMap">
    SELECT id AS childId, price, name AS "a.b", 1 AS id, 2 AS id FROM plant WHERE parent_id = #{id} ORDER BY 1
  </select>

  <resultMap id="lazy" type="garden.Plant">
    <id property="id" column="id"/>
    <association property="parent" column="parent_id" select="lazyOne" fetchType="eager"/>
    <collection property="children" column="id" select="children" fetchType="lazy"/>
  </resultMap>
  <select id="lazyOne" resultMap="lazy">SELECT * FROM plant WHERE id = #{id}</select>

  <select id="described" resultMap="described">
    SELECT id, price FROM plant WHERE name = ANY (#{names,typeHandler=garden.ColumnDescriber}) ORDER BY id
  </select>
  <resultMap id="described" type="garden.Plant" autoMapping="false">
    <result property="name" column="id" typeHandler="garden.ColumnDescriber"/>
    <result property="anything" column="price" typeHandler="garden.ColumnDescriber"/>
  </resultMap>

  <select id="among" resultMap="family">
    SELECT * FROM plant WHERE id IN <foreach collection="list" item="id" open="(" separator="," close=")">#{id}</foreach>
    ORDER BY id
  </select>
  <update id="rename">UPDATE plant SET name = #{name}</update>
</mapper>

<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE mapper PUBLIC "-//mybatis.org//DTD Mapper 3.0//EN" "http://mybatis.org/dtd/mybatis-3-mapper.dtd">
<mapper namespace="more">

  <resultMap id="shelf" type="com.example.Shelf">
    <id property="id" column="id"/>
    <collection property="books" ofType="com.example.Book">
      <id property="id" column="book_id"/>
      <association property="shelf" resultMap="shelf"/>
    </collection>
  </resultMap>
  <resultMap id="labelledShelf" type="com.example.Shelf" extends="shelf">
    <result property="label" column="label"/>
  </resultMap>
  <select id="inherited" resultMap="labelledShelf">SELECT 1 AS id, 'A' AS label, 7 AS book_id</select>

  <resultMap id="room" type="com.example.Room">
    <id property="id" column="id"/>
    <association property="twin" resultMap="room" notNullColumn="absent"/>
  </resultMap>
  <select id="guardedAncestor" resultMap="room">SELECT 1 AS id</select>

  <resultMap id="guarded" type="com.example.Room">
    <id property="id" column="id"/>
    <association property="door" notNullColumn="a,z"><id property="id" column="a"/></association>
  </resultMap>
  <select id="halfGuarded" resultMap="guarded">SELECT 1 AS id, #{a}::int AS a</select>

  <resultMap id="overwritten" type="com.example.Room">
    <id property="id" column="id"/>
    <result property="door.width" column="planned"/>
    <result property="door.width" column="built"/>
  </resultMap>
  <select id="overwritten" resultMap="overwritten">
    SELECT * FROM (VALUES (1, 90, NULL::int), (2, NULL, NULL)) t (id, planned, built)
  </select>

  <resultMap id="selected" type="com.example.Room">
    <id property="id" column="id"/>
    <association property="door.key" column="id" select="key"/>
  </resultMap>
  <select id="selected" resultMap="selected">SELECT generate_series(1, 2) AS id</select>
  <select id="key" resultType="map">SELECT 'brass' AS metal WHERE #{id} = 1</select>

</mapper>

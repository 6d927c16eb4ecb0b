<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE mapper PUBLIC "-//mybatis.org//DTD Mapper 3.0//EN" "https://mybatis.org/dtd/mybatis-3-mapper.dtd">
<mapper namespace="tracks">
  <select id="flat" resultType="map">
    SELECT * FROM track ORDER BY id
  </select>

  <select id="search" resultType="map">
    SELECT id, name, millis, price FROM track
    <where>
      <if test="name != null and name != ''">AND name LIKE #{name}</if>
      <if test="exclude != null and exclude != ''">AND name != #{exclude}</if>
      <if test="genre != null">AND genre_id = #{genre}</if>
      <if test="album != null">AND album_id = #{album}</if>
      <if test="millis != null and millis.min > 0">AND millis >= #{millis.min}</if>
      <if test="millis != null and millis.max > 0">AND #{millis.max} >= millis</if>
      <if test="maxPrice != null">AND #{maxPrice} >= price</if>
      <if test="since != null">AND released >= #{since}</if>
      <if test="free">AND price = 0</if>
      <if test="ids != null and ids.size() > 0">
        AND id IN <foreach collection="ids" item="id" open="(" separator="," close=")">#{id}</foreach>
      </if>
    </where>
    ORDER BY id
  </select>

  <select id="countAmong" resultType="long">
    SELECT count(*) FROM track
    WHERE id IN <foreach collection="ids" item="id" open="(" separator="," close=")">#{id}</foreach>
  </select>

  <!-- Every album has a key of its own, so no cache can shorten the stream. -->
  <resultMap id="album" type="mybatis.Album" extends="music.albumAlone">
    <association property="opener" column="album_id" select="openerOf"/>
    <collection property="tracks" resultMap="music.trackAlone"/>
  </resultMap>
  <select id="albums" resultMap="album" resultOrdered="true">
    SELECT al.id AS album_id, al.title, <include refid="music.trackColumns"/>
    FROM album al
    JOIN track t ON t.album_id = al.id
    WHERE #{last} >= al.id AND #{last} >= t.album_id
    ORDER BY al.id, t.id
  </select>
  <select id="openerOf" resultType="map">
    SELECT id, name FROM track WHERE album_id = #{id} ORDER BY id LIMIT 1
  </select>

  <insert id="sell">
    INSERT INTO sale (id, track_id, buyer, price) VALUES (#{id}, #{track}, #{buyer}, #{price})
  </insert>
</mapper>

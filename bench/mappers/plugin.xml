<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE mapper PUBLIC "-//mybatis.org//DTD Mapper 3.0//EN" "https://mybatis.org/dtd/mybatis-3-mapper.dtd">
<!-- Run by MyBatis with and without PgbatisPlugin. It uses the maps of music.xml. -->
<mapper namespace="plugin">
  <resultMap id="album" type="mybatis.Album" extends="music.albumAlone">
    <collection property="tracks" column="album_id" select="tracksOf"/>
  </resultMap>
  <resultMap id="artist" type="mybatis.Artist" extends="music.artistAlone">
    <collection property="albums" column="artist_id" select="albumsOf"/>
  </resultMap>

  <select id="artists" resultMap="artist">
    SELECT id AS artist_id, name AS artist_name FROM artist WHERE id >= #{first} ORDER BY id LIMIT 150
  </select>
  <select id="artist" resultMap="artist">
    SELECT id AS artist_id, name AS artist_name FROM artist WHERE id = #{id}
  </select>
  <select id="albumsOf" resultMap="album">
    SELECT id AS album_id, title FROM album WHERE artist_id = #{id} ORDER BY id
  </select>
  <select id="tracksOf" resultMap="music.trackAlone">
    SELECT <include refid="music.trackColumns"/> FROM track t WHERE album_id = #{id} ORDER BY id
  </select>

  <select id="track" resultMap="music.trackAlone">
    SELECT <include refid="music.trackColumns"/> FROM track t WHERE id = #{id}
  </select>
  <select id="tracks" resultMap="music.trackAlone">
    SELECT <include refid="music.trackColumns"/> FROM track t WHERE id >= #{first} ORDER BY id LIMIT 1500
  </select>
  <select id="joined" resultMap="music.artist">
    <include refid="music.join"/> WHERE ar.id >= #{first} AND ar.id &lt; #{first} + 150 ORDER BY ar.id, al.id, t.id
  </select>
</mapper>

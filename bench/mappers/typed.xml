<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE mapper PUBLIC "-//mybatis.org//DTD Mapper 3.0//EN" "https://mybatis.org/dtd/mybatis-3-mapper.dtd">
<!-- The join of music.xml with an enum and a boolean. It is loaded twice, and typed.json declares the classes of one. -->
<mapper namespace="PACKAGE">
  <resultMap id="artist" type="PACKAGE.Artist" extends="music.artistAlone">
    <collection property="albums" resultMap="album"/>
  </resultMap>
  <resultMap id="album" type="PACKAGE.Album" extends="music.albumAlone">
    <collection property="tracks" resultMap="track"/>
  </resultMap>
  <resultMap id="track" type="PACKAGE.Track" extends="music.trackAlone">
    <result property="format" column="format"/>
    <result property="live" column="live"/>
    <association property="genre" resultMap="genre"/>
  </resultMap>
  <resultMap id="genre" type="PACKAGE.Genre" extends="music.genre"/>

  <select id="joined" resultMap="artist">
    SELECT *, track_id % 3 AS format, track_id % 2 AS live FROM (<include refid="music.join"/>) j
    ORDER BY artist_id, album_id, track_id
  </select>
</mapper>

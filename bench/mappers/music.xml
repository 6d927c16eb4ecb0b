<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE mapper PUBLIC "-//mybatis.org//DTD Mapper 3.0//EN" "https://mybatis.org/dtd/mybatis-3-mapper.dtd">
<!-- Run by both pgbatis and MyBatis. The search path chooses the data. -->
<mapper namespace="music">
  <resultMap id="genre" type="mybatis.Genre">
    <id property="id" column="genre_id"/>
    <result property="name" column="genre_name"/>
  </resultMap>
  <resultMap id="trackAlone" type="mybatis.Track">
    <id property="id" column="track_id"/>
    <result property="name" column="track_name"/>
    <result property="millis" column="millis"/>
    <result property="price" column="price"/>
    <result property="released" column="released"/>
  </resultMap>
  <resultMap id="albumAlone" type="mybatis.Album">
    <id property="id" column="album_id"/>
    <result property="title" column="title"/>
  </resultMap>
  <resultMap id="artistAlone" type="mybatis.Artist">
    <id property="id" column="artist_id"/>
    <result property="name" column="artist_name"/>
  </resultMap>

  <sql id="trackColumns">t.id AS track_id, t.name AS track_name, t.millis, t.price, t.released</sql>

  <!-- Four levels from one join. -->

  <resultMap id="track" type="mybatis.Track" extends="trackAlone">
    <association property="genre" resultMap="genre"/>
  </resultMap>
  <resultMap id="album" type="mybatis.Album" extends="albumAlone">
    <collection property="tracks" resultMap="track"/>
  </resultMap>
  <resultMap id="artist" type="mybatis.Artist" extends="artistAlone">
    <collection property="albums" resultMap="album"/>
  </resultMap>

  <sql id="join">
    SELECT ar.id AS artist_id, ar.name AS artist_name, al.id AS album_id, al.title,
           <include refid="music.trackColumns"/>, g.id AS genre_id, g.name AS genre_name
    FROM artist ar
    LEFT JOIN album al ON al.artist_id = ar.id
    LEFT JOIN track t ON t.album_id = al.id
    LEFT JOIN genre g ON g.id = t.genre_id
  </sql>

  <select id="joined" resultMap="artist">
    <include refid="join"/> ORDER BY ar.id, al.id, t.id
  </select>
  <select id="ordered" resultMap="artist" resultOrdered="true">
    <include refid="join"/> ORDER BY ar.id, al.id, t.id
  </select>
  <select id="byTrack" resultMap="artist">
    <include refid="join"/> ORDER BY t.id
  </select>
  <select id="one" resultMap="artist">
    <include refid="join"/> WHERE ar.id = #{id} ORDER BY al.id, t.id
  </select>

  <!-- The same documents by nested selects. -->

  <resultMap id="selectedTrack" type="mybatis.Track" extends="trackAlone">
    <association property="genre" column="genre_id" select="genreById"/>
  </resultMap>
  <resultMap id="selectedAlbum" type="mybatis.Album" extends="albumAlone">
    <collection property="tracks" column="album_id" select="tracksOf"/>
  </resultMap>
  <resultMap id="selectedArtist" type="mybatis.Artist" extends="artistAlone">
    <collection property="albums" column="artist_id" select="albumsOf"/>
  </resultMap>

  <select id="nested" resultMap="selectedArtist">
    SELECT id AS artist_id, name AS artist_name FROM artist ORDER BY id
  </select>
  <select id="albumsOf" resultMap="selectedAlbum">
    SELECT id AS album_id, title FROM album WHERE artist_id = #{id} ORDER BY id
  </select>
  <select id="tracksOf" resultMap="selectedTrack">
    SELECT <include refid="trackColumns"/>, genre_id FROM track t WHERE album_id = #{id} ORDER BY id
  </select>
  <select id="genreById" resultMap="genre">
    SELECT id AS genre_id, name AS genre_name FROM genre WHERE id = #{id}
  </select>
</mapper>

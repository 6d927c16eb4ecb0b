<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE mapper PUBLIC "-//mybatis.org//DTD Mapper 3.0//EN" "https://mybatis.org/dtd/mybatis-3-mapper.dtd">
<mapper namespace="blog.Authors">
  <resultMap id="author" type="blog.Author">
    <id property="id" column="id"/>
    <collection property="posts" select="postsOf" column="id"/>
  </resultMap>

  <resultMap id="post" type="blog.Post">
    <id property="id" column="id"/>
    <collection property="comments" select="commentsOn" column="id"/>
  </resultMap>

  <!-- MyBatis sends one query for the authors, one for each author, and one for each post. -->
  <select id="withPosts" resultMap="author">SELECT id, name FROM author ORDER BY id</select>
  <select id="postsOf" resultMap="post">SELECT id, title FROM post WHERE author_id = #{id} ORDER BY id</select>
  <select id="commentsOn" resultType="string">SELECT body FROM comment WHERE post_id = #{id} ORDER BY id</select>
</mapper>

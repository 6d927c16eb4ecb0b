<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE mapper PUBLIC "-//mybatis.org//DTD Mapper 3.0//EN" "https://mybatis.org/dtd/mybatis-3-mapper.dtd">
<mapper namespace="blog">

  <resultMap id="author" type="Author">
    <id property="id" column="id"/>
    <result property="name" column="name"/>
  </resultMap>

  <resultMap id="comment" type="Comment">
    <id property="id" column="id"/>
    <result property="body" column="body"/>
    <association property="author" resultMap="author" columnPrefix="author_"/>
  </resultMap>

  <resultMap id="postSummary" type="Post">
    <id property="id" column="id"/>
    <result property="title" column="title"/>
  </resultMap>

  <!-- One join. Rows with the same id fold into one object, at each level. -->

  <resultMap id="post" type="Post" extends="postSummary">
    <association property="author" resultMap="author" columnPrefix="author_"/>
    <collection property="comments" resultMap="comment" columnPrefix="comment_"/>
  </resultMap>

  <select id="findById" resultMap="post">
    SELECT p.id, p.title, a.id AS author_id, a.name AS author_name,
           c.id AS comment_id, c.body AS comment_body,
           ca.id AS comment_author_id, ca.name AS comment_author_name
    FROM post p
    JOIN author a ON a.id = p.author_id
    LEFT JOIN comment c ON c.post_id = p.id
    LEFT JOIN author ca ON ca.id = c.author_id
    WHERE p.id = #{id}
    ORDER BY c.id
  </select>

  <!-- A cycle of nested selects: an author has posts, and each post has its author. -->

  <resultMap id="authorWithPosts" type="Author" extends="author">
    <collection property="posts" select="postsByAuthor" column="id"/>
  </resultMap>

  <resultMap id="postWithAuthor" type="Post" extends="postSummary">
    <association property="author" select="findAuthor" column="author_id"/>
  </resultMap>

  <select id="findAuthor" resultMap="authorWithPosts">
    SELECT id, name FROM author WHERE id = #{id}
  </select>

  <select id="postsByAuthor" resultMap="postWithAuthor">
    SELECT id, title, author_id FROM post WHERE author_id = #{id} ORDER BY id
  </select>

  <!-- Dynamic SQL. The comments of each post are a lazy reference, loaded only on demand. -->

  <resultMap id="postWithLazyComments" type="Post" extends="postSummary">
    <collection property="comments" select="commentsOf" column="id" fetchType="lazy"/>
  </resultMap>

  <select id="search" resultMap="postWithLazyComments">
    SELECT id, title FROM post
    <where>
      <if test="title != null">title ILIKE '%' || #{title} || '%'</if>
      <if test="authorIds != null">AND author_id = ANY (#{authorIds})</if>
    </where>
    ORDER BY id
  </select>

  <select id="commentsOf" resultMap="comment">
    SELECT c.id, c.body, a.id AS author_id, a.name AS author_name
    FROM comment c
    JOIN author a ON a.id = c.author_id
    WHERE c.post_id = #{postId}
    ORDER BY c.id
  </select>

  <!-- A write. The generated key comes back among the parameters. -->

  <insert id="addComment" useGeneratedKeys="true" keyProperty="id" keyColumn="id">
    INSERT INTO comment (post_id, author_id, body) VALUES (#{postId}, #{authorId}, #{body})
  </insert>

</mapper>

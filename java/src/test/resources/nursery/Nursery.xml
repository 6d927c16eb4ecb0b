<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE mapper PUBLIC "-//mybatis.org//DTD Mapper 3.0//EN" "https://mybatis.org/dtd/mybatis-3-mapper.dtd">
<mapper namespace="nursery">
  <resultMap id="shelf" type="pgbatis.mybatis.Nursery$Shelf">
    <id property="id" column="id"/>
    <collection property="pots" select="potsOn" column="id"/>
  </resultMap>

  <resultMap id="lazyShelf" type="pgbatis.mybatis.Nursery$Shelf">
    <id property="id" column="id"/>
    <collection property="pots" select="potsOn" column="id" fetchType="lazy"/>
  </resultMap>

  <resultMap id="shelfWithOnePot" type="pgbatis.mybatis.Nursery$Shelf">
    <association property="only" select="potsOn" column="id"/>
  </resultMap>

  <resultMap id="shelfWithTicket" type="pgbatis.mybatis.Nursery$Shelf">
    <association property="name" select="ticket" column="id"/>
  </resultMap>

  <resultMap id="shelfWithShare" type="pgbatis.mybatis.Nursery$Shelf">
    <association property="name" select="share" column="id"/>
  </resultMap>

  <resultMap id="shelfInCycle" type="pgbatis.mybatis.Nursery$Shelf">
    <id property="id" column="id"/>
    <collection property="pots" select="potsInCycle" column="id"/>
  </resultMap>

  <resultMap id="potInCycle" type="pgbatis.mybatis.Nursery$Pot">
    <id property="id" column="id"/>
    <association property="shelf" select="inCycle" column="shelf_id"/>
  </resultMap>

  <select id="shelves" resultMap="shelf">SELECT id, name FROM shelf ORDER BY id</select>
  <select id="fresh" resultMap="shelf" flushCache="true">SELECT id, name FROM shelf ORDER BY id</select>
  <select id="lazy" resultMap="lazyShelf">SELECT id, name FROM shelf ORDER BY id</select>
  <select id="sorted" resultMap="shelf">SELECT id, name FROM shelf ORDER BY ${order}</select>
  <select id="named" resultMap="shelf">SELECT id, name FROM shelf WHERE name = #{name}</select>
  <select id="unprepared" resultMap="shelf" statementType="STATEMENT">SELECT id, name FROM shelf ORDER BY id</select>
  <select id="locked" resultMap="shelf">SELECT id, name FROM shelf ORDER BY id FOR UPDATE</select>
  <select id="withOnePot" resultMap="shelfWithOnePot">SELECT id FROM shelf ORDER BY id</select>
  <select id="withTickets" resultMap="shelfWithTicket">SELECT id FROM shelf ORDER BY id</select>
  <select id="withShares" resultMap="shelfWithShare">SELECT id FROM shelf ORDER BY id</select>
  <select id="inCycle" resultMap="shelfInCycle">SELECT id, name FROM shelf WHERE id = #{id}</select>

  <select id="potsOn" resultType="pgbatis.mybatis.Nursery$Pot">SELECT id, plant FROM pot WHERE shelf_id = #{id} ORDER BY id</select>
  <select id="potsInCycle" resultMap="potInCycle">SELECT id, plant, shelf_id FROM pot WHERE shelf_id = #{id} ORDER BY id</select>
  <select id="ticket" resultType="string">SELECT nextval('ticket') WHERE #{id} > 0</select>
  <select id="share" resultType="string">SELECT 6 / (#{id} - 2)</select>

  <select id="misspelt" resultType="string">SELECT nmae FROM shelf</select>
  <select id="asNumber" resultType="int">SELECT #{text}::integer</select>
  <select id="notANumber" resultType="int">SELECT name FROM shelf</select>
  <select id="hanging" resultType="string" timeout="1">SELECT hang_if(true)</select>
  <select id="endless" resultType="string">SELECT hang_if(true)</select>
  <select id="hangingInServer" resultType="string" timeout="5">SELECT hang_if(is_in_server())</select>
  <select id="twoFaced" resultMap="shelf">SELECT id, CASE WHEN id = 2 AND is_in_server() THEN 'secret' ELSE name END AS name
    FROM shelf ORDER BY id</select>
  <select id="stamped" resultType="pgbatis.mybatis.Nursery$Stamped">SELECT name FROM shelf ORDER BY id</select>
  <select id="planted" resultType="int">INSERT INTO pot VALUES (9, 3, 'dill') RETURNING id</select>

  <insert id="plant">INSERT INTO pot (id, shelf_id, plant) VALUES (#{id}, 3, 'dill')</insert>
</mapper>

<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE mapper PUBLIC "-//mybatis.org//DTD Mapper 3.0//EN" "https://mybatis.org/dtd/mybatis-3-mapper.dtd">
<mapper namespace="shop.Orders">
  <resultMap id="line" type="line">
    <constructor>
      <arg column="sku" javaType="string"/>
      <arg column="count" javaType="_int"/>
      <arg column="line_size" javaType="size" typeHandler="org.apache.ibatis.type.EnumOrdinalTypeHandler"/>
    </constructor>
  </resultMap>

  <resultMap id="withLines" type="order">
    <id property="id" column="id"/>
    <result property="paid" column="paid"/>
    <result property="tags" column="tags" typeHandler="org.apache.ibatis.type.ArrayTypeHandler"/>
    <association property="customer" resultMap="shop.Customers.named" columnPrefix="c_"/>
    <collection property="lines" resultMap="line"/>
  </resultMap>

  <resultMap id="withSkus" type="order">
    <id property="id" column="id"/>
    <association property="skus" column="id" select="skusOf"/>
    <association property="counts" column="id" select="countsOf"/>
  </resultMap>

  <resultMap id="lettered" type="order">
    <result property="state" column="letter" typeHandler="letter"/>
  </resultMap>

  <select id="all" resultType="Order">
    SELECT id, customer_id, state, size, paid, seal, placed, total, priority, channel FROM orders ORDER BY id
  </select>

  <select id="withLines" resultMap="withLines">
    SELECT o.id, o.paid, o.tags, c.id AS c_id, c.full_name AS c_full_name, l.sku, l.count, l.size AS line_size
    FROM orders o JOIN customers c ON c.id = o.customer_id LEFT JOIN ${lineTable} l ON l.order_id = o.id
    ORDER BY o.id, l.count
  </select>

  <select id="withSkus" resultMap="withSkus">SELECT id FROM orders ORDER BY id</select>
  <select id="skusOf" resultType="string">SELECT sku FROM lines WHERE order_id = #{id} ORDER BY count</select>
  <select id="countsOf" resultType="int">SELECT count FROM lines WHERE order_id = #{id} ORDER BY count</select>

  <select id="lettered" resultMap="lettered">
    SELECT letter FROM lines WHERE letter &lt;> #{not, typeHandler=letter} ORDER BY letter
  </select>

  <select id="find" resultType="long">
    SELECT id FROM orders WHERE state = #{state} <if test="since != null">AND placed >= #{since}</if> ORDER BY id
  </select>

  <select id="between" resultType="long">SELECT id FROM orders WHERE id BETWEEN #{param1} AND #{arg1} ORDER BY id</select>
  <select id="byCode" resultType="long">SELECT id FROM orders WHERE state = #{state.code}</select>
  <select id="bySize" resultType="long">SELECT id FROM orders WHERE size = #{anything}</select>

  <select id="inStates" resultType="long">
    SELECT id FROM orders WHERE state IN <foreach collection="list" item="s" open="(" separator="," close=")">#{s}</foreach>
    ORDER BY id
  </select>

  <select id="inSizes" resultType="long">
    SELECT id FROM orders WHERE size IN <foreach collection="array" item="s" open="(" separator="," close=")">#{s}</foreach>
    ORDER BY id
  </select>

  <select id="inRange" resultType="long">
    <bind name="from" value="low"/> <bind name="to" value="high"/>
    SELECT id FROM orders WHERE state BETWEEN #{from} AND #{to} ORDER BY id
  </select>

  <select id="states">SELECT state FROM orders ORDER BY id</select>

  <select id="unlisted" resultMap="lettered">SELECT 1 AS id, 'x' AS letter</select>

  <select id="vendor" resultType="string" databaseId="pg">SELECT 'for ${_databaseId}'</select>
  <select id="vendor" resultType="string">SELECT 'for any'</select>

  <select id="enciphered" resultType="string">SELECT '${cipherKey}'</select>

  <insert id="add" useGeneratedKeys="true" keyProperty="id">
    INSERT INTO orders (state, size, paid, seal, placed, total, priority, channel)
    VALUES (#{state}, #{size}, #{paid}::integer, #{seal}, #{placed}, #{total}, #{priority}, #{channel})
  </insert>

  <insert id="addLines">
    INSERT INTO lines (order_id, sku, count, size) VALUES
    <foreach collection="lines" item="line" separator=",">
      (#{id}, #{line.sku}, #{line.count}, #{line.size, typeHandler=org.apache.ibatis.type.EnumOrdinalTypeHandler})
    </foreach>
  </insert>

  <update id="stamp">UPDATE orders SET channel = #{reference} WHERE id = #{id}</update>
  <update id="markUrgent">UPDATE orders SET priority = 9 WHERE id = #{id} AND #{urgent}</update>
</mapper>

<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE mapper PUBLIC "-//mybatis.org//DTD Mapper 3.0//EN" "https://mybatis.org/dtd/mybatis-3-mapper.dtd">
<mapper namespace="constructors">
  <select id="e1" resultType="map"><bind name="v" value="new java.util.ArrayList(ids)"/>SELECT <foreach collection="v" item="i" separator=",">#{i}</foreach></select>
  <select id="e2" resultType="map"><bind name="v" value="new java.util.ArrayList()"/>SELECT <foreach collection="v" item="i" separator=",">#{i}</foreach></select>
  <select id="e3" resultType="map"><bind name="v" value="new java.util.ArrayList(10).size()"/>SELECT #{v}</select>
  <select id="e4" resultType="map"><bind name="v" value="new java.util.ArrayList(m.keySet())"/>SELECT <foreach collection="v" item="i" separator=",">#{i}</foreach></select>
  <select id="e5" resultType="map"><bind name="v" value="new java.util.HashSet(ids).size()"/>SELECT #{v}</select>
  <select id="e6" resultType="map"><bind name="v" value="new java.util.LinkedHashSet(ids)"/>SELECT <foreach collection="v" item="i" separator=",">#{i}</foreach></select>
  <select id="e7" resultType="map"><bind name="v" value="new java.util.TreeSet(ids)"/>SELECT <foreach collection="v" item="i" separator=",">#{i}</foreach></select>
  <select id="e8" resultType="map"><bind name="v" value="new java.util.HashMap(m).size()"/>SELECT #{v}</select>
  <select id="e9" resultType="map"><bind name="v" value="new String(w)"/>SELECT #{v}</select>
  <select id="e10" resultType="map"><bind name="v" value="new String()"/>SELECT #{v}</select>
  <select id="e11" resultType="map"><bind name="v" value="new Integer(num)"/>SELECT #{v}</select>
  <select id="e12" resultType="map"><bind name="v" value="new Long(n)"/>SELECT #{v}</select>
  <select id="e13" resultType="map"><bind name="v" value="new Double('1.5')"/>SELECT #{v}</select>
  <select id="e14" resultType="map"><bind name="v" value="new Boolean(yes)"/>SELECT #{v}</select>
  <select id="e15" resultType="map"><bind name="v" value="new java.math.BigDecimal('1.50')"/>SELECT #{v}</select>
  <select id="e16" resultType="map"><bind name="v" value="new java.math.BigDecimal(n)"/>SELECT #{v}</select>
  <select id="e17" resultType="map"><bind name="v" value="new java.math.BigDecimal(0.1)"/>SELECT #{v}</select>
  <select id="e18" resultType="map"><bind name="v" value="new java.math.BigDecimal(2.5)"/>SELECT #{v}</select>
  <select id="e19" resultType="map"><bind name="v" value="new java.math.BigDecimal('0')"/>SELECT #{v}</select>
  <select id="e20" resultType="map"><bind name="v" value="new java.math.BigDecimal(w)"/>SELECT #{v}</select>
  <select id="e21" resultType="map"><bind name="v" value="new java.math.BigInteger(num)"/>SELECT #{v}</select>
  <select id="e22" resultType="map"><bind name="v" value="new int[]{1, '2', &quot;3&quot;}"/>SELECT <foreach collection="v" item="i" separator=",">#{i}</foreach></select>
  <select id="e23" resultType="map"><bind name="v" value="new String[]{'a', 1, null}"/>SELECT <foreach collection="v" item="i" separator=",">#{i}</foreach></select>
  <select id="e24" resultType="map"><bind name="v" value="new int[2]"/>SELECT <foreach collection="v" item="i" separator=",">#{i}</foreach></select>
  <select id="e25" resultType="map"><bind name="v" value="new String[1]"/>SELECT <foreach collection="v" item="i" separator=",">#{i}</foreach></select>
  <select id="e26" resultType="map"><bind name="v" value="new Object[]{1, w}.length"/>SELECT #{v}</select>
  <select id="e27" resultType="map"><bind name="v" value="#s = new java.util.HashSet(), #s.add(1), #s.add(1), #s.size()"/>SELECT #{v}</select>
</mapper>

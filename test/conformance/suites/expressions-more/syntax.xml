<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE mapper PUBLIC "-//mybatis.org//DTD Mapper 3.0//EN" "https://mybatis.org/dtd/mybatis-3-mapper.dtd">
<mapper namespace="syntax">
  <select id="e1" resultType="map"><bind name="v" value="n +"/>SELECT #{v}</select>
  <select id="e2" resultType="map"><bind name="v" value="{}"/>SELECT <foreach collection="v" item="i" separator=",">#{i}</foreach></select>
  <select id="e3" resultType="map"><bind name="v" value="#{}"/><bind name="text" value="v.toString()"/>SELECT #{text}</select>
  <select id="e4" resultType="map"><bind name="v" value="not not on"/>SELECT #{v}</select>
  <select id="e5" resultType="map"><bind name="v" value="not(off)"/>SELECT #{v}</select>
  <select id="e6" resultType="map"><bind name="v" value="- - n"/>SELECT #{v}</select>
  <select id="e7" resultType="map"><bind name="v" value="+w"/>SELECT #{v}</select>
  <select id="e8" resultType="map"><bind name="v" value="1 &lt; 2 &lt; 3"/>SELECT #{v}</select>
  <select id="e9" resultType="map"><bind name="v" value="3 > 2 > 1"/>SELECT #{v}</select>
  <select id="e10" resultType="map"><bind name="v" value="1 == 1 == 1"/>SELECT #{v}</select>
  <select id="e11" resultType="map"><bind name="v" value="1 + 2 &lt;&lt; 3"/>SELECT #{v}</select>
  <select id="e12" resultType="map"><bind name="v" value="1 | 2 ^ 3 &amp; 4"/>SELECT #{v}</select>
  <select id="e13" resultType="map"><bind name="v" value="1 shl 2 shr 1 ushr 1"/>SELECT #{v}</select>
  <select id="e14" resultType="map"><bind name="v" value="6 xor 3 bor 8 band 12"/>SELECT #{v}</select>
  <select id="e15" resultType="map"><bind name="v" value="n in {7} == true"/>SELECT #{v}</select>
  <select id="e16" resultType="map"><bind name="v" value="n not in {7} in {false}"/>SELECT #{v}</select>
  <select id="e17" resultType="map"><bind name="v" value="2 * 3 % 4 / 2"/>SELECT #{v}</select>
  <select id="e18" resultType="map"><bind name="v" value="10 - (3 - 1)"/>SELECT #{v}</select>
  <select id="e19" resultType="map"><bind name="v" value="'ab' + (1 + 2)"/>SELECT #{v}</select>
  <select id="e20" resultType="map"><bind name="v" value="'ab' + 1 + 2"/>SELECT #{v}</select>
  <select id="e21" resultType="map"><bind name="v" value="1 + 2 + 'ab' + 1 * 2"/>SELECT #{v}</select>
  <select id="e22" resultType="map"><bind name="v" value="num + 1 - 1"/>SELECT #{v}</select>
  <select id="e23" resultType="map"><bind name="v" value="m . aa"/>SELECT #{v}</select>
  <select id="e24" resultType="map"><bind name="v" value="$x"/>SELECT #{v}</select>
  <select id="e25" resultType="map"><bind name="v" value="größe"/>SELECT #{v}</select>
  <select id="e26" resultType="map"><bind name="v" value="on ? off ? 1 : 2 : 3"/>SELECT #{v}</select>
  <select id="e27" resultType="map"><bind name="v" value="n gt 3 and n lt 9"/>SELECT #{v}</select>
  <select id="e28" resultType="map"><bind name="v" value="!w.isEmpty()"/>SELECT #{v}</select>
  <select id="e29" resultType="map"><bind name="v" value="-ids.size()"/>SELECT #{v}</select>
  <select id="e30" resultType="map"><bind name="v" value="ids [0]"/>SELECT #{v}</select>
  <select id="e31" resultType="map"><bind name="v" value="ids.[0]"/>SELECT #{v}</select>
  <select id="e32" resultType="map"><bind name="v" value="(ids).size"/>SELECT #{v}</select>
  <select id="e33" resultType="map"><bind name="v" value="w;"/>SELECT #{v}</select>
</mapper>

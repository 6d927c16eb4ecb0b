<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE mapper PUBLIC "-//mybatis.org//DTD Mapper 3.0//EN" "https://mybatis.org/dtd/mybatis-3-mapper.dtd">
<mapper namespace="literals">
  <select id="e1" resultType="map"><bind name="v" value="017"/>SELECT #{v}</select>
  <select id="e2" resultType="map"><bind name="v" value="0x7fffffff"/>SELECT #{v}</select>
  <select id="e3" resultType="map"><bind name="v" value="0XFFL"/>SELECT #{v}</select>
  <select id="e4" resultType="map"><bind name="v" value="0xFFh"/>SELECT #{v}</select>
  <select id="e5" resultType="map"><bind name="v" value="12H"/>SELECT #{v}</select>
  <select id="e6" resultType="map"><bind name="v" value="1.50B"/>SELECT #{v}</select>
  <select id="e7" resultType="map"><bind name="v" value="5b"/>SELECT #{v}</select>
  <select id="e8" resultType="map"><bind name="v" value="5d"/>SELECT #{v}</select>
  <select id="e9" resultType="map"><bind name="v" value="2.5D"/>SELECT #{v}</select>
  <select id="e10" resultType="map"><bind name="v" value="1."/>SELECT #{v}</select>
  <select id="e11" resultType="map"><bind name="v" value="1.e2"/>SELECT #{v}</select>
  <select id="e12" resultType="map"><bind name="v" value="1E-2"/>SELECT #{v}</select>
  <select id="e13" resultType="map"><bind name="v" value="1e21"/>SELECT #{v}</select>
  <select id="e14" resultType="map"><bind name="v" value="0.001"/>SELECT #{v}</select>
  <select id="e15" resultType="map"><bind name="v" value="0.0001"/>SELECT #{v}</select>
  <select id="e16" resultType="map"><bind name="v" value="1234567.0"/>SELECT #{v}</select>
  <select id="e17" resultType="map"><bind name="v" value="12345678.0"/>SELECT #{v}</select>
  <select id="e18" resultType="map"><bind name="v" value="100.0"/>SELECT #{v}</select>
  <select id="e19" resultType="map"><bind name="v" value="09"/>SELECT #{v}</select>
  <select id="e20" resultType="map"><bind name="v" value="0.5.toString()"/>SELECT #{v}</select>
  <select id="e21" resultType="map"><bind name="v" value="00"/>SELECT #{v}</select>
  <select id="e22" resultType="map"><bind name="v" value="'\101'"/>SELECT #{v}</select>
  <select id="e23" resultType="map"><bind name="v" value="'\101b'"/>SELECT #{v}</select>
  <select id="e24" resultType="map"><bind name="v" value='"\47\7"'/>SELECT #{v}</select>
  <select id="e25" resultType="map"><bind name="v" value='"\400"'/>SELECT #{v}</select>
  <select id="e26" resultType="map"><bind name="v" value="`a`"/>SELECT #{v}</select>
  <select id="e27" resultType="map"><bind name="v" value="`\n`"/>SELECT #{v}</select>
  <select id="e28" resultType="map"><bind name="v" value="'\u00e9'"/>SELECT #{v}</select>
  <select id="e29" resultType="map"><bind name="v" value='"\ud83c\udf0a"'/>SELECT #{v}</select>
  <select id="e30" resultType="map"><bind name="v" value="'🌊'"/>SELECT #{v}</select>
  <select id="e31" resultType="map"><bind name="v" value="'🌊'.length()"/>SELECT #{v}</select>
  <select id="e32" resultType="map"><bind name="v" value="'é' + 1"/>SELECT #{v}</select>
  <select id="e33" resultType="map"><bind name="v" value="'\q'"/>SELECT #{v}</select>
  <select id="e34" resultType="map"><bind name="v" value="&quot;it's&quot;"/>SELECT #{v}</select>
  <select id="e35" resultType="map"><bind name="v" value="'&quot;'"/>SELECT #{v}</select>
  <select id="e36" resultType="map"><bind name="v" value='"\""'/>SELECT #{v}</select>
  <select id="e37" resultType="map"><bind name="v" value="''"/>SELECT #{v}</select>
  <select id="e38" resultType="map"><bind name="v" value="'\uu0041'"/>SELECT #{v}</select>
</mapper>

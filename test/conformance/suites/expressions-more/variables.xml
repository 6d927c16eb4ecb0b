<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE mapper PUBLIC "-//mybatis.org//DTD Mapper 3.0//EN" "https://mybatis.org/dtd/mybatis-3-mapper.dtd">
<mapper namespace="variables">
  <select id="e1" resultType="map"><bind name="v" value="#a = 2, #a * n"/>SELECT #{v}</select>
  <select id="e2" resultType="map"><bind name="v" value="#nope"/>SELECT #{v}</select>
  <select id="e3" resultType="map"><bind name="v" value="#a = #b = 3, #a + #b"/>SELECT #{v}</select>
  <select id="e4" resultType="map"><bind name="v" value="x = 5, x + 1"/>SELECT #{v}</select>
  <select id="e5" resultType="map"><bind name="v" value="n = n + 1, n"/>SELECT #{v}</select>
  <select id="e6" resultType="map"><bind name="v" value="m.b = 9, m"/><bind name="text" value="v.toString()"/>SELECT #{text}</select>
  <select id="e7" resultType="map"><bind name="v" value="m['zz'] = 1, m"/><bind name="text" value="v.toString()"/>SELECT #{text}</select>
  <select id="e8" resultType="map"><bind name="v" value="ids[0] = 8, ids"/>SELECT <foreach collection="v" item="i" separator=",">#{i}</foreach></select>
  <select id="e9" resultType="map"><bind name="v" value="ids[9] = 1"/>SELECT #{v}</select>
  <select id="e10" resultType="map"><bind name="v" value="absent.x = 1"/>SELECT #{v}</select>
  <select id="e11" resultType="map"><bind name="v" value="n != null and n = 1"/>SELECT #{v}</select>
  <select id="e12" resultType="map"><bind name="v" value="(n != null and n = 1), n"/>SELECT #{v}</select>
  <select id="e13" resultType="map"><bind name="v" value="(absent != null and absent = 1), absent"/>SELECT #{v}</select>
  <select id="e14" resultType="map"><bind name="v" value="(on ? x : y) = 4, x"/>SELECT #{v}</select>
  <select id="e15" resultType="map"><bind name="v" value="1 = 2"/>SELECT #{v}</select>
  <select id="e16" resultType="map"><bind name="v" value="n == 1 = 2"/>SELECT #{v}</select>
  <select id="e17" resultType="map"><bind name="v" value="#root.n"/>SELECT #{v}</select>
  <select id="e18" resultType="map"><bind name="v" value="#this.n"/>SELECT #{v}</select>
  <select id="e19" resultType="map"><bind name="v" value="_parameter.n"/>SELECT #{v}</select>
  <select id="e20" resultType="map"><bind name="v" value="_parameter['w']"/>SELECT #{v}</select>
  <select id="e21" resultType="map"><bind name="v" value="_parameter.containsKey('num')"/>SELECT #{v}</select>
  <select id="e22" resultType="map"><bind name="v" value="#s = 0, ids.{#s = #s + #this}, #s"/>SELECT #{v}</select>
  <select id="e23" resultType="map"><bind name="v" value="m.(b + aa)"/>SELECT #{v}</select>
  <select id="e24" resultType="map"><bind name="v" value="w.(length() + 1)"/>SELECT #{v}</select>
  <select id="e25" resultType="map"><bind name="v" value="w.(#this + '!')"/>SELECT #{v}</select>
  <select id="e26" resultType="map"><bind name="v" value="rows[0].(name.length())"/>SELECT #{v}</select>
  <select id="e27" resultType="map"><bind name="v" value="rows.{depth = 1}, rows"/><bind name="text" value="v.toString()"/>SELECT #{text}</select>
  <select id="e28" resultType="map"><bind name="v" value="#this.n = 3, n"/>SELECT #{v}</select>
</mapper>

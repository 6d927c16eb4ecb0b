<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE mapper PUBLIC "-//mybatis.org//DTD Mapper 3.0//EN" "https://mybatis.org/dtd/mybatis-3-mapper.dtd">
<mapper namespace="instanceof">
  <select id="e1" resultType="map"><bind name="v" value="w instanceof String"/>SELECT #{v}</select>
  <select id="e2" resultType="map"><bind name="v" value="w instanceof java.lang.CharSequence"/>SELECT #{v}</select>
  <select id="e3" resultType="map"><bind name="v" value="n instanceof Integer"/>SELECT #{v}</select>
  <select id="e4" resultType="map"><bind name="v" value="n instanceof Long"/>SELECT #{v}</select>
  <select id="e5" resultType="map"><bind name="v" value="big instanceof Long"/>SELECT #{v}</select>
  <select id="e6" resultType="map"><bind name="v" value="price instanceof Number"/>SELECT #{v}</select>
  <select id="e7" resultType="map"><bind name="v" value="price instanceof java.math.BigDecimal"/>SELECT #{v}</select>
  <select id="e8" resultType="map"><bind name="v" value="huge instanceof java.math.BigInteger"/>SELECT #{v}</select>
  <select id="e9" resultType="map"><bind name="v" value="on instanceof Boolean"/>SELECT #{v}</select>
  <select id="e10" resultType="map"><bind name="v" value="ids instanceof java.util.List"/>SELECT #{v}</select>
  <select id="e11" resultType="map"><bind name="v" value="ids instanceof java.util.Collection"/>SELECT #{v}</select>
  <select id="e12" resultType="map"><bind name="v" value="ids instanceof java.util.Set"/>SELECT #{v}</select>
  <select id="e13" resultType="map"><bind name="v" value="m.keySet() instanceof java.util.Set"/>SELECT #{v}</select>
  <select id="e14" resultType="map"><bind name="v" value="m instanceof java.util.Map"/>SELECT #{v}</select>
  <select id="e15" resultType="map"><bind name="v" value="m instanceof Iterable"/>SELECT #{v}</select>
  <select id="e16" resultType="map"><bind name="v" value="absent instanceof Object"/>SELECT #{v}</select>
  <select id="e17" resultType="map"><bind name="v" value="'a' instanceof Character"/>SELECT #{v}</select>
  <select id="e18" resultType="map"><bind name="v" value="!w instanceof String"/>SELECT #{v}</select>
  <select id="e19" resultType="map"><bind name="v" value="!(w instanceof String)"/>SELECT #{v}</select>
  <select id="e20" resultType="map"><bind name="v" value="w instanceof java.util.Date"/>SELECT #{v}</select>
  <select id="e21" resultType="map"><bind name="v" value="n instanceof java.util.Date"/>SELECT #{v}</select>
  <select id="e22" resultType="map"><bind name="v" value="w instanceof Enum"/>SELECT #{v}</select>
  <select id="e23" resultType="map"><bind name="v" value="w instanceof com.example.Nope"/>SELECT #{v}</select>
  <select id="e24" resultType="map"><bind name="v" value="w.getClass().getName()"/>SELECT #{v}</select>
  <select id="e25" resultType="map"><bind name="v" value="w.class.simpleName"/>SELECT #{v}</select>
</mapper>

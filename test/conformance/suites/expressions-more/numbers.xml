<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE mapper PUBLIC "-//mybatis.org//DTD Mapper 3.0//EN" "https://mybatis.org/dtd/mybatis-3-mapper.dtd">
<mapper namespace="numbers">
  <select id="e1" resultType="map"><bind name="v" value="price.intValue()"/>SELECT #{v}</select>
  <select id="e2" resultType="map"><bind name="v" value="big.intValue()"/>SELECT #{v}</select>
  <select id="e3" resultType="map"><bind name="v" value="huge.longValue()"/>SELECT #{v}</select>
  <select id="e4" resultType="map"><bind name="v" value="1e20.intValue()"/>SELECT #{v}</select>
  <select id="e5" resultType="map"><bind name="v" value="1e20.longValue()"/>SELECT #{v}</select>
  <select id="e6" resultType="map"><bind name="v" value="n.doubleValue()"/>SELECT #{v}</select>
  <select id="e7" resultType="map"><bind name="v" value="n.longValue()"/>SELECT #{v}</select>
  <select id="e8" resultType="map"><bind name="v" value="price.signum()"/>SELECT #{v}</select>
  <select id="e9" resultType="map"><bind name="v" value="price.scale()"/>SELECT #{v}</select>
  <select id="e10" resultType="map"><bind name="v" value="price.negate().abs()"/>SELECT #{v}</select>
  <select id="e11" resultType="map"><bind name="v" value="price.add(1)"/>SELECT #{v}</select>
  <select id="e12" resultType="map"><bind name="v" value="price.subtract(0.25)"/>SELECT #{v}</select>
  <select id="e13" resultType="map"><bind name="v" value="price.multiply(price)"/>SELECT #{v}</select>
  <select id="e14" resultType="map"><bind name="v" value="price.divide(2)"/>SELECT #{v}</select>
  <select id="e15" resultType="map"><bind name="v" value="price.divide(7)"/>SELECT #{v}</select>
  <select id="e16" resultType="map"><bind name="v" value="price.divide(0.5)"/>SELECT #{v}</select>
  <select id="e17" resultType="map"><bind name="v" value="price.divide(7, @java.math.RoundingMode@UP)"/>SELECT #{v}</select>
  <select id="e18" resultType="map"><bind name="v" value="price.remainder(1)"/>SELECT #{v}</select>
  <select id="e19" resultType="map"><bind name="v" value="price.setScale(1, @java.math.RoundingMode@HALF_EVEN)"/>SELECT #{v}</select>
  <select id="e20" resultType="map"><bind name="v" value="price.setScale(1, @java.math.BigDecimal@ROUND_HALF_UP)"/>SELECT #{v}</select>
  <select id="e21" resultType="map"><bind name="v" value="(-price).setScale(0, @java.math.RoundingMode@FLOOR)"/>SELECT #{v}</select>
  <select id="e22" resultType="map"><bind name="v" value="price.setScale(4)"/>SELECT #{v}</select>
  <select id="e23" resultType="map"><bind name="v" value="price.setScale(1)"/>SELECT #{v}</select>
  <select id="e24" resultType="map"><bind name="v" value="one0.stripTrailingZeros()"/>SELECT #{v}</select>
  <select id="e25" resultType="map"><bind name="v" value="tiny.toPlainString()"/>SELECT #{v}</select>
  <select id="e26" resultType="map"><bind name="v" value="tiny.toString()"/>SELECT #{v}</select>
  <select id="e27" resultType="map"><bind name="v" value="price.toBigInteger()"/>SELECT #{v}</select>
  <select id="e28" resultType="map"><bind name="v" value="price.compareTo(@java.math.BigDecimal@ZERO)"/>SELECT #{v}</select>
  <select id="e29" resultType="map"><bind name="v" value="n.compareTo(9)"/>SELECT #{v}</select>
  <select id="e30" resultType="map"><bind name="v" value="price.max(@java.math.BigDecimal@TEN)"/>SELECT #{v}</select>
  <select id="e31" resultType="map"><bind name="v" value="price.equals(2.25)"/>SELECT #{v}</select>
  <select id="e32" resultType="map"><bind name="v" value="price.equals(2.25b)"/>SELECT #{v}</select>
  <select id="e33" resultType="map"><bind name="v" value="price.equals(2.250b)"/>SELECT #{v}</select>
  <select id="e34" resultType="map"><bind name="v" value="huge.divide(7)"/>SELECT #{v}</select>
  <select id="e35" resultType="map"><bind name="v" value="(0.0 / 0).isNaN()"/>SELECT #{v}</select>
  <select id="e36" resultType="map"><bind name="v" value="price / 3"/>SELECT #{v}</select>
  <select id="e37" resultType="map"><bind name="v" value="1.00b / 8"/>SELECT #{v}</select>
  <select id="e38" resultType="map"><bind name="v" value="0.1 + 0.2"/>SELECT #{v}</select>
  <select id="e39" resultType="map"><bind name="v" value="max + 1"/>SELECT #{v}</select>
  <select id="e40" resultType="map"><bind name="v" value="max + 1L"/>SELECT #{v}</select>
  <select id="e41" resultType="map"><bind name="v" value="2.5f * 2"/>SELECT #{v}</select>
</mapper>

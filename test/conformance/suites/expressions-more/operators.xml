<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE mapper PUBLIC "-//mybatis.org//DTD Mapper 3.0//EN" "https://mybatis.org/dtd/mybatis-3-mapper.dtd">
<mapper namespace="operators">
  <select id="e1" resultType="map"><bind name="v" value="num - one"/>SELECT #{v}</select>
  <select id="e2" resultType="map"><bind name="v" value="num * one"/>SELECT #{v}</select>
  <select id="e3" resultType="map"><bind name="v" value="absent - 1"/>SELECT #{v}</select>
  <select id="e4" resultType="map"><bind name="v" value="-num"/>SELECT #{v}</select>
  <select id="e5" resultType="map"><bind name="v" value="~num"/>SELECT #{v}</select>
  <select id="e6" resultType="map"><bind name="v" value="on + on"/>SELECT #{v}</select>
  <select id="e7" resultType="map"><bind name="v" value="'A' - 1"/>SELECT #{v}</select>
  <select id="e8" resultType="map"><bind name="v" value="'A' + 1"/>SELECT #{v}</select>
  <select id="e9" resultType="map"><bind name="v" value="'A' + 'A'"/>SELECT #{v}</select>
  <select id="e10" resultType="map"><bind name="v" value="absent + absent"/>SELECT #{v}</select>
  <select id="e11" resultType="map"><bind name="v" value="n + absent"/>SELECT #{v}</select>
  <select id="e12" resultType="map"><bind name="v" value="ids + w"/>SELECT #{v}</select>
  <select id="e13" resultType="map"><bind name="v" value="max * 2"/>SELECT #{v}</select>
  <select id="e14" resultType="map"><bind name="v" value="max * 2L"/>SELECT #{v}</select>
  <select id="e15" resultType="map"><bind name="v" value="minl / -1"/>SELECT #{v}</select>
  <select id="e16" resultType="map"><bind name="v" value="minl % -1"/>SELECT #{v}</select>
  <select id="e17" resultType="map"><bind name="v" value="-minl"/>SELECT #{v}</select>
  <select id="e18" resultType="map"><bind name="v" value="n % 0"/>SELECT #{v}</select>
  <select id="e19" resultType="map"><bind name="v" value="7.5 % 2"/>SELECT #{v}</select>
  <select id="e20" resultType="map"><bind name="v" value="price % 2"/>SELECT #{v}</select>
  <select id="e21" resultType="map"><bind name="v" value="price / 0"/>SELECT #{v}</select>
  <select id="e22" resultType="map"><bind name="v" value="price / 2"/>SELECT #{v}</select>
  <select id="e23" resultType="map"><bind name="v" value="price * 1.5"/>SELECT #{v}</select>
  <select id="e24" resultType="map"><bind name="v" value="price - num"/>SELECT #{v}</select>
  <select id="e25" resultType="map"><bind name="v" value="huge + 1"/>SELECT #{v}</select>
  <select id="e26" resultType="map"><bind name="v" value="huge / neg"/>SELECT #{v}</select>
  <select id="e27" resultType="map"><bind name="v" value="huge % 1000"/>SELECT #{v}</select>
  <select id="e28" resultType="map"><bind name="v" value="huge * 0.5"/>SELECT #{v}</select>
  <select id="e29" resultType="map"><bind name="v" value="huge &amp; max"/>SELECT #{v}</select>
  <select id="e30" resultType="map"><bind name="v" value="huge | 1"/>SELECT #{v}</select>
  <select id="e31" resultType="map"><bind name="v" value="-huge ^ huge"/>SELECT #{v}</select>
  <select id="e32" resultType="map"><bind name="v" value="huge >> 70"/>SELECT #{v}</select>
  <select id="e33" resultType="map"><bind name="v" value="-huge >> 70"/>SELECT #{v}</select>
  <select id="e34" resultType="map"><bind name="v" value="1h &lt;&lt; 70"/>SELECT #{v}</select>
  <select id="e35" resultType="map"><bind name="v" value="~huge"/>SELECT #{v}</select>
  <select id="e36" resultType="map"><bind name="v" value="neg >>> 28"/>SELECT #{v}</select>
  <select id="e37" resultType="map"><bind name="v" value="neg >> 1"/>SELECT #{v}</select>
  <select id="e38" resultType="map"><bind name="v" value="-3L >>> 60"/>SELECT #{v}</select>
  <select id="e39" resultType="map"><bind name="v" value="1 &lt;&lt; 33"/>SELECT #{v}</select>
  <select id="e40" resultType="map"><bind name="v" value="1L &lt;&lt; 33"/>SELECT #{v}</select>
  <select id="e41" resultType="map"><bind name="v" value="price | 1"/>SELECT #{v}</select>
  <select id="e42" resultType="map"><bind name="v" value="2.5 &amp; 3"/>SELECT #{v}</select>
  <select id="e43" resultType="map"><bind name="v" value="huge > big"/>SELECT #{v}</select>
  <select id="e44" resultType="map"><bind name="v" value="price == one0"/>SELECT #{v}</select>
  <select id="e45" resultType="map"><bind name="v" value="one0 == 1"/>SELECT #{v}</select>
  <select id="e46" resultType="map"><bind name="v" value="frac == 0.5"/>SELECT #{v}</select>
  <select id="e47" resultType="map"><bind name="v" value="e >= z"/>SELECT #{v}</select>
  <select id="e48" resultType="map"><bind name="v" value="w &lt; absent"/>SELECT #{v}</select>
  <select id="e49" resultType="map"><bind name="v" value="absent >= absent"/>SELECT #{v}</select>
  <select id="e50" resultType="map"><bind name="v" value="w > 5"/>SELECT #{v}</select>
  <select id="e51" resultType="map"><bind name="v" value="ids > none"/>SELECT #{v}</select>
  <select id="e52" resultType="map"><bind name="v" value="ids == w"/>SELECT #{v}</select>
  <select id="e53" resultType="map"><bind name="v" value="m == em"/>SELECT #{v}</select>
  <select id="e54" resultType="map"><bind name="v" value="'1' &lt; one"/>SELECT #{v}</select>
  <select id="e55" resultType="map"><bind name="v" value="'A' == 65"/>SELECT #{v}</select>
  <select id="e56" resultType="map"><bind name="v" value="on == one"/>SELECT #{v}</select>
  <select id="e57" resultType="map"><bind name="v" value="yes and n"/>SELECT #{v}</select>
  <select id="e58" resultType="map"><bind name="v" value="'ab' + (1 + 2 - 1)"/>SELECT #{v}</select>
  <select id="e59" resultType="map"><bind name="v" value="'ab' + (3 - 1 + 2)"/>SELECT #{v}</select>
  <select id="e60" resultType="map"><bind name="v" value="'ab' + (2 * 3)"/>SELECT #{v}</select>
  <select id="e61" resultType="map"><bind name="v" value="w + (n + 1)"/>SELECT #{v}</select>
  <select id="e62" resultType="map"><bind name="v" value="1.0 * (max * 2)"/>SELECT #{v}</select>
  <select id="e63" resultType="map"><bind name="v" value="12 / (2 * 3)"/>SELECT #{v}</select>
  <select id="e64" resultType="map"><bind name="v" value="'' + tiny"/>SELECT #{v}</select>
  <select id="e65" resultType="map"><bind name="v" value="'' + 1e7"/>SELECT #{v}</select>
  <select id="e66" resultType="map"><bind name="v" value="'' + 0.00012"/>SELECT #{v}</select>
  <select id="e67" resultType="map"><bind name="v" value="'' + 1.0 / 3"/>SELECT #{v}</select>
  <select id="e68" resultType="map"><bind name="v" value="'' + -0.0"/>SELECT #{v}</select>
  <select id="e69" resultType="map"><bind name="v" value="'ab'.replaceAll('\\w|\\w+', 'x')"/>SELECT #{v}</select>
  <select id="e70" resultType="map"><bind name="v" value="'b1'.replaceAll('1*|b', '-')"/>SELECT #{v}</select>
</mapper>

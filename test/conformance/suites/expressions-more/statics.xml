<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE mapper PUBLIC "-//mybatis.org//DTD Mapper 3.0//EN" "https://mybatis.org/dtd/mybatis-3-mapper.dtd">
<mapper namespace="statics">
  <select id="e1" resultType="map"><bind name="v" value="@@max(n, 9)"/>SELECT #{v}</select>
  <select id="e2" resultType="map"><bind name="v" value="@Math@max(num, 1)"/>SELECT #{v}</select>
  <select id="e3" resultType="map"><bind name="v" value="@Math@max(absent, 1)"/>SELECT #{v}</select>
  <select id="e4" resultType="map"><bind name="v" value="@Math@min(absent, 1)"/>SELECT #{v}</select>
  <select id="e5" resultType="map"><bind name="v" value="@Math@max(1.5, 2.5)"/>SELECT #{v}</select>
  <select id="e6" resultType="map"><bind name="v" value="@Math@abs(-2.5)"/>SELECT #{v}</select>
  <select id="e7" resultType="map"><bind name="v" value="@Math@abs(minl)"/>SELECT #{v}</select>
  <select id="e8" resultType="map"><bind name="v" value="@Math@floor(price)"/>SELECT #{v}</select>
  <select id="e9" resultType="map"><bind name="v" value="@Math@ceil(n)"/>SELECT #{v}</select>
  <select id="e10" resultType="map"><bind name="v" value="@Math@round(2.5)"/>SELECT #{v}</select>
  <select id="e11" resultType="map"><bind name="v" value="@Math@round(price)"/>SELECT #{v}</select>
  <select id="e12" resultType="map"><bind name="v" value="@Math@round(n)"/>SELECT #{v}</select>
  <select id="e13" resultType="map"><bind name="v" value="@Math@rint(2.5)"/>SELECT #{v}</select>
  <select id="e14" resultType="map"><bind name="v" value="@Math@sqrt(16)"/>SELECT #{v}</select>
  <select id="e15" resultType="map"><bind name="v" value="@Math@pow(2, 10)"/>SELECT #{v}</select>
  <select id="e16" resultType="map"><bind name="v" value="@Math@log10(1000)"/>SELECT #{v}</select>
  <select id="e17" resultType="map"><bind name="v" value="@Math@signum(-2.0)"/>SELECT #{v}</select>
  <select id="e18" resultType="map"><bind name="v" value="@Math@floorMod(neg, 5)"/>SELECT #{v}</select>
  <select id="e19" resultType="map"><bind name="v" value="@Math@floorDiv(neg, 2)"/>SELECT #{v}</select>
  <select id="e20" resultType="map"><bind name="v" value="@Math@toRadians(180)"/>SELECT #{v}</select>
  <select id="e21" resultType="map"><bind name="v" value="@Math@PI"/>SELECT #{v}</select>
  <select id="e22" resultType="map"><bind name="v" value="@Math@E"/>SELECT #{v}</select>
  <select id="e23" resultType="map"><bind name="v" value="@Math@toIntExact(5L)"/>SELECT #{v}</select>
  <select id="e24" resultType="map"><bind name="v" value="@com.example.Util@f(1)"/>SELECT #{v}</select>
  <select id="e25" resultType="map"><bind name="v" value="@com.example.Status@OPEN"/>SELECT #{v}</select>
  <select id="e26" resultType="map"><bind name="v" value="@String@valueOf(n)"/>SELECT #{v}</select>
  <select id="e27" resultType="map"><bind name="v" value="@String@valueOf(price)"/>SELECT #{v}</select>
  <select id="e28" resultType="map"><bind name="v" value="@String@valueOf(w)"/>SELECT #{v}</select>
  <select id="e29" resultType="map"><bind name="v" value="@String@valueOf(ids)"/>SELECT #{v}</select>
  <select id="e30" resultType="map"><bind name="v" value="@String@valueOf('a')"/>SELECT #{v}</select>
  <select id="e31" resultType="map"><bind name="v" value="@String@valueOf(on)"/>SELECT #{v}</select>
  <select id="e32" resultType="map"><bind name="v" value="@String@valueOf(big)"/>SELECT #{v}</select>
  <select id="e33" resultType="map"><bind name="v" value='@String@join(", ", tags)'/>SELECT #{v}</select>
  <select id="e34" resultType="map"><bind name="v" value='@String@join("-", w, num)'/>SELECT #{v}</select>
  <select id="e35" resultType="map"><bind name="v" value="@String@format('%s%%', w)"/>SELECT #{v}</select>
  <select id="e36" resultType="map"><bind name="v" value="@String@format('%05d|%-6s|%6s', neg, w, w)"/>SELECT #{v}</select>
  <select id="e37" resultType="map"><bind name="v" value="@String@format('%.1f', price)"/>SELECT #{v}</select>
  <select id="e38" resultType="map"><bind name="v" value="@String@format('%2$s %1$s', w, n)"/>SELECT #{v}</select>
  <select id="e39" resultType="map"><bind name="v" value="@String@format('%d', w)"/>SELECT #{v}</select>
  <select id="e40" resultType="map"><bind name="v" value="@String@format('%s %s', w)"/>SELECT #{v}</select>
  <select id="e41" resultType="map"><bind name="v" value="@Integer@parseInt(num)"/>SELECT #{v}</select>
  <select id="e42" resultType="map"><bind name="v" value="@Integer@parseInt(frac)"/>SELECT #{v}</select>
  <select id="e43" resultType="map"><bind name="v" value="@Integer@parseInt('7')"/>SELECT #{v}</select>
  <select id="e44" resultType="map"><bind name="v" value="@Integer@parseInt(n)"/>SELECT #{v}</select>
  <select id="e45" resultType="map"><bind name="v" value="@Integer@parseInt('+7')"/>SELECT #{v}</select>
  <select id="e46" resultType="map"><bind name="v" value="@Integer@parseInt(' 7')"/>SELECT #{v}</select>
  <select id="e47" resultType="map"><bind name="v" value="@Integer@parseInt(e)"/>SELECT #{v}</select>
  <select id="e48" resultType="map"><bind name="v" value="@Integer@parseInt('ff', 16)"/>SELECT #{v}</select>
  <select id="e49" resultType="map"><bind name="v" value="@Integer@parseInt('3000000000')"/>SELECT #{v}</select>
  <select id="e50" resultType="map"><bind name="v" value="@Integer@parseInt(absent)"/>SELECT #{v}</select>
  <select id="e51" resultType="map"><bind name="v" value="@Integer@valueOf(num)"/>SELECT #{v}</select>
  <select id="e52" resultType="map"><bind name="v" value="@Integer@valueOf(n)"/>SELECT #{v}</select>
  <select id="e53" resultType="map"><bind name="v" value="@Integer@valueOf('7')"/>SELECT #{v}</select>
  <select id="e54" resultType="map"><bind name="v" value="@Integer@toString(n)"/>SELECT #{v}</select>
  <select id="e55" resultType="map"><bind name="v" value="@Integer@compare(1, 2)"/>SELECT #{v}</select>
  <select id="e56" resultType="map"><bind name="v" value="@Integer@MAX_VALUE"/>SELECT #{v}</select>
  <select id="e57" resultType="map"><bind name="v" value="@Integer@MIN_VALUE"/>SELECT #{v}</select>
  <select id="e58" resultType="map"><bind name="v" value="@Long@MIN_VALUE"/>SELECT #{v}</select>
  <select id="e59" resultType="map"><bind name="v" value="@Long@parseLong(num) * max"/>SELECT #{v}</select>
  <select id="e60" resultType="map"><bind name="v" value="@Long@valueOf(n)"/>SELECT #{v}</select>
  <select id="e61" resultType="map"><bind name="v" value="@Long@valueOf(num)"/>SELECT #{v}</select>
  <select id="e62" resultType="map"><bind name="v" value="@Double@parseDouble(frac)"/>SELECT #{v}</select>
  <select id="e63" resultType="map"><bind name="v" value="@Double@parseDouble(e)"/>SELECT #{v}</select>
  <select id="e64" resultType="map"><bind name="v" value="@Double@valueOf('1e3d')"/>SELECT #{v}</select>
  <select id="e65" resultType="map"><bind name="v" value="@Double@valueOf(n)"/>SELECT #{v}</select>
  <select id="e66" resultType="map"><bind name="v" value="@Boolean@parseBoolean(yes)"/>SELECT #{v}</select>
  <select id="e67" resultType="map"><bind name="v" value="@Boolean@valueOf(w)"/>SELECT #{v}</select>
  <select id="e68" resultType="map"><bind name="v" value="@Boolean@valueOf(on)"/>SELECT #{v}</select>
  <select id="e69" resultType="map"><bind name="v" value="@Boolean@TRUE.equals(on)"/>SELECT #{v}</select>
  <select id="e70" resultType="map"><bind name="v" value="@Boolean@FALSE.equals(absent)"/>SELECT #{v}</select>
  <select id="e71" resultType="map"><bind name="v" value="@java.math.BigDecimal@valueOf(0.1)"/>SELECT #{v}</select>
  <select id="e72" resultType="map"><bind name="v" value="@java.math.BigInteger@ONE"/>SELECT #{v}</select>
  <select id="e73" resultType="map"><bind name="v" value="'0x1p3' == 8"/>SELECT #{v}</select>
  <select id="e74" resultType="map"><bind name="v" value="'1d' == 1"/>SELECT #{v}</select>
  <select id="e75" resultType="map"><bind name="v" value="'NaN' > 1"/>SELECT #{v}</select>
  <select id="e76" resultType="map"><bind name="v" value="'Infinity' > max"/>SELECT #{v}</select>
  <select id="e77" resultType="map"><bind name="v" value="'1e1' == 10"/>SELECT #{v}</select>
  <select id="e78" resultType="map"><bind name="v" value="'.5' == 0.5"/>SELECT #{v}</select>
  <select id="e79" resultType="map"><bind name="v" value="@java.util.Objects@equals(n, 7)"/>SELECT #{v}</select>
  <select id="e80" resultType="map"><bind name="v" value="@java.util.Objects@equals(absent, null)"/>SELECT #{v}</select>
  <select id="e81" resultType="map"><bind name="v" value="@java.util.Objects@equals(A, 'A')"/>SELECT #{v}</select>
  <select id="e82" resultType="map"><bind name="v" value="@java.util.Objects@toString(absent)"/>SELECT #{v}</select>
  <select id="e83" resultType="map"><bind name="v" value="@java.util.Objects@toString(absent, 'x')"/>SELECT #{v}</select>
  <select id="e84" resultType="map"><bind name="v" value="@java.util.Objects@requireNonNullElse(absent, 3)"/>SELECT #{v}</select>
  <select id="e85" resultType="map"><bind name="v" value="@java.util.Objects@requireNonNull(absent)"/>SELECT #{v}</select>
  <select id="e86" resultType="map"><bind name="v" value="@java.util.Arrays@asList(1, 2)"/>SELECT <foreach collection="v" item="i" separator=",">#{i}</foreach></select>
  <select id="e87" resultType="map"><bind name="v" value="@java.util.Arrays@asList('aa', 'kelp').contains(w)"/>SELECT #{v}</select>
  <select id="e88" resultType="map"><bind name="v" value="@java.util.Arrays@asList(csv.split(','))"/>SELECT <foreach collection="v" item="i" separator=",">#{i}</foreach></select>
  <select id="e89" resultType="map"><bind name="v" value="@java.util.Arrays@asList(w)"/>SELECT <foreach collection="v" item="i" separator=",">#{i}</foreach></select>
  <select id="e90" resultType="map"><bind name="v" value="@java.util.Arrays@asList()"/>SELECT <foreach collection="v" item="i" separator=",">#{i}</foreach></select>
  <select id="e91" resultType="map"><bind name="v" value="@java.util.Arrays@asList(1, null)"/>SELECT <foreach collection="v" item="i" separator=",">#{i}</foreach></select>
  <select id="e92" resultType="map"><bind name="v" value="@java.util.Arrays@toString(ids.toArray())"/>SELECT #{v}</select>
  <select id="e93" resultType="map"><bind name="v" value="@java.util.Arrays@copyOfRange(ids.toArray(), 1, 6)"/>SELECT <foreach collection="v" item="i" separator=",">#{i}</foreach></select>
  <select id="e94" resultType="map"><bind name="v" value="@java.util.Arrays@copyOf(ids.toArray(), 2)"/>SELECT <foreach collection="v" item="i" separator=",">#{i}</foreach></select>
  <select id="e95" resultType="map"><bind name="v" value="@java.util.Collections@emptyList()"/>SELECT <foreach collection="v" item="i" separator=",">#{i}</foreach></select>
  <select id="e96" resultType="map"><bind name="v" value="@java.util.Collections@EMPTY_MAP"/><bind name="text" value="v.toString()"/>SELECT #{text}</select>
  <select id="e97" resultType="map"><bind name="v" value="@java.util.Collections@singletonList(ids)"/><bind name="text" value="v.toString()"/>SELECT #{text}</select>
  <select id="e98" resultType="map"><bind name="v" value="@java.util.Collections@max(ids)"/>SELECT #{v}</select>
  <select id="e99" resultType="map"><bind name="v" value="@java.util.Collections@min(tags)"/>SELECT #{v}</select>
  <select id="e100" resultType="map"><bind name="v" value="@java.util.Collections@max(none)"/>SELECT #{v}</select>
  <select id="e101" resultType="map"><bind name="v" value="@java.util.Collections@frequency(ids, 1)"/>SELECT #{v}</select>
  <select id="e102" resultType="map"><bind name="v" value="@java.util.Collections@disjoint(ids, {9})"/>SELECT #{v}</select>
  <select id="e103" resultType="map"><bind name="v" value="@java.util.Collections@nCopies(2, w)"/>SELECT <foreach collection="v" item="i" separator=",">#{i}</foreach></select>
  <select id="e104" resultType="map"><bind name="v" value="@java.util.Collections@sort(ids), ids"/>SELECT <foreach collection="v" item="i" separator=",">#{i}</foreach></select>
  <select id="e105" resultType="map"><bind name="v" value="@java.util.Collections@reverse(ids), ids"/>SELECT <foreach collection="v" item="i" separator=",">#{i}</foreach></select>
  <select id="e106" resultType="map"><bind name="v" value="@java.util.Optional@ofNullable(absent).orElse(w)"/>SELECT #{v}</select>
  <select id="e107" resultType="map"><bind name="v" value="@java.util.UUID@randomUUID().toString().length()"/>SELECT #{v}</select>
  <select id="e108" resultType="map"><bind name="v" value="@System@currentTimeMillis() > 0"/>SELECT #{v}</select>
</mapper>

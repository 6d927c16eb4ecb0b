<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE mapper PUBLIC "-//mybatis.org//DTD Mapper 3.0//EN" "https://mybatis.org/dtd/mybatis-3-mapper.dtd">
<mapper namespace="strings">
  <select id="e1" resultType="map"><bind name="v" value="uni.length()"/>SELECT #{v}</select>
  <select id="e2" resultType="map"><bind name="v" value="uni.toUpperCase()"/>SELECT #{v}</select>
  <select id="e3" resultType="map"><bind name="v" value="uni.toLowerCase()"/>SELECT #{v}</select>
  <select id="e4" resultType="map"><bind name="v" value="uni.toUpperCase(@java.util.Locale@ROOT)"/>SELECT #{v}</select>
  <select id="e5" resultType="map"><bind name="v" value="uni.indexOf('Ο')"/>SELECT #{v}</select>
  <select id="e6" resultType="map"><bind name="v" value="uni.substring(6, 8)"/>SELECT #{v}</select>
  <select id="e7" resultType="map"><bind name="v" value="uni.codePointAt(6)"/>SELECT #{v}</select>
  <select id="e8" resultType="map"><bind name="v" value="uni.charAt(2)"/>SELECT #{v}</select>
  <select id="e9" resultType="map"><bind name="v" value="uni.lastIndexOf(' ')"/>SELECT #{v}</select>
  <select id="e10" resultType="map"><bind name="v" value="uni.equalsIgnoreCase(uni.toLowerCase())"/>SELECT #{v}</select>
  <select id="e11" resultType="map"><bind name="v" value="'ÉTÉ'.equalsIgnoreCase('été')"/>SELECT #{v}</select>
  <select id="e12" resultType="map"><bind name="v" value="'ﬁn'.toUpperCase()"/>SELECT #{v}</select>
  <select id="e13" resultType="map"><bind name="v" value="'　x '.strip()"/>SELECT #{v}</select>
  <select id="e14" resultType="map"><bind name="v" value="' x '.stripLeading()"/>SELECT #{v}</select>
  <select id="e15" resultType="map"><bind name="v" value="' x '.stripTrailing()"/>SELECT #{v}</select>
  <select id="e16" resultType="map"><bind name="v" value="'\u00a0 '.isBlank()"/>SELECT #{v}</select>
  <select id="e17" resultType="map"><bind name="v" value="w.compareTo('kelpie')"/>SELECT #{v}</select>
  <select id="e18" resultType="map"><bind name="v" value="w.compareTo('KELP')"/>SELECT #{v}</select>
  <select id="e19" resultType="map"><bind name="v" value="w.compareToIgnoreCase('KELQ')"/>SELECT #{v}</select>
  <select id="e20" resultType="map"><bind name="v" value="w.compareTo(absent)"/>SELECT #{v}</select>
  <select id="e21" resultType="map"><bind name="v" value="'🌊' &lt; '\uffee!'"/>SELECT #{v}</select>
  <select id="e22" resultType="map"><bind name="v" value="w.concat('!')"/>SELECT #{v}</select>
  <select id="e23" resultType="map"><bind name="v" value="w.concat(n)"/>SELECT #{v}</select>
  <select id="e24" resultType="map"><bind name="v" value="w.concat(absent)"/>SELECT #{v}</select>
  <select id="e25" resultType="map"><bind name="v" value="w.repeat(2)"/>SELECT #{v}</select>
  <select id="e26" resultType="map"><bind name="v" value="w.repeat(0)"/>SELECT #{v}</select>
  <select id="e27" resultType="map"><bind name="v" value="w.repeat(-1)"/>SELECT #{v}</select>
  <select id="e28" resultType="map"><bind name="v" value="w.hashCode()"/>SELECT #{v}</select>
  <select id="e29" resultType="map"><bind name="v" value="uni.hashCode()"/>SELECT #{v}</select>
  <select id="e30" resultType="map"><bind name="v" value="w.toCharArray()"/>SELECT <foreach collection="v" item="i" separator=",">#{i}</foreach></select>
  <select id="e31" resultType="map"><bind name="v" value="w.contentEquals('kelp')"/>SELECT #{v}</select>
  <select id="e32" resultType="map"><bind name="v" value="w.startsWith('el', 1)"/>SELECT #{v}</select>
  <select id="e33" resultType="map"><bind name="v" value="w.startsWith('', 9)"/>SELECT #{v}</select>
  <select id="e34" resultType="map"><bind name="v" value="w.startsWith('k', -1)"/>SELECT #{v}</select>
  <select id="e35" resultType="map"><bind name="v" value="w.endsWith('xkelp')"/>SELECT #{v}</select>
  <select id="e36" resultType="map"><bind name="v" value="num.startsWith(4)"/>SELECT #{v}</select>
  <select id="e37" resultType="map"><bind name="v" value="w.contains(absent)"/>SELECT #{v}</select>
  <select id="e38" resultType="map"><bind name="v" value="w.indexOf(108)"/>SELECT #{v}</select>
  <select id="e39" resultType="map"><bind name="v" value="num.indexOf(1)"/>SELECT #{v}</select>
  <select id="e40" resultType="map"><bind name="v" value="w.indexOf('', 9)"/>SELECT #{v}</select>
  <select id="e41" resultType="map"><bind name="v" value="w.indexOf('l', -5)"/>SELECT #{v}</select>
  <select id="e42" resultType="map"><bind name="v" value="w.lastIndexOf('')"/>SELECT #{v}</select>
  <select id="e43" resultType="map"><bind name="v" value="w.lastIndexOf('l', 1)"/>SELECT #{v}</select>
  <select id="e44" resultType="map"><bind name="v" value="w.lastIndexOf('k', -1)"/>SELECT #{v}</select>
  <select id="e45" resultType="map"><bind name="v" value="w.indexOf(absent)"/>SELECT #{v}</select>
  <select id="e46" resultType="map"><bind name="v" value="w.substring(-1)"/>SELECT #{v}</select>
  <select id="e47" resultType="map"><bind name="v" value="w.substring(one)"/>SELECT #{v}</select>
  <select id="e48" resultType="map"><bind name="v" value="w.substring(absent)"/>SELECT #{v}</select>
  <select id="e49" resultType="map"><bind name="v" value="w.substring(1.9)"/>SELECT #{v}</select>
  <select id="e50" resultType="map"><bind name="v" value="w.substring(3, 2)"/>SELECT #{v}</select>
  <select id="e51" resultType="map"><bind name="v" value="w.charAt(4)"/>SELECT #{v}</select>
  <select id="e52" resultType="map"><bind name="v" value="w.charAt(0) + 1"/>SELECT #{v}</select>
  <select id="e53" resultType="map"><bind name="v" value="w.charAt(0) + w.charAt(1)"/>SELECT #{v}</select>
  <select id="e54" resultType="map"><bind name="v" value="w.replace('', '--')"/>SELECT #{v}</select>
  <select id="e55" resultType="map"><bind name="v" value="'aaa'.replace(&quot;aa&quot;, &quot;b&quot;)"/>SELECT #{v}</select>
  <select id="e56" resultType="map"><bind name="v" value="w.subSequence(1, 2)"/>SELECT #{v}</select>
  <select id="e57" resultType="map"><bind name="v" value="'a'.toString()"/>SELECT #{v}</select>
  <select id="e58" resultType="map"><bind name="v" value="'a'.equals('a')"/>SELECT #{v}</select>
  <select id="e59" resultType="map"><bind name="v" value="'a'.compareTo('c')"/>SELECT #{v}</select>
  <select id="e60" resultType="map"><bind name="v" value="A.equalsIgnoreCase('a')"/>SELECT #{v}</select>
  <select id="e61" resultType="map"><bind name="v" value="A.equals('A'.toString())"/>SELECT #{v}</select>
  <select id="e62" resultType="map"><bind name="v" value="one.equals(1)"/>SELECT #{v}</select>
  <select id="e63" resultType="map"><bind name="v" value="n.equals(7)"/>SELECT #{v}</select>
  <select id="e64" resultType="map"><bind name="v" value="on.equals(true)"/>SELECT #{v}</select>
  <select id="e65" resultType="map"><bind name="v" value="on.booleanValue()"/>SELECT #{v}</select>
  <select id="e66" resultType="map"><bind name="v" value="on.compareTo(false)"/>SELECT #{v}</select>
  <select id="e67" resultType="map"><bind name="v" value="'%s-%d'.formatted(w, n)"/>SELECT #{v}</select>
  <select id="e68" resultType="map"><bind name="v" value="csv.split(',', -1)"/>SELECT <foreach collection="v" item="i" separator=",">#{i}</foreach></select>
  <select id="e69" resultType="map"><bind name="v" value="csv.split(',', 2)"/>SELECT <foreach collection="v" item="i" separator=",">#{i}</foreach></select>
  <select id="e70" resultType="map"><bind name="v" value="csv.split(',', 1)"/>SELECT <foreach collection="v" item="i" separator=",">#{i}</foreach></select>
  <select id="e71" resultType="map"><bind name="v" value="w.split('')"/>SELECT <foreach collection="v" item="i" separator=",">#{i}</foreach></select>
  <select id="e72" resultType="map"><bind name="v" value="',,'.split(',')"/>SELECT <foreach collection="v" item="i" separator=",">#{i}</foreach></select>
  <select id="e73" resultType="map"><bind name="v" value="' a  b '.split('\\s+')"/>SELECT <foreach collection="v" item="i" separator=",">#{i}</foreach></select>
  <select id="e74" resultType="map"><bind name="v" value="'a|b'.split('|')"/>SELECT <foreach collection="v" item="i" separator=",">#{i}</foreach></select>
  <select id="e75" resultType="map"><bind name="v" value="'a|b'.split('\\|')"/>SELECT <foreach collection="v" item="i" separator=",">#{i}</foreach></select>
  <select id="e76" resultType="map"><bind name="v" value="'a;b,c'.split('[;,]')"/>SELECT <foreach collection="v" item="i" separator=",">#{i}</foreach></select>
  <select id="e77" resultType="map"><bind name="v" value="'a , b'.split('\\s*,\\s*')"/>SELECT <foreach collection="v" item="i" separator=",">#{i}</foreach></select>
  <select id="e78" resultType="map"><bind name="v" value="'aXbYc'.split('(?=[A-Z])')"/>SELECT <foreach collection="v" item="i" separator=",">#{i}</foreach></select>
  <select id="e79" resultType="map"><bind name="v" value="'a，b,c'.split('，|,')"/>SELECT <foreach collection="v" item="i" separator=",">#{i}</foreach></select>
  <select id="e80" resultType="map"><bind name="v" value="e.split('')"/>SELECT <foreach collection="v" item="i" separator=",">#{i}</foreach></select>
  <select id="e81" resultType="map"><bind name="v" value="w.split('(')"/>SELECT #{v}</select>
  <select id="e82" resultType="map"><bind name="v" value="w.split('*')"/>SELECT #{v}</select>
  <select id="e83" resultType="map"><bind name="v" value="w.replaceAll('x*', '-')"/>SELECT #{v}</select>
  <select id="e84" resultType="map"><bind name="v" value="w.replaceAll('^', '>')"/>SELECT #{v}</select>
  <select id="e85" resultType="map"><bind name="v" value="w.replaceAll('$', '&lt;')"/>SELECT #{v}</select>
  <select id="e86" resultType="map"><bind name="v" value="w.replaceAll('.', '$0$0')"/>SELECT #{v}</select>
  <select id="e87" resultType="map"><bind name="v" value="w.replaceFirst('[el]', '_')"/>SELECT #{v}</select>
  <select id="e88" resultType="map"><bind name="v" value="w.replaceAll('(k)(e)', '$2$1')"/>SELECT #{v}</select>
  <select id="e89" resultType="map"><bind name="v" value="w.replaceAll('(?&lt;h>k)', '${h}!')"/>SELECT #{v}</select>
  <select id="e90" resultType="map"><bind name="v" value="w.replaceAll('k', '\\$')"/>SELECT #{v}</select>
  <select id="e91" resultType="map"><bind name="v" value="w.replaceAll('k', '$')"/>SELECT #{v}</select>
  <select id="e92" resultType="map"><bind name="v" value="w.replaceAll('k', '$1')"/>SELECT #{v}</select>
  <select id="e93" resultType="map"><bind name="v" value="w.replaceAll('(k)', '$10')"/>SELECT #{v}</select>
  <select id="e94" resultType="map"><bind name="v" value="w.replaceAll('(x)?k', '[$1]')"/>SELECT #{v}</select>
  <select id="e95" resultType="map"><bind name="v" value="'5%_'.replaceAll('([%_\\\\])', '\\\\$1')"/>SELECT #{v}</select>
  <select id="e96" resultType="map"><bind name="v" value="'&lt;a>&lt;b>'.replaceAll('&lt;.*?>', 'x')"/>SELECT #{v}</select>
  <select id="e97" resultType="map"><bind name="v" value="'a-b-c'.replaceAll('^(.*?)-(.*)$', '$2')"/>SELECT #{v}</select>
  <select id="e98" resultType="map"><bind name="v" value="'a-b-c'.replaceAll('(.*)-(.*)', '$2')"/>SELECT #{v}</select>
  <select id="e99" resultType="map"><bind name="v" value="' a '.replaceAll('^\\s+|\\s+$', '')"/>SELECT #{v}</select>
  <select id="e100" resultType="map"><bind name="v" value="'ab'.replaceAll('a|ab', 'x')"/>SELECT #{v}</select>
  <select id="e101" resultType="map"><bind name="v" value="'ab'.replaceAll('ab|a', 'x')"/>SELECT #{v}</select>
  <select id="e102" resultType="map"><bind name="v" value="'a b'.replaceAll('\\b', '|')"/>SELECT #{v}</select>
  <select id="e103" resultType="map"><bind name="v" value="uni.replaceAll('\\W', '')"/>SELECT #{v}</select>
  <select id="e104" resultType="map"><bind name="v" value="uni.replaceAll('[^\\x00-\\x7F]', '?')"/>SELECT #{v}</select>
  <select id="e105" resultType="map"><bind name="v" value="'a\nb'.replaceAll('(?m)^', '>')"/>SELECT #{v}</select>
  <select id="e106" resultType="map"><bind name="v" value="'a\r\nb\n'.replaceAll('(?m)$', '&lt;')"/>SELECT #{v}</select>
  <select id="e107" resultType="map"><bind name="v" value="'a\n'.replaceAll('$', '&lt;')"/>SELECT #{v}</select>
  <select id="e108" resultType="map"><bind name="v" value="'a\r\nb'.replaceAll('\\R', '/')"/>SELECT #{v}</select>
  <select id="e109" resultType="map"><bind name="v" value="'aab'.replaceAll('(a)\\1', '$1')"/>SELECT #{v}</select>
  <select id="e110" resultType="map"><bind name="v" value="'a.b'.replaceAll('\\Q.\\E', '')"/>SELECT #{v}</select>
  <select id="e111" resultType="map"><bind name="v" value="'fooBar'.replaceAll('(?&lt;=[a-z])(?=[A-Z])', '_')"/>SELECT #{v}</select>
  <select id="e112" resultType="map"><bind name="v" value="'1234567'.replaceAll('(\\d)(?=(\\d{3})+$)', '$1,')"/>SELECT #{v}</select>
  <select id="e113" resultType="map"><bind name="v" value="'13812345678'.replaceAll('(\\d{3})\\d{4}(\\d{4})', '$1****$2')"/>SELECT #{v}</select>
  <select id="e114" resultType="map"><bind name="v" value="'a\r\nb\rc'.replaceAll('\r\n|\r|\n', '/')"/>SELECT #{v}</select>
  <select id="e115" resultType="map"><bind name="v" value="w.matches('(?i)KELP')"/>SELECT #{v}</select>
  <select id="e116" resultType="map"><bind name="v" value="w.matches('(?i:K)elP')"/>SELECT #{v}</select>
  <select id="e117" resultType="map"><bind name="v" value="w.matches('(?i)[A-Z]+')"/>SELECT #{v}</select>
  <select id="e118" resultType="map"><bind name="v" value="w.matches('(?i)[^K]+')"/>SELECT #{v}</select>
  <select id="e119" resultType="map"><bind name="v" value="w.matches('\\p{Lower}{4}')"/>SELECT #{v}</select>
  <select id="e120" resultType="map"><bind name="v" value="w.matches('\\P{Digit}+')"/>SELECT #{v}</select>
  <select id="e121" resultType="map"><bind name="v" value="w.matches('[\\w-]+')"/>SELECT #{v}</select>
  <select id="e122" resultType="map"><bind name="v" value="w.matches('[^\\d\\s]+')"/>SELECT #{v}</select>
  <select id="e123" resultType="map"><bind name="v" value="w.matches('[\\D]+')"/>SELECT #{v}</select>
  <select id="e124" resultType="map"><bind name="v" value="w.matches('[a-f[k-p]]+')"/>SELECT #{v}</select>
  <select id="e125" resultType="map"><bind name="v" value="w.matches('^kelp$')"/>SELECT #{v}</select>
  <select id="e126" resultType="map"><bind name="v" value="'kelp\n'.matches('^kelp$')"/>SELECT #{v}</select>
  <select id="e127" resultType="map"><bind name="v" value="'a\nb'.matches('a.b')"/>SELECT #{v}</select>
  <select id="e128" resultType="map"><bind name="v" value="'a\nb'.matches('(?s)a.b')"/>SELECT #{v}</select>
  <select id="e129" resultType="map"><bind name="v" value="'中文'.matches('[\\u4e00-\\u9fa5]+')"/>SELECT #{v}</select>
  <select id="e130" resultType="map"><bind name="v" value="'🌊'.matches('.')"/>SELECT #{v}</select>
  <select id="e131" resultType="map"><bind name="v" value="'é1'.matches('\\w+')"/>SELECT #{v}</select>
  <select id="e132" resultType="map"><bind name="v" value="']a'.matches('[]a]+')"/>SELECT #{v}</select>
  <select id="e133" resultType="map"><bind name="v" value="'a}'.matches('a}')"/>SELECT #{v}</select>
  <select id="e134" resultType="map"><bind name="v" value="w.matches('k{')"/>SELECT #{v}</select>
  <select id="e135" resultType="map"><bind name="v" value="w.matches('[z-a]')"/>SELECT #{v}</select>
  <select id="e136" resultType="map"><bind name="v" value="w.matches('(?=.*(l|x)).+')"/>SELECT #{v}</select>
  <select id="e137" resultType="map"><bind name="v" value="'-1.5'.matches('-?\\d+(\\.\\d+)?')"/>SELECT #{v}</select>
  <select id="e138" resultType="map"><bind name="v" value="e.matches('')"/>SELECT #{v}</select>
  <select id="e139" resultType="map"><bind name="v" value="e.matches('a|')"/>SELECT #{v}</select>
  <select id="e140" resultType="map"><bind name="v" value="w.matches('[[:alpha:]]+')"/>SELECT #{v}</select>
  <select id="e141" resultType="map"><bind name="v" value="w.matches('\\Akelp\\z')"/>SELECT #{v}</select>
  <select id="e142" resultType="map"><bind name="v" value="w.matches('\\x6b\\0145.*')"/>SELECT #{v}</select>
  <select id="e143" resultType="map"><bind name="v" value="w.matches('(k|ke)(lp|elp)')"/>SELECT #{v}</select>
  <select id="e144" resultType="map"><bind name="v" value="w.matches('\\y')"/>SELECT #{v}</select>
  <select id="e145" resultType="map"><bind name="v" value="@java.util.regex.Pattern@matches('k.*', w)"/>SELECT #{v}</select>
</mapper>

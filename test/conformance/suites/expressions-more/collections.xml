<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE mapper PUBLIC "-//mybatis.org//DTD Mapper 3.0//EN" "https://mybatis.org/dtd/mybatis-3-mapper.dtd">
<mapper namespace="collections">
  <select id="e1" resultType="map"><bind name="v" value="ids[^]"/>SELECT #{v}</select>
  <select id="e2" resultType="map"><bind name="v" value="ids[|]"/>SELECT #{v}</select>
  <select id="e3" resultType="map"><bind name="v" value="ids[$]"/>SELECT #{v}</select>
  <select id="e4" resultType="map"><bind name="v" value="ids[*]"/>SELECT <foreach collection="v" item="i" separator=",">#{i}</foreach></select>
  <select id="e5" resultType="map"><bind name="v" value="none[^]"/>SELECT #{v}</select>
  <select id="e6" resultType="map"><bind name="v" value="none[$]"/>SELECT #{v}</select>
  <select id="e7" resultType="map"><bind name="v" value="m[^]"/>SELECT #{v}</select>
  <select id="e8" resultType="map"><bind name="v" value="ids[-1]"/>SELECT #{v}</select>
  <select id="e9" resultType="map"><bind name="v" value="ids[1L]"/>SELECT #{v}</select>
  <select id="e10" resultType="map"><bind name="v" value="ids[1.9]"/>SELECT #{v}</select>
  <select id="e11" resultType="map"><bind name="v" value="ids[one]"/>SELECT #{v}</select>
  <select id="e12" resultType="map"><bind name="v" value="ids['size']"/>SELECT #{v}</select>
  <select id="e13" resultType="map"><bind name="v" value="ids[absent]"/>SELECT #{v}</select>
  <select id="e14" resultType="map"><bind name="v" value="m[absent]"/>SELECT #{v}</select>
  <select id="e15" resultType="map"><bind name="v" value="m[1]"/>SELECT #{v}</select>
  <select id="e16" resultType="map"><bind name="v" value="m['size']"/>SELECT #{v}</select>
  <select id="e17" resultType="map"><bind name="v" value="ids.empty"/>SELECT #{v}</select>
  <select id="e18" resultType="map"><bind name="v" value="w[0]"/>SELECT #{v}</select>
  <select id="e19" resultType="map"><bind name="v" value="w['length']"/>SELECT #{v}</select>
  <select id="e20" resultType="map"><bind name="v" value="w.empty"/>SELECT #{v}</select>
  <select id="e21" resultType="map"><bind name="v" value="e.isEmpty"/>SELECT #{v}</select>
  <select id="e22" resultType="map"><bind name="v" value="bl.blank"/>SELECT #{v}</select>
  <select id="e23" resultType="map"><bind name="v" value="w.toUpperCase"/>SELECT #{v}</select>
  <select id="e24" resultType="map"><bind name="v" value="w.trim.length"/>SELECT #{v}</select>
  <select id="e25" resultType="map"><bind name="v" value="n.intValue"/>SELECT #{v}</select>
  <select id="e26" resultType="map"><bind name="v" value="n.foo"/>SELECT #{v}</select>
  <select id="e27" resultType="map"><bind name="v" value="w.size"/>SELECT #{v}</select>
  <select id="e28" resultType="map"><bind name="v" value="w.size()"/>SELECT #{v}</select>
  <select id="e29" resultType="map"><bind name="v" value="ids.foo"/>SELECT #{v}</select>
  <select id="e30" resultType="map"><bind name="v" value="m.empty"/>SELECT #{v}</select>
  <select id="e31" resultType="map"><bind name="v" value="m.keys.size"/>SELECT #{v}</select>
  <select id="e32" resultType="map"><bind name="v" value="m.keySet.size()"/>SELECT #{v}</select>
  <select id="e33" resultType="map"><bind name="v" value="m.values.size()"/>SELECT #{v}</select>
  <select id="e34" resultType="map"><bind name="v" value="absent.b.size()"/>SELECT #{v}</select>
  <select id="e35" resultType="map"><bind name="v" value="(absent.b).size()"/>SELECT #{v}</select>
  <select id="e36" resultType="map"><bind name="v" value="absent[0].x"/>SELECT #{v}</select>
  <select id="e37" resultType="map"><bind name="v" value="absent.size()"/>SELECT #{v}</select>
  <select id="e38" resultType="map"><bind name="v" value="m.nil.x.trim()"/>SELECT #{v}</select>
  <select id="e39" resultType="map"><bind name="v" value="m.nil.trim()"/>SELECT #{v}</select>
  <select id="e40" resultType="map"><bind name="v" value="#{'aa': 1, &quot;b&quot;: n}"/><bind name="text" value="v.toString()"/>SELECT #{text}</select>
  <select id="e41" resultType="map"><bind name="v" value="#{'aa': 1}['aa']"/>SELECT #{v}</select>
  <select id="e42" resultType="map"><bind name="v" value="#{'a': 1}['a']"/>SELECT #{v}</select>
  <select id="e43" resultType="map"><bind name="v" value="#{'a': 1}.a"/>SELECT #{v}</select>
  <select id="e44" resultType="map"><bind name="v" value="#{1: 'xx', 7: 'yy'}[n]"/>SELECT #{v}</select>
  <select id="e45" resultType="map"><bind name="v" value="#{'kelp'}"/><bind name="text" value="v.toString()"/>SELECT #{text}</select>
  <select id="e46" resultType="map"><bind name="v" value="#{'aa': 1, 'aa': 2}.size()"/>SELECT #{v}</select>
  <select id="e47" resultType="map"><bind name="v" value="#@java.util.LinkedHashMap@{'zz': 1, 'aa': 2}"/><bind name="text" value="v.toString()"/>SELECT #{text}</select>
  <select id="e48" resultType="map"><bind name="v" value="#{'kelp': 'k.name'}[w]"/>SELECT #{v}</select>
  <select id="e49" resultType="map"><bind name="v" value="{1, {2, 3}}[1][0]"/>SELECT #{v}</select>
  <select id="e50" resultType="map"><bind name="v" value="'' + ids"/>SELECT #{v}</select>
  <select id="e51" resultType="map"><bind name="v" value="'' + m"/>SELECT #{v}</select>
  <select id="e52" resultType="map"><bind name="v" value="mix.toString()"/>SELECT #{v}</select>
  <select id="e53" resultType="map"><bind name="v" value="m.entrySet().toString()"/>SELECT #{v}</select>
  <select id="e54" resultType="map"><bind name="v" value="m.entrySet().{key}"/>SELECT <foreach collection="v" item="i" separator=",">#{i}</foreach></select>
  <select id="e55" resultType="map"><bind name="v" value="m.entrySet().{getValue()}"/>SELECT <foreach collection="v" item="i" separator=",">#{i}</foreach></select>
  <select id="e56" resultType="map"><bind name="v" value="m.entrySet().{? value != null}.size()"/>SELECT #{v}</select>
  <select id="e57" resultType="map"><bind name="v" value="m.keySet().toArray()[0]"/>SELECT #{v}</select>
  <select id="e58" resultType="map"><bind name="v" value="m.{#this}"/>SELECT <foreach collection="v" item="i" separator=",">#{i}</foreach></select>
  <select id="e59" resultType="map"><bind name="v" value="(3).{#this * 2}"/>SELECT <foreach collection="v" item="i" separator=",">#{i}</foreach></select>
  <select id="e60" resultType="map"><bind name="v" value="w.{#this}"/>SELECT <foreach collection="v" item="i" separator=",">#{i}</foreach></select>
  <select id="e61" resultType="map"><bind name="v" value="absent.{#this}"/>SELECT #{v}</select>
  <select id="e62" resultType="map"><bind name="v" value="none.{1}"/>SELECT <foreach collection="v" item="i" separator=",">#{i}</foreach></select>
  <select id="e63" resultType="map"><bind name="v" value="mix.{? #this != null}.size()"/>SELECT #{v}</select>
  <select id="e64" resultType="map"><bind name="v" value="mix.{? #this instanceof Number}"/>SELECT <foreach collection="v" item="i" separator=",">#{i}</foreach></select>
  <select id="e65" resultType="map"><bind name="v" value="grid.{#this.{#this + 1}}"/><bind name="text" value="v.toString()"/>SELECT #{text}</select>
  <select id="e66" resultType="map"><bind name="v" value="grid.{size()}"/>SELECT <foreach collection="v" item="i" separator=",">#{i}</foreach></select>
  <select id="e67" resultType="map"><bind name="v" value="grid.{[0]}"/>SELECT <foreach collection="v" item="i" separator=",">#{i}</foreach></select>
  <select id="e68" resultType="map"><bind name="v" value="ids.{? #this in #root.grid[0]}"/>SELECT <foreach collection="v" item="i" separator=",">#{i}</foreach></select>
  <select id="e69" resultType="map"><bind name="v" value="{null, 1}.{#this in #root.ids}"/>SELECT <foreach collection="v" item="i" separator=",">#{i}</foreach></select>
  <select id="e70" resultType="map"><bind name="v" value="{null, 'ab'}.{#this.length()}"/>SELECT <foreach collection="v" item="i" separator=",">#{i}</foreach></select>
  <select id="e71" resultType="map"><bind name="v" value="{null}.{#root.n}"/>SELECT <foreach collection="v" item="i" separator=",">#{i}</foreach></select>
  <select id="e72" resultType="map"><bind name="v" value="rows.{$ depth > 1}"/><bind name="text" value="v.toString()"/>SELECT #{text}</select>
  <select id="e73" resultType="map"><bind name="v" value="rows.{^ name == 'Bo'}[0].depth"/>SELECT #{v}</select>
  <select id="e74" resultType="map"><bind name="v" value="tags.{w}"/>SELECT #{v}</select>
  <select id="e75" resultType="map"><bind name="v" value="tags.{#this.concat(w)}"/>SELECT <foreach collection="v" item="i" separator=",">#{i}</foreach></select>
  <select id="e76" resultType="map"><bind name="v" value="tags.{? #this}.size()"/>SELECT #{v}</select>
  <select id="e77" resultType="map"><bind name="v" value="rows.{name, depth}"/>SELECT <foreach collection="v" item="i" separator=",">#{i}</foreach></select>
  <select id="e78" resultType="map"><bind name="v" value="ids.containsAll({1, 2})"/>SELECT #{v}</select>
  <select id="e79" resultType="map"><bind name="v" value="ids.containsAll({9})"/>SELECT #{v}</select>
  <select id="e80" resultType="map"><bind name="v" value="ids.lastIndexOf(1)"/>SELECT #{v}</select>
  <select id="e81" resultType="map"><bind name="v" value="ids.indexOf(9)"/>SELECT #{v}</select>
  <select id="e82" resultType="map"><bind name="v" value="ids.subList(1, 3)"/>SELECT <foreach collection="v" item="i" separator=",">#{i}</foreach></select>
  <select id="e83" resultType="map"><bind name="v" value="ids.subList(3, 1)"/>SELECT #{v}</select>
  <select id="e84" resultType="map"><bind name="v" value="ids.toArray().length"/>SELECT #{v}</select>
  <select id="e85" resultType="map"><bind name="v" value="ids.contains(1.0)"/>SELECT #{v}</select>
  <select id="e86" resultType="map"><bind name="v" value="ids.contains(one)"/>SELECT #{v}</select>
  <select id="e87" resultType="map"><bind name="v" value="ids.get(one)"/>SELECT #{v}</select>
  <select id="e88" resultType="map"><bind name="v" value="ids.get(4)"/>SELECT #{v}</select>
  <select id="e89" resultType="map"><bind name="v" value="ids.equals({3, 1, 2, 1})"/>SELECT #{v}</select>
  <select id="e90" resultType="map"><bind name="v" value="ids.add(5), ids"/>SELECT <foreach collection="v" item="i" separator=",">#{i}</foreach></select>
  <select id="e91" resultType="map"><bind name="v" value="ids.add(0, 5), ids"/>SELECT <foreach collection="v" item="i" separator=",">#{i}</foreach></select>
  <select id="e92" resultType="map"><bind name="v" value="ids.addAll(ids), ids"/>SELECT <foreach collection="v" item="i" separator=",">#{i}</foreach></select>
  <select id="e93" resultType="map"><bind name="v" value="ids.remove(1), ids"/>SELECT <foreach collection="v" item="i" separator=",">#{i}</foreach></select>
  <select id="e94" resultType="map"><bind name="v" value="ids.remove(0)"/>SELECT #{v}</select>
  <select id="e95" resultType="map"><bind name="v" value="tags.remove('red'), tags"/>SELECT <foreach collection="v" item="i" separator=",">#{i}</foreach></select>
  <select id="e96" resultType="map"><bind name="v" value="tags.remove('zz')"/>SELECT #{v}</select>
  <select id="e97" resultType="map"><bind name="v" value="ids.removeAll({1}), ids"/>SELECT <foreach collection="v" item="i" separator=",">#{i}</foreach></select>
  <select id="e98" resultType="map"><bind name="v" value="ids.retainAll({1}), ids"/>SELECT <foreach collection="v" item="i" separator=",">#{i}</foreach></select>
  <select id="e99" resultType="map"><bind name="v" value="ids.set(1, 9)"/>SELECT #{v}</select>
  <select id="e100" resultType="map"><bind name="v" value="ids.clone()"/>SELECT <foreach collection="v" item="i" separator=",">#{i}</foreach></select>
  <select id="e101" resultType="map"><bind name="v" value="ids.iterator().next()"/>SELECT #{v}</select>
  <select id="e102" resultType="map"><bind name="v" value="ids.iterator().hasNext()"/>SELECT #{v}</select>
  <select id="e103" resultType="map"><bind name="v" value="none.iterator.hasNext()"/>SELECT #{v}</select>
  <select id="e104" resultType="map"><bind name="v" value="m.keySet().iterator().next()"/>SELECT #{v}</select>
  <select id="e105" resultType="map"><bind name="v" value="ids.clear(), ids"/>SELECT <foreach collection="v" item="i" separator=",">#{i}</foreach></select>
  <select id="e106" resultType="map"><bind name="v" value="m.getOrDefault('zz', 4)"/>SELECT #{v}</select>
  <select id="e107" resultType="map"><bind name="v" value="m.getOrDefault('nil', 4)"/>SELECT #{v}</select>
  <select id="e108" resultType="map"><bind name="v" value="m.put('aa', 5)"/>SELECT #{v}</select>
  <select id="e109" resultType="map"><bind name="v" value="m.put('cc', 5), m"/><bind name="text" value="v.toString()"/>SELECT #{text}</select>
  <select id="e110" resultType="map"><bind name="v" value="m.putIfAbsent('nil', 5), m"/><bind name="text" value="v.toString()"/>SELECT #{text}</select>
  <select id="e111" resultType="map"><bind name="v" value="m.remove('aa'), m"/><bind name="text" value="v.toString()"/>SELECT #{text}</select>
  <select id="e112" resultType="map"><bind name="v" value="m.putAll(#{'zz': 1}), m"/><bind name="text" value="v.toString()"/>SELECT #{text}</select>
  <select id="e113" resultType="map"><bind name="v" value="m.keySet().contains('aa')"/>SELECT #{v}</select>
  <select id="e114" resultType="map"><bind name="v" value="m.values().contains(2)"/>SELECT #{v}</select>
  <select id="e115" resultType="map"><bind name="v" value="m.keySet() == m.keySet()"/>SELECT #{v}</select>
  <select id="e116" resultType="map"><bind name="v" value="m.keySet() == {&quot;b&quot;, 'aa', 'nil'}"/>SELECT #{v}</select>
  <select id="e117" resultType="map"><bind name="v" value="m == #{'nil': null, 'aa': 2, &quot;b&quot;: 1}"/>SELECT #{v}</select>
  <select id="e118" resultType="map"><bind name="v" value="2 in m"/>SELECT #{v}</select>
  <select id="e119" resultType="map"><bind name="v" value="'aa' in m.keySet()"/>SELECT #{v}</select>
  <select id="e120" resultType="map"><bind name="v" value="3 in n"/>SELECT #{v}</select>
  <select id="e121" resultType="map"><bind name="v" value="ids.stream().distinct().count()"/>SELECT #{v}</select>
  <select id="e122" resultType="map"><bind name="v" value="ids.stream().count() == ids.size()"/>SELECT #{v}</select>
  <select id="e123" resultType="map"><bind name="v" value="ids.stream().sorted().toArray()"/>SELECT <foreach collection="v" item="i" separator=",">#{i}</foreach></select>
  <select id="e124" resultType="map"><bind name="v" value="ids.stream().distinct().toList()"/>SELECT <foreach collection="v" item="i" separator=",">#{i}</foreach></select>
  <select id="e125" resultType="map"><bind name="v" value="ids.stream().findFirst().get()"/>SELECT #{v}</select>
  <select id="e126" resultType="map"><bind name="v" value="none.stream().findFirst().orElse(4)"/>SELECT #{v}</select>
  <select id="e127" resultType="map"><bind name="v" value="none.stream().findAny().isPresent()"/>SELECT #{v}</select>
  <select id="e128" resultType="map"><bind name="v" value='tags.stream().collect(@java.util.stream.Collectors@joining(", "))'/>SELECT #{v}</select>
  <select id="e129" resultType="map"><bind name="v" value="tags.stream().collect(@java.util.stream.Collectors@joining(&quot;','&quot;, &quot;('&quot;, &quot;')&quot;))"/>SELECT #{v}</select>
  <select id="e130" resultType="map"><bind name="v" value="ids.stream().collect(@java.util.stream.Collectors@toList())"/>SELECT <foreach collection="v" item="i" separator=",">#{i}</foreach></select>
  <select id="e131" resultType="map"><bind name="v" value="ids.stream().collect(@java.util.stream.Collectors@toSet()).size()"/>SELECT #{v}</select>
  <select id="e132" resultType="map"><bind name="v" value="rows.{name}.stream().distinct().count()"/>SELECT #{v}</select>
  <select id="e133" resultType="map"><bind name="v" value="mix.stream().distinct().count()"/>SELECT #{v}</select>
  <select id="e134" resultType="map"><bind name="v" value="@java.util.Arrays@stream(csv.split(',')).distinct().count()"/>SELECT #{v}</select>
</mapper>

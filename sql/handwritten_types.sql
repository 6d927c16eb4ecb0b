-- A description without the aliases and orders that the Java library adds, as one would write it by hand.
\pset format unaligned
\pset tuples_only on
\set SHOW_CONTEXT never

CREATE TABLE orders AS SELECT 1 AS id, 'p' AS state, '\x0102ff'::bytea AS seal, 0.35 AS margin;

SELECT pgbatis.load_config('<configuration><typeAliases><package name="other, shop"/></typeAliases></configuration>');
SELECT pgbatis.load_types($${
 "classes": {
  "shop.model.Order": {"properties": {"id": "long", "state": "shop.State", "seal": "byte[]",
     "states": "java.util.List<shop.State>", "seals": "java.util.List<byte[]>"}},
  "shop.State": {"enum": {"OPEN": "o", "PAID": "p"}},
  "shop.Twin": {}, "other.Twin": {}, "shopping.Cart": {}, "shop.Date": {}},
 "statements": {
  "m.list": {"result": "java.util.List<shop.model.Order>"},
  "m.only": {"parameters": {"state": "shop.State"}},
  "m.second": {"parameters": {"state": "shop.State", "id": "long"}}}}$$);

SELECT pgbatis.load_mapper($$<mapper namespace="m">
  <select id="order" resultType="ORDER">SELECT * FROM orders</select>
  <select id="list">SELECT * FROM orders</select>
  <select id="cart" resultType="Cart">SELECT id FROM orders</select>
  <select id="date" resultType="date">SELECT date '2024-03-05'</select>
  <select id="twin" resultType="Twin">SELECT id FROM orders</select>
  <select id="only" resultType="int">SELECT id FROM orders WHERE state = #{param1}</select>
  <select id="second" resultType="int">SELECT id FROM orders WHERE id = #{param2}</select>
  <select id="bytes" parameterType="shop.model.Order" resultType="map">
    <bind name="n" value="seal.length"/>
    SELECT #{n} AS in_ognl, length(#{seal}) AS in_sql, md5(#{seal}) = md5(seal) AS same FROM orders
  </select>
  <select id="seals" parameterType="shop.model.Order" resultType="int">
    SELECT id FROM orders WHERE seal = ANY(#{seals})
  </select>
  <select id="states" parameterType="shop.model.Order" resultType="int">
    SELECT id FROM orders WHERE state = ANY(#{states})
  </select>
</mapper>$$);

-- A <package> gives aliases to the declared classes in and below it, and to no others.
SELECT pgbatis.select_one('m.order'), pgbatis.select_one('m.cart'), pgbatis.select_one('m.date');
SELECT pgbatis.select_one('m.twin');

-- The type of a method may be written whole.
SELECT pgbatis.select_list('m.list');

-- Only several parameters need an order.
SELECT pgbatis.select_one('m.only', '{"state": "PAID"}');
SELECT pgbatis.select_one('m.second', '{"id": 1}');

-- Bytes are bytes also where their text would do.
SELECT pgbatis.select_one('m.bytes', jsonb_build_object('seal', seal))
FROM unnest(ARRAY['"AQL/"', '[1, 2, -1]', '"\\x0102ff"', '""']::jsonb[]) AS seal;
SELECT pgbatis.select_one('m.seals', '{"seals": ["AA==", "AQL/"]}');

-- A list that is bound whole has the stored values of its enums.
SELECT pgbatis.select_list('m.states', '{"states": ["OPEN", "PAID"]}'),
  pgbatis.select_list('m.states', '{"states": ["OPEN"]}');

-- A name that is too long to be declared is not taken apart.
SELECT pgbatis.load_mapper(format('<mapper namespace="long"><select id="a" resultType="shop.State%s">SELECT 1</select></mapper>',
  repeat('[]', 5000)));
SELECT pgbatis.select_list('long.a');
SELECT sum(total_bytes) < 1024 * 1024 FROM pg_backend_memory_contexts WHERE name = 'pgbatis classes';

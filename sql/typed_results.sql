-- Results of declared classes.
\pset format unaligned
\pset tuples_only on
\set SHOW_CONTEXT never

CREATE TABLE orders (id bigint, paid int, state int, seal bytea, secret text, mark char(1), buyer_name text);
CREATE TABLE line (order_id bigint, sku text, count bigint, tag text);
INSERT INTO orders VALUES (1, 1, 20, decode(repeat('ff', 60), 'hex'), 's', 'Y', 'Ann'), (2, 0, 10, '\x01', 's', 'N', NULL),
  (3, NULL, NULL, NULL, 's', NULL, NULL);
INSERT INTO line VALUES (1, 'a', 2, 'x'), (1, 'b', 3, 'x'), (1, 'c', 4, 'y');

SELECT pgbatis.set_option('mapUnderscoreToCamelCase', 'true'), pgbatis.load_types($${
 "aliases": {"order": "shop.Order", "state": "shop.State"},
 "classes": {
  "shop.Order": {"properties": {"id": "int", "paid": "boolean", "state": "shop.State", "seal": "byte[]",
     "mark": "java.lang.Boolean", "buyerName": "java.lang.String", "lines": "java.util.List<shop.Line>",
     "tags": "java.util.Set<java.lang.String>", "first": "shop.Line", "total": "shop.Money", "buyer": "shop.Buyer",
     "extra": "java.lang.Object", "kind": "shop.Kind"}, "computed": ["secret"]},
  "shop.Buyer": {"properties": {"fullName": "java.lang.String", "vip": "boolean"}},
  "shop.Line": {"properties": {"sku": "java.lang.String", "count": "int"}, "readOnly": ["sku", "count"],
     "defaultConstructor": false, "constructors": [{"automap": true, "arguments": [
       {"name": "sku", "type": "java.lang.String"}, {"name": "count", "type": "int"}]}]},
  "shop.Cart": {"properties": {"state": "shop.State", "lines": "java.util.List<shop.Line>"}, "defaultConstructor": false,
     "constructors": [{"arguments": [{"name": "arg0", "type": "shop.State", "property": "state"},
                                     {"name": "arg1", "type": "java.util.List<shop.Line>", "property": "lines"}]}]},
  "shop.Gift": {"properties": {"paid": "boolean", "id": "java.lang.String"}},
  "shop.State": {"enum": {"OPEN": 10, "PAID": 20}, "constants": ["OPEN", "PAID"], "handler": "shop.Code",
     "getters": {"toString": {"OPEN": "open", "PAID": "paid"}}},
  "shop.Kind": {"enum": {"NONE": "-", "WEB": "w"}, "whenNull": "NONE", "whenUnknown": null},
  "shop.Money": {"handler": "shop.Cents"},
  "java.lang.Boolean": {"byJdbcType": {"CHAR": {"handler": "shop.YesNo", "boolean": {"true": "Y", "false": "N"}}}}},
 "handlers": {"shop.Letter": {"shop.State": {"enum": {"OPEN": "o", "PAID": "p"}}}},
 "statements": {"m.inferred": {"result": "shop.Order"}}}$$);

SELECT pgbatis.load_mapper($$<mapper namespace="m">
  <select id="all" resultType="Order">SELECT * FROM orders ORDER BY id</select>
  <select id="inferred">SELECT id, secret, 'x' AS extra, 1 AS lines FROM orders WHERE id = 1</select>
  <select id="undeclared" resultType="Other">SELECT id, paid, state, mark FROM orders WHERE id = 2</select>
  <select id="map" resultType="map">SELECT paid, mark FROM orders WHERE id = 2</select>
  <select id="order" resultType="Order">${sql}</select>
  <select id="line" resultType="shop.Line">${sql}</select>
  <select id="state" resultType="state">${sql}</select>

  <resultMap id="joined" type="Order">
    <id property="id" column="id"/>
    <association property="lines" columnPrefix="l_">
      <constructor><idArg column="sku" javaType="string"/><arg column="count" javaType="_int"/></constructor>
    </association>
    <association property="buyer"><result property="vip" column="paid"/></association>
  </resultMap>
  <select id="joined" resultMap="joined">
    SELECT o.*, sku AS l_sku, count AS l_count FROM orders o LEFT JOIN line ON order_id = id ORDER BY id, sku
  </select>

  <resultMap id="nested" type="Order" autoMapping="false">
    <result property="state" column="state"/>
    <association property="tags" column="id" select="tags"/>
    <collection property="first" column="id" select="first"/>
    <association property="extra" column="state" select="echo"/>
    <association property="lines" column="id" select="first" fetchType="lazy"/>
  </resultMap>
  <select id="nested" resultMap="nested">SELECT * FROM orders WHERE id = 1</select>
  <resultMap id="lazySet" type="Order"><collection property="tags" column="id" select="tags" fetchType="lazy"/></resultMap>
  <select id="lazySet" resultMap="lazySet">SELECT 1 AS id</select>
  <select id="tags" resultType="string">SELECT tag FROM line WHERE order_id = #{id} ORDER BY sku</select>
  <select id="first" resultType="shop.Line">SELECT min(sku) AS a, min(count) AS b FROM line WHERE order_id = #{id}</select>
  <select id="echo" parameterType="state" resultType="int">SELECT #{state} + 1</select>

  <resultMap id="cart" type="shop.Cart">
    <constructor><idArg column="state" javaType="state"/><arg resultMap="aLine" javaType="list"/></constructor>
  </resultMap>
  <resultMap id="aLine" type="shop.Line">
    <constructor><arg name="count" column="count"/><idArg name="sku" column="sku"/></constructor>
  </resultMap>
  <select id="cart" resultMap="cart" resultOrdered="true">SELECT 20 AS state, * FROM line ORDER BY sku</select>
  <resultMap id="noCart" type="shop.Cart"><constructor><arg column="state" javaType="int"/></constructor></resultMap>
  <select id="noCart" resultMap="noCart">SELECT 1 AS state</select>

  <resultMap id="named" type="Order">
    <result property="state" column="letter" typeHandler="shop.Letter"/>
    <result property="state" column="ordinal" typeHandler="org.apache.ibatis.type.EnumOrdinalTypeHandler"/>
    <result property="state" column="name" typeHandler="org.apache.ibatis.type.EnumTypeHandler"/>
    <result property="mark" column="yes" jdbcType="CHAR"/>
    <result property="buyer.vip" column="vip"/>
    <result property="gone" column="gone"/>
  </resultMap>
  <select id="named" resultMap="named">${sql}</select>

  <resultMap id="abstract" type="shop.Abstract">
    <result property="paid" column="paid"/>
    <discriminator column="state" javaType="state"><case value="paid" resultType="shop.Gift"/></discriminator>
  </resultMap>
  <select id="abstract" resultMap="abstract">SELECT id, paid, state FROM orders WHERE id &lt; 3 ORDER BY id</select>
</mapper>$$, 'm.xml', true);

CREATE FUNCTION mapped(statement text, sql text) RETURNS jsonb
  RETURN pgbatis.select_list(statement, jsonb_build_object('sql', sql));

-- Only the class's properties, in its spelling and types.
SELECT pgbatis.select_cursor('m.all');
SELECT pgbatis.select_json('m.all')::jsonb = pgbatis.select_list('m.all');
SELECT pgbatis.select_list('m.inferred');
SELECT mapped('m.order', $$SELECT 7.9 AS "ID", 5 AS buyername, 'Bo' AS "buyer.full_name", 'true' AS paid, '20' AS state$$);
SELECT mapped('m.order', 'SELECT 3000000000 AS id');
SELECT mapped('m.order', 'SELECT 15 AS state');

-- A row that sets nothing is null.  A handler may read null as something, and the unknown as null.
SELECT mapped('m.order', 'SELECT 1 AS other, NULL::int AS id');
SELECT mapped('m.order', $$SELECT * FROM (VALUES (NULL), ('w'), ('?')) v (kind)$$);

-- A class that is not declared is as it was.  A Map has the handlers of its values' classes.
BEGIN;
SELECT pgbatis.load_types('{"classes": {"java.lang.String": {"handler": "shop.Lower"}}}', 'strings'),
  pgbatis.register_type_handler('shop.Lower', NULL, 'lower(text)');
SELECT pgbatis.select_list('m.undeclared'), pgbatis.select_list('m.map');
ROLLBACK;
SELECT mapped('m.state', 'VALUES (10), (NULL), (20.0)');

-- The property says whether it holds one value or a list, and of what.  Keys stay as they are stored.
SELECT pgbatis.select_cursor('m.joined');
SELECT pgbatis.select_one('m.nested');
SELECT pgbatis.select_json('m.nested', expand => '{lines}');
SELECT pgbatis.resolve(pgbatis.select_one('m.nested') #> '{$lazy,lines}');
SELECT document, pgbatis.expand(document) FROM pgbatis.select_one('m.lazySet') AS document;

-- Constructors.
SELECT mapped('m.line', $$VALUES ('a', 1.0), (NULL, NULL)$$);
SELECT mapped('m.line', $$SELECT 'a'$$);
SELECT pgbatis.select_list('m.cart');
SELECT pgbatis.select_list('m.noCart');
BEGIN;
SELECT pgbatis.set_option('argNameBasedConstructorAutoMapping', 'true');
SELECT mapped('m.line', $$SELECT 0 AS other, 2 AS count, 'a' AS s_ku$$);
SELECT mapped('m.line', $$SELECT 'a', 2 AS count$$);
ROLLBACK;

-- Handlers that a mapping names.  A property that the class lacks fails when there is a value for it.
SELECT mapped('m.named', sql) FROM unnest(ARRAY[$$SELECT 'p' AS letter$$, 'SELECT 0 AS ordinal', $$SELECT 'PAID' AS name$$,
  $$SELECT 'N' AS yes, 1 AS vip, NULL AS gone$$]) AS sql;
SELECT mapped('m.named', 'SELECT 1 AS gone');

-- A case compares with the enum's toString(), and types the mappings that it inherits.
SELECT pgbatis.select_list('m.abstract');

-- A handler that only Java can run.
SELECT mapped('m.order', 'SELECT 150 AS total');
CREATE FUNCTION from_cents(cents int) RETURNS numeric IMMUTABLE RETURN round(cents / 100.0, 2);
SELECT pgbatis.register_type_handler('shop.Cents', NULL, 'from_cents(int)');
SELECT mapped('m.order', 'SELECT 150 AS total');

-- A composite gets the bytes, and not their base64.
CREATE TYPE order_row AS (id int, paid boolean, state text, seal bytea);
SELECT * FROM pgbatis.select_as(NULL::order_row, 'm.all') WHERE id = 2;

-- A primitive is never set to null.
SELECT pgbatis.set_option('callSettersOnNulls', 'true');
SELECT pgbatis.select_list('m.all') -> 2;

-- Of two descriptions the first by name counts.  Without any, nothing is declared.
SELECT pgbatis.load_types('{"classes": {"shop.Order": {"properties": {"id": "java.lang.String"}}}}', 'a');
SELECT pgbatis.select_list('m.all');
SELECT pgbatis.drop_types('a'), pgbatis.drop_types('default');
SELECT pgbatis.select_list('m.all') -> 1;

-- A row that plain SQL has stored is refused where it is needed.
INSERT INTO pgbatis.types VALUES ('plain', '{"classes": {"Order": {"properties": []}}}');
SELECT pgbatis.select_list('m.all');
SELECT pgbatis.select_list('m.undeclared');

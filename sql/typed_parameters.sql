-- Parameters of declared classes, and what check_mappers finds with them.
\pset format unaligned
\pset tuples_only on
\set SHOW_CONTEXT never
SET TimeZone = 'UTC';
SET DateStyle = 'ISO';

CREATE TABLE orders (id bigserial, count int, paid boolean, state int DEFAULT 10, mark char(1), seal bytea DEFAULT '\xff',
  at timestamp, note text, total int);
CREATE PROCEDURE next_state(INOUT state int) LANGUAGE sql AS 'SELECT state + 10';

SELECT pgbatis.load_types($${
 "classes": {
  "shop.Order": {"properties": {"id": "java.lang.Long", "count": "int", "paid": "boolean", "state": "shop.State",
     "mark": "java.lang.Boolean", "seal": "byte[]", "at": "java.util.Date", "note": "java.lang.String",
     "day": "java.time.LocalDate", "rate": "double", "price": "java.math.BigDecimal", "total": "shop.Money",
     "tags": "java.util.Set<java.lang.String>", "params": "java.util.Map<java.lang.String,java.lang.Object>",
     "made": "java.util.Date", "next": "shop.Order", "level": "shop.Level"},
    "computed": ["valid"], "defaults": {"note": "none", "params": {}, "made": null},
    "sideEffects": {"day": ["note"], "rate": ["rate"]}},
  "shop.State": {"enum": {"OPEN": 10, "PAID": 20}, "constants": ["OPEN", "PAID"], "handler": "shop.Code",
     "getters": {"code": {"OPEN": 10, "PAID": 20}, "toString": {"OPEN": "open", "PAID": "paid"},
                 "sort": {"OPEN": "1 + 1", "PAID": "2 + 2"}}},
  "shop.Level": {"enum": {"HIGH": 1, "LOW": 0}, "constants": ["HIGH", "LOW"]},
  "shop.Money": {"handler": "shop.Cents"},
  "java.lang.Boolean": {"byJdbcType": {"CHAR": {"handler": "shop.YesNo", "boolean": {"true": "Y", "false": "N"}}}}},
 "handlers": {"shop.Letter": {"shop.State": {"enum": {"OPEN": "o", "PAID": "p"}}}},
 "statements": {
  "m.find": {"parameters": {"state": "shop.State", "limit": "int"}, "order": ["state", "limit"]},
  "m.money": {"parameter": "shop.Money"},
  "m.some": {"parameters": {"list": "shop.State[]", "unused": "int"}},
  "m.one": {"parameter": "shop.State"},
  "m.states": {"parameter": "java.util.List<shop.State>"},
  "m.named": {"parameters": {"order": "shop.Order"}, "order": ["order"]},
  "bad.arguments": {"parameters": {"order": "shop.Order", "lines": "java.util.List<shop.Order>"}}}}$$);

SELECT pgbatis.load_mapper($$<mapper namespace="m">
  <insert id="add" parameterType="shop.Order" useGeneratedKeys="true" keyProperty="id,state,seal" keyColumn="id,state,seal">
    INSERT INTO orders (count, paid, mark, at, note <if test="state != null">, state</if> <if test="seal != null">, seal</if>)
    VALUES (#{count}, #{paid}, #{mark,jdbcType=CHAR}, #{at}, #{note}
      <if test="state != null">, #{state}</if> <if test="seal != null">, #{seal}</if>)
  </insert>
  <insert id="named" useGeneratedKeys="true" keyProperty="id">INSERT INTO orders (count) VALUES (#{param1.count})</insert>
  <insert id="keyed" parameterType="shop.Order">
    <selectKey keyProperty="state" order="BEFORE" resultType="shop.State">SELECT 20</selectKey>
    INSERT INTO orders (state) VALUES (#{state})
  </insert>
  <update id="call" statementType="CALLABLE" parameterType="shop.Order">{call next_state(#{state,mode=INOUT})}</update>
  <insert id="total" parameterType="shop.Order">INSERT INTO orders (total) VALUES (#{total})</insert>
  <insert id="totalKey" parameterType="shop.Order" useGeneratedKeys="true" keyProperty="total" keyColumn="total">
    INSERT INTO orders (total) VALUES (75)
  </insert>
  <select id="money" resultType="int">SELECT #{money}</select>
  <select id="some" resultType="int">SELECT <foreach collection="list" item="s" separator="+">#{s}</foreach></select>

  <select id="find" resultType="string">SELECT concat(#{state}::int, ' ', #{param2}::int)</select>
  <select id="one" resultType="int">SELECT #{anything} + 0</select>
  <select id="states" resultType="int">SELECT <foreach collection="list" item="s" separator="+">#{s}</foreach></select>
  <select id="numbers" parameterType="shop.Order" resultType="map">
    SELECT 7 / #{price} > 3 AS price, 7 / #{rate} AS rate, #{id} * 2000000000 AS id, #{note} AS note
  </select>
  <select id="enum" parameterType="shop.Order" resultType="map">
    <bind name="text" value="'is ' + state + state.ordinal() + state.name() + state.getCode()"/>
    SELECT #{text} AS text, '${state}' AS shown, ${state.sort} AS sort, #{state.code} AS code,
      #{state,typeHandler=shop.Letter} AS letter,
      #{state,typeHandler=org.apache.ibatis.type.EnumOrdinalTypeHandler} AS ordinal
      <if test="state == @shop.State@PAID">, true AS is_paid</if>
  </select>
  <select id="absent" parameterType="shop.Order" resultType="string">
    SELECT concat('<if test="count == 0 and !paid">primitives</if>', '<if test="params.scope == null"> map</if>'
      <foreach collection="tags" item="t" nullable="true">, ' ' || #{t}</foreach>)
  </select>
  <select id="computed" parameterType="shop.Order" resultType="int">SELECT 1 <if test="_parameter.isValid()">+ 1</if></select>
  <select id="made" parameterType="shop.Order" resultType="date">SELECT #{made}::timestamp</select>
  <select id="level" parameterType="shop.Order" resultType="int">SELECT #{level}</select>
  <resultMap id="outer" type="map"><association property="inner" column="n" select="inner"/></resultMap>
  <select id="outer" parameterType="shop.Order" resultMap="outer">SELECT 1 AS n</select>
  <select id="inner" resultType="int">SELECT #{n} + #{_root.state} + #{_root.count}</select>
  <select id="plain" resultType="string">
    SELECT concat(#{a,javaType=shop.State}::int, #{a,typeHandler=shop.Letter}, #{b,jdbcType=CHAR}, #{a})
  </select>
</mapper>$$, 'm.xml');

CREATE FUNCTION try(statement text, params jsonb) RETURNS text LANGUAGE plpgsql AS $$
DECLARE hint text;
BEGIN
  RETURN pgbatis.select_one(statement, params);
EXCEPTION WHEN OTHERS THEN
  GET STACKED DIAGNOSTICS hint = PG_EXCEPTION_HINT;
  RETURN concat_ws(' | ', SQLSTATE, SQLERRM, hint);
END $$;

-- Values are stored as the handlers store them.  Keys come back as a caller would give them, and no others.
SELECT * FROM pgbatis.execute('m.add', '{}');
SELECT * FROM pgbatis.execute('m.add', '{"count": "3", "paid": 1, "state": "PAID", "mark": true, "seal": "AQI=",
  "at": 86400000, "note": null}');
SELECT * FROM pgbatis.execute_batch('m.named', '[{"order": {"count": 2.7, "id": 99}}]');
SELECT * FROM pgbatis.execute('m.keyed', '{}');
SELECT * FROM pgbatis.execute('m.call', '{"state": "OPEN"}');
TABLE orders;

-- A method's arguments, by name or position.  A scalar or a list answers to any name.
SELECT try('m.find', p::jsonb) FROM unnest(ARRAY['{"state": "PAID", "limit": 5}', '{"param1": "OPEN"}', NULL,
  '{"state": "OPEN", "param1": "PAID"}', '{"State": "OPEN"}', '"OPEN"']) AS p;
SELECT try('m.one', '"PAID"'), try('m.one', '{"anything": "OPEN"}'), try('m.states', '["OPEN", "PAID"]');
SELECT pgbatis.select_cursor('m.one', '"PAID"');

-- A number is an ordinal or a stored value, and is refused where those differ.
SELECT try('m.one', '1'), try('m.one', '10'), try('m.one', '5'), try('m.level', '{"level": 1}');

-- Numbers have their Java types.
SELECT try('m.numbers', '{"price": 2, "rate": 2, "id": 2, "note": 1.50}');
SELECT try('m.numbers', p::jsonb) FROM unnest(ARRAY['{"count": 3000000000}', '{"count": "1e"}', '{"count": true}',
  '{"price": "x"}', '{"paid": "yes"}', '{"note": {}}', '{"day": 19000}', '{"tags": "a"}',
  '{"next": {"next": {"tags": [[]]}}}', '{"next": {"cuont": 1}}']) AS p;

-- Enums in expressions.
SELECT try('m.enum', '{"state": "PAID"}');

-- What is absent is as in a new bean, unless only Java knows that.  A Set drops what it has.
SELECT try('m.absent', '{"tags": ["a", "b", "a"]}');
SELECT try('m.computed', '{"valid": true}'), try('m.computed', '{}');
SELECT try('m.made', '{"made": 0}'), try('m.made', '{}');
SELECT try('m.numbers', '{"day": "2024-03-05"}');

-- A nested select gets stored values in _root too, and what is absent as a new bean has it.
SELECT try('m.outer', '{"state": "PAID"}');

-- In a Map, only the placeholder and the value's own class can tell.
SELECT try('m.plain', '{"a": "OPEN", "b": false}');

-- A handler that only Java can run is not needed for a null.
SELECT row_count FROM pgbatis.execute('m.total', '{}');
SELECT row_count FROM pgbatis.execute('m.total', '{"total": 1.5}');
SELECT * FROM pgbatis.execute('m.totalKey', '{}');
SELECT line, code, message FROM pgbatis.check_mappers('m') WHERE code IN ('missing-handler', 'unknown-property', 'setter-needs-java');
CREATE FUNCTION to_cents(money jsonb) RETURNS int IMMUTABLE RETURN (money -> 'amount')::numeric * 100;
CREATE FUNCTION from_cents(cents int) RETURNS jsonb IMMUTABLE RETURN jsonb_build_object('amount', round(cents / 100.0, 2));
SELECT pgbatis.register_type_handler('shop.Cents', 'to_cents(jsonb)', 'from_cents(int)');
SELECT row_count FROM pgbatis.execute('m.total', '{"total": {"amount": 1.5}}');
SELECT * FROM pgbatis.execute('m.totalKey', '{}');
SELECT try('m.money', '{"amount": 2}');
SELECT max(total) FROM orders;
SELECT pgbatis.unregister_type_handler('shop.Cents');

-- Generated functions take what the SQL takes.
CREATE SCHEMA api;
SELECT count(*) > 0 FROM pgbatis.create_functions('m', 'api');
SELECT api.find(20, 3), api.one(10), api."some"('[10, 20]');

-- check_mappers.
SELECT pgbatis.load_mapper($$<mapper namespace="bad">
  <resultMap id="order" type="shop.Order">
    <result property="Count" column="count"/>
    <result property="next.nothing" column="count"/>
    <result property="valid" column="paid"/>
    <result property="params.anything" column="note"/>
  </resultMap>
  <select id="automatic" resultType="shop.Order">SELECT total, at AS day FROM orders</select>
  <insert id="bean" parameterType="shop.Order" useGeneratedKeys="true" keyProperty="key">
    INSERT INTO orders (count, state) VALUES (#{cuont}, #{state.cod})
    <if test="next.ntoe != null or tags.size > 0 or params.x or valid">RETURNING id</if>
  </insert>
  <insert id="arguments" useGeneratedKeys="true" keyProperty="lines.key">
    INSERT INTO orders (count) VALUES (#{count})
    <foreach collection="lines" item="l">, (#{l.count}), (#{l.size})</foreach>
  </insert>
</mapper>$$, 'bad.xml');
SELECT line, code, message, hint FROM pgbatis.check_mappers('bad') WHERE code <> 'missing-column';

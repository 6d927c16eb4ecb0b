<?xml version="1.0" encoding="UTF-8"?>
<mapper namespace="shop.Customers">
  <cache eviction="LRU" size="10" readOnly="true" blocking="false"/>
  <resultMap id="named" type="shop.Customer">
    <id property="id" column="id" javaType="java.lang.Long"/>
    <result property="fullName" column="full_name" javaType="java.lang.String"/>
  </resultMap>
  <insert id="add">
    <selectKey keyProperty="id" resultType="_long" order="BEFORE">
      SELECT max(id) + 1 FROM customers
    </selectKey>
    INSERT INTO customers (id, full_name, active, newsletter, tier, balance) VALUES (#{id}, #{fullName}, #{active}::integer, #{newsletter, jdbcType=CHAR}, #{tier}, #{balance})
  </insert>
  <select id="all" resultType="shop.Customer">
    SELECT * FROM customers ORDER BY id
  </select>
  <select id="badges" resultType="shop.Badge">
    SELECT full_name, tier FROM customers ORDER BY id
  </select>
  <select id="byId" resultType="shop.Customer">
    SELECT * FROM customers WHERE id = #{id}
  </select>
  <select id="isPostgresql" resultType="_boolean">
    SELECT true
  </select>
  <select id="latestOf" resultType="shop.Order">
    SELECT id, paid FROM orders WHERE customer_id = #{customer} ORDER BY id DESC LIMIT 1
  </select>
  <resultMap id="linesByName-void" type="shop.Line">
    <constructor>
      <arg name="sku" column="sku" javaType="java.lang.String"/>
      <idArg name="count" column="count" javaType="_int"/>
      <arg name="size" column="size" javaType="shop.Size" typeHandler="org.apache.ibatis.type.EnumOrdinalTypeHandler"/>
    </constructor>
  </resultMap>
  <select id="linesByName" resultMap="shop.Customers.linesByName-void">
    SELECT size, count, sku FROM lines ORDER BY count
  </select>
  <select id="linesByPosition" resultType="shop.Line">
    SELECT sku, count, 'LARGE' FROM lines ORDER BY count
  </select>
  <select id="named" resultMap="shop.Customers.named">
    SELECT id, full_name FROM customers WHERE id &lt; 3 AND full_name &lt;&gt; '&amp;' ORDER BY id
  </select>
  <insert id="open" timeout="60" useGeneratedKeys="true" keyProperty="id" keyColumn="id">
    INSERT INTO orders (state) VALUES (#{state})
  </insert>
  <select id="ordersOf" resultType="shop.Order">
    SELECT id, state FROM orders WHERE customer_id = #{id} ORDER BY id
  </select>
  <resultMap id="payments-void-bank" type="shop.Payment$Bank">
    <result property="amount" column="id" javaType="_long"/>
  </resultMap>
  <resultMap id="payments-void-card" type="shop.Payment$Card"/>
  <resultMap id="payments-void" type="shop.Payment">
    <discriminator column="kind" javaType="java.lang.String">
      <case value="bank" resultMap="shop.Customers.payments-void-bank"/>
      <case value="card" resultMap="shop.Customers.payments-void-card"/>
    </discriminator>
  </resultMap>
  <select id="payments" resultMap="shop.Customers.payments-void">
    SELECT * FROM payments ORDER BY id
  </select>
  <delete id="remove">
    DELETE FROM customers WHERE tier = #{tier}
  </delete>
  <update id="subscribe">
    UPDATE customers SET newsletter = #{wanted, typeHandler=shop.Handlers$YesNo} WHERE id = #{id}
  </update>
  <select id="upTo" resultMap="shop.Customers.named">
    SELECT id, full_name FROM customers <where><if test='tier != null'>tier &lt;= #{tier}</if></where> ORDER BY id
  </select>
  <resultMap id="withOrders-void" type="shop.Customer">
    <id property="id" column="id" javaType="java.lang.Long"/>
    <collection property="orders" column="id" javaType="java.util.List" select="shop.Customers.ordersOf" fetchType="eager"/>
    <association property="latest" column="{customer=id}" javaType="shop.Order" select="shop.Customers.latestOf" fetchType="eager"/>
  </resultMap>
  <select id="withOrders" resultMap="shop.Customers.withOrders-void">
    SELECT id FROM customers ORDER BY id
  </select>
</mapper>

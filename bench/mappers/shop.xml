<mapper namespace="shop">
  <resultMap id="order" type="Order">
    <id property="id" column="id"/>
    <result property="placed" column="placed"/>
    <result property="customer" column="customer"/>
    <collection property="lines" ofType="Line">
      <id property="id" column="line_id"/>
      <result property="article" column="article"/>
      <result property="quantity" column="quantity"/>
    </collection>
  </resultMap>
  <select id="newest" resultMap="order">
    SELECT o.id, o.placed, o.customer, l.id AS line_id, l.article, l.quantity
    FROM orders o LEFT JOIN line l ON l.order_id = o.id
    ORDER BY o.placed DESC, o.id, l.id
  </select>

  <resultMap id="noted" type="Order">
    <id property="id" column="id"/>
    <collection property="notes" column="id" select="notes"/>
  </resultMap>
  <select id="noted" resultMap="noted">SELECT id FROM orders WHERE id &lt;= 1000 ORDER BY id</select>
  <select id="notes" resultType="Note">SELECT id, body FROM note WHERE order_id = #{id} ORDER BY id</select>

  <sql id="owners">SELECT n AS id, '/' || n || '/' AS folder, 'open' AS state FROM generate_series(1, 20) n</sql>
  <resultMap id="prefix" type="Owner"><collection property="items" column="folder" select="byPrefix"/></resultMap>
  <select id="prefix" resultMap="prefix"><include refid="owners"/></select>
  <select id="byPrefix" resultType="long">SELECT id FROM item WHERE path LIKE #{folder} || '%' ORDER BY path</select>
  <resultMap id="partial" type="Owner"><collection property="jobs" column="{id=id,state=state}" select="byState"/></resultMap>
  <select id="partial" resultMap="partial"><include refid="owners"/></select>
  <select id="byState" resultType="long">SELECT id FROM job WHERE owner = #{id} AND state = #{state} ORDER BY id</select>
  <resultMap id="optional" type="Owner"><collection property="items" column="id" select="byOwner"/></resultMap>
  <select id="optional" resultMap="optional"><include refid="owners"/></select>
  <select id="byOwner" resultType="long">SELECT id FROM item WHERE #{id} IS NULL OR owner = #{id} ORDER BY id</select>

  <select id="readings" resultType="Reading">SELECT id, value FROM reading WHERE day = #{day} ORDER BY id</select>
  <resultMap id="day" type="Day">
    <id property="day" column="day"/>
    <collection property="readings" column="day" select="readings"/>
  </resultMap>
  <select id="days" resultMap="day">SELECT generate_series(#{day}, #{day} + 3) AS day</select>
</mapper>

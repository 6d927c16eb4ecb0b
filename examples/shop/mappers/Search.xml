<mapper namespace="shop">
  <resultMap id="purchase" type="Purchase">
    <id property="id" column="id"/>
    <collection property="lines" select="linesOf" column="id"/>
  </resultMap>

  <select id="search" resultMap="purchase">
    SELECT id, customer, note FROM purchase
    <where>
      <if test="customer != null">AND customer ILIKE #{customer} || '%'</if>
      <if test="product_ids != null">
        AND id IN (SELECT purchase_id FROM line WHERE product_id = ANY (#{product_ids}))
      </if>
    </where>
    ORDER BY id
  </select>

  <select id="linesOf" resultType="Line">
    SELECT name, quantity FROM line JOIN product ON product.id = product_id
    WHERE purchase_id = #{id}
    ORDER BY name
  </select>
</mapper>

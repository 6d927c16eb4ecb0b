<mapper namespace="shop">
  <insert id="place">
    <selectKey keyProperty="id" resultType="int" order="BEFORE">SELECT nextval('purchase_id_seq')</selectKey>
    INSERT INTO purchase (id, customer, note) VALUES (#{id}, #{customer}, #{note});
    <foreach collection="lines" item="line">
      INSERT INTO line (purchase_id, product_id, quantity) VALUES (#{id}, #{line.product_id}, #{line.quantity});
    </foreach>
  </insert>
</mapper>

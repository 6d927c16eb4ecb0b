<mapper namespace="shop">
  <select id="productsUnder" resultType="Product">
    SELECT id, name, cents FROM product WHERE cents &lt; #{cents} ORDER BY id
  </select>
</mapper>

<mapper namespace="records">
  <resultMap id="port" type="Classes$Port"><constructor><idArg column="name" javaType="string"/></constructor></resultMap>
  <resultMap id="trip" type="Classes$Trip">
    <constructor>
      <idArg column="id" javaType="int"/>
      <arg resultMap="port" columnPrefix="from_" javaType="Classes$Port"/>
      <arg resultMap="port" columnPrefix="to_" javaType="Classes$Port"/>
    </constructor>
  </resultMap>
  <select id="trip" resultMap="trip">SELECT 1 AS id, 'Oslo' AS from_name, 'Riga' AS to_name</select>

  <resultMap id="crate" type="Classes$Crate">
    <constructor>
      <idArg column="id" javaType="int"/>
      <arg column="id" javaType="list" select="fruits"/>
    </constructor>
  </resultMap>
  <select id="crate" resultMap="crate">SELECT 1 AS id</select>
  <select id="fruits" resultType="string">SELECT unnest(ARRAY['fig', 'plum']) WHERE #{id} = 1</select>

  <resultMap id="berth" type="Classes$Berth">
    <constructor>
      <idArg column="id" javaType="int"/>
      <arg resultMap="port" columnPrefix="p_" javaType="Classes$Port"/>
    </constructor>
  </resultMap>
  <select id="berth" resultMap="berth">SELECT 1 AS id, unnest(ARRAY['Oslo', 'Riga']) AS p_name</select>
</mapper>

<mapper namespace="hives">
  <resultMap id="keeper" type="Classes$Keeper" autoMapping="true"><id property="id" column="id"/></resultMap>
  <resultMap id="prefixed" type="Classes$Hive" autoMapping="true">
    <id property="id" column="id"/>
    <association property="keeper" resultMap="keeper" columnPrefix="k_"/>
    <association property="helper" resultMap="keeper" columnPrefix="K_H_"/>
  </resultMap>
  <select id="prefixed" resultMap="prefixed">
    SELECT 1 AS id, 'Roof' AS site, 7 AS k_id, 'Ayr' AS k_town, 8 AS k_h_id, 'Oban' AS k_h_town
  </select>

  <resultMap id="letter" type="Classes$Hive" autoMapping="true">
    <id property="id" column="id"/>
    <association property="keeper" javaType="Classes$Keeper" columnPrefix="p"><id property="id" column="id"/></association>
  </resultMap>
  <select id="letter" resultMap="letter">SELECT 1 AS id, 30 AS price, 7 AS pid</select>

  <resultMap id="grandchild" type="Classes$Hive" autoMapping="true">
    <id property="id" column="id"/>
    <collection property="bees" ofType="Classes$Bee" columnPrefix="b_" autoMapping="true">
      <id property="bee" column="id"/>
      <association property="keeper" resultMap="keeper" columnPrefix="k_"/>
    </collection>
  </resultMap>
  <select id="grandchild" resultMap="grandchild">SELECT 1 AS id, 7 AS b_id, 'queen' AS b_role, 3 AS b_k_id</select>

  <resultMap id="prefixedMap" type="map" autoMapping="true">
    <id property="id" column="id"/>
    <association property="keeper" javaType="map" columnPrefix="k_" autoMapping="true"><id property="id" column="id"/></association>
  </resultMap>
  <select id="prefixedMap" resultMap="prefixedMap">SELECT 1 AS id, 7 AS k_id, 'Ayr' AS k_town</select>

  <resultMap id="hive" type="Classes$Hive">
    <id property="id" column="id"/>
    <result property="site" column="site"/>
    <collection property="bees" ofType="Classes$Bee" autoMapping="true"><id property="bee" column="bee"/></collection>
  </resultMap>
  <select id="empty" resultMap="hive">SELECT bee, role, id, site FROM hive LEFT JOIN bee ON hive = id WHERE id = 2</select>
  <select id="unnamed" resultMap="hive">
    SELECT h.*, 'wood' AS build, b.* FROM hive h LEFT JOIN bee b ON hive = id WHERE id = 2
  </select>

  <resultMap id="siblings" type="Classes$Hive" autoMapping="true">
    <id property="id" column="id"/>
    <collection property="bees" ofType="Classes$Bee" autoMapping="true"><id property="bee" column="bee"/></collection>
    <collection property="frames" ofType="Classes$Frame" autoMapping="true"><id property="frame" column="frame"/></collection>
  </resultMap>
  <select id="siblings" resultMap="siblings">SELECT NULL::int AS bee, NULL::int AS frame, 2 AS id, 'Roof' AS site</select>
  <select id="ownPrefix" resultMap="prefixed">SELECT 1 AS id, 'Ayr' AS k_town, NULL::int AS k_id</select>

  <resultMap id="hiveMap" type="map">
    <id property="id" column="id"/>
    <collection property="bees" javaType="list" ofType="map" autoMapping="true"><id property="bee" column="bee"/></collection>
  </resultMap>
  <select id="emptyMap" resultMap="hiveMap">SELECT id, site, bee FROM hive LEFT JOIN bee ON hive = id WHERE id = 2</select>

  <select id="twoKeepers" resultMap="prefixed">SELECT 1 AS id, k AS k_id FROM generate_series(7, 8) k</select>

  <resultMap id="typedMap" type="map">
    <id property="id" column="id" javaType="string"/>
    <result property="price" column="price" typeHandler="org.apache.ibatis.type.StringTypeHandler"/>
  </resultMap>
  <select id="typedMap" resultMap="typedMap">SELECT 1 AS id, 30 AS price</select>
</mapper>

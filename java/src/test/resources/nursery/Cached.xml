<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE mapper PUBLIC "-//mybatis.org//DTD Mapper 3.0//EN" "https://mybatis.org/dtd/mybatis-3-mapper.dtd">
<mapper namespace="nursery.cached">
  <cache readOnly="true"/>
  <select id="shelves" resultMap="nursery.shelf">SELECT id, name FROM shelf ORDER BY id</select>
  <delete id="empty">DELETE FROM pot</delete>
</mapper>

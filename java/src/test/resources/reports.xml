<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE mapper PUBLIC "-//mybatis.org//DTD Mapper 3.0//EN" "https://mybatis.org/dtd/mybatis-3-mapper.dtd">
<mapper namespace="reports">
  <select id="customers" resultType="shop.Customer">SELECT id, full_name, active FROM customers ORDER BY id</select>
</mapper>

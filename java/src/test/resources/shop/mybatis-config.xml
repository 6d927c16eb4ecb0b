<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE configuration PUBLIC "-//mybatis.org//DTD Config 3.0//EN" "https://mybatis.org/dtd/mybatis-3-config.dtd">
<configuration>
  <properties>
    <property name="lineTable" value="lines"/>
    <property name="unused" value="unused-value"/>
    <property name="db.password" value="connection-secret"/>
    <property name="cipherKey" value="cipher-secret"/>
  </properties>
  <settings>
    <setting name="mapUnderscoreToCamelCase" value="true"/>
  </settings>
  <typeAliases>
    <typeAlias alias="letter" type="shop.Handlers$Letter"/>
    <package name="shop"/>
  </typeAliases>
  <typeHandlers>
    <typeHandler handler="shop.Handlers$Code" javaType="shop.State"/>
    <typeHandler handler="shop.Handlers$Rank" javaType="shop.Customer$Tier"/>
    <typeHandler handler="shop.Handlers$YesNo" javaType="java.lang.Boolean" jdbcType="CHAR"/>
    <typeHandler handler="shop.Handlers$Backwards" javaType="shop.Money"/>
  </typeHandlers>
</configuration>

<?xml version="1.0" encoding="UTF-8"?>
<configuration>
  <properties>
    <property name="cipherKey" value="${@pgbatis.WithheldVariable@cipherKey}"/>
    <property name="lineTable" value="lines"/>
  </properties>
  <settings>
    <setting name="aggressiveLazyLoading" value="false"/>
    <setting name="argNameBasedConstructorAutoMapping" value="false"/>
    <setting name="autoMappingBehavior" value="PARTIAL"/>
    <setting name="autoMappingUnknownColumnBehavior" value="NONE"/>
    <setting name="cacheEnabled" value="true"/>
    <setting name="callSettersOnNulls" value="false"/>
    <setting name="lazyLoadingEnabled" value="false"/>
    <setting name="localCacheScope" value="SESSION"/>
    <setting name="mapUnderscoreToCamelCase" value="true"/>
    <setting name="nullableOnForEach" value="false"/>
    <setting name="returnInstanceForEmptyRow" value="false"/>
    <setting name="shrinkWhitespacesInSql" value="false"/>
    <setting name="useGeneratedKeys" value="false"/>
    <setting name="defaultScriptingLanguage" value="XML"/>
  </settings>
  <databaseIdProvider type="DB_VENDOR">
    <property name="PostgreSQL" value="pg"/>
  </databaseIdProvider>
</configuration>

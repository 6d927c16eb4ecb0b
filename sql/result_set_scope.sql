-- A mapping with resultSet waits only for the result sets of its own statement.
\pset format unaligned
\pset tuples_only on
SELECT pgbatis.load_mapper($$<mapper namespace="m">
	<resultMap id="inner" type="map">
		<id property="id" column="id"/>
		<collection property="parts" ofType="map" resultSet="parts" column="id" foreignColumn="id"/>
	</resultMap>
	<resultMap id="outer" type="map" extends="inner">
		<association property="inner" select="both" column="id"/>
	</resultMap>
	<select id="both" resultMap="inner" resultSets="first,parts">SELECT 1 AS id; SELECT 1 AS id, 'p' AS part</select>
	<select id="alone" resultMap="outer">SELECT 1 AS id</select>
</mapper>$$);
SELECT pgbatis.select_list('m.alone');

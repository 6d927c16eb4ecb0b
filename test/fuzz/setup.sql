-- The database that a fuzz target runs in.
CREATE EXTENSION pgbatis;
CREATE SCHEMA fuzz;
CREATE FUNCTION fuzz.run(target text, command text) RETURNS integer
  AS '$libdir/pgbatis', 'pgbatis_fuzz' LANGUAGE C;

CREATE TABLE node (id int PRIMARY KEY, up int, tags text[], data jsonb);
INSERT INTO node VALUES (1, 3, '{a}', '{"$ref": 1}'), (2, 1, NULL, '[1]'), (3, 2, '{}', NULL),
  (4, 1, '{b}', '{"$lazy": 1}');

CREATE TABLE fuzz.fixture AS SELECT $$<mapper namespace="lazy">
  <resultMap id="node" type="Node" autoMapping="true">
    <id property="id" column="id"/>
    <association property="up" column="up" select="one" fetchType="lazy"/>
    <collection property="down" column="{id=id}" select="down"/>
  </resultMap>
  <select id="one" resultMap="node">SELECT * FROM node WHERE id = #{id}</select>
  <select id="down" resultMap="node">SELECT * FROM node WHERE up = #{id}</select>
  <select id="any" resultType="int">
    SELECT id FROM node WHERE tags = #{tags} OR data = #{data} OR node = #{row}::node
  </select>
  <delete id="write">DELETE FROM node</delete>
</mapper>$$ AS source;

-- The rows of loads that were rolled back would fill the disk.
CREATE PROCEDURE fuzz.remove_dead_rows() LANGUAGE sql AS $$
  TRUNCATE pgbatis.mappers, pgbatis.config;
  SELECT pgbatis.load_mapper(source) FROM fuzz.fixture;
$$;
CALL fuzz.remove_dead_rows();

-- The database that a fuzz target runs in.
CREATE EXTENSION pgbatis;
CREATE SCHEMA fuzz;
CREATE FUNCTION fuzz.run(target text, command text) RETURNS integer
  AS '$libdir/pgbatis', 'pgbatis_fuzz' LANGUAGE C;

CREATE TABLE node (id int PRIMARY KEY, up int, tags text[], data jsonb);
INSERT INTO node VALUES (1, 3, '{a}', '{"$ref": 1}'), (2, 1, NULL, '[1]'), (3, 2, '{}', NULL),
  (4, 1, '{b}', '{"$lazy": 1}');

CREATE TABLE fuzz.rows (i int, t text, n numeric, j jsonb, p_i int, p_t text, p_p_i bigint);
INSERT INTO fuzz.rows VALUES (1, 'a', 1.5, '{"k": 1}', 1, 'x', 1), (2, NULL, NULL, '[]', NULL, NULL, NULL),
  (1, 'a', 1.50, 'null', 2, '', 1), (NULL, NULL, NULL, NULL, NULL, NULL, NULL), (3, '1', 0, '1', 2, 'y', 2);
CREATE TYPE fuzz.part AS (i bigint, t text, a jsonb);
CREATE TYPE fuzz.result AS (i int, t text, a fuzz.part, c fuzz.part[], j json);
CREATE TYPE fuzz.tree AS (i int, l jsonb, r json);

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
  <resultMap id="tree" type="Tree">
    <id property="i" column="i"/><result property="t" column="t"/>
    <association property="l" column="{i=l,fan=lfan,pad=lpad}" select="tree"/>
    <association property="r" column="{i=r,fan=rfan,pad=rpad}" select="tree"/>
  </resultMap>
  <select id="tree" resultMap="tree">
    SELECT i, repeat('"', pad) AS t, l.*, r.* FROM (SELECT #{i}::int, #{fan}::int, #{pad}::int) s (i, fan, pad)
    LEFT JOIN LATERAL (SELECT i - 1, fan, pad) l (l, lfan, lpad) ON i > 0
    LEFT JOIN LATERAL (SELECT i - 1, fan, pad) r (r, rfan, rpad) ON i BETWEEN 1 AND fan
  </select>
  <select id="typed" parameterType="A" resultType="A">
    SELECT *, #{t}::text AS x FROM fuzz.rows
    <if test="i != null and a != null">WHERE #{a.i,typeHandler=H}::text > '${a.getT()}'</if>
    <foreach collection="c" item="x" nullable="true">UNION ALL SELECT *, #{x}::text FROM fuzz.rows</foreach>
  </select>
  <resultMap id="joined" type="A" autoMapping="true">
    <id property="i" column="i"/><result property="a.t" column="t"/>
    <association property="b" columnPrefix="p_"><constructor><arg column="i"/><arg column="t"/></constructor></association>
    <collection property="c" column="i" select="texts"/>
    <discriminator column="i" javaType="E"><case value="X" resultType="B"/></discriminator>
  </resultMap>
  <select id="joined" resultMap="joined">TABLE fuzz.rows</select>
  <select id="texts">SELECT t FROM fuzz.rows WHERE i = #{i}</select>
  <update id="keyed" parameterType="A">
    <selectKey keyProperty="i" order="BEFORE" resultType="int">SELECT 1</selectKey>SELECT #{i}::text
  </update>
  <delete id="write">DELETE FROM node</delete>
</mapper>$$ AS source;

-- An interceptor for the target fold.
CREATE FUNCTION fuzz.edit(statement text, part jsonb) RETURNS jsonb IMMUTABLE LANGUAGE plpgsql AS $$
BEGIN
  RETURN CASE jsonb_typeof(part)
    WHEN 'array' THEN (SELECT coalesce(jsonb_agg(fuzz.edit(statement, e) ORDER BY i DESC), '[]')
                       FROM jsonb_array_elements(part) WITH ORDINALITY s (e, i) WHERE i <> 2)
    WHEN 'object' THEN (SELECT coalesce(jsonb_object_agg(key, fuzz.edit(statement, value)), '{}') || '{"b": {"t": 1}}'
                        FROM jsonb_each(part) WHERE key <> 't')
    ELSE part END;
END $$;
SELECT pgbatis.register_interceptor('edit', 'result', 'fuzz.edit', 'f.edited');

-- The rows of loads that were rolled back would fill the disk.
CREATE PROCEDURE fuzz.remove_dead_rows() LANGUAGE sql AS $$
  TRUNCATE pgbatis.mappers, pgbatis.config, pgbatis.types;
  SELECT pgbatis.load_mapper(source) FROM fuzz.fixture;
$$;
CALL fuzz.remove_dead_rows();

-- What describe makes of result maps.
\pset format unaligned
\pset tuples_only on
CREATE TABLE owner (id int PRIMARY KEY, name text NOT NULL, nick text, boss_id int);
CREATE TABLE pet (id int PRIMARY KEY, owner_id int NOT NULL, kind text NOT NULL, lives int, state int NOT NULL, photo bytea);

-- A schema in the manner of TypeScript.
CREATE FUNCTION written(s jsonb) RETURNS text LANGUAGE plpgsql AS $$
BEGIN
	RETURN CASE
		WHEN s ? '$ref' THEN replace(s ->> '$ref', '#/$defs/', '')
		WHEN s ? 'anyOf' THEN (SELECT string_agg(written(a), ' | ') FROM jsonb_array_elements(s -> 'anyOf') a)
		WHEN s ? 'enum' THEN s ->> 'enum'
		WHEN s ? 'items' THEN format('(%s)[]', written(s -> 'items'))
		WHEN s ? 'maxItems' THEN '[]'
		WHEN s ? 'contentEncoding' THEN s ->> 'contentEncoding'
		WHEN s ? 'additionalProperties' THEN format('{%s}', concat_ws(', ', (
			SELECT string_agg(format('%s%s: %s', key, CASE WHEN coalesce(s -> 'required', '[]') ? key THEN '' ELSE '?' END,
				written(value)), ', ' ORDER BY key)
			FROM jsonb_each(s -> 'properties')), CASE WHEN s -> 'additionalProperties' = 'true' THEN '...' END))
		ELSE coalesce(s ->> 'type', 'any') END;
END $$;
CREATE FUNCTION shown(statement text) RETURNS SETOF text LANGUAGE sql AS $$
	WITH d AS (SELECT pgbatis.describe(statement) -> 'result' AS s)
	SELECT written(s) FROM d
	UNION ALL (SELECT format('  %s = %s', key, written(value)) FROM d, jsonb_each(s -> '$defs') ORDER BY key)
$$;

SELECT pgbatis.load_mapper($$<mapper namespace="zoo.Pets">
	<resultMap id="BaseResultMap" type="zoo.Owner">
		<id property="id" column="id"/><result property="name" column="name"/><result property="nick" column="nick"/>
	</resultMap>
	<select id="flat" resultMap="BaseResultMap">SELECT * FROM owner</select>
	<select id="few" resultMap="BaseResultMap">SELECT nick FROM owner</select>
	<select id="map" resultType="map">SELECT id AS ownerId, boss_id FROM owner</select>
	<select id="count" resultType="long">SELECT count(*) FROM owner</select>
	<select id="nicks" resultType="string">SELECT nick FROM owner</select>
	<select id="echo" resultType="boolean">SELECT #{x}</select>

	<resultMap id="CONVERTED" type="map">
		<result property="text" column="id" javaType="string"/><result property="letter" column="name" javaType="char"/>
		<result property="home.name" column="name"/><result property="home.nick" column="nick"/>
		<result property="away.nick" column="nick"/>
		<result property="either" column="id"/><result property="either" column="nick"/>
	</resultMap>
	<select id="converted" resultMap="CONVERTED">SELECT id, name, nick FROM owner</select>

	<resultMap id="joined" type="Owner" extends="BaseResultMap">
		<association property="boss" resultMap="BaseResultMap" columnPrefix="b_"/>
		<association property="twin" resultMap="BaseResultMap" columnPrefix="t_"/>
		<association property="friend" resultMap="BaseResultMap" columnPrefix="f_"/>
		<association property="nobody" resultMap="BaseResultMap" columnPrefix="no_"/>
		<collection property="none" resultMap="BaseResultMap" columnPrefix="no_"/>
		<collection property="pets" ofType="Pet" columnPrefix="p_" autoMapping="true"><id property="id" column="id"/></collection>
		<collection property="kinds" ofType="string"><result column="p_kind"/></collection>
	</resultMap>
	<select id="joined" resultMap="joined">
		SELECT o.id, b.id AS b_id, o.id AS t_id, o.name AS t_name, b.id AS f_id, p.id AS p_id, p.kind AS p_kind
		FROM owner o LEFT JOIN owner b ON b.id = o.boss_id JOIN pet p ON p.owner_id = o.id
	</select>

	<resultMap id="keeper" type="Owner">
		<id property="id" column="id"/>
		<collection property="pets" columnPrefix="p_">
			<id property="id" column="id"/><association property="keeper" resultMap="keeper"/>
		</collection>
	</resultMap>
	<select id="ancestor" resultMap="keeper">SELECT owner_id AS id, id AS p_id FROM pet</select>

	<resultMap id="tree" type="Owner">
		<id property="id" column="id"/>
		<association property="boss" select="tree" column="boss_id"/>
		<collection property="nicks" select="nicks" column="id"/>
		<collection property="peers" select="map" column="boss_id"/>
		<association property="later" select="few" column="id" fetchType="lazy"/>
	</resultMap>
	<select id="tree" resultMap="tree">SELECT id, boss_id FROM owner WHERE id = #{id}</select>

	<resultMap id="animal" type="Animal" autoMapping="false">
		<id property="id" column="id"/>
		<discriminator column="kind" javaType="string">
			<case value="cat" resultType="Cat"><result property="lives" column="lives"/></case>
			<case value="name" resultMap="justName"/>
		</discriminator>
	</resultMap>
	<resultMap id="justName" type="string"><result column="kind"/></resultMap>
	<select id="animals" resultMap="animal">SELECT id, kind, lives FROM pet</select>

	<resultMap id="made" type="Made"><constructor><arg name="nick" column="nick"/></constructor></resultMap>
	<select id="made" resultMap="made">SELECT id, nick FROM owner</select>

	<resultMap id="waiting" type="Owner">
		<id property="id" column="id"/>
		<collection property="pets" ofType="Pet" resultSet="pets" column="id" foreignColumn="owner_id"/>
	</resultMap>
	<select id="linked" resultMap="waiting" resultSets="owners,pets">SELECT id FROM owner; SELECT owner_id, lives FROM pet</select>
	<select id="lists" resultMap="made,justName">SELECT nick FROM owner; SELECT kind FROM pet</select>

	<resultMap id="handled" type="map">
		<result property="size" column="name" typeHandler="zoo.Size"/>
	</resultMap>
	<select id="handled" resultMap="handled">SELECT name FROM owner</select>
	<resultMap id="unhandled" type="map"><result property="at" column="at" typeHandler="zoo.Missing"/></resultMap>
	<select id="unhandled" resultMap="unhandled">SELECT point(1, 2) AS at</select>
	<select id="typed" resultType="zoo.Pet">SELECT id, state, photo, kind FROM pet</select>

	<select id="guessedFlat" resultMap="BaseResultMap">SELECT ${columns} FROM owner</select>
	<select id="guessedJoin" resultMap="keeper">SELECT * FROM ${table}</select>
	<select id="guessedClass" resultType="zoo.Pet">SELECT * FROM ${table}</select>

	<insert id="add">INSERT INTO owner (id, name) VALUES (#{id}, #{name})</insert>
	<insert id="generated" useGeneratedKeys="true" keyProperty="id,title" keyColumn="id,name">
		INSERT INTO owner (id, name) VALUES (1, #{name})
	</insert>
	<insert id="perhaps" useGeneratedKeys="true" keyProperty="id">
		INSERT INTO owner (id, name) VALUES (#{id}, #{name}) ON CONFLICT DO NOTHING
	</insert>
	<insert id="several" useGeneratedKeys="true" keyProperty="id">
		INSERT INTO owner (id, name) VALUES <foreach collection="list" item="o" separator=",">(#{o.id}, #{o.name})</foreach>
	</insert>
	<insert id="selected">
		<selectKey keyProperty="id" resultType="long" order="BEFORE">SELECT count(*) FROM owner</selectKey>
		INSERT INTO owner (id, name) VALUES (#{id}, #{name})
	</insert>
	<update id="rename">UPDATE owner SET name = #{name} RETURNING id, nick</update>
	<select id="nothing">DELETE FROM pet</select>
	<select id="broken" resultMap="absent">SELECT 1</select>
</mapper>$$);

-- The document.
SELECT jsonb_pretty(pgbatis.describe('flat') -> 'result');
SELECT jsonb_object_keys(pgbatis.describe('flat'));

-- A row of nulls is a null result.
SELECT shown('few');
SELECT shown('map');
SELECT shown('count');
SELECT shown('nicks');
SELECT shown('echo');
SELECT shown('converted');

-- Joins. One map over other columns has another name.
SELECT shown('joined');
SELECT shown('ancestor');

-- Nested selects, with a cycle and a lazy reference.
SELECT shown('tree');
SELECT shown('animals');

-- Without any argument of its constructor there is no object.
SELECT shown('made');
SELECT shown('linked');
SELECT shown('lists');

-- Type handlers.
CREATE FUNCTION size_of(text) RETURNS int LANGUAGE sql RETURN length($1);
SELECT pgbatis.register_type_handler('zoo.Size', NULL, 'size_of(text)'::regprocedure);
SELECT shown('handled');
SELECT shown('unhandled');

-- Unknown columns.
SELECT shown('guessedFlat');
SELECT shown('guessedJoin');

-- Writes.
SELECT shown('add');
SELECT shown('generated');
SELECT shown('perhaps');
SELECT shown('several');
SELECT shown('selected');
SELECT shown('rename');
SELECT shown('nothing');

-- Settings.
SELECT pgbatis.set_option('mapUnderscoreToCamelCase', 'true'), pgbatis.set_option('callSettersOnNulls', 'true');
SELECT shown('flat');
SELECT shown('converted');
SELECT shown('tree');
SELECT pgbatis.set_option('callSettersOnNulls', NULL), pgbatis.set_option('returnInstanceForEmptyRow', 'true');
SELECT shown('few');
SELECT shown('nicks');
SELECT shown('made');
SELECT pgbatis.set_option('returnInstanceForEmptyRow', NULL);

-- A declared class has its own properties and types.
SELECT pgbatis.load_types('{"classes": {"zoo.State": {"enum": {"WILD": 0, "TAME": 1}},
	"zoo.Pet": {"properties": {"id": "java.lang.String", "state": "zoo.State", "photo": "byte[]"}}}}');
SELECT shown('typed');
SELECT shown('guessedClass');

-- An interceptor can make anything of a result, and a volatile one of the SQL.
CREATE FUNCTION same(text, jsonb) RETURNS jsonb IMMUTABLE RETURN $2;
CREATE FUNCTION other_column(text, text) RETURNS text IMMUTABLE RETURN replace($2, 'nick', 'name');
SELECT pgbatis.register_interceptor('r', 'result', 'same', '*.map'), pgbatis.register_interceptor('s', 'sql', 'other_column', '*.few');
SELECT shown('map');
SELECT shown('tree');
SELECT shown('few');
ALTER FUNCTION other_column VOLATILE;
SELECT shown('few');
SELECT pgbatis.unregister_interceptor('r'), pgbatis.unregister_interceptor('s');

-- Errors.
SELECT pgbatis.describe('flap');
SELECT pgbatis.describe(NULL);

-- A map that cannot be compiled.
SELECT shown('broken');

-- Maps that all join one another have more paths than are followed.
SELECT pgbatis.load_mapper('<mapper namespace="web">' || string_agg(format('<resultMap id="m%s" type="map">
	<id property="id" column="id"/>%s</resultMap>', i, (SELECT string_agg(format('<association property="a%s" resultMap="m%1$s"/>', j), '')
	FROM generate_series(1, 12) j)), '') || '<select id="all" resultMap="m1">SELECT 1 AS id</select></mapper>')
	FROM generate_series(1, 12) i;
SELECT s ->> '$ref', s #> '{$defs,M1,properties,id}', s #> '{$defs,M1,properties,a12}'
	FROM jsonb_extract_path(pgbatis.describe('web.all'), 'result') s;

-- The composite types of create_api.
\pset format unaligned
\pset tuples_only on
\set SHOW_CONTEXT never
CREATE DOMAIN label AS text NOT NULL;
CREATE TABLE owner (id int PRIMARY KEY, full_name label, code char(3), boss_id int, tags text[]);
CREATE TABLE pet (id bigint PRIMARY KEY, owner_id int NOT NULL, kind text NOT NULL, lives int);
INSERT INTO owner VALUES (1, 'Ann', 'abc', 2, '{x}'), (2, 'Bo', NULL, 1, NULL);
INSERT INTO pet VALUES (10, 1, 'cat', 9), (11, 1, 'dog', NULL);

CREATE VIEW types AS
	SELECT relname || ' (' || (SELECT string_agg(attname || ' ' || format_type(atttypid, atttypmod), ', ' ORDER BY attnum)
		FROM pg_attribute WHERE attrelid = c.oid AND NOT attisdropped) || ')'
	FROM pg_class c WHERE relnamespace = to_regnamespace('api') AND relkind = 'c' ORDER BY relname;
CREATE VIEW functions AS
	SELECT proname, prorettype::regtype FROM pg_proc WHERE pronamespace = to_regnamespace('api') ORDER BY 1;
CREATE FUNCTION load(namespace text, content text) RETURNS text LANGUAGE sql
	RETURN pgbatis.load_mapper(format('<mapper namespace="%s">%s</mapper>', namespace, content), namespace);
CREATE FUNCTION generate(namespace text) RETURNS bigint LANGUAGE sql
	RETURN (SELECT count(*) FROM pgbatis.create_api(namespace, 'api', 'composite'));

SELECT load('zoo', $$
	<resultMap id="owner" type="Owner" autoMapping="false">
		<id property="id" column="id"/><result property="fullName" column="full_name"/>
		<result property="card.code" column="code"/>
		<collection property="pets" select="petsOf" column="id"/>
		<collection property="kinds" select="kindsOf" column="id" fetchType="lazy"/>
		<collection property="tagLists" select="tagsOf" column="id"/>
		<association property="boss" select="findOwner" column="boss_id" fetchType="lazy"/>
	</resultMap>
	<resultMap id="pet" type="Pet" autoMapping="false">
		<id property="id" column="id"/>
		<association property="owner" select="findOwner" column="owner_id"/>
		<discriminator column="kind" javaType="string">
			<case value="cat"><result property="lives" column="lives"/><result property="mark" column="lives"/></case>
			<case value="dog"><result property="mark" column="kind"/></case>
		</discriminator>
	</resultMap>
	<select id="findOwner" resultMap="owner">SELECT * FROM owner WHERE id = #{id}</select>
	<select id="bigIds" resultMap="owner">SELECT id::bigint + 5000000000 AS id FROM owner ORDER BY 1</select>
	<select id="petsOf" resultMap="pet">SELECT * FROM pet WHERE owner_id = #{id} ORDER BY id</select>
	<select id="kindsOf" resultType="string">SELECT kind FROM pet WHERE owner_id = #{id} ORDER BY id</select>
	<select id="tagsOf" resultType="object">SELECT tags FROM owner WHERE id = #{id}</select>

	<resultMap id="keeper" type="Owner">
		<id property="id" column="id"/>
		<collection property="pets" columnPrefix="p_">
			<id property="id" column="id"/><association property="keeper" resultMap="keeper"/>
		</collection>
	</resultMap>
	<select id="keepers" resultMap="keeper">SELECT owner_id AS id, id AS p_id FROM pet ORDER BY 2</select>
	<select id="odd" resultType="map">SELECT id * #{factor} AS product, ROW(id) AS anonymous, 1 AS "two-words" FROM owner</select>
	<select id="twins" resultType="map">SELECT 1 AS a_b, 2 AS ab</select>
	<select id="any" resultMap="owner">SELECT ${columns} FROM owner</select>
	<update id="rename">UPDATE owner SET full_name = #{name} WHERE id = 2 RETURNING id, full_name</update>$$);
SELECT generate('zoo');
TABLE types;
TABLE functions;
SELECT jsonb_pretty(to_jsonb(o)) FROM api.find_owner(1) o;
SELECT id FROM api.big_ids();
SELECT to_jsonb(k) FROM api.keepers() k;
SELECT to_jsonb(o) FROM api.odd(2) o;
SELECT * FROM api.twins();
SELECT * FROM api.rename('Cy');
SELECT code, message FROM pgbatis.check_mappers('zoo') WHERE code = 'stale-function';

-- A second run changes nothing.
CREATE VIEW versions AS SELECT attrelid, attnum, a.xmin::text AS version FROM pg_attribute a JOIN pg_class c ON c.oid = attrelid
	WHERE relnamespace = 'api'::regnamespace;
CREATE TABLE before AS TABLE versions;
SELECT generate('zoo'), (SELECT count(*) FROM before);
TABLE before EXCEPT TABLE versions;
DROP VIEW versions;
SELECT pgbatis.drop_mapper('zoo');
SELECT generate('zoo');
TABLE types;

-- A type that is out of date loses no value.
SELECT load('m', '<select id="rows" resultType="map">SELECT 1 AS id, 2 AS old, 3 AS size</select>'), generate('m');
SELECT 'api.m_rows_result'::regtype::oid AS first_oid \gset
SELECT load('m', '<select id="rows" resultType="map">SELECT 1 AS id, 4 AS new</select>');
SELECT * FROM api.rows();
SELECT code, message FROM pgbatis.check_mappers('m');
SELECT load('m', '<select id="rows" resultType="map">SELECT 1 AS id, 3.5 AS size</select>');
SELECT * FROM api.rows();
SELECT code, message FROM pgbatis.check_mappers('m');

-- It is altered in place, unless a table would lose what it has stored.
SELECT load('m', '<select id="rows" resultType="map">SELECT 4 AS new, 1 AS id, 3.5 AS size</select>');
CREATE TABLE kept (row api.m_rows_result);
SELECT generate('m');
DROP TABLE kept;
CREATE VIEW ids AS SELECT id FROM api.rows();
SELECT generate('m');
TABLE types;
SELECT 'api.m_rows_result'::regtype::oid = :first_oid, * FROM api.rows();
TABLE ids;
DROP VIEW ids;

-- A type that something uses outlives its function.
CREATE TABLE kept (row api.m_rows_result);
SELECT count(*) FROM pgbatis.create_api('m', 'api');
DROP TABLE kept;
SELECT count(*) FROM pgbatis.create_api('m', 'api');
TABLE types;

-- Names that are taken or too long; the types of users and of other namespaces stay as they are.
CREATE TYPE api.m_rows_result AS (mine int);
SELECT load('other.m', '<select id="others" resultMap="shared.base">SELECT 1 AS a</select>'),
	load('third.m', '<select id="thirds" resultMap="shared.base">SELECT 1 AS b</select>'),
	load('shared', '<resultMap id="base" type="map"/>'),
	load('long', format('<select id="long" resultMap="%s">SELECT 1 AS c</select><resultMap id="%1$s" type="map"/>', repeat('veryLong', 9)));
SELECT generate(n) FROM unnest('{m,other.m,third.m,long,long,third.m,other.m,m}'::text[]) n;
TABLE types;
SELECT obj_description('api.m_shared_base'::regtype);

-- One that has been renamed is the user's.
ALTER TYPE api.m_shared_base RENAME TO adopted;
SELECT pgbatis.drop_mapper(n), generate(n) FROM unnest('{m,other.m,third.m,long}'::text[]) n;
TABLE types;

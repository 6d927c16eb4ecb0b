-- A write with RETURNING returns its rows, whenever its <selectKey> runs
\pset format unaligned
\pset tuples_only on
\set SHOW_CONTEXT never
SET client_min_messages = warning;

CREATE TABLE kite (id serial, label text);
CREATE TABLE seen (kites bigint, label text);
SELECT pgbatis.load_mapper($$<mapper namespace="m"><cache/>
	<sql id="add">INSERT INTO kite (label) VALUES (#{label}), (#{label} || '!') RETURNING id, label</sql>
	<insert id="after"><selectKey keyProperty="n" order="AFTER" resultType="long">
		INSERT INTO seen SELECT count(*), #{note} FROM kite RETURNING kites</selectKey><include refid="add"/></insert>
	<insert id="bare"><selectKey keyProperty="n" resultType="long">SELECT 1</selectKey>INSERT INTO kite DEFAULT VALUES RETURNING id</insert>
	<insert id="list"><selectKey keyProperty="n" resultType="long">SELECT 1</selectKey>
		INSERT INTO kite (label) VALUES <foreach collection="list" item="l" separator=",">(#{l})</foreach> RETURNING label</insert>
	<insert id="noKey"><selectKey keyProperty="n" resultType="long">SELECT 1 WHERE false</selectKey><include refid="add"/></insert>
	<update id="long"><selectKey keyProperty="n" resultType="long">INSERT INTO seen VALUES (0, 'long') RETURNING kites</selectKey>
		SELECT n FROM generate_series(1, 100000) n</update>
</mapper>$$);
SELECT pgbatis.create_api('m', 'api'), pgbatis.create_api('m', 'typed', 'composite');
SELECT api.after(label => 'red', note => 'first');
SELECT * FROM typed.after(label => 'blue', note => 'second');
SELECT api.bare();
SELECT api.list('{a,b}');

-- The key is selected even if the caller stops reading, and its failure undoes the write.
SELECT api.long() LIMIT 1;
SELECT api.no_key(label => 'lost');
TABLE seen;
SELECT count(*) FROM kite;
SELECT count(*) FROM pgbatis.check_mappers() WHERE code = 'stale-function';

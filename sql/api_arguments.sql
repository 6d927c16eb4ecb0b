-- An argument reaches the SQL as it was given, whatever the connection prints values as
\pset format unaligned
\pset tuples_only on
SET client_min_messages = warning;

CREATE TABLE thing (seal bytea, seals bytea[], weights float8[], during tstzrange, label text);
SELECT pgbatis.load_mapper($$<mapper namespace="m">
	<insert id="add">INSERT INTO thing VALUES (#{seal,jdbcType=BINARY}, #{seals}, #{weights}, #{during})</insert>
	<select id="commented" resultType="string">SELECT concat(/* left */ #{a}, #{b} /* right */, -- up -
		#{c}, 2 * /* ( */ #{n}::numeric) FROM thing LIMIT /* at most */ #{most}</select>
</mapper>$$);
SELECT pgbatis.create_api('m', 'api');

BEGIN;
SET LOCAL bytea_output = escape;
SET LOCAL extra_float_digits = -10;
SET LOCAL DateStyle = 'SQL, DMY';
SET LOCAL TimeZone = 'Asia/Kolkata';
SELECT row_count FROM api.add('abcd', '{abcd}', '{0.123456789012}', '[2020-02-01 00:00+00,)');
SHOW bytea_output;
COMMIT;
SELECT seal, seals, weights, during = '[2020-02-01 00:00+00,)' FROM thing;

-- Values whose form is near to one that means something else.
\pset format unaligned
\pset tuples_only on
\set SHOW_CONTEXT never
SELECT pgbatis.load_mapper('<mapper namespace="f">
  <select id="day" resultType="string">SELECT to_char(#{v}::date, ''YYYY-MM-DD'')</select>
  <select id="blobs" resultType="string">SELECT #{v}::bytea[]::text</select>
  <select id="length" resultType="int">SELECT length(#{v,jdbcType=BINARY}::bytea)</select>
</mapper>');

-- A day with an offset is no instant.
SET TimeZone = 'America/New_York';
SELECT v, pgbatis.select_one('day', to_jsonb(v))
FROM unnest('{2024-03-05+02:00,2024-03-05 +02,2024-03-05Z,2024-03-05T00:00Z,20240305T000000+02}'::text[]) v;

-- In an array too, a list of numbers is bytes.
SELECT v, pgbatis.select_one('blobs', v::jsonb)
FROM unnest(ARRAY['[[1, 2], [3, 4]]', '[[1], [], null, [-1, 2]]', '[[[1], [2, 3]]]', '[["\\x01"], ["\\x02"]]']) v;

-- A number alone is not bytes.
SELECT pgbatis.select_one('blobs', '{"v": [1, 2]}');
SELECT pgbatis.select_one('blobs', '{"v": [true]}');
SELECT pgbatis.select_one('length', '{"v": "AQL/"}');

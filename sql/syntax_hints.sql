-- A syntax error whose cause is in the mapper says so.
\pset format unaligned
\pset tuples_only on
SELECT pgbatis.load_mapper($$<mapper namespace="m">
  <select id="in" resultType="int">SELECT 1 WHERE 1 IN <foreach collection="ids" item="i" open="(" separator="," close=")">#{i}</foreach></select>
  <select id="two" resultType="int">SELECT #{v} WHERE 1 IN (<foreach collection="a">1</foreach><foreach collection="b.c">1</foreach>)</select>
  <select id="sound" resultType="int">SELECT absent <foreach collection="ids">, 1</foreach></select>
  <select id="interval" resultType="string">SELECT 'é', INTERVAL #{v}</select>
  <select id="number" resultType="string">SELECT now() - interval #{v} day</select>
  <select id="date" resultType="string">SELECT DATE #{v}</select>
  <select id="other" resultType="string">SELECT 1 #{v}</select>
</mapper>$$);
CREATE FUNCTION hint(id text, params jsonb) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
  hint text;
BEGIN
  RETURN pgbatis.select_list(id, params);
EXCEPTION WHEN OTHERS THEN
  GET STACKED DIAGNOSTICS hint = PG_EXCEPTION_HINT;
  RETURN SQLSTATE || ' ' || hint;
END $$;
SELECT hint('in', '{"ids": [1]}');
SELECT hint('in', '{"ids": []}');
SELECT hint('two', '{"a": [], "b": {"c": {}}, "v": "x"}');
SELECT hint('sound', '{"ids": []}');
SELECT hint('interval', '{"v": "3 days"}');
SELECT hint('number', '{"v": 3}');
SELECT hint('date', '{"v": "2024-01-01"}');
SELECT hint('other', '{"v": 3}');

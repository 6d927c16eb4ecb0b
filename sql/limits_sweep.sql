-- Wherever pgbatis.max_memory and pgbatis.max_depth stand, a call gives its whole result or is refused.
-- The results are deep and much larger than their graphs, so the writers estimate while they grow.
\pset format unaligned
\pset tuples_only on
SELECT pgbatis.load_mapper('<mapper namespace="m">
  <resultMap id="n" type="N">
    <id property="i" column="i"/>
    <association property="l" column="l" select="node"/><association property="r" column="r" select="node"/>
  </resultMap>
  <select id="node" resultMap="n">
    SELECT i, CASE WHEN i > 0 THEN i - 1 END l, CASE WHEN i BETWEEN 1 AND 16 THEN i - 1 END r
    FROM (SELECT #{i}::int) s (i)
  </select>
</mapper>');

CREATE FUNCTION answer(call text, setting text, value int) RETURNS int LANGUAGE plpgsql AS $$
DECLARE
  result int;
BEGIN
  PERFORM set_config(setting, value::text, true);
  EXECUTE 'SELECT pg_column_size(r) FROM (SELECT ' || call || ' OFFSET 0) s (r)' INTO result;
  RETURN result;
EXCEPTION WHEN program_limit_exceeded OR statement_too_complex THEN
  RETURN NULL;
END $$;

-- Bisects for the least value that is enough, and then tries those around it.
CREATE FUNCTION sweep(call text, setting text, low int, high int, step int, OUT whole int, OUT refused int,
                      OUT wrong int) LANGUAGE plpgsql AS $$
DECLARE
  expected int = answer(call, setting, high);
BEGIN
  WHILE high - low > step LOOP
    IF answer(call, setting, (low + high) / 2) IS NULL THEN low = (low + high) / 2; ELSE high = (low + high) / 2; END IF;
  END LOOP;
  SELECT count(*) FILTER (WHERE a = expected), count(*) FILTER (WHERE a IS NULL), count(*) FILTER (WHERE a != expected)
  INTO whole, refused, wrong
  FROM generate_series(high - 6 * step, high + 2 * step, step) value, answer(call, setting, value) a;
END $$;

SELECT call, whole > 0, refused > 0, wrong
FROM (VALUES ($$pgbatis.select_one('node', '14')$$), ($$pgbatis.select_json('node', '14')$$)) v (call),
     sweep(call, 'pgbatis.max_memory', 64, 16448, 16);
SELECT whole, refused, wrong FROM sweep($$pgbatis.select_one('node', '12')$$, 'pgbatis.max_depth', 1, 1000, 1);

-- A deep result makes the estimate allocate, which can use up what was left for the buffer to grow by.
SELECT count(answer($$pgbatis.select_one('node', '600')$$, 'pgbatis.max_memory', kb))
FROM generate_series(2048, 2700, 8) kb;

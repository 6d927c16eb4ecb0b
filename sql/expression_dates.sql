-- The members of dates, for those that arrive as strings or numbers and those from columns.
\pset format unaligned
\pset tuples_only on
\set SHOW_CONTEXT never
SET TimeZone = 'Asia/Shanghai';
CREATE TABLE cases AS SELECT row_number() OVER () AS n, e FROM unnest(ARRAY[
  'day.time', 'local.getTime()', 'zoned.time', 'millis.time', 'zoned.toInstant().toEpochMilli()', 'zoned.toEpochSecond()',
  'day.isBefore(local)', 'day.isAfter(local)', 'zoned.before(local)', 'millis.after(day)', 'millis.isEqual(''2024-03-05T10:00Z'')',
  'day.plusDays(1)', 'day.minusDays(5)', 'day.plusMonths(-1).withDayOfMonth(29).plusYears(1)', 'local.plusHours(14)',
  'zoned.minusWeeks(1)', 'zoned.toInstant()', 'zoned.toLocalDate()', 'day.atStartOfDay()', 'day.atTime(23, 59, 59)',
  'day.year', 'day.monthValue', 'day.month', 'day.dayOfWeek', 'day.dayOfYear', 'zoned.hour', 'day.lengthOfMonth()',
  'bean.getYear()', 'word.time', 'day.plusDays(9000000000000000000L)', 'day.isBefore(null)', 'day.withDayOfMonth(32)']) e;
SELECT pgbatis.load_mapper('<mapper namespace="d">' || string_agg(format(
  '<select id="s%s" resultType="string"><bind name="x" value="%s"/>SELECT #{x}</select>', n, e), '') || '</mapper>') FROM cases;
CREATE FUNCTION value_of(n bigint) RETURNS text LANGUAGE plpgsql AS $$ BEGIN
  RETURN pgbatis.select_one('d.s' || n, '{"day": "2024-03-05", "local": "2024-03-05 10:00:00", "zoned": "2024-03-04T23:30:00.25-05:00",
                                          "millis": 1709632800000, "word": "now", "bean": {"year": 7}}') #>> '{}';
EXCEPTION WHEN OTHERS THEN RETURN SQLSTATE || ' ' || SQLERRM;
END $$;
SELECT e, value_of(n) FROM cases ORDER BY n;

-- A date from a column keeps its type.
SELECT pgbatis.load_mapper($x$<mapper namespace="c">
  <resultMap id="m" type="map"><association property="next" column="{day=day,at=at}" select="next"/></resultMap>
  <select id="next" resultType="string">
    <bind name="d" value="day.plusDays(1)"/><bind name="a" value="at.minusHours(1)"/>
    SELECT concat_ws(' ', pg_typeof(#{d}), to_json(#{d}), pg_typeof(#{a}), to_json(#{a}) <if test="at.before(new java.util.Date())">, 'past'</if>)
  </select>
  <select id="q" resultMap="m">SELECT DATE '2024-02-28' AS day, TIMESTAMPTZ '2024-03-05 00:30Z' AS at</select>
</mapper>$x$);
SELECT pgbatis.select_one('c.q') ->> 'next';
SELECT code, message FROM pgbatis.check_mappers('c');

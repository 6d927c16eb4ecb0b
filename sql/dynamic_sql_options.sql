-- What the options mybatisVersion and rawSubstitution do to dynamic SQL.
\pset format unaligned
\pset tuples_only on
SET client_min_messages = error;
SELECT pgbatis.load_mapper($$<mapper namespace="m">
  <select id="inLoop"><foreach collection="l" item="i" separator=","><bind name="n" value="i + 1"/>#{n}</foreach></select>
  <select id="afterLoop"><foreach collection="l" item="i"><bind name="v" value="i"/></foreach>#{v}</select>
  <select id="nextItem"><bind name="n" value="0"/><foreach collection="l" item="i"><bind name="n" value="n + i"/>${n}</foreach></select>
  <select id="afterTrim"><where><bind name="v" value="7"/>#{v}</where>#{v}</select>
  <select id="afterIf"><if test="true"><bind name="v" value="7"/></if>#{v}</select>
  <select id="beforeBind">#{v}<bind name="v" value="7"/>#{v}</select>
  <select id="hidden"><bind name="i" value="9"/><foreach collection="l" item="i">#{i}</foreach>#{i}</select>
  <select id="itemBound"><foreach collection="l" item="i"><bind name="i" value="i * 10"/>#{i}</foreach></select>
  <select id="inner"><foreach collection="l" item="i"><foreach collection="l" item="i">${i}</foreach>x${i}</foreach></select>
  <select id="joined"><where><if test="true">AND</if><if test="true">a</if></where></select>
  <select id="fixed">#{v}</select>
</mapper>$$);
CREATE VIEW rendered AS
  SELECT id, r.* FROM pgbatis.statements, pgbatis.render(id, '{"l": [1, 2], "v": 5}') r ORDER BY id;
TABLE rendered;
SELECT pgbatis.set_option('mybatisVersion', '3.6');
TABLE rendered;

SELECT pgbatis.load_mapper($$<mapper namespace="run">
  <select id="loop" resultType="int">
    <foreach collection="list" item="i" separator="UNION ALL"><bind name="n" value="i + 1"/> SELECT #{n} </foreach>
  </select>
  <select id="fixed" resultType="int">SELECT #{v.w}</select>
  <select id="scoped" resultType="int">SELECT n FROM generate_series(1, 3) n WHERE true ${ params.scope } ORDER BY ${sort}</select>
  <select id="other" resultType="int">SELECT 1 WHERE true ${params.scope}</select>
</mapper>$$);
SELECT pgbatis.select_list('loop', '[1, 2]'), pgbatis.select_list('loop', '[3, 4]');
SELECT pgbatis.select_one('run.fixed', '{"v": {"w": 1}}'), pgbatis.select_one('run.fixed', '{"v": {"w": 2}}');

-- One expression of one statement is trusted, and the guard stays for the others.
SELECT pgbatis.set_option('rawSubstitution', 'unused, params.scope', 'run.scoped');
SELECT pgbatis.select_list('scoped', '{"params": {"scope": "AND (n.abs > #{n})"}, "n": 1, "sort": "n DESC"}');
\set VERBOSITY terse
SELECT pgbatis.select_list('scoped', '{"params": {"scope": ""}, "sort": "abs(n)"}');
SELECT pgbatis.select_list('scoped', '{"params": {"scope": "AND true"}, "sort": "n.abs"}');
SELECT pgbatis.select_list('other', '{"params": {"scope": "AND true"}}');

-- The names in a JDBC call escape are guarded like any others.
\pset format unaligned
\pset tuples_only on
\set VERBOSITY terse
CREATE PROCEDURE take(text) LANGUAGE sql AS '';
SELECT pgbatis.load_mapper($$<mapper namespace="m">
  <update id="field" statementType="CALLABLE">{call take((#{v}::text).${x})}</update>
  <select id="chosen" statementType="CALLABLE" resultType="string">{call ${x} (#{v})}</select>
</mapper>$$);
SELECT row_count FROM pgbatis.execute('field', '{"v": "port", "x": "current_setting"}');
SELECT pgbatis.select_list('chosen', '{"v": "a", "x": "upper"}');

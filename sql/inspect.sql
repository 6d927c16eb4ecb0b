-- render, explain, stats and the log.
\pset format unaligned
\pset tuples_only on
CREATE TABLE node AS SELECT n AS id, nullif(n / 2, 0) AS parent_id FROM generate_series(1, 3) n;
SELECT pgbatis.load_mapper($x$<mapper namespace="i">
  <resultMap id="node" type="map" autoMapping="false">
    <id property="id" column="id"/>
    <collection property="children" column="id" select="children"/>
  </resultMap>
  <select id="node" resultMap="node">
    SELECT id FROM node WHERE id = #{id} <if test="name != null">AND #{name} != ''</if>
  </select>
  <select id="children" resultMap="node">SELECT id FROM node WHERE parent_id = #{id}</select>
  <delete id="delete">DELETE FROM node WHERE id = #{id}; DELETE FROM absent WHERE doc ?? #{key} -- #{id}</delete>
  <select id="writes">DELETE FROM node RETURNING id</select>
</mapper>$x$);

SELECT * FROM pgbatis.render('delete', '{"id": 1, "key": "k"}');

CREATE FUNCTION outline(statement text, params jsonb, run boolean) RETURNS SETOF text LANGUAGE sql AS $$
  SELECT regexp_replace(line, '\s+\(cost=[^)]*\)( \((actual)[^)]*\))?', ' \2')
  FROM pgbatis.explain(statement, params, run) line WHERE line ~ 'Seq Scan|Nested|Delete|Filter: '
$$;
SELECT outline('node', '{"id": 1}', false);
SELECT outline('node', '{"id": 1}', true);
SELECT outline('writes', NULL, true);
SELECT count(*) FROM node;

SELECT pgbatis.reset_stats();
SET pgbatis.log_level = notice;
BEGIN ISOLATION LEVEL REPEATABLE READ;
SELECT pgbatis.select_one('node', '{"id": 1, "name": "secret"}');
SET LOCAL pgbatis.log_parameters = on;
SELECT pgbatis.select_one('node', '{"id": 2, "name": "shown"}');
SELECT pgbatis.select_one('node', '{"id": 2, "name": "shown"}');
COMMIT;
SELECT statement, calls, executions, rows, local_hits, shared_hits, total_ms > 0 FROM pgbatis.stats() ORDER BY 1;

-- Every object of the extension has a comment.
SELECT count(*) > 30, array_agg(pg_describe_object(classid, objid, 0)) FILTER (WHERE description IS NULL)
FROM pg_depend LEFT JOIN pg_description ON (classoid, objoid) = (classid, objid) AND pg_description.objsubid = 0
WHERE refobjid = (SELECT oid FROM pg_extension WHERE extname = 'pgbatis') AND classid <> 'pg_type'::regclass;

-- The functions of create_api use the shared cache, a page at a time.
\pset format unaligned
\pset tuples_only on

CREATE TABLE kite AS SELECT generate_series(1, 3) AS id;
SELECT pgbatis.load_mapper('<mapper namespace="k"><cache/>
	<select id="from" resultType="int">SELECT id FROM kite WHERE id >= #{id} ORDER BY id</select></mapper>');
SELECT pgbatis.create_api('k', 'api');
SELECT array(SELECT * FROM api.from(id => 2));
SELECT array(SELECT * FROM api.from(id => 2));
SELECT pgbatis.select_list('k.from', '{"id": 2}');
SELECT array(SELECT * FROM api.from(id => 2, take => 1));
SELECT calls, executions, shared_hits FROM pgbatis.stats();
DELETE FROM kite WHERE id = 2;
SELECT array(SELECT * FROM api.from(id => 2));

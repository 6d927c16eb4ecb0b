# An interceptor that reads a table is as right as a query of the call, and a call keeps the
# interceptors that it began with.
setup
{
	CREATE TABLE item AS SELECT 1 AS id;
	CREATE TABLE dial AS SELECT 'old' AS text;
	CREATE FUNCTION add_dial(text, value jsonb) RETURNS jsonb STABLE LANGUAGE plpgsql
		AS $$ BEGIN RETURN value || jsonb_build_object('dial', (SELECT text FROM dial)); END $$;
	SELECT FROM pgbatis.load_mapper('<mapper namespace="m">
		<resultMap id="top" type="Top"><association property="child" select="child" column="id"/></resultMap>
		<select id="top" resultMap="top">SELECT id FROM item</select>
		<select id="child" resultType="Child">SELECT 2 AS n</select>
		<select id="echo" resultType="string">SELECT #' || chr(123) || 'dial' || chr(125) || '</select></mapper>');
}

teardown
{
	TRUNCATE pgbatis.interceptor_functions;
	DROP TABLE item, dial;
	DROP FUNCTION add_dial;
}

session reader
step at_result		{ SELECT FROM pgbatis.register_interceptor('i', 'result', 'add_dial', 'm.child'); }
step at_parameters	{ SELECT FROM pgbatis.register_interceptor('i', 'parameters', 'add_dial', 'm.echo'); }
step top			{ SELECT pgbatis.select_one('top'); }
step echo			{ SELECT pgbatis.select_one('echo'); }

session writer
step refill			{ BEGIN; TRUNCATE dial; INSERT INTO dial VALUES ('new'); }
step lock			{ BEGIN; LOCK item; }
step unregister		{ SELECT FROM pgbatis.unregister_interceptor('i'); }
step commit			{ COMMIT; }

# Under the call's first snapshot the table would look empty.
permutation at_result refill top commit
permutation at_parameters refill echo commit

permutation at_result lock top unregister commit top

# A call that meets a migration, or follows a volatile function, is as right as PL/pgSQL.

setup
{
	CREATE TABLE orders (id, total) AS VALUES (1, 12), (2, 0);
	CREATE TABLE line (order_id, qty, spare) AS VALUES (1, 5, 0), (1, 7, 0);
	CREATE VIEW line_view AS TABLE line;
	CREATE TABLE price (region int, amount int) PARTITION BY LIST (region);
	CREATE TABLE price_1 PARTITION OF price FOR VALUES IN (1);
	CREATE TABLE price_rest PARTITION OF price DEFAULT;
	INSERT INTO price VALUES (1, 10), (2, 20);
	CREATE TABLE page (id int PRIMARY KEY, hits int);
	INSERT INTO page VALUES (1, 0);
	CREATE FUNCTION visit(int) RETURNS int LANGUAGE sql AS 'UPDATE page SET hits = hits + 1 WHERE id = $1 RETURNING id';
	CREATE FUNCTION quantity(int) RETURNS bigint STABLE LANGUAGE plpgsql AS 'BEGIN RETURN (SELECT sum(qty) FROM line WHERE order_id = $1); END';

	-- Holds a call up in its first query, and is not volatile.
	CREATE FUNCTION pause(n int) RETURNS int STABLE LANGUAGE plpgsql AS
		'BEGIN PERFORM pg_advisory_lock_shared(1), pg_advisory_unlock_shared(1); RETURN n; END';

	-- A brace would end this block.
	CREATE FUNCTION braced(text) RETURNS text RETURN translate($1, '[]', chr(123) || chr(125));
	DO $do$ BEGIN PERFORM pgbatis.load_mapper(braced($$<mapper namespace="m">
		<resultMap id="order" type="Order"><id property="id" column="id"/><collection property="lines" column="id" select="lines"/></resultMap>
		<select id="lines" resultType="int">SELECT qty FROM line_view WHERE order_id = #[id] ORDER BY qty</select>
		<select id="orders" resultMap="order">SELECT pause(id) AS id, total FROM orders ORDER BY 1</select>
		<select id="byFunction" resultType="map">SELECT total, quantity(id) FROM orders WHERE id = 1</select>
		<resultMap id="region" type="Region"><id property="id" column="id"/><collection property="prices" column="id" select="prices"/></resultMap>
		<select id="prices" resultType="int">SELECT amount FROM price WHERE region = #[region]</select>
		<select id="regions" resultMap="region">SELECT pause(id) AS id FROM orders ORDER BY 1</select>
		<resultMap id="visit" type="Visit"><id property="id" column="id"/><collection property="page" column="id" select="page"/></resultMap>
		<select id="page" resultType="map">SELECT * FROM page WHERE id = #[id]</select>
		<select id="visit" resultMap="visit">SELECT visit(#[id]) AS id</select>
		<resultMap id="late" type="Late"><id property="n" column="n"/><collection property="lines" column="id" select="lines"/></resultMap>
		<select id="late" resultMap="late">SELECT n, CASE WHEN n = 2000 THEN 1 END AS id FROM generate_series(1, 2000) n</select>
		<resultMap id="direct" type="Order"><id property="id" column="id"/><collection property="lines" column="id" select="qty"/></resultMap>
		<select id="qty" resultType="int">SELECT qty FROM line WHERE order_id = #[id]</select>
		<select id="direct" resultMap="direct">SELECT pause(1) AS id</select>
		<resultMap id="row" type="map"/>
		<select id="locked" resultMap="row,row">SELECT FROM pg_advisory_xact_lock(1); SELECT hits FROM page</select>
	</mapper>$$)); END $do$;
}

teardown
{
	SET client_min_messages = warning;
	DROP TABLE orders, line, price, page CASCADE;
	DROP FUNCTION visit, quantity, pause, braced;
}

session migration
step begin		{ BEGIN; }
step hold		{ BEGIN; SELECT FROM pg_advisory_xact_lock(1); }
step rewrite	{ ALTER TABLE line ALTER order_id SET NOT NULL, ADD added serial; }
step refill		{ TRUNCATE line; INSERT INTO line VALUES (1, 1), (1, 2); UPDATE orders SET total = 3 WHERE id = 1; }
step flood		{ DO $$ BEGIN FOR i IN 1..1100 LOOP EXECUTE format('CREATE TEMPORARY VIEW v%s AS SELECT; DROP VIEW v%1$s', i); END LOOP; END $$; }
step refill_one	{ TRUNCATE price_1; INSERT INTO price_1 VALUES (1, 11); }
step split		{ DELETE FROM price_rest; CREATE TABLE price_2 PARTITION OF price FOR VALUES IN (2); INSERT INTO price VALUES (2, 20); }
step divide		{ ALTER TABLE price DETACH PARTITION price_rest; CREATE TABLE price_2 PARTITION OF price FOR VALUES IN (2);
				  INSERT INTO price_2 TABLE price_rest; DELETE FROM price_rest; ALTER TABLE price ATTACH PARTITION price_rest FOR VALUES IN (3); }
step swap		{ SET LOCAL client_min_messages = warning; UPDATE line SET spare = qty; ALTER TABLE line DROP qty CASCADE; ALTER TABLE line RENAME spare TO qty; }
step grant		{ GRANT SELECT ON line_view, line TO PUBLIC; }
step write		{ UPDATE line SET qty = 0; UPDATE orders SET total = 0; ANALYZE line; }
step visit_first { SELECT visit(1); }
step commit		{ COMMIT; }

session reader
step list		{ SELECT pgbatis.select_list('orders'); }
step cursor		{ SELECT pgbatis.select_cursor('orders'); }
step map		{ SELECT pgbatis.select_map('orders', key => 'total'); }
step resolve	{ SELECT pgbatis.resolve(jsonb_build_object('statement', 'm.orders', 'many', true)); }
step function	{ SELECT pgbatis.select_one('byFunction'); }
step prices		{ SELECT pgbatis.select_list('prices', '1'); }
step regions	{ SELECT pgbatis.select_list('regions'); }
step visit		{ SELECT pgbatis.select_one('visit', '1'); }
step locked		{ SELECT pgbatis.select_list('locked'); }
step direct		{ SELECT pgbatis.select_list('direct'); }
step open		{ BEGIN; DECLARE stream CURSOR FOR SELECT pgbatis.select_cursor('late'); MOVE stream; }
step finish		{ MOVE 1998 stream; FETCH stream; }
step close		{ ROLLBACK; }
step stable		{ SELECT pause(1), pgbatis.stable_select_list('lines', '1'); }

# The call waits for the table of a nested select.  Its total and its lines are of one moment.
permutation begin rewrite list commit
permutation begin refill list commit
permutation begin refill cursor commit
permutation begin refill map commit
permutation begin refill resolve commit
permutation begin refill function commit
permutation begin refill_one prices commit

# The migration has ended before the call comes to the table, so that it never waits for that.
permutation hold list refill commit
permutation hold list refill flood commit
permutation hold regions split commit
permutation hold regions divide commit
permutation hold direct swap commit

# A stream that has delivered results cannot begin again.
permutation open begin refill commit finish close
permutation open grant finish close

# A plain write is no reason for a new snapshot, and nothing is for a STABLE function.
permutation hold list write commit
permutation hold stable write commit

# After a volatile function, the next query sees the commit that the function waited for.
permutation begin visit_first visit commit
permutation hold visit_first locked commit

# Loading is transactional: others see a mapper when it commits, whatever their snapshot.

setup
{
	CREATE FUNCTION load(file text, id text, n int) RETURNS text RETURN pgbatis.load_mapper(
		format('<mapper namespace="t"><select id="%s" resultType="int">SELECT %s</select></mapper>', id, n),
		file);
	SELECT FROM load('first', 'get', 1);
}

teardown
{
	DROP FUNCTION load;
	TRUNCATE pgbatis.mappers;
}

session loader
step begin_load	{ BEGIN; }
step load		{ SELECT load('first', 'get', 2); }
step add		{ SELECT load('second', 'more', 2); }
step drop		{ SELECT FROM pgbatis.drop_mapper('first'); }
step own_call	{ SELECT pgbatis.select_one('t.get'); }
step commit		{ COMMIT; }
step rollback	{ ROLLBACK; }
step prepare	{ PREPARE TRANSACTION 'load'; }
step finish		{ COMMIT PREPARED 'load'; }

session caller
step begin		{ BEGIN; }
step snapshot	{ BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT FROM pg_class LIMIT 1; }
step call		{ SELECT pgbatis.select_one('t.get'); }
step serializable	{ BEGIN ISOLATION LEVEL SERIALIZABLE; SELECT FROM pg_class LIMIT 1; }
step drop_too	{ SELECT FROM pgbatis.drop_mapper('second'); }
step load_too	{ SELECT load('first', 'get', 3); }
step add_too	{ SELECT load('third', 'more', 3); }
step end		{ COMMIT; }

# A call neither waits for a load nor sees it early.
permutation call begin_load load own_call call commit call
permutation begin_load load own_call call rollback own_call call
permutation begin_load load own_call prepare own_call call finish own_call call
permutation call begin_load drop call commit call

# An open transaction gets the new mapper, with a result of the old one in its cache or not.
permutation begin call load call end
permutation snapshot call load call end call

# Compiling under an old snapshot does not keep the old mapper.
permutation snapshot load call end call

# Loads take turns, and the later one sees the earlier.
permutation begin_load load load_too commit call
permutation snapshot begin_load load load_too commit end own_call
permutation snapshot begin_load add add_too commit end
permutation snapshot add drop_too add_too end
permutation snapshot drop load_too end own_call
permutation serializable load load_too end own_call

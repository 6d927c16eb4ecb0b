-- A FETCH that fails releases the locks of earlier fetches, whose writes stay.
\set ECHO none
\i test/cache/probe.sql
\set ECHO all
CREATE TABLE account (balance int CHECK (balance >= 0));
INSERT INTO account VALUES (100);
CREATE FUNCTION run(command text) RETURNS int LANGUAGE plpgsql AS $$ BEGIN EXECUTE command; RETURN 1; END $$;
CREATE PROCEDURE run_then_fail(first text) LANGUAGE plpgsql AS $$
DECLARE
	commands CURSOR FOR SELECT run(command) FROM unnest(ARRAY[first, 'SELECT 1 / 0']) command;
	done int;
BEGIN
	OPEN commands;
	FETCH commands INTO done;
	BEGIN
		FETCH commands INTO done;
	EXCEPTION WHEN division_by_zero THEN
		CLOSE commands;
	END;
END $$;
SELECT pgbatis.load_mapper($$<mapper namespace="m"><cache/>
  <select id="balance" resultType="int">SELECT balance FROM account</select>
</mapper>$$);
\set pay 'CALL run_then_fail(''UPDATE account SET balance = balance - 10'')'

-- The commit ends the entry, and until then nothing gets in.
SELECT twice('m.balance');
:pay;
SELECT twice('m.balance');
BEGIN;
:pay;
SELECT count(*) FROM pg_locks WHERE relation = 'account'::regclass;
SELECT twice('m.balance');
ROLLBACK;
SELECT twice('m.balance');

-- The same where the statistics do not show the write either.
\c
SET track_counts = off;
:pay;
SELECT twice('m.balance');
BEGIN;
:pay;
SELECT twice('m.balance');
ROLLBACK;
SELECT twice('m.balance');

-- By FETCH in a savepoint, and in a procedure that commits.
BEGIN;
DECLARE c CURSOR FOR SELECT run(command) FROM unnest('{UPDATE account SET balance = 50, SELECT 1 / 0}'::text[]) command;
FETCH c;
SAVEPOINT s;
FETCH c;
ROLLBACK TO s;
COMMIT;
SELECT twice('m.balance');
DO $$ BEGIN CALL run_then_fail('UPDATE account SET balance = 40'); COMMIT; RAISE NOTICE '%', twice('m.balance'); END $$;

-- A holdable cursor writes as the transaction commits.
BEGIN;
DECLARE held CURSOR WITH HOLD FOR SELECT run('UPDATE account SET balance = 30');
COMMIT;
CLOSE held;
SELECT twice('m.balance');

-- The local cache: such a TRUNCATE lets a later one empty the table in place.
BEGIN;
CALL run_then_fail('TRUNCATE account; INSERT INTO account VALUES (7)');
SELECT probe('m.balance');
SELECT probe('m.balance');
TRUNCATE account;
SELECT probe('m.balance');
ROLLBACK;

-- Our rows are code that others run: who may write them with plain SQL, and who may read them.
\pset format unaligned
\pset tuples_only on
\set SHOW_CONTEXT never
CREATE ROLE regress_etl IN ROLE pg_read_all_data, pg_write_all_data;
CREATE ROLE regress_friend;
GRANT CREATE ON SCHEMA public TO regress_etl;
CREATE FUNCTION try(command text) RETURNS text LANGUAGE plpgsql AS $$
BEGIN
  EXECUTE command;
  RETURN 'done';
EXCEPTION WHEN OTHERS THEN
  RETURN concat(SQLSTATE, ' ', SQLERRM);
END $$;
SELECT pgbatis.load_mapper('<mapper namespace="m"><select id="q" resultType="int">SELECT 1</select></mapper>');
SELECT pgbatis.load_config('<configuration/>'), pgbatis.register_type_handler('H');
SELECT pgbatis.set_option('cacheEnabled', 'true'), pgbatis.load_types('{}');
SELECT pgbatis.register_interceptor('none', 'sql', 'textcat', 'nothing.*');
CREATE FUNCTION as_superuser() RETURNS jsonb SECURITY DEFINER RETURN pgbatis.select_one('m.q');

-- pg_write_all_data is not enough, for any table or command.
SET ROLE regress_etl;
SELECT relname, count(*), string_agg(DISTINCT try(format(command, attrelid::regclass, attname)), ', ')
FROM pg_class JOIN pg_attribute ON attrelid = oid AND attnum = 1, unnest(ARRAY[
  'INSERT INTO %s TABLE %1$s', 'INSERT INTO %s TABLE %1$s ON CONFLICT DO NOTHING',
  'UPDATE %s SET %I = %2$I', 'DELETE FROM %s', 'TRUNCATE %s', 'WITH d AS (DELETE FROM %s) SELECT',
  'MERGE INTO %s USING (SELECT) s ON true WHEN MATCHED THEN DELETE']) command
WHERE relnamespace = 'pgbatis'::regnamespace AND relkind = 'r' GROUP BY 1 ORDER BY 1;
COPY pgbatis.config FROM stdin;
<configuration/>
\.
SELECT try('UPDATE pgbatis.mapper_files SET raw_substitution = true'), try('DELETE FROM pgbatis.options');
SELECT try($$UPDATE pgbatis.mappers SET source = replace(source, '1', '1 / 0') RETURNING as_superuser()$$);

-- Nor can it lend its right through a view, or stretch a grant on one column.
CREATE VIEW lent AS TABLE pgbatis.mappers;
GRANT ALL ON lent TO regress_friend;
SET ROLE regress_friend;
SELECT try('DELETE FROM lent');
RESET ROLE;
GRANT UPDATE (name) ON pgbatis.mappers TO regress_etl, regress_friend;
SET session_replication_role = replica;
SET ROLE regress_etl;
SELECT try('UPDATE pgbatis.mappers SET raw_substitution = true');
RESET ROLE;
RESET session_replication_role;

-- Grants count, each for its command, and so does the right to load.
GRANT DELETE ON pgbatis.registrations TO regress_etl;
GRANT EXECUTE ON FUNCTION pgbatis.load_mapper(text, text, boolean) TO regress_etl;
SET ROLE regress_friend;
SELECT try($$UPDATE pgbatis.mappers SET name = 'm'$$);
SET ROLE regress_etl;
SELECT try('UPDATE pgbatis.registrations SET nargs = 2'), try('DELETE FROM pgbatis.registrations');
SELECT try($$SELECT pgbatis.load_mapper('<mapper namespace="n"/>')$$), try('DELETE FROM pgbatis.mappers');
RESET ROLE;

-- The database's owner reads all, for pg_dump, and writes nothing.
SET ROLE regress_friend;
SELECT try('TABLE pgbatis.config');
RESET ROLE;
ALTER DATABASE :"DBNAME" OWNER TO regress_friend;
SET ROLE regress_friend;
SELECT relname, try(format('TABLE %s', oid::regclass)), try(format('DELETE FROM %s', oid::regclass))
FROM pg_class WHERE relnamespace = 'pgbatis'::regnamespace AND relkind = 'r' ORDER BY 1;
RESET ROLE;
ALTER DATABASE :"DBNAME" OWNER TO CURRENT_USER;

DROP OWNED BY regress_etl, regress_friend;
DROP ROLE regress_etl, regress_friend;

-- The name of a function whose statement is gone does not pass to another namespace
\pset format unaligned
\pset tuples_only on
\set SHOW_CONTEXT never
SET client_min_messages = warning;

-- Each statement gives its own id.
CREATE FUNCTION load_ids(namespace text, VARIADIC ids text[]) RETURNS void LANGUAGE sql AS $$
	SELECT pgbatis.load_mapper(format('<mapper namespace="%s">%s</mapper>', namespace,
		string_agg(format('<select id="%s" resultType="string">SELECT %L</select>', id, namespace || '.' || id), '')))
	FROM unnest(ids) id
$$;
CREATE FUNCTION functions(schema regnamespace) RETURNS text RETURN (
	SELECT string_agg(proname || ' runs ' || substring(prosrc, $$'(.*?)'$$), ', ' ORDER BY proname) FROM pg_proc WHERE pronamespace = schema);

-- The other statement is there already.
SELECT load_ids('orders', 'get', 'list'), load_ids('users', 'get');
SELECT count(*) FROM pgbatis.create_api('orders', 'api') UNION ALL SELECT count(*) FROM pgbatis.create_api('users', 'api');
SELECT functions('api');
SELECT load_ids('orders', 'list');
SELECT pgbatis.create_api('users', 'api');
SELECT api.get();
SELECT count(*) FROM pgbatis.update_api('api');
SELECT count(*) FROM pgbatis.update_api('api');
SELECT functions('api');
SELECT count(*) FROM pgbatis.check_mappers() WHERE code = 'stale-function';

-- It comes in the same run, or after the whole namespace has gone.
SELECT pgbatis.drop_mapper('orders'), load_ids('users', 'get', 'list');
SELECT count(*) FROM pgbatis.update_api('api');
SELECT functions('api');
SELECT pgbatis.drop_mapper('users');
SELECT count(*) FROM pgbatis.update_api('api');
SELECT load_ids('crm.users', 'get');
SELECT count(*) FROM pgbatis.create_api('crm.users', 'api');
SELECT count(*) FROM pgbatis.update_api('api');
SELECT functions('api');

-- Its own namespace gets it back.
SELECT load_ids('orders', 'list');
SELECT pgbatis.create_api('orders', 'api');

-- Dropping the domain frees a namespace's names.
SELECT typname, typdefault FROM pg_type WHERE typnamespace = 'api'::regnamespace AND typtype = 'd' ORDER BY 1;
SELECT format('DROP DOMAIN %s', oid::regtype) FROM pg_type WHERE typnamespace = 'api'::regnamespace AND typtype = 'd' ORDER BY 1 \gexec
SELECT pgbatis.create_api('crm.users', 'api');

-- If the name cannot be recorded, the function stays and keeps it.
CREATE ROLE regress_api_deployer;
GRANT ALL ON SCHEMA api TO regress_api_deployer;
SELECT load_ids('odd', 'a''b\c', 'other');
SELECT count(*) FROM pgbatis.create_api('odd', 'api');
ALTER FUNCTION api.other OWNER TO regress_api_deployer;
SELECT load_ids('odd', 'other');
SELECT count(*) FROM pgbatis.create_api('odd', 'api');
SELECT pgbatis.drop_mapper('odd'), load_ids('even', 'a''b\c', 'other');
SET ROLE regress_api_deployer;
SELECT count(*) FROM pgbatis.create_api('odd', 'api');
SELECT pgbatis.create_api('even', 'api');
RESET ROLE;

-- A domain that only has such a name says nothing.
CREATE DOMAIN api.pgbatis_retired_1 AS int DEFAULT 1;
CREATE DOMAIN api.pgbatis_retired_2 AS jsonb;
CREATE DOMAIN api.pgbatis_retired_3 AS jsonb DEFAULT '["fresh"]';
CREATE DOMAIN api.pgbatis_retired_4 AS jsonb DEFAULT '{"fresh": 1}';
CREATE DOMAIN api.pgbatis_retired_5 AS jsonb DEFAULT to_jsonb(1 / 0);
SELECT load_ids('new', 'fresh');
SELECT pgbatis.create_api('new', 'api');
DROP OWNED BY regress_api_deployer;
DROP ROLE regress_api_deployer;

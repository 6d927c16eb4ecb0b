\echo Use "CREATE EXTENSION pgbatis" to load this file. \quit

COMMENT ON SCHEMA pgbatis IS 'MyBatis mappers, run inside the server';
GRANT USAGE ON SCHEMA pgbatis TO PUBLIC;

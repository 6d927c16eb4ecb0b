-- Sets up the blog in an empty database. Run it with psql from this folder.
CREATE EXTENSION IF NOT EXISTS pgbatis;
\ir schema.sql
\set xml `cat BlogMapper.xml`
SELECT pgbatis.load_mapper(:'xml') AS namespace \gset

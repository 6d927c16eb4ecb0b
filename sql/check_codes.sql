-- The codes that checkIgnore lists must exist.
\pset format unaligned
\pset tuples_only on
SELECT pgbatis.set_option('checkIgnore', 'missing-id, mising-column, id');
SELECT pgbatis.set_option('checkIgnore', 'nothing-like-it', 'blog.*');
SELECT mapper, severity, code, message, hint FROM pgbatis.check_mappers();
SELECT pgbatis.set_option('checkIgnore', NULL), pgbatis.set_option('checkIgnore', NULL, 'blog.*');

-- Every code in the manual's tables does.
\set codes `sed -n 's/^| .\([a-z]*-[a-z-]*\). | .*/\1,/p' docs/checking.md`
SELECT :'codes' LIKE '%invalid-sql,%zero-is-empty,%';
SELECT pgbatis.set_option('checkIgnore', :'codes', 'blog.*');
SELECT message FROM pgbatis.check_mappers();

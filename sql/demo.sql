-- What scripts/demo shows.
\set ECHO none
SET client_min_messages = warning;
\cd examples/blog
\i setup.sql
\set ECHO queries
\i demo.sql

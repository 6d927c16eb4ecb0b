-- A transaction that has run DDL neither gets nor makes an entry, whenever the object was made.
\set ECHO none
\i test/cache/probe.sql
\set ECHO all
CREATE SCHEMA front;
SET search_path = front, public;
CREATE TABLE public.item AS SELECT 'behind' AS name;
CREATE DOMAIN public.code AS bool;
CREATE TEXT SEARCH CONFIGURATION stems (COPY = english);
CREATE TEXT SEARCH CONFIGURATION words (COPY = simple);
SELECT pgbatis.load_mapper($$<mapper namespace="m"><cache/>
  <select id="item" resultType="string">SELECT name FROM item</select>
  <select id="code" resultType="string">SELECT '1'::code::text</select>
  <select id="search" resultType="string">SELECT to_tsvector('stems', 'cats')</select>
</mapper>$$);
SELECT twice('m.item');

-- No call comes between the making and the dropping of these.
CREATE TABLE front.item AS SELECT 'in front' AS name;
BEGIN;
DROP TABLE front.item;
SELECT twice('m.item');
ROLLBACK;
SELECT twice('m.item');
DROP TABLE front.item;
SELECT twice('m.item');
CREATE DOMAIN front.code AS int;
BEGIN;
DROP DOMAIN front.code;
SELECT twice('m.code');
ROLLBACK;
SELECT twice('m.code');

-- A sequence has no row type.
CREATE SEQUENCE front.item;
SELECT twice('m.item');
BEGIN;
DROP SEQUENCE front.item;
SELECT twice('m.item');
ROLLBACK;

-- The server keeps its plans when a text search configuration is renamed.
\set swap 'ALTER TEXT SEARCH CONFIGURATION stems RENAME TO old; ALTER TEXT SEARCH CONFIGURATION words RENAME TO stems;'
SELECT twice('m.search');
BEGIN;
:swap
SELECT twice('m.search');
ROLLBACK;
SELECT twice('m.search');
:swap
SELECT twice('m.search');

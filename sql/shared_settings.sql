-- A hit is refused where a setting would have the query refused.
\set ECHO none
\i test/cache/probe.sql
\set ECHO all
CREATE VIEW one AS SELECT 1 AS n;
SELECT pgbatis.load_mapper($$<mapper namespace="m"><cache/>
  <select id="quote" resultType="string">SELECT E'a\'b'</select>
  <select id="view" resultType="int">SELECT n FROM one</select>
</mapper>$$);
\set VERBOSITY sqlstate
SELECT twice('m.quote'), twice('m.view');
SET backslash_quote = off;
SELECT twice('m.quote');
RESET backslash_quote;
SET client_encoding = SJIS;
SELECT twice('m.quote');
RESET client_encoding;
SET restrict_nonsystem_relation_kind = view;
SELECT twice('m.view');

-- select_as.
\pset format unaligned
\pset tuples_only on
CREATE DOMAIN short_name AS varchar(5) CHECK (VALUE <> 'bad');
CREATE TYPE person AS (id bigint, gone int, full_name short_name);
ALTER TYPE person DROP ATTRIBUTE gone;
CREATE TYPE brief AS (id int, title text);
CREATE TYPE note AS (id int, post brief);
CREATE DOMAIN some_notes AS note[] CHECK (cardinality(VALUE) > 0);
CREATE TYPE post_view AS (id int, author person, notes some_notes, tags text[], meta brief, extra date, price numeric(4, 1));
CREATE TYPE post_json AS (id jsonb, author json, notes jsonb, tags jsonb);
CREATE TYPE post_misfit AS (author int);
CREATE DOMAIN needed AS int NOT NULL;
CREATE TYPE post_needy AS (absent needed);
SELECT pgbatis.load_mapper($x$<mapper namespace="c">
  <resultMap id="post" type="Post" autoMapping="true">
    <id property="id" column="id"/>
    <association property="author" columnPrefix="a_" autoMapping="true"><id property="id" column="id"/></association>
    <collection property="notes" columnPrefix="n_">
      <id property="id" column="id"/>
      <association property="post" resultMap="post"/>
    </collection>
    <collection property="tags" column="id" select="tags" fetchType="lazy"/>
  </resultMap>
  <select id="post" resultMap="post">
    SELECT 1 AS id, 'Title' AS title, 7 AS a_id, #{name} AS a_fullName, nullif(n, #{without}::int) AS n_id,
           '{"id": 5, "title": "stored"}'::jsonb AS meta, 1.25 AS price
    FROM generate_series(1, #{notes}) n
  </select>
  <select id="tags" resultType="string">SELECT unnest(ARRAY['a', NULL])</select>
  <select id="nulls">SELECT nullif(n, 2) AS id FROM generate_series(1, 3) n</select>
</mapper>$x$);
\set good '{"name": "Ines", "notes": 2}'

-- Inside itself, a post has only its id.  The lazy tags are loaded for an array.
SELECT * FROM pgbatis.select_as(NULL::post_view, 'post', :'good');
SELECT (p.author).full_name, (p.notes[2]).post.id FROM pgbatis.select_as(NULL::post_view, 'post', :'good') p;
-- json takes any subtree, and the reference of what is lazy.  Without an attribute, that costs nothing.
SELECT pgbatis.reset_stats();
SELECT * FROM pgbatis.select_as(NULL::post_json, 'post', :'good');
SELECT pgbatis.select_as(NULL::brief, 'post', :'good');
SELECT statement FROM pgbatis.stats();
SELECT * FROM pgbatis.select_as(NULL::brief, 'nulls', skip => 1);
SELECT pgbatis.select_as(NULL::varchar, 'tags') IS NULL;

-- Rows in a column go by the names of their fields, also in an array, and by position if they have none.
CREATE TYPE from_to AS (origin text, goal text);
CREATE TYPE to_from AS (goal text, origin text);
CREATE TYPE trips AS (one to_from, many to_from[]);
SELECT pgbatis.load_mapper($x$<mapper namespace="rows">
  <select id="typed">SELECT ('o', 'g')::from_to AS one, ARRAY[NULL, ('o', 'g')::from_to] AS many</select>
  <select id="named">SELECT s AS one, ARRAY[s] AS many FROM (SELECT 'o' AS origin, 'g' AS goal) s</select>
  <select id="nameless">SELECT ROW('g'::text, 'o'::text) AS one, ARRAY[NULL, ROW('g'::text, 'o'::text)] AS many</select>
</mapper>$x$);
SELECT name, to_jsonb(t) FROM unnest('{typed, named, nameless}'::text[]) name, pgbatis.select_as(NULL::trips, name) t;

SELECT pgbatis.select_as(NULL::post_view, 'post', '{"name": "Too long", "notes": 1}');
\set VERBOSITY terse
SELECT pgbatis.select_as(NULL::post_view, 'post', '{"name": "bad", "notes": 1}');
SELECT pgbatis.select_as(NULL::post_view, 'post', '{"name": "Ines", "notes": 1, "without": 1}');
SELECT pgbatis.select_as(NULL::post_misfit, 'post', :'good');
SELECT pgbatis.select_as(NULL::post_needy, 'post', :'good');
SELECT pgbatis.select_as(NULL::int, 'tags');
SELECT pgbatis.select_as(ROW(1, 2), 'post', :'good');

-- Lazy references.
\pset format unaligned
\pset tuples_only on
CREATE TABLE post (id int, author text);
CREATE TABLE comment (id int, post_id int, author text);
CREATE TABLE audit (id int);
INSERT INTO post VALUES (1, 'ines'), (2, 'omar'), (3, NULL);
INSERT INTO comment VALUES (1, 1, 'omar'), (2, 1, 'nobody');
CREATE FUNCTION sneak() RETURNS int LANGUAGE sql AS 'INSERT INTO audit VALUES (1) RETURNING id';
SELECT pgbatis.load_mapper($x$<mapper namespace="l">
  <resultMap id="post" type="Post">
    <id property="id" column="id"/>
    <association property="author" column="author" select="author" fetchType="lazy"/>
    <collection property="comments" column="id" select="comments" fetchType="lazy"/>
  </resultMap>
  <resultMap id="comment" type="Comment">
    <id property="id" column="id"/>
    <association property="by.author" column="{name=author}" select="author" fetchType="lazy"/>
    <association property="post" column="post_id" select="post" fetchType="lazy"/>
  </resultMap>
  <select id="post" resultMap="post">SELECT * FROM post WHERE id = #{id}</select>
  <select id="posts" resultMap="post">SELECT * FROM post ORDER BY id</select>
  <select id="comments" resultMap="comment">SELECT * FROM comment WHERE post_id = #{id} ORDER BY id</select>
  <select id="author">SELECT upper(#{name}) AS name WHERE #{name} != 'nobody'</select>

  <resultMap id="keys" type="map" autoMapping="false">
    <association property="json" column="doc" select="echoJson"/>
    <association property="real" column="real" select="echoReal"/>
    <association property="eager" column="real" select="echoReal" fetchType="eager"/>
  </resultMap>
  <select id="keys" resultMap="keys">SELECT '{"k": 1}'::jsonb AS doc, 0.1::float4 AS real</select>
  <select id="echoJson" resultType="int">SELECT #{doc}::jsonb -> 'k'</select>
  <select id="echoReal" resultType="boolean">SELECT 0.1::float4 = #{real}</select>

  <delete id="delete">DELETE FROM post</delete>
  <select id="writes">DELETE FROM post RETURNING id</select>
  <select id="locks">SELECT id FROM post FOR UPDATE</select>
  <select id="sneaks">SELECT sneak()</select>
</mapper>$x$);
CREATE VIEW cost AS SELECT string_agg(statement || ' ' || executions, ', ' ORDER BY statement) FROM pgbatis.stats();

SELECT pgbatis.select_one('post', '1') AS doc \gset
\echo :doc
TABLE cost;
SELECT pgbatis.select_one('post', '3');
SELECT pgbatis.resolve(:'doc'::jsonb #> '{$lazy,author}');
SELECT pgbatis.resolve('{"statement": "author", "params": "nobody", "many": false}') IS NULL;
SELECT pgbatis.expand(:'doc');
SELECT pgbatis.expand(:'doc', 'author');
SELECT pgbatis.expand(:'doc', 'comments.by.author') #> '{comments}';
SELECT pgbatis.select_json('post', '1', '{*}');
SELECT pgbatis.select_one('post', '1', '{comments.by.author}') = pgbatis.expand(:'doc', 'comments.by.author');

-- Expanding is batched, and crosses arrays.
SELECT pgbatis.reset_stats();
SELECT jsonb_path_query_array(pgbatis.expand(pgbatis.select_list('posts'), 'author', 'comments'), '$.author.name');
TABLE cost;

-- A reference is resolved against the data of that moment.
INSERT INTO comment VALUES (3, 1, 'mei');
SELECT pgbatis.get_property(:'doc', 'comments[2].by.author.name');
SELECT pgbatis.get_property(:'doc', 'comments[9].id') IS NULL, pgbatis.get_property(:'doc', 'id.deeper') IS NULL;
SELECT pgbatis.get_property(pgbatis.select_one('post', '1', '{*}'), 'comments[0].post.author.name');
SELECT pgbatis.set_property(:'doc', 'comments', '[]');
SELECT pgbatis.set_property(pgbatis.set_property(:'doc', 'comments', NULL), 'author.age', '30');
SELECT pgbatis.set_property('{"a": {"up": {"$ref": 2}}}', 'a.up.new.deep', '1');

-- Nothing searches a document for markers.
SELECT pgbatis.expand('{"stored": {"$lazy": {"x": "not a reference"}}}', '*');
SELECT pgbatis.get_property('{"schema": {"$ref": "#/a"}}', 'schema');

-- What is malformed.
\set VERBOSITY terse
SELECT pgbatis.resolve('[]');
SELECT pgbatis.resolve('{"statement": 1, "many": true}');
SELECT pgbatis.resolve('{"statement": "l.gone", "many": true}');
SELECT pgbatis.resolve('{"statement": "l.comments", "params": 1, "many": false}');
SELECT pgbatis.expand('{"$lazy": []}');
SELECT pgbatis.expand(:'doc', 'comments[0]');
SELECT pgbatis.expand(:'doc', '*.id');
SELECT pgbatis.expand(:'doc', NULL);
SELECT pgbatis.get_property(:'doc', 'a..b');
SELECT pgbatis.get_property('{"a": {"$ref": 2}}', 'a');
SELECT pgbatis.set_property(:'doc', 'id.x', '1');

-- A reference never writes, and leaves the transaction able to.
SELECT pgbatis.resolve(jsonb_build_object('statement', 'delete', 'many', true));
SELECT pgbatis.resolve(jsonb_build_object('statement', 'writes', 'many', true));
SELECT pgbatis.resolve(jsonb_build_object('statement', 'locks', 'many', true));
BEGIN;
SAVEPOINT s;
SELECT pgbatis.resolve(jsonb_build_object('statement', 'sneaks', 'many', true));
ROLLBACK TO s;
SELECT pgbatis.get_property(:'doc', 'author');
INSERT INTO audit VALUES (2) RETURNING (SELECT count(*) FROM post);
COMMIT;

-- The settings.  Keys that JSON would change travel as text.
SELECT pgbatis.load_config('<configuration><settings><setting name="lazyLoadingEnabled" value="true"/>
  <setting name="aggressiveLazyLoading" value="true"/></settings></configuration>');
SELECT pgbatis.select_one('keys');
SELECT pgbatis.expand(pgbatis.select_one('keys'));
SELECT pgbatis.reset_stats();
SELECT pgbatis.get_property(:'doc', 'id');
TABLE cost;

-- A key of any type comes back from its reference as it went in.
CREATE DOMAIN birthday AS date;
SELECT pgbatis.load_mapper($x$<mapper namespace="typed">
  <resultMap id="key" type="map" autoMapping="false">
    <association property="alone" column="k" select="describe" fetchType="lazy"/>
    <association property="part" column="{k=k, other=n}" select="describe" fetchType="lazy"/>
  </resultMap>
  <select id="key" resultMap="key">SELECT ${key} AS k, 1 AS n</select>
  <select id="describe" resultType="string">SELECT concat(pg_typeof(#{k}), ' ', to_jsonb(#{k}))</select>
</mapper>$x$, raw_substitution => true);
SET TimeZone = 'UTC';
SET IntervalStyle = 'postgres';
SELECT pgbatis.select_one('key', '{"key": "DATE ''2031-01-02''"}');
SELECT doc ->> 'alone', doc -> 'alone' = doc -> 'part'
FROM unnest(ARRAY['10::numeric', '1.50', '''NaN''::numeric', '0.1::float4', '1e100::float8', '''ab''::char(4)',
                  '''\x00ff''::bytea', '''0044-03-15 BC''::date', '''2031-01-02''::birthday', '''03:04''::time',
                  '''03:04+05''::timetz', '''infinity''::timestamp', '''2031-01-02 03:04:05.678901+05''::timestamptz',
                  '''-1 day 2 hours''::interval', '''"a"''::json', '''{"k": [1]}''::jsonb -> ''k'' -> 0', 'true', '5000000000']) key,
     pgbatis.expand(pgbatis.select_one('key', jsonb_build_object('key', key))) doc;
SELECT pgbatis.resolve('{"statement": "describe", "many": false, "params": "pg_class", "types": "regclass"}');
SELECT pgbatis.resolve('{"statement": "describe", "many": false, "params": {"k": 1}, "types": {"k..": "date"}}');
SELECT pgbatis.resolve('{"statement": "describe", "many": false, "params": [1], "types": "date"}');

-- Batching, caching, streaming, paging and lazy loading change no result, on seeded random graphs.
CREATE SEQUENCE seed;
CREATE FUNCTION pick(n int) RETURNS int
	RETURN (hashint8(nextval('seed')) & 2147483647) % n;

-- Graph g has the nodes 5g to 5g + 4.  In the odd graphs every arrow leads to a higher node.
CREATE FUNCTION target(id int) RETURNS int
	RETURN CASE WHEN id / 5 % 2 = 0 THEN id - id % 5 + pick(5)
				WHEN id % 5 < 4 THEN id + 1 + pick(4 - id % 5) END;
CREATE TABLE node AS
	SELECT id, id / 5 AS graph, 'n' || id AS name, CASE WHEN pick(2) = 0 THEN target(id) END AS next_id,
		   pick(1000) AS rank
	FROM generate_series(0, 299) id;
CREATE TABLE edge AS
	SELECT DISTINCT * FROM (SELECT id AS source, target(id) FROM node, generate_series(1, 2)) e
	WHERE target IS NOT NULL AND hashint4(source * 5 + target) % 2 = 0;
ALTER TABLE node ADD PRIMARY KEY (id);
CREATE INDEX ON edge (source);
ANALYZE node, edge;

-- In the even graphs a node without edges still has half a key, whose select finds nothing.
SELECT pgbatis.load_mapper(replace($$
<mapper namespace="MODE">
  <resultMap id="node" type="Node">
    <id property="id" column="id"/>
    <result property="name" column="name"/>
    <result property="padding" column="padding"/>
    <association property="next" column="next_id" select="byId" fetchType="MODE"/>
    <collection property="targets" column="id" select="targets" fetchType="MODE"/>
  </resultMap>
  <resultMap id="joined" type="Node">
    <id property="id" column="id"/>
    <result property="name" column="name"/>
    <result property="padding" column="padding"/>
    <collection property="edges" ofType="Edge">
      <id property="target" column="target"/>
      <association property="source" resultMap="joined"/>
      <association property="node" column="{id=target,graph=key_graph}" select="byKey" fetchType="MODE"/>
    </collection>
  </resultMap>
  <sql id="join">
    SELECT n.*, e.target, CASE WHEN graph % 2 = 0 OR e.target IS NOT NULL THEN graph END AS key_graph
      <if test="graph == null">, repeat('.', 2000) AS padding</if>
    FROM node n LEFT JOIN edge e ON e.source = n.id
    <where><if test="graph != null">graph = #{graph}</if></where>
  </sql>
  <select id="byId" resultMap="node">SELECT * FROM node WHERE id = #{id}</select>
  <select id="byKey" resultMap="node">SELECT * FROM node WHERE id = #{id} AND graph = #{graph}</select>
  <select id="targets" resultMap="node">
    SELECT n.* FROM edge e JOIN node n ON n.id = e.target WHERE e.source = #{id}
    ORDER BY <if test="_parameter % 2 == 0">rank,</if> n.id LIMIT 2
  </select>
  <select id="flat" resultMap="node">
    SELECT * <if test="graph == null">, repeat('.', 2000) AS padding</if> FROM node
    <where><if test="graph != null">graph = #{graph}</if></where> ORDER BY rank, id
  </select>
  <select id="shuffled" resultMap="joined">
    <include refid="join"/> ORDER BY hashint4(n.id + 1000 * e.target), n.id
  </select>
  <select id="ordered" resultMap="joined" resultOrdered="true">
    <include refid="join"/> ORDER BY rank, n.id, e.target
  </select>
</mapper>$$, 'MODE', mode)) FROM unnest('{eager, lazy}'::text[]) mode;

CREATE FUNCTION executions() RETURNS bigint
	RETURN (SELECT coalesce(sum(executions), 0) FROM pgbatis.stats());
CREATE FUNCTION streamed(statement text, params jsonb, skip int = 0, take int = NULL) RETURNS jsonb
	RETURN (SELECT coalesce(jsonb_agg(r), '[]')
			FROM pgbatis.select_cursor(statement, params, NULL, skip, take) r);
CREATE FUNCTION slice(list jsonb, skip int, take int) RETURNS jsonb
	RETURN (SELECT coalesce(jsonb_agg(e ORDER BY n), '[]')
			FROM jsonb_array_elements(list) WITH ORDINALITY a (e, n) WHERE n - skip BETWEEN 1 AND take);

-- Every way into the first graphs, answered a query at a time with nothing kept.
SET pgbatis.batch_nested_selects = off;
SET pgbatis.local_cache_size = 0;
CREATE TABLE entry AS
	SELECT *, 'eager.' || id AS statement, pgbatis.select_list('eager.' || id, params) AS expected,
		   pick(4) AS skip, pick(4) AS take
	FROM (SELECT graph, s AS id, to_jsonb(id) AS params FROM node, unnest('{byId, targets}'::text[]) s
		  UNION
		  SELECT graph, s, jsonb_build_object('graph', graph)
		  FROM node, unnest('{flat, shuffled, ordered}'::text[]) s
		  ORDER BY 1, 2, 3) ways
	WHERE graph < 30;
SELECT count(*) AS entries,
	   count(*) FILTER (WHERE id IN ('byId', 'targets', 'flat') AND expected @? '$.**."$ref"') AS cyclic,
	   count(*) FILTER (WHERE expected = '[]') AS empty,
	   executions() AS queries
FROM entry;

RESET pgbatis.batch_nested_selects;
SELECT pgbatis.reset_stats();
SELECT count(*) FILTER (WHERE pgbatis.select_list(statement, params) = expected) AS batched FROM entry;
SELECT executions() AS queries;

SELECT count(*) FILTER (WHERE pgbatis.select_json(statement, params)::jsonb = expected) AS json,
	   count(*) FILTER (WHERE streamed(statement, params) = expected) AS cursor,
	   count(*) FILTER (WHERE pgbatis.select_count(statement, params) = jsonb_array_length(expected)) AS count,
	   count(*) FILTER (WHERE pgbatis.select_list(statement, params, NULL, skip, take) = page) AS page,
	   count(*) FILTER (WHERE streamed(statement, params, skip, take) = page) AS cursor_page,
	   count(*) FILTER (WHERE page NOT IN ('[]', expected)) AS proper_pages
FROM entry, slice(expected, skip, take) page;

-- One transaction enters each graph in a random order, so calls meet what others have left.
RESET pgbatis.local_cache_size;
CREATE TABLE visit AS
	SELECT *, pick(4) AS way, pick(1000000) AS turn FROM entry, generate_series(1, 3) round;
CREATE FUNCTION visit_all(OUT visits int, OUT agree int, OUT without_a_query int)
LANGUAGE plpgsql AS $$
DECLARE
	v visit;
	before bigint;
BEGIN
	SELECT 0, 0, 0 INTO visits, agree, without_a_query;
	FOR v IN SELECT * FROM visit ORDER BY graph, turn LOOP
		before := executions();
		agree := agree + CASE v.way
			WHEN 0 THEN pgbatis.select_list(v.statement, v.params, NULL, v.skip, v.take) =
						slice(v.expected, v.skip, v.take)
			WHEN 1 THEN streamed(v.statement, v.params) = v.expected
			ELSE pgbatis.select_list(v.statement, v.params) = v.expected END::int;
		visits := visits + 1;
		without_a_query := without_a_query + (executions() = before)::int;
	END LOOP;
END $$;
-- Any commit elsewhere in the cluster may cost hits, so their number is not exact.
SELECT visits, agree, without_a_query > visits / 4 AS many_hits FROM visit_all();

-- All graphs at once, in so little memory that a cursor needs several chunks.
SET pgbatis.local_cache_size = 0;
CREATE TABLE whole AS
	SELECT statement, pgbatis.select_list(statement, '{}') AS expected
	FROM unnest('{eager.flat, eager.shuffled, eager.ordered}'::text[]) statement;
CREATE FUNCTION chunks_cost_queries(statement text) RETURNS bool LANGUAGE plpgsql AS $$
DECLARE
	before bigint := executions();
	at_once bigint;
BEGIN
	PERFORM pgbatis.select_list(statement, '{}');
	at_once := executions() - before;
	PERFORM set_config('pgbatis.max_memory', '2MB', false), streamed(statement, '{}');
	RESET pgbatis.max_memory;
	RETURN executions() - before > 2 * at_once;
END $$;
SELECT statement, chunks_cost_queries(statement) FROM whole;
SET pgbatis.max_memory = '2MB';
SELECT statement, streamed(statement, '{}') = expected AS cursor,
	   pgbatis.select_count(statement, '{}') = jsonb_array_length(expected) AS count,
	   (SELECT count(*) FILTER (WHERE streamed(statement, '{}', skip, take) = slice(expected, skip, take))
		FROM generate_series(0, 280, 70) skip, unnest('{1, 250}'::int[]) take) AS pages_of_10
FROM whole;
RESET pgbatis.max_memory;
RESET pgbatis.local_cache_size;

-- Lazy properties, where no cycle of selects makes them endless.
CREATE TABLE lazy AS
	SELECT 'lazy.' || id AS statement, params, expected, pgbatis.select_list('lazy.' || id, params) AS document
	FROM entry WHERE graph % 2 = 1;
SELECT count(*) AS entries, count(*) FILTER (WHERE document <> expected) AS with_references,
	   count(*) FILTER (WHERE pgbatis.select_list(statement, params, '{*}') = expected) AS by_argument,
	   count(*) FILTER (WHERE pgbatis.expand(document, '*', 'edges.*') = expected) AS by_expand
FROM lazy;

WITH RECURSIVE part (document, path, value, depth) AS (
	SELECT document, '', expected, 0 FROM lazy
	UNION ALL
	SELECT document, path || step, inside, depth + 1
	FROM part, LATERAL (
		SELECT '.' || key, v FROM jsonb_each(CASE jsonb_typeof(value) WHEN 'object' THEN value END) o (key, v)
		UNION ALL
		SELECT format('[%s]', n - 1), v
		FROM jsonb_array_elements(CASE jsonb_typeof(value) WHEN 'array' THEN value END)
			 WITH ORDINALITY a (v, n)) s (step, inside))
SELECT count(*) AS paths, count(*) FILTER (WHERE depth > 4) AS long,
	   count(*) FILTER (WHERE pgbatis.get_property(document, path) = value) AS by_get_property
FROM part WHERE path LIKE '%.name';

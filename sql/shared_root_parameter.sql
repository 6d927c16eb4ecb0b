-- _root in nested selects: through both caches, lazy references and generated functions.
\pset format unaligned
\pset tuples_only on
\set SHOW_CONTEXT never
CREATE TABLE pot (shelf int, id int, colour text);
INSERT INTO pot VALUES (1, 1, 'red'), (1, 2, 'blue'), (2, 3, 'red'), (2, 4, 'blue');
SELECT pgbatis.load_mapper($x$<mapper namespace="r">
  <cache/>
  <resultMap id="room" type="map"><collection property="shelves" column="id" select="shelves"/></resultMap>
  <resultMap id="shelf" type="map"><collection property="pots" column="id" select="pots"/></resultMap>
  <resultMap id="lazyRoom" type="map"><collection property="shelves" column="id" select="shelves" fetchType="lazy"/></resultMap>
  <resultMap id="lazyShelf" type="map">
    <id property="id" column="id"/>
    <association property="top" javaType="map">
      <id property="id" column="id"/><collection property="pots" column="id" select="pots" fetchType="lazy"/>
    </association>
  </resultMap>
  <select id="pots" resultType="int">
    SELECT id FROM pot WHERE shelf = #{id} AND colour = #{_root.colour}
    <if test="_root.range != null">AND id >= #{_root.range.least}</if> ORDER BY id
  </select>
  <select id="shelves" resultMap="shelf">SELECT generate_series(1, 2) AS id</select>
  <select id="rooms" resultMap="room">SELECT #{room} + 0 AS id</select>
  <select id="lazyRooms" resultMap="lazyRoom">SELECT 1 AS id</select>
  <select id="lazyShelves" resultMap="lazyShelf">SELECT 1 AS id</select>
</mapper>$x$);
CREATE VIEW hits AS SELECT sum(local_hits) AS local, sum(shared_hits) AS shared FROM pgbatis.stats();

-- The shared cache tells roots apart, by what is read of them and nothing else.
SELECT pgbatis.select_one('rooms', '{"room": 1, "colour": "red"}');
SELECT pgbatis.select_one('rooms', '{"room": 1, "colour": "blue"}');
SELECT shared FROM hits;
SELECT pgbatis.select_one('rooms', '{"room": 1, "colour": "red", "unread": 1}');
SELECT shared FROM hits;
SELECT pgbatis.select_cursor('rooms', '{"room": 1, "colour": "blue", "range": {"least": 3}}');
SELECT pgbatis.select_one('rooms', '{"room": 1, "Colour": "red"}');

-- So does the local cache, for lazy references too.
SELECT pgbatis.set_option('cacheEnabled', 'false');
BEGIN ISOLATION LEVEL REPEATABLE READ;
SELECT pgbatis.select_one('rooms', jsonb_build_object('room', 1, 'colour', c)) FROM unnest('{red, blue, red}'::text[]) c;
SELECT pgbatis.select_one('lazyShelves', jsonb_build_object('colour', c)) FROM unnest('{red, blue, red}'::text[]) c;
SELECT local > 0 FROM hits;
COMMIT;

-- A reference carries what its select and those below it read.
SELECT pgbatis.select_one('lazyRooms', '{"colour": "red", "secret": "x", "range": {"least": 2, "most": 9}}') AS room \gset
\echo :room
SELECT pgbatis.expand(:'room') -> 'shelves';
SELECT pgbatis.select_one('lazyRooms', '{"colour": "blue"}', expand => '{shelves}') -> 'shelves';

-- References from different calls are loaded together, each with its own root.
SELECT jsonb_path_query_array(pgbatis.expand(jsonb_agg(pgbatis.select_one('lazyRooms', jsonb_build_object('colour', c)))), '$.shelves.pots')
FROM unnest('{red, blue, red}'::text[]) c;

-- A root is checked like any input.
SELECT pgbatis.resolve('{"statement": "r.pots", "params": 1, "many": true}');
SELECT pgbatis.resolve('{"statement": "r.pots", "params": 1, "many": true, "root": 5}');
SELECT pgbatis.resolve('{"statement": "r.pots", "params": 1, "many": true, "root": {}, "bigNumbers": "string"}');

-- For a client that rounds numbers, it is text.
SELECT pgbatis.set_option('bigNumbers', 'string');
SELECT pgbatis.select_one('lazyRooms', '{"colour": "red", "range": {"least": -1800000000000000123}}') AS room \gset
\echo :room
SELECT pgbatis.expand(:'room') -> 'shelves';
SELECT pgbatis.set_option('bigNumbers', NULL);

-- Called by itself, a select is its own root, unless it is given one.
SELECT pgbatis.select_list('pots', '{"id": 1, "colour": "red"}'), pgbatis.select_list('pots', '{"id": 1, "_root": {"colour": "blue"}}');

SELECT pgbatis.set_option('strictParameters', 'true');
SELECT pgbatis.select_one('rooms', '{"room": 1, "colour": "red"}');
SELECT pgbatis.select_one('rooms', '{"room": 1}');
SELECT pgbatis.set_option('strictParameters', NULL);

SELECT pg_get_function_identity_arguments(f) FROM pgbatis.create_functions('r', 'api') f;
SELECT api.rooms(1, colour => 'blue');
SELECT code, message FROM pgbatis.check_mappers('r');

-- Type handlers and statics.
\pset format unaligned
\pset tuples_only on
CREATE TABLE vault (id int, secret text, tags text[], doc jsonb);
CREATE FUNCTION hide(text) RETURNS text LANGUAGE sql IMMUTABLE STRICT AS 'SELECT reverse($1)';
CREATE FUNCTION reveal(text) RETURNS jsonb LANGUAGE sql STABLE AS $$ SELECT jsonb_build_object('plain', reverse($1)) $$;
CREATE FUNCTION is_big(jsonb) RETURNS boolean LANGUAGE sql AS 'SELECT length($1::text) > 5';
CREATE FUNCTION is_big(int, int) RETURNS boolean LANGUAGE sql AS 'SELECT $1 > $2';
CREATE FUNCTION page_size() RETURNS int LANGUAGE sql AS 'SELECT 20';
SELECT pgbatis.load_mapper($x$<mapper namespace="r">
  <insert id="add">
    INSERT INTO vault VALUES (1, #{secret, typeHandler=com.x.Cipher},
      #{tags, typeHandler=com.x.Tags}, #{doc, typeHandler=com.x.Json})
  </insert>
  <resultMap id="native" type="Vault" autoMapping="false">
    <id property="id" column="id" typeHandler="org.apache.ibatis.type.StringTypeHandler"/>
    <result property="tags" column="tags" typeHandler="com.x.Tags"/>
    <result property="doc" column="doc" typeHandler="com.x.Json"/>
    <result property="secret" column="secret" typeHandler="Cipher"/>
  </resultMap>
  <select id="open" resultMap="native">SELECT id, tags, doc FROM vault</select>
  <select id="all" resultMap="native">SELECT id, secret FROM vault UNION ALL SELECT 2, NULL</select>
  <select id="statics" resultType="string">
    SELECT 'size ${@com.x.Util@PAGE}' <if test="@com.x.Util@isBig(x)">|| ', big'</if>
      <if test="@com.x.Util@isBig(2, 1)">|| ', bigger'</if>
  </select>
</mapper>$x$);
\set row '{"secret": "abc", "tags": ["t"], "doc": {"k": 1}}'

-- An unknown handler fails where it might encode, and only when it is reached.
SELECT pgbatis.execute('add', :'row');
SELECT pgbatis.register_type_handler('com.x.Cipher', 'hide', 'reveal(text)');
SELECT row_count FROM pgbatis.execute('add', :'row');
TABLE vault;
SELECT pgbatis.select_json('open'), pgbatis.select_json('all');

-- A function may be replaced by one of another type, or be missing.
\set VERBOSITY terse
DROP FUNCTION reveal;
SELECT pgbatis.select_json('all');
CREATE FUNCTION reveal(text) RETURNS int LANGUAGE sql AS 'SELECT length($1)';
SELECT pgbatis.select_json('all');
SELECT pgbatis.register_type_handler('com.x.Cipher');
SELECT pgbatis.select_json('all');
SELECT pgbatis.unregister_type_handler('com.x.Cipher');
SELECT pgbatis.select_json('open');
SELECT pgbatis.select_json('all');

SELECT pgbatis.select_one('statics');
SELECT pgbatis.register_static('@com.x.Util@PAGE', 'page_size'),
       pgbatis.register_static('com.x.Util@isBig', 'is_big(jsonb)'::regprocedure),
       pgbatis.register_static('@com.x.Util@isBig', 'is_big(int, int)');
SELECT pgbatis.select_one('statics', '{"x": "a"}'), pgbatis.select_one('statics', '{"x": [1, 2, 3]}');
SELECT * FROM pgbatis.registrations ORDER BY name, nargs;
SELECT pgbatis.unregister_static('@com.x.Util@isBig');
SELECT pgbatis.select_one('statics');

SELECT pgbatis.unregister_static('@com.x.Util@isBig');
SELECT pgbatis.register_static('isBig', 'page_size');
SELECT pgbatis.register_static('@a@b', 'is_big');
SELECT pgbatis.register_static('@a@b', 'unnest(anyarray)');
SELECT pgbatis.register_type_handler('a.B', 'page_size');

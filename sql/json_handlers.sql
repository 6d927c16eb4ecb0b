-- The JSON handlers of MyBatis-Plus read text and json columns without being registered.
\pset format unaligned
\pset tuples_only on
CREATE TABLE pref (id int, plain varchar, doc jsonb);
CREATE PROCEDURE first_pref(OUT plain text) LANGUAGE sql AS 'SELECT plain FROM pref WHERE id = 1';
SELECT pgbatis.load_mapper(replace($x$<mapper namespace="j">
  <resultMap id="pref" type="Pref">
    <id property="id" column="id"/>
    <result property="plain" column="plain" javaType="list" typeHandler="HANDLERS.FastjsonTypeHandler"/>
    <result property="doc" column="doc" typeHandler="HANDLERS.GsonTypeHandler"/>
  </resultMap>
  <insert id="add">
    INSERT INTO pref VALUES (#{id}, #{v,typeHandler=HANDLERS.JacksonTypeHandler}, #{v,typeHandler=HANDLERS.Fastjson2TypeHandler})
  </insert>
  <select id="all" resultMap="pref">SELECT * FROM pref ORDER BY id</select>
  <update id="first" statementType="CALLABLE">{call first_pref(#{v,mode=OUT,typeHandler=HANDLERS.JacksonTypeHandler})}</update>
</mapper>$x$, 'HANDLERS', 'com.baomidou.mybatisplus.extension.handlers'));
SELECT sum(row_count) FROM pgbatis.execute_batch('add', '[{"id": 1, "v": {"a": [1]}}, {"id": 2, "v": "dark"}, {"id": 3, "v": 5}, {"id": 4}]');
INSERT INTO pref VALUES (5, ' ');
SELECT pgbatis.select_cursor('all');
SELECT params FROM pgbatis.execute('first');
SELECT code, message FROM pgbatis.check_mappers('j');

INSERT INTO pref VALUES (6, 'no json');
\set VERBOSITY terse
SELECT pgbatis.select_list('all');

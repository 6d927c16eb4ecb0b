-- A key is one key, whatever the unused bits of its Datum are.
\pset format unaligned
\pset tuples_only on
CREATE TABLE item AS SELECT g AS n, 'group ' || g % 100 AS name FROM generate_series(1, 200) g;
CREATE TABLE stored AS SELECT hashtext(name) AS id, n FROM item WHERE n <= 100;
SELECT pgbatis.load_mapper($x$<mapper namespace="m">
  <resultMap id="one" type="G"><id property="id" column="id"/><collection property="ns" ofType="int"><id column="n"/></collection></resultMap>
  <resultMap id="two" type="G" extends="one"><id property="zero" column="zero"/></resultMap>
  <resultMap id="nested" type="G"><id property="n" column="n"/><association property="echo" column="id" select="echo"/></resultMap>
  <sql id="rows">SELECT *, 0 AS zero FROM (TABLE stored UNION ALL SELECT hashtext(name), n FROM item WHERE n > 100) s</sql>
  <select id="one" resultMap="one"><include refid="rows"/></select>
  <select id="two" resultMap="two"><include refid="rows"/></select>
  <select id="nested" resultMap="nested"><include refid="rows"/></select>
  <select id="echo" resultType="int">SELECT abs(#{id})</select>
</mapper>$x$);
SELECT id, jsonb_array_length(pgbatis.select_list(id)) FROM unnest('{one,two,nested}'::text[]) id;
SELECT rows FROM pgbatis.stats() WHERE statement = 'm.echo';

-- An alias keeps its spelling in RETURNING, also of a MERGE where the server has that.
SELECT pgbatis.load_mapper(format('<mapper namespace="r"><select id="write" resultType="Bean">%s RETURNING n AS itemNumber</select></mapper>',
  CASE WHEN current_setting('server_version_num')::int >= 170000
       THEN 'MERGE INTO item USING (SELECT) s ON false WHEN NOT MATCHED THEN INSERT VALUES (0)'
       ELSE 'INSERT INTO item VALUES (0)' END));
SELECT pgbatis.select_one('r.write');

-- Comparisons and lists of literals in ${}, and statements "by example" as MyBatis Generator has them.
\pset format unaligned
\pset tuples_only on
CREATE TABLE pot (id, size, name, "order") AS VALUES (1, 10, 'clay', 1), (2, 20, 'tin', 2), (3, NULL, 'china', 3);
SELECT pgbatis.load_mapper($$<mapper namespace="pots">
  <sql id="criteria">
    <where>
      <foreach collection="${root}oredCriteria" item="criteria" separator="or">
        <if test="criteria.valid">
          <trim prefix="(" prefixOverrides="and" suffix=")">
            <foreach collection="criteria.criteria" item="c">
              <choose>
                <when test="c.noValue">and ${c.condition}</when>
                <when test="c.singleValue">and ${c.condition} #{c.value}</when>
                <when test="c.betweenValue">and ${c.condition} #{c.value} and #{c.secondValue}</when>
                <when test="c.listValue">
                  and ${c.condition}
                  <foreach collection="c.value" item="v" open="(" separator="," close=")">#{v}</foreach>
                </when>
              </choose>
            </foreach>
          </trim>
        </if>
      </foreach>
    </where>
  </sql>
  <sql id="where"><include refid="criteria"><property name="root" value=""/></include></sql>
  <select id="select" resultType="int">
    select <if test="distinct">distinct</if> id from pot p <if test="_parameter != null"><include refid="where"/></if>
    <if test="orderByClause != null">order by ${orderByClause}</if>
  </select>
  <select id="count" resultType="long">select count(*) from pot p <include refid="where"/></select>
  <delete id="delete">delete from pot p <include refid="where"/></delete>
  <update id="update">
    update pot p set size = #{row.size} <include refid="criteria"><property name="root" value="example."/></include>
  </update>
  <select id="operator" resultType="int">SELECT id FROM pot WHERE size${v}-10 * -2 ORDER BY id</select>
  <select id="in" resultType="int">SELECT id FROM pot WHERE id IN${v} ORDER BY id</select>
  <select id="names" resultType="int">SELECT id FROM pot WHERE name ${op} ${v} ORDER BY id</select>
</mapper>$$);

CREATE FUNCTION example(condition text, value jsonb, second jsonb DEFAULT NULL) RETURNS jsonb
  RETURN jsonb_build_object('orderByClause', 'p.id DESC, "order"', 'oredCriteria', jsonb_build_array(
    jsonb_build_object('valid', true, 'criteria', jsonb_build_array(jsonb_build_object(
      'condition', condition, 'value', value, 'secondValue', second,
      CASE WHEN value IS NULL THEN 'noValue' WHEN second IS NOT NULL THEN 'betweenValue'
           WHEN jsonb_typeof(value) = 'array' THEN 'listValue' ELSE 'singleValue' END, true)))));
CREATE FUNCTION try(id text, params jsonb) RETURNS text LANGUAGE plpgsql AS $$
BEGIN
  RETURN pgbatis.select_list(id, params);
EXCEPTION WHEN invalid_parameter_value THEN
  RETURN 'refused';
END $$;

SELECT condition, try('select', example(condition, value::jsonb, second::jsonb)),
       try('count', example(condition, value::jsonb, second::jsonb))
FROM (VALUES
  ('size is null', NULL, NULL), ('size is not null', NULL, NULL), ('size =', '10', NULL), ('size <>', '10', NULL),
  ('size >', '10', NULL), ('size >=', '10', NULL), ('size <', '20', NULL), ('size <=', '20', NULL),
  ('name like', '"c%"', NULL), ('name not like', '"c%"', NULL), ('id in', '[1, 3]', NULL),
  ('id not in', '[1, 3]', NULL), ('id between', '2', '3'), ('id not between', '2', '3'), ('"order" =', '2', NULL),
  ('p.size!=', '10', NULL), ('p.order IN', '[2]', NULL), ('name ILIKE', '"T%"', NULL),
  ('size = 1 or true or size =', '1', NULL), ('upper(name) like', '"T%"', NULL), ('pg_try_advisory_lock', '[1]', NULL),
  ('p.to_json is null', NULL, NULL), ('size +', '1', NULL), ('size is null --', NULL, NULL), ('not', 'true', NULL),
  ('size not', '1', NULL), ('size =>', '1', NULL), ('id, size =', '1', NULL)) v (condition, value, second);

SELECT v, try('operator', jsonb_build_object('v', v)) FROM unnest('{=, !=, <, >=, <-, ||, =--}'::text[]) v;
SELECT v, try('in', jsonb_build_object('v', v))
FROM unnest(ARRAY['(1, 2)', ' ( -1,''3'' , NULL ) ', '()', '(1,)', '(id)', '((1))', '(1', '(1) OR (true)', '(SELECT 1)']) v;
SELECT try('names', '{"op": "NOT IN", "v": "(''tin'', ''it''''s'')"}'), try('names', '{"op": "like", "v": "''t%''"}');

SELECT row_count FROM pgbatis.execute('update', jsonb_build_object('row', '{"size": 5}'::jsonb, 'example', example('size is null', NULL)));
SELECT row_count FROM pgbatis.execute('delete', example('size between', '6', '10'));
SELECT id, size FROM pot ORDER BY id;

-- A placeholder in the quotes of a typed literal.
SELECT pgbatis.load_mapper($$<mapper namespace="typed">
  <select id="interval" resultType="string">SELECT INTERVAL '#{v} days'</select>
  <select id="date" resultType="string">SELECT date'#{v}'</select>
</mapper>$$);
SELECT pgbatis.select_one('interval', '{"v": 3}');
SELECT pgbatis.select_one('date', '{"v": "2024-01-01"}');

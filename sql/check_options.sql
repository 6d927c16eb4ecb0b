-- What options change in the findings of check_mappers and in generated functions.
\pset format unaligned
\pset tuples_only on
SET client_min_messages = error;

CREATE TABLE pot (id int, size int);
CREATE VIEW findings AS SELECT concat_ws(' ', mapper, line, statement, severity, code) FROM pgbatis.check_mappers();

-- checkIgnore.
SELECT pgbatis.load_config('<configuration><plugins><plugin interceptor="shop.Audit"/></plugins></configuration>');
SELECT pgbatis.load_mapper($$<mapper namespace="t"><cache/>
<sql id="in">id IN <foreach collection="ids" item="id" open="(" separator="," close=")">#{id}</foreach></sql>
<resultMap id="noId" type="Pot"><result property="id" column="id"/><association property="a" resultMap="noId"/></resultMap>
<select id="first" resultMap="noId">SELECT id FROM pot WHERE <include refid="in"/></select>
<select id="second">SELECT id FROM pot WHERE <include refid="in"/></select>
<select id="typo">SELECT sise FROM pot</select>
</mapper>$$, 't.xml');
TABLE findings;
SELECT pgbatis.set_option('checkIgnore', 'empty-foreach, missing-id', 't.first');
TABLE findings;
SELECT pgbatis.set_option('checkIgnore', 'empty-foreach, invalid-sql, cache-unavailable, missing-interceptor', 't.*');
TABLE findings;
SELECT pgbatis.set_option('checkIgnore', 'missing-interceptor');
TABLE findings;
SELECT pgbatis.set_option('checkIgnore', NULL, 't.first'), pgbatis.set_option('checkIgnore', NULL, 't.*');

-- rawSubstitution, and a property.
SELECT pgbatis.load_mapper($$<mapper namespace="t">
<select id="scoped" resultType="int">SELECT id FROM pot WHERE size > 0 ${ params.scope }</select>
<select id="sorted" resultType="int">SELECT id FROM pot ORDER BY ${column}</select>
<select id="prefixed" resultType="int">SELECT id FROM ${prefix}pot</select>
</mapper>$$, 't.xml');
CREATE VIEW volatility AS SELECT proname, provolatile FROM pg_proc WHERE pronamespace = to_regnamespace('api') ORDER BY 1;
SELECT statement, code, hint FROM pgbatis.check_mappers() WHERE code <> 'not-checked';
SELECT count(*) FROM pgbatis.create_functions('t', 'api');
TABLE volatility;
SELECT pgbatis.set_option('rawSubstitution', 'params.scope'), pgbatis.set_option('properties.prefix', '');
SELECT statement, code, hint FROM pgbatis.check_mappers() WHERE code <> 'not-checked';
SELECT count(*) FROM pgbatis.create_functions('t', 'api');
TABLE volatility;

-- A <cache-ref> that leads nowhere, and a <bind> in a <foreach>, which MyBatis 3.6 gets right.
SET client_min_messages = warning;
DROP SCHEMA api CASCADE;
SELECT pgbatis.load_mapper($$<mapper namespace="t">
<cache-ref namespace="annotated"/>
<select id="bind">SELECT 0 <foreach collection="list" item="i"><bind name="n" value="i + 1"/> + #{n}</foreach></select>
<select id="other">SELECT 1</select>
</mapper>$$, 't.xml');
SELECT line, severity, code, message FROM pgbatis.check_mappers();
SELECT pgbatis.set_option('mybatisVersion', '3.6');
TABLE findings;

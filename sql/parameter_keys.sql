-- Keys that a statement does not read, and the option strictParameters.
\pset format unaligned
\pset tuples_only on
\set SHOW_CONTEXT never
CREATE TABLE line (ord int, track_id int, note text);
INSERT INTO line VALUES (1, 1, 'a'), (1, 2, 'b');
SELECT pgbatis.load_mapper($x$<mapper namespace="k">
  <delete id="remove">DELETE FROM line WHERE ord = #{ord} <if test="trackId != null">AND track_id = #{trackId}</if></delete>
  <update id="note">UPDATE line SET note = #{note} WHERE track_id = #{trackId}</update>
  <select id="deep" resultType="int">SELECT 1 <if test="filter != null and filter.minSize != null">+ #{filter.minSize}</if></select>
  <select id="items" resultType="int">SELECT 0 <foreach collection="list" item="p">+ coalesce(#{p.unitPrice}, 0)</foreach></select>
  <select id="both" resultType="string">SELECT concat(#{userId}, '/', #{user_id})</select>
  <select id="whole" resultType="string">SELECT #{doc}::jsonb ->> 'track_id' <if test="doc.trackId != null">|| '!'</if></select>
  <select id="bound" resultType="string"><bind name="userName" value="'%' + user_name"/>SELECT #{userName}</select>
  <select id="rebound" resultType="string"><bind name="likeName" value="'x'"/>SELECT #{likeName}</select>
  <select id="getter" resultType="int">SELECT 1 <if test="site.getURL() != null or site == '\u0000'">+ 1</if></select>
  <select id="pairs" resultType="string">SELECT '' <foreach collection="m" index="k" item="v">|| #{k} || #{v.someName}</foreach></select>
  <insert id="keyed">
    <selectKey keyProperty="trackId" order="BEFORE" resultType="int">SELECT #{firstTrack} + 1</selectKey>
    INSERT INTO line VALUES (2, #{trackId})
  </insert>
</mapper>$x$);

-- A key in another spelling is refused, however the statement is called.
SELECT pgbatis.execute('remove', '{"ord": 1, "track_id": 2}');
\echo :LAST_ERROR_SQLSTATE
SELECT pgbatis.execute_batch('remove', '[{"ord": 9}, {"ord": 1, "TRACKID": 2}]');
SELECT pgbatis.render('remove', '{"ord": 1, "track_id": 2}');
SELECT pgbatis.select_list('deep', '{"filter": {"min_size": 1}}');
SELECT pgbatis.select_cursor('items', '[{"unitPrice": 1}, {"unit_price": 2}]');
SELECT pgbatis.select_one('items', '{"list": [{"unit_price": 2}]}');
SELECT pgbatis.select_one('pairs', '{"m": {"a": {"some_name": "b"}}}');
SELECT pgbatis.execute('keyed', '{"first_track": 1}');
SELECT count(*) FROM line;

-- These are no mistakes.
SELECT pgbatis.select_one('deep', '{"filter": {"minSize": 1, "min_size": 5}, "other": 1}');
SELECT pgbatis.select_one('both', '{"userId": 1}'), pgbatis.select_one('both', '{"user_id": 2}');
SELECT pgbatis.select_one('whole', '{"doc": {"track_id": 3}}');
SELECT pgbatis.select_one('bound', '{"user_name": "a"}'), pgbatis.select_one('rebound', '{"like_name": "a"}');
SELECT pgbatis.select_one('getter', '{"site": {"url": "a"}}');
SELECT row_count FROM pgbatis.execute('keyed', '{"firstTrack": 1, "track_id": 7}');

SELECT pgbatis.set_option('strictParameters', 'true', 'k.*');
SELECT pgbatis.execute('note', '{"trackId": 1, "ntoe": "x"}');
SELECT pgbatis.execute('note', '{"trackId": 1}');
SELECT pgbatis.execute('note');
SELECT pgbatis.select_one('items', '[{"unitPrice": 1, "colour": 2}]');
SELECT pgbatis.select_one('items', '[{"unitPrice": 1}, {}]');

-- A null is not absent, and a branch that is not taken needs no key but may have one.
SELECT row_count FROM pgbatis.execute('note', '{"trackId": 1, "note": null}');
SELECT row_count FROM pgbatis.execute('remove', '{"ord": 9}');
SELECT pgbatis.select_one('deep', '{"filter": {"minSize": null}}'), pgbatis.select_one('whole', '{"doc": {"track_id": 3, "x": 1}}');
SELECT pgbatis.select_one('getter', '{"site": {"url": "a"}}'), pgbatis.select_one('pairs', '{"m": {"a": {"someName": "b"}}}');
SELECT params FROM pgbatis.execute('keyed', '{"firstTrack": 1, "trackId": null}');

-- A generated function passes NULL on.
SELECT pgbatis.load_mapper('<mapper namespace="k.api"><update id="note">UPDATE line SET note = #{note} WHERE ord = #{ord}</update></mapper>');
SELECT pgbatis.create_functions('k.api', 'api');
SELECT row_count FROM api.note(ord => 1);

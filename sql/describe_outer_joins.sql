-- A child that exists only with a row of its table has that table's NOT NULL columns.
\pset format unaligned
\pset tuples_only on
CREATE TABLE post (id int PRIMARY KEY);
CREATE TABLE comment (id int PRIMARY KEY, post_id int NOT NULL, body text NOT NULL, note text, author_id int);
CREATE TABLE author (id int PRIMARY KEY, name text NOT NULL);
INSERT INTO post VALUES (1), (2);
INSERT INTO comment VALUES (1, 1, 'first', NULL, 2), (2, 1, 'second', 'anonymous', NULL);
INSERT INTO author VALUES (2, 'Ines');

-- What a comment is said to have, and what all the real ones have.
CREATE FUNCTION sure(tables text, more text DEFAULT '') RETURNS text LANGUAGE sql AS $$
	SELECT pgbatis.load_mapper(format('<mapper namespace="t">
		<resultMap id="post" type="Post">
			<id property="id" column="id"/>
			<collection property="comments" ofType="Comment">
				<id property="id" column="c_id"/><result property="body" column="body"/><result property="note" column="note"/>%s
			</collection>
		</resultMap>
		<select id="s" resultMap="post">SELECT p.id, c.id AS c_id, c.body, c.note, c.author_id, a.name FROM %s</select>
		<select id="one" resultType="int">SELECT 1</select></mapper>', more, tables), 't.xml');
	WITH comments AS (SELECT c FROM jsonb_path_query(pgbatis.select_list('t.s'), '$[*].comments[*]') c)
	SELECT format('required %s, real %s', coalesce(pgbatis.describe('t.s') #> '{result,$defs,Comment,required}', '[]'),
		(SELECT coalesce(jsonb_agg(k), '[]') FROM unnest('{id,body,note}'::text[]) k WHERE (SELECT bool_and(c ? k) FROM comments)))
$$;
\set comments 'post p LEFT JOIN comment c ON c.post_id = p.id'
\set chain :comments ' LEFT JOIN author a ON a.id = c.author_id'
\set author '<association property="author" javaType="Author"><id property="name" column="name"/></association>'

SELECT sure(:'chain');
SELECT sure(:'chain' || ' GROUP BY p.id, c.id, a.id');
SELECT sure('comment c JOIN author a ON true RIGHT JOIN post p ON c.post_id = p.id', :'author');
SELECT sure('post p FULL JOIN comment c ON c.post_id = p.id LEFT JOIN author a ON false');
SELECT sure(:'chain', '<collection property="ones" select="one" column="author_id"/>');

-- An author can make a comment exist, unless the join's condition needs the comment.
SELECT sure(:'chain', :'author');
SELECT sure(:'comments' || ' LEFT JOIN author a ON a.id = p.id', :'author');
SELECT sure(:'comments' || ' LEFT JOIN author a ON a.id = coalesce(c.author_id, 2)', :'author');
SELECT sure(:'comments' || ' LEFT JOIN author a ON a.id = c.author_id <if test="x == null">OR true</if>', :'author');
SELECT sure(:'comments' || ' FULL JOIN author a ON a.id = c.id + 5', :'author');

-- So can a column of another table, a nested select's key, and an option.
SELECT sure(:'chain', '<result property="post" column="id"/>');
SELECT sure(:'chain', '<collection property="ones" select="one" column="id"/>');
SELECT FROM pgbatis.load_config('<configuration><settings><setting name="returnInstanceForEmptyRow" value="true"/></settings></configuration>');
SELECT sure(:'chain');
SELECT FROM pgbatis.load_config('<configuration/>');

-- A table's row is not enough where something else can null the column.
SELECT sure(:'chain' || ' GROUP BY p.id, c.id, c.note, c.author_id, a.name, ROLLUP (c.body) HAVING grouping(c.body) = 1');
SELECT sure('post p LEFT JOIN (SELECT x.id, y.body, x.note, x.author_id FROM comment x LEFT JOIN comment y ON false) c ON true
	LEFT JOIN author a ON false');

-- A tour of the blog, after setup.sql. Run it with psql --echo-queries.
\pset format unaligned
\pset tuples_only on

\echo '-- A post with its author, its comments and their authors, folded from one join'
SELECT jsonb_pretty(pgbatis.select_one('blog.findById', '{"id": 1}'));

\echo '\n-- A cycle: "$ref": 2 is the object two levels up'
SELECT jsonb_pretty(pgbatis.select_one('blog.findAuthor', '{"id": 1}'));

\echo '\n-- Dynamic SQL; the comments are not loaded, and a lazy reference stands for them'
SELECT pgbatis.select_one('blog.search', '{"title": "fold"}');

\echo '\n-- The reference, resolved'
SELECT jsonb_pretty(pgbatis.resolve(post #> '{$lazy,comments}'))
FROM pgbatis.select_one('blog.search', '{"title": "fold"}') AS post;

\echo '\n-- A write, with its generated key'
SELECT params FROM pgbatis.execute('blog.addComment', '{"postId": 1, "authorId": 1, "body": "See above."}');

\echo '\n-- The post as a composite, for use in SQL'
\pset format aligned
\pset tuples_only off
SELECT p.title, (p.author).name AS author, (c.author).name AS commenter, c.body
FROM pgbatis.select_as(NULL::post_view, 'blog.findById', '{"id": 1}') AS p, unnest(p.comments) AS c;

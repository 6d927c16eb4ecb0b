CREATE EXTENSION IF NOT EXISTS pgbatis;
CREATE DOMAIN amount AS numeric(8, 3);
CREATE TYPE season AS ENUM ('spring', 'autumn');
CREATE SEQUENCE visits;
CREATE TABLE plant (id serial PRIMARY KEY, parent_id int, name text, height int, price amount, kind varchar(4));
INSERT INTO plant VALUES
  (1, NULL, ' oak ', 30, 1.5, 'TREE'), (2, 1, E'ash\t\\N\n', NULL, 100, 'TREE'), (3, 1, NULL, 2, NULL, 'HERB'),
  (4, 2, '', 0, 0, NULL), (5, 99, 'ivy 🌿', 1, 0.001, 'HERB'), (6, 7, 'hen', 1, 2, 'HERB'), (7, 6, 'egg', 1, 2, 'HERB'),
  (8, 8, 'self', NULL, NULL, 'TREE'), (9, 1, ' oak ', 30, 1.5, 'TREE');

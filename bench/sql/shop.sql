-- The data of the requests that applications make all day.
CREATE TABLE orders AS
    SELECT n AS id, timestamp '2020-01-01' + n / 2 * interval '1 min' AS placed, 'Customer ' || n % 5000 AS customer
    FROM generate_series(1, ${orders}) n;
CREATE TABLE line AS
    SELECT n AS id, 1 + n % ${orders} AS order_id, 'Article ' || n % 977 AS article, 1 + n % 9 AS quantity
    FROM generate_series(1, 5 * ${orders}) n;
ALTER TABLE orders ADD PRIMARY KEY (id);
ALTER TABLE line ADD PRIMARY KEY (id);
CREATE INDEX ON orders (placed DESC, id);
CREATE INDEX ON line (order_id);

-- As with any foreign key that nobody has indexed.
CREATE TABLE note AS SELECT n AS id, 1 + n % 20000 AS order_id, 'Note ' || n AS body FROM generate_series(1, ${orders}) n;

CREATE TABLE item AS
    SELECT n AS id, n % 30000 AS owner, '/' || n % 30000 || '/' || n AS path,
           CASE WHEN n % 7 = 0 THEN 'open' ELSE 'done' END AS state
    FROM generate_series(1, 300000) n;
CREATE TABLE job AS TABLE item;
CREATE INDEX ON item (path text_pattern_ops);
CREATE INDEX ON item (owner);
CREATE INDEX ON job (owner) WHERE state = 'open';

CREATE TABLE reading (day int, id int, value int) PARTITION BY LIST (day);
CREATE INDEX ON reading (id);

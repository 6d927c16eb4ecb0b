CREATE EXTENSION pgbatis;

CREATE TABLE customers (
  id bigint PRIMARY KEY, full_name text, password_hash text, active smallint, newsletter char(1), tier integer, balance text);
CREATE TABLE orders (
  id bigserial PRIMARY KEY, customer_id bigint, state integer, size text, paid integer, seal bytea, placed timestamp,
  total numeric(8, 2), priority integer, tags text[], channel text);
CREATE TABLE lines (order_id bigint, sku text, count integer, size integer, letter text);
CREATE TABLE payments (id integer PRIMARY KEY, kind text, amount integer, card_number text, iban text);

INSERT INTO customers VALUES
  (1, 'Ines', 'hash-1', 1, 'Y', 1, '05.21'), (2, 'Mei', 'hash-2', 0, 'N', 0, '00.3'), (3, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO orders VALUES
  (1, 1, 10, 'SMALL', 1, '\x00ff10', '2024-02-29 12:30:00', 12.50, 1, '{gift,red}', 'shop'),
  (2, 1, 20, 'LARGE', 0, NULL, '2024-03-01 00:00:00', 7, 2, '{}', 'web'),
  (3, 2, 30, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO lines VALUES (1, 'pot', 2, 0, 'o'), (1, 'soil', 1, 1, 'p'), (1, 'pot', 5, 1, 's'), (2, 'seed', 9, NULL, NULL);
INSERT INTO payments VALUES (1, 'card', 5, '4111', 'none'), (2, 'bank', 6, 'none', 'DE02'), (3, 'cash', 7, 'none', 'none');

CREATE TABLE shelf (id integer PRIMARY KEY, name text, tenant_id integer);
CREATE TABLE pot (id integer PRIMARY KEY, shelf_id integer, plant text, tenant_id integer);
CREATE SEQUENCE ticket;

INSERT INTO shelf VALUES (1, 'north', 1), (2, 'south', 2), (3, 'east', 1);
INSERT INTO pot VALUES (1, 1, 'fern', 1), (2, 1, 'moss', 2), (3, 2, 'sage', 2), (4, 3, 'mint', 1);

-- These two claim to be stable, so the server runs them.
CREATE FUNCTION is_in_server() RETURNS boolean STABLE LANGUAGE plpgsql
  AS $$ BEGIN RETURN current_query() LIKE '%select_rows%'; END $$;
CREATE FUNCTION hang_if(condition boolean) RETURNS text STABLE LANGUAGE plpgsql
  AS $$ BEGIN PERFORM pg_sleep(600) WHERE condition; RETURN 'done'; END $$;

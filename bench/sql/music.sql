-- Artists with albums with tracks, each of a genre: one shape in several
-- sizes and types, a schema for each.  No column is null, so hand-written SQL
-- need not strip nulls to match a mapper's result.
CREATE SCHEMA ${schema};
SET search_path = ${schema};

CREATE FUNCTION key(n int) RETURNS ${key_type} IMMUTABLE RETURN ${key};

CREATE TABLE genre AS
SELECT key(n) AS id, 'Genre ' || n AS name
FROM generate_series(1, 25) n;

CREATE TABLE artist AS
SELECT key(n) AS id, 'The artist known as ' || n AS name
FROM generate_series(1, ${artists}) n;

CREATE TABLE album AS
SELECT key(n) AS id, key(${artist_of_album}) AS artist_id,
       'Greatest hits, volume ' || n AS title
FROM generate_series(1, ${albums}) n;

CREATE TABLE track AS
SELECT key(n) AS id, key(${album_of_track}) AS album_id,
       key(1 + n % 25) AS genre_id,
       ${track_name} AS name,
       120000 + n % 7919 * 31 AS millis,
       (0.49 + n % 3 * 0.5)::numeric(10, 2) AS price,
       ${released} AS released
FROM (SELECT generate_series(1, ${tracks}) AS n) s;

ALTER TABLE genre ADD PRIMARY KEY (id);
ALTER TABLE artist ADD PRIMARY KEY (id);
ALTER TABLE album ADD PRIMARY KEY (id);
ALTER TABLE track ADD PRIMARY KEY (id);
CREATE INDEX ON album (artist_id, id);
CREATE INDEX ON track (album_id, id);

-- For the hand-written form that gathers records.
CREATE TYPE track_document AS (
    id ${key_type}, name text, millis int, price numeric, released ${released_type}, genre genre);
CREATE TYPE album_document AS (id ${key_type}, title text, tracks track_document[]);

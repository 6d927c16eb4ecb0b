-- The documents of tracks.albums, a row each.
SELECT to_jsonb(d)
FROM (
    SELECT al.id, al.title,
           (SELECT t FROM (
                SELECT id, name FROM track WHERE album_id = al.id ORDER BY id LIMIT 1) t) AS opener,
           ARRAY(SELECT t FROM (
                SELECT id, name, millis, price, released
                FROM track WHERE album_id = al.id ORDER BY id) t) AS tracks
    FROM album al
    WHERE al.id <= ${last}
    ORDER BY al.id) d

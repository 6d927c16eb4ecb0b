-- Arrays of records, converted once at the top, so that no level takes apart
-- and rebuilds the JSON of the level below.
SELECT ${json}_agg(d)
FROM (
    SELECT ar.id, ar.name, ARRAY(
        SELECT al FROM (
            SELECT al.id, al.title, ARRAY(
                SELECT t FROM (
                    SELECT t.id, t.name, t.millis, t.price, t.released, g AS genre
                    FROM track t
                    LEFT JOIN genre g ON g.id = t.genre_id
                    WHERE t.album_id = al.id
                    ORDER BY t.id) t) AS tracks
            FROM album al
            WHERE al.artist_id = ar.id
            ORDER BY al.id) al) AS albums
    FROM artist ar
    WHERE ar.id ${which}
    ORDER BY ar.id) d

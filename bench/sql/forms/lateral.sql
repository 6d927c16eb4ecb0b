-- The shape that PostgREST generates for embedded resources.
SELECT ${json}_agg(d)
FROM (
    SELECT ar.id, ar.name, coalesce(albums.body, '[]') AS albums
    FROM artist ar
    LEFT JOIN LATERAL (
        SELECT ${json}_agg(al) AS body
        FROM (
            SELECT al.id, al.title, coalesce(tracks.body, '[]') AS tracks
            FROM album al
            LEFT JOIN LATERAL (
                SELECT ${json}_agg(t) AS body
                FROM (
                    SELECT t.id, t.name, t.millis, t.price, t.released, to_${json}(g) AS genre
                    FROM track t
                    LEFT JOIN LATERAL (
                        SELECT g.id, g.name FROM genre g WHERE g.id = t.genre_id) g ON true
                    WHERE t.album_id = al.id
                    ORDER BY t.id) t) tracks ON true
            WHERE al.artist_id = ar.id
            ORDER BY al.id) al) albums ON true
    WHERE ar.id ${which}
    ORDER BY ar.id) d

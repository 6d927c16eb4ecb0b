-- One join, gathered into arrays of records and converted once at the top.
SELECT ${json}_agg(d)
FROM (
    SELECT ar.id, ar.name, al.albums
    FROM artist ar
    JOIN (
        SELECT artist_id, array_agg(album) AS albums
        FROM (
            SELECT al.artist_id, (al.id, al.title, t.tracks)::album_document AS album
            FROM album al
            JOIN (
                SELECT album_id,
                       array_agg((id, name, millis, price, released, genre)::track_document) AS tracks
                FROM (
                    SELECT t.*, g AS genre
                    FROM track t
                    LEFT JOIN genre g ON g.id = t.genre_id
                    ORDER BY t.album_id, t.id) t
                GROUP BY album_id) t ON t.album_id = al.id
            ORDER BY al.artist_id, al.id) al
        GROUP BY artist_id) al ON al.artist_id = ar.id
    WHERE ar.id ${which}
    ORDER BY ar.id) d

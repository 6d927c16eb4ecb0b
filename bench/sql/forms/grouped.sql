-- One join, aggregated a level at a time.  Each genre is converted once.
WITH g AS MATERIALIZED (SELECT id, to_${json}(genre) AS genre FROM genre)
SELECT ${json}_agg(d)
FROM (
    SELECT ar.id, ar.name, al.albums
    FROM artist ar
    JOIN (
        SELECT artist_id,
               ${json}_agg(${json}_build_object('id', id, 'title', title, 'tracks', tracks)) AS albums
        FROM (
            SELECT artist_id, album_id AS id, min(title) AS title,
                   ${json}_agg(${json}_build_object(
                       'id', id, 'name', name, 'millis', millis, 'price', price,
                       'released', released, 'genre', genre)) AS tracks
            FROM (
                SELECT al.artist_id, al.title, t.*, g.genre
                FROM album al
                JOIN track t ON t.album_id = al.id
                JOIN g ON g.id = t.genre_id
                WHERE al.artist_id ${which}
                ORDER BY al.artist_id, al.id, t.id) t
            GROUP BY artist_id, album_id
            ORDER BY artist_id, album_id) al
        GROUP BY artist_id) al ON al.artist_id = ar.id
    WHERE ar.id ${which}
    ORDER BY ar.id) d

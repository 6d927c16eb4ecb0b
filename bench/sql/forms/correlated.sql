-- A subquery for each collection.  Sorted input is cheaper than ORDER BY
-- inside the aggregate.
SELECT ${json}_agg(${json}_build_object('id', ar.id, 'name', ar.name, 'albums', (
    SELECT ${json}_agg(${json}_build_object('id', al.id, 'title', al.title, 'tracks', (
        SELECT ${json}_agg(${json}_build_object(
            'id', t.id, 'name', t.name, 'millis', t.millis, 'price', t.price,
            'released', t.released,
            'genre', (SELECT to_${json}(g) FROM genre g WHERE g.id = t.genre_id)))
        FROM (SELECT * FROM track WHERE album_id = al.id ORDER BY id) t)))
    FROM (SELECT * FROM album WHERE artist_id = ar.id ORDER BY id) al)))
FROM (SELECT * FROM artist WHERE id ${which} ORDER BY id) ar

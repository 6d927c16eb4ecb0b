-- sqlc cannot expand * over a function, so a query names its columns.

-- name: Search :many
SELECT id, customer, note, lines
FROM api.search(customer => sqlc.narg(customer), product_ids => sqlc.narg(product_ids), take => @take);

-- name: Place :one
SELECT (params -> 'id')::int AS id
FROM api.place(customer => @customer, note => sqlc.narg(note), lines => @lines);

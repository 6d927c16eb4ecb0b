"""Reads a post and comments on it, with psycopg 3. It connects as the PG* variables say."""

import psycopg
from psycopg.types.json import Jsonb

with psycopg.connect() as connection:
    [(post,)] = connection.execute(
        "SELECT pgbatis.select_one(%s, %s)", ["blog.findById", Jsonb({"id": 1})]
    )
    print(post["title"], "by", post["author"]["name"])

    comment = {"postId": post["id"], "authorId": 2, "body": "Hello from Python."}
    [(saved,)] = connection.execute(
        "SELECT params FROM pgbatis.execute(%s, %s)", ["blog.addComment", Jsonb(comment)]
    )
    print("added comment", saved["id"])

version: "2"
sql:
  - engine: postgresql
    queries: queries.sql
    # sqlc finds the functions' arguments in this dump of the schema "api".
    schema: api.sql
    # It finds the attributes of their results only in the database, which the PG* variables name.
    database:
      uri: postgresql://
    gen:
      go:
        package: db
        out: db
        sql_package: pgx/v5
        emit_pointers_for_null_types: true
        overrides:
          # Without this, sqlc takes a nested composite for a string.
          - db_type: api.shop_lines_of_result
            go_type:
              type: Line

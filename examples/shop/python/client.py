"""Places a purchase and searches for it, with the types that datamodel-code-generator has put in shop.py."""

import psycopg
from psycopg.types.json import Jsonb
from shop import Purchase, ShopPlaceParameters, ShopPlaceResult, ShopSearchParameters


def place(connection: psycopg.Connection, params: ShopPlaceParameters) -> ShopPlaceResult:
    result: ShopPlaceResult
    [(result,)] = connection.execute("SELECT to_json(pgbatis.execute('shop.place', %s))", [Jsonb(params)])
    return result


def search(connection: psycopg.Connection, params: ShopSearchParameters) -> list[Purchase]:
    results: list[Purchase]
    [(results,)] = connection.execute("SELECT pgbatis.select_json('shop.search', %s)", [Jsonb(params)])
    return results


with psycopg.connect() as connection:
    placed = place(connection, {"customer": "Omar", "lines": [{"product_id": 1, "quantity": 3}]})
    print("placed", placed["params"]["id"])

    for purchase in search(connection, {"customer": "om"}):
        for line in purchase["lines"]:
            print(f"{purchase['id']} {purchase['customer']}: {line['quantity']} {line['name']}")

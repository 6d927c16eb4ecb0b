"""The contenders that build documents: pgbatis, hand-written SQL, MyBatis and the floor."""

import functools
import json
import re
from contextlib import closing

from harness.libpq import Connection
from harness.mybatis import MyBatis
from harness.race import Contender, check_agreement, finalists
from harness.support import BenchError, quote, sql_file

# The files under sql/forms: those that aggregate JSON at each level, and those that do it once.
LEVELLED_FORMS = ["correlated", "grouped", "lateral"]
RECORD_FORMS = ["records", "grouped-records"]


def digest(db: Connection, query: str) -> str:
    """Of the query's one document. Only the order of keys and white space do not count."""
    return db.value(f"SELECT md5(({query})::jsonb::text)")


def call(function: str, statement: str, params: object = None) -> str:
    arguments = "" if params is None else f", {quote(json.dumps(params))}"
    return f"pgbatis.{function}('{statement}'{arguments})"


def time_uncached(db: Connection, statement: str, query: str) -> float:
    """Time a query that calls the statement, and make sure that no cache answered for it."""
    db.execute("SELECT pgbatis.reset_stats()")
    seconds = db.time(query)
    ran = db.value(
        "SELECT count(*) FROM pgbatis.stats()"
        f" WHERE statement = '{statement}' AND executions > 0 AND local_hits + shared_hits = 0"
    )
    if ran != "1":
        raise BenchError(f"pgbatis.stats() does not show that {statement} ran without a cache")
    return seconds


def built(query: str) -> str:
    """Builds the document but leaves it in the server, without the copy that a scalar subquery makes."""
    return f"SELECT pg_column_size(document) FROM ({query}) built (document)"


def mapped(db: Connection, function: str, statement: str) -> Contender:
    query = f"SELECT {call(function, statement)}"
    return Contender(function, lambda: time_uncached(db, statement, built(query)), lambda: digest(db, query))


def hand_written(db: Connection, name: str, query: str) -> Contender:
    return Contender(name, lambda: db.time(built(query)), lambda: trial(db.conninfo, query)[1])


@functools.cache
def trial(conninfo: str, query: str) -> tuple[float, str]:
    """Seconds and digest from one run, kept for later cases: slow forms would fill the run."""
    with closing(Connection(conninfo)) as db:
        [[seconds, md5]] = db.rows(
            "SELECT extract(epoch FROM clock_timestamp() - statement_timestamp()),"
            f" md5(document::jsonb::text) FROM ({query} OFFSET 0) s (document)"
        )
    return float(seconds), md5


def best_forms(db: Connection, queries: dict[str, str]) -> list[Contender]:
    """Those of these queries that are worth racing. All of them must agree."""
    trials = [(hand_written(db, name, query), trial(db.conninfo, query)[0]) for name, query in queries.items()]
    check_agreement([form for form, _ in trials])
    return finalists(trials)


def form_queries(forms: list[str], json_type: str, which: str = "IS NOT NULL") -> dict[str, str]:
    """Hand-written SQL by name, for the artists whose id passes the test `which`."""
    return {f"{form} {json_type}_agg": sql_file(f"forms/{form}", json=json_type, which=which) for form in forms}


def cast_to_jsonb(queries: dict[str, str]) -> dict[str, str]:
    return {f"{name}::jsonb": f"SELECT ({query})::jsonb" for name, query in queries.items()}


def in_java(db: Connection, mybatis: MyBatis, statement: str) -> Contender:
    def warm_up_and_digest() -> str:
        mybatis.time(statement)
        return digest(db, f"SELECT {quote(mybatis.show(statement))}")

    return Contender("MyBatis", lambda: mybatis.time(statement), warm_up_and_digest)


def rendered(db: Connection, statement: str, params: object = None) -> tuple[str, list[object]]:
    """The SQL that pgbatis runs, and the values of its $1, $2 and so on."""
    [[sql, values]] = db.rows(f"SELECT sql, params FROM {call('render', statement, params)}")
    return sql, json.loads(values)


def with_literals(sql: str, values: list[object]) -> str:
    def literal(match: re.Match[str]) -> str:
        value = values[int(match[1]) - 1]
        return quote(value) if isinstance(value, str) else str(value)

    return re.sub(r"\$(\d+)", literal, sql)


def discarding(sql: str) -> str:
    """OFFSET keeps the plan, computes every column of every row, and sends none of them."""
    return f"{sql} OFFSET 2000000000"


def floor(db: Connection, statement: str, params: object = None) -> Contender:
    query = discarding(with_literals(*rendered(db, statement, params)))
    return Contender("floor", lambda: db.time(query))

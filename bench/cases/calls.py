"""Small calls, where set-up counts: timed until the client, on the same core, has the result."""

import json
import re
from collections.abc import Iterator
from contextlib import closing

from harness.bench import Bench, load_mapper
from harness.contenders import (
    LEVELLED_FORMS,
    call,
    cast_to_jsonb,
    digest,
    discarding,
    form_queries,
    rendered,
    time_uncached,
    with_literals,
)
from harness.libpq import Connection
from harness.race import Contender, check_agreement, cost, fastest, finalists, race, speedup
from harness.report import Row
from harness.support import mapper_source, quote

ROUNDS = 9
CALLS = 3_000
JVM_WARM_UP_CALLS = 50_000
SAMPLE_ARTIST = 7

# Most of the tests in the mapper pass, and about half of the tracks.
SEARCH = {
    "name": "Track%",
    "exclude": "Track number 7",
    "millis": {"min": 1, "max": 300_000},
    "maxPrice": 1.25,
    "since": 1962,
    "album": None,
    "free": False,
    "ids": list(range(1, 21)),
}


def prepared(bench: Bench, name: str, sql: str, **variables: object) -> Contender:
    """pgbench runs the SQL. Its :id is a random artist."""
    script = f"\\set id random(1, {bench.small.artists})\n{sql};\n"
    arguments = ["--file=-", "--random-seed=1"]
    arguments += [f"--define={key}={value}" for key, value in variables.items()]
    calls = bench.size(CALLS)
    return Contender(name, lambda: bench.server.time_transactions(calls, arguments, bench.small.schema, script))


def check_uncached(db: Connection, statement: str, query: str) -> None:
    """pgbench's connection cannot be asked afterwards, so repeat its call on ours."""
    for _ in range(3):
        time_uncached(db, statement, query)


def one_artist(bench: Bench, db: Connection, name: str, sql: str) -> Contender:
    contender = prepared(bench, name, sql)
    contender.digest = lambda: digest(db, sql.replace(":id", f"'{SAMPLE_ARTIST}'"))
    return contender


def one_artist_in_java(bench: Bench, db: Connection) -> list[Contender]:
    mybatis = bench.mybatis(bench.small)
    if not mybatis:
        return []
    mybatis.time("music.one", bench.size(JVM_WARM_UP_CALLS), bench.small.artists)
    return [
        Contender(
            "MyBatis",
            lambda: mybatis.time("music.one", bench.size(CALLS), bench.small.artists),
            lambda: digest(db, f"SELECT {quote(mybatis.show('music.one', SAMPLE_ARTIST))}"),
        )
    ]


def small(bench: Bench) -> Iterator[Row]:
    """One document of ten joined rows a call, by pgbench with prepared statements."""
    bench.use_one_core()
    db = bench.open(bench.small)
    ours, ours_json = (
        one_artist(bench, db, function, f"SELECT pgbatis.{function}('music.one', :id)")
        for function in ("select_list", "select_json")
    )
    sql, _ = rendered(db, "music.one", SAMPLE_ARTIST)
    bare = prepared(bench, "floor", discarding(sql.replace("$1", ":id")))
    names = [*LEVELLED_FORMS, "records"]
    json_queries = form_queries(names, "json", "= :id")
    jsonb_queries = form_queries(names, "jsonb", "= :id") | cast_to_jsonb(json_queries)
    to_json, to_jsonb = (
        [one_artist(bench, db, name, query) for name, query in queries.items()]
        for queries in (json_queries, jsonb_queries)
    )
    mybatis = one_artist_in_java(bench, db)
    check_agreement([ours, ours_json, bare, *to_json, *to_jsonb, *mybatis])
    for function in ("select_list", "select_json"):
        check_uncached(db, "music.one", f"SELECT {call(function, 'music.one', SAMPLE_ARTIST)}")
    to_json = finalists([(form, form.run()) for form in to_json])
    to_jsonb = finalists([(form, form.run()) for form in to_jsonb])
    race([ours, ours_json, bare, *to_json, *to_jsonb, *mybatis], bench.rounds(ROUNDS))

    yield speedup(ours, fastest(to_jsonb)).charted("One small document", "the best SQL")
    yield speedup(ours_json, fastest(to_json), bar=1)
    for contender in mybatis:
        yield speedup(ours, contender, bar=1.5).charted("One small document", "MyBatis")
        yield speedup(ours_json, contender, bar=1.5)
    yield speedup(bare, fastest(to_jsonb))
    yield cost(ours, bare, aim=1.2)


def dynamic(bench: Bench) -> Iterator[Row]:
    """Ten <if>s and a <foreach>, against the same SQL prepared."""
    bench.use_one_core()
    db = bench.open(bench.small)
    query = f"SELECT {call('select_json', 'tracks.search', SEARCH)}"
    script = "SELECT pgbatis.select_json('tracks.search', :search)"
    ours = prepared(bench, "select_json", script, search=json.dumps(SEARCH))
    ours.digest = lambda: digest(db, query)
    sql, values = rendered(db, "tracks.search", SEARCH)
    variables = {f"p{number}": value for number, value in enumerate(values, start=1)}
    plain = prepared(bench, "the same SQL", re.sub(r"\$(\d+)", r":p\1", sql), **variables)
    plain.digest = lambda: digest(db, f"SELECT json_agg(t) FROM ({with_literals(sql, values)}) t")
    check_agreement([ours, plain])
    check_uncached(db, "tracks.search", query)
    race([ours, plain], bench.rounds(ROUNDS))

    yield cost(ours, plain, bar=1.3)


def first_caller(bench: Bench, mappers: int) -> Contender:
    """Calls from new connections to a database of its own, which stores this many mappers."""
    database, source = f"mappers_{mappers}", mapper_source("music")
    bench.connect().execute(f"CREATE DATABASE {database}")
    db = bench.connect(database=database)
    db.execute("CREATE EXTENSION pgbatis")
    bench.small.create(db)
    load_mapper(db, source)
    for number in range(1, mappers):
        load_mapper(db, source.replace('"music', f'"music{number}'))
    db.execute("VACUUM ANALYZE")
    query = f"SELECT {call('select_list', 'music.one', SAMPLE_ARTIST)}"

    def run() -> float:
        with closing(Connection(bench.server.conninfo(bench.small.schema, database))) as new:
            return new.time(query)

    return Contender(f"{mappers:,} stored", run, lambda: digest(db, query))


def first_call(bench: Bench) -> Iterator[Row]:
    """The first call of a new connection, with 1,000 mappers stored and with one."""
    many, one = first_caller(bench, bench.size(1_000)), first_caller(bench, 1)
    check_agreement([many, one])
    race([many, one], bench.rounds(100))

    yield cost(many, one, bar=1.5)

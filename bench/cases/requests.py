"""What applications ask all day, on a server with default settings. Every query is prepared."""

import itertools
import statistics
from collections.abc import Iterator

from harness.bench import Bench
from harness.contenders import digest, time_uncached
from harness.libpq import Connection
from harness.race import Contender, check_agreement, cost, fastest, race
from harness.report import Row

ROUNDS = 9
PAGE = 20

_names = (f"request_{number}" for number in itertools.count())

ORDERS = "SELECT * FROM orders ORDER BY placed DESC, id LIMIT 20 OFFSET $1"
LINES = "SELECT l.id, l.article, l.quantity FROM line l WHERE l.order_id = o.id ORDER BY l.id"
LINE = "jsonb_build_object('id', l.id, 'article', l.article, 'quantity', l.quantity)"
PAGE_RECORDS = f"(SELECT o.*, ARRAY(SELECT l FROM ({LINES}) l) AS lines FROM ({ORDERS}) o) d"
PAGE_FORMS = {
    "records jsonb_agg": f"SELECT jsonb_agg(d) FROM {PAGE_RECORDS}",
    "records json_agg::jsonb": f"SELECT json_agg(d)::jsonb FROM {PAGE_RECORDS}",
    "correlated jsonb_agg": "SELECT jsonb_agg(jsonb_build_object('id', id, 'placed', placed, 'customer', customer,"
    f" 'lines', (SELECT jsonb_agg({LINE}) FROM ({LINES}) l))) FROM ({ORDERS}) o",
}

NOTED = (
    "(SELECT o.id, coalesce(notes, '{}') AS notes FROM orders o LEFT JOIN ("
    "SELECT order_id, array_agg((SELECT r FROM (SELECT id, body) r) ORDER BY id) AS notes"
    " FROM note WHERE order_id <= $1 GROUP BY 1) n ON order_id = o.id WHERE o.id <= $1 ORDER BY o.id) d"
)
NOTE = "json_build_object('id', n.id, 'body', body)"
NOTED_FORMS = {
    "grouped records jsonb_agg": f"SELECT jsonb_agg(d) FROM {NOTED}",
    "grouped records json_agg::jsonb": f"SELECT json_agg(d)::jsonb FROM {NOTED}",
    "joined json_agg::jsonb": f"SELECT json_agg(d)::jsonb FROM (SELECT o.id, json_agg({NOTE} ORDER BY n.id) AS notes"
    " FROM orders o JOIN note n ON order_id = o.id WHERE o.id <= $1 GROUP BY 1 ORDER BY 1) d",
}

READINGS = "SELECT id, value FROM reading WHERE day = {} ORDER BY id"
LOOKUP_FORMS = {
    "jsonb_agg": f"SELECT jsonb_agg(r) FROM ({READINGS.format('$1')}) r",
    "json_agg::jsonb": f"SELECT json_agg(r)::jsonb FROM ({READINGS.format('$1')}) r",
}
DAYS_FORMS = {
    f"grouped, {name}": "SELECT json_agg(d)::jsonb FROM (SELECT day,"
    " json_agg(json_build_object('id', id, 'value', value) ORDER BY id) AS readings"
    f" FROM reading WHERE {condition} GROUP BY day ORDER BY day) d"
    for name, condition in (("BETWEEN", "day BETWEEN $1 AND $1 + 3"), ("IN", "day IN ($1, $1 + 1, $1 + 2, $1 + 3)"))
}


def repeated(db: Connection, name: str, query: str, argument: int, calls: int, setup: str = "") -> Contender:
    """The mean time of so many calls, so that one in six that is slow shows."""
    prepared = next(_names)
    db.execute(f"PREPARE {prepared} (int) AS {query}")

    def run() -> float:
        if setup:
            db.execute(setup)
        return statistics.mean(db.time(f"EXECUTE {prepared}({argument})") for _ in range(calls))

    def result() -> str:
        run()
        return digest(db, f"SELECT to_jsonb(({query.replace('$1', str(argument))}))")

    return Contender(name, run, result)


def against_sql(
    bench: Bench, statement: str, call: str, forms: dict[str, str], argument: int, calls: int
) -> tuple[Contender, Contender]:
    """Ours and the fastest of the forms, after their race."""
    db = bench.open_shop()
    query = f"SELECT pgbatis.{call}"
    ours = repeated(db, call.split("(")[0], query, argument, bench.size(calls))
    theirs = [repeated(db, name, form, argument, bench.size(calls)) for name, form in forms.items()]
    check_agreement([ours, *theirs])
    time_uncached(db, statement, query.replace("$1", str(argument)))
    race([ours, *theirs], bench.rounds(ROUNDS))
    return ours, fastest(theirs)


def page(bench: Bench, number: int) -> tuple[Contender, Contender]:
    call = f"select_list('shop.newest', skip => $1, take => {PAGE})"
    return against_sql(bench, "shop.newest", call, PAGE_FORMS, (number - 1) * PAGE, calls=100 if number == 1 else 20)


def first_page(bench: Bench) -> Iterator[Row]:
    """The newest 20 of 120,000 orders with their lines, from a join."""
    yield cost(*page(bench, 1), bar=1.5, aim=1).charted("First page of a join", "the best SQL")


def later_page(bench: Bench) -> Iterator[Row]:
    """Page 50 of the same."""
    yield cost(*page(bench, 50), bar=10, aim=2).charted("Page 50 of a join", "the best SQL")


def count(bench: Bench) -> Iterator[Row]:
    """The number of those orders."""
    forms = {"count(*)": "SELECT count(*) FROM orders"}
    racers = against_sql(bench, "shop.newest", "select_count('shop.newest')", forms, 0, calls=10)
    yield cost(*racers, bar=4, aim=1.5).charted("Total of a join", "counting the parents")


def no_index(bench: Bench) -> Iterator[Row]:
    """1,000 orders with a nested select whose key has no index."""
    racers = against_sql(bench, "shop.noted", "select_list('shop.noted')", NOTED_FORMS, 1_000, calls=10)
    yield cost(*racers, bar=1.5, aim=1).charted("Nested select without an index", "the best SQL")


def by_value(bench: Bench) -> Iterator[Row]:
    """Nested selects that need a plan for their values: a LIKE prefix, a partial index, IS NULL OR."""
    db = bench.open_shop()
    for statement in ("prefix", "partial", "optional"):
        query = f"SELECT pgbatis.select_list('shop.{statement}')"
        batched, single = (
            repeated(db, name, query, 0, bench.size(30), f"SET pgbatis.batch_nested_selects = {setting}")
            for name, setting in ((statement, "on"), ("key by key", "off"))
        )
        check_agreement([batched, single])
        race([batched, single], bench.rounds(ROUNDS))
        yield cost(batched, single, bar=1.3, aim=1)


def partitions(bench: Bench) -> Iterator[Row]:
    """A lookup, and a batch of four keys, on 1,500 partitions."""
    for statement, forms in (("readings", LOOKUP_FORMS), ("days", DAYS_FORMS)):
        call = f"select_list('shop.{statement}', to_jsonb($1))"
        ours, theirs = against_sql(bench, f"shop.{statement}", call, forms, 70, calls=200)
        ours.name = statement
        yield cost(ours, theirs, bar=1.5, aim=1.1)

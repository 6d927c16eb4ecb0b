"""Work that must grow in step with its input: batches, long lists and long streams."""

from collections.abc import Iterator
from dataclasses import replace

from harness.bench import Bench
from harness.contenders import call, floor, rendered, time_uncached, with_literals
from harness.libpq import Connection
from harness.race import Contender, check_agreement, cost, race
from harness.report import Row
from harness.support import BenchError, sql_file

ROUNDS = 5

# Ten times the input may take this many times as long.
LINEAR = 12


def inserting(db: Connection, name: str, query: str) -> Contender:
    def run() -> float:
        db.execute("TRUNCATE sale")
        return db.time(query)

    def digest() -> str:
        run()
        return db.value("SELECT md5(string_agg(sale::text, '' ORDER BY id)) FROM sale")

    return Contender(name, run, digest)


def batch(bench: Bench) -> Iterator[Row]:
    """100,000 single-row inserts by execute_batch, against a PL/pgSQL loop."""
    db = bench.connect()
    db.execute(sql_file("sales", sales=bench.size(100_000)))
    batched = "SELECT sum(row_count) FROM input, pgbatis.execute_batch('tracks.sell', sales)"
    ours = inserting(db, "execute_batch", batched)
    loop = inserting(db, "PL/pgSQL loop", "SELECT sell_in_a_loop(sales) FROM input")
    check_agreement([ours, loop])
    race([ours, loop], bench.rounds(ROUNDS))

    yield cost(ours, loop, bar=1.5)


def listing(db: Connection, items: int) -> tuple[Contender, Contender, Contender]:
    """A list rendered, executed, and as plain SQL. Each is checked against the others."""
    statement, params = "tracks.countAmong", {"ids": list(range(1, 2 * items, 2))}
    render = f"SELECT length(sql) FROM {call('render', statement, params)}"
    execute = f"SELECT {call('select_one', statement, params)}"
    plain = with_literals(*rendered(db, statement, params))
    if not db.value(execute) == db.value(plain) == str(items):
        raise BenchError(f"a list of {items} tracks did not find that many")
    return (
        Contender(f"render of {items:,}", lambda: db.time(render)),
        Contender(f"select_one of {items:,}", lambda: time_uncached(db, statement, execute)),
        Contender(f"plain SQL of {items:,}", lambda: db.time(plain)),
    )


def foreach(bench: Bench) -> Iterator[Row]:
    """A <foreach> of 100,000 items against one of 10,000, rendered and executed."""
    db = bench.open(bench.large)
    long, short = listing(db, bench.size(100_000)), listing(db, bench.size(10_000))
    race([*long, *short], bench.rounds(9))

    # Plain SQL shows how much of the growth is the server's own.
    for of_long, of_short, bar in zip(long, short, (LINEAR, LINEAR, None), strict=True):
        yield cost(of_long, of_short, bar)


def streaming(db: Connection, albums: int) -> tuple[Contender, Contender]:
    """The cursor over the first albums, and its floor."""
    cursor = call("select_cursor", "tracks.albums", {"last": albums})
    query = f"SELECT count(d) FROM (SELECT {cursor} d) s"
    return (
        Contender(f"{albums:,} results", lambda: time_uncached(db, "tracks.albums", query)),
        replace(floor(db, "tracks.albums", {"last": albums}), name=f"floor of {albums:,}"),
    )


def check_stream(db: Connection, albums: int) -> None:
    cursor = f"SELECT {call('select_cursor', 'tracks.albums', {'last': albums})}"
    ours, theirs = (
        db.value(f"SELECT md5(string_agg(md5(d::text), '')) FROM ({query}) s (d)")
        for query in (cursor, sql_file("albums", last=albums))
    )
    if ours != theirs:
        raise BenchError("results differ: select_cursor against hand-written SQL")


def tenfold(bench: Bench) -> Iterator[Row]:
    """3,000,000 joined rows through select_cursor against 300,000."""
    db = bench.open(bench.huge)
    albums = bench.large.albums
    check_stream(db, albums)
    long, long_floor = streaming(db, 10 * albums)
    short, short_floor = streaming(db, albums)
    long_floor.run()  # reads the tables into shared buffers
    race([long, short, long_floor, short_floor], bench.rounds(ROUNDS))

    yield cost(long, short, bar=LINEAR)
    yield cost(long_floor, short_floor)

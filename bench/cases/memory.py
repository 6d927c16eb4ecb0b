"""Memory: the peak of one call, and the growth over many."""

import itertools
from collections.abc import Callable, Iterator

from cases.calls import SEARCH
from cases.scaling import check_stream
from harness.bench import Bench, load_mapper
from harness.contenders import built, call, digest, discarding, rendered
from harness.data import Music
from harness.libpq import Connection, SqlError
from harness.memory import MB, peak_growth, private_bytes
from harness.report import Row, at_most
from harness.support import BenchError, mapper_source, quote

# Above the drift of malloc, and below a leak of 11 bytes in each of 100,000 calls.
FLAT_MB = 1


def fresh_backend(bench: Bench, music: Music) -> Connection:
    """With the default work_mem, so that a sort in the query does not hide our part."""
    db = bench.open(music)
    db.execute("SET work_mem = '4MB'")
    return db


def peak(bench: Bench) -> Iterator[Row]:
    """Peak private memory of the large fold, against the size of its result."""
    db = bench.open(bench.large)
    # Sorted by its key, a join streams even without resultOrdered. This one must be held whole.
    joined, ordered = (f"SELECT {call('select_list', s)}" for s in ("music.byTrack", "music.ordered"))
    if digest(db, joined) != digest(db, ordered):
        raise BenchError("results differ with resultOrdered")
    sql, _ = rendered(db, "music.byTrack")
    bare, _ = peak_growth(fresh_backend(bench, bench.large), discarding(sql))

    for name, query, bar in (("peak", joined, 3), ("peak under resultOrdered", ordered, 1.3)):
        growth, [size] = peak_growth(fresh_backend(bench, bench.large), built(query))
        detail = f"{growth / MB:.0f} MB / {int(size) / MB:.0f} MB; the floor takes {bare / MB:.0f} MB"
        yield Row(f"{name} / size of the jsonb", [growth / int(size)], detail, at_most(bar))


def stream(bench: Bench) -> Iterator[Row]:
    """Peak private memory of 5,000,000 resultOrdered rows with a nested select."""
    music = bench.huge
    check_stream(bench.open(music), music.albums // 100)
    cursor = call("select_cursor", "tracks.albums", {"last": music.albums})
    growth, counts = peak_growth(
        fresh_backend(bench, music),
        f"SELECT count(d->'opener'), sum(jsonb_array_length(d->'tracks')) FROM (SELECT {cursor} d) s",
    )
    if counts != [str(music.albums), str(music.tracks)]:
        raise BenchError(f"the stream had {counts[0]} albums and {counts[1]} tracks")

    detail = f"{music.tracks:,} rows, {music.albums:,} keys"
    yield Row("peak of select_cursor", [growth / MB], detail, at_most(100), unit=" MB")


def good_calls() -> Iterator[str]:
    """Joins, nested selects and dynamic SQL of twenty shapes, with changing values."""
    for number in itertools.count():
        key = 1 + number % 1_000
        search = SEARCH | {"ids": list(range(key, key + 1 + number % 20))}
        yield call("select_list", "music.one", key)
        yield call("select_json", "music.one", key)
        yield call("select_list", "music.albumsOf", key)
        yield call("select_cursor", "tracks.albums", {"last": 1})
        yield call("select_json", "tracks.search", search)


def bad_calls() -> Iterator[str]:
    """Errors from each stage: look-up, binding, execution, the result and the XML parser."""
    source = mapper_source("music")
    return itertools.cycle(
        [
            call("select_one", "music.missing"),
            call("select_one", "music.one", "no number"),
            call("execute", "tracks.sell", {"id": 1}),  # its table is not on the search path
            call("select_one", "music.albumsOf", 1),
            f"pgbatis.load_mapper({quote(source.replace('</mapper>', ''))}::text)",
            f"pgbatis.load_mapper({quote(source.replace('<association', '<unknown'))}::text)",
        ]
    )


def expect_error(db: Connection, expression: str) -> None:
    try:
        db.execute(f"SELECT {expression}")
    except SqlError as error:
        # Neither a lost connection, an internal error nor a missing function is a refusal.
        if error.sqlstate in ("", "XX000", "42883"):
            raise
    else:
        raise BenchError(f"no error from {expression[:80]}")


def growth_over(db: Connection, count: int, what: str, step: Callable[[], None]) -> Row:
    """A first fifth, not counted, fills the caches that are meant to fill."""
    for _ in range(count // 5):
        step()
    before = private_bytes(db)
    for _ in range(count):
        step()
    after = private_bytes(db)
    measure, detail = f"growth over {count:,} {what}", f"{before / MB:.1f} to {after / MB:.1f} MB"
    return Row(measure, [(after - before) / MB], detail, at_most(FLAT_MB), unit=" MB")


def leaks(bench: Bench) -> Iterator[Row]:
    """Growth of a backend over 100,000 calls, 10,000 failing calls and 1,000 reloads."""
    caller, failer, loader = (bench.open(bench.small) for _ in range(3))
    good, bad, versions = good_calls(), bad_calls(), itertools.count()
    source = mapper_source("music").replace('"music', '"reloaded')

    def succeed() -> None:
        caller.execute(f"SELECT {next(good)}")

    def fail() -> None:
        expect_error(failer, next(bad))

    def reload() -> None:
        load_mapper(loader, source.replace("WHERE", f"/* {next(versions)} */ WHERE"))
        for statement in ("reloaded.one", "reloaded.albumsOf"):
            loader.execute(f"SELECT {call('select_list', statement, 1)}")

    yield growth_over(caller, bench.size(100_000), "calls", succeed)
    yield growth_over(failer, bench.size(10_000), "failing calls", fail)
    yield growth_over(loader, bench.size(1_000), "reloads", reload)

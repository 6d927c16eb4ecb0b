"""MyBatis with PgbatisPlugin against MyBatis alone, in one JVM, timed until it has the beans."""

from collections.abc import Iterator
from typing import NamedTuple

from harness.bench import Bench, load_mapper
from harness.contenders import digest
from harness.data import Music
from harness.libpq import Connection
from harness.mybatis import MyBatis
from harness.race import Contender, check_agreement, race, speedup
from harness.report import Row
from harness.support import mapper_source, quote

ROUNDS = 9
WARM_UP_ROUNDS = 5

# Each call begins at one of the first artists or tracks, so that all have as much to read.
FIRST_IDS = 100
SAMPLE_ID = 7


class Work(NamedTuple):
    name: str
    statement: str
    calls: int  # in a round
    bar: float | None = None


def contender(bench: Bench, db: Connection, name: str, way: MyBatis, work: Work) -> Contender:
    calls = max(1, bench.size(work.calls))

    def warm_up_and_digest() -> str:
        way.time(work.statement, WARM_UP_ROUNDS * calls, FIRST_IDS)
        return digest(db, f"SELECT {quote(way.show(work.statement, SAMPLE_ID))}")

    return Contender(name, lambda: way.time(work.statement, calls, FIRST_IDS), warm_up_and_digest)


def compare(bench: Bench, music: Music, works: list[Work]) -> Iterator[Row]:
    db = bench.open(music)
    load_mapper(db, mapper_source("plugin"))
    mybatis = bench.mybatis(music)
    if mybatis is None:
        return
    for work in works:
        plain = contender(bench, db, "MyBatis", mybatis, work)
        ours = contender(bench, db, f"the plugin, {work.name}", mybatis.with_plugin(), work)
        check_agreement([plain, ours])
        race([plain, ours], bench.rounds(ROUNDS))
        yield speedup(ours, plain, bar=work.bar)


def nested(bench: Bench) -> Iterator[Row]:
    """Artists, albums and tracks by nested selects, as beans through PgbatisPlugin."""
    yield from compare(
        bench,
        bench.small,
        [Work("451 queries of 2 to 5 rows", "plugin.artists", 40, bar=4), Work("4 queries", "plugin.artist", 2_000)],
    )
    yield from compare(
        bench,
        bench.large,
        [Work("1,651 queries of 10 rows", "plugin.artists", 10), Work("a genre for each track too", "music.nested", 1)],
    )


def single(bench: Bench) -> Iterator[Row]:
    """Selects of one query through PgbatisPlugin, which has no round trip to save."""
    yield from compare(
        bench,
        bench.small,
        [
            Work("one row", "plugin.track", 5_000),
            Work("1,500 flat rows", "plugin.tracks", 200),
            Work("1,500 joined rows", "plugin.joined", 50),
        ],
    )

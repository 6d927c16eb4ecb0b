"""The shared cache: what a hit saves, and what writers pay for it."""

import statistics
from collections.abc import Iterator
from contextlib import closing
from itertools import chain

from harness.bench import Bench
from harness.contenders import built, call, digest, mapped
from harness.data import Music
from harness.libpq import Connection
from harness.race import Contender, check_agreement, race, speedup
from harness.report import Row, at_least, at_most, duration
from harness.server import Server, on_one_core, private_server
from harness.support import BenchError

HIT_ROUNDS = 300
SERVER_PAIRS = 4
WRITE_ROUNDS = 10
WRITES = 1_000


def shared_hits(db: Connection) -> int:
    return int(db.value("SELECT coalesce(sum(shared_hits), 0) FROM pgbatis.stats()"))


def hit(bench: Bench) -> Iterator[Row]:
    """A hit in the shared cache against a miss, on a document of 1,000 rows."""
    bench.use_one_core()
    music = Music("cached", 10)
    reader, writer = bench.open(music), bench.open(music)
    query = f"SELECT {call('select_list', 'cached.joined')}"
    unserved = 0

    def time_hit() -> float:
        nonlocal unserved
        reader.execute(built(query))
        before = shared_hits(reader)
        seconds = reader.time(built(query))
        unserved += shared_hits(reader) == before
        return seconds

    def time_miss() -> float:
        writer.execute("UPDATE genre SET name = name WHERE id = 1")
        before = shared_hits(reader)
        seconds = reader.time(built(query))
        if shared_hits(reader) != before:
            raise BenchError("the cache served a hit after a write")
        return seconds

    hits = Contender("hit", time_hit, lambda: digest(reader, query))
    misses = Contender("miss", time_miss, hits.digest)
    uncached = mapped(bench.open(music), "select_list", "music.joined")
    uncached.name = "no <cache>"
    check_agreement([misses, hits, uncached])
    race([misses, hits, uncached], bench.rounds(HIT_ROUNDS))

    if unserved:
        served = len(hits.times) - unserved
        detail = f"hits in only {served} of {len(hits.times)}" if served else "no hit was served"
        yield Row("miss / hit", [], detail, at_least(10))
        return
    yield speedup(hits, misses, bar=10)
    yield speedup(hits, uncached)


def writing(name: str, server: Server) -> Contender:
    server.pgbench(["--initialize", "--quiet"])
    arguments = ["--builtin=tpcb-like", "--random-seed=1"]
    return Contender(name, lambda: server.time_transactions(WRITES, arguments))


def time_writes(rounds: int) -> tuple[list[float], list[float]]:
    """On a new pair of servers: with the library, and without."""
    with (
        private_server(preload=True, tcp=False) as loaded_server,
        private_server(preload=False, tcp=False) as plain_server,
    ):
        with closing(Connection(loaded_server.conninfo())) as db:
            db.execute("CREATE EXTENSION pgbatis")
        loaded, plain = writing("preloaded", loaded_server), writing("plain", plain_server)
        with on_one_core(loaded_server, plain_server):
            race([loaded, plain], rounds)
    return loaded.times, plain.times


def preload(bench: Bench) -> Iterator[Row]:
    """pgbench's write test, with and without the library preloaded.

    A difference of 3% drowns easily. So two servers do the same transactions in short turns,
    waiting neither for a disk nor for another core. Even equal servers can differ by 1% for as
    long as they live, so the spread is taken over several pairs of them.
    """
    pairs = [time_writes(WRITE_ROUNDS) for _ in range(bench.rounds(SERVER_PAIRS))]
    losses = [
        statistics.median(100 * (1 - b / a) for a, b in zip(loaded, plain, strict=True)) for loaded, plain in pairs
    ]
    medians = (statistics.median(chain(*side)) for side in zip(*pairs, strict=True))
    detail = " / ".join(map(duration, medians))
    yield Row("write rate lost by preloading", losses, detail, at_most(3), unit="%")

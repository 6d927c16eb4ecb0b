"""What calls pay for being counted in server_stats."""

import statistics
from collections.abc import Iterator
from contextlib import closing
from itertools import chain

from harness.bench import Bench, load_mapper
from harness.libpq import Connection
from harness.race import Contender, race
from harness.report import Row, at_most, duration
from harness.server import Server, private_server
from harness.support import BenchError, mapper_source

CLIENTS = 2
SERVER_PAIRS = 9
ROUNDS = 12
CALLS = 2_000
STATEMENT = "music.one"


def calling(bench: Bench, name: str, server: Server) -> Contender:
    """All clients call one statement, so that they meet at its counts."""
    music = bench.small
    with closing(Connection(server.conninfo())) as db:
        db.execute("CREATE EXTENSION pgbatis")
        load_mapper(db, mapper_source("music"))
        music.create(db)
    script = f"\\set id random(1, {music.artists})\nSELECT pgbatis.select_list('{STATEMENT}', :id);\n"
    arguments = ["--file=-", "--random-seed=1", f"--client={CLIENTS}", f"--jobs={CLIENTS}"]
    return Contender(name, lambda: server.time_transactions(bench.size(CALLS), arguments, music.schema, script))


def check_counted(server: Server, calls: int) -> None:
    with closing(Connection(server.conninfo())) as db:
        counts = db.rows("SELECT statement, calls, executions FROM pgbatis.server_stats")
    if counts != [[STATEMENT, str(calls), str(calls)]]:
        raise BenchError(f"server_stats has {counts} after {calls} calls")


def time_calls(bench: Bench) -> tuple[list[float], list[float]]:
    """On a new pair of servers: one that counts, and one that does not."""
    with (
        private_server(preload=True, tcp=False) as counting_server,
        private_server(preload=True, tcp=False, counting=False) as plain_server,
    ):
        counted, plain = calling(bench, "counted", counting_server), calling(bench, "plain", plain_server)
        race([counted, plain], ROUNDS)
        check_counted(counting_server, ROUNDS * CLIENTS * bench.size(CALLS))
    return counted.times, plain.times


def counting(bench: Bench) -> Iterator[Row]:
    """Small documents for two clients at once, with and without server_stats.

    Equal servers can differ by 1% and more, so the spread is taken over several pairs of them.
    """
    pairs = [time_calls(bench) for _ in range(bench.rounds(SERVER_PAIRS))]
    losses = [
        statistics.median(100 * (1 - b / a) for a, b in zip(counted, plain, strict=True)) for counted, plain in pairs
    ]
    medians = (statistics.median(chain(*side)) for side in zip(*pairs, strict=True))
    yield Row("call rate lost by counting", losses, " / ".join(map(duration, medians)), at_most(2), unit="%")

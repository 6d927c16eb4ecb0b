"""Large documents, timed until the server has built them."""

from collections.abc import Iterator
from dataclasses import replace

from harness.bench import Bench, load_mapper
from harness.contenders import (
    LEVELLED_FORMS,
    RECORD_FORMS,
    best_forms,
    call,
    cast_to_jsonb,
    floor,
    form_queries,
    hand_written,
    in_java,
    mapped,
    time_uncached,
)
from harness.data import Music
from harness.libpq import Connection
from harness.race import Contender, check_agreement, cost, fastest, race, speedup
from harness.report import Row
from harness.support import BENCH, BenchError, mapper_source, quote

ROUNDS = 5

# jsonb_agg at each level, as most people write it, and the ways around its cost.
USUAL_JSONB = form_queries(LEVELLED_FORMS, "jsonb")
OTHER_JSONB = form_queries(RECORD_FORMS, "jsonb") | cast_to_jsonb(form_queries(["records"], "json"))


def java(bench: Bench, db: Connection, statement: str) -> list[Contender]:
    mybatis = bench.mybatis(bench.large)
    return [in_java(db, mybatis, statement)] if mybatis else []


def fold(bench: Bench) -> Iterator[Row]:
    """300,000 joined rows, four levels, to jsonb."""
    db = bench.open(bench.large)
    ours, bare = mapped(db, "select_list", "music.joined"), floor(db, "music.joined")
    sending = f"SELECT {call('select_json', 'music.joined')}"
    sent = Contender("select_json, sent", lambda: time_uncached(db, "music.joined", sending))
    usual, other = best_forms(db, USUAL_JSONB), best_forms(db, OTHER_JSONB)
    mybatis = java(bench, db, "music.joined")
    check_agreement([ours, bare, sent, *usual, *other, *mybatis])
    race([ours, bare, sent, *usual, *other, *mybatis], bench.rounds(ROUNDS))

    yield speedup(ours, fastest(usual), bar=4).charted("300,000 joined rows", "nested jsonb_agg")
    yield speedup(ours, fastest(usual + other)).charted("300,000 joined rows", "the best SQL")
    for contender in mybatis:
        yield speedup(ours, contender, bar=6).charted("300,000 joined rows", "MyBatis")
        # MyBatis' beans are in the client, so also count the way there.
        yield speedup(sent, contender)
    yield cost(ours, bare, bar=1.5, aim=1.2)
    yield speedup(bare, fastest(usual + other))


def to_json(bench: Bench) -> Iterator[Row]:
    """The same rows to json."""
    db = bench.open(bench.large)
    ours, bare = mapped(db, "select_json", "music.joined"), floor(db, "music.joined")
    sql = best_forms(db, form_queries(LEVELLED_FORMS + RECORD_FORMS, "json"))
    check_agreement([ours, bare, *sql])
    race([ours, bare, *sql], bench.rounds(ROUNDS))

    yield speedup(ours, fastest(sql), bar=2, aim=3)
    yield cost(ours, bare)


def nested(bench: Bench) -> Iterator[Row]:
    """The same documents by nested selects."""
    db = bench.open(bench.large)
    ours = mapped(db, "select_list", "music.nested")
    sql = best_forms(db, USUAL_JSONB | OTHER_JSONB)
    mybatis = java(bench, db, "music.nested")
    check_agreement([ours, *sql, *mybatis])
    race([ours, *sql, *mybatis], bench.rounds(ROUNDS))

    yield speedup(ours, fastest(sql), bar=5).charted("The same by nested selects", "the best SQL")
    for contender in mybatis:
        yield speedup(ours, contender, bar=8, aim=15).charted("The same by nested selects", "MyBatis")


def flat(bench: Bench) -> Iterator[Row]:
    """300,000 flat rows to jsonb."""
    db = bench.open(bench.large)
    ours, bare = mapped(db, "select_list", "tracks.flat"), floor(db, "tracks.flat")
    usual, shorter = (
        hand_written(db, aggregate, f"SELECT {aggregate} FROM (TABLE track ORDER BY id) t")
        for aggregate in ("jsonb_agg(to_jsonb(t))", "jsonb_agg(t)")
    )
    check_agreement([ours, bare, usual, shorter])
    race([ours, bare, usual, shorter], bench.rounds(ROUNDS))

    yield speedup(ours, usual, bar=2)
    yield speedup(ours, shorter).charted("300,000 flat rows", "jsonb_agg")
    yield cost(ours, bare, aim=2.2)


def variation(bench: Bench, music: Music, statement: str, aim: float | None = None) -> Iterator[Row]:
    db = bench.open(music)
    ours, bare = mapped(db, "select_list", statement), floor(db, statement)
    sql = best_forms(db, USUAL_JSONB | OTHER_JSONB)
    check_agreement([ours, bare, *sql])
    race([ours, bare, *sql], bench.rounds(ROUNDS))

    yield speedup(ours, fastest(sql))
    yield cost(ours, bare, aim=aim)


def shuffled(bench: Bench) -> Iterator[Row]:
    """100,000 rows that reach the fold in no order of artist or album."""
    return variation(bench, Music("shuffled", bench.size(1_000), shuffled=True), "music.byTrack", aim=1.8)


def wide(bench: Bench) -> Iterator[Row]:
    """30,000 rows with a kilobyte of text each."""
    return variation(bench, Music("wide", bench.size(300), wide=True), "music.joined")


def uuid(bench: Bench) -> Iterator[Row]:
    """100,000 rows with uuid keys and a timestamptz."""
    return variation(bench, Music("uuids", bench.size(1_000), uuids=True), "music.joined")


def typed(bench: Bench) -> Iterator[Row]:
    """The joined rows with an enum and a boolean, with declared classes and without."""
    db = bench.open(bench.large)
    db.execute("BEGIN")  # Rolled back, so that no other case runs with types.
    for package in ("typed", "untyped"):
        load_mapper(db, mapper_source("typed").replace("PACKAGE", package))
    db.execute(f"SELECT pgbatis.load_types({quote((BENCH / 'mappers' / 'typed.json').read_text())})")
    ours, plain = (replace(mapped(db, "select_list", f"{name}.joined"), name=name) for name in ("typed", "untyped"))
    for contender, expected in ((ours, '["DISC", true]'), (plain, "[1, 1]")):
        first = f"{call('select_list', f'{contender.name}.joined')} #> '{{0,albums,0,tracks,0}}'"
        if db.value(f"SELECT jsonb_build_array(t -> 'format', t -> 'live') FROM (SELECT {first}) s (t)") != expected:
            raise BenchError(f"the first {contender.name} track does not have {expected}")
    race([ours, plain], bench.rounds(ROUNDS))
    db.execute("ROLLBACK")

    yield cost(ours, plain, bar=1.1)

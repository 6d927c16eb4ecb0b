"""The functions of create_api, against select_list with the same arguments."""

from collections.abc import Iterator

from cases.calls import ROUNDS, SAMPLE_ARTIST, check_uncached, one_artist, prepared
from cases.requests import PAGE, repeated
from harness.bench import Bench
from harness.contenders import digest
from harness.race import check_agreement, cost, race
from harness.report import Row


def small(bench: Bench) -> Iterator[Row]:
    """One document of ten joined rows a call, from a generated function and from select_list."""
    bench.use_one_core()
    db = bench.open(bench.small)
    db.execute("SELECT pgbatis.create_api('music', 'music_api')")
    direct = one_artist(bench, db, "select_list", "SELECT pgbatis.select_list('music.one', :id)")
    generated = prepared(bench, "create_api", "SELECT * FROM music_api.one(id => :id)")
    query = f"SELECT jsonb_agg(artist) FROM music_api.one(id => {SAMPLE_ARTIST}) artist"
    generated.digest = lambda: digest(db, query)
    check_agreement([generated, direct])
    check_uncached(db, "music.one", query)
    race([generated, direct], bench.rounds(ROUNDS))

    yield cost(generated, direct, bar=1.2)


def page(bench: Bench) -> Iterator[Row]:
    """The first 20 orders with their lines, from a generated function and from select_list."""
    db = bench.open_shop()
    db.execute("SELECT pgbatis.create_api('shop', 'shop_api')")
    arguments, calls = f"skip => $1, take => {PAGE}", bench.size(100)
    rows = f"shop_api.newest({arguments})"
    direct = repeated(db, "select_list", f"SELECT pgbatis.select_list('shop.newest', {arguments})", 0, calls)
    generated = repeated(db, "create_api", f"SELECT * FROM {rows}", 0, calls)
    query = f"SELECT jsonb_agg(result) FROM {rows.replace('$1', '0')} result"
    generated.digest = lambda: digest(db, query)
    check_agreement([generated, direct])
    check_uncached(db, "shop.newest", query)
    race([generated, direct], bench.rounds(ROUNDS))

    yield cost(generated, direct, bar=1.1)

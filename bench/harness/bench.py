"""What a case is given: the server, connections to data made on first use, and sizes."""

from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager

from harness.data import Music, create_shop
from harness.libpq import Connection
from harness.mybatis import MyBatis, start_mybatis
from harness.server import Server, on_one_core, private_server
from harness.support import mapper_source, quote


def load_mapper(db: Connection, source: str) -> None:
    db.execute(f"SELECT pgbatis.load_mapper({quote(source)}::text)")


class Bench:
    def __init__(self, server: Server, *, quick: bool, with_mybatis: bool) -> None:
        self.server = server
        self.quick = quick
        self._with_mybatis = with_mybatis
        self._schemas: set[str] = set()
        self._resources = ExitStack()
        self._servers = ExitStack()
        self._default_server: Server | None = None

    @classmethod
    @contextmanager
    def start(cls, *, quick: bool, with_mybatis: bool) -> Iterator["Bench"]:
        with private_server(preload=True, tcp=True) as server:
            bench = cls(server, quick=quick, with_mybatis=with_mybatis)
            with bench.case():
                db = bench.connect()
                db.execute("CREATE EXTENSION pgbatis")
                for name in ("music", "tracks", "cached"):
                    load_mapper(db, mapper_source(name))
            with bench._servers:
                yield bench

    @contextmanager
    def case(self) -> Iterator[None]:
        """Connections and JVMs last until the end of the case that asked for them."""
        with self._resources:
            yield

    def use_one_core(self) -> None:
        """For the rest of the case."""
        self._resources.enter_context(on_one_core(self.server))

    def size(self, full: int) -> int:
        return full // 10 if self.quick else full

    def rounds(self, full: int) -> int:
        return max(2, full // 5) if self.quick else full

    def connect(self, schema: str = "public", database: str = "postgres") -> Connection:
        connection = Connection(self.server.conninfo(schema, database))
        return self._resources.enter_context(closing(connection))

    def open(self, music: Music) -> Connection:
        """A new connection that sees this data set."""
        if music.schema not in self._schemas:
            with closing(Connection(self.server.conninfo())) as db:
                music.create(db)
            self._schemas.add(music.schema)
        return self.connect(music.schema)

    def open_shop(self) -> Connection:
        """A new connection to the data of sql/shop.sql, on a server with default settings."""
        if self._default_server is None:
            self._default_server = self._servers.enter_context(private_server(preload=True, tcp=False, tuned=False))
            with closing(Connection(self._default_server.conninfo())) as db:
                db.execute("CREATE EXTENSION pgbatis")
                load_mapper(db, mapper_source("shop"))
                create_shop(db, orders=self.size(120_000), partitions=self.size(1_500))
        return self._resources.enter_context(closing(Connection(self._default_server.conninfo())))

    def mybatis(self, music: Music) -> MyBatis | None:
        if not self._with_mybatis:
            return None
        return self._resources.enter_context(start_mybatis(self.server, music.schema))

    @property
    def large(self) -> Music:
        return Music("large", self.size(3_000))

    @property
    def huge(self) -> Music:
        return Music("huge", self.size(50_000))

    @property
    def small(self) -> Music:
        """Ten joined rows for each artist."""
        return Music("small", 1_000, albums_each=2, tracks_each=5)

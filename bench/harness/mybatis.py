"""The JVM that runs real MyBatis, kept alive between its turns."""

import subprocess
from collections.abc import Iterator
from contextlib import contextmanager

from harness.server import Server
from harness.support import BENCH, BenchError


class MyBatis:
    def __init__(self, process: "subprocess.Popen[str]", way: str = "plain") -> None:
        self._process = process
        self._way = way

    def with_plugin(self) -> "MyBatis":
        """The same JVM. It fails unless the server runs each call."""
        return MyBatis(self._process, "plugin")

    def show(self, statement: str, artist: int = 0) -> str:
        """The result as JSON."""
        return self._ask(f"show {statement} {artist}")

    def time(self, statement: str, calls: int = 1, artists: int = 1) -> float:
        """The seconds for one call, until it has returned beans."""
        return int(self._ask(f"time {statement} {calls} {artists}")) / 1e9 / calls

    def _ask(self, request: str) -> str:
        assert self._process.stdin and self._process.stdout
        print(self._way, request, file=self._process.stdin, flush=True)
        answer: str = self._process.stdout.readline()
        if not answer:
            raise BenchError(f"MyBatis did not answer: {request}")
        return answer


@contextmanager
def start_mybatis(server: Server, schema: str) -> Iterator[MyBatis]:
    url = (
        f"jdbc:postgresql://{server.host}:{server.port}/postgres"
        f"?currentSchema={schema}&prepareThreshold=1&sslmode=disable"
    )
    mappers = [f"{BENCH}/mappers/{name}.xml" for name in ("music", "plugin")]
    command = [f"{BENCH}/mybatis/run", url, "postgres", *mappers]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as jvm:
        yield MyBatis(jvm)

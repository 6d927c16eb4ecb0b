"""A connection through libpq itself: nothing to install, and no driver's work in a timing."""

import ctypes
import functools
import time
from ctypes import c_char_p, c_int, c_void_p

from harness.support import BenchError

SQLSTATE_FIELD = ord("C")
STATUS_SUCCESSES = (1, 2)  # PGRES_COMMAND_OK, PGRES_TUPLES_OK


@functools.cache
def libpq() -> ctypes.CDLL:
    library = ctypes.CDLL("libpq.so.5")
    for name, result, arguments in [
        ("PQconnectdb", c_void_p, [c_char_p]),
        ("PQbackendPID", c_int, [c_void_p]),
        ("PQerrorMessage", c_char_p, [c_void_p]),
        ("PQfinish", None, [c_void_p]),
        ("PQexec", c_void_p, [c_void_p, c_char_p]),
        ("PQresultStatus", c_int, [c_void_p]),
        ("PQresultErrorField", c_char_p, [c_void_p, c_int]),
        ("PQntuples", c_int, [c_void_p]),
        ("PQnfields", c_int, [c_void_p]),
        ("PQgetvalue", c_char_p, [c_void_p, c_int, c_int]),
        ("PQclear", None, [c_void_p]),
    ]:
        function = getattr(library, name)
        function.restype, function.argtypes = result, arguments
    return library


class SqlError(BenchError):
    def __init__(self, message: str, sqlstate: str) -> None:
        super().__init__(message)
        self.sqlstate = sqlstate


class Connection:
    """Each query is a transaction of its own."""

    def __init__(self, conninfo: str) -> None:
        self.conninfo = conninfo
        self._handle: int | None = libpq().PQconnectdb(conninfo.encode())
        self.pid: int = libpq().PQbackendPID(self._handle)
        if self.pid == 0:
            message = self._message()
            self.close()
            raise BenchError(message)

    def close(self) -> None:
        libpq().PQfinish(self._handle)
        self._handle = None

    def time(self, sql: str) -> float:
        """The seconds until the whole result has arrived."""
        query = sql.encode()
        start = time.perf_counter()
        result = self._send(query)
        seconds = time.perf_counter() - start
        libpq().PQclear(result)
        return seconds

    def execute(self, sql: str) -> None:
        libpq().PQclear(self._send(sql.encode()))

    def rows(self, sql: str) -> list[list[str]]:
        pq = libpq()
        result = self._send(sql.encode())
        rows = [
            [pq.PQgetvalue(result, row, column).decode() for column in range(pq.PQnfields(result))]
            for row in range(pq.PQntuples(result))
        ]
        pq.PQclear(result)
        return rows

    def value(self, sql: str) -> str:
        """The first value of the result, which must not be null or empty."""
        rows = self.rows(sql)
        if not rows or not rows[0][0]:
            raise BenchError(f"no value from: {sql[:200]}")
        return rows[0][0]

    def _message(self) -> str:
        message: bytes = libpq().PQerrorMessage(self._handle)
        return message.decode().strip()

    def _send(self, query: bytes) -> int:
        pq = libpq()
        result: int = pq.PQexec(self._handle, query)
        if pq.PQresultStatus(result) not in STATUS_SUCCESSES:
            sqlstate = pq.PQresultErrorField(result, SQLSTATE_FIELD) or b""
            pq.PQclear(result)
            raise SqlError(self._message(), sqlstate.decode())
        return result

"""Private servers, and pgbench against them."""

import os
import re
import subprocess
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path

from harness.libpq import Connection
from harness.support import BENCH, BenchError

# The same for every contender. Nothing runs in the background, and no call gets a second core.
SETTINGS = {
    "shared_buffers": "1GB",
    "work_mem": "256MB",
    "maintenance_work_mem": "512MB",
    "random_page_cost": "1.1",
    "jit": "off",
    "max_parallel_workers_per_gather": "0",
    "autovacuum": "off",
    "synchronous_commit": "off",
    "wal_level": "minimal",
    "max_wal_senders": "0",
    "max_wal_size": "4GB",
    "checkpoint_timeout": "1h",
}

# Run by with-server: tells where the server is, and keeps it up until its input is closed.
HOLD = 'printf "%s\\n" "$PGHOST" "$PGPORT" "$(command -v pgbench)"; read -r _ || true'


@dataclass(frozen=True)
class Server:
    host: str
    port: str
    pgbench_path: str

    def conninfo(self, schema: str = "public", database: str = "postgres") -> str:
        return (
            f"host='{self.host}' port={self.port} user=postgres dbname={database} sslmode=disable"
            f" options='-c search_path={schema} -c client_min_messages=warning'"
        )

    def pgbench(self, arguments: list[str], schema: str = "public", script: str = "") -> str:
        command = [self.pgbench_path, *arguments, self.conninfo(schema)]
        done = subprocess.run(command, input=script, capture_output=True, text=True, check=False)
        if done.returncode != 0:
            raise BenchError(done.stderr.strip())
        return done.stdout

    def time_transactions(self, count: int, arguments: list[str], schema: str = "public", script: str = "") -> float:
        """The seconds for one transaction of a single client with prepared statements."""
        fixed = ["--no-vacuum", "--protocol=prepared", f"--transactions={count}"]
        output = self.pgbench([*fixed, *arguments], schema, script)
        match = re.search(r"^tps = ([0-9.]+)", output, re.MULTILINE)
        if not match:
            raise BenchError(f"pgbench printed no rate: {output}")
        return 1 / float(match[1])


@contextmanager
def private_server(*, preload: bool, tcp: bool, tuned: bool = True, counting: bool = True) -> Iterator[Server]:
    command: list[str | Path] = [BENCH.parent / "scripts" / "with-server"]
    command += ["--preload"] * preload + ["--tcp"] * tcp
    command += [] if counting else ["--set", "pgbatis.server_stats_max=0"]
    for name, value in SETTINGS.items() if tuned else ():
        command += ["--set", f"{name}={value}"]
    command += ["sh", "-c", HOLD]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as run:
        assert run.stdin and run.stdout
        try:
            socket, port, pgbench = (run.stdout.readline().strip() for _ in range(3))
            if not port:
                raise BenchError("the server did not start")
            yield Server("127.0.0.1" if tcp else socket, port, pgbench)
        finally:
            run.stdin.close()
            run.wait()
    if run.returncode != 0:
        raise BenchError("the server did not end well")


@contextmanager
def on_one_core(*servers: Server) -> Iterator[None]:
    """New clients and new backends of these servers share a core.

    Waking an idle core can take longer than a small call does, and by a time that varies.
    """
    pids = [os.getpid()]
    for server in servers:
        with closing(Connection(server.conninfo())) as db:
            pids.append(int(db.value("SELECT pg_read_file('postmaster.pid')").split()[0]))
    cores = os.sched_getaffinity(0)
    try:
        for pid in pids:
            os.sched_setaffinity(pid, {max(cores)})
        yield
    finally:
        for pid in pids:
            os.sched_setaffinity(pid, cores)

"""Runs the steps of a history on several connections, and judges the answers.

A history is run three times from the same start: its calls go to PL/pgSQL ("reference"), to pgbatis
with both caches ("cached"), and to pgbatis with neither ("direct").
"""
import os
import re
import select
import subprocess
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

import statements

HERE = Path(__file__).parent
DATABASE = "pgbatis_histories"
ROLES = "histories_clerk, histories_staff"
MARK = b"@@done\n"
BLOCKED = "blocked by another connection"
# A small max_memory makes small chunks. The time limit only ends a run that hangs.
SETTINGS = ("-c search_path=app -c client_min_messages=warning -c pgbatis.max_memory=4MB -c jit=off "
            "-c statement_timeout=5min")


@dataclass(frozen=True, eq=False)
class Step:
    """One line of a history. README.md lists the actions."""

    connection: str
    action: str
    sql: str = ""

    def __str__(self):
        return f"{self.connection} {self.action} {self.sql}".rstrip()


class Invalid(Exception):
    """The history cannot be run even in PL/pgSQL."""


class Lost(Exception):
    """A connection has ended."""


class Psql:
    def __init__(self, database=DATABASE, settings="", verbosity="sqlstate"):
        self.process = subprocess.Popen(
            ["psql", "-XAtq", "-v", f"VERBOSITY={verbosity}", "-d", database], bufsize=0,
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
            env={**os.environ, "PGOPTIONS": f"{SETTINGS} {settings}", "LC_ALL": "C"})
        self.output = b""
        self.pid = self.ask("SELECT pg_backend_pid()")

    def send(self, sql):
        self.output = b""
        # \reset drops the data of a COPY that was refused.
        ending = "" if sql.endswith("\n") else ";\n"
        self.process.stdin.write(f"{sql}{ending}\\reset\n\\echo ".encode() + MARK)

    def is_done(self, patience=None):
        while not self.output.endswith(MARK):
            if not select.select([self.process.stdout], [], [], patience)[0]:
                return False
            data = self.process.stdout.read(65536)
            if not data:
                raise Lost(self.output.decode())
            self.output += data
        return True

    def answer(self):
        return self.output.removesuffix(MARK).decode().strip()

    def ask(self, sql):
        self.send(sql)
        self.is_done()
        if "ERROR:" in self.answer():
            raise RuntimeError(self.answer())
        return self.answer()

    def close(self):
        self.process.communicate()


class Server:
    """The scratch database, and a connection that watches the others."""

    def __enter__(self):
        self.outside = Psql(os.environ.get("PGDATABASE", "postgres"), verbosity="default")
        self.outside.ask(f"DROP DATABASE IF EXISTS {DATABASE} WITH (FORCE); DROP ROLE IF EXISTS {ROLES}")
        self.outside.ask(f"CREATE DATABASE {DATABASE}; CREATE ROLE histories_staff; CREATE ROLE histories_clerk")
        self.monitor = Psql(verbosity="default")
        self.monitor.ask("CREATE EXTENSION pgbatis;" + (HERE / "reference.sql").read_text())
        self.monitor.ask(statements.load_reference())
        self.runs = 0
        return self

    def __exit__(self, error, *_):
        self.monitor.close()
        if error not in (Lost, KeyboardInterrupt):
            self.outside.ask(f"DROP DATABASE {DATABASE} WITH (FORCE); DROP ROLE {ROLES}")
        self.outside.close()

    def reset(self, mode):
        self.runs += 1
        if self.runs % 50 == 0:
            self.monitor.ask("VACUUM")
        self.monitor.ask((HERE / "schema.sql").read_text())
        if mode != "reference":
            self.monitor.ask(statements.load_mapper(mode == "cached") + "SELECT pgbatis.create_functions('h', 'api')")

    def count_chunks(self):
        """How many chunks the wide statement comes in. Each has one batch of its nested select."""
        self.reset("direct")
        return int(self.monitor.ask(
            "SELECT FROM pgbatis.reset_stats(); SELECT FROM pgbatis.select_cursor('h.stream', '1');"
            "SELECT executions FROM pgbatis.stats() WHERE statement = 'h.items'"))

    def is_waiting(self, psql, or_truncating):
        # VACUUM does not queue for the lock that it needs to truncate a table, but tries again and again.
        return self.monitor.ask(
            f"SELECT pg_blocking_pids(pid) <> '{{}}' OR {or_truncating} AND wait_event = 'VacuumTruncate' "
            f"FROM pg_stat_get_activity({psql.pid})") == "t"

    def disconnect(self, connections):
        pids = f"unnest('{{{','.join(psql.pid for psql in connections)}}}'::int[]) p, pg_stat_get_activity(p)"
        self.monitor.ask(f"SELECT pg_terminate_backend(pid) FROM {pids}")
        for psql in connections:
            psql.close()
        while self.monitor.ask(f"SELECT pid FROM {pids}"):
            pass
        self.monitor.ask("SELECT format('ROLLBACK PREPARED %L', gid) FROM pg_prepared_xacts "
                         "WHERE database = current_database() \\gexec\n")


@dataclass
class Answer:
    text: str
    waited: bool = False
    before: str | None = None  # In the reference run, at the end of a race: what "note" gave.


class Run:
    """One run of a history."""

    def __init__(self, server, mode):
        self.server, self.mode = server, mode
        self.connections, self.started, self.noted = {}, {}, {}
        self.counts = Counter()

    def __enter__(self):
        self.server.reset(self.mode)
        return self

    def __exit__(self, error, *_):
        if error not in (Lost, KeyboardInterrupt):
            self.server.disconnect(self.connections.values())

    def settle(self, psql, starting=False):
        """Returns True once the command has ended, or False once it waits for another connection."""
        while not psql.is_done(0.003 if starting else 0.2):
            if self.server.is_waiting(psql, starting):
                return False
        return True

    def send(self, psql, sql):
        psql.send(statements.expand(sql, self.mode != "reference").replace("\\n", "\n"))

    def collect(self, psql):
        if self.settle(psql):
            return psql.answer()
        if self.mode == "reference":
            raise Invalid(BLOCKED)
        return BLOCKED

    def perform(self, step):
        name, is_reference = step.connection, self.mode == "reference"
        if name not in self.connections:
            self.connections[name] = Psql(settings="-c pgbatis.local_cache_size=0" * (self.mode == "direct"))
        psql = self.connections[name]
        if (name in self.started) != step.action.startswith("finish"):
            raise Invalid(f"out of turn: {step}")

        if step.action == "run":
            self.send(psql, step.sql)
            return Answer(self.collect(psql))
        if step.action == "note":
            if is_reference:
                self.send(psql, step.sql)
                self.noted[name] = self.collect(psql)
        elif step.action == "start":
            if is_reference and name in self.noted:
                self.started[name] = step.sql
            else:
                self.send(psql, step.sql)
                self.started[name] = not self.settle(psql, starting=True)
        elif step.action == "finish":
            if name in self.noted:
                raise Invalid(f"follows a note: {step}")
            return Answer(self.collect(psql), waited=self.started.pop(name))
        elif step.action not in ("finish-after", "finish-either"):
            raise Invalid(f"unknown action: {step}")
        elif not is_reference:
            return Answer(self.collect(psql), waited=self.started.pop(name))
        elif name in self.noted and isinstance(self.started[name], str):
            self.send(psql, self.started.pop(name))
            return Answer(self.collect(psql), before=self.noted.pop(name))
        else:
            raise Invalid(f"follows no note: {step}")
        return Answer("")

    def count_hits(self):
        """Shows that a history has reached the caches."""
        # A key that is repeated within a call is a local hit too, so nested selects are left out.
        nested = {name for s in statements.SELECTS for name in (s.one, s.many)}
        for psql in (psql for name, psql in self.connections.items() if name not in self.started):
            psql.send("SELECT substr(statement, 3), shared_hits, local_hits FROM pgbatis.stats()")
            for name, shared, local in re.findall(r"(\w+)\|(\d+)\|(\d+)", self.collect(psql)):
                self.counts[f"shared hits {self.mode}"] += int(shared)
                self.counts[f"local hits {self.mode}"] += int(local) * (name not in nested)


def allowed(step, reference, answer):
    """The answers that pgbatis may give, by docs/loading.md."""
    if reference.before is None:
        return [reference.text]
    if not answer.waited:
        return [reference.before]
    return [reference.text] + [reference.before] * (step.action == "finish-either")


@dataclass
class Failure:
    step: Step
    mode: str
    got: str
    wanted: list


def compare(server, steps, references, mode, counts):
    """Runs the steps through pgbatis, up to the first wrong answer."""
    with Run(server, mode) as run:
        for step, reference in zip(steps, references, strict=True):
            answer = run.perform(step)
            wanted = allowed(step, reference, answer)
            if answer.text not in wanted:
                return Failure(step, mode, answer.text, wanted)
            run.counts["answers"] += bool(answer.text)
            run.counts["errors"] += "ERROR:" in answer.text
            run.counts["waits"] += answer.waited and "@" in started_by(steps, step).sql
        run.count_hits()
        counts.update(run.counts)
    return None


def started_by(steps, finish):
    return next(s for s in reversed(steps[:steps.index(finish)]) if s.connection == finish.connection)


def replay(server, steps, modes):
    with Run(server, "reference") as run:
        references = [run.perform(step) for step in steps]
    return next(filter(None, (compare(server, steps, references, mode, Counter()) for mode in modes)), None)

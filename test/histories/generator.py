"""Chooses the steps of a history from the kinds that are registered, and the calls and rows that they are about."""
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass

from history import History, Unfit, rows
from statements import KEYS, READS, SELECTS, TABLES, Statement

KINDS = []


@dataclass(frozen=True)
class Kind:
    step: Callable
    weight: float
    always: bool = False  # Otherwise half of the histories have it.
    disruptive: bool = False  # It may not come in the middle of a stream, or of a command that waits.


def kind(weight, **options):
    def register(step):
        KINDS.append(Kind(step, weight, **options))
        return step
    return register


@dataclass(frozen=True)
class Call:
    way: str
    statement: Statement
    key: int

    def __str__(self):
        return f"@{self.way}({self.statement.name}, {self.key})"

    def claims(self):
        locked = [s.locks_rows for s in self.statement.reaches() if s.locks_rows]
        return self.statement.tables(), [claim for table in locked for claim in rows(table)]


class Generator(History):
    """A history keeps to a few statements and kinds, so that its steps meet each other often."""

    def __init__(self, seed, reference, without):
        super().__init__(seed, reference)
        self.kinds = [k for k in KINDS if k.step.__name__ not in without and (k.always or self.chance(0.5))]
        self.statements = self.random.sample([s for s in SELECTS if s.name not in without], 6)
        self.calls = [self.new_call()]
        self.last = "a"

    def generate(self, length, disruptive=True):
        kinds = [k for k in self.kinds if disruptive or not k.disruptive]
        end = len(self.steps) + length
        while len(self.steps) < end:
            if self.last not in self.free_connections() or self.chance(0.45):
                self.last = self.pick(self.free_connections())
            with suppress(Unfit):
                self.any_step(self.last, kinds)

    def any_step(self, connection, kinds):
        self.random.choices(kinds, [k.weight for k in kinds])[0].step(self, connection)

    def new_call(self, statement=None):
        statement = statement or self.pick(self.statements)
        return Call(self.pick(w for w in READS if READS[w].fits(statement)), statement, self.pick(KEYS))

    def some_call(self):
        """Mostly a recent call again, since only that can be a hit."""
        self.calls.append(self.pick(self.calls[-4:]) if self.chance(0.75) else self.new_call())
        return self.calls[-1]

    def some_rows(self, call=None):
        """A table and an owner, mostly those that a recent call reads."""
        call = call or self.pick(self.calls[-3:])
        tables = [table for table in call.statement.tables() if table in TABLES]
        table = self.pick(tables if tables and self.chance(0.9) else TABLES)
        return table, call.key if self.chance(0.7) else self.pick(KEYS)

    def claim_rows(self, connection, call=None):
        table, key = self.some_rows(call)
        self.claim(connection, [table], rows(table, [key]))
        return table, key

    def in_transaction(self, connection):
        return self.transaction(connection) or self.begin(connection)

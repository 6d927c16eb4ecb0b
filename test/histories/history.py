"""A history while it is being generated: its steps so far, and who holds which lock.

Each step runs in PL/pgSQL as it is chosen, so the next one can depend on whether it failed.

pgbatis may lock more tables than PL/pgSQL, or sooner. For all runs to stay alike, a step claims
whatever it might lock, and it never waits unless it is meant to.
"""
import random
from dataclasses import dataclass, field

from server import Step
from statements import KEYS

LEVELS = ("READ COMMITTED", "READ COMMITTED", "REPEATABLE READ", "REPEATABLE READ", "SERIALIZABLE")


class Unfit(Exception):
    """This kind of step cannot go on now, so another is chosen."""


@dataclass(eq=False)
class Transaction:
    level: str
    connection: str | None  # None once it is prepared.
    shared: set = field(default_factory=set)
    exclusive: set = field(default_factory=set)
    savepoints: int = 0
    changed_catalog: bool = False
    reserved: bool = False  # A kind of step that is under way needs it as it is.
    gid: str = ""

    def conflicts(self, shared, exclusive):
        return bool(self.exclusive & {*shared, *exclusive} or self.shared & {*exclusive})


def rows(table, keys=KEYS):
    """The claims on the rows of these owners."""
    return [f"{table} {key}" for key in keys]


class History:
    def __init__(self, seed, reference):
        self.random = random.Random(seed)
        self.reference = reference
        self.steps, self.answers, self.transactions = [], [], []
        self.connections = ["a", "b", "c", "d"]
        self.with_role = set()
        self.serial = 100

    def pick(self, choices):
        choices = list(choices)
        if not choices:
            raise Unfit
        return self.random.choice(choices)

    def chance(self, probability):
        return self.random.random() < probability

    def fresh(self):
        """A number that no row has had."""
        self.serial += 1
        return self.serial

    def transaction(self, connection):
        return next((t for t in self.transactions if t.connection == connection), None)

    def free_connections(self):
        return [c for c in self.connections if not (self.transaction(c) and self.transaction(c).reserved)]

    def add(self, connection, action, sql=""):
        """Adds a step, and returns whether it went without an error."""
        self.steps.append(Step(connection, action, sql))
        self.answers.append(self.reference.perform(self.steps[-1]))
        return "ERROR:" not in self.answers[-1].text

    def run(self, connection, sql):
        """Adds a step. If it fails, so does the kind of step that it is a part of."""
        if not self.add(connection, "run", sql):
            self.recover(connection)
            raise Unfit

    def recover(self, connection):
        transaction = self.transaction(connection)
        if transaction and transaction.savepoints:
            self.add(connection, "run", "ROLLBACK TO s")
        elif transaction and self.chance(0.5):
            self.add(connection, "run", "ROLLBACK AND CHAIN")
        elif transaction:
            self.end(transaction, "ROLLBACK")

    def claim(self, connection, shared=(), exclusive=(), insist=False):
        """Makes sure that these locks are free. To insist is to end the transactions that hold them."""
        own = self.transaction(connection)
        holders = [t for t in self.transactions if t is not own and t.conflicts(shared, exclusive)]
        if holders and (not insist or any(t.reserved for t in holders)):
            raise Unfit
        for holder in holders:
            self.end(holder)
        if own:
            own.shared.update(shared)
            own.exclusive.update(exclusive)

    def begin(self, connection, level=None):
        level = level or self.pick(LEVELS)
        # Which of two serializable transactions fails depends on their plans.
        if level == "SERIALIZABLE" and any(t.level == level for t in self.transactions):
            level = "REPEATABLE READ"
        self.transactions.append(Transaction(level, connection))
        self.run(connection, f"BEGIN ISOLATION LEVEL {level}; SELECT")
        return self.transactions[-1]

    def end(self, transaction, verb=None):
        verb = verb or ("COMMIT" if self.chance(0.8) else "ROLLBACK")
        self.transactions.remove(transaction)
        if transaction.connection:
            self.add(transaction.connection, "run", verb)
        else:
            self.add("z", "run", f"{verb} PREPARED '{transaction.gid}'")
        if transaction.changed_catalog:
            self.catch_up()

    def leave_transaction(self, connection):
        if self.transaction(connection):
            self.end(self.transaction(connection))

    def catch_up(self):
        """A transaction learns of others' DDL when it next takes a new lock. This makes that moment now."""
        for transaction in self.transactions:
            if transaction.connection and transaction.connection not in self.reference.started:
                self.add(transaction.connection, "run", "SELECT pg_relation_size('app.bystander')")

    def administer(self, connection, sql, shared=(), exclusive=()):
        """Runs DDL or the like, as the superuser."""
        self.claim(connection, shared, exclusive, insist=True)
        transaction = self.transaction(connection)
        if transaction:
            transaction.changed_catalog = True
        self.run(connection, "RESET ROLE; " * (connection in self.with_role) + sql)
        if not transaction:
            self.catch_up()

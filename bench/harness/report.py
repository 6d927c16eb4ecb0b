"""Rows of the table: a figure, its spread, and whether it meets its bar and its aim."""

import math
import os
import re
import statistics
from dataclasses import dataclass, replace
from pathlib import Path

from harness.chart import Bar
from harness.libpq import Connection

HEADER = [
    "| Case | Measure | Result | Spread | Medians | Bar | Aim |",
    "|---|---|--:|--:|---|---|---|",
]


@dataclass(frozen=True)
class Goal:
    limit: float
    is_minimum: bool

    def met_by(self, value: float) -> bool:
        return value >= self.limit if self.is_minimum else value <= self.limit


def at_least(limit: float | None) -> Goal | None:
    return None if limit is None else Goal(limit, is_minimum=True)


def at_most(limit: float | None) -> Goal | None:
    return None if limit is None else Goal(limit, is_minimum=False)


@dataclass(frozen=True)
class Row:
    measure: str
    values: list[float]  # one a round; none if there was nothing to measure
    detail: str
    bar: Goal | None = None
    aim: Goal | None = None
    unit: str = "x"
    is_cost: bool = False  # ours is above the line, so less is better
    chart: Bar | None = None

    def charted(self, work: str, rival: str) -> "Row":
        """The same row, as one of the headline figures."""
        median = statistics.median(self.values)
        return replace(self, chart=Bar(work, rival, 1 / median if self.is_cost else median))

    def markdown(self, case: str) -> str:
        result = f"{statistics.median(self.values):.2f}{self.unit}" if self.values else ""
        spread = "{:.2f} to {:.2f}".format(*interval(self.values)) if len(self.values) > 1 else ""
        verdicts = [self._verdict(self.bar), self._verdict(self.aim)]
        return "| " + " | ".join([case, self.measure, result, spread, self.detail, *verdicts]) + " |"

    def _verdict(self, goal: Goal | None) -> str:
        if goal is None:
            return ""
        stated = f"{'≥' if goal.is_minimum else '≤'} {goal.limit:g}{self.unit}"
        if not self.values:
            return f"{stated}: **not measured**"
        verdict = "holds" if goal.met_by(statistics.median(self.values)) else "**missed**"
        low, high = interval(self.values)
        doubt = "" if goal.met_by(low) == goal.met_by(high) else ", within noise"
        return f"{stated}: {verdict}{doubt}"


def interval(values: list[float]) -> tuple[float, float]:
    """A 90% confidence interval of the median, by the sign test; the range of under 8 values."""
    ordered, count = sorted(values), len(values)
    trimmed = 0
    while sum(math.comb(count, k) for k in range(trimmed + 2)) <= 0.05 * 2**count:
        trimmed += 1
    return ordered[trimmed], ordered[-1 - trimmed]


def duration(seconds: float) -> str:
    if seconds < 0.001:
        return f"{seconds * 1e6:.0f} µs"
    return f"{seconds * 1e3:,.{1 if seconds < 0.1 else 0}f} ms"


def time_ratio(measure: str, above: list[float], below: list[float], bar: Goal | None, aim: Goal | None) -> Row:
    """Times are divided round by round, which cancels what slowed a whole round."""
    ratios = [a / b for a, b in zip(above, below, strict=True)]
    medians = f"{duration(statistics.median(above))} / {duration(statistics.median(below))}"
    return Row(measure, ratios, medians, bar, aim)


def describe_run(db: Connection, *, quick: bool) -> str:
    model = re.search(r"^model name\s*: (.*)", Path("/proc/cpuinfo").read_text(), re.MULTILINE)
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 2**30
    return (
        f"{model[1] if model else os.uname().machine}, {len(os.sched_getaffinity(0))} cores,"
        f" {memory:.0f} GB, load {os.getloadavg()[0]:.1f} at the start;"
        f" PostgreSQL {db.value('SHOW server_version')}."
        " A result is the median over the rounds; its spread is a 90% confidence interval."
        + (" **A quick run: the bars are meant for ten times this work.**" if quick else "")
    )

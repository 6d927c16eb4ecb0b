"""Checks that contenders agree, then times them in turns."""

import statistics
from collections.abc import Callable
from dataclasses import dataclass, field, replace

from harness.report import Row, at_least, at_most, duration, time_ratio
from harness.support import BenchError, say

# A hand-written form stays in the race if its trial was within this factor of the best.
FINALIST_MARGIN = 1.2


@dataclass
class Contender:
    name: str
    run: Callable[[], float]  # returns seconds
    digest: Callable[[], str] | None = None  # of its result; a floor has none
    times: list[float] = field(default_factory=list)


def check_agreement(contenders: list[Contender]) -> None:
    """Run each contender once, which also warms it up."""
    names_by_digest: dict[str, list[str]] = {}
    for contender in contenders:
        if contender.digest:
            names_by_digest.setdefault(contender.digest(), []).append(contender.name)
        else:
            contender.run()
    if len(names_by_digest) > 1:
        camps = " against ".join(str(names) for names in names_by_digest.values())
        raise BenchError(f"results differ: {camps}")


def finalists(trials: list[tuple[Contender, float]]) -> list[Contender]:
    """Those that could be the fastest, by the seconds of one trial each."""
    for form, seconds in trials:
        say(f"  trial of {form.name}: {duration(seconds)}")
    limit = FINALIST_MARGIN * min(seconds for _, seconds in trials)
    return [form for form, seconds in trials if seconds <= limit]


def race(contenders: list[Contender], rounds: int) -> None:
    """Every other round runs backwards, so that drift and order favour nobody."""
    for number in range(rounds):
        for contender in reversed(contenders) if number % 2 else contenders:
            contender.times.append(contender.run())
    for contender in contenders:
        say(f"  {contender.name}: {duration(statistics.median(contender.times))}")


def fastest(contenders: list[Contender]) -> Contender:
    return min(contenders, key=lambda contender: statistics.median(contender.times))


def speedup(ours: Contender, theirs: Contender, bar: float | None = None, aim: float | None = None) -> Row:
    """How many times faster ours is."""
    measure = f"{theirs.name} / {ours.name}"
    return time_ratio(measure, theirs.times, ours.times, at_least(bar), at_least(aim))


def cost(ours: Contender, base: Contender, bar: float | None = None, aim: float | None = None) -> Row:
    """How many times as long ours takes."""
    measure = f"{ours.name} / {base.name}"
    return replace(time_ratio(measure, ours.times, base.times, at_most(bar), at_most(aim)), is_cost=True)

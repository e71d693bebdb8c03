"""How often the test for holes in a log alarms on honest logs, and how often it finds a hole. All logs are made up.

python -m benchmarks.silence [LOGS FOR EACH CELL]
"""

import sys
from collections.abc import Callable, Iterable

import numpy as np

from gridaudit.ledger.arrays import Floats, Ints
from gridaudit.ledger.silence import incredible_stretches
from gridaudit.ledger.silent_feeders import implausibly_silent

EVENTS_A_DAY = (0.05, 0.15, 0.4, 0.7, 1, 3, 10, 50)
_LENGTHS = (182, 365, 730)
_FEEDERS = 18

Pattern = Callable[[np.random.Generator, Ints], Floats]
"""From days of the year to how likely an event is on each, on any scale."""


def _storms(rng: np.random.Generator, days: Ints) -> Floats:
    """A storm a month, of two and a half days on average. Storms bring two thirds of the events."""
    rate = np.ones(len(days))
    for first in rng.integers(len(days), size=rng.poisson(len(days) / 30)):
        rate[first : first + rng.geometric(0.4)] += 2 * rng.lognormal(2, 1)
    return rate


def _seasons(_: np.random.Generator, days: Ints) -> Floats:
    rate: Floats = 10 ** (np.sin(2 * np.pi * days / 365) / 2)
    return rate


PATTERNS: dict[str, Pattern] = {
    "Steady": lambda _, days: np.ones(len(days)),
    "Weekends a tenth as busy": lambda _, days: np.where(days % 7 < 5, 10.0, 1.0),
    "Storms": _storms,
    "Seasons, tenfold from low to high": _seasons,
    "Seasons and storms": lambda rng, days: _seasons(rng, days) * _storms(rng, days),
    "Sudden rainy season, fivefold": lambda _, days: np.where(days % 365 < 150, 5.0, 1.0),
    "Sudden rainy season, tenfold": lambda _, days: np.where(days % 365 < 150, 10.0, 1.0),
}
HOLES: dict[str, tuple[int, list[range]]] = {
    "A month missing": (182, [range(60, 91)]),
    "Two months missing, apart": (182, [range(31, 60), range(91, 121)]),
    "One month alone": (182, [range(91), range(121, 182)]),
    "The first month missing": (182, [range(31)]),
    "The last 22 days missing": (182, [range(160, 182)]),
    "The last 3 days missing": (182, [range(179, 182)]),
    "A month missing in two years of history": (730, [range(120, 151)]),
    "The first of two years missing": (730, [range(365)]),
}
"""The days of the log, and those whose rows are taken out."""


def made_up_log(rng: np.random.Generator, pattern: Pattern, events_a_day: float, days: int) -> Ints:
    """For each day, the hours in which some event starts. The log begins on any day of the year."""
    rate = pattern(rng, np.arange(days) + rng.integers(365))
    return rng.binomial(24, 1 - np.exp(-rate / rate.mean() * events_a_day / 24))


def alarms(hours_with_rows: Ints) -> list[range]:
    every_day = np.ones(len(hours_with_rows), dtype=bool)
    if not hours_with_rows.any():  # a period with no row at all
        return [range(len(every_day))]
    return incredible_stretches(hours_with_rows, every_day, ~every_day)


def false_alarms(pattern: Pattern, events_a_day: float, logs: int) -> float:
    rng = np.random.default_rng(1)
    made = (made_up_log(rng, pattern, events_a_day, _LENGTHS[number % len(_LENGTHS)]) for number in range(logs))
    return sum(bool(alarms(log)) for log in made) / logs


def holes_found(days: int, holes: list[range], events_a_day: float, logs: int) -> float:
    """The share of steady logs in which every hole lies within some stretch that is reported."""
    rng, found = np.random.default_rng(2), 0
    for _ in range(logs):
        log = made_up_log(rng, PATTERNS["Steady"], events_a_day, days)
        for hole in holes:
            log[hole] = 0
        reported = alarms(log)
        found += all(any(hole[0] in each and hole[-1] in each for each in reported) for hole in holes)
    return found / logs


def feeders_named(events_a_day: float, logs: int, lost: int) -> float:
    """The share of half-years in which some feeder is named, once the rows of `lost` feeders are taken out.

    Feeders differ in size, and about fifteenfold in faults for each point.
    """
    rng, named = np.random.default_rng(3), 0
    for _ in range(logs):
        points = np.ceil(rng.lognormal(3.5, 0.8, _FEEDERS))
        faults = points * rng.lognormal(0, 0.7, _FEEDERS)
        days_with_rows = rng.binomial(182, 1 - np.exp(-events_a_day * faults / faults.sum())).astype(np.float64)
        days_with_rows[:lost] = 0
        named += bool(implausibly_silent(days_with_rows, points).any())
    return named / logs


def _row(title: str, shares: Iterable[float], decimals: int) -> None:
    print(f"| {title} | {' | '.join(f'{100 * share:.{decimals}f}' for share in shares)} |")


def _heading(title: str) -> None:
    print(f"\n| {title} | {' | '.join(map(str, EVENTS_A_DAY))} |\n|---|{'--:|' * len(EVENTS_A_DAY)}")


def main(logs: int) -> None:
    _heading("False alarms in %, by events a day")
    honest = {name: [false_alarms(each, rate, logs) for rate in EVENTS_A_DAY] for name, each in PATTERNS.items()}
    for name, shares in honest.items():
        _row(name, shares, 1)
    _row("A feeder named", (feeders_named(rate, logs, 0) for rate in EVENTS_A_DAY), 1)
    print(f"\nUnconfirmed silence in {np.mean(list(honest.values())):.2%} of all the honest logs.")
    _heading("Found in %, by events a day")
    for name, (days, holes) in HOLES.items():
        _row(name, (holes_found(days, holes, rate, logs // 5) for rate in EVENTS_A_DAY), 0)
    for name, lost in (("One feeder of 18 missing", 1), ("One feeder of 18 alone", _FEEDERS - 1)):
        _row(name, (feeders_named(rate, logs // 5, lost) for rate in EVENTS_A_DAY), 0)


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 1000)

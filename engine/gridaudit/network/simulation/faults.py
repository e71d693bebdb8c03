"""Which faults happen in simulated years, when, and how long they take to repair. Devices play no part here."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import polars as pl

from gridaudit.ledger.arrays import Bools, Floats, Groups, Ints, prefix_sums
from gridaudit.model.distributions import Distribution, parse_distribution
from gridaudit.network.simulation.keyed import DrawPurpose, Keys, numbered_keys, uniform

YEAR_BITS = 32  # a year's position and a second within it share one integer


@dataclass(frozen=True, eq=False)
class FaultEvents:
    """The faults of a batch of years, sorted by `year`, a position in the batch, and by the `second` of that year.

    `fault` is a row of `Network.faults`, and `key` gives the event's own random numbers.
    """

    key: Keys
    year: Ints
    second: Ints
    fault: Ints
    repair_h: Floats


class _WeightedChoice:
    """Picks rows by their weights, given as running sums. A guide table spares nearly every binary search."""

    def __init__(self, sums: Floats) -> None:
        self._edges = sums[:-1] / sums[-1:]
        self._cells = 2 ** min(max(len(sums).bit_length() + 6, 12), 22)
        row = np.searchsorted(self._edges, np.arange(self._cells + 2) / self._cells, "right")
        self._guide = np.where(row[:-1] == row[1:], row[:-1], -1)

    def draw(self, chance: Floats) -> Ints:
        row: Ints = self._guide[(chance * self._cells).astype(np.int64)]
        split = np.flatnonzero(row < 0)
        row[split] = np.searchsorted(self._edges, chance[split], "right")
        return row


class FaultProcess:
    """All the failure modes of a network as one Poisson process, whose events are shared out by rate."""

    def __init__(self, faults: pl.DataFrame) -> None:
        uncertain = faults["rate_distribution"].is_not_null().to_numpy()
        self._fixed, self._uncertain = np.flatnonzero(~uncertain), np.flatnonzero(uncertain)
        sums = np.cumsum(faults["rate"].to_numpy()[self._fixed])
        self._fixed_rate = float(sums[-1]) if len(sums) else 0.0
        self._fixed_modes = _WeightedChoice(sums)
        self._least, self._counts = _poisson_table(self._fixed_rate)
        self._scale = faults["rate_scale"].to_numpy()[self._uncertain]
        self._rate_kind, self._rates = _kinds(faults["rate_distribution"].gather(self._uncertain))
        self._repair_kind, self._repairs = _kinds(faults["repair_distribution"])
        self._repair_h = faults["repair_h"].to_numpy()

    @property
    def uncertain_rates(self) -> int:
        return len(self._uncertain)

    def draw(self, years: Keys, seconds: int) -> FaultEvents:
        """The events of years that are `seconds` long. Each year has the same rates, leap year or not."""
        sums = self._drawn_sums(years) if len(self._uncertain) else None
        count = self._count(uniform(years, DrawPurpose.COUNT), sums)
        year = np.repeat(np.arange(len(years)), count)
        key = numbered_keys(numbered_keys(years, count - np.cumsum(count))[year], np.arange(1, len(year) + 1))
        # When a fault happens has no bearing on what it is, so the times can be sorted by themselves.
        instant = (uniform(key, DrawPurpose.START) * seconds).astype(np.int64) + (year << YEAR_BITS)
        instant.sort()
        fault = self._fault(uniform(key, DrawPurpose.MODE), year, sums)
        return FaultEvents(key, year, instant & (2**YEAR_BITS - 1), fault, self._repair(key, fault))

    def _drawn_sums(self, years: Keys) -> Floats:
        """A row for each year: all the fixed rates, then each uncertain one as drawn for that year, summed so far."""
        rates = uniform(numbered_keys(years[:, None], np.arange(len(self._uncertain))), DrawPurpose.RATE)
        for distribution, columns in _by_kind(self._rates, self._rate_kind):
            rates[:, columns] = distribution.quantile(rates[:, columns])
        return np.cumsum(np.column_stack([np.full(len(years), self._fixed_rate), rates * self._scale]), axis=1)

    def _count(self, chance: Floats, sums: Floats | None) -> Ints:
        if sums is None:
            return self._least + self._counts.draw(chance)
        from scipy.special import pdtr

        mean = sums[:, -1]
        return _bisect(np.ceil(mean + _poisson_margin(mean)).astype(np.int64), lambda count: pdtr(count, mean) < chance)

    def _fault(self, chance: Floats, year: Ints, sums: Floats | None) -> Ints:
        if sums is None:
            return self._fixed_modes.draw(chance)
        mark = chance * sums[year, -1]
        column = _bisect(np.full(len(year), len(self._uncertain)), lambda column: sums[year, column] <= mark)
        fault, fixed = self._uncertain[column - 1], np.flatnonzero(column == 0)
        if len(self._fixed):
            fault[fixed] = self._fixed[self._fixed_modes.draw(mark[fixed] / self._fixed_rate)]
        return fault

    def _repair(self, key: Keys, fault: Ints) -> Floats:
        hours = self._repair_h[fault]
        if self._repairs:
            chance = uniform(key, DrawPurpose.REPAIR)
            for distribution, events in _by_kind(self._repairs, self._repair_kind[fault]):
                hours[events] = distribution.quantile(chance[events])
        return hours


def _kinds(texts: pl.Series) -> tuple[Ints, list[Distribution]]:
    """The distinct distributions, and the one that each row has, or -1."""
    kind = texts.rank("dense").cast(pl.Int64).fill_null(0).to_numpy() - 1
    return kind, [parse_distribution(text) for text in texts.drop_nulls().unique().sort()]


def _by_kind(distributions: list[Distribution], kind: Ints) -> Iterator[tuple[Distribution, Ints]]:
    """Each distribution that some rows have, with those rows."""
    groups = Groups.of(kind + 1, len(distributions) + 1)
    for number in np.flatnonzero(np.diff(groups.offsets)[1:]):
        yield distributions[number], groups.members[groups.offsets[number + 1] : groups.offsets[number + 2]]


def _bisect(most: Ints, falls_short: Callable[[Ints], Bools]) -> Ints:
    """For each row, the least number from 0 to its `most` that does not fall short."""
    low, high = np.zeros_like(most), most
    for _ in range(int(most.max(initial=0)).bit_length()):
        middle = (low + high) >> 1
        beyond = falls_short(middle) & (middle < high)
        low, high = np.where(beyond, middle + 1, low), np.where(beyond, high, middle)
    return low


def _poisson_margin(mean: Any) -> Any:
    """A Poisson count strays further than this from its mean less often than a float can tell."""
    return 10 * mean**0.5 + 30


def _poisson_table(mean: float) -> tuple[int, _WeightedChoice]:
    """The least count that can be drawn, and how many more."""
    if not mean:
        return 0, _WeightedChoice(np.ones(1))
    counts = np.arange(max(0, int(mean - _poisson_margin(mean))), int(mean + _poisson_margin(mean)))
    logs = prefix_sums(np.log(mean / counts[1:]))
    return int(counts[0]), _WeightedChoice(np.cumsum(np.exp(logs - logs.max())))

"""The test for stretches without rows that the rest of a log makes incredible.

It counts days with rows, not rows, so that a storm of a thousand rows is no more evidence than the few days that it
lasted. Days are positions in arrays here. `benchmarks/silence.py` measures the false alarms and what is caught, and
`docs/coverage.md` gives the method and the figures.
"""

from dataclasses import dataclass
from math import exp, lgamma

import numpy as np

from gridaudit.ledger.arrays import Bools, Ints

SHORTEST_TESTED = 7  # days; any log may have a week of holidays or fine weather, unless it is busy round the clock
_COMPARED = 30  # days with rows that make up one part of the log
_FEWEST_WITH_ROWS, _FEWEST_DAYS = 10, 15  # a smaller part may be a single storm, and shows nothing
# Seasons and storms make long stretches likelier than their chance says, the more so if only one side is known.
_CHANCE, _CHANCE_BETWEEN_SAMPLES = 1e-4, 3e-3
_MONTH, _OTHER_SEASON = 30, 0.2  # after a month the season may have changed, so each further day counts as a fifth
_BUSY_HOURS, _BUSY_SHARE = 8, 0.95


@dataclass(frozen=True)
class _Sample:
    """How many days of some part of the log have rows, and how many have none."""

    with_rows: int
    without_rows: int

    @property
    def is_enough(self) -> bool:
        return self.with_rows >= _FEWEST_WITH_ROWS and self.with_rows + self.without_rows >= _FEWEST_DAYS

    def chance_of(self, days: float) -> float:
        """That so many days running have no row, at a daily rate that is known only from this sample.

        This is the tail of the beta-geometric distribution, with a uniform prior.

        >>> round(_Sample(with_rows=8, without_rows=0).chance_of(1), 6)
        0.1
        """
        empty, total = self.without_rows + 1, self.with_rows + self.without_rows + 2
        return exp(lgamma(empty + days) - lgamma(empty) + lgamma(total) - lgamma(total + days))


def stretches(days: Bools) -> list[range]:
    """The runs of marked days.

    >>> stretches(np.array([True, True, False, True]))
    [range(0, 2), range(3, 4)]
    """
    edges = np.flatnonzero(np.diff(days, prepend=False, append=False)).tolist()
    return [range(first, after) for first, after in zip(edges[::2], edges[1::2], strict=True)]


def incredible_stretches(hours_with_rows: Ints, is_checked: Bools, is_confirmed: Bools) -> list[range]:
    """The stretches among the checked days that should have had rows, in order of time.

    `hours_with_rows` says, for each day, in how many of its hours some row starts. Days that are not checked serve
    only for comparison. Days that are confirmed to have had no interruption are left aside altogether.
    """
    has_rows = hours_with_rows > 0
    is_empty = ~has_rows & ~is_confirmed
    checked = stretches(is_empty & is_checked)
    if _is_busy(hours_with_rows[is_checked & (has_rows | is_empty)]):
        return checked

    everywhere = [*checked, *stretches(is_empty & ~is_checked)]
    chances_to_occur = int((has_rows & is_checked).sum()) + 1  # a stretch could have begun after any day with rows
    is_compared = is_checked & (has_rows | is_empty)
    waiting = sorted((stretch for stretch in checked if len(stretch) >= SHORTEST_TESTED), key=len)

    def is_incredible(stretch: range, samples: list[_Sample]) -> bool:
        enough = sum(sample.is_enough for sample in samples)
        if not enough:
            return False
        days = min(len(stretch), _MONTH) + max(len(stretch) - _MONTH, 0) * _OTHER_SEASON
        chance = max(sample.chance_of(days) for sample in samples) * chances_to_occur
        return chance < (_CHANCE_BETWEEN_SAMPLES if enough == 2 else _CHANCE)

    found = [each for each in waiting if is_incredible(each, _neighbours(each, has_rows, is_empty, everywhere))]
    for stretch in found:
        is_compared[stretch] = False
    for stretch in reversed([each for each in waiting if each not in found]):
        is_compared[stretch] = False
        if not is_incredible(stretch, [_quietest_part(has_rows[is_compared])]):
            break
        found.append(stretch)
    return sorted(found, key=lambda stretch: stretch.start)


def _is_busy(hours_with_rows: Ints) -> bool:
    """Whether nearly every day has rows at many hours, once the longest stretches without rows are left aside."""
    lengths = sorted(map(len, stretches(hours_with_rows == 0)))
    left_aside = sum(length for length in lengths[:-1] if length >= SHORTEST_TESTED) + sum(lengths[-1:])
    busy_days = int((hours_with_rows >= _BUSY_HOURS).sum())
    return busy_days >= max(SHORTEST_TESTED, _BUSY_SHARE * (len(hours_with_rows) - left_aside))


def _neighbours(stretch: range, has_rows: Bools, is_empty: Bools, others: list[range]) -> list[_Sample]:
    """The log just before the stretch and just after it, each as far as the next stretch of half its length.

    Stopping there keeps two missing months from excusing each other. In a sparse log it leaves too little to go by.
    """
    long = [other for other in others if 2 * len(other) >= len(stretch)]
    first = max((other.stop for other in long if other.stop <= stretch.start), default=0)
    after = min((other.start for other in long if other.start >= stretch.stop), default=len(has_rows))
    samples = []
    for side in (np.arange(first, stretch.start)[::-1], np.arange(stretch.stop, after)):
        nearest = side[: np.searchsorted(np.cumsum(has_rows[side]), _COMPARED) + 1]
        if has_rows[nearest].any():
            samples.append(_Sample(int(has_rows[nearest].sum()), int(is_empty[nearest].sum())))
    return samples


def _quietest_part(has_rows: Bools) -> _Sample:
    """Of all the runs of days that hold the same number of days with rows, the longest."""
    edges = np.concatenate([[-1], np.flatnonzero(has_rows), [len(has_rows)]])
    with_rows = min(_COMPARED, len(edges) - 2)
    longest = int((edges[with_rows + 1 :] - edges[: -with_rows - 1]).max()) - 1
    return _Sample(with_rows, longest - with_rows)

"""The times within rejoined interruptions during which supply was back."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from gridaudit.ledger.arrays import Ints, expand_ranges

Clock = Callable[[Ints], Ints]
"""For each instant, how many of the microseconds before it count. Only differences have a meaning."""


@dataclass(frozen=True)
class Gaps:
    """The gaps of interruption `i` are the elements `offsets[i]:offsets[i + 1]` of `start` and `end`."""

    offsets: Ints
    start: Ints
    end: Ints

    def time_within(self, interruptions: Ints, first: Ints, after: Ints, clock: Clock) -> Ints:
        """For each of these interruptions, the time of its gaps that lies between its `first` and its `after`."""
        owner, gap = expand_ranges(self.offsets[interruptions], self.offsets[interruptions + 1])
        start = np.clip(self.start[gap], first[owner], after[owner])
        end = np.clip(self.end[gap], first[owner], after[owner])
        total = np.zeros(len(interruptions), dtype=np.int64)
        np.add.at(total, owner, clock(end) - clock(start))
        return total

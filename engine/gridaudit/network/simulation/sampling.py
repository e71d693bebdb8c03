"""Draw what happens in each of many faults, from the same outcomes that prediction weighs."""

from collections.abc import Callable

import numpy as np

from gridaudit.ledger.arrays import Floats, Ints, expand_ranges, offsets, prefix_sums
from gridaudit.network.restoration.spans import Restoration
from gridaudit.network.simulation.keyed import Keys, Use, branch, members, uniform


class Sampler:
    """Holds the running sums that every draw needs, so build it once for a network."""

    def __init__(self, restoration: Restoration) -> None:
        trips, parts = restoration.trips, len(restoration.part_trip)
        self._site = restoration.fault_site
        self._trips = offsets(trips.site, len(restoration.site_zone)), prefix_sums(trips.probability)
        self._first_part = offsets(restoration.part_trip, len(trips.site))
        self._cases = offsets(restoration.case_part, parts), prefix_sums(restoration.case_probability)
        self._first_span = offsets(restoration.span_case, len(restoration.case_part))
        self._is_certain = len(restoration.case_part) == len(trips.site)  # then a trip is its own part and case

    def draw(self, faults: Ints, keys: Keys) -> tuple[Ints, Ints]:
        """Draw how protection, ties and generators behave in each event; `faults` holds its row of `Network.faults`.

        Returns pairs of an event's index and a row of `Restoration.spans`, sorted by event. An event's spans do not
        overlap.
        """
        trip = _choose(*self._trips, self._site[faults], lambda rows: uniform(keys[rows], Use.TRIP))
        if self._is_certain:
            return expand_ranges(self._first_span[trip], self._first_span[1:][trip])
        event, part = expand_ranges(self._first_part[trip], self._first_part[trip + 1])

        def chance(rows: Ints) -> Floats:
            place = part[rows] - self._first_part[trip[event[rows]]]
            return uniform(members(branch(keys[event[rows]], Use.CASE), place), Use.CASE)

        case = _choose(*self._cases, part, chance)
        index, span = expand_ranges(self._first_span[case], self._first_span[case + 1])
        return event[index], span


def _choose(first: Ints, before: Floats, group: Ints, chance: Callable[[Ints], Floats]) -> Ints:
    """One of the rows `first[g]:first[g + 1]` for each group `g`; `before` sums their probabilities."""
    if len(first) == len(before):  # every group has one row
        return group
    chosen, last = first[group], first[group + 1] - 1
    open_ = np.flatnonzero(last > chosen)
    drawn = np.searchsorted(before, before[chosen[open_]] + chance(open_), "right") - 1
    chosen[open_] = np.minimum(drawn, last[open_])
    return chosen

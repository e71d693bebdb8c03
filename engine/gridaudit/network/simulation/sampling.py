"""Draw how protection and backup sources behave in each fault, with the probabilities that prediction uses."""

from collections.abc import Callable

import numpy as np

from gridaudit.ledger.arrays import Floats, Ints, expand_ranges, offsets, prefix_sums
from gridaudit.network.restoration.outage_ranges import Restoration
from gridaudit.network.simulation.keyed import DrawPurpose, Keys, derived_keys, numbered_keys, uniform


class RestorationSampler:
    """Holds the running sums that every draw needs, so build it once for a network."""

    def __init__(self, restoration: Restoration) -> None:
        trips, parts = restoration.trips, len(restoration.group_trip)
        self._fault_class = restoration.fault_class
        self._trips = offsets(trips.fault_class, len(restoration.class_zone)), prefix_sums(trips.probability)
        self._first_group = offsets(restoration.group_trip, len(trips.fault_class))
        self._cases = offsets(restoration.case_group, parts), prefix_sums(restoration.case_probability)
        self._first_range = offsets(restoration.range_case, len(restoration.case_group))
        self._is_certain = len(restoration.case_group) == len(
            trips.fault_class
        )  # then a trip is its own group and case

    def draw(self, faults: Ints, keys: Keys) -> tuple[Ints, Ints]:
        """Draw how protection, ties and generators behave in each event; `faults` holds its row of `Network.faults`.

        Returns pairs of an event's index and a row of `Restoration.ranges`, sorted by event. An event's ranges do not
        overlap.
        """
        trip = _choose(*self._trips, self._fault_class[faults], lambda rows: uniform(keys[rows], DrawPurpose.TRIP))
        if self._is_certain:
            return expand_ranges(self._first_range[trip], self._first_range[1:][trip])
        event, group = expand_ranges(self._first_group[trip], self._first_group[trip + 1])

        def chance(rows: Ints) -> Floats:
            place = group[rows] - self._first_group[trip[event[rows]]]
            return uniform(numbered_keys(derived_keys(keys[event[rows]], DrawPurpose.CASE), place), DrawPurpose.CASE)

        case = _choose(*self._cases, group, chance)
        index, range_row = expand_ranges(self._first_range[case], self._first_range[case + 1])
        return event[index], range_row


def _choose(first: Ints, before: Floats, group: Ints, chance: Callable[[Ints], Floats]) -> Ints:
    """One of the rows `first[g]:first[g + 1]` for each group `g`; `before` sums their probabilities."""
    if len(first) == len(before):  # every group has one row
        return group
    chosen, last = first[group], first[group + 1] - 1
    undecided = np.flatnonzero(last > chosen)
    drawn = np.searchsorted(before, before[chosen[undecided]] + chance(undecided), "right") - 1
    chosen[undecided] = np.minimum(drawn, last[undecided])
    return chosen

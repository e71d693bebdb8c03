"""The system's indices in each simulated year.

Most outages overlap no other, so their whole range of load points is added to an index at once. Only those that may
overlap are listed point by point, to be merged by the same rule as the rows of a log.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from gridaudit.ledger.arrays import Bools, Floats, Ints, expand_ranges, prefix_sums, sum_by_group
from gridaudit.ledger.overlaps import resolve_overlaps
from gridaudit.network.indices import LINEAR_INDICES, point_weights
from gridaudit.network.restoration.outage_ranges import is_sustained
from gridaudit.network.simulation.faults import YEAR_BITS, FaultEvents
from gridaudit.network.simulation.years import NetworkSimulator, SimulatedOutages, whole_seconds

_PAIRS_AN_EVENT = 30


class YearlyIndexCalculator:
    """Computes the indices that are weighted sums over load points, leaving out those whose weight is missing."""

    def __init__(self, simulator: NetworkSimulator) -> None:
        self.simulator, ranges, restoration = simulator, simulator.ranges, simulator.restoration
        weights = {index: point_weights(simulator.network, index) for index in LINEAR_INDICES}
        self._of_points = {index: each for index, each in weights.items() if each is not None}
        before = {index: prefix_sums(each) for index, each in self._of_points.items()}
        self._of_ranges = {index: sums[ranges.stop] - sums[ranges.start] for index, sums in before.items()}
        fault_class, classes = restoration.trips.fault_class[restoration.range_trip()], len(restoration.class_zone)
        first, after = np.full(classes, simulator.network.points.height), np.zeros(classes, np.int64)
        np.minimum.at(first, fault_class, ranges.start)
        np.maximum.at(after, fault_class, ranges.stop)
        self._first, self._after = first[restoration.fault_class], after[restoration.fault_class]

    def measure(self, outages: SimulatedOutages, years: int) -> dict[str, Floats]:
        """An interruption counts, whole, in the year in which it starts."""
        simulator, events = self.simulator, outages.events
        overlapping = self._may_overlap(events)[outages.event]
        if simulator.is_partial.any():
            overlapping |= np.isin(outages.event, outages.event[simulator.is_partial[outages.range_row]])
        rows = np.flatnonzero(overlapping)
        found = self._summed(
            self._of_ranges, outages.range_row, events.year[outages.event], outages.seconds, years, rows
        )
        if not len(rows):
            return found
        row, point = simulator.by_point(outages, rows)
        event = outages.event[row]
        year, start = events.year[event], events.second[event]
        supply, end = year * simulator.network.points.height + point, start + outages.seconds[row]
        merged = resolve_overlaps(supply, start, end, end, simulator.cause[events.fault[event]], event.take)
        order = np.lexsort((merged.start, supply[merged.log_row]))  # sums must not depend on the other years of a block
        head, seconds = merged.log_row[order], (merged.end - merged.start)[order]
        rest = self._summed(self._of_points, point[head], year[head], seconds, years, rows[:0])
        return {index: values + rest[index] for index, values in found.items()}

    def _summed(
        self, weights: dict[str, Floats], place: Ints, year: Ints, seconds: Ints, years: int, left_out: Ints
    ) -> dict[str, Floats]:
        hours = seconds / 3600
        sustained = is_sustained(self.simulator.network, hours)
        momentary = ~sustained
        sustained[left_out] = momentary[left_out] = False
        times = sustained.astype(np.float64)
        figures: dict[str, NDArray[Any]] = {
            "failure_rate": times,
            "unavailability_h": hours * times,
            "momentary_rate": momentary,
        }
        sums = {}
        for index, weight in weights.items():
            figure, _ = LINEAR_INDICES[index]
            if figure == "momentary_rate" and not momentary.any():
                sums[index] = np.zeros(years)
            else:
                sums[index] = sum_by_group(year, weight[place] * figures[figure], years)
        return sums

    def _may_overlap(self, events: FaultEvents) -> Bools:
        """Events that begin before another is repaired and reach some of the same points, and those others."""
        start = (events.year << YEAR_BITS) + events.second
        end = start + whole_seconds(self.simulator.location_h[events.fault] + events.repair_h)
        overlaps = np.zeros(len(start), bool)
        early = np.flatnonzero(start[1:] <= end[:-1])
        after = np.searchsorted(start, end[early], "right")
        if (after - early).sum() > _PAIRS_AN_EVENT * len(start):
            return ~overlaps
        index, other = expand_ranges(early + 1, after)
        one = early[index]
        a, b = events.fault[one], events.fault[other]
        shared = (self._first[a] < self._after[b]) & (self._first[b] < self._after[a])
        overlaps[one[shared]] = overlaps[other[shared]] = True
        return overlaps

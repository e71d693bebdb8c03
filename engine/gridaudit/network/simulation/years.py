"""Simulated years of a network: its faults, put through the restoration model, as the rows of a log."""

from dataclasses import dataclass

import numpy as np

from gridaudit.ledger.arrays import Bools, Floats, Ints, expand_ranges, sum_by_group
from gridaudit.model.errors import InputError, Problem
from gridaudit.model.messages import msg
from gridaudit.network.location.hours import location_hours, location_hours_by_fault
from gridaudit.network.network import Network
from gridaudit.network.restoration.outage_ranges import hours_out, restore
from gridaudit.network.simulation.faults import FaultEvents, FaultProcess
from gridaudit.network.simulation.keyed import DrawPurpose, derived_keys, numbered_keys, uniform, year_keys
from gridaudit.network.simulation.sampling import RestorationSampler

_LONGEST_S = 2**30  # 34 years: a heavy tail must not overflow the clock
_MOST_A_YEAR = 20_000_000


@dataclass(frozen=True, eq=False)
class SimulatedOutages:
    """Pairs of one of the `events` and a row of `Restoration.ranges`, sorted by event, with the whole seconds out."""

    events: FaultEvents
    event: Ints
    range_row: Ints
    seconds: Ints


class NetworkSimulator:
    """Build it once for a network. It keeps nothing between draws, so threads can share it."""

    def __init__(self, network: Network) -> None:
        self.network, self.restoration = network, restore(network)
        self.ranges, faults = self.restoration.ranges, network.faults
        self.is_partial: Bools = self.ranges.share_to - self.ranges.share_from < 1
        self.cause: Ints = faults["cause"].to_physical().to_numpy().astype(np.int64)
        self.location_h = location_hours_by_fault(network, location_hours(network))
        rate = faults["rate"].to_numpy()
        self.events_a_year = float(rate.sum())
        self.ranges_a_year = self._a_year(rate, np.ones(len(self.is_partial)))
        self.rows_a_year = self._a_year(rate, (self.ranges.stop - self.ranges.start).astype(np.float64))
        if (most := max(self.events_a_year, self.rows_a_year)) > _MOST_A_YEAR:
            message = msg(
                "one year would have {n} interruptions of points, which is too many to simulate", n=round(most)
            )
            remedy = msg("Check that failure rates are a year, or take fewer feeders.")
            raise InputError(Problem("", message, remedy, code="too_many_interruptions"))
        self.fault_process, self._sampler = FaultProcess(faults), RestorationSampler(self.restoration)

    def draw(self, seed: int, years: Ints, seconds: int, back: int = 0) -> SimulatedOutages:
        """The years with these numbers, each `seconds` long; or the years of warm-up that lie `back` before them."""
        events = self.fault_process.draw(year_keys(seed, years, back), seconds)
        event, range_row = self._sampler.draw(events.fault, events.key)
        location_h = self.location_h[events.fault][event] if self.location_h.any() else np.zeros(1)
        repair_h = events.repair_h[event]
        hours = hours_out(self.ranges.remote_h[range_row], self.ranges.manual_h[range_row], location_h, repair_h)
        return SimulatedOutages(events, event, range_row, whole_seconds(hours))

    def by_point(self, outages: SimulatedOutages, rows: Ints) -> tuple[Ints, Ints]:
        """Pairs of one of these rows of the outages and a point that it leaves out, as a row of `Network.points`.

        A log has no part of a point. So where a generator carries a share of the load, each point is carried, whole,
        with that probability.
        """
        range_row = outages.range_row[rows]
        index, point = expand_ranges(self.ranges.start[range_row], self.ranges.stop[range_row])
        if self.is_partial[range_row].any():
            range_row, key = range_row[index], outages.events.key[outages.event[rows[index]]]
            share = uniform(numbered_keys(derived_keys(key, DrawPurpose.SHARE), point), DrawPurpose.SHARE)
            is_out = (self.ranges.share_from[range_row] <= share) & (share < self.ranges.share_to[range_row])
            index, point = index[is_out], point[is_out]
        return rows[index], point

    def _a_year(self, rate: Floats, of_ranges: Floats) -> float:
        restoration = self.restoration
        fault_class = restoration.trips.fault_class[restoration.range_trip()]
        of_classes = sum_by_group(fault_class, restoration.range_probability() * of_ranges, len(restoration.class_zone))
        return float((of_classes[restoration.fault_class] * rate).sum())


def whole_seconds(hours: Floats) -> Ints:
    seconds = hours * 3600
    return np.rint(np.minimum(seconds, _LONGEST_S, out=seconds), out=seconds).astype(np.int64)

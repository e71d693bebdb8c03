"""Simulated years of a network: its faults, put through the restoration model, as the rows of a log."""

from dataclasses import dataclass

import numpy as np

from gridaudit.ledger.arrays import Bools, Floats, Ints, expand_ranges, sum_by_group
from gridaudit.model.errors import InputError, Problem
from gridaudit.network.location.hours import by_fault, location_hours
from gridaudit.network.network import Network
from gridaudit.network.restoration.spans import hours_out, restore
from gridaudit.network.simulation.faults import Events, Hazard
from gridaudit.network.simulation.keyed import Use, branch, members, uniform, year_keys
from gridaudit.network.simulation.sampling import Sampler

_LONGEST_S = 2**30  # 34 years: a heavy tail must not overflow the clock
_MOST_A_YEAR = 20_000_000


@dataclass(frozen=True, eq=False)
class Outages:
    """Pairs of one of the `events` and a row of `Restoration.spans`, sorted by event, with the whole seconds out."""

    events: Events
    event: Ints
    span: Ints
    seconds: Ints


class Simulator:
    """Build it once for a network. It keeps nothing between draws, so threads can share it."""

    def __init__(self, network: Network) -> None:
        self.network, self.restoration = network, restore(network)
        self.spans, faults = self.restoration.spans, network.faults
        self.is_shared: Bools = self.spans.share_to - self.spans.share_from < 1
        self.cause: Ints = faults["cause"].to_physical().to_numpy().astype(np.int64)
        self.location_h = by_fault(network, location_hours(network))
        rate = faults["rate"].to_numpy()
        self.events_a_year = float(rate.sum())
        self.spans_a_year = self._a_year(rate, np.ones(len(self.is_shared)))
        self.rows_a_year = self._a_year(rate, (self.spans.stop - self.spans.start).astype(np.float64))
        if (most := max(self.events_a_year, self.rows_a_year)) > _MOST_A_YEAR:
            message = f"one year would have {most:,.0f} interruptions of points, which is too many to simulate"
            raise InputError(Problem("", message, "Check that failure rates are a year, or take fewer feeders."))
        self.hazard, self._sampler = Hazard(faults), Sampler(self.restoration)

    def draw(self, seed: int, years: Ints, seconds: int, back: int = 0) -> Outages:
        """The years with these numbers, each `seconds` long; or the years of warm-up that lie `back` before them."""
        events = self.hazard.draw(year_keys(seed, years, back), seconds)
        event, span = self._sampler.draw(events.fault, events.key)
        location_h = self.location_h[events.fault][event] if self.location_h.any() else np.zeros(1)
        repair_h = events.repair_h[event]
        hours = hours_out(self.spans.remote_h[span], self.spans.manual_h[span], location_h, repair_h)
        return Outages(events, event, span, whole_seconds(hours))

    def by_point(self, outages: Outages, rows: Ints) -> tuple[Ints, Ints]:
        """Pairs of one of these rows of the outages and a point that it leaves out, as a row of `Network.points`.

        A log has no part of a point. So where a generator carries a share of the load, each point is carried, whole,
        with that probability.
        """
        span = outages.span[rows]
        index, point = expand_ranges(self.spans.start[span], self.spans.stop[span])
        if self.is_shared[span].any():
            span, key = span[index], outages.events.key[outages.event[rows[index]]]
            share = uniform(members(branch(key, Use.SHARE), point), Use.SHARE)
            is_out = (self.spans.share_from[span] <= share) & (share < self.spans.share_to[span])
            index, point = index[is_out], point[is_out]
        return rows[index], point

    def _a_year(self, rate: Floats, of_spans: Floats) -> float:
        restoration = self.restoration
        site = restoration.trips.site[restoration.span_trip()]
        of_sites = sum_by_group(site, restoration.span_probability() * of_spans, len(restoration.site_zone))
        return float((of_sites[restoration.fault_site] * rate).sum())


def whole_seconds(hours: Floats) -> Ints:
    seconds = hours * 3600
    return np.rint(np.minimum(seconds, _LONGEST_S, out=seconds), out=seconds).astype(np.int64)

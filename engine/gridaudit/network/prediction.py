"""The interruptions to expect at each load point: every outcome of every fault, weighted by how often it happens."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from gridaudit.ledger.arrays import Bools, Floats, Ints, expand_ranges, prefix_sums, sorted_unique, sum_by_group
from gridaudit.network.location.hours import location_hours, location_hours_by_fault
from gridaudit.network.network import Network
from gridaudit.network.restoration.outage_ranges import OutageRanges, Restoration, hours_out, is_sustained, restore

_BATCH = 1 << 18


@dataclass(frozen=True, eq=False)
class FaultContributions:
    """Each row pairs a row of `Network.faults` with a row of `Restoration.ranges` that this fault can interrupt.

    `rate` is how many times a year that happens, multiplied by the share of the load that is out. `hours` is how long.
    """

    fault: Ints
    range_row: Ints
    rate: Floats
    hours: Floats
    sustained: Bools


@dataclass(frozen=True, eq=False)
class Prediction:
    """Yearly means for each of `Network.points`: sustained interruptions, momentary ones, and sustained hours."""

    failure_rate: Floats
    momentary_rate: Floats
    unavailability_h: Floats


def fault_contributions(network: Network, restoration: Restoration, location_h: Floats) -> Iterator[FaultContributions]:
    """What every fault adds to every outage range, in batches that bound memory. `location_h` is by section number."""
    ranges, first, fault_class = restoration.ranges, restoration.first_range(), restoration.fault_class
    weight = restoration.range_probability() * (ranges.share_to - ranges.share_from)
    rate, repair_h = network.faults["rate"].to_numpy(), network.faults["repair_h"].to_numpy()
    locating_h = location_hours_by_fault(network, location_h)
    before = prefix_sums(np.diff(first)[fault_class])
    bounds = sorted_unique(np.append(np.searchsorted(before, np.arange(0, before[-1], _BATCH)), len(fault_class)))
    for low, high in pairwise(bounds):
        fault, range_row = expand_ranges(first[fault_class[low:high]], first[fault_class[low:high] + 1])
        fault += low
        hours = hours_out(ranges.remote_h[range_row], ranges.manual_h[range_row], locating_h[fault], repair_h[fault])
        yield FaultContributions(fault, range_row, rate[fault] * weight[range_row], hours, is_sustained(network, hours))


def predict_points(
    network: Network, restoration: Restoration | None = None, location_h: Floats | None = None
) -> Prediction:
    """`location_h`, by section number, replaces the network's own. Pass `restoration` if it is at hand."""
    restoration = restoration or restore(network)
    location_h = location_hours(network) if location_h is None else location_h
    sums = np.zeros((3, len(restoration.range_case)))
    for batch in fault_contributions(network, restoration, location_h):
        sustained = batch.rate * batch.sustained
        for total, values in zip(sums, (sustained, batch.rate - sustained, sustained * batch.hours), strict=True):
            np.add.at(total, batch.range_row, values)
    return Prediction(*(sum_over_points(restoration.ranges, total, network.points.height) for total in sums))


def sum_over_points(ranges: OutageRanges, values: Floats, points: int) -> Floats:
    """For each load point, the sum of the values of the ranges that hold it. It is exactly 0 where they all are."""
    some = values != 0
    start, stop, values = ranges.start[some], ranges.stop[some], values[some]
    held = np.cumsum(np.bincount(start, minlength=points + 1) - np.bincount(stop, minlength=points + 1))
    sums = np.cumsum(sum_by_group(start, values, points + 1) - sum_by_group(stop, values, points + 1))
    return np.where(held > 0, np.maximum(sums, 0), 0.0)[:-1]

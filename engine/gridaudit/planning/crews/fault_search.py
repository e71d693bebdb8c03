"""What a search plan costs: who waits while the crew looks for a fault in each zone, and how long each drive takes."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gridaudit.ledger.arrays import Floats, Ints, offsets, prefix_sums, sum_by_group
from gridaudit.model.network_settings import CrewSettings
from gridaudit.network.location.decisions import decision_tree
from gridaudit.network.location.hours import given_location_hours
from gridaudit.network.location.parts import SearchParts
from gridaudit.network.network import Network
from gridaudit.network.prediction import fault_contributions
from gridaudit.network.restoration.outage_ranges import Restoration, is_sustained


@dataclass(frozen=True, eq=False)
class FaultSearch:
    """A part, numbered as in `SearchPart`. `weight` is the SAIDI of an hour's search, by faulted zone.

    `leg_h[a, b]` is the time to drive from stop `a` to stop `b` and open it.
    """

    parent: Ints
    weight: Floats
    leg_h: Floats

    def __len__(self) -> int:
        return len(self.parent)

    @cached_property
    def end(self) -> Ints:
        """Zone `z` and all below it are `z:end[z]`."""
        end = list(range(1, len(self) + 1))
        for zone, above in reversed(list(enumerate(self.parent.tolist()))[1:]):
            end[above] = max(end[above], end[zone])
        return np.array(end)

    def sides(self, zones: Ints, stop: int) -> tuple[Ints, Ints]:
        """Of these zones, those below the device and the others."""
        low, high = zones.searchsorted((stop, self.end[stop]))
        return zones[low:high], np.concatenate([zones[:low], zones[high:]])

    def within(self, zones: Ints, position: int) -> "FaultSearch":
        """What is left when the crew stands at a stop and the fault is in one of these zones."""
        stops = np.append(position, zones[1:])
        parent = np.append(-1, zones.searchsorted(self.parent[zones[1:]]))
        return FaultSearch(parent, self.weight[zones], self.leg_h[np.ix_(stops, stops)])

    def hours(self, order: Sequence[int]) -> Floats:
        """From setting out until the search ends, by faulted zone."""
        tree, hours = decision_tree(self.parent.tolist(), order), np.zeros(len(self))
        for stop in order:
            hours[stop] = hours[tree.previous[stop]] + self.leg_h[tree.previous[stop], stop]
        return hours[tree.last]


@dataclass(frozen=True, eq=False)
class ThresholdOutages:
    """Outages that need not grow with the search: a slow remote way back may end them, or they may be momentary.

    After a search of `t` hours in `zone`, each lasts `min(remote_h, t + rest_h)` and adds `weight` times that to SAIDI.
    """

    zone: Ints
    weight: Floats
    remote_h: Floats
    rest_h: Floats

    def only(self, rows: Ints | slice) -> "ThresholdOutages":
        return ThresholdOutages(*(column[rows] for column in vars(self).values()))

    def saidi(self, network: Network, search_h: Floats) -> Floats:
        """Of each outage, given the hours of its search."""
        hours = np.minimum(self.remote_h, search_h + self.rest_h)
        return self.weight * hours * is_sustained(network, hours)


def fault_searches(
    network: Network,
    crews: CrewSettings,
    restoration: Restoration,
    parts: SearchParts,
    customers: Floats,
    numbers: Ints,
) -> Iterator[tuple[FaultSearch, ThresholdOutages]]:
    """For the parts with these numbers. `customers` is each point's share of all."""
    weight, waits = _stakes(network, crews, restoration, parts, customers)
    first_wait, topology = offsets(waits.zone, len(weight)), network.topology
    reach_km = topology.tree.sum_from_root(np.nan_to_num(topology.length_km))[parts.node]
    fork_km = (reach_km + np.roll(reach_km, 1) - topology.distance_km(np.roll(parts.node, 1), parts.node)) / 2
    from_base_km = topology.distance_km(parts.node[parts.first[:-1].repeat(np.diff(parts.first))], parts.node)
    for number in numbers:
        part = parts[number]
        stops = part.stops
        leg_h = _distances(reach_km[stops], fork_km[stops], from_base_km[stops]) / crews.speed_kmh + crews.operation_h
        own = waits.only(slice(first_wait[stops.start], first_wait[stops.stop]))
        own = ThresholdOutages(own.zone - stops.start, own.weight, own.remote_h, own.rest_h)
        yield _settled(network, crews, FaultSearch(np.array(part.parent), weight[stops], leg_h), own)


def _stakes(
    network: Network, crews: CrewSettings, restoration: Restoration, parts: SearchParts, customers: Floats
) -> tuple[Floats, ThresholdOutages]:
    """By zone, the weight of those who always wait for the crew; and the outages of those who may, sorted by zone."""
    ranges, faults, before = restoration.ranges, network.faults, prefix_sums(customers)
    at, repair_h = faults["at"].to_numpy(), faults["repair_h"].to_numpy()
    searched = np.isnan(given_location_hours(network))[at] & ~faults["planned"].to_numpy()
    weight, doubtful = np.zeros(len(parts.parent)), [np.zeros((4, 0))]
    for batch in fault_contributions(network, restoration, np.zeros(len(network.topology.tree))):
        zone, remote_h = parts.of_section[at[batch.fault]], ranges.remote_h[batch.range_row]
        hit = batch.rate * (before[ranges.stop] - before[ranges.start])[batch.range_row]
        rest_h = crews.alert_h + np.minimum(ranges.manual_h[batch.range_row], repair_h[batch.fault])
        waiting = searched[batch.fault] & (hit > 0) & (remote_h > rest_h) & is_sustained(network, remote_h)
        sure = waiting & np.isinf(remote_h) & is_sustained(network, rest_h)
        weight += sum_by_group(zone[sure], hit[sure], len(weight))
        doubtful.append(np.stack([zone, hit, remote_h, rest_h])[:, waiting & ~sure])
    rows = np.concatenate(doubtful, axis=1)
    rows = rows[:, np.argsort(rows[0], kind="stable")]
    return weight, ThresholdOutages(rows[0].astype(np.int64), *rows[1:])


def _distances(reach_km: Floats, fork_km: Floats, from_base_km: Floats) -> Floats:
    """Between all stops. The ways from the source to two of them part at the earliest fork among the stops between."""
    later = np.triu(np.ones((len(reach_km), len(reach_km)), bool), 1)
    shared_km = np.minimum.accumulate(np.where(later, fork_km, reach_km.max()), axis=1)
    between = np.where(later, np.maximum(reach_km[:, None] + reach_km - 2 * shared_km, 0), 0)
    between[0] = from_base_km
    return between + between.T


def _settled(
    network: Network, crews: CrewSettings, task: FaultSearch, waits: ThresholdOutages
) -> tuple[FaultSearch, ThresholdOutages]:
    """Leaves in doubt only the outages that a plan can carry across the remote time or the limit of a momentary one."""
    farthest_h = np.append(0, task.leg_h[0, 1:])
    np.maximum.at(farthest_h, task.parent[1:], task.leg_h[0, 1:])
    visits = np.bincount(task.parent[1:], minlength=len(task)) + (task.parent >= 0)
    shortest_h = (farthest_h + (visits - 1) * crews.operation_h)[waits.zone] + waits.rest_h
    longest_h = (len(task) - 1) * task.leg_h.max() + waits.rest_h
    sure = (waits.remote_h >= longest_h) & is_sustained(network, shortest_h)
    weight = task.weight + sum_by_group(waits.zone[sure], waits.weight[sure], len(task))
    return FaultSearch(task.parent, weight, task.leg_h), waits.only(
        np.flatnonzero(~sure & (waits.remote_h > shortest_h))
    )

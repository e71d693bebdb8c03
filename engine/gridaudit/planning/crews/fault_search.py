"""What a search plan costs: who waits while the crew looks for a fault, and how long each drive takes."""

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
    """The search for a fault in one part, whose zones and stops are numbered as in `SearchPart`.

    Stop 0 is the crew's base, and stop `z` is the device between zone `z` and the zone `parent[z]` upstream of it.
    `weight[z]` is what each hour of searching for faults in zone `z` adds to SAIDI. `visit_h[a, b]` is the time to
    drive from stop `a` to stop `b` and open it.
    """

    parent: Ints
    weight: Floats
    visit_h: Floats

    def __len__(self) -> int:
        return len(self.parent)

    @cached_property
    def end(self) -> Ints:
        """Zone `z` and all zones downstream of it are `z:end[z]`."""
        end = list(range(1, len(self) + 1))
        parent = self.parent.tolist()
        for zone in range(len(self) - 1, 0, -1):
            end[parent[zone]] = max(end[parent[zone]], end[zone])
        return np.array(end)

    def sides(self, zones: Ints, stop: int) -> tuple[Ints, Ints]:
        """Divide these zones into those downstream of the device and the others."""
        low, high = zones.searchsorted((stop, self.end[stop]))
        return zones[low:high], np.concatenate([zones[:low], zones[high:]])

    def within(self, zones: Ints, position: int) -> "FaultSearch":
        """The search that is left when the crew stands at a stop and knows that the fault is in one of these zones."""
        stops = np.append(position, zones[1:])
        parent = np.append(-1, zones.searchsorted(self.parent[zones[1:]]))
        return FaultSearch(parent, self.weight[zones], self.visit_h[np.ix_(stops, stops)])

    def hours(self, order: Sequence[int]) -> Floats:
        """For a fault in each zone, the time from setting out until the search ends."""
        tree, hours = decision_tree(self.parent.tolist(), order), np.zeros(len(self))
        for stop in order:
            hours[stop] = hours[tree.previous[stop]] + self.visit_h[tree.previous[stop], stop]
        return hours[tree.last]


@dataclass(frozen=True, eq=False)
class ThresholdOutages:
    """Outages that are not linear in the search time: a slow remote transfer may end them, or they may be momentary.

    After a search of `t` hours in `zone`, each lasts `min(remote_h, t + rest_h)` and adds `weight` times that to SAIDI.
    """

    zone: Ints
    weight: Floats
    remote_h: Floats
    rest_h: Floats

    def only(self, rows: Ints | slice) -> "ThresholdOutages":
        return ThresholdOutages(*(column[rows] for column in vars(self).values()))

    def saidi(self, network: Network, search_h: Floats) -> Floats:
        """What each outage adds to SAIDI, given the hours of its search."""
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
    """The search in each of the parts with these numbers. `customers` is each point's share of all."""
    weight, outages = _waiting_customers(network, crews, restoration, parts, customers)
    first_outage, topology = offsets(outages.zone, len(weight)), network.topology
    from_source_km = topology.tree.sum_from_root(np.nan_to_num(topology.length_km))[parts.node]
    # How far from the source the paths to each stop and to the stop before it run together.
    fork_km = (
        from_source_km + np.roll(from_source_km, 1) - topology.distance_km(np.roll(parts.node, 1), parts.node)
    ) / 2
    from_base_km = topology.distance_km(parts.node[parts.first[:-1].repeat(np.diff(parts.first))], parts.node)
    for number in numbers:
        part = parts[number]
        stops = part.stops
        visit_h = (
            _distances(from_source_km[stops], fork_km[stops], from_base_km[stops]) / crews.speed_kmh + crews.operation_h
        )
        own = outages.only(slice(first_outage[stops.start], first_outage[stops.stop]))
        own = ThresholdOutages(own.zone - stops.start, own.weight, own.remote_h, own.rest_h)
        yield _without_linear_outages(network, crews, FaultSearch(np.array(part.parent), weight[stops], visit_h), own)


def _waiting_customers(
    network: Network, crews: CrewSettings, restoration: Restoration, parts: SearchParts, customers: Floats
) -> tuple[Floats, ThresholdOutages]:
    """Who is without supply during a search.

    The first result is by zone, and weighs the customers who wait for the crew however long it takes. The second holds
    the outages of the other customers who may have to wait, sorted by zone.
    """
    ranges, faults, before = restoration.ranges, network.faults, prefix_sums(customers)
    at, repair_h = faults["at"].to_numpy(), faults["repair_h"].to_numpy()
    searched = np.isnan(given_location_hours(network))[at] & ~faults["planned"].to_numpy()
    weight, threshold_rows = np.zeros(len(parts.parent)), [np.zeros((4, 0))]
    for batch in fault_contributions(network, restoration, np.zeros(len(network.topology.tree))):
        zone, remote_h = parts.of_section[at[batch.fault]], ranges.remote_h[batch.range_row]
        saifi = batch.rate * (before[ranges.stop] - before[ranges.start])[batch.range_row]
        rest_h = crews.alert_h + np.minimum(ranges.manual_h[batch.range_row], repair_h[batch.fault])
        waiting = searched[batch.fault] & (saifi > 0) & (remote_h > rest_h) & is_sustained(network, remote_h)
        linear = waiting & np.isinf(remote_h) & is_sustained(network, rest_h)
        weight += sum_by_group(zone[linear], saifi[linear], len(weight))
        threshold_rows.append(np.stack([zone, saifi, remote_h, rest_h])[:, waiting & ~linear])
    rows = np.concatenate(threshold_rows, axis=1)
    rows = rows[:, np.argsort(rows[0], kind="stable")]
    return weight, ThresholdOutages(rows[0].astype(np.int64), *rows[1:])


def _distances(from_source_km: Floats, fork_km: Floats, from_base_km: Floats) -> Floats:
    """The distances along the network between all stops.

    Stops are in depth-first order, so the paths from the source to two of them separate at the earliest fork of the
    stops that are numbered between them.
    """
    later = np.triu(np.ones((len(from_source_km), len(from_source_km)), bool), 1)
    shared_km = np.minimum.accumulate(np.where(later, fork_km, from_source_km.max()), axis=1)
    between = np.where(later, np.maximum(from_source_km[:, None] + from_source_km - 2 * shared_km, 0), 0)
    between[0] = from_base_km
    return between + between.T


def _without_linear_outages(
    network: Network, crews: CrewSettings, search: FaultSearch, outages: ThresholdOutages
) -> tuple[FaultSearch, ThresholdOutages]:
    """Keep only the outages whose threshold lies between the shortest and the longest possible search.

    Any other either grows with the search under every plan, and joins `weight`, or is the same under every plan.
    """
    farthest_h = np.append(0, search.visit_h[0, 1:])
    np.maximum.at(farthest_h, search.parent[1:], search.visit_h[0, 1:])
    visits = np.bincount(search.parent[1:], minlength=len(search)) + (search.parent >= 0)
    shortest_h = (farthest_h + (visits - 1) * crews.operation_h)[outages.zone] + outages.rest_h
    longest_h = (len(search) - 1) * search.visit_h.max() + outages.rest_h
    linear = (outages.remote_h >= longest_h) & is_sustained(network, shortest_h)
    weight = search.weight + sum_by_group(outages.zone[linear], outages.weight[linear], len(search))
    depends_on_plan = ~linear & (outages.remote_h > shortest_h)
    return FaultSearch(search.parent, weight, search.visit_h), outages.only(np.flatnonzero(depends_on_plan))

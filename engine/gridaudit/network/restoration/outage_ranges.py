"""The restoration model: for any fault, who is out and until when.

Faults that are restored alike share a *site*: the same zone, and the same nature. At a site one *trip* happens: which
protection opens. A trip has *parts*, which are independent; in each part one *case* happens: which ties and generators
work. A case lists *spans*: ranges of points with the times of their quickest ways back. None of this depends on the
time to find or to repair the fault, which `hours_out` adds.
"""

from dataclasses import dataclass, replace

import numpy as np

from gridaudit.ledger.arrays import Bools, Floats, Ints, offsets
from gridaudit.network.network import Network
from gridaudit.network.restoration.backup_cases import enumerate_cases
from gridaudit.network.restoration.backup_sources import backup_probabilities
from gridaudit.network.restoration.load_blocks import cut_load_blocks
from gridaudit.network.restoration.paths import restoration_paths
from gridaudit.network.restoration.protection import Trips, enumerate_trips
from gridaudit.network.restoration.zone_ranges import ZoneRanges, build_zone_ranges
from gridaudit.network.zones import Zones, switching_zones

_PERMANENT, _TEMPORARY, _PLANNED = _NATURES = range(3)


@dataclass(frozen=True, eq=False)
class OutageRanges:
    """Of each of the points `start:stop` of `Network.points`, the part from `share_from` to `share_to` is out.

    It can be back `remote_h` after the fault, or `manual_h` after the fault is found; infinite where there is no such
    way. A blink has a `remote_h` of 0. The part is 0 to 1 unless a generator is too small for its island.
    """

    start: Ints
    stop: Ints
    share_from: Floats
    share_to: Floats
    remote_h: Floats
    manual_h: Floats

    def only(self, rows: Ints) -> "OutageRanges":
        return OutageRanges(*(column[rows] for column in vars(self).values()))


@dataclass(frozen=True, eq=False)
class Restoration:
    """Each level is sorted by the one above it: `trips` by site, parts by trip, cases by part, spans by case."""

    zones: Zones
    fault_class: Ints
    class_zone: Ints
    trips: Trips
    group_trip: Ints
    case_group: Ints
    case_probability: Floats
    range_case: Ints
    ranges: OutageRanges

    def range_trip(self) -> Ints:
        return self.group_trip[self.case_group[self.range_case]]

    def range_probability(self) -> Floats:
        """The chance of each span, given a fault at its site."""
        return self.trips.probability[self.range_trip()] * self.case_probability[self.range_case]

    def first_range(self) -> Ints:
        """The spans of site `i` are `first_range[i]:first_range[i + 1]`."""
        return offsets(self.trips.fault_class[self.range_trip()], len(self.class_zone))


def hours_out(remote_h: Floats, manual_h: Floats, location_h: Floats, repair_h: Floats) -> Floats:
    """How long a span is out. Nobody waits longer than the repair."""
    return np.minimum(remote_h, location_h + np.minimum(manual_h, repair_h))


def is_sustained(network: Network, hours: Floats) -> Bools:
    return hours > network.settings.sustained_min / 60 + 1e-9


def restore(network: Network) -> Restoration:
    """Work out the restoration of every row of `network.faults`."""
    zones = switching_zones(network)
    zone_ranges = build_zone_ranges(network, zones)
    fault_class, class_zone, nature, measured = _fault_classes(network, zones)
    trips = enumerate_trips(zones, class_zone, nature == _TEMPORARY, nature == _PLANNED)
    options = restoration_paths(
        network, zone_ranges, class_zone[trips.fault_class], trips.opened, measured[trips.fault_class]
    )
    # Where nothing stays open the range is empty, and lies at the start of what blinks.
    start = zone_ranges.start[np.where(trips.opened < 0, trips.momentary, trips.opened)]
    stop = np.where(trips.opened < 0, start, zone_ranges.stop[trips.opened])
    blocks, constraints = cut_load_blocks(options, start, stop, len(zone_ranges.points_before))
    cases = enumerate_cases(blocks.trip, len(start), constraints, backup_probabilities(network))

    block, point = cases.block, zone_ranges.points_before
    out = OutageRanges(
        point[blocks.start[block]],
        point[blocks.stop[block]],
        blocks.share_from[block],
        blocks.share_to[block],
        *cases.hours.T,
    )
    # Planned work is switched beforehand, so whoever has another way is not interrupted at all.
    switched_beforehand = (nature[trips.fault_class] == _PLANNED)[blocks.trip[block]] & np.isfinite(
        np.minimum(out.remote_h, out.manual_h)
    )
    momentary_case, momentary = _momentary_ranges(zone_ranges, trips, start, stop)
    ranges = OutageRanges(*map(np.concatenate, zip(vars(out).values(), vars(momentary).values(), strict=True)))
    case = np.concatenate([np.where(switched_beforehand, -1, cases.case), momentary_case])

    group_order, group_number = _sort_order(cases.group_trip)
    case_order, case_number = _sort_order(group_number[cases.case_group])
    rows = np.flatnonzero((case >= 0) & (ranges.start < ranges.stop))
    rows = rows[np.argsort(case_number[case[rows]], kind="stable")]
    return Restoration(
        zones,
        fault_class,
        class_zone,
        trips,
        cases.group_trip[group_order],
        group_number[cases.case_group][case_order],
        cases.case_probability[case_order],
        *_merge_adjacent(case_number[case[rows]], ranges.only(rows)),
    )


def _fault_classes(network: Network, zones: Zones) -> tuple[Ints, Ints, Ints, Ints]:
    """Each fault's site; and each site's zone, nature, and section if the interaction matrix lists it or else -1."""
    faults, count = network.faults, len(zones.tree)
    listed = np.unique(network.interactions["at"].to_numpy())
    place = zones.of_section.copy()
    place[listed] = count + np.arange(len(listed))
    nature = faults["temporary"].to_numpy() * _TEMPORARY + faults["planned"].to_numpy() * _PLANNED
    key = place[faults["at"].to_numpy()] * len(_NATURES) + nature
    present = np.bincount(key) > 0
    place, nature = np.divmod(np.flatnonzero(present), len(_NATURES))
    zone = np.concatenate([np.arange(count), zones.of_section[listed]])
    return (np.cumsum(present) - 1)[key], zone[place], nature, np.concatenate([np.full(count, -1), listed])[place]


def _momentary_ranges(zone_ranges: ZoneRanges, trips: Trips, start: Ints, stop: Ints) -> tuple[Ints, OutageRanges]:
    """What a reclosing device interrupts for a moment, on either side of the slots that stay out."""
    trip = np.flatnonzero(trips.momentary >= 0)
    zone, point, rows = trips.momentary[trip], zone_ranges.points_before, 2 * len(trip)
    first, last = (
        np.concatenate([zone_ranges.start[zone], stop[trip]]),
        np.concatenate([start[trip], zone_ranges.stop[zone]]),
    )
    ranges = OutageRanges(
        point[first], point[last], np.zeros(rows), np.ones(rows), np.zeros(rows), np.full(rows, np.inf)
    )
    return np.tile(trip, 2), ranges


def _sort_order(keys: Ints) -> tuple[Ints, Ints]:
    """The order that sorts the keys, and each one's place in it."""
    order = np.argsort(keys, kind="stable")
    place = np.empty_like(order)
    place[order] = np.arange(len(order))
    return order, place


def _merge_adjacent(case: Ints, ranges: OutageRanges) -> tuple[Ints, OutageRanges]:
    """Neighbouring spans that fare alike become one."""
    continues = np.zeros(len(case), bool)
    continues[1:] = ranges.start[1:] == ranges.stop[:-1]
    for column in (case, ranges.share_from, ranges.share_to, ranges.remote_h, ranges.manual_h):
        continues[1:] &= column[1:] == column[:-1]
    first = np.flatnonzero(~continues)
    return case[first], replace(ranges.only(first), stop=ranges.stop[~np.roll(continues, -1)])

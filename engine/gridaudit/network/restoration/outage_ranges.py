"""Which load points each fault interrupts, with what probability, and how soon switching can restore them.

None of this depends on the time to locate or to repair the fault, which `hours_out` adds. So one result serves
prediction, every simulated year and every crew plan.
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
    """Each row is a range of interrupted load points: the rows `start:stop` of `Network.points`.

    Remote control can restore them `remote_h` after the fault, and manual switching `manual_h` after the fault is
    located. A time is infinite where that is not possible. A momentary interruption has a `remote_h` of 0.

    A row covers the fraction of each point's load from `share_from` to `share_to`. That is 0 to 1, unless a generator
    carries only a part of the load, and the rest has a row of its own.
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
    """All that can follow a fault, as four tables. Each is sorted by the one before it.

    1. Fault classes. Faults in one zone that are all permanent, all temporary or all planned are restored alike.
       `fault_class` gives the class of each row of `Network.faults`, and `class_zone` the zone of each class.
    2. `trips`: which protective device opens. Exactly one trip of the class happens.
    3. Load groups. The load that a trip interrupts is divided into groups that depend on different ties and
       generators, so that their chances are independent. `group_trip` gives the trip of each.
    4. Cases: which of a group's ties and generators work. Exactly one case of each group happens.

    `ranges` holds the load points that are out in each case, and `range_case` the case of each range.
    """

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
        """The probability of each outage range, given a fault of its class."""
        return self.trips.probability[self.range_trip()] * self.case_probability[self.range_case]

    def first_range(self) -> Ints:
        """The outage ranges of fault class `i` are the rows `first_range[i]:first_range[i + 1]`."""
        return offsets(self.trips.fault_class[self.range_trip()], len(self.class_zone))


def hours_out(remote_h: Floats, manual_h: Floats, location_h: Floats, repair_h: Floats) -> Floats:
    """The duration of an interruption: until remote restoration, manual switching or the repair, whichever is first.

    >>> float(hours_out(remote_h=np.inf, manual_h=1.0, location_h=0.5, repair_h=4.0))
    1.5
    """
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
    # Where no device stays open, the sustained range is empty and lies at the start of the momentary one.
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
    # Load is transferred before planned work begins, so a load point with another supply is not interrupted at all.
    is_planned = (nature[trips.fault_class] == _PLANNED)[blocks.trip[block]]
    switched_beforehand = is_planned & np.isfinite(np.minimum(out.remote_h, out.manual_h))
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
    """Each fault's class, and each class's zone, nature (permanent, temporary or planned) and section.

    A section that the interaction matrix lists has classes of its own. The section of any other class is -1.
    """
    faults, count = network.faults, len(zones.tree)
    listed = np.unique(network.interactions["at"].to_numpy())
    place = zones.of_section.copy()
    place[listed] = count + np.arange(len(listed))
    nature = np.select(
        [faults["planned"].to_numpy(), faults["temporary"].to_numpy()], [_PLANNED, _TEMPORARY], _PERMANENT
    )
    key = place[faults["at"].to_numpy()] * len(_NATURES) + nature
    present = np.bincount(key) > 0
    place, nature = np.divmod(np.flatnonzero(present), len(_NATURES))
    zone = np.concatenate([np.arange(count), zones.of_section[listed]])
    section = np.concatenate([np.full(count, -1), listed])
    fault_class = (np.cumsum(present) - 1)[key]
    return fault_class, zone[place], nature, section[place]


def _momentary_ranges(zone_ranges: ZoneRanges, trips: Trips, start: Ints, stop: Ints) -> tuple[Ints, OutageRanges]:
    """The load points that a reclosing device interrupts momentarily, and the trip of each range.

    They are all downstream of the device but the slots `start:stop`, which stay out. That makes two ranges a trip.
    """
    trip = np.flatnonzero(trips.momentary >= 0)
    zone, point, rows = trips.momentary[trip], zone_ranges.points_before, 2 * len(trip)
    first = np.concatenate([zone_ranges.start[zone], stop[trip]])
    last = np.concatenate([start[trip], zone_ranges.stop[zone]])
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
    """Join adjacent ranges of one case that have the same shares and times."""
    continues = np.zeros(len(case), bool)
    continues[1:] = ranges.start[1:] == ranges.stop[:-1]
    for column in (case, ranges.share_from, ranges.share_to, ranges.remote_h, ranges.manual_h):
        continues[1:] &= column[1:] == column[:-1]
    first = np.flatnonzero(~continues)
    return case[first], replace(ranges.only(first), stop=ranges.stop[~np.roll(continues, -1)])

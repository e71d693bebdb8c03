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
from gridaudit.network.restoration.backups import backup_probabilities
from gridaudit.network.restoration.cells import cut_cells
from gridaudit.network.restoration.layout import Layout, lay_out
from gridaudit.network.restoration.outcomes import enumerate_outcomes
from gridaudit.network.restoration.protection import Trips, enumerate_trips
from gridaudit.network.restoration.ways_back import ways_back
from gridaudit.network.zones import Zones, switching_zones

_PERMANENT, _TEMPORARY, _PLANNED = _NATURES = range(3)


@dataclass(frozen=True, eq=False)
class Spans:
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

    def only(self, rows: Ints) -> "Spans":
        return Spans(*(column[rows] for column in vars(self).values()))


@dataclass(frozen=True, eq=False)
class Restoration:
    """Each level is sorted by the one above it: `trips` by site, parts by trip, cases by part, spans by case."""

    zones: Zones
    fault_site: Ints
    site_zone: Ints
    trips: Trips
    part_trip: Ints
    case_part: Ints
    case_probability: Floats
    span_case: Ints
    spans: Spans

    def span_trip(self) -> Ints:
        return self.part_trip[self.case_part[self.span_case]]

    def span_probability(self) -> Floats:
        """The chance of each span, given a fault at its site."""
        return self.trips.probability[self.span_trip()] * self.case_probability[self.span_case]

    def first_span(self) -> Ints:
        """The spans of site `i` are `first_span[i]:first_span[i + 1]`."""
        return offsets(self.trips.site[self.span_trip()], len(self.site_zone))


def hours_out(remote_h: Floats, manual_h: Floats, location_h: Floats, repair_h: Floats) -> Floats:
    """How long a span is out. Nobody waits longer than the repair."""
    return np.minimum(remote_h, location_h + np.minimum(manual_h, repair_h))


def is_sustained(network: Network, hours: Floats) -> Bools:
    return hours > network.settings.sustained_min / 60 + 1e-9


def restore(network: Network) -> Restoration:
    """Work out the restoration of every row of `network.faults`."""
    zones = switching_zones(network)
    layout = lay_out(network, zones)
    fault_site, site_zone, nature, measured = _sites(network, zones)
    trips = enumerate_trips(zones, site_zone, nature == _TEMPORARY, nature == _PLANNED)
    offers = ways_back(network, layout, site_zone[trips.site], trips.opened, measured[trips.site])
    # Where nothing stays open the range is empty, and lies at the start of what blinks.
    start = layout.start[np.where(trips.opened < 0, trips.blinked, trips.opened)]
    stop = np.where(trips.opened < 0, start, layout.stop[trips.opened])
    cells, links = cut_cells(offers, start, stop, len(layout.points_before))
    outcomes = enumerate_outcomes(cells.trip, len(start), links, backup_probabilities(network))

    cell, point = outcomes.cell, layout.points_before
    out = Spans(
        point[cells.start[cell]],
        point[cells.stop[cell]],
        cells.share_from[cell],
        cells.share_to[cell],
        *outcomes.hours.T,
    )
    # Planned work is switched beforehand, so whoever has another way is not interrupted at all.
    spared = (nature[trips.site] == _PLANNED)[cells.trip[cell]] & np.isfinite(np.minimum(out.remote_h, out.manual_h))
    blink_case, blinks = _blinks(layout, trips, start, stop)
    spans = Spans(*map(np.concatenate, zip(vars(out).values(), vars(blinks).values(), strict=True)))
    case = np.concatenate([np.where(spared, -1, outcomes.case), blink_case])

    part_order, part_number = _sorting(outcomes.part_trip)
    case_order, case_number = _sorting(part_number[outcomes.case_part])
    rows = np.flatnonzero((case >= 0) & (spans.start < spans.stop))
    rows = rows[np.argsort(case_number[case[rows]], kind="stable")]
    return Restoration(
        zones,
        fault_site,
        site_zone,
        trips,
        outcomes.part_trip[part_order],
        part_number[outcomes.case_part][case_order],
        outcomes.case_probability[case_order],
        *_joined(case_number[case[rows]], spans.only(rows)),
    )


def _sites(network: Network, zones: Zones) -> tuple[Ints, Ints, Ints, Ints]:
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


def _blinks(layout: Layout, trips: Trips, start: Ints, stop: Ints) -> tuple[Ints, Spans]:
    """What a reclosing device interrupts for a moment, on either side of the slots that stay out."""
    trip = np.flatnonzero(trips.blinked >= 0)
    zone, point, rows = trips.blinked[trip], layout.points_before, 2 * len(trip)
    first, last = np.concatenate([layout.start[zone], stop[trip]]), np.concatenate([start[trip], layout.stop[zone]])
    spans = Spans(point[first], point[last], np.zeros(rows), np.ones(rows), np.zeros(rows), np.full(rows, np.inf))
    return np.tile(trip, 2), spans


def _sorting(keys: Ints) -> tuple[Ints, Ints]:
    """The order that sorts the keys, and each one's place in it."""
    order = np.argsort(keys, kind="stable")
    place = np.empty_like(order)
    place[order] = np.arange(len(order))
    return order, place


def _joined(case: Ints, spans: Spans) -> tuple[Ints, Spans]:
    """Neighbouring spans that fare alike become one."""
    continues = np.zeros(len(case), bool)
    continues[1:] = spans.start[1:] == spans.stop[:-1]
    for column in (case, spans.share_from, spans.share_to, spans.remote_h, spans.manual_h):
        continues[1:] &= column[1:] == column[:-1]
    first = np.flatnonzero(~continues)
    return case[first], replace(spans.only(first), stop=spans.stop[~np.roll(continues, -1)])

"""Which supplies each row of the log hit, with as few links between them as will do.

A row for a feeder hits every point there, and every separate customer of those points. Two things keep that product
small. Rows that overlap at one place are merged there, before they are given to its supplies. And a separate customer
whose own rows meet none of its point's gets no copy of those: it *inherits* the point's interruptions.
"""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gridaudit.ledger.arrays import NONE, Bools, Groups, Ints, expand_ranges, mask_of, number_groups
from gridaudit.ledger.inventory import Inventory
from gridaudit.ledger.log import Log
from gridaudit.ledger.overlaps import latest_end_before, meets_any


@dataclass(frozen=True)
class MergedAtPlace:
    """The `rows` of the log that were merged at their place, each into its `leader`. The leaders are in order."""

    rows: Ints = field(default_factory=lambda: np.arange(0))
    leader: Ints = field(default_factory=lambda: np.arange(0))

    def among(self, is_kept: Bools) -> "MergedAtPlace":
        return MergedAtPlace(self.rows[is_kept], self.leader[is_kept])

    def extended(self, ends: Ints) -> Ints:
        """The ends of the log's rows, with each leader's moved to the latest of the rows that were merged into it."""
        if len(self.rows):
            ends = ends.copy()
            np.maximum.at(ends, self.leader, ends[self.rows])
        return ends


@dataclass(frozen=True)
class RowLinks:
    """What became of the log: a link for each `row` of it and each `supply` that the row hit.

    `interruption` is the one that the row is part of at that supply, or NONE if interruptions of other causes cover all
    its time. `overlapping` lists the links that overlapped or touched another row. A row that was `merged_at_place`
    goes with the links of its leader, and a supply that inherits a row with the link of its point.
    """

    row: Ints
    supply: Ints
    interruption: Ints
    overlapping: Ints
    merged_at_place: MergedAtPlace = field(default_factory=MergedAtPlace)

    def rows_of(self, links: Ints, *outcomes: NDArray[Any]) -> tuple[Ints, Ints]:
        """All the rows that go with these links, and the link of each.

        `outcomes` have an element for each of the links. Where several links of one leader agree in them, the rows
        that were merged into it are listed with only one.
        """
        row, merged = self.row[links], self.merged_at_place
        if not len(merged.rows):
            return row, links
        leading = np.flatnonzero(np.isin(row, merged.leader))
        leading = leading[number_groups(row[leading], *(outcome[leading] for outcome in outcomes))[1]]
        first, after = (np.searchsorted(merged.leader, row[leading], side) for side in ("left", "right"))
        position, at = expand_ranges(first, after)
        return np.concatenate([row, merged.rows[at]]), np.concatenate([links, links[leading[position]]])


def precedence(log: Log, rows: Ints) -> Ints:
    """Ranks these rows for leading an interruption that they begin together: the longest first, then by event."""
    distinct = np.flatnonzero(mask_of(rows, len(log.start)))
    event = log.frame["event"].gather(distinct).rank("dense").fill_null(len(distinct) + 1).to_numpy()
    rank = np.empty(len(log.start), dtype=np.int64)
    rank[distinct[np.lexsort((log.customer[distinct] != NONE, event, -log.end[distinct]))]] = np.arange(len(distinct))
    return rank[rows]


def merge_at_places(log: Log, rows: Ints, points: int, day: Ints | None = None) -> MergedAtPlace:
    """Of these rows for places, merge those of one place and cause that would be merged at each supply anyway.

    A row is merged only if the schedules of the earlier ones reach its start, so that one scheduled end serves for all.
    In a dated inventory, only rows that start on the same `day` are sure to hit the same supplies.
    """
    has_named_customers = mask_of(log.place[log.customer != NONE], log.places.size)
    rows = rows[(log.place[rows] >= points) | has_named_customers[log.place[rows]]]  # the others get one link each
    if not len(rows):
        return MergedAtPlace()
    days = [] if day is None else [day[rows] - day.min(initial=0)]
    group, _ = number_groups(log.place[rows], log.cause[rows], *days)
    order = np.lexsort((log.start[rows], group))
    rows, group = rows[order], group[order]
    scheduled_end = log.end if log.scheduled_end is None else log.scheduled_end
    begins_run = log.start[rows] > latest_end_before(group, scheduled_end[rows])
    run = np.cumsum(begins_run)
    is_shared = np.bincount(run)[run] > 1
    rows, run, begins_run = rows[is_shared], run[is_shared], begins_run[is_shared]
    rows = rows[np.lexsort((precedence(log, rows), log.start[rows], run))]
    leader = rows[begins_run][np.cumsum(begins_run) - 1]
    merged = np.flatnonzero(~begins_run)
    merged = merged[np.argsort(leader[merged], kind="stable")]
    return MergedAtPlace(rows[merged], leader[merged])


def inheriting_customers(log: Log, end: Ints, for_places: Ints, for_customers: Ints, points: int, apart: int) -> Ints:
    """The customers whose rows all lie more than `apart` microseconds from every row that hit their whole point."""
    place, point = log.places.pairs()
    has_rows = mask_of(log.place[for_places], log.places.size)[place]
    position, place = Groups.of(point[has_rows], points, place[has_rows]).expand(log.place[for_customers])
    own = for_customers[position]
    of_places = log.place[for_places], log.start[for_places], end[for_places]
    meets = meets_any((place, log.start[own] - apart, end[own] + apart), of_places)
    return np.setdiff1d(log.customer[for_customers], log.customer[own[meets]])


def supplies_hit(
    inventory: Inventory, log: Log, for_places: Ints, for_customers: Ints, separate_customers: Ints, inheriting: Ints
) -> tuple[Ints, Ints]:
    """Each of these rows with each supply that it hit.

    A separate customer is also hit by the rows of its point, unless its supply is among the `inheriting`.
    """
    position, point = log.places.expand(log.place[for_places])
    row = for_places[position]
    if not len(separate_customers):
        return row, point
    points = inventory.points.height
    copying = np.flatnonzero(~mask_of(inheriting - points, len(separate_customers)))
    position, at_point = Groups.of(inventory.point_of[separate_customers[copying]], points, copying).expand(point)
    named = np.searchsorted(separate_customers, log.customer[for_customers])
    rows = np.concatenate([row, row[position], for_customers])
    return rows, np.concatenate([point, points + at_point, points + named])

"""The interruption log as arrays, tied to the inventory."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import polars as pl
from polars import col

from gridaudit.ledger.arrays import NONE, Bools, Floats, Groups, Ints
from gridaudit.ledger.event_gaps import event_parts, gaps_before
from gridaudit.ledger.inventory import Inventory
from gridaudit.ledger.row_dates import local_days
from gridaudit.model.origin import TableOrigin
from gridaudit.model.table import ROW, unknown_marker

PLACES = ("customer", "point", "device", "feeder")
COUNTS = ("customers", "kva", "transformers")

DownstreamPoints = Callable[[pl.Series], pl.DataFrame]
"""From device ids to `device` and `point` pairs. A device with nobody downstream has one row, with no point."""


@dataclass(frozen=True)
class Log:
    """Rows that say when, why and where. Times are microseconds since 1970 UTC.

    `place` is a group of `places`, whose members are points; the first groups are the points themselves. In a dated
    inventory, a place and a customer are the rows that hold on the day of the start.
    `scheduled_end` is None if no row has one. `customer` is NONE unless the row is for one. `frame` holds the rest:
    `_row`, `event`, the counts and the attributes. A `counted` row says how many it hit at its place, but not who.

    If the log is an extract, `taken_from` has the whole one and the position there of each row.
    """

    frame: pl.DataFrame
    start: Ints
    end: Ints
    scheduled_end: Ints | None
    cause: Ints
    place: Ints
    customer: Ints
    counted: Bools
    places: Groups
    origin: TableOrigin
    taken_from: tuple["Log", Ints] | None = None

    @staticmethod
    def of_points(points: int, point: Ints, start: Ints, end: Ints, cause: Ints, event: Ints) -> "Log":
        """A log in which each row hits one whole point. `cause` is a position in CAUSES."""
        frame = pl.DataFrame({"event": event}).with_row_index(ROW)
        places = Groups(np.arange(points + 1), np.arange(points))
        customer, counted = np.full(len(point), NONE), np.zeros(len(point), bool)
        return Log(frame, start, end, None, cause, point, customer, counted, places, TableOrigin.of(""))

    def rows(self, kept: Ints) -> "Log":
        scheduled_end = None if self.scheduled_end is None else self.scheduled_end[kept]
        arrays = {name: getattr(self, name)[kept] for name in ("start", "end", "cause", "place", "customer", "counted")}
        taken_from = self.taken_from and (self.taken_from[0], self.taken_from[1][kept])
        return replace(self, frame=self.frame[kept], scheduled_end=scheduled_end, taken_from=taken_from, **arrays)

    def row_labels(self, rows: Ints) -> pl.Series:
        """The number that the row at each of these positions has in its file, with that file if there are several."""
        return self.origin.row_labels(self.frame[ROW].gather(rows))

    def locate(self, rows: Ints) -> pl.DataFrame:
        """The `file`, `sheet` and `row` of the rows at these positions."""
        return self.origin.locate(self.frame[ROW].gather(rows))

    def event_names(self, rows: Ints) -> pl.Series:
        """A row without an event is named by its label."""
        named = pl.DataFrame({"event": self.frame["event"].gather(rows), ROW: self.row_labels(rows)})
        return named.select(pl.coalesce(col("event").cast(pl.String), pl.format("row {}", ROW))).to_series()

    @cached_property
    def by_feeder(self) -> Bools:
        """Which rows name a feeder and nothing narrower."""
        if "feeder" not in self.frame:
            return np.zeros(len(self.start), dtype=bool)
        narrower = pl.any_horizontal(col(PLACES[:-1]).is_not_null())
        return self.frame.select(col("feeder").is_not_null() & ~narrower).to_series().to_numpy()

    @cached_property
    def event(self) -> Ints:
        """A number for each row's event."""
        event = col("event")
        if self.frame["event"].dtype.is_integer():
            return self.frame["event"].to_numpy()
        first = col("at").first().over(event)
        rows = self.frame.select(event).with_row_index("at")
        return rows.select(pl.when(event.is_null()).then("at").otherwise(first).cast(pl.Int64)).to_series().to_numpy()

    @cached_property
    def gap(self) -> Ints:
        """For each row, how long its event had nothing out, anywhere, just before it."""
        if self.taken_from:
            return self.taken_from[0].gap[self.taken_from[1]]
        return gaps_before(self.event, self.start, self.end)

    def event_parts(self, longest_gap: int) -> Ints:
        """As `event`, but a new number begins after each longer gap."""
        if self.taken_from:
            return self.taken_from[0].event_parts(longest_gap)[self.taken_from[1]]
        return event_parts(self.event, self.start, self.gap, longest_gap)


def says_how_many(frame: pl.DataFrame) -> pl.Expr:
    """Whether a row has a count, or a word for one that is not known. A row with neither hit its whole place."""
    unknown = [col(name).fill_null(False) for name in map(unknown_marker, COUNTS) if name in frame]
    return pl.any_horizontal(col(*COUNTS).is_not_null(), *unknown)


def served(inventory: Inventory, log: Log, rows: Ints, column: str, timezone: str) -> Floats:
    """The customers, kVA or transformers at the place of each of these rows; NaN where a point does not say."""
    places = log.places
    if inventory.dates is not None and column == "customers" and not inventory.points_as_customers:
        row, point = places.expand(log.place[rows])
        day = local_days(log.start[rows], timezone)
        return np.bincount(row, inventory.dates.customers_on(point, day[row]), len(rows)).astype(np.float64)
    given = inventory.points.get_column(column, default=None)
    amounts = np.full(inventory.points.height, np.nan) if given is None else given.cast(pl.Float64).to_numpy()
    if column == "transformers":
        amounts = np.nan_to_num(amounts, nan=1)
    place, point = places.pairs()
    return np.bincount(place, amounts[point], places.size).astype(np.float64)[log.place[rows]]

"""The interruption log, checked row by row and tied to the inventory."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import timedelta
from functools import cached_property

import numpy as np
import polars as pl
from polars import col

from gridaudit.ledger.arrays import NONE, Bools, Floats, Groups, Ints, mask_of, positions
from gridaudit.ledger.inventory import SKIP, Inventory, ids_of
from gridaudit.model.origin import TableOrigin
from gridaudit.model.table import ROW, Table

PLACES = ("customer", "point", "device", "feeder")
COUNTS = ("customers", "kva", "transformers")
_LONGEST = timedelta(days=366)

DownstreamPoints = Callable[[pl.Series], pl.DataFrame]
"""From device ids to `device` and `point` pairs. A device with nobody downstream has one row, with no point."""


@dataclass(frozen=True)
class Log:
    """Rows that say when, why and where. Times are microseconds since 1970 UTC.

    `place` is a group of `places`, whose members are points; the first groups are the points themselves.
    `scheduled_end` is None if no row has one. `customer` is NONE unless the row is for one. `frame` holds the rest:
    `_row`, `event`, the counts and the attributes.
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
        return replace(self, frame=self.frame[kept], scheduled_end=scheduled_end, **arrays)

    def row_numbers(self, rows: Ints) -> pl.Series:
        """The number that the row at each of these positions has in its file."""
        return self.origin.row_numbers(self.frame[ROW].gather(rows))

    def locate(self, rows: Ints) -> pl.DataFrame:
        """The `file`, `sheet` and `row` of the rows at these positions."""
        return self.origin.locate(self.frame[ROW].gather(rows))

    def event_names(self, rows: Ints) -> pl.Series:
        """A row without an event is named by its number."""
        named = pl.DataFrame({"event": self.frame["event"].gather(rows), ROW: self.row_numbers(rows)})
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


@dataclass(frozen=True)
class CheckedLog:
    """`log` has the sound rows. `table` names the bad ones, and `has_skipped_rows` marks their points."""

    log: Log
    table: Table
    has_skipped_rows: Bools


def check_log(table: Table, inventory: Inventory, timezone: str, downstream: DownstreamPoints | None) -> CheckedLog:
    """Find every row that cannot be used, and turn the others into arrays."""
    table = _check_times(replace(table, frame=_completed(table.frame)), timezone)
    table, place, customer, places = _locate(table, inventory, downstream)
    sound = table.without_bad_rows().frame
    has_skipped_rows = np.zeros(inventory.points.height, dtype=bool)
    if table.errors:
        kept = table.frame[ROW].is_in(sound[ROW].implode()).to_numpy()
        has_skipped_rows = mask_of(places.expand(place[~kept & (place != NONE)])[1], len(has_skipped_rows))
        place, customer = place[kept], customer[kept]
    start, end, cause = (_whole_numbers(sound[name]) for name in ("start", "end", "cause"))
    scheduled_end = None
    if sound["scheduled_end"].null_count() < sound.height:
        scheduled_end = np.clip(_whole_numbers(sound["scheduled_end"].fill_null(sound["end"])), start, end)
    counted = sound.select(pl.any_horizontal(col(*COUNTS).is_not_null())).to_series().to_numpy() & (customer == NONE)
    if counted.any():
        counted &= sound["customers"].to_numpy() != served(inventory, places, "customers")[place]
    return CheckedLog(
        Log(sound, start, end, scheduled_end, cause, place, customer, counted, places, table.origin),
        table,
        has_skipped_rows,
    )


def served(inventory: Inventory, places: Groups, column: str) -> Floats:
    """The customers, kVA or transformers at each place; NaN where a point does not say."""
    given = inventory.points.get_column(column, default=None)
    amounts = np.full(inventory.points.height, np.nan) if given is None else given.cast(pl.Float64).to_numpy()
    if column == "transformers":
        amounts = np.nan_to_num(amounts, nan=1)
    place, point = places.pairs()
    return np.bincount(place, amounts[point], places.size).astype(np.float64)


def _whole_numbers(column: pl.Series) -> Ints:
    return column.to_physical().cast(pl.Int64).to_numpy()


def _completed(frame: pl.DataFrame) -> pl.DataFrame:
    """With every column of a log, and with an end worked out from the duration where there is none."""
    instant = pl.Datetime("us", "UTC")
    types = dict.fromkeys(("event", *PLACES), pl.String()) | dict.fromkeys(("duration_min", *COUNTS), pl.Float64())
    columns = {**types, "end": instant, "scheduled_end": instant}
    frame = frame.with_columns(pl.lit(None, kind).alias(name) for name, kind in columns.items() if name not in frame)
    if not frame["end"].null_count():
        return frame
    # A duration is rounded to the millisecond: 3.3333333 minutes means 200 seconds.
    lasted = (col("duration_min").clip(0, 2 * _LONGEST / timedelta(minutes=1)) * 60_000).round().cast(pl.Int64)
    return frame.with_columns(col("end").fill_null(col("start") + pl.duration(milliseconds=lasted)))


def _check_times(table: Table, timezone: str) -> Table:
    shown = [col(name).dt.convert_time_zone(timezone).dt.strftime("%Y-%m-%d %H:%M:%S") for name in ("start", "end")]
    unread = pl.Series([row for error in table.errors for row in error.rows], dtype=table.frame[ROW].dtype)
    table = table.flag(
        col("end").is_null() & ~col(ROW).is_in(unread.implode()),
        "with no end and no duration",
        shown[:1],
        f"An interruption that has not ended cannot be judged: fill in `end` or `duration_min`. {SKIP}",
    )
    table = table.flag(  # a mistyped year would otherwise swallow every interruption that it spans
        col("end") - col("start") > _LONGEST,
        "lasting more than a year",
        shown,
        f"Check the years. {SKIP}",
    )
    return table.flag(
        col("end") < col("start"),
        "with an end before the start",
        shown,
        f"If 00:00 means the following midnight, write the next day's date or 24:00. {SKIP}",
    )


def _locate(
    table: Table, inventory: Inventory, downstream: DownstreamPoints | None
) -> tuple[Table, Ints, Ints, Groups]:
    """Each row's place and customer, from the narrowest column that it fills."""
    frame, points = table.frame, inventory.points.height
    place, customer = np.full(frame.height, NONE), np.broadcast_to(np.int64(NONE), frame.height)
    owners, members, size = [np.arange(points)], [np.arange(points)], points
    may_repeat = any(source.errors for source in inventory.tables)
    point_ids, unplaced = ids_of(inventory.points, may_repeat), np.ones(frame.height, dtype=bool)
    for kind in PLACES:
        if frame[kind].null_count() == frame.height:
            continue
        rows = np.flatnonzero(unplaced & frame[kind].is_not_null().to_numpy())
        names = frame[kind] if len(rows) == frame.height else frame[kind].gather(rows)
        unplaced[rows] = False
        if kind == "customer":
            found = positions(
                names, names.clear() if inventory.points_as_customers else ids_of(inventory.customers, may_repeat)
            )
            customer = customer.copy()
            customer[rows], place[rows] = found, np.append(inventory.point_of, NONE)[found]
        elif kind == "point":
            place[rows] = found = positions(names, point_ids)
        else:
            pairs = _points_of(kind, names.unique(), inventory, downstream)
            known = pairs[kind].unique().sort()
            found, pairs = positions(names, known), pairs.drop_nulls()
            place[rows] = np.where(found == NONE, NONE, size + found)
            owners.append(size + positions(pairs[kind], known))
            members.append(positions(pairs["point"], point_ids))
            size += len(known)
        unknown = pl.Series(mask_of(rows[found == NONE], frame.height))
        table = table.flag(unknown, f"with an unknown {kind}", [kind], _remedy(kind, inventory, downstream))
    remedy = f"Fill in one of {', '.join(PLACES)}, or name its column: `columns: {{point: ITS HEADER}}`. {SKIP}"
    table = table.flag(pl.Series(unplaced), "with no place", ["event"], remedy)
    table = table.flag(
        col("customer").is_not_null() & (col("customers") != 1),
        "naming one customer but counting another number",
        ["customer", "customers"],
        f"Empty one of the two cells. {SKIP}",
    )
    owner, member = np.concatenate(owners), np.concatenate(members)
    return table, place, customer, Groups.of(owner[member != NONE], size, member[member != NONE])


def _points_of(kind: str, names: pl.Series, inventory: Inventory, downstream: DownstreamPoints | None) -> pl.DataFrame:
    if kind == "device" and downstream:
        return downstream(names)
    if kind == "feeder" and "feeder" in inventory.points:
        return inventory.points.select("feeder", point="id").filter(col("feeder").is_in(names.implode()))
    return pl.DataFrame(schema={kind: pl.String, "point": pl.String})


def _remedy(kind: str, inventory: Inventory, downstream: DownstreamPoints | None) -> str:
    lacking = {
        "customer": inventory.points_as_customers and "a customers table",
        "device": not downstream and "a network",
    }
    if needed := lacking.get(kind):
        return f"Rows by {kind} need {needed}. To place them by another column, write `columns: {{{kind}: []}}`."
    table = {"feeder": "the feeder column of the points"}.get(kind, f"the {kind}s")
    return f"Correct it, or add it to {table}; ids are text, so 007 is not 7. {SKIP}"

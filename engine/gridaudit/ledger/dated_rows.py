"""From `since`, `until`, `previous_point` and `moved_on` to rows that each hold on some days at one place."""

import numpy as np
import polars as pl
from polars import col

from gridaudit.ledger.arrays import NONE, Bools, Ints, expand_ranges, mask_of
from gridaudit.ledger.row_dates import (
    EARLIEST,
    LATEST,
    InventoryDates,
    RowDates,
    by_group_and_day,
    day_numbers,
)
from gridaudit.model.frames import has_dates
from gridaudit.model.messages import msg
from gridaudit.model.table import ROW, Table

_OFF_SUPPLY = {"first": pl.Int64, "after": pl.Int64, ROW: pl.UInt32}
_OVERLAP = {
    "points": msg(
        "{n} row that gives a point twice for the same day", "{n} rows that give a point twice for the same day"
    ),
    "customers": msg(
        "{n} row that connects a customer twice on the same day",
        "{n} rows that connect a customer twice on the same day",
    ),
}


def check_dates(table: Table) -> Table:
    """The table of points or customers, with errors for the rows whose dates cannot be true."""
    frame = table.frame
    if names_moves(frame):
        table = table.flag(
            (col("previous_point").is_null() != col("moved_on").is_null()) & ~table.is_bad(),
            "half_a_move",
            msg(
                "{n} row with only one of the previous point and the day of the move",
                "{n} rows with only one of the previous point and the day of the move",
            ),
            ["id", "previous_point", "moved_on"],
            msg("Fill in both `previous_point` and `moved_on`, the first day at the new point, or neither."),
        )
    if not has_dates(frame, "since", "until"):
        return table
    shown = ["id", *(name for name in ("since", "until") if has_dates(frame, name))]
    first, after = _stated_days(frame)
    table = table.flag(
        pl.Series(after <= first),
        "until_before_since",
        msg("{n} row whose last day is before its first", "{n} rows whose last day is before its first"),
        shown,
        msg("`since` is the first day connected and `until` the last. Leave `until` empty if there is none yet."),
    )
    rows = _rows_of_repeated_ids(frame["id"])
    if not len(rows):
        return table
    is_sound = frame.with_columns(is_sound=~table.is_bad())["is_sound"].to_numpy()
    rows = rows[is_sound[rows]]
    overlapping = rows[_overlapping(_first_with_same_id(frame["id"].gather(rows)), first[rows], after[rows])]
    return table.flag(
        pl.Series(mask_of(overlapping, frame.height)),
        "overlapping_dates",
        _OVERLAP[table.name],
        shown,
        msg("Both days are included, so make `until` the day before the next row's `since`."),
    )


def is_dated(frame: pl.DataFrame) -> bool:
    """Whether any row of a table of points or customers has a date."""
    return has_dates(frame, "since", "until") or (names_moves(frame) and has_dates(frame, "moved_on"))


def names_moves(customers: pl.DataFrame) -> bool:
    return "previous_point" in customers and customers.schema.get("moved_on") == pl.Date


def sorted_rows(frame: pl.DataFrame) -> tuple[Ints, RowDates]:
    """The order that brings the rows of each id together, the earliest first; and their dates in that order."""
    first, after = _stated_days(frame)
    first_row, repeated = np.arange(frame.height), _rows_of_repeated_ids(frame["id"])
    if not len(repeated):
        return first_row, RowDates(first_row, first, after)
    first_row[repeated] = repeated[_first_with_same_id(frame["id"].gather(repeated))]
    order = np.argsort(by_group_and_day(first_row, first), kind="stable")
    owner = np.cumsum(np.diff(first_row[order], prepend=0) != 0)
    return order, RowDates(owner, first[order], after[order])


def connect(customers: pl.DataFrame, point: Ints, previous_point: Ints, points: RowDates) -> InventoryDates:
    """Cut each row of the customers table at its move, and wherever its point begins a new row.

    `point` and `previous_point` are owners of `points`, or NONE. A customer is connected only while its point is in
    service. A row that never is stays, with no days.
    """
    table_row, stated = sorted_rows(customers)
    point = point[table_row]
    if (previous_point != NONE).any():
        moved_on = day_numbers(customers["moved_on"], EARLIEST)[table_row]
        row, stated, is_before_move = _cut_at(stated, moved_on)
        table_row, point = table_row[row], point[row]
        point[is_before_move] = previous_point[table_row[is_before_move]]
    if (points.first == EARLIEST).all() and (points.after == LATEST).all():  # the usual case: no point changes
        return InventoryDates(points, stated, point, table_row, pl.DataFrame(schema=_OFF_SUPPLY))

    row, point_of = expand_ranges(points.offsets[point], points.offsets[point + 1])
    first = np.maximum(stated.first[row], points.first[point_of])
    after = np.maximum(first, np.minimum(stated.after[row], points.after[point_of]))
    days_connected = np.bincount(row, after - first, len(point))
    is_first_of_row = point_of == points.offsets[point][row]
    kept = np.flatnonzero((first < after) | (is_first_of_row & (days_connected == 0)[row]))

    short = np.flatnonzero(days_connected < stated.after - stated.first)
    off_supply = _days_off_supply(stated.take(short), point[short], points)
    off_supply = off_supply.with_columns(customers[ROW].gather(table_row[short][off_supply["at"].to_numpy()]))
    on_no_day = stated.first[row]  # such a row keeps its place in the order of time
    first, after = np.where(first < after, first, on_no_day), np.where(first < after, after, on_no_day)
    dates = RowDates(stated.owner[row], first, after).take(kept)
    return InventoryDates(points, dates, point_of[kept], table_row[row[kept]], off_supply.drop("at"))


def _cut_at(dates: RowDates, day: Ints) -> tuple[Ints, RowDates, Bools]:
    """Each row, in two parts if its day lies within it: the row, its dates, and whether it is before the day."""
    is_cut = (dates.first < day) & (day < dates.after)
    row = np.repeat(np.arange(len(day)), 1 + is_cut)
    parts, cut = dates.take(row), np.flatnonzero(is_cut)
    earlier = cut + np.arange(len(cut))
    parts.after[earlier] = parts.first[earlier + 1] = day[cut]
    return row, parts, parts.after <= day[row]


def _days_off_supply(stated: RowDates, point: Ints, points: RowDates) -> pl.DataFrame:
    """Each stretch of these rows, `at`, in which their point is not in service: before, between or after its rows."""
    at, row = expand_ranges(points.offsets[point], points.offsets[point + 1] + 1)
    is_before_all, is_after_all = row == points.offsets[point][at], row == points.offsets[point + 1][at]
    first = np.where(is_before_all, EARLIEST, points.after[row - 1])
    after = np.where(is_after_all, LATEST, points.first.take(row, mode="clip"))
    gaps = {"at": at, "first": np.maximum(first, stated.first[at]), "after": np.minimum(after, stated.after[at])}
    return pl.DataFrame(gaps).filter(col("first") < col("after"))


def _stated_days(frame: pl.DataFrame) -> tuple[Ints, Ints]:
    first = day_numbers(frame["since"], EARLIEST) if has_dates(frame, "since") else np.full(frame.height, EARLIEST)
    last = day_numbers(frame["until"], LATEST - 1) if has_dates(frame, "until") else np.full(frame.height, LATEST - 1)
    return first, last + 1


def _rows_of_repeated_ids(ids: pl.Series) -> Ints:
    """They are few, so hashes find them sooner than the texts would. A row with an id of its own may be among them."""
    hashes = ids.hash()
    ordered = hashes.sort().to_numpy()
    repeated = pl.Series(ordered[1:][ordered[1:] == ordered[:-1]])
    return np.flatnonzero(hashes.is_in(repeated.implode()).to_numpy()) if len(repeated) else np.arange(0)


def _first_with_same_id(ids: pl.Series) -> Ints:
    rows = ids.to_frame("id").with_row_index("at")
    return rows.select(col("at").first().over("id").cast(pl.Int64)).to_series().to_numpy()


def _overlapping(group: Ints, first: Ints, after: Ints) -> Ints:
    """The rows that share a day with another of their group."""
    order = np.argsort(by_group_and_day(group, first), kind="stable")
    starts, ends = by_group_and_day(group, first)[order], by_group_and_day(group, after)[order]
    overlaps = np.zeros(len(order), dtype=bool)
    overlaps[1:] = starts[1:] < np.maximum.accumulate(ends)[:-1]
    overlaps[:-1] |= starts[1:] < ends[:-1]
    return order[overlaps]

"""Columns of times as UTC instants, and columns of months."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date

import polars as pl

from gridaudit.model.table import Note
from gridaudit.read.clocks import DAY, LOOKS_LIKE_CLOCK, read_clocks, split_times
from gridaudit.read.dates import (
    CERTAIN,
    YEARS,
    DateByOrder,
    differs,
    half_swapped,
    possible_orders,
    read_date,
    read_month,
)
from gridaudit.read.request import TableRequest
from gridaudit.read.timezones import UTC, localise

_ISO = {16: "%H:%M", 19: "%H:%M:%S"}
_ZERO_CLOCK = r"(?i)[ T](0?0:00(:00([.,]0+)?)?|12:00(:00)? ?a\.? ?m\.?)$"


@dataclass(frozen=True)
class ParsedTimes:
    """A column of times whose dates may still be open: either `moments`, or `date` and `clock` as text."""

    cells: pl.DataFrame
    readings: dict[str, DateByOrder]

    @property
    def has_clock(self) -> bool:
        return "clock" not in self.cells or self.cells["clock"].null_count() < self.cells.height

    @property
    def dates_alone(self) -> bool:
        return any(self.readings.values()) and not self.has_clock


def parse_times(cells: pl.Series) -> ParsedTimes:
    """One column of times, as text or already typed."""
    if isinstance(cells.dtype, pl.Datetime):
        moments = cells.dt.cast_time_unit("us")
        return ParsedTimes(moments.set(~_plausible(moments).fill_null(True), None).to_frame("moments"), {})
    if (plain := _plain_iso(cells)) is not None:
        return ParsedTimes(plain.to_frame("moments"), {})
    return _written(split_times(cells))


def parse_dates_and_clocks(dates: pl.Series, clocks: pl.Series) -> ParsedTimes:
    """A column of dates and one of clocks. A date without its clock is unreadable, never midnight."""
    days = dates.str.strip_suffix(" " + clocks.fill_null("")).str.replace(_ZERO_CLOCK, "")
    own_day = clocks.str.strip_prefix(days + " ").str.replace(
        r"^(1899-12-3[01]|1900-01-01|1970-01-01|3[01]/12/1899|0?[01]/0?[01]/1900)[ T]", ""
    )
    if own_day.str.contains(r"^[0-9]{4}$").all() or own_day.str.contains(r"^[0-9]{6}$").all():  # 0830, never 830
        own_day = own_day.str.replace(r"^(..)(..)(..)?$", "$1:$2:$3").str.strip_suffix(":")
    return _written(pl.DataFrame({"date": days, "clock": own_day.fill_null("")}))


def choose_date_orders(columns: Mapping[str, dict[str, DateByOrder]], request: TableRequest) -> dict[str, str]:
    """The order of each column's dates: as set, as its own dates show, or as the other columns show."""
    if request.source.dates:
        return dict.fromkeys(columns, request.source.dates)
    possible = {name: possible_orders(readings) for name, readings in columns.items()}
    settled = {}
    for name, readings in columns.items():
        orders = possible[name]
        if not orders:
            raise request.refusal(
                f"the column {name} mixes day-first and month-first dates",
                f"Correct the file. To list the rows that are not day-first: {request.setting('dates: day-first')}",
                *_telling(readings),
            )
        if half_swapped(readings.values()):
            raise request.refusal(
                f"in the column {name}, the dates after the 12th are written one way and all others another: "
                "Excel may have swapped day and month in those",
                f"Export the file again. If the dates are right: {request.setting(f'dates: {min(orders)}')}",
            )
        orders = orders.intersection(*possible.values()) or orders
        if doubtful := next((text for text, found in readings.items() if differs(found, orders)), None):
            meanings = " or ".join(f"{readings[doubtful][order]} ({order})" for order in sorted(orders))
            raise request.refusal(
                f"in the column {name}, {doubtful} is {meanings}, and no date in the file says which",
                f"Say which: {request.setting('dates: day-first')}",
            )
        settled[name] = min(orders)
    return settled


def to_instants(
    written: ParsedTimes, order: str, name: str, after: pl.Series | None, rows: pl.Series, request: TableRequest
) -> tuple[pl.Series, list[Note]]:
    """The instants, null where a cell is no time. `after` holds the starts that these times should follow."""
    if "moments" in written.cells:
        local = written.cells["moments"]
        if isinstance(local.dtype, pl.Datetime) and local.dtype.time_zone:
            return local.dt.convert_time_zone("UTC"), []
        return localise(local, name, after, rows, request)
    clocks = read_clocks(written.cells["clock"].drop_nulls().unique())
    parts = written.cells.join(clocks, "clock", how="left", maintain_order="left")
    since = pl.when(pl.col("clock").is_null()).then(0).otherwise("since")
    wall = _days(parts["date"], written.readings, order).cast(pl.Int64) * DAY + parts.select(since).to_series()
    if clocks["offset"].null_count() == clocks.height:
        return localise(wall.cast(pl.Datetime("us")), name, after, rows, request)
    local = wall.set(parts["offset"].is_not_null(), None).cast(pl.Datetime("us"))
    instants, notes = localise(local, name, after, rows, request)
    return (wall - parts["offset"]).cast(UTC).fill_null(instants), notes


def to_months(text: pl.Series, request: TableRequest) -> pl.Series:
    """The first day of each cell's month."""
    readings = {cell: read_month(cell) for cell in text.drop_nulls().unique(maintain_order=True)}
    orders = [] if request.source.dates or len(readings) < 2 else sorted(possible_orders(readings))
    on_firsts = [
        order for order in orders if all(found[order].day == 1 for found in readings.values() if order in found)
    ]
    order = on_firsts[0] if len(on_firsts) == 1 else choose_date_orders({text.name: readings}, request)[text.name]
    return _days(text, readings, order).dt.month_start()


def holds_clocks(text: pl.Series) -> bool:
    return bool(text.count()) and text.str.contains(LOOKS_LIKE_CLOCK).all()


def _plain_iso(text: pl.Series) -> pl.Series | None:
    """The times, if all are written like 2024-03-25 17:30:00."""
    lengths = text.str.len_bytes()
    length = lengths.min()
    if not isinstance(length, int) or length not in _ISO or length != lengths.max():
        return None
    first: str = text[lengths.arg_max() or 0]
    if first[4:5] != "-" or first[10:11] not in (" ", "T"):
        return None
    moments = text.str.to_datetime(f"%Y-%m-%d{first[10]}{_ISO[length]}", time_unit="us", strict=False, cache=False)
    return moments if _plausible(moments).sum() == text.count() else None


def _plausible(moments: pl.Series) -> pl.Series:
    """Databases write the years 1900 and 9999 for a time that they lack."""
    first, after = ((date(year, 1, 1) - date(1970, 1, 1)).days * DAY for year in (YEARS.start, YEARS.stop))
    return moments.to_physical().is_between(first, after, "left")


def _written(parts: pl.DataFrame) -> ParsedTimes:
    return ParsedTimes(
        parts, {text: read_date(text) for text in parts["date"].drop_nulls().unique(maintain_order=True)}
    )


def _days(text: pl.Series, readings: dict[str, DateByOrder], order: str) -> pl.Series:
    days: list[date | None] = [found.get(CERTAIN) or found.get(order) for found in readings.values()]
    known = pl.Series(list(readings), dtype=pl.String)
    return text.replace_strict(known, pl.Series(days, dtype=pl.Date), default=None, return_dtype=pl.Date)


def _telling(readings: dict[str, DateByOrder]) -> list[str]:
    """A date for each order that only that order reads."""
    pairs = (("day-first", "month-first"), ("month-first", "day-first"))
    only = {
        one: [text for text, found in readings.items() if one in found and other not in found] for one, other in pairs
    }
    return [f"{texts[0]} is {order}" for order, texts in only.items() if texts]

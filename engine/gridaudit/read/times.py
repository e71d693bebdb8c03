"""Columns of times as UTC instants, and columns of months."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date

import polars as pl

from gridaudit.model.messages import Message, listed, msg
from gridaudit.model.table import Note
from gridaudit.read.clocks import DAY, LOOKS_LIKE_CLOCK, SECOND, read_clocks, split_times
from gridaudit.read.dates import (
    CERTAIN,
    DAYS_TO_1904,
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
_MEANINGS = {
    "day-first": msg("{date} (day-first)"),
    "month-first": msg("{date} (month-first)"),
    "year-first": msg("{date} (year-first)"),
}
NO_DAY = r"^(1899-12-3[01]|1900-01-01|1904-01-01|1970-01-01|3[01]/12/1899|0?[01]/0?[01]/1900)[ T]"
_HAS_CLOCK = r"[0-9][:h][0-9]|^[0-9]{5}[.,][0-9]| [0-9]{1,2}\.[0-9]{2}"
_HAS_DATE = (
    r"(?i)^[0-9]+[/-]\w+[/-][0-9]|^[0-9]+\.[0-9]+\.[0-9]{4}|^[0-9]{5}([.,][0-9]+)?$|^[0-9]{8}|[a-z]{3}.* [0-9]+:"
)


@dataclass(frozen=True)
class ParsedTimes:
    """A column of times before the order of day and month is chosen.

    `cells` has either `moments`, which are local or UTC times already, or `date` and `clock` as text. `dates` says
    what each distinct date would be under each order.
    """

    cells: pl.DataFrame
    dates: dict[str, DateByOrder]

    @property
    def has_clock(self) -> bool:
        return "clock" not in self.cells or self.cells["clock"].null_count() < self.cells.height

    @property
    def all_at_midnight(self) -> bool:
        """Whether there are dates, and none has a time of day other than 00:00."""
        if "moments" in self.cells:
            moments = self.cells["moments"]
            return moments.count() > 0 and (moments.to_physical() % DAY == 0).all()
        clocks = self.cells["clock"]
        return any(self.dates.values()) and all(
            (read_clocks(some.drop_nulls().unique())["since"] == 0).all() for some in (clocks.head(20), clocks)
        )

    @property
    def dates_alone(self) -> bool:
        return any(self.dates.values()) and not self.has_clock


def parse_times(cells: pl.Series) -> ParsedTimes:
    """One column of times, as text or already typed."""
    if isinstance(cells.dtype, pl.Datetime):
        moments = cells.dt.cast_time_unit("us")
        return ParsedTimes(moments.set(~_plausible(moments).fill_null(True), None).to_frame("moments"), {})
    if (plain := _plain_iso(cells)) is not None:
        return ParsedTimes(plain.to_frame("moments"), {})
    return _with_dates(split_times(cells))


def parse_dates_and_clocks(dates: pl.Series, clocks: pl.Series, date_is_own: bool = True) -> ParsedTimes:
    """A column of dates and one of clocks. A date without its clock is unreadable, never midnight.

    Either may hold the whole timestamp, and then the two must agree. Without `date_is_own` the dates are those of
    another column, whose clock they may hold, and a date in the clock's cell comes first.
    """
    clocks = clocks.str.replace(NO_DAY, "")
    if clocks.str.contains(r"^[0-9]{4}$").all() or clocks.str.contains(r"^[0-9]{6}$").all():  # 0830, never 830
        clocks = clocks.str.replace(r"^(..)(..)(..)?$", "$1:$2:$3").str.strip_suffix(":")
    parts = pl.DataFrame({"date": dates, "clock": clocks.fill_null("")})
    distinct = parts.select(pl.all().unique().implode())
    if distinct["date"][0].str.contains(_HAS_CLOCK).any() or distinct["clock"][0].str.contains(_HAS_DATE).any():
        parts = _from_timestamps(parts, date_is_own)
    return _with_dates(parts)


def from_1904(text: pl.Series) -> pl.Series:
    """With each serial number of the 1904 date system as that of the usual one."""
    days = text.str.extract(r"^([0-9]{5})(?:[.,][0-9]+)?$").cast(pl.Int64)
    return ((days + DAYS_TO_1904).cast(pl.String) + text.str.slice(5)).fill_null(text)


def choose_date_orders(columns: Mapping[str, dict[str, DateByOrder]], request: TableRequest) -> dict[str, str]:
    """The order of each column's dates: as set, as its own dates show, or as the other columns show."""
    if request.source.dates:
        return dict.fromkeys(columns, request.source.dates)
    possible = {name: possible_orders(dates) for name, dates in columns.items()}
    chosen = {}
    for name, dates in columns.items():
        orders = possible[name]
        if not orders:
            setting = request.setting("dates: day-first")
            raise request.refusal(
                msg("the column {header} mixes day-first and month-first dates", header=name),
                msg("Correct the file. To list the rows that are not day-first: {setting}", setting=setting),
                *_examples_of_orders(dates),
                code="mixed_date_orders",
            )
        if half_swapped(dates.values()):
            message = msg(
                "in the column {header}, the dates after the 12th are written one way and all others another: "
                "Excel may have swapped day and month in those",
                header=name,
            )
            setting = request.setting(f"dates: {min(orders)}")
            remedy = msg("Export the file again. If the dates are right: {setting}", setting=setting)
            raise request.refusal(message, remedy, code="swapped_dates")
        orders = orders.intersection(*possible.values()) or orders
        if ambiguous := next((text for text, found in dates.items() if differs(found, orders)), None):
            meanings = [_MEANINGS[order].given(date=str(dates[ambiguous][order])) for order in sorted(orders)]
            message = msg(
                "in the column {header}, {cell} is {meanings}, and no date in the file says which",
                header=name,
                cell=ambiguous,
                meanings=listed(meanings, either=True),
            )
            remedy = msg("Say which: {setting}", setting=request.setting("dates: day-first"))
            raise request.refusal(message, remedy, code="ambiguous_dates")
        chosen[name] = min(orders)
    return chosen


def to_instants(
    parsed: ParsedTimes, order: str, name: str, after: pl.Series | None, rows: pl.Series, request: TableRequest
) -> tuple[pl.Series, list[Note]]:
    """The instants, null where a cell is no time. `after` holds the starts that these times should follow."""
    if "moments" in parsed.cells:
        local = parsed.cells["moments"]
        if isinstance(local.dtype, pl.Datetime) and local.dtype.time_zone:
            return local.dt.convert_time_zone("UTC"), []
        return localise(local, name, after, rows, request)
    clocks = read_clocks(parsed.cells["clock"].drop_nulls().unique())
    parts = parsed.cells.join(clocks, "clock", how="left", maintain_order="left")
    since = pl.when(pl.col("clock").is_null()).then(0).otherwise("since")
    wall = _days(parts["date"], parsed.dates, order).cast(pl.Int64) * DAY + parts.select(since).to_series()
    if clocks["offset"].null_count() == clocks.height:
        return localise(wall.cast(pl.Datetime("us")), name, after, rows, request)
    local = wall.set(parts["offset"].is_not_null(), None).cast(pl.Datetime("us"))
    instants, notes = localise(local, name, after, rows, request)
    return (wall - parts["offset"]).cast(UTC).fill_null(instants), notes


def to_months(text: pl.Series, request: TableRequest) -> pl.Series:
    """The first day of each cell's month."""
    dates = {cell: read_month(cell) for cell in text.drop_nulls().unique(maintain_order=True)}
    orders = [] if request.source.dates or len(dates) < 2 else sorted(possible_orders(dates))
    on_firsts = [order for order in orders if all(found[order].day == 1 for found in dates.values() if order in found)]
    order = on_firsts[0] if len(on_firsts) == 1 else choose_date_orders({text.name: dates}, request)[text.name]
    return _days(text, dates, order).dt.month_start()


def holds_clocks(text: pl.Series) -> bool:
    return bool(text.count()) and text.str.contains(LOOKS_LIKE_CLOCK).all()


def _from_timestamps(parts: pl.DataFrame, date_is_own: bool) -> pl.DataFrame:
    """The `date` and the `clock` of cells that may each hold both. The clock is empty where they disagree."""
    in_date, in_clock = split_times(parts["date"]), split_times(parts["clock"])
    is_dated = parts["clock"].str.contains(_HAS_DATE)
    clock = in_clock["clock"].zip_with(is_dated, parts["clock"])
    if not date_is_own:
        return pl.DataFrame({"date": in_clock["date"].zip_with(is_dated, in_date["date"]), "clock": clock})
    stamped, stated = (_minute_of_day(cells) for cells in (in_date["clock"], clock))
    differ = (stamped != 0) & (stamped != stated.fill_null(0))
    for day, other in pl.DataFrame({"a": in_date["date"], "b": in_clock["date"]}).filter(is_dated).unique().rows():
        if day != other and not {*read_date(day or "").values()} & {*read_date(other or "").values()}:
            differ |= is_dated & (in_date["date"] == day) & (in_clock["date"] == other)
    return pl.DataFrame({"date": in_date["date"], "clock": clock.set(differ.fill_null(False), "")})


def _minute_of_day(clocks: pl.Series) -> pl.Series:
    read = read_clocks(clocks.drop_nulls().unique())
    return clocks.replace_strict(read["clock"], read["since"] // (60 * SECOND), default=None, return_dtype=pl.Int64)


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


def _with_dates(parts: pl.DataFrame) -> ParsedTimes:
    return ParsedTimes(
        parts, {text: read_date(text) for text in parts["date"].drop_nulls().unique(maintain_order=True)}
    )


def _days(text: pl.Series, dates: dict[str, DateByOrder], order: str) -> pl.Series:
    days: list[date | None] = [found.get(CERTAIN) or found.get(order) for found in dates.values()]
    known = pl.Series(list(dates), dtype=pl.String)
    return text.replace_strict(known, pl.Series(days, dtype=pl.Date), default=None, return_dtype=pl.Date)


def _examples_of_orders(dates: dict[str, DateByOrder]) -> list[Message]:
    """A date that can only be day-first, and one that can only be month-first."""
    day_first = [text for text, found in dates.items() if "day-first" in found and "month-first" not in found]
    month_first = [text for text, found in dates.items() if "month-first" in found and "day-first" not in found]
    examples = [msg("{cell} is day-first", cell=text) for text in day_first[:1]]
    return examples + [msg("{cell} is month-first", cell=text) for text in month_first[:1]]

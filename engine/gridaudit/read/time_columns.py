"""The columns of times of one table. They are read together, since one can show the order of another's dates."""

import re
from collections.abc import Sequence
from dataclasses import replace
from difflib import get_close_matches
from typing import NamedTuple

import polars as pl

from gridaudit.model.messages import msg
from gridaudit.model.table import ROW
from gridaudit.model.timezones import local_times, utc_offsets
from gridaudit.read.cells import ColumnReader, checked_cells
from gridaudit.read.clocks import DAY, SECOND, split_times
from gridaudit.read.coded_values import as_text
from gridaudit.read.dates import YEARS, implausible_year
from gridaudit.read.headers import used_positions
from gridaudit.read.number_columns import read_numbers
from gridaudit.read.request import ITS_HEADER, quoted
from gridaudit.read.times import (
    NO_DAY,
    ParsedTimes,
    choose_date_orders,
    holds_clocks,
    parse_dates_and_clocks,
    parse_times,
    to_instants,
)
from gridaudit.read.timezones import localise
from gridaudit.read.vocabulary import fold

_MOST_MIDNIGHTS = 5
_MINUTE = 60 * SECOND
_HOUR = 60 * _MINUTE
_CLOCK_HEADER = re.compile(r"(?<![a-z])(hora(?!s)|hr(?!s)|hhmm)|time(?![a-z])")
_CLOCK_OR_RANGE = r"(?:^|\s)[0-9]{1,2}[:.h][0-9]{2}\s*[-−–]\s*([0-9]{1,2}):?([0-9]{2})$"


class TimeColumn(NamedTuple):
    """A column of times before the order of its dates is known. `shown` has the cells as the user sees them."""

    reader: ColumnReader
    shown: pl.Series
    parsed: ParsedTimes


def parse_time_column(reader: ColumnReader) -> TimeColumn:
    """One of our columns, from a column of the file or from its two columns for the date and the clock."""
    first, *rest = (checked_cells(reader, position) for position in reader.found[reader.column.name])
    if not rest:
        return TimeColumn(reader, first, parse_times(first))
    dates, clocks = as_text(first), as_text(rest[0])
    date_is_own = _has_own_date(reader)
    if not date_is_own:  # the date is that of the start, so only a clock says that there is a time
        dates = dates.set(clocks.is_null(), None)
    shown = (dates + " " + clocks).fill_null(dates).fill_null(clocks)
    return TimeColumn(reader, shown, parse_dates_and_clocks(dates, clocks, date_is_own))


def read_instants(columns: Sequence[TimeColumn]) -> list[pl.Series]:
    """Each column as UTC instants. The first is the start, which the others should follow."""
    if not columns:
        return []
    grid, request = columns[0].reader.grid, columns[0].reader.request
    if request.source.file:
        _refuse_lost_clocks(columns)
    orders = choose_date_orders({column.reader.header: column.parsed.dates for column in columns}, request)
    done: list[pl.Series] = []
    for reader, shown, parsed in columns:
        starts = done[0] if done else None
        instants, notes = to_instants(parsed, orders[reader.header], reader.header, starts, grid.cells[ROW], request)
        reader.remarks += notes
        if "clock" in parsed.cells and (is_range := _ranges(reader, shown, instants)).any():
            shown, instants = shown.set(is_range, None), instants.set(is_range, None)
        _flag_unread(reader, shown, instants)
        if reader.column.name == "end" and starts is not None and not _has_own_date(reader):
            instants = _on_day_of_duration(reader, shown, starts, instants)
        done.append(instants.alias(reader.column.name))
    return done


def _has_own_date(reader: ColumnReader) -> bool:
    """False where one column of dates serves two clocks, for the second of them."""
    owner = next(name for name in reader.request.columns if reader.found.get(name, (-1,))[0] == int(reader.source))
    return owner == reader.column.name


def _flag_unread(reader: ColumnReader, shown: pl.Series, instants: pl.Series) -> None:
    """Record an error for the cells that gave no instant, which names the year where only that is wrong."""
    if instants.null_count() <= shown.null_count():
        return
    unread = as_text(shown).set(instants.is_not_null(), None)
    dates = split_times(unread)["date"]
    years = {text: year for text in dates.drop_nulls().unique() if (year := implausible_year(text))}
    other_year = dates.is_in(pl.Series(list(years), dtype=pl.String).implode()).fill_null(False)
    message = msg(
        "{n} row where the year of {column} is not between {first} and {last}",
        "{n} rows where the year of {column} is not between {first} and {last}",
    ).given(first=str(YEARS[0]), last=str(YEARS[-1]))
    remedy = msg("Write the Gregorian year, not that of another era. If the date stands for none, empty the cell.")
    reader.flag(other_year, shown, "implausible_year", message, remedy)
    message = msg("{n} row where {column} is no date and time", "{n} rows where {column} is no date and time")
    if order := reader.request.source.dates:
        remedy = msg("Write it like 2024-03-25 17:30, or {order} as the scenario says.", order=order)
    else:
        remedy = msg("Write it like 2024-03-25 17:30.")
    reader.flag(unread.is_not_null() & ~other_year, shown, "not_a_time", message, remedy)


def _ranges(reader: ColumnReader, shown: pl.Series, instants: pl.Series) -> pl.Series:
    """Record an error for the cells like 08:00-10:30, which is from and to, and say which they are.

    The second time is taken for a UTC offset if it is that of the scenario's zone, or if the column keeps to it
    whatever the clock, even one that is later.
    """
    if not shown.str.contains(_CLOCK_OR_RANGE).any():
        return pl.repeat(False, len(shown), eager=True)
    hours, minutes = (part.cast(pl.Int64) for part in shown.str.extract_groups(_CLOCK_OR_RANGE).struct.unnest())
    offsets = -(hours * _HOUR + minutes * _MINUTE)
    clocks = (instants.to_physical() + offsets) % DAY
    spread = offsets.drop_nulls() - offsets.drop_nulls()[0]
    is_steady = (spread.abs() <= _HOUR).all() and clocks.drop_nulls().n_unique() > 2 and (clocks >= -offsets).any()
    is_offset = offsets == utc_offsets(instants, reader.request.timezone or "UTC")
    is_range = offsets.is_not_null() & ~(instants.is_not_null() & (is_offset | is_steady))
    message = msg(
        "{n} row where {column} looks like a range of two times",
        "{n} rows where {column} looks like a range of two times",
    )
    remedy = msg("Give the start and the end a column each. If it is an offset, write it like 08:00 UTC-05:00.")
    reader.flag(is_range, shown, "range_of_times", message, remedy)
    return is_range


def _on_day_of_duration(reader: ColumnReader, shown: pl.Series, starts: pl.Series, ends: pl.Series) -> pl.Series:
    """Ends that have a clock but no date of their own, on the day to which the stated duration leads."""
    if (minutes := _stated_minutes(reader)) is None:
        return ends
    lasted = (minutes * _MINUTE).cast(pl.Int64, strict=False)
    expected = starts.to_physical() + lasted.set((lasted > 1000 * DAY).fill_null(False), 1000 * DAY)
    days = ((expected - ends.to_physical() + DAY // 2) // DAY).fill_null(0).clip(0)
    if (days > 0).any():
        local = (local_times(ends, reader.request.timezone or "UTC").to_physical() + days * DAY).set(days == 0, None)
        rows = reader.grid.cells[ROW]
        moved, notes = localise(local.cast(pl.Datetime("us")), reader.header, None, rows, reader.request)
        reader.remarks += notes
        ends = moved.fill_null(ends)
    message = msg(
        "{n} row where {column} has no date of its own, and its time does not fit the duration",
        "{n} rows where {column} has no date of its own, and its time does not fit the duration",
    )
    setting = reader.request.setting("columns: {duration_min: []}")
    remedy = msg("Correct one of them. To go by the times alone: {setting}", setting=setting)
    reader.flag((expected - ends.to_physical()).abs() > _HOUR, shown, "end_against_duration", message, remedy)
    return ends


def _stated_minutes(reader: ColumnReader) -> pl.Series | None:
    """The table's durations. Their own reader reports what is wrong with them."""
    if "duration_min" not in reader.found:
        return None
    durations = replace(reader, column=reader.request.columns["duration_min"], remarks=[])
    return read_numbers(durations, checked_cells(durations, int(durations.source)))[0]


def _refuse_lost_clocks(columns: Sequence[TimeColumn]) -> None:
    """A date alone is midnight, but a whole column of them has more likely lost its times.

    So has one of dates stamped 00:00, where the file has a column of clocks that nothing uses.
    """
    at_midnight = [column for column in columns if column.parsed.all_at_midnight]
    for reader, _, parsed in at_midnight:
        if len(reader.found[reader.column.name]) > 1 and parsed.has_clock:
            continue
        clock_headers = _unused_clocks(reader)
        are_few = reader.grid.cells[reader.source].count() <= _MOST_MIDNIGHTS
        if parsed.dates_alone:
            is_lost = bool(clock_headers) or not are_few or not any(other.parsed.has_clock for other in columns)
        elif are_few and len(at_midnight) < len(columns):  # likely true midnights, unless a clock bears their name
            is_lost = bool(get_close_matches(reader.header, clock_headers, 1, 0.5))
        else:
            is_lost = bool(clock_headers)
        if not is_lost:
            continue
        clock = quoted(get_close_matches(reader.header, clock_headers, 1, 0)[0]) if clock_headers else ITS_HEADER
        setting = reader.request.setting(f"columns: {{{reader.column.name}: [{quoted(reader.header)}, ", clock, "]}")
        if parsed.dates_alone:
            remedy = msg("If the time is in another column: {setting}. For midnight, write 00:00.", setting=setting)
        else:
            remedy = msg("All are at 00:00. If the time is in another column: {setting}", setting=setting)
        message = msg("the column {header} has dates with no time of day", header=reader.header)
        raise reader.request.refusal(message, remedy, code="dates_without_times")


def _unused_clocks(reader: ColumnReader) -> list[str]:
    """The headers of the further columns that may hold times of day."""
    used, headers = used_positions(reader.found), []
    for position, header in enumerate(reader.grid.header):
        if position in used or not header:
            continue
        text = as_text(reader.grid.cells[str(position)]).drop_nulls()
        text = text.filter(text.str.contains("[0-9]"))
        is_named = _CLOCK_HEADER.search(fold(header)) and len(text) and text.str.contains(r"^[0-9]").all()
        if is_named or holds_clocks(text.str.replace(NO_DAY, "")):
            headers.append(header)
    return headers

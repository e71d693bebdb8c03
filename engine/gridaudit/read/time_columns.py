"""The columns of times of one table. They are read together, since one can show the order of another's dates."""

from collections.abc import Sequence
from typing import NamedTuple

import polars as pl

from gridaudit.model.messages import msg
from gridaudit.model.table import ROW
from gridaudit.read.cells import ColumnReader, checked_cells
from gridaudit.read.coded_values import as_text
from gridaudit.read.headers import used_positions
from gridaudit.read.request import ITS_HEADER
from gridaudit.read.times import (
    ParsedTimes,
    choose_date_orders,
    holds_clocks,
    parse_dates_and_clocks,
    parse_times,
    to_instants,
)

_MOST_MIDNIGHTS = 5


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
    owner = next(name for name in reader.request.columns if reader.found.get(name, (-1,))[0] == int(reader.source))
    if owner != reader.column.name:  # the date is that of the start, so only a clock says that there is a time
        dates = dates.set(clocks.is_null(), None)
    shown = (dates + " " + clocks).fill_null(dates).fill_null(clocks)
    return TimeColumn(reader, shown, parse_dates_and_clocks(dates, clocks))


def read_instants(columns: Sequence[TimeColumn]) -> list[pl.Series]:
    """Each column as UTC instants. The first is the start, which the others should follow."""
    if not columns:
        return []
    grid, request = columns[0].reader.grid, columns[0].reader.request
    for column in columns:
        if column.parsed.dates_alone and request.source.file:
            _refuse_dates_alone(column.reader, any(other.parsed.has_clock for other in columns))
    orders = choose_date_orders({column.reader.header: column.parsed.dates for column in columns}, request)
    message = msg("{n} row where {column} is no date and time", "{n} rows where {column} is no date and time")
    if request.source.dates:
        remedy = msg("Write it like 2024-03-25 17:30, or {order} as the scenario says.", order=request.source.dates)
    else:
        remedy = msg("Write it like 2024-03-25 17:30.")
    done: list[pl.Series] = []
    for reader, shown, parsed in columns:
        starts = done[0] if done else None
        instants, notes = to_instants(parsed, orders[reader.header], reader.header, starts, grid.cells[ROW], request)
        reader.remarks += notes
        reader.flag_unread(shown, instants, "not_a_time", message, remedy)
        done.append(instants.alias(reader.column.name))
    return done


def _refuse_dates_alone(reader: ColumnReader, others_have_clocks: bool) -> None:
    """A date alone is midnight, but a whole column of them has more likely lost its times."""
    grid, used = reader.grid, used_positions(reader.found)
    clock_headers = [
        header
        for position, header in enumerate(grid.header)
        if position not in used and holds_clocks(as_text(grid.cells[str(position)]))
    ]
    if clock_headers or not others_have_clocks or grid.cells[reader.source].count() > _MOST_MIDNIGHTS:
        clock = clock_headers[0] if clock_headers else ITS_HEADER
        setting = reader.request.setting(f"columns: {{{reader.column.name}: [{reader.header}, ", clock, "]}")
        raise reader.request.refusal(
            msg("the column {header} has dates with no time of day", header=reader.header),
            msg("If the time is in another column: {setting}. For midnight, write 00:00.", setting=setting),
            code="dates_without_times",
        )

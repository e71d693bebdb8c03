"""Readings with a column for each month, as billing systems export them."""

from dataclasses import replace
from datetime import date

import polars as pl

from gridaudit.model.messages import msg
from gridaudit.model.periods import Period, add_months
from gridaudit.model.table import ROW, Table
from gridaudit.read.dates import CERTAIN, possible_orders, read_month
from gridaudit.read.headers import Row
from gridaudit.read.patterns import is_pattern, matches, variable_part
from gridaudit.read.request import TableRequest
from gridaudit.read.vocabulary import header_words

_MONTH, _ENERGY = "month", "energy_kwh"
ANY_YEAR = Period(date(2000, 1, 1), date(2001, 1, 1))
"""A period with which to tell whether a header names a month, where its year does not matter."""


def without_long_columns(request: TableRequest) -> TableRequest:
    """The request without the two columns whose place the months take."""
    columns = tuple(column for column in request.spec.columns if column.name not in (_MONTH, _ENERGY))
    values = {name: mapping for name, mapping in request.source.values.items() if name != _ENERGY}
    return replace(request, spec=replace(request.spec, columns=columns)).with_source(values=values)


def with_month_columns(request: TableRequest, long: TableRequest, header: Row, period: Period | None) -> TableRequest:
    """The request with a column of energy for each month of the header. `long` is the request as it first was."""
    headers: dict[str, tuple[str, ...]] = {}
    for written, month in months_in(header, request.source.months, period, request.source.dates):
        name = f"{_ENERGY} {month:%Y-%m}"
        if name in headers:
            message = msg("the columns {first} and {second} are for one month", first=headers[name][0], second=written)
            raise request.refusal(message, msg("Narrow the pattern in months."), code="repeated_month")
        headers[name] = (written,)
    if not headers:
        message = msg("no column that matches {pattern} names a month", pattern=request.source.months)
        remedy = msg('Write * where the headers have their month: "kWh *" for kWh Jan-24.')
        listing = msg("Its columns: {headers}", headers=[cell for cell in header[:60] if cell])
        raise request.refusal(message, remedy, listing, code="no_month_columns")
    months = [replace(long.columns[_ENERGY], name=name, required=False) for name in headers]
    values = dict.fromkeys(headers, long.source.values.get(_ENERGY, {}))
    request = replace(request, spec=replace(request.spec, columns=(*request.spec.columns, *months)))
    return request.with_source(columns=request.source.columns | headers, values=request.source.values | values)


def months_in(
    header: Row, patterns: tuple[str, ...], period: Period | None, order: str | None = None
) -> list[tuple[str, date]]:
    """Each header that matches a pattern and names a month, with that month. One without a year is the period's."""
    texts = [
        (cell, variable_part(pattern, cell) if is_pattern(pattern) else cell)
        for cell in header
        for pattern in [pattern for pattern in patterns if cell and matches(pattern, cell)][:1]
    ]
    dates = {cell: read_month(text) or _month_among_words(cell) or _month_of(period, text) for cell, text in texts}
    orders = [order] if order else sorted(possible_orders(dates))
    # Dates like 01/02/2024 head a month each, so the order that makes the most months of them is the one meant.
    spread = {
        order: len({add_months(found[order], 0) for found in dates.values() if order in found}) for order in orders
    }
    order = max(spread, key=spread.__getitem__, default=CERTAIN)
    days = [(cell, dates[cell].get(CERTAIN) or dates[cell].get(order)) for cell, _ in texts]
    return [(cell, add_months(day, 0)) for cell, day in days if day]


def one_row_a_month(table: Table) -> Table:
    """The table with a row for each customer and month. An empty cell is no reading, which is not one of zero."""
    names = sorted(name for name in table.frame.columns if name.startswith(f"{_ENERGY} "))
    names = [name for name in names if table.frame[name].dtype.is_numeric()]
    months = [
        table.frame.select(
            ROW,
            "customer",
            pl.lit(date.fromisoformat(f"{name.split()[-1]}-01")).alias(_MONTH),
            pl.col(name).alias(_ENERGY),
        ).drop_nulls(_ENERGY)
        for name in names
    ]
    return replace(table, frame=pl.concat(months))


def _month_among_words(header: str) -> dict[str, date]:
    """The month that two neighbouring words of a header name, or one, as in `Consumo ene 2024 kWh`."""
    words = header_words(header)
    pieces = [" ".join(words[at : at + length]) for length in (2, 1) for at in range(len(words))]
    return next((found for piece in pieces if CERTAIN in (found := read_month(piece))), {})


def _month_of(period: Period | None, text: str) -> dict[str, date]:
    """The one month of the period that has this name or number, or else that of the period's only year."""
    if period is None:
        return {}
    years = range(period.first.year, period.last.year + 1)
    names = [word for word in header_words(text) if word.isalpha()] or [text]
    months = [month for year in years for name in names if (month := read_month(f"{name} {year}").get(CERTAIN))]
    if len(years) > 1:
        months = [month for month in months if add_months(period.first, 0) <= month < period.after]
    return {CERTAIN: months[0]} if len(months) == 1 else {}

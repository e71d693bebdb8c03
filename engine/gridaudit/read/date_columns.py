"""The columns of whole days of one table. They are read together, since one can show the order of another's dates."""

import re
from collections.abc import Sequence

import polars as pl

from gridaudit.model.messages import msg
from gridaudit.read.cells import ColumnReader, checked_cells
from gridaudit.read.dates import CERTAIN, DateByOrder, read_date
from gridaudit.read.times import choose_date_orders

_CLOCK = re.compile(r"[ T]+\d\d?:\d\d.*")
# What databases and billing systems write for "no date": the first or last day that they can hold, or zeros.
_NO_DATE = re.compile(r"(?<!\d)(0001|1753|1899|1900|2999|4712|9999)(?!\d)|^(9999\d{4}|19000101|2958465|[0 ./-]+)$")
_EARLY_YEAR = re.compile(r"(?<!\d)19[0-4]\d(?!\d)")


def read_days(readers: Sequence[ColumnReader]) -> list[pl.Series]:
    """Each column as dates. A time of day beside a date is dropped."""
    if not readers:
        return []
    cells = [checked_cells(reader, int(reader.source)) for reader in readers]
    distinct = [column.drop_nulls().unique(maintain_order=True) for column in cells]
    dates = [{text: _read_day(text) for text in texts if not _NO_DATE.search(text)} for texts in distinct]
    by_header = {reader.header: found for reader, found in zip(readers, dates, strict=True)}
    orders = choose_date_orders(by_header, readers[0].request)
    message = msg("{n} row where {column} is no date", "{n} rows where {column} is no date")
    columns = []
    for reader, column, texts, found in zip(readers, cells, distinct, dates, strict=True):
        meant = {text: each.get(CERTAIN) or each.get(orders[reader.header]) for text, each in found.items()}
        days = pl.Series([meant.get(text) for text in texts], dtype=pl.Date)
        of_filled = column.drop_nulls().replace_strict(texts, days, default=None, return_dtype=pl.Date)
        empty = pl.repeat(None, len(column), dtype=pl.Date, eager=True).alias(reader.column.name)
        columns.append(empty.scatter(column.is_not_null().arg_true(), of_filled) if len(texts) else empty)
        if unread := [text for text, day in meant.items() if day is None]:
            is_unread = column.is_in(unread).fill_null(False)
            reader.flag(is_unread, column, "not_a_date", message, msg("Write it like 2024-03-25."))
    return columns


def _read_day(text: str) -> DateByOrder:
    """A supply may be older than any log, so its year may be one that `read_date` takes for a mistake."""
    text = _CLOCK.sub("", text)
    if not (early := _EARLY_YEAR.search(text)):
        return read_date(text)
    years_later = 56  # which keeps the leap years
    shifted = read_date(text.replace(early[0], str(int(early[0]) + years_later)))
    return {order: day.replace(year=day.year - years_later) for order, day in shifted.items()}

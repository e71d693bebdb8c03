"""The values of a sheet's column, as the text that the table reader takes."""

from collections.abc import Sequence
from datetime import date, datetime, time, timedelta

import numpy as np
import polars as pl
from numpy.typing import NDArray

from gridaudit.read.clocks import DAY, SECOND
from gridaudit.read.frames import visible_text

CellValue = str | float | bool | date | time | timedelta

# A date this near to the day from which a workbook counts is a duration that is shown as a time.
LONGEST_DURATION = timedelta(days=1000)


def written_cells(rows: Sequence[int], values: Sequence[CellValue], date_1904: bool) -> pl.DataFrame:
    """The `row` and `text` of the cells that show something, and the `number` of those that hold a fraction."""
    kinds, positions = list(set(map(type, values))), np.asarray(rows, dtype=np.uint32)
    if len(kinds) == 1:
        return _of_one_kind(positions, values, date_1904)
    kind_of = np.fromiter(map(kinds.index, map(type, values)), np.int8, len(values))
    cells = np.fromiter(values, object, len(values))
    masks = (kind_of == kind for kind in range(len(kinds)))
    return pl.concat(_of_one_kind(positions[mask], cells[mask].tolist(), date_1904) for mask in masks)


def _of_one_kind(rows: NDArray[np.uint32], values: Sequence[CellValue], date_1904: bool) -> pl.DataFrame:
    value, number, first = pl.col("value"), pl.lit(None, pl.Float64), values[0]
    if isinstance(first, str):
        text = visible_text(value)
    elif isinstance(first, bool):
        text = value.cast(pl.String)
    elif isinstance(first, int | float):
        stored = value.cast(pl.Float64)
        is_noise = (stored - stored.round(9)).abs() <= stored.abs() * 1e-15  # 0.1 + 0.2 is meant as 0.3
        meant = pl.when(is_noise).then(stored.round(9)).otherwise(stored)
        whole = pl.when(meant == meant.floor()).then(meant).cast(pl.Int64, strict=False)
        text, number = pl.coalesce(whole.cast(pl.String), meant.cast(pl.String)), pl.when(whole.is_null()).then(meant)
    elif isinstance(first, date):
        text = _date_text(value.cast(pl.Datetime("us")), date_1904)
    else:
        text = _clock_text(value.cast(pl.Duration("us")).to_physical())
    cells = pl.LazyFrame({"row": rows, "value": pl.Series(values)}).select("row", text=text, number=number)
    return cells.filter(pl.col("text").str.strip_chars() != "").collect()


def _date_text(moment: pl.Expr, date_1904: bool) -> pl.Expr:
    """A date, with its clock unless that is midnight; or the duration that a date near the first of all stands for."""
    if date_1904:
        since = moment - datetime(1904, 1, 1)
    else:  # that system has a 29 February 1900, which reaches us as another 28th
        since = pl.when(moment < datetime(1900, 2, 28)).then(moment - datetime(1899, 12, 31))
        since = since.when(moment >= datetime(1900, 3, 1)).then(moment - datetime(1899, 12, 30))
    duration = pl.when(since.is_between(timedelta(), LONGEST_DURATION)).then(since).to_physical()
    written = moment.cast(pl.String).str.strip_suffix("000").str.strip_suffix(".000").str.strip_suffix(" 00:00:00")
    return pl.coalesce(_clock_text(duration), written)


def _clock_text(microseconds: pl.Expr) -> pl.Expr:
    """A time of day or a duration, like 06:40:00 or 125:30:00."""
    hours = (microseconds.abs() // (3600 * SECOND)).cast(pl.String).str.zfill(2)
    rest = (microseconds.abs() % DAY * 1000).cast(pl.Time).dt.to_string(":%M:%S%.f")
    return pl.when(microseconds < 0).then("-" + hours).otherwise(hours) + rest

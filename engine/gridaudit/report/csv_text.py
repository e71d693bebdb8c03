"""A table as CSV: UTF-8 with commas and decimal points. A missing figure is an empty cell.

Most of the time of writing goes into turning numbers into text. In a large result most cells are shared, by all rows or
by the customers of one point, so neighbouring columns that are shared alike are turned into one text, once.
"""

from collections.abc import Iterator
from dataclasses import replace

import polars as pl

from gridaudit.model.formula_guard import escape_formulas
from gridaudit.model.table_parts import CompactColumn, CompactRows, TableInParts

_NEEDS_QUOTES = r'[,"\r\n]'
_TEXT = (pl.String, pl.Categorical, pl.Enum)


def csv_frames(table: pl.DataFrame | TableInParts) -> Iterator[pl.DataFrame]:
    """The lines of the file, the header first, as frames to be written with no header and no further quotes."""
    yield _as_written(pl.Series(table.schema.names(), dtype=pl.String)).str.join(",").to_frame()
    latest: dict[str, tuple[pl.Series, pl.Series]] = {}  # parts often have the very same ids and limits
    for rows in table.compact_rows() if isinstance(table, TableInParts) else [CompactRows.of(table)]:
        for name, column in rows.columns.items():
            if name not in latest or latest[name][0] is not column.cells:
                cells = _as_written(column.cells)
                latest[name] = column.cells, cells.cast(pl.String) if _is_shared(column, rows.height) else cells
        written = {name: replace(column, cells=latest[name][1]) for name, column in rows.columns.items()}
        yield from _with_runs_joined(CompactRows(rows.height, written)).frames()


def _with_runs_joined(rows: CompactRows) -> CompactRows:
    joined = {}
    for run in _runs(rows):
        longest = max((rows.columns[name] for name in run), key=lambda column: len(column.cells))
        if _is_shared(longest, rows.height):
            texts = (rows.columns[name].cells.cast(pl.String).fill_null("") for name in run)
            longest = replace(longest, cells=pl.select(pl.concat_str(texts, separator=",")).to_series())
        joined[run[0]] = longest
    return CompactRows(rows.height, joined)


def _runs(rows: CompactRows) -> list[list[str]]:
    """The names of neighbouring columns that are shared alike, and each other name alone.

    A column of one cell can join any that is shared.
    """
    runs: list[list[str]] = []
    positions, is_open = None, False
    for name, column in rows.columns.items():
        is_shared, own = _is_shared(column, rows.height), None if len(column.cells) == 1 else column.positions
        if is_open and is_shared and (own is None or positions is None or own is positions):
            runs[-1].append(name)
            positions = positions if own is None else own
        else:
            runs.append([name])
            positions, is_open = own, is_shared
    return runs


def _is_shared(column: CompactColumn, height: int) -> bool:
    return 0 < 2 * len(column.cells) <= height


def _as_written(cells: pl.Series) -> pl.Series:
    """Text is guarded against being run as a formula, and quoted where it must be."""
    if cells.dtype.is_float():
        return cells.fill_nan(None) if cells.is_nan().any() else cells
    if cells.dtype not in _TEXT:
        return cells
    text = escape_formulas(cells.cast(pl.String))
    # One search through all the text is much faster than a search in each cell.
    if not (text.str.join("").str.contains(_NEEDS_QUOTES).any() or (text == "").any()):
        return text
    quoted = '"' + text.str.replace_all('"', '""', literal=True) + '"'
    return quoted.zip_with(text.str.contains(_NEEDS_QUOTES) | (text == ""), text)

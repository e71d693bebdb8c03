"""A sheet as a page of text, in which a cell merged down holds for each of its rows."""

from collections.abc import Sequence

import numpy as np
import polars as pl
from numpy.typing import NDArray

from gridaudit.model.table import ROW
from gridaudit.read.request import MERGED, NATIVE, TableRequest
from gridaudit.read.sheets.sheet import Merge, Sheet, check_spread


def written_positions(sheet: Sheet) -> list[int]:
    """The columns of the sheet that show something. They are those of its page."""
    return sorted(position for position, cells in sheet.columns.items() if cells.height)


def page_of(sheet: Sheet, first_rows: int, request: TableRequest) -> pl.DataFrame:
    """The `first_rows` of the sheet and all later ones that show something, with ROW, NATIVE and MERGED columns."""
    columns = {position: sheet.columns[position] for position in written_positions(sheet)}
    if not columns:
        return pl.DataFrame()
    is_written = np.zeros(max(int(cells["row"].to_numpy().max()) for cells in columns.values()) + 1, dtype=bool)
    is_written[:first_rows] = True
    for cells in columns.values():
        is_written[cells["row"].to_numpy()] = True
    rows = np.flatnonzero(is_written)
    check_spread(len(rows), len(columns), sum(cells.height for cells in columns.values()), request)
    place_of_row = np.cumsum(is_written) - 1
    merged_down: dict[int, list[Merge]] = {}
    for merge in sheet.merges:
        if merge.row < min(merge.last_row, len(is_written)) and is_written[merge.row]:
            merged_down.setdefault(merge.column, []).append(merge)
    page = [pl.Series(ROW, rows + 1, pl.UInt32)]
    for name, (position, cells) in enumerate(columns.items()):
        cell_of_row = np.full(len(rows), -1)
        cell_of_row[place_of_row[cells["row"].to_numpy()]] = np.arange(cells.height)
        if position in merged_down:
            top = _top_rows(merged_down[position], rows)
            cell_of_row = cell_of_row[top]
            page.append(pl.Series(f"{name}{MERGED}", top != np.arange(len(rows))))
        shown = pl.Series(cell_of_row).replace(-1, None)
        page.append(cells["text"].gather(shown).alias(str(name)))
        if cells["number"].count():
            page.append(cells["number"].gather(shown).alias(f"{name}{NATIVE}"))
    return pl.DataFrame(page)


def rows_merged_across(sheet: Sheet, header: Sequence[str]) -> tuple[int, ...]:
    """The numbers of the rows in which one cell covers every column that has a header."""
    named = [position for position, name in zip(written_positions(sheet), header, strict=False) if name]
    covering = (merge for merge in sheet.merges if merge.column <= named[0] < named[-1] <= merge.last_column)
    return tuple(merge.row + 1 for merge in covering)


def _top_rows(merges: list[Merge], rows: NDArray[np.int64]) -> NDArray[np.int64]:
    """For each of the rows, the index of the first row of its merged cell, or its own."""
    first, last = np.array(sorted((merge.row, merge.last_row) for merge in merges)).T
    latest = np.searchsorted(first, rows, side="right") - 1
    is_inside = (latest >= 0) & (rows <= last[latest])
    return np.where(is_inside, np.searchsorted(rows, first[latest]), np.arange(len(rows)))

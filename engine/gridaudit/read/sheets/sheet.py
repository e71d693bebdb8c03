"""What the reader of each kind of workbook finds on a sheet. Rows and columns are counted from 0."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple, Protocol

import polars as pl

from gridaudit.model.errors import InputError
from gridaudit.model.messages import msg
from gridaudit.read import size_limits
from gridaudit.read.cells import EXCEL_ERROR
from gridaudit.read.request import UNCALCULATED, TableRequest
from gridaudit.read.sheets.values import CellValue, written_cells


class Merge(NamedTuple):
    """A merged cell. Its last row and column are part of it."""

    row: int
    column: int
    last_row: int
    last_column: int


@dataclass(frozen=True)
class Sheet:
    """`columns` has, by position, the `row`, `text` and `number` of each cell that shows something."""

    columns: dict[int, pl.DataFrame]
    merges: list[Merge]
    date_1904: bool


class Workbook(Protocol):
    sheet_names: list[str]

    def sheet(self, name: str, rows: int | None = None) -> Sheet:
        """The sheet. With `rows`, those after that many may be left out."""


@dataclass
class CellCollector:
    """Cells as a reader meets them, one by one.

    A program that writes formulas without calculating them saves 0 or nothing as each result. So in a workbook that is
    not `is_calculated`, a column of which no formula gives anything else has no results.
    """

    is_calculated: bool
    cells: dict[int, dict[int, CellValue]] = field(default_factory=dict)
    placeholders: dict[int, list[int]] = field(default_factory=dict)
    columns_with_results: set[int] = field(default_factory=set)

    def add(self, row: int, column: int, value: CellValue) -> None:
        self.cells.setdefault(column, {})[row] = value

    def add_error(self, row: int, column: int, shown: str) -> None:
        self.add(row, column, shown if re.search(EXCEL_ERROR, shown) else "#ERROR!")

    def add_formula(self, row: int, column: int, result: object) -> None:
        """Say that a cell is a formula, and what was saved for it: None if nothing was."""
        if result is None:
            self.add(row, column, UNCALCULATED)
        elif result not in (0, "0", "0.0", ""):
            self.columns_with_results.add(column)
        elif not self.is_calculated:
            self.placeholders.setdefault(column, []).append(row)

    def columns(self, date_1904: bool) -> dict[int, pl.DataFrame]:
        for column in self.placeholders.keys() - self.columns_with_results:
            for row in self.placeholders[column]:
                self.add(row, column, UNCALCULATED)
        return {
            column: written_cells(list(cells), list(cells.values()), date_1904) for column, cells in self.cells.items()
        }


def check_spread(height: int, width: int, cells: int, request: TableRequest) -> None:
    """Refuse cells that are scattered over so many rows and columns that their table would exhaust the memory."""
    if height * width > max(size_limits.SPARSE_CELLS, 20 * cells):
        message = msg(
            "the cells are scattered over {rows} rows and {columns} columns, past the limit on empty cells",
            rows=height,
            columns=width,
        )
        raise request.refusal(message, msg("Delete the stray cells outside the table."), code="too_many_empty_cells")


def unreadable_workbook(request: TableRequest) -> InputError:
    message = msg("the workbook cannot be opened: it is damaged, has a password, or is no workbook")
    remedy = msg("Open it in Excel and save it as xlsx or CSV, without a password.")
    return request.refusal(message, remedy, code="damaged_file")

"""What is asked of the table reader, and the cells that each kind of file hands to it."""

import json
import re
from collections.abc import Callable, Collection
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import polars as pl

from gridaudit.model.columns import Column, TableSpec
from gridaudit.model.errors import InputError, Problem
from gridaudit.model.scenario import TableSource
from gridaudit.model.table import Note

DecimalMark = Literal["point", "comma"]

# Columns that a grid may hold beside its cells. The last two follow a cell column's name.
LENGTH = "_length"  # how many cells the row has in a text file, where rows differ
NATIVE = "_native"  # the cell's value where a workbook stores it as a number
MERGED = "_merged"  # whether the cell is a later row of a merged cell


def quoted(text: str) -> str:
    """The user's text as a remedy shows it between YAML's braces, ready to be pasted."""
    return text if re.fullmatch(r"[\w.][\w ./\\()°+-]*", text) else json.dumps(text, ensure_ascii=False)


@dataclass(frozen=True)
class TableRequest:
    """A table to read, and what the scenario says about it.

    `ids_among(column, words)` gives those of the words that are ids the column can refer to, or None for a column
    that refers to nothing.
    """

    spec: TableSpec
    attributes: tuple[Column, ...]
    source: TableSource
    file: str
    timezone: str | None = None
    ids_among: Callable[[str, Collection[str]], set[str] | None] = lambda column, words: None

    @cached_property
    def columns(self) -> dict[str, Column]:
        """Our own columns, then the declared attributes, then the names that only the mapping gives."""
        columns = {column.name: column for column in self.spec.columns}
        for column in (*self.attributes, *(Column(name, "text", "") for name in self.source.columns)):
            columns.setdefault(column.name, column)
        return columns

    def setting(self, text: str) -> str:
        """How a remedy shows a setting of this table."""
        where = f"file: {quoted(self.source.file)}" if self.source.file else "rows: [...]"
        return f"{self.spec.name}: {{{where}, {text}}}"

    def refusal(self, message: str, remedy: str = "", *details: str) -> InputError:
        return InputError(Problem(self.file, message, remedy, details=details))


@dataclass(frozen=True)
class CellGrid:
    """The rows below a header, in columns named `0`, `1`, ... and with their row numbers.

    A `laid_out` grid comes from a page that may hold titles and totals. In a `plain` one no cell needs trimming.
    Unless it is `rounded`, none is written like 1E+11.
    `mark` is the decimal mark that the kind of file suggests, and `width` the length of a text file's header.
    """

    header: tuple[str, ...]
    cells: pl.DataFrame
    titles: tuple[tuple[str, ...], ...] = ()
    notes: tuple[Note, ...] = ()
    laid_out: bool = True
    plain: bool = False
    mark: DecimalMark | None = None
    width: int | None = None
    ends_mid_line: bool = False
    rounded: bool = True

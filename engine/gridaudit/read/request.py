"""What is asked of the table reader, and the cells that each kind of file hands to it."""

import json
import re
from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import polars as pl

from gridaudit.model.audit_tables import DATED_COLUMNS
from gridaudit.model.columns import Column, TableSpec
from gridaudit.model.errors import NO_TEXT, InputError, Problem
from gridaudit.model.messages import Message, joined, msg
from gridaudit.model.origin import TableOrigin
from gridaudit.model.scenario import JoinSource, TableSource
from gridaudit.model.table import Note

DecimalMark = Literal["point", "comma"]

# Columns that a grid may hold beside its cells. The last two follow a cell column's name.
LENGTH = "_length"  # how many cells the row has in a text file, where rows differ
NATIVE = "_native"  # the cell's value where a workbook stores it as a number
MERGED = "_merged"  # whether the cell is a later row of a merged cell

UNCALCULATED = "#UNCALCULATED!"  # the text of a formula that was saved without its result


ITS_HEADER = msg("ITS HEADER")  # what a remedy shows where the user is to write a header


def quoted(text: str) -> str:
    """The user's text as a remedy shows it between YAML's braces, ready to be pasted."""
    return text if re.fullmatch(r"[\w.][\w ./\\()°+-]*", text) else json.dumps(text, ensure_ascii=False)


@dataclass(frozen=True)
class TableRequest:
    """A table to read, and what the scenario says about it.

    `ids_among(column, words)` gives those of the words that are ids the column can refer to, or None for a column
    that refers to nothing. `sheet` is the sheet being read, once the file has turned out to be a workbook.
    """

    spec: TableSpec
    attributes: tuple[Column, ...]
    source: TableSource
    file: str
    timezone: str | None = None
    ids_among: Callable[[str, Collection[str]], set[str] | None] = lambda column, words: None
    sheet: str = ""

    @cached_property
    def columns(self) -> dict[str, Column]:
        """Our own columns, then the declared attributes, then the names that only the mapping gives."""
        columns = {column.name: column for column in self.spec.columns}
        columns |= {column.name: column for column in self.attributes if column.name in DATED_COLUMNS}
        for column in (*self.attributes, *(Column(name, "text", "") for name in self.source.columns)):
            columns.setdefault(column.name, column)
        return columns

    @property
    def origin(self) -> TableOrigin:
        return TableOrigin.of(self.file, self.sheet)

    def setting(self, *parts: str) -> Message:
        """How a remedy shows a setting of this table, whose text is `parts` one after another."""
        source = self.source
        if isinstance(source, JoinSource):
            return joined([f"{self.spec.name}: {{..., join: {{..., ", *parts, "}}"], "")
        files = ", ".join(map(quoted, source.files))
        where = "rows: [...]" if not files else f"file: {files}" if len(source.files) == 1 else f"file: [{files}]"
        return joined([f"{self.spec.name}: {{{where}, ", *parts, "}"], "")

    def with_source(self, **settings: object) -> "TableRequest":
        """The request with some of the table's settings changed."""
        return replace(self, source=self.source.model_copy(update=settings))

    def problem(self, message: Message, remedy: Message = NO_TEXT, *details: Message, code: str) -> Problem:
        """A problem of the whole file or sheet."""
        return Problem(self.file, message, remedy, details=details, code=code, sheet=self.sheet)

    def refusal(self, message: Message, remedy: Message = NO_TEXT, *details: Message, code: str) -> InputError:
        """The error to raise for a problem that keeps the table from being read."""
        return InputError(self.problem(message, remedy, *details, code=code))

    def note(self, kind: str, count: int, detail: str) -> Note:
        """A note that names no rows. Its detail quotes the user's file."""
        return Note(kind, self.file, count, detail=joined([detail]), sheet=self.sheet)


@dataclass(frozen=True)
class CellGrid:
    """The rows below a header, in columns named `0`, `1`, ... and with their row numbers.

    Attributes:
        titles: The rows above the header.
        laid_out: Whether people may have set the table out for reading, with totals and footnotes.
        trimmed: Whether no cell is padded or quoted, so that trimming can be skipped.
        mark: The decimal mark that the kind of file suggests.
        width: The number of cells in a text file's header.
        may_have_exponents: False if no cell can be written like 1E+11, so that the search for those can be skipped.
        sheet: The name of a workbook's sheet.
        date_1904: Whether the workbook counts days from 1904, which a date written as a plain number then does too.
        merged_across: The rows in which one cell is merged across every column that has a header.
    """

    header: tuple[str, ...]
    cells: pl.DataFrame
    titles: tuple[tuple[str, ...], ...] = ()
    notes: tuple[Note, ...] = ()
    laid_out: bool = True
    trimmed: bool = False
    mark: DecimalMark | None = None
    width: int | None = None
    ends_mid_line: bool = False
    may_have_exponents: bool = True
    sheet: str = ""
    date_1904: bool = False
    merged_across: tuple[int, ...] = ()

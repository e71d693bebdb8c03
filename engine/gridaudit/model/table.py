"""A table that has been read, with what was found wrong or worth noting in it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import polars as pl

from gridaudit.model.errors import InputError, Problem
from gridaudit.model.messages import Language, Message, joined, msg
from gridaudit.model.origin import ROW, Note, TableOrigin, TablePart
from gridaudit.model.titles import COLUMNS

__all__ = ["ROW", "ColumnName", "Note", "Table", "raise_row_errors", "unknown_marker"]

_MOST_EXAMPLES = 20


class ColumnName(Message):
    """A column within a message: `ColumnName("start", "Fecha de inicio")`.

    English calls it by our name, which `data-quality.csv` stores. Other languages call it by the second text.
    """

    @staticmethod
    def _render(t: Language, *arguments: str) -> str:
        name, header = arguments
        return name if t.base == "en" else t.cell(header)


@dataclass(frozen=True)
class Table:
    """Typed columns, further columns as text, and in `_row` the key by which `origin` finds the row in its file.

    A column that the file lacks is absent. A bad cell is empty, and its row is named by one of `errors`. An error in
    a joined table names the rows of that table, and `implied_errors` then name the rows here that refer to those.
    """

    name: str
    origin: TableOrigin
    frame: pl.DataFrame
    errors: tuple[Problem, ...] = ()
    notes: tuple[Note, ...] = ()
    implied_errors: tuple[Problem, ...] = ()

    @property
    def file(self) -> str:
        return self.origin.file

    def column_name(self, name: str) -> Message:
        """One of the table's columns, as a parameter of a message."""
        return _column_name(self.origin.parts[0], name)

    def flag(
        self, bad: pl.Expr | pl.Series, code: str, message: Message, show: Sequence[str | pl.Expr], remedy: Message
    ) -> "Table":
        """The table with an error for the rows where `bad` holds, and examples of them in the columns of `show`.

        The `n` of the message, like "{n} rows with no end", is the number of those rows.
        """
        found = self.frame.filter(bad)
        if found.is_empty():
            return self
        errors = [
            Problem(
                part.file,
                message.given(n=rows.height),
                remedy,
                rows=tuple(rows[ROW]),
                details=_examples(part, rows),
                code=code,
                sheet=part.sheet,
            )
            for part, rows in self.origin.split(found.select(ROW, *show).unique(keep="first", maintain_order=True))
        ]
        return replace(self, errors=(*self.errors, *errors))

    def is_bad(self) -> pl.Expr:
        """Whether an error names the row."""
        if not self.errors:
            return pl.lit(False)
        keys = pl.concat(self.origin.keys_of(error) for error in (*self.errors, *self.implied_errors))
        return pl.col(ROW).is_in(keys.cast(self.frame[ROW].dtype).implode())

    def without_bad_rows(self) -> "Table":
        """The rows that no error names, with a note in place of each error."""
        if not self.errors:
            return self
        notes = [
            Note("skipped", error.file, len(error.rows), pl.Series(error.rows), error.message, error.sheet)
            for error in (*self.errors, *self.implied_errors)
        ]
        sound = self.frame.filter(~self.is_bad())
        return replace(self, frame=sound, errors=(), implied_errors=(), notes=(*self.notes, *notes))


def unknown_marker(count: str) -> str:
    """The name of the column that says in which rows a count is not known."""
    return f"{count}_unknown"


def raise_row_errors(tables: Iterable[Table | None]) -> None:
    """Stop, naming every bad row of every table at once."""
    if errors := [error for table in tables if table for error in table.errors]:
        raise InputError(*errors)


def _column_name(part: TablePart, name: str) -> Message:
    return ColumnName(name, part.headers.get(name) or COLUMNS.get(name, name))


def _examples(part: TablePart, rows: pl.DataFrame) -> tuple[Message, ...]:
    """A line for each of the first rows that differ, with its cells under the headers that they have in the file."""
    shown = rows.columns[1:]
    labels = [part.headers.get(name) or _column_name(part, name) for name in shown]
    distinct = rows.unique(shown or None, keep="first", maintain_order=True)
    lines = []
    for number, *cells in distinct.head(_MOST_EXAMPLES).iter_rows():
        texts = [msg("(empty)") if cell is None else str(cell) for cell in cells]
        labelled = [joined(pair) for pair in zip(labels, texts, strict=True)]
        lines.append(msg("row {row}: {cells}", row=str(number), cells=labelled))
    if distinct.height > _MOST_EXAMPLES:
        lines.append(msg("and {n} more", n=distinct.height - _MOST_EXAMPLES))
    return tuple(lines)

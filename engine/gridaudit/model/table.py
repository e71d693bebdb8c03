"""A table that has been read, with what was found wrong or worth noting in it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import polars as pl

from gridaudit.model.errors import InputError, Problem

ROW = "_row"
_EXAMPLES = 20


@dataclass(frozen=True)
class Note:
    """One line of `data-quality.csv`: something about the input that did not stop the run."""

    kind: str
    file: str
    count: int
    rows: pl.Series | None = None
    detail: str = ""


@dataclass(frozen=True)
class Table:
    """Typed columns, further columns as text, and in `_row` the row number that the user sees in the file.

    A column that the file lacks is absent. A bad cell is empty, and its row is named by one of `errors`.
    """

    name: str
    file: str
    frame: pl.DataFrame
    errors: tuple[Problem, ...] = ()
    notes: tuple[Note, ...] = ()

    def flag(self, bad: pl.Expr | pl.Series, what: str, show: Sequence[str | pl.Expr], remedy: str) -> "Table":
        """The table with the rows where `bad` holds named as bad.

        `what` continues "2 rows ..." and "1 row ..." alike: "with no end".
        """
        found = self.frame.filter(bad)
        if found.is_empty():
            return self
        shown = found.select(ROW, *show)
        distinct = shown.unique(shown.columns[1:] or None, keep="first", maintain_order=True)
        details = [
            f"row {row.pop(ROW)}: " + ", ".join(f"{name} {'(empty)' if v is None else v}" for name, v in row.items())
            for row in distinct.head(_EXAMPLES).iter_rows(named=True)
        ]
        if distinct.height > _EXAMPLES:
            details.append(f"and {distinct.height - _EXAMPLES} more")
        message = f"{found.height} row{'s' * (found.height > 1)} {what}"
        problem = Problem(self.file, message, remedy, rows=tuple(found[ROW]), details=tuple(details))
        return replace(self, errors=(*self.errors, problem))

    def without_bad_rows(self) -> "Table":
        """The sound rows, with a note for each kind of error that was skipped."""
        if not self.errors:
            return self
        notes = [Note("skipped", self.file, len(f.rows), pl.Series(f.rows), f.message) for f in self.errors]
        bad = pl.concat([note.rows for note in notes if note.rows is not None]).cast(self.frame[ROW].dtype)
        sound = self.frame.filter(~pl.col(ROW).is_in(bad.implode()))
        return replace(self, frame=sound, errors=(), notes=(*self.notes, *notes))


def raise_row_errors(tables: Iterable[Table | None]) -> None:
    """Stop, naming every bad row of every table at once."""
    if errors := [error for table in tables if table for error in table.errors]:
        raise InputError(*errors)

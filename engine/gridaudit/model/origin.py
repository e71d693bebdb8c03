"""Where each row of a table was written: its file, its sheet and its number there.

A table's column `_row` holds a key, which is the row's number plus the offset of the part that it came from. Each
offset is at least the last key of the part before, so keys are unique and in order across files and sheets. The names
of files and sheets are thus kept once for each part, and not once for each of a million rows.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

import polars as pl

from gridaudit.model.errors import NO_TEXT, Problem, file_and_sheet
from gridaudit.model.messages import Message

ROW = "_row"
_MOST_FILES = 3


@dataclass(frozen=True)
class Note:
    """One line of `data-quality.csv`: something about the input that did not stop the run.

    `rows` are numbered as the user sees them in that file and sheet.
    """

    kind: str
    file: str
    count: int
    rows: pl.Series | None = None
    detail: Message = NO_TEXT
    sheet: str = ""


@dataclass(frozen=True)
class TablePart:
    """A file, or a sheet of one, that gave rows to a table. `headers` says what it calls each of our columns."""

    file: str
    sheet: str = ""
    offset: int = 0
    headers: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class TableOrigin:
    """The parts of a table, in the order of their offsets. It turns row keys into places that a user can look up.

    >>> origin = TableOrigin((TablePart("january.xlsx", "Events"), TablePart("february.csv", offset=40)))
    >>> origin.locate(pl.Series([40, 42])).rows()
    [('january.xlsx', 'Events', 40), ('february.csv', None, 2)]
    """

    parts: tuple[TablePart, ...]

    @staticmethod
    def of(file: str, sheet: str = "") -> "TableOrigin":
        """The origin of a table in one part, whose keys are its row numbers."""
        return TableOrigin((TablePart(file, sheet),))

    @property
    def file(self) -> str:
        """What a message about the whole table calls it."""
        if len(self.parts) == 1:
            return self.parts[0].file
        files = list(dict.fromkeys(part.file for part in self.parts))
        return ", ".join(files) if len(files) <= _MOST_FILES else f"{files[0]} ... {files[-1]}"

    @property
    def name(self) -> Message:
        """Its files, followed by its sheets if it has any."""
        return file_and_sheet(self.file, ", ".join(dict.fromkeys(part.sheet for part in self.parts if part.sheet)))

    def row_numbers(self, keys: pl.Series) -> pl.Series:
        """The number that each row has in its own file and sheet."""
        if len(self.parts) == 1 and not self.parts[0].offset:
            return keys
        offsets = pl.Series([part.offset for part in self.parts], dtype=keys.dtype)
        return keys - offsets.gather(self._part_indices(keys))

    def row_labels(self, keys: pl.Series) -> pl.Series:
        """Each row's number as text, followed by as much of its file and sheet as tells it from the other parts.

        >>> origin = TableOrigin((TablePart("log.xlsx", "January"), TablePart("log.xlsx", "February", offset=40)))
        >>> origin.row_labels(pl.Series([40, 42])).to_list()
        ['40 (January)', '2 (February)']
        """
        numbers = self.row_numbers(keys).cast(pl.String)
        if len(self.parts) == 1:
            return numbers
        files, sheets = {part.file for part in self.parts}, {part.sheet for part in self.parts}
        short = {file: file.rpartition("/")[2] for file in files}
        if len(set(short.values())) < len(files):  # only their folders tell them apart
            short = {file: file for file in files}
        names = [
            (short[part.file] if len(files) > 1 else "", part.sheet if len(sheets) > 1 else "") for part in self.parts
        ]
        return numbers + pl.Series([f" ({', '.join(filter(None, name))})" for name in names])[self._part_indices(keys)]

    def locate(self, keys: pl.Series) -> pl.DataFrame:
        """The `file`, `sheet` and `row` of each key. The sheet is null where the file is no workbook."""
        names = [(str(part.file), part.sheet or None) for part in self.parts]
        parts = pl.DataFrame(names, {"file": pl.String, "sheet": pl.String}, orient="row")
        return parts[self._part_indices(keys)].with_columns(row=self.row_numbers(keys))

    def split(self, rows: pl.DataFrame) -> Iterator[tuple[TablePart, pl.DataFrame]]:
        """Each part that has some of the rows, with those rows. In them, `_row` has become the row's number."""
        indices = self._part_indices(rows[ROW])
        for index in indices.drop_nulls().unique().sort():
            part = self.parts[index]
            yield part, rows.filter(indices == index).with_columns(pl.col(ROW) - part.offset)

    def problems(self, keys: pl.Series, code: str, message: Message, remedy: Message = NO_TEXT) -> list[Problem]:
        """A problem for each part that has some of the rows. The `n` of the message is their number."""
        return [
            Problem(part.file, message.given(n=rows.height), remedy, rows=tuple(rows[ROW]), code=code, sheet=part.sheet)
            for part, rows in self.split(keys.to_frame(ROW))
        ]

    def notes(self, kind: str, keys: pl.Series, detail: Message = NO_TEXT) -> list[Note]:
        """A note for each part that has some of the rows, and so none if there are no rows."""
        return [
            Note(kind, part.file, rows.height, rows[ROW], detail, part.sheet)
            for part, rows in self.split(keys.to_frame(ROW))
        ]

    def keys_of(self, problem: Problem) -> pl.Series:
        """The keys of the rows that a problem names, and so none if it is about a joined table."""
        offsets = {(part.file, part.sheet): part.offset for part in self.parts}
        if (problem.file, problem.sheet) not in offsets:
            return pl.Series(ROW, [], pl.UInt32)
        return pl.Series(ROW, problem.rows, pl.UInt32) + offsets[problem.file, problem.sheet]

    def _part_indices(self, keys: pl.Series) -> pl.Series:
        later_offsets = pl.Series([part.offset for part in self.parts[1:]], dtype=keys.dtype)
        return later_offsets.search_sorted(keys, side="left")

"""The cells of one column: mapped, cleared of words for a blank, and read as ids, codes, lists or months."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import polars as pl

from gridaudit.model.columns import Column
from gridaudit.model.errors import Problem, did_you_mean
from gridaudit.model.messages import Message, joined, msg
from gridaudit.model.origin import TableOrigin, TablePart
from gridaudit.model.table import ROW, ColumnName, Note, Table, unknown_marker
from gridaudit.read.coded_values import (
    as_text,
    code_reader,
    map_distinct,
    to_codes,
    to_lists,
    value_mapper,
)
from gridaudit.read.headers import ColumnPositions
from gridaudit.read.request import UNCALCULATED, CellGrid, TableRequest, quoted
from gridaudit.read.times import from_1904, to_months
from gridaudit.read.vocabulary import blank_words, squeeze

NUMERIC = ("number", "integer", "random")
_BOOLEAN = ("false", "true")
EXCEL_ERROR = r"^#(N/[AD]|[¡¿]?[A-Z/0]+[!?])$|^#{3,}$"
_ROUNDED_ID = r"^[0-9][.,][0-9]+[Ee]\+[0-9]{2}$"


@dataclass
class ColumnReader:
    """A grid whose columns are known, and what has been found in one of them so far."""

    grid: CellGrid
    found: ColumnPositions
    request: TableRequest
    column: Column
    remarks: list[Problem | Note] = field(default_factory=list)

    @property
    def source(self) -> str:
        """The name of the column in the grid."""
        return str(self.found[self.column.name][0])

    @property
    def header(self) -> str:
        return self.grid.header[int(self.source)]

    @property
    def name(self) -> Message:
        """The column, as a parameter of a message."""
        return ColumnName(self.column.name, self.header)

    def flag(self, bad: pl.Series, shown: pl.Series, code: str, message: Message, remedy: Message) -> None:
        """Record an error for the rows where `bad` holds. The message is given the `column` and their number `n`."""
        if bad.any():
            frame = pl.DataFrame([self.grid.cells[ROW], as_text(shown).str.slice(0, 100).alias("cell")])
            origin = TableOrigin((TablePart(self.request.file, self.request.sheet, headers={"cell": self.header}),))
            table = Table(self.request.spec.name, origin, frame)
            self.remarks += table.flag(bad, code, message.given(column=self.name), ["cell"], remedy).errors

    def flag_unread(self, text: pl.Series, values: pl.Series, code: str, message: Message, remedy: Message) -> None:
        """Record an error for the cells that have text but gave no value."""
        if values.null_count() > text.null_count():
            self.flag(text.is_not_null() & values.is_null(), text, code, message, remedy)

    def note(self, kind: str, where: pl.Series, examples: Sequence[str] = ()) -> None:
        detail = joined([self.header, ", ".join(examples)], ": ")
        self.remarks += self.request.origin.notes(kind, self.grid.cells[ROW].filter(where), detail)


def checked_cells(reader: ColumnReader, position: int) -> pl.Series:
    """The cells at a position of the grid, ready to be typed. Empty ones in a required column are errors."""
    cells = _mapped_cells(reader, position)
    if reader.column.required and cells.has_nulls() and position == int(reader.source):
        reader.remarks += reader.request.origin.problems(
            reader.grid.cells[ROW].filter(cells.is_null()),
            "empty_cell",
            msg("{n} row with no {column}", "{n} rows with no {column}", column=reader.name),
            msg("Fill in {header}.", header=reader.header),
        )
    if reader.grid.sheet and cells.dtype == pl.String and (uncalculated := cells == UNCALCULATED).any():
        message = msg(
            "{n} row where {column} is a formula that was never calculated",
            "{n} rows where {column} is a formula that was never calculated",
        )
        remedy = msg("Open the workbook, recalculate it (Ctrl+Alt+F9 in Excel) and save it.")
        reader.flag(uncalculated, cells, "uncalculated_formula", message, remedy)
        return cells.replace(UNCALCULATED, None)
    return cells


def unknown_counts(reader: ColumnReader, cells: pl.Series) -> list[pl.Series]:
    """A marker of the counts that are not known, if there are any: words for no data, and those mapped to "".

    Such a cell has become empty in `cells`, but does not mean everyone, as one that was empty does.
    """
    if not reader.column.empty_means_all or not cells.has_nulls():
        return []
    mapping, written = _mapping(reader, int(reader.source)), as_text(reader.grid.cells[reader.source])
    mapped, no_data = value_mapper(mapping, coded=True), {"", *blank_words(bare=True)}
    says_unknown = map_distinct(written, lambda cell: cell in no_data or mapped(cell) in no_data, pl.Boolean())
    is_unknown = cells.is_null() & says_unknown.fill_null(mapping.get("") in no_data)
    reader.note("unknown_counts", is_unknown)
    return [is_unknown.alias(unknown_marker(reader.column.name))] if is_unknown.any() else []


def _mapping(reader: ColumnReader, position: int) -> dict[str, str | None]:
    """The `values` for the column, by our name for it or by its header."""
    values, header = reader.request.source.values, squeeze(reader.grid.header[position])
    mapping = values.get(reader.column.name) or next((values[key] for key in values if squeeze(key) == header), {})
    if reader.column.required:  # there, a key without a value is one that has yet to be mapped
        return {key: value for key, value in mapping.items() if value is not None}
    return mapping


def _mapped_cells(reader: ColumnReader, position: int) -> pl.Series:
    """The cells after the `values` mapping, with words for "nothing" made empty."""
    column, cells, mapping = reader.column, reader.grid.cells[str(position)], _mapping(reader, position)
    if not mapping and _is_typed(cells, column):
        return cells
    if isinstance(cells.dtype, pl.List) and column.kind != "list":
        message = msg("{n} row with a list for {column}", "{n} rows with a list for {column}")
        reader.flag(cells.list.len() != 1, cells, "list_for_one_value", message, msg("Write one value."))
    text = as_text(cells)
    if reader.grid.date_1904 and column.kind not in (*NUMERIC, "text", "code", "boolean", "list"):
        text = from_1904(text)
    if mapping:
        _check_targets(reader, mapping)
        _note_defaults(reader, text, mapping)
        text = map_distinct(text, value_mapper(mapping, column.kind != "text")).replace("", None)
    elif column.kind == "text" and reader.grid.laid_out:
        text = _whole_ids(reader, text)
    if column.empty_means_all:  # only a cell that was empty takes the value for empty cells
        filled = text.zip_with(cells.is_not_null(), pl.Series([mapping.get("") or None], dtype=pl.String))
        return filled.set(filled.is_in(blank_words(bare=True)).fill_null(False), None)
    text = _without_blanks(reader, text, set(mapping.values()))
    return text.fill_null(mapping[""]) if mapping.get("") else text


def _note_defaults(reader: ColumnReader, text: pl.Series, mapping: dict[str, str | None]) -> None:
    """List the values that only the key `*` maps, since nobody may have looked at them."""
    if "*" in mapping:
        named = value_mapper({key: None for key in mapping if key != "*"}, reader.column.kind != "text")
        is_default = map_distinct(text, named).is_not_null()
        reader.note(
            "default_values", is_default, text.filter(is_default).unique(maintain_order=True).head(20).to_list()
        )


def _is_typed(cells: pl.Series, column: Column) -> bool:
    """Whether the cells came with the type that the column wants, as they may from Parquet or a data frame."""
    if column.kind == "time":
        return isinstance(cells.dtype, pl.Datetime)
    if column.kind == "list":
        return isinstance(cells.dtype, pl.List)
    return column.kind in NUMERIC and cells.dtype.is_numeric()


def read_words(reader: ColumnReader, cells: pl.Series) -> pl.Series:
    """A column of any kind but numbers and times."""
    column = reader.column
    if column.kind == "text":
        if reader.request.spec.name == "points" and (column.name == "feeder" or column in reader.request.attributes):
            _note_look_alikes(reader, cells)
        return _ids(reader, cells)
    if column.kind == "list":
        return to_lists(cells)
    if column.kind == "month":
        months = to_months(cells.alias(reader.header), reader.request)
        message = msg("{n} row where {column} is no month", "{n} rows where {column} is no month")
        reader.flag_unread(cells, months, "not_a_month", message, msg("Write it like 2024-01."))
        return months
    codes = _codes(reader, cells)
    return codes == "true" if column.kind == "boolean" else codes


def _codes(reader: ColumnReader, cells: pl.Series) -> pl.Series:
    choices = reader.column.choices or _BOOLEAN
    codes = to_codes(cells, choices)
    if codes.null_count() > cells.null_count():
        unknown = " ".join(cells.filter(codes.is_null()).drop_nulls()[0][:100].split())
        setting = reader.request.setting(f"values: {{{reader.column.name}: {{{quoted(unknown)}: ...}}}}")
        message = msg("{n} row where {column} is not known", "{n} rows where {column} is not known")
        remedy = msg("Known: {choices}. To map others: {setting}", choices=choices, setting=setting)
        reader.flag_unread(cells, codes, "unknown_code", message, remedy)
    return codes


def _check_targets(reader: ColumnReader, mapping: dict[str, str | None]) -> None:
    """Refuse a `values` mapping that leads to something that is none of the column's codes."""
    choices = _BOOLEAN if reader.column.kind == "boolean" else reader.column.choices
    if not choices:
        return
    code_of = code_reader(choices)
    for key, value in mapping.items():
        if value and not code_of(value):
            message = msg(
                "values: {key} is mapped to {value}, which is no {column}", key=key, value=value, column=reader.name
            )
            raise reader.request.refusal(message, did_you_mean(value, choices), code="mapped_to_unknown_code")


def _without_blanks(reader: ColumnReader, text: pl.Series, meant: set[str | None]) -> pl.Series:
    """An id in a key or required column is never a blank, nor is a word that names something in another table."""
    column = reader.column
    if column.kind == "text" and (column.required or column.name in reader.request.spec.key):
        return text
    if not (blank := text.is_in(blank_words(bare=True))).any():
        return text
    words = set(text.filter(blank).unique()) - meant - set(column.choices)
    if column.kind in ("text", "list"):
        ids = reader.request.ids_among(column.name, words)
        words = words & set(blank_words(bare=False)) if ids is None else words - ids
    blank = text.is_in(list(words)).fill_null(False)
    reader.note("blank_words", blank, sorted(words))
    return text.set(blank, None)


def _whole_ids(reader: ColumnReader, text: pl.Series) -> pl.Series:
    """A column of 12.0 and 13.0 holds the ids 12 and 13, which some program took for numbers."""
    whole = r"^[0-9]+[.,]0+$"
    if not text.head(100).str.contains(whole).all() or not text.count() or not text.str.contains(whole).all():
        return text
    reader.note("whole_number_ids", text.is_not_null())
    return text.str.replace(r"[.,]0+$", "")


def _ids(reader: ColumnReader, text: pl.Series) -> pl.Series:
    """The ids, less those that a spreadsheet has spoilt."""
    if not reader.grid.laid_out:
        return text
    if text.str.starts_with("#").any():
        broken = text.str.contains(EXCEL_ERROR).fill_null(False)
        message = msg("{n} row where {column} is an Excel error", "{n} rows where {column} is an Excel error")
        reader.flag(broken, text, "excel_error", message, msg("Mend the formula, and save the file again."))
        text = text.set(broken, None)
    if reader.grid.may_have_exponents and (rounded := text.str.contains(_ROUNDED_ID).fill_null(False)).any():
        message = msg(
            "{n} row where Excel has rounded {column} as if it were a number",
            "{n} rows where Excel has rounded {column} as if it were a number",
        )
        remedy = msg("Export the file again, with that column formatted as text.")
        reader.flag(rounded, text, "rounded_id", message, remedy)
        text = text.set(rounded, None)
    return text


def _note_look_alikes(reader: ColumnReader, text: pl.Series) -> None:
    """Names that group points stay apart if they differ at all, though SANTA ANA is seldom meant beside Santa Ana."""
    names = text.drop_nulls().unique(maintain_order=True)
    folded = names.str.normalize("NFKD").str.replace_all(r"[\p{M}\s]", "").str.to_lowercase()
    if len(alike := names.filter(folded.is_duplicated())):
        reader.note("look_alike_names", text.is_in(alike.to_list()), alike.head(20).to_list())

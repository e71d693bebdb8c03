"""One column of a grid, typed as its definition says, with the cells that could not be."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial

import polars as pl

from gridaudit.model.columns import Column
from gridaudit.model.errors import Problem, did_you_mean
from gridaudit.model.table import ROW, Note, Table
from gridaudit.read.coded_values import (
    as_text,
    code_reader,
    distribution_or_reason,
    map_distinct,
    to_codes,
    to_lists,
    value_mapper,
)
from gridaudit.read.headers import ColumnPositions
from gridaudit.read.numbers import all_numbers, marks_of_counts, marks_shown, parse_numbers
from gridaudit.read.request import MERGED, NATIVE, CellGrid, DecimalMark, TableRequest, quoted
from gridaudit.read.times import holds_clocks, to_months
from gridaudit.read.vocabulary import blank_words, other_unit, squeeze

NUMERIC = ("number", "integer", "random")
_BOOLEAN = ("false", "true")
_EXCEL_ERROR = r"^#(N/[AD]|[¡¿]?[A-Z/0]+[!?])$|^#{3,}$"
_ROUNDED_ID = r"^[0-9][.,][0-9]+E\+[0-9]{2}$"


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

    def flag(self, bad: pl.Series, shown: pl.Series, what: str, remedy: str) -> None:
        if bad.any():
            frame = pl.DataFrame([self.grid.cells[ROW], as_text(shown).str.slice(0, 100).alias(self.header)])
            self.remarks += Table("", self.request.file, frame).flag(bad, what, [pl.exclude(ROW)], remedy).errors

    def unreadable(self, text: pl.Series, values: pl.Series, wanted: str, remedy: str) -> None:
        if values.null_count() > text.null_count():
            self.flag(text.is_not_null() & values.is_null(), text, f"where {self.column.name} is {wanted}", remedy)

    def note(self, kind: str, where: pl.Series, detail: str = "") -> None:
        if len(rows := self.grid.cells[ROW].filter(where)):
            self.remarks.append(Note(kind, self.request.file, len(rows), rows, f"{self.header}{detail}"))


def mapped_cells(reader: ColumnReader, position: int) -> pl.Series:
    """The cells after the `values` mapping, with words for "nothing" made empty."""
    column, cells = reader.column, reader.grid.cells[str(position)]
    values, header = reader.request.source.values, squeeze(reader.grid.header[position])
    mapping = values.get(column.name) or next((values[key] for key in values if squeeze(key) == header), {})
    if column.required:  # there, a key without a value is one that has yet to be mapped
        mapping = {key: value for key, value in mapping.items() if value is not None}
    typed = {"time": isinstance(cells.dtype, pl.Datetime), "list": isinstance(cells.dtype, pl.List)}
    if not mapping and (typed.get(column.kind) or (column.kind in NUMERIC and cells.dtype.is_numeric())):
        return cells
    if isinstance(cells.dtype, pl.List) and column.kind != "list":
        reader.flag(cells.list.len() != 1, cells, f"with a list for {column.name}", "Write one value.")
    text = as_text(cells)
    if mapping:
        _check_targets(reader, mapping)
        text = map_distinct(text, value_mapper(mapping, column.kind != "text"))
    elif column.kind == "text" and reader.grid.laid_out:
        text = _whole_ids(reader, text)
    text = _without_blanks(reader, text, set(mapping.values()))
    return text.fill_null(mapping[""]) if mapping.get("") else text


def typed_columns(reader: ColumnReader, cells: pl.Series) -> Iterator[pl.Series]:
    """The column in any kind but a time, then its distributions if it has any."""
    column, name = reader.column, reader.column.name
    if column.kind in NUMERIC:
        yield from _numbers(reader, cells)
    elif column.kind == "text":
        if reader.request.spec.name == "points" and (name == "feeder" or column in reader.request.attributes):
            _note_look_alikes(reader, cells)
        yield _ids(reader, cells).alias(name)
    elif column.kind == "list":
        yield to_lists(cells).alias(name)
    elif column.kind == "month":
        months = to_months(cells.alias(reader.header), reader.request)
        reader.unreadable(cells, months, "no month", "Write it like 2024-01.")
        yield months.alias(name)
    else:
        choices = column.choices or _BOOLEAN
        codes = to_codes(cells, choices)
        if codes.null_count() > cells.null_count():
            unknown = " ".join(cells.filter(codes.is_null()).drop_nulls()[0][:100].split())
            setting = reader.request.setting(f"values: {{{name}: {{{quoted(unknown)}: ...}}}}")
            reader.unreadable(cells, codes, "not known", f"Known: {', '.join(choices)}. To map others: {setting}")
        yield (codes == "true" if column.kind == "boolean" else codes).alias(name)


def _check_targets(reader: ColumnReader, mapping: dict[str, str | None]) -> None:
    choices = reader.column.choices or _BOOLEAN * (reader.column.kind == "boolean")
    code = code_reader(choices)
    for key, value in mapping.items() if choices else ():
        if value and not code(value):
            message = f"values: {key} is mapped to {value}, which is no {reader.column.name}"
            raise reader.request.refusal(message, did_you_mean(value, choices))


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
    reader.note("blank_words", blank, f": {', '.join(sorted(words))}")
    return text.set(blank, None)


def _whole_ids(reader: ColumnReader, text: pl.Series) -> pl.Series:
    """A column of 12.0 and 13.0 holds the ids 12 and 13, which some program took for numbers."""
    whole = r"^[0-9]+[.,]0+$"
    if not text.head(100).str.contains(whole).all() or not text.count() or not text.str.contains(whole).all():
        return text
    reader.note("whole_number_ids", text.is_not_null())
    return text.str.replace(r"[.,]0+$", "")


def _ids(reader: ColumnReader, text: pl.Series) -> pl.Series:
    name = reader.column.name
    if not reader.grid.laid_out:
        return text
    if text.str.starts_with("#").any():
        broken = text.str.contains(_EXCEL_ERROR).fill_null(False)
        reader.flag(broken, text, f"where {name} is an Excel error", "Mend the formula, and save the file again.")
        text = text.set(broken, None)
    if reader.grid.rounded and (rounded := text.str.contains(_ROUNDED_ID).fill_null(False)).any():
        remedy = "Export the file again, with that column formatted as text."
        reader.flag(rounded, text, f"where Excel has rounded {name} as if it were a number", remedy)
        text = text.set(rounded, None)
    return text


def _note_look_alikes(reader: ColumnReader, text: pl.Series) -> None:
    """Names that group points stay apart if they differ at all, though SANTA ANA is seldom meant beside Santa Ana."""
    names = text.drop_nulls().unique(maintain_order=True)
    folded = names.str.normalize("NFKD").str.replace_all(r"[\p{M}\s]", "").str.to_lowercase()
    if len(alike := names.filter(folded.is_duplicated())):
        reader.note("look_alike_names", text.is_in(alike.to_list()), f": {', '.join(alike.head(20))}")


def _numbers(reader: ColumnReader, cells: pl.Series) -> Iterator[pl.Series]:
    column, name, extra = reader.column, reader.column.name, reader.grid.cells
    if (unit := other_unit(reader.header, column.unit)) and not holds_clocks(as_text(cells)):
        message = f"the column {reader.header} is in {unit}, and {name} is in {column.unit}"
        raise reader.request.refusal(message, f"Convert the column to {column.unit}, and rename it.")
    drawn = None
    if cells.dtype != pl.String:
        values = (cells.cast(pl.String) if cells.dtype == pl.Float32 or cells.dtype.is_decimal() else cells).cast(
            pl.Float64
        )
    else:
        if column.kind == "random" and cells.str.ends_with(")").any():
            cells, drawn = _distributions(reader, cells)
        native = extra.get_column(reader.source + NATIVE, default=None)
        if native is not None:
            native = native.set((cells != extra[reader.source]).fill_null(True), None)  # a mapping has replaced it
        text = cells if native is None else cells.set(native.is_not_null(), None)
        values = parse_numbers(text, column, reader.request.source.decimal, partial(_settle_mark, reader))
        values = values if native is None else native.fill_null(values)
    if not values.is_finite().all():
        values = values.set(~values.is_finite().fill_null(True), None)
    remedy = "Write a number, with one decimal mark all down the column, or leave the cell empty."
    if column.unit in ("h", "min"):
        remedy += " A duration with colons needs its seconds, like 6:40:00."
    reader.unreadable(cells, values, "not a number", remedy)
    wrong = {}
    if column.kind == "integer":
        wrong["is not a whole number"] = (values != values.floor()) | (values.abs() > 2**53)
    if column.minimum is not None:
        wrong[f"is below {column.minimum:g}"] = values < column.minimum
    if column.maximum is not None:
        wrong[f"is above {column.maximum:g}"] = values > column.maximum
    if reader.source + MERGED in extra:
        wrong["is merged with the row above, and would count twice"] = extra[reader.source + MERGED] & (values > 0)
    for what, bad in wrong.items():
        if bad.any():
            reader.flag(bad, cells, f"where {name} {what}", "Correct the cell.")
            values = values.set(bad.fill_null(False), None)
    yield (values.cast(pl.Int64) if column.kind == "integer" else values).alias(name)
    if drawn is not None and drawn.count():
        yield drawn.alias(f"{name}_distribution")


def _distributions(reader: ColumnReader, cells: pl.Series) -> tuple[pl.Series, pl.Series]:
    """The cells that remain to be read as numbers, and the distributions in their standard spelling."""
    called = cells.str.contains(r"^[A-Za-z_ -]*\(.*\)$").fill_null(False)
    written = cells.set(~called, None)
    drawn = map_distinct(written, lambda text: distribution_or_reason(text)[0])
    if len(unread := written.filter(drawn.is_null()).drop_nulls()):
        reader.unreadable(written, drawn, "no distribution", f"{unread[0]}: {distribution_or_reason(unread[0])[1]}")
    constant = (~drawn.str.ends_with(")")).fill_null(False)
    # With an exponent, a constant cannot be taken for thousands.
    numbers = (drawn + "e0").str.replace(r"(e.*)e0$", "$1").zip_with(constant, cells.set(called, None))
    return numbers, drawn.set(constant, None)


def _settle_mark(reader: ColumnReader, doubtful: pl.Series) -> DecimalMark:
    """The decimal mark for cells like 1,296: that of the file's other numbers, or what the kind of file implies."""
    grid, request, marks = reader.grid, reader.request, set[DecimalMark]()
    kinds = {str(ps[0]): request.columns[name].kind for name, ps in reader.found.items()}
    for name in map(str, range(len(grid.header))):
        text = grid.cells[name]
        if name + NATIVE in grid.cells:
            text = text.filter(grid.cells[name + NATIVE].is_null())
        if text.dtype == pl.String and kinds.get(name) in NUMERIC:
            marks |= marks_shown(text) or (marks_of_counts(text) if kinds[name] == "integer" else set())
        elif text.dtype == pl.String and name not in kinds and all_numbers(text.head(100)) and all_numbers(text):
            marks |= marks_shown(text.filter(~text.str.contains(r"^[1-9][0-9]*\.[0-9]$")))  # 1.2 may be a label
    if len(marks) == 1:
        return marks.pop()
    if not marks and grid.mark and reader.column.kind != "integer" and not doubtful.str.contains(",").any():
        return grid.mark
    cell = doubtful[0]
    row = grid.cells.filter(pl.col(reader.source).str.contains(cell, literal=True))[ROW].head(1)
    place = "".join(f" (row {number})" for number in row)
    raise request.refusal(
        f"in the column {reader.header}, {cell} is {cell.replace(',', '.')} with decimals or {cell[:-4]}{cell[-3:]} "
        f"with a thousands separator, and the file's other numbers do not say which{place}",
        f"Give the decimal mark: {request.setting('decimal: comma')}, or decimal: point",
    )

"""One reader for every table: any kind of file to a grid, and the grid to typed columns."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field, replace

import polars as pl

from gridaudit.model.errors import InputError, Problem
from gridaudit.model.frames import has_dates
from gridaudit.model.messages import listed, msg
from gridaudit.model.origin import TableOrigin, TablePart
from gridaudit.model.table import ROW, Note, Table, unknown_marker
from gridaudit.read.cells import NUMERIC, ColumnReader, checked_cells, read_words, unknown_counts
from gridaudit.read.coded_values import as_text, code_reader
from gridaudit.read.date_columns import read_days
from gridaudit.read.delimited import read_delimited
from gridaudit.read.encodings import to_utf8
from gridaudit.read.files import gunzip
from gridaudit.read.frames import read_parquet
from gridaudit.read.headers import (
    ColumnPositions,
    column_notes,
    filled_by_mapping,
    match_columns,
    missing_columns,
    used_positions,
)
from gridaudit.read.layout import data_rows, ragged_rows, trimmed
from gridaudit.read.number_columns import read_numbers
from gridaudit.read.request import CellGrid, TableRequest
from gridaudit.read.time_columns import parse_time_column, read_instants
from gridaudit.read.vocabulary import blank_words, other_names, spellings

WORKBOOK_STARTS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_OTHER_FILES = {
    b"%PDF": msg("this file is a PDF document"),
    b"7z\xbc\xaf": msg("this file is a 7-Zip archive"),
    b"Rar!": msg("this file is a RAR archive"),
    b"SQLite format": msg("this file is a database"),
    b"\x1f\x8b": msg("this file is packed twice"),
    b"\x28\xb5\x2f\xfd": msg("this file is packed with zstd"),
}
_MARKUP = (b"<", b"MIME-Version")


@dataclass(frozen=True)
class MatchedPart:
    """The rows of data of one file or sheet, whose columns are known and have yet to be typed.

    `also_named` has the columns of ours that the header names, including those that another side of a join gives.
    """

    grid: CellGrid
    found: ColumnPositions
    request: TableRequest
    remarks: tuple[Problem | Note, ...]
    also_named: ColumnPositions = field(default_factory=dict)

    def only(self, kept: pl.Series) -> "MatchedPart":
        return replace(self, grid=replace(self.grid, cells=self.grid.cells.filter(kept)))

    def naming(self, name: str, last_columns: int) -> "MatchedPart":
        """The part with its last columns taken for one of ours."""
        width = len(self.grid.header)
        return replace(self, found=self.found | {name: tuple(range(width - last_columns, width))})


def grids_from_file(content: bytes, request: TableRequest) -> list[CellGrid]:
    """The cells of a file of any kind. A workbook gives a grid for each of the sheets that hold the table."""
    return [_with_lines_split(grid, request) for grid in _grids_by_kind(content, request)]


def _with_lines_split(grid: CellGrid, request: TableRequest) -> CellGrid:
    if not grid.laid_out or any(grid.header[1:]) or not set(grid.header[0]) & set(",;|"):
        return grid
    if any(grid.cells[str(position)].count() for position in range(1, len(grid.header))):
        return grid
    # Excel has opened a CSV file under another separator, and saved each whole line as one cell.
    lines = [*(title[0] if title else "" for title in grid.titles), grid.header[0], *grid.cells["0"].fill_null("")]
    text = "\n".join([*lines, ""])
    return replace(read_delimited(text.encode(), replace(request, sheet=grid.sheet)), sheet=grid.sheet)


def _grids_by_kind(content: bytes, request: TableRequest) -> list[CellGrid]:
    """The kind of file is told by its content, since its name is often wrong."""
    if content.startswith(b"\x1f\x8b"):
        content = gunzip(content, request.file)
    for start, message in _OTHER_FILES.items():
        if content.startswith(start):
            raise request.refusal(message, msg("Save the table as CSV, xlsx or Parquet."), code="unsupported_file")
    if content.startswith(WORKBOOK_STARTS):
        from gridaudit.read.workbooks import read_workbook

        return read_workbook(content, request)
    if content.startswith(b"PAR1"):
        return [read_parquet(content, request)]
    remedy = msg("Save it as CSV UTF-8, or name its encoding: {setting}", setting=request.setting("encoding: cp850"))
    content = to_utf8(content, request.file, request.source.encoding, remedy)
    if content[:200].lstrip().startswith(_MARKUP):
        from gridaudit.read.webpages import is_markup, read_webpage

        if is_markup(content):
            return [read_webpage(content, request)]
    return [read_delimited(content, request)]


def table_from_grid(grid: CellGrid, request: TableRequest) -> Table:
    """Trouble with the whole file raises InputError. Trouble with rows is left in the table's errors."""
    request = replace(request, sheet=grid.sheet)
    table = typed_table(data_part(grid, find_columns(grid, request), request))
    return with_unique_keys(table, request.spec.key)


def find_columns(grid: CellGrid, request: TableRequest) -> ColumnPositions:
    found, problems = match_columns(grid.header, request)
    if not grid.cells.height and not grid.laid_out:
        request = replace(request, spec=replace(request.spec, one_of=()))
    if problems := problems + missing_columns(grid.header, found, request):
        raise InputError(*problems)
    return found


def data_part(grid: CellGrid, found: ColumnPositions, request: TableRequest) -> MatchedPart:
    """The grid without the rows that are there for its layout."""
    grid = data_rows(trimmed(grid), found, request)
    found = _with_coded_columns(grid, found, request)
    remarks = [*grid.notes, *column_notes(grid.header, found, request), *ragged_rows(grid, request)]
    return MatchedPart(grid, found, request, tuple(remarks))


def typed_table(part: MatchedPart) -> Table:
    request, remarks = part.request, list(part.remarks)
    grid, found = _with_mapped_columns(part.grid, part.found, request)
    readers = [ColumnReader(grid, found, request, column) for name, column in request.columns.items() if name in found]
    times, days = ([reader for reader in readers if reader.column.kind == kind] for kind in ("time", "date"))
    with ThreadPoolExecutor(4 if grid.cells.height > 20_000 else 1) as pool:
        parsed = pool.map(parse_time_column, times)
        others = pool.map(_read_column, [reader for reader in readers if reader.column.kind not in ("time", "date")])
        columns = {series.name: series for series in (*read_instants(list(parsed)), *read_days(days))}
        columns |= {series.name: series for column in others for series in column}
    ordered = [columns.pop(name) for name in request.columns if name in columns] + list(columns.values())
    frame = pl.DataFrame([grid.cells[ROW], *ordered, *_further_columns(grid, found, request)])
    remarks += [remark for reader in readers for remark in reader.remarks]
    errors = tuple(remark for remark in remarks if isinstance(remark, Problem))
    notes = tuple(remark for remark in remarks if isinstance(remark, Note))
    headers = {name: " + ".join(grid.header[position] for position in positions) for name, positions in found.items()}
    origin = TableOrigin((TablePart(request.file, request.sheet, headers=headers),))
    return Table(request.spec.name, origin, frame, errors, notes)


def _read_column(reader: ColumnReader) -> list[pl.Series]:
    cells = checked_cells(reader, int(reader.source))
    if reader.column.kind in NUMERIC:
        return [*read_numbers(reader, cells), *unknown_counts(reader, cells)]
    return [read_words(reader, cells).alias(reader.column.name)]


def _with_coded_columns(grid: CellGrid, found: ColumnPositions, request: TableRequest) -> ColumnPositions:
    """A header as vague as Zona names a column of ours only if its cells do too."""
    for name, column in request.columns.items():
        if not column.choices or name in found or name in request.source.columns:
            continue
        vague_names = other_names("if_coded", request.spec.name, name)
        known = {spelling for other in vague_names for spelling in spellings(other)}
        used = used_positions(found)
        for position, header in enumerate(grid.header):
            if position not in used and spellings(header) & known:
                words = set(as_text(grid.cells[str(position)]).drop_nulls().unique()) - set(blank_words(bare=True))
                if words and all(map(code_reader(column.choices), words)):
                    found = {name: (position,)} | found
    return found


def _with_mapped_columns(
    grid: CellGrid, found: ColumnPositions, request: TableRequest
) -> tuple[CellGrid, ColumnPositions]:
    """An empty column for each that the file lacks and a `values` mapping fills."""
    for name in request.source.values:
        if name in request.columns and filled_by_mapping(name, request) and name not in found:
            found = found | {name: (len(grid.header),)}
            empty = pl.lit(None, pl.String).alias(str(len(grid.header)))
            grid = replace(grid, header=(*grid.header, name), cells=grid.cells.with_columns(empty))
    return grid, found


def _further_columns(grid: CellGrid, found: ColumnPositions, request: TableRequest) -> list[pl.Series]:
    """The file's other columns, as text. One that bears a name of ours, or of an earlier one, gets a number."""
    used = used_positions(found)
    taken = {ROW, *request.columns, *map(unknown_marker, request.columns)}
    taken |= {f"{name}_distribution" for name in request.columns}
    further = []
    for position, header in enumerate(grid.header):
        if header and position not in used:
            name, copies = header, 1
            while name in taken:
                copies += 1
                name = f"{header} ({copies})"
            taken.add(name)
            further.append(as_text(grid.cells[str(position)]).alias(name))
    return further


def with_unique_keys(table: Table, key: tuple[str, ...]) -> Table:
    """Flag every row of a repeated key. Only the first keeps it, so that a join on the key stays one to one.

    An id may repeat in a dated inventory, whose rows the ledger checks.
    """
    if not key or (table.name in ("points", "customers") and has_dates(table.frame, "since", "until")):
        return table
    keys = table.frame.select(key)
    if (keys.hash_rows() if len(key) > 1 else keys.to_series().hash()).n_unique() == keys.height:
        return table
    whole = pl.all_horizontal(pl.col(key).is_not_null())
    message = msg(
        "{n} row with the same {key} as another",
        "{n} rows with the same {key} as another",
        key=listed(map(table.column_name, key)),
    )
    table = table.flag(
        pl.struct(key).is_duplicated() & whole, "repeated_key", message, key, msg("Keep one row for each.")
    )
    later = ~pl.struct(key).is_first_distinct() & whole
    return replace(table, frame=table.frame.with_columns(pl.when(~later).then(pl.col(key[0])).alias(key[0])))

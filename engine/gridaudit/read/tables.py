"""One reader for every table: any kind of file to a grid, and the grid to typed columns."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from itertools import count

import numpy as np
import polars as pl

from gridaudit.model.errors import InputError, Problem
from gridaudit.model.table import ROW, Note, Table
from gridaudit.read.cells import ColumnReader, mapped_cells, typed_columns
from gridaudit.read.coded_values import as_text, code_reader
from gridaudit.read.delimited import read_delimited
from gridaudit.read.encodings import to_utf8
from gridaudit.read.files import gunzip
from gridaudit.read.frames import read_parquet
from gridaudit.read.headers import ColumnPositions, column_notes, filled_by_mapping, match_columns, missing_columns
from gridaudit.read.layout import data_rows, ragged_rows, trimmed
from gridaudit.read.request import CellGrid, TableRequest
from gridaudit.read.times import (
    ParsedTimes,
    choose_date_orders,
    holds_clocks,
    parse_dates_and_clocks,
    parse_times,
    to_instants,
)
from gridaudit.read.vocabulary import blank_words, other_names, spellings

_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_OTHER_FILES = {
    b"%PDF": "a PDF document",
    b"7z\xbc\xaf": "a 7-Zip archive",
    b"Rar!": "a RAR archive",
    b"SQLite format": "a database",
    b"\x1f\x8b": "packed twice",
    b"\x28\xb5\x2f\xfd": "packed with zstd",
}
_MARKUP = (b"<", b"MIME-Version")


def grid_from_file(content: bytes, request: TableRequest) -> CellGrid:
    """The cells of a file of any kind."""
    grid = _grid_by_kind(content, request)
    if not grid.laid_out or any(grid.header[1:]) or not set(grid.header[0]) & set(",;|"):
        return grid
    if any(grid.cells[str(position)].count() for position in range(1, len(grid.header))):
        return grid
    # Excel has opened a CSV file under another separator, and saved each whole line as one cell.
    lines = [*(title[0] if title else "" for title in grid.titles), grid.header[0], *grid.cells["0"].fill_null("")]
    return read_delimited("\n".join([*lines, ""]).encode(), request)


def _grid_by_kind(content: bytes, request: TableRequest) -> CellGrid:
    """The kind of file is told by its content, since its name is often wrong."""
    if content.startswith(b"\x1f\x8b"):
        content = gunzip(content, request.file)
    for start, kind in _OTHER_FILES.items():
        if content.startswith(start):
            raise request.refusal(f"this file is {kind}", "Save the table as CSV, xlsx or Parquet.")
    if content.startswith(_WORKBOOKS):
        from gridaudit.read.workbooks import read_workbook

        return read_workbook(content, request)
    if content.startswith(b"PAR1"):
        return read_parquet(content, request)
    remedy = f"Save it as CSV UTF-8, or name its encoding: {request.setting('encoding: cp850')}"
    content = to_utf8(content, request.file, request.source.encoding, remedy)
    if content[:200].lstrip().startswith(_MARKUP):
        from gridaudit.read.webpages import is_markup, read_webpage

        if is_markup(content):
            return read_webpage(content, request)
    return read_delimited(content, request)


def table_from_grid(grid: CellGrid, request: TableRequest) -> Table:
    """Trouble with the whole file raises InputError. Trouble with rows is left in the table's errors."""
    found, problems = match_columns(grid.header, request)
    if not grid.cells.height and not grid.laid_out:
        request = replace(request, spec=replace(request.spec, one_of=()))
    if problems := problems + missing_columns(grid.header, found, request):
        raise InputError(*problems)
    grid = data_rows(trimmed(grid), found, request)
    found = _with_coded_columns(grid, found, request)
    remarks = [*grid.notes, *column_notes(grid.header, found, request), *ragged_rows(grid, request)]
    grid, found = _with_supplied_columns(grid, found, request)
    readers = [ColumnReader(grid, found, request, column) for name, column in request.columns.items() if name in found]
    times = [reader for reader in readers if reader.column.kind == "time"]
    with ThreadPoolExecutor(4 if grid.cells.height > 20_000 else 1) as pool:
        written = pool.map(_written_times, times)
        others = pool.map(_column, [reader for reader in readers if reader.column.kind != "time"])
        columns = {series.name: series for series in _instants(times, list(written))}
        columns |= {series.name: series for column in others for series in column}
    ordered = [columns.pop(name) for name in request.columns if name in columns] + list(columns.values())
    frame = pl.DataFrame([grid.cells[ROW], *ordered, *_further_columns(grid, found, request)])
    remarks += [remark for reader in readers for remark in reader.remarks]
    errors = tuple(remark for remark in remarks if isinstance(remark, Problem))
    notes = tuple(remark for remark in remarks if isinstance(remark, Note))
    return _with_unique_keys(Table(request.spec.name, request.file, frame, errors, notes), request.spec.key)


def _with_coded_columns(grid: CellGrid, found: ColumnPositions, request: TableRequest) -> ColumnPositions:
    """A header as vague as Zona names a column of ours only if its cells do too."""
    for name, column in request.columns.items():
        if column.choices and name not in found and name not in request.source.columns:
            known = {
                spelling for other in other_names("if_coded", request.spec.name, name) for spelling in spellings(other)
            }
            used = {position for positions in found.values() for position in positions}
            for position, header in enumerate(grid.header):
                if position not in used and spellings(header) & known:
                    words = set(as_text(grid.cells[str(position)]).drop_nulls().unique()) - {*blank_words(bare=True)}
                    if words and all(map(code_reader(column.choices), words)):
                        found = {name: (position,)} | found
    return found


def _with_supplied_columns(
    grid: CellGrid, found: ColumnPositions, request: TableRequest
) -> tuple[CellGrid, ColumnPositions]:
    """An empty column for each that the file lacks and a `values` mapping fills."""
    for name in request.source.values:
        if name in request.columns and filled_by_mapping(name, request) and name not in found:
            found = found | {name: (len(grid.header),)}
            empty = pl.lit(None, pl.String).alias(str(len(grid.header)))
            grid = replace(grid, header=(*grid.header, name), cells=grid.cells.with_columns(empty))
    return grid, found


def _filled(reader: ColumnReader, position: int) -> pl.Series:
    cells, name = mapped_cells(reader, position), reader.column.name
    if reader.column.required and cells.has_nulls() and position == int(reader.source):
        rows = reader.grid.cells[ROW].filter(cells.is_null())
        message = f"{len(rows)} row{'s' * (len(rows) > 1)} with no {name}"
        reader.remarks.append(Problem(reader.request.file, message, f"Fill in {reader.header}.", rows=tuple(rows)))
    return cells


def _column(reader: ColumnReader) -> list[pl.Series]:
    return list(typed_columns(reader, _filled(reader, int(reader.source))))


def _written_times(reader: ColumnReader) -> tuple[pl.Series, ParsedTimes]:
    """The cells as the user sees them, and taken apart."""
    first, *rest = (_filled(reader, position) for position in reader.found[reader.column.name])
    if not rest:
        return first, parse_times(first)
    dates, clocks = as_text(first), as_text(rest[0])
    owner = next(name for name in reader.request.columns if reader.found.get(name, (-1,))[0] == int(reader.source))
    if owner != reader.column.name:  # the date is that of the start, so only a clock says that there is a time
        dates = dates.set(clocks.is_null(), None)
    shown = (dates + " " + clocks).fill_null(dates).fill_null(clocks)
    return shown, parse_dates_and_clocks(dates, clocks)


def _instants(readers: list[ColumnReader], columns: list[tuple[pl.Series, ParsedTimes]]) -> list[pl.Series]:
    """The columns of times. They are read together, since one can show the order of another's dates."""
    if not readers:
        return []
    grid, request = readers[0].grid, readers[0].request
    for reader, (_, written) in zip(readers, columns, strict=True):
        if written.dates_alone and request.source.file:
            _refuse_dates_alone(reader, any(other.has_clock for _, other in columns))
    dates = {reader.header: written.readings for reader, (_, written) in zip(readers, columns, strict=True)}
    orders = choose_date_orders(dates, request)
    done: list[pl.Series] = []
    for reader, (shown, written) in zip(readers, columns, strict=True):
        starts = done[0] if done else None
        instants, notes = to_instants(written, orders[reader.header], reader.header, starts, grid.cells[ROW], request)
        reader.remarks += notes
        order = f", or {request.source.dates} as the scenario says" if request.source.dates else ""
        reader.unreadable(shown, instants, "no date and time", f"Write it like 2024-03-25 17:30{order}.")
        done.append(instants.alias(reader.column.name))
    return done


def _refuse_dates_alone(reader: ColumnReader, others_have_clocks: bool) -> None:
    """A date alone is midnight, but a whole column of them has more likely lost its times."""
    grid, used = reader.grid, {position for positions in reader.found.values() for position in positions}
    unused = [at for at in range(len(grid.header)) if at not in used]
    clocks = [grid.header[at] for at in unused if holds_clocks(as_text(grid.cells[str(at)]))]
    if clocks or not others_have_clocks or reader.grid.cells[reader.source].count() > 5:
        mapping = f"columns: {{{reader.column.name}: [{reader.header}, {(clocks or ['ITS HEADER'])[0]}]}}"
        remedy = f"If the time is in another column: {reader.request.setting(mapping)}. For midnight, write 00:00."
        raise reader.request.refusal(f"the column {reader.header} has dates with no time of day", remedy)


def _further_columns(grid: CellGrid, found: ColumnPositions, request: TableRequest) -> list[pl.Series]:
    """The file's other columns, as text. One that bears a name of ours, or of an earlier one, gets a number."""
    used = {position for positions in found.values() for position in positions}
    taken = {ROW, *request.columns, *(f"{name}_distribution" for name in request.columns)}
    further = []
    for position, header in enumerate(grid.header):
        if header and position not in used:
            name = next(name for n in count(1) if (name := f"{header} ({n})" if n > 1 else header) not in taken)
            taken.add(name)
            further.append(as_text(grid.cells[str(position)]).alias(name))
    return further


def _with_unique_keys(table: Table, key: tuple[str, ...]) -> Table:
    """Flag every row of a repeated key. Only the first keeps it, so that a join on the key stays one to one."""
    if not key:
        return table
    keys = table.frame.select(key)
    hashes = (keys.hash_rows() if len(key) > 1 else keys.to_series().hash()).to_numpy(writable=True)
    hashes.sort()
    if not np.any(hashes[1:] == hashes[:-1]):
        return table
    whole = pl.all_horizontal(pl.col(key).is_not_null())
    what = f"with the same {' and '.join(key)} as another"
    table = table.flag(pl.struct(key).is_duplicated() & whole, what, key, "Keep one row for each.")
    later = ~pl.struct(key).is_first_distinct() & whole
    return replace(table, frame=table.frame.with_columns(pl.when(~later).then(pl.col(key[0])).alias(key[0])))

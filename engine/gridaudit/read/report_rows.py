"""Rows that a report has besides its data: units, headings of groups, formulas filled down, and signatures.

Each finder takes a grid of text and gives row numbers. In doubt a row stays, and is then reported as a bad one.
"""

import re
from dataclasses import replace

import polars as pl

from gridaudit.model.columns import Column
from gridaudit.model.table import ROW
from gridaudit.read.cells import EXCEL_ERROR, NUMERIC
from gridaudit.read.coded_values import code_reader
from gridaudit.read.headers import ColumnPositions
from gridaudit.read.request import UNCALCULATED, CellGrid, TableRequest
from gridaudit.read.units import header_units
from gridaudit.read.vocabulary import blank_words, fold, header_words, squeeze, vocabulary

_QUANTITIES = (*NUMERIC, "time", "date", "month")
_BRACKETED = re.compile(r"[(\[].*[)\]]")
# What a formula shows for empty cells: zero as a number, a clock or a date.
_ZERO = r"(?i)^(?:[0.,: -]+|false|falso|(?:0?0/0?1/1900|0?1/0?0/1900|30/12/1899|1899-12-3[01])[ 0:]*)$"
_LOST = [UNCALCULATED, "#REF!", "#¡REF!"]  # these stand for something that was there
_FIGURE = r"^-?[\d.,]+$"
_HEADING = r"^[^\d:]{2,40}:\s*\S"
_LAST_ROWS = 20


def units_row(grid: CellGrid, found: ColumnPositions, request: TableRequest) -> list[int]:
    """The first row, if it says in words what the columns of times and numbers hold."""
    number, *row = grid.cells.row(0)
    cells = _our_cells(row, found, request)
    quantities = [(column, cell) for column, cell in cells if column.kind in _QUANTITIES and squeeze(cell)]
    others = [(column, cell) for column, cell in cells if column.kind not in _QUANTITIES and squeeze(cell)]
    if not quantities or not all(_describes(column, cell) for column, cell in quantities):
        return []
    if any(_is_value(column, cell, request) for column, cell in others):
        return []
    # A lone word beside a name could be a bad cell of a row of data.
    is_plain = len(quantities) > 1 or all(_describes(column, cell) for column, cell in others)
    return [number] if is_plain or any(column.unit for column, _ in quantities) else []


def with_stated_units(grid: CellGrid, number: int, found: ColumnPositions, request: TableRequest) -> CellGrid:
    """With each unit that the row states, other than ours, added to the header of its column."""
    header, row = list(grid.header), grid.cells.filter(pl.col(ROW) == number).row(0, named=True)
    for name, (position, *_) in found.items():
        unit = request.columns[name].unit
        for stated in _units_in(str(row[str(position)] or ""), unit):
            if stated != unit:
                header[position] += f" ({stated})"
    return replace(grid, header=tuple(header))


def group_headings(grid: CellGrid, found: ColumnPositions, request: TableRequest) -> list[int]:
    """Lone cells that are merged across the table, or are written like `Alimentador: Norte`."""
    full_columns = sum(not column.has_nulls() for column in grid.cells.drop(ROW))
    if len(found) < 2 or full_columns > 1:
        return []
    cells = pl.exclude(ROW)
    lone = grid.cells.filter(pl.sum_horizontal(cells.is_not_null()) == 1)
    return lone.filter(pl.col(ROW).is_in(grid.merged_across) | pl.coalesce(cells).str.contains(_HEADING))[ROW].to_list()


def filled_down_rows(grid: CellGrid, found: ColumnPositions, request: TableRequest) -> list[int]:
    """Rows with no time and no id, and nothing but what formulas make of that: zeros, errors, a count or one text."""
    keys = [
        str(position)
        for name, column in request.columns.items()
        if column.kind in ("time", "month") or (column.kind == "text" and name != "event")
        for position in found.get(name, ())
    ]
    keys = [name for name in keys if grid.cells[name].count()]
    if not keys:
        return []
    if not grid.cells[keys[0]].has_nulls() and grid.cells.tail(_LAST_ROWS).filter(_is_void(keys[0])).is_empty():
        return []
    first = pl.col(keys[0])
    rows = grid.cells.filter((first.str.contains(r"^#") | first.str.contains(_ZERO)).fill_null(True))
    rows = rows.filter(*(_is_void(name) for name in keys), ~first.is_in(_LOST).fill_null(False))
    if rows.height in (0, grid.cells.height):
        return []
    last_with_data = grid.cells.select(pl.col(ROW).filter(~_is_void(keys[0])).max()).item() or grid.cells[ROW][-1]
    has_error = pl.any_horizontal(pl.col(keys).str.contains(EXCEL_ERROR).fill_null(False))
    ours = {str(position) for name, positions in found.items() if name != "event" for position in positions}
    is_filler = [~has_error | (pl.col(ROW) > last_with_data)]
    for name in (str(position) for position, header in enumerate(grid.header) if header):
        is_constant = rows.height > 1 and rows[name].n_unique() == 1
        is_count = pl.col(name).str.contains(_FIGURE) & ~has_error & (name not in ours and rows.height > 1)
        is_filler.append(_is_void(name) | is_count | is_constant)
    return rows.filter(*is_filler)[ROW].to_list()


def signature_rows(grid: CellGrid, found: ColumnPositions, request: TableRequest) -> list[int]:
    """The last rows, from a line or a word like `Elaborado por` on, if none holds a value."""
    words = "|".join(re.escape(fold(word)) for word in vocabulary()["signatures"])
    marker = re.compile(rf"(?:{words})(?!\w)|[_.…]{{5,}}")
    tail = grid.cells.tail(_LAST_ROWS + 1).rows()
    block: list[int] = []
    skipped: list[int] = []
    is_marked = False
    for (number, *row), before in zip(tail[:0:-1], tail[-2::-1], strict=True):
        cells = [cell for cell in row if cell]
        has_marker = bool(marker.match(fold(cells[0])))
        is_labelled = cells[0].endswith(":") or (has_marker and not re.search(r"\d", cells[0]))
        values = [
            _is_value(column, cell, request)
            for column, cell in _our_cells(row, found, request)
            if column.kind != "text" or column.required
        ]
        if sum(values) > is_labelled:  # a label may have its date or its number beside it
            break
        block.insert(0, number)
        is_marked |= has_marker
        is_set_off = number > before[0] + 1
        is_label = "start" in found or re.search(r"[:_]| por$| by$", fold(cells[0]))
        are_names = all(" " in cell for cell in cells)
        if skipped and not (has_marker or are_names or "start" in found):
            break
        if (has_marker and is_label) or (is_marked and is_set_off and (has_marker or are_names)):
            skipped = block.copy()
    return skipped


def _our_cells(row: list[str | None], found: ColumnPositions, request: TableRequest) -> list[tuple[Column, str]]:
    return [(request.columns[name], cell) for name in found for position in found[name] if (cell := row[position])]


def _is_void(name: str) -> pl.Expr:
    return (pl.col(name).str.contains(_ZERO) | pl.col(name).str.contains(EXCEL_ERROR)).fill_null(True)


def _is_value(column: Column, cell: str, request: TableRequest) -> bool:
    """Whether the cell looks like one of the column's data, and not like a word about it or a person's name."""
    if column.kind in _QUANTITIES:
        return cell[0].isdigit()
    if column.choices:
        return bool(code_reader(column.choices)(cell)) or cell in request.source.values.get(column.name, {})
    return bool(re.fullmatch(r"[^\s(\[]*\d\S*|\w+ \d+", cell))


def _units_in(cell: str, unit: str) -> list[str]:
    """`hh:mm:ss` is the form of a duration, and no unit."""
    return header_units(f"({' '.join(header_words(cell))})", unit) if unit and ":" not in cell else []


def _describes(column: Column, cell: str) -> bool:
    """Whether the cell gives the unit of the column or, for one that has none, the kind of thing in it."""
    if squeeze(cell) == squeeze(column.unit):
        return True
    words = set(header_words(cell))
    # A figure makes it data: the `min` of uniform(min=1, max=2) is no unit.
    has_figure = re.search(r"\b\d", cell) if column.unit else cell[0].isdigit()
    if has_figure or cell in blank_words(bare=True) or words & set(vocabulary()["multiples"]):
        return False
    if column.unit:
        return bool(_units_in(cell, column.unit)) or (column.unit in ("h", "min") and "hh:mm" in cell.lower())
    is_denial = fold(cell).startswith(("sin ", "not ", "no ")) and " de " not in cell and " of " not in cell
    return bool(_BRACKETED.fullmatch(cell) or (words & set(map(fold, vocabulary()["descriptions"])) and not is_denial))

"""A column of numbers or distributions, with the cells that are neither or are out of range."""

from functools import partial

import polars as pl

from gridaudit.model.distributions import parse_distribution
from gridaudit.model.errors import InputError, Problem
from gridaudit.model.messages import Message, joined, msg
from gridaudit.model.table import ROW
from gridaudit.read.cells import NUMERIC, ColumnReader
from gridaudit.read.coded_values import as_text, map_distinct
from gridaudit.read.headers import ColumnPositions
from gridaudit.read.numbers import all_numbers, marks_of_counts, marks_shown, parse_numbers
from gridaudit.read.request import MERGED, NATIVE, CellGrid, DecimalMark, TableRequest, quoted
from gridaudit.read.times import holds_clocks
from gridaudit.read.units import cell_units, compound_durations, converted, header_units, is_weighted_time


def read_numbers(reader: ColumnReader, cells: pl.Series) -> list[pl.Series]:
    """The numbers, followed by the column `<name>_distribution` if any cell holds a distribution."""
    column = reader.column
    unit = _unit_of_header(reader, cells)
    distributions = None
    if cells.dtype == pl.String:
        if column.kind == "random" and cells.str.ends_with(")").any():
            cells, distributions = _split_distributions(reader, cells)
        if distributions is not None and distributions.count() and unit != column.unit:
            raise _other_unit(reader, unit)
        values = _in_own_unit(reader, cells, unit)
    elif cells.dtype == pl.Float32 or cells.dtype.is_decimal():
        # A direct cast would make 0.10000000149 of 0.1.
        values = converted(cells.cast(pl.String).cast(pl.Float64), unit, column.unit)
    else:
        values = converted(cells.cast(pl.Float64), unit, column.unit)
    if not values.is_finite().all():
        values = values.set(~values.is_finite().fill_null(True), None)
    remedy = msg("Write a number, with one decimal mark all down the column, or leave the cell empty.")
    if column.empty_means_all:
        remedy = msg("Write a number, or NA if it is not known. An empty cell would mean everyone.")
    if column.unit in ("h", "min"):
        remedy = joined([remedy, msg("A duration with colons needs its seconds, like 6:40:00.")])
    message = msg("{n} row where {column} is not a number", "{n} rows where {column} is not a number")
    reader.flag_unread(cells, values, "not_a_number", message, remedy)
    for bad, code, message in _range_checks(reader, values):
        if bad.any():
            reader.flag(bad, cells, code, message, msg("Correct the cell."))
            values = values.set(bad.fill_null(False), None)
    if column.kind == "integer" and (values == values.floor()).all():
        values = values.cast(pl.Int64)
    if distributions is None or not distributions.count():
        return [values.alias(column.name)]
    return [values.alias(column.name), distributions.alias(f"{column.name}_distribution")]


def _unit_of_header(reader: ColumnReader, cells: pl.Series) -> str:
    """The unit of the numbers in the file. It is ours unless the header states another."""
    column, header = reader.column, reader.header
    if column.name == "duration_min" and is_weighted_time(header):
        message = msg("the column {header} adds up the time of all who were hit, and is no duration", header=header)
        setting = reader.request.setting(f"columns: {{customer_minutes: {quoted(header)}}}")
        remedy = msg("If it is customer-minutes or customer-hours: {setting}", setting=setting)
        raise reader.request.refusal(message, remedy, code="weighted_time_as_duration")
    units = header_units(header, column.unit) or [column.unit]
    if units == [column.unit] or header == column.name or holds_clocks(as_text(cells)):
        return column.unit
    if len(units) > 1:
        raise _other_unit(reader, ", ".join(units))
    reader.remarks.append(reader.request.note("converted_units", 1, f"{header}: {units[0]} → {column.unit}"))
    return units[0]


def _other_unit(reader: ColumnReader, stated: str) -> InputError:
    unit = reader.column.unit
    message = msg(
        "the column {header} is in {stated}, and {column} is in {unit}",
        header=reader.header,
        stated=stated,
        column=reader.column.name,
        unit=unit,
    )
    remedy = msg("Convert the column to {unit}, and rename it.", unit=unit)
    return reader.request.refusal(message, remedy, code="wrong_unit")


def _in_own_unit(reader: ColumnReader, cells: pl.Series, unit: str) -> pl.Series:
    """The cells as floats in the column's unit. A cell's own unit wins over the header's, and a clock has its own."""
    wanted = reader.column.unit
    values = _from_text(reader, cells)
    if unit == wanted and (not wanted or values.null_count() == cells.null_count()):
        return values
    numbers, units = cell_units(cells, wanted)
    values = _from_text(reader, numbers) if units.count() else values
    units = units.fill_null(unit).set(cells.str.contains(":", literal=True).fill_null(False), wanted)
    for stated in units.unique():
        values = converted(values, stated, wanted).zip_with(units == stated, values)
    return values.fill_null(compound_durations(cells, wanted))


def _from_text(reader: ColumnReader, cells: pl.Series) -> pl.Series:
    """The cells as floats. Where a workbook stores a cell as a number, that number is taken and not its text."""
    grid = reader.grid.cells
    stored = grid.get_column(reader.source + NATIVE, default=None)
    if stored is not None:
        is_mapped = (cells != grid[reader.source]).fill_null(True)
        stored = stored.set(is_mapped, None)
        cells = cells.set(stored.is_not_null(), None)
    values = parse_numbers(cells, reader.column, reader.request.source.decimal, partial(_choose_mark, reader))
    return values if stored is None else stored.fill_null(values)


def _range_checks(reader: ColumnReader, values: pl.Series) -> list[tuple[pl.Series, str, Message]]:
    """For each rule that the column's numbers must keep: the rows that do not, the error's code and its message."""
    column, checks = reader.column, []
    if column.kind == "integer":
        is_fraction = (values != values.floor()) & (not column.may_be_mean or _may_have_lost_thousands(values))
        message = msg("{n} row where {column} is not a whole number", "{n} rows where {column} is not a whole number")
        checks.append((is_fraction | (values.abs() > 2**53), "not_a_whole_number", message))
    if column.minimum is not None:
        message = msg("{n} row where {column} is below {bound}", "{n} rows where {column} is below {bound}")
        checks.append((values < column.minimum, "below_minimum", message.given(bound=f"{column.minimum:g}")))
    if column.maximum is not None:
        message = msg("{n} row where {column} is above {bound}", "{n} rows where {column} is above {bound}")
        checks.append((values > column.maximum, "above_maximum", message.given(bound=f"{column.maximum:g}")))
    is_duration = column.unit in ("h", "min") and column.name != "customer_minutes"  # and so does not add up
    if reader.source + MERGED in reader.grid.cells and not is_duration:
        message = msg(
            "{n} row where {column} is merged with the row above, and would count twice",
            "{n} rows where {column} is merged with the row above, and would count twice",
        )
        checks.append((reader.grid.cells[reader.source + MERGED] & (values > 0), "merged_amount", message))
    return checks


def _may_have_lost_thousands(counts: pl.Series) -> bool:
    """Whether the counts look like 1.296 taken for a fraction, rather than like means."""
    fractions = counts.filter(counts != counts.floor())
    return ((fractions < 1000) & (fractions == fractions.round(3))).all() and (fractions != fractions.round(2)).any()


def _split_distributions(reader: ColumnReader, cells: pl.Series) -> tuple[pl.Series, pl.Series]:
    """The cells that remain to be read as numbers, and the distributions in their standard spelling."""
    is_call = cells.str.contains(r"^[A-Za-z_ -]*\(.*\)$").fill_null(False)
    written = cells.set(~is_call, None)
    reasons = {}

    def standard_spelling(text: str) -> str | None:
        try:
            return str(parse_distribution(text))
        except ValueError as error:
            reasons[text] = error.args[0]
            return None

    standard = map_distinct(written, standard_spelling)
    if reasons:
        first = written.filter(standard.is_null()).drop_nulls()[0]
        message = msg("{n} row where {column} is no distribution", "{n} rows where {column} is no distribution")
        reader.flag_unread(written, standard, "not_a_distribution", message, joined([first, reasons[first]], ": "))
    is_constant = (~standard.str.ends_with(")")).fill_null(False)
    # With an exponent, a constant cannot be taken for thousands.
    constants = (standard + "e0").str.replace(r"(e.*)e0$", "$1")
    return constants.zip_with(is_constant, cells.set(is_call, None)), standard.set(is_constant, None)


def _choose_mark(reader: ColumnReader, ambiguous: pl.Series) -> DecimalMark:
    """The decimal mark for cells like 1,296: that of the file's other numbers, or what the kind of file implies."""
    grid, request = reader.grid, reader.request
    marks = marks_in_file(grid, reader.found, request)
    if len(marks) == 1:
        return marks.pop()
    if not marks and grid.mark and reader.column.kind != "integer" and not ambiguous.str.contains(",").any():
        return grid.mark
    cell = ambiguous[0]
    message = msg(
        "in the column {header}, {cell} is {decimals} with decimals or {thousands} with a thousands separator, "
        "and the file's other numbers do not say which",
        header=reader.header,
        cell=cell,
        decimals=cell.replace(",", "."),
        thousands=cell[:-4] + cell[-3:],
    )
    remedy = msg("Give the decimal mark: {setting}, or decimal: point", setting=request.setting("decimal: comma"))
    rows = grid.cells.filter(pl.col(reader.source).cast(pl.String).str.contains(cell, literal=True))[ROW].head(1)
    raise InputError(
        Problem(request.file, message, remedy, rows=tuple(rows), code="ambiguous_decimal_mark", sheet=request.sheet)
    )


def marks_in_file(grid: CellGrid, found: ColumnPositions, request: TableRequest) -> set[DecimalMark]:
    """The decimal marks that the file's columns of numbers show, whether we use those columns or not."""
    cells, marks = grid.cells, set[DecimalMark]()
    kinds = {str(positions[0]): request.columns[name].kind for name, positions in found.items()}
    for name in map(str, range(len(grid.header))):
        text = cells[name]
        if text.dtype != pl.String:
            continue
        if name + NATIVE in cells:
            text = text.filter(cells[name + NATIVE].is_null())
        if kinds.get(name) == "integer":
            marks |= marks_shown(text) or marks_of_counts(text)
        elif kinds.get(name) in NUMERIC:
            marks |= marks_shown(text)
        elif name not in kinds and all_numbers(text.head(100)) and all_numbers(text):
            marks |= marks_shown(text.filter(~text.str.contains(r"^[1-9][0-9]*\.[0-9]$")))  # 1.2 may be a label
    return marks

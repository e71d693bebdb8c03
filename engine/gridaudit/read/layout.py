"""The rows of a page that are not data, and the rows that do not fit under its header."""

from collections.abc import Iterator
from dataclasses import replace

import polars as pl

from gridaudit.model.errors import Problem
from gridaudit.model.formula_guard import unescape_formulas
from gridaudit.model.messages import joined, msg
from gridaudit.model.origin import TableOrigin, TablePart
from gridaudit.model.table import ROW, Note, Table
from gridaudit.read.coded_values import as_text
from gridaudit.read.headers import ColumnPositions
from gridaudit.read.report_rows import filled_down_rows, group_headings, signature_rows, units_row, with_stated_units
from gridaudit.read.request import LENGTH, MERGED, CellGrid, TableRequest
from gridaudit.read.totals import totals_rows
from gridaudit.read.vocabulary import fold

_RULE = r"^[-=_+ ]{3,}$|^-+$"
_ROW_COUNT = r"(?i)^\(?\d+ (rows?|filas?|registros)\b|^(p[aá]gina|page) \d"


def trimmed(grid: CellGrid) -> CellGrid:
    """Cells without padding and without the signs that keep text as text in Excel. An empty one is null."""
    if grid.trimmed:
        return grid
    cells = grid.cells.with_columns(pl.col(pl.Categorical, pl.Enum).cast(pl.String))
    cells = cells.with_columns(pl.col(pl.String).str.strip_chars())
    for name in (name for name, dtype in cells.schema.items() if dtype == pl.String):
        text = cells[name]
        if grid.width and (text.str.starts_with('="').any() or text.str.starts_with("'").any()):
            text = unescape_formulas(text.str.replace(r"""^="([^"]*)"$|^'([0-9]+)$""", "${1}${2}"))
        if (text == "").any():
            text = text.replace("", None)
        cells = cells.with_columns(text)
    return replace(grid, cells=cells)


def data_rows(grid: CellGrid, found: ColumnPositions, request: TableRequest) -> CellGrid:
    """The grid without the rows that are not data, and with a note of each that had text."""
    if not grid.laid_out:
        return grid
    names = [str(position) for position in range(len(grid.header))]
    cells, notes = grid.cells, list(grid.notes)
    if titles := [number for number, title in enumerate(grid.titles, 1) if any(title)]:
        shown = " ".join(filter(None, grid.titles[titles[0] - 1]))
        notes += request.origin.notes("title_rows", pl.Series(titles), joined([shown]))
    if all(cells[name].has_nulls() or name + MERGED in cells for name in names):
        cells = cells.filter(pl.any_horizontal(cell.is_not_null() for cell in _unmerged(cells, names)))
    text = pl.DataFrame([cells[ROW], *(as_text(cells[name]).alias(name) for name in names)])
    text = text.hstack(cells.select(name + MERGED for name in names if name + MERGED in cells))
    finders = (
        ("repeated_headers", _repeated_headers),
        ("repeated_headers", units_row),
        ("filled_down_rows", filled_down_rows),
        ("footnotes", signature_rows),
        ("totals_rows", totals_rows),
        ("footnotes", _footnotes),
        ("group_headings", group_headings),
    )
    for kind, find in finders:
        # A subtotal often lies within the merged cell of its group.
        seen = text.select(ROW, *(_unmerged(text, names) if find is totals_rows else names))
        skipped = find(replace(grid, cells=seen), found, request) if text.height else []
        if skipped:
            shown = " ".join(filter(None, text.filter(pl.col(ROW) == skipped[0]).select(names).row(0)))
            notes += request.origin.notes(kind, pl.Series(skipped), joined([shown[:200]]))
            if find is units_row:
                grid = with_stated_units(grid, skipped[0], found, request)
            is_kept = ~pl.col(ROW).is_in(skipped)
            cells, text = cells.filter(is_kept), text.filter(is_kept)
    ends_mid_line = grid.ends_mid_line and cells.height > 0 and cells[ROW][-1] == grid.cells[ROW][-1]
    return replace(grid, cells=cells, notes=tuple(notes), ends_mid_line=ends_mid_line)


def ragged_rows(grid: CellGrid, request: TableRequest) -> Iterator[Problem | Note]:
    """Rows of a text file with too many or too few cells, whose values may have moved to another column."""
    if grid.width is None:
        return
    cells, names = grid.cells, [str(position) for position in range(len(grid.header))]
    last_row = pl.col(ROW) == pl.col(ROW).max()
    if grid.ends_mid_line:
        yield from request.origin.notes("no_final_line_end", cells[ROW].tail(1))
    if LENGTH not in cells and len(names) == grid.width:
        return
    length = pl.col(LENGTH) if LENGTH in cells else pl.lit(len(names))
    named = max(position + 1 for position, name in enumerate(grid.header) if name)
    long = pl.any_horizontal(length > len(names), *(pl.col(name).is_not_null() for name in names[grid.width :]))
    # Some programs leave out the empty cells at a row's end. That is believable only of a column that is often empty.
    empty_cells = [cells[name].null_count() for name in names[:named]]
    dense = max((at + 1 for at, count in enumerate(empty_cells) if count < max(2, cells.height / 20)), default=0)
    short = (length < dense) | ((length < named) & last_row & grid.ends_mid_line)
    text = pl.concat_str(pl.col(names).fill_null(""), separator=" | ").str.strip_chars_end(" |").str.slice(0, 150)
    show = [pl.format("{}: {}", length, text).alias("cells")]
    origin = TableOrigin((TablePart(request.file, request.sheet, headers={"cells": msg("cells")}),))
    table = Table(request.spec.name, origin, cells).flag(
        long,
        "too_many_cells",
        msg(
            "{n} row with more cells than the header's {width}",
            "{n} rows with more cells than the header's {width}",
            width=grid.width,
        ),
        show,
        msg("Put a cell that holds the separator, or a decimal comma, in quotes."),
    )
    table = table.flag(
        short,
        "too_few_cells",
        msg(
            "{n} row with fewer cells than the header's {width}",
            "{n} rows with fewer cells than the header's {width}",
            width=named,
        ),
        show,
        msg("If the file is cut short, export it again. Otherwise write a separator for each empty cell."),
    )
    yield from table.errors
    yield from origin.notes("short_rows", cells.filter((length < named) & ~short)[ROW])


def _unmerged(cells: pl.DataFrame, names: list[str]) -> list[pl.Expr]:
    """The columns, with a cell that is merged down in its first row alone."""
    return [pl.when(~pl.col(name + MERGED)).then(name) if name + MERGED in cells else pl.col(name) for name in names]


def _repeated_headers(grid: CellGrid, found: ColumnPositions, request: TableRequest) -> list[int]:
    """Headers and titles that come again on each page, and a row of dashes under the header."""
    header = [fold(name) for name in grid.header]
    titles = [tuple(filter(None, title)) for title in grid.titles if any(title)]
    words = {case(word) for word in grid.header if word for case in (str, str.lower, str.upper, str.title)}
    suspect = pl.col(str(min(min(positions) for positions in found.values()))).is_in(words).fill_null(False)
    if titles:
        suspect |= pl.coalesce(pl.exclude(ROW)).is_in([title[0] for title in titles])
    skipped: list[int] = []
    suspects = grid.cells.select(suspect.arg_true()).to_series()
    with_next = suspects.append(suspects + 1).unique().sort()
    for number, *row in grid.cells[with_next.filter(with_next < grid.cells.height)].iter_rows():
        written = [fold(cell or "") for cell in row]
        is_lower_tier = skipped[-1:] == [number - 1] and all(map(str.endswith, header, written))
        if written == header or is_lower_tier or tuple(filter(None, row)) in titles:
            skipped.append(number)
        elif sum(bool(cell) and cell in header for cell in set(written)) > max(1, len(found) // 2):
            message = msg(
                "row {row} is a second header with other columns, so the rows below it would be misread",
                row=str(number),
            )
            remedy = msg("Give the parts of the file the same columns in the same order.")
            raise request.refusal(message, remedy, code="second_header")
    number, *row = grid.cells.row(0)
    if pl.Series(row, dtype=pl.String).drop_nulls().str.contains(_RULE).all():
        skipped.append(number)
    return sorted(set(skipped))


def _footnotes(grid: CellGrid, found: ColumnPositions, request: TableRequest) -> list[int]:
    """Lone sentences at the end, set off by a skipped row or marked as a comment, a source or a count."""
    tail = grid.cells.tail(20).rows()
    skipped: list[int] = []
    lone = []
    for (number, *row), before in zip(reversed(tail), [*reversed(tail[:-1]), None], strict=True):
        filled = [cell for cell in row if cell]
        several = len(filled) > 1 and not all(": " in cell for cell in filled)
        if before is None or several or len(found) < 2 or " " not in filled[0] or filled[0][:4].isdigit():
            break
        lone.append(number)
        if number > before[0] + 1 or pl.Series(filled).str.contains(rf"^[#*]|: |{_ROW_COUNT}").all():
            skipped = lone[::-1]
    return skipped

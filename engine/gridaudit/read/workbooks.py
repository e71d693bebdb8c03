"""A sheet of a workbook, as a grid."""

from dataclasses import replace

import polars as pl

from gridaudit.model.errors import did_you_mean
from gridaudit.model.messages import Option, msg
from gridaudit.read.frames import first_rows, grid_from_page
from gridaudit.read.header_row import SEARCHED_ROWS, best_header
from gridaudit.read.request import CellGrid, TableRequest
from gridaudit.read.sheets.opening import open_workbook, refusing_damage
from gridaudit.read.sheets.page import page_of, rows_merged_across
from gridaudit.read.sheets.sheet import Workbook
from gridaudit.read.vocabulary import fold, squeeze, vocabulary


def read_workbook(content: bytes, request: TableRequest) -> CellGrid:
    """An xlsx, xlsm, xlsb, xls or ods file."""
    with refusing_damage(request):
        book = open_workbook(content, request)
    name = _choose_sheet(book, request)
    grid = sheet_grid(book, name, request)
    if request.source.sheet is None and len(book.sheet_names) > 1:
        return replace(grid, notes=(replace(request, sheet=name).note("guessed_sheet", 1, name),))
    return grid


def sheet_grid(book: Workbook, name: str, request: TableRequest) -> CellGrid:
    request = replace(request, sheet=name)
    with refusing_damage(request):
        sheet = book.sheet(name)
    grid = grid_from_page(page_of(sheet, request.source.header_row or SEARCHED_ROWS, request), request)
    return replace(grid, sheet=name, date_1904=sheet.date_1904, merged_across=rows_merged_across(sheet, grid.header))


def first_rows_of(book: Workbook, name: str, request: TableRequest) -> list[list[str]]:
    """The rows in which a sheet's header may be. The rest of a long sheet is not read."""
    request, rows = replace(request, sheet=name), request.source.header_row or SEARCHED_ROWS
    with refusing_damage(request):
        sheet = book.sheet(name, rows)
    head = {position: cells.filter(pl.col("row") < rows) for position, cells in sheet.columns.items()}
    return first_rows(page_of(replace(sheet, columns=head), rows, request), request)


def _choose_sheet(book: Workbook, request: TableRequest) -> str:
    names = book.sheet_names
    if (given := request.source.sheet) is not None:
        if found := [name for name in names if name == given] or [name for name in names if fold(name) == fold(given)]:
            return found[0]
        raise request.refusal(
            msg("there is no sheet {sheet}", sheet=given), did_you_mean(given, names), code="no_such_sheet"
        )
    if len(names) == 1:
        return names[0]
    fits = {name: best_header(first_rows_of(book, name, request), request)[1] for name in names}
    candidates = [name for name in names if fits[name].complete] or [name for name in names if fits[name].filled]
    if not candidates:
        raise request.refusal(msg("the workbook is empty"), code="empty_file")
    if len(candidates) == 1:
        return candidates[0]
    # A sheet named after the table is taken, unless another has a header just like its own and may hold more of it.
    titles = {squeeze(title) for title in (request.spec.name, *vocabulary()["tables"].get(request.spec.name, ()))}
    titled = [name for name in candidates if squeeze(name) in titles]
    if len(titled) == 1 and all(fits[name] != fits[titled[0]] for name in candidates if name != titled[0]):
        return titled[0]
    best = max(candidates, key=lambda name: fits[name])
    message = msg("the {table} could be on any of the sheets {sheets}", table=request.spec.name, sheets=candidates)
    remedy = msg(
        "Say which: {setting}, or for init, {option}",
        setting=request.setting(f"sheet: {best}"),
        option=Option("--sheet", "sheet="),
    )
    raise request.refusal(message, remedy, code="ambiguous_sheet")

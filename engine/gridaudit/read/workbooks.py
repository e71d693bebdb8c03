"""A sheet of a workbook, as a grid."""

from dataclasses import replace
from functools import partial

import polars as pl

from gridaudit.read.frames import first_rows, grid_from_page
from gridaudit.read.header_row import SEARCHED_ROWS
from gridaudit.read.request import CellGrid, TableRequest
from gridaudit.read.sheet_choice import choose_sheets
from gridaudit.read.sheets.opening import open_workbook, refusing_damage
from gridaudit.read.sheets.page import page_of, rows_merged_across
from gridaudit.read.sheets.sheet import Workbook


def read_workbook(content: bytes, request: TableRequest) -> list[CellGrid]:
    """The sheets that hold the table, in an xlsx, xlsm, xlsb, xls or ods file."""
    with refusing_damage(request):
        book = open_workbook(content, request)
    names, notes = choose_sheets(book.sheet_names, partial(first_rows_of, book, request=request), request)
    first, *others = (sheet_grid(book, name, request) for name in names)
    return [replace(first, notes=(*notes, *first.notes)), *others]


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

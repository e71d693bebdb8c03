"""A result as one formatted Excel workbook."""

import io
import math
import re
from collections.abc import Mapping, Sequence
from datetime import date
from pathlib import Path
from typing import Any

import polars as pl

from gridaudit.model.messages import ENGLISH, Language, msg
from gridaudit.model.number_format import Numeric
from gridaudit.model.printable import printable
from gridaudit.model.progress import Progress
from gridaudit.report.sheet_rows import fill_sheets
from gridaudit.report.sheets import Cell, HeadingRow

SHEET_ROWS = 1_048_575  # Excel's limit, less the header
_NAME_LENGTH = 31
_LOCAL_DATE = 14  # the number of the format in which Excel shows a date as the reader's system does
_INK = "#16324f"


def write_workbook(
    figures: Sequence[Sequence[Cell]],
    summary: Mapping[str, Any],
    sheets: Mapping[str, pl.DataFrame],
    t: Language,
    progress: Progress,
    path: Path,
) -> None:
    """A summary sheet, then each table, continued on further sheets where it has more rows than Excel holds."""
    from xlsxwriter import Workbook

    frame, tables = io.BytesIO(), {}
    book = Workbook(frame, {"in_memory": True})
    book.set_properties({"title": printable(summary["name"])[:255], "comments": f"gridaudit {summary['version']}"})
    taken = {"history"}  # a name that Excel keeps for itself
    _summary_sheet(book, _sheet_name(t("Summary"), taken), figures, summary, t)
    for name, table in sheets.items():
        for first in range(0, max(table.height, 1), SHEET_ROWS):
            part = table.slice(first, SHEET_ROWS)
            _table_frame(book, _sheet_name(name, taken), part)
            tables[len(book.worksheets())] = part
    book.close()
    total = sum(table.height for table in tables.values())
    fill_sheets(frame, tables, path, lambda done: progress(msg("Writing {file}", file=path.name), done, total))


def _sheet_name(wanted: str, taken: set[str]) -> str:
    """A name that Excel accepts and that no earlier sheet has."""
    base = re.sub(r"[\[\]:*?/\\']", " ", printable(wanted)).strip() or "table"
    name, copies = base[:_NAME_LENGTH], 1
    while name.lower() in taken:
        copies += 1
        name = base[: _NAME_LENGTH - len(f" ({copies})")] + f" ({copies})"
    taken.add(name.lower())
    return name


def _summary_sheet(
    book: Any, name: str, figures: Sequence[Sequence[Cell]], summary: Mapping[str, Any], t: Language
) -> None:
    """The main figures, the first row being the title, and the fingerprints of the inputs."""
    sheet = book.add_worksheet(name)
    sheet.hide_gridlines(2)
    sheet.set_column(0, 0, 40)
    sheet.set_column(1, 12, 22)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
    plain = book.add_format()
    inputs = [HeadingRow([t("Inputs"), "SHA-256"]), *summary["inputs"].items()]
    for row, cells in enumerate([*figures, [], *inputs, [], [f"gridaudit {summary['version']}"]]):
        style: dict[str, object] = {}
        if row == 0 or isinstance(cells, HeadingRow):
            style = {"bold": True, "font_color": _INK, "font_size": 14 if row == 0 else 11}
        for column, cell in enumerate(cells):
            if isinstance(cell, date):
                sheet.write_datetime(row, column, cell, book.add_format(style | {"num_format": _LOCAL_DATE}))
            elif isinstance(cell, str | bool):
                _write_text(sheet, row, column, printable(t.cell(cell)), book.add_format(style), plain)
            elif cell is not None and math.isfinite(cell):
                look = {"num_format": _figure_format(cell), "indent": 1, "align": "right"}
                sheet.write_number(row, column, cell, book.add_format(style | look))


def _figure_format(figure: Numeric) -> str:
    """As many decimals as a page would show."""
    decimals = len(ENGLISH.number(figure).partition(".")[2])
    return f"#,##0.{'0' * decimals}".rstrip(".")


def _table_frame(book: Any, name: str, table: pl.DataFrame) -> None:
    """A sheet with all but the table's rows."""
    sheet = book.add_worksheet(name)
    header = {"bold": True, "font_color": "white", "bg_color": _INK, "text_wrap": True}
    plain = book.add_format()
    for column, values in enumerate(table):
        longest = 14 if values.dtype.is_numeric() else values.head(1000).cast(pl.String).str.len_chars().max()
        width = min(60, max(len(values.name), longest if isinstance(longest, int) else 0) + 4)
        sheet.set_column(column, column, width, book.add_format({"num_format": _number_format(values.dtype)}))
        side = {"align": "right", "indent": 2} if values.dtype.is_numeric() else {}  # clear of the filter's button
        _write_text(sheet, 0, column, values.name, book.add_format(header | side), plain)
    sheet.freeze_panes(1, 0)
    sheet.repeat_rows(0)
    sheet.fit_to_pages(1, 0)
    if table.width:
        sheet.autofilter(0, 0, table.height, table.width - 1)


def _number_format(dtype: pl.DataType) -> str:
    if isinstance(dtype, pl.Decimal):
        return f"#,##0.{'0' * dtype.scale}".rstrip(".")
    return "#,##0" if dtype.is_integer() else "General" if dtype.is_float() or dtype == pl.Boolean else "@"


def _write_text(sheet: Any, row: int, column: int, text: str, style: Any, plain: Any) -> None:
    """Text as text, never as a formula or a link. XlsxWriter copies `<r>...</r>` in as raw XML unless it is split."""
    if text.startswith("<r>") and text.endswith("</r>"):
        sheet.write_rich_string(row, column, text[:1], plain, text[1:], style)
    elif text:
        sheet.write_string(row, column, text, style)

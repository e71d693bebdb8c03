"""The HTML and XML tables that many systems export under the name of a workbook."""

import re
from html.parser import HTMLParser

import polars as pl

from gridaudit.model.messages import msg
from gridaudit.read import size_limits
from gridaudit.read.frames import grid_from_page, visible_text
from gridaudit.read.header_row import SEARCHED_ROWS, best_header
from gridaudit.read.request import CellGrid, TableRequest

_START = re.compile(rb"\s*(<(!doctype|!--|\?xml|html|head|meta|body|table|div|style|h\d|p)\b|mime-version:)", re.I)
_REMEDY = msg("Open it in Excel and save it as xlsx or CSV.")


def is_markup(content: bytes) -> bool:
    return bool(_START.match(content))


def read_webpage(content: bytes, request: TableRequest) -> CellGrid:
    """The one table of the page that has our columns."""
    if content.lstrip()[:1] != b"<" or b"<Workbook" in content[:2000]:
        message = msg("this is an XML spreadsheet or a web archive, not a workbook or CSV")
        raise request.refusal(message, _REMEDY, code="unsupported_file")
    parser = _HtmlTableParser(request)
    parser.feed(content.decode())
    if parser.open:
        message = msg("this is an HTML page, and it is cut short inside a table")
        raise request.refusal(message, msg("Export it again."), code="damaged_file")
    candidates = [rows for rows in parser.tables if best_header(rows[:SEARCHED_ROWS], request)[1].complete]
    candidates = candidates or parser.tables
    if len(candidates) != 1 or not any(candidates[0]):
        message = msg(
            "this is an HTML or XML page, not a workbook, and it has no single table of {table}",
            table=request.spec.name,
        )
        raise request.refusal(message, _REMEDY, code="no_single_html_table")
    width = max(map(len, candidates[0]))
    if width * len(candidates[0]) > max(size_limits.SPARSE_CELLS, len(content)):
        message = msg("this is an HTML page whose table exceeds the limit on empty cells")
        raise request.refusal(message, _REMEDY, code="too_many_empty_cells")
    rows = [row + [""] * (width - len(row)) for row in candidates[0]]
    page = pl.DataFrame(rows, dict.fromkeys(map(str, range(width)), pl.String), orient="row")
    return grid_from_page(page.select(visible_text(pl.all()).str.replace_all(r"\s+", " ")), request)


class _HtmlTableParser(HTMLParser):
    def __init__(self, request: TableRequest) -> None:
        super().__init__()
        self.request = request
        self.tables: list[list[list[str]]] = []
        self.open: list[list[list[str]]] = []
        self.in_cell = False
        self.spanned = 0

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "table":
            self.open.append([])
            self.in_cell = False
        elif tag == "tr" and self.open:
            self.open[-1].append([])
            self.in_cell, self.spanned = False, 0
        elif tag in ("td", "th") and self.open and self.open[-1]:
            spans = {name: int(value[:3]) for name, value in attrs if value and value.isdecimal()}
            if spans.get("rowspan", 1) > 1:
                message = msg("this is an HTML page whose table has cells merged across rows")
                raise self.request.refusal(message, _REMEDY, code="merged_html_rows")
            self.open[-1][-1].extend([""] * (self.spanned + 1))
            self.in_cell, self.spanned = True, max(spans.get("colspan", 1) - 1, 0)
        elif tag == "br":
            self.handle_data(" ")

    def handle_endtag(self, tag: str) -> None:
        if tag == "table" and self.open:
            self.tables.append(self.open.pop())
        if tag in ("table", "tr", "td", "th"):
            self.in_cell = False

    def handle_data(self, data: str) -> None:
        if self.in_cell:
            self.open[-1][-1][-1] += data

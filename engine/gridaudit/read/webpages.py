"""The HTML and XML tables that many systems export under the name of a workbook."""

import re
from html.parser import HTMLParser

import polars as pl

from gridaudit.read import size_limits
from gridaudit.read.frames import grid_from_page, visible_text
from gridaudit.read.headers import SEARCHED_ROWS, best_header
from gridaudit.read.request import CellGrid, TableRequest

_START = re.compile(rb"\s*(<(!doctype|!--|\?xml|html|head|meta|body|table|div|style|h\d|p)\b|mime-version:)", re.I)
_REMEDY = "Open it in Excel and save it as xlsx or CSV."


def is_markup(content: bytes) -> bool:
    return bool(_START.match(content))


def read_webpage(content: bytes, request: TableRequest) -> CellGrid:
    """The one table of the page that has our columns."""
    if content.lstrip()[:1] != b"<" or b"<Workbook" in content[:2000]:
        raise request.refusal("this is an XML spreadsheet or a web archive, not a workbook or CSV", _REMEDY)
    parser = _HtmlTableParser(request)
    parser.feed(content.decode())
    if parser.open:
        raise request.refusal("this is an HTML page, and it is cut short inside a table", "Export it again.")
    able = [rows for rows in parser.tables if best_header(rows[:SEARCHED_ROWS], request)[1].complete] or parser.tables
    if len(able) != 1 or not any(able[0]):
        message = f"this is an HTML or XML page, not a workbook, and it has no single table of {request.spec.name}"
        raise request.refusal(message, _REMEDY)
    width = max(map(len, able[0]))
    if width * len(able[0]) > max(size_limits.SPARSE_CELLS, len(content)):
        raise request.refusal("this is an HTML page whose table passes the limit on empty cells", _REMEDY)
    rows = [row + [""] * (width - len(row)) for row in able[0]]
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
                raise self.request.refusal("this is an HTML page whose table has cells merged across rows", _REMEDY)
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

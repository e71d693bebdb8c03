"""OpenDocument spreadsheets.

No library gives their merged and error cells without holding the whole document as objects, so the XML is read here, as
a stream. Empty rows and columns are stored as counts, and cost nothing.
"""

import re
from datetime import datetime, timedelta
from functools import lru_cache
from itertools import product
from xml.etree.ElementTree import Element, fromstring, iterparse
from zipfile import ZipFile

from gridaudit.read import size_limits
from gridaudit.read.request import TableRequest
from gridaudit.read.sheets.sheet import CellCollector, Merge, Sheet, unreadable_workbook
from gridaudit.read.sheets.values import LONGEST_DURATION, CellValue

_OFFICE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("office", "table", "text")
)
_SHEET, _ROW, _CELL, _NULL_DATE = (_TABLE + name for name in ("table", "table-row", "table-cell", "null-date"))
_ROWS, _COLUMNS = _TABLE + "number-rows-repeated", _TABLE + "number-columns-repeated"
_ROW_SPAN, _COLUMN_SPAN = _TABLE + "number-rows-spanned", _TABLE + "number-columns-spanned"
_FORMULA, _TYPE = _TABLE + "formula", _OFFICE + "value-type"
_CALC_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"
_DURATION = re.compile(r"(-?)P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")
_CALCULATING_PROGRAMS = ("office", "collabora", "gnumeric")
_LAST_ROW = 2**24


class OdsWorkbook:
    def __init__(self, archive: ZipFile, request: TableRequest) -> None:
        self.request = request
        self.first_day = datetime(1899, 12, 30)
        self.repeats = 0
        self.sheets: dict[str, Sheet] = {}
        is_calculated = _saved_by_spreadsheet_program(archive)
        found, merges, row = CellCollector(is_calculated), list[Merge](), 0
        with archive.open("content.xml") as stream:
            for _, element in iterparse(stream):
                if element.tag == _ROW:
                    rows = range(row, row + int(element.get(_ROWS, 1)))
                    self._read_row(element, rows, found, merges)
                    row = rows.stop
                    element.clear()
                elif element.tag == _SHEET:
                    date_1904 = self.first_day.year == 1904
                    self.sheets[element.get(_TABLE + "name", "")] = Sheet(found.columns(date_1904), merges, date_1904)
                    found, merges, row = CellCollector(is_calculated), [], 0
                    element.clear()
                elif element.tag == _NULL_DATE:
                    self.first_day = datetime.fromisoformat(element.get(_TABLE + "date-value", "1899-12-30"))
        self.sheet_names = list(self.sheets)

    def sheet(self, name: str, rows: int | None = None) -> Sheet:
        return self.sheets[name]

    def _read_row(self, element: Element, rows: range, found: CellCollector, merges: list[Merge]) -> None:
        after = 0
        for cell in element:
            first, after = after, after + int(cell.get(_COLUMNS, 1))
            if cell.tag != _CELL:  # it is covered by a merged cell
                continue
            value, is_formula = self._value(cell), _FORMULA in cell.attrib
            is_merged = _ROW_SPAN in cell.attrib or _COLUMN_SPAN in cell.attrib
            if not is_formula and (value is None or (isinstance(value, str) and not value.strip())):
                continue
            self.repeats += len(rows) * (after - first) - 1
            if self.repeats > size_limits.SPARSE_CELLS or rows.stop > _LAST_ROW:
                raise unreadable_workbook(self.request)
            is_error = cell.get(_CALC_TYPE) == "error" or (is_formula and _text(cell).startswith(("#", "Err:")))
            for row, column in product(rows, range(first, after)):
                if is_error:
                    found.add_error(row, column, _text(cell))
                    continue
                if value is not None:
                    found.add(row, column, value)
                if is_formula:
                    found.add_formula(row, column, 0 if value == timedelta() else value)
                if is_merged:
                    height, width = int(cell.get(_ROW_SPAN, 1)), int(cell.get(_COLUMN_SPAN, 1))
                    merges.append(Merge(row, column, row + height - 1, column + width - 1))

    def _value(self, cell: Element) -> CellValue | None:
        match cell.get(_TYPE):
            case "float" | "percentage" | "currency" if number := cell.get(_OFFICE + "value"):
                return float(number)
            case "date" if written := cell.get(_OFFICE + "date-value"):
                moment = datetime.fromisoformat(written)
                if moment.tzinfo:
                    return written
                since = _to_milliseconds((moment - self.first_day).total_seconds())
                return since if timedelta() <= since < LONGEST_DURATION else self.first_day + since
            case "time" if written := cell.get(_OFFICE + "time-value"):
                duration = _duration(written)
                if isinstance(duration, timedelta) and duration >= LONGEST_DURATION:  # a date shown as its clock
                    return self.first_day + duration
                return duration
            case "boolean":
                return cell.get(_OFFICE + "boolean-value") == "true"
            case "string":
                return cell.get(_OFFICE + "string-value") or _text(cell)
        return _text(cell) if len(cell) else None


def _saved_by_spreadsheet_program(archive: ZipFile) -> bool:
    if "meta.xml" not in archive.namelist():
        return False
    generator = fromstring(archive.read("meta.xml")).findtext(".//{*}generator", "")
    return any(name in generator.lower() for name in _CALCULATING_PROGRAMS)


@lru_cache(4096)
def _duration(written: str) -> timedelta | str:
    """A duration like PT25H30M00S, or the text itself if it is none."""
    if not (parts := _DURATION.fullmatch(written)):
        return written
    days, hours, minutes, seconds = (float(part or 0) for part in parts.groups()[1:])
    length = _to_milliseconds(((days * 24 + hours) * 60 + minutes) * 60 + seconds)
    return -length if parts[1] else length


def _to_milliseconds(seconds: float) -> timedelta:
    return timedelta(milliseconds=round(seconds * 1000))


def _text(cell: Element) -> str:
    """The cell's paragraphs, without those of a comment on it."""
    return "\n".join([_paragraph(child) for child in cell if child.tag == _TEXT + "p"])


def _paragraph(element: Element) -> str:
    if not len(element):
        return element.text or ""
    for space in element.iter(_TEXT + "s"):
        space.text = " " * min(int(space.get(_TEXT + "c", 1)), 100)
    for gap in (*element.iter(_TEXT + "tab"), *element.iter(_TEXT + "line-break")):
        gap.text = " "
    return "".join(element.itertext())

"""Excel 97-2003 workbooks, read by xlrd."""

import io
import struct
from collections.abc import Iterator
from datetime import timedelta

import xlrd
from xlrd.compdoc import CompDoc

from gridaudit.read.request import TableRequest
from gridaudit.read.sheets.sheet import CellCollector, Merge, Sheet, unreadable_workbook
from gridaudit.read.sheets.values import LONGEST_DURATION, CellValue

# Kinds of record. A program that calculates a workbook signs it with RECALCID.
_FORMULA, _EOF, _UNCALCED, _BOUNDSHEET, _RECALCID = 0x06, 0x0A, 0x5E, 0x85, 0x1C1
_PLACEHOLDERS = (bytes(8), b"\x03\x00\x00\x00\x00\x00\xff\xff")  # a formula's result: the number 0, and empty text
_LAST_SERIAL = 2_957_000  # in the year 9999


class XlsWorkbook:
    def __init__(self, content: bytes, request: TableRequest) -> None:
        self.request = request
        log = io.StringIO()  # xlrd would print its warnings
        try:
            self.book = xlrd.open_workbook(
                file_contents=content,
                logfile=log,
                formatting_info=True,
                on_demand=True,
                ragged_rows=True,
                ignore_workbook_corruption=True,  # a slip of PHP's exporters, which Excel accepts
            )
            streams = CompDoc(content, log, ignore_workbook_corruption=True)
            self.stream: bytes = streams.get_named_stream("Workbook") or streams.get_named_stream("Book")
            records = list(self._records(0))
        except Exception:  # on a damaged file xlrd raises errors of every kind
            raise unreadable_workbook(request) from None
        self.sheet_names: list[str] = self.book.sheet_names()
        self.is_calculated = any(kind == _RECALCID for kind, _ in records)
        worksheets = [data for kind, data in records if kind == _BOUNDSHEET and data[5] == 0]
        self.starts = [int.from_bytes(data[:4], "little") for data in worksheets]

    def sheet(self, name: str, rows: int | None = None) -> Sheet:
        try:
            sheet = self.book.sheet_by_name(name)
        except Exception:
            raise unreadable_workbook(self.request) from None
        found = CellCollector(self.is_calculated)
        for row in range(min(sheet.nrows, rows or sheet.nrows)):
            for column, (kind, value) in enumerate(zip(sheet.row_types(row), sheet.row_values(row), strict=True)):
                if kind == xlrd.XL_CELL_ERROR:
                    found.add_error(row, column, xlrd.error_text_from_code.get(value, ""))
                elif value != "":
                    found.add(row, column, self._value(kind, value))
        if rows is None:
            self._add_formulas(self.starts[self.sheet_names.index(name)], found)
        merges = [Merge(top, left, below - 1, right - 1) for top, below, left, right in sheet.merged_cells]
        date_1904 = bool(self.book.datemode)
        return Sheet(found.columns(date_1904), merges, date_1904)

    def _value(self, kind: int, value: float) -> CellValue:
        if kind == xlrd.XL_CELL_BOOLEAN:
            return bool(value)
        if kind != xlrd.XL_CELL_DATE or not 0 <= value < _LAST_SERIAL:
            return value
        if value < LONGEST_DURATION.days:
            return timedelta(milliseconds=round(value * 86_400_000))
        moment: CellValue = xlrd.xldate_as_datetime(value, self.book.datemode)
        return moment

    def _add_formulas(self, start: int, found: CellCollector) -> None:
        """xlrd gives the result of a formula as if it had been typed."""
        for kind, data in self._records(start):
            if kind == _UNCALCED:
                found.is_calculated = False
            elif kind == _FORMULA:
                row, column, _, result = struct.unpack_from("<HHH8s", data)
                found.add_formula(row, column, 0 if result in _PLACEHOLDERS else result)

    def _records(self, position: int) -> Iterator[tuple[int, bytes]]:
        """The kind and the data of each record, from that position to the end of its sheet."""
        while position + 4 <= len(self.stream):
            kind, size = struct.unpack_from("<HH", self.stream, position)
            if kind == _EOF:
                return
            yield kind, self.stream[position + 4 : position + 4 + size]
            position += 4 + size

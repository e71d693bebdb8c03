"""Excel workbooks since 2007. Their values and merged cells are read by calamine."""

import io
from collections.abc import Sequence
from itertools import islice
from xml.etree.ElementTree import fromstring
from zipfile import ZipFile

import polars as pl
from python_calamine import CalamineSheet, CalamineWorkbook, SheetTypeEnum

from gridaudit.read.request import TableRequest
from gridaudit.read.sheets.sheet import CellCollector, Merge, Sheet, check_spread
from gridaudit.read.sheets.values import written_cells
from gridaudit.read.sheets.xlsx_xml import SheetXml

_BATCH_CELLS = 500_000  # so many are Python objects at a time
_TRUE = ("1", "true")


class XlsxWorkbook:
    """Of an xlsb file, which has no XML, only the values are read."""

    def __init__(self, content: bytes, archive: ZipFile, request: TableRequest) -> None:
        self.archive, self.request = archive, request
        self.book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        self.sheet_names = [sheet.name for sheet in self.book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        self.parts: dict[str, str] = {}
        self.date_1904, self.is_calculated = False, True
        if "xl/workbook.xml" in archive.namelist():
            self._read_settings()

    def sheet(self, name: str, rows: int | None = None) -> Sheet:
        if name not in self.parts:
            return Sheet(self._columns(self.book.get_sheet_by_name(name)), [], self.date_1904)
        xml, marked = SheetXml(self.archive, self.parts[name], rows), CellCollector(self.is_calculated)
        if xml.inspect(marked):
            packed, row_numbers, positions = xml.without_gaps()
            check_spread(len(row_numbers), len(positions), xml.cells, self.request)
            sheet = self._with_part(name, packed)
            original_row = pl.lit(pl.Series(row_numbers, dtype=pl.UInt32)).gather("row").alias("row")
            columns = {positions[at]: cells.with_columns(original_row) for at, cells in self._columns(sheet).items()}
        else:
            sheet = self._with_part(name, xml.whole()) if xml.is_cut else self.book.get_sheet_by_name(name)
            columns = self._columns(sheet)
        for position, cells in marked.columns(self.date_1904).items():
            columns[position] = pl.concat([columns.get(position, cells).join(cells, "row", "anti"), cells])
        return Sheet(columns, [Merge(*first, *last) for first, last in sheet.merged_cell_ranges or ()], self.date_1904)

    def _read_settings(self) -> None:
        book = fromstring(self.archive.read("xl/workbook.xml"))
        self.date_1904 = any(each.get("date1904") in _TRUE for each in book.iterfind("{*}workbookPr"))
        calculation = book.find("{*}calcPr")
        self.is_calculated = calculation is not None and calculation.get("fullCalcOnLoad") not in _TRUE
        links = fromstring(self.archive.read("xl/_rels/workbook.xml.rels"))
        targets = {link.get("Id"): link.get("Target", "").lstrip("/").removeprefix("xl/") for link in links}
        parts = {part.lower().replace("\\", "/"): part for part in self.archive.namelist()}
        for sheet in book.iterfind(".//{*}sheet"):
            link = next((value for key, value in sheet.items() if key.endswith("}id")), None)
            if part := parts.get(f"xl/{targets.get(link)}".lower()):
                self.parts[sheet.get("name", "")] = part

    def _with_part(self, name: str, xml: bytes) -> CalamineSheet:
        """The sheet as calamine reads it from other XML than its own."""
        content = io.BytesIO()
        with ZipFile(content, "w") as copy:
            for part in set(self.archive.namelist()) - set(self.parts.values()):
                copy.writestr(part, self.archive.read(part))
            copy.writestr(self.parts[name], xml)
        content.seek(0)
        return CalamineWorkbook.from_filelike(content).get_sheet_by_name(name)

    def _columns(self, sheet: CalamineSheet) -> dict[int, pl.DataFrame]:
        if sheet.start is None:
            return {}
        batches: dict[int, list[pl.DataFrame]] = {}
        rows, done = sheet.iter_rows(), 0  # from the sheet's first row, but from its first written column
        while batch := list(islice(rows, _BATCH_CELLS // sheet.width)):
            numbers: Sequence[int] = range(done, done := done + len(batch))
            for position, values in enumerate(zip(*batch, strict=True), sheet.start[1]):
                if values.count("") < len(values):
                    batches.setdefault(position, []).append(written_cells(numbers, values, self.date_1904))
        return {position: pl.concat(cells) for position, cells in batches.items()}

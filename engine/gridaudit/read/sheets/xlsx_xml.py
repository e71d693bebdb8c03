"""What calamine does not tell about a sheet of an xlsx file: its error cells, its formulas and how far it reaches.

calamine reads an error as an empty cell, a formula as its saved result, and a negative duration that is formatted as a
clock as a positive one. The libraries that keep them are many times slower, so the XML is taken in pieces of whole
rows, and only a piece that may have such a cell is parsed here.

calamine also sets memory aside for every cell up to the farthest. A sheet with a stray cell far away is therefore
handed to it with its rows and columns moved together.
"""

import re
from collections.abc import Iterator
from xml.etree.ElementTree import fromstring
from zipfile import ZipFile

import polars as pl
from xlsxwriter.utility import xl_cell_to_rowcol, xl_col_to_name

from gridaudit.read.sheets.sheet import CellCollector

_PIECE_BYTES = 2**19
_FEW_CELLS = 1_000_000
_DATA = re.compile(rb"<(\w+:|)sheetData\s*(/?)>")
_WRITTEN_ADDRESS = r""" r=["']([A-Z]{1,3})([0-9]+)["']([^>/]*>)"""  # a cell that closes itself is empty


class SheetXml:
    """One sheet's part of the archive. With `rows`, it is cut after the piece that completes so many."""

    def __init__(self, archive: ZipFile, part: str, rows: int | None) -> None:
        self.archive, self.part, self.rows = archive, part, rows
        self.opening = self.closing = self.prefix = b""
        self.is_cut = False
        self.cells = 0

    def inspect(self, found: CellCollector) -> bool:
        """Add the error cells and formulas to `found`, and say whether most of the sheet's extent is empty."""
        row, height, width = -1, 0, 26
        for piece in self._pieces():
            if self._may_be_marked(piece, found.is_calculated):
                row = self._read_marks(piece, row, found)
            else:
                row += piece.count(b"<%brow" % self.prefix)
            if (last := piece.rfind(b"</%bc>" % self.prefix)) < 0:
                continue
            self.cells += piece.count(b"</%bc>" % self.prefix)
            last_cell = piece[piece.rfind(b"<%bc " % self.prefix, 0, last) : last]
            address = re.search(_WRITTEN_ADDRESS.encode(), last_cell)
            height = max(height, int(address[2]) if address else row + 1)
            width = max([width, *_columns_past_z(piece)])
        return height * width > max(_FEW_CELLS, 30 * self.cells)

    def whole(self) -> bytes:
        rows = b"".join(self._pieces())
        return self.opening + rows + self.closing

    def without_gaps(self) -> tuple[bytes, list[int], list[int]]:
        """The XML with the written rows and columns numbered from the first, and the place that each had."""
        rows: dict[bytes, int] = {}
        columns: dict[bytes, bytes] = {}

        def moved(address: re.Match[bytes]) -> bytes:
            column, row, rest = address.groups()
            if column not in columns:
                columns[column] = xl_col_to_name(len(columns)).encode()
            return b' r="%b%d"%b' % (columns[column], rows.setdefault(row, len(rows) + 1), rest)

        xml = re.sub(_WRITTEN_ADDRESS.encode(), moved, self.whole())
        return xml, [int(row) - 1 for row in rows], [xl_cell_to_rowcol(f"{name.decode()}1")[1] for name in columns]

    def _pieces(self) -> Iterator[bytes]:
        """The rows, in pieces. What stands before and after them is left in `opening` and `closing`."""
        with self.archive.open(self.part) as stream:
            rest = b""
            while not (data := _DATA.search(rest)):
                if not (more := stream.read(max(_PIECE_BYTES, len(rest)))):
                    raise ValueError("the sheet has no cells")
                rest += more
            self.prefix, self.opening, rest = data[1], rest[: data.end()], rest[data.end() :]
            end_of_row, end_of_data, count = b"</%brow>" % self.prefix, b"</%bsheetData>" % self.prefix, 0
            while more := stream.read(max(_PIECE_BYTES, len(rest))):
                piece, end, rest = (rest + more).rpartition(end_of_row)
                yield piece + end
                if self.rows and (count := count + piece.count(end_of_row)) >= self.rows:
                    self.is_cut, self.closing = True, self._closing_tags()
                    return
            piece, end, rest = rest.rpartition(end_of_data)
            self.closing = end + rest
            yield piece

    def _closing_tags(self) -> bytes:
        return b"</%bsheetData></%bworksheet>" % (self.prefix, self.prefix)

    def _may_be_marked(self, piece: bytes, is_calculated: bool) -> bool:
        """False only if no cell is an error, and every formula and sign can be believed."""
        if b'"e"' in piece or b"'e'" in piece or b"v>-" in piece:
            return True
        formulas = piece.count(b"<%bf" % self.prefix)
        if not formulas or not is_calculated:
            return formulas > 0
        return formulas != len(re.findall(rb"><(?<=[f/]><)%bv>[^<]" % self.prefix, piece))

    def _read_marks(self, piece: bytes, row: int, found: CellCollector) -> int:
        """`row` is the last before the piece, and its own last is returned. Rows and cells may lack their address."""
        data = fromstring(self.opening + piece + self._closing_tags())[-1]
        namespace = data.tag.removesuffix("sheetData")
        for cells in data:
            row, address, past = int(cells.get("r", row + 2)) - 1, "A1", -1
            for cell in cells:
                address, past = (stated, 0) if (stated := cell.get("r")) else (address, past + 1)
                kind = cell.get("t")
                result = cell.findtext(namespace + "v")
                negative = float(result) if result and result[0] == "-" and kind in (None, "n") else None
                is_formula = cell.find(namespace + "f") is not None
                if kind != "e" and not is_formula and negative is None:
                    continue
                column = xl_cell_to_rowcol(address)[1] + past
                if negative is not None:
                    found.add(row, column, negative)
                if kind == "e":
                    found.add_error(row, column, result or "")
                elif is_formula and kind != "inlineStr":
                    found.add_formula(row, column, result if kind == "str" else result or None)
        return row


def _columns_past_z(piece: bytes) -> list[int]:
    """The numbers, from 1, of those that have a written cell."""
    pattern = _WRITTEN_ADDRESS.replace("{1,3}", "{2,3}")
    addresses = pl.Series([piece.decode(errors="replace")]).str.extract_all(pattern)[0]
    return [xl_cell_to_rowcol(f"{name}1")[1] + 1 for name in addresses.str.extract("([A-Z]+)").unique()]

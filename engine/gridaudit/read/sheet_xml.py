"""What the workbook library does not tell about an xlsx file: its size, its error cells and its merged cells."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import IO
from xml.etree import ElementTree

import polars as pl

from gridaudit.model.messages import msg
from gridaudit.read import size_limits
from gridaudit.read.files import check_unpacked
from gridaudit.read.request import TableRequest

_FILLED = r"<(?:\w+:)?c [^>]*[^/>]>"
_ERROR = r'<(?:\w+:)?c [^>]*t="e"[^>/]*>(?s:.*?)</(?:\w+:)?c>'
_UNCALCULATED = r'<c r="\w+"(?: s="\d+")?(?: t="n")?><f[^>]*>[^<]*</f>(?:<v ?/>|<v></v>)?</c>'
_MERGE = r'<(?:\w+:)?mergeCell ref="[A-Z]{1,3}\d{1,7}:[A-Z]{1,3}\d{1,7}"'
_CELL = re.compile(r'[":]([A-Z]{1,3})(\d{1,7})\b')


@dataclass(frozen=True)
class SheetFacts:
    """By column position: the text of each error cell by row index, and the first and last rows of merged cells."""

    errors: dict[str, dict[int, str]] = field(default_factory=dict)
    merged: dict[str, list[tuple[int, int]]] = field(default_factory=dict)


def inspect_workbook(content: bytes, request: TableRequest) -> dict[str, SheetFacts]:
    """The facts by sheet name. Every part is unpacked to its end, so a size that the archive misstates is caught."""
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            parts = archive.infolist()
            check_unpacked(
                sum(part.file_size for part in parts), len(content), size_limits.WORKBOOK_BYTES, request.file
            )
            if not any(part.filename.startswith(("xl/", "content.xml")) for part in parts):
                message = msg("this is a zip archive, not a workbook")
                raise request.refusal(message, msg("Unpack it, and name the table's file."), code="unsupported_file")
            names, facts = _sheet_names(archive), {}
            for part in parts:
                with archive.open(part) as stream:
                    if name := names.get(part.filename.rpartition("worksheets/")[2]):
                        facts[name] = _inspect_sheet(stream, name, request)
                    while stream.read(size_limits.MIB):
                        pass
            return facts
    except (zipfile.BadZipFile, zlib.error, ElementTree.ParseError, EOFError, RuntimeError, ValueError):
        message = msg("the workbook is damaged or cut short")
        raise request.refusal(message, msg("Copy or save it again."), code="damaged_file") from None


def _sheet_names(archive: zipfile.ZipFile) -> dict[str, str]:
    """The name of each sheet, by the name of its part."""
    listings = ("xl/workbook.xml", "xl/_rels/workbook.xml.rels")
    if not set(listings) <= set(archive.namelist()):
        return {}
    book, links = (ElementTree.fromstring(archive.read(listing)) for listing in listings)
    parts = {link.get("Id"): link.get("Target", "").rpartition("worksheets/")[2] for link in links}
    return {
        parts[value]: sheet.get("name", "")
        for sheet in book.iterfind(".//{*}sheet")
        for key, value in sheet.items()
        if key.endswith("}id") and value in parts
    }


def _pieces(stream: IO[bytes]) -> Iterator[pl.Series]:
    """The sheet's XML in pieces that end with a row."""
    rest = b""
    while piece := stream.read(8 * size_limits.MIB):
        whole, end, rest = (rest + piece).rpartition(b"row>")
        yield pl.Series([(whole + end).decode(errors="replace")])
    yield pl.Series([rest.decode(errors="replace")])


def _inspect_sheet(stream: IO[bytes], name: str, request: TableRequest) -> SheetFacts:
    facts, filled, height, width = SheetFacts(), 0, 0, 0
    for xml in _pieces(stream):
        cells = xml.str.extract_all(_FILLED)[0]
        filled += len(cells)
        letters = cells.str.extract(r' r="([A-Z]+)').drop_nulls().unique()
        width = max([width, *(_position(column) + 1 for column in letters)])
        rows = cells.str.extract(r' r="[A-Z]+(\d+)').cast(pl.Int64, strict=False)
        height = max(height, *rows.drop_nulls().top_k(1), 0)
        for cell in xml.str.extract_all(f"{_UNCALCULATED}|{_ERROR}")[0]:
            if place := _CELL.search(cell):
                shown = re.search(r"v>(#[^<]+)<", cell)
                errors = facts.errors.setdefault(str(_position(place[1])), {})
                errors[int(place[2]) - 1] = shown[1] if shown else "#UNCALCULATED!"
        for merge in xml.str.extract_all(_MERGE)[0]:
            (column, first), (_, last) = _CELL.findall(merge)
            facts.merged.setdefault(str(_position(column)), []).append((int(first) - 1, int(last) - 1))
    if height * width > max(size_limits.SPARSE_CELLS, 20 * filled):
        message = msg(
            "the sheet {sheet} reaches to row {row} and column {column}, past the limit on empty cells",
            sheet=name,
            row=height,
            column=width,
        )
        raise request.refusal(message, msg("Delete the stray cells outside the table."), code="too_many_empty_cells")
    return facts


def _position(letters: str) -> int:
    """The position of a column from its letters.

    >>> _position("A"), _position("AB")
    (0, 27)
    """
    number = 0
    for letter in letters[:8]:
        number = number * 26 + ord(letter) - ord("A") + 1
    return number - 1

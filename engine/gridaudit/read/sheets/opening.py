"""Telling the kind of a workbook, and refusing one that is damaged or too large."""

import io
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from xml.etree.ElementTree import ParseError
from zipfile import BadZipFile, ZipFile

from python_calamine import CalamineError

from gridaudit.model.errors import InputError
from gridaudit.model.messages import msg
from gridaudit.read import size_limits
from gridaudit.read.files import check_unpacked
from gridaudit.read.request import TableRequest
from gridaudit.read.sheets.ods import OdsWorkbook
from gridaudit.read.sheets.sheet import Workbook, unreadable_workbook
from gridaudit.read.sheets.xlsx import XlsxWorkbook


def open_workbook(content: bytes, request: TableRequest) -> Workbook:
    """To be called, as is the workbook's `sheet`, within `refusing_damage`."""
    if not content.startswith(b"PK"):
        from gridaudit.read.sheets.xls import XlsWorkbook

        return XlsWorkbook(content, request)
    archive = ZipFile(io.BytesIO(content))
    parts = archive.infolist()
    check_unpacked(sum(part.file_size for part in parts), len(content), size_limits.WORKBOOK_BYTES, request.file)
    if "content.xml" in archive.namelist():
        return OdsWorkbook(archive, request)
    if not any(part.filename.startswith("xl/") for part in parts):
        message = msg("this is a zip archive, not a workbook")
        raise request.refusal(message, msg("Unpack it, and name the table's file."), code="unsupported_file")
    for part in parts:
        if "worksheets/" not in part.filename or not part.filename.endswith(".xml"):
            with archive.open(part) as stream:  # to its end, as a sheet is later, which catches a misstated size
                while stream.read(size_limits.MIB):
                    pass
    return XlsxWorkbook(content, archive, request)


@contextmanager
def refusing_damage(request: TableRequest) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except (BadZipFile, zlib.error, ParseError, EOFError):
        message = msg("the workbook is damaged or cut short")
        raise request.refusal(message, msg("Copy or save it again."), code="damaged_file") from None
    except (CalamineError, RuntimeError, ValueError, KeyError, OverflowError):
        raise unreadable_workbook(request) from None

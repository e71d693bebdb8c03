"""Writes a zip file with the list of its own checksums, as `sha256sum` writes one."""

import hashlib
import io
import time
import zipfile
from collections.abc import Mapping
from pathlib import Path

import polars as pl

from gridaudit.model.table_parts import TableInParts
from gridaudit.read.archive import CHECKSUMS
from gridaudit.read.summary import WORKBOOK, WORKBOOK_CHECKSUM, sha256


def write_archive(files: Mapping[str, bytes | Path], path: Path) -> None:
    """The lightest packing is the fastest, and stays far from the ratio at which a file is refused as too packed."""
    lines = []
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1, strict_timestamps=False) as archive:
        for name, content in files.items():
            if isinstance(content, Path):
                archive.write(content, name)
                lines.append(f"{sha256(content)}  {name}\n")
            else:
                archive.writestr(_entry(name), content, zipfile.ZIP_DEFLATED, 1)
                lines.append(f"{hashlib.sha256(content).hexdigest()}  {name}\n")
        archive.writestr(_entry(CHECKSUMS), "".join(lines))


def write_tables_archive(tables: Mapping[str, pl.DataFrame | TableInParts], path: Path) -> None:
    """The tables as Parquet, and the checksum of the workbook that was written beside `path`."""
    files = {WORKBOOK_CHECKSUM: sha256(path.with_name(WORKBOOK)).encode()}
    for name, table in tables.items():
        stream = io.BytesIO()
        (table.select() if isinstance(table, TableInParts) else table).write_parquet(stream)
        files[f"{name}.parquet"] = stream.getvalue()
    write_archive(files, path)


def _entry(name: str) -> zipfile.ZipInfo:
    entry = zipfile.ZipInfo(name, time.localtime()[:6])
    entry.external_attr = 0o100644 << 16  # an ordinary file that anyone may read
    return entry

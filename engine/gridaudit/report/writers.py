"""Tables and text to files, with the same bytes on every system."""

import hashlib
import io
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import BinaryIO

import polars as pl

from gridaudit.model.table_parts import TableInParts
from gridaudit.report.csv_text import csv_frames
from gridaudit.report.disk import start_flush


def write_csv(table: pl.DataFrame | TableInParts, path: Path) -> str:
    """Returns the file's SHA-256, for which each piece is read back while the next one is written."""
    digest = hashlib.sha256()
    with path.open("wb") as file, path.open("rb") as written, ThreadPoolExecutor(1) as follower:

        def catch_up() -> None:
            hashlib.file_digest(written, lambda: digest)
            start_flush(file)

        pieces = []
        for lines in csv_frames(table):
            _write_lines(lines, file)
            file.flush()
            pieces.append(follower.submit(catch_up))
        for piece in pieces:
            piece.result()
    return digest.hexdigest()


def csv_content(table: pl.DataFrame | TableInParts) -> bytes:
    """What `write_csv` writes."""
    stream = io.BytesIO()
    for lines in csv_frames(table):
        _write_lines(lines, stream)
    return stream.getvalue()


def _write_lines(lines: pl.DataFrame, file: BinaryIO) -> None:
    lines.write_csv(file, include_header=False, quote_style="never")


def write_parquet(table: pl.DataFrame | TableInParts, path: Path) -> None:
    whole = table.select() if isinstance(table, TableInParts) else table
    with path.open("wb") as file:
        try:
            whole.write_parquet(file)
        except pl.exceptions.ComputeError as error:
            _, is_the_systems, cause = str(error).partition("underlying IO error: ")
            if is_the_systems:  # such as a full disk
                raise OSError(cause) from None
            raise


def write_text(text: str, path: Path) -> None:
    path.write_text(text, encoding="utf-8", errors="backslashreplace", newline="\n")

"""Tables and text to files, with the same bytes on every system."""

import hashlib
import io
from collections.abc import Iterator
from pathlib import Path

import polars as pl
import polars.selectors as cs

from gridaudit.model.formula_guard import escape_formulas
from gridaudit.model.table_parts import TableInParts
from gridaudit.report.disk import start_flush

_FEW_ROWS = 1000


def write_csv(table: pl.DataFrame | TableInParts, path: Path) -> str:
    """UTF-8 with commas and decimal points. A missing figure is an empty cell.

    Returns the file's SHA-256, for which each part is read back while the system still has it in memory.
    """
    digest = hashlib.sha256()
    with path.open("wb") as file, path.open("rb") as written:
        for number, rows in enumerate(table.frames() if isinstance(table, TableInParts) else [table]):
            _as_written(rows).write_csv(file, include_header=number == 0)
            file.flush()
            hashlib.file_digest(written, lambda: digest)
            start_flush(file)
    return digest.hexdigest()


def csv_content(table: pl.DataFrame) -> bytes:
    """What `write_csv` writes."""
    stream = io.BytesIO()
    _as_written(table).write_csv(stream)
    return stream.getvalue()


def _as_written(rows: pl.DataFrame) -> pl.DataFrame:
    texts = rows.select(cs.string(include_categorical=True) | cs.enum())
    rows = rows.with_columns(cs.float().fill_nan(None), *(_guarded(text) for text in texts))
    rows = rows.with_columns(_repeated_numbers(rows))
    rows.columns = escape_formulas(pl.Series(rows.columns, dtype=pl.String)).to_list()
    return rows


def _repeated_numbers(rows: pl.DataFrame) -> Iterator[pl.Expr]:
    """The text of each column that has one number throughout, such as a limit, so that it is worked out only once."""
    for column in rows.select(cs.float() | cs.decimal()) if rows.height > _FEW_ROWS else ():
        if not column.has_nulls() and all((some == column[:1]).all() for some in (column[:_FEW_ROWS], column)):
            yield pl.lit(column[:1].to_frame().write_csv(include_header=False).strip()).alias(column.name)


def _guarded(text: pl.Series) -> pl.Series:
    """A column of a few labels is checked by those, not row by row."""
    if text.dtype != pl.String and escape_formulas(labels := text.unique().cast(pl.String)).equals(labels):
        return text
    return escape_formulas(text.cast(pl.String))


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

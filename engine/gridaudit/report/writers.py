"""Tables and text to files, with the same bytes on every system."""

from pathlib import Path

import polars as pl
import polars.selectors as cs

from gridaudit.model.formula_guard import escape_formulas


def write_csv(table: pl.DataFrame, path: Path) -> None:
    """UTF-8 with commas and decimal points. A missing figure is an empty cell."""
    texts = table.select(cs.string(include_categorical=True) | cs.enum())
    table = table.with_columns(cs.float().fill_nan(None), *(_guarded(text) for text in texts))
    table.columns = escape_formulas(pl.Series(table.columns, dtype=pl.String)).to_list()
    with path.open("wb") as file:
        table.write_csv(file)


def _guarded(text: pl.Series) -> pl.Series:
    """A column of a few labels is checked by those, not row by row."""
    if text.dtype != pl.String and escape_formulas(labels := text.unique().cast(pl.String)).equals(labels):
        return text
    return escape_formulas(text.cast(pl.String))


def write_parquet(table: pl.DataFrame, path: Path) -> None:
    with path.open("wb") as file:
        try:
            table.write_parquet(file)
        except pl.exceptions.ComputeError as error:
            _, is_the_systems, cause = str(error).partition("underlying IO error: ")
            if is_the_systems:  # such as a full disk
                raise OSError(cause) from None
            raise


def write_text(text: str, path: Path) -> None:
    path.write_text(text, encoding="utf-8", errors="backslashreplace", newline="\n")

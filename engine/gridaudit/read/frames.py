"""Grids from what is already in cells: sheets and web pages, Parquet files, data frames and the rows of a YAML list."""

import io
from collections.abc import Sequence
from dataclasses import replace

import polars as pl

from gridaudit.model.frames import text_column
from gridaudit.model.messages import msg
from gridaudit.model.table import ROW
from gridaudit.read.encodings import INVISIBLE
from gridaudit.read.header_row import SEARCHED_ROWS, best_header, split_header
from gridaudit.read.request import CellGrid, TableRequest


def visible_text(text: pl.Expr) -> pl.Expr:
    """Text with composed accents and plain spaces, so that ids that look the same are the same."""
    return text.str.replace_many(INVISIBLE).str.normalize("NFC")


def first_rows(page: pl.DataFrame, request: TableRequest) -> list[list[str]]:
    """The rows of a page in which its header may be."""
    head = page.head(request.source.header_row or SEARCHED_ROWS)
    width = max((int(name) + 1 for name in page.columns if name.isdecimal()), default=0)
    return [[row.get(str(position)) or "" for position in range(width)] for row in head.iter_rows(named=True)]


def grid_from_page(page: pl.DataFrame, request: TableRequest) -> CellGrid:
    """`page` starts at row 1, and its columns are named by position. It has ROW if it leaves out later rows."""
    rows = first_rows(page, request)
    index, fit = best_header(rows, request)
    header, titles = split_header(rows, index if fit.filled else len(rows) - 1, request)
    numbered = page if ROW in page else page.with_row_index(ROW, 1)
    return CellGrid(header, numbered.slice(index + 1), titles)


def read_parquet(content: bytes, request: TableRequest) -> CellGrid:
    try:
        frame = pl.read_parquet(io.BytesIO(content))
    except (pl.exceptions.PolarsError, pl.exceptions.PanicException, OSError):
        message = msg("the Parquet file is damaged or cut short")
        raise request.refusal(message, msg("Copy it again."), code="damaged_file") from None
    return grid_from_frame(frame.drop(ROW, strict=False).with_columns(visible_text(pl.col(pl.String))), request)


def grid_from_user_frame(frame: pl.DataFrame, request: TableRequest) -> CellGrid:
    """A Python caller's frame. It may have been read from a sheet as it stood, with totals and empty rows."""
    frame = frame.with_columns(pl.col(pl.Categorical, pl.Enum).cast(pl.String))
    grid = grid_from_frame(frame.with_columns(visible_text(pl.col(pl.String))), request)
    return replace(grid, header=tuple(" ".join(name.split()) for name in grid.header), laid_out=True)


def grid_from_frame(frame: pl.DataFrame, request: TableRequest) -> CellGrid:
    """Typed columns keep their types. A frame that was read before keeps its row numbers and its distributions."""
    for name in frame.columns:
        if (distributions := f"{name}_distribution") in frame:
            frame = frame.with_columns(pl.coalesce(distributions, pl.col(name).cast(pl.String)).alias(name)).drop(
                distributions
            )
    numbered = ROW in frame and frame[ROW].drop_nulls().n_unique() == frame.height
    rows = frame[ROW] if numbered else pl.int_range(1, frame.height + 1, eager=True)
    header = tuple(name for name in frame.columns if name != ROW)
    cells = [frame[name].alias(str(position)) for position, name in enumerate(header)]
    return CellGrid(header, pl.DataFrame([rows.cast(pl.UInt32).alias(ROW), *cells]), laid_out=False, mark="point")


def grid_from_rows(lines: Sequence[int], request: TableRequest) -> CellGrid:
    """The rows written in the scenario. Each is known by its line, or by its place where they share a line."""
    rows = request.source.rows or []
    names = list(dict.fromkeys(name for row in rows for name in row))
    if not rows:
        names = [name for name, column in request.columns.items() if column.required or (name,) == request.spec.key]
    columns = [pl.Series(ROW, lines, pl.UInt32)]
    columns += [text_column([row.get(name) for row in rows]).alias(name) for name in names if name != ROW]
    return grid_from_frame(pl.DataFrame(columns), request)

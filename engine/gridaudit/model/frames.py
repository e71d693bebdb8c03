"""Data frames that a program hands over. Neither pandas nor pyarrow is needed to tell or to convert one."""

import sys
from typing import Any

import numpy as np
import polars as pl

from gridaudit.model.errors import InputError, Problem
from gridaudit.model.messages import msg


def is_frame(value: object) -> bool:
    """Whether it is a polars frame, eager or lazy, or a pandas one."""
    pandas = sys.modules.get("pandas")
    is_pandas = pandas is not None and isinstance(value, pandas.DataFrame)
    return is_pandas or isinstance(value, pl.DataFrame | pl.LazyFrame)


def to_polars(frame: Any, name: str) -> pl.DataFrame:
    """A copy that later changes to the frame do not reach. A pandas index that has a name becomes a column."""
    if isinstance(frame, pl.DataFrame | pl.LazyFrame):
        return frame.lazy().collect()
    if index := [level for level in frame.index.names if level is not None and level not in frame.columns]:
        frame = frame.reset_index(level=index)
    headers = [str(header) for header in frame.columns]
    if repeated := sorted({header for header in headers if headers.count(header) > 1}):
        message = msg("more than one column is called {columns}", columns=repeated)
        raise InputError(Problem(name, message, msg("Keep one of them."), code="repeated_frame_column"))
    return pl.DataFrame([_from_pandas(frame.iloc[:, at]).alias(header) for at, header in enumerate(headers)])


def _from_pandas(column: Any) -> pl.Series:
    if getattr(column.dtype, "tz", None) is not None:
        return _from_pandas(column.dt.tz_convert(None)).dt.replace_time_zone("UTC")
    kind = column.dtype.kind if isinstance(column.dtype, np.dtype) else "O"
    if kind in "Mm":
        return pl.Series(column.to_numpy().astype("datetime64[us]" if kind == "M" else "timedelta64[us]"))
    if kind in "biuf":
        return pl.Series(column.to_numpy(copy=True), nan_to_null=True)
    cells = column.astype(object).where(column.notna(), None).tolist()
    types = set(map(type, cells)) - {type(None)}
    if types <= {str}:
        return pl.Series(cells, dtype=pl.String)
    if types <= {int, float} or types == {bool}:
        return pl.Series(cells, strict=False)
    return pl.Series(map(_as_text, cells), dtype=pl.String)


def _as_text(cell: object) -> str | None:
    """A cell of a column of mixed types, as it is written in a CSV file."""
    if isinstance(cell, list | tuple | np.ndarray):
        return ";".join(map(str, cell))
    if isinstance(cell, float):
        return np.format_float_positional(cell, trim="-")
    return None if cell is None else str(cell)

"""Data frames that a program hands over. Neither pandas nor pyarrow is needed to tell or to convert one."""

import sys
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import polars as pl

from gridaudit.model.errors import InputError, Problem
from gridaudit.model.messages import msg

_LIST_TYPES = (list, tuple, np.ndarray)


def is_frame(value: object) -> bool:
    """Whether it is a polars frame, eager or lazy, or a pandas one."""
    pandas = sys.modules.get("pandas")
    is_pandas = pandas is not None and isinstance(value, pandas.DataFrame)
    return is_pandas or isinstance(value, pl.DataFrame | pl.LazyFrame)


def has_dates(frame: pl.DataFrame, *names: str) -> bool:
    """Whether any of these columns was read as dates, and has one."""
    return any(frame.schema.get(name) == pl.Date and frame[name].count() > 0 for name in names)


def to_polars(frame: Any, name: str) -> pl.DataFrame:
    """A copy that later changes to the frame do not reach. A pandas index that has a name becomes a column."""
    if isinstance(frame, pl.DataFrame | pl.LazyFrame):
        return frame.lazy().collect()
    if index := [level for level in frame.index.names if level is not None and level not in frame.columns]:
        frame = frame.reset_index(level=index)
    headers = [_header(label) for label in frame.columns]
    if repeated := sorted({header for header in headers if headers.count(header) > 1}):
        message = msg("more than one column is called {columns}", columns=repeated)
        raise InputError(Problem(name, message, msg("Keep one of them."), code="repeated_frame_column"))
    return pl.DataFrame([_from_pandas(frame.iloc[:, at]).alias(header) for at, header in enumerate(headers)])


def text_column(cells: Sequence[Any]) -> pl.Series:
    """Python values as a file would hold them: as text, or as lists of text where the column has only lists.

    >>> text_column([12, None, ["a", "b"], {"distribution": "exponential", "mean": 4}]).to_list()
    ['12', None, 'a;b', 'exponential(mean=4)']
    """
    has_lists = any(isinstance(cell, _LIST_TYPES) for cell in cells)
    if has_lists and all(cell is None or isinstance(cell, _LIST_TYPES) for cell in cells):
        lists = [None if cell is None else [_cell_text(item) for item in cell] for cell in cells]
        return pl.Series(lists, dtype=pl.List(pl.String))
    return pl.Series([_cell_text(cell) for cell in cells], dtype=pl.String)


def _header(label: object) -> str:
    """A header in several tiers is read as one."""
    return " ".join(map(str, label)).strip() if isinstance(label, tuple) else str(label)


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
    return text_column(cells)


def _cell_text(cell: Any) -> str | None:
    if isinstance(cell, _LIST_TYPES):
        return ";".join(map(str, cell))
    if isinstance(cell, Mapping):
        parameters = ", ".join(f"{name}={value}" for name, value in cell.items() if name != "distribution")
        return f"{cell.get('distribution', '')}({parameters})"
    if isinstance(cell, float):
        text = np.format_float_positional(cell, trim="-")
        # With a fourth decimal, 1.296 cannot be taken for thousands beside text that has decimal commas.
        return f"{text}0" if text[-4:-3] == "." and text[-3:].isdigit() else text
    return None if cell is None else str(cell)

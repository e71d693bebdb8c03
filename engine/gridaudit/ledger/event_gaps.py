"""The stretches within an event in which none of its rows is under way."""

import numpy as np
import polars as pl
from polars import col

from gridaudit.ledger.arrays import Ints


def gaps_before(event: Ints, start: Ints, end: Ints) -> Ints:
    """For each row, how long its event had nothing out just before it. An event's first row has no gap.

    >>> gaps_before(np.array([0, 0, 0, 1]), np.array([0, 2, 15, 40]), np.array([10, 4, 20, 50])).tolist()
    [0, 0, 5, 0]
    """
    rows = _in_order(event, start, end=end)
    gap = (col("start") - col("end").cum_max().shift().over("event")).clip(0).fill_null(0)
    return _by_row(rows, gap, len(event))


def event_parts(event: Ints, start: Ints, gap: Ints, longest: int) -> Ints:
    """A number for each row's part of its event. A new part begins after each gap of more than `longest`.

    >>> event_parts(np.array([0, 0, 0, 1]), np.array([0, 2, 15, 40]), np.array([0, 0, 5, 0]), 4).tolist()
    [1, 1, 2, 3]
    """
    rows = _in_order(event, start, gap=gap)
    begins = col("event").ne_missing(col("event").shift()) | (col("gap") > longest)
    return _by_row(rows, begins.cum_sum(), len(event))


def _in_order(event: Ints, start: Ints, **columns: Ints) -> pl.DataFrame:
    return pl.DataFrame({"event": event, "start": start, **columns}).with_row_index().sort("event", "start", "index")


def _by_row(rows: pl.DataFrame, value: pl.Expr, size: int) -> Ints:
    result = np.zeros(size, dtype=np.int64)
    result[rows["index"].to_numpy()] = rows.select(value).to_series().to_numpy()
    return result

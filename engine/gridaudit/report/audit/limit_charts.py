"""The figures behind the chart of one limit. The page draws them in CSS, since importing matplotlib takes too long."""

import math
from dataclasses import dataclass

import numpy as np
import polars as pl

from gridaudit.audit.results import LevelResult, LimitResult
from gridaudit.model.messages import Language
from gridaudit.model.table_parts import TableInParts

_MOST_BARS = 12
_BARS_UNDER_A_HISTOGRAM = 4
_MOST_BINS = 30


@dataclass(frozen=True)
class LimitBar:
    """One entity against its limit.

    `texts` gives the two with the decimals that it takes to tell them apart. `has_equals` says that other entities
    have the same figures.
    """

    id: str
    period: str
    value: float | None
    limit: float | None
    verdict: str
    has_equals: bool
    texts: tuple[str, str]


@dataclass(frozen=True)
class LimitHistogram:
    """A histogram of a limit's checks: bins of `width` from zero, each with its checks and its violations."""

    width: float
    checks: list[int]
    violations: list[int]


def limit_bars(level: LevelResult, limit: LimitResult, t: Language) -> list[LimitBar]:
    """The worst entities. In a large level neighbours share their figures, and one stands for all of them."""
    rows = limit.worst().select("id", "period", pl.col("value", "limit").cast(pl.Float64), "verdict", has_equals=False)
    if level.entities > _MOST_BARS:
        figures = pl.struct("period", "value", "limit", "verdict")
        rows = rows.with_columns(has_equals=figures.is_duplicated()).filter(figures.is_first_distinct())
        rows = rows.head(_BARS_UNDER_A_HISTOGRAM)
    return [LimitBar(**row, texts=distinct_texts(row["value"], row["limit"], t)) for row in rows.iter_rows(named=True)]


def distinct_texts(value: float | None, limit: float | None, t: Language) -> tuple[str, str]:
    """10.001 hours exceeds a limit of 10, and must not be printed as 10."""
    texts = (t.number(value), t.number(limit))
    for decimals in range(3, 13):
        if value == limit or texts[0] != texts[1]:
            break
        texts = (t.number(value, decimals), t.number(limit, decimals))
    return texts


def limit_histogram(level: LevelResult, limit: LimitResult, violations: TableInParts) -> LimitHistogram | None:
    """None for a level whose bars already show all of it, and for values that do not start from zero."""
    name = limit.quantity.name
    if level.entities <= _MOST_BARS or name not in level.rows.schema or not level.rows.schema[name].is_numeric():
        return None
    is_evaluated = pl.col("verdict").is_in(["compliant", "violation"])
    evaluated = pl.col(name).filter(is_evaluated).drop_nulls().cast(pl.Float64)
    values = pl.concat(rows.select(evaluated) for rows in level.rows.frames(name, "verdict")).to_series()
    least, most = values.min(), values.max()
    if not (isinstance(least, float) and isinstance(most, float) and 0 <= least < most < math.inf):
        return None
    scale = 10.0 ** math.floor(math.log10(most / _MOST_BINS))
    width = next(scale * step for step in (1, 2, 5, 10, 20) if most / (scale * step) < _MOST_BINS)
    width = max(width, 1.0) if most >= 5 else width
    size = math.floor(most / width) + 1
    of_limit = pl.col("value").filter(level=level.name, rule=name).drop_nulls()
    exceeding = pl.concat(rows.select(of_limit) for rows in violations.frames("level", "rule", "value")).to_series()
    return LimitHistogram(width, _counts(values, width, size), _counts(exceeding, width, size))


def _counts(values: pl.Series, width: float, size: int) -> list[int]:
    bins = np.clip((values.to_numpy() / width).astype(np.intp), 0, size - 1)
    return [int(count) for count in np.bincount(bins, minlength=size)]

"""The values of a level's entities against one limit: its violations, its worst cases and the nearest to it."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import polars as pl
from numpy.typing import NDArray

from gridaudit.law.compute.columns import printable
from gridaudit.law.compute.uncertainty import MISSING, has_flag
from gridaudit.law.evaluation import EvaluatedLevel, LimitCheck
from gridaudit.law.verdicts import EXEMPT, NOT_EVALUATED, VIOLATION, verdict_codes, verdict_words
from gridaudit.ledger.arrays import Floats, Ints
from gridaudit.model.table_parts import CompactColumn, CompactRows, held_once

_WORST_CASES = 12
_EQUAL_CASES = 2  # of the customers with equal figures, enough to show that there are others


@dataclass(frozen=True)
class LimitValues:
    """One control period. Entities may share a row of `value`, `limit` and `verdict`: `row_of_entity` says which."""

    period: str
    ids: pl.Series
    value: Floats
    limit: Floats
    verdict: NDArray[np.int8]
    row_of_entity: Ints

    @staticmethod
    def of(evaluated: EvaluatedLevel, check: LimitCheck, ids: pl.Series, held: Sequence[pl.Series]) -> "LimitValues":
        """Figures that are equal to a column which is `held` anyway, as those of the level's table are, use that."""
        value, limit = (np.where(has_flag(v.flags, MISSING), np.nan, printable(v)) for v in (check.value, check.limit))
        verdict, grain = verdict_codes(check.exceeded, check.applies.holds), check.exceeded.grain
        if len(limit) and (limit == limit[0]).all():
            limit = limit[:1].copy()
        rows = grain.rows(evaluated.size)
        value, limit = (np.broadcast_to(held_once(pl.Series(each), held).to_numpy(), rows) for each in (value, limit))
        codes = np.broadcast_to(verdict.astype(np.int8), rows)
        return LimitValues(evaluated.label, ids, value, limit, codes, grain.row_of_each(evaluated.size))

    def violations(self) -> CompactRows:
        """With the columns `id`, `value` and `limit`."""
        is_violation = self.verdict == VIOLATION
        entities = np.flatnonzero(is_violation[self.row_of_entity])
        rows, positions = np.flatnonzero(is_violation), (np.cumsum(is_violation) - 1)[self.row_of_entity[entities]]
        limit = self.limit[rows]
        columns = {
            "id": CompactColumn(self.ids, entities),
            "value": CompactColumn(pl.Series(self.value[rows]), positions),
            "limit": CompactColumn(pl.Series(limit[:1] if (limit == limit[:1]).all() else limit), positions),
        }
        return CompactRows(len(entities), columns)

    def worst(self, at_least: bool, with_violations: bool = True) -> pl.DataFrame:
        """The entities nearest to the limit or furthest beyond it. `rank` is the excess as a share of the limit."""
        excess = (self.value - self.limit) / np.where(self.limit == 0, 1, np.abs(self.limit))
        # A value that is in doubt is no more than a lower bound, and a bound of zero says nothing.
        is_ranked = (self.verdict != EXEMPT) & ~np.isnan(excess) & ((self.verdict != NOT_EVALUATED) | (self.value != 0))
        if not with_violations:
            is_ranked &= (self.verdict != VIOLATION) & (excess >= 0 if at_least else excess <= 0)
        rank = np.where(is_ranked, -excess if at_least else excess, -np.inf)
        ranks = rank if with_violations else np.unique(rank)
        lowest = np.partition(ranks, -_WORST_CASES)[-_WORST_CASES] if len(ranks) > _WORST_CASES else -np.inf
        entities = np.flatnonzero(((rank >= lowest) & is_ranked)[self.row_of_entity])
        rows = self.row_of_entity[entities]
        figures = {"value": self.value[rows], "limit": self.limit[rows], "rank": rank[rows]}
        verdicts = verdict_words(self.verdict[rows].astype(np.int64))
        return pl.DataFrame({"id": self.ids.gather(entities), **figures, "verdict": verdicts})


def nearest_cases(period: LimitValues, at_least: bool) -> pl.DataFrame:
    """The entities that are nearest to the limit and still within it, each with the `margin` that it has left.

    `others` counts the further entities that have the same figures.
    """
    cases = period.worst(at_least, with_violations=False).sort("rank", "id", descending=[True, False])
    margin = (pl.col("limit") - pl.col("value")).abs().round_sig_figs(10)
    equals = (pl.len().over("value", "limit") - 1).cast(pl.Int64)
    cases = cases.select("id", pl.lit(period.period).alias("period"), "value", "limit", margin=margin)
    if len(period.ids) > _WORST_CASES:  # neighbours share their figures, and one stands for all of them
        distinct = cases.with_columns(others=equals).unique(["value", "limit"], keep="first", maintain_order=True)
        return distinct.head(_WORST_CASES)
    return cases.with_columns(others=pl.lit(0, pl.Int64))


def worst_cases(periods: list[LimitValues], at_least: bool) -> pl.DataFrame:
    """The worst entities over all the periods, each in its own worst period."""
    most_equal = _EQUAL_CASES if len(periods[0].ids) > _WORST_CASES else _WORST_CASES

    def first_ranked(cases: pl.DataFrame) -> pl.DataFrame:
        cases = cases.sort("rank", descending=True, maintain_order=True)
        cases = cases.unique("id", keep="first", maintain_order=True)
        return cases.filter(pl.int_range(pl.len()).over("value", "limit") < most_equal).head(_WORST_CASES)

    by_period = [first_ranked(each.worst(at_least)).with_columns(period=pl.lit(each.period)) for each in periods]
    return first_ranked(pl.concat(by_period)).select("id", "period", "value", "limit", pl.col("verdict").cast(str))

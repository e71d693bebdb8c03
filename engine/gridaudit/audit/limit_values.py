"""How the entities of a level stand against one limit."""

from dataclasses import dataclass

import numpy as np
import polars as pl

from gridaudit.law.compute.columns import printable
from gridaudit.law.compute.uncertainty import MISSING, has_flag
from gridaudit.law.evaluation import EvaluatedLevel, LimitCheck
from gridaudit.law.verdicts import EXEMPT, NOT_EVALUATED, VERDICTS, VIOLATION, verdict_codes, verdict_words
from gridaudit.ledger.arrays import Floats, Ints

_WORST = 12
_ALIKE = 2  # of the customers who stand the same, enough to show that there are others


@dataclass(frozen=True)
class LimitValues:
    """One period. Entities may share a row of `value`, `limit` and `verdict`: `index` says which."""

    label: str
    ids: pl.Series
    value: Floats
    limit: Floats
    verdict: Ints
    index: Ints

    @staticmethod
    def of(outcome: EvaluatedLevel, check: LimitCheck, ids: pl.Series) -> "LimitValues":
        value, limit = (np.where(has_flag(v.flags, MISSING), np.nan, printable(v)) for v in (check.value, check.limit))
        verdict, grain = verdict_codes(check.exceeded, check.applies.holds), check.exceeded.grain
        value, limit, verdict = (np.broadcast_to(each, grain.rows(outcome.size)) for each in (value, limit, verdict))
        return LimitValues(outcome.label, ids, value, limit, verdict, grain.row_of_each(outcome.size))

    def counts(self) -> dict[str, int]:
        of_each = self.verdict.astype(np.int8)[self.index]
        return {word: int(np.count_nonzero(of_each == code)) for code, word in enumerate(VERDICTS.categories)}

    def violations(self) -> pl.DataFrame:
        is_broken = (self.verdict == VIOLATION)[self.index]
        rows = np.flatnonzero(is_broken)
        at = self.index[rows]
        return pl.DataFrame({"id": self.ids.gather(rows), "value": self.value[at], "limit": self.limit[at]})

    def furthest(self, at_least: bool) -> pl.DataFrame:
        """The entities nearest to the limit or furthest past it, with that distance as `rank`."""
        excess = (self.value - self.limit) / np.where(self.limit == 0, 1, np.abs(self.limit))
        # A value that is in doubt is no more than a lower bound, and a bound of zero says nothing.
        is_ranked = (self.verdict != EXEMPT) & ~np.isnan(excess) & ((self.verdict != NOT_EVALUATED) | (self.value != 0))
        rank = np.where(is_ranked, -excess if at_least else excess, -np.inf)
        bar = np.partition(rank, -_WORST)[-_WORST] if len(rank) > _WORST else -np.inf
        rows = np.flatnonzero(((rank >= bar) & is_ranked)[self.index])
        at = self.index[rows]
        figures = {"value": self.value[at], "limit": self.limit[at], "rank": rank[at]}
        return pl.DataFrame({"id": self.ids.gather(rows), **figures, "verdict": verdict_words(self.verdict[at])})


def worst(standings: list[LimitValues], at_least: bool) -> pl.DataFrame:
    alike = _ALIKE if len(standings[0].ids) > _WORST else _WORST

    def leading(ranked: pl.DataFrame) -> pl.DataFrame:
        ranked = ranked.sort("rank", descending=True, maintain_order=True).unique(
            "id", keep="first", maintain_order=True
        )
        return ranked.filter(pl.int_range(pl.len()).over("value", "limit") < alike).head(_WORST)

    each = [leading(standing.furthest(at_least)).with_columns(period=pl.lit(standing.label)) for standing in standings]
    return leading(pl.concat(each)).select("id", "period", "value", "limit", pl.col("verdict").cast(pl.String))

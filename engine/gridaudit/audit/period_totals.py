"""A regulation's violations and money in each control period, from which an overview draws a trend."""

from dataclasses import dataclass
from decimal import Decimal

from polars import col

from gridaudit.audit.results import RegulationResult


@dataclass
class PeriodTotals:
    """`not_evaluated` counts entities. `owed` is None if there is no payment, or only unsettled ones could be due."""

    period: str
    violations: int = 0
    not_evaluated: int = 0
    owed: Decimal | None = None
    unsettled: int = 0


def period_totals(law: RegulationResult) -> list[PeriodTotals]:
    """Empty unless there are several control periods, and every level with limits or money has the same ones."""
    levels = [level for level in law.levels if level.limits or level.payments]
    if len({level.periods for level in levels}) != 1 or len(levels[0].periods) < 2:
        return []
    totals = {period: PeriodTotals(period) for period in levels[0].periods}
    for rows in law.violation_rows.frames("period"):
        for period, count in rows["period"].value_counts().iter_rows():
            totals[period].violations += count
    for level in levels:
        payments = [payment.quantity.name for payment in level.payments]
        for rows in level.rows.frames("period", "verdict", *payments):
            for period, count in rows.filter(verdict="not_evaluated")["period"].value_counts().iter_rows():
                totals[period].not_evaluated += count
            for amount in map(col, payments):
                sums = rows.group_by("period").agg(total=amount.sum(), unsettled=amount.null_count())
                for period, total, unsettled in sums.iter_rows():
                    totals[period].owed = total + (totals[period].owed or 0)
                    totals[period].unsettled += unsettled
    for each in totals.values():
        if each.unsettled and not each.owed:
            each.owed = None
    return list(totals.values())

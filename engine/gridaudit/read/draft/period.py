"""The period of a draft, and the days for which its log is complete."""

from collections.abc import Sequence
from datetime import date

import polars as pl

from gridaudit.model.messages import msg
from gridaudit.model.periods import Period, add_months
from gridaudit.read.draft.model import Draft

_STRAGGLERS = 0.1  # of the usual rows in a month, under which a month at either end is not taken to be covered


def draft_period(draft: Draft, starts: pl.Series | None, read_months: Sequence[date], control_months: int) -> None:
    """The log's months, or the last year of a longer one, or the months of the readings; in whole control periods."""
    covered = _months_covered(starts) if starts is not None and starts.count() else None
    if covered is None:
        question = msg("the time that the log covers, like 2024 or 2024-H1")
        draft.ask(("period",), "period", question, stops=False)
        return
    period = covered
    if read_months and covered.first <= min(read_months) and max(read_months) < covered.after:
        period = Period(min(read_months), add_months(max(read_months), 1))
    if period.first < add_months(period.after, -12):
        year = Period(date(period.after.year - 1, 1, 1), date(period.after.year, 1, 1))
        period = year if year.first >= period.first else Period(add_months(period.after, -12), period.after)
    period = Period(
        add_months(period.first, -((period.first.month - 1) % control_months)),
        add_months(period.after, -(period.after.month - 1) % control_months),
    )
    draft.put(("period",), period.label)
    draft.put(("history_from",), str(covered.first), msg("the first month of the log"))
    if covered.after < period.after:
        draft.put(("history_to",), str(covered.last), msg("the last month of the log"))
    if period != covered or ".." in period.label:
        question = msg("that this is the period to audit; the log has rows in {days}", days=covered.label)
        draft.ask(("period",), "period", question, stops=True)


def _months_covered(starts: pl.Series) -> Period:
    counts = starts.drop_nulls().dt.date().dt.month_start().alias("month").value_counts(name="rows")
    months = counts.filter(pl.col("rows") >= pl.col("rows").median() * _STRAGGLERS)["month"].sort()
    return Period(months[0], add_months(months[-1], 1))

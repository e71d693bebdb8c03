"""What a log covers, and the days on which it looks incomplete."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np
import polars as pl
from polars import col

from gridaudit.ledger.arrays import HOUR, Bools, Ints
from gridaudit.ledger.ledger import Coverage
from gridaudit.ledger.silence import SHORTEST_TESTED, incredible_stretches, stretches
from gridaudit.model.periods import Period, add_months

_QUARTER_HOUR = HOUR // 4  # every local hour begins on one
_COMPARED_BEYOND = timedelta(days=366)


@dataclass(frozen=True)
class LogCoverage:
    """The one place to ask whether an audit's log is whole.

    `silences` are the unconfirmed silences in the days that the regulations read. `first_row` and `last_row` are the
    days on which the log's earliest and latest rows start. `rows_by_month` is keyed by the first day of each month
    from `history_from` to the end of the period. `history_to` is None unless the period is still under way.
    """

    first_row: date | None
    last_row: date | None
    rows_by_month: dict[date, int]
    history_to: date | None
    quiet: tuple[Period, ...]
    silences: tuple[Period, ...]
    silent_feeders: tuple[str, ...]

    @property
    def is_provisional(self) -> bool:
        return self.history_to is not None

    @property
    def quiet_line(self) -> str:
        """The scenario's `quiet`, with the silences added. It is empty if there is nothing to confirm."""
        return f"quiet: [{', '.join(map(_as_yaml, sorted([*self.quiet, *self.silences])))}]" if self.silences else ""

    def summary(self) -> dict[str, object]:
        return {
            "first_row": self.first_row,
            "last_row": self.last_row,
            "rows_by_month": {f"{month:%Y-%m}": rows for month, rows in self.rows_by_month.items()},
            "history_to": self.history_to,
            "quiet": [{"from": days.first, "to": days.last} for days in self.quiet],
            "unconfirmed_silence": [{"from": days.first, "to": days.last} for days in self.silences],
            "confirm_with": self.quiet_line or None,
            "silent_feeders": list(self.silent_feeders),
        }


def daily_rows(starts: Ints, coverage: Coverage) -> pl.DataFrame:
    """Each local `day` on which some row starts, with its `rows`, and the number of its `hours` in which one does."""
    quarters = pl.Series("quarter", starts // _QUARTER_HOUR).value_counts(name="rows")
    timed = quarters.with_columns(time=coverage.local(quarters["quarter"].to_numpy() * _QUARTER_HOUR))
    by_day = timed.group_by(day=col("time").dt.date()).agg(col("rows").sum(), hours=col("time").dt.hour().n_unique())
    return by_day.sort("day")


def rows_within(daily: pl.DataFrame, days: Period) -> int:
    return int(daily["rows"].filter(daily["day"].is_between(days.first, days.last)).sum())


def rows_by_month(daily: pl.DataFrame, coverage: Coverage) -> dict[date, int]:
    """Rows that start after `history_to` are not counted."""
    known = daily.filter(col("day") <= coverage.known(coverage.period).last)
    counted = dict(known.group_by(col("day").dt.month_start()).agg(col("rows").sum()).iter_rows())
    months = pl.date_range(add_months(coverage.history_from, 0), coverage.period.last, "1mo", eager=True)
    return {month: counted.get(month, 0) for month in months}


def unconfirmed_silences(daily: pl.DataFrame, coverage: Coverage) -> tuple[Period, ...]:
    """The whole period if it has no row, and the incredible stretches of the days for which the log is complete.

    Rows up to a year outside those days show what is usual too, but none after `history_to`.
    """
    checked = coverage.known(Period(coverage.history_from, max(coverage.period.after, coverage.billed.after)))
    compared = coverage.known(Period(checked.first - _COMPARED_BEYOND, checked.after + _COMPARED_BEYOND))
    daily = daily.filter(col("day").is_between(compared.first, compared.last))
    hours_with_rows = np.zeros(compared.days, dtype=np.int64)
    hours_with_rows[(daily["day"] - compared.first).dt.total_days().to_numpy()] = daily["hours"].to_numpy()
    is_checked, is_confirmed = _mask([checked], compared), _mask(coverage.quiet, compared)
    is_empty = (hours_with_rows == 0) & is_checked & ~is_confirmed

    found = incredible_stretches(hours_with_rows, is_checked, is_confirmed)
    ordinary = max((len(each) for each in stretches(is_empty) if each not in found), default=0)
    slack = min(2 * ordinary, SHORTEST_TESTED - 1)
    is_silent = _mask([_trimmed(_days(each, compared), slack) for each in found], compared)
    if not rows_within(daily, coverage.period):
        is_silent |= _mask([coverage.period], compared) & is_empty
    return tuple(_days(each, compared) for each in stretches(is_silent))


def _trimmed(days: Period, slack: int) -> Period:
    """Without the few days at either end that lie in another month, and that are as likely as any to have no row.

    A missing July then casts no doubt on the first half of the year, whose last row happens to be on 29 June.

    >>> _trimmed(Period(date(2024, 6, 30), date(2024, 8, 3)), slack=2).label
    '2024-07'
    """
    next_month, last_month = add_months(days.first - timedelta(days=1), 1), add_months(days.after, 0)
    first = next_month if (next_month - days.first).days <= slack else days.first
    after = last_month if (days.after - last_month).days <= slack else days.after
    return Period(first, after) if first < after else days


def _mask(periods: Iterable[Period], within: Period) -> Bools:
    mask = np.zeros(within.days, dtype=bool)
    for period in periods:
        mask[max((period.first - within.first).days, 0) : max((period.after - within.first).days, 0)] = True
    return mask


def _days(positions: range, within: Period) -> Period:
    return Period(within.first + timedelta(days=positions.start), within.first + timedelta(days=positions.stop))


def _as_yaml(days: Period) -> str:
    return f"{{from: {days.first}, to: {days.last}}}" if ".." in days.label else days.label

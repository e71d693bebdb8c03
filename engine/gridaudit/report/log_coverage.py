"""What the log covers, in words and as the columns of a chart."""

from dataclasses import dataclass
from datetime import date

from gridaudit.ledger.log_coverage import LogCoverage
from gridaudit.model.messages import Message, joined, msg
from gridaudit.model.periods import Period, add_months

_MOST_IN_CHART, _MOST_IN_WORDS = 72, 24


@dataclass(frozen=True)
class MonthColumn:
    """One month of the chart. It `is_later` if it begins after `history_to`."""

    first: date
    rows: int
    has_silence: bool
    is_later: bool


def month_columns(coverage: LogCoverage) -> list[MonthColumn]:
    columns = []
    for first, rows in list(coverage.rows_by_month.items())[-_MOST_IN_CHART:]:
        has_silence = any(days.overlaps(Period(first, add_months(first, 1))) for days in coverage.silences)
        is_later = coverage.history_to is not None and first > coverage.history_to
        columns.append(MonthColumn(first, rows, has_silence, is_later))
    return columns


def extent_text(coverage: LogCoverage) -> Message:
    if coverage.first_row is None:
        return msg("The log has no rows.")
    return msg("First row: {first}. Last row: {last}.", first=coverage.first_row, last=coverage.last_row)


def coverage_texts(coverage: LogCoverage) -> list[Message]:
    """For a terminal or a sheet, which have no chart."""
    months = [column for column in month_columns(coverage) if not column.is_later][-_MOST_IN_WORDS:]
    if coverage.first_row is None:
        return [extent_text(coverage)]
    by_month = msg(
        "Rows by month, from {month}: {rows}",
        month=f"{months[0].first:%Y-%m}",
        rows=joined((month.rows for month in months), " | "),
    )
    return [extent_text(coverage), by_month]

"""When a level is evaluated, and over which days."""

import re
from dataclasses import dataclass
from datetime import date

from gridaudit.law.language.syntax import FormulaError
from gridaudit.model.messages import msg
from gridaudit.model.periods import Period, add_months

MONTHS_IN_PERIOD = {"year": 12, "half-year": 6, "quarter": 3, "month": 1, "scenario": 0}

_MONTHS = re.compile(r"(up to )?([1-9]\d{0,2}) months?")


@dataclass(frozen=True)
class Window:
    """The time that a period looks back on: the `months` that end with it, or the year to date if that is None.

    A window that is `up_to` that length stops where the log begins, and so is never partial.
    """

    months: int | None
    up_to: bool = False

    @staticmethod
    def parse(text: str) -> "Window":
        if text == "year to date":
            return Window(None)
        if found := _MONTHS.fullmatch(text):
            return Window(int(found[2]), bool(found[1]))
        raise FormulaError(
            msg("{text} is no window", text=text),
            msg("Write `12 months`, `up to 60 months` or `year to date`."),
            code="invalid_window",
        )


@dataclass(frozen=True)
class Calendar:
    """Periods of `months` each, counted from `first_month`; with no months, the scenario's one period.

    The windows of the periods that end on or after `counts_from` start no sooner than that day.
    """

    months: int
    first_month: int = 1
    window: Window | None = None
    counts_from: date | None = None

    def periods(self, span: Period) -> list[Period]:
        """The periods that end within the span."""
        if not self.months:
            return [span]
        period = self._containing(span.first, self.months)
        periods = []
        while period.after <= span.after:
            periods.append(period)
            period = Period(period.after, add_months(period.after, self.months))
        return periods

    def back(self, period: Period, steps: int) -> Period:
        return Period(add_months(period.first, -steps * self.months), add_months(period.after, -steps * self.months))

    def days(self, period: Period, window: Window | None, history_from: date) -> Period:
        """The days on which the period's figures rest."""
        window = window or self.window
        if window is None:
            return period
        year = self._containing(period.last, 12)
        first = year.first if window.months is None else add_months(period.last, 1 - window.months)
        if self.counts_from and self.counts_from <= period.last:
            first = max(first, self.counts_from)
        return Period(max(first, history_from) if window.up_to else first, period.after)

    def label(self, period: Period) -> str:
        """A period of twelve months that is no calendar year is named after its last month."""
        is_year = period.first.day == 1 and period.after == add_months(period.first, 12)
        return f"{period.last:%Y-%m}" if self.months and is_year and period.first.month > 1 else period.label

    def _containing(self, day: date, months: int) -> Period:
        first = add_months(day, -((day.month - self.first_month) % months))
        return Period(first, add_months(first, months))

"""Spans of whole local days, and how they are written."""

import re
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from itertools import pairwise

from gridaudit.model.messages import Message, msg
from gridaudit.model.timezones import zone_rules

DAY_FIRST = re.compile(r"(\d{1,2})[-/.](\d{1,2})[-/.](\d{4})")

# S and T are the Spanish semestre and trimestre.
_NAMED = re.compile(r"(\d{4})(?:-(?:[HS]([12])|[QT]([1-4])|(0[1-9]|1[0-2])))?", re.IGNORECASE)


@dataclass(frozen=True, order=True)
class Period:
    """The days from `first` up to, and not including, `after`."""

    first: date
    after: date

    @property
    def last(self) -> date:
        return self.after - timedelta(days=1)

    @property
    def days(self) -> int:
        return (self.after - self.first).days

    @property
    def label(self) -> str:
        """`2024`, `2024-H1`, `2024-Q3`, `2024-11`, or `2023-12-01..2024-02-15`."""
        year, month = self.first.year, self.first.month
        named = {12: f"{year}", 6: f"{year}-H{month // 6 + 1}", 3: f"{year}-Q{month // 3 + 1}", 1: f"{year}-{month:02}"}
        for months, name in named.items():
            if self.first.day == 1 and (month - 1) % months == 0 and self.after == add_months(self.first, months):
                return name
        return f"{self.first}..{self.last}"

    @property
    def months(self) -> list["Period"]:
        """Its part of each calendar month that it touches."""
        count = (self.last.year - self.first.year) * 12 + self.last.month - self.first.month + 1
        edges = [self.first, *(add_months(self.first, step) for step in range(1, count)), self.after]
        return [Period(first, after) for first, after in pairwise(edges)]

    def overlaps(self, other: "Period") -> bool:
        return self.first < other.after and other.first < self.after


def add_months(day: date, months: int) -> date:
    """The first day of the month that is `months` after the month of `day`."""
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    return date(year, month + 1, 1)


def midnight(day: date, timezone: str) -> int:
    """The instant at which a local day begins, in microseconds since 1970 UTC."""
    return round(datetime.combine(day, time(), zone_rules(timezone)).timestamp()) * 1_000_000


def parse_day(written: object) -> date:
    """A day written like 2024-01-31. The ValueError holds a message."""
    try:
        return date.fromisoformat(str(written))
    except ValueError:
        raise ValueError(_why_no_date(str(written))) from None


def _why_no_date(text: str) -> Message:
    if found := DAY_FIRST.fullmatch(text):
        day, month, year = map(int, found.groups())
        if 1 <= month <= 12 and 1 <= day <= 31:
            year_first = f"{year}-{month:02}-{day:02}"
            return msg("{text} has the year last: write year, month and day, as in {iso}", text=text, iso=year_first)
    return msg("{text} is no date: write it like 2024-01-31", text=text)


def parse_period(text: str) -> Period:
    """The period that a label names; both days of a span are included. The ValueError holds a message.

    >>> parse_period("2024-T3").label
    '2024-Q3'
    """
    try:
        first, last = _first_and_last_day(text.strip())
    except ValueError:
        message = msg("{text} is no period: write 2024, 2024-H1, 2024-Q3, 2024-11 or 2023-12-01..2024-11-30", text=text)
        raise ValueError(message) from None
    if last < first:
        raise ValueError(msg("the period {period} ends before it starts", period=text))
    if not 1900 <= first.year <= last.year < 3000:
        raise ValueError(msg("the period {period} is not between the years 1900 and 2999", period=text))
    return Period(first, last + timedelta(days=1))


def _first_and_last_day(text: str) -> tuple[date, date]:
    named = _NAMED.fullmatch(text)
    if named is None:
        first, last = (date.fromisoformat(day.strip()) for day in text.split(".."))
        return first, last
    year, half, quarter, month = named.groups()
    if half:
        months, number = 6, int(half)
    elif quarter:
        months, number = 3, int(quarter)
    elif month:
        months, number = 1, int(month)
    else:
        months, number = 12, 1
    first = date(int(year), (number - 1) * months + 1, 1)
    return first, add_months(first, months) - timedelta(days=1)

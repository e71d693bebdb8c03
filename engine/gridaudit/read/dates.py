"""Dates as people write them. A column has few distinct ones, so each is read on its own."""

import re
from collections.abc import Collection, Iterable
from datetime import date, timedelta
from functools import cache

from gridaudit.read.vocabulary import fold, vocabulary

ORDERS = ("day-first", "month-first", "year-first")
CERTAIN = "certain"
YEARS = range(1950, 2200)
DateByOrder = dict[str, date]
"""What one cell means under each of the ORDERS that can read it, or under CERTAIN alone."""

DAYS_TO_1904 = 1462  # between the days from which the two date systems of workbooks count

_PARTS = re.compile(r"[0-9]+|[a-z]+")
_SERIAL_ZERO = date(1899, 12, 30)


def read_date(text: str) -> DateByOrder:
    """The date under each order that can read it, or under CERTAIN where the order does not matter.

    >>> read_date("25 de marzo de 2024")
    {'certain': datetime.date(2024, 3, 25)}
    >>> list(read_date("05/04/2024"))
    ['day-first', 'month-first']
    """
    match _parts(text):
        case [str(serial)] if len(serial) == 5 and "20000" <= serial < "80000":
            return {CERTAIN: _SERIAL_ZERO + timedelta(int(serial))}
        case [str(digits)] if len(digits) == 8:
            options = {CERTAIN: (digits[:4], digits[4:6], digits[6:])}
        case [str(year), month, str(day)] if len(year) == 4:
            options = {CERTAIN: (year, str(month), day)}
        case [int(month), str(day), str(year)]:
            options = {CERTAIN: (year, str(month), day)}
        case [str(day), int(month), str(year)]:
            options = {CERTAIN: (year, str(month), day)}
        case [str(a), str(b), str(c)]:
            options = {"day-first": (c, b, a), "month-first": (c, a, b), "year-first": (a, b, c)}
        case _:
            return {}
    return {order: found for order, parts in options.items() if (found := _date(*parts))}


def read_month(text: str) -> DateByOrder:
    """The first day of a month, or a date in it, as `read_date` gives them."""
    match _parts(text):
        case [str(digits)] if len(digits) == 6:
            year, month = digits[:4], digits[4:]
        case [str(year), written] if len(year) == 4:
            month = str(written)
        case [written, str(year)] if len(year) == 4 or isinstance(written, int):
            month = str(written)
        case _:
            return read_date(re.sub(r"[ T]+\d\d?:\d\d.*", "", text))
    return {CERTAIN: first} if (first := _date(year, month, "1")) else {}


def implausible_year(text: str) -> int | None:
    """The year of a date that would be sound in another, as are those of the Buddhist, Islamic and Taiwanese eras.

    >>> implausible_year("14/03/2567"), implausible_year("113/03/14"), implausible_year("31/31/2567")
    (2567, 113, None)
    """
    year = re.search(r"(?<![0-9])[0-9]{3,4}(?![0-9])|^[0-9]{4}(?=[0-9]{4}$)", text)
    if year and int(year[0]) not in YEARS and read_date(text.replace(year[0], "2000", 1)):
        return int(year[0])
    return None


def possible_orders(dates: dict[str, DateByOrder]) -> set[str]:
    """The orders that read every date that any order reads. None at all means that the column mixes two."""
    uncertain = {text: found for text, found in dates.items() if found and CERTAIN not in found}
    years = {order: len({found[order].year for found in uncertain.values() if order in found}) for order in ORDERS}
    orders = {order for order in ORDERS if all(order in found for found in uncertain.values())}
    # Nearly any 25/03/24 could have its year first. That is believed where it puts the dates in fewer years.
    # With dashes, which ISO dates have too, as many years will do.
    margin = 1 if any("-" in text for text in uncertain) else 0
    if uncertain and years["year-first"] >= max(years["day-first"], years["month-first"]) + margin:
        orders.discard("year-first")
    return orders


def differs(found: DateByOrder, orders: Collection[str]) -> bool:
    """Whether the orders make different dates of one cell."""
    return len({found[order] for order in orders if order in found}) > 1


def half_swapped(dates: Iterable[DateByOrder]) -> bool:
    """Whether the column looks as Excel leaves it after opening dates in the wrong order.

    Those that it could read have become true dates with day and month swapped, and the rest have stayed text.
    """
    dates = list(dates)
    converted = [found[CERTAIN] for found in dates if CERTAIN in found]
    texts = [found for found in dates if found and CERTAIN not in found]
    return (
        bool(texts)
        and not any("day-first" in found and "month-first" in found for found in texts)
        and all(day.day <= 12 for day in converted)
        and any(day.day != day.month for day in converted)
    )


@cache
def _months() -> dict[str, int]:
    return {name: number for number, names in enumerate(vocabulary()["months"], 1) for name in names}


def _parts(text: str) -> list[str | int]:
    """The groups of digits, and the number of a month's name. A date with any other word has no parts."""
    words = [word for word in _PARTS.findall(fold(text[:80])) if word not in vocabulary()["date_fillers"]]
    if len(words) == 4 and words[0] == "mar":  # martes
        del words[0]
    if ":" in text or any(not word.isdigit() and word not in _months() for word in words):
        return []
    return [word if word.isdigit() else _months()[word] for word in words]


def _date(year: str, month: str, day: str) -> date | None:
    if len(year) not in (2, 4) or len(month) > 2 or len(day) > 2:
        return None
    number = int(year) if len(year) == 4 else int(year) + (2000 if int(year) < 70 else 1900)
    try:
        return date(number, int(month), int(day)) if number in YEARS else None
    except ValueError:
        return None

"""The days on which each row of a dated inventory holds.

An id has several rows if its point, its power or an attribute changed. Days are local, and numbered from 1970-01-01.
"""

from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property

import numpy as np
import polars as pl

from gridaudit.ledger.arrays import NONE, Bools, Ints, offsets
from gridaudit.model.periods import Period
from gridaudit.model.timezones import local_times

EARLIEST, LATEST = -(2**19), 2**19  # what stands for an empty `since` and an empty `until`
_DAY_ZERO = date(1970, 1, 1)


def day_number(day: date) -> int:
    return (day - _DAY_ZERO).days


def day_of(number: int) -> date:
    return _DAY_ZERO + timedelta(days=int(number))


def day_numbers(days: pl.Series, if_empty: int) -> Ints:
    return days.to_physical().cast(pl.Int64).fill_null(if_empty).to_numpy()


def local_days(instants: Ints, timezone: str) -> Ints:
    return day_numbers(local_times(pl.Series(instants), timezone).dt.date(), 0)


def by_group_and_day(group: Ints, day: Ints) -> Ints:
    """One number that orders by group, and then by day."""
    return group * (4 * LATEST) + (day - EARLIEST)


@dataclass(frozen=True)
class RowDates:
    """Row `r` holds from the day `first[r]` up to, and not including, `after[r]`. The rows of an id share an `owner`.

    Rows are in the order of their owners and then of time, and those of one owner do not overlap.

    >>> dates = RowDates(owner=np.array([0, 0, 1]), first=np.array([0, 10, 5]), after=np.array([10, 20, 8]))
    >>> dates.find(np.array([0, 0, 1]), np.array([9, 10, 8])).tolist()
    [0, 1, -1]
    """

    owner: Ints
    first: Ints
    after: Ints

    @property
    def owners(self) -> int:
        return int(self.owner.max(initial=NONE)) + 1

    @cached_property
    def offsets(self) -> Ints:
        """The rows of owner `i` are `offsets[i]:offsets[i + 1]`."""
        return offsets(self.owner, self.owners)

    def take(self, rows: Ints) -> "RowDates":
        return RowDates(self.owner[rows], self.first[rows], self.after[rows])

    def holds_on(self, day: Ints | int, rows: Ints | slice = slice(None)) -> Bools:
        return (self.first[rows] <= day) & (day < self.after[rows])

    def within(self, days: Period) -> tuple[Ints, Ints]:
        """`first` and `after`, cut to these days. They are equal for a row that holds on none of them."""
        first, after = day_number(days.first), day_number(days.after)
        return np.clip(self.first, first, after), np.clip(self.after, first, after)

    def overlaps(self, days: Period) -> Bools:
        return (self.first < day_number(days.after)) & (self.after > day_number(days.first)) & (self.first < self.after)

    def nearest_day(self, day: date) -> Ints:
        """For each row, this day or, if the row does not hold then, the nearest on which it does."""
        nearest: Ints = np.clip(day_number(day), self.first, self.after - 1)
        return nearest

    def find(self, owner: Ints, day: Ints) -> Ints:
        """The row of each owner that holds on each day, or NONE."""
        row = owner.copy()
        if self.owners < len(self.owner):  # otherwise each owner has one row, of its own number
            starts = by_group_and_day(self.owner, self.first)
            row = np.maximum(np.searchsorted(starts, by_group_and_day(owner, day), side="right") - 1, 0)
        return np.where((self.owner[row] == owner) & self.holds_on(day, row), row, NONE)


@dataclass(frozen=True)
class InventoryDates:
    """The dates of the rows of an inventory. A customer's row lies within that of its point, `point_of`.

    One row of the customers table becomes several if it names a move or if its point changes. `table_row` says which
    that is, since its `energy_kwh` covers them all. `off_supply` has the rows of that table which reach into days on
    which their point is not in service, with the `first` of those days and the day `after` the last.
    """

    points: RowDates
    customers: RowDates
    point_of: Ints
    table_row: Ints
    off_supply: pl.DataFrame

    def customers_on(self, point: Ints, day: Ints) -> Ints:
        """How many customers each of these rows of points has on each day: those who came, less those who left."""
        came, left = self._arrivals_and_departures
        asked = by_group_and_day(point, day)
        return np.searchsorted(came, asked, side="right") - np.searchsorted(left, asked, side="right")

    def changing_customers(self, days: Period) -> Bools:
        """Some row of each customer who is not with one point, in one row of its table, on all these days."""
        customers, points = self.customers, self.points
        first, after = customers.within(days)
        own_days = np.bincount(customers.owner, after - first)
        first, after = points.within(days)
        point = points.owner[self.point_of]
        differs: Bools = own_days[customers.owner] != np.bincount(points.owner, after - first)[point]
        follows_its_point = (point[1:] == point[:-1]) & (self.point_of[1:] != self.point_of[:-1])
        is_same_table_row = self.table_row[1:] == self.table_row[:-1]
        differs[1:] |= (customers.owner[1:] == customers.owner[:-1]) & ~(follows_its_point & is_same_table_row)
        return differs

    @cached_property
    def _arrivals_and_departures(self) -> tuple[Ints, Ints]:
        first, after = self.customers.first, self.customers.after
        return np.sort(by_group_and_day(self.point_of, first)), np.sort(by_group_and_day(self.point_of, after))

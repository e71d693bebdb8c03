"""The load and energy of a dated inventory, and its size on given days.

What an interruption hits is weighed as on its day. `of_supplies` and `of_customers` share each point among all the rows
of customers that it ever had, and `share_on_day` corrects that for the rows that were connected.
"""

from functools import cached_property

import numpy as np
import polars as pl

from gridaudit.law.compute import needs, numbers, values
from gridaudit.law.compute.columns import filled, read_column
from gridaudit.law.compute.grain import EACH
from gridaudit.law.compute.load_and_energy import LoadAndEnergy, MeteredEnergy
from gridaudit.law.compute.needs import MissingData
from gridaudit.law.compute.uncertainty import MISSING, has_flag
from gridaudit.law.compute.values import ONE, ZERO, Value
from gridaudit.law.language.nodes import NUMBER
from gridaudit.ledger.arrays import HOUR, NONE, Groups, Ints, mask_of, number_groups
from gridaudit.ledger.ledger import Ledger
from gridaudit.ledger.row_dates import EARLIEST, RowDates, day_number, day_numbers, day_of
from gridaudit.model.periods import Period, add_months, midnight


class DatedLoadAndEnergy(LoadAndEnergy):
    """A column of customers has a row for each of their rows of the inventory."""

    def __init__(self, ledger: Ledger, missing: MissingData) -> None:
        super().__init__(ledger, missing)
        assert ledger.inventory.dates is not None
        self.dates = ledger.inventory.dates

    def hours_connected(self, rows: RowDates, days: Period) -> Value:
        if rows is self.dates.customers and days == self.ledger.coverage.billed:
            return _in_hours(self._billed_time)
        return _in_hours(self._time_between(*rows.within(days), days))

    def energy(self, days: Period) -> Value:
        """The kWh of each row on those of the days on which it is connected."""
        prorated = values.multiply(self._billed_kw, self.hours_connected(self.dates.customers, days))
        if self.inventory.readings is None:
            return prorated
        metered = self._metered(days)
        return values.choose(self._has_readings, metered.kwh.flagged(self._lacks_readings(metered, days)), prorated)

    def energy_of_whole_customers(self, days: Period) -> Value:
        """As `energy`, for sums over all the rows of a customer. A cell that the days cover whole is not shared."""
        if self.inventory.readings is not None or days != self.ledger.coverage.billed:
            return self.energy(days)
        connected = np.flatnonzero(self.dates.customers.overlaps(days))
        first_of_cell = connected[np.diff(self.dates.table_row[connected], prepend=NONE) != 0]
        takes_cell = values.of_array(mask_of(first_of_cell, len(self.dates.table_row)), EACH)
        return values.choose(takes_cell, self._billed_energy, ZERO)

    def mean_kw(self, days: Period) -> Value:
        """In each of its rows, a customer's energy over the hours that it covers."""
        return self._with_readings(self._customer_billed_kw, days)

    def load(self, days: Period) -> Value:
        """The mean load of each row while it is connected. A row that holds on none of the days has none."""
        is_connected = values.of_array(self.dates.customers.overlaps(days), EACH)
        return values.choose(is_connected, self._with_readings(self._billed_kw, days), ZERO)

    def of_points_at_end(self, name: str, days: Period) -> Value:
        day = self.dates.points.nearest_day(self.ledger.coverage.period.last)
        return self.of_points_on(name, np.arange(len(day)), day, days)

    def of_points_on(self, name: str, point: Ints, day: Ints, days: Period) -> Value:
        """The weight of each of these rows of points on each day. Loads are the means over `days`."""
        if self.inventory.points_as_customers or name not in ("customers", "average_kw"):
            return self.of_points(name, days).take(point)
        if name == "customers":
            return values.of_array(self.dates.customers_on(point, day), EACH)
        stated = self._stated_load.take(point)
        return stated if stated.flags is None else filled(stated, self._load_on(point, day, days))

    def share_on_day(self, name: str, point: Ints, day: Ints, days: Period) -> Value:
        """By how much a customer's share of each point is greater on each day than among all its rows."""
        if self.inventory.points_as_customers or name == "customers":
            return ONE
        if name == "average_kw" and name not in self.inventory.points:  # each has its own, which is no share
            return ONE
        ever, that_day = self.of_points("customers", days).take(point), self.dates.customers_on(point, day)
        by_number = values.divide(ever, values.of_array(np.maximum(that_day, 1), EACH), self.missing)
        by_number = values.choose(values.of_array(that_day > 0, EACH), by_number, ONE)
        if name != "average_kw":
            return by_number
        ever = self._sum_by_point(self.load(days)).take(point)
        by_load = filled(values.divide(ever, self._load_on(point, day, days), self.missing), by_number)
        is_stated = ~has_flag(self._stated_load.take(point).flags, MISSING)
        return values.choose(values.of_array(is_stated, EACH), by_load, ONE)

    @cached_property
    def _stated_load(self) -> Value:
        return read_column(self.inventory.points, "average_kw", NUMBER, self.missing)

    def _load_on(self, point: Ints, day: Ints, days: Period) -> Value:
        """The load of the customers connected at each point on each day. Only the separate ones come and go."""
        load, separate, point_of = self.load(days), self.ledger.separate_customers, self.inventory.point_of
        is_separate = values.of_array(mask_of(separate, len(point_of)), EACH)
        of_the_others = self._sum_by_point(values.choose(is_separate, ZERO, load))
        number, first = number_groups(point, day - EARLIEST)
        asked, row = Groups.of(point_of[separate], self.inventory.points.height, separate).expand(point[first])
        connected = np.flatnonzero(self.dates.customers.holds_on(day[first][asked], row))
        of_separate = values.sum_by(load.take(row[connected]), asked[connected], len(first))
        return values.add(of_the_others.take(point), of_separate.take(number))

    @cached_property
    def _billed_time(self) -> Ints:
        """For how long each row is connected within the scenario's period."""
        billed = self.ledger.coverage.billed
        return self._time_between(*self.dates.customers.within(billed), billed)

    @cached_property
    def _time_of_cell(self) -> Ints:
        """The time that each row's cell of `energy_kwh` covers."""
        return np.bincount(self.dates.table_row, self._billed_time).astype(np.int64)[self.dates.table_row]

    @cached_property
    def _cell_kw(self) -> Value:
        """Each cell of `energy_kwh` over the hours that it covers. It means nothing if there are none."""
        covered = self._time_of_cell
        return values.divide(self._billed_energy, _in_hours(np.where(covered > 0, covered, HOUR)), self.missing)

    @cached_property
    def _customer_billed_kw(self) -> Value:
        """A customer's rows add up. Nothing says the load of one that is not connected in the scenario's period."""
        hours = _in_hours(self._billed_time)
        kwh, hours = self._of_whole_customer(values.multiply(self._cell_kw, hours)), self._of_whole_customer(hours)
        lacks_energy = self.missing.where(~hours.holds, self.missing.column("energy_kwh"))
        return values.divide(kwh, values.choose(hours, hours, ONE), self.missing).flagged(lacks_energy, EACH)

    @cached_property
    def _billed_kw(self) -> Value:
        """The mean load of each row: by its own cell or, outside the scenario's period, that of its customer."""
        has_own = self._time_of_cell > 0
        if has_own.all():
            return self._cell_kw
        return values.choose(values.of_array(has_own, EACH), self._cell_kw, self._customer_billed_kw)

    @cached_property
    def _has_readings(self) -> Value:
        assert self.inventory.readings is not None
        rows = self.dates.customers
        has_some = mask_of(rows.owner[self.inventory.readings["customer"].to_numpy()], rows.owners)
        return values.of_array(has_some[rows.owner], EACH)

    def _with_readings(self, from_billed: Value, days: Period) -> Value:
        """The mean load by the readings, for the customers who have any. They may lack the months before the period."""
        if self.inventory.readings is None:
            return from_billed
        billed, metered, rows = self.ledger.coverage.billed, self._metered(days), self.dates.customers
        required = Period(max(days.first, billed.first), days.after) if days.after > billed.first else days
        flags = self._lacks_readings(metered if required == days else self._metered(required), required)
        lacking = self._of_whole_customer(ZERO.flagged(flags, EACH)).flags
        kwh, hours = self._of_whole_customer(metered.kwh), self._of_whole_customer(metered.hours)
        from_readings = values.divide(kwh, hours, self.missing).with_flags(lacking)
        is_unread = ~hours.holds & (np.bincount(rows.owner, rows.overlaps(days))[rows.owner] > 0)
        from_readings = from_readings.flagged(self.missing.where(is_unread, needs.READINGS))
        return values.choose(self._has_readings, from_readings, from_billed)

    def _read(self, days: Period) -> MeteredEnergy:
        """A reading covers the time for which its customer is connected in the month, and is shared by that time."""
        assert self.inventory.readings is not None
        months = Period(add_months(days.first, 0), add_months(days.last, 1))
        readings = self.inventory.readings.filter(pl.col("month").is_between(months.first, months.last))
        row, reading = readings["customer"].to_numpy(), readings["reading"].to_numpy()
        first = np.maximum(self.dates.customers.first[row], day_numbers(readings["month"], 0))
        after = np.minimum(self.dates.customers.after[row], day_numbers(readings["month"].dt.month_end(), 0) + 1)
        of_reading = np.bincount(reading, self._time_between(first, after, months)).astype(np.int64)[reading]
        edges = day_number(days.first), day_number(days.after)
        hours = _in_hours(self._time_between(np.clip(first, *edges), np.clip(after, *edges), months))
        share = values.divide(hours, _in_hours(of_reading), self.missing)
        kwh = values.multiply(read_column(readings, "energy_kwh", NUMBER, self.missing), share)
        rows = self.inventory.customers.height
        return MeteredEnergy(values.sum_by(kwh, row, rows), values.sum_by(hours, row, rows))

    def _hours_to_be_metered(self, days: Period) -> Value:
        return self.hours_connected(self.dates.customers, days)

    def _of_whole_customer(self, of_rows: Value) -> Value:
        rows = self.dates.customers
        return values.sum_by(of_rows, rows.owner, rows.owners).take(rows.owner)

    def _time_between(self, first: Ints, after: Ints, days: Period) -> Ints:
        """From the start of each day `first` to that of `after`, both within `days`, with any change of the clocks."""
        start, timezone = day_number(days.first), self.ledger.coverage.timezone
        midnights = np.array([midnight(day_of(start + step), timezone) for step in range(max(days.days, 0) + 1)])
        time: Ints = midnights.take(after - start, mode="clip") - midnights.take(first - start, mode="clip")
        return time


def _in_hours(microseconds: Ints) -> Value:
    return Value(numbers.of_ticks(microseconds, HOUR), EACH)

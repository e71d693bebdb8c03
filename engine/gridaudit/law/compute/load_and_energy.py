"""How many customers, how much power and how much energy each point, supply and customer has."""

from fractions import Fraction

import numpy as np
import polars as pl

from gridaudit.law.compute import needs, numbers, values
from gridaudit.law.compute.columns import filled, read_column
from gridaudit.law.compute.grain import EACH
from gridaudit.law.compute.needs import MissingData
from gridaudit.law.compute.values import ONE, ZERO, Value
from gridaudit.law.language.nodes import NUMBER
from gridaudit.ledger.arrays import HOUR, Ints, mask_of
from gridaudit.ledger.ledger import Ledger
from gridaudit.model.periods import Period, add_months


class LoadAndEnergy:
    def __init__(self, ledger: Ledger, missing: MissingData) -> None:
        self.ledger, self.inventory, self.missing = ledger, ledger.inventory, missing
        self._of_points: dict[tuple[str, Period | None], Value] = {}
        self._billed: Value | None = None

    def hours(self, days: Period) -> Fraction:
        first, after = self.ledger.coverage.instants(days)
        return Fraction(max(after - first, 0), HOUR)

    def of_points(self, name: str, days: Period) -> Value:
        """`customers`, `kva`, `transformers` or `average_kw`. Only readings make the load differ with the days."""
        key = name, days if name == "average_kw" and self.inventory.readings is not None else None
        if key not in self._of_points:
            given = read_column(self.inventory.points, name, NUMBER, self.missing)
            if given.flags is not None and name == "transformers":
                given = filled(given, ONE)
            elif given.flags is not None and name == "average_kw" and not self.inventory.points_as_customers:
                given = filled(given, self._by_point(self.mean_kw(days)))
            self._of_points[key] = given
        return self._of_points[key]

    def of_customers(self, name: str, days: Period, customers: Ints) -> Value:
        """Each one's part of its point: of the load by energy where that is known, and otherwise equal."""
        point = self.inventory.point_of[customers]
        whole = self.of_points(name, days).take(point)
        if self.inventory.points_as_customers:
            return whole
        if name == "customers":
            return ONE
        share = values.divide(ONE, self.of_points("customers", days).take(point), self.missing)
        if name == "average_kw":
            load = self.mean_kw(days)
            share = filled(values.divide(load.take(customers), self._by_point(load).take(point), self.missing), share)
        return values.multiply(whole, share)

    def of_supplies(self, name: str, days: Period) -> Value:
        """A customer with rows of its own takes itself and its load from its point, and no equipment."""
        whole, own, points = self.of_points(name, days), self.ledger.separate_customers, self.inventory.points.height
        if not len(own):
            return whole
        taken = self.of_customers(name, days, own) if name in ("customers", "average_kw") else ZERO
        left = values.subtract(whole, values.sum_by(taken, self.inventory.point_of[own], points))
        supply = np.arange(points + len(own))
        is_own = values.of_array(supply >= points, EACH)
        return values.choose(is_own, taken.take(np.maximum(supply - points, 0)), left.take(self.ledger.point_of_supply))

    def energy(self, days: Period) -> Value:
        """Each customer's kWh in those days: from readings, which must then cover them all, or else prorated."""
        prorated = values.multiply(
            self._billed_energy(), values.constant(self.hours(days) / self.hours(self.ledger.coverage.billed))
        )
        if self.inventory.readings is None:
            return prorated
        read, hours, has_readings = self._read(days)
        short = values.compare("<", hours, values.constant(self.hours(days))).holds
        return values.choose(has_readings, read.flagged(self.missing.where(short, needs.READINGS), EACH), prorated)

    def mean_kw(self, days: Period) -> Value:
        """Each customer's energy over the hours that it covers: of the scenario, or of its readings in those days.

        Readings may lack the months before the scenario's period, which a rolling window looks back on, and no others.
        """
        billed = self.ledger.coverage.billed
        mean = values.multiply(self._billed_energy(), values.constant(1 / self.hours(billed)))
        if self.inventory.readings is None:
            return mean
        read, hours, has_readings = self._read(days)
        due = Period(max(days.first, billed.first), days.after) if days.after > billed.first else days
        short = values.compare("<", self._read(due)[1], values.constant(self.hours(due))).holds
        of_readings = Value(
            values.divide(read, hours, self.missing).number, EACH, self.missing.where(short, needs.READINGS)
        )
        return values.choose(has_readings, of_readings, mean)

    def _billed_energy(self) -> Value:
        if self.inventory.points_as_customers:
            return ZERO.flagged(self.missing.everywhere(needs.CUSTOMERS_TABLE))
        if self._billed is None:
            self._billed = read_column(self.inventory.customers, "energy_kwh", NUMBER, self.missing)
        return self._billed

    def _read(self, days: Period) -> tuple[Value, Value, Value]:
        """Each customer's energy read in those days, the hours that it covers, and whether it has readings at all."""
        assert self.inventory.readings is not None
        readings, size = self.inventory.readings, self.inventory.customers.height
        inside = readings.filter(pl.col("month").is_between(add_months(days.first, 0), days.last))
        months = [Period(first, add_months(first, 1)) for first in inside["month"].unique().sort()]
        hours = [self.hours(Period(max(month.first, days.first), min(month.after, days.after))) for month in months]
        shares = [part / self.hours(month) for part, month in zip(hours, months, strict=True)]
        month, customer = inside["month"].rank("dense").cast(pl.Int64).to_numpy() - 1, inside["customer"].to_numpy()
        share, covered = (Value(numbers.of_fractions(each), EACH).take(month) for each in (shares, hours))
        read = values.multiply(read_column(inside, "energy_kwh", NUMBER, self.missing), share)
        has_readings = values.of_array(mask_of(readings["customer"].to_numpy(), size), EACH)
        return values.sum_by(read, customer, size), values.sum_by(covered, customer, size), has_readings

    def _by_point(self, of_customers: Value) -> Value:
        return values.sum_by(of_customers, self.inventory.point_of, self.inventory.points.height)

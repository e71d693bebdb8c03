"""How many customers, how much power and how much energy each point, supply and customer has."""

from dataclasses import dataclass
from datetime import date
from fractions import Fraction
from functools import cached_property

import numpy as np
import polars as pl

from gridaudit.law.compute import needs, numbers, values
from gridaudit.law.compute.columns import filled, read_column
from gridaudit.law.compute.grain import EACH
from gridaudit.law.compute.needs import MissingData
from gridaudit.law.compute.uncertainty import EITHER_WAY, UncertaintyFlags, combined
from gridaudit.law.compute.values import ONE, ZERO, Value
from gridaudit.law.language.nodes import NUMBER
from gridaudit.ledger.arrays import HOUR, Ints, mask_of
from gridaudit.ledger.ledger import Ledger
from gridaudit.model.periods import Period, add_months


@dataclass(frozen=True)
class MeteredEnergy:
    """For each customer, the energy that its readings give for some days, and the hours of those that they cover.

    `estimated` flags the customers for whom both include months that have not been read yet.
    """

    kwh: Value
    hours: Value
    estimated: UncertaintyFlags | None = None


class LoadAndEnergy:
    """The methods that take a `name` give one of the weights: `customers`, `kva`, `transformers` or `average_kw`."""

    def __init__(self, ledger: Ledger, missing: MissingData) -> None:
        self.ledger = ledger
        self.inventory = ledger.inventory
        self.missing = missing
        self._of_points: dict[tuple[str, Period | None], Value] = {}

    def hours(self, days: Period) -> Fraction:
        """The hours in those days, with any change of the clocks."""
        first, after = self.ledger.coverage.instants(days)
        return Fraction(max(after - first, 0), HOUR)

    def of_points(self, name: str, days: Period) -> Value:
        """A point that does not say otherwise is one transformer, and has the load of its customers."""
        depends_on_days = name == "average_kw" and (self.inventory.readings is not None or bool(self.inventory.dates))
        key = name, days if depends_on_days else None
        if key not in self._of_points:
            weight = read_column(self.inventory.points, name, NUMBER, self.missing)
            if weight.flags is not None and name == "transformers":
                weight = filled(weight, ONE)
            elif weight.flags is not None and name == "average_kw" and not self.inventory.points_as_customers:
                weight = filled(weight, self._sum_by_point(self.load(days)))
            self._of_points[key] = weight
        return self._of_points[key]

    def of_customers(self, name: str, days: Period, customers: Ints) -> Value:
        """Each customer's share of its point. The load is shared by energy where that is known; all else equally."""
        point = self.inventory.point_of[customers]
        of_point = self.of_points(name, days).take(point)
        if self.inventory.points_as_customers:
            return of_point
        if name == "customers":
            return ONE
        share = values.divide(ONE, self.of_points("customers", days).take(point), self.missing)
        if name == "average_kw":
            load = self.load(days)
            by_energy = values.divide(load.take(customers), self._sum_by_point(load).take(point), self.missing)
            share = filled(by_energy, share)
        return values.multiply(of_point, share)

    def of_supplies(self, name: str, days: Period) -> Value:
        """A customer that is a supply of its own takes itself and its load from its point, but no equipment."""
        of_points, separate = self.of_points(name, days), self.ledger.separate_customers
        if not len(separate):
            return of_points
        points = self.inventory.points.height
        of_separate = self.of_customers(name, days, separate) if name in ("customers", "average_kw") else ZERO
        remaining = values.subtract(of_points, values.sum_by(of_separate, self.inventory.point_of[separate], points))
        supply = np.arange(points + len(separate))
        return values.choose(
            values.of_array(supply >= points, EACH),
            of_separate.take(np.maximum(supply - points, 0)),
            remaining.take(self.ledger.point_of_supply),
        )

    def energy(self, days: Period) -> Value:
        """Each customer's kWh in those days: from readings, which must then cover them all, or else prorated."""
        share_of_billed = self.hours(days) / self.hours(self.ledger.coverage.billed)
        prorated = values.multiply(self._billed_energy, values.constant(share_of_billed))
        if self.inventory.readings is None:
            return prorated
        metered = self._metered(days)
        return values.choose(self._has_readings, metered.kwh.flagged(self._lacks_readings(metered, days)), prorated)

    def mean_kw(self, days: Period) -> Value:
        """Each customer's energy over the hours that it covers: of the scenario, or of its readings in those days.

        Readings may lack the months before the scenario's period, which a rolling window looks back on, and no others.
        """
        billed = self.ledger.coverage.billed
        from_billed = values.multiply(self._billed_energy, values.constant(1 / self.hours(billed)))
        if self.inventory.readings is None:
            return from_billed
        metered = self._metered(days)
        required = Period(max(days.first, billed.first), days.after) if days.after > billed.first else days
        flags = self._lacks_readings(metered if required == days else self._metered(required), required)
        from_readings = values.divide(metered.kwh, metered.hours, self.missing).with_flags(flags)
        return values.choose(self._has_readings, from_readings, from_billed)

    def load(self, days: Period) -> Value:
        """What each customer adds to the load of its point."""
        return self.mean_kw(days)

    def of_points_at_end(self, name: str, days: Period) -> Value:
        """The weight of each point when the period ends, for attributes. Loads are the means over `days`."""
        return self.of_points(name, days)

    @cached_property
    def _billed_energy(self) -> Value:
        """The `energy_kwh` of the customers table, which is that of the scenario's whole period."""
        if self.inventory.points_as_customers:
            return ZERO.flagged(self.missing.everywhere(needs.CUSTOMERS_TABLE))
        return read_column(self.inventory.customers, "energy_kwh", NUMBER, self.missing)

    @cached_property
    def _has_readings(self) -> Value:
        assert self.inventory.readings is not None
        customer = self.inventory.readings["customer"].to_numpy()
        return values.of_array(mask_of(customer, self.inventory.customers.height), EACH)

    def _metered(self, days: Period) -> MeteredEnergy:
        """In a period under way, a month that is not read yet takes the customer's mean load of the year before it."""
        read, first = self._read(days), self._first_unread_month
        if first is None or days.after <= first:
            return read
        later = Period(max(days.first, first), days.after)
        unread_hours = values.subtract(self._hours_to_be_metered(later), self._read(later).hours)
        recent = self._read(Period(add_months(first, -12), days.after))
        kwh, hours = self._of_whole_customer(recent.kwh), self._of_whole_customer(recent.hours)
        is_estimated = values.conjunction(values.compare(">", unread_hours, ZERO), values.compare(">", hours, ZERO))
        estimate = values.multiply(values.divide(kwh, hours, self.missing), unread_hours)
        return MeteredEnergy(
            values.add(read.kwh, values.choose(is_estimated, estimate, ZERO)),
            values.add(read.hours, values.choose(is_estimated, unread_hours, ZERO)),
            self.missing.where(is_estimated.holds, needs.LATER_READINGS, EITHER_WAY),
        )

    @cached_property
    def _first_unread_month(self) -> date | None:
        """That of `history_to`, or an earlier one if nobody has been read since. None unless the period is open."""
        coverage, readings = self.ledger.coverage, self.inventory.readings
        if readings is None or coverage.history_to is None or not coverage.is_open(coverage.period):
            return None
        current, latest = add_months(coverage.history_to, 0), readings["month"].max()
        return min(current, add_months(latest, 1)) if isinstance(latest, date) else current

    def _of_whole_customer(self, of_rows: Value) -> Value:
        """In each row of a customer, the sum of them all. Without dates a customer has only one."""
        return of_rows

    def _read(self, days: Period) -> MeteredEnergy:
        """A month that lies only partly in the days gives that part of its reading."""
        assert self.inventory.readings is not None
        readings = self.inventory.readings.filter(pl.col("month").is_between(add_months(days.first, 0), days.last))
        months = [Period(first, add_months(first, 1)) for first in readings["month"].unique().sort()]
        hours = [self.hours(Period(max(month.first, days.first), min(month.after, days.after))) for month in months]
        shares = [inside / self.hours(month) for inside, month in zip(hours, months, strict=True)]

        month = readings["month"].rank("dense").cast(pl.Int64).to_numpy() - 1
        share = Value(numbers.of_fractions(shares), EACH).take(month)
        covered = Value(numbers.of_fractions(hours), EACH).take(month)
        kwh = values.multiply(read_column(readings, "energy_kwh", NUMBER, self.missing), share)
        customer, customers = readings["customer"].to_numpy(), self.inventory.customers.height
        return MeteredEnergy(values.sum_by(kwh, customer, customers), values.sum_by(covered, customer, customers))

    def _lacks_readings(self, metered: MeteredEnergy, days: Period) -> UncertaintyFlags | None:
        is_short = values.compare("<", metered.hours, self._hours_to_be_metered(days)).holds
        return combined(self.missing.where(is_short, needs.READINGS), metered.estimated)

    def _hours_to_be_metered(self, days: Period) -> Value:
        return values.constant(self.hours(days))

    def _sum_by_point(self, of_customers: Value) -> Value:
        return values.sum_by(of_customers, self.inventory.point_of, self.inventory.points.height)

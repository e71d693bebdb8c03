"""The ledger: who lost supply, from when to when, and why."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property

import numpy as np
import polars as pl

from gridaudit.ledger.arrays import HOUR, NONE, Bools, Floats, Groups, Ints, mask_of
from gridaudit.ledger.inventory import Inventory
from gridaudit.ledger.log import Log
from gridaudit.ledger.overlaps import resolve_overlaps
from gridaudit.model.periods import Period, midnight


@dataclass(frozen=True)
class Coverage:
    """The days to judge, the day from which the log is complete, and the days over which energy was `billed`."""

    timezone: str
    period: Period
    history_from: date
    billed: Period

    def instants(self, period: Period) -> tuple[int, int]:
        return midnight(period.first, self.timezone), midnight(period.after, self.timezone)

    def local(self, instants: Ints) -> pl.Series:
        """The instants as the clocks there showed them."""
        zoned = pl.Series(instants).cast(pl.Datetime("us", "UTC")).dt.convert_time_zone(self.timezone)
        return zoned.dt.replace_time_zone(None)


@dataclass(frozen=True)
class RowLinks:
    """One for each log row and supply that it reached, with the interruption that it went `interruption` there, or
    NONE."""

    row: Ints
    supply: Ints
    interruption: Ints
    overlapping: Ints


@dataclass(frozen=True)
class Ledger:
    """Interruptions that do not overlap at any one supply.

    A supply is a set of customers with the same interruptions: supply `p` is point `p`, and each customer who has
    rows of its `separate_customers` is a further one. A counted row is an interruption of supply NONE. `log_row` is the
    log row whose
    event, cause and attributes an interruption takes, and `overrun` its time past the scheduled end. In a ledger
    of expected interruptions, each happens `frequency` times a year and its date means nothing.
    """

    inventory: Inventory
    coverage: Coverage
    log: Log
    separate_customers: Ints
    supply: Ints
    start: Ints
    end: Ints
    overrun: Ints
    log_row: Ints
    links: RowLinks
    frequency: Floats | None = None

    @cached_property
    def point_of_supply(self) -> Ints:
        return np.concatenate(
            [np.arange(self.inventory.points.height), self.inventory.point_of[self.separate_customers]]
        )

    @cached_property
    def supply_of_customer(self) -> Ints:
        if not len(self.separate_customers):
            return self.inventory.point_of
        supply = self.inventory.point_of.copy()
        supply[self.separate_customers] = self.inventory.points.height + np.arange(len(self.separate_customers))
        return supply

    def during(self, period: Period, overlapping: bool = False) -> Bools:
        """Which interruptions start in the period or, if asked, reach into it."""
        if self.frequency is not None:
            return np.ones(len(self.start), dtype=bool)
        first, after = self.coverage.instants(period)
        began = self.start >= first
        return (self.start < after) & (began | (self.end > first) if overlapping else began)

    def customers_hit(self) -> Floats:
        """For each interruption of a real log; NaN where it is not known."""
        points = self.inventory.points
        stated = points.get_column("customers", default=None)
        served = np.full(points.height, np.nan) if stated is None else stated.cast(pl.Float64).to_numpy()
        apart = np.bincount(self.inventory.point_of[self.separate_customers], minlength=points.height)
        of_supply = np.concatenate([served - apart, np.ones(len(self.separate_customers))])
        counted = self.log.frame["customers"].cast(pl.Float64).to_numpy()[self.log_row]
        return np.where(self.supply == NONE, counted, of_supply[self.supply])

    def possibly_hit(self, period: Period) -> Ints:
        """The supplies that do not say their feeder, if some row in the period is for a whole feeder."""
        feeder = self.inventory.points.get_column("feeder", default=None)
        if feeder is None or not feeder.null_count() or not self.log.by_feeder[self.log_row[self.during(period)]].any():
            return np.arange(0)
        return np.flatnonzero(feeder.is_null().to_numpy()[self.point_of_supply])

    def days(self, interruptions: Ints) -> Ints:
        """The local day on which each starts, counted from the year 1."""
        days: Ints = self.coverage.local(self.start[interruptions]).dt.date().to_physical().cast(pl.Int64).to_numpy()
        return days + date(1970, 1, 1).toordinal()


def build_ledger(inventory: Inventory, log: Log, coverage: Coverage) -> Ledger:
    """Spread each ordinary row over the supplies that it hit, and settle the overlaps there."""
    separate_customers = np.flatnonzero(mask_of(log.customer[log.customer != NONE], inventory.customers.height))
    row, supply = _spread(inventory, log, separate_customers)
    start, end = log.start[row], log.end[row]
    found = resolve_overlaps(
        supply,
        start,
        end,
        end if log.scheduled_end is None else log.scheduled_end[row],
        log.cause[row],
        lambda links: log.frame["event"].gather(row[links]).rank("dense").fill_null(len(links) + 1).to_numpy(),
    )
    counted = np.flatnonzero(log.counted)
    nobody = np.full(len(counted), NONE)

    def joined(ordinary: Ints, of_counted: Ints) -> Ints:
        return np.concatenate([ordinary, of_counted]) if len(counted) else ordinary

    interruption = joined(found.interruption, len(found.log_row) + np.arange(len(counted)))
    return Ledger(
        inventory,
        coverage,
        log,
        separate_customers,
        joined(supply[found.log_row], nobody),
        joined(found.start, log.start[counted]),
        joined(found.end, log.end[counted]),
        joined(
            found.overrun, log.end[counted] - (log.end if log.scheduled_end is None else log.scheduled_end)[counted]
        ),
        joined(row[found.log_row], counted),
        RowLinks(joined(row, counted), joined(supply, nobody), interruption, found.overlapping),
    )


def expected_ledger(
    inventory: Inventory, coverage: Coverage, point: Ints, cause: Ints, hours: Floats, frequency: Floats
) -> Ledger:
    """Kinds of interruption at each point, each with its mean duration and its times a year."""
    rows, start = np.arange(len(point)), np.zeros(len(point), dtype=np.int64)
    end = np.rint(hours * HOUR).astype(np.int64)
    log = Log.of_points(inventory.points.height, point, start, end, cause, rows)
    links = RowLinks(rows, point, rows, rows[:0])
    return Ledger(inventory, coverage, log, rows[:0], point, start, end, start, rows, links, frequency)


def _spread(inventory: Inventory, log: Log, separate_customers: Ints) -> tuple[Ints, Ints]:
    """Pairs of an ordinary row and a supply. A customer with rows of its own also gets those of its point."""
    shared = np.flatnonzero(~log.counted & (log.customer == NONE))
    at, point = log.places.expand(log.place[shared])
    row, points = shared[at], inventory.points.height
    if not len(separate_customers):
        return row, point
    at, customer = Groups.of(inventory.point_of[separate_customers], points).expand(point)
    personal = np.flatnonzero(log.customer != NONE)
    supplies = [point, points + customer, points + np.searchsorted(separate_customers, log.customer[personal])]
    return np.concatenate([row, row[at], personal]), np.concatenate(supplies)

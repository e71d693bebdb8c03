"""The ledger: who lost supply, from when to when, and why."""

from dataclasses import dataclass, field
from datetime import date, timedelta
from functools import cached_property

import numpy as np
import polars as pl

from gridaudit.ledger.arrays import HOUR, NONE, Bools, Floats, Ints, mask_of
from gridaudit.ledger.gaps import Clock, Gaps
from gridaudit.ledger.inventory import Inventory
from gridaudit.ledger.links import RowLinks, inheriting_customers, merge_at_places, precedence, supplies_hit
from gridaudit.ledger.log import Log
from gridaudit.ledger.overlaps import resolve_overlaps
from gridaudit.ledger.row_dates import InventoryDates, RowDates, day_number, day_of, local_days
from gridaudit.model.periods import Period, add_months, midnight
from gridaudit.model.timezones import local_times


@dataclass(frozen=True)
class Coverage:
    """The days to evaluate, the days between which the log is complete, and the days over which energy was `billed`.

    Without `history_to`, the log is complete to the end of the period. `quiet` are the stretches that are confirmed
    to have had no interruption, and `silences` those that have no row, ought to, and are not confirmed.
    """

    timezone: str
    period: Period
    history_from: date
    billed: Period
    history_to: date | None = None
    quiet: tuple[Period, ...] = ()
    silences: tuple[Period, ...] = ()

    @property
    def with_history(self) -> Period:
        """The days to evaluate, and those before them that the log covers."""
        return Period(min(self.history_from, self.period.first), self.period.after)

    @property
    def earliest_control_day(self) -> date:
        """No control period begins before it, though one may begin up to a year before the first day evaluated."""
        return add_months(self.with_history.first, -11)

    def is_open(self, days: Period) -> bool:
        """Whether some of the days come after `history_to`."""
        return self.history_to is not None and self.history_to < days.last

    def known(self, days: Period) -> Period:
        """The days up to `history_to`."""
        if self.history_to is None:
            return days
        return Period(days.first, max(days.first, min(days.after, self.history_to + timedelta(days=1))))

    def is_later(self, instants: Ints) -> Bools:
        """Which instants come after `history_to`, while the period is under way."""
        if not self.is_open(self.period):
            return np.zeros(len(instants), dtype=bool)
        return instants >= self.instants(self.known(self.period))[1]

    def instants(self, period: Period) -> tuple[int, int]:
        """The local midnights at which the period starts and ends."""
        return midnight(period.first, self.timezone), midnight(period.after, self.timezone)

    def local(self, instants: Ints) -> pl.Series:
        """The instants as the clocks there showed them."""
        return local_times(pl.Series(instants), self.timezone)


@dataclass(frozen=True)
class Ledger:
    """Interruptions that do not overlap at any one supply.

    A *supply* is a set of customers who always have the same interruptions. Supply `p` is the customers of point `p`.
    Each customer whom the log names is a further supply: these `separate_customers` are numbered after the points.
    So is each who joins, leaves or moves. In a dated inventory these are all rows: an interruption has the supply that
    was connected when it began, and does not overlap another of the same point or customer.
    The separate customers' supplies that are `inheriting` have the interruptions of their point besides their own.
    The others have their own version of each.

    The arrays from `supply` to `log_row` have an element for each interruption. `overrun` is its time past the
    scheduled end, and `log_row` is the row of the log whose event, cause and attributes it takes. A *counted row*, one
    that says how many were hit but not whom, is an interruption of supply NONE.

    In a ledger of expected interruptions, each happens `frequency` times a year and its date means nothing. In one
    that a regulation has rejoined, an interruption may hold others of another cause, and `gaps` that do not count.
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
    gaps: Gaps | None = None
    inheriting: Ints = field(default_factory=lambda: np.arange(0))

    @cached_property
    def first_start(self) -> int:
        return int(self.start.min())

    @cached_property
    def point_of_supply(self) -> Ints:
        of_separate = self.inventory.point_of[self.separate_customers]
        return np.concatenate([np.arange(self.inventory.points.height), of_separate])

    @cached_property
    def inheritance(self) -> tuple[Ints, Ints]:
        """The inheriting supplies, and the point of each."""
        return self.inheriting, self.point_of_supply[self.inheriting]

    @cached_property
    def supply_of_customer(self) -> Ints:
        if not len(self.separate_customers):
            return self.inventory.point_of
        supply = self.inventory.point_of.copy()
        supply[self.separate_customers] = self.inventory.points.height + np.arange(len(self.separate_customers))
        return supply

    @cached_property
    def supply_dates(self) -> RowDates:
        assert self.inventory.dates is not None
        return _supply_dates(self.inventory.dates, self.separate_customers)

    @cached_property
    def day_of_log_row(self) -> Ints:
        """The local day on which each starts, numbered as in `RowDates`."""
        return local_days(self.log.start, self.coverage.timezone)

    def owners(self, supply: Ints) -> Ints:
        """For each of these supplies, a number that all the rows of its point or customer share. NONE stays."""
        return supply if self.inventory.dates is None else np.append(self.supply_dates.owner, NONE)[supply]

    def during(self, period: Period, overlapping: bool = False) -> Bools:
        """Which interruptions start in the period or, if asked, reach into it."""
        if self.frequency is not None:
            return np.ones(len(self.start), dtype=bool)
        first, after = self.coverage.instants(period)
        is_inside = self.start >= first
        if overlapping:
            is_inside |= self.end > first
        return is_inside & (self.start < after)

    def time_without_supply(self, interruptions: Ints, first: Ints, after: Ints, clock: Clock = np.asarray) -> Ints:
        """For each of these, its microseconds between two instants within it. `clock` may count only some of them."""
        time = clock(after) - clock(first)
        return time if self.gaps is None else time - self.gaps.time_within(interruptions, first, after, clock)

    @cached_property
    def durations(self) -> Ints:
        """The microseconds of each interruption."""
        return self.time_without_supply(np.arange(len(self.start)), self.start, self.end)

    def hours(self) -> Floats:
        """The length of each interruption."""
        return self.durations / HOUR

    def customers_hit(self) -> Floats:
        """For each interruption of a real log, with those who inherit it; NaN where it is not known."""
        points = self.inventory.points
        stated = points.get_column("customers", default=None)
        served = np.full(points.height, np.nan) if stated is None else stated.cast(pl.Float64).to_numpy()
        separate = np.bincount(
            np.delete(self.point_of_supply, self.inheriting)[points.height :], minlength=points.height
        )
        of_supply = np.concatenate([served - separate, np.ones(len(self.separate_customers))])
        counted = self.log.frame["customers"].cast(pl.Float64).to_numpy()[self.log_row]
        return np.where(self.supply == NONE, counted, of_supply[self.supply])

    def possibly_hit(self, period: Period) -> Ints:
        """The supplies that do not say their feeder, if some row in the period is for a whole feeder."""
        feeder = self.inventory.points.get_column("feeder", default=None)
        if feeder is None or not feeder.null_count() or not self.log.by_feeder[self.log_row[self.during(period)]].any():
            return np.arange(0)
        lacks_feeder = feeder.is_null().to_numpy()[self.point_of_supply]
        if self.inventory.dates is not None:
            lacks_feeder &= self.supply_dates.overlaps(period)
        return np.flatnonzero(lacks_feeder)

    def days(self, interruptions: Ints) -> Ints:
        """The local day on which each starts, counted from the year 1."""
        days: Ints = self.coverage.local(self.start[interruptions]).dt.date().to_physical().cast(pl.Int64).to_numpy()
        return days + date(1970, 1, 1).toordinal()


def build_ledger(inventory: Inventory, log: Log, coverage: Coverage, inherit_beyond: int | None = 0) -> Ledger:
    """Give each ordinary row to the supplies that it hit and resolve the overlaps there. Counted rows come last.

    A row that starts after `history_to` hits nobody. A separate customer inherits its point's interruptions if its own
    are all more than `inherit_beyond` microseconds from them. With None, or in a dated inventory, nobody does.
    """
    points, dates, is_later = inventory.points.height, inventory.dates, coverage.is_later(log.start)
    day = None if dates is None else local_days(log.start, coverage.timezone)
    for_customers = np.flatnonzero((log.customer != NONE) & ~is_later)
    is_for_place = ~log.counted & (log.customer == NONE) & ~is_later
    merged = merge_at_places(log, np.flatnonzero(is_for_place), points, day)
    is_for_place[merged.rows] = False
    for_places, end_of_row = np.flatnonzero(is_for_place), merged.extended(log.end)

    is_named = mask_of(log.customer[log.customer != NONE], inventory.customers.height)
    separate_customers, inheriting = np.flatnonzero(is_named), np.arange(0)
    if dates is not None and day is not None:
        separate_customers = _separate_rows(inventory, dates, is_named, _days_of_interest(coverage, day))
    elif len(for_customers) and inherit_beyond is not None:
        customers = inheriting_customers(log, end_of_row, for_places, for_customers, points, inherit_beyond)
        inheriting = points + np.searchsorted(separate_customers, customers)
    row, supply = supplies_hit(inventory, log, for_places, for_customers, separate_customers, inheriting)
    owner = supply
    if dates is not None and day is not None:
        supply_dates = _supply_dates(dates, separate_customers)
        is_connected = supply_dates.holds_on(day[row], supply)
        row, supply = row[is_connected], supply[is_connected]
        owner = supply_dates.owner[supply]

    end = end_of_row[row]
    scheduled_end = end if log.scheduled_end is None else merged.extended(log.scheduled_end)[row]
    resolved = resolve_overlaps(
        owner, log.start[row], end, scheduled_end, log.cause[row], lambda links: precedence(log, row[links])
    )
    overlapping = resolved.overlapping
    if len(merged.rows):
        merged = merged.among(mask_of(row, len(log.start))[merged.leader])  # the others hit nobody
        overlapping = np.flatnonzero(mask_of(overlapping, len(row)) | mask_of(merged.leader, len(log.start))[row])

    counted = np.flatnonzero(log.counted & ~is_later)
    no_supply = np.full(len(counted), NONE)
    counted_overrun = np.zeros_like(counted)
    if log.scheduled_end is not None:
        counted_overrun = log.end[counted] - log.scheduled_end[counted]

    def with_counted(of_ordinary: Ints, of_counted: Ints) -> Ints:
        return np.concatenate([of_ordinary, of_counted]) if len(counted) else of_ordinary

    links = RowLinks(
        row=with_counted(row, counted),
        supply=with_counted(supply, no_supply),
        interruption=with_counted(resolved.interruption, len(resolved.log_row) + np.arange(len(counted))),
        overlapping=overlapping,
        merged_at_place=merged,
    )
    return Ledger(
        inventory,
        coverage,
        log,
        separate_customers,
        supply=with_counted(supply[resolved.log_row], no_supply),
        start=with_counted(resolved.start, log.start[counted]),
        end=with_counted(resolved.end, log.end[counted]),
        overrun=with_counted(resolved.overrun, counted_overrun),
        log_row=with_counted(row[resolved.log_row], counted),
        links=links,
        inheriting=inheriting,
    )


def with_less_inherited(ledger: Ledger, beyond: int | None) -> Ledger:
    """The same interruptions, as `build_ledger` holds them with another value of `inherit_beyond`."""
    return build_ledger(ledger.inventory, ledger.log, ledger.coverage, beyond) if len(ledger.inheriting) else ledger


def expected_ledger(
    inventory: Inventory, coverage: Coverage, point: Ints, cause: Ints, hours: Floats, frequency: Floats
) -> Ledger:
    """Kinds of interruption at each point, each with its mean duration and its times a year."""
    rows, none = np.arange(len(point)), np.arange(0)
    zeros = np.zeros(len(point), dtype=np.int64)
    end = np.rint(hours * HOUR).astype(np.int64)
    return Ledger(
        inventory,
        coverage,
        Log.of_points(inventory.points.height, point, zeros, end, cause, rows),
        separate_customers=none,
        supply=point,
        start=zeros,
        end=end,
        overrun=zeros,
        log_row=rows,
        links=RowLinks(rows, point, rows, overlapping=none),
        frequency=frequency,
    )


def _days_of_interest(coverage: Coverage, days_of_log: Ints) -> Period:
    """Those of the log and of every control period."""
    first, last = coverage.earliest_control_day, coverage.period.last
    first_day, last_day = days_of_log.min(initial=day_number(first)), days_of_log.max(initial=day_number(last))
    return Period(day_of(first_day), day_of(last_day + 1))


def _separate_rows(inventory: Inventory, dates: InventoryDates, is_named: Bools, days: Period) -> Ints:
    """All the rows of the customers whom the log names, or who do not stay with one point for all these days."""
    if inventory.points_as_customers:
        return np.arange(0)
    owner = dates.customers.owner
    return np.flatnonzero(mask_of(owner[is_named | dates.changing_customers(days)], dates.customers.owners)[owner])


def _supply_dates(dates: InventoryDates, separate_customers: Ints) -> RowDates:
    points, customers = dates.points, dates.customers.take(separate_customers)
    return RowDates(
        np.concatenate([points.owner, points.owners + np.cumsum(np.diff(customers.owner, prepend=NONE) != 0) - 1]),
        np.concatenate([points.first, customers.first]),
        np.concatenate([points.after, customers.after]),
    )

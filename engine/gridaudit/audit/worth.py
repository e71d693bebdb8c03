"""The worth of an event: the total owed with the event counted, less the total with it excused.

Two whole audits for each event would take too long, and nearly all of their amounts would cancel. So only the points
that the event can reach are audited, once each way, by the same ledger and the same evaluator. Each event has its own
copy of its points, and many copies are evaluated in one pass.
"""

from collections.abc import Collection
from dataclasses import replace

import numpy as np
import polars as pl

from gridaudit.audit.payment_reach import PaymentReach
from gridaudit.law.compute.entities import EntityIndex
from gridaudit.law.compute.scopes import DayOrEventScope
from gridaudit.law.compute.uncertainty import MISSING, has_flag
from gridaudit.law.evaluation import ConfiguredRegulation, EvaluatedLevel, evaluate_levels, index_entities
from gridaudit.law.totals import QuantityKey
from gridaudit.ledger.arrays import Bools, Floats, Groups, Ints, mask_of, sorted_unique, sum_by_group
from gridaudit.ledger.claims import FORCE_MAJEURE, counted_causes
from gridaudit.ledger.extract import extract, with_related_points
from gridaudit.ledger.ledger import Ledger, build_ledger

_ROWS_IN_A_PASS = 1_000_000
SETTLED, PROVISIONAL, UNSETTLED, UNKNOWN = range(4)
"""The columns of a tally. The first two are money in the currency's smallest unit, and the others count amounts."""


class WorthCalculator:
    """Events are known by their numbers in the log, and `event` and `point` pair each with the points that it hit.

    `rows_evaluated` counts the points, customers and log rows that were copied so far, as a measure of the work done.
    """

    def __init__(self, law: ConfiguredRegulation, index: EntityIndex, ledger: Ledger) -> None:
        self.reach, self.rows_evaluated = PaymentReach(index), 0
        self._law, self._ledger = law, ledger
        log, self._points = ledger.log, ledger.inventory.points.height
        row, point = log.places.expand(log.place)
        self.event, self.point = np.divmod(sorted_unique(log.event[row] * self._points + point), self._points)
        self.rows_at_point = 1 + np.bincount(np.append(point, ledger.inventory.point_of), minlength=self._points)

    def worth(self, events: Ints) -> tuple[Floats, Floats, Bools]:
        """For each event, its worth in settled amounts and in provisional ones, and whether the first is all of it."""
        hit = np.flatnonzero(mask_of(events, len(self._ledger.log.start))[self.event])
        event, point = self.event[hit], self.point[hit]
        tallies, is_pool_changed = self._tallies(event, point, self.reach.own)
        if (in_pool := is_pool_changed[event]).any():
            pool = self.reach.pool_of_point
            event, pools = np.divmod(sorted_unique((event * self._points + pool[point])[in_pool]), self._points)
            pair, point = Groups.of(pool, self._points).expand(pools)
            event, point = np.divmod(sorted_unique(event[pair] * self._points + point), self._points)
            tallies += self._tallies(event, point, self.reach.pooled)[0]
        counted, excused = tallies[:, events]
        change = counted - excused
        is_final = (change[:, PROVISIONAL] == 0) & (change[:, UNSETTLED] == 0) & (counted[:, UNKNOWN] == 0)
        return change[:, SETTLED], change[:, PROVISIONAL], is_final

    def rows_to_copy(self) -> Floats:
        """By event number, about how much trying it would add to `rows_evaluated`."""
        numbers, points = len(self._ledger.log.start), self._points
        rows = sum_by_group(self.event, self.rows_at_point[self.point].astype(np.float64), numbers)
        in_pool = self.reach.events_that_may_change_pools()[self.event]
        if self.reach.pooled and in_pool.any():
            pool = self.reach.pool_of_point
            event, pools = np.divmod(sorted_unique((self.event * points + pool[self.point])[in_pool]), points)
            rows += sum_by_group(
                event, sum_by_group(pool, self.rows_at_point.astype(np.float64), points)[pools], numbers
            )
        return rows

    def _tallies(self, event: Ints, point: Ints, payments: Collection[QuantityKey]) -> tuple[Floats, Bools]:
        """By event number, the tallies of these payments at these points, counted and excused; and whether an
        interruption there that a pooled payment may read differs between the two."""
        numbers = len(self._ledger.log.start)
        tallies, is_pool_changed = np.zeros((2, numbers, 4)), np.zeros(numbers, dtype=bool)
        rows_up_to_event = np.cumsum(np.bincount(event, self.rows_at_point[point]))
        pass_of_pair = (rows_up_to_event // _ROWS_IN_A_PASS)[event]
        self.rows_evaluated += int(self.rows_at_point[point].sum())
        for number in np.unique(pass_of_pair):
            pairs = pass_of_pair == number
            events, copy = np.unique(event[pairs], return_inverse=True)
            counted, excused = self._both_ways(events, copy, point[pairs])
            tallies[:, events] = _tally(counted, payments), _tally(excused, payments)
            is_pool_changed[events[_copies_that_differ(counted.ledger, excused.ledger, self.reach.pooled_causes)]] = (
                True
            )
        return tallies, is_pool_changed

    def _both_ways(self, events: Ints, copy: Ints, point: Ints) -> list[EntityIndex]:
        whole = self._ledger
        part = extract(whole.inventory, whole.log, *with_related_points(whole.inventory, copy, point))
        is_of_event = whole.log.event[part.source_row] == events[part.copy_of_row]
        causes = (np.where(is_of_event, cause, part.log.cause) for cause in (counted_causes(part.log), FORCE_MAJEURE))
        ledgers = (build_ledger(part.inventory, replace(part.log, cause=cause), whole.coverage) for cause in causes)
        return [index_entities(self._law, ledger) for ledger in ledgers]


def point_of_entities(evaluated: EvaluatedLevel) -> Ints:
    """One of the points of each entity. Days and events take one of the system's."""
    scope, level = evaluated.scope, evaluated.level
    if level.kind == "customer":
        return scope.ledger.inventory.point_of
    members = scope.entity_index.members(scope.owner.level if isinstance(scope, DayOrEventScope) else level)
    point = np.zeros(members.size, dtype=np.int64)
    point[members.entity] = scope.ledger.point_of_supply[members.supply]
    return point[scope.entity] if isinstance(scope, DayOrEventScope) else point


def _tally(index: EntityIndex, payments: Collection[QuantityKey]) -> Floats:
    """A row for each copy."""
    inventory = index.inventory
    tally = np.zeros((inventory.simulated_years, 4))
    for evaluated in evaluate_levels(index, {level for level, _ in payments}) if payments else ():
        copy = inventory.year_of_point[point_of_entities(evaluated)]
        for payment in evaluated.payments:
            if (evaluated.level.name, payment.quantity.name) in payments:
                is_unknown = has_flag(payment.value.flags, MISSING)
                for column, array in enumerate(
                    (payment.settled, payment.provisional, payment.is_unsettled, is_unknown)
                ):
                    if array.any():
                        of_each = payment.value.grain.expand(array.astype(np.float64), evaluated.size)
                        tally[:, column] += sum_by_group(copy, of_each, len(tally))
    return tally


def _copies_that_differ(first: Ledger, second: Ledger, causes: Bools) -> Ints:
    """The copies in which the two ledgers differ in some interruption with one of these causes."""

    def interruptions(ledger: Ledger) -> pl.DataFrame:
        cause = ledger.log.cause[ledger.log_row]
        columns = ledger.log_row, cause, ledger.supply, ledger.start, ledger.end, ledger.overrun, ledger.hours()
        kept = np.flatnonzero(causes[cause])
        return pl.DataFrame([column[kept] for column in columns], orient="col")

    both = pl.concat([interruptions(first), interruptions(second)])
    log, rows = first.log, both.filter(both.is_unique()).to_series().to_numpy()
    return first.inventory.year_of_point[log.places.expand(log.place[rows])[1]]

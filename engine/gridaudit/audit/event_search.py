"""Finds the events of greatest worth without working out that of every event.

Excusing an event cannot save more than all that is owed where it reaches, since no amount is below zero. So events are
tried in the order of a rough estimate, until that upper bound shows that none of the rest can be among the leaders.
"""

from dataclasses import dataclass

import numpy as np

from gridaudit.audit.worth import WorthCalculator, point_of_entities
from gridaudit.law.evaluation import EvaluatedLevel
from gridaudit.law.totals import QuantityKey
from gridaudit.ledger.arrays import NONE, Bools, Floats, Ints, mask_of, sorted_unique, sum_by_group
from gridaudit.ledger.claims import FORCE_MAJEURE
from gridaudit.ledger.ledger import Ledger

LEADERS = 10
FEW_EVENTS = 200  # in a log with no more, every event is tried
# The search may copy so many times the rows of the audit to prove its leaders, and so many rows for any purpose.
_TIMES_ALLOWED, _ROWS_ALLOWED = 8, 2_000_000


class OwedByPoint:
    """What each payment owes at each point over all periods, settled or provisional, in the smallest unit.

    A customer who moved has its whole amount at each of its points, since an event at any of them may change it all.
    """

    def __init__(self, points: int) -> None:
        self.points, self.has_negative = points, False
        self._owed: dict[QuantityKey, Floats] = {}

    def add(self, evaluated: EvaluatedLevel) -> None:
        for payment in evaluated.payments:
            if payment.value.holds.any():
                amounts = payment.settled + payment.provisional
                self.has_negative |= bool(amounts.min() < 0)
                of_each = payment.value.grain.expand(amounts, evaluated.size)
                if evaluated.level.kind == "customer" and (dates := evaluated.scope.ledger.inventory.dates):
                    of_each = sum_by_group(dates.customers.owner, of_each, dates.customers.owners)[
                        dates.customers.owner
                    ]
                key = evaluated.level.name, payment.quantity.name
                self._owed[key] = self.of([key]) + sum_by_group(point_of_entities(evaluated), of_each, self.points)

    def of(self, payments: list[QuantityKey]) -> Floats:
        return sum((self._owed[key] for key in payments if key in self._owed), np.zeros(self.points))


@dataclass(frozen=True)
class EventWorths:
    """By the event's number in the log, as `WorthCalculator.worth` gives them. Those not tried have a NaN `settled`."""

    settled: Floats
    provisional: Floats
    is_final: Bools

    @staticmethod
    def none(numbers: int) -> "EventWorths":
        return EventWorths(np.full(numbers, np.nan), np.zeros(numbers), np.ones(numbers, dtype=bool))

    @property
    def total(self) -> Floats:
        return self.settled + self.provisional

    @property
    def is_tried(self) -> Bools:
        return ~np.isnan(self.settled)


@dataclass(frozen=True)
class SearchResult:
    """No counted event that was not tried is worth more than `bound`. The `leaders` are the best of those tried."""

    worths: EventWorths
    leaders: Ints
    bound: float
    is_proven: bool


def search_events(
    calculator: WorthCalculator, ledger: Ledger, owed: OwedByPoint, is_used: Bools, required: Bools
) -> SearchResult:
    """Try the `required` events and as many others as it takes. `is_used` marks the interruptions that count."""
    log, numbers = ledger.log, len(required)
    exists, is_counted = mask_of(log.event, numbers), counted_events(ledger)
    estimate, bound = _estimate_and_bound(calculator, ledger, owed, is_used)
    bound[log.event[log.cause == FORCE_MAJEURE]] = np.inf  # what is owed says nothing of rows that do not count now
    for_proof = max(_ROWS_ALLOWED, _TIMES_ALLOWED * int(calculator.rows_at_point.sum()))
    worths, rows = EventWorths.none(numbers), calculator.rows_to_copy()
    batch = np.union1d(np.flatnonzero(required), greatest(is_counted & (bound > 0), estimate, LEADERS))
    while True:
        worths.settled[batch], worths.provisional[batch], worths.is_final[batch] = calculator.worth(batch)
        is_tried, total = worths.is_tried, worths.total
        leaders = greatest(is_counted & (total > 0), total, LEADERS)
        to_beat = total[leaders[-1]] if len(leaders) == LEADERS else 0
        may_lead = is_counted & ~is_tried & (bound > to_beat)
        tried, allowed = int(is_tried.sum()), for_proof if may_lead.any() else _ROWS_ALLOWED
        wanted = exists & ~is_tried if exists.sum() <= FEW_EVENTS else may_lead
        batch = greatest(wanted, estimate, max(FEW_EVENTS, 4 * tried) if tried else LEADERS)
        batch = batch[np.cumsum(rows[batch]) <= allowed - calculator.rows_evaluated]
        if not len(batch):
            return SearchResult(worths, leaders, bound[is_counted & ~is_tried].max(initial=0), not may_lead.any())


def counted_events(ledger: Ledger) -> Bools:
    """By number, the events with some row that is not force majeure."""
    log = ledger.log
    return mask_of(log.event[log.cause != FORCE_MAJEURE], len(log.start))


def customer_hours(ledger: Ledger) -> Floats:
    """Of each interruption, for weighing it against others. An unknown number of customers is taken as one."""
    return np.nan_to_num(ledger.customers_hit(), nan=1) * ledger.hours()


def greatest(among: Bools, by: Floats, most: int) -> Ints:
    """Up to so many of the positions that are `among` those marked, in descending order of their values."""
    found = np.flatnonzero(among)
    if 0 < most < len(found):
        found = found[by[found] >= np.partition(by[found], -most)[-most]]
    return found[np.argsort(-by[found], kind="stable")[: max(most, 0)]]


def _estimate_and_bound(
    calculator: WorthCalculator, ledger: Ledger, owed: OwedByPoint, is_used: Bools
) -> tuple[Floats, Floats]:
    """By event: its share, by customer-hours, of what is owed where it reaches, and the whole of that."""
    log, points, reach = ledger.log, owed.points, calculator.reach
    numbers = len(log.start)
    estimate, bound = np.zeros(numbers), np.full(numbers, np.inf if owed.has_negative else 0.0)
    first_at_place = np.append(log.places.members, 0)[log.places.offsets[log.place[ledger.log_row]]]
    point = np.where(ledger.supply == NONE, first_at_place, ledger.point_of_supply[ledger.supply])
    cause = log.cause[ledger.log_row]
    for payments in (reach.own, reach.pooled):
        if (amounts := owed.of(payments)).any():
            area, is_read = np.arange(points), is_used
            if payments is reach.pooled:
                area = reach.pool_of_point
                is_read = is_used if reach.pooled_causes.all() else reach.pooled_causes[cause]
            weight = customer_hours(ledger) * is_read
            amounts, hours = sum_by_group(area, amounts, points), sum_by_group(area[point], weight, points)
            per_hour = amounts / np.where(hours > 0, hours, np.inf)
            estimate += sum_by_group(log.event[ledger.log_row], weight * per_hour[area[point]], numbers)
            event, reached = np.divmod(sorted_unique(calculator.event * points + area[calculator.point]), points)
            may_change = True if payments is reach.own else reach.events_that_may_change_pools()
            bound += sum_by_group(event, amounts[reached], numbers) * may_change
    return estimate, bound

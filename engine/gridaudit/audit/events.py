"""The events that cost most. Their cost is an indication, worked out in floats, and is in no total."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import polars as pl
from polars import col

from gridaudit.law.compute.entities import EntityIndex
from gridaudit.law.compute.grain import EACH
from gridaudit.law.compute.history import History
from gridaudit.law.compute.scopes import PeriodContext
from gridaudit.law.evaluation import EvaluatedLevel
from gridaudit.law.language.nodes import Aggregate, OuterValue, Selection, Variable, walk
from gridaudit.law.language.regulation import Level
from gridaudit.law.language.vocabulary import SLICES
from gridaudit.ledger.arrays import HOUR, NONE, Bools, Floats
from gridaudit.model.audit_tables import CAUSES
from gridaudit.model.periods import Period

_MOST_EVENTS = 15


@dataclass(frozen=True)
class SettledPayment:
    """A payment in one period: the settled amount for each entity or, at the customer level, for each supply."""

    level: Level
    name: str
    period: Period
    amounts: Floats


def settled_payments(evaluated: EvaluatedLevel) -> list[SettledPayment]:
    """What to keep of a period's payments, so that they can later be shared among the events."""
    level, ledger, kept = evaluated.level, evaluated.scope.ledger, []
    for payment in evaluated.payments:
        if level.kind not in SLICES and payment.value.holds.any():
            amounts = payment.value.grain.expand(payment.settled, evaluated.size)
            if level.kind == "customer":
                amounts = np.bincount(ledger.supply_of_customer, amounts, len(ledger.point_of_supply)).astype(
                    np.float64
                )
            kept.append(SettledPayment(level, payment.quantity.name, evaluated.period, amounts / 10**payment.decimals))
    return kept


def costliest_events(
    entity_index: EntityIndex, payments: list[SettledPayment], is_counted: Bools, sets_money: bool
) -> pl.DataFrame:
    """`event`, its local `start`, `cause`, `customers`, `customer_hours` and `cost`, the costliest first.

    `is_counted` marks the interruptions that the regulation counts. Events of equal cost rank by customer-hours.
    """
    ledger = entity_index.ledger
    hours = (ledger.end - ledger.start) / HOUR
    cost = _cost_of_interruptions(entity_index, payments, hours)
    rows = np.flatnonzero(is_counted | (cost > 0))
    event, customers = ledger.log.event[ledger.log_row[rows]], ledger.customers_hit()[rows]
    by_event = pl.DataFrame(
        {"hours": np.bincount(event, np.nan_to_num(customers) * hours[rows]), "cost": np.bincount(event, cost[rows])}
    )
    is_listed = np.isin(event, by_event.with_row_index().top_k(_MOST_EVENTS, by=["cost", "hours", "index"])["index"])

    rows = rows[is_listed]
    interruptions = pl.DataFrame(
        {
            "number": event[is_listed],
            "supply": ledger.supply[rows],
            "customers": customers[is_listed],
            "hours": hours[rows],
            "cost": cost[rows],
            "event": ledger.log.event_names(ledger.log_row[rows]),
            "start": ledger.coverage.local(ledger.start[rows]),
            "cause": pl.Series(CAUSES).gather(ledger.log.cause[ledger.log_row[rows]]),
        },
        nan_to_null=True,
    )
    is_known = col("customers").is_not_null().all()
    hits_others = col("supply").is_first_distinct() | (col("supply") == NONE)
    events = (
        interruptions.sort("start", "cause")
        .group_by("number")
        .agg(
            col("event", "start", "cause").first(),
            customers=pl.when(is_known).then(col("customers").filter(hits_others).sum().cast(pl.Int64)),
            customer_hours=pl.when(is_known).then((col("customers") * col("hours")).sum()),
            cost=col("cost").sum().round_sig_figs(10) if sets_money else pl.lit(None, pl.Float64),
        )
        .drop("number")
    )
    return events.sort("cost", "customer_hours", "event", descending=[True, True, False], nulls_last=True)


def _cost_of_interruptions(entity_index: EntityIndex, payments: list[SettledPayment], hours: Floats) -> Floats:
    """Each amount is shared among the interruptions that it is for, by their hours."""
    cost = np.zeros(len(hours))
    for payment in payments:
        history = History(entity_index.dated, entity_index.ledger.coverage.history_from)
        context = PeriodContext(entity_index, history, payment.period)
        grain = entity_index.supply_grain if payment.level.kind == "customer" else EACH
        pairs = context.entities(payment.level).paired(_paid_for(payment.level, payment.name), False, grain).pairs
        counted_hours = hours[pairs.interruption] * pairs.counts.holds
        hours_of_entity = np.bincount(pairs.entity, counted_hours, len(payment.amounts))
        per_hour = payment.amounts / np.where(hours_of_entity > 0, hours_of_entity, np.inf)
        cost += np.bincount(pairs.interruption, counted_hours * per_hour[pairs.entity], len(cost))
        context.close()
    return cost


def _paid_for(level: Level, name: str) -> Selection:
    """The interruptions that a payment is for: the level's usual ones, unless it reads only some others."""
    usual, read = Selection(level.left_out), list(_selections_read(level, name))
    if usual in read:
        return usual
    return next((selection for selection in read if not _depends_on_entity(selection)), usual)


def _depends_on_entity(selection: Selection) -> bool:
    return any(isinstance(node, OuterValue) for condition in selection.where for node in walk(condition.root))


def _selections_read(level: Level, name: str) -> Iterator[Selection]:
    """The selections in a quantity's formula, and in those of the level's quantities that it reads."""
    waiting, seen = [name], {name}
    while waiting:
        for node in walk(level.quantities[waiting.pop()].formula.root):
            if isinstance(node, Aggregate):
                yield node.selection
            elif isinstance(node, Variable) and node.name in level.quantities.keys() - seen:
                seen.add(node.name)
                waiting.append(node.name)

"""The events that cost most and the feeders that fared worst: indications for the report, worked out in floats."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import polars as pl
from polars import col

from gridaudit.law.compute.entities import EntityIndex
from gridaudit.law.compute.grain import EACH
from gridaudit.law.compute.history import History
from gridaudit.law.compute.scopes import PeriodContext
from gridaudit.law.language.nodes import Aggregate, OuterValue, Selection, Variable, walk
from gridaudit.law.language.regulation import Level
from gridaudit.ledger.arrays import HOUR, NONE, Bools, Floats, common_value
from gridaudit.ledger.ledger import Ledger
from gridaudit.model.audit_tables import CAUSES
from gridaudit.model.periods import Period

_EVENTS, _FEEDERS = 15, 12


@dataclass(frozen=True)
class SettledPayment:
    """A payment in one period: the settled amount for each entity or, at the customer level, for each supply."""

    level: Level
    name: str
    period: Period
    amounts: Floats


def costliest_events(
    entity_index: EntityIndex, paid: list[SettledPayment], used: Bools, sets_money: bool
) -> pl.DataFrame:
    ledger = entity_index.ledger
    hours = (ledger.end - ledger.start) / HOUR
    cost = np.zeros(len(hours))
    for payment in paid:
        context = PeriodContext(entity_index, History(entity_index.dated, ledger.coverage.history_from), payment.period)
        scope, grain = (
            context.entities(payment.level),
            entity_index.supply_grain if payment.level.kind == "customer" else EACH,
        )
        pairs = scope.paired(_behind(payment.level, payment.name), False, grain).pairs
        weight = hours[pairs.interruption] * pairs.counts.holds
        whole = np.bincount(pairs.entity, weight, len(payment.amounts))
        share = payment.amounts / np.where(whole > 0, whole, np.inf)
        cost += np.bincount(pairs.interruption, weight * share[pairs.entity], len(cost))
        context.close()
    rows = np.flatnonzero(used | (cost > 0))
    event, customers = ledger.log.event[ledger.log_row[rows]], ledger.customers_hit()[rows]
    by_event = [np.bincount(event, each) for each in (np.nan_to_num(customers) * hours[rows], cost[rows])]
    chosen = np.isin(
        event,
        pl.DataFrame(by_event, ["hours", "cost"])
        .with_row_index()
        .top_k(_EVENTS, by=["cost", "hours", "index"])["index"],
    )
    rows, event, customers = rows[chosen], event[chosen], customers[chosen]
    hits = pl.DataFrame(
        {
            "number": event,
            "supply": ledger.supply[rows],
            "customers": customers,
            "hours": hours[rows],
            "cost": cost[rows],
        },
        nan_to_null=True,
    )
    hits = hits.with_columns(
        event=ledger.log.event_names(ledger.log_row[rows]),
        start=ledger.coverage.local(ledger.start[rows]),
        cause=pl.Series(CAUSES).gather(ledger.log.cause[ledger.log_row[rows]]),
    )
    is_known, is_new = col("customers").is_not_null().all(), col("supply").is_first_distinct() | (col("supply") == NONE)
    events = (
        hits.sort("start", "cause")
        .group_by("number")
        .agg(
            col("event", "start", "cause").first(),
            customers=pl.when(is_known).then(col("customers").filter(is_new).sum().cast(pl.Int64)),
            customer_hours=pl.when(is_known).then((col("customers") * col("hours")).sum()),
            cost=col("cost").sum() if sets_money else pl.lit(None, pl.Float64),
        )
    )
    return events.drop("number").sort(
        "cost", "customer_hours", "event", descending=[True, True, False], nulls_last=True
    )


def worst_feeders(ledger: Ledger) -> pl.DataFrame:
    """A counted row that spans feeders cannot be shared among them, and is left out."""
    points, places = ledger.inventory.points, ledger.log.places
    if "feeder" not in points or "customers" not in points:
        return pl.DataFrame(
            schema={"id": pl.String, "customers": pl.Int64, "interruptions": pl.Float64, "hours": pl.Float64}
        )
    feeder = points["feeder"].rank("dense").cast(pl.Int64).fill_null(0).to_numpy()
    place, point = places.pairs()
    of_place = np.maximum(common_value(place, places.size, feeder[point]), 0)
    rows = np.flatnonzero(ledger.during(ledger.coverage.period))
    supply, hit = ledger.supply[rows], ledger.customers_hit()[rows]
    owner = np.where(
        supply == NONE, of_place[ledger.log.place[ledger.log_row[rows]]], feeder[ledger.point_of_supply[supply]]
    )
    size, hours = feeder.max() + 1, (ledger.end - ledger.start)[rows] / HOUR
    served = np.bincount(feeder, points["customers"].cast(pl.Float64).to_numpy(), size)
    totals = {
        "customers": served,
        "interruptions": np.bincount(owner, hit, size),
        "hours": np.bincount(owner, hit * hours, size),
    }
    feeders = (
        pl.DataFrame(totals)
        .cast(pl.Float64)[1:]
        .with_columns(id=points["feeder"].drop_nulls().unique().sort())
        .drop_nans()
    )
    per_customer = col("interruptions", "hours") / col("customers")
    feeders = feeders.filter(col("customers") > 0).select("id", col("customers").cast(pl.Int64), per_customer)
    return feeders.sort("hours", "id", descending=[True, False]).head(_FEEDERS)


def _behind(level: Level, name: str) -> Selection:
    """The interruptions that a payment is for: the level's usual ones, unless it reads only some others."""
    usual, read = Selection(level.left_out), list(_selections(level, name))
    plain = [
        each for each in read if not any(isinstance(node, OuterValue) for f in each.where for node in walk(f.root))
    ]
    return usual if usual in read or not plain else plain[0]


def _selections(level: Level, name: str) -> Iterator[Selection]:
    waiting, seen = [name], {name}
    while waiting:
        for node in walk(level.quantities[waiting.pop()].formula.root):
            if isinstance(node, Aggregate):
                yield node.selection
            elif isinstance(node, Variable) and node.name in level.quantities.keys() - seen:
                seen.add(node.name)
                waiting.append(node.name)

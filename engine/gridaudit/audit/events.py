"""The table of the claims and of the events that matter most, each with its exact worth."""

from decimal import Decimal

import numpy as np
import polars as pl
from polars import col

from gridaudit.audit.event_search import (
    FEW_EVENTS,
    LEADERS,
    EventWorths,
    OwedByPoint,
    counted_events,
    customer_hours,
    greatest,
    search_events,
)
from gridaudit.audit.results import EventRanking
from gridaudit.audit.worth import WorthCalculator
from gridaudit.law.compute.entities import EntityIndex
from gridaudit.law.evaluation import ConfiguredRegulation
from gridaudit.ledger.arrays import NONE, Bools, Floats, mask_of, sum_by_group
from gridaudit.ledger.claims import claim_statuses, has_claim
from gridaudit.ledger.ledger import Ledger
from gridaudit.model.claim_table import CLAIM_STATUSES


def rank_events(
    law: ConfiguredRegulation, ledger: Ledger, index: EntityIndex, owed: OwedByPoint, is_used: Bools
) -> EventRanking:
    """`is_used` marks the interruptions of the index's ledger that the regulation counts."""
    log, numbers, judged = ledger.log, len(ledger.log.start), index.ledger
    size = sum_by_group(log.event[judged.log_row], customer_hours(judged) * is_used, numbers)
    is_largest = mask_of(greatest(size > 0, size, LEADERS), numbers)
    is_listed = mask_of(log.event[has_claim(log, *CLAIM_STATUSES)], numbers)
    worths, unlisted_at_most = EventWorths.none(numbers), None
    if numbers and any(q.block.payment for level in law.regulation.levels.values() for q in level.quantities.values()):
        found = search_events(WorthCalculator(law, index, ledger), judged, owed, is_used, is_listed)
        worths = found.worths
        is_ranked = worths.total >= found.bound
        if worths.is_tried.sum() > FEW_EVENTS or found.bound:
            is_ranked &= worths.total > 0
        is_listed[greatest(is_ranked, worths.total, FEW_EVENTS)] = True
        is_listed[found.leaders] = True
        if not found.is_proven:
            unlisted_at_most = Decimal(found.bound).scaleb(-law.regulation.decimals)
    else:
        is_listed |= is_largest

    is_unknown = (worths.settled == 0) & ~worths.is_final  # zero would read as an event that costs nothing
    decimals = law.regulation.decimals
    table = _described(judged, is_listed).select(
        "id",
        "claim",
        _money(np.where(is_unknown, np.nan, worths.settled)[is_listed], decimals).alias("worth"),
        _money(np.where(worths.provisional == 0, np.nan, worths.provisional)[is_listed], decimals).alias(
            "worth_provisional"
        ),
        pl.Series("unsettled", ~worths.is_final[is_listed]),
        pl.Series("excused", ~counted_events(ledger)[is_listed]),
        pl.exclude("id", "claim"),
    )
    order = pl.sum_horizontal("worth", "worth_provisional"), col("customer_hours"), col("id")
    table = table.sort(order, descending=[True, True, False], nulls_last=True)
    largest = _described(judged, is_largest).sort("customer_hours", "id", descending=[True, False], nulls_last=True)
    return EventRanking(table, unlisted_at_most, largest)


def _described(ledger: Ledger, is_listed: Bools) -> pl.DataFrame:
    """The `id`, `claim`, `start`, `cause`, `customers` and `customer_hours` of these events, in order of number.

    The cause is that which the file gives to the earliest row.
    """
    log = ledger.log
    rows = np.flatnonzero(is_listed[log.event])
    rows = rows[np.lexsort((log.cause[rows], log.start[rows], log.event[rows]))]
    numbers, first = np.unique(log.event[rows], return_index=True)
    rows = rows[first]

    own = np.flatnonzero(is_listed[log.event[ledger.log_row]])
    number, supply, supplies = log.event[ledger.log_row[own]], ledger.supply[own], len(ledger.point_of_supply)
    hit, point = (number * (supplies + 1) + each for each in (supply, ledger.point_of_supply[supply]))
    interruptions = pl.DataFrame(
        {
            "number": number,
            "supply": supply,
            "is_counted_with_point": np.isin(supply, ledger.inheriting) & np.isin(point, hit),
            "customers": ledger.customers_hit()[own],
            "hours": ledger.hours()[own],
        }
    )
    hits_others = (col("supply").is_first_distinct() & ~col("is_counted_with_point")) | (col("supply") == NONE)
    sizes = interruptions.group_by("number").agg(
        customers=col("customers").filter(hits_others).sum(),
        customer_hours=(col("customers") * col("hours")).sum().round(6),
    )
    events = pl.DataFrame(
        {
            "number": numbers,
            "id": log.event_names(rows),
            "claim": claim_statuses(log, rows),
            "start": ledger.coverage.local(log.start[rows]).dt.strftime("%Y-%m-%d %H:%M:%S"),
            "cause": log.frame["cause"].gather(rows).cast(pl.String),
        }
    )
    events = events.join(sizes, on="number", how="left", maintain_order="left").drop("number")
    return events.with_columns(col("customers", "customer_hours").fill_null(0).fill_nan(None)).cast(
        {"customers": pl.Int64}
    )


def _money(units: Floats, decimals: int) -> pl.Series:
    amounts = [None if np.isnan(each) else Decimal(each).scaleb(-decimals) for each in units]
    return pl.Series(amounts, dtype=pl.Decimal(38, decimals))

"""The feeders that fared worst, and the rows of a level with the largest figures."""

import polars as pl
from polars import col

from gridaudit.audit.results import LevelResult
from gridaudit.ledger.feeder_totals import feeder_totals
from gridaudit.ledger.ledger import Ledger

_MOST_FEEDERS, _MOST_ROWS = 12, 10


def worst_feeders(ledger: Ledger) -> pl.DataFrame:
    """The feeders with most hours per customer in the period, whatever the cause.

    The columns are `id`, `customers`, and `interruptions` and `hours` per customer. A feeder that lacks a count is
    left out.
    """
    feeders = feeder_totals(ledger, ledger.during(ledger.coverage.period)).drop_nulls().filter(col("customers") > 0)
    per_customer = feeders.select(
        "id",
        col("customers").round().cast(pl.Int64),
        interruptions=col("customer_interruptions") / col("customers"),
        hours=col("customer_hours") / col("customers"),
    )
    return per_customer.sort("hours", "id", descending=[True, False]).head(_MOST_FEEDERS)


def largest_rows(level: LevelResult, columns: list[str]) -> pl.DataFrame:
    """The rows of the level's table in which these columns add up to most, and to more than zero."""
    size = pl.sum_horizontal(columns).cast(pl.Float64)
    sizes = (rows.select(size.filter(size > 0).top_k(_MOST_ROWS)) for rows in level.rows.frames(*columns))
    least = pl.concat(sizes).to_series().top_k(_MOST_ROWS).min()
    if least is None:
        return pl.DataFrame(schema=level.rows.schema)
    largest = pl.concat(rows.filter(size >= least) for rows in level.rows.frames())
    return largest.sort(size, "id", "period", descending=[True, False, False]).head(_MOST_ROWS)

"""Rows that give their minutes added up over the customers hit, and no end."""

from collections.abc import Callable
from dataclasses import replace

import polars as pl
from polars import col

from gridaudit.ledger.log import says_how_many
from gridaudit.model.messages import msg
from gridaudit.model.table import ROW, Table

_MICROSECONDS_A_MINUTE = 60_000_000
_MOST_MINUTES = 10**6  # nearly two years, which a later check refuses


def with_mean_durations(table: Table, customers_served: Callable[[Table], pl.DataFrame]) -> Table:
    """The log with an end for each such row, after the mean time that its customers were without supply.

    A row with an empty count hit everyone at its place. `customers_served` gives `_row` and `served` for some rows.
    """
    frame = table.frame
    if "customer_minutes" not in frame:
        return table
    lacks_end = col("end").is_null() & col("customer_minutes").is_not_null()
    hit = pl.when(col("customer").is_not_null()).then(1.0).otherwise(col("customers"))
    whole = frame.filter(lacks_end, hit.is_null(), ~says_how_many(frame))
    if whole.height:
        served = customers_served(replace(table, frame=whole.with_columns(end="start")))
        hit = hit.fill_null(col(ROW).replace_strict(served[ROW], served["served"].fill_nan(None), default=None))
    minutes = pl.when(col("customer_minutes") == 0).then(0).when(hit > 0).then(col("customer_minutes") / hit)
    lasted = pl.duration(microseconds=(minutes.clip(0, _MOST_MINUTES) * _MICROSECONDS_A_MINUTE).round().cast(pl.Int64))
    table = replace(table, frame=frame.with_columns(col("end").fill_null(col("start") + lasted)))
    return table.flag(
        lacks_end & ~table.is_bad(),
        "customer_minutes_without_customers",
        msg(
            "{n} row with customer-minutes and no known number of customers",
            "{n} rows with customer-minutes and no known number of customers",
        ),
        ["customer_minutes", "customers"],
        msg("Check its place, and fill in the customers that it hit or its end."),
    )

"""Who is owed what, and the totals of each control period. An unsettled amount is an empty cell of a level's table."""

import polars as pl
from polars import col

from gridaudit.audit.results import LevelResult, PaymentResult


def amounts_due(level: LevelResult, payment: PaymentResult) -> pl.DataFrame:
    """`id`, `period` and `amount`, wherever that is not zero. An unsettled amount is listed with what it `needs`."""
    amount = col(payment.quantity.name)
    frames = level.rows.frames("id", "period", payment.quantity.name, "needs")
    return pl.concat(rows.filter(amount.ne_missing(0)) for rows in frames).select(
        "id", "period", amount=amount, needs=pl.when(amount.is_null()).then(col("needs").cast(pl.String))
    )


def totals_by_period(level: LevelResult, payment: PaymentResult) -> pl.DataFrame:
    """`period`, how many `payees` are owed something, how many amounts are `unsettled`, and the `total`.

    The total is empty if no amount of the period is settled.
    """
    amount = col(payment.quantity.name)
    totals = (
        level.rows.select("period", payment.quantity.name)
        .group_by("period")
        .agg(
            payees=(amount != 0).sum(),
            unsettled=amount.null_count(),
            total=pl.when(amount.count() > 0).then(amount.sum()),
        )
    )
    return totals.sort(col("period").cast(pl.String))

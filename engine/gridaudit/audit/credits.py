"""Sets what each customer is owed against what the bills have already credited."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

import polars as pl
from polars import col

from gridaudit.audit.carried_columns import carried_columns
from gridaudit.audit.conversion import billed_currency, conversion
from gridaudit.audit.credit_results import Credits, CreditTotals
from gridaudit.audit.paid import KEY, Paid, control_periods, money_type, sum_of_payments
from gridaudit.audit.results import LevelResult, RegulationResult
from gridaudit.law.compute.needs import SILENCE
from gridaudit.ledger.records import Records
from gridaudit.model.caveats import Caveat
from gridaudit.model.messages import msg
from gridaudit.model.periods import Period
from gridaudit.read.scenario import Scenario

_AMOUNTS = ("amount", "paid", "balance", "balance_billed")


def credits_of(law: RegulationResult, paid: Paid, scenario: Scenario, records: Records) -> Credits:
    levels = [level for level in law.levels if level.kind == "customer" and level.payments]
    table = _balances(levels, paid.amounts, law.regulation.decimals)
    currency, decimals = billed_currency(scenario, law.regulation)
    periods = control_periods(law.regulation, records.coverage.period)
    # Even with nothing to convert, bills in another currency must have some rate.
    to_convert = table.drop_nulls("balance")["period"].unique().sort().to_list() or list(periods)[:1]
    conversions = {period: conversion(scenario, law.regulation, period) for period in to_convert}
    billed = [
        pl.when(col("period") == period).then(each.of_column(table["balance"])) for period, each in conversions.items()
    ]
    table = table.with_columns(balance_billed=pl.coalesce(*billed, pl.lit(None, money_type(decimals))))
    totals = _totals(table, currency, bool(periods))
    return Credits(
        table=_with_carried_columns(table, scenario, records, periods),
        totals=totals,
        rates={period: each.rate for period, each in conversions.items() if currency != law.currency},
        needs={SILENCE: SILENCE} | {text: needs for level in levels for text, needs in level.needs.items()},
        caveats=(*_caveats(law, totals, records), *paid.caveats),
    )


def _balances(levels: Sequence[LevelResult], paid: pl.DataFrame, decimals: int) -> pl.DataFrame:
    """A customer who was paid and has no row in any level, as one who had left, is owed nothing."""
    zero, amount = pl.lit(0, money_type(decimals)), col("amount")
    was_paid = col("id").is_in(paid["id"].implode())
    parts = [paid.select(*KEY, amount=zero, paid="paid", needs=pl.lit(None, pl.String))]
    for level in levels:
        names = [payment.quantity.name for payment in level.payments]
        rows = pl.concat(
            part.select(*KEY, "needs", amount=sum_of_payments(names, decimals)).filter(amount.ne_missing(0) | was_paid)
            for part in level.rows.frames(*KEY, "needs", *names)
        )
        needs = col("needs").cast(pl.String)
        is_minimum = needs.str.contains(SILENCE, literal=True)
        shown = pl.when(amount.is_null()).then(needs).when(is_minimum).then(pl.lit(str(SILENCE)))
        parts.append(rows.select(col(KEY).cast(pl.String), amount, paid=zero, needs=shown))
    sums = (
        pl.concat(parts)
        .group_by(KEY)
        .agg(pl.when(amount.null_count() == 0).then(amount.sum()), col("paid").sum(), col("needs").max())
    )
    listed = sums.filter(amount.ne_missing(0) | (col("paid") != 0))
    return listed.with_columns(balance=amount - col("paid")).sort(KEY)


def _with_carried_columns(
    table: pl.DataFrame, scenario: Scenario, records: Records, periods: dict[str, Period]
) -> pl.DataFrame:
    """A dated customer has the cells of its last day in each period. A header like one of ours gets a number."""
    inventory, last_day = records.inventory, records.coverage.period.last
    if inventory.dates is None or not periods:
        carried, key = carried_columns(scenario, inventory, last_day), ["id"]
    else:
        listed = col("id").is_in(table["id"].implode())
        carried = pl.concat(
            carried_columns(scenario, inventory, days.last).filter(listed).with_columns(_period=pl.lit(label))
            for label, days in periods.items()
        )
        key = ["id", "_period"]
    carried = carried.rename({name: f"{name} (2)" for name in carried.columns if name in table and name != "id"})
    joined = table.join(carried, left_on=KEY[: len(key)], right_on=key, how="left", maintain_order="left")
    return joined.select(*KEY, *_AMOUNTS, *(name for name in carried.columns if name not in key), "needs")


def _totals(table: pl.DataFrame, currency: str, has_periods: bool) -> CreditTotals:
    unsettled = table["amount"].null_count()
    is_known = has_periods and (table["amount"].count() > 0 or not unsettled)

    def total(cells: pl.Expr) -> Decimal | None:
        return table.select(cells.sum()).item() if is_known else None

    balance, billed = col("balance"), col("balance_billed")
    return CreditTotals(
        rows=table.height,
        unsettled=unsettled,
        amount=total(col("amount")),
        paid=table.select(col("paid").sum()).item(),
        to_credit=total(balance.filter(balance > 0)),
        overpaid=total(-balance.filter(balance < 0)),
        billed_currency=currency,
        to_credit_billed=total(billed.filter(balance > 0)),
        overpaid_billed=total(-billed.filter(balance < 0)),
    )


def _caveats(law: RegulationResult, totals: CreditTotals, records: Records) -> Iterator[Caveat]:
    if last := records.coverage.is_open(records.coverage.period) and records.coverage.history_to:
        text = msg(
            "The log is complete only up to {day}. A credit that later interruptions could change is not settled, "
            "and must wait for its period to end.",
            day=last,
        )
        yield Caveat("credits_of_open_period", text)
    if law.is_minimum:
        text = msg(
            "The log has days without rows that nobody has confirmed, so these credits are a minimum: more may be due, "
            "also to customers who are not listed, and a negative balance is not yet an overpayment."
        )
        yield Caveat("credits_are_a_minimum", text, msg("Complete or confirm the log before you bill them."))
    if totals.unsettled:
        text = msg(
            "{n} credit is not settled. Its amount and balance are empty, which does not mean zero.",
            "{n} credits are not settled. Their amounts and balances are empty, which does not mean zero.",
            n=totals.unsettled,
        )
        yield Caveat("credits_not_settled", text, msg("The last column says what is needed."))
    for level in law.levels:
        for payment in level.payments if level.kind != "customer" else ():
            if payment.total or payment.unsettled:
                text = msg(
                    "What is owed at the level “{level}” ({payment}) is on no bill, and is not in this list.",
                    level=level.title,
                    payment=payment.quantity.title,
                )
                yield Caveat("not_owed_to_customers", text)

"""What has already been credited to each customer, as sealed records give it."""

from collections.abc import Sequence

import polars as pl
from polars import col

from gridaudit.audit.paid import (
    KEY,
    Paid,
    control_periods,
    crediting_levels,
    first_few,
    money_type,
    nothing_paid,
    of_other_periods,
    sum_of_payments,
    to_unknown_customers,
)
from gridaudit.law.language.regulation import Regulation
from gridaudit.ledger.records import Records
from gridaudit.model.caveats import Caveat
from gridaudit.model.errors import InputError, Problem
from gridaudit.model.messages import listed, msg
from gridaudit.read.record.sealed import SealedRecord


def paid_by_records(sealed: Sequence[SealedRecord], regulation: Regulation, records: Records) -> Paid:
    """Each amount that a record settled is taken as paid in full. Of several records, the latest to settle it holds."""
    audited = list(control_periods(regulation, records.coverage.period))
    parts, caveats = [nothing_paid(regulation).amounts], []
    for record in _oldest_first(sealed):
        if regulation.id not in record.summary["regulations"]:
            text = msg(
                "The record {file} does not have this regulation, so it paid nothing under it.", file=record.file
            )
            caveats.append(Caveat("record_without_regulation", text))
            continue
        parts.append(_settled_in(record, regulation))
        is_known = col("id").is_in(records.inventory.customers["id"].implode())
        if len(unknown := parts[-1].filter(col("period").is_in(audited), col("paid") != 0, ~is_known)["id"]):
            remedy = msg("Add them there, with the day on which they left if they did.")
            details = (listed(first_few(unknown.unique().sort())),)
            message = to_unknown_customers(records).given(n=len(unknown))
            raise InputError(Problem(record.file, message, remedy, details=details, code="paid_to_unknown_customer"))
    amounts = pl.concat(parts).unique(KEY, keep="last", maintain_order=True).filter(col("paid") != 0)
    is_audited = col("period").is_in(audited)
    return Paid(amounts.filter(is_audited), (*caveats, *of_other_periods(amounts.filter(~is_audited)["period"])))


def _oldest_first(sealed: Sequence[SealedRecord]) -> list[SealedRecord]:
    """Of two that were sealed within the same second, one that read the other is the later."""
    fingerprints = {record.fingerprint for record in sealed}
    return sorted(sealed, key=lambda record: (record.date, len(fingerprints & set(record.summary["inputs"].values()))))


def _settled_in(record: SealedRecord, regulation: Regulation) -> pl.DataFrame:
    """Where the record left an amount unsettled, what it knew to have been paid before still stands."""
    summary, decimals = record.summary["regulations"][regulation.id], regulation.decimals
    if summary["currency"] != regulation.currency:
        message = msg(
            "the record has {regulation} in {theirs}, and it now pays in {ours}",
            regulation=regulation.id,
            theirs=summary["currency"] or "-",
            ours=regulation.currency,
        )
        remedy = msg("Give what was paid as a table, in {currency}.", currency=regulation.currency)
        raise InputError(Problem(record.file, message, remedy, code="paid_in_other_currency"))
    parts = [nothing_paid(regulation).amounts]
    for level in crediting_levels(regulation):
        if names := [each["quantity"] for each in summary["payments"] if each["level"] == level.name]:
            table = record.table(f"{regulation.id}/{level.name}")
            parts.append(table.select(col(KEY).cast(pl.String), paid=sum_of_payments(names, decimals)))
    paid = col("paid")
    amounts = pl.concat(parts).group_by(KEY).agg(pl.when(paid.null_count() == 0).then(paid.sum())).drop_nulls()
    if (name := f"{regulation.id}/credits") not in record.table_names or "credits" not in summary:
        return amounts
    listed_there = record.text_table(name).select(
        *KEY, pl.coalesce("amount", paid).cast(money_type(decimals)).alias("paid")
    )
    return pl.concat([amounts, listed_there]).unique(KEY, keep="last", maintain_order=True)

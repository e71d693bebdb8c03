"""Credits in words, as sheets and on a page. An audit shows them too, where the scenario has `billing` or `paid`."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict, replace

import polars as pl
from polars import col

from gridaudit.audit.credit_results import ChangesSinceRecord, Credits
from gridaudit.audit.results import Audit, RegulationResult
from gridaudit.model.claim_table import CLAIM_STATUSES
from gridaudit.model.messages import Language, Message, joined, msg
from gridaudit.model.titles import CAUSES
from gridaudit.report.audit.titles import event_title
from gridaudit.report.sheets import Cell, HeadingRow, titled
from gridaudit.report.terminal import aligned

MOST_ROWS = 20
_MOST_NAMED = 6
_KINDS = {"event": msg("Event"), "claim": msg("Claim of force majeure"), "setting": msg("Setting"), "file": msg("File")}
_CHANGES = {
    "added": msg("New", context="since a sealed record"),
    "removed": msg("No longer there", context="since a sealed record"),
    "changed": msg("Differs", context="since a sealed record"),
}
_CHANGE_HEADINGS = {
    "kind": msg("What", context="changed since a sealed record"),
    "change": msg("Change"),
    "column": msg("Column"),
    "before": msg("In the record"),
    "after": msg("Now"),
}


def credited(audit: Audit) -> list[tuple[RegulationResult, Credits]]:
    return [(law, law.credits) for law in audit.regulations if law.credits]


def credit_tables(audit: Audit) -> dict[str, pl.DataFrame]:
    tables = {f"{law.id}/credits": credits.table for law, credits in credited(audit)}
    if audit.changes:
        parts = (each.table.select(pl.lit(each.file).alias("record"), pl.all()) for each in audit.changes)
        tables["changes"] = pl.concat(parts)
    return tables


def credit_currencies(audit: Audit) -> dict[str, dict[str, str]]:
    return {
        f"{law.id}/credits": dict.fromkeys(("amount", "paid", "balance"), law.currency)
        | {"balance_billed": credits.totals.billed_currency}
        for law, credits in credited(audit)
    }


def credit_summary(credits: Credits) -> dict[str, object]:
    caveats = [caveat.summary() for caveat in credits.caveats]
    return asdict(credits.totals) | {"exchange_rates": credits.rates, "caveats": caveats}


def credit_lines(audit: Audit, t: Language) -> Iterator[str]:
    rows = [[t("Credits"), t("Owed"), t("Already paid"), t("To credit"), t("Overpaid"), t("Not settled")]]
    for law, credits in credited(audit):
        totals = credits.totals
        own = (t.money(amount, law.currency) for amount in (totals.amount, totals.paid))
        billed = (t.money(each, totals.billed_currency) for each in (totals.to_credit_billed, totals.overpaid_billed))
        rows.append([law.id, *own, *billed, t.number(totals.unsettled)])
    if len(rows) > 1:
        yield ""
        yield from aligned(rows)
        yield from (f"  {text}" for text in _remarks(audit, t))


def credit_figures(audit: Audit, t: Language) -> Iterator[Sequence[Cell]]:
    if credited(audit):
        yield []
        own, billed = (t("Owed"), t("Already paid"), t("Currency")), (t("To credit"), t("Overpaid"), t("Currency"))
        yield HeadingRow([t("Credits"), *own, *billed, t("Not settled")])
    for law, credits in credited(audit):
        totals = credits.totals
        in_bills = totals.to_credit_billed, totals.overpaid_billed, totals.billed_currency
        yield [law.id, totals.amount, totals.paid, law.currency, *in_bills, totals.unsettled]
    yield from ([text] for text in _remarks(audit, t))


def _remarks(audit: Audit, t: Language) -> Iterator[str]:
    for law, credits in credited(audit):
        if credits.rates:
            yield f"{law.id}: {t(rates_text(law, credits))}"
        yield from (f"{law.id}: {t(caveat.in_full)}" for caveat in credits.caveats)
    yield from (t(changes_text(changes)) for changes in audit.changes)


def rates_text(law: RegulationResult, credits: Credits) -> Message:
    ours, distinct = credits.totals.billed_currency, set(credits.rates.values())
    rates = [joined([rate, f"({period})"]) for period, rate in credits.rates.items()] if len(distinct) > 1 else distinct
    return msg("Exchange rate, in {ours} for one {theirs}: {rates}.", ours=ours, theirs=law.currency, rates=list(rates))


def changes_text(changes: ChangesSinceRecord) -> Message:
    """One sentence that names the first few events and inputs."""
    file, day = changes.file, changes.sealed_on
    if changes.table.is_empty():
        return msg("No event or input has changed since the record {file} of {day}.", file=file, day=day)
    changed = changes.table.select("kind", "id").unique(maintain_order=True)
    names = [
        msg("the claim for {event}", event=name) if kind == "claim" else _id_title(changes, kind, name)
        for kind, name in changed.head(_MOST_NAMED).iter_rows()
    ]
    if changed.height > _MOST_NAMED:
        names.append(msg("and {n} more", n=changed.height - _MOST_NAMED))
    return msg("Changed since the record {file} of {day}: {names}.", names=names, file=file, day=day)


def _id_title(changes: ChangesSinceRecord, kind: str, name: str) -> Message:
    if kind == "setting":
        return changes.titles[name]
    return joined([name]) if kind == "file" else event_title(name)


def credits_sheet(law: RegulationResult, credits: Credits, t: Language) -> pl.DataFrame:
    """One header row and nothing but the rows under it, so that a billing system can load it."""
    headings = {
        "id": msg("Customer"),
        "amount": joined([msg("Owed"), f"({law.currency})"]),
        "paid": joined([msg("Already paid"), f"({law.currency})"]),
        "balance": joined([msg("Balance"), f"({law.currency})"]),
        "balance_billed": joined([msg("Balance on the bill"), f"({credits.totals.billed_currency})"]),
        "needs": msg("Needs"),
    }
    return titled(credits.table, t, headings, {"needs": credits.needs, "cause": {}})


def largest_balances(law: RegulationResult, credits: Credits, t: Language) -> pl.DataFrame:
    """For the page. The unsettled come last, and the column of needs only if it says something."""
    rows = credits.table.sort(col("balance").abs(), descending=True, nulls_last=True, maintain_order=True)
    rows = rows.head(MOST_ROWS)
    sheet = credits_sheet(law, replace(credits, table=rows), t)
    return sheet if rows["needs"].count() else sheet[:, :-1]


def changes_sheet(changes: ChangesSinceRecord, t: Language, most: int | None = None) -> pl.DataFrame:
    table = changes.table if most is None else changes.table.head(most)
    kind, values = col("kind"), []
    for side in ("before", "after"):
        statuses, causes = ({code: t(title) for code, title in each.items()} for each in (CLAIM_STATUSES, CAUSES))
        values.append(
            pl.when(kind == "claim")
            .then(col(side).replace(statuses))
            .when(col("column") == "cause")
            .then(col(side).str.replace_many(causes))
            .when(kind == "file")
            .then(col(side).str.head(12) + "…")
            .otherwise(col(side))
        )
    ids = pl.Series("id", [t(_id_title(changes, *row)) for row in table.select("kind", "id").iter_rows()], pl.String)
    codes = {"kind": _KINDS, "change": _CHANGES, "column": changes.titles}
    return titled(table.with_columns(ids, *values), t, _CHANGE_HEADINGS, codes)


def credit_sheets(audit: Audit, t: Language) -> Iterator[tuple[str, pl.DataFrame]]:
    for law, credits in credited(audit):
        yield f"{t('Credits')} {law.id}", credits_sheet(law, credits, t)
    for changes in audit.changes:
        yield f"{t('Changes since')} {changes.file}", changes_sheet(changes, t)

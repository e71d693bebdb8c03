"""An overview as a result: its table, its summary and its views."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from functools import partial

import polars as pl

from gridaudit.compare.overview import Overview, TrendStep
from gridaudit.law.verdicts import VERDICT_TITLES
from gridaudit.model.messages import Language, msg
from gridaudit.report.compare.summary import signed
from gridaudit.report.overview import wording
from gridaudit.report.page import render
from gridaudit.report.result import Result, Views, make_result
from gridaudit.report.sheets import Cell, HeadingRow, titled
from gridaudit.report.terminal import aligned

_TITLE = msg("Overview of the audits")
_COLUMNS = {
    "name": (pl.String, msg("Company")),
    "regulation": (pl.String, msg("Regulation")),
    "period": (pl.String, msg("Period")),
    "verdict": (pl.String, msg("Verdict")),
    "checks": (pl.Int64, msg("Checks")),
    "violations": (pl.Int64, msg("Violations")),
    "not_evaluated": (pl.Int64, msg("Not evaluated")),
    "currency": (pl.String, msg("Currency")),
    "owed": (pl.String, msg("Owed")),
    "unsettled": (pl.Int64, msg("Amounts not settled")),
    "provisional": (pl.Boolean, msg("Period under way")),
    "accrued": (pl.String, msg("Accrued")),
    "pending_claims": (pl.Int64, msg("Pending claims")),
    "at_stake": (pl.String, msg("At stake")),
    "is_minimum": (pl.Boolean, msg("The log may be incomplete")),
    "what_if": (pl.Boolean, msg("What-if: not in force")),
    "skipped_rows": (pl.Int64, msg("Skipped rows")),
    "previous_period": (pl.String, msg("Previous period")),
    "violations_change": (pl.Int64, msg("Change in violations")),
    "owed_change": (pl.String, msg("Change in the amount owed")),
    "fingerprint": (pl.String, msg("Fingerprint")),
    "source": (pl.String, msg("Result")),
}
_AMOUNTS = ("owed", "accrued", "at_stake", "owed_change")


def overview_result(overview: Overview) -> Result:
    schema = {column: dtype for column, (dtype, _) in _COLUMNS.items()}
    table = pl.DataFrame([_row(step) for step in overview.steps], schema=schema)
    names = list(dict.fromkeys(line.audit.name for line in overview.lines))
    return make_result(
        "overview",
        name=", ".join(names),
        inputs=overview.hashes,
        tables={"overview": table},
        views=Views(
            lines=partial(_lines, overview),
            page=partial(_page, overview, names),
            sheets=partial(_sheets, overview, table),
            figures=partial(_figures, overview),
        ),
        summary={
            "verdicts": _verdict_counts(overview),
            "totals": {
                total.currency: {
                    "owed": total.owed,
                    "results": len(total.lines),
                    "may_owe_more": total.may_owe_more,
                    "counts_twice": total.counts_twice,
                }
                for total in overview.totals
            },
        },
    )


def _row(step: TrendStep) -> dict[str, object]:
    """Amounts are text here, since each currency has its own decimals."""
    line = step.point.line
    audit, law = line.audit, line.law
    amounts = {"owed": law.owed, "accrued": law.accrued, "at_stake": line.at_stake, "owed_change": step.owed_change}
    counts = {"verdict", "checks", "violations", "not_evaluated", "currency", "unsettled", "is_minimum", "what_if"}
    return {
        "name": audit.name,
        "regulation": line.regulation,
        "period": audit.period.label,
        **law.model_dump(include=counts),
        **{column: None if amount is None else f"{amount:f}" for column, amount in amounts.items()},
        "provisional": line.is_provisional,
        "pending_claims": law.pending_claims.claims if law.pending_claims else 0,
        "skipped_rows": audit.skipped_rows,
        "previous_period": step.before.period.label if step.before else None,
        "violations_change": step.violations_change,
        "fingerprint": audit.seal.fingerprint if audit.seal else None,
        "source": line.source,
    }


def _verdict_counts(overview: Overview) -> dict[str, int]:
    """What-ifs are no obligation, and are not counted."""
    verdicts = [line.law.verdict for line in overview.lines if not line.law.what_if]
    return {verdict: sum(each == verdict for each in verdicts) for verdict in VERDICT_TITLES}


def _lines(overview: Overview, t: Language) -> Iterator[str]:
    yield t(_TITLE)
    yield ""
    rows = [[t("Company"), t("Regulation"), t("Period"), t("Verdict"), t("Violations"), t("Owed"), t("Change")]]
    for line, step in zip(overview.lines, overview.steps, strict=True):
        subject = line.audit.name, line.regulation, line.audit.period.label
        change = signed(t, step.owed_change, line.law.currency) if step.before else ""
        verdict = t(VERDICT_TITLES[line.law.verdict]), t.number(line.law.violations)
        rows.append([*subject, *verdict, wording.owed_text(line, t), change])
    yield from aligned(rows if any(step.before for step in overview.steps) else [row[:-1] for row in rows])
    if overview.totals:
        yield ""
    for total in overview.totals:
        heading = t("Owed in {currency}", currency=total.currency)
        yield f"  {heading}: {wording.total_text(total, t)}. {t(wording.total_note(total))}"
    for line in overview.lines:
        if matters := list(wording.open_matters(line, t)):
            yield ""
            yield f"  {line.audit.name}, {line.regulation}, {line.audit.period.label}"
            yield from (f"    {matter}" for matter in matters)


def _page(overview: Overview, names: list[str], t: Language) -> str:
    return render(
        "overview.html",
        t,
        name=names[0] if len(names) == 1 else t("{n} company", "{n} companies", n=len(names)),
        inputs=overview.hashes,
        overview=overview,
        page_title=_TITLE,
        verdicts=_verdict_counts(overview),
        verdict_titles=VERDICT_TITLES,
        wording=wording,
        signed=partial(signed, t),
    )


def _figures(overview: Overview, t: Language) -> Iterator[Sequence[Cell]]:
    yield [t(_TITLE)]
    yield []
    for verdict, count in _verdict_counts(overview).items():
        yield [t(VERDICT_TITLES[verdict]), count]
    yield []
    yield HeadingRow([t("Currency"), t("Owed")])
    for total in overview.totals:
        owed: str | Decimal = wording.total_text(total, t) if total.owed is None else total.owed
        yield [total.currency, owed, t(wording.total_note(total))]


def _sheets(overview: Overview, table: pl.DataFrame, t: Language) -> dict[str, pl.DataFrame]:
    decimals = (len(text.partition(".")[2]) for column in _AMOUNTS for text in table[column].drop_nulls())
    matters = [" ".join(wording.open_matters(line, t)) for line in overview.lines]
    table = table.with_columns(pl.col(_AMOUNTS).cast(pl.Decimal(38, max(decimals, default=0))), open=pl.Series(matters))
    headings = {column: heading for column, (_, heading) in _COLUMNS.items()} | {"open": msg("Provisional or at stake")}
    return {t("Results"): titled(table, t, headings, {"verdict": VERDICT_TITLES})}

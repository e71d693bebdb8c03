"""The credits of an audit as a result of their own, for those who only bill."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

import polars as pl

from gridaudit.audit.results import Audit
from gridaudit.model.messages import Language
from gridaudit.report.audit import credits
from gridaudit.report.audit.overview import caveat_texts
from gridaudit.report.page import render
from gridaudit.report.quality import QUALITY_SHEET, quality_sheet, quality_table
from gridaudit.report.result import Result, Views, make_result
from gridaudit.report.sheets import Cell


def credits_result(audit: Audit) -> Result:
    audit = replace(audit, regulations=tuple(law for law, _ in credits.credited(audit)))
    return make_result(
        "credits",
        name=audit.name,
        inputs=audit.hashes,
        tables=credits.credit_tables(audit) | {"data-quality": quality_table(audit.notes)},
        views=Views(
            lines=partial(_lines, audit),
            page=partial(_page, audit),
            sheets=partial(_sheets, audit),
            figures=partial(_figures, audit),
        ),
        summary={
            "period": audit.period.label,
            "provisional": audit.log_coverage.is_provisional,
            "skipped_rows": audit.skipped_rows,
            "caveats": [caveat.summary() for caveat in audit.caveats],
            "regulations": {
                law.id: {
                    "currency": law.currency,
                    "is_minimum": law.is_minimum,
                    "caveats": [caveat.summary() for caveat in law.caveats],
                    "credits": credits.credit_summary(its),
                }
                for law, its in credits.credited(audit)
            },
        },
        currencies=credits.credit_currencies(audit),
    )


def _lines(audit: Audit, t: Language) -> Iterator[str]:
    yield f"{t('Credits for the bills')}: {audit.name} ({audit.period.label})"
    yield from credits.credit_lines(audit, t)
    yield from (f"  {text}" for text in caveat_texts(audit, t))


def _figures(audit: Audit, t: Language) -> Iterator[Sequence[Cell]]:
    yield [f"{t('Credits for the bills')}: {audit.name}"]
    yield [t("Period"), audit.period.first, audit.period.last]
    yield from credits.credit_figures(audit, t)
    yield from ([text] for text in caveat_texts(audit, t))


def _sheets(audit: Audit, t: Language) -> dict[str, pl.DataFrame]:
    return {**dict(credits.credit_sheets(audit, t)), t(QUALITY_SHEET): quality_sheet(audit.notes, t)}


def _page(audit: Audit, t: Language) -> str:
    remarks = list(caveat_texts(audit, t))
    return render(
        "credits.html",
        t,
        name=audit.name,
        inputs=audit.hashes,
        audit=audit,
        credits=credits,
        remarks=remarks,
        findings=quality_sheet(audit.notes, t),
    )

"""An audit as a result: its tables, its summary and its views."""

from collections.abc import Iterator
from dataclasses import asdict
from functools import partial

import polars as pl

from gridaudit.audit.level_table import LIMIT, PROVISIONAL
from gridaudit.audit.period_totals import period_totals
from gridaudit.audit.results import Audit, LevelResult, RegulationResult
from gridaudit.model.table_parts import TableInParts
from gridaudit.report.audit.credits import credit_currencies, credit_summary, credit_tables
from gridaudit.report.audit.events import event_tables
from gridaudit.report.audit.overview import audit_figures, audit_lines
from gridaudit.report.audit.page import audit_page
from gridaudit.report.audit.sheets import audit_sheets
from gridaudit.report.manifest import refuse_bad_names
from gridaudit.report.quality import quality_table
from gridaudit.report.result import Result, Views, make_result
from gridaudit.report.stored_titles import caveat_key, country_key, in_each_language, stored_titles


def audit_result(audit: Audit) -> Result:
    """Nothing that only the page or the workbook shows is worked out until one of them is written."""
    named = [table for law in audit.regulations for table in _tables(law)]
    named += credit_tables(audit).items()
    refuse_bad_names([name for name, _ in named])
    tables = {**dict(named), "data-quality": quality_table(audit.notes)}
    if any(law.has_claims for law in audit.regulations):
        tables |= event_tables(audit)
    if audit.ledger is not None:
        tables["ledger"] = audit.ledger
    titles: dict[str, dict[str, str]] = {}
    for law in audit.regulations:
        titles |= stored_titles(law.id, law.title, law.levels, law.basis)
        caveats = {caveat_key(caveat.in_full): caveat.text for caveat in (*audit.caveats, *law.caveats)}
        titles |= in_each_language({country_key(law.id): law.regulation.titles.country, **caveats})
    return make_result(
        "audit",
        name=audit.name,
        inputs=audit.hashes,
        tables=tables,
        views=Views(
            lines=partial(audit_lines, audit),
            page=partial(audit_page, audit),
            sheets=partial(audit_sheets, audit),
            figures=partial(audit_figures, audit),
            report_tables=partial(event_tables, audit),
        ),
        summary={
            "period": audit.period.label,
            "history_from": audit.history_from,
            "provisional": audit.log_coverage.is_provisional,
            "coverage": audit.log_coverage.summary(),
            "timezone": audit.timezone,
            "points": audit.points,
            "customers": audit.customers,
            "log_rows": audit.log_rows,
            "skipped_rows": audit.skipped_rows,
            "caveats": [caveat.summary() for caveat in audit.caveats],
            "regulations": {law.id: _summary(law) for law in audit.regulations},
            "titles": titles,
            "seal": audit.seal and audit.seal.summary(),
        },
        currencies={
            f"{law.id}/{level.name}": _currencies(level, law.currency)
            for law in audit.regulations
            for level in law.levels
        }
        | credit_currencies(audit),
    )


def _tables(law: RegulationResult) -> Iterator[tuple[str, pl.DataFrame | TableInParts]]:
    yield f"{law.id}/violations", law.violation_rows
    yield from ((f"{law.id}/{level.name}", level.rows) for level in law.levels)
    yield f"{law.id}/exclusions", law.exclusions


def _currencies(level: LevelResult, currency: str) -> dict[str, str]:
    """The columns in money, and those in prices such as USD/kWh."""
    units = {q.name: q.unit or currency for q in level.quantities if q.is_payment or (currency and currency in q.unit)}
    derived = {name + suffix: unit for name, unit in units.items() for suffix in (PROVISIONAL, LIMIT)}
    return {name: unit for name, unit in derived.items() if name in level.rows.schema} | units


def _summary(law: RegulationResult) -> dict[str, object]:
    basis = law.basis
    return {
        "verdict": law.verdict,
        "what_if": law.what_if,
        "checks": law.checks,
        "violations": law.violation_count,
        "not_evaluated": law.not_evaluated,
        "currency": law.currency or None,
        "owed": law.owed,
        "unsettled": law.unsettled,
        "provisional": law.provisional if law.unsettled else None,
        "accrued": law.accrued,
        "by_period": [asdict(totals) for totals in period_totals(law)],
        "is_minimum": law.is_minimum,
        "rests_on_partial": law.rests_on_partial,
        "caveats": [caveat.summary() for caveat in law.caveats],
        "pending_claims": law.pending and asdict(law.pending),
        "payments": [
            {"level": level.name, "quantity": p.quantity.name, "settled": p.total, "unsettled": p.unsettled}
            for level in law.levels
            for p in level.payments
        ],
        "gaps": [
            {
                "level": g.level,
                "quantity": g.quantity.name,
                "affects": g.affects,
                "needs": str(g.needs),
                "count": g.count,
            }
            for g in law.unevaluated
        ],
        "rows": [{"fate": each.kind, "rule": each.rule or None, "count": each.rows} for each in law.dispositions],
        "settings": {setting.name: setting.value for setting in (*basis.inputs, *basis.switches)},
        "unverified": list(dict.fromkeys(figure.name for figure in law.unverified)),
        "based_on": basis.shipped,
        "departures": [departure.summary() for departure in basis.departures],
        **({"credits": credit_summary(law.credits)} if law.credits else {}),
    }

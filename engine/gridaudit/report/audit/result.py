"""An audit as a result: its tables, its summary and its lines for the terminal."""

from collections.abc import Iterator
from functools import partial

import polars as pl

from gridaudit.audit.results import Audit, LevelResult, RegulationResult
from gridaudit.model.messages import Language
from gridaudit.report.audit.page import audit_page, owed_text
from gridaudit.report.audit.sheets import audit_sheets
from gridaudit.report.manifest import refuse_bad_names
from gridaudit.report.quality import quality_table
from gridaudit.report.result import Result, Views, make_result
from gridaudit.report.terminal import aligned

_MOST_WANTS = 3


def audit_result(audit: Audit) -> Result:
    """Nothing that only the page or the workbook shows is worked out until one of them is written."""
    named = [table for law in audit.regulations for table in _tables(law)]
    refuse_bad_names([name for name, _ in named])
    tables = {**dict(named), "data-quality": quality_table(audit.notes)}
    if audit.ledger is not None:
        tables["ledger"] = audit.ledger
    return make_result(
        "audit",
        name=audit.name,
        inputs=audit.hashes,
        tables=tables,
        views=Views(
            lines=partial(_lines, audit),
            page=partial(audit_page, audit),
            sheets=partial(audit_sheets, audit, tables),
        ),
        summary={
            "period": audit.period.label,
            "history_from": audit.history_from,
            "timezone": audit.timezone,
            "points": audit.points,
            "customers": audit.customers,
            "log_rows": audit.log_rows,
            "skipped_rows": audit.skipped_rows,
            "regulations": {law.id: _summary(law) for law in audit.regulations},
        },
        currencies={
            f"{law.id}/{level.name}": _currencies(level, law.currency)
            for law in audit.regulations
            for level in law.levels
        },
    )


def _tables(law: RegulationResult) -> Iterator[tuple[str, pl.DataFrame]]:
    yield f"{law.id}/violations", law.violations
    yield from ((f"{law.id}/{level.name}", level.table) for level in law.levels)
    yield f"{law.id}/exclusions", law.exclusions


def _currencies(level: LevelResult, currency: str) -> dict[str, str]:
    """The columns in money, and those in prices such as USD/kWh."""
    units = {q.name: q.unit or currency for q in level.quantities if q.is_payment or (currency and currency in q.unit)}
    provisional = {f"{name}_provisional": unit for name, unit in units.items() if f"{name}_provisional" in level.table}
    return units | provisional


def _summary(law: RegulationResult) -> dict[str, object]:
    basis = law.basis
    return {
        "verdict": law.verdict,
        "what_if": law.what_if,
        "checks": law.checks,
        "violations": law.violations.height,
        "not_evaluated": law.not_evaluated,
        "currency": law.currency or None,
        "owed": law.owed,
        "unsettled": law.unsettled,
        "rests_on_partial": law.rests_on_partial,
        "payments": [
            {"level": level.name, "quantity": p.quantity.name, "settled": p.total, "unsettled": p.unsettled}
            for level in law.levels
            for p in level.payments
        ],
        "gaps": [
            {"level": g.level, "quantity": g.quantity.name, "affects": g.affects, "needs": g.needs.en, "count": g.count}
            for g in law.unevaluated
        ],
        "rows": [{"fate": fate.kind, "rule": fate.rule or None, "count": fate.rows} for fate in law.dispositions],
        "settings": {setting.name: setting.value for setting in (*basis.inputs, *basis.switches)},
        "unverified": list(dict.fromkeys(figure.name for figure in law.unverified)),
        "based_on": basis.shipped,
        "departures": [departure.summary() for departure in basis.departures],
    }


def _lines(audit: Audit, t: Language) -> Iterator[str]:
    yield f"{t('Continuity of supply audit')}: {audit.name} ({audit.period.label})"
    sizes = [t("{n} customer", "{n} customers", n=audit.customers)] * (audit.customers is not None)
    yield "  " + ", ".join(
        [*sizes, t("{n} point", "{n} points", n=audit.points), t("{n} log row", "{n} log rows", n=audit.log_rows)]
    )
    yield ""
    head = [t(f"audit.{name}") for name in ("regulation", "verdict", "violations", "not_evaluated", "owed")]
    rows = [
        [s.id, t(f"audit.verdict.{s.verdict}"), *map(t.number, (s.violations.height, s.not_evaluated))]
        for s in audit.regulations
    ]
    yield from aligned([head, *([*row, owed_text(s, t)] for row, s in zip(rows, audit.regulations, strict=True))])
    caveats = [f"  {each.id}: {caveat}" for each in audit.regulations for caveat in _caveats(each, t)]
    if audit.skipped_rows:
        caveats.insert(
            0,
            "  "
            + t(
                "{n} bad row was skipped, so these results are incomplete.",
                "{n} bad rows were skipped, so these results are incomplete.",
                n=audit.skipped_rows,
            ),
        )
    if audit.notes:
        caveats.append(
            "  "
            + t(
                "{n} finding about the data: see data-quality",
                "{n} findings about the data: see data-quality",
                n=len(audit.notes),
            )
        )
    yield from ["", *caveats] if caveats else []


def _caveats(law: RegulationResult, t: Language) -> Iterator[str]:
    if law.what_if:
        yield t("a what-if, as it was not in force in this period")
    lacks = law.missing_data or list(dict.fromkeys(gap.needs for gap in law.unevaluated))
    for want in lacks[:_MOST_WANTS]:
        yield t("audit.needs_line" if law.missing_data else "audit.index_needs_line", needs=want.of(t.code))
    if len(lacks) > _MOST_WANTS:
        yield t("and {n} more thing is missing", "and {n} more things are missing", n=len(lacks) - _MOST_WANTS)
    if law.unsettled:
        yield t(
            "{n} amount could not be settled and is not in the total.",
            "{n} amounts could not be settled and are not in the total.",
            n=law.unsettled,
        )
    if law.rests_on_partial:
        yield t(
            "What earlier months already paid is known only from history_from on. An earlier history_from "
            "may change the amounts."
        )
    if law.basis.departures:
        yield t(
            "{n} departure from the shipped regulation",
            "{n} departures from the shipped regulation",
            n=len(law.basis.departures),
        )
    if law.unverified:
        yield t("rests on {n} unverified legal figure", "rests on {n} unverified legal figures", n=len(law.unverified))

"""The tables, summary and views of an explanation."""

from collections.abc import Mapping
from functools import partial

import polars as pl

from gridaudit.law.explain.statement import Statement
from gridaudit.law.verdicts import VERDICT_TITLES
from gridaudit.ledger.log_coverage import LogCoverage
from gridaudit.model.messages import Language
from gridaudit.model.titles import CAUSES
from gridaudit.report.explain import wording
from gridaudit.report.explain.lines import statement_lines
from gridaudit.report.explain.sheets import statement_sheets, summary_rows
from gridaudit.report.log_coverage import extent_text, month_columns
from gridaudit.report.page import render
from gridaudit.report.result import Result, Views, make_result

_TONES = {"compliant": "good", "violation": "bad", "not_evaluated": "warn"}
_ROWS = pl.Schema(
    {"file": pl.String(), "row": pl.Int64()}
    | dict.fromkeys(("event", "start", "end", "cause", "fate", "rule", "ref"), pl.String())
    | {"hours": pl.Float64(), "merged_into": pl.Int64(), "claim": pl.String(), "sheet": pl.String()}
)
_STEPS = ("level", "id", "period", "name", "formula", "with_values", "value", "limit", "verdict", "ref")


def explanation_result(statement: Statement, log_coverage: LogCoverage, name: str, inputs: Mapping[str, str]) -> Result:
    summary = {
        statement.kind: statement.id,
        "regulation": statement.regulation.id,
        "period": statement.coverage.period.label,
        "currency": statement.regulation.currency,
        "owed": statement.owed.total,
        "unsettled": statement.owed.unsettled,
        "accrued": statement.accrued,
        "provisional": log_coverage.is_provisional,
        "coverage": log_coverage.summary(),
        "caveats": [caveat.summary() for caveat in (*statement.caveats, *statement.regulation.warnings)],
    }
    views = Views(
        lines=partial(statement_lines, statement, log_coverage),
        page=partial(_page, statement, log_coverage, name, inputs),
        sheets=partial(statement_sheets, statement),
        figures=partial(summary_rows, statement),
    )
    tables = {"rows": _rows_table(statement), "steps": _steps_table(statement)}
    return make_result("explain", name=name, inputs=inputs, tables=tables, views=views, summary=summary)


def _rows_table(statement: Statement) -> pl.DataFrame:
    rows = [
        {
            "file": entry.file,
            "row": entry.row,
            "event": entry.event,
            "start": entry.start.strftime(wording.TIME_FORMAT),
            "end": entry.end.strftime(wording.TIME_FORMAT),
            "cause": entry.cause,
            "fate": wording.treatment_code(entry),
            "rule": entry.disposition.rule or None,
            "ref": entry.disposition.ref or None,
            "hours": entry.hours,
            "merged_into": entry.merged_into_row,
            "sheet": entry.sheet,
            "claim": entry.claim,
        }
        for entry in statement.log_entries
    ]
    return pl.DataFrame(rows, _ROWS)


def _steps_table(statement: Statement) -> pl.DataFrame:
    steps = [
        {
            "level": section.level,
            "id": section.id,
            "period": section.period,
            "name": step.heading.name,
            "formula": step.working.formula.written,
            "with_values": step.working.with_values.written,
            "value": step.value.written,
            "limit": step.limit.value.written if step.limit else None,
            "verdict": step.limit.verdict if step.limit else None,
            "ref": step.heading.ref or None,
        }
        for section in statement.sections
        for step in section.steps
    ]
    return pl.DataFrame(steps, dict.fromkeys(_STEPS, pl.String))


def _page(statement: Statement, log_coverage: LogCoverage, name: str, inputs: Mapping[str, str], t: Language) -> str:
    return render(
        "explain.html",
        t,
        name=name,
        inputs=inputs,
        statement=statement,
        log_coverage=log_coverage,
        extent=extent_text(log_coverage),
        months=month_columns(log_coverage),
        wording=wording,
        causes=CAUSES,
        verdicts=VERDICT_TITLES,
        tones=_TONES,
    )

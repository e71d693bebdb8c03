"""An explanation as a workbook."""

import re
from collections.abc import Iterator, Sequence

import polars as pl

from gridaudit.law.explain.statement import CalculationStep, Statement, StatementSection, Wording
from gridaudit.law.verdicts import VERDICT_TITLES
from gridaudit.model.messages import Language
from gridaudit.model.titles import CAUSES
from gridaudit.report.explain import wording
from gridaudit.report.sheets import Cell, HeadingRow


def summary_rows(statement: Statement, t: Language) -> Iterator[Sequence[Cell]]:
    regulation, period = statement.regulation, statement.coverage.period
    yield HeadingRow([t(wording.SUBJECTS[statement.kind]), statement.id])
    yield [t("Regulation"), t(regulation.titles.regulation)]
    yield [t("Period"), period.first, period.last]
    if statement.owed.total is not None:
        yield [t("Owed", context="explain"), statement.owed.total, regulation.currency]
    if statement.owed.unsettled:
        yield [t("Amounts not settled"), statement.owed.unsettled]
    yield from ([t(sentence)] for sentence in statement.connections)
    yield from ([t(caution)] for caution in wording.cautions(statement))
    if statement.sections:
        yield []
        yield HeadingRow([t("Id"), t("Period"), t("Verdict", context="explain"), t("Amount"), t("Currency")])
    for section in statement.sections:
        verdict = t(VERDICT_TITLES[section.verdict]) if section.verdict else None
        currency = None if section.owed.total is None else regulation.currency
        yield [t(section.id_in_words), section.period, verdict, section.owed.total, currency]


def statement_sheets(statement: Statement, t: Language) -> dict[str, pl.DataFrame]:
    log_types = [pl.Int64, pl.String, pl.Datetime, pl.Datetime, pl.String, pl.Float64, pl.String]
    log_schema = dict(zip(map(t, wording.LOG_HEADINGS), log_types, strict=True))
    log_schema |= {t("File"): pl.String, t("Sheet"): pl.String}
    log_rows = [
        (
            entry.row,
            entry.event,
            entry.start.replace(tzinfo=None),
            entry.end.replace(tzinfo=None),
            t.label(CAUSES, entry.cause),
            entry.hours,
            t(wording.treatment(entry)),
            str(entry.file),
            entry.sheet,
        )
        for entry in statement.log_entries
    ]
    step_schema = {
        t("Level"): pl.String,
        t("Id"): pl.String,
        t("Period"): pl.String,
        t("Quantity"): pl.String,
        t("Formula"): pl.String,
        t("With its values"): pl.String,
        t("Value"): pl.Float64,
        t("Other value"): pl.String,
        t("Unit"): pl.String,
        t("Limit"): pl.Float64,
        t("Verdict", context="explain"): pl.String,
        t("Reference"): pl.String,
        t("Notes"): pl.String,
    }
    step_rows = [_step_row(section, step, t) for section in statement.sections for step in section.steps]
    return {
        t("Interruptions"): pl.DataFrame(log_rows, log_schema, orient="row"),
        t("Calculation"): pl.DataFrame(step_rows, step_schema, orient="row"),
    }


def _step_row(section: StatementSection, step: CalculationStep, t: Language) -> tuple[Cell, ...]:
    number = _number(step.value)
    return (
        t(section.title),
        t(section.id_in_words),
        section.period,
        t(step.heading.title),
        t(step.working.formula.in_words),
        t(step.working.with_values.in_words),
        number,
        t(step.value.in_words) if number is None else None,
        step.heading.unit,
        _number(step.limit.value) if step.limit else None,
        t(VERDICT_TITLES[step.limit.verdict]) if step.limit else None,
        step.heading.ref,
        t(wording.needs_text(step)) if step.needs else None,
    )


def _number(value: Wording) -> float | None:
    """A number that is certain. Any other value goes into the column of texts, with its mark."""
    found = re.fullmatch(r"(-?\d+(?:\.\d+)?)~?", value.written)
    return float(found[1]) if found else None

"""An explanation for the terminal, and as a statement to print."""

import re
from collections.abc import Iterator, Mapping
from decimal import Decimal
from functools import partial

import polars as pl

from gridaudit.law.explain.statement import (
    CalculationStep,
    LogEntry,
    Statement,
    StatementSection,
    ValueSource,
    WorkedFormula,
)
from gridaudit.law.language.regulation import words
from gridaudit.model.messages import Language
from gridaudit.report.page import render
from gridaudit.report.result import Result, Views, make_result
from gridaudit.report.terminal import aligned

_TONES = {"compliant": "good", "violation": "bad", "not_evaluated": "warn"}
_ROWS = pl.Schema(
    {"file": pl.String(), "row": pl.Int64()}
    | dict.fromkeys(("event", "start", "end", "cause", "fate", "rule", "ref"), pl.String())
    | {"hours": pl.Float64(), "merged_into": pl.Int64()}
)
_STEPS = ("level", "id", "period", "name", "formula", "with_values", "value", "limit", "verdict", "ref")
_DECIMALS = 4
_TIME = "%Y-%m-%d %H:%M:%S"


def explanation_result(statement: Statement, name: str, inputs: Mapping[str, str], skipped: bool) -> Result:
    rows = [
        (
            statement.file,
            t.row,
            t.event,
            f"{t.start:{_TIME}}",
            f"{t.end:{_TIME}}",
            t.cause,
            _fate_name(t),
            t.fate.rule or None,
            t.fate.ref or None,
            t.hours,
            t.into,
        )
        for t in statement.log_entries
    ]
    steps = [
        (
            s.level,
            s.id,
            s.period,
            step.heading.name,
            step.working.formula,
            step.working.filled,
            step.value,
            *_limit_cells(step),
            step.heading.ref or None,
        )
        for s in statement.sections
        for step in s.steps
    ]
    tables = {
        "rows": pl.DataFrame(rows, _ROWS, orient="row"),
        "steps": pl.DataFrame(steps, dict.fromkeys(_STEPS, pl.String), orient="row"),
    }
    owed, unsettled = _owed(*statement.sections)
    summary = {
        statement.kind: statement.id,
        "regulation": statement.regulation.id,
        "period": statement.coverage.period.label,
    }
    money = {"currency": statement.regulation.currency, "owed": owed, "unsettled": unsettled}

    def page(t: Language) -> str:
        helpers = {
            "fate": partial(_fate, t=t),
            "source": partial(_source, t=t),
            "owed": partial(_owed_text, statement, t),
            "needs": partial(_needs, t=t),
            "figure": partial(_figure, t=t),
        }
        cautions = list(_cautions(statement, skipped, t))
        return render(
            "explain.html",
            t,
            name=name,
            inputs=inputs,
            s=statement,
            words=words,
            tones=_TONES,
            cautions=cautions,
            **helpers,
        )

    views = Views(partial(_lines, statement, skipped), page)
    return make_result("explain", name=name, inputs=inputs, tables=tables, views=views, summary=summary | money)


def _limit_cells(step: CalculationStep) -> tuple[str | None, str | None]:
    return (step.limit.value, step.limit.verdict) if step.limit else (None, None)


def _owed(*sections: StatementSection) -> tuple[Decimal | None, int]:
    """The settled amounts of the subject itself, and how many are not settled."""
    payments = [
        step
        for section in sections
        for step in section.steps
        if step.heading.is_payment and "." not in step.heading.name
    ]
    settled = [step.amount for step in payments if step.amount is not None]
    return sum(settled, Decimal(0)) if settled else None, len(payments) - len(settled)


def _owed_text(statement: Statement, t: Language, *sections: StatementSection) -> str:
    owed, unsettled = _owed(*sections)
    parts = [t.money(owed, statement.regulation.currency)] * (owed is not None)
    return ", ".join(parts + [t("{n} amount not settled", "{n} amounts not settled", n=unsettled)] * bool(unsettled))


def _fate_name(entry: LogEntry) -> str:
    return "uncertain" if entry.uncertain and entry.fate.kind == "used" else entry.fate.kind


def _fate(entry: LogEntry, t: Language) -> str:
    fate = entry.fate
    if fate.kind == "excluded" and fate.title:
        return f"{t('Excluded', context='explain')}: {fate.title.of(t.code)}" + f" ({fate.ref})" * bool(fate.ref)
    if fate.kind == "merged":
        return t("Merged into row {row}", row=str(entry.into)) if entry.into else t("Within another interruption")
    return t(f"explain.{_fate_name(entry)}")


def _source(source: ValueSource, t: Language) -> str:
    return "; ".join(filter(None, [source.ref, t(f"explain.from_{source.status}")]))


def _figure(shown: str, t: Language) -> str:
    """A value outside the formulas, as the reader's language writes it."""
    if shown in ("true", "false"):
        return t.cell(shown == "true")
    if not (found := re.fullmatch(r"(-?\d+(?:\.(\d+))?)~?([+?]?)", shown)):
        return shown
    is_cut = len(found[2] or "") > _DECIMALS
    return "≈ " * is_cut + t.number(Decimal(found[1]), _DECIMALS if is_cut else None) + found[3]


def _needs(step: CalculationStep, t: Language) -> str:
    return "; ".join(need.of(t.code) for need in step.needs)


def _cautions(statement: Statement, skipped: bool, t: Language) -> Iterator[str]:
    basis = statement.basis
    if not statement.sections:
        yield t(f"explain.nothing_for_{statement.kind}")
    elif not statement.sections[0].is_own:
        yield t(
            "This regulation judges larger groups. These are the figures, verdicts and amounts of those "
            "that hold the subject."
        )
    if statement.what_if:
        yield t("The regulation was not in force in this period. This is a what-if on its latest values.")
    if skipped:
        yield t("Bad rows were skipped.")
    if unverified := [figure.name for figure in basis.figures if figure.status == "unverified"]:
        yield t("The regulation has unverified figures: {names}.", names=", ".join(dict.fromkeys(unverified)))
    if basis.departures:
        yield t(
            "Departs from the shipped law: {names}.",
            names=", ".join(f"{d.name} = {d.used or '-'}" for d in basis.departures),
        )


def _lines(statement: Statement, skipped: bool, t: Language) -> Iterator[str]:
    regulation = statement.regulation
    yield f"{t(f'explain.{statement.kind}')} {statement.id}, {statement.coverage.period.label}"
    yield f"{regulation.id}: {words(regulation.file.title, regulation.id).of(t.code)}"
    yield from ["", t("Interruptions in {file}", file=statement.file)]
    heads = [t(f"explain.{column}") for column in ("row", "event", "start", "end", "cause", "hours", "fate")]
    touched = [
        [
            str(r.row),
            r.event,
            f"{r.start:{_TIME}}",
            f"{r.end:{_TIME}}",
            t.label("causes", r.cause),
            t.number(r.hours, 4),
            _fate(r, t),
        ]
        for r in statement.log_entries
    ]
    yield from aligned([heads, *touched]) if touched else [f"  {t('No row of the log touched it.')}"]
    for section in statement.sections:
        verdict = f": {t(f'audit.verdict.{section.verdict}')}" if section.verdict else ""
        yield from ["", f"{section.id}, {section.period} ({section.days.first}..{section.days.last}){verdict}"]
        yield from [
            f"  {t('The log does not cover all these days, so they can show a violation but never compliance.')}"
        ] * section.is_partial
        for step in section.steps:
            yield from _step_lines(step, t)
    yield from (
        [
            "",
            t(
                "In the working, [7] is a row of the log, ~ marks a figure cut short for display, + one that "
                "may be greater, and ? one not known."
            ),
        ]
        if statement.sections
        else [""]
    )
    yield from _cautions(statement, skipped, t)
    if owed := _owed_text(statement, t, *statement.sections):
        yield f"{t('Owed', context='explain')}: {owed}"


def _step_lines(step: CalculationStep, t: Language) -> Iterator[str]:
    about = step.heading
    title = f"  {about.title.of(t.code)}" * (about.title.en != about.name)
    yield f"  {about.name} = {f'{step.value} {about.unit}'.strip()}{title}" + f"  [{about.ref}]" * bool(about.ref)
    yield from _working_lines(step.working, step.unrounded or step.value, t)
    if step.unrounded and Decimal(step.unrounded.rstrip("~")) != step.amount:
        yield f"      {t('Rounded once, halves away from zero: {amount}', amount=step.value)}"
    if limit := step.limit:
        bound = t("explain.at_least" if limit.at_least else "explain.at_most", limit=limit.value)
        yield f"    {bound}: {t(f'audit.verdict.{limit.verdict}')}"
        yield from _working_lines(limit.working, limit.value, t)
    if step.needs:
        yield f"      {t('Not evaluated in full: needs {what}', what=_needs(step, t))}"


def _working_lines(working: WorkedFormula, result: str, t: Language) -> Iterator[str]:
    yield f"      {working.formula}"
    for condition, holds in working.conditions:
        yield f"      ? {condition} -> {'?' if holds is None else t.cell(holds)}"
    if working.filled not in (result, working.formula):
        yield f"      = {working.filled} = {result}"
    for source in working.sources:
        yield f"        {source.name} = {source.value}  ({_source(source, t)})"

"""An explanation for the terminal."""

from collections.abc import Iterator
from decimal import Decimal

from gridaudit.law.explain.statement import CalculationStep, LogEntry, Statement, Wording, WorkedFormula
from gridaudit.law.language.wording import for_terminal
from gridaudit.law.verdicts import VERDICT_TITLES
from gridaudit.ledger.log_coverage import LogCoverage
from gridaudit.model.messages import Language
from gridaudit.model.titles import CAUSES
from gridaudit.report.explain import wording
from gridaudit.report.log_coverage import coverage_texts
from gridaudit.report.terminal import aligned


def statement_lines(statement: Statement, log_coverage: LogCoverage, t: Language) -> Iterator[str]:
    regulation = statement.regulation
    yield f"{t(wording.SUBJECTS[statement.kind])} {statement.id}, {statement.coverage.period.label}"
    yield f"{regulation.id}: {t(regulation.titles.regulation)}"
    yield from map(t, statement.connections)
    yield from ["", t("Interruptions in {file}", file=statement.file)]
    yield from (f"  {t(text)}" for text in coverage_texts(log_coverage))
    if statement.log_entries:
        headings = [t(heading) for heading in wording.LOG_HEADINGS]
        yield from aligned([headings, *(_log_cells(entry, t) for entry in statement.log_entries)])
    else:
        yield f"  {t(wording.NO_ROWS)}"
    for section in statement.sections:
        verdict = f": {t(VERDICT_TITLES[section.verdict])}" if section.verdict else ""
        entity = _text(Wording(section.id, section.id_in_words), t)
        yield from ["", f"{entity}, {section.period} ({section.days.first}..{section.days.last}){verdict}"]
        if section.is_partial:
            yield f"  {t(wording.PARTIAL)}"
        for step in section.steps:
            yield from _step_lines(step, t)
    yield ""
    if statement.sections:
        yield t(wording.KEY)
    yield from (t(caution) for caution in wording.cautions(statement))
    if owed := wording.owed_text(statement.owed, regulation.currency, t):
        yield f"{t('Owed', context='explain')}: {owed}"
    if statement.accrued is not None:
        yield f"{t('Accrued')}: {t.money(statement.accrued, regulation.currency)}"


def _text(text: Wording, t: Language) -> str:
    return for_terminal(text.written, text.in_words, t)


def _log_cells(entry: LogEntry, t: Language) -> list[str]:
    return [
        entry.label,
        entry.event,
        entry.start.strftime(wording.TIME_FORMAT),
        entry.end.strftime(wording.TIME_FORMAT),
        t.label(CAUSES, entry.cause),
        t.number(entry.hours, 4),
        t(wording.treatment(entry)),
    ]


def _step_lines(step: CalculationStep, t: Language) -> Iterator[str]:
    heading = step.heading
    name, title = _text(Wording(heading.name, heading.title), t), t(heading.title)
    parts = [f"{name} = {_text(step.value, t)} {heading.unit}".strip()]
    if title != name:
        parts.append(title)
    if heading.ref:
        parts.append(f"[{heading.ref}]")
    yield "  " + "  ".join(parts)
    yield from _working_lines(step.working, step.unrounded or step.value, t)
    if step.unrounded and Decimal(step.unrounded.written.rstrip("~")) != step.amount:
        yield f"      {t('Rounded once, halves away from zero: {amount}', amount=_text(step.value, t))}"
    if limit := step.limit:
        yield f"    {t(wording.limit_text(limit.at_least, _text(limit.value, t)))}: {t(VERDICT_TITLES[limit.verdict])}"
        yield from _working_lines(limit.working, limit.value, t)
    if step.needs:
        yield f"      {t(wording.needs_text(step))}"


def _working_lines(working: WorkedFormula, result: Wording, t: Language) -> Iterator[str]:
    yield f"      {_text(working.formula, t)}"
    for condition in working.conditions:
        answer = "?" if condition.holds is None else t.cell(condition.holds)
        yield f"      ? {_text(condition.formula, t)}: {_text(condition.with_values, t)} -> {answer}"
    if working.with_values.written not in (result.written, working.formula.written):
        yield f"      = {_text(working.with_values, t)} = {_text(result, t)}"
    for source in working.sources:
        yield f"        {_text(source.name, t)} = {_text(source.value, t)}  ({t(wording.source_text(source))})"

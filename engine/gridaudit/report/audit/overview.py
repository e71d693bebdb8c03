"""The short summary of an audit: its lines for the terminal, and the first sheet of its workbook."""

from collections.abc import Iterator, Sequence

from gridaudit.audit.results import Audit, RegulationResult
from gridaudit.law.basis import inputs_in_words
from gridaudit.law.verdicts import VERDICT_TITLES
from gridaudit.model.messages import Language
from gridaudit.report.audit.credits import credit_figures, credit_lines
from gridaudit.report.audit.titles import RESTS_ON_PARTIAL, SKIPPED_WARNING, audit_title, owed_text
from gridaudit.report.log_coverage import coverage_texts
from gridaudit.report.seal import DOES_NOT_PROVE, PROVES, seal_texts
from gridaudit.report.sheets import Cell, HeadingRow
from gridaudit.report.terminal import aligned, caveat_lines

_MOST_MISSING = 3


def audit_lines(audit: Audit, t: Language) -> Iterator[str]:
    yield f"{t(audit_title(audit))}: {audit.name} ({audit.period.label})"
    sizes = [t("{n} point", "{n} points", n=audit.points), t("{n} log row", "{n} log rows", n=audit.log_rows)]
    if audit.customers is not None:
        sizes.insert(0, t("{n} customer", "{n} customers", n=audit.customers))
    yield "  " + ", ".join(sizes)
    yield from (f"  {t(text)}" for text in coverage_texts(audit.log_coverage))
    yield ""
    rows = [[t("Regulation"), t("Verdict"), t("Violations"), t("Not evaluated"), t("Owed")]]
    for law in audit.regulations:
        counts = t.number(law.violation_count), t.number(law.not_evaluated)
        rows.append([law.id, t(VERDICT_TITLES[law.verdict]), *counts, owed_text(law, t)])
    if audit.log_coverage.is_provisional:
        accrued = [t("Accrued"), *(t.money(law.accrued, law.currency) for law in audit.regulations)]
        rows = [[*row, cell] for row, cell in zip(rows, accrued, strict=True)]
    yield from aligned(rows)
    if caveats := list(caveat_texts(audit, t)):
        yield ""
        yield from (f"  {caveat}" for caveat in caveats)
    yield from credit_lines(audit, t)
    if audit.seal:
        yield ""
        yield from map(t, seal_texts(audit.seal))


def audit_figures(audit: Audit, t: Language) -> Iterator[Sequence[Cell]]:
    yield [f"{t(audit_title(audit))}: {audit.name}"]
    yield [t("Period"), audit.period.first, audit.period.last]
    yield [t("Customers"), audit.customers]
    yield [t("Points"), audit.points]
    yield [t("Log rows"), audit.log_rows]
    yield []
    counts = t("Checks"), t("Violations"), t("Not evaluated")
    money = t("Owed"), t("Currency"), t("Amounts not settled")
    yield HeadingRow([t("Regulation"), t("Verdict"), *counts, *money, t("Title")])
    for law in audit.regulations:
        yield [
            law.id,
            t(VERDICT_TITLES[law.verdict]),
            law.checks,
            law.violation_count,
            law.not_evaluated,
            owed_text(law, t) if law.owed is None else law.owed,
            law.currency,
            law.unsettled,
            t(law.title),
        ]
    if accrued := [law for law in audit.regulations if law.accrued is not None]:
        yield []
        yield HeadingRow([t("Regulation"), t("Accrued"), t("Currency")])
        yield from ([law.id, law.accrued, law.currency] for law in accrued)
    yield []
    yield from ([t(text)] for text in coverage_texts(audit.log_coverage))
    if caveats := list(caveat_texts(audit, t)):
        yield []
        yield from ([caveat] for caveat in caveats)
    yield from credit_figures(audit, t)
    if audit.seal:
        yield []
        yield from ([t(text)] for text in (*seal_texts(audit.seal), PROVES, DOES_NOT_PROVE))


def caveat_texts(audit: Audit, t: Language) -> Iterator[str]:
    """All that could change a verdict or an amount."""
    if audit.skipped_rows:
        yield t(SKIPPED_WARNING, n=audit.skipped_rows)
    for caveat in audit.caveats:
        yield from caveat_lines(caveat, t)
    for law in audit.regulations:
        yield from (f"{law.id}: {caveat}" for caveat in _regulation_caveats(law, t))
    if audit.notes:
        yield t(
            "{n} finding about the data: see Data quality",
            "{n} findings about the data: see Data quality",
            n=len(audit.notes),
        )


def _regulation_caveats(law: RegulationResult, t: Language) -> Iterator[str]:
    yield from (t(caveat.in_full) for caveat in law.caveats)
    if law.what_if:
        yield t("a what-if, as it was not in force in this period")
    missing = law.missing_data or list(dict.fromkeys(each.needs for each in law.unevaluated))
    for needs in missing[:_MOST_MISSING]:
        if law.missing_data:
            yield t("not evaluated: needs {needs}", needs=needs)
        else:
            yield t("some indices not evaluated: needs {needs}", needs=needs)
    if len(missing) > _MOST_MISSING:
        yield t("and {n} more thing is missing", "and {n} more things are missing", n=len(missing) - _MOST_MISSING)
    if law.unsettled:
        yield t(
            "{n} amount could not be settled and is not in the total.",
            "{n} amounts could not be settled and are not in the total.",
            n=law.unsettled,
        )
    if law.rests_on_partial:
        yield t(RESTS_ON_PARTIAL)
    if departures := len(law.basis.departures):
        yield t("{n} departure from the shipped regulation", "{n} departures from the shipped regulation", n=departures)
    if law.unverified:
        yield t("rests on {n} unverified legal figure", "rests on {n} unverified legal figures", n=len(law.unverified))
    if inputs := inputs_in_words(law.basis.inputs):
        yield t(inputs)

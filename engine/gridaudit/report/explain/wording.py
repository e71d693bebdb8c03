"""The sentences of an explanation that the terminal, the page and the workbook share."""

import re
from collections.abc import Iterator
from decimal import Decimal

from gridaudit.law.basis import STATUSES, inputs_in_words
from gridaudit.law.explain.statement import AmountOwed, CalculationStep, LogEntry, Statement, ValueSource, Wording
from gridaudit.model.messages import Language, Message, Option, joined, listed, msg

SUBJECTS = {"customer": msg("Customer"), "point": msg("Point"), "feeder": msg("Feeder")}
LOG_HEADINGS = [msg("Row"), msg("Event"), msg("Start"), msg("End"), msg("Cause"), msg("Hours"), msg("Treatment")]
NO_ROWS = msg("No row of the log affected it.")
PARTIAL = msg("The log does not cover all these days, so they can show a violation but never compliance.")
KEY = msg(
    "In the working, [7] is a row of the log, ~ marks a figure cut short for display, + one that may be greater, "
    "and ? one not known."
)
TIME_FORMAT = "%Y-%m-%d %H:%M:%S"

_DECIMALS = 4
_TREATMENTS = {
    "used": msg("Counted"),
    "uncertain": msg("Says how many were hit, not which"),
    "excluded": msg("Excluded", context="explain"),
    "outside_period": msg("Outside the period"),
    "merged": msg("Within another interruption"),
}
_CLAIMS = {
    "granted": msg("Claim of force majeure granted"),
    "refused": msg("Claim of force majeure refused"),
    "pending": msg("Claim of force majeure pending"),
}
_PENDING = {
    "granted": msg("Force majeure is still claimed for {events}. If it is refused, these figures may change."),
    "refused": msg("Force majeure is still claimed for {events}. If it is granted, these figures may change."),
}
_SOURCES = STATUSES | {
    "input": msg("input"),
    "switch": msg("switch"),
    "data": msg("data"),
    "log": msg("from the log"),
    "earlier": msg("from earlier periods"),
}
_NOTHING_FOR = {
    "customer": msg("This regulation works out nothing for a customer in this period. Try {options}."),
    "point": msg("This regulation works out nothing for a point in this period. Try {options}."),
    "feeder": msg("This regulation works out nothing for a feeder in this period. Try {options}."),
}


def treatment_code(entry: LogEntry) -> str:
    kind = entry.disposition.kind
    return "uncertain" if entry.is_uncertain and kind == "used" else kind


def treatment(entry: LogEntry) -> Message:
    return joined([_disposition(entry), _CLAIMS[entry.claim] if entry.claim else ""], ". ")


def _disposition(entry: LogEntry) -> Message:
    disposition, text = entry.disposition, _TREATMENTS[treatment_code(entry)]
    if disposition.kind == "excluded" and disposition.title:
        ref = f"({disposition.ref})" if disposition.ref else ""
        return joined([text, joined([disposition.title, ref])], ": ")
    if entry.merged_into:
        return msg("Merged into row {row}", row=str(entry.merged_into))
    return text


def source_text(source: ValueSource) -> Message:
    return joined([source.ref, _SOURCES[source.kind]], "; ")


def needs_text(step: CalculationStep) -> Message:
    return msg("Not evaluated in full: needs {what}", what=joined(step.needs, "; "))


def limit_text(at_least: bool, limit: str) -> Message:
    return msg("Limit: at least {limit}", limit=limit) if at_least else msg("Limit: at most {limit}", limit=limit)


def owed_text(owed: AmountOwed, currency: str, t: Language) -> str:
    parts = []
    if owed.total is not None:
        parts.append(t.money(owed.total, currency))
    if owed.unsettled:
        parts.append(t("{n} amount not settled", "{n} amounts not settled", n=owed.unsettled))
    return ", ".join(parts)


def short_value(value: Wording, t: Language) -> str:
    """A value outside the formulas, where a number has at most four decimals."""
    found = re.fullmatch(r"(-?\d+\.(\d+))~?([+?]?)", value.written)
    if found and len(found[2]) > _DECIMALS:
        return f"≈ {t.number(Decimal(found[1]), _DECIMALS)}{found[3]}"
    return t(value.in_words)


def cautions(statement: Statement) -> Iterator[Message]:
    """What a reader must know before relying on the figures."""
    basis = statement.basis
    if not statement.sections:
        others = [Option(f"--{kind}", f"{kind}=") for kind in SUBJECTS if kind != statement.kind]
        yield _NOTHING_FOR[statement.kind].given(options=listed(others, either=True))
    elif not statement.sections[0].is_own:
        yield msg(
            "This regulation judges larger groups. These are the figures, verdicts and amounts of those "
            "that hold the subject."
        )
    yield from (caveat.in_full for caveat in (*statement.caveats, *statement.regulation.warnings))
    if pending := dict.fromkeys(entry.event for entry in statement.log_entries if entry.claim == "pending"):
        yield _PENDING[statement.regulation.file.pending_claims.treated_as].given(events=listed(list(pending)))
    if statement.what_if:
        yield msg("The regulation was not in force in this period. This is a what-if on its latest values.")
    if statement.has_skipped_rows:
        yield msg("Bad rows were skipped.")
    if unverified := [figure.full_title for figure in basis.figures if figure.status == "unverified"]:
        yield msg("The regulation has unverified figures: {names}.", names=joined(dict.fromkeys(unverified), "; "))
    if basis.departures:
        changes = [joined([each.title, each.used_text or "-"], " = ") for each in basis.departures]
        yield msg("Departs from the shipped law: {names}.", names=joined(changes, "; "))
    if inputs := inputs_in_words(basis.inputs):
        yield inputs

"""What `check` says of a file that can be used."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial

import polars as pl

from gridaudit.audit.results import Audit
from gridaudit.model.messages import Language, Message, joined, msg
from gridaudit.model.table import Note
from gridaudit.report.log_coverage import coverage_texts
from gridaudit.report.predict import note_lines
from gridaudit.report.quality import QUALITY_SHEET, quality_sheet, quality_table
from gridaudit.report.result import Result, Views, make_result
from gridaudit.report.sheets import Cell

_VALID = {
    "scenario": msg("The scenario {name} is valid."),
    "catalogue": msg("The catalogue {name} is valid."),
    "regulation": msg("The regulation {name} is valid."),
}

Counts = Sequence[tuple[Message, int]]


def check_result(
    kind: str,
    name: str,
    inputs: Mapping[str, str],
    counts: Counts,
    notes: Sequence[Note] = (),
    audit: Audit | None = None,
) -> Result:
    heading = _VALID[kind].given(name=name)
    warnings = list(_warnings(audit)) if audit else []
    views = Views(
        partial(_lines, heading, counts, notes, warnings),
        sheets=partial(_sheets, notes),
        figures=partial(_figures, heading, counts, warnings),
    )
    tables = {"data-quality": quality_table(notes)}
    summary: dict[str, object] = {"kind": kind}
    if audit:
        summary |= {"coverage": audit.log_coverage.summary(), "caveats": [each.summary() for each in audit.caveats]}
    return make_result("check", name=name, inputs=inputs, tables=tables, views=views, summary=summary)


def _warnings(audit: Audit) -> Iterator[Message]:
    yield from coverage_texts(audit.log_coverage)
    yield from (caveat.in_full for caveat in audit.caveats)
    for regulation in audit.regulations:
        yield from (joined([regulation.id, caveat.in_full], ": ") for caveat in regulation.caveats)
        for needs in dict.fromkeys(each.needs for each in regulation.unevaluated):
            yield msg("{id} will leave something not evaluated: it needs {what}", id=regulation.id, what=needs)


def _lines(
    heading: Message, counts: Counts, notes: Sequence[Note], warnings: Sequence[Message], t: Language
) -> Iterator[str]:
    yield t(heading)
    yield "  " + "; ".join(f"{t(title)}: {t.number(count)}" for title, count in counts)
    yield from (f"  {line}" for line in note_lines(notes, t))
    yield from (f"  {t(warning)}" for warning in warnings)


def _figures(heading: Message, counts: Counts, warnings: Sequence[Message], t: Language) -> Iterator[Sequence[Cell]]:
    yield [t(heading)]
    yield from ((t(title), count) for title, count in counts)
    yield from ([t(warning)] for warning in warnings)


def _sheets(notes: Sequence[Note], t: Language) -> dict[str, pl.DataFrame]:
    return {t(QUALITY_SHEET): quality_sheet(notes, t)}

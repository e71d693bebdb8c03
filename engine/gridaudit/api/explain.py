"""Explain one customer's, point's or feeder's figures."""

from collections.abc import Mapping
from pathlib import Path

from gridaudit.api.records import load_records
from gridaudit.law.explain.statement import SubjectKind
from gridaudit.law.explain.subject import explain_subject
from gridaudit.law.load import load_regulations, regulation_hashes
from gridaudit.model.errors import InputError, Problem
from gridaudit.read.scenario import load_scenario
from gridaudit.report.explain import explanation_result
from gridaudit.report.result import Result


def explain(
    scenario: str | Path,
    regulation: str | Path | None = None,
    *,
    customer: str | None = None,
    point: str | None = None,
    feeder: str | None = None,
    period: str | None = None,
    settings: Mapping[str, object] = {},
    skip_bad_rows: bool = False,
) -> Result:
    """Show each row of the log that touched one `customer`, `point` or `feeder`, and each formula with its values.

    `regulation` may be left out if the scenario names only one. The other arguments are those of `audit`. The tables
    are `rows` and `steps`, and the report is a statement to print.
    """
    subjects: dict[SubjectKind, str | None] = {"customer": customer, "point": point, "feeder": feeder}
    named = [(kind, str(subject)) for kind, subject in subjects.items() if subject is not None]
    if len(named) != 1:
        raise InputError(Problem("", "explain takes one subject", "Give one of --customer, --point and --feeder."))
    loaded = load_scenario(scenario)
    laws = load_regulations(loaded, [regulation] if regulation else (), settings, required=True)
    if len(laws) > 1:
        remedy = f"Choose with -r: {', '.join(law.regulation.id for law in laws)}."
        raise InputError(loaded.problem(["regulations"], "the scenario names several regulations", remedy))
    records = load_records(loaded, laws, period, skip_bad_rows)
    statement = explain_subject(laws[0], records, *named[0])
    skipped = any(note.kind == "skipped" for note in records.notes)
    return explanation_result(statement, loaded.settings.name, loaded.hashes() | regulation_hashes(laws), skipped)

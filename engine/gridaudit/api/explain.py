"""Explain one customer's, point's or feeder's figures."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date
from pathlib import Path

from gridaudit.api.language import in_scenario_language
from gridaudit.api.log_coverage import check_coverage
from gridaudit.api.records import load_records
from gridaudit.law.evaluation import ConfiguredRegulation
from gridaudit.law.explain.statement import SubjectKind
from gridaudit.law.explain.subject import explain_subject
from gridaudit.law.load import load_regulations, regulation_hashes
from gridaudit.ledger.claims import log_under
from gridaudit.ledger.log_coverage import LogCoverage
from gridaudit.ledger.records import Records
from gridaudit.model.errors import InputError, Problem
from gridaudit.model.messages import Option, listed, msg
from gridaudit.model.progress import Progress, silent
from gridaudit.read.scenario import Scenario, ScenarioSource, load_scenario
from gridaudit.report.explain.result import explanation_result
from gridaudit.report.result import Result


@in_scenario_language
def explain(
    scenario: ScenarioSource,
    regulation: str | Path | None = None,
    *,
    customer: str | None = None,
    point: str | None = None,
    feeder: str | None = None,
    period: str | None = None,
    as_of: str | date | None = None,
    settings: Mapping[str, object] = {},
    skip_bad_rows: bool = False,
    progress: Progress = silent,
) -> Result:
    """Show each row of the log that affected one `customer`, `point` or `feeder`, and each formula with its values.

    `scenario` is a path, a shipped example's name, a mapping, or what `load` returns. `regulation` may be left out if
    the scenario names only one. The other arguments are those of `audit`. The tables are `rows` and `steps`, and the
    report is the internal working: what a customer receives comes from `letters`.
    """
    subjects: dict[SubjectKind, str | None] = {"customer": customer, "point": point, "feeder": feeder}
    named = [(kind, str(subject)) for kind, subject in subjects.items() if subject is not None]
    if len(named) != 1:
        options = listed([Option(f"--{kind}", f"{kind}=") for kind in subjects], either=True)
        remedy = msg("Give one of {options}.", options=options)
        raise InputError(Problem("", msg("an explanation takes one subject"), remedy, code="one_subject_needed"))
    loaded = load_scenario(scenario)
    laws = load_regulations(loaded, [regulation] if regulation else (), settings, required=True)
    if len(laws) > 1:
        ids = [law.regulation.id for law in laws]
        message = msg("the scenario names several regulations")
        remedy = msg("Choose one with {option}: {ids}.", option=Option("-r", "regulation="), ids=ids)
        raise InputError(loaded.problem(["regulations"], message, remedy, code="several_regulations"))
    progress(msg("Reading the tables"), 0, None)
    records = load_records(loaded, laws, period, skip_bad_rows, as_of)
    records, log_coverage = check_coverage(records, laws)
    progress(msg("Working out each figure"), 0, None)
    return explain_records(loaded, laws[0], records, log_coverage, *named[0])


def explain_records(
    scenario: Scenario,
    law: ConfiguredRegulation,
    records: Records,
    log_coverage: LogCoverage,
    kind: SubjectKind,
    subject: str,
) -> Result:
    """The explanation of a subject from records that are already read and checked."""
    records = replace(records, log=log_under(records.log, law.regulation.file.pending_claims))
    statement = explain_subject(law, records, kind, subject)
    inputs = scenario.hashes() | regulation_hashes([law])
    return explanation_result(statement, log_coverage, scenario.settings.name, inputs)

"""Runs an audit while its files are kept, and seals it."""

from collections.abc import Callable
from dataclasses import replace
from datetime import datetime
from pathlib import Path

from gridaudit.audit.results import Audit
from gridaudit.ledger.log_coverage import LogCoverage
from gridaudit.model.errors import InputError, Problem
from gridaudit.model.input_files import reading_from
from gridaudit.model.messages import joined, msg
from gridaudit.model.progress import Progress
from gridaudit.model.running_language import running_language
from gridaudit.model.seal import Seal
from gridaudit.model.timezones import zone_rules
from gridaudit.model.version import VERSION
from gridaudit.read.record.index import RECORD_FORMAT, RecordIndex, RunOptions
from gridaudit.read.record.keeping import load_and_keep
from gridaudit.read.record.layout import RecordLayout
from gridaudit.read.scenario import Scenario, ScenarioSource
from gridaudit.report.audit.result import audit_result
from gridaudit.report.record import refuse_taken_name, write_record


def sealed_audit(
    source: ScenarioSource, run: Callable[[Scenario], Audit], options: RunOptions, path: Path, progress: Progress
) -> Audit:
    """The audit that `run` gives, with its seal. The record holds the very bytes from which it was computed."""
    refuse_taken_name(path)
    scenario = load_and_keep(source, progress)
    assert scenario.kept_files is not None
    kept = scenario.kept_files.copy()
    with reading_from(kept):
        audit = run(scenario)
    _refuse_silence(audit.log_coverage, scenario)
    progress(msg("Sealing the record"), 0, None)
    now = datetime.now(zone_rules(audit.timezone)).isoformat(timespec="seconds")
    seal = Seal(path.name, datetime.fromisoformat(now))  # an offset can be pickled, and the zone's rules cannot
    layout = RecordLayout(kept, scenario.document.path)
    index = RecordIndex(
        format=RECORD_FORMAT,
        version=VERSION,
        date=seal.date,
        name=audit.name,
        language=running_language().code,
        scenario=layout.place(scenario.document.path),
        scenario_is_mapping=kept.mapping is not None,
        regulations=[layout.place(law.regulation.source.document.path) for law in audit.regulations],
        options=options,
        inputs=layout.inputs,
        references=layout.references,
    )
    fingerprint = write_record(path, index, layout.contents, audit_result(replace(audit, seal=seal)))
    return replace(audit, seal=replace(seal, fingerprint=fingerprint))


def _refuse_silence(coverage: LogCoverage, scenario: Scenario) -> None:
    if not coverage.silences:
        return
    message = msg("nothing was sealed, since the log may be incomplete")
    details = tuple(
        msg("It has no row from {first} to {last}.", first=days.first, last=days.last) for days in coverage.silences
    )
    remedy = msg("Add the missing rows. If there really was no interruption, say so in the scenario:")
    raise InputError(
        Problem(
            scenario.file, message, joined([remedy, coverage.quiet_line]), details=details, code="seal_under_silence"
        )
    )

"""Audit an interruption log."""

from collections.abc import Mapping, Sequence
from datetime import date
from functools import partial
from math import isnan
from pathlib import Path

import polars as pl

from gridaudit.api.language import in_scenario_language
from gridaudit.api.log_coverage import check_coverage
from gridaudit.api.records import assumed_voltage, load_records
from gridaudit.audit.rankings import worst_feeders
from gridaudit.audit.regulation import audit_regulation
from gridaudit.audit.results import Audit, DeferredTable, SkippedRows
from gridaudit.law.evaluation import ConfiguredRegulation
from gridaudit.law.load import RegulationSources, attribute_columns, load_regulations, regulation_hashes
from gridaudit.ledger.claims import log_under
from gridaudit.ledger.ledger import Ledger, build_ledger
from gridaudit.ledger.log_coverage import LogCoverage
from gridaudit.ledger.quality import log_notes
from gridaudit.ledger.records import Records
from gridaudit.ledger.table import ledger_table
from gridaudit.model.messages import msg
from gridaudit.model.progress import Progress, silent
from gridaudit.read.scenario import Scenario, ScenarioSource, load_scenario
from gridaudit.report.audit.result import audit_result
from gridaudit.report.result import Result


@in_scenario_language
def audit(
    scenario: ScenarioSource,
    regulations: RegulationSources = (),
    *,
    period: str | None = None,
    as_of: str | date | None = None,
    settings: Mapping[str, object] = {},
    skip_bad_rows: bool = False,
    ledger: bool = False,
    seal: str | Path | None = None,
    progress: Progress = silent,
) -> Result:
    """Work out the indices, violations and money owed under each regulation.

    `scenario` is a path, a shipped example's name, a mapping, or what `load` returns. `regulations`, shipped ids or
    paths, and `period` replace the scenario's. `settings` gives values to inputs and switches. Bad input raises
    `InputError`; with `skip_bad_rows`, rows that cannot be used are left out and listed instead. `ledger` adds the
    table `ledger`, of every interruption once overlapping rows are merged. `as_of` replaces the scenario's
    `history_to`: the audit is then provisional, and rests on the rows that start up to that day.

    `seal` names a new zip file, in which the inputs, regulations and results are sealed before the call returns. The
    report then shows its date and fingerprint, which are also in `summary["seal"]`.
    """

    def run(loaded: Scenario) -> Audit:
        laws = load_regulations(loaded, regulations, settings, required=True)
        return run_audit(loaded, laws, period, skip_bad_rows, progress, as_of=as_of, with_ledger=ledger)

    if seal is None:
        return audit_result(run(load_scenario(scenario)))
    from gridaudit.api.sealing import sealed_audit  # other audits start sooner without these
    from gridaudit.read.record.index import RunOptions

    options = RunOptions.of(period, as_of, settings, skip_bad_rows, ledger)
    return audit_result(sealed_audit(scenario, run, options, Path(seal), progress))


def run_audit(
    scenario: Scenario,
    laws: Sequence[ConfiguredRegulation],
    period: str | None = None,
    skip_bad_rows: bool = False,
    progress: Progress = silent,
    *,
    as_of: str | date | None = None,
    with_ledger: bool = False,
    with_credits: bool = False,
    is_complete: bool = False,
) -> Audit:
    """A log that `is_complete` by construction is not searched for holes."""
    progress(msg("Reading the tables"), 0, None)
    records = load_records(scenario, laws, period, skip_bad_rows, as_of)
    records, log_coverage = check_coverage(records, laws, is_complete)
    progress(msg("Building the ledger"), 0, None)
    audited = audit_records(scenario, laws, records, log_coverage, ledgers_for(records, laws), progress, with_ledger)
    if with_credits or scenario.settings.billing or scenario.settings.paid:
        from gridaudit.audit.closing import add_credits

        return add_credits(audited, scenario, records, attribute_columns(laws, "interruption"))
    return audited


def audit_records(
    scenario: Scenario,
    laws: Sequence[ConfiguredRegulation],
    records: Records,
    log_coverage: LogCoverage,
    ledgers: Sequence[Ledger],
    progress: Progress = silent,
    with_ledger: bool = False,
) -> Audit:
    inventory, coverage, ledger = records.inventory, records.coverage, ledgers[0]
    skipped = _skipped_rows(records)
    served = inventory.customers_served(coverage.period.last).sum()
    return Audit(
        name=scenario.settings.name,
        timezone=coverage.timezone,
        period=coverage.period,
        history_from=coverage.history_from,
        log_coverage=log_coverage,
        points=int(inventory.in_service(coverage.period.last).sum()),
        customers=None if isnan(served) else round(float(served)),
        log_rows=records.log.frame.height + skipped.in_log,
        skipped_rows=skipped.in_all_tables,
        notes=(*records.notes, *assumed_voltage(inventory, laws), *log_notes(ledger)),
        regulations=tuple(
            audit_regulation(law, its, skipped, progress) for law, its in zip(laws, ledgers, strict=False)
        ),
        hashes=scenario.hashes() | regulation_hashes(laws),
        feeders=DeferredTable(partial(worst_feeders, ledger)),
        ledger=ledger_table(ledger) if with_ledger else None,
        caveats=records.caveats,
    )


def ledgers_for(records: Records, laws: Sequence[ConfiguredRegulation]) -> list[Ledger]:
    """One for each regulation, and at least one. They differ only in the causes of events with a pending claim."""
    built: list[Ledger] = []
    for log in [log_under(records.log, law.regulation.file.pending_claims) for law in laws] or [records.log]:
        same = (ledger for ledger in built if ledger.log is log)
        built.append(next(same, None) or build_ledger(records.inventory, log, records.coverage))
    return built


def _skipped_rows(records: Records) -> SkippedRows:
    """A row with two errors is skipped once."""
    rows: dict[tuple[str, str], list[pl.Series]] = {}
    for note in records.notes:
        if note.kind == "skipped" and note.rows is not None:
            rows.setdefault((note.file, note.sheet), []).append(note.rows)
    counts = {part: pl.concat(each).n_unique() for part, each in rows.items()}
    in_log = sum(counts.get((part.file, part.sheet), 0) for part in records.log.origin.parts)
    return SkippedRows(in_log, sum(counts.values()), records.has_skipped_rows)

"""Judge an interruption log."""

from collections.abc import Mapping, Sequence
from functools import partial
from pathlib import Path

import polars as pl

from gridaudit.api.records import assumed_voltage, load_records
from gridaudit.audit.rankings import worst_feeders
from gridaudit.audit.regulation import audit_regulation
from gridaudit.audit.results import Audit, SkippedRows
from gridaudit.law.evaluation import ConfiguredRegulation
from gridaudit.law.load import RegulationSources, load_regulations, regulation_hashes
from gridaudit.ledger.ledger import build_ledger
from gridaudit.ledger.quality import log_notes
from gridaudit.model.progress import Progress, silent
from gridaudit.model.table import Note
from gridaudit.read.scenario import Scenario, load_scenario
from gridaudit.report.audit.result import audit_result
from gridaudit.report.result import Result


def audit(
    scenario: str | Path,
    regulations: RegulationSources = (),
    *,
    period: str | None = None,
    settings: Mapping[str, object] = {},
    skip_bad_rows: bool = False,
    progress: Progress = silent,
) -> Result:
    """Work out the indices, violations and money owed under each regulation.

    `scenario` is a YAML file, a folder that holds `scenario.yaml`, or a shipped example's name. `regulations`, shipped
    ids or paths, and `period` replace the scenario's. `settings` gives values to inputs and switches. Bad input raises
    `InputError`; with `skip_bad_rows`, rows that cannot be used are left out and listed instead.
    """
    loaded = load_scenario(scenario)
    laws = load_regulations(loaded, regulations, settings, required=True)
    return audit_result(run_audit(loaded, laws, period, skip_bad_rows, progress))


def run_audit(
    scenario: Scenario,
    laws: Sequence[ConfiguredRegulation],
    period: str | None = None,
    skip_bad_rows: bool = False,
    progress: Progress = silent,
) -> Audit:
    progress("Reading the tables", 0, None)
    records = load_records(scenario, laws, period, skip_bad_rows)
    inventory, coverage = records.inventory, records.coverage
    progress("Building the ledger", 0, None)
    ledger = build_ledger(inventory, records.log, coverage)
    skipped = SkippedRows(_skipped(records.notes, records.file), _skipped(records.notes), records.has_skipped_rows)
    served = inventory.points.get_column("customers", default=None)
    return Audit(
        name=scenario.settings.name,
        timezone=coverage.timezone,
        period=coverage.period,
        history_from=coverage.history_from,
        points=inventory.points.height,
        customers=None if served is None or served.null_count() else int(served.sum()),
        log_rows=records.log.frame.height + skipped.in_log,
        skipped_rows=skipped.in_all_tables,
        notes=(*records.notes, *assumed_voltage(inventory, laws), *log_notes(ledger, records.file)),
        regulations=tuple(audit_regulation(law, ledger, skipped, progress) for law in laws),
        hashes=scenario.hashes() | regulation_hashes(laws),
        feeders=partial(worst_feeders, ledger),
    )


def _skipped(notes: Sequence[Note], only: str | None = None) -> int:
    """A row with two faults is skipped once."""
    rows: dict[str, list[pl.Series]] = {}
    for note in notes:
        if note.kind == "skipped" and note.rows is not None and only in (None, note.file):
            rows.setdefault(note.file, []).append(note.rows)
    return sum(pl.concat(each).n_unique() for each in rows.values())

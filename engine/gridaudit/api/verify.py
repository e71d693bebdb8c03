"""Verify a sealed record."""

import hashlib
import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from gridaudit.api.audit import run_audit
from gridaudit.api.language import in_scenario_language
from gridaudit.compare.recomputed import CellDifferences, has_figures, summary_differences, table_differences
from gridaudit.compare.verification import Verification
from gridaudit.law.load import load_regulations
from gridaudit.model.errors import InputError, Problem
from gridaudit.model.messages import Option, msg
from gridaudit.model.progress import Progress, silent
from gridaudit.model.running_language import prefer_language
from gridaudit.read.archive import Archive
from gridaudit.read.files import read_bytes
from gridaudit.read.record.sealed import SealedRecord
from gridaudit.read.result_tables import text_table
from gridaudit.report.audit.events import event_tables
from gridaudit.report.audit.result import audit_result
from gridaudit.report.result import Result
from gridaudit.report.verify import verify_result
from gridaudit.report.writers import csv_content


@in_scenario_language
def verify(record: str | Path, *, fingerprint: str | None = None, progress: Progress = silent) -> Result:
    """Check that a sealed record is intact, and that its inputs and regulations give its results again.

    Nothing is read but the file, and nothing is written. `fingerprint` is the one on the signed page: only that shows
    that the record was not replaced as a whole. `summary["verified"]` is the answer. The table `altered` names the
    files that changed, and `differences` the cells that compute differently. Raises `InputError` only if the file
    cannot be read, or is of a newer format.
    """
    expected = None if fingerprint is None else _checked_fingerprint(fingerprint)
    progress(msg("Checking the files"), 0, None)
    content = read_bytes(Path(record), str(record))
    found = Verification(Path(record).name, hashlib.sha256(content).hexdigest(), expected)
    try:
        archive = Archive(content, found.file)
        found = replace(found, altered=archive.alterations(), files=len(archive.checksums))
        sealed = SealedRecord(archive, found.fingerprint)
        prefer_language(sealed.index.language)
        found = replace(found, index=sealed.index, period=sealed.summary["period"])
    except InputError as error:
        if error.problems[0].code == "newer_record_format" and not found.altered:
            raise
        return verify_result(replace(found, damage=error.problems))
    try:
        differences = tuple(_differences(sealed, progress))
    except InputError as error:
        return verify_result(replace(found, failures=error.problems))
    return verify_result(replace(found, differences=differences, tables=sum(map(has_figures, sealed.table_names))))


def _differences(record: SealedRecord, progress: Progress) -> Iterator[CellDifferences]:
    options, scenario = record.options, record.scenario()
    with record.as_only_source():
        laws = load_regulations(scenario, record.regulations, options.settings)
        audit = run_audit(
            scenario,
            laws,
            options.period,
            options.skip_bad_rows,
            progress,
            as_of=options.as_of,
            with_ledger=options.ledger,
        )
        result = audit_result(audit)
        tables = {**result.tables, **event_tables(audit)}
    names = list(filter(has_figures, record.table_names))
    for done, name in enumerate(names):
        progress(msg("Comparing the tables"), done, len(names))
        table = tables.get(name)
        cells = None if table is None else text_table(csv_content(table), name)
        yield table_differences(name, record.text_table(name), cells, {} if table is None else table.schema)
    yield summary_differences(record.summary, result.summary)


def _checked_fingerprint(written: str) -> str:
    """It may have been typed from paper, in groups or in capitals."""
    fingerprint = re.sub(r"[\s:-]", "", written).lower()
    if not re.fullmatch(r"[0-9a-f]{64}", fingerprint):
        message = msg("a fingerprint has 64 characters, from 0 to 9 and from a to f")
        remedy = msg("Copy it whole from the first page of the report.")
        raise InputError(Problem(Option("--fingerprint", "fingerprint"), message, remedy, code="bad_fingerprint"))
    return fingerprint

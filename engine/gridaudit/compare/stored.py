"""Results read back from their folder or their sealed record."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import polars as pl

from gridaudit.model.errors import InputError, Problem
from gridaudit.model.messages import Option, msg
from gridaudit.model.system_errors import system_error
from gridaudit.model.version import FORMAT
from gridaudit.read.archive import Archive
from gridaudit.read.extends import existing_file
from gridaudit.read.files import read_bytes
from gridaudit.read.record.sealed import open_record
from gridaudit.read.result_tables import altered_table, payments_of, result_table
from gridaudit.read.summary import SUMMARY, TABLES_ARCHIVE, WORKBOOK, WORKBOOK_CHECKSUM, read_summary, sha256


@dataclass(frozen=True)
class StoredResult:
    """A result that is compared or summed up. `hashes` holds the SHA-256 of each file read.

    The `edited` files have changed since they were written, and their figures were taken from others that have not.
    """

    label: str
    summary: Mapping[str, Any]
    tables: Mapping[str, pl.DataFrame]
    hashes: Mapping[str, str]
    edited: tuple[str, ...] = ()

    @staticmethod
    def in_memory(summary: Mapping[str, Any], tables: Mapping[str, pl.DataFrame]) -> "StoredResult":
        """A result that was not written to a folder."""
        comparable = {name: table for name, table in tables.items() if _is_comparable(name)}
        return StoredResult(summary["name"], summary, _without_events(comparable), {})

    @property
    def regulations(self) -> list[str]:
        if not self.tables and self.summary["command"] == "audit":
            return list(self.summary["regulations"])
        return list(dict.fromkeys(name.partition("/")[0] for name in self.tables if "/" in name))

    def currency(self, table: str, column: str) -> str | None:
        return self.summary["currencies"].get(table, {}).get(column) or None

    def verdict(self, regulation: str) -> Mapping[str, Any]:
        """What an audit concluded under a regulation. Other commands conclude nothing."""
        return self.summary["regulations"].get(regulation, {}) if self.summary["command"] == "audit" else {}


def read_result(source: str | Path, *, with_tables: bool = True) -> StoredResult:
    """A sealed record, a result folder, or one regulation's folder inside either: `2024.zip/pe-ntcse`."""
    path = Path(source)
    try:
        if record := existing_file(path, path.parent):
            return _read_record(record, "" if record == path else path.name, with_tables)
        return _read_folder(path, with_tables)
    except OSError as error:
        file = Path(error.filename or source).name
        message = msg("the results cannot be read: {file}: {reason}", file=file, reason=system_error(error))
        remedy = msg("Run their command again.")
        raise InputError(Problem(str(source), message, remedy, code="unreadable_result")) from None


def _read_record(path: Path, regulation: str, with_tables: bool) -> StoredResult:
    content = read_bytes(path, str(path))
    if not content.startswith(b"PK"):
        raise _not_a_result(path)
    record = open_record(content, str(path))
    if regulation and regulation not in record.summary["regulations"]:
        raise _not_a_result(path / regulation)
    seal = {"file": path.name, "fingerprint": record.fingerprint, "date": record.date.isoformat()}
    prefix = f"{regulation}/" if regulation else ""
    names = [name for name in record.table_names if with_tables and name.startswith(prefix) and _is_comparable(name)]
    return StoredResult(
        regulation or path.name,
        _only(record.summary, regulation) | {"seal": seal},
        _without_events({name: record.table(name) for name in names}),
        {path.name: record.fingerprint},
    )


def _read_folder(source: Path, with_tables: bool) -> StoredResult:
    folder, regulation, summary = _find_summary(source)
    prefix = f"{regulation}/" if regulation else ""
    tables: dict[str, pl.DataFrame] = {}
    hashes, edited = {SUMMARY: sha256(folder / SUMMARY)}, []
    if with_tables and TABLES_ARCHIVE in summary["files"]:
        content = (folder / TABLES_ARCHIVE).read_bytes()
        hashes[TABLES_ARCHIVE] = hashlib.sha256(content).hexdigest()
        archive = Archive(content, str(folder / TABLES_ARCHIVE))
        archive.refuse_if_altered()
        for name, (file, *_) in _table_files(list(archive.checksums), prefix).items():
            tables[name] = result_table(archive.read(file), file, payments_of(summary, name))
        if (folder / WORKBOOK).is_file() and sha256(folder / WORKBOOK).encode() != archive.read(WORKBOOK_CHECKSUM):
            edited.append(WORKBOOK)
    elif with_tables:
        written = [file for file in summary["files"] if file not in summary["editable"]]
        for name, files in _table_files(written, prefix).items():
            changed = [file for file in files if _is_edited(folder, file, summary)]
            if changed == files:
                raise altered_table(str(folder / files[0]), msg("it was edited afterwards"))
            file = next(file for file in files if file not in changed)
            content = (folder / file).read_bytes()
            tables[name] = result_table(content, str(folder / file), payments_of(summary, name))
            hashes[file] = hashlib.sha256(content).hexdigest()
            edited += changed
    # An earlier release kept no tables beside a workbook. The verdicts and totals of its audits are still compared.
    has_verdicts = WORKBOOK in summary["files"] and summary["command"] == "audit"
    if with_tables and not tables and not has_verdicts:
        option = Option("--format csv", 'formats="csv"')
        remedy = msg("Write them again as CSV or Parquet, such as with {option}.", option=option)
        message = msg("these results hold no tables to compare")
        raise InputError(Problem(str(source), message, remedy, code="result_without_tables"))
    hashes = {f"{folder.resolve().name}/{file}": digest for file, digest in hashes.items()}
    label = source.resolve().name
    return StoredResult(label, _only(summary, regulation), _without_events(tables), hashes, tuple(edited))


def _is_edited(folder: Path, file: str, summary: Mapping[str, Any]) -> bool:
    """Earlier releases kept no hash of a table, so theirs are taken as they are."""
    hashes = summary.get("table_hashes")
    written = hashes.get(file) if isinstance(hashes, dict) else None
    return written is not None and (folder / file).is_file() and sha256(folder / file) != written


def _only(summary: dict[str, Any], regulation: str) -> dict[str, Any]:
    """An audit's summary without the other regulations, if one was named."""
    if summary["command"] != "audit" or regulation not in summary.get("regulations", ()):
        return summary
    return summary | {"regulations": {regulation: summary["regulations"][regulation]}}


def _find_summary(source: Path) -> tuple[Path, str, dict[str, Any]]:
    """The result folder, the regulation within it that was named, and its summary. A workbook has no subfolders."""
    folder, regulation = source, ""
    summary = read_summary(folder)
    if summary is None:
        folder, regulation = source.resolve().parent, source.resolve().name
        summary = read_summary(folder)
    if summary is None:
        raise _not_a_result(source)
    has_folder = any(name.startswith(f"{regulation}/") for name in summary["files"])
    if regulation and not has_folder and regulation not in summary.get("regulations", ()):
        raise _not_a_result(source)
    if summary.get("format") != FORMAT:
        message = msg("these results are in the format of gridaudit {version}", version=summary["version"])
        remedy = msg("Run their command again with this version.")
        raise InputError(Problem(str(source), message, remedy, code="other_result_format"))
    return folder, regulation, summary


def _not_a_result(source: Path) -> InputError:
    message = msg("this is not a result folder: it has no {file} written by gridaudit", file=SUMMARY)
    option = Option("--out", "Result.write")
    remedy = msg("Name the folder that was given to {option}, or a sealed record.", option=option)
    return InputError(Problem(str(source), message, remedy, code="not_a_result_folder"))


def _is_comparable(table: str) -> bool:
    """The numbers of one log's rows, or of one simulation's years, mean nothing in another."""
    return table not in ("data-quality", "years") and not table.endswith("/exclusions")


def _without_events(tables: Mapping[str, pl.DataFrame]) -> dict[str, pl.DataFrame]:
    """Each audit lists its own choice of events. A level that happens to have that name has periods, and stays."""
    return {name: table for name, table in tables.items() if not name.endswith("/events") or "period" in table}


def _table_files(files: list[str], prefix: str) -> dict[str, list[str]]:
    """Each table's files. Parquet comes before CSV, as it keeps the types."""
    found: dict[str, list[str]] = {}
    for suffix in (".parquet", ".csv"):
        for file in files:
            if file.startswith(prefix) and file.endswith(suffix) and _is_comparable(name := file.removesuffix(suffix)):
                found.setdefault(name, []).append(file)
    return found

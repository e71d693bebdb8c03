"""Results read back from their folder, with the types that their tables had before they were written."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import polars as pl

from gridaudit.model.errors import InputError, Problem
from gridaudit.model.formula_guard import unescape_formulas
from gridaudit.model.messages import Message, Option, msg
from gridaudit.model.system_errors import system_error
from gridaudit.model.version import FORMAT
from gridaudit.read.summary import SUMMARY, read_summary, sha256

# Names stay text even where each one looks like a number.
_NAMES = {"id", "period", "level", "rule", "ref", "feeder", "point", "node", "section", "from", "to", "needs"}


@dataclass(frozen=True)
class StoredResult:
    """One side of a comparison. `hashes` holds the SHA-256 of each file read."""

    label: str
    summary: Mapping[str, Any]
    tables: Mapping[str, pl.DataFrame]
    hashes: Mapping[str, str]

    @staticmethod
    def in_memory(summary: Mapping[str, Any], tables: Mapping[str, pl.DataFrame]) -> "StoredResult":
        """A result that was not written to a folder."""
        comparable = {name: table for name, table in tables.items() if _is_comparable(name)}
        return StoredResult(summary["name"], summary, _without_events(comparable), {})

    @property
    def regulations(self) -> list[str]:
        return list(dict.fromkeys(name.partition("/")[0] for name in self.tables if "/" in name))

    def currency(self, table: str, column: str) -> str | None:
        return self.summary["currencies"].get(table, {}).get(column) or None

    def verdict(self, regulation: str) -> Mapping[str, Any]:
        """What an audit concluded under a regulation. Other commands conclude nothing."""
        return self.summary["regulations"].get(regulation, {}) if self.summary["command"] == "audit" else {}


def read_result_folder(source: str | Path) -> StoredResult:
    """The tables of a result folder, or of one regulation's folder inside it."""
    try:
        folder, prefix, summary = _find_summary(source)
        files = _table_files(summary, prefix)
        if not files:
            option = Option("--format csv", 'formats="csv"')
            remedy = msg("Write them again as CSV or Parquet, such as with {option}.", option=option)
            message = msg("these results hold no tables to compare")
            raise InputError(Problem(str(source), message, remedy, code="result_without_tables"))
        tables = {name: _read(folder / file, payments_of(summary, name)) for name, file in files.items()}
        hashes = {f"{folder.resolve().name}/{file}": sha256(folder / file) for file in (SUMMARY, *files.values())}
    except OSError as error:
        file = Path(error.filename or source).name
        message = msg("the results cannot be read: {file}: {reason}", file=file, reason=system_error(error))
        remedy = msg("Run their command again.")
        raise InputError(Problem(str(source), message, remedy, code="unreadable_result")) from None
    return StoredResult(Path(source).resolve().name, summary, _without_events(tables), hashes)


def _find_summary(source: str | Path) -> tuple[Path, str, dict[str, Any]]:
    """The result folder, how the names of the wanted files begin within it, and its summary."""
    folder, prefix = Path(source), ""
    summary = read_summary(folder)
    if summary is None and folder.is_dir():
        folder, prefix = folder.resolve().parent, f"{folder.resolve().name}/"
        summary = read_summary(folder)
    if summary is None or not any(name.startswith(prefix) for name in summary["files"]):
        message = msg("this is not a result folder: it has no {file} written by gridaudit", file=SUMMARY)
        remedy = msg("Name the folder that was given to {option}.", option=Option("--out", "Result.write"))
        raise InputError(Problem(str(source), message, remedy, code="not_a_result_folder"))
    if summary.get("format") != FORMAT:
        message = msg("these results are in the format of gridaudit {version}", version=summary["version"])
        remedy = msg("Run their command again with this version.")
        raise InputError(Problem(str(source), message, remedy, code="other_result_format"))
    return folder, prefix, summary


def payments_of(summary: Mapping[str, Any], table: str) -> list[str]:
    """The columns of an audit's table that are money owed."""
    regulation, _, level = table.rpartition("/")
    payments = summary["regulations"].get(regulation, {}).get("payments", ()) if summary["command"] == "audit" else ()
    return [payment["quantity"] for payment in payments if payment["level"] == level]


def _is_comparable(table: str) -> bool:
    """The numbers of one log's rows, or of one simulation's years, mean nothing in another."""
    return table not in ("data-quality", "years") and not table.endswith("/exclusions")


def _without_events(tables: Mapping[str, pl.DataFrame]) -> dict[str, pl.DataFrame]:
    """Each audit lists its own choice of events. A level that happens to have that name has periods, and stays."""
    return {name: table for name, table in tables.items() if not name.endswith("/events") or "period" in table}


def _table_files(summary: Mapping[str, Any], prefix: str) -> dict[str, str]:
    """Each table's file. Parquet wins over CSV, as it keeps the types."""
    files = [file for file in summary["files"] if file.startswith(prefix) and file not in summary["editable"]]
    return {
        name: file
        for suffix in (".csv", ".parquet")
        for file in files
        if file.endswith(suffix) and _is_comparable(name := file.removesuffix(suffix))
    }


def _read(path: Path, payments: Collection[str]) -> pl.DataFrame:
    try:
        with path.open("rb") as file:
            if path.suffix == ".parquet":
                return pl.read_parquet(file)
            text = pl.read_csv(file, infer_schema=False, raise_if_empty=False)
    except pl.exceptions.PolarsError:
        raise _altered(path, msg("it cannot be read as a table")) from None
    if any(";" in name for name in text.columns):
        raise _altered(path, msg("its columns are separated by semicolons"))
    return pl.DataFrame([_typed(column, column.name.removesuffix("_provisional") in payments) for column in text])


def _altered(path: Path, reason: Message) -> InputError:
    message = msg("this is no longer the table that was written: {reason}", reason=reason)
    remedy = msg("Saving it from a spreadsheet changes it. Run the command that wrote it again.")
    return InputError(Problem(str(path), message, remedy, code="altered_result_table"))


def _typed(text: pl.Series, is_payment: bool) -> pl.Series:
    """A CSV column as it was before it was written. A payment stays exact."""
    if text.name in _NAMES:
        return unescape_formulas(text)
    numbers = text.cast(pl.Float64, strict=False)
    if numbers.null_count() > text.null_count():
        return text == "true" if text.drop_nulls().is_in(["true", "false"]).all() else unescape_formulas(text)
    if is_payment and text.str.contains(r"^-?\d{1,20}(\.\d{1,12})?$").all():
        decimals = text.str.extract(r"\.(\d+)").str.len_bytes().unique().drop_nulls()
        return text.cast(pl.Decimal(38, max(decimals, default=0)))
    return numbers

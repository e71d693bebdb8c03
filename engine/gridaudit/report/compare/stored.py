"""Results read back from their folder."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import polars as pl

from gridaudit.model.errors import InputError, Problem
from gridaudit.model.formula_guard import unescape_formulas
from gridaudit.model.version import FORMAT
from gridaudit.report.manifest import SUMMARY, read_summary, sha256
from gridaudit.report.result import Result

# Names stay text even where each one looks like a number.
_NAMES = {"id", "period", "level", "rule", "ref", "feeder", "point", "node", "section", "from", "to", "needs"}


@dataclass(frozen=True)
class StoredResult:
    """One side of a comparison. `hashes` holds the SHA-256 of each file read."""

    label: str
    summary: Mapping[str, Any]
    tables: Mapping[str, pl.DataFrame]
    hashes: Mapping[str, str]

    @property
    def laws(self) -> list[str]:
        return list(dict.fromkeys(name.partition("/")[0] for name in self.tables if "/" in name))

    def currency(self, table: str, column: str) -> str | None:
        return self.summary["currencies"].get(table, {}).get(column) or None

    def verdict(self, law: str) -> Mapping[str, Any]:
        """What an audit concluded under a regulation. Other commands conclude nothing."""
        return self.summary["regulations"].get(law, {}) if self.summary["command"] == "audit" else {}


def open_results(source: str | Path | Result) -> StoredResult:
    """The tables of a result, of a result folder, or of one regulation's folder inside it."""
    if isinstance(source, Result):
        tables = {name: table for name, table in source.tables.items() if _has_counterpart(name)}
        return StoredResult(source.summary["name"], source.summary, tables, {})
    folder, prefix = Path(source), ""
    try:
        if (summary := read_summary(folder)) is None and folder.is_dir():
            folder, prefix = folder.resolve().parent, f"{folder.resolve().name}/"
            summary = read_summary(folder)
        if summary is None or not any(name.startswith(prefix) for name in summary["files"]):
            message = f"this is not a result folder: it has no {SUMMARY} of ours"
            raise InputError(Problem(str(source), message, "Name the folder that a command was given as --out."))
        if summary.get("format") != FORMAT:
            message = f"these results are in the format of gridaudit {summary['version']}"
            raise InputError(Problem(str(source), message, "Run their command again with this version."))
        files = _table_files(summary, prefix)
        if not files:
            message = "these results hold no tables to compare"
            raise InputError(Problem(str(source), message, "Run their command again with --format csv or parquet."))
        tables = {name: _read(folder / file, payments_of(summary, name)) for name, file in files.items()}
        hashes = {f"{folder.resolve().name}/{file}": sha256(folder / file) for file in (SUMMARY, *files.values())}
    except OSError as error:
        raise InputError(
            Problem(str(source), f"the results cannot be read: {error}", "Run their command again.")
        ) from None
    return StoredResult(Path(source).resolve().name, summary, tables, hashes)


def payments_of(summary: Mapping[str, Any], table: str) -> list[str]:
    """The columns of an audit's table that are money owed."""
    law, _, level = table.rpartition("/")
    payments = summary["regulations"].get(law, {}).get("payments", ()) if summary["command"] == "audit" else ()
    return [payment["quantity"] for payment in payments if payment["level"] == level]


def _has_counterpart(table: str) -> bool:
    """The numbers of one log's rows, or of one simulation's years, mean nothing in another."""
    return table not in ("data-quality", "years") and not table.endswith("/exclusions")


def _table_files(summary: Mapping[str, Any], prefix: str) -> dict[str, str]:
    """Each table's file. Parquet wins over CSV, as it keeps the types."""
    files = [file for file in summary["files"] if file.startswith(prefix) and file not in summary["editable"]]
    return {
        name: file
        for suffix in (".csv", ".parquet")
        for file in files
        if file.endswith(suffix) and _has_counterpart(name := file.removesuffix(suffix))
    }


def _read(path: Path, payments: Collection[str]) -> pl.DataFrame:
    try:
        with path.open("rb") as file:
            if path.suffix == ".parquet":
                return pl.read_parquet(file)
            text = pl.read_csv(file, infer_schema=False, raise_if_empty=False)
        if any(";" in name for name in text.columns):
            raise pl.exceptions.ComputeError("its columns are parted by semicolons")
    except pl.exceptions.PolarsError as error:
        message = f"this is no longer the table that was written: {str(error).splitlines()[0]}"
        remedy = "Saving it from a spreadsheet changes it. Run the command that wrote it again."
        raise InputError(Problem(str(path), message, remedy)) from None
    return pl.DataFrame([_typed(column, column.name.removesuffix("_provisional") in payments) for column in text])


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

"""A copy of a scenario that stands on its own, in clean files."""

import os
from pathlib import Path
from typing import Any

import polars as pl
import yaml

from gridaudit.model.columns import Column
from gridaudit.model.messages import msg
from gridaudit.model.regulation import RegulationFile
from gridaudit.model.scenario import TABLES, TableSource
from gridaudit.model.table import ROW, Table, raise_row_errors, unknown_marker
from gridaudit.model.timezones import written_times
from gridaudit.model.version import FORMAT
from gridaudit.read.documents import Document, KeyPath
from gridaudit.read.encodings import to_utf8
from gridaudit.read.extends import ExtendsWalker, FileKind, existing_file, resolve_path
from gridaudit.read.files import read_bytes
from gridaudit.read.headers import match_columns
from gridaudit.read.numbers import TWO_WAYS, all_numbers
from gridaudit.read.request import TableRequest
from gridaudit.read.scenario import Scenario, names_a_file

_NOT_KNOWN = "n/a"


class _Dumper(yaml.SafeDumper):
    """Writes `007` and `0.5` without quotes, since every scalar is read back as text."""

    def resolve(self, kind: Any, value: Any, implicit: Any) -> Any:
        tag = super().resolve(kind, value, implicit)  # type: ignore[no-untyped-call]
        return self.DEFAULT_SCALAR_TAG if kind is yaml.ScalarNode and not tag.endswith((":null", ":merge")) else tag


def as_yaml(data: Any, flow: bool | None = None) -> str:
    """Text, lists and mappings as `load_yaml` would read them back."""
    return yaml.dump(data, Dumper=_Dumper, sort_keys=False, allow_unicode=True, width=120, default_flow_style=flow)


def scenario_files(scenario: Scenario) -> dict[str, str | pl.DataFrame]:
    """`scenario.yaml`, a CSV for each table and the regulation files that it names, by relative path."""
    settings: dict[str, Any] = {"format": str(FORMAT), "name": scenario.settings.name}
    settings |= scenario.document.without("format", "extends", *TABLES).data
    files: dict[str, str | pl.DataFrame] = {}
    if scenario.settings.regulations:
        settings["regulations"] = _regulations(scenario, files)
    for name in filter(scenario.has, TABLES):
        table = _table(scenario, name)
        raise_row_errors([table])
        files[f"{name}.csv"] = written = _as_written(table.frame, scenario.settings.timezone or "UTC")
        more = {"columns": _own_columns(scenario, name, written), "values": _unapplied_values(scenario, name, table)}
        more = {key: setting for key, setting in more.items() if setting}
        settings[name] = {"file": f"{name}.csv", **more} if more else f"{name}.csv"
    return {"scenario.yaml": as_yaml(settings, flow=False), **files}


def _own_columns(scenario: Scenario, name: str, written: pl.DataFrame) -> dict[str, Any]:
    """A mapping for each column of ours for which the copy's reader could take one that was left unused."""
    request = TableRequest(TABLES[name], scenario.attributes(name), TableSource(rows=[]), name)
    unused = [header for header in written.columns if header not in request.columns]
    return {column: column if column in written else [] for column in match_columns(unused, request)[0]}


def _unapplied_values(scenario: Scenario, name: str, table: Table) -> dict[str, Any]:
    """The `values` of columns that were kept as plain text, which the copy must still translate when it is read."""
    source = getattr(scenario.settings, name)
    if source is None:
        return {}
    sources = [*source.join, source]
    values = {key: mapping for each in sources for key, mapping in each.values.items()}
    applied = {
        *(key for each in sources for key in each.columns),
        *(column.name for column in (*TABLES[name].columns, *scenario.attributes(name))),
    }
    return {key: mapping for key, mapping in values.items() if key in table.frame and key not in applied}


def _table(scenario: Scenario, name: str) -> Table:
    """The table, with columns of numbers like 1.296 read as numbers: the copy could not tell their decimal mark."""
    attributes = scenario.attributes(name)
    table = scenario.table(name, attributes)
    assert table is not None
    typed = {column.name for column in (*TABLES[name].columns, *attributes)}
    untyped = [column for column in table.frame.select(pl.col(pl.String)) if column.name not in typed]
    numbers = [Column(c.name, "number", "") for c in untyped if c.str.contains(TWO_WAYS).any() and all_numbers(c)]
    return scenario.table(name, (*attributes, *numbers)) or table


def _as_written(frame: pl.DataFrame, timezone: str) -> pl.DataFrame:
    for name in frame.columns:
        if (drawn := f"{name}_distribution") in frame:
            frame = frame.with_columns(pl.coalesce(drawn, pl.col(name).cast(pl.String)).alias(name)).drop(drawn)
        if (unknown := unknown_marker(name)) in frame:
            cells = pl.when(unknown).then(pl.lit(_NOT_KNOWN)).otherwise(pl.col(name).cast(pl.String))
            frame = frame.with_columns(cells.alias(name)).drop(unknown)
    return frame.drop(ROW).with_columns(
        *(written_times(instants, timezone) for instants in frame.select(pl.col(pl.Datetime("us", "UTC")))),
        *(days.dt.to_string("%Y-%m" if days.name == "month" else "%Y-%m-%d") for days in frame.select(pl.col(pl.Date))),
        pl.col(pl.List(pl.String)).list.join(";"),
    )


def _own_files(regulation: Path) -> list[Path]:
    """A regulation's file, and every file that it names by a path, directly or through another."""
    paths = [regulation]

    def merge(walker: ExtendsWalker, document: Document) -> Document:
        for keys in _references(document):
            if names_a_file(str(document.value(*keys))):
                paths.append(walker.follow(document, keys, kind).path)
        return document

    kind = FileKind(_find_file, list, msg("there is no regulation {name}"), merge)
    ExtendsWalker(lambda path, _taken: path.name).read(regulation, kind)
    return paths


def _references(regulation: Document) -> list[KeyPath]:
    """Where a regulation's file names other files."""
    written = regulation.validate(RegulationFile)
    imports: list[KeyPath] = [("imports", index) for index in range(len(written.imports))]
    return [("extends",), *imports] if written.extends else imports


def _find_file(written: str, folder: Path) -> Path | None:
    return existing_file(resolve_path(written, folder).resolve())


def _regulations(scenario: Scenario, files: dict[str, str | pl.DataFrame]) -> list[str]:
    """Copy the user's own regulation files, with those that they extend or import, keeping their relative places."""
    sources = [source.resolve() if isinstance(source, Path) else source for source in scenario.regulation_sources()]
    found = list(dict.fromkeys(path for source in sources if isinstance(source, Path) for path in _own_files(source)))
    root = os.path.commonpath([path.parent for path in found]) if found else ""
    names = {path: f"regulations/{path.relative_to(root).as_posix()}" for path in found}
    files.update({name: to_utf8(read_bytes(path, path.name), path.name).decode() for path, name in names.items()})
    return [names[source] if isinstance(source, Path) else source for source in sources]

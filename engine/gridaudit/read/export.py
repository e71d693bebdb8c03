"""A copy of a scenario that stands on its own, in clean files."""

import os
from pathlib import Path
from typing import Any

import polars as pl
import yaml

from gridaudit.model.columns import Column
from gridaudit.model.scenario import TABLES
from gridaudit.model.table import ROW, Table, raise_row_errors
from gridaudit.model.version import FORMAT
from gridaudit.read.documents import load_yaml
from gridaudit.read.encodings import to_utf8
from gridaudit.read.files import read_bytes
from gridaudit.read.numbers import TWO_WAYS, all_numbers
from gridaudit.read.scenario import Scenario, names_a_file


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
    settings |= {key: v for key, v in scenario.document.data.items() if key not in ("format", "extends", *TABLES)}
    files: dict[str, str | pl.DataFrame] = {}
    if scenario.settings.regulations:
        settings["regulations"] = _regulations(scenario, files)
    for name in filter(scenario.has, TABLES):
        table = _table(scenario, name)
        raise_row_errors([table])
        files[f"{name}.csv"] = _as_written(table.frame, scenario.settings.timezone or "UTC")
        source = getattr(scenario.settings, name)
        applied = {column.name for column in (*TABLES[name].columns, *scenario.attributes(name))}
        values = (
            {key: v for key, v in source.values.items() if key not in applied | {*source.columns}} if source else {}
        )
        values = {key: mapping for key, mapping in values.items() if key in table.frame}
        settings[name] = {"file": f"{name}.csv", "values": values} if values else f"{name}.csv"
    return {"scenario.yaml": as_yaml(settings, flow=False), **files}


def _table(scenario: Scenario, name: str) -> Table:
    """The table with each attribute typed that holds a number like 1.296, which a new file could not settle."""
    attributes = scenario.attributes(name)
    table = scenario.table(name, attributes)
    assert table is not None
    typed = {column.name for column in (*TABLES[name].columns, *attributes)}
    loose = [column for column in table.frame.select(pl.col(pl.String)) if column.name not in typed]
    numbers = [Column(c.name, "number", "") for c in loose if c.str.contains(TWO_WAYS).any() and all_numbers(c)]
    return scenario.table(name, (*attributes, *numbers)) or table


def _as_written(frame: pl.DataFrame, timezone: str) -> pl.DataFrame:
    for name in frame.columns:
        if (drawn := f"{name}_distribution") in frame:
            frame = frame.with_columns(pl.coalesce(drawn, pl.col(name).cast(pl.String)).alias(name)).drop(drawn)
    return frame.drop(ROW).with_columns(
        pl.col(pl.Datetime("us", "UTC")).dt.convert_time_zone(timezone).dt.to_string("%Y-%m-%d %H:%M:%S%.f%:z"),
        pl.col(pl.Date).dt.to_string("%Y-%m"),
        pl.col(pl.List(pl.String)).list.join(";"),
    )


def _regulations(scenario: Scenario, files: dict[str, str | pl.DataFrame]) -> list[str]:
    """Copy the user's own regulation files, with those that they extend or import, keeping their relative places."""
    sources = [source.resolve() if isinstance(source, Path) else source for source in scenario.regulation_sources()]
    waiting, found = [source for source in sources if isinstance(source, Path)], []
    while waiting:
        if (path := waiting.pop()) not in found:
            found.append(path)
            data = load_yaml(path).data
            for key in ("extends", "imports") if isinstance(data, dict) else ():
                named = data.get(key) if isinstance(data.get(key), list) else [data.get(key)]
                waiting += [(path.parent / n).resolve() for n in named if isinstance(n, str) and names_a_file(n)]
    root = os.path.commonpath([path.parent for path in found]) if found else ""
    names = {path: f"regulations/{path.relative_to(root).as_posix()}" for path in found}
    files.update({name: to_utf8(read_bytes(path, path.name), path.name).decode() for path, name in names.items()})
    return [names[source] if isinstance(source, Path) else source for source in sources]

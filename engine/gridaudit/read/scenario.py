"""A scenario: its settings, and its tables as they are asked for."""

import hashlib
from collections.abc import Collection, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import Any

import polars as pl

from gridaudit.model.catalogue import Catalogue
from gridaudit.model.columns import Column
from gridaudit.model.errors import NO_TEXT, InputError, Problem, did_you_mean
from gridaudit.model.messages import Message
from gridaudit.model.scenario import TABLES, ScenarioSettings, TableSource
from gridaudit.model.table import Table
from gridaudit.read.documents import Document, load_yaml
from gridaudit.read.extends import (
    apply_overrides,
    find_scenario,
    relative_name,
    resolve_extends,
    resolve_path,
    shipped_scenarios,
)
from gridaudit.read.files import read_bytes
from gridaudit.read.frames import grid_from_frame, grid_from_rows
from gridaudit.read.request import CellGrid, TableRequest
from gridaudit.read.tables import grid_from_file, table_from_grid

# What a column refers to. A cell like `-` or `NA` in it is a blank unless it is one of those ids.
_NODES = (("sections", "from"), ("sections", "to"))
_REFERENCES: dict[tuple[str, str], tuple[tuple[str, str], ...]] = {
    ("interruptions", "event"): (),
    ("interruptions", "customer"): (("customers", "id"),),
    ("interruptions", "point"): (("points", "id"),),
    ("interruptions", "device"): (("devices", "id"),),
    ("interruptions", "feeder"): (("points", "feeder"), ("sections", "feeder"), ("sections", "id")),
    ("customers", "point"): (("points", "id"),),
    ("points", "node"): _NODES,
    ("devices", "node"): _NODES,
    ("ties", "to"): _NODES,
    ("generators", "serves"): (("points", "id"),),
}


@dataclass(frozen=True)
class Scenario:
    """Checked settings. A table is read when it is first asked for, so a command reads only what it needs."""

    settings: ScenarioSettings
    document: Document = field(repr=False)
    _hashes: dict[str, str] = field(repr=False)
    _frames: Mapping[str, pl.DataFrame | None] = field(default_factory=dict, repr=False)
    _tables: dict[tuple[str, tuple[Column, ...]], Table] = field(default_factory=dict, repr=False)

    @property
    def file(self) -> str:
        return self.document.file

    @property
    def folder(self) -> Path:
        return self.document.path.parent

    @property
    def catalogue(self) -> Catalogue:
        return self.settings.catalogue or Catalogue.model_validate({"types": {}})

    def problem(
        self, keys: Sequence[str | int], message: Message, remedy: Message = NO_TEXT, *, code: str = ""
    ) -> Problem:
        return self.document.problem(keys, message, remedy, code=code)

    def hashes(self) -> dict[str, str]:
        """The SHA-256 of every file read so far."""
        return dict(sorted(self._hashes.items()))

    def regulation_sources(self) -> list[str | Path]:
        """Ids of shipped regulations, and paths as seen from the file that named them."""
        folder = self.document.location("regulations").path.parent
        return [resolve_path(name, folder) if names_a_file(name) else name for name in self.settings.regulations]

    def has(self, name: str) -> bool:
        """Whether there is such a table, without reading it."""
        return self._frames.get(name, getattr(self.settings, name)) is not None

    def table(self, name: str, attributes: Sequence[Column] = ()) -> Table | None:
        """The table, if the scenario has it. `attributes` are further columns to type where the file has them."""
        if not self.has(name):
            return None
        key = (name, tuple(attributes))
        if key not in self._tables:
            table = self._read(*key)  # joined into one piece only now, when the text that it came from is freed
            self._tables[key] = replace(table, frame=table.frame.rechunk())
        return self._tables[key]

    def with_tables(self, **frames: pl.DataFrame | None) -> "Scenario":
        """A variant with these tables replaced; None takes one away."""
        kept = {key: table for key, table in self._tables.items() if key[0] not in frames}
        return replace(self, _frames={**self._frames, **frames}, _tables=kept)

    def attributes(self, name: str) -> tuple[Column, ...]:
        """The attributes that the table has been asked for so far."""
        return tuple(
            {column.name: column for table, asked in list(self._tables) if table == name for column in asked}.values()
        )

    def _read(self, name: str, attributes: tuple[Column, ...]) -> Table:
        ids_among = partial(self._ids_among, name)
        request = TableRequest(TABLES[name], attributes, TableSource(rows=[]), name, self.settings.timezone, ids_among)
        if (frame := self._frames.get(name)) is not None:
            return table_from_grid(grid_from_frame(frame, request), request)
        source: TableSource = getattr(self.settings, name)
        request = replace(request, source=source, timezone=source.timezone or request.timezone)
        if source.file is None:
            keys = (name, "rows") if isinstance(self.document.data[name], dict) else (name,)
            lines = [self.document.line(*keys, index) for index in range(len(source.rows or ()))]
            request = replace(request, file=f"{self.document.location(*keys).file} ({name})")
            return table_from_grid(grid_from_rows(lines, request), request)
        path = resolve_path(source.file, self.document.location(name, "file").path.parent)
        request = replace(request, file=relative_name(path, self.folder))
        return table_from_grid(self._grid(path, request), request)

    def _grid(self, path: Path, request: TableRequest) -> CellGrid:
        """The file's cells. Its bytes are hashed meanwhile, and are let go before the cells are typed."""
        content = read_bytes(path, request.file)
        with ThreadPoolExecutor(1) as pool:
            digest = pool.submit(hashlib.sha256, content)
            grid = grid_from_file(content, request)
        self._hashes[request.file] = digest.result().hexdigest()
        return grid

    def _ids_among(self, table: str, column: str, words: Collection[str]) -> set[str] | None:
        if (targets := _REFERENCES.get((table, column))) is None:
            return None
        ids: set[str] = set()
        for name, key in targets:
            if (other := self.table(name, self.attributes(name))) and key in other.frame:
                ids.update(other.frame[key].filter(other.frame[key].is_in(list(words))))
        return ids


ScenarioSource = str | Path | Mapping[str, Any] | Scenario


def names_a_file(name: str) -> bool:
    """Whether a regulation is named by its path, rather than by a shipped id."""
    return name.lower().endswith((".yaml", ".yml")) or "/" in name or "\\" in name


def load_scenario(source: ScenarioSource, overrides: Mapping[str, str] = {}) -> Scenario:
    """Read a scenario file, a folder that holds `scenario.yaml`, or the shipped example of that name."""
    path = find_scenario(source)
    if path is None:
        message = "this is no scenario file, no folder with a scenario.yaml, and no shipped example"
        raise InputError(Problem(str(source), message, did_you_mean(str(source), shipped_scenarios())))
    if path.suffix.lower() in (".csv", ".gz", ".xlsx", ".xls", ".parquet"):
        remedy = f"To draft a scenario for a log: gridaudit init --from {source} DIR"
        raise InputError(Problem(path.name, "this is a table, not a scenario", remedy))
    return _scenario(load_yaml(path.absolute()), overrides)


def embedded_scenario(document: Document, keys: Sequence[str | int]) -> Scenario:
    """The scenario that is written under `keys` of another file."""
    return _scenario(document.part(*keys), {})


def _scenario(document: Document, overrides: Mapping[str, str]) -> Scenario:
    hashes = {document.file: document.sha256}
    path = document.path.resolve()
    document = apply_overrides(resolve_extends(document, hashes, path.parent), overrides)
    data = {
        key: value
        for key, value in document.data.items()
        if value is not None or key not in ScenarioSettings.model_fields
    }
    data.setdefault("name", path.parent.name if path.stem == "scenario" else path.stem)
    document = replace(document, data=data)
    return Scenario(document.validate(ScenarioSettings), document, hashes)

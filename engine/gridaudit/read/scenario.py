"""A scenario: its settings, and its tables as they are asked for."""

import hashlib
import os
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
from gridaudit.model.frames import is_frame
from gridaudit.model.messages import Message, Option, msg
from gridaudit.model.progress import Progress
from gridaudit.model.running_language import prefer_language
from gridaudit.model.scenario import TABLES, ScenarioSettings, TableSource
from gridaudit.model.table import Table
from gridaudit.read.documents import Document
from gridaudit.read.extends import relative_name, resolve_path
from gridaudit.read.files import read_bytes
from gridaudit.read.frames import grid_from_frame, grid_from_rows, grid_from_user_frame
from gridaudit.read.mappings import MAPPING_NAME, document_from_mapping
from gridaudit.read.overrides import apply_overrides
from gridaudit.read.request import CellGrid, TableRequest
from gridaudit.read.scenario_documents import find_scenario, load_scenario_yaml, merged_scenario, shipped_scenarios
from gridaudit.read.table_store import StoredContent, TableStore
from gridaudit.read.tables import grid_from_file, table_from_grid

_TABLE_ENDINGS = (".csv", ".gz", ".xlsx", ".xls", ".parquet")

# What a column refers to. A cell like `-` or `NA` in it is a blank unless it is one of those ids.
_NODES = (("sections", "from"), ("sections", "to"))
_REFERENCES: dict[tuple[str, str], tuple[tuple[str, str], ...]] = {
    ("interruptions", "event"): (),
    ("interruptions", "customer"): (("customers", "id"),),
    ("interruptions", "point"): (("points", "id"),),
    ("interruptions", "device"): (("devices", "id"),),
    ("interruptions", "feeder"): (("points", "feeder"), ("sections", "feeder"), ("sections", "id")),
    ("claims", "event"): (),
    ("customers", "point"): (("points", "id"),),
    ("points", "node"): _NODES,
    ("devices", "node"): _NODES,
    ("ties", "to"): _NODES,
    ("generators", "serves"): (("points", "id"),),
}


@dataclass(frozen=True, repr=False)
class Scenario:
    """Checked settings. A table is read when it is first asked for, so a command reads only what it needs.

    `_hashes` and `_tables` record what one call has read, and `load_scenario` starts them afresh for each call.
    Only `_store` is shared between calls.
    """

    settings: ScenarioSettings
    document: Document
    _hashes: dict[str, str]
    _store: TableStore = field(default_factory=TableStore)
    _replaced_tables: Mapping[str, pl.DataFrame | None] = field(default_factory=dict)
    _tables: dict[tuple[str, tuple[Column, ...]], Table] = field(default_factory=dict)

    def __repr__(self) -> str:
        return f"<Scenario {self.settings.name!r}: {', '.join(filter(self.has, TABLES))}>"

    @property
    def language(self) -> str | None:
        return self.settings.language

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
        """The SHA-256 of every file and data frame read so far."""
        return dict(sorted(self._hashes.items()))

    def regulation_sources(self) -> list[str | Path]:
        """Ids of shipped regulations, and paths as seen from the file that named them."""
        folder = self.document.location("regulations").path.parent
        return [resolve_path(name, folder) if names_a_file(name) else name for name in self.settings.regulations]

    def has(self, name: str) -> bool:
        """Whether there is such a table, without reading it."""
        return self._replaced_tables.get(name, getattr(self.settings, name)) is not None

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
        return replace(self, _replaced_tables={**self._replaced_tables, **frames}, _tables=kept)

    def in_memory(self, progress: Progress) -> "Scenario":
        """The scenario with the file of every table read now, and never again."""
        store = self._store
        paths = [path for name in TABLES if (path := self._table_path(name))]
        for done, path in enumerate(paths):
            progress(msg("Reading the tables"), done, len(paths))
            if path not in store.contents:
                name = relative_name(path, self.folder)
                store = store.with_content(path, name, read_bytes(path, name))
        return replace(self, _store=store)

    def attributes(self, name: str) -> tuple[Column, ...]:
        """The attributes that the table has been asked for so far."""
        asked = [column for table, columns in list(self._tables) if table == name for column in columns]
        return tuple({column.name: column for column in asked}.values())

    def _table_path(self, name: str) -> Path | None:
        source: TableSource | None = getattr(self.settings, name)
        if source is None or source.file is None:
            return None
        return resolve_path(source.file, self.document.location(name, "file").path.parent)

    def _read(self, name: str, attributes: tuple[Column, ...]) -> Table:
        ids_among = partial(self._ids_among, name)
        request = TableRequest(TABLES[name], attributes, TableSource(rows=[]), name, self.settings.timezone, ids_among)
        if (frame := self._replaced_tables.get(name)) is not None:
            return table_from_grid(grid_from_frame(frame, request), request)
        source: TableSource = getattr(self.settings, name)
        request = replace(request, source=source, timezone=source.timezone or request.timezone)
        path = self._table_path(name)
        if path is None:
            return self._read_rows(name, request)
        if stored := self._store.contents.get(path):
            self._hashes[stored.name] = stored.sha256
            return self._store.table(path, replace(request, file=stored.name), partial(_parse_stored, stored))
        request = replace(request, file=relative_name(path, self.folder))
        return table_from_grid(self._grid(path, request), request)

    def _read_rows(self, name: str, request: TableRequest) -> Table:
        """The rows that stand in the scenario itself. Those of a mapping have no lines, and are counted from 1."""
        keys = (name, "rows") if isinstance(self.document.data[name], dict) else (name,)
        location, count = self.document.location(*keys), len(request.source.rows or ())
        lines = [self.document.line(*keys, index) if location.line else index + 1 for index in range(count)]
        request = replace(request, file=f"{location.file} ({name})")
        return table_from_grid(grid_from_rows(lines, request), request)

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


def _parse_stored(stored: StoredContent, request: TableRequest) -> Table:
    if isinstance(stored.content, bytes):
        return table_from_grid(grid_from_file(stored.content, request), request)
    return table_from_grid(grid_from_user_frame(stored.content, request), request)


def names_a_file(name: str) -> bool:
    """Whether a regulation is named by its path, rather than by a shipped id."""
    return name.lower().endswith((".yaml", ".yml")) or "/" in name or "\\" in name


def load_scenario(source: ScenarioSource, overrides: Mapping[str, object] = {}) -> Scenario:
    """The scenario for one call, from a file, its folder, a shipped example's name, a mapping or an earlier one."""
    if isinstance(source, Scenario):
        if source.language:
            prefer_language(source.language)
        scenario = replace(source, _hashes=source.hashes(), _tables={})
        if not overrides:
            return scenario
        settings, document = _validated(source.document, overrides)
        return replace(scenario, settings=settings, document=document)
    if isinstance(source, Mapping):
        document, frames = document_from_mapping(source)
        store = TableStore()
        for name, frame in frames.items():
            store = store.with_content(document.path.with_name(name), name, frame)
        return replace(_from_document(document, overrides), _store=store)
    return _from_document(load_scenario_yaml(_scenario_path(source)), overrides)


def embedded_scenario(document: Document, keys: Sequence[str | int]) -> Scenario:
    """The scenario that is written under `keys` of another file."""
    return _from_document(document.part(*keys), {})


def _scenario_path(source: str | Path) -> Path:
    if is_frame(source):
        remedy = msg("Put it in a mapping: {example}", example='{"interruptions": frame, ...}')
        raise InputError(Problem("", msg("this is a table, not a scenario"), remedy, code="table_for_scenario"))
    if not isinstance(source, str | os.PathLike):
        message = msg("a scenario is a path or a mapping, not of the type {type}", type=type(source).__name__)
        raise InputError(Problem("", message, code="unsupported_python_type"))
    written = os.fspath(source)
    path = find_scenario(written)
    if path is None:
        message = msg("this is no scenario file, no folder with a scenario.yaml, and no shipped example")
        remedy = did_you_mean(written, shipped_scenarios())
        raise InputError(Problem(written, message, remedy, code="scenario_not_found"))
    if path.suffix.lower() in _TABLE_ENDINGS:
        command = Option(f"gridaudit init --from {written} DIR", f"gridaudit.init(folder, from_log={written!r})")
        remedy = msg("To draft a scenario for a log: {command}", command=command)
        raise InputError(Problem(path.name, msg("this is a table, not a scenario"), remedy, code="table_for_scenario"))
    return path.absolute()


def _from_document(document: Document, overrides: Mapping[str, object]) -> Scenario:
    merged, hashes = merged_scenario(document)
    return Scenario(*_validated(merged, overrides), hashes)


def _validated(document: Document, overrides: Mapping[str, object]) -> tuple[ScenarioSettings, Document]:
    """The settings, and the document that they stand for: overridden, without its empty keys, and with a name."""
    if "language" in overrides:
        prefer_language(str(overrides["language"]))
    document = apply_overrides(document, overrides)
    document = document.without(*(key for key in ScenarioSettings.model_fields if document.data.get(key) is None))
    if "name" not in document.data:
        path = document.path.resolve()
        name = path.parent.name if path.stem in ("scenario", MAPPING_NAME) else path.stem
        document = replace(document, data=document.data | {"name": name})
    return document.validate(ScenarioSettings), document

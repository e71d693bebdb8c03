"""A scenario: its settings, and its tables as they are asked for."""

import os
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import Any

import polars as pl

from gridaudit.model.catalogue import Catalogue
from gridaudit.model.columns import Column
from gridaudit.model.errors import NO_TEXT, InputError, Problem, did_you_mean
from gridaudit.model.frames import is_frame
from gridaudit.model.input_files import input_files
from gridaudit.model.messages import Message, Option, msg
from gridaudit.model.progress import Progress
from gridaudit.model.running_language import prefer_language
from gridaudit.model.scenario import TABLES, ScenarioSettings, TableSource
from gridaudit.model.table import Table
from gridaudit.read.customer_points import POINT_COLUMNS, split_points
from gridaudit.read.documents import Document
from gridaudit.read.extends import resolve_path
from gridaudit.read.frames import grid_from_frame
from gridaudit.read.mappings import MAPPING_NAME, document_from_mapping
from gridaudit.read.overrides import apply_overrides
from gridaudit.read.record.kept_files import KeptFiles
from gridaudit.read.request import TableRequest
from gridaudit.read.scenario_documents import find_scenario, load_scenario_yaml, merged_scenario, shipped_scenarios
from gridaudit.read.table_sources import TableSources
from gridaudit.read.table_store import TableStore
from gridaudit.read.tables import table_from_grid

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
    ("paid", "customer"): (("customers", "id"),),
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
    Only `_store` is shared between calls, and the `kept_files` of a scenario that was loaded whole.
    """

    settings: ScenarioSettings
    document: Document
    _hashes: dict[str, str]
    _store: TableStore = field(default_factory=TableStore)
    _replaced_tables: Mapping[str, pl.DataFrame | None] = field(default_factory=dict)
    _tables: dict[tuple[str, tuple[Column, ...]], Table] = field(default_factory=dict)
    kept_files: KeptFiles | None = None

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
        return [_regulation_path(name, folder) if names_a_file(name) else name for name in self.settings.regulations]

    def has(self, name: str) -> bool:
        """Whether there is such a table, without reading it."""
        return self._is_given(name) or (name == "points" and self.has_points_from_customers)

    @property
    def has_points_from_customers(self) -> bool:
        return self.settings.points is None and self._is_given("customers") and "customers" not in self._replaced_tables

    def table(self, name: str, attributes: Sequence[Column] = ()) -> Table | None:
        """The table, if the scenario has it. `attributes` are further columns to type where the file has them."""
        if not self.has(name):
            return None
        key = (name, tuple(attributes))
        if key not in self._tables:
            if name in ("points", "customers") and self.has_points_from_customers and name not in self._replaced_tables:
                columns = (*POINT_COLUMNS, *attributes)
                tables = split_points(self._read("customers", columns), columns)
            else:
                tables = {name: self._read(*key)}
            # A table is joined into one piece only now, when the text that it came from is freed.
            for each in tables.keys() - (self._replaced_tables.keys() - {name}):
                self._tables[each, key[1]] = replace(tables[each], frame=tables[each].frame.rechunk())
        return self._tables[key]

    def paid_records(self) -> dict[str, bytes]:
        """The content of each sealed record that `paid` names."""
        return self._sources.contents("paid") if self.settings.is_paid_by_records else {}

    def with_tables(self, **frames: pl.DataFrame | None) -> "Scenario":
        """A variant with these tables replaced; None takes one away."""
        if (
            "customers" in frames
            and "points" not in {*frames, *self._replaced_tables}
            and self.has_points_from_customers
        ):
            points = self.table("points", self.attributes("points"))
            frames["points"] = points.frame if points else None
        kept = {key: table for key, table in self._tables.items() if key[0] not in frames}
        return replace(self, _replaced_tables={**self._replaced_tables, **frames}, _tables=kept)

    def in_memory(self, progress: Progress) -> "Scenario":
        """The scenario with the file of every table read now, and never again."""
        return replace(self, _store=self._sources.in_memory(progress))

    def attributes(self, name: str) -> tuple[Column, ...]:
        """The attributes that the table has been asked for so far."""
        asked = [column for table, columns in list(self._tables) if table == name for column in columns]
        return tuple({column.name: column for column in asked}.values())

    @property
    def _sources(self) -> TableSources:
        return TableSources(self.settings, self.document, self._store, self._hashes)

    def _is_given(self, name: str) -> bool:
        if name == "paid" and self.settings.is_paid_by_records:
            return False
        return self._replaced_tables.get(name, getattr(self.settings, name)) is not None

    def _read(self, name: str, attributes: tuple[Column, ...]) -> Table:
        ids_among = partial(self._ids_among, name)
        request = TableRequest(TABLES[name], attributes, TableSource(rows=[]), name, self.settings.timezone, ids_among)
        if (frame := self._replaced_tables.get(name)) is not None:
            return table_from_grid(grid_from_frame(frame, request), request)
        source: TableSource = getattr(self.settings, name)
        return self._sources.table(replace(request, source=source, timezone=source.timezone or request.timezone))

    def _ids_among(self, table: str, column: str, words: Collection[str]) -> set[str] | None:
        if (targets := _REFERENCES.get((table, column))) is None:
            return None
        ids: set[str] = set()
        for name, key in targets:
            if (table, name) == ("customers", "points") and self.has_points_from_customers:
                continue
            if (other := self.table(name, self.attributes(name))) and key in other.frame:
                ids.update(other.frame[key].filter(other.frame[key].is_in(list(words))))
        return ids


ScenarioSource = str | Path | Mapping[str, Any] | Scenario


def names_a_file(name: str) -> bool:
    """Whether a regulation is named by its path, rather than by a shipped id."""
    return name.lower().endswith((".yaml", ".yml")) or "/" in name or "\\" in name


def _regulation_path(written: str, folder: Path) -> Path:
    return input_files().find("listed regulation", written, folder, lambda: (resolve_path(written, folder),))[0]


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

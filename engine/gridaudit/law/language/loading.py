"""A regulation file laid over the files that it extends and imports."""

import os
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from gridaudit.model.errors import InputError, Problem, did_you_mean
from gridaudit.model.regulation import RegulationFile
from gridaudit.model.shipped import ShippedFolder, shipped, shipped_files
from gridaudit.read import size_limits
from gridaudit.read.documents import Document, KeyPath, SourceLocation, load_yaml
from gridaudit.read.extends import deep_merge, resolve_path

_SHARED = ("attributes", "inputs", "switches", "parameters", "left_out", "definitions")
_NOT_INHERITED = ("id", "examples", "extends", "imports")
_FORMULAS = ("formula", "limit", "at_least", "applies", "where", "when")


@dataclass(frozen=True)
class MergedRegulation:
    """One document for the whole regulation. `ancestors` are the ids that it extends, nearest first."""

    document: Document
    hashes: dict[str, str]
    ancestors: tuple[str, ...]


def read_merged_regulation(source: str | Path) -> MergedRegulation:
    """Read a shipped regulation, or a file, with all that it builds on."""
    path = _find(str(source), Path(), "regulations")
    if path is None:
        message = "this is neither a shipped regulation nor a file"
        raise InputError(Problem(str(source), message, did_you_mean(str(source), shipped_files())))
    reader = _Reader()
    return MergedRegulation(reader.read(path, ()), reader.hashes, tuple(reader.ancestors))


def _find(written: str, folder: Path, kind: ShippedFolder) -> Path | None:
    path = resolve_path(written, folder)
    return shipped_files(kind).get(written) or (path if os.path.isfile(path) else None)  # noqa: PTH113 (never raises)


class _Reader:
    def __init__(self) -> None:
        self.hashes: dict[str, str] = {}
        self.ancestors: list[str] = []
        self.done: dict[Path, Document] = {}

    def read(self, path: Path, trail: tuple[Path, ...]) -> Document:
        path = path.resolve()
        if path not in self.done:
            self.done[path] = self._layered(path, (*trail, path))
        return self.done[path]

    def _layered(self, path: Path, trail: tuple[Path, ...]) -> Document:
        is_ours = path.parent in (shipped("rules"), shipped("regulations"))
        name = f"{path.parent.name}/{path.name}" if is_ours else path.name
        document = load_yaml(path, name if name not in self.hashes else f"{path.parent.name}/{name}")
        self.hashes[document.file] = document.sha256
        written = document.validate(RegulationFile)
        layers = []
        for index, rules in enumerate(written.imports):
            shared = self._named(document, ("imports", index), rules, trail)
            layers.append(replace(shared, data={key: shared.data[key] for key in _SHARED if key in shared.data}))
        if written.extends:
            self.ancestors.append(written.extends)
            base = self._named(document, ("extends",), written.extends, trail)
            layers.append(replace(base, data={k: v for k, v in base.data.items() if k not in _NOT_INHERITED}))
        data: dict[str, Any] = {}
        locations: dict[KeyPath, SourceLocation] = {}
        for layer in (*layers, document):
            data = _amended(data, layer.data, layer.file) if layer is document else deep_merge(data, layer.data)
            locations.update(layer.locations)
        return replace(document, data=data, locations=locations)

    def _named(self, document: Document, keys: KeyPath, written: str, trail: tuple[Path, ...]) -> Document:
        kind: ShippedFolder = "rules" if keys[0] == "imports" else "regulations"
        path = _find(written, document.path.parent, kind)
        if path is None:
            raise InputError(
                document.problem(keys, f"there is no {written}", did_you_mean(written, shipped_files(kind)))
            )
        if path.resolve() in trail:
            cycle = " -> ".join(step.name for step in (*trail, path))
            raise InputError(document.problem(keys, f"the files build on each other in a cycle: {cycle}"))
        if len(trail) > size_limits.EXTENDS_DEPTH:
            raise InputError(document.problem(keys, f"the files pass the limit of {size_limits.EXTENDS_DEPTH} layers"))
        return self.read(path, trail)


def _amended(below: dict[str, Any], above: dict[str, Any], file: str) -> dict[str, Any]:
    """Merge. What the upper file changes loses the source and status that the lower one gave it."""
    merged: dict[str, Any] = deep_merge(below, above)
    if "notes" in below and "notes" in above:
        merged["notes"] = below["notes"] + above["notes"]
    for name, change in above.get("parameters", {}).items():
        if old := below.get("parameters", {}).get(name):
            merged["parameters"][name] = _amended_parameter(old, change, file)
    for section in ("definitions", "left_out"):
        _amend_formulas(below.get(section, {}), above.get(section, {}), merged.get(section, {}), file)
    for name, level in above.get("levels", {}).items():
        old = below.get("levels", {}).get(name, {}).get("quantities", {})
        _amend_formulas(old, level.get("quantities", {}), merged["levels"][name].get("quantities", {}), file)
    return merged


def _amend_formulas(below: dict[str, Any], above: dict[str, Any], merged: dict[str, Any], file: str) -> None:
    for name in above.keys() & below.keys():
        old, new = ({"formula": b} if isinstance(b, str) else b or {} for b in (below[name], above[name]))
        source = {"ref": file, "status": "unverified"} if new.keys() & _FORMULAS else {}
        merged[name] = deep_merge(old | source, new)


def _amended_parameter(old: dict[str, Any], change: dict[str, Any], file: str) -> dict[str, Any]:
    """A `value` amends every edition; `values` add editions, each starting from the one in force on its day."""
    rest: dict[str, Any] = {key: value for key, value in (old | change).items() if key in ("title", "unit")}
    source = {key: old[key] for key in ("value", "ref", "status", "statuses") if key in old}
    editions: dict[str, dict[str, Any]] = {
        day: source | edition for day, edition in (old.get("values") or {"": {}}).items()
    }
    stated = {key: change[key] for key in ("ref", "status") if key in change}
    if "value" in change:
        editions = {day: _amended_edition(edition, change, file) for day, edition in editions.items()}
    elif not change.get("values"):
        return old | change | ({"values": {d: e | stated for d, e in editions.items()}} if old.get("values") else {})
    for day, edition in sorted(change.get("values", {}).items()):
        standing = max((since for since in editions if since <= day), default=None)
        editions[day] = _amended_edition({} if standing is None else editions[standing], stated | edition, file)
    if list(editions) == [""]:
        return rest | editions[""]
    return rest | {"values": {day or "0001-01-01": edition for day, edition in editions.items()}}


def _amended_edition(old: dict[str, Any], change: dict[str, Any], file: str) -> dict[str, Any]:
    ref, status, value = change.get("ref", file), change.get("status", "unverified"), change.get("value")
    if not (isinstance(value, dict) and isinstance(old.get("value"), dict)):
        return {"value": value, "ref": ref, "status": status, "statuses": change.get("statuses", {})}
    statuses = (
        old.get("statuses", {})
        | dict.fromkeys(cells := list(by_dotted_path(value)), status)
        | change.get("statuses", {})
    )
    ref = f"{old.get('ref')}; for {', '.join(cells)}: {ref}"
    return old | {"value": deep_merge(old["value"], value), "ref": ref, "statuses": statuses}


def by_dotted_path(data: dict[str, Any]) -> dict[str, Any]:
    """The values in nested mappings, by their dotted paths."""
    flat = {}
    for key, value in data.items():
        flat.update(
            {f"{key}.{k}": v for k, v in by_dotted_path(value).items()} if isinstance(value, dict) else {key: value}
        )
    return flat

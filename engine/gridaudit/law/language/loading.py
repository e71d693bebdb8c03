"""A regulation file merged with the files that it extends and imports."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

from gridaudit.model.errors import InputError, Problem, did_you_mean
from gridaudit.model.messages import Message, msg
from gridaudit.model.regulation import RegulationFile
from gridaudit.model.shipped import ShippedFolder, shipped, shipped_files
from gridaudit.read.documents import Document, KeyPath, SourceLocation
from gridaudit.read.extends import ExtendsWalker, FileKind, deep_merge, existing_file, resolve_path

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
    path = _find("regulations", str(source), Path())
    if path is None:
        message = msg("this is neither a shipped regulation nor a file")
        remedy = did_you_mean(str(source), shipped_files())
        raise InputError(Problem(str(source), message, remedy, code="regulation_not_found"))
    walker, merger = ExtendsWalker(_file_name), _RegulationMerger()
    document = walker.read(path, merger.regulations)
    return MergedRegulation(document, walker.hashes, tuple(merger.ancestors))


def _find(kind: ShippedFolder, written: str, folder: Path) -> Path | None:
    path = shipped_files(kind).get(written) or existing_file(resolve_path(written, folder))
    return path.resolve() if path else None


def _file_name(path: Path, taken: Mapping[str, str]) -> str:
    """The file's name, after that of its folder if it is shipped or if another file has the same name."""
    is_shipped = path.parent in (shipped("rules"), shipped("regulations"))
    name = f"{path.parent.name}/{path.name}" if is_shipped else path.name
    return f"{path.parent.name}/{name}" if name in taken else name


class _RegulationMerger:
    """Merges the files of one regulation for the walker, and notes which regulations it extends."""

    def __init__(self) -> None:
        self.ancestors: list[str] = []
        self.regulations = self._kind("regulations", msg("there is no regulation {name}"))
        self.rules = self._kind("rules", msg("there is no file of shared rules {name}"))

    def _kind(self, folder: ShippedFolder, not_found: Message) -> FileKind:
        return FileKind(partial(_find, folder), partial(shipped_files, folder), not_found, self._merge)

    def _merge(self, walker: ExtendsWalker, document: Document) -> Document:
        """The imported rules in order, then the extended regulation, then the file itself: the later one wins."""
        written = document.validate(RegulationFile)
        bases = []
        for index in range(len(written.imports)):
            rules = walker.follow(document, ("imports", index), self.rules)
            bases.append(replace(rules, data={key: rules.data[key] for key in _SHARED if key in rules.data}))
        if written.extends:
            self.ancestors.append(written.extends)
            bases.append(walker.follow(document, ("extends",), self.regulations).without(*_NOT_INHERITED))
        data: dict[str, Any] = {}
        locations: dict[KeyPath, SourceLocation] = {}
        for base in bases:
            data = deep_merge(data, base.data)
            locations.update(base.locations)
        locations.update(document.locations)
        return replace(document, data=_amended(data, document.data, document.file), locations=locations)


def _amended(base: dict[str, Any], amendment: dict[str, Any], file: str) -> dict[str, Any]:
    """The base with an amendment merged in. What that changes loses the reference and status that the base gave it."""
    merged: dict[str, Any] = deep_merge(base, amendment)
    if "notes" in base and "notes" in amendment:
        merged["notes"] = base["notes"] + amendment["notes"]
    for name, change in amendment.get("parameters", {}).items():
        if old := base.get("parameters", {}).get(name):
            merged["parameters"][name] = _amended_parameter(old, change, file)
    for section in ("definitions", "left_out"):
        _amend_formulas(base.get(section, {}), amendment.get(section, {}), merged.get(section, {}), file)
    for name, level in amendment.get("levels", {}).items():
        old = base.get("levels", {}).get(name, {}).get("quantities", {})
        _amend_formulas(old, level.get("quantities", {}), merged["levels"][name].get("quantities", {}), file)
    return merged


def _amend_formulas(base: dict[str, Any], amendment: dict[str, Any], merged: dict[str, Any], file: str) -> None:
    for name in amendment.keys() & base.keys():
        old, new = _formula_block(base[name]), _formula_block(amendment[name])
        source = {"ref": file, "status": "unverified"} if new.keys() & _FORMULAS else {}
        merged[name] = deep_merge(old | source, new)


def _formula_block(written: str | dict[str, Any] | None) -> dict[str, Any]:
    """A formula alone is short for a mapping that holds only that."""
    return {"formula": written} if isinstance(written, str) else written or {}


def _amended_parameter(old: dict[str, Any], change: dict[str, Any], file: str) -> dict[str, Any]:
    """A `value` amends every edition; `values` add editions, each starting from the one in force on its day."""
    if "titles" in change:
        change = change | {"titles": old.get("titles", {}) | change["titles"]}
    rest: dict[str, Any] = {
        key: value for key, value in (old | change).items() if key in ("title", "titles", "unit", "dated_by")
    }
    source = {key: old[key] for key in ("value", "ref", "status", "statuses") if key in old}
    editions: dict[str, dict[str, Any]] = {
        day: source | edition for day, edition in (old.get("values") or {"": {}}).items()
    }
    stated = {key: change[key] for key in ("ref", "status") if key in change}
    if "value" in change:
        editions = {day: _amended_edition(edition, change, file) for day, edition in editions.items()}
    elif not change.get("values"):
        if not old.get("values"):
            return old | change
        return old | change | {"values": {day: edition | stated for day, edition in editions.items()}}
    for day, edition in sorted(change.get("values", {}).items()):
        in_force = max((since for since in editions if since <= day), default=None)
        editions[day] = _amended_edition({} if in_force is None else editions[in_force], stated | edition, file)
    if list(editions) == [""]:
        return rest | editions[""]
    return rest | {"values": {day or "0001-01-01": edition for day, edition in editions.items()}}


def _amended_edition(old: dict[str, Any], change: dict[str, Any], file: str) -> dict[str, Any]:
    ref, status, value = change.get("ref", file), change.get("status", "unverified"), change.get("value")
    if not (isinstance(value, dict) and isinstance(old.get("value"), dict)):
        return {"value": value, "ref": ref, "status": status, "statuses": change.get("statuses", {})}
    cells = list(by_dotted_path(value))
    statuses = old.get("statuses", {}) | dict.fromkeys(cells, status) | change.get("statuses", {})
    ref = f"{old.get('ref')}; for {', '.join(cells)}: {ref}"
    return old | {"value": deep_merge(old["value"], value), "ref": ref, "statuses": statuses}


def by_dotted_path(data: dict[str, Any]) -> dict[str, Any]:
    """The values in nested mappings, by their dotted paths.

    >>> by_dotted_path({"urban": {"hours": 9}, "rate": 2})
    {'urban.hours': 9, 'rate': 2}
    """
    flat = {}
    for key, value in data.items():
        if isinstance(value, dict):
            flat.update({f"{key}.{path}": inner for path, inner in by_dotted_path(value).items()})
        else:
            flat[key] = value
    return flat

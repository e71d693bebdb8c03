"""A regulation file merged with the files that it extends and imports."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

from gridaudit.law.language.amendments import amended, near_misses
from gridaudit.law.language.name_clashes import with_names_given_way
from gridaudit.model.errors import InputError, Problem, did_you_mean
from gridaudit.model.messages import Message, msg
from gridaudit.model.regulation import RegulationFile
from gridaudit.model.shipped import ShippedFolder, shipped, shipped_files
from gridaudit.read.documents import Document, KeyPath, SourceLocation
from gridaudit.read.extends import ExtendsWalker, FileKind, deep_merge, existing_file, resolve_path

_SHARED = ("attributes", "inputs", "switches", "parameters", "left_out", "definitions")
_NOT_INHERITED = ("id", "examples", "extends", "imports")


@dataclass(frozen=True)
class MergedRegulation:
    """One document for the whole regulation. `ancestors` are the ids that it extends, nearest first.

    `near_misses` has the keys of whatever an amendment added under nearly the name of something else, with that name.
    """

    document: Document
    hashes: dict[str, str]
    ancestors: tuple[str, ...]
    near_misses: tuple[tuple[KeyPath, str], ...]


def read_merged_regulation(source: str | Path) -> MergedRegulation:
    """Read a shipped regulation, or a file, with all that it builds on."""
    path = _find("regulations", str(source), Path())
    if path is None:
        message = msg("this is neither a shipped regulation nor a file")
        remedy = did_you_mean(str(source), shipped_files())
        raise InputError(Problem(str(source), message, remedy, code="regulation_not_found"))
    walker, merger = ExtendsWalker(_file_name), _RegulationMerger()
    document = walker.read(path, merger.regulations)
    return MergedRegulation(document, walker.hashes, tuple(merger.ancestors), tuple(merger.near_misses))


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
        self.near_misses: list[tuple[KeyPath, str]] = []
        self.regulations = self._kind("regulations", msg("there is no regulation {name}"))
        self.rules = self._kind("rules", msg("there is no file of shared rules {name}"))

    def _kind(self, folder: ShippedFolder, not_found: Message) -> FileKind:
        return FileKind(partial(_find, folder), partial(shipped_files, folder), not_found, self._merge, name=folder)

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
        if document.path.parent not in (shipped("rules"), shipped("regulations")):
            bases = [with_names_given_way(base, document.data) for base in bases]
        data: dict[str, Any] = {}
        locations: dict[KeyPath, SourceLocation] = {}
        for base in bases:
            data = deep_merge(data, base.data)
            locations.update(base.locations)
        locations.update(document.locations)
        if written.extends:
            self.near_misses += near_misses(data, document.data)
        return replace(document, data=amended(data, document), locations=locations)

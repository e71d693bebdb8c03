"""YAML files that build on other files: scenarios, catalogues and regulations.

One walker follows the references of all three. It finds each file, reads it once, keeps its hash, and refuses a cycle.
How a file is merged with those that it names differs by kind, and is given to the walker as a `FileKind`.
"""

import os
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from gridaudit.model.errors import InputError, did_you_mean
from gridaudit.model.input_files import input_files
from gridaudit.model.messages import Message, msg
from gridaudit.model.shipped import shipped
from gridaudit.read import size_limits
from gridaudit.read.documents import Document, KeyPath, load_yaml


@dataclass(frozen=True)
class FileKind:
    """How files of one kind are found, read, and merged with those that they name.

    `find` takes a name as written and the folder of the file that holds it. `not_found` has the parameter `name`.
    A sealed record stores the kind's `name` with each reference that was followed.
    """

    find: Callable[[str, Path], Path | None]
    shipped_names: Callable[[], Iterable[str]]
    not_found: Message
    merge: Callable[["ExtendsWalker", Document], Document]
    read: Callable[[Path, str], Document] = load_yaml
    name: str = ""


class ExtendsWalker:
    """Reads one file with all that it builds on. `hashes` then holds the SHA-256 of each, by name.

    `name_of` gives a file's name in messages and hashes, from its path and the names that are taken.
    """

    def __init__(self, name_of: Callable[[Path, Mapping[str, str]], str]) -> None:
        self.hashes: dict[str, str] = {}
        self._name_of = name_of
        self._chain: list[Document] = []
        self._merged: dict[tuple[Path, FileKind], Document] = {}

    def read(self, path: Path, kind: FileKind) -> Document:
        """The file, merged with all that it builds on."""
        key = (path.resolve(), kind)
        if key not in self._merged:
            name = input_files().name(path) or self._name_of(path, self.hashes)
            self._merged[key] = self.walk(kind.read(path, name), kind)
        return self._merged[key]

    def walk(self, document: Document, kind: FileKind) -> Document:
        """A document that is already read, merged with all that it builds on."""
        self.hashes[document.file] = document.sha256
        self._chain.append(document)
        merged = kind.merge(self, document)
        self._chain.pop()
        return merged

    def follow(self, document: Document, keys: KeyPath, kind: FileKind) -> Document:
        """The file that the document names under `keys`, merged with all that it builds on."""
        name = document.value(*keys)
        folder = document.location(*keys).path.parent
        found = input_files().find(kind.name, name, folder, lambda: tuple(filter(None, [kind.find(name, folder)])))
        if not found:
            beside = [other.name for other in folder.glob("*.y*ml") if other != document.path]
            remedy = did_you_mean(name, [*kind.shipped_names(), *beside])
            raise InputError(document.problem(keys, kind.not_found.given(name=name), remedy, code="base_not_found"))
        path = found[0]
        for earlier in self._chain:
            if earlier.path.resolve() == path.resolve():
                files = " > ".join(step.file for step in (*self._chain, earlier))
                message = msg("the files build on each other in a cycle: {files}", files=files)
                raise InputError(document.problem(keys, message, code="extends_cycle"))
        if len(self._chain) >= size_limits.EXTENDS_DEPTH:
            message = msg("extends exceeds the limit of {limit} files", limit=size_limits.EXTENDS_DEPTH)
            raise InputError(document.problem(keys, message, code="extends_too_deep"))
        return self.read(path, kind)


def deep_merge(base: Any, changes: Any) -> Any:
    """Mappings merge key by key, at any depth. Any other value replaces the base's.

    >>> deep_merge({"a": {"x": 1, "y": 2}, "b": [1]}, {"a": {"y": 3}, "b": [2]})
    {'a': {'x': 1, 'y': 3}, 'b': [2]}
    """
    if not (isinstance(base, dict) and isinstance(changes, dict)):
        return changes
    return base | {key: deep_merge(base.get(key), value) for key, value in changes.items()}


def resolve_path(written: str, folder: Path) -> Path:
    """A path as written in a file of `folder`, on whichever system that file was made."""
    return folder / written.replace("\\", "/")


def existing_file(*candidates: Path) -> Path | None:
    """The first of the paths that is a file."""
    return next(filter(input_files().is_file, candidates), None)


def relative_name(path: Path, folder: Path) -> str:
    """How messages and hashes name a file: from the scenario's folder, so that moving the folder changes nothing."""
    if settled := input_files().name(path):
        return settled
    path, folder = path.resolve(), folder.resolve()
    if not path.is_relative_to(folder) and path.is_relative_to(shipped("scenarios")):
        return path.relative_to(shipped("scenarios")).as_posix()
    parents_below_root = folder.parents[:-1]
    if any(path.is_relative_to(nearby) for nearby in (folder, *parents_below_root[:3])):
        return Path(os.path.relpath(path, folder)).as_posix()
    return path.as_posix()

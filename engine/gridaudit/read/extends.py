"""One scenario document out of several: what it extends, its catalogue file, and overrides."""

import os
from collections.abc import Mapping
from copy import deepcopy
from dataclasses import replace
from pathlib import Path
from typing import Any

from gridaudit.model.errors import InputError, Problem, did_you_mean
from gridaudit.model.scenario import TABLES
from gridaudit.model.shipped import shipped, shipped_files
from gridaudit.read import size_limits
from gridaudit.read.documents import Document, KeyPath, SourceLocation, load_yaml


def shipped_scenarios() -> dict[str, Path]:
    """The file of each shipped example, by name."""
    return {path.parent.name: path for path in sorted(shipped("scenarios").glob("*/scenario.yaml"))}


def find_scenario(source: str | Path, folder: Path = Path()) -> Path | None:
    """The file that a path, a folder or a shipped example's name stands for."""
    path = resolve_path(str(source), folder)
    for candidate in (path, path / "scenario.yaml", path / "scenario.yml"):
        if os.path.isfile(candidate):  # noqa: PTH113 (Path.is_file raises on a name that is too long)
            return candidate
    return shipped_scenarios().get(str(source))


def resolve_path(written: str, folder: Path) -> Path:
    """A path as written in a file of `folder`, on whichever system that file was made."""
    return folder / written.replace("\\", "/")


def relative_name(path: Path, folder: Path) -> str:
    """How messages and hashes name a file: from the scenario's folder, so that moving the folder changes nothing."""
    path, folder = path.resolve(), folder.resolve()
    if not path.is_relative_to(folder) and path.is_relative_to(shipped("scenarios")):
        return path.relative_to(shipped("scenarios")).as_posix()
    nearby = any(path.is_relative_to(above) for above in (folder, *folder.parents[:-1][:3]))
    return (Path(os.path.relpath(path, folder)) if nearby else path).as_posix()


def resolve_extends(document: Document, hashes: dict[str, str], folder: Path, seen: tuple[Path, ...] = ()) -> Document:
    """The document over those that it extends, with its catalogue inline. Files read are added to `hashes`."""
    if not isinstance(document.data, dict):
        raise InputError(document.problem([], "a scenario is a mapping of keys such as period, points, interruptions"))
    document.refuse_newer_format()
    own_catalogue = isinstance(document.data.get("catalogue"), str)
    if own_catalogue:
        document = _with_catalogue(document, hashes, folder)
    if not isinstance(written := document.data.get("extends"), str):
        return document
    path = find_scenario(written, document.location("extends").path.parent)
    if path is None:
        raise InputError(document.problem(["extends"], f"extends: there is no scenario {written}"))
    seen = (*seen, document.path.resolve())
    if path.resolve() in seen:
        chain = " > ".join(relative_name(step, folder) for step in (*seen, path))
        raise InputError(document.problem(["extends"], f"extends goes round in a cycle: {chain}"))
    if len(seen) > size_limits.EXTENDS_DEPTH:
        raise InputError(
            document.problem(["extends"], f"extends passes the limit of {size_limits.EXTENDS_DEPTH} files")
        )
    base = resolve_extends(_load(path, hashes, folder), hashes, folder, seen)
    below = {key: value for key, value in base.data.items() if not (key == "catalogue" and own_catalogue)}
    locations = dict(base.locations)
    for name in TABLES:
        above = document.data.get(name)
        if isinstance(above, dict) and "rows" not in above and isinstance(below.get(name), str):
            below[name], locations[name, "file"] = {"file": below[name]}, base.location(name)
        elif above is not None and not isinstance(above, dict):
            locations = {keys: location for keys, location in locations.items() if keys[:1] != (name,)}
    return replace(document, data=deep_merge(below, document.data), locations={**locations, **document.locations})


def apply_overrides(document: Document, overrides: Mapping[str, str]) -> Document:
    """The document with values replaced by dotted path. In a list of rows, a step is a row's id."""
    if not overrides:
        return document
    data, locations = deepcopy(document.data), dict(document.locations)
    for dotted, value in overrides.items():
        steps, parent = dotted.split("."), data
        if steps[0] in TABLES and steps[1:] and isinstance(data.get(steps[0]), str):
            data[steps[0]] = {"file": data[steps[0]]}
        keys: KeyPath = ()
        while steps:
            key, steps = _next_key(parent, steps, dotted)
            keys = (*keys, key)
            if not steps:
                parent[key], locations[keys] = value, SourceLocation(Path("scenario.yaml"), f"{dotted}={value}", 0)
            elif isinstance(parent, dict) and parent.get(key) is None:
                parent[key], locations[keys] = {}, SourceLocation(Path("scenario.yaml"), f"{dotted}={value}", 0)
            parent = parent[key]
    return replace(document, data=data, locations=locations)


def _next_key(parent: Any, steps: list[str], dotted: str) -> tuple[Any, list[str]]:
    """The key that the first steps name, since a name may hold dots, and the steps that remain."""
    if isinstance(parent, list):
        known: dict[Any, Any] = {
            row.get("id") or row.get("node"): i for i, row in enumerate(parent) if type(row) is dict
        }
    elif isinstance(parent, dict):
        known = {key: key for key in parent}
    else:
        raise InputError(Problem("", f"{dotted}: {parent} has no part called {steps[0]}"))
    for count in range(len(steps), 0, -1):
        if (name := ".".join(steps[:count])) in known:
            return known[name], steps[count:]
    if isinstance(parent, list):
        raise InputError(Problem("", f"{dotted}: there is no row {steps[0]}", did_you_mean(steps[0], map(str, known))))
    return steps[0], steps[1:]


def deep_merge(below: Any, above: Any) -> Any:
    """Mappings merge key by key, at any depth. Any other value replaces the one below."""
    if not (isinstance(below, dict) and isinstance(above, dict)):
        return above
    return below | {key: deep_merge(below.get(key), value) for key, value in above.items()}


def _load(path: Path, hashes: dict[str, str], folder: Path) -> Document:
    document = load_yaml(path, relative_name(path, folder))
    hashes[document.file] = document.sha256
    return document


def _with_catalogue(document: Document, hashes: dict[str, str], folder: Path) -> Document:
    written = document.data["catalogue"]
    path = resolve_path(written, document.location("catalogue").path.parent)
    catalogues = shipped_files("scenarios/catalogues")
    catalogue = _load(catalogues[written] if written in catalogues and not path.is_file() else path, hashes, folder)
    catalogue.refuse_newer_format()
    locations = {("catalogue", *keys): location for keys, location in catalogue.locations.items()}
    return replace(
        document, data=document.data | {"catalogue": catalogue.data}, locations={**document.locations, **locations}
    )

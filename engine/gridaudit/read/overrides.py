"""Values that replace a scenario's own for one run, each named by its dotted path."""

from collections.abc import Mapping
from copy import deepcopy
from dataclasses import replace
from pathlib import Path
from typing import Any

from gridaudit.model.errors import InputError, Problem, did_you_mean
from gridaudit.model.messages import msg
from gridaudit.model.scenario import TABLES
from gridaudit.read.documents import Document, KeyPath, SourceLocation
from gridaudit.read.mappings import as_yaml_value


def apply_overrides(document: Document, overrides: Mapping[str, object]) -> Document:
    """The document with values replaced by dotted path. In a list of rows, a step of the path is a row's id."""
    if not overrides:
        return document
    data, locations = deepcopy(document.data), dict(document.locations)
    for path, value in overrides.items():
        location = SourceLocation(
            Path("scenario.yaml"), f"{path}={value}", 0
        )  # its files start from the working folder
        steps, parent = path.split("."), data
        if steps[0] in TABLES and len(steps) > 1 and isinstance(data.get(steps[0]), str):
            data[steps[0]] = {"file": data[steps[0]]}
        keys: KeyPath = ()
        while steps:
            key, steps = _next_key(parent, steps, path)
            keys = (*keys, key)
            if not steps:
                parent[key], locations[keys] = as_yaml_value(value, keys), location
            elif isinstance(parent, dict) and parent.get(key) is None:
                parent[key], locations[keys] = {}, location
            parent = parent[key]
    return replace(document, data=data, locations=locations)


def _next_key(parent: Any, steps: list[str], path: str) -> tuple[Any, list[str]]:
    """The key that the first steps name, since a name may hold dots, and the steps that remain."""
    known: dict[Any, Any]
    if isinstance(parent, list):
        known = {row.get("id") or row.get("node"): index for index, row in enumerate(parent) if isinstance(row, dict)}
    elif isinstance(parent, dict):
        known = {key: key for key in parent}
    else:
        message = msg("{path}: {value} has no part called {name}", path=path, value=str(parent), name=steps[0])
        raise InputError(Problem("", message, code="override_inside_value"))
    for count in range(len(steps), 0, -1):
        if (name := ".".join(steps[:count])) in known:
            return known[name], steps[count:]
    if isinstance(parent, list):
        message = msg("{path}: there is no row {name}", path=path, name=steps[0])
        raise InputError(Problem("", message, did_you_mean(steps[0], map(str, known)), code="override_unknown_row"))
    return steps[0], steps[1:]

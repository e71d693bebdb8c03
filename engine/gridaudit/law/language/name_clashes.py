"""Keeps a user's amendment working when the shipped regulation that it extends later takes one of its names.

The user's name wins. The shipped one is renamed, in the formulas that read it too, before the two are merged. Only
names that are newer than `first_names.yaml` give way, since an amendment may rely on shadowing the older ones.
"""

import re
from collections.abc import Collection
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

from gridaudit.model.shipped import shipped
from gridaudit.read.documents import Document, KeyPath, load_yaml

_SECTIONS = ("attributes", "inputs", "switches", "parameters", "definitions")
_DATA_KEYS = {"titles", "ref", "citation", "value", "values", "statuses", "choices", "default", "unit", "including"}
_PROSE_KEYS = {"title", "text", "notes", "en", "es"}
_SUFFIX = "_as_shipped"


def with_names_given_way(base: Document, amendment: dict[str, Any]) -> Document:
    """The base, less its claim to any newer name that the amendment declares as something else."""
    theirs = _declarations(amendment)
    for name, places in _declarations(base.data).items():
        clashes = any(not _amends(base.data, amendment, keys, places) for keys in theirs.get(name, ()))
        if clashes and all(_is_newer(base.location(*keys).path, name) for keys in places):
            base = _renamed(base, name, places)
    return base


def _declarations(data: dict[str, Any]) -> dict[str, list[KeyPath]]:
    """Where each name that a formula can read is declared."""
    places: list[KeyPath] = [(section, name) for section in _SECTIONS for name in data.get(section) or {}]
    for level, block in (data.get("levels") or {}).items():
        places += [("levels", level, "quantities", name) for name in (block or {}).get("quantities") or {}]
    by_name: dict[str, list[KeyPath]] = {}
    for keys in places:
        by_name.setdefault(str(keys[-1]), []).append(keys)
    return by_name


def _amends(base: dict[str, Any], amendment: dict[str, Any], keys: KeyPath, places: Collection[KeyPath]) -> bool:
    """Whether the amendment's entry is of the same kind as the base's, so that it can be read as a change to that."""
    if keys[0] == "levels":
        return any(place[0] == "levels" for place in places)
    if keys not in places:
        return False
    if keys[0] not in ("attributes", "inputs"):
        return True
    old, new = (data[str(keys[0])][keys[1]] or {} for data in (base, amendment))
    if "choices" in new and "choices" not in old:
        return False
    defaults = {"of": "point", "type": "text" if "choices" in old else "number"}
    return all(new[key] == old.get(key, default) for key, default in defaults.items() if key in new)


def _is_newer(path: Path, name: str) -> bool:
    if path.parent not in (shipped("regulations"), shipped("rules")):
        return False
    first = _first_names().get(f"{path.parent.name}/{path.name}")
    return first is not None and name not in first


@cache
def _first_names() -> dict[str, list[str]]:
    names: dict[str, list[str]] = load_yaml(Path(__file__).with_name("first_names.yaml")).data
    return names


def _renamed(base: Document, name: str, places: Collection[KeyPath]) -> Document:
    # After a dot, a name is a quantity of another level or a column of a table. In quotes, it is a choice.
    is_quantity = any(keys[0] == "levels" for keys in places)
    before = r"""\w"'""" if is_quantity else r"""\w"'."""
    word = re.compile(rf"""(?<![{before}]){re.escape(name)}(?![\w"'])""")

    def rename(value: Any, keys: KeyPath, is_prose: bool) -> Any:
        if isinstance(value, dict):
            mapping = {}
            for key, inner in value.items():
                new_key = key + _SUFFIX if (*keys, key) in places else key
                is_data = key in _DATA_KEYS
                mapping[new_key] = inner if is_data else rename(inner, (*keys, key), is_prose or key in _PROSE_KEYS)
            return mapping
        if isinstance(value, list):
            return [rename(inner, keys, is_prose) for inner in value]
        if not isinstance(value, str):
            return value
        if is_prose:  # only its placeholders are names
            return re.sub(r"\{[^{}]*\}", lambda found: word.sub(name + _SUFFIX, found[0]), value)
        return word.sub(name + _SUFFIX, value)

    locations = dict(base.locations)
    for place in places:
        for keys in [keys for keys in base.locations if keys[: len(place)] == place]:
            locations[(*place[:-1], name + _SUFFIX, *keys[len(place) :])] = locations.pop(keys)
    return replace(base, data=rename(base.data, (), False), locations=locations)

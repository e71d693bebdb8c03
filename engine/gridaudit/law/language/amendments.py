"""Merges an amendment into the regulation that it extends, while both are still plain YAML data."""

from collections.abc import Iterator
from difflib import get_close_matches
from typing import Any

from gridaudit.law.language.parameters import band
from gridaudit.model.errors import InputError, did_you_mean
from gridaudit.model.messages import msg
from gridaudit.read.documents import Document, KeyPath
from gridaudit.read.extends import deep_merge

_FORMULAS = ("formula", "limit", "at_least", "applies", "where", "when")
_OF_WHOLE_PARAMETER = ("title", "titles", "unit", "dated_by")
_REJOIN_BOUNDS = {"under_minutes", "up_to_minutes"}
_LIKENESS = 0.8


def amended(base: dict[str, Any], document: Document) -> dict[str, Any]:
    """The base with an amendment merged in. What that changes loses the reference and status that the base gave it."""
    amendment, file = document.data, document.file
    _refuse_unknown_drops(base, document)
    merged: dict[str, Any] = deep_merge(base, amendment)
    if "notes" in base and "notes" in amendment:
        merged["notes"] = base["notes"] + amendment["notes"]
    if base.get("rejoin") and amendment.get("rejoin"):
        merged["rejoin"] = _amended_rejoin(base["rejoin"], amendment["rejoin"], file)
    for name, change in amendment.get("parameters", {}).items():
        if old := base.get("parameters", {}).get(name):
            merged["parameters"][name] = _amended_parameter(old, change, file)
    _amend_formulas(base.get("definitions", {}), amendment.get("definitions", {}), merged.get("definitions", {}), file)
    kept = {name: entry for name, entry in amendment.get("left_out", {}).items() if entry is not None}
    _amend_formulas(base.get("left_out", {}), kept, merged.get("left_out", {}), file)
    for name, level in amendment.get("levels", {}).items():
        old = base.get("levels", {}).get(name, {}).get("quantities", {})
        _amend_formulas(old, level.get("quantities", {}), merged["levels"][name].get("quantities", {}), file)
    return merged


def near_misses(base: dict[str, Any], amendment: dict[str, Any]) -> Iterator[tuple[KeyPath, str]]:
    """The quantities and exclusions that an amendment adds under nearly the name of one of the base, with that name."""
    sections: list[tuple[KeyPath, dict[str, Any], dict[str, Any]]] = [
        (("left_out",), base.get("left_out", {}), amendment.get("left_out", {}))
    ]
    for name, level in amendment.get("levels", {}).items():
        old = base.get("levels", {}).get(name, {}).get("quantities", {})
        sections.append((("levels", name, "quantities"), old, level.get("quantities", {})))
    for keys, old, new in sections:
        for name in new:
            others = [other for other in old if other not in new and not name.startswith(f"{other}_")]
            if name not in old and (close := get_close_matches(name, others, 1, _LIKENESS)):
                yield (*keys, name), close[0]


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


def _refuse_unknown_drops(base: dict[str, Any], document: Document) -> None:
    known = base.get("left_out", {})
    for name, entry in document.data.get("left_out", {}).items():
        if entry is None and name not in known:
            message = msg("{name} is empty, and there is no such entry of `left_out` to drop", name=name)
            remedy = did_you_mean(name, known) or msg("Give it a condition under `when`.")
            raise InputError(document.problem(("left_out", name), message, remedy, code="unknown_exclusion"))


def _amended_rejoin(old: dict[str, Any], change: dict[str, Any], file: str) -> dict[str, Any]:
    """A bound of either kind replaces that of the base."""
    if change.keys() & _REJOIN_BOUNDS:
        old = {key: value for key, value in old.items() if key not in _REJOIN_BOUNDS}
    source = {"ref": file, "status": "unverified"} if change.keys() - {"title", "ref", "status"} else {}
    return old | source | change


def _amend_formulas(base: dict[str, Any], amendment: dict[str, Any], merged: dict[str, Any], file: str) -> None:
    for name in amendment.keys() & base.keys():
        old, new = _formula_block(base[name]), _formula_block(amendment[name])
        source = {"ref": file, "status": "unverified"} if new.keys() & _FORMULAS else {}
        merged[name] = deep_merge(old | source, new)


def _formula_block(written: str | dict[str, Any] | None) -> dict[str, Any]:
    """A formula alone is short for a mapping that holds only that."""
    return {"formula": written} if isinstance(written, str) else written or {}


def _amended_parameter(old: dict[str, Any], change: dict[str, Any], file: str) -> dict[str, Any]:
    """A `value` amends every edition. Each of `values` amends the one in force on its day, and all later ones."""
    if "titles" in change:
        change = change | {"titles": old.get("titles", {}) | change["titles"]}
    rest: dict[str, Any] = {key: value for key, value in (old | change).items() if key in _OF_WHOLE_PARAMETER}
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
        editions[day] = {} if in_force is None else editions[in_force]
        for since in [since for since in editions if since >= day]:
            editions[since] = _amended_edition(editions[since], stated | edition, file)
    if list(editions) == [""]:
        return rest | editions[""]
    return rest | {"values": {day or "0001-01-01": edition for day, edition in editions.items()}}


def _amended_edition(old: dict[str, Any], change: dict[str, Any], file: str) -> dict[str, Any]:
    ref, status, value = change.get("ref", file), change.get("status", "unverified"), change.get("value")
    if not (isinstance(value, dict) and isinstance(old.get("value"), dict)) or _replaces_bands(old["value"], value):
        return {"value": value, "ref": ref, "status": status, "statuses": change.get("statuses", {})}
    table, cells = _amended_table(old["value"], value), list(by_dotted_path(value))
    remaining = set(_rows_and_cells(table))
    statuses = {part: its_status for part, its_status in old.get("statuses", {}).items() if part in remaining}
    statuses |= dict.fromkeys(cells, status) | change.get("statuses", {})
    return old | {"value": table, "ref": f"{old.get('ref')}; for {', '.join(cells)}: {ref}", "statuses": statuses}


def _rows_and_cells(table: Any) -> Iterator[str]:
    for key, inner in table.items() if isinstance(table, dict) else ():
        yield key
        yield from (f"{key}.{part}" for part in _rows_and_cells(inner))


def _amended_table(old: Any, new: Any) -> Any:
    if not (isinstance(old, dict) and isinstance(new, dict)) or _replaces_bands(old, new):
        return new
    restated = {band(key) for key in new} - {None}
    respelt = {band(key): value for key, value in old.items() if key not in new and band(key) in restated}
    kept = {key: value for key, value in old.items() if band(key) not in respelt}
    return kept | {key: _amended_table(old.get(key, respelt.get(band(key))), value) for key, value in new.items()}


def _replaces_bands(old: dict[str, Any], new: dict[str, Any]) -> bool:
    """Bands that restate the lowest bound and bring a new one are a whole table, not changes to some of its cells.

    >>> base = {"from 0": 0, "over 18": 130}
    >>> _replaces_bands(base, {"from 0": 0, "over 24": 130}), _replaces_bands(base, {"over 24": 200})
    (True, False)
    """
    before, after = ({edge for key in table if (edge := band(key))} for table in (old, new))
    return bool(before and after - before) and min(before)[0] in {bound for bound, _ in after}

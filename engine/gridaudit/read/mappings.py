"""A scenario that a program gives as a mapping, made into the document that its YAML would give.

YAML is read as text throughout, so Python's numbers, dates and paths become text here, and are checked by the same
code as a file's. A data frame stands in the document as the name of a file, so that every table setting applies to it.
"""

import hashlib
import json
import os
from collections.abc import Mapping
from datetime import date, datetime, time, timedelta, tzinfo
from decimal import Decimal
from enum import Enum
from numbers import Real
from pathlib import Path
from typing import Any

import numpy as np
import polars as pl

from gridaudit.model.errors import InputError, Problem
from gridaudit.model.frames import is_frame, to_polars
from gridaudit.model.messages import msg
from gridaudit.model.running_language import prefer_language
from gridaudit.model.scenario import TABLES
from gridaudit.read import size_limits
from gridaudit.read.documents import Document, KeyPath, SourceLocation
from gridaudit.read.yaml_errors import TOO_DEEP

MAPPING_NAME = "<dict>"
_PANDAS_MISSING = ("NAType", "NaTType")  # told by name, since pandas need not be installed


def document_from_mapping(scenario: Mapping[str, Any]) -> tuple[Document, dict[str, pl.DataFrame]]:
    """The document, whose paths start from the working folder, and a copy of each frame by its name there."""
    if "language" in scenario:
        prefer_language(str(scenario["language"]))
    written = dict(scenario)
    frames: dict[str, pl.DataFrame] = {}
    for table in TABLES.keys() & written.keys():
        written[table] = _with_frames_named(written[table], table, frames)
    for key, value in written.items():
        if is_frame(value):  # under a mistyped key, which the check of the settings will name
            written[key] = []
    data = as_yaml_value(written)
    path = Path.cwd() / MAPPING_NAME
    # Every key gets a location, since one that had none would take that of the same key in a base file.
    locations = dict.fromkeys(_key_paths(data), SourceLocation(path, MAPPING_NAME, 0))
    sha256 = hashlib.sha256(json.dumps(data, sort_keys=True).encode()).hexdigest()
    return Document(data, path, MAPPING_NAME, sha256, locations), frames


def _with_frames_named(source: Any, table: str, frames: dict[str, pl.DataFrame]) -> Any:
    """A table's source with a name in place of each data frame, which is added to `frames` under that name."""
    if is_frame(source):
        name = f"{table} (DataFrame)"
        frames[name] = to_polars(source, name)
        return name
    if isinstance(source, list | tuple) and any(map(is_frame, source)):
        return [_with_frames_named(part, f"{table} {number}", frames) for number, part in enumerate(source, 1)]
    if not isinstance(source, Mapping):
        return source
    source = dict(source)
    keys = [key for key in ("rows", "file") if source.get(key) is not None]
    if len(keys) == 1 and not isinstance(given := source[keys[0]], Mapping):
        named = _with_frames_named(given, table, frames)
        source |= {} if named is given else {"rows": None, "file": named}
    if isinstance(joins := source.get("join"), Mapping):
        source["join"] = _with_frames_named(joins, f"{table} join", frames)
    elif isinstance(joins, list | tuple):
        source["join"] = [_with_frames_named(join, f"{table} join {at}", frames) for at, join in enumerate(joins, 1)]
    return source


def as_yaml_value(value: Any, keys: KeyPath = ()) -> Any:
    """A copy that holds only mappings, lists, text and None. `keys` say where the value stands, for errors.

    >>> as_yaml_value({"period": 2024, "history_from": date(2023, 1, 1), "inputs": {"rate": 1e-5, "rural": True}})
    {'period': '2024', 'history_from': '2023-01-01', 'inputs': {'rate': '0.00001', 'rural': 'true'}}
    """
    if len(keys) > size_limits.YAML_DEPTH:
        raise InputError(Problem(MAPPING_NAME, TOO_DEEP, code="nesting_too_deep"))
    if isinstance(value, Mapping):
        data = {}
        for key, item in value.items():
            name = _as_text(key, keys) or ""
            if name in data:
                message = msg("the key {key} is given twice", key=_dotted((*keys, name)))
                raise InputError(Problem(MAPPING_NAME, message, msg("Keep one of them."), code="repeated_key"))
            data[name] = as_yaml_value(item, (*keys, name))
        return data
    if isinstance(value, list | tuple | range | pl.Series) or getattr(value, "ndim", None) == 1:
        return [as_yaml_value(item, (*keys, index)) for index, item in enumerate(value)]
    return _as_text(value, keys)


def _as_text(value: object, keys: KeyPath) -> str | None:
    if value is None or type(value).__name__ in _PANDAS_MISSING:
        return None
    if isinstance(value, Enum):
        return _as_text(value.value, keys)
    if isinstance(value, np.datetime64):
        return _as_text(value.astype("datetime64[us]").item(), keys)
    if isinstance(value, bool | np.bool_):
        return "true" if value else "false"
    if isinstance(value, float | np.floating):
        return None if np.isnan(value) else np.format_float_positional(value, trim="-")
    if isinstance(value, Decimal):
        return None if value.is_nan() else format(value, "f")
    if isinstance(value, datetime):
        in_table = bool(keys) and keys[0] in TABLES
        is_a_day = not in_table and value.time() == time()  # pandas gives a day as its midnight
        return value.date().isoformat() if is_a_day else value.isoformat(" ")
    if isinstance(value, timedelta) and value >= timedelta(0):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    if isinstance(value, str | Real | date | time | tzinfo) and not isinstance(value, np.timedelta64):
        return str(value)
    message = msg("{key} cannot be of the type {type}", key=_dotted(keys), type=type(value).__name__)
    remedy = msg("Give text, a number, a date, a path, a list or a mapping. A whole table may be a data frame.")
    raise InputError(Problem(MAPPING_NAME, message, remedy, code="unsupported_python_type"))


def _key_paths(data: Any, keys: KeyPath = ()) -> list[KeyPath]:
    """The path to every value in nested mappings."""
    paths = [keys]
    if isinstance(data, dict):
        for key, value in data.items():
            paths += _key_paths(value, (*keys, key))
    return paths


def _dotted(keys: KeyPath) -> str:
    return ".".join(map(str, keys))

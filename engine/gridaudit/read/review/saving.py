"""Changes to a scenario's file, which is replaced whole or not at all."""

import os
import re
from collections.abc import Collection, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from gridaudit.model.errors import InputError, Problem
from gridaudit.model.messages import Language, msg
from gridaudit.model.scenario import TABLES
from gridaudit.model.system_errors import system_error
from gridaudit.model.translations import language_codes
from gridaudit.read.documents import KeyPath, load_yaml
from gridaudit.read.draft.text import CHECK, TO_CONFIRM
from gridaudit.read.encodings import to_utf8
from gridaudit.read.files import read_bytes
from gridaudit.read.review.yaml_edits import with_settings, without_setting
from gridaudit.read.scenario import Scenario, load_scenario


def save_changes(
    scenario: Scenario,
    changes: Mapping[KeyPath, Any],
    *,
    confirmed: Collection[str] = (),
    to_confirm: Collection[str] = (),
    path: Path | None = None,
) -> None:
    """Write the scenario's file with the changes, in its place or at `path`. Settings that are wrong are not written.

    The names that are `confirmed` leave the setting `to_confirm`, and the others join it.
    """
    source = scenario.document.path
    original = to_utf8(read_bytes(source, source.name), source.name).decode()
    text = _without_questions(original.replace("\r\n", "\n"), scenario, changes, confirmed)
    text = with_settings(text, _in_full(load_yaml(source).data, changes), source.name)
    before = scenario.settings.to_confirm
    pending = list(dict.fromkeys([*(name for name in before if name not in confirmed), *to_confirm]))
    if pending != list(before):
        text = with_settings(text, {("to_confirm",): pending}, source.name)
        if not pending and not scenario.settings.extends:
            text = without_setting(text, "to_confirm")
            for code in language_codes():
                text = text.replace(f"\n# {Language(code)(TO_CONFIRM)}\n", "")
    text = text.replace("\n", "\r\n") if "\r\n" in original else text
    if path or text != original:
        _replace(path or source, text)


def _in_full(written: Mapping[str, Any], changes: Mapping[KeyPath, Any]) -> dict[KeyPath, Any]:
    """A table that is written as a bare path becomes a mapping before it takes a setting. Without files, it goes."""
    full: dict[KeyPath, Any] = {}
    emptied = [keys[:1] for keys, value in changes.items() if keys[1:] == ("file",) and value is None]
    for keys, value in changes.items():
        table = written.get(str(keys[0]))
        if keys[0] in TABLES and len(keys) > 1 and isinstance(table, str | list):
            full.setdefault(keys[:1], {"rows" if any(isinstance(row, dict) for row in table) else "file": table})
        full[keys] = value
    return {keys: value for keys, value in full.items() if keys[:1] not in emptied} | dict.fromkeys(emptied)


def _without_questions(
    text: str, scenario: Scenario, changes: Mapping[KeyPath, Any], confirmed: Collection[str]
) -> str:
    """Without the comments in which a draft asked about the settings that are now answered."""
    settled = [*changes, *(keys[:-1] for keys in changes if "values" in keys), *(n.split(".", 2) for n in confirmed)]
    places = [scenario.document.location(*keys) for keys in settled]
    marks = "|".join(re.escape(Language(code)(CHECK, question="")) for code in language_codes())
    lines = text.split("\n")
    for place in places:
        if place.path == scenario.document.path and 0 < place.line <= len(lines):
            lines[place.line - 1] = re.sub(f"  # ({marks}).*", "", lines[place.line - 1])
    return "\n".join(lines)


def _replace(path: Path, text: str) -> None:
    trial = path.with_name(f".{path.name}")
    try:
        trial.unlink(missing_ok=True)
        with trial.open("xb") as stream:
            stream.write(text.encode())
            stream.flush()
            os.fsync(stream.fileno())
        load_scenario(trial)
        trial.replace(path)
    except InputError as error:
        raise InputError(*(Problem("", each.message, each.remedy, code=each.code) for each in error.problems)) from None
    except OSError as error:
        message = msg("the folder cannot be written: {reason}", reason=system_error(error))
        raise InputError(Problem(path.name, message, code="folder_not_writable")) from None
    finally:
        with suppress(OSError):
            trial.unlink()

"""The folder that is served: its scenarios, its uploads and its results."""

import os
import re
import threading
from collections.abc import Iterator, Sequence
from itertools import count
from pathlib import Path

from werkzeug.datastructures import FileStorage
from werkzeug.exceptions import NotFound

from gridaudit.api.open_audit import without_repeats
from gridaudit.model.errors import InputError, Problem
from gridaudit.model.messages import msg
from gridaudit.read.confinement import is_inside
from gridaudit.read.draft.exports import EXPORT_ENDINGS
from gridaudit.read.size_limits import MIB, YAML_BYTES
from gridaudit.read.summary import SUMMARY, is_safe, read_summary
from gridaudit.web.scenario_state import SEALED, ScenarioState

UPLOAD_BYTES = 500 * MIB
SCENARIO = "scenario.yaml"
_DEEPEST = 4
_AUDITS_KEPT = 3
_SCENARIO_KEY = re.compile(rb"^(interruptions|period|timezone):", re.MULTILINE)


class Workspace:
    """There is one user, so the language and each scenario's state belong to the server."""

    def __init__(self, folder: Path, language: str | None, upload_bytes: int) -> None:
        if not folder.is_dir():
            remedy = msg("Create it, or name another.")
            raise InputError(Problem(str(folder), msg("there is no such folder"), remedy, code="no_such_folder"))
        self.folder, self.language, self.upload_bytes = folder.resolve(), language, upload_bytes
        self._states: dict[str, ScenarioState] = {}
        self._lock = threading.Lock()

    def name_of(self, path: Path) -> str:
        return path.relative_to(self.folder).as_posix()

    def scenario(self, name: str) -> ScenarioState:
        """`name` is the path of its file within the folder."""
        path = self.folder / name
        if not (is_safe(name) and is_inside(path, self.folder) and _is_scenario(path)):
            raise NotFound
        with self._lock:
            return self._states.setdefault(name, ScenarioState(name, path, self.folder))

    def scenarios(self) -> list[ScenarioState]:
        """The latest first."""
        paths = [path for folder, files in self._walk() for path in files if _is_scenario(path)]
        paths = [path for path in paths if is_safe(self.name_of(path))]
        return [self.scenario(self.name_of(path)) for path in sorted(paths, key=os.path.getmtime, reverse=True)]

    def audits(self) -> list[Path]:
        """Every result folder of an audit, and every sealed record. A folder that a record repeats is left out."""
        found = []
        for folder, files in self._walk():
            if folder / SUMMARY in files and (read_summary(folder) or {}).get("command") == "audit":
                found.append(folder)
            found += [path for path in files if folder.name == SEALED and path.suffix == ".zip"]
        return without_repeats(found)

    def forget_older_audits(self) -> None:
        """An audit of a million customers takes much memory. Its report stays on disk."""
        held = [state for state in list(self._states.values()) if state.audit]
        for state in sorted(held, key=lambda state: -state.audited_at)[_AUDITS_KEPT:]:
            state.audit = None

    def new_folder(self, title: str) -> Path:
        name = re.sub(r"[^\w-]+", "-", title)[:60].strip("-")
        return _new_folder(self.folder, name if is_safe(name) else "audit")

    def _walk(self) -> Iterator[tuple[Path, list[Path]]]:
        """Links to other folders are not followed."""
        for name, folders, files in os.walk(self.folder):
            folder = Path(name)
            is_last = len(folder.relative_to(self.folder).parts) >= _DEEPEST or SUMMARY in files
            visible = sorted(each for each in folders if not each.startswith("."))
            folders[:] = [] if is_last else [each for each in visible if is_inside(folder / each, self.folder)]
            wanted = (each for each in sorted(files) if each.endswith((".yaml", ".yml", ".zip", SUMMARY)))
            yield folder, [folder / each for each in wanted if is_inside(folder / each, self.folder)]


def checked_uploads(uploads: Sequence[FileStorage]) -> dict[str, FileStorage]:
    """The files by name, without the folders that some browsers put before it."""
    named: dict[str, FileStorage] = {}
    for upload in (upload for upload in uploads if upload.filename):
        name = re.split(r"[/\\]", upload.filename or "")[-1]
        if not is_safe(name) or not name.lower().endswith(EXPORT_ENDINGS) or re.search(r"^~\$", name):
            remedy = msg("Use a plain name that ends in one of {endings}.", endings=EXPORT_ENDINGS)
            raise InputError(Problem(name, msg("a file of this name is not taken"), remedy, code="upload_name"))
        if name.casefold() in map(str.casefold, named):
            message, remedy = msg("two of the files have this name"), msg("Rename one of them.")
            raise InputError(Problem(name, message, remedy, code="upload_name_twice"))
        named[name] = upload
    if not named:
        raise InputError(Problem("", msg("no file was chosen"), msg("Drop the exports in first."), code="no_upload"))
    return named


def store_uploads(uploads: dict[str, FileStorage], scenario_folder: Path) -> list[Path]:
    """Each drop has a new folder, so that no file is ever replaced, and no pattern takes a file in by accident."""
    folder = _new_folder(scenario_folder, "data")
    for name, upload in uploads.items():
        with (folder / name).open("xb") as stream:
            upload.save(stream)
    return [folder / name for name in uploads]


def _new_folder(parent: Path, name: str) -> Path:
    names = (name if number == 1 else f"{name}-{number}" for number in count(1))
    folder = next(parent / each for each in names if not os.path.lexists(parent / each))
    folder.mkdir()
    return folder


def _is_scenario(path: Path) -> bool:
    if path.suffix not in (".yaml", ".yml") or path.name.startswith(".") or not os.path.isfile(path):  # noqa: PTH113
        return False
    try:
        with path.open("rb") as stream:
            return path.stem == "scenario" or bool(_SCENARIO_KEY.search(stream.read(YAML_BYTES)))
    except OSError:
        return False

"""The files that a table's `file` names: a path, a pattern, or a list of those."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from gridaudit.model.errors import InputError, Problem, did_you_mean
from gridaudit.model.input_files import input_files
from gridaudit.model.messages import msg
from gridaudit.read.confinement import refuse_outside
from gridaudit.read.extends import existing_file, relative_name, resolve_path
from gridaudit.read.patterns import is_pattern, matches, natural_order

_HIDDEN = ("~$", ".")  # the lock files of Excel and LibreOffice, and those that macOS leaves on other disks


def find_files(written: Sequence[str], folder: Path) -> tuple[Path, ...]:
    """The paths in the order written, with those of a pattern in order of name."""
    paths: list[Path] = []
    for name in written:
        paths += input_files().find("table", name, folder, partial(_files_named, name, folder))
    seen = set()
    for path in paths if len(paths) > 1 else ():
        if path.resolve() in seen:
            message, remedy = msg("the file is given twice for one table"), msg("Keep one of them.")
            raise InputError(Problem(relative_name(path, folder), message, remedy, code="part_given_twice"))
        seen.add(path.resolve())
    return tuple(paths)


def visible_entries(folder: Path) -> list[Path]:
    """The files and folders that a user sees there, in order of name."""
    refuse_outside(folder, folder.as_posix())
    entries = [entry for entry in folder.glob("*") if not entry.name.startswith(_HIDDEN)]
    return sorted(entries, key=lambda entry: natural_order(entry.name))


def _files_named(written: str, folder: Path) -> tuple[Path, ...]:
    path = resolve_path(written, folder)
    if not is_pattern(written) or existing_file(path):
        return (path,)
    found = [folder]
    for step in resolve_path(written, Path()).parts:
        if is_pattern(step):
            found = [entry for parent in found for entry in visible_entries(parent) if matches(step, entry.name)]
        else:
            found = [parent / step for parent in found]
    if files := tuple(file for file in found if existing_file(file)):
        return files
    remedy = did_you_mean(path.name, [entry.name for entry in visible_entries(path.parent)])
    raise InputError(Problem(written, msg("no file matches this pattern"), remedy, code="no_such_file"))

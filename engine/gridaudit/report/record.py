"""Writes a sealed record, whole or not at all, and never in the place of another file."""

import hashlib
import os
import tempfile
from collections.abc import Mapping
from pathlib import Path

from gridaudit.model.errors import InputError, Problem
from gridaudit.model.messages import msg
from gridaudit.model.system_errors import system_error
from gridaudit.read.archive import Archive
from gridaudit.read.record.index import INDEX, RESULTS, RecordIndex
from gridaudit.report.archive import write_archive
from gridaudit.report.disk import flush, rename
from gridaudit.report.folder import WORK
from gridaudit.report.result import Result


def refuse_taken_name(path: Path) -> None:
    if os.path.lexists(path):
        raise _exists(path)
    if path.suffix.lower() != ".zip":
        message = msg("a sealed record is a zip file")
        remedy = msg("Give it a name such as {name}.", name=f"{path.stem or '2024'}.zip")
        raise InputError(Problem(str(path), message, remedy, code="record_not_zip"))


def write_record(path: Path, index: RecordIndex, inputs: Mapping[str, bytes], result: Result) -> str:
    """Returns the fingerprint. The work is done beside the record, so customers' data goes to no other disk."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=f"{WORK}-", dir=path.parent, ignore_cleanup_errors=True) as name:
            work = Path(name)
            results = {file.relative_to(work).as_posix(): file for file in result.write(work / RESULTS)}
            described = (index.model_dump_json(indent=2) + "\n").encode()
            write_archive({INDEX: described, **inputs, **results}, work / path.name)
            flush(work / path.name)
            content = (work / path.name).read_bytes()
            Archive(content, str(path))  # one that exceeds a limit could never be opened
            _move_to_free_name(work / path.name, path)
    except OSError as error:
        message = msg("the record was not written: {cause}", cause=system_error(error))
        remedy = msg("Choose a folder that you can write to.")
        raise InputError(Problem(str(path), message, remedy, code="record_not_written")) from None
    return hashlib.sha256(content).hexdigest()


def _move_to_free_name(source: Path, target: Path) -> None:
    """The name is first claimed with an empty file, which only one of two runs can do."""
    try:
        target.touch(exist_ok=False)
    except FileExistsError:
        raise _exists(target) from None
    try:
        rename(source, target)
    except BaseException:
        target.unlink()
        raise


def _exists(path: Path) -> InputError:
    message = msg("this file exists, and a sealed record is never written over another file")
    remedy = msg("Give the new record another name, such as {name}.", name=f"{path.stem}-2.zip")
    return InputError(Problem(str(path), message, remedy, code="record_exists"))

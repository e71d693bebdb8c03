"""Write a result folder whole or not at all.

Everything is first written to a hidden work folder. A new result folder then appears by one rename. In one that
exists, files change places by renames that a journal can undo, even in a later run if this one is killed. The summary
leaves first and arrives last, so a folder that has one is complete.
"""

import errno
import json
import os
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from gridaudit.model.errors import InputError, Problem
from gridaudit.model.messages import Message, msg
from gridaudit.model.system_errors import system_error
from gridaudit.read.summary import SUMMARY, is_safe, sha256
from gridaudit.report.disk import flush, remove_tree, rename
from gridaudit.report.manifest import (
    CHOOSE_ANOTHER_FOLDER,
    OUT,
    behind_link,
    refuse_bad_names,
    refuse_others_files,
    replaceable,
    replaced_text,
)
from gridaudit.report.writers import write_text

Writer = Callable[[Path], object]
"""Writes one file. A writer of a table may return its SHA-256, which spares reading it again."""
WORK = ".gridaudit-unfinished"
_JOURNAL = "journal.json"
_FLUSHES_AT_ONCE = 8


class WrittenFiles(list[Path]):
    """The files of a result folder, and a sentence on the earlier results that they `replaced`, if any."""

    replaced: Message | None = None


def publish(
    out: Path, results: Mapping[str, Writer], editable: Mapping[str, Writer], summary: Mapping[str, Any]
) -> WrittenFiles:
    """Write `results`, the `editable` files that the user may go on to change, and the summary that lists both."""
    names = [*sorted({*results, *editable}), SUMMARY]
    refuse_bad_names(names)
    written = WrittenFiles(out / name for name in names)
    try:
        folder = out.resolve()
        fresh = not folder.exists()
        if not fresh and not folder.is_dir():
            message = msg("this is a file, not a folder")
            raise InputError(Problem(str(out), message, CHOOSE_ANOTHER_FOLDER, code="out_is_a_file"))
        with _work_folder(folder.with_name(f".{folder.name}{WORK}") if fresh else folder / WORK, folder) as work:
            earlier = replaceable(folder, summary["inputs"])
            refuse_others_files(out, names, earlier)
            written.replaced = replaced_text(folder, earlier, names)
            new = work / "new"
            new.mkdir()
            hashes = _write_all(new, {**results, **editable})
            listed = {
                **summary,
                "files": names[:-1],
                "editable": {name: sha256(new / name) for name in editable},
                "table_hashes": {name: hashes[name] for name in names if name in hashes and name not in editable},
            }
            write_text(json.dumps(listed, indent=2, ensure_ascii=False) + "\n", new / SUMMARY)
            flush(new / SUMMARY)
            if fresh:
                rename(new, folder)
            else:
                _exchange(work, folder, earlier, names)
    except OSError as error:
        raise InputError(_failure(out, error)) from None
    return written


def _write_all(folder: Path, writers: Mapping[str, Writer]) -> dict[str, str]:
    """Returns the SHA-256 of each table, by which `compare` notices an edit.

    CSV files go two at a time, as much of each is waiting on the disk. The rest stay within reach of Ctrl-C.
    """
    hashes = {}
    for name in writers:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)

    def write(name: str) -> None:
        digest = writers[name](folder / name)
        if name.endswith((".csv", ".parquet")):
            hashes[name] = digest if isinstance(digest, str) else sha256(folder / name)
        flushes.append(disk.submit(flush, folder / name))

    flushes: list[Future[None]] = []
    with ThreadPoolExecutor(_FLUSHES_AT_ONCE) as disk:  # thousands of letters must not wait on the disk one by one
        pool = ThreadPoolExecutor(2)
        try:
            list(pool.map(write, [name for name in writers if name.endswith(".csv")]))
        finally:
            pool.shutdown(cancel_futures=True)
        for name in writers:
            if not name.endswith(".csv"):
                write(name)
    for each in flushes:
        each.result()
    return hashes


@contextmanager
def _work_folder(work: Path, folder: Path) -> Iterator[Path]:
    """An empty work folder that no other run is using. The system frees the lock of a run that is killed."""
    work.mkdir(parents=True, exist_ok=True)
    with (work / "lock").open("ab") as lock:
        if not _try_lock(lock.fileno()):
            message = msg("another run is writing its results here")
            remedy = msg("Wait for it, or choose another folder with {out}.", out=OUT)
            raise InputError(Problem(str(folder), message, remedy, code="out_in_use"))
        _clear(work, folder)
        try:
            yield work
        finally:
            _clear(work, folder)
            lock.close()
            with suppress(OSError):
                (work / "lock").unlink()
                work.rmdir()


def _try_lock(descriptor: int) -> bool:
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:
        return error.errno not in (errno.EAGAIN, errno.EACCES)  # any other: a network drive that has no locks
    return True


def _exchange(work: Path, folder: Path, earlier: Sequence[str], names: Sequence[str]) -> None:
    (work / "old").mkdir(exist_ok=True)
    write_text(json.dumps(names), work / "old" / _JOURNAL)
    flush(work / "old" / _JOURNAL)
    rename(work / "old" / _JOURNAL, work / _JOURNAL)
    for name in earlier:
        _move(folder / name, work / "old" / name)
    for name in names:
        _move(work / "new" / name, folder / name)
    (work / _JOURNAL).unlink()
    _prune(folder, earlier)


def _clear(work: Path, folder: Path) -> None:
    """Undo an exchange that did not end, then empty the work folder. It can itself be stopped and run again."""
    if (work / _JOURNAL).exists():
        if (work / "new" / SUMMARY).exists():
            names = [name for name in json.loads((work / _JOURNAL).read_bytes()) if is_safe(name)]
            for name in names:
                if not (work / "new" / name).exists() and (folder / name).is_file() and not behind_link(folder, name):
                    _move(folder / name, work / "new" / name)
            old = [path.relative_to(work / "old") for path in (work / "old").rglob("*") if path.is_file()]
            for path in sorted(old, key=lambda path: path == Path(SUMMARY)):
                if not (folder / path).exists():
                    _move(work / "old" / path, folder / path)
            _prune(folder, names)
        (work / _JOURNAL).unlink()
    for part in ("new", "old"):
        remove_tree(work / part)


def _move(source: Path, target: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    rename(source, target)


def _prune(folder: Path, names: Sequence[str]) -> None:
    """Remove the subfolders that held these files, if they hold nothing now."""
    for above in sorted({above for name in names for above in Path(name).parents[:-1]}, reverse=True):
        with suppress(OSError):
            (folder / above).rmdir()


def _failure(out: Path, error: OSError) -> Problem:
    # polars reports the system's error in words only.
    if error.errno == errno.ENOSPC or os.strerror(errno.ENOSPC) in str(error):
        cause = msg("the disk is full")
        remedy = msg("Free some space, or choose a folder on another disk with {out}.", out=OUT)
    elif isinstance(error, PermissionError) and Path(error.filename or "").is_file():
        cause = msg("{file} is open in another program, or protected", file=Path(error.filename).name)
        remedy = msg("Close it (in Excel, perhaps) and run again, or choose another folder with {out}.", out=OUT)
    else:
        cause = system_error(error)
        remedy = msg("Choose a folder that you can write to with {out}.", out=OUT)
    message = msg("the results were not written: {cause}", cause=cause)
    return Problem(str(out), message, remedy, details=(msg("Earlier results are kept."),), code="results_not_written")

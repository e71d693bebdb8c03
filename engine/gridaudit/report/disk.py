"""Renaming, flushing and removing files in ways that hold on Windows too."""

import os
import shutil
import stat
import sys
import time
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO

_WAITS_S = (0.02, 0.05, 0.1, 0.2, 0.4, 0.8, 1.5, 2.0)


def rename(source: Path, target: Path) -> None:
    """Replace `target`. An antivirus or an indexer holds a new file for a moment, so a refusal is tried again."""
    for wait in _WAITS_S:
        try:
            source.replace(target)
        except PermissionError:
            time.sleep(wait)
        else:
            return
    source.replace(target)


def flush(path: Path) -> None:
    """Put a file's contents on the disk, so that a power cut after its rename cannot leave it empty."""
    with path.open("r+b") as file:  # Windows flushes only a file that is open for writing
        os.fsync(file.fileno())


def start_flush(file: BinaryIO) -> None:
    """On Linux, send what was written so far to the disk without waiting, and free the cache of what has got there.

    The last `flush` then has little to wait for, and a large file goes through the same few pages of memory.
    """
    if sys.platform == "linux":
        with suppress(OSError):
            os.posix_fadvise(file.fileno(), 0, 0, os.POSIX_FADV_DONTNEED)


def remove_tree(folder: Path) -> None:
    """Remove what can be removed. Windows deletes no read-only file, so what is left is made writable first."""
    shutil.rmtree(folder, ignore_errors=True)
    if not folder.exists() or folder.is_symlink():
        return
    for path in [folder, *folder.rglob("*")]:
        if not path.is_symlink():
            with suppress(OSError):
                path.chmod(stat.S_IRWXU)
    shutil.rmtree(folder, ignore_errors=True)

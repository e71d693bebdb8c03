"""Where a run finds its input files: on the disk, unless it is being sealed or is computed again from a sealed record.

Every reader asks here before it turns to the disk. Sealing notes each answer, and a record gives the same answers
without the disk, so that no path written inside it can lead outside. Other threads do not see the choice, so a
scenario that is sealed or verified has all its tables in memory before any thread parses one.
"""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import polars as pl

Paths = tuple[Path, ...]


class InputFiles:
    """The disk. Each `on_disk` argument gives the answer from there."""

    def find(self, kind: str, written: str, folder: Path, on_disk: Callable[[], Paths]) -> Paths:
        """The files that a name stands for, where a file of `folder` gives it for a table, a scenario or the like."""
        return on_disk()

    def is_file(self, path: Path) -> bool:
        return os.path.isfile(path)  # noqa: PTH113  # Path.is_file raises on a name that is too long

    def content(self, path: Path, name: str, on_disk: Callable[[], bytes]) -> bytes:
        return on_disk()

    def frame(self, path: Path) -> "pl.DataFrame | None":
        """The data frame that a program gave, if the path stands for one."""
        return None

    def name(self, path: Path) -> str | None:
        """What messages and hashes call the file, if that is already settled."""
        return None

    def shipped(self, folder: str, on_disk: Callable[[], Paths]) -> Paths:
        """The YAML files of a folder that travels with gridaudit."""
        return on_disk()


_in_use: ContextVar[InputFiles | None] = ContextVar("input files", default=None)


def input_files() -> InputFiles:
    return _in_use.get() or InputFiles()


@contextmanager
def reading_from(files: InputFiles) -> Iterator[None]:
    token = _in_use.set(files)
    try:
        yield
    finally:
        _in_use.reset(token)

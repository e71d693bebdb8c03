"""Keeps a run from reading files outside one folder, whatever paths its scenario names."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path
from typing import get_args

from gridaudit.model.errors import InputError, Problem
from gridaudit.model.messages import msg
from gridaudit.model.shipped import ShippedFolder, shipped

_folder: ContextVar[Path | None] = ContextVar("the only folder to read", default=None)


@contextmanager
def confined_to(folder: Path) -> Iterator[None]:
    """Within the block, this thread reads only that folder and the shipped files.

    Tables are parsed in other threads, so a scenario is first taken into memory with `load`, which reads in this one.
    """
    token = _folder.set(folder.resolve())
    try:
        yield
    finally:
        _folder.reset(token)


def is_inside(path: Path, folder: Path) -> bool:
    """Whether the path is in the folder once its links are followed."""
    try:
        return Path(os.path.realpath(path)).is_relative_to(os.path.realpath(folder))
    except (OSError, ValueError):
        return False


def refuse_outside(path: Path, file: str) -> None:
    """`file` is the path's name in messages."""
    folder = _folder.get()
    if folder and not any(is_inside(path, each) for each in (folder, *map(shipped, get_args(ShippedFolder)))):
        message = msg("this is outside the folder {folder}", folder=str(folder))
        raise InputError(Problem(file, message, msg("Copy it into that folder."), code="outside_folder"))

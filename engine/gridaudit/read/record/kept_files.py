"""The files that a run has read, kept as they were so that it can be sealed."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import polars as pl

from gridaudit.model.input_files import InputFiles, Paths


@dataclass(frozen=True)
class KeptFile:
    name: str
    content: bytes | pl.DataFrame = field(repr=False)


@dataclass(frozen=True)
class KeptFiles(InputFiles):
    """The disk, with a note of each file read and of what each name stood for. No file is read twice.

    `mapping` is the scenario, if a program gave it as one, with a name in the place of each data frame.
    """

    mapping: Any = None
    files: dict[Path, KeptFile] = field(default_factory=dict)
    references: dict[tuple[str, str, Path], Paths] = field(default_factory=dict)

    def copy(self) -> "KeptFiles":
        return replace(self, files=dict(self.files), references=dict(self.references))

    def find(self, kind: str, written: str, folder: Path, on_disk: Callable[[], Paths]) -> Paths:
        paths = on_disk()
        self.references[kind, written, folder.resolve()] = tuple(map(in_real_folder, paths))
        return paths

    def content(self, path: Path, name: str, on_disk: Callable[[], bytes]) -> bytes:
        kept = self.files.get(in_real_folder(path))
        if kept and isinstance(kept.content, bytes):
            return kept.content
        content = on_disk()
        self.files[in_real_folder(path)] = KeptFile(name, content)
        return content

    def frame(self, path: Path) -> pl.DataFrame | None:
        kept = self.files.get(in_real_folder(path))
        return kept.content if kept and isinstance(kept.content, pl.DataFrame) else None


def in_real_folder(path: Path) -> Path:
    """One path for a file, however its folder was reached. The names inside a linked file start from the link."""
    try:
        return path.parent.resolve() / path.name
    except (OSError, ValueError, RuntimeError):  # a name that no file can have, which reading it will report
        return path

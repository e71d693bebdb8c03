"""A sealed record in the place of the disk."""

import io
from collections.abc import Callable
from pathlib import Path, PurePosixPath

import polars as pl

from gridaudit.model.errors import InputError, Problem
from gridaudit.model.input_files import InputFiles, Paths
from gridaudit.model.messages import msg
from gridaudit.read.archive import Archive
from gridaudit.read.record.index import SHIPPED, RecordIndex

_ROOT = Path("/gridaudit sealed record").resolve()  # the paths below it are keys, and are never opened


class RecordFiles(InputFiles):
    """Answers from the record alone. A name is looked up as it was written, and is never taken for a path."""

    def __init__(self, archive: Archive, index: RecordIndex) -> None:
        self._archive, self._index = archive, index
        self._places = {self.path(place): place for place in index.inputs}
        self._references = {(each.kind, each.written, each.folder): each.files for each in index.references}
        self._missing: dict[Path, str] = {}

    @staticmethod
    def path(place: str) -> Path:
        return _ROOT / place

    def find(self, kind: str, written: str, folder: Path, on_disk: Callable[[], Paths]) -> Paths:
        """A name that the record does not know gives a path that cannot be read."""
        if not folder.is_relative_to(_ROOT):  # the working folder, from which the names in a mapping start
            folder = self.path(self._index.scenario).parent
        places = self._references.get((kind, written, folder.relative_to(_ROOT).as_posix()))
        if places:
            return tuple(map(self.path, places))
        missing = self.path(f"missing/{len(self._missing)}")
        self._missing[missing] = written
        return (missing,)

    def is_file(self, path: Path) -> bool:
        return path in self._places

    def content(self, path: Path, name: str, on_disk: Callable[[], bytes]) -> bytes:
        if path not in self._places:
            message = msg("the record does not hold {file}, and nothing outside it is read", file=name)
            raise InputError(Problem(self._archive.file, message, code="not_in_record"))
        return self._archive.read(self._places[path])

    def frame(self, path: Path) -> pl.DataFrame | None:
        if path not in self._places or not self._index.inputs[self._places[path]].is_frame:
            return None
        try:
            return pl.read_parquet(io.BytesIO(self._archive.read(self._places[path])))
        except (pl.exceptions.PolarsError, pl.exceptions.PanicException, OSError):
            message = msg("the Parquet file is damaged or cut short")
            raise InputError(Problem(self._places[path], message, code="damaged_file")) from None

    def name(self, path: Path) -> str:
        if path in self._places:
            return self._index.inputs[self._places[path]].name
        return self._missing.get(path, path.name)

    def shipped(self, folder: str, on_disk: Callable[[], Paths]) -> Paths:
        """Those that the sealed run read, as they were then."""
        wanted = PurePosixPath(SHIPPED, folder)
        return tuple(path for path, place in self._places.items() if PurePosixPath(place).parent == wanted)

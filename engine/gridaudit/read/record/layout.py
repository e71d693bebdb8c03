"""The place of each input file in a sealed record."""

import io
import json
import re
from pathlib import Path
from typing import get_args

import polars as pl

from gridaudit.model.shipped import ShippedFolder, shipped
from gridaudit.read.record.index import SHIPPED, FileReference, InputFile
from gridaudit.read.record.kept_files import KeptFiles, in_real_folder
from gridaudit.read.summary import is_safe

_LONGEST_NAME = 150


class RecordLayout:
    """The scenario's folder becomes `inputs`, shipped files go under `shipped`, and other folders under `elsewhere`.

    `contents` has the bytes of each place. The `scenario` of a mapping is a name in the working folder.
    """

    def __init__(self, kept: KeptFiles, scenario: Path) -> None:
        self._home = in_real_folder(scenario).parent
        self._folders: dict[Path, str] = {}
        self._places: dict[Path, str] = {}
        self._taken: set[str] = set()
        self.contents: dict[str, bytes] = {}
        self.inputs: dict[str, InputFile] = {}
        for path in (scenario, *kept.files):
            self._folder(in_real_folder(path).parent)
        for path, file in kept.files.items():
            if isinstance(file.content, bytes):
                self._add(path, path.name, file.content, InputFile(name=file.name))
            else:
                self._add(
                    path, f"{path.name}.parquet", _parquet(file.content), InputFile(name=file.name, is_frame=True)
                )
        if kept.mapping is not None:
            content = json.dumps(kept.mapping, indent=2).encode()
            self._add(in_real_folder(scenario), "scenario.json", content, InputFile(name=scenario.name))
        self.references = [
            FileReference(kind=kind, written=written, folder=self._folder(folder), files=list(map(self.place, paths)))
            for (kind, written, folder), paths in kept.references.items()
            if paths and all(path in self._places for path in paths)
        ]

    def place(self, path: Path) -> str:
        return self._places[in_real_folder(path)]

    def _add(self, path: Path, name: str, content: bytes, described: InputFile) -> None:
        """A name that Windows refuses, or takes for another, is changed."""
        folder = self._folder(path.parent)
        name = re.sub(r'[<>:"\\|?*\x00-\x1f\ud800-\udfff]', "-", name)[-_LONGEST_NAME:].strip(". ")
        place, copies = f"{folder}/{name}", 1
        while not self._take(place):
            copies += 1
            place = f"{folder}/{copies}-{name}"
        self._places[path] = place
        self.contents[place], self.inputs[place] = content, described

    def _folder(self, folder: Path) -> str:
        if folder not in self._folders:
            shipped_places = {shipped(name).resolve(): f"{SHIPPED}/{name}" for name in get_args(ShippedFolder)}
            place = shipped_places.get(folder)
            if place is None and folder.is_relative_to(self._home):
                place = Path("inputs", folder.relative_to(self._home)).as_posix()
            if place is None or not place.isprintable() or not self._take(place):
                place = f"elsewhere/{len(self._folders)}"
            self._folders[folder] = place
        return self._folders[folder]

    def _take(self, place: str) -> bool:
        is_free = is_safe(place) and place.casefold() not in self._taken
        self._taken.add(place.casefold())
        return is_free


def _parquet(frame: pl.DataFrame) -> bytes:
    """Parquet holds no Python objects. They become the text by which the frame was hashed."""
    objects = (column for column in frame if column.dtype == pl.Object)
    frame = frame.with_columns(pl.Series(column.name, map(repr, column.to_list()), pl.String) for column in objects)
    stream = io.BytesIO()
    frame.write_parquet(stream)
    return stream.getvalue()

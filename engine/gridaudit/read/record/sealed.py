"""A sealed record, opened: its results, its inputs, and its scenario ready to be computed again."""

import hashlib
import json
from contextlib import AbstractContextManager
from datetime import datetime
from functools import cached_property
from pathlib import Path
from typing import Any

import polars as pl
from pydantic import ValidationError

from gridaudit.model.errors import InputError, Problem
from gridaudit.model.input_files import reading_from
from gridaudit.model.messages import msg
from gridaudit.model.progress import silent
from gridaudit.model.running_language import running_choice
from gridaudit.model.version import VERSION
from gridaudit.read import size_limits
from gridaudit.read.archive import Archive
from gridaudit.read.audit_summary import audit_summary
from gridaudit.read.record.index import INDEX, RECORD_FORMAT, RESULTS, RecordIndex, RunOptions
from gridaudit.read.record.record_files import RecordFiles
from gridaudit.read.result_tables import payments_of, result_table, text_table
from gridaudit.read.scenario import Scenario, load_scenario
from gridaudit.read.summary import SUMMARY, parse_summary


class SealedRecord:
    """The `fingerprint` is the SHA-256 of the whole file. Use `open_record`, which first checks that it is intact."""

    def __init__(self, archive: Archive, fingerprint: str) -> None:
        self._archive, self.fingerprint = archive, fingerprint
        self.index = self._read_index()
        self._files = RecordFiles(archive, self.index)

    @property
    def file(self) -> str:
        return self._archive.file

    @property
    def date(self) -> datetime:
        return self.index.date

    @property
    def options(self) -> RunOptions:
        return self.index.options

    @property
    def regulations(self) -> list[Path]:
        """The regulations of the run, which can be loaded within `as_only_source`."""
        return [self._files.path(place) for place in self.index.regulations]

    @property
    def input_files(self) -> dict[str, str]:
        """The place in the record of each input, by its name in the summary."""
        return {file.name: place for place, file in self.index.inputs.items()}

    @cached_property
    def summary(self) -> dict[str, Any]:
        place = f"{RESULTS}/{SUMMARY}"
        summary = parse_summary(self.read(place, size_limits.INDEX_BYTES))
        if summary is None:
            raise self._unreadable(place)
        audit_summary(summary, self._archive.file)
        return summary

    @property
    def table_names(self) -> list[str]:
        return [file.removesuffix(".csv") for file in self.summary["files"] if file.endswith(".csv")]

    def table(self, name: str) -> pl.DataFrame:
        """A result table, with its ids as text and its payments as decimals."""
        place = f"{RESULTS}/{name}.csv"
        return result_table(self.read(place), place, payments_of(self.summary, name))

    def text_table(self, name: str) -> pl.DataFrame:
        """A result table with every cell as text."""
        place = f"{RESULTS}/{name}.csv"
        return text_table(self.read(place), place)

    def read(self, place: str, most: int = size_limits.GZIP_BYTES) -> bytes:
        return self._archive.read(place, most)

    def as_only_source(self) -> AbstractContextManager[None]:
        """Within this, every input file and every shipped regulation comes from the record."""
        return reading_from(self._files)

    def scenario(self) -> Scenario:
        """The sealed scenario, with all its tables in memory. The language of the running command stays as it is."""
        source: Any = self._files.path(self.index.scenario)
        if self.index.scenario_is_mapping:
            source = self._json(self.index.scenario)
        choice = running_choice()
        language = choice.of_scenario
        try:
            with self.as_only_source():
                return load_scenario(source, {"name": self.index.name}).in_memory(silent)
        finally:
            choice.of_scenario = language

    def _read_index(self) -> RecordIndex:
        if INDEX not in self._archive:
            message = msg("this is not a sealed record: it has no {file}", file=INDEX)
            raise InputError(Problem(self._archive.file, message, code="not_a_record"))
        data = self._json(INDEX)
        if isinstance(written := data.get("format"), int) and written > RECORD_FORMAT:
            message = msg(
                "this file has format {format}, and gridaudit {version} reads up to format {newest}",
                format=written,
                version=VERSION,
                newest=RECORD_FORMAT,
            )
            remedy = msg("Install a newer gridaudit.")
            raise InputError(Problem(self._archive.file, message, remedy, code="newer_record_format"))
        try:
            index = RecordIndex.model_validate(data)
        except ValidationError:
            raise self._unreadable(INDEX) from None
        named = [index.scenario, *index.regulations, *(place for each in index.references for place in each.files)]
        if not index.regulations or not set(named) <= index.inputs.keys():
            raise self._unreadable(INDEX)
        if missing := [place for place in index.inputs if place not in self._archive]:
            raise self._unreadable(missing[0])
        return index

    def _json(self, place: str) -> dict[str, Any]:
        try:
            data = json.loads(self.read(place, size_limits.INDEX_BYTES))
        except (ValueError, RecursionError):
            raise self._unreadable(place) from None
        if not isinstance(data, dict):
            raise self._unreadable(place)
        return data

    def _unreadable(self, place: str) -> InputError:
        return InputError(Problem(self._archive.file, msg("{file} is damaged", file=place), code="damaged_file"))


def open_record(content: bytes, file: str) -> SealedRecord:
    """Raises InputError unless it is a sealed record, within the limits, whose files all match their checksums."""
    archive = Archive(content, file)
    if INDEX in archive:
        archive.refuse_if_altered()
    return SealedRecord(archive, hashlib.sha256(content).hexdigest())

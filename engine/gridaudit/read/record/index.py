"""`record.json`: how the files of a sealed record were used. Its shape is a stored format."""

import json
from collections.abc import Mapping
from datetime import date
from typing import Any

from pydantic import AwareDatetime, BaseModel

INDEX = "record.json"
RECORD_FORMAT = 1
RESULTS = "results"
SHIPPED = "shipped"


class RunOptions(BaseModel, frozen=True):
    """The arguments of the audit, other than its scenario and regulations."""

    period: str | None = None
    as_of: str | None = None
    settings: dict[str, Any] = {}
    skip_bad_rows: bool = False
    ledger: bool = False

    @staticmethod
    def of(
        period: str | None, as_of: str | date | None, settings: Mapping[str, object], skip_bad_rows: bool, ledger: bool
    ) -> "RunOptions":
        """The arguments as a program gave them, in the forms that JSON holds and that are read in the same way."""
        return RunOptions(
            period=None if period is None else str(period),
            as_of=f"{as_of:%Y-%m-%d}" if isinstance(as_of, date) else as_of,
            settings=json.loads(json.dumps(dict(settings), default=str)),
            skip_bad_rows=bool(skip_bad_rows),
            ledger=bool(ledger),
        )


class FileReference(BaseModel, frozen=True):
    """A name or a pattern as `written` in a file of `folder`, and the files of the record that it stood for."""

    kind: str
    written: str
    folder: str
    files: list[str]


class InputFile(BaseModel, frozen=True):
    """`name` is that in the results. A data frame is kept as Parquet."""

    name: str
    is_frame: bool = False


class RecordIndex(BaseModel, frozen=True):
    """Files are named by their place in the record. A scenario that was given as a mapping is kept as JSON."""

    format: int
    version: str
    date: AwareDatetime
    name: str
    language: str
    scenario: str
    scenario_is_mapping: bool
    regulations: list[str]
    options: RunOptions
    inputs: dict[str, InputFile]
    references: list[FileReference]

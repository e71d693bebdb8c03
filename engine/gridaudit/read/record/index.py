"""`record.json`: how the files of a sealed record were used. Its shape is a stored format."""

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

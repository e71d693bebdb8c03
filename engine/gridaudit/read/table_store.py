"""The content of a scenario's tables, held in memory so that several calls can share one reading of it."""

import hashlib
from collections.abc import Callable, Collection, Hashable
from dataclasses import dataclass, field, replace
from pathlib import Path

import polars as pl

from gridaudit.model.table import Table
from gridaudit.read.request import TableRequest

_ROWS_HASHED_AT_ONCE = 100_000


@dataclass(frozen=True)
class StoredContent:
    """A file's bytes or a data frame, with its name in messages and its hash."""

    name: str
    content: bytes | pl.DataFrame = field(repr=False)
    sha256: str


@dataclass(frozen=True)
class _ParsedTable:
    """A table, with each question that its reader asked about the ids of other tables, and the answer."""

    table: Table
    id_lookups: list[tuple[str, tuple[str, ...], set[str] | None]]


@dataclass(frozen=True)
class TableStore:
    """Contents by their path, the files that each `file` stood for in its folder, and the tables that were parsed."""

    contents: dict[Path, StoredContent] = field(default_factory=dict)
    listings: dict[tuple[tuple[str, ...], Path], tuple[Path, ...]] = field(default_factory=dict)
    _parsed: dict[tuple[object, ...], _ParsedTable] = field(default_factory=dict)

    def with_content(self, path: Path, name: str, content: bytes | pl.DataFrame) -> "TableStore":
        sha256 = hashlib.sha256(content).hexdigest() if isinstance(content, bytes) else frame_sha256(content)
        return TableStore({**self.contents, path: StoredContent(name, content, sha256)}, self.listings)

    def table(self, basis: Hashable, request: TableRequest, parse: Callable[[TableRequest], Table]) -> Table:
        """The table that `parse` gives, which runs only if no earlier call made the same request on the same `basis`.

        Whether a cell such as `NA` is an id depends on other tables, which may differ in this call. So those questions
        are asked again, and that also lists the other tables among this call's inputs, as a fresh reading would.
        """
        key = (basis, request.spec.name, request.attributes, request.source.model_dump_json(), request.timezone)
        parsed = self._parsed.get(key)
        if parsed is None or any(request.ids_among(column, words) != ids for column, words, ids in parsed.id_lookups):
            parsed = self._parsed[key] = _parse_with_lookups(request, parse)
        return replace(parsed.table, frame=parsed.table.frame.clone())


def _parse_with_lookups(request: TableRequest, parse: Callable[[TableRequest], Table]) -> _ParsedTable:
    lookups: list[tuple[str, tuple[str, ...], set[str] | None]] = []

    def ids_among(column: str, words: Collection[str]) -> set[str] | None:
        ids = request.ids_among(column, words)
        lookups.append((column, tuple(words), None if ids is None else set(ids)))
        return ids

    table = parse(replace(request, ids_among=ids_among))
    return _ParsedTable(replace(table, frame=table.frame.rechunk()), lookups)


def frame_sha256(frame: pl.DataFrame) -> str:
    """The hash of the frame written as CSV, which does not depend on how polars lays it out in memory."""
    digest = hashlib.sha256()
    for start in range(0, max(frame.height, 1), _ROWS_HASHED_AT_ONCE):
        rows = pl.DataFrame([_fit_for_csv(column) for column in frame.slice(start, _ROWS_HASHED_AT_ONCE)])
        digest.update(rows.write_csv(include_header=start == 0).encode())
    return digest.hexdigest()


def _fit_for_csv(column: pl.Series) -> pl.Series:
    if column.dtype == pl.Duration:
        return column.dt.to_string("iso")
    if column.dtype.is_nested() or column.dtype in (pl.Binary, pl.Object):
        return pl.Series(column.name, map(repr, column.to_list()), pl.String)
    return column

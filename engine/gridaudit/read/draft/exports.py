"""The files and sheets that a user has, put together where they share a header."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import takewhile
from pathlib import Path

import polars as pl

from gridaudit.model.audit_tables import INTERRUPTIONS
from gridaudit.model.columns import Column, TableSpec
from gridaudit.model.errors import InputError, Problem, file_and_sheet
from gridaudit.model.messages import Message, msg
from gridaudit.model.scenario import TableSource
from gridaudit.model.table import ROW
from gridaudit.read.coded_values import as_text
from gridaudit.read.draft.contents import ExportColumn
from gridaudit.read.extends import relative_name
from gridaudit.read.files import read_bytes
from gridaudit.read.headers import match_columns
from gridaudit.read.layout import data_rows, trimmed
from gridaudit.read.patterns import matches
from gridaudit.read.request import CellGrid, TableRequest
from gridaudit.read.sheets.opening import open_workbook, refusing_damage
from gridaudit.read.table_files import find_files, visible_entries
from gridaudit.read.tables import WORKBOOK_STARTS, grids_from_file
from gridaudit.read.vocabulary import squeeze

EXPORT_ENDINGS = (".csv", ".tsv", ".txt", ".gz", ".xlsx", ".xlsm", ".xlsb", ".xls", ".ods", ".parquet")
_OUR_FILES = ("summary.json", "scenario.yaml")
SHARED_HEADERS = 0.7


@dataclass(frozen=True, eq=False)
class ExportPart:
    """The rows of data of a file or sheet. It `needs_sheet` if its workbook has others."""

    path: Path
    grid: CellGrid
    needs_sheet: bool

    @property
    def name(self) -> Message:
        return file_and_sheet(self.path.name, self.grid.sheet if self.needs_sheet else "")

    @cached_property
    def positions(self) -> dict[str, int]:
        """The position of each header, by its letters and digits."""
        return {squeeze(header) or header: at for at, header in enumerate(self.grid.header) if header}


@dataclass(frozen=True, eq=False)
class Export:
    """Parts that have much the same header, and so are one table."""

    parts: tuple[ExportPart, ...]

    @property
    def rows(self) -> int:
        return sum(part.grid.cells.height for part in self.parts)

    @cached_property
    def columns(self) -> dict[str, ExportColumn]:
        headers: dict[str, str] = {}
        for part in self.parts:
            headers |= {key: part.grid.header[at] for key, at in part.positions.items() if key not in headers}
        return {
            header: ExportColumn(header, pl.concat(_cells(part, key) for part in self.parts))
            for key, header in headers.items()
        }

    def recognised(self, spec: TableSpec, attributes: Sequence[Column] = ()) -> dict[str, tuple[ExportColumn, ...]]:
        """The columns that the reader would take for those of a table, where it would not have to ask."""
        header = list(self.columns)
        found, problems = match_columns(header, TableRequest(spec, tuple(attributes), TableSource(rows=[]), ""))
        ambiguous = {problem.parameters.get("column") for problem in problems}
        return {name: tuple(self.columns[header[at]] for at in found[name]) for name in found if name not in ambiguous}

    def in_every_part(self, header: str) -> bool:
        return all((squeeze(header) or header) in part.positions for part in self.parts)

    @property
    def paths(self) -> list[Path]:
        return list(dict.fromkeys(part.path for part in self.parts))

    def file_setting(self, folder: Path) -> str | list[str]:
        """The files as seen from the folder: one, a pattern that matches just them, or else a list."""
        names = [relative_name(path, folder) for path in self.paths]
        if len(names) == 1:
            return names[0]
        pattern = common_pattern([path.name for path in self.paths])
        beside = [path for path in visible_entries(self.paths[0].parent) if matches(pattern, path.name)]
        if set(beside) == set(self.paths) and not pattern.startswith("*"):
            return names[0].removesuffix(self.paths[0].name) + pattern
        return names

    def sheet_setting(self) -> str | list[str] | None:
        if not any(part.needs_sheet for part in self.parts):
            return None
        sheets = list(dict.fromkeys(part.grid.sheet for part in self.parts if part.grid.sheet))
        if len(sheets) == 1:
            return sheets[0]
        return sheets if len(sheets) * len(self.paths) == len(self.parts) else common_pattern(sheets)


def common_pattern(names: list[str]) -> str:
    """A pattern with what the names share at either end, but for the digits next to what differs.

    >>> common_pattern(["Log_2024_01.xlsx", "Log_2024_02.xlsx"])
    'Log_2024_*.xlsx'
    """
    prefix = _shared_start(names)
    suffix = _shared_start([name.removeprefix(prefix)[::-1] for name in names])[::-1]
    return f"{prefix}*{suffix}"


def _shared_start(names: list[str]) -> str:
    shared = takewhile(lambda letters: len(set(letters)) == 1, zip(*names, strict=False))
    return "".join(letters[0] for letters in shared).rstrip("0123456789")


def read_exports(sources: Sequence[Path], sheet: str | None) -> tuple[list[Export], dict[str, Message]]:
    """The exports among the files, folders and patterns, and the reason for each part that was left out."""
    paths = list(dict.fromkeys(path for source in sources for path in export_files(source)))
    groups: list[list[ExportPart]] = []
    problems: list[Problem] = []
    unread: dict[str, Message] = {}
    for part in (part for path in paths for part in _parts(path, sheet, problems)):
        group = next((group for group in groups if _have_one_header(group[0], part)), None)
        if group is None:
            groups.append([part])
        elif original := next((other for other in group if _is_copy(part, other)), None):
            unread[part.name] = msg("it has the same rows as {other}", other=original.name)
        else:
            group.append(part)
    if not groups:
        message = msg("there is no table here: no CSV file, workbook or Parquet file")
        raise InputError(*problems or [Problem(", ".join(map(str, sources)), message, code="no_exports")])
    unread |= {file_and_sheet(problem.file, problem.sheet): problem.message for problem in problems}
    return [Export(tuple(group)) for group in groups], unread


def export_files(source: Path) -> Iterator[Path]:
    """Those of a folder include its subfolders', but for results and other scenarios."""
    if not source.is_dir():
        for path in find_files([str(source)], Path()):
            read_bytes(path, path.name, 0)  # a file that was named must be there
            yield path.absolute()
        return
    for entry in visible_entries(source):
        if entry.is_file() and entry.suffix.lower() in EXPORT_ENDINGS:
            yield entry.absolute()
        elif entry.is_dir() and not entry.is_symlink() and not any((entry / own).exists() for own in _OUR_FILES):
            yield from export_files(entry)


def _parts(path: Path, only_sheet: str | None, problems: list[Problem]) -> Iterator[ExportPart]:
    request = TableRequest(INTERRUPTIONS, (), TableSource(file=path.name), path.name, "UTC")
    sheets: list[str | None] = [None]
    try:
        content = read_bytes(path, path.name)
        if content.startswith(WORKBOOK_STARTS):
            with refusing_damage(request):
                sheets = [*open_workbook(content, request).sheet_names]
    except InputError as error:
        problems += error.problems
        return
    for sheet in [only_sheet] if only_sheet and len(sheets) > 1 else sheets:
        try:
            for grid in grids_from_file(content, request.with_source(sheet=sheet)):
                yield ExportPart(path, without_layout(grid, replace(request, sheet=grid.sheet)), len(sheets) > 1)
        except InputError as error:
            problems += [problem for problem in error.problems if len(sheets) == 1 or problem.code != "empty_file"]


def without_layout(grid: CellGrid, request: TableRequest) -> CellGrid:
    """Without titles and totals. Those are told by the columns that are known, so a first one stands in for none."""
    found, _ = match_columns(grid.header, request)
    named = [at for at, header in enumerate(grid.header) if header]
    return data_rows(trimmed(grid), found if len(found) > 1 else {"event": (named[0],), "cause": (named[-1],)}, request)


def _cells(part: ExportPart, key: str) -> pl.Series:
    if key not in part.positions:
        return pl.repeat(None, part.grid.cells.height, dtype=pl.String, eager=True)
    return as_text(part.grid.cells[str(part.positions[key])])


def _have_one_header(first: ExportPart, second: ExportPart) -> bool:
    ours, theirs = first.positions.keys(), second.positions.keys()
    return len(ours & theirs) >= SHARED_HEADERS * max(len(ours), len(theirs))


def _is_copy(part: ExportPart, other: ExportPart) -> bool:
    return part.grid.cells.height > 0 and part.grid.cells.drop(ROW).equals(other.grid.cells.drop(ROW))

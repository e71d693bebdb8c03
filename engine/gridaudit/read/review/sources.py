"""The cells of the files that a scenario names, before any setting has given them a meaning."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

import polars as pl

from gridaudit.model.columns import Column
from gridaudit.model.errors import InputError, Problem
from gridaudit.model.scenario import TABLES, TableSource
from gridaudit.model.table import ROW
from gridaudit.read.coded_values import as_text
from gridaudit.read.documents import KeyPath
from gridaudit.read.draft.exports import Export, ExportPart
from gridaudit.read.extends import relative_name
from gridaudit.read.files import read_bytes
from gridaudit.read.headers import match_columns
from gridaudit.read.join_columns import joined_request
from gridaudit.read.layout import data_rows, trimmed
from gridaudit.read.request import CellGrid, TableRequest
from gridaudit.read.scenario import Scenario
from gridaudit.read.sheets.opening import open_workbook, refusing_damage
from gridaudit.read.table_files import find_files
from gridaudit.read.tables import WORKBOOK_STARTS, grids_from_file

_PREVIEW_ROWS = 5
_MOST_OFFENDING = 20


@dataclass(frozen=True)
class SourceFiles:
    """A table, or one joined to it: the `keys` under which it is written, and the files that it stands for now."""

    keys: KeyPath
    request: TableRequest
    paths: tuple[Path, ...]
    problems: tuple[Problem, ...] = ()


@dataclass(frozen=True)
class SampleRows:
    """Rows as their file has them, each after its number."""

    header: tuple[str, ...]
    rows: list[tuple[int, tuple[str | None, ...]]]


@dataclass(frozen=True)
class SourceCells:
    """The parts that could be read. Files are named from the scenario's `folder`."""

    files: SourceFiles
    folder: Path
    export: Export
    sheet_names: tuple[str, ...]
    problems: tuple[Problem, ...]

    @cached_property
    def file_names(self) -> tuple[str, ...]:
        return tuple(relative_name(path, self.folder) for path in self.files.paths)

    @property
    def sheets_read(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(part.grid.sheet for part in self.export.parts if part.grid.sheet))

    def preview(self) -> SampleRows | None:
        parts = self.export.parts
        return _sample(parts[0], parts[0].grid.cells.head(_PREVIEW_ROWS)) if parts else None

    def has_part(self, problem: Problem) -> bool:
        return problem.file in self.file_names and problem.sheet in ("", *self.sheets_read)

    def offending_rows(self, problem: Problem) -> SampleRows | None:
        for part in self.export.parts if problem.rows else ():
            if (relative_name(part.path, self.folder), part.grid.sheet) == (problem.file, problem.sheet):
                return _sample(part, part.grid.cells.filter(pl.col(ROW).is_in(problem.rows[:_MOST_OFFENDING])))
        return None


def source_files(scenario: Scenario, name: str, attributes: Sequence[Column] = ()) -> Iterator[SourceFiles]:
    """The table, and then each that is joined to it. There is none if the scenario lacks it."""
    source: TableSource | None = getattr(scenario.settings, name)
    if source:
        request = TableRequest(TABLES[name], tuple(attributes), source, name, scenario.settings.timezone or "UTC")
        yield from _with_joins(scenario, (name,), request, ())


def read_cells(files: SourceFiles, folder: Path) -> SourceCells:
    parts: list[ExportPart] = []
    sheets: dict[str, None] = {}
    problems = list(files.problems)
    for path in files.paths:
        request = replace(files.request, file=relative_name(path, folder))
        try:
            content = read_bytes(path, request.file)
            if content.startswith(WORKBOOK_STARTS):
                with refusing_damage(request):
                    sheets |= dict.fromkeys(open_workbook(content, request).sheet_names)
            for grid in grids_from_file(content, request):
                parts.append(
                    ExportPart(path, _rows_of_data(grid, replace(request, sheet=grid.sheet)), bool(grid.sheet))
                )
        except InputError as error:
            problems += error.problems
    return SourceCells(files, folder, Export(tuple(parts)), tuple(sheets), tuple(problems))


def _with_joins(
    scenario: Scenario, keys: KeyPath, request: TableRequest, paths_above: tuple[Path, ...]
) -> Iterator[SourceFiles]:
    source, document = request.source, scenario.document
    try:
        paths = find_files(source.files, document.location(*keys, "file").path.parent)
        files = SourceFiles(keys, request, paths if source.files or source.rows is not None else paths_above)
    except InputError as error:
        files = SourceFiles(keys, request, (), error.problems)
    yield files
    for index, join in enumerate(source.join):
        position = (index,) if isinstance(document.value(*keys, "join"), list) else ()
        yield from _with_joins(scenario, (*keys, "join", *position), joined_request(request, join), files.paths)


def _rows_of_data(grid: CellGrid, request: TableRequest) -> CellGrid:
    """Titles and totals are told by the columns that are known. Where they cannot be, they stay."""
    grid, found = trimmed(grid), match_columns(grid.header, request)[0]
    with suppress(InputError):
        return data_rows(grid, found, request) if len(found) > 1 else grid
    return grid


def _sample(part: ExportPart, cells: pl.DataFrame) -> SampleRows:
    named = [at for at, header in enumerate(part.grid.header) if header]
    texts = pl.DataFrame([as_text(cells[str(at)]) for at in named])
    return SampleRows(tuple(part.grid.header[at] for at in named), list(zip(cells[ROW], texts.rows(), strict=False)))

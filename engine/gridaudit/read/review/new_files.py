"""Which of a scenario's tables some new files belong to, told by their headers."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from gridaudit.model.scenario import TABLES
from gridaudit.read.draft.exports import SHARED_HEADERS
from gridaudit.read.review.sources import SourceFiles, read_cells, source_files
from gridaudit.read.scenario import Scenario
from gridaudit.read.vocabulary import squeeze
from gridaudit.read.wide_months import ANY_YEAR, months_in


@dataclass(frozen=True)
class FittingFiles:
    """The `new` files that have the headers of a source."""

    source: SourceFiles
    new: tuple[Path, ...]


def fitting_files(scenario: Scenario, new: Sequence[Path]) -> Iterator[FittingFiles]:
    """One for each source that names files of its own. A file fits by its headers, or by bearing the name of one."""
    for source in (source for name in TABLES for source in source_files(scenario, name)):
        if source.request.source.files:
            known = _headers(source, source.paths[-1:])
            names = {path.name for path in source.paths or map(Path, source.request.source.files)}
            fitting = [path for path in new if path.name in names or _are_alike(known, _headers(source, (path,)))]
            yield FittingFiles(source, tuple(fitting))


def _headers(source: SourceFiles, paths: tuple[Path, ...]) -> set[str]:
    """Without those that name months, which differ from one period to the next."""
    parts = read_cells(replace(source, paths=paths), Path()).export.parts
    header = [cell for part in parts[:1] for cell in part.grid.header if cell]
    months = {cell for cell, _ in months_in(header, ("*",), ANY_YEAR)}
    return {squeeze(cell) for cell in header if cell not in months}


def _are_alike(first: set[str], second: set[str]) -> bool:
    return len(first & second) >= SHARED_HEADERS * max(len(first), len(second), 1)

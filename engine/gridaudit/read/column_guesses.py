"""Bolder guesses at the columns of an unfamiliar log than the reader makes. They go into a draft, to be checked."""

import polars as pl

from gridaudit.read.clocks import split_times
from gridaudit.read.coded_values import as_text
from gridaudit.read.dates import read_date
from gridaudit.read.headers import ColumnPositions
from gridaudit.read.request import CellGrid
from gridaudit.read.times import holds_clocks
from gridaudit.read.vocabulary import squeeze, vocabulary

_SAMPLE = 200
_MOST_CAUSES = 200


def guess_columns(grid: CellGrid, found: ColumnPositions) -> ColumnPositions:
    """Further columns, by a part of their names and by what they hold."""
    used = {position for positions in found.values() for position in positions}
    unused = {at: as_text(grid.cells[str(at)]).drop_nulls() for at, name in enumerate(grid.header) if name}
    unused = {at: cells for at, cells in unused.items() if at not in used and len(cells)}
    times = _time_columns(unused)
    texts = [(at,) for at in unused if not any(at in time for time in times)]
    guessed: ColumnPositions = {}
    for name, hints in vocabulary()["hints"].items():
        options = times if name in ("scheduled_end", "start", "end") else texts
        if name == "cause":
            options = [(at,) for (at,) in options if _names_causes(unused[at])]
        named = [option for hint in hints for option in options if hint in squeeze(grid.header[option[-1]])]
        if name not in found and (available := [option for option in named if option not in guessed.values()]):
            guessed[name] = available[0]
    unnamed = [time for time in times if time not in guessed.values()]
    missing = [name for name in ("start", "end") if name not in found | guessed]
    return guessed | dict(zip(missing, unnamed, strict=False))


def _time_columns(unused: dict[int, pl.Series]) -> list[tuple[int, ...]]:
    """The columns of times, and each column of clocks with the nearest column of dates before it."""
    times: list[tuple[int, ...]] = []
    last_dates = None
    for at, cells in unused.items():
        sample = cells.head(_SAMPLE)
        parts = split_times(sample)
        dates = sum(bool(read_date(text or "")) for text in parts["date"]) > 0.8 * len(sample)
        if dates and parts["clock"].count():
            times.append((at,))
        elif dates and not sample.str.contains(r"^[0-9]+$").all():
            last_dates = at
        elif last_dates is not None and holds_clocks(sample):
            times.append((last_dates, at))
    return times


def _names_causes(cells: pl.Series) -> bool:
    return cells.n_unique() <= _MOST_CAUSES

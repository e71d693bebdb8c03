"""Bolder guesses at an export's columns than the reader makes: by a part of the header, where the cells fit too."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass

import polars as pl

from gridaudit.model.columns import Column, TableSpec
from gridaudit.model.messages import Language
from gridaudit.model.translations import language_codes
from gridaudit.read.draft.contents import ExportColumn, draft_words
from gridaudit.read.draft.exports import Export
from gridaudit.read.units import is_weighted_time
from gridaudit.read.vocabulary import spellings

_MOST_CODES = 500
_CONTENTS = {
    "number": ("number",),
    "boolean": ("flag",),
    "date": ("date", "timestamp"),
    "month": ("date", "number", "text", "timestamp"),
}


@dataclass(frozen=True)
class ColumnGuess:
    """One column of an export, or a date and a clock. It `is_sure` if its header, or its ids, leave no doubt."""

    columns: tuple[ExportColumn, ...]
    is_sure: bool

    @property
    def column(self) -> ExportColumn:
        return self.columns[-1]


Guesses = dict[str, ColumnGuess]


def guess_columns(
    export: Export, spec: TableSpec, attributes: Sequence[Column] = (), taken: Collection[str] = ()
) -> Guesses:
    """The export's columns for those of the table that are not `taken`. A recognised header must fit its cells too."""
    ours = {column.name: column for column in (*attributes, *spec.columns) if column.name not in taken}
    guesses = {
        name: ColumnGuess(columns, True)
        for name, columns in export.recognised(spec, attributes).items()
        if name in ours and not _is_misfit(columns[-1], ours[name])
    }
    times = time_columns(export)
    for name, hints in draft_words()["hints"][spec.name].items():
        if name in ours and name not in guesses and not _has_alternative(name, spec, {*guesses, *taken}):
            options = times if ours[name].kind == "time" else [(column,) for column in export.columns.values()]
            options = [
                option for option in options if option[-1] in unused(export, guesses) and _fits(option[-1], ours[name])
            ]
            if named := [option for hint in hints for option in options if option[-1].has_word([hint])]:
                guesses[name] = ColumnGuess(named[0], False)
    for attribute in attributes:
        titles = {
            spelling
            for code in language_codes()
            for spelling in spellings(Language(code)(attribute.title).split("(")[0])
        }
        named_so = [c for c in unused(export, guesses) if spellings(c.header) & titles and not _is_misfit(c, attribute)]
        if attribute.name in ours and attribute.name not in guesses and len(named_so) == 1:
            guesses[attribute.name] = ColumnGuess((named_so[0],), True)
    return guesses


def with_times_in_order(export: Export, guesses: Guesses) -> Guesses:
    """Where no header says which time is the start and which the end, the first is the start."""
    free = [time for time in time_columns(export) if time[-1] in unused(export, guesses)]
    lacking = [] if "start" in guesses else ["start"]
    lacking += [] if guesses.keys() & {"end", "duration_min", "customer_minutes"} else ["end"]
    return guesses | {name: ColumnGuess(time, False) for name, time in zip(lacking, free, strict=False)}


def with_known_ids(exports: Sequence[Export], guesses: Guesses, ids: Mapping[str, pl.Series]) -> Guesses:
    """The guesses, confirmed, withdrawn or added to by the ids that other tables have for each of our columns."""
    guesses = dict(guesses)
    for name, known in ids.items():
        if name in guesses and guesses[name].column.is_among(known):
            guesses[name] = ColumnGuess(guesses[name].columns, True)
        elif name not in guesses or not guesses[name].is_sure:
            free = [column for export in exports for column in unused(export, guesses) if column.could_be_ids]
            if among := [column for column in free if column.is_among(known)]:
                # Small whole numbers are among numbered ids by chance.
                best = max(among, key=lambda column: (column.content == "text", len(column.values)))
                guesses[name] = ColumnGuess((best,), best.content == "text" and len(among) == 1)
    return guesses


def unused(export: Export, guesses: Guesses) -> list[ExportColumn]:
    used = {column for guess in guesses.values() for column in guess.columns}
    return [column for column in export.columns.values() if column not in used]


def time_columns(export: Export) -> list[tuple[ExportColumn, ...]]:
    """The columns of times, and each column of clocks with the nearest column of dates before it.

    A stamp of the export is none of them: its header says so, or it is the same in every row of a part.
    """
    times: list[tuple[ExportColumn, ...]] = []
    dates = None
    for column in export.columns.values():
        is_constant = len(column.values) <= len(export.parts) < column.cells.count() == export.rows
        if column.has_word(draft_words()["stamps"]) or (is_constant and column.content == "timestamp"):
            continue
        if column.content == "timestamp":
            times.append((column,))
        elif column.content == "date":
            dates = column
        elif column.content == "clock" and dates:
            times.append((dates, column))
    return times


def _has_alternative(name: str, spec: TableSpec, found: Iterable[str]) -> bool:
    return any(name in names and set(names) & set(found) for names in spec.one_of)


def _is_misfit(column: ExportColumn, ours: Column) -> bool:
    """Whether the cells belie a header. Some that do not fit are no reason: the audit will name those."""
    if ours.kind in ("number", "integer", "time"):
        return column.content == "flag" and not column.values.str.contains("^[01]$").all()
    return ours.kind == "boolean" and column.content in ("date", "timestamp", "clock")


def _fits(column: ExportColumn, ours: Column) -> bool:
    """Whether the cells are what a guess needs them to be."""
    if ours.name == "customer_minutes":
        return column.content == "number" and is_weighted_time(column.header) and not column.has_word(["kva"])
    if is_weighted_time(column.header) or (ours.empty_means_all and column.has_word(draft_words()["served"])):
        return False
    if ours.name == "duration_min":
        return column.content == "number" or (column.content == "clock" and column.has_word(["dura"]))
    if ours.kind == "integer":
        return (
            column.holds_counts
            and not column.has_word(["kva", "kw"])
            and not column.values.str.contains("^0[0-9]").any()
        )
    if ours.kind == "code":
        return column.could_be_ids and (len(column.values) <= _MOST_CODES or column.has_word(["caus"]))
    if ours.kind == "text":
        return column.could_be_ids
    return ours.kind == "time" or column.content in _CONTENTS[ours.kind]

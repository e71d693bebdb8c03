"""A table in several files or sheets. Each part is typed on its own, and the parts are then stacked by column."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from itertools import accumulate, combinations
from typing import TypeVar

import polars as pl

from gridaudit.model.errors import InputError, file_and_sheet
from gridaudit.model.messages import Message, msg
from gridaudit.model.origin import TableOrigin, TablePart
from gridaudit.model.table import ROW, Note, Table, unknown_marker
from gridaudit.read.clocks import split_times
from gridaudit.read.coded_values import as_text
from gridaudit.read.dates import possible_orders, read_date
from gridaudit.read.number_columns import marks_in_file
from gridaudit.read.request import ITS_HEADER
from gridaudit.read.tables import MatchedPart, typed_table
from gridaudit.read.vocabulary import squeeze

_NARROW_PLACES = {"customer", "point", "device"}
_THREADS = 4

Item = TypeVar("Item")
Done = TypeVar("Done")


def for_each(work: Callable[[Item], Done], items: Sequence[Item]) -> list[Done]:
    """The work on each part, several at a time. What is wrong with any of them is raised together."""
    if len(items) == 1:
        return [work(items[0])]
    with ThreadPoolExecutor(_THREADS) as pool:
        futures = [pool.submit(work, item) for item in items]
    errors = [error for future in futures if isinstance(error := future.exception(), InputError)]
    if errors:
        raise InputError(*(problem for error in errors for problem in error.problems))
    return [future.result() for future in futures]


def origin_of(parts: Sequence[MatchedPart]) -> TableOrigin:
    last_rows = [part.grid.cells.select(pl.col(ROW).max()).item() or 0 for part in parts]
    offsets = accumulate(last_rows, initial=0)
    return TableOrigin(
        tuple(TablePart(p.request.file, p.request.sheet, at) for p, at in zip(parts, offsets, strict=False))
    )


def check_parts(parts: Sequence[MatchedPart]) -> None:
    """Refuse a copy of another part, and a part whose rows would hit whole feeders for want of a column."""
    for first, second in combinations(parts, 2):
        if first.grid.cells.height and first.grid.cells.drop(ROW).equals(second.grid.cells.drop(ROW)):
            message = msg("it has the same rows as {other}", other=_name(first))
            remedy = msg("Move the copy away, or list the parts of the table without it.")
            raise second.request.refusal(message, remedy, code="part_given_twice")
    narrow = next((part for part in parts if {"start", "feeder"} <= set(part.found) and _places(part)), None)
    wide = next((part for part in parts if part.grid.cells.height and not _places(part) and not _counts(part)), None)
    if narrow and wide:
        name = min(_places(narrow))
        message = msg(
            "there is no column {column}, which {other} has, so its rows would hit whole feeders",
            column=name,
            other=_name(narrow),
        )
        setting = wide.request.setting(f"columns: {{{name}: ", ITS_HEADER, "}")
        remedy = msg("Give the column one header in every part, and name it: {setting}", setting=setting)
        raise wide.request.refusal(message, remedy, code="part_lacks_column")


def typed_part(part: MatchedPart, whole: Sequence[MatchedPart]) -> Table:
    """The part as a table. Where its own cells leave the order of dates or the decimal mark open, `whole` is asked."""
    try:
        return typed_table(part)
    except InputError as error:
        key, shown_by = _CONVENTIONS.get(error.problems[0].code, ("", None))
        choices = shown_by(whole) if shown_by and not getattr(part.request.source, key) else set()
        if len(choices) != 1:
            raise
    return typed_part(replace(part, request=part.request.with_source(**{key: choices.pop()})), whole)


def stacked(tables: Sequence[Table], parts: Sequence[MatchedPart], origin: TableOrigin) -> Table:
    """The typed parts as one table, with a note of each column of ours that a part lacks."""
    if len(tables) == 1:
        return tables[0]
    spellings = {squeeze(name): name for table in reversed(tables) for name in reversed(table.frame.columns)}
    ours = dict.fromkeys(name for part in parts for name in part.found if name in parts[0].request.columns)
    frames, places, notes = [], [], _notes_of(tables, origin)
    for table, part, place in zip(tables, parts, origin.parts, strict=True):
        frame = table.frame.with_columns(pl.col(ROW) + place.offset)
        for name in frame.columns:
            usual = spellings[squeeze(name)]
            if name not in ours and usual not in ours and usual not in frame:
                frame = frame.rename({name: usual})
        if frame.height and not part.request.source.months and (lacking := [n for n in ours if n not in frame]):
            notes.append(part.request.note("absent_columns", len(lacking), ", ".join(lacking)))
            frame = frame.with_columns(pl.lit(True).alias(unknown_marker(n)) for n in _lost_counts(part, parts))
        frames.append(frame)
        places.append(replace(place, headers=table.origin.parts[0].headers))
    errors = tuple(error for table in tables for error in table.errors)
    return Table(tables[0].name, TableOrigin(tuple(places)), pl.concat(frames, how="diagonal"), errors, tuple(notes))


def _notes_of(tables: Sequence[Table], origin: TableOrigin) -> list[Note]:
    """The notes of the parts. One that names no rows, and that every part has, stands once for them all."""
    notes = [note for table in tables for note in table.notes]
    general = Counter((note.kind, note.detail) for note in notes if note.rows is None)
    shared = {finding for finding, parts in general.items() if parts == len(tables)}
    sheet = origin.parts[0].sheet if len({part.sheet for part in origin.parts}) == 1 else ""
    once = [
        replace(note, file=origin.file, sheet=sheet) for note in tables[0].notes if (note.kind, note.detail) in shared
    ]
    return once + [note for note in notes if (note.kind, note.detail) not in shared]


def _name(part: MatchedPart) -> Message:
    return file_and_sheet(part.request.file, part.request.sheet)


def _places(part: MatchedPart) -> set[str]:
    return _NARROW_PLACES & set(part.found)


def _counts(part: MatchedPart) -> set[str]:
    return {name for name in part.found if part.request.columns[name].empty_means_all}


def _lost_counts(part: MatchedPart, parts: Iterable[MatchedPart]) -> set[str]:
    """The counts of the parts that place their rows as this one does, if it has none. Here they are not known."""
    alike = [other for other in parts if _places(other) == _places(part)]
    return set() if _counts(part) else {name for other in alike for name in _counts(other)}


def _date_orders(parts: Sequence[MatchedPart]) -> set[str]:
    texts = {
        text
        for part in parts
        for name, positions in part.found.items()
        if part.request.columns[name].kind in ("time", "month", "date")
        for text in split_times(as_text(part.grid.cells[str(positions[0])]))["date"].drop_nulls().unique()
    }
    return possible_orders({text: read_date(text) for text in texts})


def _decimal_marks(parts: Sequence[MatchedPart]) -> set[str]:
    return {mark for part in parts for mark in marks_in_file(part.grid, part.found, part.request)}


# By the code of a problem: the setting that settles it, and how to find the values that the cells allow.
_CONVENTIONS: dict[str, tuple[str, Callable[[Sequence[MatchedPart]], set[str]] | None]] = {
    "ambiguous_dates": ("dates", _date_orders),
    "ambiguous_decimal_mark": ("decimal", _decimal_marks),
}

"""What the reader of the log noticed that may be interruptions missing from it."""

import numpy as np

from gridaudit.ledger.ledger import Coverage
from gridaudit.ledger.log import Log
from gridaudit.model.caveats import Caveat
from gridaudit.model.errors import file_and_sheet, row_ranges
from gridaudit.model.messages import Message, joined, msg
from gridaudit.model.table import ROW, Note, Table

_MOST_PARTS = 3
_MOST_RUNS = 5


def unread_log_caveats(log: Table) -> tuple[Caveat, ...]:
    caveats = []
    if notes := [note for note in log.notes if note.kind == "unreferenced_rows"]:
        text = msg(
            "{n} row of a table joined to the log has no row in the log, and may be a lost interruption: {places}.",
            "{n} rows of a table joined to the log have no row in the log, and may be lost interruptions: {places}.",
            n=sum(note.count for note in notes),
            places=places_of(notes),
        )
        caveats.append(Caveat("unreferenced_rows", text, msg("If those had no effect on supply, nothing is missing.")))
    if notes := [note for note in log.notes if note.kind == "unread_sheets"]:
        text = msg("Other sheets have the columns of the log, and were not read: {places}.", places=places_of(notes))
        caveats.append(Caveat("unread_sheets", text, msg("If they hold more of it, list them in `sheet`.")))
    if notes := [note for note in log.notes if note.kind == "filtered_empty"]:
        text = msg("`where` left out rows of the log only because their cell is empty: {places}.")
        remedy = msg('If they belong to this audit, fill in the cell, or add "" to the values of `where`.')
        caveats.append(Caveat("filtered_empty", text.given(places=places_of(notes)), remedy))
    return tuple(caveats)


def unconnected_caveats(log: Log, coverage: Coverage) -> tuple[Caveat, ...]:
    """In a dated inventory, a row for a place that was not connected on its day shows that one of the two is wrong."""
    first, after = coverage.instants(coverage.known(coverage.with_history))
    hit_nobody = (np.diff(log.places.offsets)[log.place] == 0) & (log.start >= first) & (log.start < after)
    if not (notes := log.origin.notes("hit_nobody", log.frame[ROW].filter(hit_nobody))):
        return ()
    text = msg("Some rows of the log name a place or a customer that was not connected that day: {places}.")
    remedy = msg("They count for nobody. Check their dates, and those of the inventory.")
    return (Caveat("row_not_connected", text.given(places=places_of(notes)), remedy),)


def places_of(notes: list[Note]) -> Message:
    places = [
        file_and_sheet(note.file, note.detail)
        if note.rows is None
        else msg(
            "{file} (row {rows})",
            "{file} (rows {rows})",
            n=note.count,
            file=file_and_sheet(note.file, note.sheet),
            rows=row_ranges(note.rows, _MOST_RUNS),
        )
        for note in notes[:_MOST_PARTS]
    ]
    return joined([*places, "..."] if len(notes) > _MOST_PARTS else places, "; ")

"""What the reader of the log noticed that may be interruptions missing from it."""

from gridaudit.model.caveats import Caveat
from gridaudit.model.errors import file_and_sheet, row_ranges
from gridaudit.model.messages import Message, joined, msg
from gridaudit.model.table import Note, Table

_MOST_PARTS = 3
_MOST_RUNS = 5


def unread_log_caveats(log: Table) -> tuple[Caveat, ...]:
    caveats = []
    if notes := [note for note in log.notes if note.kind == "unreferenced_rows"]:
        text = msg(
            "{n} row of a table joined to the log has no row in the log, and may be a lost interruption: {places}.",
            "{n} rows of a table joined to the log have no row in the log, and may be lost interruptions: {places}.",
            n=sum(note.count for note in notes),
            places=_places(notes),
        )
        caveats.append(Caveat("unreferenced_rows", text, msg("If those had no effect on supply, nothing is missing.")))
    if notes := [note for note in log.notes if note.kind == "unread_sheets"]:
        text = msg("Other sheets have the columns of the log, and were not read: {places}.", places=_places(notes))
        caveats.append(Caveat("unread_sheets", text, msg("If they hold more of it, list them in `sheet`.")))
    return tuple(caveats)


def _places(notes: list[Note]) -> Message:
    places = [
        file_and_sheet(note.file, note.detail)
        if note.rows is None
        else joined([file_and_sheet(note.file, note.sheet), " (", row_ranges(note.rows, _MOST_RUNS), ")"], "")
        for note in notes[:_MOST_PARTS]
    ]
    return joined([*places, "..."] if len(notes) > _MOST_PARTS else places, "; ")

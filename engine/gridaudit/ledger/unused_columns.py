"""A sheet can hold two tables, such as the customers and their readings. A column is unused if neither reads it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from gridaudit.model.messages import joined
from gridaudit.model.origin import Note

_KIND = "unused_columns"
_SEPARATOR = "; "


def with_unused_columns_merged(notes: Sequence[Note]) -> Iterator[Note]:
    """The notes, with at most one about the unused columns of each file and sheet."""
    unused: dict[tuple[str, str], list[str]] = {}
    for note in notes:
        if note.kind == _KIND:
            place, headers = (note.file, note.sheet), note.detail.split(_SEPARATOR)
            unused[place] = [header for header in unused.get(place, headers) if header in headers]
    for note in notes:
        if note.kind != _KIND:
            yield note
        elif headers := unused.pop((note.file, note.sheet), []):
            yield replace(note, count=len(headers), detail=joined(headers, _SEPARATOR))

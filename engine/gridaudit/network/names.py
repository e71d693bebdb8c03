"""Naming the equipment that an error or a warning is about."""

import polars as pl

from gridaudit.model.errors import NO_TEXT
from gridaudit.model.messages import Message, joined, msg
from gridaudit.model.table import ROW, Note, Table

_MOST_IN_A_NOTE = 5


def first_names(names: pl.Series, most: int) -> str:
    """The names in a list that is cut after `most`.

    >>> first_names(pl.Series(["T1", "T2", "T3"]), most=2)
    'T1, T2, ...'
    """
    shown = names.head(most).to_list()
    if len(names) > most:
        shown.append("...")
    return ", ".join(shown)


def notes_naming(table: Table, rows: pl.Series, kind: str, question: Message = NO_TEXT) -> list[Note]:
    """Notes on the rows where `rows` holds, if any. They name the first few, by the table's first column."""
    found = table.frame.filter(rows)
    if found.is_empty():
        return []
    names = first_names(found[:, 0], _MOST_IN_A_NOTE)
    detail = joined([question, msg("See: {names}.", names=names)] if question else [names])
    return table.origin.notes(kind, found[ROW], detail)

"""Bad rows of the log that cannot touch the period, such as an interruption still open on the day of the export."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import polars as pl
from polars import col

from gridaudit.ledger.arrays import HOUR, mask_of
from gridaudit.ledger.ledger import Coverage
from gridaudit.ledger.log_checks import CheckedLog
from gridaudit.model.errors import Problem
from gridaudit.model.periods import midnight
from gridaudit.model.table import ROW, Table

_NEAR = HOUR  # rows this close may be one interruption
_DAY = 24 * HOUR  # by which a bad end may be early, as when 00:00 means the following midnight


def bad_rows_outside(checked: CheckedLog, coverage: Coverage) -> pl.Series:
    """The keys of the bad rows that end before the history, or start after all that began in the period has ended."""
    first, after = midnight(coverage.history_from, coverage.timezone), coverage.instants(coverage.period)[1]
    start, end = col("start").to_physical(), col("end").to_physical()
    is_before = (start < first - _DAY) & (end < first - _DAY)
    is_after = pl.min_horizontal(start, end) >= _last_reached(checked, after)
    continues_event = (start < after).any().over("event") & col("event").is_not_null()
    is_outside = is_before | (start.is_not_null() & is_after & ~continues_event)
    return checked.table.frame.filter(checked.table.is_bad() & is_outside)[ROW]


def without_rows(table: Table, keys: pl.Series) -> Table:
    """The table with a note in place of those rows and their errors."""
    errors, implied = (_about_other_rows(each, table, keys) for each in (table.errors, table.implied_errors))
    if not implied:  # no row that remains takes a bad cell from a joined table
        errors = [error for error in errors if len(table.origin.keys_of(error)) or error.code == "join_key_repeated"]
    notes = (*table.notes, *table.origin.notes("bad_outside_period", keys))
    frame = table.frame.filter(~col(ROW).is_in(keys.implode()))
    return replace(table, frame=frame, errors=tuple(errors), implied_errors=tuple(implied), notes=notes)


def _about_other_rows(errors: Sequence[Problem], table: Table, keys: pl.Series) -> list[Problem]:
    remaining = []
    for error in errors:
        is_among = table.origin.keys_of(error).is_in(keys.implode())
        if not is_among.any():
            remaining.append(error)
        elif rows := tuple(pl.Series(error.rows).filter(~is_among)):
            kept = {str(row) for row in rows}
            details = tuple(line for line in error.details if line.parameters.get("row") in kept)
            remaining.append(replace(error, rows=rows, message=error.message.given(n=len(rows)), details=details))
    return remaining


def _last_reached(checked: CheckedLog, after: int) -> int:
    """The end of the period, or that of the rows which run on from it without a pause at the same points."""
    log = checked.log
    crossing = (log.start < after) & (log.end + _NEAR > after)
    if not crossing.any():
        return after
    is_hit = mask_of(log.places.expand(log.place[crossing])[1], len(checked.has_skipped_rows))
    later = np.flatnonzero(log.end + _NEAR > after)
    position, point = log.places.expand(log.place[later])
    rows = later[position[is_hit[point]]]
    rows = rows[np.argsort(log.start[rows])]
    reached = np.maximum.accumulate(np.append(after, log.end[rows] + _NEAR))
    return int(reached[np.argmax(np.append(log.start[rows] > reached[:-1], True))])

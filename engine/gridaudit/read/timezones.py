"""Local times as UTC instants, across clock changes."""

import polars as pl

from gridaudit.model.messages import joined, msg
from gridaudit.model.table import Note
from gridaudit.model.timezones import instants_of, written_times
from gridaudit.read.request import TableRequest

UTC = pl.Datetime("us", "UTC")


def localise(
    local: pl.Series, name: str, after: pl.Series | None, rows: pl.Series, request: TableRequest
) -> tuple[pl.Series, list[Note]]:
    """The instants, with a note of the times that a clock change repeats or skips.

    A repeated time is its first occurrence, unless that precedes its start in `after`. A skipped time is read on the
    clock as it was before the change.
    """
    if not local.count():
        return local.cast(UTC), []
    if (zone := request.timezone) is None:
        message = msg("the times of the column {header} have no offset, and the scenario has no timezone", header=name)
        remedy = msg("Add the zone to the scenario, like timezone: America/Lima")
        raise request.refusal(message, remedy, code="no_timezone")
    instants, later = instants_of(local, zone), instants_of(local, zone, after_change=True)
    if instants.equals(later):
        return instants, []
    changing = {"repeated_local_time": later > instants, "skipped_local_time": later < instants}
    if after is not None:
        instants = later.zip_with((changing["repeated_local_time"] & (instants < after)).fill_null(False), instants)
    notes = []
    for kind, where in changing.items():
        if len(at := where.arg_true()):
            taken = written_times(instants[at], zone)[0]
            notes += request.origin.notes(kind, rows[at], joined([f"{name}: {local[at[0]]} = {taken}"]))
    return instants, notes

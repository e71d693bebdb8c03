"""Local times as UTC instants, across clock changes."""

from typing import Literal

import polars as pl

from gridaudit.model.messages import joined, msg
from gridaudit.model.table import Note
from gridaudit.read.clocks import DAY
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
    instants = _on_days_without_change(local.to_physical(), zone)
    if instants.null_count() == local.null_count():
        return instants, []
    at = (instants.is_null() & local.is_not_null()).arg_true()
    time, day = pl.col("local"), pl.duration(days=1)
    first, second = _instant(time, zone, "earliest"), _instant(time, zone, "latest")
    start = pl.lit(None, UTC) if after is None else after[at]
    changing = pl.DataFrame({"local": local[at], "row": rows[at]}).with_columns(
        instant=pl.when(first < start).then(second).otherwise(first).fill_null(_instant(time - day, zone) + day),
        repeated_local_time=first != second,
        skipped_local_time=first.is_null(),
    )
    notes = []
    for kind in ("repeated_local_time", "skipped_local_time"):
        if (some := changing.filter(kind)).height:
            taken = some["instant"].dt.convert_time_zone(zone).dt.to_string("%Y-%m-%d %H:%M:%S%:z")[0]
            notes += request.origin.notes(kind, some["row"], joined([f"{name}: {some['local'][0]} = {taken}"]))
    return instants.scatter(at, changing["instant"]), notes


def _instant(local: pl.Expr, zone: str, ambiguous: Literal["earliest", "latest", "null"] = "earliest") -> pl.Expr:
    return local.dt.replace_time_zone(zone, ambiguous=ambiguous, non_existent="null").dt.convert_time_zone("UTC")


def _on_days_without_change(wall: pl.Series, zone: str) -> pl.Series:
    """The instants of the times on days with one offset. A look-up by day is several times quicker than by time."""
    first, last = wall.to_frame().select(first=pl.first().min() // DAY, last=pl.first().max() // DAY).row(0)
    midnights = pl.int_range(first, last + 2, dtype=pl.Int64) * DAY
    offset = midnights - _instant(midnights.cast(pl.Datetime("us")), zone, "null").to_physical()
    constant = pl.select(pl.when(offset == offset.shift(-1)).then(offset)).to_series().head(-1)
    offsets = constant[0] if constant.n_unique() == 1 and constant.count() else constant.gather(wall // DAY - first)
    return (wall - offsets).cast(UTC)

"""What is odd about a log without making it unusable."""

from collections.abc import Iterator

import numpy as np
import polars as pl
from polars import col

from gridaudit.ledger.arrays import HOUR, NONE, SECOND, Bools, mask_of
from gridaudit.ledger.ledger import Ledger
from gridaudit.ledger.log import COUNTS, PLACES, served
from gridaudit.model.messages import joined
from gridaudit.model.periods import add_months, midnight
from gridaudit.model.table import ROW, Note

_LONG = 72 * HOUR


def log_notes(ledger: Ledger) -> list[Note]:
    """A note for each kind of anomaly that occurs, with its rows."""
    origin, keys = ledger.log.origin, ledger.log.frame[ROW]
    notes = []
    for kind, found in _anomalies(ledger):
        if found.any():
            notes += origin.notes(kind, keys.filter(found))
    if months := _empty_months(ledger):
        notes.append(Note("empty_months", origin.file, len(months), detail=joined(months, ", ")))
    return notes


def _anomalies(ledger: Ledger) -> Iterator[tuple[str, Bools]]:
    """Each kind of note, with the rows of the log that it is about."""
    log, links = ledger.log, ledger.links
    size = len(log.start)
    row, interruption = links.row[links.overlapping], links.interruption[links.overlapping]
    is_merged_at_place = mask_of(links.merged_at_place.rows, size)
    repeated = _repeated(ledger, mask_of(row, size) | is_merged_at_place | log.counted)
    yield "repeated", repeated & ~log.counted
    yield "repeated_counted", repeated & log.counted
    # An overlapping row is unchanged if it gave rise to an interruption that starts when the row does.
    changed = (interruption == NONE) | (ledger.log_row[interruption] != row)
    changed |= ledger.start[interruption] != log.start[row]
    yield "merged", (mask_of(row[changed], size) | is_merged_at_place) & ~repeated
    first, after = ledger.coverage.instants(ledger.coverage.known(ledger.coverage.period))
    yield "outside_period", (log.start < first) | (log.start >= after)
    lasted = log.end - log.start
    if log.frame["duration_min"].null_count() < size:
        # Up to a minute is the rounding of either.
        yield "duration_mismatch", np.abs(log.frame["duration_min"].to_numpy() * 60 - lasted / SECOND) > 60
    if "customer_minutes" in log.frame:
        mean_minutes = (log.frame["customer_minutes"] / log.frame["customers"]).to_numpy()
        yield "customer_minutes_mismatch", np.abs(mean_minutes * 60 - lasted / SECOND) > 60
    yield "over_72_hours", lasted > _LONG
    yield "zero_length", lasted == 0
    yield "hit_nobody", np.diff(log.places.offsets)[log.place] == 0
    yield "place_mismatch", _misplaced(ledger)
    if log.scheduled_end is not None:
        yield "scheduled_before_start", (log.frame["scheduled_end"] < log.frame["start"]).fill_null(False).to_numpy()
    yield "counted", log.counted
    if log.counted.any():
        rows, timezone = np.arange(size), ledger.coverage.timezone
        there = {name: served(ledger.inventory, log, rows, name, timezone) for name in COUNTS}
        more = [log.frame[name].to_numpy() > there[name] * (1 + 1e-9) for name in COUNTS]
        yield "more_than_served", np.logical_or.reduce(more) & log.counted


def _misplaced(ledger: Ledger) -> Bools:
    """Rows for a customer or a point that also name a point or a feeder where it is not."""
    log, points = ledger.log, ledger.inventory.points
    is_misplaced = np.zeros(len(log.start), dtype=bool)
    for named, actual, among in (
        ("point", "id", log.customer != NONE),
        ("feeder", "feeder", log.place < points.height),
    ):
        if actual in points and len(rows := np.flatnonzero(among & log.frame[named].is_not_null().to_numpy())):
            differs = log.frame[named].gather(rows) != points[actual].gather(log.place[rows])
            is_misplaced[rows] |= differs.fill_null(False).to_numpy()
    return is_misplaced


def _repeated(ledger: Ledger, candidates: Bools) -> Bools:
    """Rows equal to an earlier one."""
    rows = np.flatnonzero(candidates)
    compared = pl.struct(col("event", "start", "end", "cause", *PLACES, *COUNTS))
    is_first = ledger.log.frame[rows].select(compared.is_first_distinct()).to_series().to_numpy()
    return mask_of(rows[~is_first], len(candidates))


def _empty_months(ledger: Ledger) -> list[str]:
    """The months, in the time for which the log is said to be complete, in which no row starts."""
    coverage = ledger.coverage
    first, last = coverage.history_from, coverage.known(coverage.period).last
    months = [add_months(first, step) for step in range((last.year - first.year) * 12 + last.month - first.month + 2)]
    edges = np.array([midnight(month, coverage.timezone) for month in months])
    counts = np.bincount(np.searchsorted(edges, ledger.log.start, side="right"), minlength=len(edges) + 1)
    return [f"{month:%Y-%m}" for month, count in zip(months[:-1], counts[1:], strict=False) if not count]

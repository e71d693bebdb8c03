"""The rows of the log that affected one subject, and how the regulation treated each."""

import numpy as np
import polars as pl
from polars import col

from gridaudit.law.dispositions import MERGED, OUTSIDE, RowDispositions
from gridaudit.law.explain.statement import LogEntry, SubjectKind
from gridaudit.ledger.arrays import NONE, Bools, Ints, mask_of
from gridaudit.ledger.claims import claim_statuses
from gridaudit.ledger.ledger import Ledger
from gridaudit.ledger.row_dates import local_days
from gridaudit.model.audit_tables import CAUSES
from gridaudit.model.origin import ROW


def log_entries(
    dispositions: RowDispositions, supplies: Ints, points: Bools, kind: SubjectKind
) -> tuple[LogEntry, ...]:
    """Each row that affected one of the supplies, or that gives a count at one of the points, in order of time."""
    ledger, log = dispositions.ledger, dispositions.ledger.log
    place, point = log.places.pairs()
    own_points_in_place = np.bincount(place, points[point], log.places.size)
    is_at_own_point = own_points_in_place[log.place] > 0
    if kind == "customer" and ledger.inventory.dates is not None:
        is_at_own_point = _is_there_that_day(ledger, supplies)
    treated = _treatment_of_rows(dispositions, supplies, is_at_own_point)
    rows = treated["position"].to_numpy()
    is_uncertain = log.counted[rows]
    if kind == "feeder":  # a count is exact for a feeder that holds the whole place
        is_whole = own_points_in_place == np.diff(log.places.offsets)
        is_uncertain = is_uncertain & ~is_whole[log.place[rows]]
    located = log.locate(rows)
    entries = treated.select(
        "disposition",
        "hours",
        merged_into=log.origin.row_labels(treated["merged_into"]),
        merged_into_row=log.origin.row_numbers(treated["merged_into"]),
        key=log.frame[ROW].gather(rows),
        label=log.row_labels(rows),
        file=located["file"],
        sheet=located["sheet"],
        row=located["row"],
        event=log.frame["event"].gather(rows).fill_null(""),
        start=ledger.coverage.local(log.start[rows]),
        end=ledger.coverage.local(log.end[rows]),
        cause=pl.Series(CAUSES).gather(log.cause[rows]),
        is_uncertain=pl.Series(is_uncertain),
        claim=claim_statuses(log, rows),
    )
    return tuple(
        LogEntry(**entry | {"disposition": dispositions.legend[entry["disposition"]]})
        for entry in entries.sort("start", "key").drop("key").iter_rows(named=True)
    )


def _is_there_that_day(ledger: Ledger, supplies: Ints) -> Bools:
    """Which rows of the log are for a place at which one customer's few supplies are connected when they start."""
    log = ledger.log
    place, point = log.places.pairs()
    day = local_days(log.start, ledger.coverage.timezone)
    is_there = np.zeros(len(day), dtype=bool)
    for supply in supplies:
        holds_it = mask_of(place[point == ledger.point_of_supply[supply]], log.places.size)
        is_there |= holds_it[log.place] & ledger.supply_dates.holds_on(day, np.array([supply]))
    return is_there


def _treatment_of_rows(dispositions: RowDispositions, supplies: Ints, is_at_own_point: Bools) -> pl.DataFrame:
    """For each row, by its `position` in the log, the highest disposition that it got at any of the supplies.

    `hours` and `merged_into`, the key of another row, are empty where they differ between those supplies.
    """
    ledger, links = dispositions.ledger, dispositions.ledger.links
    inheriting, point = ledger.inheritance
    supplies = np.append(supplies, point[np.isin(inheriting, supplies)])
    own = np.flatnonzero(np.where(links.supply == NONE, is_at_own_point[links.row], np.isin(links.supply, supplies)))
    interruption = links.interruption[own]
    outcomes = interruption == NONE, ledger.log_row[interruption], dispositions.of_interruption[interruption]
    rows, own = links.rows_of(own, *outcomes)
    interruption, code = links.interruption[own], dispositions.of_rows(rows, own)
    hours = np.where((code == MERGED) | (code == OUTSIDE), np.nan, ledger.hours()[interruption])
    first_row = ledger.log.frame[ROW].gather(ledger.log_row[interruption])
    merged_into = first_row.set(pl.Series((code != MERGED) | (interruption == NONE)), None)
    columns = {"position": rows, "disposition": code, "hours": hours, "merged_into": merged_into}
    highest = pl.DataFrame(columns, nan_to_null=True).filter(
        col("disposition") == col("disposition").max().over("position")
    )
    if_shared = (pl.when(col(name).n_unique() == 1).then(col(name).first()) for name in ("hours", "merged_into"))
    return highest.group_by("position").agg(col("disposition").first(), *if_shared)

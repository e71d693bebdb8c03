"""Rows that overlap or touch at one supply, made into interruptions that do not."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import polars as pl

from gridaudit.ledger.arrays import NONE, SECOND, Bools, Ints, mask_of
from gridaudit.model.audit_tables import CAUSES

_NEVER = np.iinfo(np.int64).min


@dataclass(frozen=True)
class ResolvedOverlaps:
    """The interruptions, each with the position of its leading row in `log_row`, and the `interruption` of each row.

    That is NONE for a row whose whole time is covered by interruptions of other causes. `overlapping` lists the rows
    that overlapped or touched another.
    """

    log_row: Ints
    start: Ints
    end: Ints
    overrun: Ints
    interruption: Ints
    overlapping: Ints


def resolve_overlaps(
    supply: Ints, start: Ints, end: Ints, scheduled_end: Ints, cause: Ints, precedence: Callable[[Ints], Ints]
) -> ResolvedOverlaps:
    """Merge the rows that share a cause, and give time that still overlaps to the interruption that began first.

    A merged interruption is led by its earliest row. `precedence` ranks some rows, to choose among those that start
    together. Here two faults merge, and maintenance keeps only the time after them:

    >>> start, end, cause = np.array([0, 5, 8]), np.array([6, 10, 12]), np.array([0, 0, 1])
    >>> found = resolve_overlaps(np.array([0, 0, 0]), start, end, end, cause, lambda rows: rows)
    >>> found.start.tolist(), found.end.tolist(), found.interruption.tolist()
    ([0, 10], [10, 12], [0, 0, 1])
    """
    alone, rows = _alone_and_overlapping(supply, start, end)
    interruption = np.full(len(supply), NONE)
    interruption[alone] = np.arange(len(alone))
    if not len(rows):
        return ResolvedOverlaps(alone, start, end, end - scheduled_end, interruption, rows)

    # In order of time, a row begins a new interruption if it starts after all the earlier ones of its cause have ended.
    supply_and_cause = supply * len(CAUSES) + cause
    rows = rows[np.lexsort((precedence(rows), start[rows], supply_and_cause[rows]))]
    is_leading = start[rows] > latest_end_before(supply_and_cause[rows], end[rows])
    merged_into, first_of_merged = np.cumsum(is_leading) - 1, np.flatnonzero(is_leading)
    leading = rows[is_leading]
    merged_end = np.maximum.reduceat(end[rows], first_of_merged)

    # Each of these then starts no sooner than the end of those of other causes that began before it.
    by_start = np.lexsort((cause[leading], -merged_end, start[leading], supply[leading]))
    covered_until = np.empty_like(merged_end)
    covered_until[by_start] = latest_end_before(supply[leading][by_start], merged_end[by_start])
    merged_start = np.maximum(start[leading], covered_until)
    remains = (merged_end > covered_until) | (start[leading] >= covered_until)

    # The overrun is the time that no row's schedule covers.
    schedule_from = np.maximum(start[rows], merged_start[merged_into])
    schedule_from = np.maximum(schedule_from, latest_end_before(merged_into, scheduled_end[rows]))
    scheduled = np.add.reduceat(np.maximum(scheduled_end[rows] - schedule_from, 0), first_of_merged)
    merged_overrun = merged_end - merged_start - scheduled

    interruption[rows] = np.where(remains, len(alone) + np.cumsum(remains) - 1, NONE)[merged_into]
    return ResolvedOverlaps(
        log_row=np.concatenate([alone, leading[remains]]),
        start=np.concatenate([start[alone], merged_start[remains]]),
        end=np.concatenate([end[alone], merged_end[remains]]),
        overrun=np.concatenate([(end - scheduled_end)[alone], merged_overrun[remains]]),
        interruption=interruption,
        overlapping=rows,
    )


def meets_any(spans: tuple[Ints, Ints, Ints], others: tuple[Ints, Ints, Ints]) -> Bools:
    """Which spans overlap or touch one of the others in their group. Both are given as groups, starts and ends.

    >>> spans, others = np.array([[0, 0, 1], [0, 4, 4], [2, 5, 5]]), np.array([[0], [5], [9]])
    >>> meets_any(tuple(spans), tuple(others)).tolist()
    [False, True, False]
    """
    group, start, end = (np.concatenate(both) for both in zip(spans, others, strict=True))
    starts, ends = _sort_keys(group, np.stack([start, end]))
    size = len(spans[0])
    order = size + np.argsort(starts[size:])
    latest_end = np.maximum.accumulate(np.concatenate([[_NEVER], ends[order]]))
    meets: Bools = latest_end[np.searchsorted(starts[order], ends[:size], side="right")] >= starts[:size]
    return meets


def _alone_and_overlapping(supply: Ints, start: Ints, end: Ints) -> tuple[Ints, Ints]:
    """The rows that meet no other at their supply, in their own order, and the rest. Most are alone."""
    starts, ends = _sort_keys(supply, np.stack([start, end]))
    order = pl.Series(starts).arg_sort().to_numpy().astype(np.int64)
    meets = np.zeros(len(order), dtype=bool)
    meets[1:] = starts[order[1:]] <= np.maximum.accumulate(ends[order[:-1]])
    meets[:-1] |= meets[1:]
    overlapping = order[meets]
    return np.flatnonzero(~mask_of(overlapping, len(order))), overlapping


def _sort_keys(group: Ints, time: Ints) -> Ints:
    """One integer that orders by group and then by time. If it would overflow, times become seconds, or else ranks.

    `time` may have several rows, such as starts and ends, whose keys can then be compared.
    """
    if not time.size:
        return time
    ticks, groups = time - time.min(), int(group.max()) + 1
    if groups * int(ticks.max()) >= 2**62 and not (ticks % SECOND).any():
        ticks //= SECOND
    if groups * int(ticks.max()) >= 2**62:
        ticks = np.unique(ticks, return_inverse=True)[1].reshape(time.shape)
    keys: Ints = np.add(ticks, group * (ticks.max() + 1), out=ticks)
    return keys


def latest_end_before(group: Ints, end: Ints) -> Ints:
    """The latest end among the earlier rows of each row's group. The groups are in ascending order."""
    keys = _sort_keys(group, end)
    latest_row = np.maximum.accumulate(np.where(keys == np.maximum.accumulate(keys), np.arange(len(keys)), 0))
    latest_end = np.full(len(end), _NEVER)
    latest_end[1:] = np.where(group[1:] == group[:-1], end[latest_row[:-1]], _NEVER)
    return latest_end

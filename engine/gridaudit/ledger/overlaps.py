"""Rows that overlap or touch at one supply, made into interruptions that do not."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from gridaudit.ledger.arrays import NONE, SECOND, Ints
from gridaudit.model.audit_tables import CAUSES

_NEVER = np.iinfo(np.int64).min


@dataclass(frozen=True)
class ResolvedOverlaps:
    """The interruptions, each under its `log_row` row, and for each row the interruption that it went into.

    A row goes into NONE when interruptions of other causes cover all of it. `overlapping` are the rows that met
    another.
    """

    log_row: Ints
    start: Ints
    end: Ints
    overrun: Ints
    interruption: Ints
    overlapping: Ints


def resolve_overlaps(
    supply: Ints, start: Ints, end: Ints, due: Ints, cause: Ints, event_order: Callable[[Ints], Ints]
) -> ResolvedOverlaps:
    """Merge rows that share a cause; give what remains overlapping to the interruption that began first.

    `event_order` ranks the events of some rows, to choose among heads with equal times.
    """
    begins, ends = np.split(_sort_keys(np.tile(supply, 2), np.concatenate([start, end])), 2)
    order = np.argsort(begins)
    meets = np.zeros(len(order), dtype=bool)
    meets[1:] = begins[order[1:]] <= np.maximum.accumulate(ends[order[:-1]])
    meets[:-1] |= meets[1:]
    alone, rows = np.sort(order[~meets]) if meets.any() else np.arange(len(order)), order[meets]
    interruption = np.full(len(supply), NONE)
    interruption[alone] = np.arange(len(alone))
    if not len(rows):
        return ResolvedOverlaps(alone, start, end, end - due, interruption, rows)

    kind = supply * len(CAUSES) + cause
    rows = rows[np.lexsort((event_order(rows), -end[rows], start[rows], kind[rows]))]
    opens = start[rows] > _latest_end_before(kind[rows], end[rows])
    merged = np.cumsum(opens) - 1
    log_row, last = rows[opens], np.maximum.reduceat(end[rows], np.flatnonzero(opens))

    turn = np.lexsort((cause[log_row], -last, start[log_row], supply[log_row]))
    taken = np.empty_like(last)
    taken[turn] = _latest_end_before(supply[log_row][turn], last[turn])
    first = np.maximum(start[log_row], taken)
    remains = (last > taken) | (start[log_row] >= taken)

    # Overrun is the time that no row's schedule covers.
    covered_from = np.maximum(np.maximum(start[rows], first[merged]), _latest_end_before(merged, due[rows]))
    scheduled = np.add.reduceat(np.maximum(due[rows] - covered_from, 0), np.flatnonzero(opens))

    interruption[rows] = np.where(remains, len(alone) + np.cumsum(remains) - 1, NONE)[merged]
    return ResolvedOverlaps(
        np.concatenate([alone, log_row[remains]]),
        np.concatenate([start[alone], first[remains]]),
        np.concatenate([end[alone], last[remains]]),
        np.concatenate([(end - due)[alone], (last - first - scheduled)[remains]]),
        interruption,
        rows,
    )


def _sort_keys(group: Ints, time: Ints) -> Ints:
    """One integer that orders by group and then by time."""
    if not len(time):
        return time
    ticks, groups = time - time.min(), int(group.max()) + 1
    if groups * int(ticks.max()) >= 2**62 and not (ticks % SECOND).any():
        ticks //= SECOND
    if groups * int(ticks.max()) >= 2**62:
        ticks = np.unique(ticks, return_inverse=True)[1]
    keys: Ints = np.add(ticks, group * (ticks.max() + 1), out=ticks)
    return keys


def _latest_end_before(group: Ints, end: Ints) -> Ints:
    """The latest end among the earlier rows of each row's group. The groups are in ascending order."""
    keys = _sort_keys(group, end)
    leader = np.maximum.accumulate(np.where(keys == np.maximum.accumulate(keys), np.arange(len(keys)), 0))
    reach = np.full(len(end), _NEVER)
    reach[1:] = np.where(group[1:] == group[:-1], end[leader[:-1]], _NEVER)
    return reach

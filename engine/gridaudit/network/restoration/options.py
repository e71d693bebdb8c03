"""The ways in which interrupted load can be restored. Each load point takes the quickest that it has."""

from collections.abc import Sequence
from dataclasses import dataclass, fields

import numpy as np
from numpy.typing import ArrayLike

from gridaudit.ledger.arrays import Bools, Floats, Ints


@dataclass(frozen=True, eq=False)
class RestorationOptions:
    """Each row is one way to restore the slots `start:stop` (see `ZoneRanges`) after `trip`.

    It supplies the fraction `share` of their load, `hours` after `stage` begins. It needs the tie or generator `backup`
    to work, and the slot `feed` at the tie's other end to have supply; -1 stands for no such need. `feeds_onward` says
    whether the restored load can in its turn feed a tie.
    """

    trip: Ints
    stage: Ints
    start: Ints
    stop: Ints
    hours: Floats
    share: Floats
    backup: Ints
    feed: Ints
    feeds_onward: Bools


def make_options(
    trip: Ints,
    stage: ArrayLike,
    start: Ints,
    stop: Ints,
    hours: Floats,
    *,
    share: ArrayLike = 1.0,
    backup: ArrayLike = -1,
    feed: ArrayLike = -1,
    feeds_onward: ArrayLike = False,
) -> RestorationOptions:
    """Options from arrays and constants, without those that restore no load or that take for ever."""
    useful = np.flatnonzero((start < stop) & np.isfinite(hours) & (np.asarray(share) > 0))
    columns = (trip, stage, start, stop, hours, share, backup, feed, feeds_onward)
    return RestorationOptions(
        *(np.asarray(column)[useful] if np.ndim(column) else np.full(len(useful), column) for column in columns)
    )


def concat_options(parts: Sequence[RestorationOptions]) -> RestorationOptions:
    nothing = np.zeros(0, np.int64)
    parts = parts or [make_options(nothing, 0, nothing, nothing, np.zeros(0))]
    return RestorationOptions(
        *(np.concatenate([getattr(part, field.name) for part in parts]) for field in fields(RestorationOptions))
    )

"""Offers of supply to interrupted points. Each point takes the quickest that it gets."""

from collections.abc import Sequence
from dataclasses import dataclass, fields

import numpy as np
from numpy.typing import ArrayLike

from gridaudit.ledger.arrays import Bools, Floats, Ints


@dataclass(frozen=True, eq=False)
class RestorationOptions:
    """After `trip`, `share` of each slot in `start:stop` can be supplied `hours` into `stage`.

    An offer stands only if its `backup` (a tie or generator; -1 for none) works, and once the slot `feed` (-1 for none)
    has supply itself, from an offer that `feeds_onward`.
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
    """Offers from arrays and constants, without those that offer nothing."""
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

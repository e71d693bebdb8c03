"""Offers of supply to interrupted points. Each point takes the quickest that it gets."""

from collections.abc import Sequence
from dataclasses import dataclass, fields

import numpy as np
from numpy.typing import ArrayLike

from gridaudit.ledger.arrays import Bools, Floats, Ints


@dataclass(frozen=True, eq=False)
class Offers:
    """After `trip`, `share` of each slot in `start:stop` can be supplied `hours` into `stage`.

    An offer stands only if its `backup` (a tie or generator; -1 for none) works, and once the slot `feed` (-1 for none)
    has supply itself, from an offer that `passes_on`.
    """

    trip: Ints
    stage: Ints
    start: Ints
    stop: Ints
    hours: Floats
    share: Floats
    backup: Ints
    feed: Ints
    passes_on: Bools


def offer(
    trip: Ints,
    stage: ArrayLike,
    start: Ints,
    stop: Ints,
    hours: Floats,
    *,
    share: ArrayLike = 1.0,
    backup: ArrayLike = -1,
    feed: ArrayLike = -1,
    passes_on: ArrayLike = False,
) -> Offers:
    """Offers from arrays and constants, without those that offer nothing."""
    real = np.flatnonzero((start < stop) & np.isfinite(hours) & (np.asarray(share) > 0))
    columns = (trip, stage, start, stop, hours, share, backup, feed, passes_on)
    return Offers(*(np.asarray(column)[real] if np.ndim(column) else np.full(len(real), column) for column in columns))


def gather(parts: Sequence[Offers]) -> Offers:
    nothing = np.zeros(0, np.int64)
    parts = parts or [offer(nothing, 0, nothing, nothing, np.zeros(0))]
    return Offers(*(np.concatenate([getattr(part, field.name) for part in parts]) for field in fields(Offers)))

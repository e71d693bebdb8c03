"""What is not known, and why.

Beside its values a column may carry gaps: for each row, bits that say in which direction the truth may differ from the
value, and for want of what. Hours summed over a log that lacks some months MAY_RISE, so they can prove a violation but
never compliance. A value that is MISSING is no more than a placeholder.
"""

import numpy as np
from numpy.typing import NDArray

from gridaudit.ledger.arrays import Bools

UncertaintyFlags = NDArray[np.uint64]

MAY_RISE, MAY_FALL, MISSING = np.uint64(1), np.uint64(2), np.uint64(4)
EITHER_WAY = MAY_RISE | MAY_FALL
UNKNOWN = EITHER_WAY | MISSING
CERTAIN = np.uint64(0)


def combined(*flags: UncertaintyFlags | None) -> UncertaintyFlags | None:
    present = [each for each in flags if each is not None]
    while len(present) > 1:
        present.append(present.pop() | present.pop())
    return present[0] if present else None


def has_flag(flags: UncertaintyFlags | None, bits: np.uint64) -> Bools:
    return np.zeros(1, dtype=bool) if flags is None else (flags & bits) != 0


def only_where(flags: UncertaintyFlags | None, where: Bools) -> UncertaintyFlags | None:
    """The gaps of some rows; the others are settled."""
    if flags is None:
        return None
    flags = np.where(where & has_flag(flags, EITHER_WAY), flags, CERTAIN)
    return flags if flags.any() else None


def negated(flags: UncertaintyFlags | None) -> UncertaintyFlags | None:
    """The gaps of the negated values."""
    return (
        None
        if flags is None
        else np.where(has_flag(flags, MAY_RISE) != has_flag(flags, MAY_FALL), flags ^ EITHER_WAY, flags)
    )


def either_way(flags: UncertaintyFlags | None, where: Bools | bool = True) -> UncertaintyFlags | None:
    """The same gaps, with no telling in which direction."""
    return None if flags is None else np.where((flags != 0) & where, flags | EITHER_WAY, flags)

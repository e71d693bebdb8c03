"""In which direction each row of a column may differ from the truth.

A column may carry flags: for each row, bits that say whether the true value may be higher or lower, and further bits
that say which data are lacking (see `needs`). Hours summed over a log that lacks some months may rise, so they can
prove a violation but never compliance. A value that is MISSING is no more than a placeholder. A column in which every
row is certain has None for its flags, and all the functions here accept that.
"""

import numpy as np
from numpy.typing import NDArray

from gridaudit.ledger.arrays import Bools

UncertaintyFlags = NDArray[np.uint64]

CERTAIN = np.uint64(0)
MAY_RISE = np.uint64(1)
MAY_FALL = np.uint64(2)
MISSING = np.uint64(4)
EITHER_WAY = MAY_RISE | MAY_FALL
UNKNOWN = EITHER_WAY | MISSING


def combined(*flags: UncertaintyFlags | None) -> UncertaintyFlags | None:
    """For each row, the bits that it has in any of these."""
    result = None
    for each in flags:
        if each is not None:
            result = each if result is None else result | each
    return result


def has_flag(flags: UncertaintyFlags | None, bits: np.uint64) -> Bools:
    """Which rows have any of these bits."""
    return np.zeros(1, dtype=bool) if flags is None else (flags & bits) != 0


def only_where(flags: UncertaintyFlags | None, where: Bools) -> UncertaintyFlags | None:
    """The flags of the chosen rows. The others become certain, as does a row that can neither rise nor fall."""
    if flags is None:
        return None
    flags = np.where(where & has_flag(flags, EITHER_WAY), flags, CERTAIN)
    return flags if flags.any() else None


def negated(flags: UncertaintyFlags | None) -> UncertaintyFlags | None:
    """The flags of minus the values: what could only rise can only fall."""
    if flags is None:
        return None
    is_one_way = has_flag(flags, MAY_RISE) != has_flag(flags, MAY_FALL)
    return np.where(is_one_way, flags ^ EITHER_WAY, flags)


def either_way(flags: UncertaintyFlags | None, where: Bools | bool = True) -> UncertaintyFlags | None:
    """The same flags, but the uncertain rows among the chosen ones may both rise and fall."""
    return None if flags is None else np.where((flags != 0) & where, flags | EITHER_WAY, flags)


def may_rise_for_want_of(flags: UncertaintyFlags) -> np.uint64:
    """The flag of a total that might have to include some of these rows: it may rise, and lacks all that they lack."""
    all_bits: np.uint64 = np.bitwise_or.reduce(flags)
    return (all_bits & ~UNKNOWN) | MAY_RISE

"""Random numbers that are looked up by a key, not taken in turn from a stream.

A number depends on the seed, the year, the fault and what it is for, and on nothing else. So a year is the same in any
block, on any thread, and in any variant of the network. The hash is the SplitMix64 of Steele, Lea and Flood (2014).
"""

from enum import IntEnum, auto

import numpy as np
from numpy.typing import NDArray

from gridaudit.ledger.arrays import Floats, Ints

Keys = NDArray[np.uint64]

_STEP = np.uint64(0x9E3779B97F4A7C15)


class DrawPurpose(IntEnum):
    """What a number decides. Append only: a change of order would change what every seed gives."""

    COUNT = auto()
    RATE = auto()
    START = auto()
    MODE = auto()
    REPAIR = auto()
    TRIP = auto()
    CASE = auto()
    SHARE = auto()


def year_keys(seed: int, years: Ints, back: int = 0) -> Keys:
    """A key for each of these simulated years, or for the year of warm-up that lies `back` years before each."""
    root = np.random.SeedSequence([seed, back]).generate_state(1, np.uint64).astype(np.uint64)
    return _mixed(numbered_keys(root, years))


def numbered_keys(keys: Keys, number: Ints) -> Keys:
    """The keys of numbered things within what `keys` stand for. Use `derived_keys` before numbering these again."""
    return keys + number.astype(np.uint64) * _STEP


def derived_keys(keys: Keys, purpose: DrawPurpose) -> Keys:
    return _mixed(keys + _OFFSETS[purpose])


def uniform(keys: Keys, purpose: DrawPurpose) -> Floats:
    """Strictly between 0 and 1."""
    bits = derived_keys(keys, purpose)
    bits >>= np.uint64(12)
    bits |= np.uint64(0x3FF << 52)  # now a float from 1 to 2
    numbers = bits.view(np.float64)
    numbers -= 1 - 2.0**-53
    return numbers


def _mixed(keys: Keys) -> Keys:
    """In place."""
    keys ^= keys >> np.uint64(30)
    keys *= np.uint64(0xBF58476D1CE4E5B9)
    keys ^= keys >> np.uint64(27)
    keys *= np.uint64(0x94D049BB133111EB)
    keys ^= keys >> np.uint64(31)
    return keys


_OFFSETS = _mixed(np.arange(len(DrawPurpose) + 1, dtype=np.uint64) * _STEP)

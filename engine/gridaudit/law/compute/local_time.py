"""When interruptions happen by the local calendar and clock."""

from datetime import date

import numpy as np
import polars as pl

from gridaudit.ledger.arrays import HOUR, Ints
from gridaudit.ledger.gaps import Clock
from gridaudit.ledger.ledger import Coverage

DAYS_TO_1970 = date(1970, 1, 1).toordinal()

_DAY = 24 * HOUR
_STEP = HOUR // 4  # clocks change only on a quarter of an hour
_PARTS = {
    "month": pl.first().dt.month(),
    "weekday": pl.first().dt.weekday(),
    "hour": pl.first().dt.hour(),
    "date": pl.first().dt.date().to_physical() + DAYS_TO_1970,
}


def local_part(coverage: Coverage, instants: Ints, part: str) -> Ints:
    """The `month`, `weekday`, `hour` or `date` of each instant. A date is counted in days from the year 1."""
    return coverage.local(instants).to_frame().select(_PARTS[part].cast(pl.Int64)).to_series().to_numpy()


def band_clock(coverage: Coverage, opens: int, closes: int, earliest: int, latest: int) -> Clock:
    """A clock that runs only while the local time of day is between `opens` and `closes`, in microseconds.

    It is valid from the instant `earliest` to `latest`. A band that closes before it opens runs over midnight. An hour
    that the local clocks repeat counts twice, and one that they skip does not count.
    """
    length = closes - opens if opens <= closes else _DAY + closes - opens

    def in_band_before(local: Ints) -> Ints:
        days, since_opening = np.divmod(local - opens, _DAY)
        in_band: Ints = days * length + np.minimum(since_opening, length)
        return in_band

    steps = np.arange(earliest // _STEP, latest // _STEP + 1) * _STEP
    local = coverage.local(steps).to_physical().to_numpy()
    in_step = in_band_before(local + _STEP) - in_band_before(local)
    before_step = np.cumsum(in_step) - in_step

    def clock(instants: Ints) -> Ints:
        step, rest = np.divmod(instants - steps[0], _STEP)
        elapsed: Ints = before_step[step] + in_band_before(local[step] + rest) - in_band_before(local[step])
        return elapsed

    return clock

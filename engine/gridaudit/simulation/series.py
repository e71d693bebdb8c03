"""One number for each simulated year, summed up in bounded memory."""

import numpy as np

from gridaudit.ledger.arrays import Floats

KEPT_YEARS = 1_000_000
_RUN = 1024


class YearlySeries:
    """The mean and its error rest on all the years, and percentiles on the first `KEPT_YEARS`. NaN is no value."""

    def __init__(self) -> None:
        self.years = self._counted = 0
        self._origin = 0.0
        self._closed, self._open = np.zeros(2), np.zeros(0)
        self._kept: list[Floats] = []

    def add(self, values: Floats) -> None:
        """Sums go by runs of a fixed length, so that their last bit does not depend on where a block ends."""
        if self.years < KEPT_YEARS:
            self._kept.append(values[: KEPT_YEARS - self.years])
        self.years += len(values)
        if (unknown := np.isnan(values)).any():
            values = values[~unknown]
        if len(values) and not self._counted:
            self._origin = float(values[0])
        self._counted += len(values)
        offsets = np.concatenate([self._open, values - self._origin])
        whole = len(offsets) // _RUN * _RUN
        self._closed = np.cumsum([self._closed, *_moments(offsets[:whole].reshape(-1, _RUN))], axis=0)[-1]
        self._open = offsets[whole:].copy()

    @property
    def _sums(self) -> list[float]:
        """Of the values less the first, and of the squares of those."""
        return [float(each) for each in self._closed + _moments(self._open[None])[0]]

    @property
    def kept(self) -> Floats:
        if len(self._kept) > 1:
            self._kept = [np.concatenate(self._kept)]
        return self._kept[0]

    @property
    def mean(self) -> float | None:
        return self._origin + self._sums[0] / self._counted if self._counted else None

    @property
    def variance(self) -> float | None:
        count, (total, squares) = self._counted, self._sums
        return max(squares - total**2 / count, 0) / (count - 1) if count > 1 else None

    @property
    def stderr(self) -> float | None:
        return None if self.variance is None else float((self.variance / self._counted) ** 0.5)

    @property
    def relative_error(self) -> float | None:
        return self.stderr / abs(self.mean) if self.mean and self.stderr is not None else None

    def percentiles(self, *percents: int) -> list[float | None]:
        """The least value that so many of the years do not pass: always one that some year had."""
        known = np.sort(self.kept[~np.isnan(self.kept)])
        return [float(known[max(-(-len(known) * p // 100) - 1, 0)]) if len(known) else None for p in percents]

    def year_at(self, percent: int) -> int:
        """The number, from 1, of the first year that had this percentile."""
        return int(np.argmax(self.kept == self.percentiles(percent)[0])) + 1


def _moments(runs: Floats) -> Floats:
    return np.column_stack([runs.sum(axis=1), (runs * runs).sum(axis=1)])

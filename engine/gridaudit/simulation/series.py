"""One number for each simulated year, summed up in bounded memory."""

import numpy as np

from gridaudit.ledger.arrays import Floats

KEPT_YEARS = 1_000_000
_RUN_LENGTH = 1024


class YearlySeries:
    """The mean and its error rest on all the years, and percentiles on the first `KEPT_YEARS`. NaN is no value."""

    def __init__(self) -> None:
        self.years = self._counted = 0
        self._first_value = 0.0
        self._sums_of_runs, self._last_run = np.zeros(2), np.zeros(0)
        self._kept: list[Floats] = []

    def add(self, values: Floats) -> None:
        """Sums go by runs of a fixed length, so that their last bit does not depend on where a batch ends."""
        if self.years < KEPT_YEARS:
            self._kept.append(values[: KEPT_YEARS - self.years])
        self.years += len(values)
        if (unknown := np.isnan(values)).any():
            values = values[~unknown]
        if len(values) and not self._counted:
            self._first_value = float(values[0])
        self._counted += len(values)
        offsets = np.concatenate([self._last_run, values - self._first_value])
        whole = len(offsets) // _RUN_LENGTH * _RUN_LENGTH
        self._sums_of_runs = np.cumsum(
            [self._sums_of_runs, *_moments(offsets[:whole].reshape(-1, _RUN_LENGTH))], axis=0
        )[-1]
        self._last_run = offsets[whole:].copy()

    @property
    def _sums(self) -> list[float]:
        """The sum of the values' distances from the first one, and that of their squares. Both stay small."""
        return [float(each) for each in self._sums_of_runs + _moments(self._last_run[None])[0]]

    @property
    def kept(self) -> Floats:
        if len(self._kept) > 1:
            self._kept = [np.concatenate(self._kept)]
        return self._kept[0]

    @property
    def mean(self) -> float | None:
        return self._first_value + self._sums[0] / self._counted if self._counted else None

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
        """The least value that this percentage of the years does not exceed. It is one that some year had."""
        known = np.sort(self.kept[~np.isnan(self.kept)])
        if not len(known):
            return [None] * len(percents)
        ranks = [max((len(known) * percent + 99) // 100, 1) for percent in percents]
        return [float(known[rank - 1]) for rank in ranks]

    def year_at(self, percent: int) -> int:
        """The number, from 1, of the first year that had this percentile."""
        return int(np.argmax(self.kept == self.percentiles(percent)[0])) + 1


def _moments(runs: Floats) -> Floats:
    return np.column_stack([runs.sum(axis=1), (runs * runs).sum(axis=1)])

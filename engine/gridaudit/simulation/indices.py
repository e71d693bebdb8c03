"""The system's indices over all the simulated years."""

from collections import defaultdict
from functools import cached_property

import polars as pl

from gridaudit.ledger.arrays import Floats
from gridaudit.network.faults import HOURS_A_YEAR
from gridaudit.network.indices import INDICES
from gridaudit.simulation.series import YearlySeries

_ROWS = ("mean", "stderr", "p05", "p50", "p95")


class IndexStatistics:
    """`series` has the indices whose weights are known."""

    def __init__(self, customers: float) -> None:
        self._customers = customers
        self.series: dict[str, YearlySeries] = defaultdict(YearlySeries)
        self._saidi_plus_saifi = YearlySeries()  # its variance gives the covariance of the two

    def add(self, linear: dict[str, Floats]) -> None:
        for index, values in linear.items():
            self.series[index].add(values)
        if "saidi" in linear:
            self._saidi_plus_saifi.add(linear["saidi"] + linear["saifi"])

    @cached_property
    def table(self) -> pl.DataFrame:
        """Read it once all the years are added. It is kept, since the percentiles sort up to a million values."""
        found = {name: [each.mean, each.stderr, *each.percentiles(5, 50, 95)] for name, each in self.series.items()}
        if "saidi" in found:
            found["caidi"], found["asui"] = self._caidi(), _divided(found["saidi"], HOURS_A_YEAR)
            mean, stderr, p05, p50, p95 = found["asui"]
            found["asai"] = [_complement(mean), stderr, _complement(p95), _complement(p50), _complement(p05)]
            if "ens_kwh" in found:
                found["aens"] = _divided(found["ens_kwh"], self._customers)
        columns = [pl.Series(name, found.get(name, [None] * len(_ROWS)), pl.Float64) for name in INDICES]
        return pl.DataFrame([pl.Series("id", _ROWS), *columns]).with_columns(pl.col(INDICES).round_sig_figs(12))

    def _caidi(self) -> list[float | None]:
        """The mean is all hours over all interruptions, as in a prediction; its error is by the delta method."""
        hours, times, yearly = self.series["saidi"], self.series["saifi"], YearlySeries()
        if not times.mean or hours.mean is None:
            return [None] * len(_ROWS)
        yearly.add(hours.kept[times.kept > 0] / times.kept[times.kept > 0])
        ratio, stderr = hours.mean / times.mean, None
        if hours.variance is not None and times.variance is not None and self._saidi_plus_saifi.variance is not None:
            covariance = (self._saidi_plus_saifi.variance - hours.variance - times.variance) / 2
            variance = max(hours.variance - 2 * ratio * covariance + ratio**2 * times.variance, 0)
            stderr = (variance / times.years) ** 0.5 / times.mean
        return [ratio, stderr, *yearly.percentiles(5, 50, 95)]


def _divided(values: list[float | None], divisor: float) -> list[float | None]:
    return [None if value is None else value / divisor for value in values]


def _complement(share: float | None) -> float | None:
    return None if share is None else 1 - share

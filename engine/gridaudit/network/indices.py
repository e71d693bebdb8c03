"""Expected continuity indices of groups of points. An index whose weight is missing at any point is empty."""

import numpy as np
import polars as pl

from gridaudit.ledger.arrays import Floats, Ints, positions, sum_by_group
from gridaudit.network.faults import HOURS_A_YEAR
from gridaudit.network.network import Network
from gridaudit.network.prediction import Prediction

# The indices that are linear in the points' figures: which figure, and its weight. All but energy are weighted means.
LINEAR_INDICES = {
    "saifi": ("failure_rate", "customers"),
    "saidi": ("unavailability_h", "customers"),
    "maifi": ("momentary_rate", "customers"),
    "ens_kwh": ("unavailability_h", "average_kw"),
    "fmik": ("failure_rate", "kva"),
    "fmit": ("failure_rate", "transformers"),
    "ttik": ("unavailability_h", "kva"),
    "ttit": ("unavailability_h", "transformers"),
}
INDICES = ("saifi", "saidi", "caidi", "asai", "asui", "maifi", "ens_kwh", "aens", "fmik", "fmit", "ttik", "ttit")


def point_weights(network: Network, index: str) -> Floats | None:
    """What each point's figure is multiplied by in the system's linear `index`; None if a weight is missing."""
    column = network.points[LINEAR_INDICES[index][1]]
    weights = column.cast(pl.Float64).to_numpy()
    if column.null_count() or (index != "ens_kwh" and not weights.any()):
        return None
    return weights if index == "ens_kwh" else weights / weights.sum()


def system_indices(network: Network, prediction: Prediction) -> dict[str, float | None]:
    indices = _indices(network, prediction, np.zeros(network.points.height, np.int64), 1)
    return {name: None if np.isnan(values[0]) else float(values[0]) for name, values in indices.items()}


def feeder_indices(network: Network, prediction: Prediction) -> pl.DataFrame:
    """A row for each feeder that has points: `id`, the weights and the indices."""
    names = network.points["feeder"].unique(maintain_order=True)
    indices = _indices(network, prediction, positions(network.points["feeder"], names), len(names))
    feeders = pl.DataFrame({"id": names, **indices}, nan_to_null=True)
    return feeders.cast({"customers": network.points["customers"].dtype})


def _indices(network: Network, prediction: Prediction, group: Ints, groups: int) -> dict[str, Floats]:
    weights = {name: network.points[name].cast(pl.Float64).to_numpy() for _, name in LINEAR_INDICES.values()}
    sizes = {name: sum_by_group(group, values, groups) for name, values in weights.items()}
    found = {}
    for index, (figure, weight) in LINEAR_INDICES.items():
        total = sum_by_group(group, getattr(prediction, figure) * weights[weight], groups)
        found[index] = total if index == "ens_kwh" else _ratio(total, sizes[weight])
    found["caidi"] = _ratio(found["saidi"], found["saifi"])
    found["asui"] = found["saidi"] / HOURS_A_YEAR
    found["asai"] = 1 - found["asui"]
    found["aens"] = _ratio(found["ens_kwh"], sizes["customers"])
    return {name: sizes[name] for name in ("customers", "kva", "average_kw")} | {name: found[name] for name in INDICES}


def _ratio(numerator: Floats, denominator: Floats) -> Floats:
    return numerator / np.where(denominator > 0, denominator, np.nan)

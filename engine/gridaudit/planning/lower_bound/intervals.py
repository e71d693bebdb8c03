"""An interruption cut into spells during which the same devices, ties and generators have had time to act."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise, product
from typing import Literal

import numpy as np

from gridaudit.ledger.arrays import Floats
from gridaudit.network.location.hours import given_location_hours, location_hours_by_fault
from gridaudit.network.network import Network
from gridaudit.network.restoration.outage_ranges import is_sustained

MOST_TIMES = 8
_ANY_TIME = 1e300

FaultKind = Literal["permanent", "temporary", "planned"]


@dataclass(frozen=True, eq=False)
class TimeInterval:
    """All that is remote and takes `remote_h` or less has acted, and all that takes `manual_h` or less.

    `weight` is what each row of `Network.faults` adds to the figure of a point that is still out then.
    """

    fault_kind: FaultKind
    remote_h: float
    manual_h: float
    weight: Floats


def time_intervals(
    network: Network, figure: str, location_h: Floats, remote_h: Floats, manual_h: Floats
) -> Iterator[TimeInterval]:
    """`figure` is one of a prediction's, or `stranded`. The last two list all the times that anything takes to act."""
    faults, rate = network.faults, _modelled_rates(network)
    temporary, planned = faults["temporary"].to_numpy(), faults["planned"].to_numpy()
    if figure == "stranded":
        yield TimeInterval("permanent", _ANY_TIME, _ANY_TIME, rate * ~(temporary | planned))
        return
    found_h = location_hours_by_fault(network, location_h)
    over_h, brief_h = found_h + faults["repair_h"].to_numpy(), network.settings.sustained_min / 60
    rate = rate * (over_h > brief_h + 1e-9)
    if planned.any():
        yield TimeInterval(
            "planned", _ANY_TIME, _ANY_TIME, rate * planned * (over_h if figure == "unavailability_h" else 1)
        )
    natures: dict[FaultKind, Floats] = {
        "permanent": rate * ~(temporary | planned),
        "temporary": rate * (temporary & ~planned),
    }
    for remote, manual in product(_spells(remote_h), _spells(manual_h)):
        start, stop = np.maximum(remote[0], found_h + manual[0]), np.minimum(remote[1], found_h + manual[1])
        share = ((start <= brief_h + 1e-9) & (brief_h + 1e-9 < stop)).astype(float)
        if figure == "unavailability_h":
            share = share * brief_h + np.maximum(np.minimum(stop, over_h) - np.maximum(start, brief_h), 0)
        for fault_kind, rates in natures.items():
            if (weight := rates * share).any():
                yield TimeInterval(fault_kind, remote[2], manual[2], weight)


def _spells(hours: Floats) -> list[tuple[float, float, float]]:
    """From when, until when, and the slowest that has acted. Beyond `MOST_TIMES`, some are taken to act sooner."""
    times = np.unique(hours[np.isfinite(hours)])
    runs = np.array_split(times, min(len(times), MOST_TIMES)) if len(times) else []
    starts = [-np.inf, *(run[0] for run in runs), np.inf]
    return [(*span, acted) for span, acted in zip(pairwise(starts), [-1.0, *(run[-1] for run in runs)], strict=True)]


def location_intervals(network: Network, location_h: Floats, manual_h: Floats) -> Iterator[TimeInterval]:
    """Under the staged model, when only remote devices have acted: each further hour of searching is an hour out.

    Faults that could be over too soon to count are left out.
    """
    crews, faults = network.settings.crews, network.faults
    if not (crews and crews.staged):
        return
    soonest_h = location_hours_by_fault(network, location_h) + np.minimum(
        faults["repair_h"].to_numpy(), manual_h.min(initial=np.inf)
    )
    searched = np.isnan(given_location_hours(network))[faults["at"].to_numpy()] & ~faults["planned"].to_numpy()
    rate = _modelled_rates(network) * searched * is_sustained(network, soonest_h)
    temporary = faults["temporary"].to_numpy()
    yield TimeInterval("permanent", _ANY_TIME, -1.0, rate * ~temporary)
    yield TimeInterval("temporary", _ANY_TIME, -1.0, rate * temporary)


def _modelled_rates(network: Network) -> Floats:
    """What an interaction matrix gives is not modelled, so its faults count as nothing."""
    faults = network.faults
    return np.where(
        np.isin(faults["at"].to_numpy(), network.interactions["at"].to_numpy()), 0.0, faults["rate"].to_numpy()
    )

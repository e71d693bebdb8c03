"""The time after a fault, divided into intervals during which the same devices, ties and generators have operated.

Within one interval a load is either supplied or not. Its hours without supply are the sum of the intervals in which it
is not, and it suffers a sustained interruption if it is not supplied when `sustained_min` has elapsed.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from typing import Literal, NamedTuple

import numpy as np

from gridaudit.ledger.arrays import Floats
from gridaudit.network.location.hours import given_location_hours, location_hours_by_fault
from gridaudit.network.network import Network
from gridaudit.network.restoration.outage_ranges import is_sustained

MOST_SWITCHING_TIMES = 8
# Above and below every switching time. The first is finite, because infinite hours mean that there is no device.
_ALL_OPERATED, _NONE_OPERATED = 1e300, -1.0

FaultKind = Literal["permanent", "temporary", "planned"]


@dataclass(frozen=True, eq=False)
class TimeInterval:
    """A time after one kind of fault.

    Remote equipment that takes at most `remote_h` has operated by then, and so has any that takes at most `manual_h`
    once the fault is located. For each row of `Network.faults`, `weight` is what the interval adds to the yearly hours
    or interruptions of a load point that is without supply during it.
    """

    fault_kind: FaultKind
    remote_h: float
    manual_h: float
    weight: Floats


class _SwitchingStep(NamedTuple):
    """From `start_h` until `stop_h`, the equipment that has operated is that which takes at most `slowest_h`."""

    start_h: float
    stop_h: float
    slowest_h: float


def time_intervals(
    network: Network, figure: str, location_h: Floats, remote_h: Floats, manual_h: Floats
) -> Iterator[TimeInterval]:
    """The intervals that add to `figure`: `failure_rate`, `unavailability_h`, or `unbacked` for load without backup.

    `remote_h` and `manual_h` list the switching times of all existing and candidate equipment in the two stages.
    """
    faults, rate = network.faults, _modelled_rates(network)
    temporary, planned = faults["temporary"].to_numpy(), faults["planned"].to_numpy()
    if figure == "unbacked":
        yield TimeInterval("permanent", _ALL_OPERATED, _ALL_OPERATED, rate * ~(temporary | planned))
        return

    in_hours = figure == "unavailability_h"
    located_h = location_hours_by_fault(network, location_h)
    repaired_h = located_h + faults["repair_h"].to_numpy()
    momentary_h = network.settings.sustained_min / 60
    sustained_from_h = momentary_h + 1e-9
    rate = rate * (repaired_h > sustained_from_h)
    if planned.any():
        yield TimeInterval("planned", _ALL_OPERATED, _ALL_OPERATED, rate * planned * (repaired_h if in_hours else 1))

    rates_by_kind: dict[FaultKind, Floats] = {
        "permanent": rate * ~(temporary | planned),
        "temporary": rate * (temporary & ~planned),
    }
    for remote, manual in product(_switching_steps(remote_h), _switching_steps(manual_h)):
        start = np.maximum(remote.start_h, located_h + manual.start_h)
        stop = np.minimum(remote.stop_h, located_h + manual.stop_h)
        becomes_sustained = (start <= sustained_from_h) & (sustained_from_h < stop)
        per_fault = becomes_sustained.astype(float)
        if in_hours:
            # The first minutes count only if the interruption becomes sustained, so they belong to that interval.
            later_h = np.maximum(np.minimum(stop, repaired_h) - np.maximum(start, momentary_h), 0)
            per_fault = per_fault * momentary_h + later_h
        for fault_kind, rates in rates_by_kind.items():
            weight = rates * per_fault
            if weight.any():
                yield TimeInterval(fault_kind, remote.slowest_h, manual.slowest_h, weight)


def _switching_steps(hours: Floats) -> list[_SwitchingStep]:
    """A step before anything has operated, and one from each switching time on.

    Where there are too many different times, neighbouring ones are grouped and taken to operate with the quickest of
    their group. That can only lower the bound.
    """
    times = np.unique(hours[np.isfinite(hours)])
    groups = np.array_split(times, min(len(times), MOST_SWITCHING_TIMES)) if len(times) else []
    steps = []
    start_h, slowest_h = -np.inf, _NONE_OPERATED
    for group in groups:
        steps.append(_SwitchingStep(start_h, group[0], slowest_h))
        start_h, slowest_h = group[0], group[-1]
    return [*steps, _SwitchingStep(start_h, np.inf, slowest_h)]


def location_intervals(network: Network, location_h: Floats, manual_h: Floats) -> Iterator[TimeInterval]:
    """One hour of locating a fault under the staged model, when only remote equipment has operated.

    Faults whose interruption could end soon enough to be momentary are left out.
    """
    crews, faults = network.settings.crews, network.faults
    if not (crews and crews.staged):
        return
    quickest_h = np.minimum(faults["repair_h"].to_numpy(), manual_h.min(initial=np.inf))
    shortest_h = location_hours_by_fault(network, location_h) + quickest_h
    needs_locating = np.isnan(given_location_hours(network))[faults["at"].to_numpy()] & ~faults["planned"].to_numpy()
    rate = _modelled_rates(network) * needs_locating * is_sustained(network, shortest_h)
    temporary = faults["temporary"].to_numpy()
    yield TimeInterval("permanent", _ALL_OPERATED, _NONE_OPERATED, rate * ~temporary)
    yield TimeInterval("temporary", _ALL_OPERATED, _NONE_OPERATED, rate * temporary)


def _modelled_rates(network: Network) -> Floats:
    """The rates of the faults, with 0 for those in the interaction matrix, which the relaxation does not model."""
    faults = network.faults
    in_matrix = np.isin(faults["at"].to_numpy(), network.interactions["at"].to_numpy())
    return np.where(in_matrix, 0.0, faults["rate"].to_numpy())

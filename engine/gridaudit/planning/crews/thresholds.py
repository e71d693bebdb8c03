"""Search plans where SAIDI is not in step with the hours of search, because some outages end or start to count."""

from functools import cache

import numpy as np

from gridaudit.network.network import Network
from gridaudit.planning.crews.fault_search import FaultSearch, ThresholdOutages

# Every way through every plan is walked, so the part must be small: any of 7 devices fits, and a line of 10.
_MOST_DEVICES = 10
_MOST_WAYS = 30_000
_Zones = tuple[int, ...]


def enumerated_order(network: Network, task: FaultSearch, waits: ThresholdOutages) -> list[int] | None:
    """The best order, with the time already spent as part of the state; None if the part is too large for that."""

    @cache
    def splits(zones: _Zones) -> list[tuple[int, list[_Zones]]]:
        return [(stop, [tuple(side.tolist()) for side in task.sides(np.array(zones), stop)]) for stop in zones[1:]]

    @cache
    def ways(zones: _Zones) -> int:
        return sum(1 + sum(map(ways, sides)) for _, sides in splits(zones))

    @cache
    def best(zones: _Zones, position: int, hours: float) -> tuple[float, list[int]]:
        if len(zones) == 1:
            doubtful = by_zone[zones[0]].saidi(network, np.array(hours)).sum() if zones[0] in by_zone else 0
            return task.weight[zones[0]] * hours + doubtful, []
        options = []
        for stop, sides in splits(zones):
            below, above = (best(side, stop, round(hours + task.leg_h[position, stop], 12)) for side in sides)
            options.append((below[0] + above[0], [stop, *below[1], *above[1]]))
        return min(options)

    everywhere = tuple(range(len(task)))
    if len(task) - 1 > _MOST_DEVICES or ways(everywhere) > _MOST_WAYS:
        return None
    by_zone = {zone: waits.only(np.flatnonzero(waits.zone == zone)) for zone in set(waits.zone.tolist())}
    return best(everywhere, 0, 0.0)[1]

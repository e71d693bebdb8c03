"""Search plans where SAIDI is not linear in the search time, because some outages end or become sustained."""

from functools import cache

import numpy as np

from gridaudit.network.network import Network
from gridaudit.planning.crews.fault_search import FaultSearch, ThresholdOutages

# Every path through every decision tree is evaluated, so the part must be small: 7 devices, or a line of 10.
_MOST_DEVICES = 10
_MOST_PATHS = 30_000
_Zones = tuple[int, ...]


def enumerated_order(network: Network, search: FaultSearch, outages: ThresholdOutages) -> list[int] | None:
    """The best order, with the time already spent as part of the state; None if the part is too large for that."""

    @cache
    def splits(zones: _Zones) -> list[tuple[int, list[_Zones]]]:
        return [(stop, [tuple(side.tolist()) for side in search.sides(np.array(zones), stop)]) for stop in zones[1:]]

    @cache
    def count_paths(zones: _Zones) -> int:
        return sum(1 + sum(map(count_paths, sides)) for _, sides in splits(zones))

    @cache
    def best(zones: _Zones, position: int, hours: float) -> tuple[float, list[int]]:
        if len(zones) == 1:
            threshold_saidi = by_zone[zones[0]].saidi(network, np.array(hours)).sum() if zones[0] in by_zone else 0
            return search.weight[zones[0]] * hours + threshold_saidi, []
        options = []
        for stop, sides in splits(zones):
            later = round(hours + search.visit_h[position, stop], 12)
            downstream_cost, downstream_order = best(sides[0], stop, later)
            upstream_cost, upstream_order = best(sides[1], stop, later)
            options.append((downstream_cost + upstream_cost, [stop, *downstream_order, *upstream_order]))
        return min(options)

    all_zones = tuple(range(len(search)))
    if len(search) - 1 > _MOST_DEVICES or count_paths(all_zones) > _MOST_PATHS:
        return None
    by_zone = {zone: outages.only(np.flatnonzero(outages.zone == zone)) for zone in set(outages.zone.tolist())}
    return best(all_zones, 0, 0.0)[1]

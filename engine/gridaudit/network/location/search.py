"""The search model of fault location (Basanta 2020, sections 2.3 and 4.5)."""

import numpy as np

from gridaudit.ledger.arrays import Floats, Ints
from gridaudit.model.network_settings import CrewSettings
from gridaudit.network.location.decisions import decision_tree, order_of
from gridaudit.network.location.parts import SearchParts, search_parts
from gridaudit.network.network import Network


def search_hours(network: Network, crews: CrewSettings) -> Floats:
    """By section number: from the fault until the crew has opened every manual device that bounds its zone."""
    parts = search_parts(network, crews)
    previous, last = _from_the_source(parts)
    for name in crews.plan:
        if name not in parts.numbers:  # a variant of the network may have lost this part
            continue
        part = parts[parts.numbers[name]]
        tree = decision_tree(part.parent, order_of(part, crews.plan[name]))
        previous[part.stops], last[part.stops] = np.array([tree.previous, tree.last]) + part.stops.start
    base = parts.parent < 0
    leg_h = network.topology.distance_km(parts.node[previous], parts.node) / crews.speed_kmh + crews.operation_h
    hours = np.where(base, 0.0, leg_h)
    while not base[previous].all():
        hours, previous = hours + hours[previous], previous[previous]
    return np.append(hours[last] + crews.alert_h, 0.0)[parts.of_section]


def _from_the_source(parts: SearchParts) -> tuple[Ints, Ints]:
    """`previous` and `last` of the plan that, on reaching a zone, tries the devices that leave it, nearest first."""
    previous, last = np.arange(len(parts.parent)), np.arange(len(parts.parent))
    stops = np.flatnonzero(parts.parent >= 0)
    stops = stops[np.lexsort((parts.rank[stops], parts.parent[stops]))]
    zone = parts.parent[stops]
    previous[stops] = np.where(np.diff(zone, prepend=-1) != 0, zone, np.roll(stops, 1))
    final = np.diff(zone, append=-1) != 0
    last[zone[final]] = stops[final]
    return previous, last

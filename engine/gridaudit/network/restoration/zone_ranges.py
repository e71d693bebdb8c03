"""Number the nodes and load points so that all downstream of a switch is one range, with its load and its time."""

from dataclasses import dataclass

import numpy as np

from gridaudit.ledger.arrays import Floats, Ints, prefix_sums, sum_by_group
from gridaudit.network.network import Network
from gridaudit.network.zones import Zones

REMOTE, MANUAL = 0, 1


@dataclass(frozen=True, eq=False)
class ZoneRanges:
    """Nodes and load points in one depth-first list, whose positions are called slots.

    Each node has a slot, followed by one for each of its load points. Nodes need slots because a tie may end where
    there is no load. Zone `z` and all downstream of it are the slots `start[z]:stop[z]`.

    `hours[stage, z]` is the time to open the head of zone `z`, infinite if it cannot be opened in that stage.
    `points_before` and `load_before` hold the count of load points and their mean kW before each slot.
    """

    zones: Zones
    start: Ints
    stop: Ints
    hours: Floats
    node_slot: Ints
    point_slot: Ints
    points_before: Ints
    load_before: Floats
    zone_load: Floats

    def load(self, start: Ints, stop: Ints) -> Floats:
        return self.load_before[stop] - self.load_before[start]

    def load_downstream(self, zone: Ints) -> Floats:
        return self.load(self.start[zone], self.stop[zone])


def build_zone_ranges(network: Network, zones: Zones) -> ZoneRanges:
    points = network.points
    node_slot = np.arange(len(network.first_point)) + network.first_point
    point_slot = points["at"].to_numpy() + 1 + np.arange(points.height)
    is_point, load = np.zeros(node_slot[-1], bool), np.zeros(node_slot[-1])
    is_point[point_slot], load[point_slot] = True, points["average_kw"].fill_null(0.0).to_numpy()
    switching_h = zones.heads["switching_h"].fill_null(np.inf).to_numpy()
    remote_h = np.where(zones.heads["remote"].fill_null(False).to_numpy(), switching_h, np.inf)
    start, stop = node_slot[zones.first_node], node_slot[zones.end_node]
    hours = np.stack([remote_h, switching_h])
    zone_load = sum_by_group(zones.of_node[points["at"].to_numpy()], load[point_slot], len(zones.tree))
    return ZoneRanges(
        zones, start, stop, hours, node_slot, point_slot, prefix_sums(is_point), prefix_sums(load), zone_load
    )

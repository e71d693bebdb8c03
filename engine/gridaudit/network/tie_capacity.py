"""The capacity of a tie in each direction, from a check of single transfers such as a power flow.

A capacity decides which transfers the restoration model makes: for each switch upstream of the tie, the zones below it,
nearest first, while they fit. The capacity is the largest at which all of those pass the check. They are formed both
with the network's own devices and with a switch on every section, so that it also holds for switches yet to be planned.
"""

import math
from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, partial

import numpy as np

from gridaudit.ledger.arrays import Floats, Ints, mask_of, sum_by_group
from gridaudit.model.messages import msg
from gridaudit.model.progress import Progress
from gridaudit.network.network import Network
from gridaudit.network.restoration.ties import nearest_zones_first
from gridaudit.network.tree import Tree
from gridaudit.network.zones import switching_zones

# Whether the limits hold with a tie closed and some sections open, all given by their ids.
TransferHolds = Callable[[str, Sequence[str]], bool]


@dataclass(frozen=True, eq=False)
class _Division:
    """The network cut into zones. `first_node` is the section at each one's head, and `rank` orders equal zones."""

    tree: Tree
    of_node: Ints
    first_node: Ints
    load_kw: Floats
    rank: Ints


def tie_capacities(network: Network, holds: TransferHolds, progress: Progress) -> dict[str, dict[str, float]]:
    """By tie, its `capacity_kw` and, unless it leads to an outside supply, its `reverse_capacity_kw`."""
    tree, zones = network.topology.tree, switching_zones(network)
    nodes = np.arange(len(tree))
    node_kw = sum_by_group(network.points["at"].to_numpy(), network.points["average_kw"].to_numpy(), len(tree))
    id_rank = zones.heads["id"].rank("ordinal").fill_null(0).to_numpy()
    zone_kw = sum_by_group(zones.of_node, node_kw, len(zones.tree))
    divisions = [
        _Division(zones.tree, zones.of_node, zones.first_node, zone_kw, id_rank),
        _Division(tree, nodes, nodes, node_kw, nodes),
    ]
    section_ids = network.topology.by_section("id")["id"]

    @cache
    def transfer_holds(tie: str, opened: tuple[int, ...]) -> bool:
        return holds(tie, section_ids.gather(opened).to_list())

    found: dict[str, dict[str, float]] = {}
    for done, (tie, one, other) in enumerate(network.ties.select("id", "from_at", "to_at").iter_rows()):
        progress(msg("Running power flows for the ties"), done, network.ties.height)
        found[tie] = {
            column: _capacity(tree, divisions, end, far, partial(transfer_holds, tie))
            for column, end, far in (("capacity_kw", one, other), ("reverse_capacity_kw", other, one))
            if end >= 0
        }
    return found


def _capacity(
    tree: Tree, divisions: list[_Division], end: int, far: int, holds: Callable[[tuple[int, ...]], bool]
) -> float:
    """Of the tie from node `far` to node `end`, found by bisection among the loads that a transfer can have."""
    orders = [(division, order) for division in divisions for order in _transfer_orders(tree, division, end, far)]
    running = [np.cumsum(division.load_kw[order]).round(6) for division, order in orders]
    loads = np.unique(np.concatenate([[0.0], *running]))

    def breaks_a_limit(capacity_kw: float) -> bool:
        transfers: dict[frozenset[int], tuple[int, ...]] = {}
        for (division, order), load_kw in zip(orders, running, strict=True):
            taken = order[: np.searchsorted(load_kw, capacity_kw, "right")]
            if division.load_kw[taken].any():
                moved = mask_of(taken, len(division.tree))[division.of_node]
                boundary = np.flatnonzero((moved != moved[tree.parent]) & (tree.parent >= 0))
                transfers[frozenset(np.flatnonzero(moved).tolist())] = tuple(boundary.tolist())
        # A transfer that is part of another is no harder than it.
        largest = [opened for moved, opened in transfers.items() if not any(moved < other for other in transfers)]
        return not all(map(holds, largest))

    first_too_large = bisect_left(loads.tolist(), True, lo=1, key=breaks_a_limit)
    return math.ceil(round(loads[first_too_large - 1] * 1000, 3)) / 1000


def _transfer_orders(tree: Tree, division: _Division, end: int, far: int) -> Iterator[Ints]:
    """For each switch that parts `end` from its source and leaves `far` supplied, its zones in the order taken."""
    zones, last = division.tree, division.of_node[end]
    path = zones.ancestor(np.full(zones.depth[last], last), np.arange(1, zones.depth[last] + 1))
    head = division.first_node[path]
    path = path[~((head <= far) & (far < tree.end[head]))]
    if len(path):
        order = nearest_zones_first(zones, path, division.load_kw, division.rank)
        for top in path:
            yield order[(top <= order) & (order < zones.end[top])]

"""The capacity of a tie in each direction, from a check of single switching states such as a power flow.

A capacity decides which transfers the restoration model makes: for each switch upstream of the tie, the zones below it,
nearest first, while they fit. A tie's capacity is first the largest at which all of those pass the check. They are
formed both with the network's own devices and with a switch on every section, so that it also holds for switches yet to
be planned. Ties that act after the same fault may draw on one feeder or transformer, so they are then tried together.
"""

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from gridaudit.ledger.arrays import Floats, Ints, mask_of, sum_by_group
from gridaudit.model.messages import msg
from gridaudit.model.progress import Progress
from gridaudit.network.network import Network
from gridaudit.network.restoration.ties import nearest_zones_first
from gridaudit.network.tree import Tree
from gridaudit.network.zones import switching_zones

# Whether the limits hold with some ties closed and some sections open, all given by their ids.
TransferHolds = Callable[[Sequence[str], Sequence[str]], bool]
# The same, for the ties that are closed and the number of the one that supplies each node, or -1.
_StateHolds = Callable[[tuple[str, ...], Ints], bool]
_STEP_DOWN = 0.95


@dataclass(frozen=True, eq=False)
class _Division:
    """The network cut into zones. `first_node` is the section at each one's head, and `rank` orders equal zones."""

    tree: Tree
    of_node: Ints
    first_node: Ints
    load_kw: Floats
    rank: Ints


@dataclass(frozen=True, eq=False)
class _TransferOrder:
    """The zones that `tie` would take after a fault in zone `faulted`, in order, and their running load.

    `column` is the capacity that limits it.
    """

    tie: str
    column: str
    division: _Division
    faulted: int
    zones: Ints
    running_kw: Floats

    def taken(self, capacity_kw: float) -> Ints:
        return self.zones[: np.searchsorted(self.running_kw, capacity_kw, "right")]


def tie_capacities(network: Network, holds: TransferHolds, progress: Progress) -> dict[str, dict[str, float]]:
    """By tie, its `capacity_kw` and, unless it leads to an outside supply, its `reverse_capacity_kw`."""
    tree, zones = network.topology.tree, switching_zones(network)
    nodes = np.arange(len(tree))
    node_kw = sum_by_group(network.points["at"].to_numpy(), network.points["average_kw"].to_numpy(), len(tree))
    id_rank = zones.heads["id"].rank("ordinal").fill_null(0).to_numpy()
    zone_kw = sum_by_group(zones.of_node, node_kw, len(zones.tree))
    by_devices = _Division(zones.tree, zones.of_node, zones.first_node, zone_kw, id_rank)
    by_sections = _Division(tree, nodes, nodes, node_kw, nodes)
    section_ids, remembered = network.topology.by_section("id")["id"], cache(holds)

    def state_holds(ties: tuple[str, ...], supplier: Ints) -> bool:
        opened = np.flatnonzero((supplier != supplier[tree.parent]) & (tree.parent >= 0))
        return remembered(ties, tuple(section_ids.gather(opened)))

    found: dict[str, dict[str, float]] = defaultdict(dict)
    by_fault: dict[int, list[_TransferOrder]] = defaultdict(list)
    for done, (tie, one, other) in enumerate(network.ties.select("id", "from_at", "to_at").iter_rows()):
        progress(msg("Running power flows for the ties"), done, network.ties.height)
        for column, end, far in (("capacity_kw", one, other), ("reverse_capacity_kw", other, one)):
            if end < 0:
                continue
            own, possible = (list(_orders(tree, each, tie, column, end, far)) for each in (by_devices, by_sections))
            found[tie][column] = _capacity_alone([*own, *possible], state_holds)
            for order in own:
                by_fault[order.faulted].append(order)
    for orders in by_fault.values():
        _lower_until_they_hold_together(orders, found, state_holds)
    return dict(found)


def _orders(tree: Tree, division: _Division, tie: str, column: str, end: int, far: int) -> Iterator[_TransferOrder]:
    """One for each switch that parts the tie's node `end` from its source, and leaves its node `far` supplied."""
    zones, last = division.tree, division.of_node[end]
    path = zones.ancestor(np.full(zones.depth[last], last), np.arange(1, zones.depth[last] + 1))
    head = division.first_node[path]
    path = path[~((head <= far) & (far < tree.end[head]))]
    if len(path):
        nearest = nearest_zones_first(zones, path, division.load_kw, division.rank)
        for top in path:
            below = nearest[(top <= nearest) & (nearest < zones.end[top])]
            running_kw = np.cumsum(division.load_kw[below]).round(6)
            yield _TransferOrder(tie, column, division, int(zones.parent[top]), below, running_kw)


def _capacity_alone(orders: list[_TransferOrder], holds: _StateHolds) -> float:
    """Found by bisection among the loads that a transfer can have."""

    def breaks_a_limit(capacity_kw: float) -> bool:
        transfers = {}
        for order in orders:
            division, taken = order.division, order.taken(capacity_kw)
            if division.load_kw[taken].any():
                moved = mask_of(taken, len(division.tree))[division.of_node]
                transfers[frozenset(np.flatnonzero(moved).tolist())] = np.where(moved, 0, -1)
        # A transfer that is part of another is no harder than it.
        largest = [supplier for moved, supplier in transfers.items() if not any(moved < other for other in transfers)]
        return not all(holds((orders[0].tie,), supplier) for supplier in largest)

    loads: list[float] = np.unique(np.concatenate([[0.0], *(order.running_kw for order in orders)])).tolist()
    first_too_large = bisect_left(loads, True, lo=1, key=breaks_a_limit)
    return math.ceil(round(loads[first_too_large - 1] * 1000, 3)) / 1000


def _lower_until_they_hold_together(
    orders: list[_TransferOrder], capacities: dict[str, dict[str, float]], holds: _StateHolds
) -> None:
    """Of the ties that act after one fault, that which takes most keeps its zones, and the others have what is left."""
    division = orders[0].division
    while True:
        taken = {order: order.taken(capacities[order.tie][order.column]) for order in orders}
        supplier, acting = np.full(len(division.tree), -1), list[_TransferOrder]()
        for order in sorted(orders, key=lambda order: -division.load_kw[taken[order]].sum()):
            reached = _within_reach(division.tree, taken[order], supplier)
            if division.load_kw[reached].any():
                supplier[reached] = len(acting)
                acting.append(order)
        if len(acting) < 2 or holds(tuple(order.tie for order in acting), supplier[division.of_node]):
            return
        for order in acting:
            capacities[order.tie][order.column] = math.floor(capacities[order.tie][order.column] * _STEP_DOWN * 10) / 10


def _within_reach(zones: Tree, taken: Ints, supplier: Ints) -> Ints:
    """Those of the zones, nearest first, that connect to the first without passing one that has a supplier already."""
    reached, parents = set[int](), set[int]()
    for place, zone in enumerate(taken.tolist()):
        if supplier[zone] < 0 and (place == 0 or zones.parent[zone] in reached or zone in parents):
            reached.add(zone)
            parents.add(int(zones.parent[zone]))
    return np.array(sorted(reached), np.int64)

"""A good search plan for a part that is too large for the exact method, by a rollout algorithm.

A greedy rule ranks the devices by the drive to them and by the information that opening them gives. At each step the
first few are each tried, by following the rule from there to the end of every branch, and the cheapest is taken. Once
few zones are left, the exact method finishes the branch.
"""

from collections.abc import Callable

import numpy as np

from gridaudit.ledger.arrays import Floats, Ints
from gridaudit.planning.crews.exact import best_order, count_states
from gridaudit.planning.crews.fault_search import FaultSearch

_EXACT_STATES = 100_000
_MOST_ROLLOUTS = 24
# Fitted on made-up feeders. Below 1, `_ONWARD_WEIGHT` prefers the nearer of two devices that are both on the way.
_ONWARD_WEIGHT, _DRIVE_SAVED_PER_BIT = 0.9, 0.3
# Rollouts stop after so many numbers have been read. A limit on time would make the plan depend on the machine.
_MOST_WORK, _WORK_PER_STEP = 5_000_000_000, 50_000


def heuristic_order(search: FaultSearch, advance: Callable[[int], None]) -> list[int]:
    """`advance` is told how many devices have their place so far."""
    rule, order = _GreedyRule(search), []
    pending = [(np.arange(len(search)), 0)]
    while pending:
        zones, position = pending.pop(0)
        if len(zones) == 1:
            continue
        may_fit = len(zones) ** 3 <= 2 * _EXACT_STATES  # even a line has half the cube in states
        if may_fit and count_states(rest := search.within(zones, position)) <= _EXACT_STATES:
            order += zones[best_order(rest)].tolist()
        else:
            stop = rule.best_by_rollout(zones, position)
            order.append(stop)
            pending += [(side, stop) for side in search.sides(zones, stop)]
        advance(len(order))
    return order


class _GreedyRule:
    """The greedy rule. It remembers the cost of following it from each state that it has been through."""

    def __init__(self, search: FaultSearch) -> None:
        self.search, self.work = search, 0
        self.costs: dict[tuple[int, int], float] = {}
        self.operation_h = float(search.visit_h[0, 0])
        self.drive_h = search.visit_h - self.operation_h
        # The mean drive between each zone, taken at the devices on its border, and each stop.
        border_devices = np.bincount(search.parent[1:], minlength=len(search)) + (search.parent >= 0)
        self.to_zone_h = np.where(search.parent[:, None] >= 0, self.drive_h, 0)
        np.add.at(self.to_zone_h, search.parent[1:], self.drive_h[1:])
        self.to_zone_h /= border_devices[:, None]

    def best_by_rollout(self, zones: Ints, position: int) -> int:
        """The device to open next: of those that the rule ranks first, the one whose whole search costs least."""
        ranked: list[int] = zones[1:][np.argsort(self.scores(zones, position), kind="stable")].tolist()
        weight, costs = self.search.weight[zones].sum(), {}
        for stop in ranked[:_MOST_ROLLOUTS]:
            if self.work > _MOST_WORK:
                break
            afterwards = sum(self.cost(side, stop) for side in self.search.sides(zones, stop))
            costs[stop] = weight * self.search.visit_h[position, stop] + afterwards
        return min(costs, key=costs.__getitem__, default=ranked[0])

    def scores(self, zones: Ints, position: int) -> Floats:
        """For each device among the zones, roughly the hours that the search will take if it is the next."""
        search, stops = self.search, zones[1:]
        self.work += _WORK_PER_STEP + len(zones) * len(search)
        share = search.weight[zones]
        share = share / (share.sum() or 1)
        before = share.cumsum()
        downstream = before[zones.searchsorted(search.end[stops]) - 1] - before[:-1]
        onward_h = (share @ self.to_zone_h[zones])[stops]
        downstream = downstream.clip(1e-12, 1 - 1e-12)
        bits = -downstream * np.log2(downstream) - (1 - downstream) * np.log2(1 - downstream)
        borders_fault = share[1:] + share[zones.searchsorted(search.parent[stops])]
        # A bit of information saves about one later visit and part of a drive. A device on the border of the faulted
        # zone has to be visited in any case, so opening it now also saves a visit.
        saved_h = bits * (self.operation_h + _DRIVE_SAVED_PER_BIT * onward_h.min()) + borders_fault * self.operation_h
        scores: Floats = self.drive_h[position, stops] + _ONWARD_WEIGHT * onward_h - saved_h
        return scores

    def cost(self, zones: Ints, position: int) -> float:
        """Weight times hours, if the rule is followed from here."""
        search, steps, pending = self.search, [], [(zones, position)]
        while pending:
            left, at = pending.pop()
            if len(left) > 1 and (state := _state(left, at)) not in self.costs:
                stop = int(left[1 + self.scores(left, at).argmin()] if len(left) > 2 else left[1])
                sides = [(side, stop) for side in search.sides(left, stop)]
                visit_cost = search.weight[left].sum() * search.visit_h[at, stop]
                steps.append((state, visit_cost, [_state(side, stop) for side, _ in sides]))
                pending += sides
        for state, cost, following in reversed(steps):
            self.costs[state] = cost + sum(self.costs.get(each, 0.0) for each in following)
        return self.costs.get(_state(zones, position), 0.0)


def _state(zones: Ints, position: int) -> tuple[int, int]:
    return hash(zones.tobytes()), position

"""A good search plan for a part that is too large for the exact method.

A rule of thumb ranks the devices by the drive to them and what opening them tells. At each step the first few are
tried, by following the rule to the end of every branch, and the cheapest is taken. Once the zones left are few, the
exact method finishes the branch.
"""

from collections.abc import Callable

import numpy as np

from gridaudit.ledger.arrays import Floats, Ints
from gridaudit.planning.crews.exact import best_order, states
from gridaudit.planning.crews.fault_search import FaultSearch

_EXACT_STATES = 100_000
_TRIED = 24
# Fitted on made-up feeders. Below 1, `_ONWARD` prefers the nearer of two devices that are both on the way.
_ONWARD, _DRIVE_A_BIT = 0.9, 0.3
# Trials stop after this much work, in numbers read. It is no time, so that a plan does not depend on the machine.
_MOST_WORK, _WORK_A_STEP = 5_000_000_000, 50_000


def good_order(task: FaultSearch, advance: Callable[[int], None]) -> list[int]:
    """`advance` is told how many devices have their place so far."""
    rule, order = _Rule(task), []
    waiting = [(np.arange(len(task)), 0)]
    while waiting:
        zones, position = waiting.pop(0)
        if len(zones) == 1:
            continue
        if len(zones) ** 3 <= 2 * _EXACT_STATES and states(rest := task.within(zones, position)) <= _EXACT_STATES:
            order += zones[best_order(rest)].tolist()
        else:
            stop = rule.after_trials(zones, position)
            order.append(stop)
            waiting += [(side, stop) for side in task.sides(zones, stop)]
        advance(len(order))
    return order


class _Rule:
    """The rule of thumb, with the cost of following it from each state that it has been through."""

    def __init__(self, task: FaultSearch) -> None:
        self.task, self.known, self.work = task, dict[tuple[int, int], float](), 0
        self.operation_h = float(task.leg_h[0, 0])
        self.drive_h = task.leg_h - self.operation_h
        bounds = np.bincount(task.parent[1:], minlength=len(task)) + (task.parent >= 0)
        self.toward_h = np.where(task.parent[:, None] >= 0, self.drive_h, 0)
        np.add.at(self.toward_h, task.parent[1:], self.drive_h[1:])
        self.toward_h /= bounds[:, None]

    def after_trials(self, zones: Ints, position: int) -> int:
        ranked: list[int] = zones[1:][np.argsort(self.scores(zones, position), kind="stable")].tolist()
        weight, costs = self.task.weight[zones].sum(), {}
        for stop in ranked[:_TRIED]:
            if self.work > _MOST_WORK:
                break
            afterwards = sum(self.cost(side, stop) for side in self.task.sides(zones, stop))
            costs[stop] = weight * self.task.leg_h[position, stop] + afterwards
        return min(costs, key=costs.__getitem__, default=ranked[0])

    def scores(self, zones: Ints, position: int) -> Floats:
        """For each device among the zones, roughly the hours that the search will take if it is the next."""
        task, stops = self.task, zones[1:]
        self.work += _WORK_A_STEP + len(zones) * len(task)
        share = task.weight[zones]
        share = share / (share.sum() or 1)
        before = share.cumsum()
        below = before[zones.searchsorted(task.end[stops]) - 1] - before[:-1]
        onward_h = (share @ self.toward_h[zones])[stops]
        below = below.clip(1e-12, 1 - 1e-12)
        bits = -below * np.log2(below) - (1 - below) * np.log2(1 - below)
        needed = share[1:] + share[zones.searchsorted(task.parent[stops])]
        # A bit learnt saves about one later visit and part of a drive; so does opening a bound of the faulted zone.
        saved_h = bits * (self.operation_h + _DRIVE_A_BIT * onward_h.min()) + needed * self.operation_h
        scores: Floats = self.drive_h[position, stops] + _ONWARD * onward_h - saved_h
        return scores

    def cost(self, zones: Ints, position: int) -> float:
        """Weight times hours, if the rule is followed from here."""
        task, steps, waiting = self.task, [], [(zones, position)]
        while waiting:
            left, at = waiting.pop()
            if len(left) > 1 and (state := _state(left, at)) not in self.known:
                stop = int(left[1 + self.scores(left, at).argmin()] if len(left) > 2 else left[1])
                sides = [(side, stop) for side in task.sides(left, stop)]
                steps.append((state, task.weight[left].sum() * task.leg_h[at, stop], [_state(*each) for each in sides]))
                waiting += sides
        for state, cost, following in reversed(steps):
            self.known[state] = cost + sum(self.known.get(each, 0.0) for each in following)
        return self.known.get(_state(zones, position), 0.0)


def _state(zones: Ints, position: int) -> tuple[int, int]:
    return hash(zones.tobytes()), position

"""The best search plan, by dynamic programming over the zones where the fault may be and the crew's position.

The zones left are always a connected set. Each such set has a number: its top zone's offset plus a mixed-radix number
with a digit for each branch. A set's number is linear in its members, so the numbers of the two sides of any device
come from running sums, for all sets of one size at once.
"""

import numpy as np

from gridaudit.ledger.arrays import Bools, Ints, prefix_sums
from gridaudit.planning.crews.fault_search import FaultSearch

# Connected sets times zones. Any part of 20 devices fits, and a line of 367.
MOST_STATES = 25_000_000
_BATCH = 1 << 17


def states(task: FaultSearch) -> int:
    """The size of the table that `best_order` fills."""
    return sum(_count_sets(task)[0]) * len(task)


def best_order(task: FaultSearch) -> list[int]:
    """The order with the least sum of weight times hours."""
    counts, strides = (np.array(each) for each in _count_sets(task))
    offset, digit = prefix_sums(counts), strides.copy()
    for zone in range(1, len(task)):
        digit[zone] *= digit[task.parent[zone]]
    member = _members(task, counts, strides, offset)
    cost, choice = np.zeros(member.shape), np.zeros(member.shape, np.int16)
    sizes = member.sum(axis=1, dtype=np.int16)
    by_size, first = np.argsort(sizes, kind="stable"), prefix_sums(np.bincount(sizes))
    for size in range(2, len(task) + 1):
        layer = by_size[first[size] : first[size + 1]]
        for sets in np.array_split(layer, 1 + len(layer) * len(task) // _BATCH):
            held = member[sets]
            zones = held.nonzero()[1].reshape(-1, size)
            top, stops = zones[:, :1], zones[:, 1:]
            sums = np.cumsum(held * digit, axis=1)
            branch = np.take_along_axis(sums, task.end[stops] - 1, 1) - np.take_along_axis(sums, stops - 1, 1)
            below, above = offset[stops] + branch // digit[stops] - 1, sets[:, None] - branch // digit[top]
            afterwards = cost[below, stops] + cost[above, stops]

            # The crew stands at a device on the set's border, or at its base if nothing is ruled out yet.
            border = held != held[:, task.parent]
            border[:, 0] = size == len(task)
            row, position = border.nonzero()
            options = (held @ task.weight)[row, None] * task.leg_h[position[:, None], stops[row]] + afterwards[row]
            best = options.argmin(axis=1)
            cost[sets[row], position] = options[np.arange(len(row)), best]
            choice[sets[row], position] = stops[row, best]

    order, waiting = [], [(np.arange(len(task)), 0)]
    while waiting:
        left, stop = waiting.pop()
        if len(left) > 1:
            stop = int(choice[offset[left[0]] + digit[left[1:]].sum() // digit[left[0]], stop])
            order.append(stop)
            waiting += [(side, stop) for side in task.sides(left, stop)]
    return order


def _count_sets(task: FaultSearch) -> tuple[list[int], list[int]]:
    """By zone: how many connected sets have it on top, and what its digit is worth among its parent's."""
    counts, strides, parent = [1] * len(task), [1] * len(task), task.parent.tolist()
    for zone in range(len(task) - 1, 0, -1):
        strides[zone] = counts[parent[zone]]
        counts[parent[zone]] *= counts[zone] + 1
    return counts, strides


def _members(task: FaultSearch, counts: Ints, strides: Ints, offset: Ints) -> Bools:
    """A row for each set, a column for each zone."""
    member = np.eye(len(task), dtype=bool).repeat(counts, axis=0)
    for zone in range(len(task) - 1, 0, -1):
        above, branch = task.parent[zone], slice(zone, task.end[zone])
        by_digit = member[offset[above] : offset[above + 1]].reshape(-1, counts[zone] + 1, strides[zone], len(task))
        by_digit[:, 1:, :, branch] = member[offset[zone] : offset[zone + 1], None, branch]
    return member

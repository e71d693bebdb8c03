"""The best search plan, by dynamic programming over the zones where the fault may be and the crew's position.

The zones left are always a connected set. Each such set has a number: the offset of its most upstream zone, plus a
mixed-radix number with a digit for each branch. A set's number is linear in its members, so the numbers of the two
sides of any device come from running sums, for all sets of one size at once.
"""

import numpy as np

from gridaudit.ledger.arrays import Bools, Ints, prefix_sums
from gridaudit.planning.crews.fault_search import FaultSearch

# Connected sets times zones. Any part of 20 devices fits, and a line of 367.
MOST_STATES = 25_000_000
_BATCH = 1 << 17


def count_states(search: FaultSearch) -> int:
    """The size of the table that `best_order` fills."""
    return sum(_count_sets(search)[0]) * len(search)


def best_order(search: FaultSearch) -> list[int]:
    """The order with the least sum of weight times hours."""
    counts, strides = (np.array(each) for each in _count_sets(search))
    offset, place_value = prefix_sums(counts), strides.copy()
    for zone in range(1, len(search)):
        place_value[zone] *= place_value[search.parent[zone]]
    member = _members(search, counts, strides, offset)
    # By set and position of the crew: the least cost of the rest of the search, and the device to open next.
    cost, choice = np.zeros(member.shape), np.zeros(member.shape, np.int16)
    sizes = member.sum(axis=1, dtype=np.int16)
    by_size, first = np.argsort(sizes, kind="stable"), prefix_sums(np.bincount(sizes))
    for size in range(2, len(search) + 1):
        layer = by_size[first[size] : first[size + 1]]
        for sets in np.array_split(layer, 1 + len(layer) * len(search) // _BATCH):
            in_set = member[sets]
            zones = in_set.nonzero()[1].reshape(-1, size)
            top, stops = zones[:, :1], zones[:, 1:]
            sums = np.cumsum(in_set * place_value, axis=1)
            branch = np.take_along_axis(sums, search.end[stops] - 1, 1) - np.take_along_axis(sums, stops - 1, 1)
            downstream = offset[stops] + branch // place_value[stops] - 1
            upstream = sets[:, None] - branch // place_value[top]
            afterwards = cost[downstream, stops] + cost[upstream, stops]

            # The crew stands at a device on the set's border, or at its base if nothing is ruled out yet.
            border = in_set != in_set[:, search.parent]
            border[:, 0] = size == len(search)
            row, position = border.nonzero()
            hourly_cost = (in_set @ search.weight)[row, None]
            options = hourly_cost * search.visit_h[position[:, None], stops[row]] + afterwards[row]
            best = options.argmin(axis=1)
            cost[sets[row], position] = options[np.arange(len(row)), best]
            choice[sets[row], position] = stops[row, best]

    # Read the plan off the table, beginning with all zones and the crew at its base.
    order, pending = [], [(np.arange(len(search)), 0)]
    while pending:
        left, stop = pending.pop()
        if len(left) > 1:
            stop = int(choice[offset[left[0]] + place_value[left[1:]].sum() // place_value[left[0]], stop])
            order.append(stop)
            pending += [(side, stop) for side in search.sides(left, stop)]
    return order


def _count_sets(search: FaultSearch) -> tuple[list[int], list[int]]:
    """For each zone, how many connected sets begin at it, and the stride of its digit in its parent's sets."""
    counts, strides, parent = [1] * len(search), [1] * len(search), search.parent.tolist()
    for zone in range(len(search) - 1, 0, -1):
        strides[zone] = counts[parent[zone]]
        counts[parent[zone]] *= counts[zone] + 1
    return counts, strides


def _members(search: FaultSearch, counts: Ints, strides: Ints, offset: Ints) -> Bools:
    """Which zones are in which sets, with a row for each set and a column for each zone."""
    member = np.eye(len(search), dtype=bool).repeat(counts, axis=0)
    for zone in range(len(search) - 1, 0, -1):
        upstream, branch = search.parent[zone], slice(zone, search.end[zone])
        upstream_sets = member[offset[upstream] : offset[upstream + 1]]
        by_digit = upstream_sets.reshape(-1, counts[zone] + 1, strides[zone], len(search))
        by_digit[:, 1:, :, branch] = member[offset[zone] : offset[zone + 1], None, branch]
    return member

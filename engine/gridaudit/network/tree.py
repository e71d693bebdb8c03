"""Radial networks as trees, numbered depth first, so that all downstream of a vertex is one range of numbers."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gridaudit.ledger.arrays import Bools, Floats, Ints, mask_of, sum_by_group


@dataclass(frozen=True, eq=False)
class Tree:
    """Vertex `i` is fed from `parent[i]` (-1 at a root), and `i:end[i]` is the vertex with all downstream of it.

    Here 0 feeds 1 and 3, and 1 feeds 2:

    >>> tree = Tree(parent=np.array([-1, 0, 1, 0]), end=np.array([4, 3, 3, 4]))
    >>> tree.depth.tolist()
    [0, 1, 2, 1]
    >>> tree.nearest_upstream(np.array([False, True, False, False])).tolist()
    [0, 1, 1, 0]
    """

    parent: Ints
    end: Ints

    def __len__(self) -> int:
        return len(self.parent)

    @cached_property
    def depth(self) -> Ints:
        """Edges between each vertex and its root."""
        return np.arange(len(self)) - np.cumsum(np.bincount(self.end, minlength=len(self) + 1))[:-1]

    def sum_from_root(self, values: Floats) -> Floats:
        """For each vertex, the sum of its value and those of all vertices upstream."""
        return np.cumsum(values - sum_by_group(self.end, values, len(self) + 1)[:-1])

    def nearest_upstream(self, marked: Bools) -> Ints:
        """For each vertex, itself if it is marked, else the nearest marked vertex upstream, or else its root."""
        found = np.where(marked | (self.parent < 0), np.arange(len(self)), self.parent)
        while not np.array_equal(further := found[found], found):
            found = further
        return found

    def ancestor(self, vertices: Ints, depth: Ints) -> Ints:
        """The vertex at `depth` on the path from each vertex's root to it."""
        levels = self._levels
        return levels[np.searchsorted(levels, depth * len(self) + vertices, "right") - 1] % len(self)

    def common_ancestor(self, one: Ints, other: Ints) -> Ints:
        """For each pair, the last vertex that their paths from the root share, or -1 if their roots differ."""
        low, high = np.full(len(one), -1), self.depth[one]
        while (undecided := np.flatnonzero(low < high)).size:
            middle = (low[undecided] + high[undecided] + 1) // 2
            upstream = self.ancestor(one[undecided], middle)
            holds = (upstream <= other[undecided]) & (other[undecided] < self.end[upstream])
            low[undecided[holds]], high[undecided[~holds]] = middle[holds], middle[~holds] - 1
        return np.where(low < 0, -1, self.ancestor(one, np.maximum(low, 0)))

    @cached_property
    def _levels(self) -> Ints:
        return np.sort(self.depth * len(self) + np.arange(len(self)))


def next_lower(successor: Ints, values: Floats) -> Ints:
    """For each item, the first along its chain of successors with a smaller value; -1 ends a chain."""
    found = successor.copy()
    moving = np.arange(len(found))
    while (moving := moving[(found[moving] >= 0) & (values[found[moving]] >= values[moving])]).size:
        found[moving] = found[found[moving]]
    return found


def root_forest(one: Ints, other: Ints, roots: Ints, vertices: int) -> tuple[Tree, Ints, Ints] | None:
    """Direct the edges `one[i]`-`other[i]` away from the roots. None if they form a loop or join two roots.

    Returns the tree, and for each of its vertices the number that it had and the edge that feeds it (-1 at a root). The
    order is that of an Euler tour, ranked by pointer jumping, so that a deep tree takes no longer than a flat one.
    """
    real = len(one)
    edges = real + len(roots)
    tail = np.concatenate([one, np.full(len(roots), vertices), other, roots])
    head = np.roll(tail, edges)
    step = _walk_around(tail, first=real)
    walked = np.flatnonzero(step >= 0)
    reached = mask_of(tail[walked], vertices + 1)
    if len(walked) != 2 * (reached.sum() - 1) or len(walked) != reached[tail].sum():
        return None
    walk = np.empty_like(walked)
    walk[step[walked]] = walked
    back = np.roll(step, edges)
    down = walk[step[walk] < back[walk]]
    number = np.full(vertices + 1, -1)
    number[head[down]] = np.arange(len(down))
    end = np.arange(len(down)) + (back[down] - step[down] + 1) // 2
    return Tree(number[tail[down]], end), head[down], np.where(down % edges < real, down % edges, -1)


def _walk_around(tail: Ints, first: int) -> Ints:
    """At which step each arc is taken by a walk that leaves each vertex by its next arc; -1 if never."""
    arcs = len(tail)
    by_tail = np.argsort(tail, kind="stable").astype(np.int32)
    last = np.flatnonzero(np.diff(tail[by_tail], append=-1))
    turn = np.empty(arcs, np.int32)
    turn[by_tail] = np.roll(by_tail, -1)
    turn[by_tail[last]] = by_tail[np.concatenate([[0], last[:-1] + 1])]
    ahead = np.roll(turn, arcs // 2)
    final = np.flatnonzero(ahead == first)[0]
    ahead[final] = final
    left = np.ones(arcs, np.uint32)
    left[final] = 0
    for _ in range(arcs.bit_length()):
        left += left.take(ahead)
        ahead = ahead.take(ahead)
    return np.where(ahead == final, int(left[first]) - left.astype(np.int64), -1)

"""A one-line diagram: the longest path runs straight to the right, and branches hang below it without crossing.

A network that would not fit a page is cut into numbered panels. The loops here are over the nodes that are drawn,
which are few whatever the size of the network.
"""

import numpy as np

from gridaudit.ledger.arrays import Ints
from gridaudit.network.tree import Tree
from gridaudit.report.drawing.panel import MOST_LABELLED, PAGE_WIDTH, Panel

_MOST_COLUMNS = 72
_MOST_ENDS = 130
_MARGIN = np.array([36, 30])
_LAST_STEP = 0.62  # a branch stops short of the column in which the next one hangs

Children = dict[int, list[int]]


def diagram_panels(tree: Tree, nodes: Ints) -> list[Panel]:
    """`nodes` are in preorder, and hold every node upstream of any of them."""
    children: Children = {node: [] for node in (-1, *nodes.tolist())}
    for node, parent in zip(nodes.tolist(), tree.parent[nodes].tolist(), strict=True):
        children[parent].append(node)
    cuts = _cut(children, nodes)
    numbers = {head: number for number, head in enumerate(sorted({*children[-1], *cuts}), 1)}
    grids = [_grid(head, children, cuts) for head in numbers]
    columns = max(column for grid in grids for _, column, _, _ in grid)
    labelled = len(nodes) <= MOST_LABELLED and columns <= 24
    if labelled:
        zoom, widest_step, row_height = 1.0, 170, 52
    elif len(nodes) <= 400 and columns <= 48:
        zoom, widest_step, row_height = 0.85, 44, 26
    else:
        zoom, widest_step, row_height = 0.62, 26, 14
    step = min((PAGE_WIDTH / zoom - 4 * _MARGIN[0]) / max(columns, 1), widest_step)
    cell = (step, row_height)
    return [_panel(np.array(grid), children, numbers, cell, zoom, labelled) for grid in grids]


def _cut(children: Children, nodes: Ints) -> set[int]:
    """The nodes at which a new panel starts. Each node's children are left with the longest path first."""
    cuts: set[int] = set()
    length: dict[int, int] = {}
    ends: dict[int, int] = {}
    sources = set(children[-1])
    for node in reversed(nodes.tolist()):
        downstream = children[node]
        total = sum(ends[child] for child in downstream)
        by_feeder = node in sources and total > _MOST_ENDS
        for child in sorted(downstream, key=ends.__getitem__, reverse=True):
            if length[child] >= _MOST_COLUMNS - 1 or ((by_feeder or total > _MOST_ENDS) and ends[child] > 3):
                cuts.add(child)
                total -= ends[child] - 1
                length[child], ends[child] = 0, 1
        downstream.sort(key=lambda child: (-length[child], -ends[child]))
        length[node], ends[node] = (length[downstream[0]] + 1, total) if downstream else (0, 1)
    return cuts


def _grid(head: int, children: Children, cuts: set[int]) -> list[tuple[int, int, int, int]]:
    """Node, column, row and the parent's row. Branches are laid from the far end back, each as high as it fits."""
    placed = [(head, 0, 0, 0)]
    lowest = [-1] * (_MOST_COLUMNS + 1)
    waiting = [(child, 0, 0) for child in reversed(children[head])]
    while waiting:
        first, column, above = waiting.pop()
        branch = [first]
        while branch[-1] not in cuts and children[branch[-1]]:
            branch.append(children[branch[-1]][0])
        row = max(lowest[column : column + len(branch)]) + 1
        bottom = row + 1 if branch[-1] in cuts else row  # an arrow's number needs room
        lowest[column : column + len(branch)] = [bottom] * len(branch)
        for step, node in enumerate(branch, column + 1):
            placed.append((node, step, row, above if node == first else row))
            if node not in cuts:
                waiting += [(child, step, row) for child in reversed(children[node][1:])]
    return placed


def _panel(
    grid: Ints, children: Children, numbers: dict[int, int], cell: tuple[float, float], zoom: float, labelled: bool
) -> Panel:
    nodes, column, row, above = grid.T
    heads = column == 0
    if column.max() <= 3 and len(nodes) <= 20:  # a busbar whose feeders have panels of their own
        cell = (max(cell[0], 120), max(cell[1], 40))
    continues = {node: numbers[node] for node in nodes[1:].tolist() if node in numbers}
    last = np.array([node in continues or not children[node] for node in nodes.tolist()]) & ~heads
    left = np.maximum(column - 1, 0)
    origin, start, end = (
        np.column_stack(place) * cell + _MARGIN
        for place in ((left, above), (left, row), (np.where(last, left + _LAST_STEP, column), row))
    )
    width, height = end.max(axis=0) + _MARGIN * [2, 1.2]
    return Panel(nodes, origin, start, end, heads, (width, height), zoom, labelled, continues)

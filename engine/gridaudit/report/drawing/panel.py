"""One picture of a drawing, and the picture that coordinates give."""

from dataclasses import dataclass, field

import numpy as np

from gridaudit.ledger.arrays import Bools, Floats, Ints
from gridaudit.network.tree import Tree

PAGE_WIDTH = 1100
MOST_LABELLED = 70
_MAP_HEIGHT = 900
_MAP_MARGIN = 45


@dataclass(frozen=True, eq=False)
class Panel:
    """Section `nodes[i]` leaves `origin[i]`, turns at `start[i]` and reaches its node at `end[i]`.

    A symbol is ten units wide, and a unit is `zoom` pixels of a page that is PAGE_WIDTH wide. A node that `continues`
    is drawn again at the head of the panel with that number, where `heads` marks it as having no section.
    """

    nodes: Ints
    origin: Floats
    start: Floats
    end: Floats
    heads: Bools
    size: tuple[float, float]
    zoom: float
    labelled: bool
    continues: dict[int, int] = field(default_factory=dict)


def fill_places(tree: Tree, places: Floats) -> Floats | None:
    """A node with no coordinates is put on the nearest upstream that has some, or else on the next that has.

    None if fewer than half are known, or all coincide, since the map would then mislead.
    """
    known = np.flatnonzero(~np.isnan(places[:, 0]))
    if 2 * len(known) < len(tree) or not np.ptp(places[known], axis=0).any():
        return None
    upstream = tree.nearest_upstream(~np.isnan(places[:, 0]))
    return places[known[np.minimum(np.searchsorted(known, upstream), len(known) - 1)]]


def map_panel(tree: Tree, nodes: Ints, places: Floats) -> Panel:
    """North is up, and both directions have one scale. The shorter the usual section, the smaller the symbols."""
    heads = tree.parent[nodes] < 0
    end, start = places[nodes], places[np.where(heads, nodes, tree.parent[nodes])]
    low, high = end.min(axis=0), end.max(axis=0)
    room = np.array([PAGE_WIDTH, _MAP_HEIGHT]) - 2 * _MAP_MARGIN
    pixels = (room / np.maximum(high - low, 1e-9)).min()
    usual = np.median(np.hypot(*(end - start)[~heads].T)) * pixels
    zoom = float(np.clip(min(usual / 28, 25 / np.sqrt(len(nodes))), 0.3, 1.1))
    height = (high - low)[1] * pixels + 2 * _MAP_MARGIN

    def on_page(metres: Floats) -> Floats:
        placed: Floats = ((metres - (low + high) / 2) * [pixels, -pixels] + [PAGE_WIDTH / 2, height / 2]) / zoom
        return placed

    size = (PAGE_WIDTH / zoom, height / zoom)
    return Panel(nodes, on_page(start), on_page(start), on_page(end), heads, size, zoom, len(nodes) <= MOST_LABELLED)

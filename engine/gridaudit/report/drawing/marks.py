"""What is drawn on a panel: strokes, symbols and labels."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field

import numpy as np
import polars as pl

from gridaudit.ledger.arrays import Floats, Ints
from gridaudit.model.messages import Language
from gridaudit.network.network import Network
from gridaudit.report.drawing.colours import Colouring, ColourScale
from gridaudit.report.drawing.panel import Panel

_LETTER = 6.2


@dataclass(frozen=True)
class Highlights:
    """Ids to ring and name, each with a few words such as "new", or with none.

    Devices that are only `named` get no ring, and their ids take the place of the sections' where those would show.
    """

    devices: Mapping[str, str] = field(default_factory=dict)
    ties: Mapping[str, str] = field(default_factory=dict)
    named: Collection[str] = ()


@dataclass(frozen=True)
class DrawingMark:
    """A symbol. `name` shows under the pointer, and `label` always."""

    symbol: str
    x: float
    y: float
    name: str = ""
    label: str = ""
    colour: str = ""
    remote: bool = False
    ringed: bool = False


def strokes(panel: Panel, colouring: Colouring, scale: ColourScale) -> list[tuple[str, str]]:
    """A colour and its path. The highest values come last, so nothing hides them."""
    classes = scale.classes(colouring.sections[panel.nodes])
    paths: dict[int, list[str]] = {}
    for i in np.flatnonzero(~panel.heads):
        (x, y), turn, (to_x, to_y) = panel.origin[i], panel.start[i, 1], panel.end[i]
        paths.setdefault(classes[i], []).append(f"M{x:.0f} {y:.0f}V{turn:.0f}L{to_x:.0f} {to_y:.0f}")
    return [(scale.colour(position), "".join(parts)) for position, parts in sorted(paths.items())]


def section_labels(panel: Panel, network: Network, highlights: Highlights) -> Iterator[DrawingMark]:
    """Above each section that has room for its id, and no device's name there."""
    if not panel.labelled:
        return
    topology = network.topology
    named = network.devices.filter(pl.col("id").is_in([*highlights.devices, *highlights.named]))
    # A ringed device's name is long enough to reach back over the section before its own.
    reaching = named.filter(pl.col("id").is_in(list(highlights.devices)), ~pl.col("far"))["at"].to_numpy()
    taken = np.append(named["at"].to_numpy(), topology.tree.parent[reaching])
    for i in np.flatnonzero(~panel.heads & ~np.isin(panel.nodes, taken)):
        name = topology.sections.frame["id"][int(topology.section_row[panel.nodes[i]])]
        if len(name) * _LETTER <= np.hypot(*(panel.end[i] - panel.start[i])) + 8:
            x, y = (panel.start[i] + panel.end[i]) / 2
            yield DrawingMark("", x, y, label=name)


def node_places(panel: Panel) -> dict[int, Floats]:
    """Where each node's own symbols go. Those of a node that continues are in the panel that it heads."""
    return {node: at for node, at in zip(panel.nodes.tolist(), panel.end, strict=True) if node not in panel.continues}


def point_marks(
    t: Language, panel: Panel, network: Network, colouring: Colouring, scale: ColourScale
) -> Iterator[DrawingMark]:
    """One dot for each node with points, in the colour of the highest."""
    first, ids = network.first_point, network.points["id"]
    values = colouring.sections if colouring.points is None else colouring.points
    for node, (x, y) in node_places(panel).items():
        if count := int(first[node + 1] - first[node]):
            own = None if colouring.points is None else values[first[node] : first[node + 1]]
            highest = 0 if own is None else int(np.argmax(np.nan_to_num(own, nan=-np.inf)))
            value = values[node] if own is None else own[highest]
            label = ids[int(first[node]) + highest]
            if count > 1:
                label += f" +{count - 1}"
            name = label if own is None else f"{label}: {t.number(float(value))}"
            colour = scale.colour(int(scale.classes(np.array([value]))[0]))
            yield DrawingMark("point", x, y, name, _short(label) if panel.labelled else "", colour)


def supply_marks(panel: Panel, network: Network) -> Iterator[DrawingMark]:
    """Sources, generators, and the numbers of the panels in which the drawing goes on."""
    topology, places = network.topology, node_places(panel)
    for node, (x, y) in zip(panel.nodes.tolist(), panel.end, strict=True):
        if node in panel.continues:
            yield DrawingMark("onward", x, y, topology.nodes[node], str(panel.continues[node]))
        elif topology.tree.parent[node] < 0:
            yield DrawingMark("source", x, y, topology.nodes[node], _short(topology.nodes[node]))
    for name, node in _at(network.generators, "at", panel.nodes).select("id", "at").iter_rows():
        if node in places:
            yield DrawingMark(
                "generator", places[node][0], places[node][1], name, _short(name) if panel.labelled else ""
            )


def device_marks(panel: Panel, network: Network, highlights: Highlights) -> Iterator[DrawingMark]:
    row_of = {node: i for i, node in enumerate(panel.nodes.tolist())}
    seen: Counter[tuple[int, bool]] = Counter()
    devices = _at(network.devices, "at", panel.nodes[~panel.heads])
    for name, kind, remote, at, far in devices.select("id", "kind", "remote", "at", "far").iter_rows():
        start, end = panel.start[row_of[at]], panel.end[row_of[at]]
        length = max(float(np.hypot(*(end - start))), 1e-9)
        share = min(min(0.36 * length, 22) + 11 * seen[at, far], 0.8 * length) / length
        seen[at, far] += 1
        x, y = start + (end - start) * (1 - share if far else share)
        ringed = name in highlights.devices
        is_named = ringed or (panel.labelled and name in highlights.named)
        label = _noted(name, highlights.devices) if is_named else ""
        if length < 1:  # on a map, a section of no length would hide it under its neighbours
            y += 14 * seen[at, far]
        yield DrawingMark(kind, x, y, name, label, remote=remote, ringed=ringed)


def tie_marks(panel: Panel, network: Network, highlights: Highlights, joined: bool) -> tuple[list[DrawingMark], str]:
    """The symbols, and the path of the dashed lines. Unless the ends are to be `joined`, each has a named stub."""
    places, marks, path = node_places(panel), [], []
    ties = pl.concat(_at(network.ties, end, panel.nodes) for end in ("from_at", "to_at"))
    for name, remote, *ends in ties.select("id", "remote", "from_at", "to_at").unique(maintain_order=True).iter_rows():
        here, ringed = [places[end] for end in ends if end in places], name in highlights.ties
        whole = joined and len(here) == 2
        label = _noted(name, highlights.ties) if ringed or panel.labelled or not joined else ""
        for one in here[:1] if whole else here:
            other = here[1] if whole else one + np.array([13, -18]) * (1 if panel.labelled else 0.6)
            path.append(f"M{one[0]:.0f} {one[1]:.0f}L{other[0]:.0f} {other[1]:.0f}")
            x, y = (one + other) / 2 if whole else other
            marks.append(DrawingMark("tie", x, y, name, label, remote=remote, ringed=ringed))
    return marks, "".join(path)


def _at(frame: pl.DataFrame, column: str, nodes: Ints) -> pl.DataFrame:
    return frame.filter(pl.col(column).is_in(pl.Series(nodes).implode()))


def _noted(name: str, notes: Mapping[str, str]) -> str:
    return f"{_short(name, 24)} ({notes[name]})" if notes.get(name) else _short(name, 24)


def _short(name: str, most: int = 12) -> str:
    return name if len(name) <= most else name[: most - 1] + "…"

"""The figure that a report shows: panels, a legend, and what was left out."""

import zlib
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np
import polars as pl

from gridaudit.ledger.arrays import Bools, Floats, Ints
from gridaudit.model.messages import Language, msg
from gridaudit.network.network import Network
from gridaudit.report.drawing import marks
from gridaudit.report.drawing.colours import Colouring, ColourScale, scale_of
from gridaudit.report.drawing.diagram import diagram_panels
from gridaudit.report.drawing.marks import Highlights
from gridaudit.report.drawing.panel import PAGE_WIDTH, Panel, fill_places, map_panel
from gridaudit.report.drawing.selection import choose_nodes
from gridaudit.report.page import render

if TYPE_CHECKING:
    from markupsafe import Markup

MOST_IN_DIAGRAM = 6000
MOST_ON_MAP = 12000
SYMBOL_TITLES = {
    "source": msg("Source"),
    "breaker": msg("Breaker"),
    "recloser": msg("Recloser"),
    "sectionaliser": msg("Sectionaliser"),
    "fuse": msg("Fuse"),
    "switch": msg("Switch"),
    "indicator": msg("Fault indicator"),
    "tie": msg("Open tie"),
    "generator": msg("Generator"),
    "point": msg("Load point"),
    "onward": msg("Continues"),
    "remote": msg("Remote"),
}


def network_figure(
    t: Language,
    title: str,
    network: Network,
    *,
    coordinates: Floats | None = None,
    colouring: Colouring | None = None,
    highlights: Highlights | None = None,
    scale: ColourScale | None = None,
) -> "Markup":
    """A captioned drawing: a map if `coordinates` (from `read_coordinates`) place most nodes, else a diagram.

    Drawings that are to be compared share a `scale`.
    """
    from markupsafe import Markup

    topology, highlights = network.topology, highlights or Highlights()
    tree = topology.tree
    if colouring is None:
        colouring, scale = Colouring("", np.zeros(len(tree))), ColourScale()
    elif scale is None:
        scale = scale_of(colouring.sections[tree.parent >= 0] if colouring.points is None else colouring.points)
    places = None if coordinates is None else fill_places(tree, coordinates)
    wanted = _highlighted(network, highlights)
    nodes = choose_nodes(topology, colouring.sections, wanted, MOST_IN_DIAGRAM if places is None else MOST_ON_MAP)
    panels = diagram_panels(tree, nodes) if places is None else [map_panel(tree, nodes, places)]
    shown = replace(network, devices=network.devices.filter(pl.col("at").is_in(pl.Series(nodes).implode())))
    pictures = [_picture(t, panel, shown, colouring, scale, highlights, places is not None) for panel in panels]
    notes = _left_out(t, network, nodes, wanted)
    if coordinates is not None and (unplaced := int(np.isnan(coordinates[:, 0]).sum())):
        notes.append(_missing_coordinates(t, unplaced, is_map=places is not None))
    if any(panel.continues for panel in panels):
        notes.append(t("A numbered arrow continues in the panel with that number."))
    if colouring.points is not None:
        notes.append(t("A section has the colour of the nearest point that it feeds."))
    page = render(
        "drawing.html",
        t,
        name=title,
        inputs={},
        key=f"d{zlib.crc32(title.encode()):x}",
        pictures=pictures,
        symbol_titles=SYMBOL_TITLES,
        label=colouring.label,
        classes=scale.legend(t),
        some_grey=np.isnan(colouring.sections[nodes[tree.parent[nodes] >= 0]]).any(),
        notes=notes,
    )
    return Markup(page)


def _picture(
    t: Language,
    panel: Panel,
    network: Network,
    colouring: Colouring,
    scale: ColourScale,
    highlights: Highlights,
    is_map: bool,
) -> dict[str, object]:
    ties, dashes = marks.tie_marks(panel, network, highlights, joined=is_map)
    symbols = [
        *marks.point_marks(t, panel, network, colouring, scale),
        *marks.device_marks(panel, network, highlights),
        *ties,
        *marks.supply_marks(panel, network),
    ]
    head, topology = int(panel.nodes[0]), network.topology
    caption = topology.nodes[head]
    if topology.tree.parent[head] >= 0:
        caption = t("{feeder}, from {node}", feeder=topology.feeders[head], node=caption)
    return {
        "panel": panel,
        "caption": caption,
        "percent": min(100 * panel.size[0] * panel.zoom / PAGE_WIDTH, 100),
        "strokes": marks.strokes(panel, colouring, scale),
        "dashes": dashes,
        "section_labels": list(marks.section_labels(panel, network, highlights)),
        "marks": sorted(symbols, key=lambda mark: mark.ringed),
    }


def _missing_coordinates(t: Language, nodes: int, is_map: bool) -> str:
    if is_map:
        return t(
            "{n} node has no coordinates and is drawn on a neighbour.",
            "{n} nodes have no coordinates and are drawn on a neighbour.",
            n=nodes,
        )
    return t(
        "This is a diagram, not a map: {n} node has no coordinates.",
        "This is a diagram, not a map: {n} nodes have no coordinates.",
        n=nodes,
    )


def _highlighted(network: Network, highlights: Highlights) -> Bools:
    devices = network.devices.filter(pl.col("id").is_in(list(highlights.devices)))
    ties = network.ties.filter(pl.col("id").is_in(list(highlights.ties)))
    at = np.concatenate([devices["at"].to_numpy(), ties["from_at"].to_numpy(), ties["to_at"].to_numpy()])
    return np.bincount(at[at >= 0], minlength=len(network.topology.tree)) > 0


def _left_out(t: Language, network: Network, nodes: Ints, wanted: Bools) -> list[str]:
    depth = network.topology.tree.depth
    if len(nodes) == len(depth):
        return []
    sections, heads = int((depth[nodes] > 0).sum()), nodes[depth[nodes] == 1]
    notes = [t("Only {shown} of the {n} sections are drawn.", shown=sections, n=int((depth > 0).sum()))]
    if len(heads) < (feeders := int((depth == 1).sum())):
        notes.append(
            t(
                "They belong to {shown} of the {n} feeders: first any with a marked change, then those with "
                "the highest values.",
                shown=len(heads),
                n=feeders,
            )
        )
    if sections < (network.topology.tree.end[heads] - heads).sum():
        notes.append(t("The sections furthest out on the feeder are left out."))
    if hidden := int(wanted.sum() - wanted[nodes].sum()):
        notes.append(
            t("{n} marked place is outside the drawing.", "{n} marked places are outside the drawing.", n=hidden)
        )
    return notes

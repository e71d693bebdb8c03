"""Export a network as a graph."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import numpy as np
import polars as pl

from gridaudit.api.language import in_scenario_language
from gridaudit.model.messages import msg
from gridaudit.model.network_tables import NODES
from gridaudit.model.progress import Progress, silent
from gridaudit.model.table import raise_row_errors
from gridaudit.network.compile import compile_network
from gridaudit.network.equipment import read_equipment
from gridaudit.network.network import Network
from gridaudit.read.scenario import ScenarioSource, load_scenario

if TYPE_CHECKING:
    import networkx as nx

_SECTION = ("length_km", "type", "failure_rate", "failure_rate_per_km", "repair_h", "location_h", "area_mm2")


@in_scenario_language
def to_networkx(scenario: ScenarioSource, *, ties: bool = False, progress: Progress = silent) -> "nx.MultiDiGraph":
    """The network as a `networkx.MultiDiGraph`, with an edge for each section, pointing away from its source.

    An edge's key is the section's id. It holds the section's values, filled from the catalogue, and `devices`, a
    list of dicts. A node holds `feeder`, `source`, its coordinates, and the lists `points` and `generators`. Values
    that are not given are absent. With `ties`, each tie between two nodes is a further edge, with `tie=True`.

    `scenario` is a path, a shipped example's name, a mapping, or what `load` returns.
    """
    import networkx as nx

    progress(msg("Reading the network"), 0, None)
    loaded = load_scenario(scenario)
    network = compile_network(loaded, failures=False)
    topology, places = network.topology, read_equipment(loaded, NODES)
    raise_row_errors([places])
    progress(msg("Building the graph"), 0, None)
    graph = nx.MultiDiGraph(name=loaded.settings.name)
    graph.add_nodes_from(
        (node, {"feeder": feeder, "source": source, "points": [], "generators": []})
        for node, feeder, source in zip(
            topology.nodes, topology.feeders, (topology.tree.parent < 0).tolist(), strict=True
        )
    )
    nx.set_node_attributes(graph, {row.pop("id"): row for row in _rows(places.frame, "id", "x", "y", "lon", "lat")})
    for row in _rows(network.points, "node", "id", "customers", "kva", "average_kw", "transformers"):
        graph.nodes[row.pop("node")]["points"].append(row)
    for row in _rows(network.generators, "node", "id", "capacity_kw", "start_h", "availability", "serves"):
        graph.nodes[row.pop("node")]["generators"].append(row)
    graph.add_edges_from(_sections(network))
    if ties:
        inside = network.ties.drop_nulls("to")
        operation = ("switching_h", "remote", "probability", "capacity_kw", "reverse_capacity_kw")
        for row in _rows(inside, "from", "to", "id", *operation):
            graph.add_edge(row.pop("from"), row.pop("to"), row.pop("id"), tie=True, **row)
    return graph


def _sections(network: Network) -> Iterator[tuple[str, str, str, dict[str, Any]]]:
    topology = network.topology
    devices: dict[str, list[dict[str, Any]]] = {}
    for row in _rows(network.devices, "section", "id", "kind", "node", "switching_h", "remote", "success_probability"):
        devices.setdefault(row.pop("section"), []).append(row)
    fed = np.flatnonzero(topology.section_at >= 0)
    at = topology.section_at[fed]
    ends = zip(topology.nodes.gather(topology.tree.parent[at]), topology.nodes.gather(at), strict=True)
    for (upstream, downstream), row in zip(ends, _rows(topology.sections.frame[fed], "id", *_SECTION), strict=True):
        name = row.pop("id")
        yield upstream, downstream, name, row | {"devices": devices.get(name, [])}


def _rows(frame: pl.DataFrame, *columns: str) -> Iterator[dict[str, Any]]:
    for row in frame.select(columns).iter_rows(named=True):
        yield {name: value for name, value in row.items() if value is not None}

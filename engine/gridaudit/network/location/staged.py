"""The staged model of fault location (Jofré 2008, sections 3.5 to 3.7)."""

import numpy as np
import polars as pl

from gridaudit.ledger.arrays import Floats, Ints, sum_by_group
from gridaudit.model.network_settings import CrewSettings
from gridaudit.network.network import Network
from gridaudit.network.placement import PROTECTIVE
from gridaudit.network.zones import Zones, cut_into_zones, switching_zones


def staged_hours(network: Network, crews: CrewSettings) -> dict[str, Floats]:
    """Hours of notice, access, narrowing, patrol and isolation, by section number."""
    assert crews.patrol_kmh is not None
    topology, devices = network.topology, network.devices
    tree = topology.tree
    # The control room always knows which feeder is out, so each feeder's head bounds what is searched.
    heads = np.flatnonzero(topology.starts_feeder)
    feeders = pl.DataFrame({"at": heads}).with_columns(far=False, kind=pl.lit("breaker"), id=pl.lit(""), remote=False)
    indicating = devices.filter(pl.col("remote") | (pl.col("kind") != "switch")).select(feeders.columns)
    signalled = cut_into_zones(tree, pl.concat([feeders, indicating.filter("remote")]))
    indicated = cut_into_zones(tree, pl.concat([feeders, indicating]))
    part = signalled.of_section

    start = _head_nodes(network, signalled)
    if crews.access_h is not None:
        access_h = np.full(len(start), crews.access_h)
    else:
        source = tree.nearest_upstream(tree.parent < 0)[start]
        base = source if crews.base is None else topology.find_nodes(pl.Series([crews.base])).repeat(len(start))
        access_h = topology.distance_km(base, start) / crews.speed_kmh
    patrolled_km = sum_by_group(indicated.of_section, topology.length_km, len(indicated.tree))
    return {
        "notice": np.where(signalled.heads["remote"].fill_null(False).to_numpy(), 0.0, crews.alert_h)[part],
        "access": access_h[part],
        "narrowing": _span_km(network, signalled, indicating)[part] / 2 / crews.speed_kmh,
        "patrol": patrolled_km[indicated.of_section] / 2 / crews.patrol_kmh,
        "isolation": _isolation_km(network) / crews.speed_kmh,
    }


def _places(network: Network, at: Ints, far: pl.Series) -> Ints:
    return np.where(far.to_numpy(), at, network.topology.tree.parent[at])


def _head_nodes(network: Network, zones: Zones) -> Ints:
    return _places(network, zones.first_node, zones.heads["far"].fill_null(True))


def _span_km(network: Network, signalled: Zones, indicating: pl.DataFrame) -> Floats:
    """For each part that a remote device heads, the distance between its two farthest fault-indicating devices."""
    topology = network.topology
    local = indicating.filter(~pl.col("remote"))
    at, signalling = local["at"].to_numpy(), np.flatnonzero(signalled.heads["remote"].fill_null(False).to_numpy())
    part = np.concatenate(
        [np.where(local["far"].to_numpy(), signalled.of_node[at], signalled.of_section[at]), signalling]
    )
    head = _head_nodes(network, signalled)
    place = np.concatenate([_places(network, at, local["far"]), head[signalling]])
    # In a tree, the device farthest from anywhere is one end of the longest path between two.
    reach_km, span_km = topology.distance_km(head[part], place), np.zeros(len(head))
    order = np.lexsort((reach_km, part))
    last = order[np.diff(part[order], append=-1) != 0]
    farthest = head.copy()
    farthest[part[last]] = place[last]
    np.maximum.at(span_km, part, topology.distance_km(farthest[part], place))
    return span_km


def _isolation_km(network: Network) -> Floats:
    """From the middle of each section upstream to the head of its zone, if the crew must open that device."""
    topology, zones = network.topology, switching_zones(network)
    manual = (~zones.heads["kind"].is_in(PROTECTIVE) & ~zones.heads["remote"]).fill_null(False).to_numpy()
    reach_km = topology.tree.sum_from_root(topology.length_km)
    way_km = reach_km - topology.length_km / 2 - reach_km[_head_nodes(network, zones)[zones.of_section]]
    return np.where(manual[zones.of_section], np.maximum(way_km, 0), 0.0)

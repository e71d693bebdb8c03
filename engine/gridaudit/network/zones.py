"""Zones: the parts into which a set of devices divides a network."""

from dataclasses import dataclass

import numpy as np
import polars as pl

from gridaudit.ledger.arrays import Ints, prefix_sums, rows_at
from gridaudit.model.network_tables import DEVICE_KINDS
from gridaudit.network.network import Network
from gridaudit.network.tree import Tree


@dataclass(frozen=True, eq=False)
class Zones:
    """A tree of zones. Each starts at a source or a device, its head, and runs downstream to the next devices.

    `heads` has each zone's device, or an empty row for a source. The nodes in zone `z` and downstream of it are
    `first_node[z]:end_node[z]`. `of_section` and `of_node` give the zone of each section and node. Devices at the same
    place are in series, with empty zones between them.
    """

    tree: Tree
    heads: pl.DataFrame
    first_node: Ints
    end_node: Ints
    of_section: Ints
    of_node: Ints


def switching_zones(network: Network) -> Zones:
    """The zones of all devices that can open."""
    return cut_into_zones(network.topology.tree, network.devices.filter(pl.col("kind") != "indicator"))


def cut_into_zones(nodes: Tree, devices: pl.DataFrame) -> Zones:
    """`devices` are rows of `Network.devices`."""
    devices = devices.sort("at", "far", pl.col("kind").cast(pl.Enum(DEVICE_KINDS)), "id")
    roots = np.flatnonzero(nodes.parent < 0)
    unsorted = np.concatenate([roots, devices["at"].to_numpy()])
    order = np.argsort(unsorted, kind="stable")
    at = unsorted[order]
    near = np.concatenate([np.ones(len(roots), bool), ~devices["far"].to_numpy()])[order]
    count, near_count = np.bincount(at, minlength=len(nodes)), np.bincount(at[near], minlength=len(nodes))
    first = prefix_sums(count)
    of_node = first[nodes.nearest_upstream(count > 0) + 1] - 1
    upstream = np.where(nodes.parent < 0, -1, of_node[nodes.parent])
    zone = np.arange(len(at))
    return Zones(
        Tree(np.where(zone > first[at], zone - 1, upstream[at]), first[nodes.end[at]]),
        rows_at(devices, np.maximum(order - len(roots), -1)),
        at,
        nodes.end[at],
        np.where(near_count > 0, first[:-1] + near_count - 1, upstream),
        of_node,
    )

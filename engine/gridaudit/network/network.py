"""A scenario's network, checked and numbered."""

from dataclasses import dataclass
from functools import cached_property

import polars as pl

from gridaudit.ledger.arrays import Ints, offsets
from gridaudit.model.catalogue import Catalogue
from gridaudit.model.network_settings import NetworkSettings
from gridaudit.model.origin import TableOrigin
from gridaudit.model.table import Note
from gridaudit.network.topology import Topology


@dataclass(frozen=True, eq=False)
class Network:
    """A radial network, ready for computing.

    Each frame has all the columns of its table, with defaults filled, and the node and section numbers that `placement`
    adds. `points` holds the load points, sorted by node, so those downstream of any section are one range, the same in
    every variant. Its column `position` is the row's place in the points table. `faults` is described by `read_faults`.
    """

    topology: Topology
    points: pl.DataFrame
    devices: pl.DataFrame
    ties: pl.DataFrame
    generators: pl.DataFrame
    interactions: pl.DataFrame
    faults: pl.DataFrame
    settings: NetworkSettings
    catalogue: Catalogue
    notes: tuple[Note, ...]
    points_origin: TableOrigin

    @cached_property
    def first_point(self) -> Ints:
        """The points at node `i` are `first_point[i]:first_point[i + 1]`."""
        return offsets(self.points["at"].to_numpy(), len(self.topology.tree))

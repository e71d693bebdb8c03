"""What a network tells an audit: each point's feeder, and the load points downstream of a device."""

from dataclasses import dataclass, replace

import polars as pl

from gridaudit.ledger.arrays import expand_ranges, offsets
from gridaudit.model.network_tables import DEVICES
from gridaudit.model.table import ROW, Table, raise_row_errors
from gridaudit.network.equipment import read_equipment
from gridaudit.network.placement import place_devices, place_points
from gridaudit.network.topology import Topology, read_topology
from gridaudit.read.scenario import Scenario


@dataclass(frozen=True, eq=False)
class NetworkMembership:
    """`points` has its derived `feeder`, and errors for the points that are off the network. `devices` has `id`."""

    points: Table
    devices: Table
    _topology: Topology
    _placed: pl.DataFrame

    def points_downstream(self, device_ids: pl.Series) -> pl.DataFrame:
        """A row (`device`, `point`) for each load point downstream of each device. An unknown id has none."""
        tree = self._topology.tree
        devices = self.devices.frame.filter(pl.col("id").is_in(device_ids.implode()), pl.col("at") >= 0)
        points = self._placed.filter(pl.col("at") >= 0).sort("at", maintain_order=True)
        first, at = offsets(points["at"].to_numpy(), len(tree)), devices["at"].to_numpy()
        device, point = expand_ranges(first[at], first[tree.end[at]])
        return pl.DataFrame({"device": devices["id"].gather(device), "point": points["id"].gather(point)})


def read_membership(scenario: Scenario, points: Table) -> NetworkMembership:
    """Place `points`, a reading of the scenario's points table, on its network. No failure data is needed."""
    topology = read_topology(scenario)
    devices = place_devices(topology, read_equipment(scenario, DEVICES))
    raise_row_errors([devices])
    placed = place_points(topology, replace(points, frame=points.frame.select(_own(points)), notes=()))
    frame = points.frame.with_columns(placed.frame["feeder"])
    return NetworkMembership(replace(points, frame=frame, errors=placed.errors), devices, topology, placed.frame)


def _own(points: Table) -> list[str]:
    return [name for name in (ROW, "id", "node", "feeder") if name in points.frame.columns]

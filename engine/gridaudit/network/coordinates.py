"""Where the nodes are."""

import numpy as np

from gridaudit.ledger.arrays import Floats
from gridaudit.model.network_tables import NODES
from gridaudit.model.table import raise_row_errors
from gridaudit.network.equipment import read_equipment
from gridaudit.network.topology import Topology
from gridaudit.read.scenario import Scenario

_METRES_A_DEGREE = 111_195


def read_coordinates(scenario: Scenario, topology: Topology) -> Floats | None:
    """Metres east and north by node number, NaN where they are not given; None if no node has any.

    Degrees are projected about the network's middle latitude. Of `x`, `y` and `lon`, `lat`, the fuller pair is used.
    """
    if not scenario.has("nodes"):
        return None
    table = read_equipment(scenario, NODES)
    raise_row_errors([table])
    at = topology.find_nodes(table.frame["id"])
    metres, degrees = (table.frame.select(pair).to_numpy() for pair in (("x", "y"), ("lon", "lat")))
    in_metres, in_degrees = ((at >= 0) & ~np.isnan(each).any(axis=1) for each in (metres, degrees))
    places = np.full((len(topology.tree), 2), np.nan)
    if in_degrees.sum() > in_metres.sum():
        narrowing = np.cos(np.radians(np.median(degrees[in_degrees, 1])))
        places[at[in_degrees]] = degrees[in_degrees] * [narrowing, 1] * _METRES_A_DEGREE
    else:
        places[at[in_metres]] = metres[in_metres]
    return places if in_metres.any() or in_degrees.any() else None

"""Print as JSON how far the heuristic is above the optimum, on feeders where both methods run: `FOLDER`."""

import json
import sys
from itertools import count, islice
from pathlib import Path

import numpy as np

from benchmarks.crews_workload import write_feeder
from gridaudit.network.compile import compile_network
from gridaudit.network.location.parts import search_parts
from gridaudit.network.prediction import predict_points
from gridaudit.network.restoration.outage_ranges import restore
from gridaudit.planning.crews.best import customer_shares
from gridaudit.planning.crews.exact import MOST_STATES, best_order, count_states
from gridaudit.planning.crews.fault_search import fault_searches
from gridaudit.planning.crews.heuristic import heuristic_order
from gridaudit.read.scenario import load_scenario

# Near the most devices that the exact method takes in each shape.
SIZES = {"line": 300, "sparse": 60, "branched": 30, "fused": 26}
FEEDERS = 20
FIRST_SEED = 1000  # the heuristic's constants were fitted on lower ones


def gaps(folder: Path, shape: str, seed: int) -> tuple[float, float] | None:
    """As shares of the search's own part of SAIDI, and of all SAIDI. None if the exact method does not take it."""
    scenario = load_scenario(write_feeder(folder, shape, SIZES[shape], seed))
    network, crews = compile_network(scenario), scenario.settings.crews
    restoration, shares = restore(network), customer_shares(scenario, network)
    search, _ = next(fault_searches(network, crews, restoration, search_parts(network, crews), shares, np.array([0])))
    if count_states(search) > MOST_STATES:
        return None
    best, good = (
        search.weight @ search.hours(order) for order in (best_order(search), heuristic_order(search, lambda _: None))
    )
    alerted = np.full(len(network.topology.tree), crews.alert_h)
    rest = predict_points(network, restoration, alerted).unavailability_h @ shares
    return (good - best) / best, (good - best) / (best + rest)


if __name__ == "__main__":
    found = {
        f"{size} devices, {shape}": list(
            islice(filter(None, (gaps(Path(sys.argv[1]), shape, seed) for seed in count(FIRST_SEED))), FEEDERS)
        )
        for shape, size in SIZES.items()
    }
    print(json.dumps(found))

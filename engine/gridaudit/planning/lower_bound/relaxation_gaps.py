"""Why the floor of a plan can lie below its value."""

import numpy as np
import polars as pl

from gridaudit.network.network import Network
from gridaudit.network.placement import PROTECTIVE
from gridaudit.planning.choices import PlanChoices
from gridaudit.planning.lower_bound.backup_sources import backup_sources
from gridaudit.planning.lower_bound.intervals import MOST_TIMES
from gridaudit.planning.objective import Objective


def relaxation_gaps(network: Network, choices: PlanChoices, objective: Objective) -> list[str]:
    """The features of this study that can put a plan above its floor."""
    new, of_ties = choices.equipment, choices.of_ties
    ties = pl.concat([network.ties, new]) if of_ties else network.ties
    devices = network.devices.clear() if of_ties else new
    feeder, source = (
        network.topology.feeder_head,
        network.topology.tree.nearest_upstream(network.topology.tree.parent < 0),
    )
    inner = ties.filter(pl.col("to_at") >= 0)
    one, other = inner["from_at"].to_numpy(), inner["to_at"].to_numpy()
    guards = choices.fixed.devices.filter(pl.col("kind").is_in(PROTECTIVE), success_probability=1, far=False)["at"]
    shared = np.unique(
        source[network.faults["at"].to_numpy()][~np.isin(feeder[network.faults["at"].to_numpy()], guards)]
    )
    ends, kinds = backup_sources(network), set(devices["kind"])
    automatic = devices.filter(pl.col("kind").is_in([*PROTECTIVE, "sectionaliser"]))
    times = pl.concat([network.devices["switching_h"], new["switching_h"], ends["hours"]]).n_unique()
    found = {
        "capacity": ties["capacity_kw"].is_not_null().any(),
        "chains": (
            (feeder[one] == feeder[other]) | ((source[one] == source[other]) & np.isin(source[one], shared))
        ).any(),
        "generators": network.interactions.height
        or network.generators.select(pl.any_horizontal(pl.col("capacity_kw", "serves").is_not_null()).any()).item(),
        "location": network.settings.crews is not None and not of_ties,
        "chances": (new["probability"] if of_ties else automatic["success_probability"]).lt(1).any()
        or not ends.filter(pl.col("chance") < 1, doubt=-1).is_empty(),
        "reclosing": bool(kinds & {*PROTECTIVE, "sectionaliser"})
        and (network.faults["temporary"].any() or "sectionaliser" in {*kinds, *network.devices["kind"]}),
        "times": times > MOST_TIMES,
        "momentary": "maifi" in objective.weights,
    }
    return [name for name, present in found.items() if present]

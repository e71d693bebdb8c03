"""The features of a study that the relaxation takes at their most favourable, which makes its bound less tight."""

import numpy as np
import polars as pl

from gridaudit.network.network import Network
from gridaudit.network.placement import PROTECTIVE
from gridaudit.planning.choices import PlanChoices
from gridaudit.planning.lower_bound.backup_sources import backup_sources
from gridaudit.planning.lower_bound.intervals import MOST_SWITCHING_TIMES
from gridaudit.planning.objective import Objective


def relaxation_gaps(network: Network, choices: PlanChoices, objective: Objective) -> list[str]:
    """The codes of those features that this study has, as `proof.reasons` of summary.json lists them."""
    if choices.of_ties:
        ties, new_devices = pl.concat([network.ties, choices.equipment]), network.devices.clear()
    else:
        ties, new_devices = network.ties, choices.equipment
    new_protection = new_devices.filter(pl.col("kind").is_in([*PROTECTIVE, "sectionaliser"]))
    new_probabilities = choices.equipment["probability"] if choices.of_ties else new_protection["success_probability"]
    sources = backup_sources(network)
    taken_to_work = sources.filter(pl.col("probability") < 1, uncertain=-1)
    limited_generators = network.generators.filter(pl.any_horizontal(pl.col("capacity_kw", "serves").is_not_null()))
    has_sectionalisers = "sectionaliser" in {*new_devices["kind"], *network.devices["kind"]}
    switching_times = pl.concat([network.devices["switching_h"], choices.equipment["switching_h"], sources["hours"]])
    features = {
        "capacity": ties["reverse_capacity_kw"].is_not_null().any(),  # it is filled wherever `capacity_kw` is
        "chains": _one_fault_can_interrupt_both_ends(network, choices.fixed, ties),
        "generators": network.interactions.height > 0 or limited_generators.height > 0,
        "location": network.settings.crews is not None and not choices.of_ties,
        "chances": (new_probabilities < 1).any() or taken_to_work.height > 0,
        "reclosing": new_protection.height > 0 and (network.faults["temporary"].any() or has_sectionalisers),
        "times": switching_times.n_unique() > MOST_SWITCHING_TIMES,
        "momentary": "maifi" in objective.weights,
    }
    return [code for code, present in features.items() if present]


def _one_fault_can_interrupt_both_ends(network: Network, fixed: Network, ties: pl.DataFrame) -> bool:
    """Whether some tie lies within one feeder, or between feeders of a source that a fault may trip."""
    tree, feeder = network.topology.tree, network.topology.source_outlet
    source = tree.nearest_upstream(tree.parent < 0)
    sure_protection = fixed.devices.filter(pl.col("kind").is_in(PROTECTIVE), success_probability=1, far=False)
    fault_at = network.faults["at"].to_numpy()
    may_trip = np.unique(source[fault_at][~np.isin(feeder[fault_at], sure_protection["at"])])
    inside = ties.filter(pl.col("to_at") >= 0)
    one, other = inside["from_at"].to_numpy(), inside["to_at"].to_numpy()
    same_source = (source[one] == source[other]) & np.isin(source[one], may_trip)
    return bool(((feeder[one] == feeder[other]) | same_source).any())

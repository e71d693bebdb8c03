"""What a plan is to make least, and the figures of a network that it is made of."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from gridaudit.ledger.arrays import Floats, prefix_sums, sum_by_group
from gridaudit.model.errors import InputError, Problem, did_you_mean
from gridaudit.network.indices import LINEAR_INDICES, point_weights, system_indices
from gridaudit.network.network import Network
from gridaudit.network.prediction import predict_points
from gridaudit.network.restoration.outage_ranges import Restoration, restore
from gridaudit.planning.choices import PlanChoices
from gridaudit.planning.economics import annuity_factor
from gridaudit.read.scenario import Scenario

ANNUAL_COST, WEIGHTED, UNBACKED = "annual_cost", "weighted", "unbacked_share"
# Other names, and indices that are a fixed multiple of another and so are least for the same plan.
_SAME_AS = {"energy": "ens_kwh", "ens": "ens_kwh", "aens": "ens_kwh", "asui": "saidi"}
Figures = Mapping[str, float | None]


@dataclass(frozen=True, eq=False)
class Objective:
    """The sum of some figures of the network, each times its weight, and of `option_cost` for each option taken."""

    name: str
    weights: Mapping[str, float]
    option_cost: Floats

    def of(self, figures: Figures) -> float:
        """The network's part."""
        return sum(weight * (figures[name] or 0.0) for name, weight in self.weights.items())


def network_figures(network: Network, *, backup: bool = False) -> Figures:
    """What `predict` gives for the system; with `backup`, also the share of load that can be re-fed, and the rest."""
    restoration = restore(network)
    figures = system_indices(network, predict_points(network, restoration))
    if backup:
        interrupted, stranded = interrupted_load(network, restoration)
        share = stranded / interrupted if interrupted > 0 else None
        figures |= {UNBACKED: share, "backup_share": None if share is None else 1 - share}
    return figures


def interrupted_load(network: Network, restoration: Restoration) -> tuple[float, float]:
    """The kW a year that permanent faults interrupt, and those of them with no way back but the repair."""
    faults, ranges = network.faults, restoration.ranges
    permanent = faults["rate"].to_numpy() * ~(faults["temporary"] | faults["planned"]).to_numpy()
    rate = sum_by_group(restoration.fault_class, permanent, len(restoration.class_zone))
    load = prefix_sums(network.points["average_kw"].to_numpy())
    kw = (load[ranges.stop] - load[ranges.start]) * (ranges.share_to - ranges.share_from)
    kw *= restoration.range_probability() * rate[restoration.trips.fault_class[restoration.range_trip()]]
    return float(kw.sum()), float(kw[np.isinf(np.minimum(ranges.remote_h, ranges.manual_h))].sum())


def read_objective(scenario: Scenario, choices: PlanChoices, name: str, before: Figures) -> Objective:
    """Raises InputError if the scenario lacks what the quantity is made of."""
    name = _SAME_AS.get(name.lower(), name.lower())
    known = [ANNUAL_COST, *LINEAR_INDICES, WEIGHTED, *([UNBACKED] if UNBACKED in before else [])]
    if name not in known:
        raise InputError(
            Problem(
                "",
                f"{name} cannot be minimised",
                f"Choose from {', '.join(known)}." if name in before else did_you_mean(name, known),
            )
        )
    weights, option_cost = {name: 1.0}, np.zeros(len(choices))
    if name == ANNUAL_COST:
        if (economics := scenario.settings.economics) is None:
            remedy = (
                "Add economics: {discount_rate: 0.12, life_years: 30, om_rate: 0.03, energy_cost_per_kwh: 0.45} "
                "with your own figures, or minimise an index: --minimise saidi"
            )
            raise InputError(scenario.problem(["economics"], "annual_cost needs an economics block", remedy))
        require_prices(scenario, choices, ANNUAL_COST)
        weights = {"ens_kwh": economics.energy_cost_per_kwh}
        option_cost = choices.price * (annuity_factor(economics) + economics.om_rate * choices.is_new)
    elif name == WEIGHTED:
        weights = _relative_weights(scenario, before)
    for index in weights:
        column = "average_kw" if index == UNBACKED else LINEAR_INDICES[index][1]
        if point_weights(choices.fixed, "ens_kwh" if index == UNBACKED else index) is None:
            remedy = f"Give `{column}` for every point, or minimise something else."
            raise InputError(scenario.problem(["points"], f"{name} needs the {column} of every point", remedy))
    return Objective(name, weights, option_cost)


def require_prices(scenario: Scenario, choices: PlanChoices, purpose: str) -> None:
    if (unpriced := choices.options.filter(choices.options["cost"].is_null())).is_empty():
        return
    row = unpriced.row(0, named=True)
    if row["action"] == "add" and row["type"] is None:
        keys, what = ["catalogue"], "a switch"
        remedy = "Give it a type: catalogue: {types: {load-switch: {kind: switch, cost: 2000}}}"
    elif row["action"] == "add":
        keys, what, remedy = ["catalogue", "types", row["type"]], row["type"], "Give the type its `cost`."
    elif row["action"] == "build":
        keys, what = ["planning", "ties"], f"the tie {row['id']}"
        remedy = "Give `cost_per_km` and its length or the coordinates of its ends, or give its own `cost`."
    else:
        keys, what, remedy = ["planning", "devices", row["action"]], row["action"], "Give its `cost`; 0 if it is free."
    raise InputError(scenario.problem(keys, f"{purpose} needs the price of {what}", remedy))


def _relative_weights(scenario: Scenario, before: Figures) -> dict[str, float]:
    """Scaled so that today's network scores 1, whatever the units of the indices."""
    given = scenario.settings.planning.weights if scenario.settings.planning else {}
    if not (total := sum(given.values())):
        remedy = "Give them like this: planning: {weights: {saidi: 2, ens_kwh: 1}}"
        raise InputError(scenario.problem(["planning"], "weighted needs the weights of the indices", remedy))
    if nil := [index for index, weight in given.items() if weight and before[index] == 0]:
        message = f"{nil[0]} is 0 today, so no share of it can be weighed"
        raise InputError(scenario.problem(["planning", "weights", nil[0]], message, "Leave it out."))
    return {index: weight / total / (before[index] or 1.0) for index, weight in given.items() if weight}

"""The quantity that a plan minimises, and the figures of a network from which it is computed."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from gridaudit.ledger.arrays import Floats, prefix_sums, sum_by_group
from gridaudit.model.errors import InputError, Problem, did_you_mean
from gridaudit.model.messages import Message, msg
from gridaudit.network.indices import LINEAR_INDICES, point_weights, system_indices
from gridaudit.network.network import Network
from gridaudit.network.prediction import predict_points
from gridaudit.network.restoration.outage_ranges import Restoration, restore
from gridaudit.planning.choices import PlanChoices
from gridaudit.planning.economics import annuity_factor
from gridaudit.planning.request import MINIMISE_SAIDI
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
        """The weighted sum of the figures, without the cost of the options."""
        return sum(weight * (figures[name] or 0.0) for name, weight in self.weights.items())


def network_figures(network: Network, *, backup: bool = False) -> Figures:
    """What `predict` gives for the system; with `backup`, also the share of load that can be re-fed, and the rest."""
    restoration = restore(network)
    figures = system_indices(network, predict_points(network, restoration))
    if backup:
        interrupted, unbacked = interrupted_load(network, restoration)
        share = unbacked / interrupted if interrupted > 0 else None
        figures |= {UNBACKED: share, "backup_share": None if share is None else 1 - share}
    return figures


def interrupted_load(network: Network, restoration: Restoration) -> tuple[float, float]:
    """The kW a year that permanent faults interrupt, and how many of them must wait for the repair."""
    faults, ranges = network.faults, restoration.ranges
    permanent = faults["rate"].to_numpy() * ~(faults["temporary"] | faults["planned"]).to_numpy()
    rate = sum_by_group(restoration.fault_class, permanent, len(restoration.class_zone))
    load = prefix_sums(network.points["average_kw"].to_numpy())
    kw = (load[ranges.stop] - load[ranges.start]) * (ranges.share_to - ranges.share_from)
    kw *= restoration.range_probability() * rate[restoration.trips.fault_class[restoration.range_trip()]]
    return float(kw.sum()), float(kw[np.isinf(np.minimum(ranges.remote_h, ranges.manual_h))].sum())


def read_objective(scenario: Scenario, choices: PlanChoices, name: str, before: Figures) -> Objective:
    """The objective of this name, given today's figures. Raises InputError if the scenario lacks data for it."""
    name = _SAME_AS.get(name.lower(), name.lower())
    known = [ANNUAL_COST, *LINEAR_INDICES, WEIGHTED]
    if UNBACKED in before:
        known.append(UNBACKED)
    if name not in known:
        remedy = msg("Choose from {names}.", names=known) if name in before else did_you_mean(name, known)
        raise InputError(Problem("", msg("{name} cannot be minimised", name=name), remedy, code="unknown_objective"))
    weights, option_cost = {name: 1.0}, np.zeros(len(choices))
    if name == ANNUAL_COST:
        economics = scenario.settings.economics
        if economics is None:
            message = msg("the annual cost needs an `economics` block")
            example = "economics: {discount_rate: 0.12, life_years: 30, om_rate: 0.03, energy_cost_per_kwh: 0.45}"
            remedy = msg(
                "Add {example} with your own figures, or minimise an index: {option}",
                example=example,
                option=MINIMISE_SAIDI,
            )
            raise InputError(scenario.problem(["economics"], message, remedy, code="no_economics"))
        require_prices(scenario, choices, msg("the annual cost"))
        weights = {"ens_kwh": economics.energy_cost_per_kwh}
        option_cost = choices.price * (annuity_factor(economics) + economics.om_rate * choices.is_new)
    elif name == WEIGHTED:
        weights = _relative_weights(scenario, before)
    for figure in weights:
        index = "ens_kwh" if figure == UNBACKED else figure  # both weigh a point by its load
        if point_weights(choices.fixed, index) is None:
            column = LINEAR_INDICES[index][1]
            message = msg("{name} needs the {column} of every point", name=name, column=column)
            remedy = msg("Give `{column}` for every point, or minimise something else.", column=column)
            raise InputError(scenario.problem(["points"], message, remedy, code="objective_lacks_column"))
    return Objective(name, weights, option_cost)


def require_prices(scenario: Scenario, choices: PlanChoices, purpose: Message) -> None:
    """Raises InputError if some option has no price. `purpose` is what needs the prices."""
    unpriced = choices.options.filter(choices.options["cost"].is_null())
    if unpriced.is_empty():
        return
    option = unpriced.row(0, named=True)
    if option["action"] == "add" and option["type"] is None:
        keys = ["catalogue"]
        message = msg("{purpose} needs the price of a switch", purpose=purpose)
        remedy = msg(
            "Give it a type: {example}", example="catalogue: {types: {load-switch: {kind: switch, cost: 2000}}}"
        )
    elif option["action"] == "add":
        keys = ["catalogue", "types", option["type"]]
        message = msg("{purpose} needs the price of {name}", purpose=purpose, name=option["type"])
        remedy = msg("Give the type its `cost`.")
    elif option["action"] == "build":
        keys = ["planning", "ties"]
        message = msg("{purpose} needs the price of the tie {name}", purpose=purpose, name=option["id"])
        remedy = msg("Give `cost_per_km` and its length or the coordinates of its ends, or give its own `cost`.")
    else:
        keys = ["planning", "devices", option["action"]]
        message = msg("{purpose} needs the price of {name}", purpose=purpose, name=option["action"])
        remedy = msg("Give its `cost`; 0 if it is free.")
    raise InputError(scenario.problem(keys, message, remedy, code="no_price"))


def _relative_weights(scenario: Scenario, before: Figures) -> dict[str, float]:
    """The scenario's weights, scaled so that today's network scores 1 whatever the units of the indices."""
    given = scenario.settings.planning.weights if scenario.settings.planning else {}
    total = sum(given.values())
    if not total:
        message = msg("`weighted` needs the weights of the indices")
        remedy = msg("Give them like this: {example}", example="planning: {weights: {saidi: 2, ens_kwh: 1}}")
        raise InputError(scenario.problem(["planning"], message, remedy, code="no_index_weights"))
    for index, weight in given.items():
        if weight and before[index] == 0:
            message = msg("{index} is 0 today, so no share of it can be weighed", index=index)
            keys = ["planning", "weights", index]
            raise InputError(
                scenario.problem(keys, message, msg("Leave out that index."), code="weighted_index_is_zero")
            )
    return {index: weight / total / (before[index] or 1.0) for index, weight in given.items() if weight}

"""Random planning studies on small networks, and their optimum by trying every plan."""

import itertools
import random

from gridaudit.network.compile import compile_network
from gridaudit.planning.device_choices import device_choices
from gridaudit.planning.objective import network_figures, read_objective
from gridaudit.planning.tie_choices import tie_choices
from tests.support.networks import random_network, scenario_of

ECONOMICS = {"discount_rate": 0.1, "life_years": 20, "om_rate": 0.02, "energy_cost_per_kwh": 1}
TYPES = {
    "switch": {"kind": "switch", "switching_h": 0.5, "cost": 300},
    "slow": {"kind": "switch", "switching_h": 2, "cost": 100},
    "remote": {"kind": "switch", "remote": True, "cost": 900},
    "fuse": {"kind": "fuse", "cost": 200},
    "recloser": {"kind": "recloser", "switching_h": 0.25, "cost": 1500},
    "saver": {"kind": "recloser", "fuse_saving": True, "success_probability": 0.9, "cost": 1200},
    "old-fuse": {"kind": "fuse", "success_probability": 0.8, "cost": 50},
    "sectionaliser": {"kind": "sectionaliser", "cost": 600},
    "indicator": {"kind": "indicator", "cost": 40},
}


def device_study(seed, features, types=tuple(TYPES), size=8, places=4):
    """A random network that has lost half of its devices, with one or two types to add at a few places."""
    dice, data = random.Random(seed), random_network(seed, size, features)
    data["devices"] = [d for d in data["devices"] if d["node"][0] == "S" or dice.random() < 0.5]
    devices = {
        "type": dice.sample(types, dice.randint(1, 2)),
        "sections": [f"T{i}" for i in dice.sample(range(size), places)],
    }
    ids = [device["id"] for device in data["devices"] if device["kind"] == "switch"]
    if ids and dice.random() < 0.3:
        devices["move"] = {"cost": 80, "devices": [ids.pop()]}
    if ids and dice.random() < 0.4:
        devices["remote_control"] = {"cost": 500, "devices": ids[:2]}
    return data | {"catalogue": {"types": TYPES}, "economics": ECONOMICS, "planning": {"devices": devices}}


def without_chains(data):
    """Every tie leads to an outside supply."""
    for tie in [*data["ties"], *data["planning"].get("ties", {}).get("candidates", ())]:
        tie["to"] = None
    return data


def tie_study(seed, features, size=8):
    dice, data = random.Random(seed), random_network(seed, size, features)
    nodes = [f"N{i}" for i in range(size)]
    pairs = [dice.sample(nodes, 2) for _ in range(5)]
    listed = [{"from": a, "to": b if dice.random() < 0.6 else None, "cost": dice.randint(1, 9) * 100} for a, b in pairs]
    ties = {"candidates": listed, "switching_h": dice.choice([0.02, 1]), "remote": dice.random() < 0.4}
    ties |= {"probability": 0.7} if "unsure_ties" in features and dice.random() < 0.3 else {}
    return data | {"ties": data["ties"][:1], "economics": ECONOMICS, "planning": {"ties": ties}}


def prepared(data, quantity):
    """The network, the choices, the objective, and a function that gives a plan's value."""
    scenario = scenario_of(data)
    network, of_ties = compile_network(scenario), "ties" in data["planning"]
    choices = (tie_choices if of_ties else device_choices)(scenario, network)
    objective = read_objective(scenario, choices, quantity, network_figures(network, backup=of_ties))

    def value(plan):
        return (
            objective.of(network_figures(choices.network(plan), backup=of_ties))
            + objective.option_cost[list(plan)].sum()
        )

    return network, choices, objective, value


def every_plan(choices, sizes):
    for size in sizes:
        for plan in itertools.combinations(range(len(choices)), size):
            if len(set(choices.resources[list(plan)].ravel())) == 2 * size:
                yield plan

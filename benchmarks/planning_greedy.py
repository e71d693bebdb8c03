"""The SAIDI left by adding the best switch, then the next best: `python -m benchmarks.planning_greedy DIR COUNT`."""

import math
import sys

from gridaudit.network.compile import compile_network
from gridaudit.planning.choices import PlanConstraints
from gridaudit.planning.device_choices import device_choices
from gridaudit.planning.heuristics import greedy
from gridaudit.planning.lower_bound.relaxation import relax
from gridaudit.planning.objective import network_figures, read_objective
from gridaudit.read.scenario import load_scenario

if __name__ == "__main__":
    scenario = load_scenario(sys.argv[1])
    network = compile_network(scenario)
    choices = device_choices(scenario, network)
    # On these networks the lower bound equals the prediction, so it ranks the next switch as `predict` would.
    relaxation = relax(network, choices, read_objective(scenario, choices, "saidi", network_figures(network)))
    plan = greedy(choices, relaxation, PlanConstraints(int(sys.argv[2])), math.inf)
    print(network_figures(choices.network(plan))["saidi"])

"""A request made into a search: what is minimised, within which limits, and by what each plan is measured."""

import time
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from gridaudit.model.errors import InputError, Problem
from gridaudit.model.progress import Progress
from gridaudit.network.indices import point_weights
from gridaudit.network.network import Network
from gridaudit.planning.choices import Plan, PlanChoices, PlanConstraints, nearest_feasible
from gridaudit.planning.heuristics import addition_bounds, initial_plan, with_option
from gridaudit.planning.lower_bound.covering import trivial_relaxation
from gridaudit.planning.lower_bound.relaxation import relax
from gridaudit.planning.lower_bound.relaxation_gaps import relaxation_gaps
from gridaudit.planning.objective import ANNUAL_COST, Objective, network_figures, read_objective, require_prices
from gridaudit.planning.plan_metrics import MetricsRow, PlanMetrics
from gridaudit.planning.request import PlanRequest
from gridaudit.planning.search import PlanSearch, PlanSolution
from gridaudit.planning.simulated_objective import RegulatoryCost, SimulatedObjective, require_enough_years
from gridaudit.read.scenario import Scenario

MOST_SIMULATED = 300
_MOST_CHEAPER = 30
_LADDER = (1, 2, 3, 4, 6, 8, 12, 16, 24, 32)


@dataclass(frozen=True, eq=False)
class PlanningProblem:
    """Where `simulated`, the value of a plan comes from simulated years, and `starting_plans` are tried first."""

    quantity: str
    constraints: PlanConstraints
    metrics: PlanMetrics
    search: PlanSearch
    simulation: SimulatedObjective | None
    simulated: bool
    starting_plans: tuple[Plan, ...]
    relaxation_gaps: tuple[str, ...]

    def best(self, deadline: float) -> PlanSolution:
        search, constraints = self.search, self.constraints
        if not len(search.choices):
            return PlanSolution((), search.value(()), search.value(()))
        for plan in self.starting_plans:
            if time.monotonic() < deadline:
                search.value(plan)
        found = search.best(constraints, deadline, MOST_SIMULATED if self.simulated else np.inf)
        if not self.simulated and self.quantity != ANNUAL_COST:
            self._economise(found, deadline)
        return found

    def _economise(self, found: PlanSolution, deadline: float) -> None:
        """An index puts no price on anything, so look for an equally good plan with fewer or cheaper options."""
        search, constraints, plan, most = self.search, self.constraints, found.plan, found.value * (1 + 1e-10)
        choices, relaxation = search.choices, search.relaxation
        for option in found.plan:
            base = tuple(each for each in plan if each != option)
            cheaper = (addition_bounds(choices, relaxation, constraints, base) <= most) & (
                choices.price < choices.price[option]
            )
            others = sorted(np.flatnonzero(cheaper), key=choices.price.__getitem__)[:_MOST_CHEAPER]
            for other in [base] * (constraints.count is None) + [with_option(base, int(each)) for each in others]:
                if time.monotonic() > deadline:
                    return
                if relaxation.lower_bound(other) <= most and search.value(other) <= most:
                    plan = other
                    break

    def row(self, plan: Plan) -> MetricsRow:
        """Simulated figures, where they decide, are those of the common years."""
        if self.simulation and self.simulated:
            return self.metrics.row(plan, self.simulation.common(plan).row())
        return self.metrics.row(plan)

    def score(self, network: Network) -> float:
        return self.metrics.objective.of(network_figures(network, backup=True))


def formulate(
    scenario: Scenario,
    network: Network,
    choices: PlanChoices,
    request: PlanRequest,
    regulatory_cost: RegulatoryCost | None,
    progress: Progress,
) -> PlanningProblem:
    """Raises InputError if the scenario lacks what the request needs."""
    _refuse_contradictions(request, regulatory_cost)
    if request.comply:
        require_enough_years(request)
        require_prices(scenario, choices, "--comply")
        objective = Objective("investment", {}, choices.price)
    else:
        objective = read_objective(
            scenario, choices, request.minimise, network_figures(network, backup=choices.of_ties)
        )
    if request.budget is not None:
        require_prices(scenario, choices, "a budget")
    constraints = PlanConstraints(request.count, request.budget)
    if choices.of_ties and constraints == PlanConstraints() and objective.name not in (ANNUAL_COST, "investment"):
        constraints = PlanConstraints(1)
    constraints = nearest_feasible(choices, constraints)

    progress("Preparing the search", 0, None)
    relaxation = relax(network, choices, objective) if len(choices) else trivial_relaxation(objective.option_cost)
    loose = ("size",) if relaxation is None else tuple(relaxation_gaps(network, choices, objective))
    simulation = SimulatedObjective(choices, regulatory_cost, request) if regulatory_cost else None
    compensated = simulation is not None and simulation.common(()).owed is not None
    metrics = PlanMetrics(choices, objective, scenario.settings.economics, compensated)
    search = PlanSearch(choices, relaxation or trivial_relaxation(objective.option_cost), metrics.value, progress)
    if simulation is None or not (request.comply or (compensated and objective.name == ANNUAL_COST)):
        return PlanningProblem(objective.name, constraints, metrics, search, simulation, False, (), loose)
    search = replace(
        search, measure=simulation.price_of_complying if request.comply else partial(_owing, metrics, simulation)
    )
    return PlanningProblem(
        objective.name,
        constraints,
        metrics,
        search,
        simulation,
        True,
        _starting_plans(network, choices, constraints),
        loose,
    )


def _refuse_contradictions(request: PlanRequest, regulatory_cost: RegulatoryCost | None) -> None:
    if request.comply and regulatory_cost is None:
        raise InputError(Problem("", "--comply needs a regulation", "Name one with -r, or in the scenario."))
    if request.comply and request.minimise != ANNUAL_COST:
        raise InputError(Problem("", "--comply looks for the least investment", "Leave out --minimise."))
    if request.move_open_points and regulatory_cost and request.minimise == ANNUAL_COST:
        remedy = "Move them with --minimise saidi or another index, then plan on the changed scenario."
        raise InputError(Problem("", "open points are not moved by what a regulation charges", remedy))


def _owing(metrics: PlanMetrics, simulation: SimulatedObjective, plan: Plan) -> float:
    years = simulation.common(plan)
    return metrics.value(plan) + float(years.known_owed().mean())


def _starting_plans(network: Network, choices: PlanChoices, constraints: PlanConstraints) -> tuple[Plan, ...]:
    """Laws limit hours and interruptions, so the plans of each size that cut those most are tried first."""
    counts = _LADDER if constraints.count is None else (constraints.count,)
    starting_plans: dict[Plan, None] = {(): None} if constraints.count is None else {}
    indices = ("saidi", "saifi") if point_weights(network, "saidi") is not None else ("ttit", "fmit")
    relaxations = [relax(network, choices, Objective(index, {index: 1.0}, choices.price * 1e-12)) for index in indices]
    for count in counts:
        for relaxation in filter(None, relaxations):
            if constraints.allow(
                choices, plan := initial_plan(choices, relaxation, PlanConstraints(count, constraints.budget), np.inf)
            ):
                starting_plans[plan] = None
    return tuple(starting_plans)

"""A request as an optimisation problem: its objective, its constraints, and how each plan is evaluated."""

import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from gridaudit.model.errors import InputError, Problem
from gridaudit.model.messages import Option, msg
from gridaudit.model.progress import Progress
from gridaudit.network.indices import point_weights
from gridaudit.network.network import Network
from gridaudit.planning.choices import Plan, PlanChoices, PlanConstraints, nearest_feasible, with_option, without_option
from gridaudit.planning.heuristics import addition_bounds, initial_plan
from gridaudit.planning.lower_bound.covering import trivial_relaxation
from gridaudit.planning.lower_bound.relaxation import relax
from gridaudit.planning.lower_bound.relaxation_gaps import relaxation_gaps
from gridaudit.planning.objective import ANNUAL_COST, Objective, network_figures, read_objective, require_prices
from gridaudit.planning.plan_metrics import MetricsRow, PlanMetrics
from gridaudit.planning.request import COMPLY, MINIMISE, MINIMISE_SAIDI, PlanRequest
from gridaudit.planning.search import PlanSearch, PlanSolution
from gridaudit.planning.simulated_objective import RegulatoryCost, SimulatedObjective, require_enough_years
from gridaudit.read.scenario import Scenario

INVESTMENT = "investment"
_MOST_SIMULATED_PLANS = 300
_MOST_CHEAPER_OPTIONS = 30
_SHARE_WITHOUT_TIES = 0.25  # of the time
_STARTING_SIZES = (1, 2, 3, 4, 6, 8, 12, 16, 24, 32)


@dataclass(frozen=True, eq=False)
class PlanningProblem:
    """`quantity` is minimised under `constraints`.

    `simulation` is there whenever a regulation is named. `is_simulated` says that the value of a plan depends on it,
    and in that case `starting_plans` are tried first.
    """

    quantity: str
    constraints: PlanConstraints
    metrics: PlanMetrics
    search: PlanSearch
    simulation: SimulatedObjective | None
    is_simulated: bool
    starting_plans: tuple[Plan, ...]
    relaxation_gaps: tuple[str, ...]

    def solve(self, deadline: float) -> PlanSolution:
        search = self.search
        if not len(search.choices):
            return search.empty_solution()
        for plan in self.starting_plans:
            if time.monotonic() < deadline:
                search.value(plan)
        if self.is_simulated:
            return search.best(self.constraints, deadline, _MOST_SIMULATED_PLANS)

        share = _SHARE_WITHOUT_TIES * (deadline - time.monotonic())
        if self.relaxation_gaps:  # the bound may mislead the search, so give it a good start
            self._try_best_without_ties(time.monotonic() + share)
        solution = search.best(self.constraints, deadline)
        if not solution.proven and not self.relaxation_gaps:
            self._try_best_without_ties(time.monotonic() + share)
        if self.quantity != ANNUAL_COST:
            self._try_cheaper_equivalents(solution, deadline)
        return solution

    def _try_best_without_ties(self, deadline: float) -> None:
        """The devices that would be best with no ties are far quicker to find. No answer should be worse than those."""
        choices = self.search.choices
        if choices.of_ties or choices.fixed.ties.is_empty():
            return
        no_ties = choices.fixed.ties.clear()
        radial = replace(choices, fixed=replace(choices.fixed, ties=no_ties))
        relaxation = relax(replace(choices.network(()), ties=no_ties), radial, self.metrics.objective)
        if relaxation is not None:
            best = PlanSearch(radial, relaxation, relaxation.lower_bound).best(self.constraints, deadline)
            self.search.value(best.plan)

    def _try_cheaper_equivalents(self, solution: PlanSolution, deadline: float) -> None:
        """An index ignores prices, so try to drop each option, or exchange it for a cheaper one, at the same value.

        The search keeps the plans that are tried here, and ranks the cheaper of two equal plans first.
        """
        search, choices, relaxation = self.search, self.search.choices, self.search.relaxation
        plan, value = solution.plan, solution.value * (1 + 1e-10)
        for option in solution.plan:
            base = without_option(plan, option)
            may_equal = addition_bounds(choices, relaxation, self.constraints, base) <= value
            cheaper = np.flatnonzero(may_equal & (choices.price < choices.price[option]))
            cheaper = cheaper[np.argsort(choices.price[cheaper], kind="stable")][:_MOST_CHEAPER_OPTIONS]
            alternatives = [with_option(base, other) for other in cheaper.tolist()]
            if self.constraints.count is None:
                alternatives.insert(0, base)
            for alternative in alternatives:
                if time.monotonic() > deadline:
                    return
                if relaxation.lower_bound(alternative) <= value and search.value(alternative) <= value:
                    plan = alternative
                    break

    def row(self, plan: Plan) -> MetricsRow:
        """The figures of a plan. Where simulated years decide, these are the years that all plans have in common."""
        if self.simulation and self.is_simulated:
            return self.metrics.row(plan, self.simulation.common(plan).row())
        return self.metrics.row(plan)

    def network_value(self, network: Network) -> float:
        """The objective of any network, without the cost of equipment."""
        return self.metrics.objective.of(network_figures(network, backup=True))


def formulate(
    scenario: Scenario,
    network: Network,
    choices: PlanChoices,
    request: PlanRequest,
    regulatory_cost: RegulatoryCost | None,
    progress: Progress,
) -> PlanningProblem:
    """Set up the problem. Raises InputError if the scenario lacks what the request needs."""
    _refuse_contradictions(request, regulatory_cost)
    if request.comply:
        require_enough_years(request)
        require_prices(scenario, choices, COMPLY)
        objective = Objective(INVESTMENT, {}, choices.price)
    else:
        today = network_figures(network, backup=choices.of_ties)
        objective = read_objective(scenario, choices, request.minimise, today)
    if request.budget is not None:
        require_prices(scenario, choices, msg("a budget"))
    constraints = PlanConstraints(request.count, request.budget)
    if choices.of_ties and constraints == PlanConstraints() and objective.name not in (ANNUAL_COST, INVESTMENT):
        constraints = PlanConstraints(count=1)  # an index alone would take nearly every tie
    constraints = nearest_feasible(choices, constraints)

    progress(msg("Preparing the search"), 0, None)
    relaxation = relax(network, choices, objective) if len(choices) else trivial_relaxation(objective.option_cost)
    if relaxation is None:
        relaxation, gaps = trivial_relaxation(objective.option_cost), ["size"]
    else:
        gaps = relaxation_gaps(network, choices, objective)

    simulation = SimulatedObjective(choices, regulatory_cost, request) if regulatory_cost else None
    has_compensation = simulation is not None and simulation.common(()).owed is not None
    metrics = PlanMetrics(choices, objective, scenario.settings.economics, has_compensation)
    evaluate: Callable[[Plan], float]
    if simulation and request.comply:
        evaluate, is_simulated = simulation.price_of_complying, True
    elif simulation and has_compensation and objective.name == ANNUAL_COST:
        evaluate, is_simulated = partial(_cost_with_compensation, metrics, simulation), True
    else:
        evaluate, is_simulated = metrics.value, False
    return PlanningProblem(
        quantity=objective.name,
        constraints=constraints,
        metrics=metrics,
        search=PlanSearch(choices, relaxation, evaluate, progress),
        simulation=simulation,
        is_simulated=is_simulated,
        starting_plans=_starting_plans(network, choices, constraints) if is_simulated else (),
        relaxation_gaps=tuple(gaps),
    )


def _refuse_contradictions(request: PlanRequest, regulatory_cost: RegulatoryCost | None) -> None:
    if request.comply and regulatory_cost is None:
        message = msg("{option} needs a regulation", option=COMPLY)
        remedy = msg("Name one with {option}, or in the scenario.", option=Option("-r", "regulations"))
        raise InputError(Problem("", message, remedy, code="comply_without_regulation"))
    if request.comply and request.minimise != ANNUAL_COST:
        message = msg("{option} looks for the least investment", option=COMPLY)
        raise InputError(Problem("", message, msg("Leave out {option}.", option=MINIMISE), code="comply_with_minimise"))
    if request.move_open_points and regulatory_cost and request.minimise == ANNUAL_COST:
        message = msg("open points are not moved by what a regulation charges")
        remedy = msg(
            "Move them with {option} or another index, then plan on the changed scenario.", option=MINIMISE_SAIDI
        )
        raise InputError(Problem("", message, remedy, code="open_points_with_compensation"))


def _cost_with_compensation(metrics: PlanMetrics, simulation: SimulatedObjective, plan: Plan) -> float:
    years = simulation.common(plan)
    return metrics.value(plan) + float(years.known_owed().mean())


def _starting_plans(network: Network, choices: PlanChoices, constraints: PlanConstraints) -> tuple[Plan, ...]:
    """Regulations limit hours and interruptions, so the plans of each size that reduce those most are good starts."""
    indices = ("saidi", "saifi") if point_weights(network, "saidi") is not None else ("ttit", "fmit")
    token_cost = choices.price * 1e-12  # only to prefer the cheaper of equal plans
    relaxations = [relax(network, choices, Objective(index, {index: 1.0}, token_cost)) for index in indices]
    plans: list[Plan] = [()] if constraints.count is None else []
    for size in _STARTING_SIZES if constraints.count is None else (constraints.count,):
        for relaxation in filter(None, relaxations):
            plan = initial_plan(choices, relaxation, PlanConstraints(size, constraints.budget), np.inf)
            if constraints.allow(choices, plan) and plan not in plans:
                plans.append(plan)
    return tuple(plans)

"""One planning study: choose the plan, then gather what is needed to judge the choice."""

import time
from dataclasses import dataclass, replace

import numpy as np
import polars as pl

from gridaudit.model.progress import Progress
from gridaudit.model.words import Words
from gridaudit.network.compile import compile_network
from gridaudit.network.location.plan import completed_plan
from gridaudit.network.network import Network
from gridaudit.planning.alternatives import cost_curve, rank_ties, runners_up
from gridaudit.planning.choices import Plan, PlanChoices, PlanConstraints
from gridaudit.planning.economics import Appraisal, currency_of
from gridaudit.planning.objective import network_figures
from gridaudit.planning.open_points import move_open_points
from gridaudit.planning.plan_metrics import MetricsRow, figure_table
from gridaudit.planning.problem import PlanningProblem, formulate
from gridaudit.planning.request import PlanRequest
from gridaudit.planning.search import PlanSolution
from gridaudit.planning.simulated_objective import RegulatoryCost
from gridaudit.read.scenario import Scenario

_MOST_CONFIRMATIONS = 4


@dataclass(frozen=True)
class OptimalityProof:
    """How sure the plan is.

    `status` is `optimal` (proven), `bounded` (no plan is below `bound`), or, where simulated years decide,
    `best_simulated` (no plan is better on those years) and `best_tried`. `reasons` say what kept the proof open.
    `open_points` is `moved`, `kept` or `unfinished` if they were looked at; the rest is about the plan before that.
    """

    status: str
    value: float
    bound: float | None
    gap: float | None
    options: int
    plans_tried: int
    reasons: tuple[str, ...]
    open_points: str | None


@dataclass(frozen=True, eq=False)
class InvestmentStudy:
    """`unmet` names what was asked in vain: `count`, `budget` or `comply`. The plan is then the nearest one.

    `needs` is what the regulations lacked for some of their rules.
    """

    subject: str
    request: PlanRequest
    quantity: str
    currency: str
    before: Network
    after: Network
    changed: Scenario
    tables: dict[str, pl.DataFrame]
    appraisal: Appraisal | None
    proof: OptimalityProof
    unmet: tuple[str, ...]
    fresh_seed: int | None
    needs: tuple[Words, ...]


def study(
    scenario: Scenario,
    network: Network,
    choices: PlanChoices,
    request: PlanRequest,
    regulatory_cost: RegulatoryCost | None,
    progress: Progress,
) -> InvestmentStudy:
    began, currency = time.monotonic(), currency_of(scenario)

    def until(share: float) -> float:
        return began + share * request.time_limit_s

    problem = formulate(scenario, network, choices, request, regulatory_cost, progress)
    metrics, simulation, constraints = problem.metrics, problem.simulation, problem.constraints
    further = {"candidates": rank_ties(problem, until(0.4))} if choices.of_ties and len(choices) else {}
    found = problem.best(until(0.7 if request.move_open_points else 0.85))
    if len(choices):
        curve = cost_curve(problem, found, until(0.8 if request.move_open_points else 1))
    plan = problem.search.ranked(constraints)[0]
    attempt = 1
    if simulation and request.comply:
        plan, attempt = _confirmed(problem, plan)
    if len(choices):
        further = {"curve": curve, "runners-up": runners_up(problem, plan), **further}

    changed, actions, open_points = _followed(choices, plan), choices.options[list(plan)], None
    if request.move_open_points:
        moved = move_open_points(changed, actions, problem.score, until(1), progress)
        changed, actions = moved.scenario, pl.concat([actions, moved.rows], how="diagonal")
        open_points = "unfinished" if not moved.complete else "moved" if moved.rows.height else "kept"
    after = compile_network(changed)
    years = [simulation.fresh(each, attempt) for each in (network, after)] if simulation else []
    simulated = [each.row() for each in years] or [{}, {}]
    rows: list[MetricsRow] = [
        metrics.row((), simulated[0]),
        metrics.row(plan, simulated[1], network_figures(after, backup=choices.of_ties)),
    ]
    asked = PlanConstraints(request.count, request.budget)
    unmet = {
        "count": asked.count not in (None, constraints.count),
        "budget": asked.budget != constraints.budget,
        "comply": simulation and request.comply and not simulation.complies(years[1]),
    }
    return InvestmentStudy(
        "ties" if choices.of_ties else "devices",
        request,
        problem.quantity,
        currency,
        network,
        after,
        changed,
        {"plan": actions, "system": figure_table(pl.DataFrame({"id": ["before", "after"]}), rows, rows[0]), **further},
        metrics.appraisal(plan, *rows),
        _proof(problem, found, plan, open_points),
        tuple(name for name, failed in unmet.items() if failed),
        request.seed + attempt if simulation else None,
        tuple(dict.fromkeys(need for each in years for need in each.needs)),
    )


def _confirmed(problem: PlanningProblem, nearest: Plan) -> tuple[Plan, int]:
    """The cheapest plan that also complies on fresh years, with the number of those years' draw."""
    simulation, choices = problem.simulation, problem.metrics.choices
    assert simulation is not None
    passed = [
        plan for plan in problem.search.ranked(problem.constraints) if simulation.complies(simulation.common(plan))
    ]
    hopeful: list[Plan] = []
    for plan in passed:  # a dearer plan is worth a trial only if it did better, or could not have
        complied = simulation.common(plan).complied
        if not hopeful or complied.all() or complied.sum() > simulation.common(hopeful[-1]).complied.sum():
            hopeful.append(plan)
    for attempt, plan in enumerate(hopeful[:_MOST_CONFIRMATIONS], 1):
        if simulation.complies(simulation.fresh(choices.network(plan), attempt)):
            return plan, attempt
    return (hopeful[:_MOST_CONFIRMATIONS] or [nearest])[-1], max(1, len(hopeful[:_MOST_CONFIRMATIONS]))


def _followed(choices: PlanChoices, plan: Plan) -> Scenario:
    """The scenario with the plan carried out. A crew's search plan is extended to the new devices."""
    scenario, crews = choices.scenario(plan), choices.fixed.settings.crews
    if not (crews and crews.plan):
        return scenario
    data = scenario.document.data
    document = replace(
        scenario.document, data=data | {"crews": data["crews"] | {"plan": completed_plan(choices.network(plan))}}
    )
    return replace(scenario, document=document, settings=document.validate(type(scenario.settings)))


def _proof(problem: PlanningProblem, found: PlanSolution, plan: Plan, open_points: str | None) -> OptimalityProof:
    search, simulated = problem.search, problem.simulated
    found = replace(found, plan=plan, value=search.values[plan], bound=min(found.bound, search.values[plan]))
    if simulated:
        status, bound = "best_simulated" if found.proven else "best_tried", None
    else:
        status, bound = ("optimal", found.value) if found.proven else ("bounded", found.bound)
    gap = None if bound is None else float(np.divide(found.value - bound, found.value or 1))
    value = search.choices.investment(plan) if problem.quantity == "investment" else found.value
    reasons = problem.relaxation_gaps if status == "bounded" else ()
    return OptimalityProof(status, value, bound, gap, len(search.choices), len(search.values), reasons, open_points)

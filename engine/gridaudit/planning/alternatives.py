"""The alternatives to the chosen plan: the best of each size, the runners-up, and each candidate tie alone."""

import time

import numpy as np
import polars as pl

from gridaudit.model.messages import msg
from gridaudit.planning.choices import Plan, PlanConstraints
from gridaudit.planning.heuristics import neighbours
from gridaudit.planning.objective import ANNUAL_COST
from gridaudit.planning.plan_metrics import MetricsRow, with_metrics
from gridaudit.planning.problem import PlanningProblem
from gridaudit.planning.search import PlanSolution

_RUNNERS_UP = 5
_MOST_SMALLER_SIZES, _MOST_CURVE_POINTS = 12, 30
# The curve is not worth a long proof. Each of its points gets a few steps of search, and none on a large network.
_STEPS_FOR_A_POINT, _MOST_TERMS_FOR_STEPS = 60, 20_000


def cost_curve(problem: PlanningProblem, solution: PlanSolution, deadline: float) -> pl.DataFrame:
    """The best plan found of each size, up to three options beyond the chosen plan and further while the cost falls."""
    search, choices = problem.search, problem.search.choices
    budget, chosen_size = problem.constraints.budget, len(solution.plan)
    is_slow = problem.is_simulated or search.relaxation.size > _MOST_TERMS_FOR_STEPS
    smaller_sizes = np.linspace(0, chosen_size, min(chosen_size + 1, _MOST_SMALLER_SIZES)).round().astype(int)
    sizes = sorted({*smaller_sizes.tolist(), *range(chosen_size, chosen_size + 4)})
    points: dict[int, PlanSolution] = {}
    for size in sizes:  # the list grows while the cost falls
        constraints = PlanConstraints(size, budget)
        if not constraints.allow(choices, choices.cheapest(size)):
            break
        if size == chosen_size:
            points[size] = solution
        elif size == 0:
            points[size] = search.empty_solution()
        elif time.monotonic() < deadline:
            search.progress(msg("Tracing the cost curve"), len(points), len(sizes))
            points[size] = search.best(constraints, deadline, 0 if is_slow else _STEPS_FOR_A_POINT)
        if size == sizes[-1] and size in points and len(sizes) < _MOST_CURVE_POINTS:
            costs = [problem.row(point.plan)[ANNUAL_COST] or 0.0 for point in points.values()]
            least_is_among_last_two = int(np.argmin(costs)) >= max(len(costs) - 2, 1)
            if least_is_among_last_two:
                sizes.append(size + 1)
    plans = [search.ranked(PlanConstraints(size, budget))[0] for size in points]
    proven = [point.proven and not problem.is_simulated for point in points.values()]
    return _plans_table(problem, plans, pl.DataFrame({"id": [str(size) for size in points], "proven": proven}))


def runners_up(problem: PlanningProblem, plan: Plan) -> pl.DataFrame:
    """The chosen plan, then the best others that were tried, among them its most promising neighbours."""
    search, constraints = problem.search, problem.constraints
    if not problem.is_simulated:
        for neighbour in neighbours(search.choices, search.relaxation, constraints, plan, 2 * _RUNNERS_UP):
            search.value(neighbour)
    others = [other for other in search.ranked(constraints) if other != plan]
    plans = [plan, *others[:_RUNNERS_UP]]
    return _plans_table(problem, plans, pl.DataFrame({"id": [str(rank) for rank in range(1, len(plans) + 1)]}))


def rank_ties(problem: PlanningProblem, deadline: float) -> pl.DataFrame:
    """Each candidate built alone, best first. Those that there was no time for come last, without figures."""
    search, choices = problem.search, problem.search.choices
    by_bound = np.argsort(search.relaxation.lower_bounds_with_addition(()), kind="stable").tolist()
    for done, option in enumerate(by_bound):
        if done and time.monotonic() > deadline:
            break
        search.value((option,))
        search.progress(msg("Ranking the ties"), done, len(choices))
    ranked = [option for (option,) in search.ranked(PlanConstraints(count=1))]
    untried = [option for option in by_bound if (option,) not in search.values]
    rows = [_appraised_row(problem, (option,)) for option in ranked] + [{} for _ in untried]
    ranks = pl.Series("rank", range(1, len(ranked) + 1), pl.Int64).extend_constant(None, len(untried))
    return with_metrics(choices.options[ranked + untried].drop("action", "cost").insert_column(1, ranks), rows)


def _appraised_row(problem: PlanningProblem, plan: Plan) -> MetricsRow:
    row = problem.row(plan)
    appraisal = problem.metrics.appraisal(plan, problem.row(()), row)
    return row | {"net_present_value": appraisal.net_present_value if appraisal else None}


def _plans_table(problem: PlanningProblem, plans: list[Plan], labels: pl.DataFrame) -> pl.DataFrame:
    labels = labels.with_columns(
        count=pl.Series([len(plan) for plan in plans]),
        plan=pl.Series([problem.metrics.describe(plan) for plan in plans]),
    )
    return with_metrics(labels, [_appraised_row(problem, plan) for plan in plans])

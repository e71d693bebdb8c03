"""What lies around the chosen plan: the best of each size, the runners-up, and each candidate tie alone."""

import time

import numpy as np
import polars as pl

from gridaudit.planning.choices import Plan, PlanConstraints
from gridaudit.planning.heuristics import neighbours
from gridaudit.planning.objective import ANNUAL_COST
from gridaudit.planning.plan_metrics import MetricsRow, figure_table
from gridaudit.planning.problem import PlanningProblem
from gridaudit.planning.search import PlanSolution

RUNNERS_UP = 5
_MOST_POINTS = 30
# The curve is not worth a long proof: each of its points gets so many steps, and none on a large network.
_STEPS, _LARGE = 60, 20_000


def cost_curve(problem: PlanningProblem, found: PlanSolution, deadline: float) -> pl.DataFrame:
    """The best plan found of each size: to three beyond the chosen one, and on while the annual cost falls."""
    search, budget, chosen = problem.search, problem.constraints.budget, len(found.plan)
    choices, points = search.choices, {}
    steps = 0 if problem.simulated or len(search.relaxation.weight) > _LARGE else _STEPS
    counts = sorted(
        {*np.linspace(0, chosen, min(chosen + 1, 12)).round().astype(int).tolist(), *range(chosen, chosen + 4)}
    )
    for count in counts:  # the list grows while the cost falls
        constraints = PlanConstraints(count, budget)
        if not constraints.allow(choices, choices.cheapest(count)):
            break
        if count == chosen:
            points[count] = found
        elif count == 0 or time.monotonic() < deadline:
            search.progress("Tracing the cost curve", len(points), len(counts))
            points[count] = (
                search.best(constraints, deadline, steps) if count else PlanSolution((), *[search.value(())] * 2)
            )
        if count == counts[-1] and len(counts) < _MOST_POINTS and count in points:
            costs = [problem.row(point.plan)[ANNUAL_COST] or 0.0 for point in points.values()]
            if int(np.argmin(costs)) >= max(len(costs) - 2, 1):
                counts.append(count + 1)
    plans = [search.ranked(PlanConstraints(count, budget))[0] for count in points]
    proven = [point.proven and not problem.simulated for point in points.values()]
    return _table(problem, plans, pl.DataFrame({"id": [str(count) for count in points], "proven": proven}))


def runners_up(problem: PlanningProblem, plan: Plan) -> pl.DataFrame:
    """The chosen plan, then the best others that were tried, among them its most promising neighbours."""
    search, constraints = problem.search, problem.constraints
    if not problem.simulated:
        for other in neighbours(search.choices, search.relaxation, constraints, plan, 2 * RUNNERS_UP):
            search.value(other)
    plans = [plan, *[other for other in search.ranked(constraints) if other != plan][:RUNNERS_UP]]
    return _table(problem, plans, pl.DataFrame({"id": [str(rank) for rank in range(1, len(plans) + 1)]}))


def rank_ties(problem: PlanningProblem, deadline: float) -> pl.DataFrame:
    """Each candidate built alone, best first. Those that there was no time for come last, without figures."""
    search, choices = problem.search, problem.search.choices
    promising = np.argsort(search.relaxation.lower_bounds_with_addition(()), kind="stable").tolist()
    for done, option in enumerate(promising):
        if done and time.monotonic() > deadline:
            break
        search.value((option,))
        search.progress("Ranking the ties", done, len(choices))
    ranked = [option for (option,) in search.ranked(PlanConstraints(1))]
    rest = [option for option in promising if (option,) not in search.values]
    rows = [_with_worth(problem, (option,)) for option in ranked]
    ranks = pl.Series("rank", [*range(1, len(ranked) + 1), *[None] * len(rest)], pl.Int64)
    leading = choices.options[ranked + rest].drop("action", "cost").insert_column(1, ranks)
    return figure_table(leading, [*rows, *[{}] * len(rest)], rows[0])


def _with_worth(problem: PlanningProblem, plan: Plan) -> MetricsRow:
    row = problem.row(plan)
    appraisal = problem.metrics.appraisal(plan, problem.row(()), row)
    return row | {"net_present_value": appraisal.net_present_value if appraisal else None}


def _table(problem: PlanningProblem, plans: list[Plan], leading: pl.DataFrame) -> pl.DataFrame:
    rows = [_with_worth(problem, plan) for plan in plans]
    leading = leading.with_columns(
        count=pl.Series([len(plan) for plan in plans]),
        plan=pl.Series([problem.metrics.describe(plan) for plan in plans]),
    )
    return figure_table(leading, rows, rows[0])

"""Greedy and local search on the lower bound alone, which find good plans without predicting any."""

import time
from collections.abc import Iterator

import numpy as np

from gridaudit.ledger.arrays import Floats
from gridaudit.planning.choices import Plan, PlanChoices, PlanConstraints, with_option, without_option
from gridaudit.planning.lower_bound.covering import CoveringRelaxation

_EXCHANGE_PASSES = 2
_MOST_ADDITIONS_CHECKED = 30
_CHOSEN_DESPITE_DEADLINE = 30


def addition_bounds(
    choices: PlanChoices, relaxation: CoveringRelaxation, constraints: PlanConstraints, plan: Plan
) -> Floats:
    """For each option, a lower bound on the plan with it added. It is infinite if the option cannot be added."""
    over_budget = choices.investment(plan) + choices.price > constraints.max_investment
    return np.where(choices.compatible_with(plan) & ~over_budget, relaxation.lower_bounds_with_addition(plan), np.inf)


def _best_addition(
    choices: PlanChoices, relaxation: CoveringRelaxation, constraints: PlanConstraints, plan: Plan
) -> tuple[Plan, float]:
    """The plan with one more option that has the least bound, and that bound.

    `addition_bounds` overlooks what a moved device stops covering, so the most promising options are evaluated in full.
    """
    estimates = addition_bounds(choices, relaxation, constraints, plan)
    best_plan, best_bound = plan, np.inf
    for option in np.argsort(estimates, kind="stable")[:_MOST_ADDITIONS_CHECKED]:
        if estimates[option] >= best_bound * (1 - 1e-12):
            break
        larger = with_option(plan, option)
        bound = relaxation.lower_bound(larger)
        if bound < best_bound:
            best_plan, best_bound = larger, bound
    return best_plan, best_bound


def greedy(choices: PlanChoices, relaxation: CoveringRelaxation, constraints: PlanConstraints, deadline: float) -> Plan:
    """Add the option that lowers the bound most, until the count is reached or, without a count, none lowers it."""
    plan: Plan = ()
    while len(plan) != constraints.count:
        if len(plan) >= _CHOSEN_DESPITE_DEADLINE and time.monotonic() > deadline:
            break
        larger, bound = _best_addition(choices, relaxation, constraints, plan)
        if bound == np.inf:
            break
        if constraints.count is None and bound >= relaxation.lower_bound(plan) * (1 - 1e-9):
            break
        plan = larger
    return plan if constraints.allow(choices, plan) else choices.cheapest(constraints.count or 0)


def base_plans(plan: Plan, constraints: PlanConstraints) -> Iterator[Plan]:
    """The plan itself if the count is free, and the plan less each of its options.

    Adding one option to any of these gives a neighbour of the plan.
    """
    if constraints.count is None:
        yield plan
    for option in plan:
        yield without_option(plan, option)


def neighbours(
    choices: PlanChoices, relaxation: CoveringRelaxation, constraints: PlanConstraints, plan: Plan, most: int
) -> list[Plan]:
    """The plans with the lowest bounds among those that add, drop or exchange one option."""
    bound_of: dict[Plan, float] = {}
    for base in base_plans(plan, constraints):
        bounds = addition_bounds(choices, relaxation, constraints, base)
        for option in np.argsort(bounds, kind="stable")[: most + 1]:
            if np.isfinite(bounds[option]):
                bound_of[with_option(base, option)] = bounds[option]
        if constraints.count is None:
            bound_of[base] = relaxation.lower_bound(base)
    bound_of.pop(plan, None)
    return sorted(bound_of, key=lambda neighbour: bound_of[neighbour])[:most]


def initial_plan(
    choices: PlanChoices, relaxation: CoveringRelaxation, constraints: PlanConstraints, deadline: float
) -> Plan:
    """The greedy plan, improved by exchanging each of its options in turn for the best alternative."""
    plan = greedy(choices, relaxation, constraints, deadline)
    for _ in range(_EXCHANGE_PASSES):
        for option in tuple(plan):
            if time.monotonic() > deadline:
                return plan
            exchanged, bound = _best_addition(choices, relaxation, constraints, without_option(plan, option))
            if exchanged != plan and bound < relaxation.lower_bound(plan):
                plan = exchanged
    return plan

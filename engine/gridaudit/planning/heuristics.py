"""Good plans found quickly on the floor alone, and the plans next to a given one."""

import time
from collections.abc import Iterator

import numpy as np

from gridaudit.ledger.arrays import Floats
from gridaudit.planning.choices import Plan, PlanChoices, PlanConstraints
from gridaudit.planning.lower_bound.covering import CoveringRelaxation

_PASSES = 2
_MOST_CHECKED = 30
_ALWAYS = 30  # options that are chosen however little time there is


def with_option(plan: Plan, option: int) -> Plan:
    return tuple(sorted((*plan, int(option))))


def addition_bounds(
    choices: PlanChoices, relaxation: CoveringRelaxation, constraints: PlanConstraints, plan: Plan
) -> Floats:
    """For each option, a floor under the plan with it; infinite if it does not fit the plan or the budget."""
    fits = choices.compatible_with(plan) & ~(choices.investment(plan) + choices.price > constraints.max_investment)
    return np.where(fits, relaxation.lower_bounds_with_addition(plan), np.inf)


def _best_addition(
    choices: PlanChoices, relaxation: CoveringRelaxation, constraints: PlanConstraints, plan: Plan
) -> tuple[Plan, float]:
    """`addition_bounds` can flatter a move, so the most promising options have their own floors worked out."""
    promises, best, least = addition_bounds(choices, relaxation, constraints, plan), plan, np.inf
    for option in np.argsort(promises, kind="stable")[:_MOST_CHECKED]:
        if promises[option] >= least * (1 - 1e-12):
            break
        if (bound := relaxation.lower_bound(larger := with_option(plan, option))) < least:
            best, least = larger, bound
    return best, least


def greedy(choices: PlanChoices, relaxation: CoveringRelaxation, constraints: PlanConstraints, deadline: float) -> Plan:
    """Take the option that helps most, until the count is reached or none helps."""
    plan: Plan = ()
    while len(plan) != constraints.count:
        if len(plan) >= _ALWAYS and time.monotonic() > deadline:
            break
        larger, bound = _best_addition(choices, relaxation, constraints, plan)
        if bound >= (relaxation.lower_bound(plan) * (1 - 1e-9) if constraints.count is None else np.inf):
            break
        plan = larger
    return plan if constraints.allow(choices, plan) else choices.cheapest(constraints.count or 0)


def base_plans(plan: Plan, constraints: PlanConstraints) -> Iterator[Plan]:
    """The plans to which one option is added to make a neighbour of this one."""
    if constraints.count is None:
        yield plan
    for index in range(len(plan)):
        yield plan[:index] + plan[index + 1 :]


def neighbours(
    choices: PlanChoices, relaxation: CoveringRelaxation, constraints: PlanConstraints, plan: Plan, most: int
) -> list[Plan]:
    """The plans with the lowest floors among those that add, drop or exchange one option."""
    found: dict[Plan, float] = {}
    for base in base_plans(plan, constraints):
        bounds = addition_bounds(choices, relaxation, constraints, base)
        best = np.argsort(bounds, kind="stable")[: most + 1]
        found |= {with_option(base, option): bounds[option] for option in best if np.isfinite(bounds[option])}
        if constraints.count is None:
            found[base] = relaxation.lower_bound(base)
    found.pop(plan, None)
    return sorted(found, key=found.__getitem__)[:most]


def initial_plan(
    choices: PlanChoices, relaxation: CoveringRelaxation, constraints: PlanConstraints, deadline: float
) -> Plan:
    """The greedy plan, with each of its options exchanged in turn for the best."""
    plan = greedy(choices, relaxation, constraints, deadline)
    for _ in range(_PASSES):
        for option in tuple(plan):
            if time.monotonic() > deadline:
                return plan
            base = tuple(each for each in plan if each != option)
            other, bound = _best_addition(choices, relaxation, constraints, base)
            if other != plan and bound < relaxation.lower_bound(plan):
                plan = other
    return plan

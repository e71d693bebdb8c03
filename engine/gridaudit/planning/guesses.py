"""Good plans found quickly on the floor alone, and the plans next to a given one."""

import time
from collections.abc import Iterator

import numpy as np

from gridaudit.ledger.arrays import Floats
from gridaudit.planning.choices import Choices, Limits, Plan
from gridaudit.planning.floor.cover import Cover

_PASSES = 2
_MOST_CHECKED = 30
_ALWAYS = 30  # options that are chosen however little time there is


def joined(plan: Plan, option: int) -> Plan:
    return tuple(sorted((*plan, int(option))))


def additions(choices: Choices, cover: Cover, limits: Limits, plan: Plan) -> Floats:
    """For each option, a floor under the plan with it; infinite if it does not fit the plan or the budget."""
    fits = choices.free_after(plan) & ~(choices.investment(plan) + choices.price > limits.ceiling)
    return np.where(fits, cover.floors_with_one_more(plan), np.inf)


def _best_addition(choices: Choices, cover: Cover, limits: Limits, plan: Plan) -> tuple[Plan, float]:
    """`additions` can flatter a move, so the most promising options have their own floors worked out."""
    promises, best, least = additions(choices, cover, limits, plan), plan, np.inf
    for option in np.argsort(promises, kind="stable")[:_MOST_CHECKED]:
        if promises[option] >= least * (1 - 1e-12):
            break
        if (floor := cover.floor(larger := joined(plan, option))) < least:
            best, least = larger, floor
    return best, least


def greedy(choices: Choices, cover: Cover, limits: Limits, deadline: float) -> Plan:
    """Take the option that helps most, until the count is reached or none helps."""
    plan: Plan = ()
    while len(plan) != limits.count:
        if len(plan) >= _ALWAYS and time.monotonic() > deadline:
            break
        larger, floor = _best_addition(choices, cover, limits, plan)
        if floor >= (cover.floor(plan) * (1 - 1e-9) if limits.count is None else np.inf):
            break
        plan = larger
    return plan if limits.allow(choices, plan) else choices.cheapest(limits.count or 0)


def stems(plan: Plan, limits: Limits) -> Iterator[Plan]:
    """The plans to which one option is added to make a neighbour of this one."""
    if limits.count is None:
        yield plan
    for index in range(len(plan)):
        yield plan[:index] + plan[index + 1 :]


def neighbours(choices: Choices, cover: Cover, limits: Limits, plan: Plan, most: int) -> list[Plan]:
    """The plans with the lowest floors among those that add, drop or exchange one option."""
    found: dict[Plan, float] = {}
    for stem in stems(plan, limits):
        floors = additions(choices, cover, limits, stem)
        best = np.argsort(floors, kind="stable")[: most + 1]
        found |= {joined(stem, option): floors[option] for option in best if np.isfinite(floors[option])}
        if limits.count is None:
            found[stem] = cover.floor(stem)
    found.pop(plan, None)
    return sorted(found, key=found.__getitem__)[:most]


def first_guess(choices: Choices, cover: Cover, limits: Limits, deadline: float) -> Plan:
    """The greedy plan, with each of its options exchanged in turn for the best."""
    plan = greedy(choices, cover, limits, deadline)
    for _ in range(_PASSES):
        for option in tuple(plan):
            if time.monotonic() > deadline:
                return plan
            stem = tuple(each for each in plan if each != option)
            other, floor = _best_addition(choices, cover, limits, stem)
            if other != plan and floor < cover.floor(plan):
                plan = other
    return plan

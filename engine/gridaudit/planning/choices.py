"""The options that a plan is made of, and the constraints on their number and cost."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, combinations
from math import comb

import numpy as np
import polars as pl

from gridaudit.ledger.arrays import Bools, Floats, Ints
from gridaudit.network.network import Network
from gridaudit.read.scenario import Scenario

Plan = tuple[int, ...]
"""The options that a plan takes, as row numbers of `PlanChoices.options` in rising order."""

_TOO_MANY_TO_LIST = 10**12


@dataclass(frozen=True, eq=False)
class PlanChoices:
    """Everything that a plan may do to one network."""

    options: pl.DataFrame
    """A row for each thing that can be done, with its `action`, `id` and `cost`, as plan.csv shows it."""
    resources: Ints
    """Two numbers for each option, such as those of its device and its place. No two options of a plan share one."""
    equipment: pl.DataFrame
    """For each option, the device or tie that it leaves in the network."""
    fixed: Network
    """The network without the devices that may be moved."""
    network: Callable[[Plan], Network]
    """Gives the network with a plan carried out. It is quick, since nothing is compiled again."""
    scenario: Callable[[Plan], Scenario]
    """Gives the scenario with a plan carried out, for writing."""

    def __len__(self) -> int:
        return self.options.height

    @property
    def of_ties(self) -> bool:
        return "from_at" in self.equipment.columns

    @cached_property
    def price(self) -> Floats:
        """The price of each option, or NaN where none is given."""
        return self.options["cost"].to_numpy()

    @cached_property
    def is_new(self) -> Bools:
        """Whether each option adds equipment, which needs upkeep."""
        return (self.options["action"] != "move").to_numpy()

    def investment(self, plan: Plan) -> float:
        return float(self.price[list(plan)].sum())

    def compatible_with(self, plan: Plan) -> Bools:
        """Whether each option can be added to the plan."""
        return np.asarray(~np.isin(self.resources, self.resources[list(plan)]).any(axis=1))

    def cheapest(self, count: int) -> Plan:
        """The `count` cheapest options that are compatible, or as many as there are."""
        taken: set[int] = set()
        plan: list[int] = []
        for option in np.argsort(self.price, kind="stable").tolist():
            if len(plan) == count:
                break
            resources = self.resources[option].tolist()
            if taken.isdisjoint(resources):
                plan.append(option)
                taken.update(resources)
        return tuple(sorted(plan))


@dataclass(frozen=True)
class PlanConstraints:
    """Exactly `count` options, for at most `budget`. None leaves either free."""

    count: int | None = None
    budget: float | None = None

    @property
    def max_investment(self) -> float:
        """The budget, with room for the rounding of a sum of prices."""
        return np.inf if self.budget is None else self.budget * (1 + 1e-12) + 1e-9

    def allow(self, choices: PlanChoices, plan: Plan) -> bool:
        over_budget = choices.investment(plan) > self.max_investment  # False for an unknown price
        return self.count in (None, len(plan)) and not over_budget


def with_option(plan: Plan, option: int) -> Plan:
    return tuple(sorted((*plan, int(option))))


def without_option(plan: Plan, option: int) -> Plan:
    return tuple(other for other in plan if other != option)


def nearest_feasible(choices: PlanChoices, constraints: PlanConstraints) -> PlanConstraints:
    """The constraints, with the count lowered to what fits and the budget raised to the least that buys a plan."""
    cheapest = choices.cheapest(1 if constraints.count is None else constraints.count)
    count = None if constraints.count is None else len(cheapest)
    if choices.investment(cheapest) > constraints.max_investment:
        return PlanConstraints(count, choices.investment(cheapest))
    return PlanConstraints(count, constraints.budget)


def count_plans(choices: PlanChoices, sizes: range) -> int:
    """An upper bound on the number of plans of these sizes. Counting stops once they are far too many to list."""
    total = 0
    for size in sizes:
        total += comb(len(choices), size)
        if total > _TOO_MANY_TO_LIST:
            break
    return total


def list_plans(choices: PlanChoices, constraints: PlanConstraints, sizes: range) -> Iterator[Ints]:
    """For each size, an array with a row for every plan whose options are compatible and within the budget."""
    for size in sizes:
        flat = np.fromiter(chain.from_iterable(combinations(range(len(choices)), size)), np.int64)
        plans = flat.reshape(comb(len(choices), size), size)
        resources = np.sort(choices.resources[plans].reshape(len(plans), 2 * size), axis=1)
        compatible = (np.diff(resources, axis=1) > 0).all(axis=1)
        over_budget = choices.price[plans].sum(axis=1) > constraints.max_investment
        yield plans[compatible & ~over_budget]


def unused_names(wanted: pl.Series, taken: pl.Series) -> pl.Series:
    """The names, with `+` after those that are taken or repeated.

    >>> unused_names(pl.Series(["a", "b", "b"]), taken=pl.Series(["a"])).to_list()
    ['a+', 'b', 'b+']
    """
    while (clash := wanted.is_in(taken.implode()) | ~wanted.is_first_distinct()).any():
        wanted = (wanted + "+").zip_with(clash, wanted)
    return wanted

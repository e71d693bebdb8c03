"""What a plan may be made of, and which plans a request allows."""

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
"""Rows of `PlanChoices.options`, in rising order."""


@dataclass(frozen=True, eq=False)
class PlanChoices:
    """`options` has a row for each thing that can be done, with its `action`, `id` and `cost`, as plan.csv shows it.

    Each option has two `resources`, such as the place and the device that it takes; no two options of a plan share one.
    `equipment` has, for each option, the device or tie that it leaves in the network. `fixed` is the network less the
    devices that may be moved. `network` gives a plan's network at once; `scenario` gives it as tables.
    """

    options: pl.DataFrame
    resources: Ints
    equipment: pl.DataFrame
    fixed: Network
    network: Callable[[Plan], Network]
    scenario: Callable[[Plan], Scenario]

    def __len__(self) -> int:
        return self.options.height

    @property
    def of_ties(self) -> bool:
        return "from_at" in self.equipment.columns

    @cached_property
    def price(self) -> Floats:
        """NaN where it is not given."""
        return self.options["cost"].to_numpy()

    @cached_property
    def is_new(self) -> Bools:
        """Whether it adds equipment, which needs upkeep."""
        return (self.options["action"] != "move").to_numpy()

    def investment(self, plan: Plan) -> float:
        return float(self.price[list(plan)].sum())

    def compatible_with(self, plan: Plan) -> Bools:
        """The options that can join the plan."""
        return np.asarray(~np.isin(self.resources, self.resources[list(plan)]).any(axis=1))

    def cheapest(self, count: int) -> Plan:
        """So many options at the least price, or as many as fit together."""
        taken: set[int] = set()
        plan: list[int] = []
        for option in np.argsort(self.price, kind="stable").tolist():
            if len(plan) < count and taken.isdisjoint(resources := self.resources[option].tolist()):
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
        return self.count in (None, len(plan)) and not choices.investment(plan) > self.max_investment


def nearest_feasible(choices: PlanChoices, constraints: PlanConstraints) -> PlanConstraints:
    """The limits themselves if some plan does something within them, else the nearest that one does."""
    plan = choices.cheapest(1 if constraints.count is None else constraints.count)
    short = choices.investment(plan) > constraints.max_investment
    return PlanConstraints(
        None if constraints.count is None else len(plan), choices.investment(plan) if short else constraints.budget
    )


def count_plans(choices: PlanChoices, sizes: range) -> int:
    """No more plans than this have one of these sizes. Counting stops once it is beyond any listing."""
    total = 0
    for size in sizes:
        if (total := total + comb(len(choices), size)) > 10**12:
            break
    return total


def list_plans(choices: PlanChoices, constraints: PlanConstraints, sizes: range) -> Iterator[Ints]:
    """For each size, all the plans that fit together and within the budget, one a row."""
    for size in sizes:
        flat = np.fromiter(chain.from_iterable(combinations(range(len(choices)), size)), np.int64)
        plans = flat.reshape(comb(len(choices), size), size)
        resources = np.sort(choices.resources[plans].reshape(len(plans), 2 * size), axis=1)
        yield plans[
            (np.diff(resources, axis=1) > 0).all(axis=1)
            & ~(choices.price[plans].sum(axis=1) > constraints.max_investment)
        ]


def unused_names(wanted: pl.Series, taken: pl.Series) -> pl.Series:
    """The names, with `+` after those that are taken or repeated."""
    while (clash := wanted.is_in(taken.implode()) | ~wanted.is_first_distinct()).any():
        wanted = (wanted + "+").zip_with(clash, wanted)
    return wanted

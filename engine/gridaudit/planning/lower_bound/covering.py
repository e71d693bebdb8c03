"""The covering problem that gives a lower bound on the objective of any plan."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from gridaudit.ledger.arrays import Floats, Ints, sum_by_group
from gridaudit.planning.choices import Plan

Sparse = Any  # a scipy.sparse.csr_array
_CELLS_AT_ONCE = 200_000


@dataclass(frozen=True, eq=False)
class CoveringRelaxation:
    """With `x` holding 1 for each option of a plan and 0 for the others, the plan's lower bound is

        constant + option_cost @ x + weight @ max(0, demand - paths @ counts @ x)

    Each term of the last sum is some load that some faults leave without supply for some time. It costs its `weight`
    unless the plan covers it, by putting a device on the path between the fault and the load. `demand` is 1, less what
    is covered today by devices that a plan may move away.

    The coverage matrix `paths @ counts` would be large, since a path passes many candidate places, so it is kept as two
    factors. `counts @ x` is the number of chosen devices between the source and each block. The number on a path is
    then a difference of such counts, and a row of `paths` has only a few entries.

    Terms of neighbouring faults have the same `group`. The master problem has one variable for each group.
    """

    constant: float
    option_cost: Floats
    weight: Floats
    demand: Floats
    group: Ints
    paths: Sparse
    counts: Sparse

    @cached_property
    def group_count(self) -> int:
        return int(self.group.max(initial=-1)) + 1

    def plus(self, other: "CoveringRelaxation") -> "CoveringRelaxation":
        """The relaxation whose bound is the sum of the two bounds."""
        from scipy.sparse import block_diag, vstack

        return CoveringRelaxation(
            self.constant + other.constant,
            self.option_cost + other.option_cost,
            np.concatenate([self.weight, other.weight]),
            np.concatenate([self.demand, other.demand]),
            np.concatenate([self.group, self.group_count + other.group]),
            block_diag([self.paths, other.paths], format="csr"),
            vstack([self.counts, other.counts], format="csr"),
        )

    def vector(self, plan: Plan) -> Floats:
        """The plan as the vector `x`."""
        x = np.zeros(len(self.option_cost))
        x[list(plan)] = 1
        return x

    def uncovered(self, x: Floats) -> Floats:
        """The share of each term that `x` leaves uncovered."""
        shortfall: Floats = self.demand - self.paths @ (self.counts @ x)
        return np.where(shortfall > 1e-12, shortfall, 0.0)

    def lower_bound(self, plan: Plan) -> float:
        x = self.vector(plan)
        return float(self.constant + self.option_cost @ x + (self.weight * self.uncovered(x)).sum())

    def lower_bounds(self, plans: Ints) -> Floats:
        """The lower bounds of many plans of one size. Each row of `plans` lists the options of one."""
        coverage = np.ascontiguousarray((self.paths @ self.counts).T.toarray())
        bounds: Floats = self.constant + self.option_cost[plans].sum(axis=1)
        step = max(1, _CELLS_AT_ONCE // max(1, len(self.weight)))
        for start in range(0, len(plans), step):
            batch = plans[start : start + step]
            shortfall = np.tile(self.demand, (len(batch), 1))
            for options in batch.T:
                shortfall -= coverage[options]
            bounds[start : start + step] += np.einsum("pt,t->p", np.maximum(shortfall, 0), self.weight)
        return bounds

    def lower_bounds_with_addition(self, plan: Plan) -> Floats:
        """For each option, a lower bound on the plan with that option added.

        The bound is convex in `x`, so one subgradient at the plan serves for all options at once.
        """
        x = self.vector(plan)
        uncovered = self.uncovered(x)
        subgradient: Floats = self.option_cost - ((self.weight * (uncovered > 0)) @ self.paths) @ self.counts
        return self.constant + float(self.option_cost @ x + (self.weight * uncovered).sum()) + subgradient

    def cuts(self, x: Floats) -> tuple[Floats, Sparse]:
        """The intercepts and slopes of a Benders cut for each group.

        `intercept - slope @ y` is at most the cost of the group's terms for any `y`, and equals it for `y = x`.
        """
        from scipy.sparse import csr_array

        terms = np.flatnonzero(self.uncovered(x))
        weight, group = self.weight[terms], self.group[terms]
        weights_by_group = csr_array((weight, (group, terms)), shape=(self.group_count, len(self.weight)))
        intercepts = sum_by_group(group, weight * self.demand[terms], self.group_count)
        return intercepts, weights_by_group @ self.paths @ self.counts


def trivial_relaxation(option_cost: Floats) -> CoveringRelaxation:
    """A relaxation without terms. Its bound is the cost of the options, which holds because no index is negative."""
    from scipy.sparse import csr_array

    return CoveringRelaxation(
        constant=0.0,
        option_cost=option_cost,
        weight=np.zeros(0),
        demand=np.zeros(0),
        group=np.zeros(0, np.int64),
        paths=csr_array((0, 1)),
        counts=csr_array((1, len(option_cost))),
    )

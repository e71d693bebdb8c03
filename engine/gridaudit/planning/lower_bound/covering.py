"""A floor under the objective of every plan, in the form of a covering problem."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from gridaudit.ledger.arrays import Floats, Ints, sum_by_group
from gridaudit.planning.choices import Plan

Sparse = Any  # a scipy.sparse.csr_array


@dataclass(frozen=True, eq=False)
class CoveringRelaxation:
    """For options `x`, the bound is `constant + option_cost @ x + weight @ max(0, need - legs @ sums @ x)`.

    A term is some load that some faults leave without supply for some time, unless the plan has something on the way
    between them. `sums` adds up the options along the tree, so that any way is a few entries of `legs`. `group` puts
    terms of neighbouring faults together.
    """

    constant: float
    option_cost: Floats
    weight: Floats
    need: Floats
    group: Ints
    legs: Sparse
    sums: Sparse

    @cached_property
    def groups(self) -> int:
        return int(self.group.max(initial=-1)) + 1

    def plus(self, other: "CoveringRelaxation") -> "CoveringRelaxation":
        from scipy.sparse import block_diag, vstack

        return CoveringRelaxation(
            self.constant + other.constant,
            self.option_cost + other.option_cost,
            np.concatenate([self.weight, other.weight]),
            np.concatenate([self.need, other.need]),
            np.concatenate([self.group, self.groups + other.group]),
            block_diag([self.legs, other.legs], format="csr"),
            vstack([self.sums, other.sums], format="csr"),
        )

    def vector(self, plan: Plan) -> Floats:
        x = np.zeros(len(self.option_cost))
        x[list(plan)] = 1
        return x

    def uncovered(self, x: Floats) -> Floats:
        left: Floats = self.need - self.legs @ (self.sums @ x)
        return np.where(left > 1e-12, left, 0.0)

    def lower_bound(self, plan: Plan) -> float:
        x = self.vector(plan)
        return float(self.constant + self.option_cost @ x + (self.weight * self.uncovered(x)).sum())

    def lower_bounds(self, plans: Ints) -> Floats:
        """The floor of each row of options."""
        relaxations = np.ascontiguousarray((self.legs @ self.sums).T.toarray())
        found: Floats = self.constant + self.option_cost[plans].sum(axis=1)
        step = max(1, 200_000 // max(1, len(self.weight)))
        for start in range(0, len(plans), step):
            rows = plans[start : start + step]
            left = np.tile(self.need, (len(rows), 1))
            for options in rows.T:
                left -= relaxations[options]
            found[start : start + step] += np.einsum("pt,t->p", np.maximum(left, 0), self.weight)
        return found

    def lower_bounds_with_addition(self, plan: Plan) -> Floats:
        """For each option, a floor under the plan with that option added."""
        x = self.vector(plan)
        left = self.uncovered(x)
        slope: Floats = self.option_cost - ((self.weight * (left > 0)) @ self.legs) @ self.sums
        return self.constant + float(self.option_cost @ x + (self.weight * left).sum()) + slope

    def cuts(self, x: Floats) -> tuple[Floats, Sparse]:
        """For each group, `height - slope @ y` is at most the group's sum at any `y`, and equals it at `x`."""
        from scipy.sparse import csr_array

        terms = np.flatnonzero(self.uncovered(x))
        weight, group = self.weight[terms], self.group[terms]
        members = csr_array((weight, (group, terms)), shape=(self.groups, len(self.weight)))
        return sum_by_group(group, weight * self.need[terms], self.groups), members @ self.legs @ self.sums


def trivial_relaxation(option_cost: Floats) -> CoveringRelaxation:
    """The floor that knows only that no index is negative."""
    from scipy.sparse import csr_array

    nothing = np.zeros(0)
    return CoveringRelaxation(
        0.0, option_cost, nothing, nothing, np.zeros(0, np.int64), csr_array((0, 1)), csr_array((1, len(option_cost)))
    )

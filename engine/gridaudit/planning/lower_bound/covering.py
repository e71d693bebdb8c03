"""The covering problem that gives a lower bound on the objective of any plan."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from gridaudit.ledger.arrays import NONE, Floats, Groups, Ints, sum_by_group
from gridaudit.planning.choices import Plan

Sparse = Any  # a scipy.sparse.csr_array
_CELLS_AT_ONCE = 200_000
_NEGLIGIBLE, _TIE_BREAK = 1e-12, 1e-13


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

    A load that depends on a tie within its feeder needs devices on several paths at once. `requirement` then names a
    list of further rows in `needed`, and the term is as uncovered as the least covered of those and its own `row`. The
    bound stays convex in `x`. For other terms, `requirement` is NONE.

    Terms of neighbouring faults have the same `group`. The master problem has one variable for each group.
    """

    constant: float
    option_cost: Floats
    weight: Floats
    row: Ints
    requirement: Ints
    group: Ints
    needed: Groups
    demand: Floats
    paths: Sparse
    counts: Sparse

    @cached_property
    def group_count(self) -> int:
        return int(self.group.max(initial=-1)) + 1

    @property
    def size(self) -> int:
        """A measure of the work of evaluating one plan."""
        return len(self.weight) + len(self.needed.members)

    def plus(self, other: "CoveringRelaxation") -> "CoveringRelaxation":
        """The relaxation whose bound is the sum of the two bounds. The other's terms have one row each."""
        from scipy.sparse import block_diag, vstack

        assert not other.needed.size
        return CoveringRelaxation(
            constant=self.constant + other.constant,
            option_cost=self.option_cost + other.option_cost,
            weight=np.concatenate([self.weight, other.weight]),
            row=np.concatenate([self.row, len(self.demand) + other.row]),
            requirement=np.concatenate([self.requirement, other.requirement]),
            group=np.concatenate([self.group, self.group_count + other.group]),
            needed=self.needed,
            demand=np.concatenate([self.demand, other.demand]),
            paths=block_diag([self.paths, other.paths], format="csr"),
            counts=vstack([self.counts, other.counts], format="csr"),
        )

    def vector(self, plan: Plan) -> Floats:
        """The plan as the vector `x`."""
        x = np.zeros(len(self.option_cost))
        x[list(plan)] = 1
        return x

    def lower_bound(self, plan: Plan) -> float:
        x = self.vector(plan)
        return float(self.constant + self.option_cost @ x + (self.weight * self._uncovered(self._shortfall(x))).sum())

    def lower_bounds(self, plans: Ints) -> Floats:
        """The lower bounds of many plans of one size. Each row of `plans` lists the options of one."""
        coverage = np.ascontiguousarray((self.paths @ self.counts).T.toarray())
        bounds: Floats = self.constant + self.option_cost[plans].sum(axis=1)
        step = max(1, _CELLS_AT_ONCE // max(1, self.size))
        for start in range(0, len(plans), step):
            batch = plans[start : start + step]
            shortfall = np.tile(self.demand, (len(batch), 1))
            for options in batch.T:
                shortfall -= coverage[options]
            bounds[start : start + step] += np.einsum("pt,t->p", self._uncovered(shortfall), self.weight)
        return bounds

    def lower_bounds_with_addition(self, plan: Plan) -> Floats:
        """For each option, a lower bound on the plan with that option added.

        The bound is convex in `x`, so one subgradient at the plan serves for all options at once.
        """
        terms, rows = self._uncovered_rows(self.vector(plan))
        by_row = sum_by_group(rows, self.weight[terms], len(self.demand))
        subgradient: Floats = self.option_cost - (by_row @ self.paths) @ self.counts
        return self.lower_bound(plan) + subgradient

    def cuts(self, x: Floats) -> tuple[Floats, Sparse]:
        """The intercepts and slopes of a Benders cut for each group.

        `intercept - slope @ y` is at most the cost of the group's terms for any `y`, and equals it for `y = x`.
        """
        from scipy.sparse import csr_array

        terms, rows = self._uncovered_rows(x)
        weight, group = self.weight[terms], self.group[terms]
        weights_by_group = csr_array((weight, (group, rows)), shape=(self.group_count, len(self.demand)))
        intercepts = sum_by_group(group, weight * self.demand[rows], self.group_count)
        return intercepts, weights_by_group @ self.paths @ self.counts

    def _shortfall(self, x: Floats) -> Floats:
        shortfall: Floats = self.demand - self.paths @ (self.counts @ x)
        return shortfall

    def _uncovered(self, shortfall: Floats) -> Floats:
        """The share of each term that is uncovered, from the shortfall of each row. Both run along the last axis."""
        if self.needed.size:
            worst = np.maximum.reduceat(shortfall[..., self.needed.members], self.needed.offsets[:-1], axis=-1)
            further = np.where(self.requirement == NONE, 0.0, worst[..., self.requirement])
            shortfall = np.maximum(shortfall[..., self.row], further)
        return np.where(shortfall > _NEGLIGIBLE, shortfall, 0.0)

    @cached_property
    def _options_in_row(self) -> Floats:
        options: Floats = self.paths @ (self.counts @ np.ones(len(self.option_cost)))
        return options

    def _uncovered_rows(self, x: Floats) -> tuple[Ints, Ints]:
        """The terms that are not fully covered, and the least covered row of each.

        Of equally covered rows, the one that fewest options can cover gives the strongest cut.
        """
        shortfall, row = self._shortfall(x), self.row
        if self.needed.size:
            rank = shortfall - _TIE_BREAK * self._options_in_row
            members, starts = self.needed.members, self.needed.offsets[:-1]
            of_members = rank[members]
            is_worst = of_members == np.maximum.reduceat(of_members, starts).repeat(np.diff(self.needed.offsets))
            worst = np.maximum.reduceat(np.where(is_worst, members, 0), starts)[self.requirement]
            row = np.where((self.requirement != NONE) & (rank[worst] > rank[row]), worst, row)
        terms = np.flatnonzero(shortfall[row] > _NEGLIGIBLE)
        return terms, row[terms]


def trivial_relaxation(option_cost: Floats) -> CoveringRelaxation:
    """A relaxation without terms. Its bound is the cost of the options, which holds because no index is negative."""
    from scipy.sparse import csr_array

    return CoveringRelaxation(
        constant=0.0,
        option_cost=option_cost,
        weight=np.zeros(0),
        row=np.arange(0),
        requirement=np.arange(0),
        group=np.arange(0),
        needed=Groups.of(np.arange(0), 0),
        demand=np.zeros(0),
        paths=csr_array((0, 1)),
        counts=csr_array((1, len(option_cost))),
    )

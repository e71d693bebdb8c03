"""The least floor of any plan, by cutting planes: a linear program first, then an integer one (Benders' method)."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from gridaudit.ledger.arrays import Floats
from gridaudit.planning.choices import Plan, PlanChoices, PlanConstraints
from gridaudit.planning.lower_bound.covering import CoveringRelaxation, Sparse

# The solver's tolerances are absolute, so the objective is brought to about this size.
_SCALE = 1e4


@dataclass(frozen=True, eq=False)
class MasterSolution:
    """No plan that is still open has a floor below `bound`. `x` is None if none is open or time ran out."""

    bound: float
    x: Floats | None

    @property
    def plan(self) -> Plan | None:
        whole = self.x is not None and np.abs(self.x - np.rint(self.x)).max() < 1e-5
        return tuple(np.flatnonzero(self.x > 0.5).tolist()) if whole and self.x is not None else None


class MasterProblem:
    """Its variables are the options, then the sum of each group of the cover's terms, which tangents hold up."""

    def __init__(
        self, choices: PlanChoices, relaxation: CoveringRelaxation, constraints: PlanConstraints, typical: float
    ) -> None:
        from scipy.sparse import csr_array, vstack

        self._cover, self._options = relaxation, len(choices)
        self._unit = max(typical, 1e-300) / _SCALE
        self._costs = np.concatenate([relaxation.option_cost / self._unit, np.ones(relaxation.groups)])
        self._upper = np.concatenate([np.ones(len(choices)), np.full(relaxation.groups, np.inf)])
        self._cuts, self._heights, self._idle = csr_array((0, len(self._costs))), np.zeros(0), np.zeros(0)
        self._sums = np.zeros(relaxation.groups)

        resource, option = choices.resources.ravel(), np.arange(len(choices)).repeat(2)
        resources = csr_array(
            (np.ones(len(resource)), (resource, option)), shape=(resource.max() + 1, len(self._costs))
        )
        self._rules: Sparse = vstack([resources[np.diff(resources.indptr) > 1]], format="csr")
        self._ceilings = np.ones(self._rules.shape[0])
        if constraints.count is not None:
            self._require(np.ones(len(choices)), constraints.count)
            self._require(-np.ones(len(choices)), -constraints.count)
        if constraints.budget is not None:
            self._require(
                choices.price / max(constraints.max_investment, 1.0) * _SCALE,
                min(constraints.max_investment, 1.0) * _SCALE,
            )

    def _require(self, row: Floats, upper: float) -> None:
        from scipy.sparse import csr_array, vstack

        self._rules = vstack([self._rules, csr_array([np.pad(row, (0, self._cover.groups))])], format="csr")
        self._ceilings = np.append(self._ceilings, upper)

    def exclude(self, plan: Plan) -> None:
        self._require(2 * self._cover.vector(plan) - 1, len(plan) - 1)

    def add_cuts(self, x: Floats, *, everywhere: bool = False) -> bool:
        """Add the tangents at `x` that the last answer lies below. Whether there were any."""
        from scipy.sparse import eye_array, hstack, vstack

        heights, slopes = self._cover.cuts(x)
        heights, slopes = heights / self._unit, slopes / self._unit
        slopes.data[np.abs(slopes.data) < 1e-11] = 0
        slopes.eliminate_zeros()
        new = heights - slopes @ x > (0 if everywhere else self._sums) + 1e-6
        if new.any():
            cuts = hstack([slopes, eye_array(len(heights))], format="csr")[new]
            self._cuts, self._heights = vstack([self._cuts, cuts], format="csr"), np.append(self._heights, heights[new])
            self._idle = np.append(self._idle, np.zeros(new.sum()))
        return bool(new.any())

    def solve_linear(self, best: float, seconds: float) -> MasterSolution:
        """Also closes the options that no plan below `best` can have, and forgets tangents that have long been idle."""
        from scipy.optimize import linprog

        rows, ceilings = self._rows()
        bounds = np.stack([np.zeros(len(self._upper)), self._upper], axis=1)
        found = linprog(self._costs, rows, ceilings, bounds=bounds, options={"time_limit": seconds, "presolve": False})
        if found.status != 0:
            return MasterSolution(np.inf if found.status == 2 else -np.inf, None)
        least_with = self._value(found.fun + found.lower.marginals[: self._options])
        self._upper[: self._options][least_with > best + 1e-6 * abs(best)] = 0
        self._idle = np.where(found.slack[len(self._ceilings) :] > 1e-6, self._idle + 1, 0)
        busy = self._idle < 4
        self._cuts, self._heights, self._idle = self._cuts[busy], self._heights[busy], self._idle[busy]
        return self._answer(found.fun, found.x)

    def solve_integer(self, seconds: float) -> MasterSolution:
        from scipy.optimize import Bounds, LinearConstraint, milp

        rows, ceilings = self._rows()
        found = milp(
            self._costs,
            integrality=np.arange(len(self._costs)) < self._options,
            bounds=Bounds(0, self._upper),
            constraints=LinearConstraint(rows, ub=ceilings),
            options={"time_limit": seconds, "mip_rel_gap": 1e-9},
        )
        if found.x is None or found.status not in (0, 1):
            return MasterSolution(np.inf if found.status == 2 else -np.inf, None)
        return self._answer(found.mip_dual_bound, found.x)

    def _rows(self) -> tuple[Sparse, Floats]:
        from scipy.sparse import vstack

        return vstack([self._rules, -self._cuts], format="csr"), np.concatenate([self._ceilings, -self._heights])

    def _value(self, scaled: Any) -> Any:
        return self._cover.constant + scaled * self._unit

    def _answer(self, scaled: float, variables: Floats) -> MasterSolution:
        self._sums = variables[self._options :]
        return MasterSolution(float(self._value(scaled)), np.clip(variables[: self._options], 0, 1))

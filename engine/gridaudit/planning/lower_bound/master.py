"""The master problem of Benders' decomposition, which finds the plan with the least lower bound.

The covering problem has too many terms to give to a solver. The master problem has instead one variable for the cost
of each group of terms, bounded from below by the cuts that have been added so far. It is solved first as a linear
program, which gathers most cuts cheaply, and then as an integer program.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from gridaudit.ledger.arrays import Floats
from gridaudit.planning.choices import Plan, PlanChoices, PlanConstraints
from gridaudit.planning.lower_bound.covering import CoveringRelaxation, Sparse

# The solver's tolerances are absolute, so the objective and the budget are scaled to about this size.
_SCALE = 1e4
# A cut is dropped once it has been slack in so many linear programs in a row.
_MOST_SLACK_ROUNDS = 4
_OPTIMAL, _TIME_LIMIT, _INFEASIBLE = 0, 1, 2  # SciPy's status codes


@dataclass(frozen=True, eq=False)
class MasterSolution:
    """No plan that has not been excluded has a lower bound below `bound`.

    `x` holds the share of each option that is taken. It is None if no plan is left, or if time ran out.
    """

    bound: float
    x: Floats | None

    @property
    def plan(self) -> Plan | None:
        """The options that are taken, or None if the solution is fractional."""
        if self.x is None or np.abs(self.x - np.rint(self.x)).max() >= 1e-5:
            return None
        return tuple(np.flatnonzero(self.x > 0.5).tolist())


class MasterProblem:
    """The variables are the options, followed by the cost of each group of terms."""

    def __init__(
        self, choices: PlanChoices, relaxation: CoveringRelaxation, constraints: PlanConstraints, typical_value: float
    ) -> None:
        from scipy.sparse import csr_array, vstack

        options, groups = len(choices), relaxation.group_count
        self._relaxation, self._option_count = relaxation, options
        self._unit = max(typical_value, 1e-300) / _SCALE
        self._costs = np.concatenate([relaxation.option_cost / self._unit, np.ones(groups)])
        self._upper_bounds = np.concatenate([np.ones(options), np.full(groups, np.inf)])
        self._group_costs = np.zeros(groups)  # in the last solution

        # The cuts are `_cuts @ variables >= _intercepts`.
        self._cuts = csr_array((0, options + groups))
        self._intercepts, self._slack_rounds = np.zeros(0), np.zeros(0)

        # The other constraints are `_rows @ variables <= _right_sides`. First, no resource is used twice.
        resource, option = choices.resources.ravel(), np.arange(options).repeat(2)
        uses = csr_array((np.ones(len(resource)), (resource, option)), shape=(resource.max() + 1, options + groups))
        self._rows: Sparse = vstack([uses[np.diff(uses.indptr) > 1]], format="csr")
        self._right_sides = np.ones(self._rows.shape[0])
        if constraints.count is not None:
            self._add_constraint(np.ones(options), constraints.count)
            self._add_constraint(-np.ones(options), -constraints.count)
        if constraints.budget is not None:
            budget = constraints.max_investment
            self._add_constraint(choices.price / max(budget, 1.0) * _SCALE, min(budget, 1.0) * _SCALE)

    def exclude(self, plan: Plan) -> None:
        """Rule out this plan and no other."""
        self._add_constraint(2 * self._relaxation.vector(plan) - 1, len(plan) - 1)

    def add_cuts(self, x: Floats, *, all_groups: bool = False) -> bool:
        """Add the cuts at `x` that the last solution violates, or those of all groups. Say if there were any."""
        from scipy.sparse import eye_array, hstack, vstack

        intercepts, slopes = self._relaxation.cuts(x)
        intercepts, slopes = intercepts / self._unit, slopes / self._unit
        slopes.data[np.abs(slopes.data) < 1e-11] = 0
        slopes.eliminate_zeros()
        violated = intercepts - slopes @ x > (0 if all_groups else self._group_costs) + 1e-6
        if not violated.any():
            return False
        cuts = hstack([slopes, eye_array(len(intercepts))], format="csr")[violated]
        self._cuts = vstack([self._cuts, cuts], format="csr")
        self._intercepts = np.append(self._intercepts, intercepts[violated])
        self._slack_rounds = np.append(self._slack_rounds, np.zeros(violated.sum()))
        return True

    def solve_linear(self, best_value: float, seconds: float) -> MasterSolution:
        """Solve the linear program, and fix at 0 the options whose reduced cost rules out beating `best_value`."""
        from scipy.optimize import linprog

        rows, right_sides = self._all_constraints()
        bounds = np.stack([np.zeros(len(self._upper_bounds)), self._upper_bounds], axis=1)
        result = linprog(
            self._costs, rows, right_sides, bounds=bounds, options={"time_limit": seconds, "presolve": False}
        )
        if result.status != _OPTIMAL:
            return _no_solution(result.status)
        bound_with_option = self._unscaled(result.fun + result.lower.marginals[: self._option_count])
        self._upper_bounds[: self._option_count][bound_with_option > best_value + 1e-6 * abs(best_value)] = 0
        self._drop_slack_cuts(result.slack[len(self._right_sides) :])
        return self._solution(result.fun, result.x)

    def solve_integer(self, seconds: float) -> MasterSolution:
        from scipy.optimize import Bounds, LinearConstraint, milp

        rows, right_sides = self._all_constraints()
        result = milp(
            self._costs,
            integrality=np.arange(len(self._costs)) < self._option_count,
            bounds=Bounds(0, self._upper_bounds),
            constraints=LinearConstraint(rows, ub=right_sides),
            options={"time_limit": seconds, "mip_rel_gap": 1e-9},
        )
        if result.x is None or result.status not in (_OPTIMAL, _TIME_LIMIT):
            return _no_solution(result.status)
        return self._solution(result.mip_dual_bound, result.x)

    def _add_constraint(self, coefficients: Floats, right_side: float) -> None:
        from scipy.sparse import csr_array, vstack

        row = np.pad(coefficients, (0, self._relaxation.group_count))
        self._rows = vstack([self._rows, csr_array([row])], format="csr")
        self._right_sides = np.append(self._right_sides, right_side)

    def _drop_slack_cuts(self, slack: Floats) -> None:
        self._slack_rounds = np.where(slack > 1e-6, self._slack_rounds + 1, 0)
        kept = self._slack_rounds < _MOST_SLACK_ROUNDS
        self._cuts, self._intercepts = self._cuts[kept], self._intercepts[kept]
        self._slack_rounds = self._slack_rounds[kept]

    def _all_constraints(self) -> tuple[Sparse, Floats]:
        from scipy.sparse import vstack

        return vstack([self._rows, -self._cuts], format="csr"), np.concatenate([self._right_sides, -self._intercepts])

    def _unscaled(self, objective: Any) -> Any:
        return self._relaxation.constant + objective * self._unit

    def _solution(self, objective: float, variables: Floats) -> MasterSolution:
        self._group_costs = variables[self._option_count :]
        return MasterSolution(float(self._unscaled(objective)), np.clip(variables[: self._option_count], 0, 1))


def _no_solution(status: int) -> MasterSolution:
    """An infeasible problem has no plan left to try. Any other failure proves nothing."""
    return MasterSolution(np.inf if status == _INFEASIBLE else -np.inf, None)

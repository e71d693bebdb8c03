"""The search for the best plan, with a lower bound that says how far from the optimum it can be.

Every plan that is tried gets its value from the restoration model itself. The lower bound only says which plans need
not be tried: a plan is proven optimal when every other has been tried, or has a bound that is not below its value.
"""

import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field

import numpy as np

from gridaudit.model.messages import msg
from gridaudit.model.progress import Progress, silent
from gridaudit.planning.choices import Plan, PlanChoices, PlanConstraints, count_plans, list_plans, with_option
from gridaudit.planning.heuristics import addition_bounds, base_plans, initial_plan
from gridaudit.planning.lower_bound.covering import CoveringRelaxation
from gridaudit.planning.lower_bound.master import MasterProblem

TOLERANCE = 1e-7
MOST_ENUMERATED = 300_000
_MOST_ENUMERATION_WORK = 3e8
# When so many plans have turned out above their bounds, the proof may be long, and a better plan would shorten it.
_TRIES_BEFORE_LOCAL_SEARCH = 20
_MOST_STALLED_ROUNDS = 5


class _SearchStopped(Exception):
    """The search has used the time or the steps that it was given."""


@dataclass(frozen=True)
class PlanSolution:
    """The best plan found and its value. No plan that meets the constraints has a value below `bound`."""

    plan: Plan
    value: float
    bound: float

    @property
    def proven(self) -> bool:
        return self.bound >= self.value * (1 - TOLERANCE)


@dataclass(eq=False)
class PlanSearch:
    """`evaluate` gives a plan's true value. `values` keeps all the plans tried, so that later searches reuse them."""

    choices: PlanChoices
    relaxation: CoveringRelaxation
    evaluate: Callable[[Plan], float]
    progress: Progress = silent
    values: dict[Plan, float] = field(default_factory=dict)

    def value(self, plan: Plan) -> float:
        if plan not in self.values:
            self.values[plan] = self.evaluate(plan)
            self.progress(msg("Trying plans: {tried}", tried=len(self.values)), len(self.values), None)
            if self.relaxation.lower_bound(plan) > self.values[plan] * (1 + 1e-6) + 1e-9:
                raise AssertionError(f"the lower bound of the plan {plan} is above its value, so it proves nothing")
        return self.values[plan]

    def empty_solution(self) -> PlanSolution:
        """The solution where doing nothing is the only plan."""
        value = self.value(())
        return PlanSolution((), value, value)

    def ranked(self, constraints: PlanConstraints) -> list[Plan]:
        """The plans tried so far that meet the constraints, best first. Of equals, the cheaper and then the smaller."""

        def rank(plan: Plan) -> tuple[float, float, int, Plan]:
            value_without_noise = float(f"{self.values[plan]:.10g}")
            return value_without_noise, np.nan_to_num(self.choices.investment(plan)), len(plan), plan

        return sorted((plan for plan in self.values if constraints.allow(self.choices, plan)), key=rank)

    def best(self, constraints: PlanConstraints, deadline: float, steps: float = np.inf) -> PlanSolution:
        """Search until the proof is complete, or the time or the steps run out. The constraints must be feasible.

        A step is one plan tried or one program solved. The initial plan is tried in any case.
        """
        self.value(initial_plan(self.choices, self.relaxation, constraints, deadline))
        plan = self.ranked(constraints)[0]
        least_option_cost = float(np.sort(self.relaxation.option_cost)[: constraints.count or 0].sum())
        bound = self.relaxation.constant + least_option_cost
        run = _SearchRun(self, constraints, deadline, steps, plan, self.values[plan], bound)
        with suppress(_SearchStopped):
            run.prove()
        plan = self.ranked(constraints)[0]
        return PlanSolution(plan, self.values[plan], min(run.bound, self.values[plan]))


@dataclass(eq=False)
class _SearchRun:
    """The state of one search: the best plan so far, its value, and a lower bound on all plans not yet tried."""

    search: PlanSearch
    constraints: PlanConstraints
    deadline: float
    steps_left: float
    plan: Plan
    value: float
    bound: float

    def prove(self) -> None:
        if not self.may_improve(self.bound):
            return
        if self.can_enumerate():
            self.enumerate_plans()
            return
        relaxation = self.search.relaxation
        typical_value = max(self.value, relaxation.lower_bound(()) * 1e-3)
        master = MasterProblem(self.search.choices, relaxation, self.constraints, typical_value)
        master.add_cuts(relaxation.vector(self.plan), all_groups=True)
        self.cut_linear_program(master)
        self.cut_integer_program(master)

    def may_improve(self, bound: float) -> bool:
        """Whether a plan with this lower bound could be better than the best so far."""
        return bound < self.value * (1 - TOLERANCE / 2)

    def take_step(self) -> float:
        """Count one step, and return the seconds that are left."""
        self.steps_left -= 1
        seconds = self.deadline - time.monotonic()
        if self.steps_left < 0 or seconds <= 0:
            raise _SearchStopped
        return seconds

    def try_plan(self, plan: Plan) -> None:
        if plan not in self.search.values:
            self.take_step()
        if self.constraints.allow(self.search.choices, plan):
            value = self.search.value(plan)
            if value < self.value * (1 - 1e-10):
                self.plan, self.value = plan, value

    def raise_bound(self, bound: float) -> None:
        self.bound = max(self.bound, bound)
        gap = max(0, 1 - self.bound / self.value)
        self.search.progress(msg("Proving optimality: gap {percent}%", percent=round(100 * gap, 2)), 0, None)

    def sizes(self) -> range:
        """The numbers of options that a better plan can have."""
        if self.constraints.count is not None:
            return range(self.constraints.count, self.constraints.count + 1)
        choices, relaxation = self.search.choices, self.search.relaxation
        over_budget = np.cumsum(np.sort(choices.price)) > self.constraints.max_investment
        worthwhile = relaxation.constant + np.cumsum(np.sort(relaxation.option_cost)) <= self.value
        most_compatible = min(len(np.unique(resources)) for resources in choices.resources.T)
        return range(min(int((worthwhile & ~over_budget).sum()), most_compatible) + 1)

    def can_enumerate(self) -> bool:
        choices, sizes = self.search.choices, self.sizes()
        plans, terms = count_plans(choices, sizes), self.search.relaxation.size
        work = (plans * sizes[-1] + 20 * len(choices)) * terms
        return plans <= MOST_ENUMERATED and work <= _MOST_ENUMERATION_WORK

    def enumerate_plans(self) -> None:
        """Try all plans in the order of their lower bounds, until the next cannot improve on the best."""
        by_size = list(list_plans(self.search.choices, self.constraints, self.sizes()))
        bounds = np.concatenate([self.search.relaxation.lower_bounds(plans) for plans in by_size])
        first_of_size = np.cumsum([0, *map(len, by_size)])
        for tried, index in enumerate(np.argsort(bounds, kind="stable")):
            self.bound = max(self.bound, float(bounds[index]))
            if not self.may_improve(self.bound):
                return
            size = np.searchsorted(first_of_size, index, "right") - 1
            self.try_plan(tuple(by_size[size][index - first_of_size[size]].tolist()))
            if tried == _TRIES_BEFORE_LOCAL_SEARCH:
                self.local_search()
        self.bound = np.inf

    def cut_linear_program(self, master: MasterProblem) -> None:
        """Solve the linear program and add the cuts that it violates, for as long as that raises the bound."""
        stalled_rounds = 0
        while stalled_rounds < _MOST_STALLED_ROUNDS:
            solution = master.solve_linear(self.value, self.take_step())
            stalled_rounds = 0 if solution.bound > self.bound + 1e-6 * self.value else stalled_rounds + 1
            self.raise_bound(solution.bound)
            if solution.x is None or not self.may_improve(self.bound):
                return
            if solution.plan is not None and self.may_improve(self.search.relaxation.lower_bound(solution.plan)):
                self.try_plan(solution.plan)
            if not master.add_cuts(solution.x):
                return

    def cut_integer_program(self, master: MasterProblem) -> None:
        """Take the plan with the least bound, try it and exclude it, until no plan that is left can improve."""
        relaxation, searched_locally = self.search.relaxation, False
        while self.may_improve(self.bound):
            bound_is_tight = self.value <= relaxation.lower_bound(self.plan) * (1 + TOLERANCE)
            if not bound_is_tight and not searched_locally:
                searched_locally = True
                self.local_search()
                if self.can_enumerate():  # a better value can rule out the larger sizes
                    self.enumerate_plans()
                    return
            solution = master.solve_integer(self.take_step())
            self.raise_bound(solution.bound)
            if solution.plan is None or not self.may_improve(self.bound):
                return
            master.add_cuts(relaxation.vector(solution.plan))
            if self.may_improve(relaxation.lower_bound(solution.plan)):
                self.try_plan(solution.plan)
            master.exclude(solution.plan)

    def local_search(self) -> None:
        """Add, drop or exchange one option at a time, judging by true values, until none of that helps."""
        choices, relaxation = self.search.choices, self.search.relaxation
        explored: set[Plan] = set()
        while bases := [base for base in base_plans(self.plan, self.constraints) if base not in explored]:
            # Additions come first. Exchanges rotate, so that an improvement does not restart them at the first option.
            base = self.plan if self.plan in bases else bases[len(explored) % len(bases)]
            explored.add(base)
            if self.constraints.count is None:
                self.try_plan(base)
            bounds = addition_bounds(choices, relaxation, self.constraints, base)
            for option in np.argsort(bounds, kind="stable"):
                if not self.may_improve(bounds[option]):
                    break
                self.try_plan(with_option(base, option))

"""Find the best plan, and how far from the best it can be.

Every value comes from the restoration model itself. The floor only says which plans need not be tried: a plan is
proven best when every other has been tried or has a floor that is no lower.
"""

import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field

import numpy as np

from gridaudit.model.progress import Progress, silent
from gridaudit.planning.choices import Plan, PlanChoices, PlanConstraints, count_plans, list_plans
from gridaudit.planning.heuristics import addition_bounds, base_plans, initial_plan, with_option
from gridaudit.planning.lower_bound.covering import CoveringRelaxation
from gridaudit.planning.lower_bound.master import MasterProblem

TOLERANCE = 1e-7
MOST_LISTED = 300_000
_MOST_LISTING_WORK = 3e8
# After so many plans have turned out above their floors, the proof may be long: look for a better plan first.
_PATIENCE = 20


class OutOfTime(Exception):
    """The search has used the time or the steps that it was given."""


@dataclass(frozen=True)
class PlanSolution:
    """No plan within the limits has a value below `bound`."""

    plan: Plan
    value: float
    bound: float

    @property
    def proven(self) -> bool:
        return self.bound >= self.value * (1 - TOLERANCE)


@dataclass(eq=False)
class PlanSearch:
    """`measure` gives a plan's true value. `values` keeps all that were tried, from one search to the next."""

    choices: PlanChoices
    relaxation: CoveringRelaxation
    measure: Callable[[Plan], float]
    progress: Progress = silent
    values: dict[Plan, float] = field(default_factory=dict)

    def value(self, plan: Plan) -> float:
        if plan not in self.values:
            self.values[plan] = self.measure(plan)
            self.progress(f"Trying plans: {len(self.values)}", len(self.values), None)
            if self.relaxation.lower_bound(plan) > self.values[plan] * (1 + 1e-6) + 1e-9:
                raise AssertionError(f"the floor of the plan {plan} is above its value, so it proves nothing")
        return self.values[plan]

    def ranked(self, constraints: PlanConstraints) -> list[Plan]:
        """The plans tried so far that the limits allow, best first. Of equals, the cheaper and then the smaller."""

        def rank(plan: Plan) -> tuple[float, float, int, Plan]:
            return float(f"{self.values[plan]:.10g}"), np.nan_to_num(self.choices.investment(plan)), len(plan), plan

        return sorted((plan for plan in self.values if constraints.allow(self.choices, plan)), key=rank)

    def best(self, constraints: PlanConstraints, deadline: float, steps: float = np.inf) -> PlanSolution:
        """Some plan must meet the limits. A step is a plan tried or a program solved; one plan is always tried."""
        self.value(initial_plan(self.choices, self.relaxation, constraints, deadline))
        plan = self.ranked(constraints)[0]
        run = _Run(self, constraints, deadline, steps, plan, self.values[plan], self._plain_bound(constraints))
        with suppress(OutOfTime):
            run.prove()
        plan = self.ranked(constraints)[0]
        return PlanSolution(plan, self.values[plan], min(run.bound, self.values[plan]))

    def _plain_bound(self, constraints: PlanConstraints) -> float:
        return self.relaxation.constant + float(np.sort(self.relaxation.option_cost)[: constraints.count or 0].sum())


@dataclass(eq=False)
class _Run:
    """One search: the best plan so far, and a bound under all plans that have not been tried."""

    search: PlanSearch
    constraints: PlanConstraints
    deadline: float
    steps: float
    plan: Plan
    value: float
    bound: float

    def beats(self, bound: float) -> bool:
        return bound < self.value * (1 - TOLERANCE / 2)

    def step(self) -> float:
        """The seconds left."""
        self.steps -= 1
        if self.steps < 0 or (left := self.deadline - time.monotonic()) <= 0:
            raise OutOfTime
        return left

    def consider(self, plan: Plan) -> None:
        if plan not in self.search.values:
            self.step()
        if self.constraints.allow(self.search.choices, plan) and (value := self.search.value(plan)) < self.value * (
            1 - 1e-10
        ):
            self.plan, self.value = plan, value

    def prove(self) -> None:
        if not self.beats(self.bound):
            return
        if self.listable():
            self.go_through_all()
        else:
            self.cut_planes()

    def sizes(self) -> range:
        """How many options a better plan can have."""
        if (count := self.constraints.count) is not None:
            return range(count, count + 1)
        choices, relaxation = self.search.choices, self.search.relaxation
        affordable = ~(np.cumsum(np.sort(choices.price)) > self.constraints.max_investment)
        worthwhile = relaxation.constant + np.cumsum(np.sort(relaxation.option_cost)) <= self.value
        return range(
            min(int((affordable & worthwhile).sum()), *(len(set(c)) for c in choices.resources.T.tolist())) + 1
        )

    def listable(self) -> bool:
        plans, terms = count_plans(self.search.choices, self.sizes()), len(self.search.relaxation.weight)
        work = (plans * self.sizes()[-1] + 20 * len(self.search.choices)) * terms
        return plans <= MOST_LISTED and work <= _MOST_LISTING_WORK

    def go_through_all(self) -> None:
        """Try the plans in the order of their floors."""
        lists = list(list_plans(self.search.choices, self.constraints, self.sizes()))
        bounds = np.concatenate([self.search.relaxation.lower_bounds(plans) for plans in lists])
        first = np.cumsum([0, *map(len, lists)])
        for tried, index in enumerate(np.argsort(bounds, kind="stable")):
            self.bound = max(self.bound, float(bounds[index]))
            if not self.beats(self.bound):
                return
            size = np.searchsorted(first, index, "right") - 1
            self.consider(tuple(lists[size][index - first[size]].tolist()))
            if tried == _PATIENCE:
                self.improve()
        self.bound = np.inf

    def cut_planes(self) -> None:
        choices, relaxation = self.search.choices, self.search.relaxation
        master = MasterProblem(
            choices, relaxation, self.constraints, max(self.value, relaxation.lower_bound(()) * 1e-3)
        )
        master.add_cuts(relaxation.vector(self.plan), all_groups=True)
        stalled = 0
        while stalled < 5:
            answer = master.solve_linear(self.value, self.step())
            stalled = 0 if answer.bound > self.bound + 1e-6 * self.value else stalled + 1
            if self.settled_by(answer.bound) or answer.x is None:
                break
            if answer.plan is not None and self.beats(relaxation.lower_bound(answer.plan)):
                self.consider(answer.plan)
            if not master.add_cuts(answer.x):
                break
        loose = 0
        while self.beats(self.bound):
            if self.value > relaxation.lower_bound(self.plan) * (1 + TOLERANCE) and (loose := loose + 1) == 1:
                self.improve()
                if self.listable():
                    return self.go_through_all()
            answer = master.solve_integer(self.step())
            if self.settled_by(answer.bound) or answer.plan is None:
                break
            master.add_cuts(relaxation.vector(answer.plan))
            if self.beats(relaxation.lower_bound(answer.plan)):
                self.consider(answer.plan)
            master.exclude(answer.plan)
        return None

    def settled_by(self, bound: float) -> bool:
        self.bound = max(self.bound, bound)
        self.search.progress(f"Proving: gap {max(0, 1 - self.bound / self.value):.2%}", 0, None)
        return not self.beats(self.bound)

    def improve(self) -> None:
        """Add, drop or exchange one option at a time, on true values, until none of that helps."""
        choices, relaxation = self.search.choices, self.search.relaxation
        seen: set[Plan] = set()
        turn = 0
        while fresh := [base for base in base_plans(self.plan, self.constraints) if base not in seen]:
            base = fresh[0 if fresh[0] == self.plan else turn % len(fresh)]
            seen.add(base)
            turn += 1
            if self.constraints.count is None:
                self.consider(base)
            bounds = addition_bounds(choices, relaxation, self.constraints, base)
            for option in np.argsort(bounds, kind="stable"):
                if not self.beats(bounds[option]):
                    break
                self.consider(with_option(base, option))

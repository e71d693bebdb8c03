"""Plans evaluated under regulations: all on the same simulated years, and the chosen one again on other years."""

import time
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from gridaudit.ledger.arrays import Bools, Floats
from gridaudit.model.errors import InputError, Problem
from gridaudit.model.messages import Message, Option, msg
from gridaudit.network.network import Network
from gridaudit.planning.choices import Plan, PlanChoices
from gridaudit.planning.plan_metrics import MetricsRow
from gridaudit.planning.request import PlanRequest

CONFIDENCE = 0.95
_MORE_YEARS = (4, 16)  # times the years asked for


@dataclass(frozen=True, eq=False)
class YearlyCosts:
    """For each simulated year: the money owed in the scenario's currency, and how many limits were exceeded.

    Either is None where the regulations set none, and NaN where it was not evaluated for want of `needs`.
    """

    owed: Floats | None
    violations: Floats | None
    needs: tuple[Message, ...]

    @property
    def count(self) -> int | None:
        """The number of years, if the regulations gave any figure for them."""
        figures = self.owed if self.violations is None else self.violations
        return None if figures is None else len(figures)

    @property
    def complied(self) -> Bools:
        assert self.violations is not None
        return np.asarray(self.violations == 0)

    def row(self) -> MetricsRow:
        row: dict[str, float] = {}
        if (owed := self.owed) is not None:
            row |= {"compensation": owed.mean(), "compensation_stderr": owed.std(ddof=1) / len(owed) ** 0.5}
        if self.violations is not None:
            unknown = np.isnan(self.violations).any()
            shares = {
                "compliance_probability": self.complied.mean(),
                "compliance_at_least": compliance_lower_bound(self.complied),
            }
            row |= dict.fromkeys(shares, np.nan) if unknown else shares
        return {name: None if np.isnan(value) else float(value) for name, value in row.items()}

    def known_owed(self) -> Floats:
        unknown = msg("the regulations' compensation cannot be evaluated")
        return self._known(self.owed, msg("the regulations set no compensation"), unknown)

    def known_violations(self) -> Floats:
        unknown = msg("the regulations' limits cannot be evaluated")
        return self._known(self.violations, msg("the regulations set no limits"), unknown)

    def _known(self, values: Floats | None, if_not_set: Message, if_unknown: Message) -> Floats:
        """Raises InputError rather than plan on a figure that was not evaluated."""
        if values is None:
            raise InputError(Problem("", if_not_set, msg("Name one that does."), code="nothing_to_plan_for"))
        if np.isnan(values).any():
            details = tuple(msg("needs {what}", what=need) for need in self.needs)
            remedy = msg("Give that data, or plan without the regulation.")
            raise InputError(Problem("", if_unknown, remedy, details=details, code="regulation_not_evaluated"))
        return values


RegulatoryCost = Callable[[Network, int, int], YearlyCosts]
"""Simulates a network for so many years, drawn from a seed. Variants of one network get the same faults."""


def compliance_lower_bound(complied: Bools) -> float:
    """The probability of complying that these years show with 95% confidence (Clopper and Pearson, one-sided)."""
    from scipy.special import betaincinv

    good = int(complied.sum())
    return float(betaincinv(good, len(complied) - good + 1, 1 - CONFIDENCE)) if good else 0.0


def require_enough_years(request: PlanRequest) -> None:
    if request.comply and compliance_lower_bound(np.ones(request.years, bool)) < request.comply:
        least = int(np.ceil(np.log(1 - CONFIDENCE) / np.log(request.comply)))
        message = msg(
            "{n} simulated year cannot show a probability of {probability}",
            "{n} simulated years cannot show a probability of {probability}",
            n=request.years,
            probability=request.comply,
        )
        option = Option(f"--years {10 * least}", f"years={10 * least}")
        remedy = msg("Give {option}; it takes {least} years without one violation.", option=option, least=least)
        raise InputError(Problem("", message, remedy, code="too_few_years"))


@dataclass(eq=False)
class SimulatedObjective:
    choices: PlanChoices
    regulatory_cost: RegulatoryCost
    request: PlanRequest
    _common: dict[Plan, YearlyCosts] = field(default_factory=dict)

    def common(self, plan: Plan) -> YearlyCosts:
        """The years that all plans share, so that they differ by their effect and not by chance."""
        if plan not in self._common:
            self._common[plan] = self._draw(self.choices.network(plan), self.request.seed)
        return self._common[plan]

    def fresh(self, network: Network, attempt: int = 1) -> YearlyCosts:
        """Years that played no part in choosing the plan. Each attempt has its own."""
        return self._draw(network, self.request.seed + attempt)

    def _draw(self, network: Network, seed: int) -> YearlyCosts:
        """The years asked for, and more while those cannot tell whether the network complies and time allows."""
        began = time.monotonic()
        years = self.regulatory_cost(network, self.request.years, seed)
        seconds = time.monotonic() - began
        for factor in _MORE_YEARS:
            if not self.is_undecided(years) or factor * seconds > self.request.time_limit_s / 2:
                break
            years = self.regulatory_cost(network, factor * self.request.years, seed)
        return years

    def is_undecided(self, years: YearlyCosts) -> bool:
        """Whether the probability asked for lies between the confidence limits of these years."""
        if not self.request.comply or years.violations is None:
            return False
        at_most = 1 - compliance_lower_bound(~years.complied)
        return not self.complies(years) and at_most >= self.request.comply

    def complies(self, years: YearlyCosts) -> bool:
        return compliance_lower_bound(years.complied) >= (self.request.comply or 0)

    def price_of_complying(self, plan: Plan) -> float:
        """What the search minimises: the investment, plus a large penalty that grows with the violations of a plan.

        A plan that complies has no penalty, only a small term that favours the safer of two plans of equal price.
        """
        years, price = self.common(plan), self.choices.price
        violations = years.known_violations()
        risk, price_of_everything = 1 - float(years.complied.mean()), float(price.sum()) + 1
        if self.complies(years):
            return self.choices.investment(plan) + risk * 1e-3 * float(price[price > 0].min(initial=1))
        shortfall = 1 + risk * self.request.years + float(violations.mean())
        return self.choices.investment(plan) + 1000 * price_of_everything * shortfall

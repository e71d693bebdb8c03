"""What an investment costs a year, and whether it pays."""

import math
from dataclasses import dataclass

from gridaudit.model.errors import InputError
from gridaudit.model.messages import joined, msg
from gridaudit.model.planning_settings import Economics
from gridaudit.read.scenario import Scenario


@dataclass(frozen=True)
class Appraisal:
    """Whether an investment pays. `saving` and `upkeep` are amounts a year.

    A payback is None if it never comes, and `benefit_cost` is None if nothing is spent.
    """

    investment: float
    upkeep: float
    saving: float
    net_present_value: float
    benefit_cost: float | None
    payback_years: float | None
    discounted_payback_years: float | None

    @property
    def pays(self) -> bool:
        return self.net_present_value >= 0


def annuity_factor(economics: Economics) -> float:
    """The payment at the end of each year of its life that pays off an investment of 1."""
    rate, years = economics.discount_rate, economics.life_years
    return rate / -math.expm1(-years * math.log1p(rate)) if rate else 1 / years


def appraise(economics: Economics, investment: float, upkeep: float, saving: float) -> Appraisal:
    rate, annuity = economics.discount_rate, annuity_factor(economics)
    net_saving, yearly_cost = saving - upkeep, investment * annuity + upkeep
    payback = investment / net_saving if net_saving > 0 else None
    discounted_payback = payback
    if payback is not None and rate:
        covers_interest = payback * rate < 1
        discounted_payback = -math.log1p(-payback * rate) / math.log1p(rate) if covers_interest else None
    return Appraisal(
        investment=investment,
        upkeep=upkeep,
        saving=saving,
        net_present_value=net_saving / annuity - investment,
        benefit_cost=saving / yearly_cost if yearly_cost else None,
        payback_years=payback,
        discounted_payback_years=discounted_payback,
    )


def currency_of(scenario: Scenario) -> str:
    """The one currency of the scenario's prices; empty if it is not stated."""
    listed = scenario.catalogue.currency
    own = scenario.settings.economics.currency if scenario.settings.economics else ""
    if own and listed and own != listed:
        message = msg("`economics` is in {own}, but the catalogue's prices are in {other}", own=own, other=listed)
        remedy = msg("Give all prices in one currency.")
        raise InputError(scenario.problem(["economics", "currency"], message, remedy, code="prices_in_two_currencies"))
    return own or listed


def exchange_rate(scenario: Scenario, regulation: str, currency: str, *, alone: bool) -> float:
    """What one unit of a regulation's money is worth in the scenario's.

    `alone` says that no regulation charges in another currency. Prices that state none are then taken to be in it.
    """
    ours, economics = currency_of(scenario), scenario.settings.economics
    if ours == currency:
        return 1.0
    if economics and currency in economics.exchange_rates:
        return economics.exchange_rates[currency]
    if alone and not ours:
        return 1.0
    remedy = msg(
        "Under `economics`, write {key} where X is what one {currency} is worth in your prices.",
        currency=currency,
        key=f"exchange_rates: {{{currency}: X}}",
    )
    if ours:
        message = msg(
            "{regulation} charges in {currency}, but the prices are in {ours}",
            regulation=regulation,
            currency=currency,
            ours=ours,
        )
    else:
        message = msg(
            "{regulation} charges in {currency}, but the prices are in no stated currency",
            regulation=regulation,
            currency=currency,
        )
        remedy = joined([remedy, msg("If they are in {currency}, write currency: {currency}", currency=currency)])
    raise InputError(scenario.problem(["economics"], message, remedy, code="no_exchange_rate"))

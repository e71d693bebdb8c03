"""What all the regulations of a study cost in each simulated year: money in one currency, and violations."""

from collections.abc import Mapping, Sequence
from functools import partial

import numpy as np

from gridaudit.law.evaluation import ConfiguredRegulation
from gridaudit.law.headings import sets_limits, sets_money
from gridaudit.network.network import Network
from gridaudit.planning.economics import exchange_rate
from gridaudit.planning.simulated_objective import RegulatoryCost, YearlyCosts
from gridaudit.read.scenario import Scenario
from gridaudit.simulation.variants import VariantSimulator


def regulatory_cost_of(scenario: Scenario, regulations: Sequence[ConfiguredRegulation]) -> RegulatoryCost | None:
    """Money counts only where there is an annual cost for it to join. Raises InputError for want of a rate."""
    if not regulations:
        return None
    charging = [each.regulation for each in regulations if scenario.settings.economics and sets_money(each.regulation)]
    alone = len({each.currency for each in charging}) == 1
    rates = {each.id: exchange_rate(scenario, each.id, each.currency, alone=alone) for each in charging}
    return partial(_yearly_costs, VariantSimulator(scenario, regulations), rates)


def _yearly_costs(
    simulator: VariantSimulator, rates: Mapping[str, float], network: Network, years: int, seed: int
) -> YearlyCosts:
    totals = simulator.simulate(network, years, seed)
    charged = [
        np.where(each.unsettled, np.nan, each.owed * rates[each.regulation.id])
        for each in totals
        if each.regulation.id in rates
    ]
    # A year that is not known to comply counts as one that does not.
    limited = [
        np.where(each.not_evaluated.all(), np.nan, each.violations + each.undecided)
        for each in totals
        if sets_limits(each.regulation)
    ]
    needs = sorted({need for each in totals for need in each.needs})
    return YearlyCosts(
        np.sum(charged, axis=0) if charged else None, np.sum(limited, axis=0) if limited else None, tuple(needs)
    )

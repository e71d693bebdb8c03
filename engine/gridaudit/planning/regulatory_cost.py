"""The regulations of a study as one judge of simulated years, in one currency."""

from collections.abc import Mapping, Sequence
from functools import partial

import numpy as np

from gridaudit.law.evaluation import ConfiguredRegulation
from gridaudit.network.network import Network
from gridaudit.planning.economics import exchange_rate
from gridaudit.planning.simulated_objective import RegulatoryCost, YearlyCosts
from gridaudit.read.scenario import Scenario
from gridaudit.simulation.variants import VariantSimulator, variant_simulator
from gridaudit.simulation.yearly_totals import sets_limits, sets_money


def regulatory_cost_of(scenario: Scenario, laws: Sequence[ConfiguredRegulation]) -> RegulatoryCost | None:
    """Money counts only where there is an annual cost for it to join. Raises InputError for want of a rate."""
    if not laws:
        return None
    charging = [law.regulation for law in laws if scenario.settings.economics and sets_money(law.regulation)]
    alone = len({each.currency for each in charging}) == 1
    rates = {each.id: exchange_rate(scenario, each.id, each.currency, alone=alone) for each in charging}
    return partial(_judge, variant_simulator(scenario, laws), rates)


def _judge(
    simulator: VariantSimulator, rates: Mapping[str, float], network: Network, years: int, seed: int
) -> YearlyCosts:
    verdicts = simulator.judge(network, years, seed)
    charged = [
        np.where(each.unsettled, np.nan, each.owed * rates[each.regulation.id])
        for each in verdicts
        if each.regulation.id in rates
    ]
    # A year that is not known to comply counts as one that does not.
    limited = [
        np.where(each.not_evaluated.all(), np.nan, each.violations + each.undecided)
        for each in verdicts
        if sets_limits(each.regulation)
    ]
    needs = sorted({need for each in verdicts for need in each.needs}, key=lambda need: need.en)
    return YearlyCosts(
        np.sum(charged, axis=0) if charged else None, np.sum(limited, axis=0) if limited else None, tuple(needs)
    )

"""Variants of one network, each judged over many simulated years."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from gridaudit.law.evaluation import ConfiguredRegulation, evaluate_levels, index_entities
from gridaudit.ledger.arrays import Ints
from gridaudit.ledger.inventory import Inventory
from gridaudit.ledger.ledger import Ledger
from gridaudit.network.network import Network
from gridaudit.network.simulation.years import NetworkSimulator
from gridaudit.read.scenario import Scenario
from gridaudit.simulation.batches import in_batches
from gridaudit.simulation.ledgers import LedgerGenerator, inventory_of
from gridaudit.simulation.timeline import Timeline, timeline_of
from gridaudit.simulation.yearly_totals import YearlyTotals
from gridaudit.simulation.yearly_view import YearlyView


@dataclass(frozen=True, eq=False)
class VariantSimulator:
    """All that is the same for every variant."""

    laws: Sequence[ConfiguredRegulation]
    inventory: Inventory
    timeline: Timeline

    def judge(self, network: Network, years: int, seed: int) -> list[YearlyTotals]:
        """One for each law. With one seed, networks that have the same `faults` meet the same faults each year."""
        ledgers = LedgerGenerator(NetworkSimulator(network), self.inventory, self.timeline)

        def work(numbers: Ints) -> list[YearlyTotals]:
            ledger = ledgers.ledger(seed, numbers)
            return [_verdicts(law, ledger) for law in self.laws]

        blocks = [found for _, found in in_batches(work, 0, years, ledgers.batch_years)]
        return [_joined(of_law) for of_law in zip(*blocks, strict=True)]


def variant_simulator(scenario: Scenario, laws: Sequence[ConfiguredRegulation]) -> VariantSimulator:
    """It judges all twelve months of each year, even where the scenario's period is shorter."""
    return VariantSimulator(laws, inventory_of(scenario, laws), timeline_of(scenario, laws, whole=True))


def _verdicts(law: ConfiguredRegulation, ledger: Ledger) -> YearlyTotals:
    verdicts = YearlyTotals.opened(law.regulation, ledger.inventory.simulated_years, ledger.coverage.period)
    for outcome in evaluate_levels(index_entities(law, ledger)):
        verdicts.add(outcome, YearlyView(outcome))
    return verdicts


def _joined(blocks: Sequence[YearlyTotals]) -> YearlyTotals:
    names = "units", "unsettled", "violations", "not_evaluated"
    columns = {name: np.concatenate([getattr(block, name) for block in blocks]) for name in names}
    return YearlyTotals(blocks[0].regulation, **columns, needs={need for block in blocks for need in block.needs})

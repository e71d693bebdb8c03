"""Variants of one network, such as the plans of a study, simulated under the same regulations."""

from collections.abc import Sequence

from gridaudit.law.evaluation import ConfiguredRegulation
from gridaudit.law.totals import regulation_totals
from gridaudit.network.network import Network
from gridaudit.read.scenario import Scenario
from gridaudit.simulation.runner import YearBatch, YearRunner, inventory_of
from gridaudit.simulation.timeline import timeline_of
from gridaudit.simulation.yearly_totals import YearlyTotals


class VariantSimulator:
    """Holds what all variants share. It evaluates twelve months a year, even if the scenario's period is shorter."""

    def __init__(self, scenario: Scenario, regulations: Sequence[ConfiguredRegulation]) -> None:
        self._regulations = regulations
        self._inventory = inventory_of(scenario, regulations)
        self._timeline = timeline_of(scenario, regulations, whole_year=True)

    def simulate(self, network: Network, years: int, seed: int) -> list[YearlyTotals]:
        """The totals under each regulation. With one seed, networks with the same `faults` get the same faults."""
        runner = YearRunner(network, self._regulations, self._inventory, self._timeline, seed)
        batches = runner.run(_yearly_totals, 0, years)
        return [YearlyTotals.concatenate(of_regulation) for of_regulation in zip(*batches, strict=True)]


def _yearly_totals(batch: YearBatch) -> list[YearlyTotals]:
    return [YearlyTotals.of(regulation_totals(entity_index)) for entity_index in batch.entity_indexes()]

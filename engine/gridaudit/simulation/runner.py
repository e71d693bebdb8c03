"""The one runner of simulated years, for indices, risk and planning.

Years are drawn in batches. All the years of a batch go into one ledger, in which each has its own copy of the
inventory, so that a regulation evaluates them at once, with the code that audits a real log.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
import polars as pl

from gridaudit.law.compute.entities import EntityIndex
from gridaudit.law.evaluation import ConfiguredRegulation, index_entities
from gridaudit.law.load import attribute_columns
from gridaudit.ledger.arrays import SECOND, Ints
from gridaudit.ledger.inventory import Inventory
from gridaudit.ledger.ledger import Ledger, build_ledger
from gridaudit.ledger.log import Log
from gridaudit.ledger.snapshot import read_snapshot
from gridaudit.network.faults import HOURS_A_YEAR
from gridaudit.network.network import Network
from gridaudit.network.simulation.years import NetworkSimulator, SimulatedOutages
from gridaudit.read.scenario import Scenario
from gridaudit.simulation.batches import Evaluated, batch_years, in_batches
from gridaudit.simulation.timeline import Timeline


def inventory_of(scenario: Scenario, regulations: Sequence[ConfiguredRegulation]) -> Inventory:
    """The points and customers, with the columns that these regulations read."""
    return read_snapshot(scenario, attribute_columns(regulations))


@dataclass(frozen=True, eq=False)
class YearBatch:
    """So many consecutive simulated `years`. There is a ledger only if there are regulations to read it."""

    years: int
    outages: SimulatedOutages
    regulations: Sequence[ConfiguredRegulation]
    ledger: Ledger | None

    def entity_indexes(self) -> Iterator[EntityIndex]:
        """The ledger as each regulation sees it, in their order."""
        if self.ledger is not None:
            for regulation in self.regulations:
                yield index_entities(regulation, self.ledger)


class YearRunner:
    """The years of one network under one seed. A year is the same whichever batch it is drawn in.

    Each point of the inventory is put on the feeder that supplies it in this network.
    """

    def __init__(
        self,
        network: Network,
        regulations: Sequence[ConfiguredRegulation],
        inventory: Inventory,
        timeline: Timeline,
        seed: int,
    ) -> None:
        feeders = network.points.select(pl.col("feeder").sort_by("position"))
        self.simulator = NetworkSimulator(network)
        self.regulations, self.timeline, self.seed = regulations, timeline, seed
        self.inventory = replace(inventory, points=inventory.points.with_columns(feeders))
        self._position = network.points["position"].to_numpy()

    def run(self, evaluate: Callable[[YearBatch], Evaluated], first: int, after: int) -> Iterator[Evaluated]:
        """What `evaluate` makes of each batch of the years from `first` up to `after`, in order. Years count from 0.

        It is called in several threads at once. What it returns should not refer to the batch, which is large.
        """
        repeated_inventory = lru_cache(2)(self.inventory.repeated)

        def draw_and_evaluate(years: Ints) -> Evaluated:
            outages, ledger = self._draw(years), None
            if self.regulations:
                inventory = repeated_inventory(len(years))
                ledger = build_ledger(inventory, self._log(years, outages), self.timeline.coverage)
            return evaluate(YearBatch(len(years), outages, self.regulations, ledger))

        return in_batches(draw_and_evaluate, first, after, self.batch_years)

    def log_of_year(self, year: int) -> Log:
        years = np.array([year])
        return self._log(years, self._draw(years))

    @property
    def batch_years(self) -> int:
        if self.regulations:  # their many steps take twice the rows to hide the interpreter
            return batch_years(self._ledger_rows_a_year() / 2)
        return batch_years(self._index_rows_a_year())

    def _ledger_rows_a_year(self) -> float:
        """A customer costs less than a row of the log, since most formulas are computed for classes of customers."""
        simulator, inventory = self.simulator, self.inventory
        drawn = max(simulator.rows_a_year, simulator.events_a_year, simulator.fault_process.uncertain_rates)
        readings = 0 if inventory.readings is None else inventory.readings.height
        held = inventory.points.height + (inventory.customers.height + readings) / 2
        return max(drawn * len(self.timeline.years()) / 2, held)

    def _index_rows_a_year(self) -> float:
        """For indices alone, only overlapping outages get a row for each point. Long repairs make more overlap."""
        simulator, faults = self.simulator, self.simulator.network.faults
        hours_out = float(faults["rate"].to_numpy() @ (faults["repair_h"].to_numpy() + simulator.location_h))
        overlapping = 1 if simulator.is_partial.any() else min(1, 2 * hours_out / HOURS_A_YEAR)
        drawn = max(simulator.events_a_year, simulator.ranges_a_year, simulator.fault_process.uncertain_rates)
        return 2 * max(drawn, simulator.rows_a_year * overlapping)

    def _draw(self, years: Ints) -> SimulatedOutages:
        return self.simulator.draw(self.seed, years, self.timeline.seconds)

    def _log(self, years: Ints, of_the_year: SimulatedOutages) -> Log:
        """The outages of these years, after those of their warm-up. Each year's events are numbered in time order."""
        simulator, coverage, points = self.simulator, self.timeline.coverage, self.inventory.points.height
        history = coverage.instants(replace(coverage.period, first=coverage.history_from))[0]
        pieces, numbered = [], 0
        for back, days in reversed(list(enumerate(self.timeline.years()))):
            first, after = coverage.instants(days)
            outages = simulator.draw(self.seed, years, (after - first) // SECOND, back) if back else of_the_year
            events = outages.events
            began = first + events.second * SECOND
            row, point = simulator.by_point(outages, np.flatnonzero((began >= history)[outages.event]))
            event = outages.event[row]
            start, cause = began[event], simulator.cause[events.fault][event]
            point = (events.year * points)[event] + self._position[point]
            pieces.append((point, start, start + outages.seconds[row] * SECOND, cause, event + numbered))
            numbered += len(began)
        return Log.of_points(points * len(years), *map(np.concatenate, zip(*pieces, strict=True)))

"""A block of simulated years as one ledger, in which each year has its own copy of the inventory."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np
import polars as pl

from gridaudit.law.evaluation import ConfiguredRegulation
from gridaudit.law.load import attribute_columns
from gridaudit.ledger.arrays import SECOND, Ints
from gridaudit.ledger.inventory import Inventory, read_inventory
from gridaudit.ledger.ledger import Ledger, build_ledger
from gridaudit.ledger.log import Log
from gridaudit.model.table import raise_row_errors
from gridaudit.network.simulation.years import NetworkSimulator, SimulatedOutages
from gridaudit.read.scenario import Scenario
from gridaudit.simulation.batches import batch_years
from gridaudit.simulation.timeline import Timeline


def inventory_of(scenario: Scenario, laws: Sequence[ConfiguredRegulation]) -> Inventory:
    """The points and customers, with the columns that these laws read."""
    inventory = read_inventory(scenario, attribute_columns(laws))
    raise_row_errors(inventory.tables)
    return inventory


class LedgerGenerator:
    """The ledgers of a network's simulated years. Each point is on the feeder that this network puts it on."""

    def __init__(self, simulator: NetworkSimulator, inventory: Inventory, timeline: Timeline) -> None:
        points = simulator.network.points
        feeders = points.select(pl.col("feeder").sort_by("position"))
        self.simulator, self.timeline = simulator, timeline
        self.inventory = replace(inventory, points=inventory.points.with_columns(feeders))
        self._position = points["position"].to_numpy()
        self._repeated = lru_cache(2)(self.inventory.repeated)

    @property
    def batch_years(self) -> int:
        """Customers cost less than rows, since most of the law is worked out for whole classes of them."""
        simulator, inventory = self.simulator, self.inventory
        drawn = max(simulator.rows_a_year, simulator.events_a_year, simulator.fault_process.uncertain_rates)
        readings = 0 if inventory.readings is None else inventory.readings.height
        held = inventory.points.height + (inventory.customers.height + readings) / 2
        return batch_years(max(drawn * len(self.timeline.years()) / 2, held))

    def log(self, seed: int, years: Ints, drawn: SimulatedOutages | None = None) -> Log:
        """Within a year, events are numbered in order of time. Pass the years themselves if they are `drawn`."""
        simulator, coverage, points = self.simulator, self.timeline.coverage, self.inventory.points.height
        history = coverage.instants(replace(coverage.period, first=coverage.history_from))[0]
        pieces, numbered = [], 0
        for back, days in reversed(list(enumerate(self.timeline.years()))):
            first, after = coverage.instants(days)
            outages = drawn if drawn and not back else simulator.draw(seed, years, (after - first) // SECOND, back)
            events = outages.events
            began = first + events.second * SECOND
            row, point = simulator.by_point(outages, np.flatnonzero((began >= history)[outages.event]))
            event = outages.event[row]
            start, cause = began[event], simulator.cause[events.fault][event]
            point = (events.year * points)[event] + self._position[point]
            pieces.append((point, start, start + outages.seconds[row] * SECOND, cause, event + numbered))
            numbered += len(began)
        return Log.of_points(points * len(years), *map(np.concatenate, zip(*pieces, strict=True)))

    def ledger(self, seed: int, years: Ints, drawn: SimulatedOutages | None = None) -> Ledger:
        return build_ledger(self._repeated(len(years)), self.log(seed, years, drawn), self.timeline.coverage)

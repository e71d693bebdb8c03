"""A simulation from start to end: years in blocks, until there are enough."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, partial
from math import ceil

import numpy as np

from gridaudit.law.compute.columns import printable
from gridaudit.law.evaluation import ConfiguredRegulation, evaluate_levels, index_entities
from gridaudit.ledger.arrays import Floats, Ints
from gridaudit.ledger.ledger import Ledger
from gridaudit.model.progress import Progress
from gridaudit.network.faults import HOURS_A_YEAR
from gridaudit.network.simulation.indices import YearlyIndexCalculator
from gridaudit.network.simulation.years import NetworkSimulator
from gridaudit.simulation.accumulator import BatchResult, RiskAccumulator, evaluate_batch
from gridaudit.simulation.batches import batch_years, in_batches
from gridaudit.simulation.indices import IndexStatistics
from gridaudit.simulation.ledgers import LedgerGenerator
from gridaudit.simulation.risk import RegulationRisk, risk_of
from gridaudit.simulation.timeline import Timeline
from gridaudit.simulation.yearly_view import YearlyView

_ROUND = 1000
_SAMPLED_YEARS, _SAMPLED_BATCHES = (300, 10_000), 25

Samples = dict[tuple[str, str, str], Floats]
"""By regulation, level and limited quantity: its value in the first years, at the place most at risk."""


@dataclass(frozen=True)
class SimulationRequest:
    """So many `years`; or, with `until_error`, as many as it takes but no more than those."""

    years: int
    seed: int
    until_error: float | None = None


@dataclass(frozen=True, eq=False)
class SimulationStudy:
    """`error` is the largest standard error, as a share of its mean, of an index or a compensation."""

    request: SimulationRequest
    years: int
    error: float | None
    timeline: Timeline
    indices: IndexStatistics
    risks: tuple[RegulationRisk, ...]
    samples: Callable[[], Samples]

    @property
    def fell_short(self) -> bool:
        wanted = self.request.until_error
        return wanted is not None and (self.error is None or self.error > wanted)


def run_study(
    ledgers: LedgerGenerator, laws: Sequence[ConfiguredRegulation], request: SimulationRequest, progress: Progress
) -> SimulationStudy:
    simulator, timeline = ledgers.simulator, ledgers.timeline
    meter, indices = (
        YearlyIndexCalculator(simulator),
        IndexStatistics(float(simulator.network.points["customers"].sum())),
    )
    accumulators = [RiskAccumulator(law) for law in laws]

    def work(years: Ints) -> tuple[dict[str, Floats], list[BatchResult]]:
        outages = simulator.draw(request.seed, years, timeline.seconds)
        ledger = ledgers.ledger(request.seed, years, outages) if laws else None
        return meter.measure(outages, len(years)), [evaluate_batch(law, ledger) for law in laws if ledger]

    size = ledgers.batch_years if laws else _batch_years_without_regulations(simulator)
    done, goal, error = 0, request.years if request.until_error is None else min(request.years, _ROUND), None
    while done < goal:
        for years, (linear, batches) in in_batches(work, done, goal, size):
            indices.add(linear)
            for accumulator, batch in zip(accumulators, batches, strict=True):
                accumulator.add(batch)
            progress("Simulating", int(years[-1]) + 1, goal)
        done, error = goal, _error(indices, accumulators) if simulator.rows_a_year else 0.0
        goal = min(_next_goal(done, error, request.until_error), request.years)
    risks = tuple(risk_of(accumulator, ledgers.inventory, timeline.coverage.period) for accumulator in accumulators)
    sampled = min(done, int(np.clip(_SAMPLED_BATCHES * size, *_SAMPLED_YEARS)))
    samples = cache(partial(_samples, ledgers, laws, risks, request.seed, sampled))
    return SimulationStudy(request, done, error, timeline, indices, risks, samples)


def _batch_years_without_regulations(simulator: NetworkSimulator) -> int:
    """Only outages that meet are spread over their points, and more of them meet the more of the year they fill."""
    faults = simulator.network.faults
    busy = float(faults["rate"].to_numpy() @ (faults["repair_h"].to_numpy() + simulator.location_h)) / HOURS_A_YEAR
    spread = simulator.rows_a_year * (1 if simulator.is_partial.any() else min(1, 2 * busy))
    return batch_years(
        2 * max(simulator.events_a_year, simulator.ranges_a_year, simulator.fault_process.uncertain_rates, spread)
    )


def _error(indices: IndexStatistics, accumulators: Sequence[RiskAccumulator]) -> float | None:
    """What was zero in every year has no say. MAIFI has none unless it is all that there is."""
    watched = [series for index, series in indices.series.items() if index != "maifi" and series.mean]
    watched = (watched or list(indices.series.values())) + [accumulator.owed for accumulator in accumulators]
    return max((series.relative_error for series in watched if series.relative_error is not None), default=None)


def _next_goal(done: int, error: float | None, wanted: float | None) -> int:
    """The error falls with the root of the years. The steps depend on results alone, so a seed stops where it did."""
    if wanted is None or (error is not None and error <= wanted):
        return done
    growth = 10 if error is None else min(10, 1.05 * (min(error / wanted, 10)) ** 2)
    return ceil(done * growth / _ROUND) * _ROUND


def _samples(
    ledgers: LedgerGenerator,
    laws: Sequence[ConfiguredRegulation],
    risks: Sequence[RegulationRisk],
    seed: int,
    years: int,
) -> Samples:
    """The first years again, now that it is known where to look."""

    def work(numbers: Ints) -> Samples:
        ledger = ledgers.ledger(seed, numbers)
        return dict(pair for law, risk in zip(laws, risks, strict=True) for pair in _at_worst_places(law, risk, ledger))

    if not any(limit.worst for risk in risks for limit in risk.limits):
        return {}
    blocks = [found for _, found in in_batches(work, 0, years, ledgers.batch_years)]
    keys = {key for block in blocks for key in block}
    return {key: np.concatenate([block[key] for block in blocks if key in block]) for key in keys}


def _at_worst_places(
    law: ConfiguredRegulation, risk: RegulationRisk, ledger: Ledger
) -> Iterator[tuple[tuple[str, str, str], Floats]]:
    places = {(limit.level, limit.quantity.name): limit.worst for limit in risk.limits if limit.worst}
    for outcome in evaluate_levels(index_entities(law, ledger), {level for level, _ in places}) if places else ():
        for test in outcome.checks:
            limit = outcome.level.name, test.quantity.name
            if (place := places.get(limit)) and place.period == outcome.period:
                values = np.where(test.value.unsure | ~test.applies.holds, np.nan, printable(test.value))
                yield (
                    (law.regulation.id, *limit),
                    YearlyView(outcome).of_entity(values, test.value.grain, place.entity).copy(),
                )

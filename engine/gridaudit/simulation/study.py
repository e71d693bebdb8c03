"""A simulation from start to end: batches of years, until there are enough."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from math import ceil

import numpy as np

from gridaudit.law.compute.columns import printable
from gridaudit.law.evaluation import evaluate_levels
from gridaudit.ledger.arrays import Floats
from gridaudit.model.messages import msg
from gridaudit.model.progress import Progress
from gridaudit.network.simulation.indices import YearlyIndexCalculator
from gridaudit.simulation.accumulator import BatchResult, RiskAccumulator, evaluate_batch
from gridaudit.simulation.indices import IndexStatistics
from gridaudit.simulation.risk import RegulationRisk, risk_of
from gridaudit.simulation.runner import YearBatch, YearRunner
from gridaudit.simulation.timeline import Timeline
from gridaudit.simulation.yearly_view import YearlyView

_YEARS_STEP = 1000
_MOST_GROWTH = 10
_SAMPLED_BATCHES, _FEWEST_SAMPLED_YEARS, _MOST_SAMPLED_YEARS = 12, 300, 10_000

Samples = dict[tuple[str, str, str], Floats]
"""By regulation, level and limited quantity: its value in each of the first years, for the entity most at risk."""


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
    runner: YearRunner
    years: int
    error: float | None
    indices: IndexStatistics
    risks: tuple[RegulationRisk, ...]

    @property
    def timeline(self) -> Timeline:
        return self.runner.timeline

    @property
    def fell_short(self) -> bool:
        """Whether the years ran out before the standard error was as small as requested."""
        wanted = self.request.until_error
        return wanted is not None and (self.error is None or self.error > wanted)

    @cached_property
    def samples(self) -> Samples:
        """Who is most at risk is known only at the end, so the first years are simulated again to get their values."""
        if not any(limit.worst for risk in self.risks for limit in risk.limits):
            return {}
        years = int(np.clip(_SAMPLED_BATCHES * self.runner.batch_years, _FEWEST_SAMPLED_YEARS, _MOST_SAMPLED_YEARS))
        batches = list(self.runner.run(partial(_samples, self.risks), 0, min(years, self.years)))
        keys = {key for batch in batches for key in batch}
        return {key: np.concatenate([batch[key] for batch in batches if key in batch]) for key in keys}


def run_study(runner: YearRunner, request: SimulationRequest, progress: Progress) -> SimulationStudy:
    calculator = YearlyIndexCalculator(runner.simulator)
    indices = IndexStatistics(float(runner.simulator.network.points["customers"].sum()))
    accumulators = [RiskAccumulator(regulation) for regulation in runner.regulations]

    def evaluate(batch: YearBatch) -> tuple[int, dict[str, Floats], list[BatchResult]]:
        yearly_indices = calculator.measure(batch.outages, batch.years)
        return batch.years, yearly_indices, list(map(evaluate_batch, batch.entity_indexes()))

    done, error = 0, None
    goal = request.years if request.until_error is None else min(request.years, _YEARS_STEP)
    while done < goal:
        for years, yearly_indices, results in runner.run(evaluate, done, goal):
            indices.add(yearly_indices)
            for accumulator, result in zip(accumulators, results, strict=True):
                accumulator.add(result)
            done += years
            progress(msg("Simulating"), done, goal)
        error = _largest_error(indices, accumulators) if runner.simulator.rows_a_year else 0.0
        goal = min(_next_goal(done, error, request.until_error), request.years)
    period = runner.timeline.coverage.period
    risks = tuple(risk_of(accumulator, runner.inventory, period) for accumulator in accumulators)
    return SimulationStudy(request, runner, done, error, indices, risks)


def _largest_error(indices: IndexStatistics, accumulators: Sequence[RiskAccumulator]) -> float | None:
    """A mean of zero has no relative error. That of MAIFI counts only if every other index is zero."""
    watched = [series for index, series in indices.series.items() if index != "maifi" and series.mean]
    if not watched:
        watched = list(indices.series.values())
    watched += [accumulator.owed for accumulator in accumulators]
    return max((series.relative_error for series in watched if series.relative_error is not None), default=None)


def _next_goal(done: int, error: float | None, wanted: float | None) -> int:
    """How many years should reach the wanted error, which falls with their square root.

    The goal depends only on the results so far, so one seed always stops after the same number of years.
    """
    if wanted is None or (error is not None and error <= wanted):
        return done
    growth: float = _MOST_GROWTH
    if error is not None and error / wanted < _MOST_GROWTH:
        growth = min(growth, 1.05 * (error / wanted) ** 2)
    return ceil(done * growth / _YEARS_STEP) * _YEARS_STEP


def _samples(risks: Sequence[RegulationRisk], batch: YearBatch) -> Samples:
    samples: Samples = {}
    for risk, entity_index in zip(risks, batch.entity_indexes(), strict=True):
        worst_by_limit = {(limit.level, limit.quantity.name): limit.worst for limit in risk.limits if limit.worst}
        if not worst_by_limit:
            continue
        for evaluated in evaluate_levels(entity_index, {level for level, _ in worst_by_limit}):
            for check in evaluated.checks:
                level, quantity = evaluated.level.name, check.quantity.name
                worst = worst_by_limit.get((level, quantity))
                if worst and worst.period == evaluated.period:
                    values = np.where(check.value.unsure | ~check.applies.holds, np.nan, printable(check.value))
                    by_year = YearlyView(evaluated).of_entity(values, check.value.grain, worst.entity)
                    samples[risk.regulation.id, level, quantity] = by_year.copy()
    return samples

"""Adds up the simulated years under one regulation, batch by batch, in bounded memory."""

from collections import defaultdict
from dataclasses import dataclass, field
from datetime import date

import numpy as np
import polars as pl

from gridaudit.law.basis import AssumedAttribute
from gridaudit.law.compute.entities import EntityIndex
from gridaudit.law.compute.scopes import DayOrEventScope
from gridaudit.law.evaluation import ConfiguredRegulation, evaluate_levels
from gridaudit.law.totals import LimitTotals, QuantityKey, RegulationTotals
from gridaudit.ledger.arrays import Bools, Ints
from gridaudit.model.messages import Message
from gridaudit.model.periods import Period
from gridaudit.simulation.entity_statistics import EntityStatistics, entity_statistics
from gridaudit.simulation.series import YearlySeries
from gridaudit.simulation.yearly_totals import YearlyTotals


@dataclass(frozen=True, eq=False)
class BatchResult:
    """All that is kept of one batch of years. `statistics` is by level and control period."""

    yearly: YearlyTotals
    limits: dict[QuantityKey, LimitTotals]
    days: set[tuple[date, bool]]
    assumed: tuple[AssumedAttribute, ...]
    statistics: dict[tuple[str, Period], EntityStatistics]


def evaluate_batch(entity_index: EntityIndex) -> BatchResult:
    """Days and events differ from year to year, so they count in the totals but have no statistics of their own."""
    totals = RegulationTotals(entity_index)
    statistics: dict[tuple[str, Period], EntityStatistics] = {}
    ids: dict[str, pl.Series] = {}
    for evaluated in evaluate_levels(entity_index):
        totals.add(evaluated)
        level = evaluated.level.name
        if evaluated.size and not isinstance(evaluated.scope, DayOrEventScope):
            if level not in ids:
                ids[level] = evaluated.ids()[: evaluated.size // totals.years]
            statistics[level, evaluated.period] = entity_statistics(evaluated, ids[level])
    return BatchResult(YearlyTotals.of(totals), totals.limits, totals.days, totals.assumed, statistics)


@dataclass
class ViolationCounts:
    """Of one limit or of all. A year is undecided if it has no known violation and something was not evaluated."""

    violations: int = 0
    years_with_violation: int = 0
    years_undecided: int = 0
    years_not_evaluated: int = 0

    def add(self, violations: Ints, not_evaluated: Bools) -> None:
        self.violations += int(violations.sum())
        self.years_with_violation += int(np.count_nonzero(violations))
        self.years_undecided += int(np.count_nonzero(not_evaluated & (violations == 0)))
        self.years_not_evaluated += int(np.count_nonzero(not_evaluated))


@dataclass(eq=False)
class RiskAccumulator:
    """All the years so far. `owed` is a lower bound if any year is unsettled."""

    configured: ConfiguredRegulation
    owed: YearlySeries = field(default_factory=YearlySeries)
    violations: YearlySeries = field(default_factory=YearlySeries)
    years_with_payment: int = 0
    years_unsettled: int = 0
    any_limit: ViolationCounts = field(default_factory=ViolationCounts)
    limits: defaultdict[QuantityKey, ViolationCounts] = field(default_factory=lambda: defaultdict(ViolationCounts))
    applicable_limits: set[QuantityKey] = field(default_factory=set)
    statistics: dict[tuple[str, Period], EntityStatistics] = field(default_factory=dict)
    needs: set[Message] = field(default_factory=set)
    days: set[tuple[date, bool]] = field(default_factory=set)
    assumed: dict[str, AssumedAttribute] = field(default_factory=dict)

    @property
    def years(self) -> int:
        return self.owed.years

    def add(self, batch: BatchResult) -> None:
        yearly = batch.yearly
        self.owed.add(yearly.owed)
        self.violations.add(np.where(yearly.not_evaluated, np.nan, yearly.violations))
        self.years_with_payment += int(np.count_nonzero(yearly.owed))
        self.years_unsettled += int(np.count_nonzero(yearly.unsettled))
        self.any_limit.add(yearly.violations, yearly.not_evaluated)
        for limit, totals in batch.limits.items():
            self.limits[limit].add(totals.violations, totals.not_evaluated > 0)
            if totals.may_apply:
                self.applicable_limits.add(limit)
        for key, statistics in batch.statistics.items():
            if key in self.statistics:
                self.statistics[key].merge(statistics)
            else:
                self.statistics[key] = statistics
        self.needs |= yearly.needs
        self.days |= batch.days
        self.assumed |= {attribute.name: attribute for attribute in batch.assumed}

    def statistics_of(self, level: str) -> list[EntityStatistics]:
        """Those of each control period, in order of time."""
        return [self.statistics[key] for key in sorted(self.statistics) if key[0] == level]

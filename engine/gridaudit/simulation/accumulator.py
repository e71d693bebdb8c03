"""What one regulation makes of the simulated years, gathered block by block."""

from collections import Counter
from dataclasses import dataclass, field
from datetime import date

import numpy as np
import polars as pl

from gridaudit.law.compute.entities import EntityIndex
from gridaudit.law.evaluation import ConfiguredRegulation, evaluate_levels, index_entities
from gridaudit.ledger.arrays import Bools, Floats
from gridaudit.ledger.ledger import Ledger
from gridaudit.model.periods import Period
from gridaudit.model.words import Words
from gridaudit.simulation.entity_statistics import EntityStatistics, entity_statistics
from gridaudit.simulation.series import YearlySeries
from gridaudit.simulation.yearly_totals import YearlyTotals
from gridaudit.simulation.yearly_view import YearlyView

Limit = tuple[str, str]
"""A level and one of its quantities."""


@dataclass(frozen=True, eq=False)
class BatchResult:
    """One block of years. By limit and year, `passed` counts violations and `unsure` says that some may be missed.

    `days` are those whose figures were used; `assumed` counts the points or customers by attribute not stated.
    """

    verdicts: YearlyTotals
    sheets: dict[tuple[str, Period], EntityStatistics] = field(default_factory=dict)
    passed: dict[Limit, Floats] = field(default_factory=dict)
    unsure: dict[Limit, Bools] = field(default_factory=dict)
    binding: set[Limit] = field(default_factory=set)
    days: set[tuple[date, bool]] = field(default_factory=set)
    assumed: dict[str, tuple[str, int]] = field(default_factory=dict)


def evaluate_batch(law: ConfiguredRegulation, ledger: Ledger) -> BatchResult:
    return _evaluate_batch(law, index_entities(law, ledger))


def _evaluate_batch(law: ConfiguredRegulation, entity_index: EntityIndex) -> BatchResult:
    """Days and events differ from year to year, so they count in the totals but have no sheet."""
    years = entity_index.inventory.simulated_years
    batch = BatchResult(YearlyTotals.opened(law.regulation, years, entity_index.ledger.coverage.period))
    ids: dict[str, pl.Series] = {}
    for outcome in evaluate_levels(entity_index):
        view, level = YearlyView(outcome), outcome.level.name
        batch.verdicts.add(outcome, view)
        batch.days.add((outcome.scope.dated.day, law.regulation.in_force_on(outcome.period.last)))
        for test in outcome.checks:
            limit = level, test.quantity.name
            batch.passed[limit] = view.by_year(test.exceeded.holds, test.exceeded.grain) + batch.passed.get(limit, 0)
            batch.unsure[limit] = (view.by_year(test.exceeded.unsure, test.exceeded.grain) > 0) | batch.unsure.get(
                limit, False
            )
            if (test.applies.holds | test.applies.unsure).any():
                batch.binding.add(limit)
        if view.entities:
            if level not in ids:
                ids[level] = outcome.ids()[: view.entities]
            batch.sheets[level, outcome.period] = entity_statistics(outcome, view, ids[level])
    batch.assumed.update({name: (of, count // years) for name, (of, count) in entity_index.points.assumed.items()})
    return batch


@dataclass(eq=False)
class RiskAccumulator:
    """All the years so far. `owed` is a lower bound if any year is unsettled.

    `years_with` counts the years with a `violation`, a `payment`, and those `undecided` or `unsettled`. `of_limits`
    does so for each limit, and counts its `violations`.
    """

    law: ConfiguredRegulation
    owed: YearlySeries = field(default_factory=YearlySeries)
    violations: YearlySeries = field(default_factory=YearlySeries)
    years_with: Counter[str] = field(default_factory=Counter)
    of_limits: Counter[tuple[Limit, str]] = field(default_factory=Counter)
    binding: set[Limit] = field(default_factory=set)
    sheets: dict[tuple[str, Period], EntityStatistics] = field(default_factory=dict)
    needs: set[Words] = field(default_factory=set)
    days: set[tuple[date, bool]] = field(default_factory=set)
    assumed: dict[str, tuple[str, int]] = field(default_factory=dict)

    def add(self, batch: BatchResult) -> None:
        verdicts = batch.verdicts
        self.owed.add(verdicts.owed)
        self.violations.add(np.where(verdicts.not_evaluated, np.nan, verdicts.violations))
        self.years_with["violation"] += _count(verdicts.violations)
        self.years_with["undecided"] += _count(verdicts.undecided)
        self.years_with["payment"] += _count(verdicts.units)
        self.years_with["unsettled"] += _count(verdicts.unsettled)
        for limit, passed in batch.passed.items():
            self.of_limits[limit, "violations"] += int(passed.sum())
            self.of_limits[limit, "violation"] += _count(passed)
            self.of_limits[limit, "undecided"] += _count(batch.unsure[limit] & (passed == 0))
            self.of_limits[limit, "not_evaluated"] += _count(batch.unsure[limit])
        for key, sheet in batch.sheets.items():
            if self.sheets.setdefault(key, sheet) is not sheet:
                self.sheets[key].add(sheet.sums)
        self.binding |= batch.binding
        self.needs |= verdicts.needs
        self.days |= batch.days
        self.assumed |= batch.assumed

    def statistics_of(self, level: str) -> list[EntityStatistics]:
        return [self.sheets[key] for key in sorted(self.sheets) if key[0] == level]


def _count(years: Floats | Bools) -> int:
    return int(np.count_nonzero(years))

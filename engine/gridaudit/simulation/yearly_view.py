"""The columns of an outcome, taken apart by simulated year."""

from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gridaudit.law.compute.grain import EACH, Grain, RowKind
from gridaudit.law.compute.scopes import DayOrEventScope
from gridaudit.law.evaluation import EvaluatedLevel
from gridaudit.ledger.arrays import Floats


class YearlyView:
    """The rows of a column come year after year, and every year has the same entities and classes of customers."""

    def __init__(self, outcome: EvaluatedLevel) -> None:
        scope = outcome.scope
        self.years, self._size = scope.ledger.inventory.simulated_years, outcome.size
        self._year_of_slice = scope.entity if isinstance(scope, DayOrEventScope) else None
        self.entities = 0 if isinstance(scope, DayOrEventScope) else outcome.size // self.years
        self._classes = scope.entity_index.classes.grain

    @cached_property
    def _classes_of_one_year(self) -> Grain:
        class_of = self._classes.row_of_each(self._size)[: self.entities].copy()
        return Grain(RowKind.CLASS, class_of, self._classes.size // self.years)

    def in_one_year(self, grain: Grain) -> Grain:
        """The grain of one year's part of a column."""
        return self._classes_of_one_year if grain.kind is RowKind.CLASS else grain

    def table(self, column: NDArray[Any], grain: Grain) -> NDArray[Any]:
        """A row for each year, which holds that year's part of the column. Not for days and events."""
        width = self.in_one_year(grain).rows(self.entities)
        return np.broadcast_to(column, self.years * width).reshape(self.years, width)

    def of_entity(self, column: NDArray[Any], grain: Grain, entity: int) -> NDArray[Any]:
        return self.table(column, grain)[:, self.in_one_year(grain).row_of(np.array([entity]))[0]]

    def by_year(self, column: NDArray[Any], grain: Grain) -> Floats:
        """Each year's sum of whole numbers or flags over its entities."""
        if self._year_of_slice is not None:
            return np.bincount(self._year_of_slice, grain.expand(column, self._size), self.years).astype(np.float64)
        if not column.any():
            return np.zeros(self.years)
        table = self.table(column, grain)
        if grain != EACH:
            table = table * np.bincount(self.in_one_year(grain).row_of_each(self.entities), minlength=1)
        sums: Floats = table.sum(axis=1, dtype=np.float64)
        return sums

"""The columns of an outcome, taken apart by simulated year."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from gridaudit.law.compute.scopes import DayOrEventScope
from gridaudit.law.evaluation import EvaluatedLevel
from gridaudit.ledger.arrays import Floats, Ints


class YearlyView:
    """A column has one row for all, one for each class of customers, or one for each entity, year after year."""

    def __init__(self, outcome: EvaluatedLevel) -> None:
        scope = outcome.scope
        self.years, self._size = scope.ledger.inventory.simulated_years, outcome.size
        self._year_of_slice = scope.entity if isinstance(scope, DayOrEventScope) else None
        self.entities = 0 if isinstance(scope, DayOrEventScope) else outcome.size // self.years
        self.class_of: Ints = scope.entity_index.classes.of_customer[: self.entities].copy()

    def table(self, column: NDArray[Any]) -> NDArray[Any]:
        """A row for each year, and a column for all, for each class or for each entity. Not for days and events."""
        return np.broadcast_to(column, (self.years, 1)) if len(column) == 1 else column.reshape(self.years, -1)

    def of_entity(self, column: NDArray[Any], entity: int) -> NDArray[Any]:
        table = self.table(column)
        return table[
            :, 0 if table.shape[1] == 1 else entity if table.shape[1] == self.entities else self.class_of[entity]
        ]

    def by_year(self, column: NDArray[Any]) -> Floats:
        """Each year's sum of whole numbers or flags over its entities."""
        if self._year_of_slice is not None:
            each = np.broadcast_to(column, self._size)
            return np.bincount(self._year_of_slice, each, self.years).astype(np.float64)
        table = self.table(column)
        if not table.any():
            return np.zeros(self.years)
        if table.shape[1] != self.entities:
            table = table * (self.entities if table.shape[1] == 1 else np.bincount(self.class_of))
        sums: Floats = table.sum(axis=1, dtype=np.float64)
        return sums

"""The columns of an evaluated level, taken apart by simulated year."""

from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gridaudit.law.compute.grain import Grain, RowKind
from gridaudit.law.evaluation import EvaluatedLevel


class YearlyView:
    """The rows of a column come year after year, and every year has the same entities and classes of customers.

    That does not hold for levels of days or events, which have no such view.
    """

    def __init__(self, evaluated: EvaluatedLevel) -> None:
        self.years, self._size = evaluated.scope.ledger.inventory.simulated_years, evaluated.size
        self.entities = evaluated.size // self.years
        self._classes = evaluated.scope.entity_index.classes.grain

    @cached_property
    def _classes_of_one_year(self) -> Grain:
        class_of = self._classes.row_of_each(self._size)[: self.entities].copy()
        return Grain(RowKind.CLASS, class_of, self._classes.size // self.years)

    def in_one_year(self, grain: Grain) -> Grain:
        """The grain of one year's part of a column."""
        return self._classes_of_one_year if grain.kind is RowKind.CLASS else grain

    def table(self, column: NDArray[Any], grain: Grain) -> NDArray[Any]:
        """A row for each year, which holds that year's part of the column."""
        width = self.in_one_year(grain).rows(self.entities)
        return np.broadcast_to(column, self.years * width).reshape(self.years, width)

    def of_entity(self, column: NDArray[Any], grain: Grain, entity: int) -> NDArray[Any]:
        return self.table(column, grain)[:, self.in_one_year(grain).row_of(np.array([entity]))[0]]

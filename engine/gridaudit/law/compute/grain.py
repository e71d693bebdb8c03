"""Whom the rows of a column stand for.

A tolerance is the same for everyone, so its column has one row. The hours without supply are the same for all the
customers of a class, so their column has a row for each class. Energy differs from one customer to the next, so its
column has a row for each. Most of a regulation is thus worked out on far fewer rows than there are customers.
"""

from dataclasses import dataclass, field
from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from gridaudit.ledger.arrays import Element, Ints


class RowKind(IntEnum):
    """From the coarsest to the finest. Only the customer level has supplies and classes."""

    EVERYONE = 0
    SUPPLY = 1
    CLASS = 2
    ENTITY = 3


@dataclass(frozen=True)
class Grain:
    """Whom each row stands for. Where rows are supplies or classes, there are `size`, and each customer has one.

    As everywhere in numpy, an array may hold a single element in place of many equal ones. That says nothing of its
    grain.

    >>> classes = Grain(RowKind.CLASS, np.array([0, 1, 0]), 2)
    >>> classes.expand(np.array([4, 9]), 3).tolist(), EVERYONE.expand(np.array([7]), 3).tolist()
    ([4, 9, 4], [7, 7, 7])
    """

    kind: RowKind
    row_of_customer: Ints | None = field(default=None, compare=False, repr=False)
    size: int = field(default=1, compare=False)

    def rows(self, entities: int) -> int:
        """How many rows a column has, in a level of so many entities."""
        return entities if self.kind is RowKind.ENTITY else self.size

    def row_of(self, entities: Ints) -> Ints:
        """The row that holds for each of these entities."""
        if self.row_of_customer is not None:
            return self.row_of_customer[entities]
        return entities if self.kind is RowKind.ENTITY else np.zeros_like(entities)

    def row_of_each(self, entities: int) -> Ints:
        """The row that holds for every entity of a level of so many."""
        if self.row_of_customer is not None:
            return self.row_of_customer
        return np.arange(entities) if self.kind is RowKind.ENTITY else np.broadcast_to(np.int64(0), entities)

    def expand(self, array: NDArray[Element], entities: int) -> NDArray[Element]:
        """The array with an element for each entity. It may be a view, so do not write to it."""
        return np.broadcast_to(self.convert(array, EACH), entities)

    def convert(self, array: NDArray[Element], finer: "Grain") -> NDArray[Element]:
        """The array, fit to be combined with arrays of a grain that is no coarser."""
        if self.row_of_customer is None or self == finer:
            return array
        assert finer == EACH
        return np.broadcast_to(array, self.size)[self.row_of_customer]


EVERYONE = Grain(RowKind.EVERYONE)
EACH = Grain(RowKind.ENTITY)
"""A row for each of the scope's own: each entity of a level, or each interruption, day or event."""


def finest(*grains: Grain) -> Grain:
    """The grain of a column that is worked out from columns of these."""
    return max(grains, key=lambda grain: grain.kind, default=EVERYONE)

"""Single cells of evaluated columns. Each column is worked out once, and then read for every letter."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gridaudit.law.compute.aggregates import selected_rows
from gridaudit.law.compute.columns import printable
from gridaudit.law.compute.evaluator import Scope
from gridaudit.law.compute.grain import Grain
from gridaudit.law.compute.interruptions import PairScope
from gridaudit.law.compute.scopes import LevelScope
from gridaudit.law.compute.values import Value
from gridaudit.law.language.nodes import Aggregate, Node
from gridaudit.ledger.arrays import Groups


def cell_reader(cells: NDArray[Any], grain: Grain) -> Callable[[int], Any]:
    """A function from an entity's row to its cell in an array of that grain."""
    if len(cells) == 1:
        return lambda _: cells.item(0)
    if (own := grain.row_of_customer) is not None:
        return lambda row: cells.item(own.item(row))
    return cells.item


def number_reader(value: Value) -> Callable[[int], float]:
    return cell_reader(printable(value), value.grain)


class ScopeCells:
    """The values of a scope's formulas. Nodes are told apart by identity, since hashing a tree is slow."""

    def __init__(self, scope: Scope) -> None:
        self.scope = scope
        self._readers: dict[int, Callable[[int], float]] = {}
        self._sums: dict[int, SummedInterruptions] = {}

    def number(self, node: Node, row: int) -> float:
        """A condition is 1 or 0."""
        if id(node) not in self._readers:
            self._readers[id(node)] = number_reader(self.scope.value(node))
        return self._readers[id(node)](row)

    def summed(self, node: Aggregate) -> "SummedInterruptions":
        if id(node) not in self._sums:
            assert isinstance(self.scope, LevelScope)
            self._sums[id(node)] = SummedInterruptions(self.scope, node)
        return self._sums[id(node)]


class SummedInterruptions:
    """The terms that a sum over interruptions takes for each entity. They are rows of `paired`."""

    def __init__(self, scope: LevelScope, node: Aggregate) -> None:
        ranged = scope.aggregate_rows(node)
        assert isinstance(ranged.scope, PairScope)
        selected, _ = selected_rows(node, ranged)
        rows = np.arange(len(ranged.group)) if selected is None else selected
        rows = rows[np.argsort(scope.ledger.start[ranged.scope.rows[rows]], kind="stable")]
        self.paired, self.cells = ranged.scope, ScopeCells(ranged.scope)
        self._groups = Groups.of(ranged.group[rows], ranged.size, rows)
        self._group_of = cell_reader(np.arange(ranged.size), ranged.grain)

    def of(self, entity: int) -> list[int]:
        """In order of time."""
        group, offsets = self._group_of(entity), self._groups.offsets
        rows: list[int] = self._groups.members[offsets[group] : offsets[group + 1]].tolist()
        return rows


def is_sum_of_interruptions(node: Aggregate) -> bool:
    return node.function in ("sum", "distinct") and node.over == "interruption" and not node.per_monthly

"""The one evaluator: a checked formula and a scope give a column.

Constants, operators and the regulation's tables mean the same everywhere, and are worked out here. What a name or an
aggregate means depends on the rows in question, so each kind of scope answers that in its `resolve`.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from datetime import date
from functools import partial, reduce

import numpy as np

from gridaudit.law.compute import needs, numbers, values
from gridaudit.law.compute.needs import MissingData
from gridaudit.law.compute.parameter_tables import look_up, of_cells
from gridaudit.law.compute.uncertainty import EITHER_WAY, MISSING, has_flag, only_where
from gridaudit.law.compute.values import ONE, ZERO, Value
from gridaudit.law.language.nodes import Cell, Constant, DefinitionUse, Lookup, Node, Operation
from gridaudit.law.language.parameters import CellPath
from gridaudit.law.language.regulation import Regulation
from gridaudit.model.messages import Title

Settings = Mapping[str, Mapping[CellPath, Cell]]
"""The inputs and switches that have a value. An input given by an attribute has a cell for each choice."""


@dataclass(frozen=True)
class DatedRegulation:
    """A regulation with the figures in force on one `day`, and its user's settings.

    A study with no date asks for the `latest` figures. `missing` is shared by all the periods of a run.
    """

    regulation: Regulation
    settings: Settings
    missing: MissingData
    day: date
    latest: bool = False

    def on(self, day: date) -> "DatedRegulation":
        """For a period that ends on that day. If the regulation is not in force then, its latest figures are used."""
        return replace(self, day=day if self.regulation.in_force_on(day) and not self.latest else date.max)

    def cells(self, node: Lookup) -> Mapping[CellPath, Cell]:
        """The figures of a parameter, input or switch, each under the keys that lead to it."""
        if node.source != "parameter":
            return self.settings.get(node.name, {})
        edition = self.regulation.parameters[node.name].on(self.day)
        return edition.cells if edition else {}


class Scope(ABC):
    """The rows for which formulas are worked out: the entities of a level, their interruptions, days or events."""

    def __init__(self, dated: DatedRegulation) -> None:
        self.dated = dated
        self.missing = dated.missing
        self.earliest_day = date.min  # no row is of an earlier one
        self._known: dict[Node, Value] = {}

    @abstractmethod
    def resolve(self, node: Node) -> Value:
        """The value of a name or an aggregate, which only the scope knows."""

    def value(self, node: Node) -> Value:
        """The value of a formula, or of any part of one. Names, lookups and aggregates are worked out only once."""
        match node:
            case Constant():
                return of_cells([node.value], node.type)
            case DefinitionUse():
                return self.value(node.formula.root)
            case Operation():
                return _operate(self, node)
        if node not in self._known:
            self._known[node] = self._look_up(node) if isinstance(node, Lookup) else self.resolve(node)
        return self._known[node]

    def editions(self, node: Lookup) -> list[tuple["DatedRegulation", Value]]:
        """The regulation on each day from which the figure differs, with the condition that a row is not before it.

        They are in order of time, so a row takes the last one whose condition holds.
        """
        dated = self.dated
        if node.day is None or dated.day == date.max:
            return [(dated, ONE)]
        days = (version.since for version in dated.regulation.parameters[node.name].versions)
        changes = [day for day in days if day and self.earliest_day < day <= dated.day]
        editions = [(replace(dated, day=self.earliest_day), ONE)]
        for day in changes:
            is_reached = values.compare(">=", self.value(node.day), values.constant(day.toordinal()))
            editions.append((replace(dated, day=day), is_reached))
        return editions

    def keys(self, node: Lookup, cells: Mapping[CellPath, Cell]) -> list[Value]:
        """The values of a table's keys, unless there is no table: an input may have one value for all its choices."""
        return [self.value(key) for key in node.keys] if cells and () not in cells else []

    def by_edition(self, node: Lookup, read: Callable[[Mapping[CellPath, Cell]], Value]) -> Value:
        """For each row, what `read` gives with the cells that are in force for it."""
        result = ZERO
        for dated, is_reached in self.editions(node):
            value = read(dated.cells(node))
            result = value if is_reached is ONE else values.choose(is_reached, value, result)
        return result

    def _look_up(self, node: Lookup) -> Value:
        return self.by_edition(node, lambda cells: look_up(node, cells, self.keys(node, cells), self.missing))


_PAIRWISE: dict[str, Callable[[Value, Value], Value]] = {
    "+": values.add,
    "-": values.subtract,
    "and": values.conjunction,
    "or": values.disjunction,
    "max": values.greater,
    "min": values.lesser,
    **{sign: partial(values.compare, sign) for sign in ("<", "<=", ">", ">=", "==", "!=")},
}
_LARGEST_EXPONENT = 69  # exp(69) is just under 1e30, the largest value that a formula may have


def _operate(scope: Scope, node: Operation) -> Value:
    """These three do not need the values of all their operands. Every other operation does."""
    match node.operator:
        case "unknown":
            return _unknown(node, scope.missing)
        case "in":
            return _is_in_list(scope, *node.operands)
        case "if":
            return _if_else(scope, *node.operands)
    return _apply(node.operator, [scope.value(operand) for operand in node.operands], scope.missing)


def _apply(operator: str, operands: list[Value], missing: MissingData) -> Value:
    match operator, operands:
        case "*", [a, b]:
            return values.in_range(values.multiply(a, b), missing)
        case "/", [a, b]:
            return values.in_range(values.divide(a, b, missing), missing)
        case "not", [a]:
            return values.negation(a)
        case "negate", [a]:
            return values.negate(a)
        case "abs", [a]:
            return values.absolute(a)
        case "clamp", [a, low, high]:
            return values.lesser(values.greater(a, low), high)
        case "round", [a, decimals]:
            return values.rounded(a, missing, int(decimals.number.digits[0]))
        case "floor", [a]:
            return values.rounded(a, missing, to_nearest=False)
        case "ceil", [a]:
            return values.negate(values.rounded(values.negate(a), missing, to_nearest=False))
        case "ln", [a]:
            return values.monotone(np.log, a, numbers.sign(a.number) > 0, missing)
        case "exp", [a]:
            return values.monotone(np.exp, a, a.number.floats < _LARGEST_EXPONENT, missing)
        case "given", [a]:
            return _given(a, missing)
    return reduce(_PAIRWISE[operator], operands)


def _given(a: Value, missing: MissingData) -> Value:
    """It is unsure where rows of the log are lacking: a mean of none has no value, but would have one with them."""
    if a.flags is None:
        return ONE
    of_rows = missing.bits_of_rows()
    flags = only_where((a.flags & of_rows) | EITHER_WAY, has_flag(a.flags, of_rows))
    return values.condition(~has_flag(a.flags, MISSING), a.grain, flags)


def _unknown(node: Operation, missing: MissingData) -> Value:
    """A missing value, which lacks what the regulation says: in English and, if it adds that, in Spanish."""
    texts = [str(text.value) for text in node.operands if isinstance(text, Constant)]
    need = needs.plain(Title(dict(zip(("en", "es"), texts, strict=False))))
    return of_cells([None], node.type).flagged(missing.everywhere(need))


def _is_in_list(scope: Scope, text: Node, listed: Node) -> Value:
    value = scope.value(text)
    while isinstance(listed, DefinitionUse):
        listed = listed.formula.root
    if isinstance(listed, Constant):
        assert isinstance(listed.value, tuple)
        return values.among(value, listed.value)
    assert isinstance(listed, Lookup)

    def is_among(cells: Mapping[CellPath, Cell]) -> Value:
        if isinstance(items := cells.get(()), tuple):
            return values.among(value, items)
        return ZERO.flagged(scope.missing.everywhere(scope.missing.figure(listed.name)))

    return scope.by_edition(listed, is_among)


def _if_else(scope: Scope, condition: Node, if_true: Node, if_false: Node) -> Value:
    """A branch that no row takes is not worked out."""
    test = scope.value(condition)
    if test.flags is None:
        holds = test.holds
        if holds.all():
            return scope.value(if_true)
        if not holds.any():
            return scope.value(if_false)
    return values.choose(test, scope.value(if_true), scope.value(if_false))

"""The one evaluator: a checked formula and a scope give a column."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from datetime import date
from fractions import Fraction
from functools import partial, reduce
from itertools import product

import numpy as np

from gridaudit.law.compute import needs, numbers, uncertainty, values
from gridaudit.law.compute.grain import EACH, EVERYONE, finest
from gridaudit.law.compute.needs import MissingData
from gridaudit.law.compute.uncertainty import MISSING, combined, either_way, has_flag
from gridaudit.law.compute.values import ONE, ZERO, Value
from gridaudit.law.language.nodes import Cell, Constant, DefinitionUse, Lookup, Node, Operation, Type
from gridaudit.law.language.parameters import CellPath, band, cell_path
from gridaudit.law.language.regulation import Regulation
from gridaudit.model.messages import Title

Settings = Mapping[str, Mapping[CellPath, Cell]]
"""The inputs and switches that have a value. An input given by an attribute has a cell for each choice."""


@dataclass(frozen=True)
class DatedRegulation:
    """A regulation as it stands on one day, with its user's settings."""

    regulation: Regulation
    settings: Settings
    missing: MissingData
    day: date
    latest: bool = False

    def on(self, day: date) -> "DatedRegulation":
        """For a period that ends on that day. A what-if takes the latest figures."""
        return replace(self, day=day if self.regulation.in_force_on(day) and not self.latest else date.max)

    def cells(self, node: Lookup) -> Mapping[CellPath, Cell]:
        if node.source != "parameter":
            return self.settings.get(node.name, {})
        edition = self.regulation.parameters[node.name].on(self.day)
        return edition.cells if edition else {}


class Scope(ABC):
    """Rows for which formulas are worked out: the entities of a level, their interruptions, or slices of those."""

    def __init__(self, dated: DatedRegulation) -> None:
        self.dated, self.missing = dated, dated.missing
        self._known: dict[Node, Value] = {}

    @abstractmethod
    def resolve(self, node: Node) -> Value:
        """The value of a name or an aggregate, which only the scope knows."""

    def value(self, node: Node) -> Value:
        match node:
            case Constant():
                return _of_cells([node.value], node.type)
            case DefinitionUse():
                return self.value(node.formula.root)
            case Operation():
                return _operate(self, node)
        if node not in self._known:
            self._known[node] = _look_up(self, node) if isinstance(node, Lookup) else self.resolve(node)
        return self._known[node]


_FOLDED: dict[str, Callable[[Value, Value], Value]] = {
    "+": values.add,
    "-": values.subtract,
    "and": values.conjunction,
    "or": values.disjunction,
    "max": values.greater,
    "min": values.lesser,
    **{sign: partial(values.compare, sign) for sign in ("<", "<=", ">", ">=", "==", "!=")},
}


def _operate(scope: Scope, node: Operation) -> Value:
    missing, operands = scope.missing, node.operands
    match node.operator, operands:
        case "unknown", _:
            texts = [str(text.value) for text in operands if isinstance(text, Constant)]
            return _of_cells([None], node.type).flagged(
                missing.everywhere(needs.plain(Title(dict(zip(("en", "es"), texts, strict=False)))))
            )
        case "in", (text, listed):
            return _among(scope, scope.value(text), listed)
        case "if", (test, *branches):  # a branch that no row takes costs nothing
            holds = scope.value(test)
            if holds.flags is None and (holds.holds.all() or not holds.holds.any()):
                return scope.value(branches[0 if holds.holds.all() else 1])
            return values.choose(holds, *map(scope.value, branches))
    first, *rest = columns = [scope.value(operand) for operand in operands]
    match node.operator:
        case "*":
            return values.in_range(values.multiply(*columns), missing)
        case "/":
            return values.in_range(values.divide(first, rest[0], missing), missing)
        case "not":
            return values.negation(first)
        case "negate":
            return values.negate(first)
        case "abs":
            return values.absolute(first)
        case "clamp":
            return values.lesser(values.greater(first, rest[0]), rest[1])
        case "round":
            return values.rounded(first, missing, int(rest[0].number.digits[0]))
        case "floor":
            return values.rounded(first, missing, to_nearest=False)
        case "ceil":
            return values.negate(values.rounded(values.negate(first), missing, to_nearest=False))
        case "ln":
            return values.monotone(np.log, first, numbers.sign(first.number) > 0, missing)
        case "exp":
            return values.monotone(np.exp, first, first.number.floats < 69, missing)
        case "given":
            return ONE if first.flags is None else values.of_array(~has_flag(first.flags, MISSING), first.grain)
    return reduce(_FOLDED[node.operator], columns)


def _among(scope: Scope, text: Value, listed: Node) -> Value:
    while isinstance(listed, DefinitionUse):
        listed = listed.formula.root
    assert isinstance(listed, Constant | Lookup)
    items = listed.value if isinstance(listed, Constant) else scope.dated.cells(listed).get(())
    if isinstance(items, tuple):
        return values.among(text, items)
    return ZERO.flagged(scope.missing.everywhere(needs.figure(getattr(listed, "name", ""))))


def _of_cells(cells: list[Cell], kind: Type) -> Value:
    """A row for each cell. A single cell holds for everyone."""
    grain = EACH if cells[1:] else EVERYONE
    if kind.kind != "text":
        return Value(
            numbers.of_fractions([Fraction(c) if isinstance(c, Fraction | bool) else Fraction(0) for c in cells]), grain
        )
    texts = [None if cell is None else str(cell) for cell in cells]
    labels = tuple(dict.fromkeys([*kind.choices, *filter(None, texts)])) or ("",)
    return values.of_array(np.array([labels.index(text) if text else 0 for text in texts]), grain, None, labels)


def _look_up(scope: Scope, node: Lookup) -> Value:
    """Lay the table out flat, with a cell for every combination of the keys' values, and pick each row's."""
    cells = scope.dated.cells(node)
    keys = values.aligned(*map(scope.value, node.keys)) if cells and () not in cells else []
    steps: list[tuple[str, ...]] = []
    index = np.zeros(1, dtype=np.int64)
    for depth, (key, written) in enumerate(zip(keys, node.keys, strict=False)):
        if written.type.kind == "number":
            keys[depth] = key = _banded(key, {path[depth] for path in cells if len(path) > depth})
        steps.append(key.labels or ("false", "true"))
        index = index * len(steps[-1]) + key.codes if depth else key.codes
    paths = [cell_path(cells, path) for path in product(*steps)]
    table = _of_cells([cells.get(path) for path in paths], node.type)
    if any(cells.get(path) is None for path in paths):
        need = needs.user_input if node.source == "input" else needs.figure
        names = (".".join([node.name, *path]) if cells.get(path) is None else None for path in paths)
        flags = [scope.missing.everywhere(need(name))[0] if name else 0 for name in names]
        table = table.flagged(np.array(flags, dtype=np.uint64))
    grain = finest(*(key.grain for key in keys))
    picked = table.take(index).standing_for(grain)
    in_keys = either_way(combined(*(key.flags for key in keys)))
    if in_keys is None:
        return picked
    in_cells = uncertainty.only_where(picked.flags, ~has_flag(in_keys, MISSING))
    return picked.at(grain).with_flags(combined(in_cells, in_keys))


def _banded(key: Value, names: set[str]) -> Value:
    """The band that each number falls in; below them all, one that no table has."""
    bands = sorted((edge, name) for name in names if (edge := band(name)))
    passed = ZERO.at(key.grain)
    for (bound, is_outside), _ in bands:
        reached = values.compare(">" if is_outside else ">=", key, values.constant(bound))
        passed = values.add(passed, values.choose(reached, ONE, ZERO))
    return Value(
        passed.number, passed.grain, passed.flags, (f"under {bands[0][1].split()[1]}", *(name for _, name in bands))
    )

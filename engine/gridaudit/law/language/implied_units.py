"""The unit that a product or a quotient most likely still has.

The checker gives these no unit, since it cannot know what a factor means. That lets `hours * 1.3` meet a limit in
minutes unnoticed. Here a factor with no unit of its own is taken to keep the unit, unless it looks like a conversion.
This is a guess, so it serves only to warn.
"""

from collections.abc import Mapping
from fractions import Fraction

from gridaudit.law.language import nodes
from gridaudit.law.language.calendar import Calendar
from gridaudit.law.language.nodes import Aggregate, Constant, DefinitionUse, Node, Operation
from gridaudit.law.language.regulation import Level, implicit_level
from gridaudit.law.language.vocabulary import SLICES

LevelPath = tuple[Level | None, ...]
"""The level of a formula, then what each aggregate around a node ranges over. None stands for interruptions."""

_CONVERSIONS = {Fraction(size) ** power for size in (24, 60, 1440, 3600, 86400, 1000, 10**6) for power in (1, -1)}
_KEEP_THE_UNIT = ("+", "-", "negate", "abs", "max", "min", "clamp", "round", "floor", "ceil", "if")


class ImpliedUnits:
    def __init__(self, levels: Mapping[str, Level]) -> None:
        self.levels = levels
        self._of_quantities: dict[tuple[str, str], str] = {}

    def path_inside(self, node: Node, path: LevelPath) -> LevelPath:
        """The path at which the parts of a node stand."""
        if isinstance(node, nodes.OuterValue):
            return path[:-1] or path
        if not isinstance(node, Aggregate):
            return path
        if node.over == "interruption":
            return (*path, None)
        return (
            *path,
            self.levels.get(node.over) or implicit_level("day" if node.over in SLICES else "supply", Calendar(0)),
        )

    def of(self, node: Node, path: LevelPath) -> str:
        """The node's own unit, or else the implied one, or else none."""
        if node.type.unit or node.type.kind != "number":
            return node.type.unit
        match node:
            case Operation(operator="*" | "/"):
                return self._of_product(node, path)
            case Operation() if node.operator in _KEEP_THE_UNIT:
                return next(filter(None, (self.of(operand, path) for operand in node.operands)), "")
            case DefinitionUse() | nodes.OuterValue() | Aggregate() | nodes.GroupTotal():
                return self.of(node.parts[0], self.path_inside(node, path))
            case nodes.ParentQuantity():
                return self._of_quantity(self.levels[node.level], node.name)
            case nodes.Variable(source="quantity") if level := path[-1]:
                return self._of_quantity(self.levels[level.name], node.name)
        return ""

    def _of_quantity(self, level: Level, name: str) -> str:
        if (level.name, name) not in self._of_quantities:
            path = (self.levels.get("system"), level) if level.kind in SLICES else (level,)
            self._of_quantities[level.name, name] = self.of(level.quantities[name].formula.root, path)
        return self._of_quantities[level.name, name]

    def _of_product(self, node: Operation, path: LevelPath) -> str:
        left, right = node.operands
        of_left, of_right = self.of(left, path), self.of(right, path)
        if of_left and not of_right and not _may_convert(right):
            return of_left
        if of_right and not of_left and node.operator == "*" and not _may_convert(left):
            return of_right
        return ""


def _may_convert(factor: Node) -> bool:
    """Whether some number or figure in it is a factor between units, such as 60."""
    for part in nodes.walk(factor):
        if isinstance(part, Constant) and part.value in _CONVERSIONS:
            return True
        is_figure = isinstance(part, nodes.Lookup) and part.type.kind == "number"
        if is_figure and any(Fraction(cell) in _CONVERSIONS for cell in part.type.choices):
            return True
    return False

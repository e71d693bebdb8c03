"""Checked formulas: trees in which every name is resolved and every node has a type.

Nodes that compute the same compare equal, wherever they were written, so that the evaluator can work them out once.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal

from gridaudit.law.language.calendar import Window
from gridaudit.law.language.syntax import Span

Cell = Fraction | bool | str | tuple[str, ...] | None


@dataclass(frozen=True)
class Type:
    """What is known of a value before it is computed.

    A text with `choices` can only be one of them. The numbers of a table are listed as choices too, because they may
    be the codes of an attribute, such as groups 1 to 4. A number that is not `signed` is never negative. A date is
    computed as its day's number, counted from the year 1.
    """

    kind: Literal["number", "condition", "text", "date", "list"]
    choices: tuple[str, ...] = ()
    unit: str = ""
    signed: bool = False


NUMBER, SIGNED, CONDITION, TEXT = Type("number"), Type("number", signed=True), Type("condition"), Type("text")
DATE = Type("date")


@dataclass(frozen=True, kw_only=True)
class Node:
    type: Type
    span: Span = field(default=(0, 0), compare=False)

    @property
    def parts(self) -> tuple["Node", ...]:
        return ()


@dataclass(frozen=True)
class Formula:
    """A tree, with the text to which its spans refer."""

    root: Node
    text: str = field(compare=False)


@dataclass(frozen=True)
class Constant(Node):
    value: Cell


@dataclass(frozen=True)
class Variable(Node):
    """A name that the scope supplies."""

    source: Literal["quantity", "attribute", "builtin"]
    name: str
    window: Window | None = None


@dataclass(frozen=True)
class Lookup(Node):
    """A parameter, switch or input, and for a table the keys that lead to a cell.

    `day` gives the date whose figure each row takes, if that is not the period's last day.
    """

    source: Literal["parameter", "switch", "input"]
    name: str
    keys: tuple[Node, ...] = ()
    day: Node | None = None

    @property
    def parts(self) -> tuple[Node, ...]:
        return (*self.keys, self.day) if self.day else self.keys


@dataclass(frozen=True)
class HoursBetween(Node):
    """An interruption's hours between two times of the local day."""

    opens: Node
    closes: Node

    @property
    def parts(self) -> tuple[Node, ...]:
        return (self.opens, self.closes)


@dataclass(frozen=True)
class Operation(Node):
    """An operator, or a function that works row by row."""

    operator: str
    operands: tuple[Node, ...]

    @property
    def parts(self) -> tuple[Node, ...]:
        return self.operands


@dataclass(frozen=True)
class DefinitionUse(Node):
    """A definition, spelled out where its name was used."""

    name: str
    formula: Formula

    @property
    def parts(self) -> tuple[Node, ...]:
        return (self.formula.root,)


@dataclass(frozen=True)
class OuterValue(Node):
    """Inside an aggregate, a value of the entity that the aggregate is computed for.

    `of_level` is false where that is a day or an event, inside another aggregate.
    """

    inner: Node
    of_level: bool

    @property
    def parts(self) -> tuple[Node, ...]:
        return (self.inner,)


@dataclass(frozen=True)
class ParentQuantity(Node):
    """A quantity of the entity, at another level, that this one or this interruption belongs to."""

    level: str
    name: str


@dataclass(frozen=True)
class EarlierValue(Node):
    """A quantity's own value some periods ago, or its sum over them: by default, over those in the window."""

    name: str
    periods: int | None
    summed: bool


@dataclass(frozen=True)
class GroupTotal(Node):
    """A sum over the points that share some attributes with this one."""

    term: Node
    by: tuple[str, ...]

    @property
    def parts(self) -> tuple[Node, ...]:
        return (self.term,)


@dataclass(frozen=True)
class Share(Node):
    """This entity's part, by `weight`, of an amount of the larger entity that holds it."""

    amount: ParentQuantity
    weight: Node
    rule: str

    @property
    def parts(self) -> tuple[Node, ...]:
        return (self.amount, self.weight)


@dataclass(frozen=True)
class Selection:
    """Which interruptions a formula reads: those in the window that meet `where` and that nothing leaves out."""

    left_out: tuple[str, ...] = ()
    where: tuple[Formula, ...] = ()
    window: Window | None = None


@dataclass(frozen=True)
class Aggregate(Node):
    """A function `over` interruptions, days, events, supplies or the entities of a level.

    With `per_monthly`, each term of a sum is divided by that size of the entity at the end of the term's month.
    With `longest_gap`, an event is taken `once_per` part of it, and longer gaps, in minutes, part it.
    """

    function: str
    over: str
    terms: tuple[Node, ...]
    where: Node | None
    once_per: str
    selection: Selection
    per_monthly: Variable | None = None
    longest_gap: Node | None = None

    @property
    def parts(self) -> tuple[Node, ...]:
        conditions = tuple(formula.root for formula in self.selection.where)
        return (*self.terms, *filter(None, [self.where, self.per_monthly, self.longest_gap]), *conditions)


def walk(root: Node) -> Iterator[Node]:
    """The node and all that it holds, in the order of the text."""
    waiting = [root]
    while waiting:
        yield (node := waiting.pop())
        waiting.extend(reversed(node.parts))

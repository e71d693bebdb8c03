"""Which kinds of value and which units go together, and what an operation on them gives."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from gridaudit.law.language.nodes import (
    DATE,
    Constant,
    Lookup,
    Node,
    Operation,
    Type,
)
from gridaudit.law.language.syntax import FormulaError
from gridaudit.model.errors import NO_TEXT, did_you_mean
from gridaudit.model.messages import msg
from gridaudit.model.periods import parse_day
from gridaudit.model.units import conversion_factor

_DAYS = Type("number", unit="days")
KINDS = {
    "number": msg("a number"),
    "condition": msg("a condition"),
    "text": msg("a text"),
    "date": msg("a date"),
    "list": msg("a list"),
}


def is_unknown(node: Node) -> bool:
    """`unknown(...)` stands for a value of any type."""
    return isinstance(node, Operation) and node.operator == "unknown"


def as_choice(node: Node) -> Node:
    """A whole number, written where a choice is meant, as that choice."""
    if isinstance(node, Constant) and isinstance(node.value, Fraction):
        return replace(node, value=str(node.value), type=Type("text", (str(node.value),)))
    if isinstance(node, Lookup) and node.type.kind == "number" and node.type.choices:
        return replace(node, type=Type("text", node.type.choices))
    if isinstance(node, Operation) and node.operator == "if" and node.type.kind == "number":
        test, *arms = node.operands
        arms = [as_choice(arm) for arm in arms]
        if all(arm.type.kind == "text" for arm in arms):
            choices = tuple(dict.fromkeys(choice for arm in arms for choice in arm.type.choices))
            return replace(node, operands=(test, *arms), type=Type("text", choices))
    return node


def shared_unit(nodes: Sequence[Node]) -> str:
    """A unit may be spelled in several ways, such as `min` and `minutes`."""
    units = sorted({node.type.unit for node in nodes} - {""})
    if others := [unit for unit in units if conversion_factor(unit, units[0]) != 1]:
        raise FormulaError(
            msg("this mixes {one} with {other}", one=units[0], other=others[0]),
            msg("Convert one of them, or correct its `unit`."),
            code="mixed_units",
        )
    return units[0] if units else ""


def as_date(node: Node) -> Node:
    """A text or a parameter, written where a date is meant, as that date."""
    if not (isinstance(node, Constant | Lookup) and node.type.kind == "text" and node.type.choices):
        return node
    try:
        for text in node.type.choices:
            parse_day(text)
    except ValueError as error:
        raise FormulaError(error.args[0], span=node.span, code="invalid_date") from None
    return replace(node, type=DATE)


def has_date(nodes: Sequence[Node]) -> bool:
    return any(node.type.kind == "date" for node in nodes)


def arithmetic(sign: str, left: Node, right: Node) -> Node:
    if not has_date((left, right)):
        refuse_other_kind(left, "number")
        refuse_other_kind(right, "number")
        unit = shared_unit((left, right)) if sign in "+-" else ""
        signed = sign == "-" or left.type.signed or right.type.signed
        return Operation(sign, (left, right), type=Type("number", (), unit, signed))
    left, right = as_date(left), as_date(right)
    match left.type.kind, sign, right.type.kind:
        case "date", "-", "date":
            return Operation(sign, (left, right), type=replace(_DAYS, signed=True))
        case ("date", "+" | "-", "number") | ("number", "+", "date"):
            shared_unit((left, right, Node(type=_DAYS)))
            return Operation(sign, (left, right), type=DATE)
    raise FormulaError(
        msg("this cannot be done with a date"),
        msg("One date less another gives the days between them, and days can be added to a date or taken from it."),
        code="invalid_date_arithmetic",
    )


def refuse_other_kind(node: Node, needed: str) -> None:
    found, remedy = node.type.kind, NO_TEXT
    if found == needed or is_unknown(node):
        return
    if (found, needed) == ("condition", "number"):
        remedy = msg("To count where it holds, write: 1 if condition else 0.")
    raise FormulaError(
        msg("this is {found}, where {needed} is needed", found=KINDS[found], needed=KINDS[needed]),
        remedy,
        node.span,
        code="wrong_kind_of_value",
    )


def of_one_kind(left: Node, right: Node) -> tuple[Node, Node]:
    if has_date((left, right)):
        left, right = as_date(left), as_date(right)
    elif "text" in (left.type.kind, right.type.kind):
        left, right = as_choice(left), as_choice(right)
    if is_unknown(left):
        left = replace(left, type=right.type)
    if is_unknown(right):
        right = replace(right, type=left.type)
    if left.type.kind != right.type.kind or left.type.kind == "list":
        raise FormulaError(
            msg("this sets {one} beside {other}", one=KINDS[left.type.kind], other=KINDS[right.type.kind]),
            msg('Write a date in quotes: "2024-01-31".') if has_date((left, right)) else NO_TEXT,
            code="mixed_kinds_of_value",
        )
    return left, right


def refuse_other_choices(labels: Sequence[str], choices: Sequence[str]) -> None:
    for label in labels:
        if choices and label not in choices:
            raise FormulaError(
                msg("{label} is not one of the values that this can take", label=label),
                did_you_mean(label, choices),
                code="unknown_choice",
            )

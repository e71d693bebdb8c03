"""Gives each part of a formula its type, and refuses what makes no sense."""

import ast
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Protocol

from gridaudit.law.language.kinds import (
    arithmetic,
    has_date,
    is_unknown,
    of_one_kind,
    refuse_other_choices,
    refuse_other_kind,
    shared_unit,
)
from gridaudit.law.language.nodes import (
    CONDITION,
    NUMBER,
    Constant,
    Lookup,
    Node,
    Operation,
    Selection,
    Type,
)
from gridaudit.law.language.regulation import Level
from gridaudit.law.language.syntax import FormulaError, ParsedFormula, number_from
from gridaudit.model.messages import msg

_SIGNS: dict[type[ast.AST], str] = {
    ast.Add: "+",
    ast.Sub: "-",
    ast.Mult: "*",
    ast.Div: "/",
    ast.And: "and",
    ast.Or: "or",
}
_SIGNS |= {ast.Lt: "<", ast.LtE: "<=", ast.Gt: ">", ast.GtE: ">=", ast.Eq: "==", ast.NotEq: "!="}


@dataclass(frozen=True)
class FormulaContext:
    """Where a formula stands, which decides what its names mean.

    `level` is None where it reads a single interruption. Inside an aggregate, `outer` is the context around that.
    `quantity` is the one being defined. Where a definition and a quantity share a name, the name means the quantity,
    unless `definitions_first` is set, as it is inside a definition and under `where`, `including` or `window`.
    """

    level: Level | None
    outer: "FormulaContext | None" = None
    selection: Selection = Selection()  # noqa: RUF009 (frozen)
    quantity: str = ""
    definitions_first: bool = False


class NameResolver(Protocol):
    """What the checker needs to know of the regulation's names."""

    def resolve(self, name: str, context: FormulaContext) -> Node: ...
    def parent_quantity(self, level: str, name: str, context: FormulaContext) -> Node | None: ...
    def table(self, name: str, keys: Sequence[Node], context: FormulaContext) -> Lookup: ...
    def call(self, checker: "Checker", call: ast.Call, context: FormulaContext) -> Node: ...
    def count_part(self) -> None: ...


@dataclass(frozen=True)
class Checker:
    """Checks one formula."""

    parsed: ParsedFormula
    names: NameResolver

    def check(self, tree: ast.expr, context: FormulaContext, kind: str = "") -> Node:
        """The checked node, which must be of `kind` if one is named."""
        span = self.parsed.span(tree)
        try:
            self.names.count_part()
            node = replace(self._node(tree, context), span=span)
            if kind:
                refuse_other_kind(node, kind)
        except FormulaError as error:
            error.span = error.span or span
            raise
        return replace(node, type=CONDITION) if kind == "condition" else node

    def _node(self, tree: ast.expr, context: FormulaContext) -> Node:
        match tree:
            case ast.Constant():
                return self._constant(tree)
            case ast.Name(id="true" | "false"):
                return Constant(tree.id == "true", type=CONDITION)
            case ast.Name():
                return self.names.resolve(tree.id, context)
            case ast.List():
                items = tuple(self._label(item) for item in tree.elts)
                return Constant(items, type=Type("list", items))
            case ast.Attribute() | ast.Subscript():
                return self._path(tree, context)
            case ast.UnaryOp(op=ast.Not()):
                return Operation("not", (self.check(tree.operand, context, "condition"),), type=CONDITION)
            case ast.UnaryOp():
                operand = self.check(tree.operand, context, "number")
                return Operation("negate", (operand,), type=replace(operand.type, signed=True))
            case ast.BoolOp():
                conditions = tuple(self.check(value, context, "condition") for value in tree.values)
                return Operation(_SIGNS[type(tree.op)], conditions, type=CONDITION)
            case ast.BinOp():
                left, right = self.check(tree.left, context), self.check(tree.right, context)
                return arithmetic(_SIGNS[type(tree.op)], left, right)
            case ast.Compare():
                sides = zip([tree.left, *tree.comparators], tree.ops, tree.comparators, strict=False)
                tests = tuple(self._comparison(*side, context) for side in sides)
                return tests[0] if len(tests) == 1 else Operation("and", tests, type=CONDITION)
            case ast.IfExp():
                return self._choice(tree, context)
        assert isinstance(tree, ast.Call)
        return self.names.call(self, tree, context)

    def _constant(self, tree: ast.Constant) -> Node:
        if isinstance(tree.value, str):
            return Constant(tree.value, type=Type("text", (tree.value,)))
        if isinstance(tree.value, bool):
            return Constant(tree.value, type=CONDITION)
        if (number := number_from(self.parsed.source(tree))) is None:
            raise FormulaError(
                msg("this is no plain number"),
                msg("Write it like 1234.5, with at most 18 digits on each side."),
                code="invalid_number_in_formula",
            )
        return Constant(number, type=NUMBER)

    def _label(self, tree: ast.expr) -> str:
        """A choice, as a list spells it: quoted, bare, or a number."""
        if not isinstance(tree, ast.Constant | ast.Name):
            raise FormulaError(
                msg("a list holds choices only"),
                msg('Write it like ["lv", "mv"].'),
                self.parsed.span(tree),
                code="invalid_list_in_formula",
            )
        quoted = tree.value if isinstance(tree, ast.Constant) else None
        return quoted if isinstance(quoted, str) else self.parsed.source(tree)

    def _path(self, tree: ast.expr, context: FormulaContext) -> Node:
        """`table[key].field`, or `level.quantity`."""
        if isinstance(tree, ast.Attribute) and isinstance(tree.value, ast.Name):  # noqa: SIM102
            if found := self.names.parent_quantity(tree.value.id, tree.attr, context):
                return found
        keys: list[Node] = []
        while isinstance(tree, ast.Attribute | ast.Subscript):
            if isinstance(tree, ast.Attribute):
                keys.insert(0, Constant(tree.attr, type=Type("text", (tree.attr,))))
            else:
                keys.insert(0, self.check(tree.slice, context))
            tree = tree.value
        if not isinstance(tree, ast.Name):
            raise FormulaError(msg("only a table or a level can be looked into"), code="not_a_table")
        return self.names.table(tree.id, keys, context)

    def _comparison(self, left: ast.expr, operator: ast.cmpop, right: ast.expr, context: FormulaContext) -> Node:
        if isinstance(operator, ast.In | ast.NotIn):
            pair = self.check(left, context, "text"), self.check(right, context, "list")
            refuse_other_choices(pair[1].type.choices, pair[0].type.choices)
            test = Operation("in", pair, type=CONDITION)
            return test if isinstance(operator, ast.In) else Operation("not", (test,), type=CONDITION)
        sign = _SIGNS[type(operator)]
        pair = self.check(left, context), self.check(right, context)
        if sign not in ("==", "!=") and not has_date(pair):
            for side in pair:
                refuse_other_kind(side, "number")
        pair = of_one_kind(*pair)
        for one, other in (pair, pair[::-1]):
            if isinstance(one, Constant) and not isinstance(other, Constant) and other.type.kind == "text":
                refuse_other_choices(one.type.choices, other.type.choices)
        shared_unit(pair)
        return Operation(sign, pair, type=CONDITION)

    def _choice(self, tree: ast.IfExp, context: FormulaContext) -> Node:
        condition = self.check(tree.test, context, "condition")
        pair = of_one_kind(self.check(tree.body, context), self.check(tree.orelse, context))
        types = [node.type for node in pair if not is_unknown(node)] or [NUMBER]
        is_coded = types[0].kind == "text" and all(each.choices for each in types)
        choices = tuple(dict.fromkeys(choice for each in types for choice in each.choices)) if is_coded else ()
        merged = Type(types[0].kind, choices, shared_unit(pair), any(each.signed for each in types))
        return Operation("if", (condition, *pair), type=merged)

"""Checks the calls of the language's functions."""

import ast
import re
from dataclasses import replace
from fractions import Fraction
from typing import Protocol

from gridaudit.law.language.checker import Checker, FormulaContext
from gridaudit.law.language.kinds import shared_unit
from gridaudit.law.language.nodes import (
    CONDITION,
    NUMBER,
    SIGNED,
    Aggregate,
    Constant,
    EarlierValue,
    GroupTotal,
    HoursBetween,
    Lookup,
    Node,
    Operation,
    ParentQuantity,
    Share,
    Type,
    Variable,
)
from gridaudit.law.language.regulation import Level
from gridaudit.law.language.syntax import CONNECTIVES, FormulaError, miswritten_connective
from gridaudit.law.language.unknown_names import belongs_to_interruption
from gridaudit.law.language.vocabulary import (
    AGGREGATES,
    FUNCTIONS,
    OF_INTERRUPTION,
    ONCE_PER_KEYS,
    SHARING_RULES,
    SIZES,
    SLICES,
)
from gridaudit.model.errors import did_you_mean
from gridaudit.model.messages import joined, msg

_ONE = Constant(Fraction(1), type=NUMBER)
_MISTAKEN_FOR = {
    "max": msg("The greatest over interruptions is largest(x)."),
    "min": msg("The least over interruptions is smallest(x)."),
}


class LevelResolver(Protocol):
    """What the check of a call needs to know of the regulation's levels."""

    def child_level(self, name: str, context: FormulaContext) -> Level: ...
    def carry_forward(self, name: str, context: FormulaContext) -> None: ...
    def grouping(self, names: tuple[str, ...], context: FormulaContext) -> Level: ...


def check_call(checker: Checker, levels: LevelResolver, call: ast.Call, context: FormulaContext) -> Node:
    name = call.func.id if isinstance(call.func, ast.Name) else checker.parsed.source(call.func)
    if name.lower() in CONNECTIVES:
        raise miswritten_connective(name)
    if name not in FUNCTIONS:
        raise FormulaError(
            msg("there is no function {name}", name=name),
            did_you_mean(name.lower(), FUNCTIONS),
            code="unknown_function",
        )
    signature = FUNCTIONS[name]
    keywords = {keyword.arg or "**": keyword.value for keyword in call.keywords}
    if not signature.least <= len(call.args) <= signature.most or len(keywords) < len(call.keywords):
        remedy = joined([signature.advice, _MISTAKEN_FOR.get(name, "")])
        if len(call.args) > signature.most and re.search(r"\d,\d", checker.parsed.source(call)):
            remedy = joined([msg("Write decimals with a point: a comma parts the arguments."), signature.advice])
        raise FormulaError(msg("{name} has the wrong arguments", name=name), remedy, code="wrong_arguments")
    for keyword in keywords.keys() - set(signature.keywords):
        raise FormulaError(
            msg("{name} takes no {keyword}", name=name, keyword=keyword),
            did_you_mean(keyword, signature.keywords),
            code="unknown_keyword",
        )
    if name in AGGREGATES:
        return _aggregate(checker, levels, name, call.args, keywords, context)
    if name in ("earlier", "sum_earlier"):
        quantity = _plain_name(call.args[0])
        levels.carry_forward(quantity, context)
        periods = 1 if name == "earlier" else None
        if len(call.args) > 1:
            periods = _whole_number(call.args[1], 1, 120)
        return EarlierValue(quantity, periods, name == "sum_earlier", type=SIGNED)
    if name == "total":
        if "by" not in keywords:
            raise FormulaError(msg("total lacks its attribute"), signature.advice, code="wrong_arguments")
        written = keywords["by"]
        attributes = written.elts if isinstance(written, ast.List) and written.elts else [written]
        by = tuple(_plain_name(attribute) for attribute in attributes)
        term = checker.check(call.args[0], FormulaContext(levels.grouping(by, context)), "number")
        return GroupTotal(term, by, type=term.type)
    if name == "share":
        return _share(checker, call.args, keywords, context)
    if name == "hours_between":
        return _hours_between(checker, call.args, context)
    return _row_by_row(checker, name, call.args, context)


def _share(checker: Checker, arguments: list[ast.expr], keywords: dict[str, ast.expr], context: FormulaContext) -> Node:
    amount, weight = (checker.check(argument, context, "number") for argument in arguments)
    if context.level is None or context.outer or not isinstance(amount, ParentQuantity):
        raise FormulaError(
            msg("share divides a quantity of a higher level among the entities of this one"),
            FUNCTIONS["share"].advice,
            code="share_without_higher_level",
        )
    if "rule" not in keywords:
        raise FormulaError(
            msg("share needs a rule for what rounding leaves"),
            msg("Add `rule=largest_remainder` or `rule=largest_share`."),
            code="wrong_arguments",
        )
    rule = _plain_name(keywords["rule"], tuple(SHARING_RULES))
    return Share(amount, weight, rule, type=replace(amount.type, choices=()))


def _hours_between(checker: Checker, arguments: list[ast.expr], context: FormulaContext) -> Node:
    if context.level is not None:
        raise belongs_to_interruption("hours_between", "hours_between(18, 23)")
    opens, closes = (checker.check(argument, context, "number") for argument in arguments)
    for bound in (opens, closes):
        if isinstance(bound, Constant) and Fraction(str(bound.value)) > 24:
            raise FormulaError(
                msg("an hour of the day is a number from 0 to 24"),
                msg("Write 18.5 for half past six in the evening."),
                bound.span,
                code="invalid_hour_of_day",
            )
    return HoursBetween(opens, closes, type=OF_INTERRUPTION["hours"])


def _row_by_row(checker: Checker, name: str, arguments: list[ast.expr], context: FormulaContext) -> Node:
    if name == "given":
        return Operation(name, (checker.check(arguments[0], context),), type=CONDITION)
    if name == "unknown":
        texts = tuple(checker.check(argument, context, "text") for argument in arguments)
        if not all(isinstance(text, Constant) for text in texts):
            raise FormulaError(msg("unknown takes plain text"), FUNCTIONS[name].advice, code="wrong_arguments")
        return Operation(name, texts, type=NUMBER)
    operands = tuple(checker.check(argument, context, "number") for argument in arguments)
    if name == "round":
        decimals = Constant(Fraction(_whole_number(arguments[1], 0, 9) if arguments[1:] else 0), type=NUMBER)
        return Operation(name, (operands[0], decimals), type=operands[0].type)
    signs = [operand.type.signed for operand in operands]
    signed = {"max": all(signs), "abs": False, "exp": False, "ln": True}.get(name, any(signs))
    unit = "" if name in ("ln", "exp") else shared_unit(operands)
    return Operation(name, operands, type=Type("number", (), unit, signed))


def _aggregate(
    checker: Checker,
    levels: LevelResolver,
    name: str,
    arguments: list[ast.expr],
    keywords: dict[str, ast.expr],
    at: FormulaContext,
) -> Node:
    if at.level is None:
        remedy = msg("Make it a quantity of the level, and use its name here.")
        raise FormulaError(
            msg("{name} cannot be taken of a single interruption", name=name),
            remedy,
            code="aggregate_of_one_interruption",
        )
    over = _plain_name(keywords["over"]) if "over" in keywords else "interruption"
    inside = replace(at, level=None, outer=at, quantity="")
    if over != "interruption":
        below = levels.child_level(over, at)
        inside = replace(inside, level=below)
        if over not in SLICES:
            own = at.selection if below.kind == "supply" else replace(at.selection, left_out=below.left_out, where=())
            inside = replace(inside, outer=None, selection=own, definitions_first=False)
        else:  # the days or events already lie within the window
            inside = replace(inside, selection=replace(at.selection, window=None))
    once_per = _plain_name(keywords["once_per"], ONCE_PER_KEYS) if "once_per" in keywords else ""
    if once_per and over != "interruption":
        raise FormulaError(msg("once_per goes with interruptions only"), code="wrong_arguments")
    if name == "distinct":
        terms: tuple[Node, ...] = (_ONE,)
        once_per = _plain_name(arguments[0], ONCE_PER_KEYS)
    else:
        terms = tuple(checker.check(argument, inside, "number") for argument in arguments) or (_ONE,)
    if name == "percentile" and not (isinstance(rank := terms[1], Constant) and 0 < Fraction(str(rank.value)) <= 100):
        raise FormulaError(
            msg("a percentile is a plain number above 0 and up to 100"),
            msg("Write percentile(x, 80)."),
            code="invalid_percentile",
        )
    where = checker.check(keywords["where"], inside, "condition") if "where" in keywords else None
    function = "sum" if name == "count" else name
    size = None
    if "per_monthly" in keywords:
        if over != "interruption" or at.level.kind in SLICES:
            message = msg("per_monthly goes with the interruptions of an entity, and not with days, events or levels")
            raise FormulaError(message, code="wrong_arguments")
        size = Variable("builtin", _plain_name(keywords["per_monthly"], SIZES), at.selection.window, type=NUMBER)
    kind = replace(terms[0].type, unit="") if size else terms[0].type
    gap = _longest_gap(checker, keywords["longest_gap"], once_per) if "longest_gap" in keywords else None
    return Aggregate(function, over, terms, where, once_per, at.selection, size, gap, type=kind)


def _longest_gap(checker: Checker, tree: ast.expr, once_per: str) -> Node:
    gap = checker.check(tree, FormulaContext(None), "number")
    if once_per != "event" or gap.parts or not isinstance(gap, Constant | Lookup):
        message = msg("longest_gap is one figure in minutes, and goes with distinct(event) or once_per=event")
        raise FormulaError(message, code="wrong_arguments")
    shared_unit([gap, Node(type=OF_INTERRUPTION["minutes"])])
    return gap


def _plain_name(tree: ast.expr, known: tuple[str, ...] = ()) -> str:
    if not isinstance(tree, ast.Name):
        raise FormulaError(msg("a plain name is needed here"), did_you_mean("", known), code="plain_name_needed")
    if known and tree.id not in known:
        raise FormulaError(
            msg("{id} cannot stand here", id=tree.id), did_you_mean(tree.id, known), code="name_not_allowed"
        )
    return tree.id


def _whole_number(tree: ast.expr, least: int, most: int) -> int:
    if not (isinstance(tree, ast.Constant) and type(tree.value) is int and least <= tree.value <= most):
        raise FormulaError(
            msg("a plain whole number from {least} to {most} is needed here", least=least, most=most),
            code="whole_number_needed",
        )
    return tree.value

"""Formulas as syntax trees. Python's parser reads them, a whitelist admits them, and nothing ever runs them."""

import ast
import re
import warnings
from dataclasses import dataclass, replace
from fractions import Fraction

from gridaudit.model.errors import NO_TEXT, InputError
from gridaudit.model.messages import Message, joined, msg
from gridaudit.read.documents import Document, KeyPath

MAX_LENGTH = 2000
MAX_DEPTH = 50

_NUMBER = re.compile(r"[+-]?(\d{1,18}(\.\d{0,18})?|\.\d{1,18})([eE][+-]?\d{1,2})?", re.ASCII)
_ALLOWED = (
    *(ast.Constant, ast.Name, ast.List, ast.Subscript, ast.Attribute, ast.Call, ast.keyword, ast.IfExp, ast.Load),
    *(ast.BinOp, ast.Add, ast.Sub, ast.Mult, ast.Div, ast.UnaryOp, ast.USub, ast.Not, ast.BoolOp, ast.And, ast.Or),
    *(ast.Compare, ast.Lt, ast.LtE, ast.Gt, ast.GtE, ast.Eq, ast.NotEq, ast.In, ast.NotIn),
)
_HINTS = {
    ast.Tuple: msg("Write decimals with a point, and lists in square brackets."),
    ast.Pow: msg("Multiply instead."),
    ast.BitXor: msg("Multiply instead."),
    ast.BitAnd: msg("Write `and`."),
    ast.BitOr: msg("Write `or`."),
    ast.Mod: msg("Write a percentage as a fraction: 0.10."),
}
_GENERAL_HINT = msg("A formula has numbers, names, + - * /, comparisons and our functions.")

Span = tuple[int, int]


class FormulaError(Exception):
    """A mistake in a formula, and the part of its text that is at fault."""

    def __init__(self, message: Message, remedy: Message = NO_TEXT, span: Span | None = None, *, code: str) -> None:
        super().__init__(message)
        self.message, self.remedy, self.span, self.code = message, remedy, span, code

    def in_file(self, document: Document, keys: KeyPath, formula: str = "") -> InputError:
        """The error with its file and line, and with the part of `formula` that is at fault underlined."""
        problem = document.problem(keys, self.message, self.remedy, code=self.code)
        if self.span is None:
            return InputError(problem)
        start, end = self.span
        first = max(start - 60, 0)
        underline = " " * (start - first) + "^" * max(min(end - start, 80), 1)
        details = joined([one_line(formula)[first : first + 140]]), joined([underline])
        return InputError(replace(problem, details=details))


@dataclass(frozen=True)
class ParsedFormula:
    """A formula on one line, and its tree."""

    text: str
    tree: ast.expr

    def span(self, node: ast.expr) -> Span:
        """Where the node stands in the text. The parser counts bytes; this counts characters."""
        encoded = self.text.encode()
        return len(encoded[: node.col_offset].decode()), len(encoded[: node.end_col_offset].decode())

    def source(self, node: ast.expr) -> str:
        return self.text[slice(*self.span(node))]


def number_from(text: str) -> Fraction | None:
    """The exact value of a plain decimal number; None for any other text."""
    return Fraction(text) if _NUMBER.fullmatch(text) else None


def one_line(formula: str) -> str:
    return " ".join(formula.split())


def parse(formula: str) -> ParsedFormula:
    text = one_line(formula)
    if len(text) > MAX_LENGTH:
        raise FormulaError(
            msg("the formula exceeds the limit of {limit} characters", limit=MAX_LENGTH),
            msg("Split it into quantities."),
            code="formula_too_long",
        )
    try:
        with warnings.catch_warnings(action="ignore"):
            parsed = ParsedFormula(text, ast.parse(text, mode="eval").body)
    except SyntaxError as error:
        at = min(max((error.offset or len(text)) - 1, 0), max(len(text) - 1, 0))
        remedy = msg("Check the brackets. Compare with ==, and write a choice as: a if condition else b.")
        raise FormulaError(msg("this is not a formula"), remedy, (at, at + 1), code="formula_syntax") from None
    except (ValueError, RecursionError, MemoryError):
        raise FormulaError(msg("this is not a formula, or it is nested too deeply"), code="formula_syntax") from None
    if "#" in parsed.text[parsed.span(parsed.tree)[1] :]:
        raise FormulaError(
            msg("a formula cannot hold a comment"),
            msg("Put the comment on a line above the formula."),
            code="comment_in_formula",
        )
    _refuse_other_syntax(parsed)
    return parsed


def _refuse_other_syntax(parsed: ParsedFormula) -> None:
    waiting: list[tuple[ast.AST, ast.expr, int]] = [(parsed.tree, parsed.tree, 1)]
    while waiting:
        node, around, depth = waiting.pop()
        around = node if isinstance(node, ast.expr) else around
        if depth > MAX_DEPTH:
            raise FormulaError(
                msg("the formula exceeds the limit of {limit} nested steps", limit=MAX_DEPTH),
                msg("Split it into quantities."),
                code="formula_too_deep",
            )
        if not isinstance(node, _ALLOWED):
            remedy = _HINTS.get(type(node), _GENERAL_HINT)
            raise FormulaError(
                msg("this is not allowed in a formula"), remedy, parsed.span(around), code="formula_not_allowed"
            )
        waiting.extend((child, around, depth + 1) for child in ast.iter_child_nodes(node))

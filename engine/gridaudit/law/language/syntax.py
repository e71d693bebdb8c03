"""Formulas as syntax trees. Python's parser reads them, a whitelist admits them, and nothing ever runs them."""

import ast
import keyword
import re
import warnings
from dataclasses import dataclass, replace
from fractions import Fraction

from gridaudit.model.errors import NO_TEXT, InputError
from gridaudit.model.messages import Message, joined, msg
from gridaudit.model.periods import DAY_FIRST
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
_QUOTED = re.compile(r"\"[^\"]*\"|'[^']*'")
_DATE = re.compile(rf"\d{{4}}-\d\d-\d\d|{DAY_FIRST.pattern}")

CONNECTIVES = ("and", "or", "not", "in", "if", "else")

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
        raise _syntax_error(text, at) from None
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


def is_comparison(formula: str) -> bool:
    """Whether it is like `n <= 4`, or only the end of that: `<= 4`."""
    if formula.lstrip().startswith(("<", ">", "≤", "≥")):
        return True
    try:
        return any(sign in formula for sign in "<>=") and isinstance(parse(formula).tree, ast.Compare | ast.BoolOp)
    except FormulaError:
        return False


def miswritten_connective(word: str, span: Span | None = None) -> FormulaError:
    """For `AND`, or for a spreadsheet's `IF(...)`."""
    return FormulaError(
        msg("{word} must be in lower case, and stand as in these examples", word=word),
        msg("Write: a and b, a or b, not a, x if condition else y."),
        span,
        code="miswritten_connective",
    )


def _syntax_error(text: str, at: int) -> FormulaError:
    """The mistake that most likely made the parser stop at that character."""
    unquoted = _QUOTED.sub(lambda found: " " * len(found[0]), text)
    words = list(re.finditer(r"[^\W\d]\w*", unquoted))
    for word in words:
        is_called = word[0] == "if" and not unquoted[: word.start()].strip()
        if is_called or (word[0].lower() in CONNECTIVES and word[0] not in CONNECTIVES):
            return miswritten_connective(word[0], word.span())
        if keyword.iskeyword(word[0]) and word[0].islower() and word[0] not in CONNECTIVES:
            return FormulaError(
                msg("{word} is a reserved word, and cannot be a name in a formula", word=word[0]),
                msg(
                    'Give it another name. If it is a choice or a key, put it in quotes: table["{word}"].', word=word[0]
                ),
                word.span(),
                code="reserved_word",
            )
    conditions = [word for word in words if word[0] == "if"]
    if len(conditions) > sum(word[0] == "else" for word in words):
        return FormulaError(
            msg("an `if` lacks its `else`"),
            msg("Say what holds otherwise: a if condition else 0."),
            conditions[-1].span(),
            code="missing_else",
        )
    if day := _DATE.search(unquoted):
        remedy = msg('Write a date in quotes: "2024-01-31".')
        return FormulaError(msg("this is not a formula"), remedy, day.span(), code="formula_syntax")
    remedy = msg("Check the brackets. Compare with ==, and write a choice as: a if condition else b.")
    return FormulaError(msg("this is not a formula"), remedy, (at, at + 1), code="formula_syntax")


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

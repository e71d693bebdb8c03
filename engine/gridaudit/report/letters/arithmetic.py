"""Lines of arithmetic that a reader can redo.

The result of a line is always the audit's. Its operands are printed with as many decimals as it takes for a calculator
to reach that result from them.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from gridaudit.law.language.wording import FUNCTION_TITLES
from gridaudit.law.letters.content import Calculation, Operand, Term
from gridaudit.model.messages import Language, Message, msg

FEWEST_DECIMALS, _MOST_DECIMALS = 4, 12
_SHOWN_WHOLE = 6  # a price or a legal figure with up to so many decimals is never cut short
TIMES = "\N{MULTIPLICATION SIGN}"
_SIGNS = {"+": "+", "sum": "+", "-": "\N{EN DASH}", "*": TIMES, "share": TIMES, "/": "/"}
_PRECEDENCE = {"+": 1, "sum": 1, "-": 1, "*": 2, "share": 2, "/": 2, "negate": 3}
_ADJUSTED = msg("The last term is the rounding that makes all the shares add up to the amount shared.")
_MORE_DECIMALS = msg("This is worked out with more decimals than are shown.")


def _rounded(number: Fraction, decimals: Fraction | int = 0) -> Fraction:
    """Halves away from zero."""
    scale = Fraction(10) ** int(decimals)
    return math.floor(abs(number) * scale + Fraction(1, 2)) / scale * (1 if number >= 0 else -1)


_OPERATIONS: dict[str, Callable[..., Fraction | int]] = {
    **dict.fromkeys(("+", "sum"), lambda *terms: sum(terms)),
    **dict.fromkeys(("*", "share"), lambda *factors: math.prod(factors)),
    "-": lambda a, b: a - b,
    "/": lambda a, b: Fraction(a) / b,
    "negate": lambda a: -a,
    "max": lambda *terms: max(terms),
    "min": lambda *terms: min(terms),
    "abs": abs,
    "round": _rounded,
    "floor": math.floor,
    "ceil": math.ceil,
}


@dataclass(frozen=True)
class PrintedLine:
    """A term in words and in numbers. A `note` says why the plain numbers, with their `decimals`, miss the result."""

    words: str
    numbers: str
    decimals: int
    note: Message | None


def printed_line(term: Term, result: Decimal, fewest_decimals: int, t: Language) -> PrintedLine:
    """`result` has the decimals to which the line is rounded."""
    places = max(-int(result.as_tuple().exponent), 0)
    reaching = (each for each in range(fewest_decimals, _MOST_DECIMALS + 1) if _gives(term, each, result, places))
    exact = next(reaching, None)
    decimals = exact or max(fewest_decimals, _SHOWN_WHOLE)

    def in_numbers(operand: Operand) -> str:
        text = t.number(shown(operand.value, decimals))
        return f"({text})" if operand.value < 0 else text

    def in_words(operand: Operand) -> str:
        return t("“{title}”", title=operand.title) if operand.title else in_numbers(operand)

    words = _written(term, in_words, t)
    if isinstance(term, Calculation) and term.operator == "sum":
        each = dict.fromkeys(_written(operand, in_words, t) for operand in term.operands)
        words = t("the sum, for each interruption, of {term}", term="; ".join(each))
    numbers = _written(term, in_numbers, t)
    if exact is not None:
        return PrintedLine(words, numbers, decimals, None)
    if not _is_of_shares(term):
        return PrintedLine(words, numbers, decimals, _MORE_DECIMALS)
    gap = Fraction(result) - _rounded(_redone(term, decimals), places)
    adjustment = f"{_SIGNS['+' if gap > 0 else '-']} {t.number(float(abs(gap)), places)}"
    return PrintedLine(words, f"{numbers} {adjustment}", decimals, _ADJUSTED)


def _is_of_shares(term: Term) -> bool:
    """Whether it is a share, or a sum of them."""
    if isinstance(term, Operand):
        return False
    return term.operator == "share" or (term.operator == "+" and all(map(_is_of_shares, term.operands)))


def shown(value: float, decimals: int) -> Decimal:
    """
    >>> shown(2 / 3, 4), shown(0.123456, 4), shown(1200.0, 4)
    (Decimal('0.6667'), Decimal('0.123456'), Decimal('1200'))
    """
    places = _SHOWN_WHOLE if round(value, _SHOWN_WHOLE) == value else decimals
    return Decimal(f"{value:.{places}f}".rstrip("0").rstrip("."))


def _gives(term: Term, decimals: int, result: Decimal, places: int) -> bool:
    try:
        return _rounded(_redone(term, decimals), places) == result
    except ZeroDivisionError:  # a small divisor needs more decimals
        return False


def _redone(term: Term, decimals: int) -> Fraction:
    if isinstance(term, Operand):
        return Fraction(shown(term.value, decimals))
    return Fraction(_OPERATIONS[term.operator](*(_redone(operand, decimals) for operand in term.operands)))


def _written(term: Term, write: Callable[[Operand], str], t: Language, least_precedence: int = 0) -> str:
    if isinstance(term, Operand):
        return write(term)
    if term.operator not in _PRECEDENCE:
        return _call(term.operator, [_written(operand, write, t) for operand in term.operands], t)
    precedence = _PRECEDENCE[term.operator]
    if term.operator == "negate":
        return f"(-{_written(term.operands[0], write, t, precedence)})"
    first, *others = term.operands
    parts = [_written(first, write, t, precedence), *(_written(each, write, t, precedence + 1) for each in others)]
    text = f" {_SIGNS[term.operator]} ".join(parts)
    return f"({text})" if precedence < least_precedence else text


def _call(function: str, arguments: Sequence[str], t: Language) -> str:
    """Semicolons part the arguments, because a comma may be the reader's decimal mark."""
    return f"{t(FUNCTION_TITLES[function])}({'; '.join(arguments)})"

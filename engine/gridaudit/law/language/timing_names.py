"""The names that say when an interruption happened. A regulation's own name comes before any of them."""

from gridaudit.law.language.checker import FormulaContext
from gridaudit.law.language.nodes import DATE, Aggregate, Node, Variable
from gridaudit.law.language.syntax import FormulaError
from gridaudit.law.language.vocabulary import SLICES, TIMING_OF_INTERRUPTION
from gridaudit.model.messages import msg


def is_timing_name(name: str, context: FormulaContext) -> bool:
    """Not if a quantity around this aggregate has the name, other than the one being defined."""
    if context.level is not None or name not in TIMING_OF_INTERRUPTION:
        return False
    outer = context.outer
    while outer:
        if outer.level and name in outer.level.block.quantities and name != outer.quantity:
            return False
        outer = outer.outer
    return True


def timing_name(name: str, context: FormulaContext) -> Node:
    if name == "ordinal" and context.outer is None:
        raise FormulaError(
            msg("ordinal is known only once it is settled which interruptions count"),
            msg("Put the condition in a quantity's `where`."),
            code="not_known_of_interruption",
        )
    return Variable("builtin", name, type=TIMING_OF_INTERRUPTION[name])


def start_date(context: FormulaContext) -> Node | None:
    """The day on which the interruption, day or event at hand begins. An entity has none."""
    start = Variable("builtin", "start_date", type=DATE)
    if context.level is None:
        return start
    if context.level.kind in SLICES:
        return Aggregate("smallest", "interruption", (start,), None, "", context.selection, type=DATE)
    return None

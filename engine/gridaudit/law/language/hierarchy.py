"""Which levels hold which, and so which of them a formula may read from where it stands."""

from collections.abc import Mapping
from dataclasses import replace

from gridaudit.law.language.checker import FormulaContext
from gridaudit.law.language.regulation import Level, implicit_level
from gridaudit.law.language.syntax import FormulaError
from gridaudit.law.language.vocabulary import SLICES
from gridaudit.model.errors import did_you_mean
from gridaudit.model.messages import msg

_RANK = {"customer": 0, "supply": 1, "point": 2, "group": 3, "system": 4, "day": -1, "event": -1}


def is_lower(one: Level, other: Level) -> bool:
    return _RANK[one.kind] < _RANK[other.kind]


def child_level(levels: Mapping[str, Level], name: str, context: FormulaContext) -> Level:
    """The level that an aggregate ranges over when it says `over=name`."""
    assert context.level
    here, target = context.level, levels.get(name)
    if here.kind in SLICES:
        raise FormulaError(
            msg("the level {kind} holds only interruptions", kind=here.kind),
            msg("Leave out `over`."),
            code="level_not_lower",
        )
    if name in SLICES:
        if not (target and here.name == "system"):
            return implicit_level("day" if name == "day" else "event", here.calendar, here.left_out)
    elif name == "supply":
        target = implicit_level("supply", here.calendar, here.left_out)
    elif target is None:
        raise FormulaError(
            msg("there is no level {name}", name=name),
            did_you_mean(name, [*levels, *SLICES, "supply"]),
            code="unknown_level",
        )
    if is_lower(here, target):
        message = msg("a {level} holds no {name}", level=here.name, name=name)
        raise FormulaError(
            message, msg("`over` names a lower level; a higher one is level.quantity."), code="level_not_lower"
        )
    refuse_other_periods(target, here)
    return target


def level_with_history(quantity: str, context: FormulaContext) -> Level:
    """The level whose earlier values of that quantity a formula reads."""
    level = context.level
    if level is None or context.outer or not level.calendar.months:
        raise FormulaError(msg("only a level with calendar periods has earlier values"), code="no_earlier_values")
    if quantity not in level.block.quantities:
        raise FormulaError(
            msg("this level has no quantity {name}", name=quantity),
            did_you_mean(quantity, level.block.quantities),
            code="unknown_quantity",
        )
    return level


def level_of_total(context: FormulaContext) -> Level:
    """The points that `total` adds up."""
    if context.level is None or context.level.kind not in ("point", "customer"):
        raise FormulaError(
            msg("total is for points and customers"),
            msg("At other levels, write sum(x, over=point)."),
            code="total_at_wrong_level",
        )
    return implicit_level("point", context.level.calendar, context.level.left_out)


def refuse_other_periods(one: Level, other: Level) -> None:
    if replace(one.calendar, window=None) != replace(other.calendar, window=None):
        message = msg("the levels {one} and {other} have different periods", one=one.name, other=other.name)
        raise FormulaError(message, msg("Give them the same."), code="levels_differ_in_period")

"""How a quantity is presented: its title, its unit and its legal reference."""

from dataclasses import dataclass

from gridaudit.law.language.regulation import Quantity, Regulation
from gridaudit.law.language.titles import title_of
from gridaudit.model.messages import Message, msg


@dataclass(frozen=True)
class Heading:
    """A quantity: one column of its level's table."""

    name: str
    title: Message
    unit: str
    ref: str
    is_payment: bool


def heading(quantity: Quantity, regulation: Regulation) -> Heading:
    block = quantity.block
    unit = regulation.currency if block.payment else block.unit or quantity.formula.root.type.unit
    return Heading(
        quantity.name, title_of(block.title, quantity.name), unit, block.ref or regulation.file.citation, block.payment
    )


def sets_money(regulation: Regulation) -> bool:
    return any(quantity.block.payment for level in regulation.levels.values() for quantity in level.quantities.values())


def sets_limits(regulation: Regulation) -> bool:
    return any(quantity.limit for level in regulation.levels.values() for quantity in level.quantities.values())


def level_title(regulation: Regulation, level: str, table: str) -> Message:
    """The title of a level's table, which has another name where points take the place of their customers."""
    return regulation.titles.level(level) if table == level else msg("Points, standing in for their customers")

"""How a regulation's quantities, levels and entities are presented: titles, units and legal references."""

from dataclasses import dataclass

import polars as pl

from gridaudit.law.language.regulation import Level, Quantity, Regulation
from gridaudit.law.language.titles import title_of
from gridaudit.model.messages import Message, joined, msg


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


def entity_titles(regulation: Regulation, level: Level, ids: pl.Series) -> dict[str, Message]:
    """The titles of those ids that are not simply the user's own: the system's, and those of groups by a choice."""
    if level.kind == "system":
        return {"system": regulation.titles.level(level.name)}
    if level.kind == "group" and any(map(regulation.titles.choices, (*level.by, *level.block.split_by))):
        return {name: _group_title(regulation, level, name) for name in ids.unique(maintain_order=True)}
    return {}


def _group_title(regulation: Regulation, level: Level, name: str) -> Message:
    """A group's id joins the values of its `by` attributes, and of those of `split_by` that part it, with slashes."""
    titles, parts = regulation.titles, name.split("/")
    if len(parts) > len(level.by) + len(level.block.split_by):  # a value has a slash of its own
        return joined([name])
    of_splits = {choice: title for split in level.block.split_by for choice, title in titles.choices(split).items()}
    choices = [titles.choices(attribute) for attribute in level.by] + [of_splits] * len(level.block.split_by)
    return joined([own.get(part, part) for part, own in zip(parts, choices, strict=False)], " / ")

"""A regulation that has been checked and is ready to be evaluated."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Literal

from gridaudit.law.language.calendar import Calendar
from gridaudit.law.language.loading import MergedRegulation
from gridaudit.law.language.nodes import Aggregate, DefinitionUse, Formula, Type, Variable, walk
from gridaudit.law.language.parameters import Parameter
from gridaudit.law.language.syntax import one_line
from gridaudit.law.language.titles import RegulationTitles
from gridaudit.model.caveats import Caveat
from gridaudit.model.columns import Column, Kind
from gridaudit.model.messages import Message
from gridaudit.model.regulation import ExclusionBlock, LevelBlock, QuantityBlock, RegulationFile

LevelKind = Literal["customer", "point", "supply", "group", "system", "day", "event"]


@dataclass(frozen=True)
class Attribute:
    name: str
    of: str
    type: Type
    title: Message
    otherwise: Formula | None = None

    @property
    def column(self) -> Column:
        kinds: dict[str, Kind] = {"number": "number", "condition": "boolean", "text": "text", "date": "date"}
        kind = "code" if self.type.choices else kinds[self.type.kind]
        minimum = 0 if kind == "number" else None
        return Column(
            self.name,
            kind,
            self.title,
            unit=self.type.unit,
            choices=self.type.choices,
            minimum=minimum,
            of_point=self.of == "point",
            title=self.title,
        )


@dataclass(frozen=True)
class Exclusion:
    block: ExclusionBlock
    when: Formula


@dataclass(frozen=True)
class Quantity:
    """`block` is as written, completed from the definition that it stands for."""

    name: str
    block: QuantityBlock
    formula: Formula
    limit: Formula | None
    applies: Formula | None

    @property
    def at_least(self) -> bool:
        return bool(self.block.at_least)

    @property
    def spelled_out(self) -> Formula:
        """The formula, or that of the definition if the formula is nothing but a definition's name."""
        formula = self.formula
        while isinstance(formula.root, DefinitionUse):
            formula = formula.root.formula
        return formula

    @property
    def selection(self) -> str:
        """The keys that change which interruptions the formula reads, to be shown after it."""
        block = self.block
        keys = {"where": one_line(block.where), "including": ", ".join(block.including), "window": block.window}
        return "".join(f"; {key}: {text}" for key, text in keys.items() if text)

    @property
    def formulas(self) -> list[Formula]:
        return [formula for formula in (self.formula, self.limit, self.applies) if formula]


@dataclass(frozen=True)
class Level:
    """Entities of one kind, made `by` some attributes, with the exclusions that hold for them."""

    name: str
    kind: LevelKind
    by: tuple[str, ...]
    block: LevelBlock
    calendar: Calendar
    left_out: tuple[str, ...]
    quantities: Mapping[str, Quantity]
    applies: Formula | None = None

    @property
    def formulas(self) -> list[Formula]:
        formulas = [formula for quantity in self.quantities.values() for formula in quantity.formulas]
        return [*formulas, self.applies] if self.applies else formulas


def implicit_level(kind: LevelKind, calendar: Calendar, left_out: tuple[str, ...] = ()) -> Level:
    """Entities that formulas range over, though the regulation gives them no quantities."""
    return Level(
        f"({kind})", kind, () if kind == "system" else (kind,), LevelBlock.model_construct(), calendar, left_out, {}
    )


@dataclass(frozen=True)
class Regulation:
    """`carried_forward` are the levels and quantities whose earlier values some formula reads.

    `caveats` has the condition of each entry of the file's `caveats`. `warnings` are the likely mistakes in the file.
    """

    id: str
    file: RegulationFile
    source: MergedRegulation
    parameters: Mapping[str, Parameter]
    attributes: Mapping[str, Attribute]
    left_out: Mapping[str, Exclusion]
    levels: Mapping[str, Level]
    carried_forward: tuple[tuple[str, str], ...]
    caveats: Mapping[str, Formula]
    warnings: tuple[Caveat, ...] = ()

    @property
    def decimals(self) -> int:
        return self.file.money.decimals if self.file.money else 0

    @property
    def currency(self) -> str:
        return self.file.money.currency if self.file.money else ""

    @cached_property
    def titles(self) -> RegulationTitles:
        return RegulationTitles(self.id, self.file, self.parameters)

    @cached_property
    def formulas_by_text(self) -> Mapping[str, tuple[Formula, str]]:
        """Each checked formula by its text, with the name of a level at which it stands, if any."""
        formulas = [(entry.when, "") for entry in self.left_out.values()]
        formulas += [(attribute.otherwise, "") for attribute in self.attributes.values() if attribute.otherwise]
        for level in self.levels.values():
            formulas += [(formula, level.name) for formula in level.formulas]
        inner = []
        for formula, level_name in formulas:
            for node in walk(formula.root):
                if isinstance(node, DefinitionUse):
                    inner.append((node.formula, level_name))
                elif isinstance(node, Aggregate):
                    inner += [(condition, level_name) for condition in node.selection.where]
        return {formula.text: (formula, level_name) for formula, level_name in (*inner, *formulas)}

    @cached_property
    def names_read(self) -> frozenset[str]:
        """The parameters, inputs, switches, definitions and attributes that bear on some result."""
        levels = self.levels.values()
        formulas = [*(entry.when for entry in self.left_out.values()), *self.caveats.values()]
        formulas += [formula for level in levels for formula in level.formulas]
        names = {name for level in levels for name in (*level.by, *level.block.split_by)}
        derived: set[str] = set()
        while formulas:
            for node in walk(formulas.pop().root):
                if not (isinstance(node, Variable) and node.source == "quantity"):
                    names |= {getattr(node, "name", ""), *getattr(node, "by", ())}
            fresh = (names & self.attributes.keys()) - derived
            formulas += [otherwise for name in fresh if (otherwise := self.attributes[name].otherwise)]
            derived |= fresh
        return frozenset(names)

    def in_force_on(self, day: date) -> bool:
        dates = self.file.in_force
        return dates is None or (not dates.never and (dates.since or day) <= day <= (dates.until or day))

    def columns(self, *of: str) -> tuple[Column, ...]:
        """The further columns that it reads, for the reader to type."""
        own = (a for name, a in self.attributes.items() if a.of in of and name != "feeder")
        return tuple(attribute.column for attribute in own)

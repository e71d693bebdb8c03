"""What a reader calls each name in a regulation.

Formulas, CSV files and JSON use identifiers such as `annual_bill`. Pages and sheets use the titles found here.
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cached_property

from gridaudit.law.language.nodes import Cell
from gridaudit.law.language.parameters import OTHERS, CellPath, Parameter, band
from gridaudit.law.language.syntax import one_line
from gridaudit.law.language.vocabulary import BUILT_IN_TITLES, LEVEL_TITLES
from gridaudit.model.messages import Message, Title, joined, msg
from gridaudit.model.regulation import AttributeBlock, Bilingual, InputBlock, RegulationFile, SwitchBlock, Text
from gridaudit.model.titles import CAUSES, VOLTAGES

_BUILT_IN_CHOICES = {"voltage": VOLTAGES, "cause": CAUSES}
_SPECIAL_KEYS = {OTHERS: msg("All others"), "true": msg("yes"), "false": msg("no")}
_NOT_SET = msg("not set")
_EMPTY_LIST = msg("none", context="an empty list of the law")


def title_of(text: Text, name: str = "") -> Message:
    """A text of the file. Where the file gives none, the name stands in for it as readable words.

    >>> title_of("", "annual_bill")
    'Annual bill'
    """
    texts = text.model_dump() if isinstance(text, Bilingual) else {"en": text}
    if any(texts.values()):
        return Title(texts)
    readable = name.replace("_", " ")
    return Title({"en": readable[:1].upper() + readable[1:]})


def as_decimal(number: Fraction) -> Decimal:
    """A number that was written with decimals, for a language to write out."""
    return Decimal(number.numerator) / number.denominator


@dataclass(frozen=True)
class RegulationTitles:
    """The titles of one regulation, by the names that its file and its formulas use."""

    id: str
    file: RegulationFile
    parameters: Mapping[str, Parameter]

    @property
    def regulation(self) -> Message:
        return title_of(self.file.title) or title_of(self.id)

    @property
    def country(self) -> Message:
        return title_of(self.file.country)

    @property
    def notes(self) -> tuple[Message, ...]:
        return tuple(title_of(note) for note in self.file.notes)

    def level(self, name: str) -> Message:
        if name in self.file.levels and (title := title_of(self.file.levels[name].title)):
            return title
        return LEVEL_TITLES.get(name) or title_of("", name)

    def entity(self, level: str, entity_id: str) -> Message:
        """The id of an entity, with titles for the choices in it: `Soria/rural_dispersed` names a zone."""
        block = self.file.levels.get(level)
        if block is None:
            return joined([entity_id])
        if block.by == () or (block.by is None and level == "system"):
            return LEVEL_TITLES["system"]
        by = block.by or (level,)
        # An entity is split only by the attributes in which its members differ, so later parts have no fixed place.
        split = {choice: title for name in block.split_by for choice, title in self.choices(name).items()}
        parts = []
        for position, part in enumerate(entity_id.split("/")):
            choices = self.choices(by[position]) if position < len(by) else split
            parts.append(choices.get(part, part))
        return joined(parts, "/")

    def left_out(self, name: str) -> Message:
        return title_of(self.file.left_out[name].title if name in self.file.left_out else "", name)

    def quantity(self, level: str, name: str) -> Message:
        """A quantity with no title takes that of the definition, attribute or built-in that it stands for."""
        block = self.file.levels[level].quantities.get(name) if level in self.file.levels else None
        if block is None or not (block.title or block.formula):
            return self.name(name)
        definition = self.file.definitions.get(one_line(block.formula))
        return title_of(block.title or (definition.title if definition else ""), name)

    def name(self, name: str) -> Message:
        """The title of a parameter, input, switch, attribute, definition or built-in."""
        file = self.file
        for section in (file.parameters, file.inputs, file.switches, file.attributes, file.definitions):
            if name in section:
                return title_of(section[name].title, name)
        return BUILT_IN_TITLES.get(name) or title_of("", name)

    def choices(self, name: str) -> Mapping[str, Message]:
        """The title of each choice of an attribute, input or switch."""
        return self._choices.get(name, {})

    def choice(self, name: str, choice: str) -> Message:
        return self.choices(name).get(choice) or title_of("", choice)

    def one_of(self, choice: str, choices: Collection[str]) -> Message:
        """The title of a choice whose owner is not named, which is then whatever has all of `choices`."""
        for titles in self._choices.values():
            if choice in titles and titles.keys() >= set(choices) - {OTHERS}:
                return titles[choice]
        return _SPECIAL_KEYS.get(choice) or title_of("", choice)

    def keys(self, name: str, path: CellPath) -> list[Message]:
        """The title of each key on the way to a cell of a table."""
        return [self.key(name, key, depth) for depth, key in enumerate(path)]

    def key(self, name: str, key: str, depth: int) -> Message:
        parameter = self.parameters[name]
        if key in parameter.block.titles:
            return title_of(parameter.block.titles[key], key)
        if bound := band(key):
            number, is_excluded = as_decimal(bound[0]), bound[1]
            return msg("Over {number}", number=number) if is_excluded else msg("From {number}", number=number)
        paths = (path for version in parameter.versions for path in version.cells)
        return self.one_of(key, {path[depth] for path in paths if len(path) > depth})

    def cell(self, name: str, path: CellPath = ()) -> Message:
        """The title of a parameter, followed by those of the keys of one of its rows or cells."""
        keys = self.keys(name, path) if name in self.parameters else [title_of("", key) for key in path]
        return joined([self.name(name), *keys], " · ")

    def dotted(self, dotted_name: str) -> Message:
        """As `cell`, for a name such as `urban_limit.hv`."""
        name, *path = dotted_name.split(".")
        return self.cell(name, tuple(path))

    def value(self, name: str, cell: Cell) -> Message:
        """A value of a parameter, input or switch, with its choices as titles."""
        if cell is None:
            return _NOT_SET
        if isinstance(cell, Fraction):
            return joined([as_decimal(cell)])
        if isinstance(cell, bool):
            return joined([cell])
        if isinstance(cell, tuple):
            return joined([self._text(name, item, cell) for item in cell], ", ") if cell else _EMPTY_LIST
        return self._text(name, cell, ())

    def _text(self, name: str, text: str, others: tuple[str, ...]) -> Message:
        if name not in self.parameters:
            return self.choices(name).get(text) or joined([text])
        parameter = self.parameters[name]
        if text in parameter.block.titles:
            return title_of(parameter.block.titles[text], text)
        cells = (cell for version in parameter.versions for cell in version.cells.values())
        return self.one_of(text, others or {cell for cell in cells if isinstance(cell, str)})

    @cached_property
    def _choices(self) -> dict[str, Mapping[str, Message]]:
        blocks: dict[str, AttributeBlock | InputBlock | SwitchBlock]
        blocks = {**self.file.attributes, **self.file.inputs, **self.file.switches}
        declared = {
            name: {choice: title_of(block.titles.get(choice, ""), choice) for choice in block.choices}
            for name, block in blocks.items()
        }
        return {**_BUILT_IN_CHOICES, **declared}

"""Says what each name in a formula means where it stands."""

import ast
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace

from gridaudit.law.language import nodes
from gridaudit.law.language.attribute_defaults import checked_default
from gridaudit.law.language.calendar import Calendar
from gridaudit.law.language.calls import check_call
from gridaudit.law.language.checker import Checker, FormulaContext
from gridaudit.law.language.declarations import declared_attributes, declared_type
from gridaudit.law.language.hierarchy import (
    child_level,
    is_lower,
    level_of_total,
    level_with_history,
    refuse_other_periods,
)
from gridaudit.law.language.kinds import KINDS, shared_unit
from gridaudit.law.language.likely_mistakes import PlacedFormula
from gridaudit.law.language.lookups import check_lookup
from gridaudit.law.language.nodes import NUMBER, Formula, Lookup, Node, OuterValue, Selection, Variable
from gridaudit.law.language.parameters import CellPath, Parameter
from gridaudit.law.language.regulation import Attribute, Level, Quantity, implicit_level
from gridaudit.law.language.selections import refuse_idle_selection, widened
from gridaudit.law.language.syntax import FormulaError, one_line, parse
from gridaudit.law.language.timing_names import is_timing_name, start_date, timing_name
from gridaudit.law.language.unknown_names import (
    belongs_to_interruption,
    missing_import,
    not_known_of_interruption,
    unknown_name,
)
from gridaudit.law.language.vocabulary import (
    INVENTORY_IN_TIME,
    OF_ENTITY,
    OF_INTERRUPTION,
    SLICES,
    TIMING_OF_INTERRUPTION,
)
from gridaudit.model.errors import InputError, did_you_mean
from gridaudit.model.messages import msg
from gridaudit.model.regulation import DefinitionBlock, RegulationFile
from gridaudit.read.documents import Document, KeyPath

MAX_PARTS = 50_000  # of all the formulas together, with every definition spelled out
MAX_CHAIN = 150  # nested steps of a formula, counting those of the quantities that it reads


class Resolver:
    """Checks quantities and attributes as they are first needed, so that one that needs itself shows a cycle."""

    def __init__(
        self, file: RegulationFile, document: Document, levels: Mapping[str, Level], parameters: Mapping[str, Parameter]
    ) -> None:
        self.file, self.document, self.levels, self.parameters = file, document, levels, parameters
        self.declared = declared_attributes(file)
        self.attributes: dict[str, Attribute] = {}
        self.reached: dict[str, set[CellPath]] = {}
        self.placed: list[PlacedFormula] = []
        self.carried_forward: dict[tuple[str, str], None] = {}
        self._quantities: dict[tuple[str, str], Quantity] = {}
        self._depths: dict[tuple[str, str], int] = {}
        self._in_progress: list[tuple[str, str]] = []
        self._parts = 0

    def context(self, level: Level) -> FormulaContext:
        """The context of a level's own formulas. Those of a day or an event can read the system's names too."""
        system = self.levels.get("system") or implicit_level("system", level.calendar, level.left_out)
        return FormulaContext(level, self.context(system) if level.kind in SLICES else None, Selection(level.left_out))

    def formula(self, text: str, keys: KeyPath, context: FormulaContext, kind: str = "") -> Formula:
        try:
            parsed = parse(text)
            formula = Formula(Checker(parsed, self).check(parsed.tree, context, kind), parsed.text)
        except FormulaError as error:
            raise error.in_file(self.document, keys, text) from None
        self.placed.append(PlacedFormula(formula, keys, context))
        return formula

    def quantity(self, level: Level, name: str) -> Quantity:
        if (level.name, name) not in self._quantities:
            with self._refusing_cycles(level.name, name):
                self._quantities[level.name, name] = self._quantity(level, name)
        return self._quantities[level.name, name]

    def attribute(self, name: str) -> Attribute:
        if name not in self.attributes:
            with self._refusing_cycles("attribute", name):
                self.attributes[name] = replace(self.declared[name], otherwise=self._otherwise(self.declared[name]))
        return self.attributes[name]

    def count_part(self) -> None:
        self._parts += 1
        if self._parts > MAX_PARTS:
            message = msg(
                "with their definitions spelled out, the formulas exceed the limit of {limit} parts", limit=MAX_PARTS
            )
            raise InputError(self.document.problem([], message, code="formulas_too_large"))

    def call(self, checker: Checker, call: ast.Call, context: FormulaContext) -> Node:
        return check_call(checker, self, call, context)

    def resolve(self, name: str, context: FormulaContext) -> Node:
        level, attribute = context.level, self.declared.get(name)
        is_defined = name in self.file.definitions
        if level is None and name in OF_INTERRUPTION:
            return Variable("builtin", name, type=OF_INTERRUPTION[name])
        if level is None and attribute and attribute.of == "interruption":
            return Variable("attribute", name, type=self.attribute(name).type)
        has_other_meaning = is_defined or name in self._names(context, quantities=False) or name in INVENTORY_IN_TIME
        is_hidden = (name == context.quantity and has_other_meaning) or (context.definitions_first and is_defined)
        if level and name in level.block.quantities and not is_hidden:
            return Variable("quantity", name, type=self._type_of(self.quantity(level, name)))
        if is_defined and (level or context.definitions_first or not _is_outer_quantity(name, context)):
            return self._definition(name, context)
        if name in self.parameters:
            return self.table(name, (), context)
        if name in self.file.switches:
            return Lookup("switch", name, type=declared_type(self.file.switches[name]))
        if name in self.file.inputs and not attribute:
            return self._input(name, context)
        if not attribute and is_timing_name(name, context):
            return timing_name(name, context)
        if context.outer and name in self._names(context.outer) and name not in OF_INTERRUPTION:
            return OuterValue(inner := self.resolve(name, context.outer), not context.outer.outer, type=inner.type)
        if level and name in OF_ENTITY:
            return Variable("builtin", name, context.selection.window, type=OF_ENTITY[name])
        if level and attribute and attribute.of != "interruption":
            return Variable("attribute", name, type=self.attribute(name).type)
        if name in INVENTORY_IN_TIME and not attribute and context.outer:
            return OuterValue(self.resolve(name, context.outer), not context.outer.outer, type=NUMBER)
        if name in INVENTORY_IN_TIME and not attribute and level:
            return Variable("builtin", name, context.selection.window, type=NUMBER)
        if name in OF_INTERRUPTION or (level and (attribute or name in TIMING_OF_INTERRUPTION)):
            raise belongs_to_interruption(name)
        if attribute or name in OF_ENTITY or name in INVENTORY_IN_TIME:
            raise not_known_of_interruption(name)
        known = self._names(context) | set(INVENTORY_IN_TIME if level else TIMING_OF_INTERRUPTION)
        raise unknown_name(name, known, self.file, self.parameters)

    def table(self, name: str, keys: Sequence[Node], context: FormulaContext) -> Lookup:
        if name not in self.parameters:
            raise FormulaError(
                msg("{name} is no table and no level", name=name),
                missing_import(name) or did_you_mean(name, [*self.parameters, *self.levels]),
                code="not_a_table",
            )
        parameter = self.parameters[name]
        lookup = check_lookup(name, parameter, keys, self.document, self.reached.setdefault(name, set()))
        return replace(lookup, day=start_date(context)) if parameter.block.dated_by == "interruption" else lookup

    def parent_quantity(self, level: str, name: str, context: FormulaContext) -> Node | None:
        if (target := self.levels.get(level)) is None:
            return None
        if name not in target.block.quantities:
            is_known = name in OF_ENTITY or name in self.declared or name in self.file.definitions
            remedy = did_you_mean(name, target.block.quantities)
            if is_known:
                remedy = msg("Add `{name}:` to its quantities.", name=name)
            raise FormulaError(
                msg("the level {level} has no {name}", level=level, name=name), remedy, code="unknown_quantity"
            )
        kind = self._type_of(self.quantity(target, name))
        if context.level is target:
            return Variable("quantity", name, type=kind)
        if context.outer and context.outer.level and context.level is None and target.kind in SLICES:
            refuse_other_periods(target, context.outer.level)
        elif context.outer and (inner := self.parent_quantity(level, name, context.outer)):
            return OuterValue(inner, not context.outer.outer, type=kind)
        elif context.level is None or is_lower(target, context.level):
            raise FormulaError(
                msg("there is no one {level} here", level=level),
                msg("Write an aggregate: sum({name}, over={level}).", name=name, level=level),
                code="aggregate_needed",
            )
        else:
            refuse_other_periods(target, context.level)
        return nodes.ParentQuantity(level, name, type=kind)

    def child_level(self, name: str, context: FormulaContext) -> Level:
        return child_level(self.levels, name, context)

    def carry_forward(self, name: str, context: FormulaContext) -> None:
        self.carried_forward[level_with_history(name, context).name, name] = None

    def grouping(self, names: tuple[str, ...], context: FormulaContext) -> Level:
        known = [a.name for a in self.declared.values() if a.of == "point" and a.type.kind == "text"]
        for name in names:
            if name not in known:
                raise FormulaError(
                    msg("{name} is no text attribute of points", name=name),
                    did_you_mean(name, known),
                    code="unknown_attribute",
                )
            self.attribute(name)
        return level_of_total(context)

    def _quantity(self, level: Level, name: str) -> Quantity:
        block, at = level.block.quantities[name], ("levels", level.name, "quantities", name)
        if shared := self.file.definitions.get(one_line(block.formula) or name):
            inherited = ("title", "unit", "ref", "status")
            block = block.model_copy(update={key: getattr(block, key) or getattr(shared, key) for key in inherited})
        plain = replace(self.context(level), quantity=name)
        formula = self._selected(block, block.formula or name, at, plain)
        bound = "at_least" if block.at_least else "limit"
        limit = self.formula(text, (*at, bound), plain, "number") if (text := getattr(block, bound)) else None
        applies = self.formula(block.applies, (*at, "applies"), plain, "condition") if block.applies else None
        quantity = Quantity(name, block, formula, limit, applies)
        kind = formula.root.type.kind
        if kind == "list" or ((limit or block.payment) and kind != "number"):
            message = msg("{name} must be a number, and its formula gives {kind}", name=name, kind=KINDS[kind])
            raise InputError(self.document.problem(at, message, code="number_needed"))
        try:
            shared_unit([Node(type=self._type_of(quantity)), *([limit.root] if limit else [])])
        except FormulaError as error:
            raise error.in_file(self.document, (*at, bound)) from None
        self._depths[level.name, name] = depth = max(self._depth(f.root, level.name) for f in quantity.formulas)
        if depth > MAX_CHAIN:
            message = msg(
                "with the quantities that it reads, {name} exceeds the limit of {limit} nested steps",
                name=name,
                limit=MAX_CHAIN,
            )
            raise InputError(self.document.problem(at, message, code="formula_too_deep"))
        return quantity

    def _depth(self, node: Node, level: str) -> int:
        if isinstance(node, nodes.ParentQuantity) or (isinstance(node, Variable) and node.source == "quantity"):
            return 1 + self._depths.get((getattr(node, "level", level), node.name), 0)
        return 1 + max((self._depth(part, getattr(node, "over", level)) for part in node.parts), default=0)

    def _definition(self, name: str, context: FormulaContext) -> Node:
        block = self.file.definitions[name]
        with self._refusing_cycles("definition", name):
            formula = self._selected(
                block, block.formula, ("definitions", name), replace(context, definitions_first=True)
            )
        return nodes.DefinitionUse(
            name, formula, type=replace(formula.root.type, unit=block.unit or formula.root.type.unit)
        )

    def _selected(self, block: DefinitionBlock, text: str, at: KeyPath, context: FormulaContext) -> Formula:
        """The formula, reading the interruptions that the block's own keys select."""
        if not (block.where or block.including or block.window):
            return self.formula(text, (*at, "formula"), context)
        left_out, window = widened(block, context.selection, at, self.document)
        where = context.selection.where
        if block.where:
            where += (self.formula(block.where, (*at, "where"), FormulaContext(None, context), "condition"),)
        selected = replace(context, selection=Selection(left_out, where, window), definitions_first=True)
        formula = self.formula(text, (*at, "formula"), selected)
        refuse_idle_selection(formula, at, self.document)
        return formula

    def _input(self, name: str, context: FormulaContext) -> Node:
        block = self.file.inputs[name]
        keys = (self.resolve(block.by, context),) if block.by else ()
        return Lookup("input", name, keys, type=declared_type(block))

    def _otherwise(self, attribute: Attribute) -> Formula | None:
        name = attribute.name
        context = FormulaContext(None if attribute.of == "interruption" else implicit_level("point", Calendar(0)))
        if name in self.file.inputs:
            return Formula(self._input(name, context), name)
        if name not in self.file.attributes or not (text := self.file.attributes[name].otherwise):
            return None
        keys = ("attributes", name, "otherwise")
        if text in attribute.type.choices:
            return Formula(nodes.Constant(text, type=attribute.type), text)
        formula = self.formula(text, keys, context)
        try:
            return checked_default(attribute, formula)
        except FormulaError as error:
            raise error.in_file(self.document, keys) from None

    def _names(self, context: FormulaContext, quantities: bool = True) -> set[str]:
        file, level = self.file, context.level
        names = {*file.definitions, *file.parameters, *file.switches, *file.inputs}
        names |= {name for name, a in self.declared.items() if (a.of == "interruption") == (level is None)}
        names |= {*OF_ENTITY, *(level.block.quantities if quantities else ())} if level else set(OF_INTERRUPTION)
        return names | self._names(context.outer, quantities) if context.outer else names

    @staticmethod
    def _type_of(quantity: Quantity) -> nodes.Type:
        return replace(quantity.formula.root.type, unit=quantity.block.unit or quantity.formula.root.type.unit)

    @contextmanager
    def _refusing_cycles(self, owner: str, name: str) -> Iterator[None]:
        if (owner, name) in self._in_progress:
            first = self._in_progress.index((owner, name))
            cycle = " -> ".join([*(step for _, step in self._in_progress[first:]), name])
            raise FormulaError(
                msg("these depend on each other in a cycle: {cycle}", cycle=cycle),
                msg("Only earlier(...) may look back."),
                code="formula_cycle",
            )
        self._in_progress.append((owner, name))
        try:
            yield
        finally:
            self._in_progress.pop()


def _is_outer_quantity(name: str, context: FormulaContext) -> bool:
    outer = context.outer
    return bool(outer and outer.level and name in outer.level.block.quantities and name != outer.quantity)

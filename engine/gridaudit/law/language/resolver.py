"""Says what each name in a formula means where it stands."""

import ast
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace

from gridaudit.law.language import nodes
from gridaudit.law.language.calendar import Calendar, Window
from gridaudit.law.language.calls import check_call
from gridaudit.law.language.checker import Checker, FormulaContext, as_choice, shared_unit
from gridaudit.law.language.declarations import declared_attributes, declared_type
from gridaudit.law.language.lookups import check_lookup
from gridaudit.law.language.nodes import Formula, Lookup, Node, OuterValue, Selection, Variable, walk
from gridaudit.law.language.parameters import CellPath, Parameter
from gridaudit.law.language.regulation import Attribute, Level, Quantity, implicit_level
from gridaudit.law.language.syntax import FormulaError, one_line, parse
from gridaudit.law.language.vocabulary import OF_ENTITY, OF_INTERRUPTION, SLICES, WEIGHTS
from gridaudit.model.errors import InputError, did_you_mean
from gridaudit.model.regulation import DefinitionBlock, RegulationFile
from gridaudit.read.documents import Document, KeyPath

MAX_PARTS = 50_000  # of all the formulas together, with every definition spelled out
MAX_CHAIN = 150  # nested steps of a formula, counting those of the quantities that it reads

_RANK = {"customer": 0, "supply": 1, "point": 2, "group": 3, "system": 4, "day": -1, "event": -1}


class Resolver:
    """Checks quantities and attributes as they are first needed, which is how it meets a cycle."""

    def __init__(
        self, file: RegulationFile, document: Document, levels: Mapping[str, Level], figures: Mapping[str, Parameter]
    ) -> None:
        self.file, self.document, self.levels, self.parameters = file, document, levels, figures
        self.declared = declared_attributes(file)
        self.attributes: dict[str, Attribute] = {}
        self.reached: dict[str, set[CellPath]] = {}
        self.carried_forward: dict[tuple[str, str], None] = {}
        self._quantities: dict[tuple[str, str], Quantity] = {}
        self._depths: dict[tuple[str, str], int] = {}
        self._in_progress: list[tuple[str, str]] = []
        self._parts = 0

    def context(self, level: Level) -> FormulaContext:
        """Days and events are slices of the system."""
        system = self.levels.get("system") or implicit_level("system", level.calendar, level.left_out)
        return FormulaContext(level, self.context(system) if level.kind in SLICES else None, Selection(level.left_out))

    def formula(self, text: str, keys: KeyPath, context: FormulaContext, kind: str = "") -> Formula:
        try:
            parsed = parse(text)
            return Formula(Checker(parsed, self).check(parsed.tree, context, kind), parsed.text)
        except FormulaError as error:
            problem = self.document.problem(keys, error.message, error.remedy)
            raise InputError(replace(problem, details=_underlined(one_line(text), error.span))) from None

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
            message = f"with their definitions spelled out, the formulas pass the limit of {MAX_PARTS:,} parts"
            raise InputError(self.document.problem([], message))

    def call(self, checker: Checker, call: ast.Call, context: FormulaContext) -> Node:
        return check_call(checker, self, call, context)

    def resolve(self, name: str, context: FormulaContext) -> Node:
        level, attribute = context.level, self.declared.get(name)
        is_defined = name in self.file.definitions
        if level is None and name in OF_INTERRUPTION:
            return Variable("builtin", name, type=OF_INTERRUPTION[name])
        if level is None and attribute and attribute.of == "interruption":
            return Variable("attribute", name, type=self.attribute(name).type)
        means_more = is_defined or name in self._names(context, quantities=False)
        is_hidden = (name == context.quantity and means_more) or (context.definitions_first and is_defined)
        if level and name in level.block.quantities and not is_hidden:
            return Variable("quantity", name, type=self._type_of(self.quantity(level, name)))
        if is_defined and (level or context.definitions_first or not _is_outer_quantity(name, context)):
            return self._definition(name, context)
        if name in self.parameters:
            return self.table(name, ())
        if name in self.file.switches:
            return Lookup("switch", name, type=declared_type(self.file.switches[name]))
        if name in self.file.inputs and not attribute:
            return self._input(name, context)
        if context.outer and name in self._names(context.outer) and name not in OF_INTERRUPTION:
            return OuterValue(inner := self.resolve(name, context.outer), not context.outer.outer, type=inner.type)
        if level and name in OF_ENTITY:
            return Variable("builtin", name, context.selection.window, type=OF_ENTITY[name])
        if level and attribute and attribute.of != "interruption":
            return Variable("attribute", name, type=self.attribute(name).type)
        if name in OF_INTERRUPTION or (attribute and level):
            raise FormulaError(f"{name} belongs to one interruption", f"Use it inside an aggregate: sum({name}).")
        if attribute or name in OF_ENTITY:
            raise FormulaError(f"{name} is not known of an interruption", "Put the condition in a quantity's `where`.")
        raise FormulaError(f"unknown name {name}", did_you_mean(name, self._names(context)))

    def table(self, name: str, keys: Sequence[Node]) -> Lookup:
        if name not in self.parameters:
            raise FormulaError(f"{name} is no table and no level", did_you_mean(name, [*self.parameters, *self.levels]))
        return check_lookup(name, self.parameters[name], keys, self.document, self.reached.setdefault(name, set()))

    def parent_quantity(self, level: str, name: str, context: FormulaContext) -> Node | None:
        if (target := self.levels.get(level)) is None:
            return None
        if name not in target.block.quantities:
            is_known = name in OF_ENTITY or name in self.declared or name in self.file.definitions
            remedy = f"Add `{name}:` to its quantities." if is_known else did_you_mean(name, target.block.quantities)
            raise FormulaError(f"the level {level} has no {name}", remedy)
        kind = self._type_of(self.quantity(target, name))
        if context.level is target:
            return Variable("quantity", name, type=kind)
        if context.outer and context.outer.level and context.level is None and target.kind in SLICES:
            _refuse_other_periods(target, context.outer.level)
        elif context.outer and (inner := self.parent_quantity(level, name, context.outer)):
            return OuterValue(inner, not context.outer.outer, type=kind)
        elif context.level is None or _RANK[target.kind] < _RANK[context.level.kind]:
            raise FormulaError(f"there is no one {level} here", f"Write an aggregate: sum({name}, over={level}).")
        else:
            _refuse_other_periods(target, context.level)
        return nodes.ParentQuantity(level, name, type=kind)

    def child_level(self, name: str, context: FormulaContext) -> Level:
        assert context.level
        here, target = context.level, self.levels.get(name)
        if here.kind in SLICES:
            raise FormulaError(f"each {here.kind} holds only interruptions", "Leave out `over`.")
        if name in SLICES:
            if not (target and here.name == "system"):
                return implicit_level("day" if name == "day" else "event", here.calendar, here.left_out)
        elif name == "supply":
            target = implicit_level("supply", here.calendar, here.left_out)
        elif target is None:
            raise FormulaError(f"there is no level {name}", did_you_mean(name, [*self.levels, *SLICES, "supply"]))
        if _RANK[target.kind] > _RANK[here.kind]:
            raise FormulaError(
                f"a {here.name} holds no {name}", "`over` names a lower level; a higher one is level.quantity."
            )
        _refuse_other_periods(target, here)
        return target

    def carry_forward(self, name: str, context: FormulaContext) -> None:
        level = context.level
        if level is None or context.outer or not level.calendar.months:
            raise FormulaError("only a level with calendar periods has earlier values")
        if name not in level.block.quantities:
            raise FormulaError(f"this level has no quantity {name}", did_you_mean(name, level.block.quantities))
        self.carried_forward[level.name, name] = None

    def grouping(self, names: tuple[str, ...], context: FormulaContext) -> Level:
        known = [a.name for a in self.declared.values() if a.of == "point" and a.type.kind == "text"]
        for name in names:
            if name not in known:
                raise FormulaError(f"{name} is no text attribute of points", did_you_mean(name, known))
            self.attribute(name)
        if context.level is None or context.level.kind not in ("point", "customer"):
            raise FormulaError("total is for points and customers", "At other levels, write sum(x, over=point).")
        return implicit_level("point", context.level.calendar, context.level.left_out)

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
            raise InputError(self.document.problem(at, f"{name} must be a number, and its formula gives a {kind}"))
        try:
            shared_unit([Node(type=self._type_of(quantity)), *([limit.root] if limit else [])])
        except FormulaError as error:
            raise InputError(self.document.problem((*at, bound), error.message, error.remedy)) from None
        self._depths[level.name, name] = depth = max(self._depth(f.root, level.name) for f in quantity.formulas)
        if depth > MAX_CHAIN:
            message = f"with the quantities that it reads, {name} passes the limit of {MAX_CHAIN} nested steps"
            raise InputError(self.document.problem(at, message))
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
        for name in set(block.including) - self.file.left_out.keys():
            remedy = did_you_mean(name, self.file.left_out)
            raise InputError(self.document.problem((*at, "including"), f"left_out has no entry {name}", remedy))
        try:
            window = Window.parse(block.window) if block.window else context.selection.window
        except ValueError as error:
            raise InputError(self.document.problem((*at, "window"), str(error))) from None
        where = context.selection.where
        if block.where:
            where += (self.formula(block.where, (*at, "where"), FormulaContext(None, context), "condition"),)
        left_out = tuple(name for name in context.selection.left_out if name not in block.including)
        selected = replace(context, selection=Selection(left_out, where, window), definitions_first=True)
        formula = self.formula(text, (*at, "formula"), selected)
        if not any(isinstance(node, nodes.Aggregate) or getattr(node, "window", None) for node in walk(formula.root)):
            message = "where, including and window act on the aggregates in a formula, and this one has none"
            raise InputError(
                self.document.problem(at, message, "Another quantity keeps its own: write its formula here.")
            )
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
        root = as_choice(formula.root) if attribute.type.choices else formula.root
        foreign = set(root.type.choices) - set(attribute.type.choices or root.type.choices)
        if root.type.kind != attribute.type.kind or foreign:
            message = f"this gives {', '.join(sorted(foreign)) or f'a {root.type.kind}'}, which {name} cannot be"
            raise InputError(self.document.problem(keys, message, did_you_mean("", attribute.type.choices)))
        for node in walk(root):
            is_timed = isinstance(node, Variable) and node.name in OF_ENTITY.keys() - WEIGHTS.values()
            if is_timed or isinstance(node, nodes.Aggregate | nodes.ParentQuantity):
                message = "an attribute cannot depend on the log or the period"
                raise InputError(self.document.problem(keys, message, "Make it a quantity."))
        return replace(formula, root=root)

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
            cycle = " -> ".join(
                [*(step for _, step in self._in_progress[self._in_progress.index((owner, name)) :]), name]
            )
            raise FormulaError(f"these depend on each other in a cycle: {cycle}", "Only earlier(...) may look back.")
        self._in_progress.append((owner, name))
        try:
            yield
        finally:
            self._in_progress.pop()


def _is_outer_quantity(name: str, context: FormulaContext) -> bool:
    outer = context.outer
    return bool(outer and outer.level and name in outer.level.block.quantities and name != outer.quantity)


def _refuse_other_periods(one: Level, other: Level) -> None:
    if replace(one.calendar, window=None) != replace(other.calendar, window=None):
        raise FormulaError(f"the levels {one.name} and {other.name} have different periods", "Give them the same.")


def _underlined(text: str, span: tuple[int, int] | None) -> tuple[str, ...]:
    if span is None:
        return ()
    first = max(span[0] - 60, 0)
    return text[first : first + 140], " " * (span[0] - first) + "^" * max(min(span[1] - span[0], 80), 1)

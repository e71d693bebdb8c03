"""Puts one entity's values into the formulas that the audit evaluates. Every value comes from the same evaluator."""

from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import partial

import numpy as np

from gridaudit.law.compute import values
from gridaudit.law.compute.scopes import EntityScope
from gridaudit.law.compute.values import Value
from gridaudit.law.departures import reference_of
from gridaudit.law.explain.aggregate_sources import AggregateSources
from gridaudit.law.explain.figures_used import cells_used
from gridaudit.law.explain.statement import BranchCondition, CalculationStep, ValueSource, Wording, WorkedFormula
from gridaudit.law.explain.values import NOT_KNOWN, value_wording
from gridaudit.law.headings import Heading, heading
from gridaudit.law.language import nodes
from gridaudit.law.language.nodes import Aggregate, DefinitionUse, Formula, Lookup, Node, Operation, Variable
from gridaudit.law.language.regulation import Quantity
from gridaudit.law.language.wording import FormulaWriter, quantity_in_words
from gridaudit.law.payments import PaymentAmounts
from gridaudit.model.messages import Message, joined, msg

_ALL_WEIGHTS = msg("the weights of all who share it")


@dataclass
class _Trace:
    """What has been found so far while going through one formula, whose text is `text`."""

    text: str
    with_sources: bool = True
    conditions: list[BranchCondition] = field(default_factory=list)
    sources: list[ValueSource] = field(default_factory=list)

    def written(self, node: Node) -> str:
        return self.text[slice(*node.span)]


class StepBuilder:
    """Gathers the steps of the entity in one `row` of a scope, each after those that it reads.

    The builder for a larger entity that this one reads shares its `steps`, and puts its level's name in `prefix`.
    Such an entity `holds_others` than the subject, so the terms of its sums are not listed.
    Where the subject reads several of one level, their titles have the `shown_id`.
    """

    def __init__(
        self,
        scope: EntityScope,
        row: int,
        holds_others: bool,
        steps: dict[object, CalculationStep] | None = None,
        prefix: str = "",
        shown_id: str = "",
    ) -> None:
        self.shown_id = shown_id
        self.scope, self.row, self.holds_others, self.prefix = scope, row, holds_others, prefix
        self.steps = {} if steps is None else steps
        self.regulation = scope.context.regulation
        self.titles = self.regulation.titles
        self.writer = FormulaWriter(self.titles, (scope.level.name,))

    def own(self, value: Value) -> Value:
        """The entity's own row."""
        return value.take(np.array([self.row]))

    def needs(self, value: Value) -> tuple[Message, ...]:
        flags = self.own(value).flags
        return () if flags is None else tuple(self.scope.missing.of(int(flags[0])))

    def quantity(self, name: str) -> CalculationStep:
        key = self.prefix + name
        if key not in self.steps:
            self.steps[key] = self._quantity_step(self.scope.level.quantities[name])
        return self.steps[key]

    def working(self, formula: Formula) -> WorkedFormula:
        trace = _Trace(formula.text)
        with_values = self._with_values(formula.root, trace)
        whole = Wording(formula.text, self.writer.write(formula.root))
        return WorkedFormula(whole, with_values, tuple(trace.conditions), tuple(dict.fromkeys(trace.sources)))

    def _quantity_step(self, quantity: Quantity) -> CalculationStep:
        formula, value = quantity.spelled_out, self.scope.quantity(quantity.name)
        working = self.working(formula)
        in_words = quantity_in_words(quantity, self.titles, self.scope.level.name)
        whole = Wording(formula.text + quantity.selection, in_words)
        title = self.titles.quantity(self.scope.level.name, quantity.name)
        unit = heading(quantity, self.regulation).unit
        step = CalculationStep(
            heading=self._heading(quantity.name, title, unit, quantity.block.ref, quantity.block.payment),
            working=replace(working, formula=whole),
            value=value_wording(self.own(value), quantity.formula.root.type, self.titles),
            needs=self.needs(value),
            is_of_parent=bool(self.prefix),
        )
        payment = PaymentAmounts(quantity, self.own(value), self.regulation.decimals)
        applies = self.own(self.scope.applies())
        if quantity.block.payment and self.scope.level.applies and (applies.unsure[0] or not applies.holds[0]):
            step = replace(step, working=self._outside_level(whole, self.scope.level.applies, step.value))
        if not quantity.block.payment or payment.is_unsettled[0]:
            return step
        amount = Decimal(int(payment.settled[0])).scaleb(-self.regulation.decimals)
        rounded = Wording(f"{amount:f}", joined([amount]))
        unrounded = self._value(formula.root) if applies.holds[0] else step.value
        return replace(step, value=rounded, unrounded=unrounded, amount=amount)

    def _outside_level(self, formula: Wording, applies: Formula, value: Wording) -> WorkedFormula:
        """The working of a payment where the level's condition fails, or is not known to hold."""
        outcome = self.own(self.scope.applies())
        trace = _Trace(applies.text, with_sources=False)  # one of them could be this very payment
        words = msg("This level applies only if {condition}", condition=self.writer.write(applies.root))
        condition = BranchCondition(
            Wording(f"applies: {applies.text}", words),
            self._with_values(applies.root, trace),
            None if outcome.unsure[0] else False,
        )
        return WorkedFormula(formula, value, (condition,), ())

    def _heading(self, name: str, title: Message, unit: str, ref: str = "", is_payment: bool = False) -> Heading:
        if self.prefix:
            title = joined([self.titles.level(self.scope.level.name), *filter(None, [self.shown_id]), title], " · ")
        return Heading(self.prefix + name, title, unit, ref, is_payment)

    def _value(self, node: Node) -> Wording:
        if node.type.kind != "list":
            return value_wording(self.own(self.scope.value(node)), node.type, self.titles)
        items = self.scope.dated.cells(node).get(()) if isinstance(node, Lookup) else getattr(node, "value", ())
        if not isinstance(items, tuple):
            return NOT_KNOWN
        return Wording(f"[{', '.join(items)}]", self.writer.write(nodes.Constant(items, type=node.type)))

    def _operand(self, node: Node) -> Wording:
        """A value as it stands within a formula, where a negative one needs brackets."""
        value = self._value(node)
        if value.written.startswith("-"):
            return Wording(f"({value.written})", joined(["(", value.in_words, ")"], ""))
        return value

    def _with_values(self, node: Node, trace: _Trace) -> Wording:
        written = self._substituted(node, trace)
        writer = replace(self.writer, value_of=lambda part: self._operand(part).in_words)
        return Wording(written, writer.write(self._branches_taken(node), node.type.choices))

    def _branches_taken(self, node: Node) -> Node:
        """The node, with each `if` replaced by the branch that this entity takes."""
        if not isinstance(node, Operation):
            return node
        if node.operator == "if":
            return self._branches_taken(self._branch(node))
        return replace(node, operands=tuple(self._branches_taken(operand) for operand in node.operands))

    def _branch(self, node: Operation) -> Node:
        test, chosen, otherwise = node.operands
        return chosen if self.own(self.scope.value(test)).holds[0] else otherwise

    def _substituted(self, node: Node, trace: _Trace) -> str:
        """The node's own text, with values in place of names. The conditions and sources met go into `trace`."""
        if isinstance(node, nodes.Constant):
            return trace.written(node) or self._value(node).written
        if not isinstance(node, Operation):
            if trace.with_sources:
                self._add_source(node, trace)
            return self._operand(node).written
        if node.operator == "if":
            test = node.operands[0]
            outcome = self.own(self.scope.value(test))
            holds = None if outcome.unsure[0] else bool(outcome.holds[0])
            condition = Wording(trace.written(test), self.writer.write(test))
            with_values = self._with_values(test, trace)
            trace.conditions.append(BranchCondition(condition, with_values, holds))
            return self._substituted(self._branch(node), trace)
        pieces, position = [], node.span[0]
        for part in sorted(_written_parts(node), key=lambda part: part.span):
            if part.span[0] >= position:  # the middle of `a < b < c` is an operand twice, but is written once
                pieces += [trace.text[position : part.span[0]], self._substituted(part, trace)]
                position = part.span[1]
        return "".join([*pieces, trace.text[position : node.span[1]]])

    def _add_source(self, node: Node, trace: _Trace) -> None:
        """Say where a value comes from: in a step of its own, or in a line under this one."""
        match node:
            case Variable(source="quantity"):
                self.quantity(node.name)
            case Variable(source="attribute") if default := self._default_used(node):
                self._add_step(node, self._heading(node.name, self.titles.name(node.name), node.type.unit), default)
            case Variable():
                name = Wording(node.name, self.titles.name(node.name))
                trace.sources.append(ValueSource(name, self._value(node), "data"))
            case DefinitionUse():
                block = self.regulation.file.definitions[node.name]
                about = self._heading(node.name, self.titles.name(node.name), block.unit, block.ref)
                self._add_step(node, about, node.formula)
            case Lookup():
                for key in node.keys:
                    self._add_source(key, trace)
                trace.sources.append(self._lookup_source(node))
            case Aggregate():
                explain_outer = partial(self._add_source, trace=trace)
                inside = AggregateSources(
                    self.scope, np.array([self.row]), trace.text, self.writer, explain_outer, self.holds_others
                )
                position = len(trace.sources)  # before those that `explain_outer` adds meanwhile
                trace.sources[position:position] = inside.of_entity(node)
            case nodes.EarlierValue() | nodes.GroupTotal():
                kind = "earlier" if isinstance(node, nodes.EarlierValue) else "data"
                name = Wording(trace.written(node), self.writer.write(node))
                trace.sources.append(ValueSource(name, self._value(node), kind))
            case nodes.Share():
                self._add_share(node, trace)
            case nodes.ParentQuantity():
                self._add_parent_steps(node, self.row)

    def _add_parent_steps(self, node: nodes.ParentQuantity, row: int, is_named: bool = False) -> str:
        """The steps of the larger entity that holds a row. If it `is_named`, they bear its id, which is returned."""
        parents = self.scope.context.entities(self.regulation.levels[node.level])
        parent = int(values.of_array(*self.scope.parents(parents)).take(np.array([row])).codes[0])
        if parent < 0:
            return ""
        name: str = parents.ids()[parent] if is_named else ""
        prefix = f"{node.level}[{name}]." if name else f"{node.level}."
        StepBuilder(parents, parent, True, self.steps, prefix, name).quantity(node.name)
        return name

    def _add_share(self, node: nodes.Share, trace: _Trace) -> None:
        """An entity that moved has a weight in each larger one that held it."""
        sharers = self.scope.sharers(node)
        rows = sharers.rows_of(self.row) or [self.row]
        weight = Wording(trace.written(node.weight), self.writer.write(node.weight))
        total = Wording(_ALL_WEIGHTS, _ALL_WEIGHTS)

        def number(value: Value, row: int) -> Wording:
            return value_wording(value.take(np.array([row])), nodes.NUMBER, self.titles)

        for row in rows:
            place = self._add_parent_steps(node.amount, row, is_named=len(rows) > 1)
            own = number(sharers.weight, row) if len(rows) > 1 else self._with_values(node.weight, trace)
            for name, value in ((weight, own), (total, number(sharers.total_weight, row))):
                named = Wording(f"{name.written} [{place}]", joined([name.in_words, place], " · ")) if place else name
                trace.sources.append(ValueSource(named, value, "data"))

    def _add_step(self, node: Node, about: Heading, formula: Formula) -> None:
        if (self.prefix, node) not in self.steps:
            working, needs = self.working(formula), self.needs(self.scope.value(node))
            self.steps[self.prefix, node] = CalculationStep(about, working, self._value(node), needs, bool(self.prefix))

    def _default_used(self, node: Variable) -> Formula | None:
        """The regulation's formula for an attribute, if this customer or point did not state it."""
        inventory, kind = self.scope.ledger.inventory, self.scope.level.kind
        if kind not in ("customer", "point"):
            return None
        rows = [(inventory.points, self.row)]
        if kind == "customer":
            rows = [(inventory.customers, self.row), (inventory.points, int(inventory.point_of[self.row]))]
        is_stated = any(node.name in frame and frame[node.name][row] is not None for frame, row in rows)
        return None if is_stated else self.regulation.attributes[node.name].otherwise

    def _lookup_source(self, node: Lookup) -> ValueSource:
        title = self.titles.name(node.name)
        if node.source != "parameter":
            blocks = self.regulation.file.switches if node.source == "switch" else self.regulation.file.inputs
            return ValueSource(Wording(node.name, title), self._value(node), node.source, blocks[node.name].ref)
        keys = tuple(self._value(key).written for key in node.keys)
        key_titles = [
            self._value(key).in_words if key.type.kind == "number" else self.titles.key(node.name, keys[depth], depth)
            for depth, key in enumerate(node.keys)
        ]
        name = Wording(node.name + "".join(f"[{key}]" for key in keys), joined([title, *key_titles], " · "))
        for version, path in cells_used(self.scope, node, np.array([self.row])):
            return ValueSource(
                name, self._value(node), version.status(path), reference_of(node.name, version, self.titles)
            )
        return ValueSource(name, NOT_KNOWN, "data")


def _written_parts(node: Operation) -> list[Node]:
    """The operands, looking through those that the checker added and that have no text of their own."""
    parts, waiting = [], list(node.operands)
    while waiting:
        part = waiting.pop()
        if part.span != (0, 0):
            parts.append(part)
        else:
            waiting += part.parts
    return parts

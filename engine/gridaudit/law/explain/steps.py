"""Puts one entity's values into the formulas that the audit evaluates. Every value comes from the same evaluator."""

from dataclasses import replace
from decimal import Decimal

import numpy as np

from gridaudit.law.compute import values
from gridaudit.law.compute.aggregates import selected_rows
from gridaudit.law.compute.columns import printable
from gridaudit.law.compute.evaluator import Scope
from gridaudit.law.compute.interruptions import PairScope
from gridaudit.law.compute.scopes import EntityScope, LevelScope
from gridaudit.law.compute.uncertainty import EITHER_WAY, MAY_RISE, MISSING
from gridaudit.law.compute.values import Value
from gridaudit.law.explain.statement import CalculationStep, ValueSource, WorkedFormula
from gridaudit.law.headings import Heading, heading
from gridaudit.law.language import nodes
from gridaudit.law.language.nodes import (
    Aggregate,
    DefinitionUse,
    Formula,
    Lookup,
    Node,
    Operation,
    Type,
    Variable,
    walk,
)
from gridaudit.law.language.parameters import cell_path
from gridaudit.law.language.regulation import words
from gridaudit.law.language.vocabulary import SLICES
from gridaudit.ledger.arrays import Ints
from gridaudit.model.table import ROW
from gridaudit.model.words import Words

_MOST_TERMS = 60
_DECIMALS = 8


class StepBuilder:
    """Gathers the steps of one entity, each after those that it reads."""

    def __init__(
        self, scope: EntityScope, row: int, steps: dict[object, CalculationStep] | None = None, prefix: str = ""
    ) -> None:
        self.scope, self.row, self.prefix = scope, row, prefix
        self.steps = {} if steps is None else steps
        self.regulation = scope.context.regulation

    def one(self, value: Value) -> Value:
        """The entity's own row."""
        return value.take(np.array([self.row]))

    def needs(self, value: Value) -> tuple[Words, ...]:
        return () if (gaps := self.one(value).flags) is None else tuple(self.scope.missing.of(int(gaps[0])))

    def quantity(self, name: str) -> CalculationStep:
        if (key := self.prefix + name) not in self.steps:
            quantity, value = self.scope.level.quantities[name], self.scope.quantity(name)
            formula, kind = quantity.formula, quantity.formula.root.type
            while isinstance(formula.root, DefinitionUse):
                formula = formula.root.formula
            working = replace(self.working(formula), formula=formula.text + quantity.selection)
            about = heading(quantity, self.regulation)
            about = Heading(key, about.title, about.unit, quantity.block.ref, about.is_payment)
            shown, unrounded, amount = value_text(self.one(value), kind), "", None
            if about.is_payment and not self.one(value).unsure[0]:
                amount = Decimal(int(self.one(value).number.digits[0])).scaleb(-self.regulation.decimals)
                shown, unrounded = f"{amount:f}", self._shown(formula.root)
            self.steps[key] = CalculationStep(about, working, shown, self.needs(value), None, unrounded, amount)
        return self.steps[key]

    def working(self, formula: Formula) -> WorkedFormula:
        conditions: list[tuple[str, bool | None]] = []
        sources: list[ValueSource] = []
        filled = self._filled(formula.root, formula.text, conditions, sources)
        return WorkedFormula(formula.text, filled, tuple(conditions), tuple(dict.fromkeys(sources)))

    def _shown(self, node: Node) -> str:
        if node.type.kind == "list":
            items = self.scope.dated.cells(node).get(()) if isinstance(node, Lookup) else getattr(node, "value", ())
            return f"[{', '.join(items)}]" if isinstance(items, tuple) else "?"
        return value_text(self.one(self.scope.value(node)), node.type)

    def _filled(
        self, node: Node, text: str, conditions: list[tuple[str, bool | None]], sources: list[ValueSource]
    ) -> str:
        written = text[slice(*node.span)]
        if isinstance(node, nodes.Constant):
            return written or self._shown(node)
        if not isinstance(node, Operation):
            self._trace(node, text, sources)
            shown = self._shown(node)
            return f"({shown})" if shown.startswith("-") else shown
        if node.operator == "if":
            test, *branches = node.operands
            holds = self.one(self.scope.value(test))
            asked = f"{text[slice(*test.span)]}: {self._filled(test, text, conditions, sources)}"
            conditions.append((asked, None if holds.unsure[0] else bool(holds.holds[0])))
            return self._filled(branches[0 if holds.holds[0] else 1], text, conditions, sources)
        pieces, at = [], node.span[0]
        for part in sorted(_written_parts(node), key=lambda part: part.span):
            if part.span[0] >= at:  # the middle of `a < b < c` stands once
                pieces += [text[at : part.span[0]], self._filled(part, text, conditions, sources)]
                at = part.span[1]
        return "".join([*pieces, text[at : node.span[1]]])

    def _trace(self, node: Node, text: str, sources: list[ValueSource]) -> None:
        """Say where a value comes from: in a step of its own, or in a line under this one."""
        match node:
            case Variable(source="quantity"):
                self.quantity(node.name)
            case Variable(source="attribute") if derivation := self._derivation(node):
                attribute = self.regulation.attributes[node.name]
                self._step(
                    node, Heading(self.prefix + node.name, attribute.title, node.type.unit, "", False), derivation
                )
            case Variable():
                sources.append(ValueSource(node.name, self._shown(node), "data"))
            case DefinitionUse():
                block = self.regulation.file.definitions[node.name]
                about = Heading(self.prefix + node.name, words(block.title, node.name), block.unit, block.ref, False)
                self._step(node, about, node.formula)
            case Lookup():
                for key in node.keys:
                    self._trace(key, text, sources)
                sources.append(self._figure(node))
            case Aggregate():
                sources += self._aggregated(node, text) + self._figures_in(node)
            case nodes.EarlierValue() | nodes.GroupTotal():
                sources.append(
                    ValueSource(
                        text[slice(*node.span)],
                        self._shown(node),
                        "earlier" if isinstance(node, nodes.EarlierValue) else "data",
                    )
                )
            case nodes.ParentQuantity():
                above = self.scope.context.entities(self.regulation.levels[node.level])
                holder = self.one(values.of_array(*self.scope.parents(above))).codes[0]
                if holder >= 0:
                    StepBuilder(above, int(holder), self.steps, f"{node.level}.").quantity(node.name)

    def _step(self, node: Node, about: Heading, formula: Formula) -> None:
        if (self.prefix, node) not in self.steps:
            step = CalculationStep(about, self.working(formula), self._shown(node), self.needs(self.scope.value(node)))
            self.steps[self.prefix, node] = step

    def _derivation(self, node: Variable) -> Formula | None:
        """The regulation's formula for an attribute, if this customer or point did not state it."""
        inventory, kind = self.scope.ledger.inventory, self.scope.level.kind
        if kind not in ("customer", "point"):
            return None
        rows = [(inventory.points, self.row)]
        if kind == "customer":
            rows = [(inventory.customers, self.row), (inventory.points, int(inventory.point_of[self.row]))]
        is_stated = any(node.name in frame and frame[node.name][row] is not None for frame, row in rows)
        return None if is_stated else self.regulation.attributes[node.name].otherwise

    def _figure(self, node: Lookup) -> ValueSource:
        if node.source != "parameter":
            blocks = self.regulation.file.switches if node.source == "switch" else self.regulation.file.inputs
            return ValueSource(node.name, self._shown(node), node.source, blocks[node.name].ref)
        version = self.regulation.parameters[node.name].on(self.scope.dated.day)
        keys = tuple(self._shown(key) for key in node.keys)
        name = node.name + "".join(f"[{key}]" for key in keys)
        if version is None:
            return ValueSource(name, "?", "data")
        return ValueSource(name, self._shown(node), version.status(cell_path(version.cells, keys)), version.source.ref)

    def _figures_in(self, node: Aggregate) -> list[ValueSource]:
        """The legal figures that an aggregate applies to each of its rows, as whole tables."""
        sources = []
        for name in dict.fromkeys(n.name for n in walk(node) if isinstance(n, Lookup) and n.source == "parameter"):
            if version := self.regulation.parameters[name].on(self.scope.dated.day):
                cells = (f"{'.'.join(path)}: " * bool(path) + cell for path, cell in version.written.items())
                sources.append(ValueSource(name, ", ".join(cells), version.status(()), version.source.ref))
        return sources

    def _aggregated(self, node: Aggregate, text: str) -> list[ValueSource]:
        """What went into an aggregate, and for days and events what the aggregates inside it gave for each."""
        items = self.scope.aggregate_rows(node)
        group = items.grain.row_of(np.array([self.row]))[0]
        ours, taken = np.flatnonzero(items.group == group), selected_rows(node, items)[0]
        terms = _listed(items.scope, node.terms[0], ours if taken is None else np.intersect1d(ours, taken))
        joined = (" + " if node.function in ("sum", "distinct") else ", ").join(terms) or self._shown(node)
        sources = [ValueSource(text[slice(*node.span)], joined, "log")]
        waiting = [*node.terms, *filter(None, [node.where])] if node.over in SLICES else []
        while waiting:
            if isinstance(part := waiting.pop(0), Operation):
                waiting += part.operands
            elif isinstance(part, Aggregate | DefinitionUse | Variable) and len(ours):
                sources.append(ValueSource(text[slice(*part.span)], ", ".join(_listed(items.scope, part, ours)), "log"))
        return sources


def _listed(scope: Scope, node: Node, rows: Ints) -> list[str]:
    """The values of some rows, each with its row of the log or its id, as in 1.5 [7]."""
    if isinstance(scope, PairScope):
        rows = rows[np.argsort(scope.ledger.start[scope.rows[rows]], kind="stable")]
        names = scope.ledger.log.frame[ROW].gather(scope.ledger.log_row[scope.rows[rows[:_MOST_TERMS]]])
    else:
        assert isinstance(scope, LevelScope)
        names = scope.ids().gather(rows[:_MOST_TERMS])
    value = scope.value(node)
    shown = [f"{value_text(value.take(rows[at : at + 1]), node.type)} [{name}]" for at, name in enumerate(names)]
    return shown + [f"... ({len(rows)})"] * (len(rows) > _MOST_TERMS)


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


def value_text(value: Value, kind: Type) -> str:
    """The one row of a value. A number that goes on ends in ~, one that may be greater in +, one in doubt in ?."""
    gap = 0 if value.flags is None else int(value.flags[0])
    if gap & int(MISSING) or (gap and kind.kind != "number"):
        return "?"
    if kind.kind == "text":
        return value.labels[int(value.codes[0])]
    if kind.kind == "condition":
        return str(bool(value.holds[0])).lower()
    number = float(printable(value)[0])
    text = f"{number:.{_DECIMALS}f}".rstrip("0").rstrip(".")
    doubt = "" if not gap else "+" if gap & int(EITHER_WAY) == int(MAY_RISE) else "?"
    return text + "~" * (float(text) != number) + doubt

"""What went into an aggregate: its terms row by row, the definitions inside it, and the figures that its rows took."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from gridaudit.law.compute import dated_values
from gridaudit.law.compute.aggregates import is_weighted, selected_rows
from gridaudit.law.compute.evaluator import Scope
from gridaudit.law.compute.interruptions import PairScope
from gridaudit.law.compute.scopes import DayOrEventScope, EntityScope, LevelScope
from gridaudit.law.explain.figures_used import figures_used
from gridaudit.law.explain.statement import ValueSource, Wording
from gridaudit.law.explain.values import joined_values, row_values, value_wording
from gridaudit.law.language.nodes import (
    Aggregate,
    DefinitionUse,
    HoursBetween,
    Lookup,
    Node,
    Operation,
    OuterValue,
    Variable,
)
from gridaudit.law.language.wording import FormulaWriter
from gridaudit.ledger.arrays import Ints
from gridaudit.model.messages import Message, joined, msg


@dataclass(frozen=True)
class AggregateSources:
    """Goes through a formula, whose text is `text`, for some `rows` of a scope.

    `explain_outer` is called with each value that the formula takes from the entity being explained.
    Rows that are `of_others` than the subject are counted and never listed, since they tell of other customers.
    """

    scope: Scope
    rows: Ints
    text: str
    writer: FormulaWriter
    explain_outer: Callable[[Node], None]
    of_others: bool

    def of_entity(self, node: Aggregate) -> list[ValueSource]:
        """For an aggregate of the one entity in `rows`."""
        of_terms, of_conditions = self._inside(node)
        titles = self.writer.titles
        rows = self._worth_listing(node, of_terms)
        added = value_wording(self.scope.value(node).take(self.rows), node.type, titles)
        if of_terms.of_others:
            count = _count(of_terms.scope, len(rows))
            added = Wording(f"{added.written} [{count}]", joined([added.in_words, " [", count, "]"], ""))
        elif len(rows):
            terms = row_values(of_terms.scope, node.terms[0], rows, titles)
            added = joined_values(terms, added=node.function in ("sum", "distinct"))
        sources = [ValueSource(self._name(node), added, "log"), *_within(node, of_terms, of_conditions)]
        if node.per_monthly is not None:
            sources.insert(1, self._divisors(node.per_monthly))
        return sources

    def _worth_listing(self, node: Aggregate, of_terms: "AggregateSources") -> Ints:
        """A customer who is a supply of its own repeats its point's interruptions, and adds a zero to a sum of kVA."""
        scope, rows = of_terms.scope, of_terms.rows
        if node.function != "sum" or not isinstance(scope, PairScope) or not is_weighted(node):
            return rows
        term = scope.value(node.terms[0]).take(rows)
        is_separate = scope.supplies(rows) >= scope.ledger.inventory.points.height
        return rows[~is_separate | term.holds | term.unsure]

    def _divisors(self, size: Variable) -> ValueSource:
        """The size by which a sum of monthly ratios is divided: one for all months, or that of each."""
        assert isinstance(self.scope, EntityScope)
        titles, dated, name = self.writer.titles, self.scope.dated_entities, Wording(size.name, self.writer.write(size))
        if dated is None:
            return ValueSource(name, value_wording(self.scope.value(size).take(self.rows), size.type, titles), "data")
        listed = []
        for month in self.scope.days(size.window).months:
            one = value_wording(dated_values.size(dated, size.name, month).take(self.rows), size.type, titles)
            listed.append(Wording(f"{one.written} [{month.label}]", joined([one.in_words, f"[{month.label}]"])))
        return ValueSource(name, joined_values(listed), "data")

    def of_part(self, node: Node) -> Iterator[ValueSource]:
        match node:
            case Operation(operator="if"):
                test, chosen, otherwise = node.operands
                holds = np.broadcast_to(self.scope.value(test).take(self.rows).holds, len(self.rows))
                yield from self.of_part(test)
                for branch, rows in ((chosen, self.rows[holds]), (otherwise, self.rows[~holds])):
                    if len(rows):
                        yield from replace(self, rows=rows).of_part(branch)
            case DefinitionUse() if len(self.rows):
                yield from self._definition(node)
            case Lookup():
                for key in node.keys:
                    yield from self.of_part(key)
                if node.source == "parameter":
                    yield from figures_used(self.scope, node, self.rows)
                elif not node.keys:
                    self.explain_outer(node)
            case OuterValue():
                while isinstance(node.inner, OuterValue):
                    node = node.inner
                if node.of_level:
                    self.explain_outer(node.inner)
            case Aggregate() | Variable() if isinstance(self.scope, DayOrEventScope) and len(self.rows):
                yield ValueSource(self._name(node), self._each(node), "log")
                if isinstance(node, Aggregate):
                    yield from _within(node, *self._inside(node))
            case Aggregate():
                yield from _within(node, *self._inside(node))
            case Operation() | HoursBetween():
                for operand in node.parts:
                    yield from self.of_part(operand)

    def _definition(self, node: DefinitionUse) -> Iterator[ValueSource]:
        title, formula = self.writer.write(node), self.writer.write(node.formula.root)
        name = Wording(f"{node.name} ({node.formula.text})", joined([title, " (", formula, ")"], ""))
        if node.type.kind != "list":
            yield ValueSource(name, self._each(node), "log", self.writer.titles.file.definitions[node.name].ref)
        yield from replace(self, text=node.formula.text).of_part(node.formula.root)

    def _inside(self, node: Aggregate) -> tuple["AggregateSources", "AggregateSources"]:
        """For the rows that the aggregate takes, and for all that its conditions were asked of."""
        assert isinstance(self.scope, LevelScope)
        ranged = self.scope.aggregate_rows(node)
        own = np.flatnonzero(np.isin(ranged.group, ranged.grain.row_of(self.rows)))
        selected, _ = selected_rows(node, ranged)
        writer = replace(self.writer, levels=(*self.writer.levels, node.over))
        of_others = self.of_others or _kind(ranged.scope) in ("customer", "supply")
        of_conditions = replace(self, scope=ranged.scope, rows=own, writer=writer, of_others=of_others)
        return replace(of_conditions, rows=own if selected is None else np.intersect1d(own, selected)), of_conditions

    def _name(self, node: Node) -> Wording:
        return Wording(self.text[slice(*node.span)], self.writer.write(node))

    def _each(self, node: Node) -> Wording:
        if self.of_others:
            count = _count(self.scope, len(self.rows))
            return Wording(f"[{count}]", joined(["[", count, "]"], ""))
        return joined_values(row_values(self.scope, node, self.rows, self.writer.titles))


def _kind(scope: Scope) -> str:
    return scope.level.kind if isinstance(scope, LevelScope) else "interruption"


def _count(scope: Scope, rows: int) -> Message:
    if _kind(scope) == "customer":
        return msg("{n} customer", "{n} customers", n=rows)
    return msg("{n} term", "{n} terms", n=rows)


def _within(node: Aggregate, of_terms: AggregateSources, of_conditions: AggregateSources) -> Iterator[ValueSource]:
    for term in node.terms:
        yield from of_terms.of_part(term)
    if node.where:
        yield from of_conditions.of_part(node.where)
    if node.over == "interruption":
        for condition in node.selection.where:
            yield from replace(of_conditions, text=condition.text).of_part(condition.root)

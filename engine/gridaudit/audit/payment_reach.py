"""How far a change in the log can reach through a regulation's payments.

Most amounts depend only on the customer's own interruptions. The others are *pooled*: they read a feeder, a district or
the system, so a change at one point can move the amounts of all the points in its *pool*.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gridaudit.law.compute import values
from gridaudit.law.compute.entities import EntityIndex
from gridaudit.law.compute.evaluator import Scope
from gridaudit.law.compute.grain import EACH
from gridaudit.law.compute.values import Value
from gridaudit.law.language.nodes import (
    Aggregate,
    Constant,
    DefinitionUse,
    EarlierValue,
    GroupTotal,
    Node,
    Operation,
    ParentQuantity,
    Variable,
    walk,
)
from gridaudit.law.language.regulation import Level, Regulation
from gridaudit.law.language.vocabulary import SLICES
from gridaudit.law.totals import QuantityKey
from gridaudit.ledger.arrays import Bools, Ints, connected_groups, mask_of
from gridaudit.ledger.claims import FORCE_MAJEURE
from gridaudit.model.audit_tables import CAUSES


@dataclass(frozen=True)
class _Sources:
    """The levels that a payment reads, directly or not, and every part of the formulas on the way."""

    levels: list[Level]
    nodes: list[Node]

    @property
    def reads_all_points(self) -> bool:
        is_system_wide = any(level.kind in ("system", *SLICES) for level in self.levels)
        return is_system_wide or any(isinstance(node, GroupTotal) for node in self.nodes)


class PaymentReach:
    """The payments of a regulation, parted into the customer's `own` and the `pooled`."""

    def __init__(self, index: EntityIndex) -> None:
        self._index, regulation = index, index.dated.regulation
        self._sources = {
            (level.name, name): _sources_of(regulation, level, name)
            for level in regulation.levels.values()
            for name, quantity in level.quantities.items()
            if quantity.block.payment
        }
        self._is_system_wide = {key: self._needs_all_points(sources) for key, sources in self._sources.items()}
        self.own: list[QuantityKey] = [
            key
            for key, sources in self._sources.items()
            if not self._is_system_wide[key] and all(level.kind == "customer" for level in sources.levels)
        ]
        self.pooled = [key for key in self._sources if key not in self.own]

    @cached_property
    def pool_of_point(self) -> Ints:
        """Points are in one pool if they share an entity that a pooled payment reads, or a counted row."""
        index, log, points = self._index, self._index.ledger.log, self._index.inventory.points.height
        everything = np.zeros(points, dtype=np.int64)
        if any(self._is_system_wide[key] for key in self.pooled):
            return everything
        ties = [log.places.expand(np.unique(log.place[log.counted]))]
        if dates := index.inventory.dates:  # the rows of one point, and the points of one customer
            ties += [(dates.points.owner, np.arange(points)), (dates.customers.owner, dates.point_of)]
        for level in {level.name: level for key in self.pooled for level in self._sources[key].levels}.values():
            if level.kind == "group":
                if index.entities(level).flags is not None:  # a point that names no group may belong to any
                    return everything
                members = index.members(level)
                ties.append((members.entity, index.ledger.point_of_supply[members.supply]))
        return connected_groups(points, ties)

    @cached_property
    def pooled_causes(self) -> Bools:
        """For each cause, whether a pooled payment may read an interruption that has it."""
        is_read = np.zeros(len(CAUSES), dtype=bool)
        for key in self.pooled:
            sources = self._sources[key]
            is_read |= any(level.kind in SLICES for level in sources.levels)
            for node in sources.nodes:
                if isinstance(node, Aggregate) and node.over in ("interruption", *SLICES):
                    is_read |= self._causes_selected(node)
                elif isinstance(node, Variable) and node.name == "ordinal":  # it counts those that are not selected
                    is_read[:] = True
        return is_read

    def events_that_may_change_pools(self) -> Bools:
        """By number, the events with a row that pooled payments may read, or that may overlap such a row."""
        ledger, causes = self._index.ledger, self.pooled_causes
        log, links = ledger.log, ledger.links
        if causes[FORCE_MAJEURE] or self._index.dated.regulation.file.rejoin:
            return np.ones(len(log.start), dtype=bool)
        row, owner = links.row[links.overlapping], ledger.owners(links.supply[links.overlapping])
        beside, _ = links.rows_of(links.overlapping[np.isin(owner, owner[causes[log.cause[row]]])])
        return mask_of(np.append(log.event[causes[log.cause]], log.event[beside]), len(log.start))

    def _causes_selected(self, node: Aggregate) -> Bools:
        """Only the conditions that read nothing but the cause are applied."""
        scope, may_pass = _CauseScope(self._index.dated), np.ones(len(CAUSES), dtype=bool)
        for condition in node.selection.where:
            if all(map(_reads_only_the_cause, walk(condition.root))):
                passes = scope.value(condition.root)
                may_pass &= passes.holds | passes.unsure
        return may_pass

    def _needs_all_points(self, sources: _Sources) -> bool:
        index, inventory = self._index, self._index.inventory
        lacks_feeders = "feeder" in inventory.points and inventory.points["feeder"].has_nulls()
        if sources.reads_all_points or (lacks_feeders and index.ledger.log.by_feeder.any()):
            return True
        attributes = index.dated.regulation.attributes
        for name in _attributes_read(sources):
            if attributes[name].of != "interruption" and attributes[name].otherwise:
                index.customers.of(name)  # so that `assumed` lists whatever it is derived from
        derived = (otherwise for name in index.points.assumed if (otherwise := attributes[name].otherwise))
        return any(isinstance(node, GroupTotal) for formula in derived for node in walk(formula.root))


class _CauseScope(Scope):
    """A row for each cause, for formulas that read nothing else."""

    def resolve(self, node: Node) -> Value:
        return values.of_array(np.arange(len(CAUSES)), EACH, labels=CAUSES)


def _reads_only_the_cause(node: Node) -> bool:
    if isinstance(node, Variable):
        return (node.source, node.name) == ("builtin", "cause")
    return isinstance(node, Constant | Operation | DefinitionUse)


def _attributes_read(sources: _Sources) -> Iterator[str]:
    yield from (node.name for node in sources.nodes if isinstance(node, Variable) and node.source == "attribute")
    yield from (
        name for level in sources.levels if level.kind == "group" for name in (*level.by, *level.block.split_by)
    )


def _sources_of(regulation: Regulation, level: Level, payment: str) -> _Sources:
    """A quantity's name is followed in every level reached. That may take in more than is read, but never less."""
    levels, names, size = {level.name}, {payment}, 0
    nodes: list[Node] = []
    while size < len(levels) + len(names):
        size = len(levels) + len(names)
        reached = [regulation.levels[name] for name in sorted(levels)]
        formulas = [each.quantities[name].formula for each in reached for name in names & each.quantities.keys()]
        formulas += [each.applies for each in reached if each.applies]
        nodes = [node for formula in formulas for node in walk(formula.root)]
        for node in nodes:
            if isinstance(node, ParentQuantity | EarlierValue) or (
                isinstance(node, Variable) and node.source == "quantity"
            ):
                names.add(node.name)
            if isinstance(node, ParentQuantity):
                levels.add(node.level)
            elif isinstance(node, Aggregate) and node.over in regulation.levels:
                is_declared = node.over not in SLICES or "system" in levels  # only the system's days have quantities
                levels |= {node.over} if is_declared else set()
    return _Sources([regulation.levels[name] for name in sorted(levels)], nodes)

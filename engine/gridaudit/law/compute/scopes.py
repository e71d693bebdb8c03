"""The entities of a level in one control period, and their days and events."""

from abc import abstractmethod
from dataclasses import replace
from functools import partial, reduce

import numpy as np
import polars as pl

from gridaudit.law.compute import inventory_values, needs, uncertainty, values
from gridaudit.law.compute.aggregates import AggregateRows, aggregate
from gridaudit.law.compute.attributes import total_by
from gridaudit.law.compute.entities import EntityIndex
from gridaudit.law.compute.evaluator import Scope
from gridaudit.law.compute.grain import EACH, Grain, RowKind, finest
from gridaudit.law.compute.history import History
from gridaudit.law.compute.interruptions import InterruptionScope, PairScope, keys_of, pair_with_entities
from gridaudit.law.compute.uncertainty import MAY_RISE, UncertaintyFlags
from gridaudit.law.compute.values import ONE, ZERO, Value
from gridaudit.law.language.calendar import Window
from gridaudit.law.language.nodes import (
    Aggregate,
    EarlierValue,
    GroupTotal,
    Node,
    OuterValue,
    ParentQuantity,
    Selection,
    Variable,
    walk,
)
from gridaudit.law.language.regulation import Level, implicit_level
from gridaudit.law.language.vocabulary import SLICES, WEIGHTS
from gridaudit.ledger.arrays import NONE, Ints, mask_of, number_groups
from gridaudit.model.periods import Period


class PeriodContext:
    """One control period. Levels that share it see each other's quantities."""

    def __init__(self, entity_index: EntityIndex, history: History, period: Period) -> None:
        self.entity_index, self.history, self.period, self.ledger = entity_index, history, period, entity_index.ledger
        self.regulation = entity_index.dated.regulation
        self.dated = entity_index.dated.on(period.last)
        self._scopes: dict[object, EntityScope] = {}
        self._windows: dict[Period, InterruptionScope] = {}

    def scope(self, level: Level) -> "LevelScope":
        return (
            self.system(level).days_or_events(level, Selection(level.left_out))
            if level.kind in SLICES
            else self.entities(level)
        )

    def entities(self, level: Level) -> "EntityScope":
        key = level.name, level.calendar, level.left_out
        if key not in self._scopes:
            self._scopes[key] = EntityScope(self, self.regulation.levels.get(level.name, level))
        return self._scopes[key]

    def system(self, like: Level) -> "EntityScope":
        return self.entities(
            self.regulation.levels.get("system") or implicit_level("system", like.calendar, like.left_out)
        )

    def during(self, days: Period) -> InterruptionScope:
        if days not in self._windows:
            rows = np.flatnonzero(self.ledger.during(days, self.regulation.file.split_at_period_edges))
            self._windows[days] = InterruptionScope(self.dated, self.ledger, rows, days)
        return self._windows[days]

    def left_out(self, days: Period, name: str) -> Value:
        return self.during(days).value(self.regulation.left_out[name].when.root)

    def close(self) -> None:
        """Let go of the columns now: the scopes refer to each other, so they would wait for the garbage collector."""
        for scope in self._scopes.values():
            vars(scope).clear()
        self._scopes.clear()
        self._windows.clear()


class LevelScope(Scope):
    """Rows that have quantities."""

    size: int
    membership_flags: UncertaintyFlags | None = None
    """Where some did not say which entity they belong to, entities have figures, but cannot comply or settle money."""

    def __init__(self, context: PeriodContext, level: Level) -> None:
        super().__init__(context.dated)
        self.context, self.level, self.entity_index, self.ledger = context, level, context.entity_index, context.ledger
        self._quantities: dict[str, Value] = {}

    def quantity(self, name: str) -> Value:
        if name not in self._quantities:
            quantity = self.level.quantities[name]
            value = self.value(quantity.formula.root)
            if quantity.block.payment:
                value = values.rounded(value, self.missing, self.context.regulation.decimals).flagged(
                    self.membership_flags, EACH
                )
                if self.level.kind == "customer" and self.ledger.inventory.points_as_customers:
                    value = value.flagged(self.missing.where(value.holds, needs.CUSTOMERS_TABLE))
            self._quantities[name] = replace(value, number=value.number.memoized())
        return self._quantities[name]

    def release_pairs(self) -> None:
        """Free the columns that aggregates share, once the quantities are known. They are made again if need be."""

    @abstractmethod
    def days(self, window: Window | None = None) -> Period: ...

    @abstractmethod
    def ids(self) -> pl.Series: ...

    @abstractmethod
    def aggregate_rows(self, node: Aggregate) -> AggregateRows: ...

    def _resolve_outer(self, node: Node, hits: PairScope, grain: Grain = EACH) -> Value:
        """What an interruption's entity, or its day or event, knows."""
        if isinstance(node, OuterValue):
            return self.value(node.inner).take(hits.pairs.entity, of=grain)
        assert isinstance(node, ParentQuantity)
        level = self.context.regulation.levels[node.level]
        system = self.context.system(level)
        slices = system.days_or_events(level, Selection(), days=hits.days)
        copy = self.ledger.inventory.year_of_point[
            self.ledger.point_of_supply[np.maximum(self.ledger.supply[hits.rows], 0)]
        ]
        found = slices.find(copy, hits.rows)
        return (
            slices.quantity(node.name)
            .take(np.maximum(found, 0))
            .flagged(self.missing.where(found == NONE, needs.MEMBERS), EACH)
        )


class EntityScope(LevelScope):
    def __init__(self, context: PeriodContext, level: Level) -> None:
        super().__init__(context, level)
        self.entities = self.entity_index.entities(level)
        self.size, self.is_customer = self.entities.size, level.kind == "customer"
        self.membership_flags = self.entities.flags
        self._hits: dict[object, PairScope] = {}
        self._slices: dict[object, DayOrEventScope] = {}

    def days(self, window: Window | None = None) -> Period:
        return self.level.calendar.days(self.context.period, window, self.ledger.coverage.history_from)

    def ids(self) -> pl.Series:
        return self.entities.ids()

    def release_pairs(self) -> None:
        if not self._slices:  # slices are known by their hits
            self._hits.clear()

    def incomplete(self, hits: PairScope) -> UncertaintyFlags | None:
        """The gaps of entities that may have had interruptions of which the ledger knows nothing."""
        is_partial = hits.days.first < self.ledger.coverage.history_from
        before = np.array([MAY_RISE | self.context.history.before_history]) if is_partial else None
        if not len(supplies := self.ledger.possibly_hit(hits.days)):
            return before
        reached = mask_of(hits.members.entity[hits.members.of(supplies)[1]], hits.members.size)
        return uncertainty.combined(before, self.missing.where(reached, needs.column("feeder"), MAY_RISE))

    def resolve(self, node: Node) -> Value:
        match node:
            case Variable(source="quantity"):
                return self.quantity(node.name)
            case Variable(source="attribute"):
                return inventory_values.attribute(self.entity_index, self.level, node)
            case Variable():
                return inventory_values.builtin(self.entity_index, self.level, node, self.days(node.window))
            case Aggregate():
                return self._aggregated(node)
            case EarlierValue() if self.ledger.frequency is not None:
                return ZERO.flagged(self.missing.everywhere(needs.SIMULATION))
            case EarlierValue():
                return self.context.history.recall(node, self.level, self.context.period)
            case GroupTotal():
                points = self.context.entities(implicit_level("point", self.level.calendar, self.level.left_out))
                totals = total_by(
                    points.value(node.term),
                    list(map(self.entity_index.points.of, node.by)),
                    self.ledger.inventory.year_of_point,
                )
                return self.entity_index.customers.from_points(totals) if self.is_customer else totals
        assert isinstance(node, ParentQuantity)
        above = self.context.entities(self.context.regulation.levels[node.level])
        parent, grain = self.parents(above)
        of_parents = above.quantity(node.name).flagged(above.membership_flags, EACH)
        found = of_parents.take(np.maximum(parent, 0)).standing_for(grain)
        return found.flagged(self.missing.where(parent == NONE, needs.one_value(node.level)), grain)

    def _aggregated(self, node: Aggregate) -> Value:
        rows, classes = self.aggregate_rows(node), self.entity_index.classes
        result = aggregate(node, rows).standing_for(rows.grain)
        if rows.grain.kind is RowKind.SUPPLY:  # some supplies have no customers, so only aggregates have such rows
            return result.take(classes.first).standing_for(classes.grain)
        return result

    def parents(self, above: "EntityScope") -> tuple[Ints, Grain]:
        """The entity of the level above that holds each row, or NONE, and whom those rows stand for."""
        of_point, customers = above.entities.of_point, self.entity_index.customers
        if of_point is not None and self.is_customer:
            return of_point[customers.point_of_class], customers.classes.grain
        if of_point is not None and self.level.kind == "supply":
            return of_point[self.ledger.point_of_supply], EACH
        return self.entity_index.within(self.entities, above.entities)[0], EACH

    def paired(self, selection: Selection, weighted: bool, grain: Grain, days: Period | None = None) -> PairScope:
        """The selected interruptions of each entity."""
        days = days or self.days(selection.window)
        key = selection.left_out, selection.where, days, weighted and not self.is_customer, grain
        if key in self._hits:
            return self._hits[key]
        ledger, members, rows = (
            self.ledger,
            self.entity_index.members(self.level, grain),
            self.context.during(days).rows,
        )
        excluded = reduce(values.disjunction, (self.context.left_out(days, name) for name in selection.left_out), ZERO)
        counts = values.negation(excluded)
        at = np.flatnonzero(np.broadcast_to(counts.holds | counts.unsure, len(rows)))
        rows, counts = rows[at], ONE if counts.flags is None else counts.take(at)
        takes, kind = None, self.level.kind
        if len(ledger.separate_customers) and not weighted and kind not in ("customer", "supply"):
            # Unweighted, a customer's own supply would repeat the interruptions of its point.
            is_personal = ledger.log.customer[ledger.log_row[rows]] != NONE
            takes = (ledger.supply[rows] < ledger.inventory.points.height) | (is_personal & (kind != "point"))
        feeds = kind in ("group", "system") or (kind == "point" and weighted)
        pairs = pair_with_entities(self.entity_index, members, rows, counts, takes, feeds)
        hits = PairScope(self.dated, self.entity_index, members, pairs, days, partial(self._resolve_outer, grain=grain))
        for condition in selection.where:
            hits = hits.with_pairs(hits.pairs.where(hits.value(condition.root)))
        return self._hits.setdefault(key, hits)

    def days_or_events(
        self, level: Level, selection: Selection, weighted: bool = True, grain: Grain = EACH, days: Period | None = None
    ) -> "DayOrEventScope":
        hits = self.paired(selection, weighted, grain, days)
        key = level.name, id(hits)
        if key not in self._slices:
            self._slices[key] = DayOrEventScope(self, level, hits, grain)
        return self._slices[key]

    def aggregate_rows(self, node: Aggregate) -> AggregateRows:
        """What an aggregate ranges over ."""
        levels, level = self.context.regulation.levels, self.level
        if node.over != "interruption" and node.over not in SLICES:
            below = levels.get(node.over) or implicit_level("supply", level.calendar, level.left_out)
            return self._lower(self.context.entities(below))
        weighted, grain = _is_weighted(node), self._grain(node)
        hits = self.paired(node.selection, weighted, grain)
        items = AggregateRows(
            hits, hits.pairs.entity, hits.members.size, hits.pairs.counts, self.incomplete(hits), grain
        )
        if node.over in SLICES:
            named = levels.get(node.over) if level.name == "system" else None
            sliced = named or implicit_level("day" if node.over == "day" else "event", level.calendar)
            slices = self.days_or_events(sliced, node.selection, weighted or bool(named), grain)
            items = replace(items, scope=slices, group=slices.entity, counts=slices.exists)
            if self.ledger.frequency is not None:
                items = replace(items, incomplete=self.missing.everywhere(needs.SIMULATION))
        return items

    def _lower(self, below: "EntityScope") -> AggregateRows:
        if below.level.kind == "supply" and self.entities.of_point is not None:
            return AggregateRows(below, below.parents(self)[0], self.size)
        holder, split = self.entity_index.within(below.entities, self.entities)
        incomplete = self.missing.where(mask_of(split, self.size), needs.one_value(self.level.name))
        return AggregateRows(below, np.maximum(holder, 0), self.size, values.of_array(holder != NONE, EACH), incomplete)

    def _grain(self, node: Aggregate) -> Grain:
        """The coarsest rows on which an aggregate is the same for all the customers in each."""
        if not self.is_customer or _reads_weights(node):
            return EACH
        read = [self.value(part.inner) for part in walk(node) if isinstance(part, OuterValue) and part.of_level]
        return finest(self.entity_index.supply_grain, *(value.grain for value in read))


class DayOrEventScope(LevelScope):
    """The days or the events of each entity: those in which it has a selected interruption."""

    def __init__(self, owner: EntityScope, level: Level, hits: PairScope, grain: Grain) -> None:
        super().__init__(owner.context, level)
        self.owner, self.hits, self.grain = owner, hits, grain
        keys = keys_of(self.ledger, level.kind, hits.rows)
        number, self.first = number_groups(hits.pairs.entity, keys)
        self.entity, self.key, self.size = hits.pairs.entity[self.first], keys[self.first], len(self.first)
        self.exists = values.compare(">", values.sum_by(hits.pairs.counts, number, self.size), ZERO)

    def days(self, window: Window | None = None) -> Period:
        return self.hits.days

    def ids(self) -> pl.Series:
        first = self.hits.rows[self.first]
        if self.level.kind == "day":
            return self.ledger.coverage.local(self.ledger.start[first]).dt.strftime("%Y-%m-%d")
        return self.ledger.log.event_names(self.ledger.log_row[first])

    def find(self, entity: Ints, interruptions: Ints) -> Ints:
        """The slice of each of these interruptions of these entities, or NONE."""
        keys = keys_of(self.ledger, self.level.kind, interruptions)
        width = max(self.key.max(initial=0), keys.max(initial=0)) + 1
        known, wanted = np.append(self.entity * width + self.key, NONE), entity * width + keys
        at = np.searchsorted(known[:-1], wanted)
        return np.where(known[at] == wanted, at, NONE)

    def resolve(self, node: Node) -> Value:
        if isinstance(node, Variable):
            return self.quantity(node.name)
        if isinstance(node, OuterValue):
            return self.owner.value(node.inner).take(self.entity, of=self.grain)
        assert isinstance(node, Aggregate)
        return aggregate(node, self.aggregate_rows(node))

    def aggregate_rows(self, node: Aggregate) -> AggregateRows:
        hits = self.owner.paired(node.selection, _is_weighted(node), self.grain, self.hits.days)
        found = self.find(hits.pairs.entity, hits.rows)
        pairs = replace(hits.pairs, entity=found).take(np.flatnonzero(found != NONE))
        return AggregateRows(hits.with_pairs(pairs, self._resolve_outer), pairs.entity, self.size, pairs.counts)


def _is_weighted(node: Aggregate) -> bool:
    return any(map(_reads_weights, node.terms))


def _reads_weights(node: Node) -> bool:
    return any(isinstance(part, Variable) and part.name in WEIGHTS for part in walk(node))

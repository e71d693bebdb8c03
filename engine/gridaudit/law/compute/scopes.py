"""The scopes that have quantities: the entities of a level in one control period, and their days and events."""

from abc import abstractmethod
from dataclasses import replace
from functools import partial

import numpy as np
import polars as pl

from gridaudit.law.compute import dated_values, inventory_values, needs, values
from gridaudit.law.compute.aggregates import AggregateRows, aggregate, is_weighted
from gridaudit.law.compute.dated_entities import DatedEntities
from gridaudit.law.compute.days_and_events import DaysOrEvents
from gridaudit.law.compute.entities import EntityIndex, EntityMembers
from gridaudit.law.compute.evaluator import Scope
from gridaudit.law.compute.grain import EACH, Grain, finest
from gridaudit.law.compute.history import History
from gridaudit.law.compute.inheritance import adds_by_weight, combines_by_parts, reads_weights
from gridaudit.law.compute.interruptions import ORDINAL, InterruptionScope, PairScope
from gridaudit.law.compute.pairing import incomplete_entities, ordinals, pair_with_entities
from gridaudit.law.compute.shares import Sharers, shares
from gridaudit.law.compute.uncertainty import UncertaintyFlags
from gridaudit.law.compute.values import ONE, ZERO, Value
from gridaudit.law.language import nodes
from gridaudit.law.language.calendar import Window
from gridaudit.law.language.nodes import Aggregate, Node, OuterValue, ParentQuantity, Selection, Variable
from gridaudit.law.language.regulation import Level, implicit_level
from gridaudit.law.language.vocabulary import SLICES
from gridaudit.ledger.arrays import NONE, Ints, gather, mask_of
from gridaudit.model.periods import Period


class PeriodContext:
    """The scopes of one control period. Each is made once, so that the levels can read each other's quantities."""

    def __init__(self, entity_index: EntityIndex, history: History, period: Period) -> None:
        self.entity_index, self.history, self.period = entity_index, history, period
        self.ledger = entity_index.ledger
        self.dated = entity_index.dated.on(period.last)
        self.regulation = self.dated.regulation
        self._scopes: dict[object, EntityScope] = {}
        self._windows: dict[Period, InterruptionScope] = {}

    def scope(self, level: Level) -> "LevelScope":
        """The rows of any level. Those of a level of days or events are the system's."""
        if level.kind in SLICES:
            return self.system(level).days_or_events(level, Selection(level.left_out))
        return self.entities(level)

    def entities(self, level: Level) -> "EntityScope":
        key = level.name, level.calendar, level.left_out
        if key not in self._scopes:
            self._scopes[key] = EntityScope(self, self.regulation.levels.get(level.name, level))
        return self._scopes[key]

    def supplies(self, owner: "EntityScope", days: Period) -> "EntityScope":
        """The supplies within a level's entities. In a dated inventory, they are those connected on these days."""
        level = implicit_level("supply", owner.level.calendar, owner.level.left_out)
        if owner.dated_entities is None:
            return self.entities(level)
        if (owner, days) not in self._scopes:
            parent, _ = self.entity_index.parents(level, owner.level, days)
            dated = DatedEntities(self.entity_index, level, days, owner.standing_for(parent))
            self._scopes[owner, days] = EntityScope(self, level, dated)
        return self._scopes[owner, days]

    def kept(self, scope: "EntityScope") -> "EntityScope":
        """A further scope, which is closed with the others."""
        return self._scopes.setdefault(scope, scope)

    def system(self, like: Level) -> "EntityScope":
        """The regulation's system level or, if it has none, one with the calendar and exclusions of another level."""
        level = self.regulation.levels.get("system") or implicit_level("system", like.calendar, like.left_out)
        return self.entities(level)

    def during(self, days: Period) -> InterruptionScope:
        """All the interruptions of a window."""
        if days not in self._windows:
            rows = np.flatnonzero(self.ledger.during(days, self.regulation.file.split_at_period_edges))
            self._windows[days] = InterruptionScope(self.dated, self.ledger, rows, days)
        return self._windows[days]

    def close(self) -> None:
        """Free the columns now. The scopes refer to each other, so they would wait for the garbage collector."""
        for scope in self._scopes.values():
            vars(scope).clear()
        self._scopes.clear()
        self._windows.clear()


class LevelScope(Scope):
    """The `size` rows of a level. Those with `membership_flags` have figures, but cannot comply or settle money.

    Those that are not `present`, since they are not connected in the period, have a zero for every quantity.
    """

    size: int
    present: Value = ONE
    membership_flags: UncertaintyFlags | None = None

    def __init__(self, context: PeriodContext, level: Level) -> None:
        super().__init__(context.dated)
        self.context, self.level = context, level
        self.entity_index, self.ledger = context.entity_index, context.ledger
        self._quantities: dict[str, Value] = {}
        self._applies: Value | None = None

    @abstractmethod
    def days(self, window: Window | None = None) -> Period:
        """The days of the level's own window, or of another, that end with this control period."""

    @abstractmethod
    def ids(self) -> pl.Series: ...

    @abstractmethod
    def aggregate_rows(self, node: Aggregate) -> AggregateRows:
        """What an aggregate ranges over, in a group for each row of this scope."""

    def release_pairs(self) -> None:
        """Free the columns that aggregates share, once the quantities are known. They are made again if need be."""

    def applies(self) -> Value:
        """The level's own condition. If that reads a payment, it sees the amount that the formula gives."""
        if self._applies is None:
            self._applies = self.present
            if self.level.applies:
                self._applies = values.conjunction(self.present, self.value(self.level.applies.root))
                if any(self.level.quantities[name].block.payment for name in self._quantities):
                    self._quantities.clear()
                    self._known.clear()
        return self._applies

    def quantity(self, name: str) -> Value:
        if name not in self._quantities:
            quantity = self.level.quantities[name]
            if quantity.block.payment:  # a level pays nothing where it does not apply
                applies = self.applies()
                value = values.multiply(self._as_payment(self.value(quantity.formula.root)), applies)
            else:
                value = self.value(quantity.formula.root)
            if self.present is not ONE:
                value = values.choose(self.present, value, ZERO)
            self._quantities[name] = replace(value, number=value.number.memoized())
        return self._quantities[name]

    def for_later_periods(self, name: str) -> Value:
        """A quantity, as `earlier` and `sum_earlier` will read it."""
        return self.quantity(name)

    def _as_payment(self, amount: Value) -> Value:
        """Money is rounded here and nowhere else: to the currency's decimals, with halves away from zero."""
        amount = values.rounded(amount, self.missing, self.context.regulation.decimals)
        amount = amount.flagged(self.membership_flags, EACH)
        if self.level.kind == "customer" and self.ledger.inventory.points_as_customers:
            return amount.flagged(self.missing.where(amount.holds, needs.CUSTOMERS_TABLE))
        return amount

    def _resolve_for_pairs(self, node: Node, paired: PairScope, grain: Grain = EACH) -> Value:
        """For each pair, a value of its row in this scope, or a quantity of the system's day or event that it is in."""
        if isinstance(node, OuterValue):
            return self.value(node.inner).take(paired.pairs.entity, of=grain)
        if node == ORDINAL:
            return ordinals(paired)
        assert isinstance(node, ParentQuantity)
        level, ledger = self.context.regulation.levels[node.level], self.ledger
        scope = self.context.system(level).days_or_events(level, Selection(), days=paired.days)
        year = ledger.inventory.year_of_point[ledger.point_of_supply[np.maximum(ledger.supply[paired.rows], 0)]]
        row = scope.rows.find(year, paired.rows)
        found = scope.quantity(node.name).take(np.maximum(row, 0))
        return found.flagged(self.missing.where(row == NONE, needs.MEMBERS), EACH)


class EntityScope(LevelScope):
    """The customers, points, groups or system of one level."""

    def __init__(self, context: PeriodContext, level: Level, dated_entities: DatedEntities | None = None) -> None:
        super().__init__(context, level)
        self.entities = self.entity_index.entities(level)
        self.dated_entities = dated_entities
        if self.ledger.inventory.dates is not None:
            self.dated_entities = dated_entities or DatedEntities(self.entity_index, level, context.period)
            self.present = self.dated_entities.present
        self.size, self.membership_flags = self.entities.size, self.entities.flags
        self.is_customer = level.kind == "customer"
        self._paired: dict[object, PairScope] = {}
        self._sharers: dict[nodes.Share, Sharers] = {}
        self._days_or_events: dict[tuple[str, PairScope], DayOrEventScope] = {}

    def days(self, window: Window | None = None) -> Period:
        return self.level.calendar.days(self.context.period, window, self.ledger.coverage.history_from)

    def ids(self) -> pl.Series:
        return self.entities.ids()

    def members(self, grain: Grain = EACH) -> EntityMembers:
        dated = self.dated_entities
        return dated.members(grain) if dated else self.entity_index.members(self.level, grain)

    def standing_for(self, entities: Ints) -> Ints:
        """The entity that has the results of each of these in the period. NONE stays."""
        return np.append(self.dated_entities.stands_for, NONE)[entities] if self.dated_entities else entities

    def for_later_periods(self, name: str) -> Value:
        return self.dated_entities.in_every_row(self.quantity(name)) if self.dated_entities else self.quantity(name)

    def release_pairs(self) -> None:
        if not self._days_or_events:  # those are looked up by their pairs
            self._paired.clear()

    def resolve(self, node: Node) -> Value:
        match node:
            case Variable(source="quantity"):
                return self.quantity(node.name)
            case Variable(source="attribute"):
                return inventory_values.attribute(self.entity_index, self.level, node.name, self.dated_entities)
            case Variable():
                days = self.days(node.window)
                return inventory_values.builtin(self.entity_index, self.level, node.name, days, self.dated_entities)
            case Aggregate():
                return self._aggregate(node)
            case nodes.EarlierValue() if self.ledger.frequency is not None:
                return ZERO.flagged(self.missing.everywhere(needs.SIMULATION))
            case nodes.EarlierValue():
                return self.context.history.earlier(node, self.level, self.context.period)
            case nodes.GroupTotal():
                points = self.context.entities(implicit_level("point", self.level.calendar, self.level.left_out))
                totals = self.entity_index.points.group_total(
                    points.value(node.term), node.by, self.context.period.last
                )
                return self.entity_index.customers.from_points(totals) if self.is_customer else totals
            case nodes.Share():
                return self._share(node)
        assert isinstance(node, ParentQuantity)
        above = self.context.entities(self.context.regulation.levels[node.level])
        parent, grain = self.parents(above)
        of_parents = above.quantity(node.name).flagged(above.membership_flags, EACH)
        found = of_parents.take(np.maximum(parent, 0)).standing_for(grain)
        return found.flagged(self.missing.where(parent == NONE, self.missing.one_parent(node.level)), grain)

    def parents(self, above: "EntityScope") -> tuple[Ints, Grain]:
        days = self.dated_entities.days if self.dated_entities else self.context.period
        parent, grain = self.entity_index.parents(self.level, above.level, days)
        return above.standing_for(parent), grain

    def paired(
        self, selection: Selection, weighted: bool, grain: Grain, days: Period | None = None, pooled: bool = False
    ) -> PairScope:
        """The selected interruptions, each paired with the entities that it hit, or with rows of a coarser `grain`."""
        days = days or self.days(selection.window)
        key = selection.left_out, selection.where, days, weighted and not self.is_customer, grain, pooled
        if key not in self._paired:
            index = self.entity_index
            members = replace(self.members(grain), pooled=True) if pooled else self.members(grain)
            interruptions, counts = self.context.during(days).not_left_out(selection.left_out)
            pairs = pair_with_entities(index, self.level, members, interruptions, counts, weighted)
            paired = PairScope(self.dated, index, members, pairs, days, partial(self._resolve_for_pairs, grain=grain))
            for condition in selection.where:
                paired = paired.with_pairs(paired.pairs.where(paired.value(condition.root)))
            self._paired[key] = paired
        return self._paired[key]

    def days_or_events(
        self, level: Level, selection: Selection, weighted: bool = True, grain: Grain = EACH, days: Period | None = None
    ) -> "DayOrEventScope":
        paired = self.paired(selection, weighted, grain, days)
        if (level.name, paired) not in self._days_or_events:
            self._days_or_events[level.name, paired] = DayOrEventScope(self, level, paired, grain)
        return self._days_or_events[level.name, paired]

    def aggregate_rows(self, node: Aggregate, may_pool: bool = False) -> AggregateRows:
        """If it `may_pool`, inherited interruptions get no pairs of their own where the result allows."""
        levels, level = self.context.regulation.levels, self.level
        if node.over != "interruption" and node.over not in SLICES:
            if node.over in levels:
                return self._entities_within(self.context.entities(levels[node.over]))
            return self._entities_within(self.context.supplies(self, self.days(node.selection.window)))
        weighted, grain = is_weighted(node), self._coarsest_grain(node)
        paired = self.paired(node.selection, weighted, grain, pooled=may_pool and self._can_pool(node, grain))
        size, incomplete = paired.members.size, incomplete_entities(paired)
        if node.over == "interruption":
            divisor = self._monthly_divisor(node, paired)
            return AggregateRows(paired, paired.pairs.entity, size, paired.pairs.counts, incomplete, grain, divisor)
        declared = levels.get(node.over) if level.name == "system" else None
        below = declared or implicit_level("day" if node.over == "day" else "event", level.calendar)
        scope = self.days_or_events(below, node.selection, weighted or declared is not None, grain)
        if self.ledger.frequency is not None:  # expected interruptions have no dates
            incomplete = self.missing.everywhere(needs.SIMULATION)
        return AggregateRows(scope, scope.entity, size, scope.rows.exists, incomplete, grain)

    def _aggregate(self, node: Aggregate) -> Value:
        rows, classes = self.aggregate_rows(node, may_pool=True), self.entity_index.classes
        result = aggregate(node, rows).standing_for(rows.grain)
        if rows.grain == self.entity_index.supply_grain:  # a supply may have no customers, and must not be a result
            return result.take(classes.first).standing_for(classes.grain)
        if node.per_monthly is None:
            return result
        over_last_day = values.divide(result, self.value(node.per_monthly), self.missing)
        if rows.divisor is None:
            return over_last_day
        return values.choose(values.of_array(mask_of(rows.group, self.size), EACH), result, over_last_day)

    def _monthly_divisor(self, node: Aggregate, paired: PairScope) -> Value | None:
        """For each pair, its entity's size at the end of its month. It is None where one size serves all months."""
        if node.per_monthly is None or self.dated_entities is None:
            return None
        day, entity = self.ledger.day_of_log_row[self.ledger.log_row[paired.rows]], paired.pairs.entity
        return dated_values.size_at_month_end(self.dated_entities, node.per_monthly.name, paired.days, entity, day)

    def sharers(self, node: nodes.Share) -> Sharers:
        """Each entity's weight is zero where the level does not apply.

        Entities that no single larger one holds make a group of their own, whose amount is missing. One that moved
        from a group to another is weighed in each by its days and interruptions there.
        """
        if node not in self._sharers:
            parent, grain = self.parents(self.context.entities(self.context.regulation.levels[node.amount.level]))
            parent, scope, entity = grain.expand(parent, self.size), self, None
            if (whole := self.dated_entities) and whole.changes_parent(parent):
                parted = DatedEntities(self.entity_index, self.level, whole.days, parent)
                scope = self.context.kept(EntityScope(self.context, self.level, parted))
                entity = np.where(parted.is_present, whole.stands_for, NONE)
            weight = values.multiply(scope.value(node.weight), scope.applies())
            self._sharers[node] = Sharers(self.value(node.amount), weight, parent + 1, entity)
        return self._sharers[node]

    def _share(self, node: nodes.Share) -> Value:
        sharers = self.sharers(node)
        return sharers.by_entity(shares(sharers, node.rule, self.context.regulation.decimals, self.ids, self.missing))

    def _entities_within(self, below: "EntityScope") -> AggregateRows:
        """The entities of a lower level. One that lies only partly in an entity leaves that one incomplete."""
        if below.level.kind == "supply" and self.entities.of_point is not None:
            return AggregateRows(below, below.parents(self)[0], self.size, below.present.at(EACH))
        days = below.dated_entities.days if below.dated_entities else self.context.period
        parent, holding_a_part = map(self.standing_for, self.entity_index.within(below.entities, self.entities, days))
        incomplete = self.missing.where(mask_of(holding_a_part, self.size), self.missing.one_parent(self.level.name))
        counts = values.conjunction(values.of_array(parent != NONE, EACH), below.present)
        return AggregateRows(below, np.maximum(parent, 0), self.size, counts, incomplete)

    def _can_pool(self, node: Aggregate, grain: Grain) -> bool:
        if not len(self.ledger.inheriting):
            return False
        if grain == self.entity_index.supply_grain:
            return combines_by_parts(node)
        return self.entities.of_point is not None and adds_by_weight(node)

    def _coarsest_grain(self, node: Aggregate) -> Grain:
        """The customers of a supply have the same interruptions, and differ only in what else the aggregate reads."""
        if not self.is_customer or reads_weights(node) or node.per_monthly:
            return EACH
        read = [self.value(part.inner) for part in nodes.walk(node) if isinstance(part, OuterValue) and part.of_level]
        return finest(self.entity_index.supply_grain, *(value.grain for value in read))


class DayOrEventScope(LevelScope):
    """The days or the events in which each entity of the `owner` had a selected interruption."""

    def __init__(self, owner: EntityScope, level: Level, paired: PairScope, owner_grain: Grain) -> None:
        super().__init__(owner.context, level)
        self.owner, self._owner_grain, self._days = owner, owner_grain, paired.days
        self.rows = DaysOrEvents.of(self.ledger, level.kind, paired.pairs)
        self.entity, self.size = self.rows.entity, len(self.rows.entity)

    def days(self, window: Window | None = None) -> Period:
        return self._days

    def ids(self) -> pl.Series:
        return self.rows.ids()

    def resolve(self, node: Node) -> Value:
        if isinstance(node, Variable):
            return self.quantity(node.name)
        if isinstance(node, OuterValue):
            return self.owner.value(node.inner).take(self.entity, of=self._owner_grain)
        assert isinstance(node, Aggregate)
        return aggregate(node, self.aggregate_rows(node))

    def aggregate_rows(self, node: Aggregate) -> AggregateRows:
        """The owner's pairs, with the day or event of each in the place of its entity."""
        paired = self.owner.paired(node.selection, is_weighted(node), self._owner_grain, self._days)
        row = self.rows.find(paired.pairs.entity, paired.rows)
        kept = np.flatnonzero(row != NONE)
        pairs = replace(paired.pairs, entity=row).take(kept)

        def resolve_outer(part: Node, inner: PairScope) -> Value:
            return paired.value(part).take(kept) if part == ORDINAL else self._resolve_for_pairs(part, inner)

        # An event may have further steps outside the log. A day lies wholly inside or outside it.
        of_owner = incomplete_entities(paired) if self.level.kind == "event" and not self.level.quantities else None
        incomplete = None if of_owner is None else gather(of_owner, self.entity)
        return AggregateRows(paired.with_pairs(pairs, resolve_outer), pairs.entity, self.size, pairs.counts, incomplete)

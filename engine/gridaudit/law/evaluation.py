"""Applies a regulation to a ledger, period by period. A real log and a simulated year both come through here."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from datetime import date
from functools import cached_property, reduce

import numpy as np
import polars as pl

from gridaudit.law.compute import needs, uncertainty, values
from gridaudit.law.compute.columns import printable
from gridaudit.law.compute.entities import EntityIndex
from gridaudit.law.compute.evaluator import DatedRegulation, Settings
from gridaudit.law.compute.grain import EACH, EVERYONE
from gridaudit.law.compute.history import History
from gridaudit.law.compute.needs import MissingData
from gridaudit.law.compute.scopes import EntityScope, LevelScope, PeriodContext
from gridaudit.law.compute.values import ONE, Value
from gridaudit.law.language.regulation import Level, Quantity, Regulation
from gridaudit.ledger.arrays import Bools, Floats, mask_of
from gridaudit.ledger.ledger import Ledger
from gridaudit.model.periods import Period
from gridaudit.model.words import Words


@dataclass(frozen=True)
class ConfiguredRegulation:
    """A regulation, with the values of its inputs and switches. A study with no date takes its `latest` figures."""

    regulation: Regulation
    settings: Settings
    latest: bool = False


@dataclass(frozen=True)
class LimitCheck:
    """A quantity against its limit, all at one grain. `exceeded` holds where the limit `binds` and is passed."""

    quantity: Quantity
    value: Value
    limit: Value
    applies: Value
    exceeded: Value


@dataclass(frozen=True)
class EvaluatedLevel:
    """One level in one control period. It works out what it is asked for, and is valid until the next period begins.

    With copies of the inventory, the entities of each copy follow those of the one before, in the same order. Days
    and events differ from copy to copy. What holds a `doubted` point, one that a skipped row names, cannot comply.
    """

    scope: LevelScope
    doubted: Bools | None = None

    @property
    def level(self) -> Level:
        return self.scope.level

    @property
    def size(self) -> int:
        return self.scope.size

    @property
    def period(self) -> Period:
        return self.scope.context.period

    @property
    def label(self) -> str:
        return self.level.calendar.label(self.period)

    @property
    def is_partial(self) -> bool:
        return self.scope.days().first < self.scope.ledger.coverage.history_from

    @property
    def name(self) -> str:
        """The name of its table. With no customers table, the points that stand in for customers say so."""
        if self.level.kind != "customer" or not self.scope.ledger.inventory.points_as_customers:
            return self.level.name
        name = self.level.name.replace("customer", "point")
        return self.level.name if name in self.scope.context.regulation.levels else name

    def ids(self) -> pl.Series:
        return self.scope.ids()

    @cached_property
    def applies(self) -> Value:
        return self.scope.value(self.level.applies.root) if self.level.applies else ONE

    @cached_property
    def checks(self) -> list[LimitCheck]:
        scope, checks = self.scope, []
        for quantity in self.level.quantities.values():
            if quantity.limit:
                own = scope.value(quantity.applies.root) if quantity.applies else ONE
                columns = [
                    scope.quantity(quantity.name),
                    scope.value(quantity.limit.root),
                    self._unrecorded.flagged(scope.membership_flags, EACH),
                ]
                value, limit, unrecorded, *conditions = values.aligned(*columns, self.applies, own)
                binds = values.conjunction(*conditions)
                passed = values.compare(
                    "<" if quantity.at_least else ">",
                    value.flagged(
                        uncertainty.only_where(
                            scope.membership_flags, uncertainty.has_flag(scope.membership_flags, uncertainty.MISSING)
                        ),
                        EACH,
                    ),
                    limit,
                )
                exceeded = values.conjunction(binds, values.disjunction(passed, unrecorded))
                # A limit that is passed only by what is in doubt is not yet a violation.
                checks.append(
                    LimitCheck(
                        quantity,
                        value,
                        limit,
                        binds,
                        values.condition(exceeded.holds & ~exceeded.unsure, exceeded.grain, exceeded.flags),
                    )
                )
        return checks

    @cached_property
    def exceeded(self) -> Value:
        """Whether any limit is passed; unsure where none is known to be and one was not evaluated."""
        return reduce(values.disjunction, (check.exceeded for check in self.checks), values.ZERO)

    @cached_property
    def _unrecorded(self) -> Value:
        """The condition that a skipped row would pass the limit: false, as far as is known."""
        scope, entity_index = self.scope, self.scope.entity_index
        if self.doubted is None or not self.doubted.any():
            return values.ZERO
        if not isinstance(scope, EntityScope):
            touched, grain = np.ones(1, dtype=bool), EVERYONE
        elif scope.is_customer:
            touched, grain = self.doubted[entity_index.customers.point_of_class], entity_index.classes.grain
        else:
            members, grain = entity_index.members(self.level), EACH
            touched = mask_of(members.entity[self.doubted[scope.ledger.point_of_supply[members.supply]]], self.size)
        return values.ZERO.flagged(scope.missing.where(touched, needs.SKIPPED, uncertainty.MAY_RISE), grain)

    def floats(self, value: Value) -> Floats:
        """A number, or a condition as 1 or 0, for each entity; NaN where it is not evaluated."""
        return value.grain.expand(np.where(value.unsure, np.nan, printable(value)), self.size)

    def lacking(self, value: Value) -> list[Words]:
        """All that the value's rows need."""
        return [] if value.flags is None else self.scope.missing.of(int(np.bitwise_or.reduce(value.flags)))


def index_entities(law: ConfiguredRegulation, ledger: Ledger) -> EntityIndex:
    """The ledger's entities as the law sees them."""
    reading = DatedRegulation(law.regulation, law.settings, MissingData(), date.max, law.latest)
    return EntityIndex(reading.on(ledger.coverage.period.last), ledger)


def evaluate_levels(
    entity_index: EntityIndex, levels: Collection[str] | None = None, doubted: Bools | None = None
) -> Iterator[EvaluatedLevel]:
    """Every level, or those named, in each of its control periods that ends within the ledger's period."""
    regulation, coverage = entity_index.dated.regulation, entity_index.ledger.coverage
    history = History(entity_index.dated, coverage.history_from)
    wanted = [level for name, level in regulation.levels.items() if levels is None or name in levels]
    due = [(period, level) for level in wanted for period in level.calendar.periods(coverage.period)]
    whole = Period(min(coverage.history_from, coverage.period.first), coverage.period.after)
    remembered = [(regulation.levels[level], name) for level, name in regulation.carried_forward]
    kept = [(period, level, name) for level, name in remembered for period in level.calendar.periods(whole)]
    periods = {entry[0] for entry in due} | {entry[0] for entry in kept}
    for period in sorted(periods, key=lambda period: (period.after, period.first)):
        context = PeriodContext(entity_index, history, period)
        for level, name in (entry[1:] for entry in kept if entry[0] == period):
            history.values[level.name, name, period] = context.scope(level).quantity(name)
        for level in (entry[1] for entry in due if entry[0] == period):
            outcome = EvaluatedLevel(context.scope(level), doubted)
            if (outcome.applies.holds | outcome.applies.unsure).any():
                yield outcome
        context.close()

"""Applies a regulation to a ledger, period by period.

Audits, explanations, predictions and simulations all read the same record, `EvaluatedLevel`: the verdicts, the
settled amounts and the missing data of one level in one control period.
"""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from functools import cached_property, reduce
from math import ceil, floor

import numpy as np
import polars as pl

from gridaudit.law.compute import needs, values
from gridaudit.law.compute.columns import printable
from gridaudit.law.compute.entities import EntityIndex
from gridaudit.law.compute.evaluator import DatedRegulation, Settings
from gridaudit.law.compute.grain import EACH, EVERYONE
from gridaudit.law.compute.history import History
from gridaudit.law.compute.needs import MissingData, Need
from gridaudit.law.compute.scopes import EntityScope, LevelScope, PeriodContext
from gridaudit.law.compute.uncertainty import (
    EITHER_WAY,
    MAY_RISE,
    MISSING,
    UncertaintyFlags,
    combined,
    has_flag,
    only_where,
)
from gridaudit.law.compute.values import ONE, ZERO, Value
from gridaudit.law.days_read import days_read
from gridaudit.law.language.nodes import Formula
from gridaudit.law.language.regulation import Level, Quantity, Regulation
from gridaudit.law.payments import PaymentAmounts
from gridaudit.ledger.arrays import SECOND, Bools, Floats, mask_of
from gridaudit.ledger.ledger import Ledger
from gridaudit.ledger.rejoin import rejoined
from gridaudit.model.periods import Period
from gridaudit.model.regulation import RejoinBlock


@dataclass(frozen=True)
class ConfiguredRegulation:
    """A regulation, with the values of its inputs and switches. A study with no date takes its `latest` figures."""

    regulation: Regulation
    settings: Settings
    latest: bool = False


@dataclass(frozen=True)
class LimitCheck:
    """A quantity against its limit, all at one grain.

    `exceeded` holds where there is a violation, and is unsure where the limit could not be evaluated.
    """

    quantity: Quantity
    value: Value
    limit: Value
    applies: Value
    exceeded: Value


@dataclass(frozen=True)
class EvaluatedLevel:
    """One level in one control period. It works out what it is asked for, and is valid until the next period begins.

    In a ledger of simulated years, the entities of each year follow those of the year before, in the same order. Days
    and events differ from year to year. `has_skipped_rows` marks the points that a skipped row of the log names: an
    entity that holds one of them cannot be compliant.
    """

    scope: LevelScope
    has_skipped_rows: Bools | None = None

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
        """Whether its window reaches back before the log is complete, or is still open."""
        return self.scope.days().first < self.scope.ledger.coverage.history_from or self.is_open

    @property
    def is_open(self) -> bool:
        """Whether its control period ends after `history_to`."""
        return self.scope.ledger.coverage.is_open(self.period)

    @property
    def has_begun(self) -> bool:
        return self.scope.ledger.coverage.known(self.period).days > 0

    def touches_silence(self, formulas: Iterable[Formula]) -> bool:
        """Whether the level's window, or any other that these formulas read, holds unconfirmed silence."""
        coverage = self.scope.ledger.coverage
        if not coverage.silences:
            return False
        days = days_read(self.scope.context.regulation, self.level, formulas, self.period, coverage.history_from)
        return any(silence.overlaps(days) for silence in coverage.silences)

    def lacking_days(self, formulas: Iterable[Formula]) -> UncertaintyFlags | None:
        """Flags for every entity, if the log is not known to be whole on the days that these formulas read."""
        missing, last = self.scope.missing, self.scope.ledger.coverage.history_to
        return combined(
            missing.everywhere(needs.future(last), MAY_RISE) if last and self.is_open else None,
            missing.everywhere(needs.SILENCE, MAY_RISE) if self.touches_silence(formulas) else None,
        )

    @property
    def figures_day(self) -> tuple[date, bool]:
        """The day whose legal figures it uses, and whether the regulation is in force when the period ends."""
        return self.scope.dated.day, self.scope.context.regulation.in_force_on(self.period.last)

    @property
    def name(self) -> str:
        """The name of its table. With no customers table, points take their place, and the name says so."""
        if self.level.kind != "customer" or not self.scope.ledger.inventory.points_as_customers:
            return self.level.name
        name = self.level.name.replace("customer", "point")
        return self.level.name if name in self.scope.context.regulation.levels else name

    def ids(self) -> pl.Series:
        return self.scope.ids()

    @property
    def is_present(self) -> Bools | None:
        """Which entities are connected in the period, or None if the inventory has no dates."""
        present = self.scope.present
        return None if present is ONE else present.grain.expand(present.holds, self.size)

    @cached_property
    def applies(self) -> Value:
        return self.scope.applies()

    @cached_property
    def checks(self) -> list[LimitCheck]:
        return [self._check(quantity) for quantity in self.level.quantities.values() if quantity.limit]

    @cached_property
    def exceeded(self) -> Value:
        """Whether any limit is exceeded. It is unsure where none is known to be and one was not evaluated."""
        return reduce(values.disjunction, (check.exceeded for check in self.checks), ZERO)

    @cached_property
    def payments(self) -> list[PaymentAmounts]:
        decimals = self.scope.context.regulation.decimals
        return [
            PaymentAmounts(quantity, self.scope.quantity(name), decimals)
            for name, quantity in self.level.quantities.items()
            if quantity.block.payment
        ]

    def floats(self, value: Value) -> Floats:
        """A number, or a condition as 1 or 0, for each entity; NaN where it is not evaluated."""
        return value.grain.expand(np.where(value.unsure, np.nan, printable(value)), self.size)

    def missing_data(self, value: Value) -> list[Need]:
        """All that any row of the value lacks."""
        return [] if value.flags is None else self.scope.missing.of(int(np.bitwise_or.reduce(value.flags)))

    def index_uncertainty(self, index: Value) -> Value:
        """An index, flagged only where data is missing.

        A mean of nothing, such as the mean duration of no interruptions, has no value but lacks no data.
        """
        if index.flags is None:
            return index
        missing = self.scope.missing
        harmless = MISSING | EITHER_WAY | missing.bit(needs.DIVISOR) | missing.bit(needs.MEMBERS)
        return index.with_flags(only_where(index.flags & ~harmless | EITHER_WAY, has_flag(index.flags, ~harmless)))

    def _check(self, quantity: Quantity) -> LimitCheck:
        assert quantity.limit
        scope, membership = self.scope, self.scope.membership_flags
        quantity_applies = scope.value(quantity.applies.root) if quantity.applies else ONE
        lacking_days = self.lacking_days(quantity.formulas)
        value, limit, exceeded_by_unknown_rows, *conditions = values.aligned(
            scope.quantity(quantity.name),
            scope.value(quantity.limit.root),
            self._exceeded_by_skipped_rows.flagged(membership, EACH).flagged(lacking_days, EVERYONE),
            self.applies,
            quantity_applies,
        )
        applies = values.conjunction(*conditions)
        # The points that name no group are no real entity, so their figure proves no violation.
        compared = value.flagged(only_where(membership, has_flag(membership, MISSING)), EACH)
        is_beyond = values.compare("<" if quantity.at_least else ">", compared, limit)
        exceeded = values.conjunction(applies, values.disjunction(is_beyond, exceeded_by_unknown_rows))
        # A limit that is exceeded only by what is in doubt is not yet a violation.
        proven = values.condition(exceeded.holds & ~exceeded.unsure, exceeded.grain, exceeded.flags)
        return LimitCheck(quantity, value, limit, applies, proven)

    @cached_property
    def _exceeded_by_skipped_rows(self) -> Value:
        """Whether a skipped row would exceed a limit. That is false as far as is known, and unsure where one hit."""
        scope, entity_index, at_point = self.scope, self.scope.entity_index, self.has_skipped_rows
        if at_point is None or not at_point.any():
            return ZERO
        if not isinstance(scope, EntityScope):
            is_hit, grain = np.ones(1, dtype=bool), EVERYONE
        elif scope.is_customer and scope.dated_entities is None:
            is_hit, grain = at_point[entity_index.customers.point_of_class], entity_index.classes.grain
        else:
            grain = entity_index.classes.grain if scope.is_customer else EACH
            members = scope.members(grain)
            is_hit = mask_of(members.entity[at_point[scope.ledger.point_of_supply[members.supply]]], members.size)
        return ZERO.flagged(scope.missing.where(is_hit, needs.SKIPPED, MAY_RISE), grain)


def index_entities(law: ConfiguredRegulation, ledger: Ledger) -> EntityIndex:
    """The ledger's customers and points, grouped into the entities of the regulation's levels.

    The index has a `ledger` of its own, whose interruptions differ from the given one's if the regulation rejoins them.
    """
    if rejoin := law.regulation.file.rejoin:
        ledger = rejoined(ledger, _longest_gap(rejoin), rejoin.gap_counts, rejoin.across_causes)
    dated = DatedRegulation(law.regulation, law.settings, MissingData(law.regulation.titles), date.max, law.latest)
    return EntityIndex(dated.on(ledger.coverage.period.last), ledger)


def _longest_gap(rejoin: RejoinBlock) -> int:
    """In microseconds."""
    if rejoin.under_minutes is not None:
        return ceil(rejoin.under_minutes * 60 * SECOND) - 1
    return floor((rejoin.up_to_minutes or 0) * 60 * SECOND)


def evaluate_levels(
    entity_index: EntityIndex, levels: Collection[str] | None = None, has_skipped_rows: Bools | None = None
) -> Iterator[EvaluatedLevel]:
    """Every level, or those named, in each of its control periods that ends within the ledger's period.

    A quantity that later periods read is also worked out for the earlier periods that the log covers. A level that
    applies to nobody in a period is left out.
    """
    regulation, coverage = entity_index.dated.regulation, entity_index.ledger.coverage
    to_evaluate: dict[Period, list[Level]] = {}
    for name, level in regulation.levels.items():
        if levels is None or name in levels:
            for period in level.calendar.periods(coverage.period):
                to_evaluate.setdefault(period, []).append(level)

    to_carry_forward: dict[Period, list[tuple[Level, str]]] = {}
    for name, quantity in regulation.carried_forward:
        level = regulation.levels[name]
        for period in level.calendar.periods(coverage.with_history):
            to_carry_forward.setdefault(period, []).append((level, quantity))

    history = History(entity_index.dated, coverage.history_from)
    for period in sorted({*to_evaluate, *to_carry_forward}, key=lambda period: (period.after, period.first)):
        context = PeriodContext(entity_index, history, period)
        for level, quantity in to_carry_forward.get(period, ()):
            history.values[level.name, quantity, period] = context.scope(level).for_later_periods(quantity)
        for level in to_evaluate.get(period, ()):
            evaluated = EvaluatedLevel(context.scope(level), has_skipped_rows)
            if (evaluated.applies.holds | evaluated.applies.unsure).any():
                yield evaluated
        context.close()

"""Adds up the evaluated levels of one regulation: verdicts, settled amounts and missing data.

Each total is an array with an element for each simulated year of the ledger. A real log counts as one such year,
however long it is, so audits and simulations add up in the same way.
"""

from collections import Counter
from dataclasses import dataclass
from datetime import date
from typing import Literal

import numpy as np

from gridaudit.law.basis import AssumedAttribute
from gridaudit.law.compute.entities import EntityIndex
from gridaudit.law.compute.grain import EACH, EVERYONE, Grain
from gridaudit.law.compute.needs import Need, plain
from gridaudit.law.compute.numbers import WHOLE
from gridaudit.law.compute.scopes import DayOrEventScope
from gridaudit.law.compute.uncertainty import has_flag
from gridaudit.law.compute.values import Value
from gridaudit.law.evaluation import EvaluatedLevel, LimitCheck, evaluate_levels
from gridaudit.law.language.regulation import Level, Quantity
from gridaudit.law.language.wording import formula_in_words
from gridaudit.law.payments import PaymentAmounts
from gridaudit.ledger.arrays import Bools, Floats, Ints
from gridaudit.model.messages import msg

Affects = Literal["verdict", "payment", "index"]
QuantityKey = tuple[str, str]
"""The names of a level and of one of its quantities."""


@dataclass(eq=False)
class LimitTotals:
    """How many checks of one limit ended each way. A check is one entity in one control period."""

    compliant: Ints
    violations: Ints
    not_evaluated: Ints
    may_apply: bool = False


@dataclass(eq=False)
class PaymentTotals:
    """`settled` and `provisional` are sums in the currency's smallest unit. The other two count amounts."""

    settled: Ints
    provisional: Ints
    nonzero: Ints
    unsettled: Ints


class RegulationTotals:
    """The totals of the levels that were added so far.

    `missing` counts the entities and periods that lack something, by level, quantity, what that affects and what is
    missing. Indices are left out of it unless `with_indices`, since that would work out quantities that no verdict or
    payment reads. `days` has each day whose legal figures were used, and whether the regulation was in force then.
    """

    def __init__(self, entity_index: EntityIndex, with_indices: bool = False) -> None:
        self.regulation, self.years = entity_index.dated.regulation, entity_index.ledger.inventory.simulated_years
        self.limits: dict[QuantityKey, LimitTotals] = {}
        self.payments: dict[QuantityKey, PaymentTotals] = {}
        self.missing: Counter[tuple[str, str, Affects, Need]] = Counter()
        self.days: set[tuple[date, bool]] = set()
        self._entity_index, self._with_indices = entity_index, with_indices
        self._customers_by_row: dict[Grain, Ints] = {}
        self._without_period: list[Quantity] = []
        period = entity_index.ledger.coverage.period
        for level in self.regulation.levels.values():
            if not level.calendar.periods(period):
                self._add_without_period(level, period.label)

    def add(self, evaluated: EvaluatedLevel) -> None:
        self.days.add(evaluated.figures_day)
        for check in evaluated.checks:
            self._add_check(evaluated, check)
        payments = {payment.quantity.name: payment for payment in evaluated.payments}
        for name, quantity in evaluated.level.quantities.items():
            if name in payments:
                self._add_payment(evaluated, payments[name])
            elif self._with_indices and quantity.block.show:
                self._add_missing(evaluated, name, "index", evaluated.index_uncertainty(evaluated.scope.quantity(name)))

    @property
    def violations(self) -> Ints:
        return self._total([limit.violations for limit in self.limits.values()])

    @property
    def has_not_evaluated(self) -> Bools:
        """The years with a limit that was not evaluated."""
        counts = self._total([limit.not_evaluated for limit in self.limits.values()])
        return (counts > 0) | any(quantity.limit for quantity in self._without_period)

    @property
    def settled(self) -> Floats:
        """All the settled amounts, in the currency's smallest unit."""
        return self._total([payment.settled for payment in self.payments.values()]).astype(np.float64)

    @property
    def has_unsettled(self) -> Bools:
        """The years with an amount that is not settled."""
        counts = self._total([payment.unsettled for payment in self.payments.values()])
        return (counts > 0) | any(quantity.block.payment for quantity in self._without_period)

    @property
    def missing_data(self) -> set[Need]:
        return {what for *_, what in self.missing}

    @property
    def assumed(self) -> tuple[AssumedAttribute, ...]:
        """The attributes that were read and that the data did not state, counted in one year."""
        assumed = []
        for name, (of, count) in self._entity_index.points.assumed.items():
            attribute = self.regulation.attributes[name]
            if count and attribute.otherwise and name not in self.regulation.file.inputs:
                formula = formula_in_words(attribute.otherwise, self.regulation.titles)
                assumed.append(AssumedAttribute(name, attribute.title, formula, of, count // self.years))
        return tuple(assumed)

    def _add_without_period(self, level: Level, period: str) -> None:
        """A level whose control periods all end outside the ledger's period is never evaluated."""
        what = plain(msg("a control period that ends within {period}", period=period))
        quantities = list(level.quantities.values())
        self._without_period += quantities
        for quantity in quantities:
            if quantity.limit or quantity.block.payment:
                self.missing[level.name, quantity.name, "verdict" if quantity.limit else "payment", what] = 1
        if quantities and not any(quantity.limit or quantity.block.payment for quantity in quantities):
            self.missing[level.name, quantities[0].name, "index", what] = 1

    def _add_check(self, evaluated: EvaluatedLevel, check: LimitCheck) -> None:
        empty = LimitTotals(*np.zeros((3, self.years), dtype=np.int64))
        totals = self.limits.setdefault((evaluated.level.name, check.quantity.name), empty)
        exceeded, not_evaluated, grain = check.exceeded.holds, check.exceeded.unsure, check.exceeded.grain
        totals.compliant += self._sum(evaluated, check.applies.holds & ~exceeded & ~not_evaluated, grain)
        totals.violations += self._sum(evaluated, exceeded, grain)
        totals.not_evaluated += self._sum(evaluated, not_evaluated, grain)
        totals.may_apply |= bool((check.applies.holds | check.applies.unsure).any())
        self._add_missing(evaluated, check.quantity.name, "verdict", check.exceeded)

    def _add_payment(self, evaluated: EvaluatedLevel, payment: PaymentAmounts) -> None:
        empty = PaymentTotals(*np.zeros((4, self.years), dtype=np.int64))
        totals = self.payments.setdefault((evaluated.level.name, payment.quantity.name), empty)
        grain = payment.value.grain
        totals.settled = totals.settled + self._sum(evaluated, payment.settled, grain)
        totals.provisional = totals.provisional + self._sum(evaluated, payment.provisional, grain)
        totals.nonzero += self._sum(evaluated, payment.settled != 0, grain)
        totals.unsettled += self._sum(evaluated, payment.is_unsettled, grain)
        self._add_missing(evaluated, payment.quantity.name, "payment", payment.value)

    def _add_missing(self, evaluated: EvaluatedLevel, name: str, affects: Affects, value: Value) -> None:
        for what in evaluated.missing_data(value):
            lacks_it = has_flag(value.flags, evaluated.scope.missing.bit(what))
            count = self._sum(evaluated, lacks_it, value.grain).sum()
            self.missing[evaluated.level.name, name, affects, what] += int(count)

    def _total(self, parts: list[Ints]) -> Ints:
        return sum(parts, np.zeros(self.years, dtype=np.int64))

    def _sum(self, evaluated: EvaluatedLevel, array: Floats | Bools, grain: Grain) -> Ints:
        """Each year's exact sum of whole numbers or of conditions, over the entities that their rows stand for.

        Floats add whole numbers exactly while the sum stays small. Beyond that, the result holds Python's integers.
        """
        largest = max(float(array.max(initial=0)), -float(array.min(initial=0)))
        if not largest:
            return np.zeros(self.years, dtype=np.int64)
        is_small = largest * evaluated.size < WHOLE
        rows = np.broadcast_to(array if is_small else array.astype(np.int64).astype(object), grain.rows(evaluated.size))
        if isinstance(evaluated.scope, DayOrEventScope):  # each year has its own days and events
            sums = np.zeros(self.years, dtype=np.float64 if is_small else object)
            np.add.at(sums, evaluated.scope.entity, grain.expand(rows, evaluated.size).astype(sums.dtype))
        elif grain == EVERYONE:
            sums = np.repeat(rows * (evaluated.size // self.years), self.years)
        elif grain == EACH:
            sums = rows.reshape(self.years, -1).sum(axis=1)
        else:
            sums = (rows.reshape(self.years, -1) * self._customers_of(grain, evaluated.size)).sum(axis=1)
        return sums.astype(np.int64) if is_small else sums

    def _customers_of(self, grain: Grain, customers: int) -> Ints:
        """How many customers each row of one year stands for."""
        if grain not in self._customers_by_row:
            of_first_year = grain.row_of_each(customers)[: customers // self.years]
            self._customers_by_row[grain] = np.bincount(of_first_year, minlength=grain.size // self.years)
        return self._customers_by_row[grain]


def regulation_totals(entity_index: EntityIndex) -> RegulationTotals:
    """The totals of every level in every control period."""
    totals = RegulationTotals(entity_index)
    for evaluated in evaluate_levels(entity_index):
        totals.add(evaluated)
    return totals

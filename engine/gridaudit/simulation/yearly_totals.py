"""What one regulation makes of each simulated year as a whole."""

from dataclasses import dataclass, field

import numpy as np

from gridaudit.law.evaluation import EvaluatedLevel
from gridaudit.law.language.regulation import Regulation
from gridaudit.ledger.arrays import Bools, Floats
from gridaudit.model.periods import Period
from gridaudit.model.words import Words
from gridaudit.simulation.yearly_view import YearlyView


@dataclass(eq=False)
class YearlyTotals:
    """A value for each year.

    `units` adds the amounts that are settled, in the currency's smallest unit; a year with others is `unsettled`.
    `violations` counts limits passed, by entity and period;
    a year with a limit that was not evaluated is `not_evaluated`.
    `needs` is what either lacked.
    """

    regulation: Regulation
    units: Floats
    unsettled: Bools
    violations: Floats
    not_evaluated: Bools
    needs: set[Words] = field(default_factory=set)

    @staticmethod
    def opened(regulation: Regulation, years: int, period: Period) -> "YearlyTotals":
        """With nothing judged yet. A level whose control periods all end outside the period never will be."""
        found = YearlyTotals(regulation, np.zeros(years), np.zeros(years, bool), np.zeros(years), np.zeros(years, bool))
        for level in regulation.levels.values():
            if not level.calendar.periods(period):
                found.unsettled |= any(quantity.block.payment for quantity in level.quantities.values())
                found.not_evaluated |= any(quantity.limit for quantity in level.quantities.values())
                english, spanish = "a control period that ends within", "un período de control que termine en"
                found.needs.add(Words(f"{english} {period.label}", f"{spanish} {period.label}"))
        return found

    @property
    def owed(self) -> Floats:
        """In the regulation's currency: all that is owed, or the least if the year is unsettled."""
        return self.units / float(10**self.regulation.decimals)

    @property
    def undecided(self) -> Bools:
        """The years of which it is not known whether they had a violation."""
        return self.not_evaluated & np.equal(self.violations, 0)

    def add(self, outcome: EvaluatedLevel, view: YearlyView) -> None:
        for test in outcome.checks:
            self.violations += view.by_year(test.exceeded.holds, test.exceeded.grain)
            self.not_evaluated |= view.by_year(test.exceeded.unsure, test.exceeded.grain) > 0
            self.needs.update(outcome.lacking(test.exceeded))
        for name, quantity in outcome.level.quantities.items():
            if quantity.block.payment:
                value = outcome.scope.quantity(name)
                units = value.number.digits * (10**self.regulation.decimals // value.number.scale)
                self.units += view.by_year(
                    units if value.flags is None else np.where(value.unsure, 0, units), value.grain
                )
                self.unsettled |= view.by_year(value.unsure, value.grain) > 0
                self.needs.update(outcome.lacking(value))


def sets_money(regulation: Regulation) -> bool:
    return any(q.block.payment for level in regulation.levels.values() for q in level.quantities.values())


def sets_limits(regulation: Regulation) -> bool:
    return any(q.limit for level in regulation.levels.values() for q in level.quantities.values())

"""Quantities' values in earlier periods."""

from datetime import date

import numpy as np

from gridaudit.law.compute import needs, uncertainty, values
from gridaudit.law.compute.evaluator import DatedRegulation
from gridaudit.law.compute.uncertainty import EITHER_WAY, MISSING
from gridaudit.law.compute.values import ZERO, Value
from gridaudit.law.language.nodes import EarlierValue
from gridaudit.law.language.regulation import Level
from gridaudit.model.periods import Period


class History:
    """`uses_partial` are the periods with a whole window whose figures rest on those of a partial one."""

    def __init__(self, dated: DatedRegulation, history_from: date) -> None:
        self.history_from, self.before_history = history_from, dated.missing.bit(needs.history(history_from))
        self.in_force_on = dated.regulation.in_force_on
        self.values: dict[tuple[str, str, Period], Value] = {}
        self.uses_partial: set[Period] = set()

    def recall(self, node: EarlierValue, level: Level, now: Period) -> Value:
        calendar, incomplete = level.calendar, np.array([EITHER_WAY | self.before_history])
        if not node.summed:
            key = level.name, node.name, calendar.back(now, node.periods or 1)
            return self.values.get(key, ZERO.flagged(incomplete | MISSING))
        days, total = calendar.days(now, None, self.history_from), ZERO
        in_window = ((days.after.year - days.first.year) * 12 + days.after.month - days.first.month) // calendar.months
        for steps in range(1, node.periods + 1 if node.periods else in_window):
            period = calendar.back(now, steps)
            if self.in_force_on(now.last) and not self.in_force_on(period.last):
                break
            value = self.values.get((level.name, node.name, period))
            if value is None:
                value = ZERO.flagged(incomplete)
            elif value.flags is not None and calendar.days(period, None, self.history_from).first < self.history_from:
                # The running account opens where the log does, or no later period could ever be settled.
                others = value.flags & ~self.before_history
                value = value.with_flags(uncertainty.only_where(others, (others & ~EITHER_WAY) != 0))
                self.uses_partial |= {now} if days.first >= self.history_from else set()
            total = values.add(total, value)
        return total

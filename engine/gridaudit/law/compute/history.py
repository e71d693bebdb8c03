"""The values that quantities had in earlier control periods, for `earlier` and `sum_earlier`."""

from datetime import date

import numpy as np

from gridaudit.law.compute import needs, values
from gridaudit.law.compute.evaluator import DatedRegulation
from gridaudit.law.compute.uncertainty import EITHER_WAY, MISSING, only_where
from gridaudit.law.compute.values import ZERO, Value
from gridaudit.law.language.nodes import EarlierValue
from gridaudit.law.language.regulation import Level
from gridaudit.model.periods import Period


class History:
    """Periods are evaluated in order of time, and each leaves in `values` the quantities that later ones read.

    `values` is keyed by level, quantity and period. `before_history` is the flag bit of a value that lacks the log
    before `history_from`. `uses_partial` gathers the periods whose own window the log covers, but whose sums include
    an earlier period whose window it does not cover.
    """

    def __init__(self, dated: DatedRegulation, history_from: date) -> None:
        self.history_from = history_from
        self.before_history = dated.missing.bit(needs.history(history_from))
        self.values: dict[tuple[str, str, Period], Value] = {}
        self.uses_partial: set[Period] = set()
        self._regulation = dated.regulation

    def earlier(self, node: EarlierValue, level: Level, now: Period) -> Value:
        """The value of `earlier(...)` or `sum_earlier(...)` in the period `now`."""
        if node.summed:
            return self._sum(node, level, now)
        period = level.calendar.back(now, node.periods or 1)
        not_known = ZERO.flagged(np.array([MISSING | EITHER_WAY | self.before_history]))
        return self.values.get((level.name, node.name, period), not_known)

    def _sum(self, node: EarlierValue, level: Level, now: Period) -> Value:
        total = ZERO
        for period in self._periods_summed(node, level, now):
            value = self.values.get((level.name, node.name, period))
            if value is None:
                value = ZERO.flagged(np.array([EITHER_WAY | self.before_history]))
            elif value.flags is not None and self._is_partial(level, period):
                # An amount worked out on a partial window is taken as it stands. Otherwise its uncertainty would pass
                # from each period to the next, and no later amount could ever be settled.
                other_flags = value.flags & ~self.before_history
                value = value.with_flags(only_where(other_flags, (other_flags & ~EITHER_WAY) != 0))
                if not self._is_partial(level, now):
                    self.uses_partial.add(now)
            total = values.add(total, value)
        return total

    def _periods_summed(self, node: EarlierValue, level: Level, now: Period) -> list[Period]:
        """As many as the formula asks for, or else the rest of the window; none from before the regulation began."""
        window = self._window(level, now)
        months = (window.after.year - window.first.year) * 12 + window.after.month - window.first.month
        count = node.periods or months // level.calendar.months - 1
        periods = []
        for steps in range(1, count + 1):
            period = level.calendar.back(now, steps)
            if self._regulation.in_force_on(now.last) and not self._regulation.in_force_on(period.last):
                break
            periods.append(period)
        return periods

    def _window(self, level: Level, period: Period) -> Period:
        return level.calendar.days(period, None, self.history_from)

    def _is_partial(self, level: Level, period: Period) -> bool:
        return self._window(level, period).first < self.history_from

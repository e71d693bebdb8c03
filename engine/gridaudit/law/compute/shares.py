"""Shares an amount in rounded parts that add up to it exactly."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import polars as pl

from gridaudit.law.compute import needs, numbers, values
from gridaudit.law.compute.grain import EACH
from gridaudit.law.compute.needs import MissingData
from gridaudit.law.compute.numbers import Number
from gridaudit.law.compute.uncertainty import combined, either_way, only_where
from gridaudit.law.compute.values import ONE, ZERO, Value
from gridaudit.ledger.arrays import NONE, Floats, Groups, Ints, offsets, sum_by_group


@dataclass(frozen=True)
class Sharers:
    """For each row of a level, its `weight`, the `group` that it shares with, and the `amount` of that group.

    A customer or point that moved has a row in each group that held it. Then `entity` says whose share each row's is,
    and is NONE for the rows that have none.
    """

    amount: Value
    weight: Value
    group: Ints
    entity: Ints | None = None

    @cached_property
    def total_weight(self) -> Value:
        """That of each row's group."""
        return values.sum_by(self.weight, self.group, int(self.group.max()) + 1).take(self.group)

    def rows_of(self, entity: int) -> list[int]:
        """In order of time."""
        if self.entity is None:
            return [entity]
        first, after = self._rows_by_entity.offsets[entity + 1 : entity + 3]
        rows: list[int] = self._rows_by_entity.members[first:after].tolist()
        return rows

    @cached_property
    def _rows_by_entity(self) -> Groups:
        assert self.entity is not None
        return Groups.of(self.entity + 1, len(self.entity) + 1)  # NONE is group 0

    def by_entity(self, of_rows: Value) -> Value:
        """The sum over each entity's rows."""
        if self.entity is None:
            return of_rows
        rows = np.flatnonzero(self.entity != NONE)
        return values.sum_by(of_rows.take(rows), self.entity[rows], len(self.entity))


def shares(sharers: Sharers, rule: str, decimals: int, ids: Callable[[], pl.Series], missing: MissingData) -> Value:
    """Each row's share of its group's amount.

    By `largest_share`, shares are rounded to the nearest, and the largest of those take up the difference. By
    `largest_remainder` they are rounded down, and those that lost most get a unit back. Ties go to the lowest id.
    """
    amount, group = values.rounded(sharers.amount, missing, decimals).at(EACH), sharers.group
    if not len(group) or not (amount.holds | amount.unsure).any():
        return ZERO
    groups, unit = int(group.max()) + 1, values.constant(10**decimals)
    weight = sharers.weight.at(EACH)
    weight = weight.flagged(missing.where(numbers.sign(weight.number) < 0, needs.IN_RANGE))
    total_weight = values.sum_by(weight, group, groups).take(group)
    fraction = values.divide(weight, total_weight, missing)
    # Without weights nobody could take the amount, and it must not be lost in silence.
    takes_part = weight.holds | weight.unsure | ~(total_weight.holds | total_weight.unsure)
    flags = only_where(either_way(combined(amount.flags, fraction.flags)), takes_part & (amount.holds | amount.unsure))

    signed_units = EACH.expand(np.rint(values.multiply(amount, unit).number.floats), len(group))
    members = np.flatnonzero((signed_units != 0) & (numbers.sign(weight.number) > 0))
    units, of_member = np.abs(signed_units[members]), group[members]
    parts = np.zeros(len(group))
    if len(members):
        exact = numbers.multiply(Number(units), values.lesser(fraction, ONE).number.take(members))
        id_order = ids().gather(members).rank("ordinal").to_numpy()
        parts[members] = _whole_parts(exact, units, of_member, id_order, rule) * np.sign(signed_units[members])
    return Value(Number(parts + 0.0, 10**decimals), EACH, flags)  # adding zero turns -0 into 0


def _whole_parts(exact: Number, units: Floats, group: Ints, id_order: Ints, rule: str) -> Floats:
    """Whole numbers near the `exact` ones that add up, in each group, to the `units` that all its members state."""
    groups = int(group.max()) + 1
    parts = numbers.rounded_down(exact, to_nearest=rule == "largest_share")
    to_add = units - sum_by_group(group, parts.digits, groups)[group]
    if rule == "largest_share":
        place = _places(parts.digits, group, id_order)
    else:
        place = _places_by_remainder(numbers.subtract(exact, parts), to_add, group, id_order)
    whole: Floats = parts.digits + np.sign(to_add) * (place < np.abs(to_add))
    return whole


def _places_by_remainder(remainder: Number, to_add: Floats, group: Ints, id_order: Ints) -> Ints:
    """Floats give the order, except among the remainders that are within their error of the last one to get a unit."""
    place = _places(remainder.floats, group, id_order)
    if remainder.error is None:
        return place
    cut, error = np.full(int(group.max()) + 1, np.inf), np.zeros(int(group.max()) + 1)
    is_last = place == to_add - 1
    cut[group[is_last]] = remainder.digits[is_last]
    np.maximum.at(error, group, remainder.error)
    is_doubtful = np.abs(remainder.digits - cut[group]) <= 4 * error[group]
    return _places(remainder.refined(is_doubtful).digits, group, id_order)


def _places(size: Floats, group: Ints, id_order: Ints) -> Ints:
    """Each member's place in its group, from 0 for the largest."""
    order = np.lexsort((id_order, -size, group))
    place = np.empty_like(order)
    place[order] = np.arange(len(order)) - offsets(group, int(group.max()) + 1)[group[order]]
    return place

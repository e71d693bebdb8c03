"""The entities of a level in one control period, when the inventory changes.

The entities of the levels of customers, points and supplies are rows of the inventory, so one id may have several. In
a control period the last of them that is connected stands for the id: it brings its attributes, and is given the
interruptions and the energy of the others. Those others, and all who are not connected in the period, are absent. They
keep their rows in every column, so that the columns of all periods line up, but have no verdict and are owed nothing.
"""

from dataclasses import replace
from functools import cached_property

import numpy as np

from gridaudit.law.compute import values
from gridaudit.law.compute.entities import EntityIndex, EntityMembers
from gridaudit.law.compute.grain import EACH, Grain, RowKind
from gridaudit.law.compute.values import ONE, Value
from gridaudit.law.language.regulation import Level
from gridaudit.ledger.arrays import NONE, Bools, Ints, mask_of, number_groups
from gridaudit.ledger.row_dates import EARLIEST, RowDates, by_group_and_day
from gridaudit.model.periods import Period


class DatedEntities:
    """The level is made of `rows` of points, customers or supplies, and `of_row` is the entity that each belongs to.

    With a `parent`, rows are told apart by that too, so that a customer who moved is one entity in each feeder.
    """

    def __init__(self, index: EntityIndex, level: Level, days: Period, parent: Ints | None = None) -> None:
        dates, entities = index.inventory.dates, index.entities(level)
        assert dates is not None
        self.index, self.level, self.size, self.days = index, level, entities.size, days
        self.is_parted = parent is not None
        self.is_of_points = entities.of_point is not None
        self.rows: RowDates = dates.points if self.is_of_points else dates.customers
        if level.kind == "supply":
            self.rows = index.ledger.supply_dates
        connected = np.flatnonzero(self.rows.overlaps(days))
        if level.kind in ("customer", "point", "supply"):
            owner = self.rows.owner if parent is None else number_groups(self.rows.owner, parent + 1)[0]
            last = np.full(int(owner.max(initial=NONE)) + 1, NONE)
            last[owner[connected]] = connected
            self.of_row = self.stands_for = np.where(last[owner] == NONE, np.arange(self.size), last[owner])
        else:
            self.of_row = entities.of_customer() if entities.of_point is None else entities.of_point
            self.stands_for = np.arange(self.size)
        self.is_present = mask_of(self.of_row[connected], self.size)
        self._members: dict[Grain, EntityMembers] = {}

    @cached_property
    def present(self) -> Value:
        """The condition that an entity has a result in the period. The customers of a class are present together."""
        if self.is_present.all():
            return ONE
        if self.level.kind != "customer":
            return values.of_array(self.is_present, EACH)
        return values.of_array(self.is_present[self.index.classes.first], self.index.classes.grain)

    @cached_property
    def of_customer(self) -> Ints:
        """The entity that each row of customers belongs to."""
        if self.level.kind == "supply":
            return self.of_row[self.index.ledger.supply_of_customer]
        return self.of_row[self.index.inventory.point_of] if self.is_of_points else self.of_row

    def members(self, grain: Grain) -> EntityMembers:
        """The members of the level, each in the entity that stands for its id."""
        if grain not in self._members:
            members = self.index.members(self.level, grain)
            self._members[grain] = replace(members, entity=self._stands_for(grain)[members.entity])
        return self._members[grain]

    def in_every_row(self, value: Value) -> Value:
        """For later periods, in which another row may stand for the id. One that is absent leaves them a zero."""
        if value.grain.kind is RowKind.EVERYONE:
            return value
        return value.take(self._stands_for(value.grain), of=value.grain).standing_for(value.grain)

    def changes_parent(self, parent: Ints) -> bool:
        """Whether the connected rows of some id differ in the `parent` that holds them."""
        if self.level.kind not in ("customer", "point"):
            return False
        return bool((self.rows.overlaps(self.days) & (parent != parent[self.stands_for])).any())

    def is_connected(self, days: Period) -> Bools:
        """Which entities have anything connected on some of these days."""
        return mask_of(self.of_row[self.rows.overlaps(days)], self.size)

    def last_days(self, days: Period) -> Ints:
        """The last of these days on which each entity has anything connected. For most, it is the last of them all."""
        connected = np.flatnonzero(self.rows.overlaps(days))
        last_day = np.full(self.size, EARLIEST)
        np.maximum.at(last_day, self.of_row[connected], self.rows.within(days)[1][connected] - 1)
        return last_day

    def on_last_day(self, rows: RowDates, entity: Ints, days: Period) -> tuple[Ints, Ints]:
        """Those of the rows that are connected on the last day of their `entity`, and that day."""
        day = self.last_days(days)[entity]
        connected = np.flatnonzero(rows.holds_on(day) & rows.overlaps(days))
        return connected, day[connected]

    def time_connected(self, days: Period, in_months: bool) -> Value:
        """How many of these days each entity has anything connected on, or how many calendar months those touch.

        One that is absent has no result, and is given 1 so that a division by its time leaves no flags to carry along.
        """
        dates, of_row, grain, is_present = self.rows, self.of_row, EACH, self.is_present
        if self.level.kind == "customer" and days.first >= self.index.ledger.coverage.earliest_control_day:
            grain = self.index.classes.grain  # from that day on, the customers of a class are connected together
            dates, of_row = dates.take(self.index.classes.first), self._stands_for(grain)
            is_present = is_present[self.index.classes.first]
        first, after = dates.within(days)
        rows = np.flatnonzero(first < after)
        entity, first, after = of_row[rows], first[rows], after[rows]
        if in_months:
            first, after = month_numbers(first), month_numbers(after - 1) + 1
        starts, ends = by_group_and_day(entity, first), by_group_and_day(entity, after)
        order = np.argsort(starts, kind="stable")
        starts, ends = starts[order], np.maximum.accumulate(ends[order])
        starts[1:] = np.maximum(starts[1:], ends[:-1])  # time that an earlier row has covered counts once
        time = np.bincount(entity[order], ends - starts, grain.rows(self.size))
        return values.of_array(np.where(is_present, time, 1).astype(np.int64), grain)

    def _stands_for(self, grain: Grain) -> Ints:
        """For each row of a column of that grain, the row that stands for its id."""
        if grain.kind is RowKind.ENTITY:
            return self.stands_for
        first, row = self.index.classes.first, np.arange(grain.size)
        row[grain.row_of(first)] = grain.row_of(self.stands_for[first])
        return row


def month_numbers(days: Ints) -> Ints:
    """The calendar month of each day, counted from January 1970."""
    if not len(days):
        return days
    earliest = int(days.min())
    months = np.arange(earliest, days.max() + 1).astype("datetime64[D]").astype("datetime64[M]").astype(np.int64)
    return months[days - earliest]

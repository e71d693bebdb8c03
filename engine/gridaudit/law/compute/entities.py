"""The entities of each level, what they are made of, and how they lie within each other.

An entity is one row of a level's results: a customer, a point, a group such as a feeder, or the whole system.
Interruptions happen to supplies (see `Ledger`), so each entity is also described by the supplies that it is made of.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import polars as pl

from gridaudit.law.compute import values
from gridaudit.law.compute.attributes import PointAttributes
from gridaudit.law.compute.dated_loads import DatedLoadAndEnergy
from gridaudit.law.compute.evaluator import DatedRegulation
from gridaudit.law.compute.grain import EACH, Grain, RowKind
from gridaudit.law.compute.grouping import group_by_attributes
from gridaudit.law.compute.inheritance import pooled_weights
from gridaudit.law.compute.load_and_energy import LoadAndEnergy
from gridaudit.law.compute.uncertainty import UncertaintyFlags
from gridaudit.law.compute.values import Value
from gridaudit.law.language.regulation import Level
from gridaudit.ledger.arrays import NONE, Groups, Ints, common_value, number_groups
from gridaudit.ledger.ledger import Ledger
from gridaudit.model.periods import Period


@dataclass(frozen=True)
class Entities:
    """The `size` entities of a level. `of_point` is each point's entity, if they are made of whole points.

    Each customer's entity and the ids are made only when they are asked for, since they can be long. `flags` mark the
    entities whose members are not all known, because some point or customer does not say where it belongs.
    """

    size: int
    of_point: Ints | None
    of_customer: Callable[[], Ints]
    ids: Callable[[], pl.Series]
    flags: UncertaintyFlags | None = None


@dataclass(frozen=True)
class EntityMembers:
    """A member is the part of one `supply` that lies in one `entity`. There are `size` entities.

    Usually whole supplies lie in an entity, and then member `s` is supply `s`. Where the customers of a supply belong
    to different entities, `of_customer` is the member that each customer is in. If they are `pooled`, a point's member
    stands also for the supplies that inherit its interruptions.
    """

    supply: Ints
    entity: Ints
    size: int
    supplies: int
    of_customer: Ints | None = None
    pooled: bool = False

    @cached_property
    def _by_supply(self) -> Groups:
        return Groups.of(self.supply, self.supplies)

    def of(self, supply: Ints) -> tuple[Ints | None, Ints]:
        """Every member of these supplies: the position of its supply among them, and the member.

        The positions are None if each supply is one member.
        """
        if self.of_customer is None:
            return None, supply
        return self._by_supply.expand(supply)


class EntityIndex:
    """The inventory as one regulation sees it. It is made once, and serves every control period."""

    def __init__(self, dated: DatedRegulation, ledger: Ledger) -> None:
        self.dated = dated
        self.ledger = ledger
        self.inventory = ledger.inventory
        self.loads = (DatedLoadAndEnergy if ledger.inventory.dates else LoadAndEnergy)(ledger, dated.missing)
        self.points = PointAttributes(dated, ledger, self.loads)
        self.customers = self.points.customers
        self.classes = self.customers.classes
        self.supply_grain = Grain(RowKind.SUPPLY, ledger.supply_of_customer, len(ledger.point_of_supply))
        self._entities: dict[object, Entities] = {}
        self._members: dict[object, EntityMembers] = {}

    def entities(self, level: Level) -> Entities:
        key = level.kind, level.by, level.block.split_by
        if key not in self._entities:
            self._entities[key] = self._build_entities(level)
        return self._entities[key]

    def members(self, level: Level, grain: Grain = EACH) -> EntityMembers:
        """At the customer level, a coarser `grain` puts supplies or classes in the place of the entities."""
        key = level.kind, level.by, level.block.split_by, grain
        if key not in self._members:
            self._members[key] = self._build_members(level, grain)
        return self._members[key]

    def weight(self, members: EntityMembers, name: str, days: Period) -> Value:
        """The customers, kVA, transformers or load of each member."""
        if members.of_customer is None:
            of_supplies = self.loads.of_supplies(name, days)
            return pooled_weights(self.ledger, of_supplies) if members.pooled else of_supplies
        of_customers = self.loads.of_customers(name, days, np.arange(len(members.of_customer)))
        return values.sum_by(of_customers, members.of_customer, len(members.supply))

    def within(self, inner: Entities, outer: Entities, days: Period) -> tuple[Ints, Ints]:
        """For each inner entity, the outer one that holds all of it, or NONE; and the outer ones that hold a part.

        In a dated inventory, only what is connected on some of the days is looked at.
        """
        dates = self.inventory.dates
        if inner.of_point is not None and outer.of_point is not None:
            in_inner, in_outer, rows = inner.of_point, outer.of_point, dates.points if dates else None
        else:
            in_inner, in_outer, rows = inner.of_customer(), outer.of_customer(), dates.customers if dates else None
        if rows is not None:
            is_connected = rows.overlaps(days)
            in_inner, in_outer = in_inner[is_connected], in_outer[is_connected]
        parent = common_value(in_inner, inner.size, in_outer)
        return parent, in_outer[parent[in_inner] == NONE]

    def parents(self, level: Level, above: Level, days: Period) -> tuple[Ints, Grain]:
        """The entity `above` that holds each row of a level, or NONE; and whom those rows stand for."""
        of_point = self.entities(above).of_point
        if of_point is not None and level.kind == "customer":
            return of_point[self.customers.point_of_class], self.classes.grain
        if of_point is not None and level.kind == "supply":
            return of_point[self.ledger.point_of_supply], EACH
        return self.within(self.entities(level), self.entities(above), days)[0], EACH

    def _build_entities(self, level: Level) -> Entities:
        ledger, points, customers = self.ledger, self.inventory.points, self.inventory.customers
        match level.kind:
            case "customer":
                return Entities(customers.height, None, lambda: np.arange(customers.height), lambda: customers["id"])
            case "supply":
                return Entities(
                    len(ledger.point_of_supply),
                    of_point=None,
                    of_customer=lambda: ledger.supply_of_customer,
                    ids=lambda: pl.concat([points["id"], customers["id"].gather(ledger.separate_customers)]),
                )
            case "point":
                return self._of_points(np.arange(points.height), points.height, lambda: points["id"])
            case "system":
                years = self.inventory.simulated_years
                return self._of_points(self.inventory.year_of_point, years, lambda: pl.Series(["system"] * years))
        return self._by_attributes(level.by, level.block.split_by)

    def _of_points(
        self, of_point: Ints, size: int, ids: Callable[[], pl.Series], flags: UncertaintyFlags | None = None
    ) -> Entities:
        point_of_customer = self.inventory.point_of
        return Entities(size, of_point, lambda: of_point[point_of_customer], ids, flags)

    def _by_attributes(self, by: tuple[str, ...], split_by: tuple[str, ...]) -> Entities:
        """Groups of whole points if all these attributes are those of points, and otherwise groups of customers."""
        attributes, year = self.dated.regulation.attributes, self.inventory.year_of_point
        dates, days = self.inventory.dates, self.ledger.coverage.with_history
        if all(attributes[name].of == "point" for name in (*by, *split_by)):
            keys = list(map(self.points.of, by)), list(map(self.points.of, split_by))
            groups = group_by_attributes(*keys, year, dates.points.overlaps(days) if dates else None)
            return self._of_points(groups.of_member, len(groups.first), groups.ids, groups.flags)
        keys = list(map(self.customers.of, by)), list(map(self.customers.of, split_by))
        matters = dates.customers.overlaps(days) if dates else None
        groups = group_by_attributes(*keys, year[self.inventory.point_of], matters)
        return Entities(len(groups.first), None, lambda: groups.of_member, groups.ids, groups.flags)

    def _build_members(self, level: Level, grain: Grain) -> EntityMembers:
        entities, ledger = self.entities(level), self.ledger
        supplies = np.arange(len(ledger.point_of_supply))
        if entities.of_point is not None:
            return EntityMembers(supplies, entities.of_point[ledger.point_of_supply], entities.size, len(supplies))
        if level.kind == "supply" or grain == self.supply_grain:
            return EntityMembers(supplies, supplies, len(supplies), len(supplies))
        entity = entities.of_customer() if grain == EACH else grain.row_of_each(entities.size)
        member, first = number_groups(entity, ledger.supply_of_customer)
        size = grain.rows(entities.size)
        return EntityMembers(ledger.supply_of_customer[first], entity[first], size, len(supplies), member)

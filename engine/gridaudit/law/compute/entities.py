"""The entities of each level, and how they lie within each other."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import polars as pl

from gridaudit.law.compute import uncertainty, values
from gridaudit.law.compute.attributes import PointAttributes
from gridaudit.law.compute.evaluator import DatedRegulation
from gridaudit.law.compute.grain import EACH, Grain, RowKind
from gridaudit.law.compute.load_and_energy import LoadAndEnergy
from gridaudit.law.compute.uncertainty import MISSING, UncertaintyFlags, has_flag
from gridaudit.law.compute.values import Value
from gridaudit.law.language.nodes import Variable
from gridaudit.law.language.regulation import Level
from gridaudit.ledger.arrays import NONE, Bools, Groups, Ints, common_value, number_groups
from gridaudit.ledger.ledger import Ledger
from gridaudit.model.periods import Period

_UNKNOWN = "?"


@dataclass(frozen=True)
class EntityMembers:
    """Which supplies make which entities. Where members are parts of supplies, each customer is in one of them."""

    supply: Ints
    entity: Ints
    size: int
    supplies: int
    of_customer: Ints | None = None

    @cached_property
    def _by_supply(self) -> Groups:
        return Groups.of(self.supply, self.supplies)

    def of(self, supply: Ints) -> tuple[Ints | None, Ints]:
        """Each member of each of these supplies: its position among them, unless that is one to one, and itself."""
        return (None, supply) if self.of_customer is None else self._by_supply.expand(supply)


@dataclass(frozen=True)
class Entities:
    """Entities are made of whole points if they have `of_point`, and otherwise of customers.

    Those who did not say where they belong make an entity whose `flags` are MISSING, and cast doubt on the others.
    """

    size: int
    of_point: Ints | None
    of_customer: Callable[[], Ints]
    ids: Callable[[], pl.Series]
    flags: UncertaintyFlags | None = None


class EntityIndex:
    """All that is the same in every period."""

    def __init__(self, dated: DatedRegulation, ledger: Ledger) -> None:
        self.dated, self.ledger, self.inventory = dated, ledger, ledger.inventory
        self.loads = LoadAndEnergy(ledger, dated.missing)
        self.points = PointAttributes(dated, ledger, self.loads)
        self.customers, self.classes = self.points.customers, self.points.customers.classes
        self.supply_grain = Grain(RowKind.SUPPLY, ledger.supply_of_customer, len(ledger.point_of_supply))
        self._entities: dict[object, Entities] = {}
        self._members: dict[object, EntityMembers] = {}

    def entities(self, level: Level) -> Entities:
        key = level.kind, level.by, level.block.split_by
        if key not in self._entities:
            self._entities[key] = self._build_entities(level)
        return self._entities[key]

    def members(self, level: Level, grain: Grain = EACH) -> EntityMembers:
        """At the customer level, the `grain` says whether entities are supplies, classes or single customers."""
        key = level.kind, level.by, level.block.split_by, grain
        if key not in self._members:
            self._members[key] = self._build_members(level, grain)
        return self._members[key]

    def weight(self, members: EntityMembers, name: str, days: Period) -> Value:
        """The customers, kVA, transformers or load of each member."""
        if members.of_customer is None:
            return self.loads.of_supplies(name, days)
        each = self.loads.of_customers(name, days, np.arange(len(members.of_customer)))
        return values.sum_by(each, members.of_customer, len(members.supply))

    def within(self, inner: Entities, outer: Entities) -> tuple[Ints, Ints]:
        """For each inner entity the outer one that holds it, or NONE; and the outer ones that hold only part of one."""
        if inner.of_point is not None and outer.of_point is not None:
            small, large = inner.of_point, outer.of_point
        else:
            small, large = inner.of_customer(), outer.of_customer()
        holder = common_value(small, inner.size, large)
        return holder, large[holder[small] == NONE]

    def _build_entities(self, level: Level) -> Entities:
        inventory, ledger = self.inventory, self.ledger
        points, customers = inventory.points, inventory.customers
        match level.kind:
            case "customer":
                return Entities(customers.height, None, lambda: np.arange(customers.height), lambda: customers["id"])
            case "supply":
                return Entities(
                    len(ledger.point_of_supply),
                    None,
                    lambda: ledger.supply_of_customer,
                    lambda: pl.concat([points["id"], customers["id"].gather(ledger.separate_customers)]),
                )
            case "point":
                return self._of_points(np.arange(points.height), points.height, lambda: points["id"])
            case "system":
                return self._of_points(
                    inventory.year_of_point,
                    inventory.simulated_years,
                    lambda: pl.Series(["system"] * inventory.simulated_years),
                )
        return self._grouped(level)

    def _of_points(
        self, entity: Ints, size: int, ids: Callable[[], pl.Series], flags: UncertaintyFlags | None = None
    ) -> Entities:
        point_of = self.inventory.point_of
        return Entities(size, entity, lambda: entity[point_of], ids, flags)

    def _grouped(self, level: Level) -> Entities:
        attributes = [self.dated.regulation.attributes[name] for name in (*level.by, *level.block.split_by)]
        of_points = all(attribute.of == "point" for attribute in attributes)
        copy = self.inventory.year_of_point if of_points else self.inventory.year_of_point[self.inventory.point_of]
        nodes = [Variable("attribute", attribute.name, type=attribute.type) for attribute in attributes]
        keys = [self.points.value(n) if of_points else self.customers.value(n).at(EACH) for n in nodes]
        codes = [
            np.broadcast_to(np.where(has_flag(key.flags, MISSING), len(key.labels), key.codes), len(copy))
            for key in keys
        ]
        whole, first = number_groups(copy, *codes[: len(level.by)])
        named: list[Bools] = [np.ones(len(copy), dtype=bool)] * len(level.by)
        for at in range(
            len(level.by), len(keys)
        ):  # where one member is silent, the parts are not known: it stays whole
            silent = np.bincount(whole, codes[at] == len(keys[at].labels), len(first)) > 0
            named.append(((common_value(whole, len(first), codes[at]) == NONE) & ~silent)[whole])
            codes[at] = np.where(named[at], codes[at], 0)
        entity, first = number_groups(copy, *codes)

        def ids() -> pl.Series:
            parts = (
                pl.Series([*key.labels, _UNKNOWN]).gather(code[first]) for key, code in zip(keys, codes, strict=True)
            )
            shown = [pl.when(pl.Series(mask[first])).then(part) for mask, part in zip(named, parts, strict=True)]
            return pl.select(pl.concat_str(shown, separator="/", ignore_nulls=True)).to_series()

        flags = values.flags_by(uncertainty.combined(*(key.flags for key in keys[: len(level.by)])), entity, len(first))
        if flags is not None:  # any other entity might hold some of them
            flags = np.where(
                flags == 0,
                np.bitwise_or.reduce(flags) & ~uncertainty.UNKNOWN | uncertainty.MAY_RISE,
                flags | uncertainty.UNKNOWN,
            )
        if of_points:
            return self._of_points(entity, len(first), ids, flags)
        return Entities(len(first), None, lambda: entity, ids, flags)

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

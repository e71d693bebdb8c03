"""The attributes of points and customers: stated in their table, taken from each other, or derived by a formula."""

import weakref
from dataclasses import dataclass
from datetime import date
from functools import cached_property

import numpy as np
import polars as pl

from gridaudit.law.compute import values
from gridaudit.law.compute.columns import filled, read_column
from gridaudit.law.compute.evaluator import DatedRegulation, Scope
from gridaudit.law.compute.grain import EACH, EVERYONE, Grain, RowKind
from gridaudit.law.compute.load_and_energy import LoadAndEnergy
from gridaudit.law.compute.needs import MissingData
from gridaudit.law.compute.uncertainty import MISSING, has_flag, may_rise_for_want_of
from gridaudit.law.compute.values import Value
from gridaudit.law.language.nodes import GroupTotal, Node, Variable
from gridaudit.law.language.regulation import Attribute
from gridaudit.ledger.arrays import NONE, Ints, number_groups
from gridaudit.ledger.ledger import Ledger


@dataclass(frozen=True)
class CustomerClasses:
    """A class is the customers who share a supply and every attribute that is a choice or a yes or no.

    Most quantities are the same for a whole class, so they are worked out once for it, in columns of this `grain`.
    `of_customer` is each customer's class, and `first` is the first customer of each class.
    """

    of_customer: Ints
    first: Ints

    @staticmethod
    def of(ledger: Ledger, attributes: list[str]) -> "CustomerClasses":
        customers = ledger.inventory.customers
        codes = ((customers[name].to_physical().cast(pl.Int32).fill_null(NONE).to_numpy() + 1) for name in attributes)
        of_customer, first = number_groups(ledger.supply_of_customer, *codes)
        if len(first) == len(of_customer):
            of_customer = first = np.arange(len(first))
        return CustomerClasses(of_customer, first)

    @cached_property
    def grain(self) -> Grain:
        if len(self.first) == len(self.of_customer):  # every customer is a class of its own
            return EACH
        return Grain(RowKind.CLASS, self.of_customer, len(self.first))


class PointAttributes(Scope):
    """The scope whose rows are the points, for the formulas that derive their attributes.

    Attributes hold for the whole run, and so read the regulation as it stands at its end. `assumed` says, for each
    attribute that was derived because it was not stated, whether of points or of customers, and of how many.
    """

    def __init__(self, dated: DatedRegulation, ledger: Ledger, loads: LoadAndEnergy) -> None:
        super().__init__(dated)
        self.inventory = ledger.inventory
        self.loads = loads
        self.assumed: dict[str, tuple[str, int]] = {}
        self.customers = CustomerAttributes(self, ledger)

    def of(self, name: str) -> Value:
        """An attribute, by its name."""
        return self.value(_variable(self.dated.regulation.attributes[name]))

    def stated(self, attribute: Attribute) -> Value:
        """What the points table itself says."""
        return read_column(self.inventory.points, attribute.name, attribute.type, self.missing)

    def resolve(self, node: Node) -> Value:
        if isinstance(node, GroupTotal):
            return self.group_total(self.value(node.term), node.by, self.loads.ledger.coverage.period.last)
        assert isinstance(node, Variable)
        if node.source == "builtin":
            return self.loads.of_points_at_end(node.name, self.loads.ledger.coverage.billed)
        return self._attribute(self.dated.regulation.attributes[node.name])

    def group_total(self, term: Value, by: tuple[str, ...], day: date) -> Value:
        """For each point, the sum of `term` over the points in service that day that have the same attributes `by`.

        Only the first attribute must be known. A point that lacks it might belong to any group, so every sum may rise.
        """
        keys, year = [self.of(name) for name in by], self.inventory.year_of_point
        codes = (EACH.expand(np.where(has_flag(key.flags, MISSING), 0, key.codes + 1), len(year)) for key in keys)
        group, first = number_groups(year, *codes)
        counted = np.flatnonzero(self.inventory.in_service(day))
        total = values.sum_by(term.take(counted), group[counted], len(first)).take(group)
        flags, of_counted = keys[0].flags, keys[0].take(counted).flags
        if flags is None or of_counted is None or not of_counted.any():
            return total.flagged(flags)
        return total.flagged(flags | may_rise_for_want_of(of_counted))

    def _attribute(self, attribute: Attribute) -> Value:
        inventory, name = self.inventory, attribute.name
        if name in inventory.customers and (attribute.of == "customer" or name not in inventory.points):
            value, point = self.customers.of(name), inventory.point_of
            if inventory.dates is not None:
                rows = np.flatnonzero(inventory.dates.customers.overlaps(self.loads.ledger.coverage.with_history))
                value, point = value.take(rows), point[rows]
            return shared_by(value, point, inventory.points.height, name, self.missing)
        stated = self.stated(attribute)
        if stated.flags is None or attribute.otherwise is None:
            return stated
        derived = self.value(attribute.otherwise.root)
        self.assumed[name] = "point", _count_assumed(stated, derived, inventory.points.height)
        return filled(stated, derived)


class CustomerAttributes(Scope):
    """The scope whose rows are the customers. A customer's own cell wins over its point's, and that over a formula."""

    def __init__(self, points: PointAttributes, ledger: Ledger) -> None:
        super().__init__(points.dated)
        self.points: PointAttributes = weakref.proxy(points)  # a cycle of references would keep the ledger alive
        self.frame = ledger.inventory.customers
        self._same_in_class = [
            name
            for name, attribute in self.dated.regulation.attributes.items()
            if name in self.frame and attribute.column.kind in ("code", "boolean") and attribute.of != "interruption"
        ]
        self.classes = CustomerClasses.of(ledger, self._same_in_class)
        self.point_of_class = ledger.inventory.point_of[self.classes.first]

    def of(self, name: str) -> Value:
        """An attribute, by its name."""
        return self.value(_variable(self.dated.regulation.attributes[name]))

    def from_points(self, of_points: Value) -> Value:
        """The value of each customer's point."""
        return of_points.take(self.point_of_class).standing_for(self.classes.grain)

    def resolve(self, node: Node) -> Value:
        if not (isinstance(node, Variable) and node.source == "attribute"):
            return self.from_points(self.points.value(node))
        attribute = self.dated.regulation.attributes[node.name]
        stated = self._stated(attribute)
        if stated.flags is not None and node.name in self.points.inventory.points:
            stated = filled(stated, self.from_points(self.points.stated(attribute)))
        if not has_flag(stated.flags, MISSING).any() or attribute.otherwise is None:
            return stated
        derived = self.value(attribute.otherwise.root)
        self.points.assumed[node.name] = "customer", _count_assumed(stated, derived, self.frame.height)
        return filled(stated, derived)

    def _stated(self, attribute: Attribute) -> Value:
        """What the customers table itself says."""
        if attribute.name not in self._same_in_class:
            return read_column(self.frame, attribute.name, attribute.type, self.missing)
        of_first = read_column(self.frame, attribute.name, attribute.type, self.missing, self.classes.first)
        return of_first.standing_for(self.classes.grain)


def shared_by(value: Value, group: Ints, size: int, name: str, missing: MissingData) -> Value:
    """For each of `size` groups, the value that all its members have. It is missing if they differ or there are none.

    `group` is the group of each member, and `name` is that of the attribute.
    """
    if value.grain == EVERYONE:
        return value
    if not len(group):
        return Value(values.ZERO.number, EVERYONE, missing.everywhere(missing.one_value(name)), value.labels)
    value = value.at(EACH)
    any_member = np.full(size, NONE)
    any_member[group] = np.arange(len(group))
    shared = value.take(np.maximum(any_member, 0)).with_flags(values.flags_by(value.flags, group, size))
    is_different = values.compare("!=", value, shared.take(group)).holds
    members_differ = np.bincount(group, EACH.expand(is_different, len(group)), size) > 0
    return shared.flagged(missing.where(members_differ | (any_member == NONE), missing.one_value(name)))


def _variable(attribute: Attribute) -> Variable:
    return Variable("attribute", attribute.name, type=attribute.type)


def _count_assumed(stated: Value, derived: Value, entities: int) -> int:
    """How many entities get a derived value in place of one that they did not state."""
    stated, derived = values.aligned(stated, derived)
    is_assumed = has_flag(stated.flags, MISSING) & ~has_flag(derived.flags, MISSING)
    return int(stated.grain.expand(is_assumed, entities).sum())

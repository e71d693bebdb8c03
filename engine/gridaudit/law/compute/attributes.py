"""The attributes of points and customers: given, inherited or derived."""

import weakref
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gridaudit.law.compute import needs, uncertainty, values
from gridaudit.law.compute.columns import filled, read_column
from gridaudit.law.compute.evaluator import DatedRegulation, Scope
from gridaudit.law.compute.grain import EACH, EVERYONE, Grain, RowKind
from gridaudit.law.compute.load_and_energy import LoadAndEnergy
from gridaudit.law.compute.needs import MissingData
from gridaudit.law.compute.uncertainty import MISSING, has_flag
from gridaudit.law.compute.values import Value
from gridaudit.law.language.nodes import GroupTotal, Node, Variable
from gridaudit.law.language.regulation import Attribute
from gridaudit.ledger.arrays import NONE, Ints, number_groups
from gridaudit.ledger.ledger import Ledger


@dataclass(frozen=True)
class CustomerClasses:
    """Customers who share a supply and every coded attribute.

    Most quantities are the same for a whole class, so they are worked out once for it, in columns of this `grain`.
    """

    of_customer: Ints
    first: Ints

    @cached_property
    def grain(self) -> Grain:
        if len(self.first) == len(self.of_customer):  # every customer is a class of its own
            return EACH
        return Grain(RowKind.CLASS, self.of_customer, len(self.first))


def shared_by(value: Value, group: Ints, size: int, name: str, missing: MissingData) -> Value:
    """For each group, the value that all its members have."""
    if value.grain == EVERYONE:
        return value
    if not len(group):
        return Value(values.ZERO.number, EVERYONE, missing.everywhere(needs.one_value(name)), value.labels)
    value, member = value.at(EACH), np.full(size, NONE)
    member[group] = np.arange(len(group))
    shared = Value(
        value.number.take(np.maximum(member, 0)), EACH, values.flags_by(value.flags, group, size), value.labels
    )
    differs = (
        np.bincount(group, EACH.expand(values.compare("!=", value, shared.take(group)).holds, len(group)), size) > 0
    )
    return shared.flagged(missing.where(differs | (member == NONE), needs.one_value(name)))


def total_by(term: Value, keys: list[Value], copy: Ints) -> Value:
    """For each point, the sum over the points of its copy that have its keys. Only the first key must be known."""
    codes = (np.broadcast_to(np.where(has_flag(key.flags, MISSING), 0, key.codes + 1), len(copy)) for key in keys)
    group, first = number_groups(copy, *codes)
    total, flags = values.sum_by(term, group, len(first)).take(group), keys[0].flags
    if flags is None or not flags.any():
        return total
    return total.flagged(flags | (np.bitwise_or.reduce(flags) & ~uncertainty.UNKNOWN | uncertainty.MAY_RISE))


class PointAttributes(Scope):
    """Attributes hold for the whole run, and so read the regulation as it stands at its end."""

    def __init__(self, dated: DatedRegulation, ledger: Ledger, loads: LoadAndEnergy) -> None:
        super().__init__(dated)
        self.inventory, self.loads = ledger.inventory, loads
        self.assumed: dict[str, tuple[str, int]] = {}
        self.customers = CustomerAttributes(self, ledger)

    def of(self, name: str) -> Value:
        return self.value(Variable("attribute", name, type=self.dated.regulation.attributes[name].type))

    def given(self, attribute: Attribute) -> Value:
        return read_column(self.inventory.points, attribute.name, attribute.type, self.missing)

    def resolve(self, node: Node) -> Value:
        if isinstance(node, GroupTotal):
            return total_by(self.value(node.term), [self.of(name) for name in node.by], self.inventory.year_of_point)
        assert isinstance(node, Variable)
        if node.source == "builtin":
            return self.loads.of_points(node.name, self.loads.ledger.coverage.billed)
        attribute, inventory = self.dated.regulation.attributes[node.name], self.inventory
        if node.name in inventory.customers and (attribute.of == "customer" or node.name not in inventory.points):
            of_customers = self.customers.value(node)
            return shared_by(of_customers, inventory.point_of, inventory.points.height, node.name, self.missing)
        if (given := self.given(attribute)).flags is None or attribute.otherwise is None:
            return given
        derived = self.value(attribute.otherwise.root)
        assumed = has_flag(given.flags, MISSING) & ~has_flag(derived.flags, MISSING)
        self.assumed[node.name] = "point", int(np.broadcast_to(assumed, inventory.points.height).sum())
        return filled(given, derived)


class CustomerAttributes(Scope):
    """A customer's own cell wins over its point's, and that over the regulation's `otherwise`."""

    def __init__(self, points: PointAttributes, ledger: Ledger) -> None:
        super().__init__(points.dated)
        self.points: PointAttributes = weakref.proxy(points)  # a cycle would keep the ledger alive
        self.frame = ledger.inventory.customers
        attributes = self.dated.regulation.attributes.values()
        self.coded = [a.name for a in attributes if a.name in self.frame and a.column.kind in ("code", "boolean")]
        self.coded = [name for name in self.coded if self.dated.regulation.attributes[name].of != "interruption"]
        codes = ((self.frame[name].to_physical().cast(int) + 1).fill_null(0).to_numpy() for name in self.coded)
        of_customer, first = number_groups(ledger.supply_of_customer, *codes)
        if len(first) == len(of_customer):
            of_customer = first = np.arange(len(first))
        self.classes = CustomerClasses(of_customer, first)
        self.point_of_class = ledger.inventory.point_of[first]

    def from_points(self, of_points: Value) -> Value:
        """The value of each customer's point."""
        return of_points.take(self.point_of_class).standing_for(self.classes.grain)

    def resolve(self, node: Node) -> Value:
        if not (isinstance(node, Variable) and node.source == "attribute"):
            return self.from_points(self.points.value(node))
        attribute = self.dated.regulation.attributes[node.name]
        if node.name in self.coded:
            value = read_column(self.frame, node.name, attribute.type, self.missing, self.classes.first)
            value = value.standing_for(self.classes.grain)
        else:
            value = read_column(self.frame, node.name, attribute.type, self.missing)
        if value.flags is not None and node.name in self.points.inventory.points:
            value = filled(value, self.from_points(self.points.given(attribute)))
        if not has_flag(value.flags, MISSING).any() or attribute.otherwise is None:
            return value
        value, derived = values.aligned(value, self.value(attribute.otherwise.root))
        assumed = has_flag(value.flags, MISSING) & ~has_flag(derived.flags, MISSING)
        self.points.assumed[node.name] = "customer", int(value.grain.expand(assumed, self.frame.height).sum())
        return filled(value, derived)

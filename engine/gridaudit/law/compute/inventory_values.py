"""What the inventory says of the entities of a level: their attributes, their size and their energy."""

from dataclasses import replace
from fractions import Fraction

from gridaudit.law.compute import values
from gridaudit.law.compute.attributes import shared_by
from gridaudit.law.compute.entities import EntityIndex
from gridaudit.law.compute.values import Value
from gridaudit.law.language.nodes import Variable
from gridaudit.law.language.regulation import Level
from gridaudit.law.language.vocabulary import WEIGHTS
from gridaudit.model.periods import Period


def attribute(entity_index: EntityIndex, level: Level, node: Variable) -> Value:
    """A group has an attribute only if all its members share it."""
    entities, missing = entity_index.entities(level), entity_index.dated.missing
    if level.kind == "customer":
        return entity_index.customers.value(node)
    is_of_points = entity_index.dated.regulation.attributes[node.name].of == "point"
    if level.kind == "point" or (level.kind == "supply" and is_of_points):
        return entity_index.points.value(node).take(entity_index.ledger.point_of_supply[: entities.size])
    if entities.of_point is not None and is_of_points:
        return shared_by(entity_index.points.value(node), entities.of_point, entities.size, node.name, missing)
    of_customers = entity_index.customers.value(node)
    return shared_by(of_customers, entities.of_customer(), entities.size, node.name, missing)


def builtin(entity_index: EntityIndex, level: Level, node: Variable, days: Period) -> Value:
    loads, entities, name = entity_index.loads, entity_index.entities(level), node.name
    scalars: dict[str, Fraction | int] = {
        "period_hours": loads.hours(days),
        "year": days.last.year,
        "month": days.last.month,
    }
    if name in scalars:
        return values.constant(scalars[name])
    if name in WEIGHTS.values():
        if level.kind == "customer":
            return entity_index.customers.from_points(loads.of_points(name, days))
        members = entity_index.members(level)
        return values.sum_by(entity_index.weight(members, name, days), members.entity, entities.size)
    if entity_index.inventory.points_as_customers and level.kind != "customer":
        hours = values.constant(loads.hours(days) if name == "energy_kwh" else 1)
        return values.multiply(builtin(entity_index, level, replace(node, name="average_kw"), days), hours)
    each = loads.energy(days) if name == "energy_kwh" else loads.mean_kw(days)
    return each if level.kind == "customer" else values.sum_by(each, entities.of_customer(), entities.size)

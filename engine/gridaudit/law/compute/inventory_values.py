"""What the inventory says of the entities of any level: their attributes, their size and their energy."""

from gridaudit.law.compute import values
from gridaudit.law.compute.attributes import shared_by
from gridaudit.law.compute.entities import EntityIndex
from gridaudit.law.compute.values import Value
from gridaudit.law.language.regulation import Level
from gridaudit.model.periods import Period


def attribute(index: EntityIndex, level: Level, name: str) -> Value:
    """A group has an attribute only if all its members share it."""
    if level.kind == "customer":
        return index.customers.of(name)
    entities, missing = index.entities(level), index.dated.missing
    is_of_points = index.dated.regulation.attributes[name].of == "point"
    if level.kind == "point":
        return index.points.of(name)
    if level.kind == "supply" and is_of_points:
        return index.points.of(name).take(index.ledger.point_of_supply)
    if entities.of_point is not None and is_of_points:
        return shared_by(index.points.of(name), entities.of_point, entities.size, name, missing)
    return shared_by(index.customers.of(name), entities.of_customer(), entities.size, name, missing)


def builtin(index: EntityIndex, level: Level, name: str, days: Period) -> Value:
    """One of the names that the language gives every entity, in a window of these days."""
    match name:
        case "period_hours":
            return values.constant(index.loads.hours(days))
        case "year":
            return values.constant(days.last.year)
        case "month":
            return values.constant(days.last.month)
        case "energy_kwh" | "mean_kw":
            return _consumption(index, level, name, days)
    return _weight(index, level, name, days)


def _weight(index: EntityIndex, level: Level, name: str, days: Period) -> Value:
    """`customers`, `kva`, `transformers` or `average_kw`. For a customer, it is that of its whole point."""
    if level.kind == "customer":
        return index.customers.from_points(index.loads.of_points(name, days))
    members = index.members(level)
    return values.sum_by(index.weight(members, name, days), members.entity, members.size)


def _consumption(index: EntityIndex, level: Level, name: str, days: Period) -> Value:
    """`energy_kwh` or `mean_kw`: the sum over the customers or, if there is no table of them, from the points' load."""
    loads = index.loads
    if index.inventory.points_as_customers and level.kind != "customer":
        mean_kw = _weight(index, level, "average_kw", days)
        return values.multiply(mean_kw, values.constant(loads.hours(days) if name == "energy_kwh" else 1))
    of_customers = loads.energy(days) if name == "energy_kwh" else loads.mean_kw(days)
    if level.kind == "customer":
        return of_customers
    entities = index.entities(level)
    return values.sum_by(of_customers, entities.of_customer(), entities.size)

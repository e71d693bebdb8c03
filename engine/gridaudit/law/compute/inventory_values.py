"""What the inventory says of the entities of any level: their attributes, their size and their energy."""

from gridaudit.law.compute import dated_values, values
from gridaudit.law.compute.attributes import shared_by
from gridaudit.law.compute.dated_entities import DatedEntities
from gridaudit.law.compute.entities import EntityIndex
from gridaudit.law.compute.values import Value
from gridaudit.law.language.regulation import Level
from gridaudit.law.language.vocabulary import MEAN_SIZES
from gridaudit.model.periods import Period


def attribute(index: EntityIndex, level: Level, name: str, dated: DatedEntities | None) -> Value:
    """A group has an attribute only if all its members share it. `dated` is given if the inventory is."""
    if level.kind == "customer":
        return index.customers.of(name)
    entities, missing = index.entities(level), index.dated.missing
    is_of_points = index.dated.regulation.attributes[name].of == "point"
    if level.kind == "point":
        return index.points.of(name)
    if level.kind == "supply" and is_of_points:
        return index.points.of(name).take(index.ledger.point_of_supply)
    if dated and level.kind != "supply":
        return dated_values.group_attribute(dated, name)
    if entities.of_point is not None and is_of_points:
        return shared_by(index.points.of(name), entities.of_point, entities.size, name, missing)
    return shared_by(index.customers.of(name), entities.of_customer(), entities.size, name, missing)


def builtin(index: EntityIndex, level: Level, name: str, days: Period, dated: DatedEntities | None) -> Value:
    """One of the names that the language gives every entity, in a window of these days."""
    match name:
        case "period_hours":
            return values.constant(index.loads.hours(days))
        case "year":
            return values.constant(days.last.year)
        case "month":
            return values.constant(days.last.month)
        case "days_connected" | "months_connected" if dated:
            return dated.time_connected(days, in_months=name == "months_connected")
        case "period_days" | "days_connected":
            return values.constant(days.days)
        case "period_months" | "months_connected":
            return values.constant(len(days.months))
        case "supply_changes":
            return dated_values.supply_changes(dated, days) if dated else values.ZERO
        case "energy_kwh" | "mean_kw":
            return dated_values.consumption(dated, name, days) if dated else _consumption(index, level, name, days)
    if not dated:
        return _weight(index, level, MEAN_SIZES.get(name, name), days)
    if name in MEAN_SIZES:
        return dated_values.mean_size(dated, MEAN_SIZES[name], days)
    return dated_values.size(dated, name, days)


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

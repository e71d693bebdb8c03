"""What a dated inventory says of the entities of any level: their attributes, their size and their energy."""

import numpy as np

from gridaudit.law.compute import values
from gridaudit.law.compute.attributes import shared_by
from gridaudit.law.compute.dated_entities import DatedEntities, month_numbers
from gridaudit.law.compute.dated_loads import DatedLoadAndEnergy
from gridaudit.law.compute.grain import EACH
from gridaudit.law.compute.values import ONE, ZERO, Value
from gridaudit.ledger.arrays import Ints
from gridaudit.ledger.row_dates import day_number
from gridaudit.model.periods import Period


def group_attribute(entities: DatedEntities, name: str) -> Value:
    """A group has an attribute if all share it who are its members on its last day in the period."""
    index, dates = entities.index, _loads(entities).dates
    if entities.is_of_points and index.dated.regulation.attributes[name].of == "point":
        value, rows, entity = index.points.of(name), dates.points, entities.of_row
    else:
        value, rows, entity = index.customers.of(name), dates.customers, entities.of_customer
    members, _ = entities.on_last_day(rows, entity, entities.days)
    return shared_by(value.take(members), entity[members], entities.size, name, index.dated.missing)


def size(entities: DatedEntities, name: str, days: Period) -> Value:
    """`customers`, `kva`, `transformers` or `average_kw` on the last of the days, or on the entity's own last day."""
    index, loads = entities.index, _loads(entities)
    if entities.level.kind == "supply":
        return loads.of_supplies(name, days)
    if entities.level.kind == "customer":
        day = loads.dates.customers.take(index.classes.first).nearest_day(days.last)
        points = loads.dates.points
        point = index.customers.point_of_class
        then = points.find(points.owner[point], np.full(len(point), day_number(days.last)))
        is_before_row = (day > day_number(days.last)) & (then >= 0)  # as when an earlier month is asked for
        point, day = np.where(is_before_row, then, point), np.where(is_before_row, day_number(days.last), day)
        return loads.of_points_on(name, point, day, days).standing_for(index.classes.grain)
    rows, day = entities.on_last_day(entities.rows, entities.of_row, days)
    if entities.is_of_points:
        weight = loads.of_points_on(name, rows, day, days)
    else:
        share = loads.share_on_day(name, index.inventory.point_of[rows], day, days)
        weight = values.multiply(loads.of_customers(name, days, rows), share)
    return values.sum_by(weight, entities.of_row[rows], entities.size)


def mean_size(entities: DatedEntities, name: str, days: Period) -> Value:
    """The mean of the sizes at the ends of the months in which the entity had anything connected."""
    total = months = ZERO
    for month in days.months:
        is_connected = values.of_array(entities.is_connected(month), EACH)
        total = values.add(total, values.choose(is_connected, size(entities, name, month), ZERO))
        months = values.add(months, is_connected)
    return values.divide(total, values.greater(months, ONE), entities.index.dated.missing)


def supply_changes(entities: DatedEntities, days: Period) -> Value:
    """How often a customer changed point, feeder or voltage within the days. A group has the changes that end in it."""
    inventory, dates = entities.index.inventory, _loads(entities).dates
    rows = np.flatnonzero(dates.customers.overlaps(days))
    follows = np.flatnonzero(np.diff(dates.customers.owner[rows]) == 0)
    before, after = rows[follows], rows[follows + 1]
    old_point, new_point = dates.point_of[before], dates.point_of[after]
    differs = dates.points.owner[old_point] != dates.points.owner[new_point]
    for frame, old, new in ((inventory.points, old_point, new_point), (inventory.customers, before, after)):
        for column in frame.select(name for name in ("feeder", "voltage") if name in frame):
            differs |= (column.gather(old) != column.gather(new)).fill_null(False).to_numpy()
    if not differs.any():
        return ZERO
    return values.of_array(np.bincount(entities.of_customer[after[differs]], minlength=entities.size), EACH)


def size_at_month_end(entities: DatedEntities, name: str, days: Period, entity: Ints, day: Ints) -> Value:
    """The size of each of these entities at the end of the month of each day, or of the nearest of `days`."""
    month_of = month_numbers(np.clip(day, day_number(days.first), day_number(days.last)))
    result = ONE
    for number, month in enumerate(days.months, int(month_numbers(np.array([day_number(days.first)]))[0])):
        if (is_then := month_of == number).any():
            result = values.choose(values.of_array(is_then, EACH), size(entities, name, month).take(entity), result)
    return result


def consumption(entities: DatedEntities, name: str, days: Period) -> Value:
    """`energy_kwh` is consumed wherever a customer is each day. `mean_kw` of a group is that of its last day."""
    loads, dates = _loads(entities), _loads(entities).dates
    if entities.index.inventory.points_as_customers and entities.level.kind != "customer":
        if name == "mean_kw":
            return size(entities, "average_kw", days)
        load = loads.of_points("average_kw", days)
        if not entities.is_of_points and entities.level.kind != "supply":
            load = load.take(dates.point_of)
        energy = values.multiply(load, loads.hours_connected(entities.rows, days))
        return values.sum_by(energy, entities.of_row, entities.size)
    if name == "energy_kwh":
        has_whole_cells = entities.level.kind == "customer" and days == entities.days and not entities.is_parted
        energy = loads.energy_of_whole_customers(days) if has_whole_cells else loads.energy(days)
        return values.sum_by(energy, entities.of_customer, entities.size)
    if entities.level.kind == "customer":
        return loads.mean_kw(days)
    rows, _ = entities.on_last_day(dates.customers, entities.of_customer, days)
    return values.sum_by(loads.load(days).take(rows), entities.of_customer[rows], entities.size)


def _loads(entities: DatedEntities) -> DatedLoadAndEnergy:
    assert isinstance(entities.index.loads, DatedLoadAndEnergy)
    return entities.index.loads

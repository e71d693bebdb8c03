"""Copies of some points, with their customers and their rows of the log, laid end to end as one inventory."""

from dataclasses import dataclass, replace

import numpy as np

from gridaudit.ledger.arrays import NONE, Groups, Ints, expand_ranges, mask_of, number_groups, sorted_unique
from gridaudit.ledger.inventory import Inventory
from gridaudit.ledger.log import Log
from gridaudit.ledger.row_dates import InventoryDates, RowDates


@dataclass(frozen=True)
class Extract:
    """The copies are kept apart as simulated years are. `source_row` is where each row of the log was copied from."""

    inventory: Inventory
    log: Log
    source_row: Ints
    copy_of_row: Ints


def extract(inventory: Inventory, log: Log, copy: Ints, point: Ints) -> Extract:
    """Each `point` in its `copy`. The pairs are distinct and sorted, and the copies are numbered without gaps."""
    point_of, customer = _copied(inventory.point_of, point, inventory.points.height)
    keys = copy[point_of] * inventory.customers.height + customer
    order = np.argsort(keys)
    point_of, customer, keys = point_of[order], customer[order], keys[order]
    readings = inventory.readings
    if readings is not None:
        reader, reading = _copied(readings["customer"].to_numpy(), customer, inventory.customers.height)
        readings = readings[reading].with_columns(customer=reader)
        if inventory.dates is not None:
            numbers, _ = number_groups(copy[point_of[reader]], readings["reading"].to_numpy())
            readings = readings.with_columns(reading=numbers)
    copied = replace(
        inventory,
        points=inventory.points[point],
        customers=inventory.customers[customer],
        point_of=point_of,
        readings=readings,
        simulated_years=int(copy[-1]) + 1,
        copy_of_point=copy,
        dates=inventory.dates and _copied_dates(inventory.dates, copy, point, customer, point_of),
    )

    places, source_place, copy_of_place = _copied_places(log.places, inventory.points.height, copy, point)
    place, row = _copied(log.place, source_place, log.places.size)
    in_order = np.lexsort((row, copy_of_place[place]))  # the order of rows breaks the last ties between overlaps
    place, row = place[in_order], row[in_order]
    named = log.customer[row]
    if (is_named := named != NONE).any():
        wanted = copy_of_place[place] * inventory.customers.height + named
        named = np.where(is_named, np.searchsorted(keys, wanted), NONE)
    return Extract(
        copied,
        replace(log.rows(row), place=place, customer=named, places=places, taken_from=(log, row)),
        row,
        copy_of_place[place],
    )


def with_related_points(inventory: Inventory, copy: Ints, point: Ints) -> tuple[Ints, Ints]:
    """These pairs, and those that the same customers need in a dated inventory: wherever else they have been."""
    dates, points = inventory.dates, inventory.points.height
    if dates is None:
        return copy, point
    pair, row = _rows_of_same_owner(dates.points, point)
    copy, point = np.divmod(sorted_unique(copy[pair] * points + row), points)
    pair, customer = _copied(inventory.point_of, point, points)
    of_customer, row = _rows_of_same_owner(dates.customers, customer)
    copy, point = np.append(copy, copy[pair][of_customer]), np.append(point, inventory.point_of[row])
    return np.divmod(sorted_unique(copy * points + point), points)


def _rows_of_same_owner(dates: RowDates, rows: Ints) -> tuple[Ints, Ints]:
    owner = dates.owner[rows]
    return expand_ranges(dates.offsets[owner], dates.offsets[owner + 1])


def _copied_dates(dates: InventoryDates, copy: Ints, point: Ints, customer: Ints, point_of: Ints) -> InventoryDates:
    """An id is another owner in each copy."""

    def copied(rows: RowDates, in_copy: Ints) -> RowDates:
        return replace(rows, owner=number_groups(in_copy, rows.owner)[0])

    return replace(
        dates,
        points=copied(dates.points.take(point), copy),
        customers=copied(dates.customers.take(customer), copy[point_of]),
        point_of=point_of,
        table_row=number_groups(copy[point_of], dates.table_row[customer])[0],
    )


def _copied(owner: Ints, copied_owners: Ints, owners: int) -> tuple[Ints, Ints]:
    """Each item once for every copy of its `owner`: the position of that copy in `copied_owners`, and the item."""
    items = np.flatnonzero(mask_of(copied_owners, owners)[owner])
    return Groups.of(owner[items], owners, items).expand(copied_owners)


def _copied_places(places: Groups, points: int, copy: Ints, point: Ints) -> tuple[Groups, Ints, Ints]:
    """What each copy has of each place, the points first; with the source and the copy of each of these places."""
    larger, member = places.expand(np.arange(points, places.size))
    new_member, pair = _copied(member, point, points)
    number, first = number_groups(copy[new_member], larger[pair])
    own = np.arange(len(point))
    return (
        Groups.of(np.append(own, len(point) + number), len(point) + len(first), np.append(own, new_member)),
        np.append(point, points + larger[pair][first]),
        np.append(copy, copy[new_member][first]),
    )

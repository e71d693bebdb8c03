"""Where the rows of a log are when the inventory changes: at what was connected there on the day of their start."""

import numpy as np

from gridaudit.ledger.arrays import NONE, Groups, Ints, number_groups
from gridaudit.ledger.row_dates import EARLIEST, InventoryDates


def places_on_their_days(
    dates: InventoryDates, place: Ints, customer: Ints, places: Groups, day: Ints
) -> tuple[Ints, Ints, Groups]:
    """The `place` and `customer` of each row, and the places, as `Log` has them.

    In those given, a point or a customer is any row of its id, and a feeder or a device holds the rows of all dates.
    Now they are the rows of the day, and each feeder or device is a place of its own on each day. A row for a point or
    a customer that is not connected that day gets the last place, which is empty.
    """
    points, place, customer = len(dates.points.owner), place.copy(), customer.copy()
    at_group, at_point = np.flatnonzero(place >= points), np.flatnonzero((place < points) & (customer == NONE))
    at_customer = np.flatnonzero(customer != NONE)

    place[at_point] = dates.points.find(dates.points.owner[place[at_point]], day[at_point])
    customer[at_customer] = dates.customers.find(dates.customers.owner[customer[at_customer]], day[at_customer])
    place[at_customer] = np.append(dates.point_of, NONE)[customer[at_customer]]

    group, first = number_groups(place[at_group], day[at_group] - EARLIEST)
    of_group, point = places.expand(place[at_group][first])
    is_connected = dates.points.holds_on(day[at_group][first][of_group], point)
    place[at_group], nowhere = points + group, points + len(first)
    owner = np.concatenate([np.arange(points), points + of_group[is_connected]])
    members = np.concatenate([np.arange(points), point[is_connected]])
    return np.where(place == NONE, nowhere, place), customer, Groups.of(owner, nowhere + 1, members)

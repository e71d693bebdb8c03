"""Feeders that no row of the log names, although others of their size have many."""

import numpy as np
import polars as pl
from polars import col

from gridaudit.ledger.arrays import Bools, Floats, mask_of
from gridaudit.ledger.inventory import Inventory
from gridaudit.ledger.ledger import Coverage
from gridaudit.ledger.log import Log

_FEWEST_DAYS = 6
_INCREDIBLE_DAYS = 18  # a feeder four times as reliable as the others would still have had some, 99 times in 100
_MOST_OF_NETWORK = 0.75


def silent_feeders(inventory: Inventory, log: Log, coverage: Coverage) -> tuple[str, ...]:
    """Those that are implausibly silent in the period, in alphabetical order."""
    if "feeder" not in inventory.points:
        return ()
    first, after = coverage.instants(coverage.known(coverage.period))
    is_inside = (log.start >= first) & (log.start < after)
    place, point = log.places.pairs()
    feeder_of_point = inventory.points["feeder"]
    places = pl.DataFrame({"place": place, "feeder": feeder_of_point.gather(point)}).drop_nulls()
    is_named = mask_of(log.place[is_inside], log.places.size)
    if places.filter(is_named[places["place"].to_numpy()])["feeder"].n_unique() == places["feeder"].n_unique():
        return ()

    rows = pl.DataFrame({"place": log.place[is_inside], "day": coverage.local(log.start[is_inside]).dt.date()})
    days = rows.unique().join(places.unique(), on="place").group_by("feeder").agg(days=col("day").n_unique())
    sizes = inventory.points.drop_nulls("feeder").group_by("feeder").agg(points=col("id").n_unique())
    feeders = sizes.join(days, on="feeder", how="left").select("feeder", col("points", "days").fill_null(0).cast(float))
    is_implausible = implausibly_silent(feeders["days"].to_numpy(), feeders["points"].to_numpy())
    return tuple(feeders["feeder"].filter(is_implausible).sort())


def implausibly_silent(days_with_rows: Floats, points: Floats) -> Bools:
    """A feeder with no row is measured against the median of the others, in days with rows for each point.

    Where the silent feeders make up most of the network, as when one sheet of many was read, they count as one.
    """
    is_silent = days_with_rows == 0
    if days_with_rows.sum() < _FEWEST_DAYS:
        return np.zeros(len(points), dtype=bool)
    # The others are known to have a first day, or they would not be among the others. So it is no evidence.
    rate = np.median((days_with_rows[~is_silent] - 1) / points[~is_silent])
    silent_points = points[is_silent].sum()
    size = silent_points if silent_points >= _MOST_OF_NETWORK * points.sum() else points
    is_implausible: Bools = is_silent & (rate * size >= _INCREDIBLE_DAYS)
    return is_implausible

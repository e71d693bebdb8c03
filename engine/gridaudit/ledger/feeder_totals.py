"""The customer interruptions and customer hours of a log, by feeder. No regulation has a say in them."""

import numpy as np
import polars as pl

from gridaudit.ledger.arrays import HOUR, NONE, Bools, common_value
from gridaudit.ledger.ledger import Ledger

_NO_FEEDER = 0


def feeder_totals(ledger: Ledger, chosen: Bools) -> pl.DataFrame:
    """For each feeder of the points table, the sums over the `chosen` interruptions.

    The columns are `id`, `customers` served on the last day, `customer_interruptions` and `customer_hours`. A sum is
    empty where a count is missing. A counted row that spans feeders cannot be shared among them: it is in the first
    row, which has no `id`, together with the points that name no feeder.
    """
    points, places = ledger.inventory.points, ledger.log.places
    names = points.get_column("feeder", default=pl.repeat(None, points.height, dtype=pl.String, eager=True))
    ids = pl.concat([names.clear(1), names.drop_nulls().unique().sort()])
    feeder_of_point = names.rank("dense").cast(pl.Int64).fill_null(_NO_FEEDER).to_numpy()
    place, point = places.pairs()
    feeder_of_place = np.maximum(common_value(place, places.size, feeder_of_point[point]), _NO_FEEDER)

    supply = ledger.supply[chosen]
    feeder = np.where(
        supply == NONE,
        feeder_of_place[ledger.log.place[ledger.log_row[chosen]]],
        feeder_of_point[ledger.point_of_supply[supply]],
    )
    hit, hours = ledger.customers_hit()[chosen], (ledger.end - ledger.start)[chosen] / HOUR
    served = ledger.inventory.customers_served(ledger.coverage.period.last)
    size = len(ids)
    sums = {
        "customers": np.bincount(feeder_of_point, served, size),
        "customer_interruptions": np.bincount(feeder, hit, size),
        "customer_hours": np.bincount(feeder, hit * hours, size),
    }
    return pl.DataFrame(sums).cast(pl.Float64).fill_nan(None).select(ids.alias("id"), pl.all())

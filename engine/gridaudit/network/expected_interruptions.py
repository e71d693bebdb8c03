"""The interruptions to expect at each point, kept apart by cause and by how long they last."""

import numpy as np
import polars as pl

from gridaudit.ledger.arrays import Floats, sorted_unique, sum_by_group
from gridaudit.network.location.hours import location_hours
from gridaudit.network.network import Network
from gridaudit.network.prediction import fault_contributions, sum_over_points
from gridaudit.network.restoration.outage_ranges import restore

# Round durations, at which a threshold may lie. No mean is taken across one, and each is a band of its own.
_EDGES_MIN = np.array([0, 1, 2, 3, 4, 5, 10, 15, 30, *(60 * h for h in (1, 2, 3, 4, 6, 8, 12, 24, 48, 72))])
_BANDS = 2 * len(_EDGES_MIN) + 1


def expected_interruptions(network: Network) -> pl.DataFrame:
    """`point`, `cause`, `rate` a year and mean `hours`. Momentary interruptions are among them."""
    restoration, cause = restore(network), network.faults["cause"]
    ranges, cause_number = len(restoration.ranges.start), cause.to_physical().to_numpy().astype(np.int64)
    sums: dict[int, Floats] = {}
    for batch in fault_contributions(network, restoration, location_hours(network)):
        minutes = np.round(batch.hours * 60, 6)
        band = np.searchsorted(_EDGES_MIN, minutes) + np.searchsorted(_EDGES_MIN, minutes, "right")
        kinds = cause_number[batch.fault] * _BANDS + band
        for kind in sorted_unique(kinds).tolist():
            own = kinds == kind
            added = [
                sum_by_group(batch.range_row[own], each[own], ranges) for each in (batch.rate, batch.rate * batch.hours)
            ]
            sums[kind] = sums.get(kind, 0) + np.array(added)
    schema = {"point": pl.String(), "cause": cause.dtype, "rate": pl.Float64(), "hours": pl.Float64()}
    found = [pl.DataFrame(schema=schema)]
    for kind, by_span in sorted(sums.items()):
        rate, hours = (sum_over_points(restoration.ranges, each, network.points.height) for each in by_span)
        hit = np.flatnonzero(rate > 0)
        name = cause[int(np.argmax(cause_number == kind // _BANDS))]
        columns = {"point": network.points["id"].gather(hit), "rate": rate[hit], "hours": hours[hit] / rate[hit]}
        found.append(pl.DataFrame(columns).with_columns(cause=pl.lit(name, cause.dtype)).select(*schema))
    return pl.concat(found)

"""The ledger as a table for a user: every interruption, once overlapping rows of the log are merged."""

import numpy as np
import polars as pl
from polars import col

from gridaudit.ledger.arrays import HOUR, NONE, Ints
from gridaudit.ledger.ledger import Ledger, with_less_inherited
from gridaudit.model.audit_tables import CAUSES

_LOCAL_TIME = "%Y-%m-%d %H:%M:%S"


def ledger_table(ledger: Ledger) -> pl.DataFrame:
    """A row for each interruption at each point, in the order of their starts.

    A customer whom some row of the log names alone has rows of its own, and is not among the `customers` of its
    point's rows. A counted row has a `point` only if the log gives it one.
    """
    ledger = with_less_inherited(ledger, None)
    log, inventory, is_counted = ledger.log, ledger.inventory, ledger.supply == NONE
    points = inventory.points.height
    place = log.place[ledger.log_row]
    point = np.where(is_counted, np.where(place < points, place, NONE), ledger.point_of_supply[ledger.supply])
    customer_of_supply = np.concatenate([np.full(points, NONE), ledger.separate_customers])
    customer = np.where(is_counted, NONE, customer_of_supply[ledger.supply])
    links, written = ledger.links, log.locate(ledger.log_row)
    rows_of_link = 1 + np.bincount(links.merged_at_place.leader, minlength=len(log.start))[links.row]
    rows_merged = np.bincount(links.interruption + 1, rows_of_link, len(ledger.start) + 1)[1:]
    customers = pl.Series(ledger.customers_hit(), nan_to_null=True)  # a mean number of them need not be whole
    table = pl.DataFrame(
        {
            "point": _ids(inventory.points, point),
            "customer": _ids(inventory.customers, customer),
            "start": ledger.coverage.local(ledger.start).dt.strftime(_LOCAL_TIME),
            "end": ledger.coverage.local(ledger.end).dt.strftime(_LOCAL_TIME),
            "hours": (ledger.end - ledger.start) / HOUR,
            "overrun_hours": ledger.overrun / HOUR,
            "cause": pl.Series(CAUSES).gather(log.cause[ledger.log_row]),
            "event": log.frame["event"].gather(ledger.log_row),
            "customers": customers.cast(pl.Int64) if (customers == customers.floor()).all() else customers,
            "counted": is_counted,
            "row": written["row"],
            "log_rows": rows_merged.astype(np.int64),
            "file": written["file"],
            "sheet": written["sheet"],
        }
    )
    in_order = np.lexsort((ledger.log_row, ledger.supply, ledger.start))
    return table[in_order].with_columns(col("hours", "overrun_hours").round(9))


def _ids(frame: pl.DataFrame, rows: Ints) -> pl.Series:
    """Empty where the row is NONE."""
    return frame["id"].gather(pl.Series(rows).replace(NONE, None))

"""The columns of the inventory that credits and letters carry along, such as the holder's name."""

from datetime import date

import numpy as np
import polars as pl

from gridaudit.ledger.inventory import Inventory
from gridaudit.ledger.row_dates import day_number
from gridaudit.model.errors import InputError, did_you_mean
from gridaudit.model.messages import msg
from gridaudit.model.table import ROW, Table
from gridaudit.read.headers import header_positions
from gridaudit.read.scenario import Scenario


def carried_columns(scenario: Scenario, inventory: Inventory, last_day: date) -> pl.DataFrame:
    """`id`, and a column of text for each of `billing.columns`, with one row for each customer.

    A dated customer has the cells of its last row up to that day, or of its first if it was connected later. A column
    that the customers table lacks may be one of the points.
    """
    rows = np.arange(inventory.customers.height)
    if inventory.dates is not None:
        dates = inventory.dates.customers
        begun = np.bincount(dates.owner, dates.first <= day_number(last_day), dates.owners).astype(np.int64)
        rows = (dates.offsets[:-1] + np.maximum(begun - 1, 0))[np.diff(dates.offsets) > 0]
    columns = [inventory.customers["id"].gather(rows)]
    for header in dict.fromkeys(scenario.settings.billing.columns if scenario.settings.billing else ()):
        if header != "id":
            columns.append(_as_text(_column(scenario, inventory, header).gather(rows)).alias(header))
    return pl.DataFrame(columns)


def _column(scenario: Scenario, inventory: Inventory, header: str) -> pl.Series:
    """The cells under a header, or under our name for it, for each row of the customers."""
    points = inventory.tables[0]
    of_points = _names(points, inventory.points)
    of_customers = {} if inventory.points_as_customers else _names(inventory.tables[1], inventory.customers)
    if name := _named(header, of_customers):
        return inventory.points["id"].gather(inventory.point_of) if name == "point" else inventory.customers[name]
    if name := _named(header, of_points):
        return inventory.points[name].gather(inventory.point_of)
    file = (points if inventory.points_as_customers else inventory.tables[1]).file
    message = msg("billing: {file} has no column {header}", file=file, header=header)
    remedy = did_you_mean(header, of_customers | of_points)
    raise InputError(scenario.problem(["billing", "columns"], message, remedy, code="unknown_billing_column"))


def _names(table: Table, frame: pl.DataFrame) -> dict[str, str]:
    """The frame's name for each column, by that name and by its header in the file."""
    own = {name: name for name in table.frame.columns if name != ROW and (name in frame or name == "point")}
    headers = {header: name for part in table.origin.parts for name, header in part.headers.items() if name in own}
    return own | headers


def _named(header: str, names: dict[str, str]) -> str | None:
    found = header_positions(header, list(names))
    return list(names.values())[found[0]] if found else None


def _as_text(cells: pl.Series) -> pl.Series:
    texts = cells.cast(pl.String)
    return texts.str.strip_suffix(".0") if cells.dtype.is_float() else texts

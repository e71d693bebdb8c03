"""A dated inventory as it stands on one day, for the studies of a network, which have no dates of their own."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

import numpy as np
import polars as pl
from polars import col

from gridaudit.ledger.arrays import Bools, Floats, Ints, mask_of
from gridaudit.ledger.inventory import Inventory, read_inventory
from gridaudit.ledger.row_dates import EARLIEST, LATEST, InventoryDates, day_number, day_numbers, day_of
from gridaudit.model.audit_tables import DATED_COLUMNS
from gridaudit.model.columns import Column
from gridaudit.model.messages import joined
from gridaudit.model.periods import Period
from gridaudit.model.table import Note, Table, raise_row_errors
from gridaudit.read.scenario import Scenario


def read_snapshot(scenario: Scenario, attributes: Sequence[Column] = (), points: Table | None = None) -> Inventory:
    """Those connected on the period's last day or, with no period, after the last change. A note says which day.

    They are taken to be connected all the time, so the energy of one who was not is projected to the whole period.
    """
    inventory = read_inventory(scenario, attributes, points)
    raise_row_errors(inventory.tables)
    dates, period = inventory.dates, scenario.settings.period
    if dates is None:
        return inventory
    day = _day_taken(dates, period)
    in_service, customers = (np.flatnonzero(rows.holds_on(day)) for rows in (dates.points, dates.customers))
    point_of = np.searchsorted(in_service, inventory.point_of[customers])
    point_rows = inventory.points[in_service].drop(DATED_COLUMNS, strict=False)
    customer_rows, readings = inventory.customers[customers], None
    if not inventory.points_as_customers:
        point_rows = point_rows.with_columns(customers=np.bincount(point_of, minlength=len(in_service)))
        energy, readings = _whole_period_energy(inventory, dates, customers, period)
        customer_rows = customer_rows.drop(DATED_COLUMNS, strict=False).with_columns(energy_kwh=energy)
    table, *others = inventory.tables
    note = Note("inventory_of_one_day", table.file, len(in_service), detail=joined([day_of(day)]))
    tables = (replace(table, frame=point_rows, notes=(*table.notes, note)), *others)
    return Inventory(point_rows, customer_rows, point_of, inventory.points_as_customers, readings, tables)


def _day_taken(dates: InventoryDates, period: Period | None) -> int:
    """It is never after the last point has gone, nor before the first has come."""
    if period is None:
        edges = np.concatenate([dates.points.first, dates.points.after, dates.customers.first, dates.customers.after])
        day = int(edges[(edges > EARLIEST) & (edges < LATEST)].max(initial=0))
    else:
        day = day_number(period.last)
    return int(np.clip(day, dates.points.first.min(), dates.points.after.max() - 1))


def _whole_period_energy(
    inventory: Inventory, dates: InventoryDates, customers: Ints, period: Period | None
) -> tuple[pl.Series, pl.DataFrame | None]:
    """The `energy_kwh` of these customers, and the readings of those who were connected throughout."""
    owner = dates.customers.owner
    first, after = dates.customers.within(period or Period(date.min, date.max))
    is_connected = after > first
    stated = inventory.customers.get_column("energy_kwh", default=pl.repeat(None, len(owner), eager=True))
    rows_of_cell = np.bincount(dates.table_row, is_connected)[dates.table_row]
    shares = np.where(is_connected, stated.cast(pl.Float64).to_numpy() / np.maximum(rows_of_cell, 1), 0)
    energy, days = np.bincount(owner, shares).astype(np.float64), np.bincount(owner, after - first)
    is_throughout: Bools = days == period.days if period else days > 0

    readings = inventory.readings
    if readings is not None:
        readings = readings.with_columns(owner=owner[readings["customer"].to_numpy()])
        if period is not None:
            metered = _metered_energy(readings, dates, period)
            energy = np.where(mask_of(readings["owner"].to_numpy(), len(days)) & ~is_throughout, metered, energy)
        kept = owner[customers]
        readings = readings.filter(col("owner").is_in(pl.Series(kept[is_throughout[kept]]).implode()))
        readings = readings.unique("reading", keep="first", maintain_order=True)
        readings = readings.select("month", "energy_kwh", customer=np.searchsorted(kept, readings["owner"].to_numpy()))
    if period is not None:
        energy = energy * period.days / np.where(days > 0, days, np.nan)
    return pl.Series(energy[owner[customers]], nan_to_null=True).round_sig_figs(12), readings


def _metered_energy(readings: pl.DataFrame, dates: InventoryDates, period: Period) -> Floats:
    """Each owner's energy on its days within the period, from its readings; NaN where they do not cover those days."""
    rows, owner = dates.customers.take(readings["customer"].to_numpy()), dates.customers.owner
    first = np.maximum(rows.first, day_numbers(readings["month"], 0))
    after = np.minimum(rows.after, day_numbers(readings["month"].dt.month_end(), 0) + 1)
    reading, edges = readings["reading"].to_numpy(), (day_number(period.first), day_number(period.after))
    inside = np.clip(after, *edges) - np.clip(first, *edges)
    kwh = readings["energy_kwh"].to_numpy() * inside / np.bincount(reading, after - first)[reading]
    connected_from, connected_to = dates.customers.within(period)
    needed = np.bincount(owner, connected_to - connected_from)
    is_covered = np.bincount(rows.owner, inside, len(needed)) == needed
    return np.where(is_covered, np.bincount(rows.owner, kwh, len(needed)), np.nan)

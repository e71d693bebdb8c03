"""Who is supplied: points, their customers and the customers' readings."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date

import numpy as np
import polars as pl

from gridaudit.ledger.arrays import NONE, Bools, Floats, Ints, expand_ranges, positions
from gridaudit.ledger.dated_rows import check_dates, connect, is_dated, names_moves, sorted_rows
from gridaudit.ledger.row_dates import InventoryDates, RowDates, day_number, day_numbers
from gridaudit.model.audit_tables import VOLTAGES
from gridaudit.model.columns import Column
from gridaudit.model.errors import InputError, Problem
from gridaudit.model.messages import Option, joined, msg
from gridaudit.model.table import ROW, Table, raise_row_errors
from gridaudit.read.scenario import Scenario

SKIP = msg("To go on without them: {option}", option=Option("--skip-bad-rows", "skip_bad_rows=True"))


@dataclass(frozen=True)
class Inventory:
    """Points and customers, referred to by position.

    `point_of` is each customer's point. With no customers table, `points_as_customers` is set, and `customers` has a
    row for each point that serves anybody. `readings` has `customer` (a position), `month` and `energy_kwh`.

    With `dates`, an id may have several rows, each for some days. A point's `customers` are then all the rows that it
    ever had, and a reading is repeated for each row of its customer in that month, under one number in `reading`.

    A simulation evaluates many years at once: it repeats the whole inventory for each of its `simulated_years`.
    """

    points: pl.DataFrame
    customers: pl.DataFrame
    point_of: Ints
    points_as_customers: bool
    readings: pl.DataFrame | None = None
    tables: tuple[Table, ...] = ()
    simulated_years: int = 1
    copy_of_point: Ints | None = None  # in place of the years, where the copies differ in size: see `extract`
    dates: InventoryDates | None = None

    @property
    def year_of_point(self) -> Ints:
        if self.copy_of_point is not None:
            return self.copy_of_point
        return np.repeat(np.arange(self.simulated_years), self.points.height // self.simulated_years)

    def in_service(self, day: date) -> Bools:
        """Which rows of points hold on that day."""
        if self.dates is None:
            return np.ones(self.points.height, dtype=bool)
        return self.dates.points.holds_on(day_number(day))

    def customers_served(self, day: date) -> Floats:
        """How many customers each row of points has on that day; NaN where that is not known."""
        if self.dates is not None and not self.points_as_customers:
            connected = self.point_of[self.dates.customers.holds_on(day_number(day))]
            return np.bincount(connected, minlength=self.points.height).astype(np.float64)
        stated = self.points.get_column("customers", default=pl.repeat(None, self.points.height, eager=True))
        return np.where(self.in_service(day), stated.cast(pl.Float64).to_numpy(), 0)

    def repeated(self, simulated_years: int) -> "Inventory":
        """Point `p` of year `y` is at `y * points + p`, and likewise each customer."""

        def tiled(frame: pl.DataFrame) -> pl.DataFrame:
            return frame[np.tile(np.arange(frame.height), simulated_years)]

        def shifted(indices: Ints, step: int) -> Ints:
            return (np.arange(simulated_years)[:, None] * step + indices).ravel()

        readings = self.readings
        if readings is not None:
            customer = shifted(readings["customer"].to_numpy(), self.customers.height)
            readings = tiled(readings).with_columns(customer=customer)
        point_of = shifted(self.point_of, self.points.height)
        return Inventory(
            tiled(self.points),
            tiled(self.customers),
            point_of,
            self.points_as_customers,
            readings,
            self.tables,
            simulated_years,
        )

    def only_customers(self, kept: Ints) -> "Inventory":
        """With just these customers, in ascending order. The points stay, and still count all of theirs."""
        readings = self.readings
        if readings is not None:
            readings = readings.filter(pl.col("customer").is_in(pl.Series(kept).implode()))
            readings = readings.with_columns(customer=np.searchsorted(kept, readings["customer"].to_numpy()))
        return replace(self, customers=self.customers[kept], point_of=self.point_of[kept], readings=readings)


def read_inventory(
    scenario: Scenario, attributes: Sequence[Column] = (), points: Table | None = None, skip_bad_rows: bool = False
) -> Inventory:
    """Read the tables and join them. `points` replaces the scenario's, for a network that derives the feeders.

    The errors of bad rows are left in `tables`, for the caller to raise together with those of its own tables.
    """
    points = points or scenario.table("points", attributes)
    if points is None:
        message, remedy = msg("the scenario has no points"), msg("Add `points: points.csv`.")
        raise InputError(scenario.problem([], message, remedy, code="no_points"))
    customers, readings = scenario.table("customers", attributes), scenario.table("readings")
    points = _usable_rows(check_dates(points), skip_bad_rows)
    if customers is None:
        if readings is not None:
            message, remedy = msg("readings need a customers table"), msg("Add `customers`.")
            raise InputError(scenario.problem(["readings"], message, remedy, code="readings_without_customers"))
        return _dated_without_customers(points) if is_dated(points.frame) else _without_customers(points)
    if is_dated(points.frame) or is_dated(customers.frame):
        return _dated(points, customers, readings, skip_bad_rows)
    customers, point_of = _linked(check_dates(customers), "point", points, skip_bad_rows)
    points = _with_counts(points, np.bincount(point_of[point_of != NONE], minlength=points.frame.height))
    if readings is None:
        return Inventory(points.frame, customers.frame, point_of, False, None, (points, customers))
    readings, customer = _linked(readings, "customer", customers, skip_bad_rows)
    monthly = readings.frame.select("month", "energy_kwh", customer=customer)
    return Inventory(points.frame, customers.frame, point_of, False, monthly, (points, customers, readings))


def ids_of(frame: pl.DataFrame, may_repeat: bool) -> pl.Series:
    """The ids to look rows up by. An id that is repeated, by mistake or with other dates, stands for its first row."""
    if may_repeat:
        return frame.select(pl.when(pl.col("id").is_first_distinct()).then("id")).to_series()
    return frame["id"]


def _usable_rows(table: Table, skip_bad_rows: bool) -> Table:
    kept = table.without_bad_rows() if skip_bad_rows else table
    if kept.frame.is_empty():
        message, remedy = msg("the table has no rows to use"), msg("Add rows below the header.")
        raise InputError(*table.errors, Problem(table.file, message, remedy, code="no_usable_rows"))
    return kept


def _with_references(table: Table, column: str, target: Table) -> tuple[Table, Ints]:
    """The table, with rows flagged whose `column` is no id of `target`, and the position that each row refers to."""
    found = positions(table.frame[column], ids_of(target.frame, bool(target.errors) or is_dated(target.frame)))
    unknown = pl.Series(found == NONE) & table.frame[column].is_not_null()
    message = msg(
        "{n} row with a {column} that is not in {file}",
        "{n} rows with a {column} that is not in {file}",
        column=table.column_name(column),
        file=target.file,
    )
    return table.flag(unknown, "unknown_reference", message, [column], joined([msg("Add it there."), SKIP])), found


def _linked(table: Table, column: str, target: Table, skip_bad_rows: bool) -> tuple[Table, Ints]:
    """The rows to use, and the position in `target` that each refers to."""
    table, found = _with_references(table, column, target)
    kept = _usable_rows(table, skip_bad_rows)
    if kept.frame.height < table.frame.height:
        found = found[table.frame[ROW].is_in(kept.frame[ROW].implode()).to_numpy()]
    return kept, found


def _with_counts(points: Table, counts: Ints) -> Table:
    """The customers table decides how many customers a point has. Points that state another number get a note."""
    notes = points.notes
    if "customers" in points.frame.columns:
        rows = points.frame.filter(pl.col("customers") != pl.Series(counts))[ROW]
        notes = (*notes, *points.origin.notes("customer_count_mismatch", rows))
    return replace(points, frame=points.frame.with_columns(customers=counts), notes=notes)


def _without_customers(points: Table) -> Inventory:
    """A point that serves several customers is a distribution transformer, so they are on low voltage."""
    frame = points.frame
    served = frame.get_column("customers", default=pl.repeat(None, frame.height, dtype=pl.Int64, eager=True))
    point_of = np.flatnonzero(served.ne_missing(0).to_numpy())
    customers = frame[point_of].select("id", ROW)
    if "voltage" not in frame.columns:
        low = pl.when(served.gather(point_of) > 1).then(pl.lit(VOLTAGES[0], pl.Enum(VOLTAGES)))
        customers = customers.with_columns(voltage=low)
    return Inventory(frame, customers, point_of, True, None, (points,))


def _dated_without_customers(points: Table) -> Inventory:
    raise_row_errors([points])
    order, dates = sorted_rows(points.frame)
    inventory = _without_customers(replace(points, frame=points.frame[order]))
    point_of = inventory.point_of
    return replace(inventory, dates=InventoryDates(dates, dates.take(point_of), point_of, point_of, pl.DataFrame()))


def _dated(points: Table, customers: Table, readings: Table | None, skip_bad_rows: bool) -> Inventory:
    """Rows can be put in order of time only once they are sound, so their errors are raised here."""
    customers = check_dates(customers)
    if names_moves(customers.frame):
        movers = replace(customers, frame=customers.frame.drop_nulls("previous_point"))
        customers = replace(customers, errors=_with_references(movers, "previous_point", points)[0].errors)
    customers, point = _linked(customers, "point", points, skip_bad_rows)
    tables = [points, customers]
    if readings is not None:
        readings, reader = _linked(readings, "customer", customers, skip_bad_rows)
        tables.append(readings)
    raise_row_errors(tables)

    order, point_dates = sorted_rows(points.frame)
    owner = _owners(order, point_dates, points.frame.height)
    previous = np.full(customers.frame.height, NONE)
    if names_moves(customers.frame):
        named = customers.frame["previous_point"]
        previous[named.is_not_null().to_numpy()] = owner[positions(named.drop_nulls(), ids_of(points.frame, True))]
    dates = connect(customers.frame, owner[point], previous, point_dates)
    point_rows = points.frame[order].with_columns(customers=np.bincount(dates.point_of, minlength=len(order)))
    monthly = None
    if readings is not None:
        reader = _owners(dates.table_row, dates.customers, customers.frame.height)[reader]
        monthly = _readings_of_rows(readings.frame, reader, dates.customers)
    customer_rows = customers.frame.drop("point", "previous_point", strict=False)[dates.table_row]
    return Inventory(point_rows, customer_rows, dates.point_of, False, monthly, tuple(tables), dates=dates)


def _owners(table_row: Ints, dates: RowDates, table_rows: int) -> Ints:
    """The owner of each row of a table, from the `table_row` that each dated row came from."""
    owner = np.full(table_rows, NONE)
    owner[table_row] = dates.owner
    return owner


def _readings_of_rows(readings: pl.DataFrame, owner: Ints, customers: RowDates) -> pl.DataFrame:
    """Each reading, for each row of its customer that is connected in its month."""
    first, last = day_numbers(readings["month"], 0), day_numbers(readings["month"].dt.month_end(), 0)
    reading, row = expand_ranges(customers.offsets[owner], customers.offsets[owner + 1])
    kept = np.maximum(customers.first[row], first[reading]) < np.minimum(customers.after[row], last[reading] + 1)
    return readings.select("month", "energy_kwh")[reading[kept]].with_columns(customer=row[kept], reading=reading[kept])

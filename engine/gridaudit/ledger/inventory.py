"""Who is supplied: points, their customers and the customers' readings."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import polars as pl

from gridaudit.ledger.arrays import NONE, Ints, positions
from gridaudit.model.audit_tables import VOLTAGES
from gridaudit.model.columns import Column
from gridaudit.model.errors import InputError, Problem
from gridaudit.model.messages import Option, joined, msg
from gridaudit.model.table import ROW, Table
from gridaudit.read.scenario import Scenario

SKIP = msg("To go on without them: {option}", option=Option("--skip-bad-rows", "skip_bad_rows=True"))


@dataclass(frozen=True)
class Inventory:
    """Points and customers, referred to by position.

    `point_of` is each customer's point. With no customers table, `points_as_customers` is set, and `customers` has a
    row for each point that serves anybody. `readings` has `customer` (a position), `month` and `energy_kwh`.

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

    @property
    def year_of_point(self) -> Ints:
        if self.copy_of_point is not None:
            return self.copy_of_point
        return np.repeat(np.arange(self.simulated_years), self.points.height // self.simulated_years)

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
    points = _usable_rows(points, skip_bad_rows)
    if customers is None:
        if readings is not None:
            message, remedy = msg("readings need a customers table"), msg("Add `customers`.")
            raise InputError(scenario.problem(["readings"], message, remedy, code="readings_without_customers"))
        return _without_customers(points)
    customers, point_of = _linked(customers, "point", points, skip_bad_rows)
    points = _with_counts(points, np.bincount(point_of[point_of != NONE], minlength=points.frame.height))
    if readings is None:
        return Inventory(points.frame, customers.frame, point_of, False, None, (points, customers))
    readings, customer = _linked(readings, "customer", customers, skip_bad_rows)
    monthly = readings.frame.select("month", "energy_kwh", customer=customer)
    return Inventory(points.frame, customers.frame, point_of, False, monthly, (points, customers, readings))


def ids_of(frame: pl.DataFrame, may_repeat: bool) -> pl.Series:
    """The ids to look rows up by. While errors are still being gathered, a repeated id stands for its first row."""
    if may_repeat:
        return frame.select(pl.when(pl.col("id").is_first_distinct()).then("id")).to_series()
    return frame["id"]


def _usable_rows(table: Table, skip_bad_rows: bool) -> Table:
    kept = table.without_bad_rows() if skip_bad_rows else table
    if kept.frame.is_empty():
        message, remedy = msg("the table has no rows to use"), msg("Add rows below the header.")
        raise InputError(*table.errors, Problem(table.file, message, remedy, code="no_usable_rows"))
    return kept


def _linked(table: Table, column: str, target: Table, skip_bad_rows: bool) -> tuple[Table, Ints]:
    """The table, with rows flagged whose `column` is no id of `target`, and the position that each row refers to."""
    found = positions(table.frame[column], ids_of(target.frame, bool(target.errors)))
    unknown = pl.Series(found == NONE) & table.frame[column].is_not_null()
    message = msg(
        "{n} row with a {column} that is not in {file}",
        "{n} rows with a {column} that is not in {file}",
        column=table.column_name(column),
        file=target.file,
    )
    table = table.flag(unknown, "unknown_reference", message, [column], joined([msg("Add it there."), SKIP]))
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

"""Reads what an audit and an explanation both start from."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from datetime import date, datetime
from functools import partial
from typing import TYPE_CHECKING

import polars as pl

from gridaudit.law.evaluation import ConfiguredRegulation
from gridaudit.law.load import attribute_columns
from gridaudit.ledger.inventory import Inventory, read_inventory
from gridaudit.ledger.log import DownstreamPoints
from gridaudit.ledger.records import AS_OF, Records, coverage_of, read_records
from gridaudit.model.errors import InputError, Problem
from gridaudit.model.messages import Option, TitledCode
from gridaudit.model.periods import parse_day, parse_period
from gridaudit.model.table import ROW, Note
from gridaudit.model.titles import VOLTAGES
from gridaudit.read.scenario import Scenario
from gridaudit.read.unconfirmed import refuse_unconfirmed

if TYPE_CHECKING:
    from gridaudit.network.membership import NetworkMembership


def load_records(
    scenario: Scenario,
    laws: Sequence[ConfiguredRegulation],
    period: str | None = None,
    skip_bad_rows: bool = False,
    as_of: str | date | None = None,
) -> Records:
    """The inventory and the log, with the columns that these regulations read.

    Where the scenario has a network, that says which points are downstream of each device.
    """
    refuse_unconfirmed(scenario)
    try:
        coverage = coverage_of(scenario, None if period is None else parse_period(str(period)), _day(as_of))
    except ValueError as error:
        raise InputError(Problem(Option("--period", "period"), error.args[0], code="bad_period")) from None
    attributes = attribute_columns(laws)
    points = scenario.table("points", attributes)
    downstream: DownstreamPoints | None = None
    if points and scenario.has("sections"):
        from gridaudit.network.membership import read_membership

        membership = read_membership(scenario, points)
        points, downstream = membership.points, partial(_points_downstream, membership)
    log_attributes = attribute_columns(laws, "interruption")
    with ThreadPoolExecutor(1) as pool:  # the scenario keeps the log, which is read while the customers are
        log = pool.submit(scenario.table, "interruptions", log_attributes)
        inventory = read_inventory(scenario, attributes, points, skip_bad_rows)
    log.result()
    return read_records(scenario, inventory, coverage, log_attributes, downstream, skip_bad_rows)


def _day(as_of: str | date | None) -> date | None:
    try:
        return None if as_of is None else parse_day(as_of.date() if isinstance(as_of, datetime) else as_of)
    except ValueError as error:
        raise InputError(Problem(AS_OF, error.args[0], code="bad_as_of")) from None


def _points_downstream(membership: "NetworkMembership", named: pl.Series) -> pl.DataFrame:
    known = membership.devices.frame.select(device="id").filter(pl.col("device").is_in(named.implode()))
    return known.join(membership.points_downstream(named), on="device", how="left", maintain_order="left")


def assumed_voltage(inventory: Inventory, laws: Sequence[ConfiguredRegulation]) -> list[Note]:
    """A note of the points that stand in for their customers at a voltage that nobody stated."""
    has_customer_level = any(level.kind == "customer" for law in laws for level in law.regulation.levels.values())
    if not (has_customer_level and inventory.points_as_customers and "voltage" not in inventory.points):
        return []
    rows = inventory.customers.drop_nulls("voltage")[ROW]
    return inventory.tables[0].origin.notes("assumed_voltage", rows, TitledCode("lv", VOLTAGES["lv"]))

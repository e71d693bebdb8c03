"""The faults that a log records, each counted once and placed on the network.

A log has a row for each step of a restoration, or for each transformer that was hit, so rows are not yet faults.
"""

import numpy as np
import polars as pl
from polars import col

from gridaudit.ledger.arrays import HOUR, NONE, positions, rows_at
from gridaudit.ledger.records import Records
from gridaudit.model.audit_tables import CAUSES
from gridaudit.model.periods import Period
from gridaudit.model.table import ROW, Note
from gridaudit.network.network import Network
from gridaudit.network.zones import Zones

OWN_FAULT = CAUSES.index("fault")
FAULT_PLACE = ("at", "far", "point")


def logged_faults(network: Network, zones: Zones, records: Records, period: Period) -> tuple[pl.DataFrame, list[Note]]:
    """The sustained faults of the own network, and notes that account for every other row.

    A fault has `_row`, `hours`, `name` and a place. For a fault of one load point, `point` is its position in
    `network.points`. Otherwise `point` is -1, and `at` and `far` place the device that opened. `zones` are those of the
    protective devices.
    """
    log = records.log
    first, after = records.coverage.instants(period)
    by_point = log.frame["point"].is_not_null().to_numpy()
    reasons = {
        "outside_period": (log.start < first) | (log.start >= after),
        "other_cause": log.cause != OWN_FAULT,
        "part_of_point": (log.customer != NONE) | (log.counted & by_point),
        "point_not_in_network": by_point & (positions(log.frame["point"], network.points["id"]) == NONE),
    }
    reason = np.select(list(reasons.values()), list(reasons), "")
    left_out = {kind: log.frame[ROW].filter(reason == kind) for kind in reasons}
    rows = log.frame.select(ROW, "point", "device", "feeder").with_columns(
        event=log.event, start=log.start, end=log.end
    )
    rows = _placed(network, rows.filter(reason == ""))
    # The load points of one event may be all those below a substation transformer, or all those of some of its feeders.
    for within in ("outlet", "head"):
        rows = _assigned_to_devices(network, zones, _numbered(rows, ("event", within), "block"))
    faults = _merged(_restoration_steps_joined(network, _numbered(rows, ("event", "outlet"), "block")))
    left_out["same_fault"] = rows.join(faults, on=ROW, how="anti", maintain_order="left")[ROW]
    sustained = col("end") - col("start") > round(network.settings.sustained_min * HOUR / 60)
    left_out["momentary"] = faults.filter(~sustained)[ROW]
    notes = [note for kind, keys in left_out.items() for note in log.origin.notes(kind, keys)]
    return faults.filter(sustained).select(ROW, "name", *FAULT_PLACE, hours=(col("end") - col("start")) / HOUR), notes


def _placed(network: Network, rows: pl.DataFrame) -> pl.DataFrame:
    """Each row's place. A feeder stands for a device at the head of its first section."""
    topology = network.topology
    point = positions(rows["point"], network.points["id"])
    device = rows_at(network.devices.select("at", "far"), positions(rows["device"], network.devices["id"]))
    heads = np.flatnonzero(topology.starts_feeder)
    heads = heads[topology.feeders.gather(heads).is_first_distinct().to_numpy()]
    head = np.append(heads, 0)[positions(rows["feeder"], topology.feeders.gather(heads))]
    at = np.where(point >= 0, network.points["at"].to_numpy()[point], device["at"].fill_null(pl.Series(head)))
    return rows.select(ROW, "event", "start", "end", name=pl.coalesce("point", "device", "feeder")).with_columns(
        at=at,
        far=device["far"].fill_null(False) & pl.Series(point < 0),
        point=point,
        outlet=topology.source_outlet[at],
        head=topology.tree.nearest_upstream(topology.starts_feeder)[at],
    )


def _numbered(rows: pl.DataFrame, keys: tuple[str, ...], name: str) -> pl.DataFrame:
    """One number for the rows that share the keys and that overlap or touch in time."""
    apart = (col("start") > col("end").cum_max().shift().over(keys)).fill_null(True)
    return rows.sort(*keys, "start", ROW).with_columns(apart.cum_sum().alias(name))


def _assigned_to_devices(network: Network, zones: Zones, rows: pl.DataFrame) -> pl.DataFrame:
    """An event that is logged at all the load points downstream of a protective device is a fault of that device.

    That needs two load points or more. With one, the fault is the load point's own.
    """
    tree = network.topology.tree
    blocks = (
        rows.filter(col("point") >= 0)
        .group_by("block")
        .agg(low=col("at").min(), high=col("at").max(), hit=col("point").n_unique())
        .filter(col("hit") > 1)
    )
    zone = zones.of_node[tree.common_ancestor(blocks["low"].to_numpy(), blocks["high"].to_numpy())]
    there = network.first_point[zones.end_node[zone]] - network.first_point[zones.first_node[zone]]
    heads = rows_at(zones.heads.select("id", "at", "far"), zone).with_columns(
        blocks["block"], whole=blocks["hit"] == there
    )
    joined = rows.join(heads.drop_nulls().filter("whole"), on="block", how="left", suffix="_of_device")
    return joined.with_columns(
        at=pl.coalesce("at_of_device", "at"),
        far=pl.coalesce("far_of_device", "far"),
        name=pl.coalesce("id", "name"),
        point=pl.when("whole").then(-1).otherwise("point"),
    ).select(rows.columns)


def _restoration_steps_joined(network: Network, rows: pl.DataFrame) -> pl.DataFrame:
    """Join the rows of one event that lie downstream of one of them: they are the restoration steps of one fault.

    The fault lies downstream of the device that was closed last.
    """
    at_point = col("point") >= 0
    downstream_end = pl.Series(network.topology.tree.end[rows["at"].to_numpy()])
    rows = rows.with_columns(reach=pl.when(at_point).then("at").otherwise(downstream_end)).sort(
        "block", "at", "point", "far", ROW
    )
    outside = (col("at") >= col("reach").cum_max().shift().over("block")).fill_null(True)
    return (
        rows.with_columns(fault=outside.cum_sum())
        .with_columns(col("start").min().over("fault"), last=col("end").max().over("fault"))
        .sort("fault", at_point, -col("end"), maintain_order=True)
        .unique("fault", keep="first", maintain_order=True)
        .with_columns(end="last")
    )


def _merged(faults: pl.DataFrame) -> pl.DataFrame:
    """What is open cannot open again, so faults that overlap at one place are one, whatever their events."""
    merged = _numbered(faults, FAULT_PLACE, "fault").group_by("fault", maintain_order=True)
    return merged.agg(col(ROW, "name", *FAULT_PLACE, "start").first(), col("end").max())

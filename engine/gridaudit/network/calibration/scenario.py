"""A scenario with calibrated rates in place of its own."""

from dataclasses import replace

import numpy as np
import polars as pl
from polars import col

from gridaudit.model.network_tables import FAILURE_MODES
from gridaudit.model.table import ROW
from gridaudit.network.calibration.rates import Calibration
from gridaudit.network.network import Network
from gridaudit.read.scenario import Scenario

_REPLACED = ("failure_rate", "failure_rate_per_km", "repair_h")


def calibrated_sections(scenario: Scenario, network: Network, calibration: Calibration) -> pl.DataFrame:
    """The sections table with all its further columns, and nothing left in it that would count a fault twice."""
    topology = network.topology
    filled, at = topology.sections.frame, np.maximum(topology.section_at, 0)
    estimated = pl.Series(calibration.estimated[at] & (topology.section_at >= 0))
    rate, repair_h = (pl.Series(each[at], nan_to_null=True) for each in (calibration.rate, calibration.repair_h))
    rate /= pl.Series(np.maximum(topology.in_parallel, 1))
    own_rate = filled["failure_rate"].fill_null(filled["failure_rate_per_km"] * filled["length_km"]).fill_null(0)
    sections = _as_read(scenario, "sections").drop(*_REPLACED, *(f"{n}_distribution" for n in _REPLACED), strict=False)
    sections = sections.with_columns(
        failure_rate=rate.zip_with(estimated, own_rate).round_sig_figs(10),
        repair_h=repair_h.zip_with(estimated & repair_h.is_not_null(), filled["repair_h"]).round_sig_figs(10),
    )
    if scenario.settings.crews or filled["location_h"].is_not_null().any():
        sections = sections.with_columns(location_h=pl.when(estimated).then(0.0).otherwise(filled["location_h"]))
    if with_modes := [name for name, kind in scenario.catalogue.types.items() if kind.failure_modes]:
        plain_type = pl.when(~filled["type"].is_in(with_modes)).then(filled["type"])
        sections = sections.with_columns(filled["length_km"], filled["area_mm2"], type=plain_type)
    return sections


def calibrated_scenario(scenario: Scenario, network: Network, calibration: Calibration) -> Scenario:
    """It has no log, and no crews, since the logged durations include the time to find a fault."""
    tables: dict[str, pl.DataFrame | None] = {
        "sections": (sections := calibrated_sections(scenario, network, calibration)),
        "failure_modes": _other_modes(scenario, network),
        "interruptions": None,
    }
    if calibration.points.height:
        tables |= _with_point_faults(scenario, network, sections, calibration.points)
    data = {key: value for key, value in scenario.document.data.items() if key != "crews"}
    settings = scenario.settings.model_copy(update={"crews": None})
    return replace(scenario, settings=settings, document=replace(scenario.document, data=data)).with_tables(**tables)


def _as_read(scenario: Scenario, name: str) -> pl.DataFrame:
    table = scenario.table(name)
    return pl.DataFrame() if table is None else table.frame.drop(ROW)


def _other_modes(scenario: Scenario, network: Network) -> pl.DataFrame | None:
    """The failure modes that the log does not replace: planned work and other causes. Those of types become rows."""
    own = _as_read(scenario, "failure_modes")
    names = [column.name for column in FAILURE_MODES.columns[1:]]
    of_types = [
        {"type": key} | {name: None if (value := getattr(mode, name)) is None else str(value) for name in names}
        for key, kind in scenario.catalogue.types.items()
        for mode in kind.failure_modes
    ]
    typed = network.topology.sections.frame.select("type", section="id")
    if own.height:
        typed = typed.join(own, on="section", how="anti", maintain_order="left")
        drawn = [name for name in _REPLACED if f"{name}_distribution" in own]
        own = own.with_columns(
            pl.coalesce(f"{name}_distribution", col(name).cast(pl.String)).alias(name) for name in drawn
        )
    inherited = pl.DataFrame(of_types, schema=dict.fromkeys(("type", *names), pl.String))
    listed = [typed.join(inherited, on="type", maintain_order="left_right"), own.cast(pl.String)]
    modes = pl.concat(listed, how="diagonal").select("section", *names).filter(col("cause") != "fault")
    return modes if modes.height else None


def _with_point_faults(
    scenario: Scenario, network: Network, sections: pl.DataFrame, faults: pl.DataFrame
) -> dict[str, pl.DataFrame | None]:
    """A point's own faults interrupt nobody else, so it moves to the end of a new section behind a fuse."""
    own = faults.join(network.points.select("id", "node", "feeder"), on="id", maintain_order="left")
    own = own.with_columns(name=col("id") + " (own)")
    added = own.select(
        "feeder", "failure_rate", "repair_h", col("node").alias("from"), id="name", to="name", length_km=0.0
    )
    fuses = own.select(id="name", section="name", kind=pl.lit("fuse"))
    points = _as_read(scenario, "points")
    node = col("id").replace_strict(own["id"], own["name"], default=col("node") if "node" in points else col("id"))
    devices = _as_read(scenario, "devices").with_columns(col(pl.Enum).cast(pl.String))
    return {
        "sections": pl.concat([sections, added], how="diagonal_relaxed"),
        "devices": pl.concat([devices, fuses], how="diagonal_relaxed"),
        "points": points.with_columns(node=node),
    }

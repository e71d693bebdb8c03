"""Where the expected interruptions come from: by section, by stage of the outage, and what each generator saves."""

from dataclasses import replace

import numpy as np
import polars as pl

from gridaudit.ledger.arrays import Floats, prefix_sums, sum_by_group
from gridaudit.network.indices import LINEAR_INDICES, point_weights, system_indices
from gridaudit.network.location.hours import location_hours_by_fault
from gridaudit.network.network import Network
from gridaudit.network.prediction import fault_contributions, predict_points, sum_over_points
from gridaudit.network.restoration.outage_ranges import Restoration

_ATTRIBUTED = ("saifi", "saidi", "ens_kwh", "fmik", "ttik")


def section_shares(network: Network, restoration: Restoration, location_h: Floats) -> pl.DataFrame:
    """What the faults of each section add to the system's indices, in the order of the sections table.

    A source that can fail follows, under its node's name. A parallel pair is one row, under the id that sorts first.
    """
    topology, ranges, faults = network.topology, restoration.ranges, network.faults
    weights = {
        index: prefix_sums(found) for index in _ATTRIBUTED if (found := point_weights(network, index)) is not None
    }
    held = {index: before[ranges.stop] - before[ranges.start] for index, before in weights.items()}
    at, nodes = faults["at"].to_numpy(), len(topology.tree)
    added = {index: np.zeros(nodes) for index in weights}
    for batch in fault_contributions(network, restoration, location_h):
        section, rate = at[batch.fault], batch.rate * batch.sustained
        figures = {"failure_rate": rate, "unavailability_h": rate * batch.hours}
        for index, total in added.items():
            np.add.at(total, section, figures[LINEAR_INDICES[index][0]] * held[index][batch.range_row])

    rate = sum_by_group(at, faults["rate"].to_numpy(), nodes)
    rows = np.flatnonzero(np.bincount(topology.section_row + 1, minlength=len(topology.section_at) + 1)[1:])
    sources = np.flatnonzero((topology.section_row < 0) & (rate > 0))
    listed = np.concatenate([topology.section_at[rows], sources])
    empty = pl.lit(None, pl.Float64)
    frame = pl.DataFrame(
        {
            "id": pl.concat([topology.sections.frame["id"].gather(rows), topology.nodes.gather(sources)]),
            "feeder": topology.feeders.gather(listed),
            "failure_rate": rate[listed],
            "location_h": location_h[listed],
        }
    ).with_columns(**{index: pl.Series(added[index][listed]) if index in added else empty for index in _ATTRIBUTED})
    shares = {"saifi_share": "saifi", "saidi_share": "saidi", "ens_share": "ens_kwh"}
    return frame.with_columns(
        (pl.col(index) / pl.col(index).sum()).fill_nan(None).alias(name) for name, index in shares.items()
    )


def unavailability_by_stage(network: Network, restoration: Restoration, stages: dict[str, Floats]) -> dict[str, Floats]:
    """Each point's hours a year in each stage: `remote`, these stages of location, `switching` and `repair`.

    An outage that ends by remote control, or by a generator that starts by itself, is all `remote`.
    """
    ranges, repair_h = restoration.ranges, network.faults["repair_h"].to_numpy()
    locating = {
        name: location_hours_by_fault(network, hours)
        for name, hours in stages.items()
        if hours.any() or name != "location"
    }
    sums = {name: np.zeros(len(ranges.start)) for name in ("remote", *locating, "switching", "repair")}
    for batch in fault_contributions(network, restoration, sum(stages.values(), np.zeros(len(network.topology.tree)))):
        by_crew = ranges.remote_h[batch.range_row] > batch.hours
        manual_h, repairing_h = ranges.manual_h[batch.range_row], repair_h[batch.fault]
        spent = {name: np.where(by_crew, hours[batch.fault], 0) for name, hours in locating.items()} | {
            "remote": np.where(by_crew, 0, batch.hours),
            "switching": np.where(by_crew & (manual_h < repairing_h), manual_h, 0),
            "repair": np.where(by_crew & (manual_h >= repairing_h), repairing_h, 0),
        }
        for name, hours in spent.items():
            np.add.at(sums[name], batch.range_row, batch.rate * batch.sustained * hours)
    return {name: sum_over_points(ranges, total, network.points.height) for name, total in sums.items()}


def stage_table(network: Network, by_stage: dict[str, Floats]) -> pl.DataFrame:
    """A row for each stage: its part of the system's `saidi`, `ttik` and `ens_kwh`."""
    weights = {index: point_weights(network, index) for index in ("saidi", "ttik", "ens_kwh")}
    parts = {
        index: pl.Series(
            [None if each is None else float(hours @ each) for hours in by_stage.values()], dtype=pl.Float64
        )
        for index, each in weights.items()
    }
    return pl.DataFrame({"id": list(by_stage), **parts})


def generator_savings(network: Network, indices: dict[str, float | None], location_h: Floats) -> pl.DataFrame:
    """By how much the system's `indices` would rise without each generator, the others staying.

    A last row, `all`, is for all generators and the interaction matrix together, where that is more than one thing.
    """
    generators = network.generators
    variants = [
        (name, replace(network, generators=generators.filter(pl.col("id") != name))) for name in generators["id"]
    ]
    if len(variants) > 1 or network.interactions.height:
        variants.append(
            ("all", replace(network, generators=generators.clear(), interactions=network.interactions.clear()))
        )
    rows = []
    for name, variant in variants:
        without = system_indices(variant, predict_points(variant, location_h=location_h))
        pairs = [(without[index], indices[index]) for index in _ATTRIBUTED]
        rows.append((name, *(None if high is None or low is None else max(high - low, 0.0) for high, low in pairs)))
    schema = {"id": pl.String} | {f"{index}_saved": pl.Float64 for index in _ATTRIBUTED}
    return pl.DataFrame(rows, schema=schema, orient="row")

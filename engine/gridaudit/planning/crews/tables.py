"""A search plan as tables: its steps, and what it changes in each part and section."""

from collections.abc import Sequence

import numpy as np
import polars as pl

from gridaudit.ledger.arrays import rows_at, without_float_noise
from gridaudit.model.planning_settings import Economics
from gridaudit.network.breakdown import section_shares
from gridaudit.network.indices import INDICES, system_indices
from gridaudit.network.location.decisions import branches
from gridaudit.network.location.hours import location_hours
from gridaudit.network.network import Network
from gridaudit.network.prediction import predict_points
from gridaudit.network.restoration.outage_ranges import Restoration
from gridaudit.planning.crews.best import CrewPlan
from gridaudit.planning.simulated_objective import YearlyCosts

_BRANCH_COLUMNS = ("below_step", "below_zone", "above_step", "above_zone")


def crew_tables(before: Network, after: Network, restoration: Restoration, plan: CrewPlan) -> dict[str, pl.DataFrame]:
    """The tables `plan`, `part` and `section`. A zone is named after the first of its sections."""
    parts, topology = plan.parts, before.topology
    number = np.arange(len(parts)).repeat(np.diff(parts.first))
    zones, first_section = np.unique(parts.of_section, return_index=True)
    named_by = np.full(len(number), -1)
    named_by[zones[zones >= 0]] = first_section[zones >= 0]
    stops = pl.DataFrame(
        {
            "part": parts.names.gather(number),
            "open": parts.device,
            "node": topology.nodes.gather(parts.node),
            "zone": rows_at(topology.by_section("id"), named_by)["id"],
        }
    )
    sections = _sections(before, after, restoration, plan, stops)
    tables = {"plan": _steps(plan, stops), "part": _parts(plan, sections), "section": sections}
    return {name: without_float_noise(table) for name, table in tables.items()}


def system_table(
    before: Network, after: Network, restoration: Restoration, economics: Economics | None, years: Sequence[YearlyCosts]
) -> pl.DataFrame:
    """A search plan buys nothing, so its `annual_cost` is that of the energy not supplied and of what `years` owe."""
    rows = [system_indices(network, predict_points(network, restoration)) for network in (before, after)]
    price = pl.lit(economics.energy_cost_per_kwh if economics else None, pl.Float64)
    indices = pl.DataFrame(rows, schema=dict.fromkeys(INDICES, pl.Float64))
    cost = pl.col("ens_kwh") * price
    if years:
        indices = indices.hstack(pl.DataFrame([each.row() for each in years]).cast(pl.Float64))
    indices = indices.with_columns(annual_cost=cost + pl.col("compensation") if "compensation" in indices else cost)
    return without_float_noise(indices.select(pl.Series("id", ["before", "after"]), pl.all()))


def _steps(plan: CrewPlan, stops: pl.DataFrame) -> pl.DataFrame:
    rows = []
    for number, order in enumerate(plan.orders):
        part = plan.parts[number]
        tree, start = branches(part, order), part.stops.start
        step = {stop: count for count, stop in enumerate(tree, 1)}
        for stop, answers in tree.items():
            row: list[int | None] = [start + stop, step[stop]]
            for answer in answers:
                if not answer:  # this result of the test is impossible
                    row += [None, None]
                elif answer < 0:  # the search ends at the zone ~answer
                    row += [None, start + ~answer]
                else:
                    row += [step[answer], None]
            rows.append(row)
    steps = pl.DataFrame(rows, schema=dict.fromkeys(("stop", "step", *_BRANCH_COLUMNS), pl.Int64), orient="row")
    steps = steps.hstack(stops[steps["stop"]].drop("zone")).with_columns(
        stops["zone"].gather(steps[name]).alias(name) for name in ("below_zone", "above_zone")
    )
    return steps.select(
        pl.format("{}/{}", "part", "open").alias("id"), "part", "step", "open", "node", *_BRANCH_COLUMNS
    )


def _sections(
    before: Network, after: Network, restoration: Restoration, plan: CrewPlan, stops: pl.DataFrame
) -> pl.DataFrame:
    count = int((plan.parts.of_section >= 0).sum())
    old, new = (section_shares(each, restoration, location_hours(each)).head(count) for each in (before, after))
    zones = stops[plan.parts.of_section[before.topology.find_sections(old["id"])]]
    return zones.select(
        old["id"],
        "part",
        "zone",
        old["failure_rate"],
        location_h_before=old["location_h"],
        location_h_after=new["location_h"],
        saidi_before=old["saidi"],
        saidi_after=new["saidi"],
    )


def _parts(plan: CrewPlan, sections: pl.DataFrame) -> pl.DataFrame:
    parts, rate = plan.parts, pl.col("failure_rate")
    sums = sections.group_by("part").agg(
        pl.col("zone").n_unique().cast(pl.Int64).alias("zones"),
        ((pl.col("location_h_before", "location_h_after") * rate).sum() / rate.sum()).fill_nan(None),
        pl.col("saidi_before", "saidi_after").sum(),
    )
    described = {"protection": parts.protection, "method": plan.methods, "devices": np.diff(parts.first) - 1}
    return pl.DataFrame({"id": parts.names, **described}).join(
        sums, left_on="id", right_on="part", maintain_order="left"
    )

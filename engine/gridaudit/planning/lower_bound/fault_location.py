"""A lower bound on the time to locate a fault, which indicators and remote devices shorten in the staged model."""

from dataclasses import replace

import numpy as np
import polars as pl

from gridaudit.ledger.arrays import Floats, sum_by_group
from gridaudit.network.location.hours import location_hours, location_stages
from gridaudit.network.network import Network
from gridaudit.planning.choices import PlanChoices
from gridaudit.planning.lower_bound.blocks import cut_into_blocks, downstream_block, pair_blocks
from gridaudit.planning.lower_bound.covering import CoveringRelaxation, trivial_relaxation
from gridaudit.planning.lower_bound.device_classes import device_classes
from gridaudit.planning.lower_bound.terms import FurtherRows, as_relaxation, make_terms, merge_terms

# Every device but a manual switch shows whether the fault is downstream of it.
_INDICATES_FAULTS = pl.col("remote") | (pl.col("kind") != "switch")


def least_location_hours(network: Network, choices: PlanChoices) -> Floats:
    """For each section, a time to locate a fault that no plan can improve on."""
    crews = network.settings.crews
    if crews is None or choices.of_ties:
        return location_hours(network)
    if not crews.staged:  # a search by switching is taken to need no time
        return location_hours(replace(network, settings=network.settings.model_copy(update={"crews": None})))

    # Notice and patrol are shortest with every candidate installed.
    all_devices = pl.concat([network.devices, choices.equipment.unique(["at", "far", "kind", "remote"])])
    least = location_stages(replace(network, devices=all_devices))
    hours: Floats = least["location"] + least["notice"] + least["patrol"]

    # The other stages count only where no plan can shorten them.
    today = location_stages(network)
    no_new_remote = not choices.equipment["remote"].any()
    if no_new_remote or crews.access_h is not None:
        hours = hours + today["access"]
    if no_new_remote and choices.is_new.all():
        hours = hours + today["narrowing"]
    return hours


def patrol_relaxation(network: Network, choices: PlanChoices, hourly_cost: Floats) -> CoveringRelaxation:
    """The terms for the notice and patrol that a plan needs beyond `least_location_hours`.

    For each fault, `hourly_cost` is the least that an hour of locating it adds to the objective. The crew patrols a
    block unless a device on the path between that block and the fault indicates on which side the fault is. It waits
    for notice unless there is a remote device upstream of the fault.
    """
    crews, topology, fixed = network.settings.crews, network.topology, choices.fixed
    assert crews is not None and crews.patrol_kmh is not None
    feeder_heads = pl.DataFrame({"at": np.flatnonzero(topology.starts_feeder)}).with_columns(far=False)
    existing = pl.concat([feeder_heads, fixed.devices.filter(_INDICATES_FAULTS).select("at", "far")])
    possible = pl.concat([network.devices, choices.equipment]).filter(_INDICATES_FAULTS)
    places = pl.concat([feeder_heads, possible.select("at", "far")])
    blocks = cut_into_blocks(replace(fixed, devices=fixed.devices.clear()), places)
    zones, count = blocks.zones, len(blocks.tree)

    def count_upstream(devices: pl.DataFrame) -> Floats:
        return blocks.tree.sum_from_root(np.bincount(downstream_block(zones, devices), minlength=count).astype(float))

    # Blocks are paired as for restoration, with hours of patrol for load, and indication for protection.
    cost = sum_by_group(np.maximum(zones.of_section[network.faults["at"].to_numpy()], 0), hourly_cost, count)
    patrol_h = sum_by_group(np.maximum(zones.of_section, 0), topology.length_km, count) / 2 / crews.patrol_kmh
    indicated = np.bincount(downstream_block(zones, existing), minlength=count) > 0
    blocks = replace(blocks, protection_fails=(~indicated).astype(float))
    pairs = pair_blocks(blocks, np.flatnonzero(cost), patrol_h, np.ones(count, bool))
    no_cost = np.zeros(len(choices))
    if pairs is None:
        return trivial_relaxation(no_cost)
    existing_upstream = count_upstream(existing)
    pairs = pairs.only(
        (existing_upstream[pairs.load] == existing_upstream[pairs.junction]) & (pairs.load != pairs.fault)
    )

    classes = device_classes(network, choices, zones, _INDICATES_FAULTS)
    one = np.ones(len(pairs.fault))
    whole_path = [(pairs.fault, one), (pairs.load, one), (pairs.junction, -2 * one)]
    patrol = make_terms(cost[pairs.fault] * pairs.weight, pairs.fault, classes, [whole_path] * len(classes))

    signalled_today = count_upstream(fixed.devices.filter("remote")) > 0
    unsignalled = np.flatnonzero(~signalled_today & (count_upstream(possible.filter("remote")) > 0))
    from_source = [(unsignalled, np.ones(len(unsignalled)))]
    paths = [from_source if device_class.remote else [] for device_class in classes]
    notice = make_terms(cost[unsignalled] * crews.alert_h, unsignalled, classes, paths)
    return as_relaxation(merge_terms([patrol, notice]), classes, no_cost, FurtherRows())

"""A floor under the time to find a fault, and what indicators and remote signals save of it in the staged model."""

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
from gridaudit.planning.lower_bound.terms import as_relaxation, make_terms, merge_terms

_TELLING = pl.col("remote") | (pl.col("kind") != "switch")


def least_location_hours(network: Network, choices: PlanChoices) -> Floats:
    """By section number, a time to find a fault that no plan beats."""
    crews = network.settings.crews
    if crews is None or choices.of_ties:
        return location_hours(network)
    if not crews.staged:
        return location_hours(replace(network, settings=network.settings.model_copy(update={"crews": None})))
    today = location_stages(network)
    everything = pl.concat([network.devices, choices.equipment.unique(["at", "far", "kind", "remote"])])
    least = location_stages(replace(network, devices=everything))
    hours: Floats = least["location"] + least["notice"] + least["patrol"]
    same_parts = not choices.equipment["remote"].any()
    if same_parts or crews.access_h is not None:
        hours = hours + today["access"]
    if same_parts and choices.is_new.all():
        hours = hours + today["narrowing"]
    return hours


def patrol_relaxation(network: Network, choices: PlanChoices, waiting: Floats) -> CoveringRelaxation:
    """What notice and patrol add to `least_location_hours`. By fault, `waiting` is the least that an hour of it costs.

    The crew patrols a block unless a device on the way to it from the fault shows which way the fault lies, and it
    waits for notice unless a remote device is above the fault.
    """
    crews, topology, fixed = network.settings.crews, network.topology, choices.fixed
    assert crews is not None and crews.patrol_kmh is not None
    heads = pl.DataFrame({"at": np.flatnonzero(topology.tree.depth == 1)}).with_columns(far=False)
    staying = pl.concat([heads, fixed.devices.filter(_TELLING).select("at", "far")])
    possible = pl.concat([network.devices, choices.equipment]).filter(_TELLING)
    places = pl.concat([heads, possible.select("at", "far")])
    blocks = cut_into_blocks(replace(fixed, devices=fixed.devices.clear()), places)
    zones, count = blocks.zones, len(blocks.tree)

    def above(devices: pl.DataFrame) -> Floats:
        return blocks.tree.sum_from_root(np.bincount(downstream_block(zones, devices), minlength=count).astype(float))

    cost = sum_by_group(np.maximum(zones.of_section[network.faults["at"].to_numpy()], 0), waiting, count)
    patrol_h = sum_by_group(np.maximum(zones.of_section, 0), topology.length_km, count) / 2 / crews.patrol_kmh
    parted = np.bincount(downstream_block(zones, staying), minlength=count) > 0
    pairs = pair_blocks(
        replace(blocks, fails=(~parted).astype(float)), np.flatnonzero(cost), patrol_h, np.ones(count, bool)
    )
    classes, free = device_classes(network, choices, zones, _TELLING), np.zeros(len(choices))
    if pairs is None:
        return trivial_relaxation(free)
    told = above(staying)
    pairs = pairs.only((told[pairs.load] == told[pairs.turn]) & (pairs.load != pairs.fault))
    one = np.ones(len(pairs.fault))
    way = [(pairs.fault, one), (pairs.load, one), (pairs.turn, -2 * one)]
    patrol = make_terms(cost[pairs.fault] * pairs.weight, pairs.fault, classes, [way] * len(classes))
    unheard = np.flatnonzero((above(fixed.devices.filter("remote")) == 0) & (above(possible.filter("remote")) > 0))
    signals = [[(unheard, np.ones(len(unheard)))] if device_class.remote else [] for device_class in classes]
    notice = make_terms(cost[unheard] * crews.alert_h, unheard, classes, signals)
    return as_relaxation(merge_terms([patrol, notice]), classes, free)

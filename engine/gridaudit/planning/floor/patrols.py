"""A floor under the time to find a fault, and what indicators and remote signals save of it in the staged model."""

from dataclasses import replace

import numpy as np
import polars as pl

from gridaudit.ledger.arrays import Floats, sum_by_group
from gridaudit.network.location.hours import location_hours, location_stages
from gridaudit.network.network import Network
from gridaudit.planning.choices import Choices
from gridaudit.planning.floor.blocks import block_below, cut_into_blocks, pair_blocks
from gridaudit.planning.floor.cover import Cover, bare_cover
from gridaudit.planning.floor.families import device_families
from gridaudit.planning.floor.terms import as_cover, make_terms, merged

_TELLING = pl.col("remote") | (pl.col("kind") != "switch")


def least_location_hours(network: Network, choices: Choices) -> Floats:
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


def patrol_cover(network: Network, choices: Choices, waiting: Floats) -> Cover:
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
        return blocks.tree.from_root(np.bincount(block_below(zones, devices), minlength=count).astype(float))

    cost = sum_by_group(np.maximum(zones.of_section[network.faults["at"].to_numpy()], 0), waiting, count)
    patrol_h = sum_by_group(np.maximum(zones.of_section, 0), topology.length_km, count) / 2 / crews.patrol_kmh
    parted = np.bincount(block_below(zones, staying), minlength=count) > 0
    pairs = pair_blocks(
        replace(blocks, fails=(~parted).astype(float)), np.flatnonzero(cost), patrol_h, np.ones(count, bool)
    )
    families, free = device_families(network, choices, zones, _TELLING), np.zeros(len(choices))
    if pairs is None:
        return bare_cover(free)
    told = above(staying)
    pairs = pairs.only((told[pairs.load] == told[pairs.turn]) & (pairs.load != pairs.fault))
    one = np.ones(len(pairs.fault))
    way = [(pairs.fault, one), (pairs.load, one), (pairs.turn, -2 * one)]
    patrol = make_terms(cost[pairs.fault] * pairs.weight, pairs.fault, families, [way] * len(families))
    unheard = np.flatnonzero((above(fixed.devices.filter("remote")) == 0) & (above(possible.filter("remote")) > 0))
    signals = [[(unheard, np.ones(len(unheard)))] if family.remote else [] for family in families]
    notice = make_terms(cost[unheard] * crews.alert_h, unheard, families, signals)
    return as_cover(merged([patrol, notice]), families, free)

"""The restoration model as a covering problem: equal to it on most networks, and never above it on any.

Load is out at some moment after a fault unless there is, on the way up from the fault, protection that opened or a
device that has been opened; or, on the way down to the load, an opened device with a tie or generator below it.
Whatever does not fit that sentence is taken at its most favourable, and `relaxation_gaps` names it.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import polars as pl

from gridaudit.ledger.arrays import Bools, Floats, Ints, sum_by_group
from gridaudit.network.indices import LINEAR_INDICES, point_weights
from gridaudit.network.network import Network
from gridaudit.network.restoration.outage_ranges import restore
from gridaudit.planning.choices import PlanChoices
from gridaudit.planning.lower_bound.backup_sources import backup_sources, backup_states, tie_ends, without_outside_tie
from gridaudit.planning.lower_bound.blocks import (
    FaultLoadPairs,
    LoadBlocks,
    any_downstream,
    cut_into_blocks,
    pair_blocks,
)
from gridaudit.planning.lower_bound.covering import CoveringRelaxation, trivial_relaxation
from gridaudit.planning.lower_bound.device_classes import DeviceClass, SwitchingState, device_classes, legs, tie_classes
from gridaudit.planning.lower_bound.fault_location import least_location_hours, patrol_relaxation
from gridaudit.planning.lower_bound.intervals import TimeInterval, location_intervals, time_intervals
from gridaudit.planning.lower_bound.terms import CoveringTerms, as_relaxation, make_terms, merge_terms
from gridaudit.planning.objective import UNBACKED, Objective, interrupted_load

_MOST_TERMS = 3_000_000


@dataclass(frozen=True, eq=False)
class _Setting:
    """`network` has only the devices that stay, and `ends` only the backups that are there."""

    network: Network
    blocks: LoadBlocks
    classes: list[DeviceClass]
    ends: pl.DataFrame
    without_outside_tie: Bools


def relax(network: Network, choices: PlanChoices, objective: Objective) -> CoveringRelaxation | None:
    """The floor under the objective of every plan; None if the network is too large for it."""
    setting, backed = _setting(network, choices)
    blocks, classes, ends = setting.blocks, setting.classes, setting.ends
    zones, count = blocks.zones, len(blocks.tree)
    at = network.faults["at"].to_numpy()
    faulted = np.where(zones.of_section[at] < 0, zones.of_node[at], zones.of_section[at])
    remote_h = np.concatenate([blocks.remote_h, ends.filter("remote")["hours"], [f.hours for f in classes if f.remote]])
    manual_h = np.concatenate([blocks.manual_h, ends["hours"], [device_class.hours for device_class in classes]])
    location_h = least_location_hours(network, choices)

    terms: list[CoveringTerms] = []
    waiting = np.zeros(len(at))
    for figure, weights in _point_weights(network, objective).items():
        load = sum_by_group(zones.of_node[network.points["at"].to_numpy()], weights, count)
        if (pairs := pair_blocks(blocks, np.unique(faulted), load, backed)) is None:
            return None
        for interval in time_intervals(network, figure, location_h, remote_h, manual_h):
            for more in _terms(setting, pairs, interval, sum_by_group(faulted, interval.weight, count)):
                terms = [merge_terms([*terms, more])]
                if len(terms[0].weight) > _MOST_TERMS:
                    return None
        if figure == "unavailability_h" and not choices.of_ties:
            for interval in location_intervals(network, location_h, manual_h):
                for out in _terms(setting, pairs, interval, np.ones(count)):
                    waiting += interval.weight * sum_by_group(out.fault, out.weight * ~out.varies, count)[faulted]
    relaxation = (
        as_relaxation(terms[0], classes, objective.option_cost) if terms else trivial_relaxation(objective.option_cost)
    )
    return relaxation.plus(patrol_relaxation(network, choices, waiting)) if waiting.any() else relaxation


def _setting(network: Network, choices: PlanChoices) -> tuple[_Setting, Bools]:
    """Also the blocks with a backup, present or possible, in or below them."""
    fixed, opening = choices.fixed, pl.col("kind") != "indicator"
    ends = all_ends = backup_sources(fixed)
    if choices.of_ties:
        blocks = cut_into_blocks(fixed, fixed.devices.clear())
        classes = tie_classes(choices, blocks)
        all_ends = pl.concat([ends, tie_ends(choices.equipment)], how="diagonal_relaxed")
    else:
        blocks = cut_into_blocks(fixed, pl.concat([network.devices, choices.equipment]).filter(opening))
        classes = device_classes(network, choices, blocks.zones, opening)
    backed = any_downstream(blocks.tree, blocks.zones.of_node[all_ends["at"].to_numpy()])
    return _Setting(fixed, blocks, classes, ends, without_outside_tie(blocks.zones, all_ends)), backed


def _point_weights(network: Network, objective: Objective) -> dict[str, Floats]:
    """What each figure of each point is multiplied by. Momentary interruptions are not modelled, and count as none."""
    found: dict[str, Floats] = {}
    for index, weight in objective.weights.items():
        figure = "stranded" if index == UNBACKED else LINEAR_INDICES[index][0]
        weights = point_weights(network, "ens_kwh" if index == UNBACKED else index)
        assert weights is not None
        if index == UNBACKED:
            weights = weights / (interrupted_load(network, restore(network))[0] or 1.0)
        if figure != "momentary_rate":
            found[figure] = found.get(figure, 0.0) + weight * weights
    return found


def _terms(setting: _Setting, pairs: FaultLoadPairs, interval: TimeInterval, rate: Floats) -> Iterator[CoveringTerms]:
    """The pairs that the network as it stays leaves out at this moment, under each outcome of its backups."""
    blocks, ends = setting.blocks, setting.ends
    tree = blocks.tree
    remote, manual = (
        np.rint(tree.sum_from_root(opens.astype(float))).astype(np.int64)
        for opens in (blocks.remote_h <= interval.remote_h, blocks.manual_h <= interval.manual_h)
    )
    pairs = pairs.only((rate[pairs.fault] > 0) & ((remote + manual)[pairs.fault] == (remote + manual)[pairs.turn]))
    recloses = np.ones(len(tree)) if any(device_class.recloses for device_class in setting.classes) else blocks.recloses
    weight = pairs.weight * rate[pairs.fault] * pairs.fails
    if interval.fault_kind == "permanent":
        weight *= 1 - (1 - pairs.miscounts) * recloses[pairs.turn]
    elif interval.fault_kind == "temporary":
        weight *= blocks.lasts[pairs.turn]
    usable = ~(setting.without_outside_tie[pairs.fault] & (pairs.fault == pairs.turn))
    block, hours = blocks.zones.of_node[ends["at"].to_numpy()], ends["hours"].to_numpy()
    acted = ends["remote"].to_numpy() & (hours <= interval.remote_h), hours <= interval.manual_h

    def deepest(feeding: Bools) -> Ints:
        by_any, by_generator = (
            tree.nearest_upstream(any_downstream(tree, block[which]))[pairs.load]
            for which in (feeding, feeding & ~ends["is_tie"].to_numpy())
        )
        return np.maximum(np.where(usable, by_any, by_generator), pairs.turn)

    for outcome in backup_states(setting.network, blocks.zones, ends):
        by_remote, by_hand = (deepest(outcome.works & each) for each in acted)
        weights = weight * outcome.chance[pairs.load]
        out = (weights > 0) & (remote[by_remote] == remote[pairs.turn]) & (manual[by_hand] == manual[pairs.turn])
        state = SwitchingState((by_remote[out], by_hand[out]), (remote, manual), usable[out], recloses)
        left = pairs.only(out)
        ways = [legs(device_class, blocks, left, interval, state) for device_class in setting.classes]
        yield make_terms(weights[out], left.fault, setting.classes, ways)

"""The restoration model as a covering problem: equal to it on most networks, and never above it on any.

Load is out at some moment after a fault unless there is, on the way up from the fault, protection that opened or a
device that has been opened; or, on the way down to the load, an opened device with a tie or generator below it.
Whatever does not fit that sentence is taken at its most favourable, and `looseness` names it.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import polars as pl

from gridaudit.ledger.arrays import Bools, Floats, Ints, sum_by_group
from gridaudit.network.indices import LINEAR, point_weights
from gridaudit.network.network import Network
from gridaudit.network.restoration.spans import restore
from gridaudit.planning.choices import Choices
from gridaudit.planning.floor.blocks import Blocks, Pairs, cut_into_blocks, holds, pair_blocks
from gridaudit.planning.floor.cover import Cover, bare_cover
from gridaudit.planning.floor.families import Family, Reach, device_families, legs, tie_families
from gridaudit.planning.floor.inlets import inlets, outcomes, sealed, tie_ends
from gridaudit.planning.floor.moments import Moment, moments, while_searching
from gridaudit.planning.floor.patrols import least_location_hours, patrol_cover
from gridaudit.planning.floor.terms import Terms, as_cover, make_terms, merged
from gridaudit.planning.objective import UNBACKED, Objective, interrupted_load

_MOST_TERMS = 3_000_000


@dataclass(frozen=True, eq=False)
class _Setting:
    """`network` has only the devices that stay, and `ends` only the backups that are there."""

    network: Network
    blocks: Blocks
    families: list[Family]
    ends: pl.DataFrame
    sealed: Bools


def relax(network: Network, choices: Choices, objective: Objective) -> Cover | None:
    """The floor under the objective of every plan; None if the network is too large for it."""
    setting, backed = _setting(network, choices)
    blocks, families, ends = setting.blocks, setting.families, setting.ends
    zones, count = blocks.zones, len(blocks.tree)
    at = network.faults["at"].to_numpy()
    faulted = np.where(zones.of_section[at] < 0, zones.of_node[at], zones.of_section[at])
    remote_h = np.concatenate(
        [blocks.remote_h, ends.filter("remote")["hours"], [f.hours for f in families if f.remote]]
    )
    manual_h = np.concatenate([blocks.manual_h, ends["hours"], [family.hours for family in families]])
    location_h = least_location_hours(network, choices)

    terms: list[Terms] = []
    waiting = np.zeros(len(at))
    for figure, weights in _point_weights(network, objective).items():
        load = sum_by_group(zones.of_node[network.points["at"].to_numpy()], weights, count)
        if (pairs := pair_blocks(blocks, np.unique(faulted), load, backed)) is None:
            return None
        for moment in moments(network, figure, location_h, remote_h, manual_h):
            for more in _terms(setting, pairs, moment, sum_by_group(faulted, moment.weight, count)):
                terms = [merged([*terms, more])]
                if len(terms[0].weight) > _MOST_TERMS:
                    return None
        if figure == "unavailability_h" and not choices.of_ties:
            for moment in while_searching(network, location_h, manual_h):
                for out in _terms(setting, pairs, moment, np.ones(count)):
                    waiting += moment.weight * sum_by_group(out.fault, out.weight * ~out.varies, count)[faulted]
    cover = as_cover(terms[0], families, objective.charge) if terms else bare_cover(objective.charge)
    return cover.plus(patrol_cover(network, choices, waiting)) if waiting.any() else cover


def _setting(network: Network, choices: Choices) -> tuple[_Setting, Bools]:
    """Also the blocks with a backup, present or possible, in or below them."""
    fixed, opening = choices.fixed, pl.col("kind") != "indicator"
    ends = all_ends = inlets(fixed)
    if choices.of_ties:
        blocks = cut_into_blocks(fixed, fixed.devices.clear())
        families = tie_families(choices, blocks)
        all_ends = pl.concat([ends, tie_ends(choices.equipment)], how="diagonal_relaxed")
    else:
        blocks = cut_into_blocks(fixed, pl.concat([network.devices, choices.equipment]).filter(opening))
        families = device_families(network, choices, blocks.zones, opening)
    backed = holds(blocks.tree, blocks.zones.of_node[all_ends["at"].to_numpy()])
    return _Setting(fixed, blocks, families, ends, sealed(blocks.zones, all_ends)), backed


def _point_weights(network: Network, objective: Objective) -> dict[str, Floats]:
    """What each figure of each point is multiplied by. Momentary interruptions are not modelled, and count as none."""
    found: dict[str, Floats] = {}
    for index, weight in objective.weights.items():
        figure = "stranded" if index == UNBACKED else LINEAR[index][0]
        weights = point_weights(network, "ens_kwh" if index == UNBACKED else index)
        assert weights is not None
        if index == UNBACKED:
            weights = weights / (interrupted_load(network, restore(network))[0] or 1.0)
        if figure != "momentary_rate":
            found[figure] = found.get(figure, 0.0) + weight * weights
    return found


def _terms(setting: _Setting, pairs: Pairs, moment: Moment, rate: Floats) -> Iterator[Terms]:
    """The pairs that the network as it stays leaves out at this moment, under each outcome of its backups."""
    blocks, ends = setting.blocks, setting.ends
    tree = blocks.tree
    remote, manual = (
        np.rint(tree.from_root(opens.astype(float))).astype(np.int64)
        for opens in (blocks.remote_h <= moment.remote_h, blocks.manual_h <= moment.manual_h)
    )
    pairs = pairs.only((rate[pairs.fault] > 0) & ((remote + manual)[pairs.fault] == (remote + manual)[pairs.turn]))
    recloses = np.ones(len(tree)) if any(family.recloses for family in setting.families) else blocks.recloses
    weight = pairs.weight * rate[pairs.fault] * pairs.fails
    if moment.nature == "permanent":
        weight *= 1 - (1 - pairs.miscounts) * recloses[pairs.turn]
    elif moment.nature == "temporary":
        weight *= blocks.lasts[pairs.turn]
    usable = ~(setting.sealed[pairs.fault] & (pairs.fault == pairs.turn))
    block, hours = blocks.zones.of_node[ends["at"].to_numpy()], ends["hours"].to_numpy()
    acted = ends["remote"].to_numpy() & (hours <= moment.remote_h), hours <= moment.manual_h

    def deepest(feeding: Bools) -> Ints:
        by_any, by_generator = (
            tree.nearest(holds(tree, block[which]))[pairs.load]
            for which in (feeding, feeding & ~ends["is_tie"].to_numpy())
        )
        return np.maximum(np.where(usable, by_any, by_generator), pairs.turn)

    for outcome in outcomes(setting.network, blocks.zones, ends):
        by_remote, by_hand = (deepest(outcome.works & each) for each in acted)
        weights = weight * outcome.chance[pairs.load]
        out = (weights > 0) & (remote[by_remote] == remote[pairs.turn]) & (manual[by_hand] == manual[pairs.turn])
        reach = Reach((by_remote[out], by_hand[out]), (remote, manual), usable[out], recloses)
        left = pairs.only(out)
        ways = [legs(family, blocks, left, moment, reach) for family in setting.families]
        yield make_terms(weights[out], left.fault, setting.families, ways)

"""Options that act alike, and the ways along which each family spares load."""

from dataclasses import dataclass

import numpy as np
import polars as pl

from gridaudit.ledger.arrays import Bools, Floats, Ints, expand_ranges
from gridaudit.network.network import Network
from gridaudit.network.placement import PROTECTIVE
from gridaudit.network.zones import Zones
from gridaudit.planning.choices import PlanChoices
from gridaudit.planning.lower_bound.backup_sources import tie_ends
from gridaudit.planning.lower_bound.blocks import FaultLoadPairs, LoadBlocks, any_downstream, downstream_block
from gridaudit.planning.lower_bound.covering import Sparse
from gridaudit.planning.lower_bound.intervals import TimeInterval

_TRAITS = ("kind", "switching_h", "remote", "success_probability", "recloses", "fuse_saving")

PathEntry = tuple[Ints, Floats]
"""For each pair, a block and what the family's sum at that block is multiplied by."""


@dataclass(frozen=True, eq=False)
class DeviceClass:
    """`sums @ x + today` counts by block the family's devices at or above it, or its tie ends in or below it.

    The last row is always 0. `column` leads from a block to the first with the same sum, so equal terms look equal.
    """

    kind: str
    hours: float
    remote: bool
    chance: float
    recloses: bool
    saves_fuses: bool
    sums: Sparse
    today: Floats
    column: Ints


@dataclass(frozen=True, eq=False)
class SwitchingState:
    """At one moment. By pair, in the remote and the manual stage: the deepest block on the way down to the load that
    has a backup below it, or the turn. By block, in each stage: how many heads from the source down to it are open.

    `usable` is whether any tie could serve the pair, and `recloses` the most that `LoadBlocks.recloses` can become.
    """

    ends: tuple[Ints, Ints]
    opened: tuple[Ints, Ints]
    usable: Bools
    recloses: Floats


def device_classes(network: Network, choices: PlanChoices, zones: Zones, which: pl.Expr) -> list[DeviceClass]:
    """Of the devices for which `which` holds. A move counts where it goes, and against where it is today."""
    from scipy.sparse import csr_array

    tree, shape = zones.tree, (len(zones.tree) + 1, len(choices))
    homes = network.devices.join(choices.fixed.devices, on="id", how="anti", maintain_order="left")
    coming = choices.equipment.with_columns(option=pl.int_range(pl.len()))
    leaving = homes.join(coming.select("id", "option"), on="id", maintain_order="left_right")
    rows = pl.concat(
        [coming.with_columns(sign=1), leaving.with_columns(sign=-1), homes.with_columns(option=-1, sign=1)],
        how="diagonal_relaxed",
    )
    classes = []
    for traits, members in rows.filter(which).group_by(_TRAITS, maintain_order=True):
        block, option = downstream_block(zones, members), members["option"].to_numpy()
        marked, moving = np.bincount(block, minlength=len(tree)) > 0, option >= 0
        places = np.flatnonzero(marked)
        index, below = expand_ranges(np.arange(len(places)), np.searchsorted(places, tree.end[places]))
        above = csr_array((np.ones(len(index)), (places[below], places[index])), shape=(shape[0], shape[0]))
        signs = members["sign"].to_numpy().astype(float)
        sums = above @ csr_array((signs[moving], (block[moving], option[moving])), shape=shape)
        nearest = tree.nearest_upstream(marked)
        today = above @ np.bincount(block[~moving], minlength=shape[0]).astype(float)
        column = np.append(np.where(marked[nearest], nearest, len(tree)), len(tree))
        kind, hours, remote, chance, recloses, saves_fuses = traits
        classes.append(DeviceClass(kind, hours, remote, chance, recloses, saves_fuses, sums, today, column))
    return classes


def tie_classes(choices: PlanChoices, blocks: LoadBlocks) -> list[DeviceClass]:
    from scipy.sparse import csr_array

    tree, classes = blocks.tree, []
    for (hours, remote, chance), ends in tie_ends(choices.equipment).group_by(
        "hours", "remote", "chance", maintain_order=True
    ):
        block = blocks.zones.of_node[ends["at"].to_numpy()]
        order = np.argsort(block, kind="stable")
        above, end = expand_ranges(
            np.searchsorted(block[order], np.arange(len(tree))), np.searchsorted(block[order], tree.end)
        )
        option = ends["backup"].to_numpy()[order[end]]
        sums = csr_array((np.ones(len(end)), (above, option)), shape=(len(tree) + 1, len(choices)))
        column = np.append(np.where(any_downstream(tree, block), np.arange(len(tree)), len(tree)), len(tree))
        classes.append(DeviceClass("tie", hours, remote, chance, False, False, sums, np.zeros(len(tree) + 1), column))
    return classes


def legs(
    device_class: DeviceClass, blocks: LoadBlocks, pairs: FaultLoadPairs, interval: TimeInterval, state: SwitchingState
) -> list[PathEntry]:
    """How much of each pair's load each member of the family spares, at the most."""
    acted = [device_class.remote and device_class.hours <= interval.remote_h, device_class.hours <= interval.manual_h]
    if device_class.kind == "tie":
        return _tie_legs(device_class, blocks.tree.parent, pairs, state, acted)
    found: list[PathEntry] = []

    def between(lower: Ints, upper: Ints, share: Floats | float) -> None:
        shares = np.broadcast_to(share, len(lower))
        found.extend([(lower, shares), (upper, -shares)])

    if any(acted):
        between(pairs.fault, pairs.turn, 1.0)
        between(np.maximum.reduce([end for end, on in zip(state.ends, acted, strict=True) if on]), pairs.turn, 1.0)
    elif device_class.kind in PROTECTIVE:
        between(pairs.fault, pairs.turn, device_class.chance)
    elif device_class.kind == "sectionaliser" and interval.fault_kind == "permanent":
        between(pairs.fault, pairs.turn, device_class.chance * state.recloses[pairs.turn])
    if device_class.recloses and interval.fault_kind == "temporary":
        # Above the turn too: up to the protection that is sure to open first, or to the source if it saves fuses.
        tree = blocks.tree
        guard = tree.nearest_upstream((blocks.fails == 0) & (not device_class.saves_fuses))
        between(pairs.turn, tree.parent[guard[pairs.turn]], 1.0)
    return found


def _tie_legs(
    device_class: DeviceClass, parent: Ints, pairs: FaultLoadPairs, state: SwitchingState, acted: list[bool]
) -> list[PathEntry]:
    """A tie serves the load if it ends below the first open head on the way down."""
    count = len(parent)
    first = np.full(len(pairs.load), count)
    for opened in (opened for opened, on in zip(state.opened, acted, strict=True) if on):
        keys = np.flatnonzero(opened > np.append(opened, 0)[parent])
        keys = np.sort(np.append(opened[keys] * count + keys, 0))
        heads = keys[np.searchsorted(keys, (opened[pairs.turn] + 1) * count + pairs.load, "right") - 1] % count
        first = np.where(opened[pairs.load] > opened[pairs.turn], np.minimum(first, heads), first)
    return [(first, np.where(state.usable, device_class.chance, 0.0))]

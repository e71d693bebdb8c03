"""Options that act alike, and the ways along which each family spares load."""

from dataclasses import dataclass

import numpy as np
import polars as pl

from gridaudit.ledger.arrays import Bools, Floats, Ints, expand_ranges
from gridaudit.network.network import Network
from gridaudit.network.placement import PROTECTIVE
from gridaudit.network.zones import Zones
from gridaudit.planning.choices import Choices
from gridaudit.planning.floor.blocks import Blocks, Pairs, block_below, holds
from gridaudit.planning.floor.cover import Sparse
from gridaudit.planning.floor.inlets import tie_ends
from gridaudit.planning.floor.moments import Moment

_TRAITS = ("kind", "switching_h", "remote", "success_probability", "recloses", "fuse_saving")

Leg = tuple[Ints, Floats]
"""For each pair, a block and what the family's sum at that block is multiplied by."""


@dataclass(frozen=True, eq=False)
class Family:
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
class Reach:
    """At one moment. By pair, in the remote and the manual stage: the deepest block on the way down to the load that
    has a backup below it, or the turn. By block, in each stage: how many heads from the source down to it are open.

    `usable` is whether any tie could serve the pair, and `recloses` the most that `Blocks.recloses` can become.
    """

    ends: tuple[Ints, Ints]
    opened: tuple[Ints, Ints]
    usable: Bools
    recloses: Floats


def device_families(network: Network, choices: Choices, zones: Zones, which: pl.Expr) -> list[Family]:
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
    families = []
    for traits, members in rows.filter(which).group_by(_TRAITS, maintain_order=True):
        block, option = block_below(zones, members), members["option"].to_numpy()
        marked, moving = np.bincount(block, minlength=len(tree)) > 0, option >= 0
        places = np.flatnonzero(marked)
        index, below = expand_ranges(np.arange(len(places)), np.searchsorted(places, tree.end[places]))
        above = csr_array((np.ones(len(index)), (places[below], places[index])), shape=(shape[0], shape[0]))
        signs = members["sign"].to_numpy().astype(float)
        sums = above @ csr_array((signs[moving], (block[moving], option[moving])), shape=shape)
        nearest = tree.nearest(marked)
        today = above @ np.bincount(block[~moving], minlength=shape[0]).astype(float)
        column = np.append(np.where(marked[nearest], nearest, len(tree)), len(tree))
        kind, hours, remote, chance, recloses, saves_fuses = traits
        families.append(Family(kind, hours, remote, chance, recloses, saves_fuses, sums, today, column))
    return families


def tie_families(choices: Choices, blocks: Blocks) -> list[Family]:
    from scipy.sparse import csr_array

    tree, families = blocks.tree, []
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
        column = np.append(np.where(holds(tree, block), np.arange(len(tree)), len(tree)), len(tree))
        families.append(Family("tie", hours, remote, chance, False, False, sums, np.zeros(len(tree) + 1), column))
    return families


def legs(family: Family, blocks: Blocks, pairs: Pairs, moment: Moment, reach: Reach) -> list[Leg]:
    """How much of each pair's load each member of the family spares, at the most."""
    acted = [family.remote and family.hours <= moment.remote_h, family.hours <= moment.manual_h]
    if family.kind == "tie":
        return _tie_legs(family, blocks.tree.parent, pairs, reach, acted)
    found: list[Leg] = []

    def between(lower: Ints, upper: Ints, share: Floats | float) -> None:
        shares = np.broadcast_to(share, len(lower))
        found.extend([(lower, shares), (upper, -shares)])

    if any(acted):
        between(pairs.fault, pairs.turn, 1.0)
        between(np.maximum.reduce([end for end, on in zip(reach.ends, acted, strict=True) if on]), pairs.turn, 1.0)
    elif family.kind in PROTECTIVE:
        between(pairs.fault, pairs.turn, family.chance)
    elif family.kind == "sectionaliser" and moment.nature == "permanent":
        between(pairs.fault, pairs.turn, family.chance * reach.recloses[pairs.turn])
    if family.recloses and moment.nature == "temporary":
        # Above the turn too: up to the protection that is sure to open first, or to the source if it saves fuses.
        tree = blocks.tree
        guard = tree.nearest((blocks.fails == 0) & (not family.saves_fuses))
        between(pairs.turn, tree.parent[guard[pairs.turn]], 1.0)
    return found


def _tie_legs(family: Family, parent: Ints, pairs: Pairs, reach: Reach, acted: list[bool]) -> list[Leg]:
    """A tie serves the load if it ends below the first open head on the way down."""
    count = len(parent)
    first = np.full(len(pairs.load), count)
    for opened in (opened for opened, on in zip(reach.opened, acted, strict=True) if on):
        keys = np.flatnonzero(opened > np.append(opened, 0)[parent])
        keys = np.sort(np.append(opened[keys] * count + keys, 0))
        heads = keys[np.searchsorted(keys, (opened[pairs.turn] + 1) * count + pairs.load, "right") - 1] % count
        first = np.where(opened[pairs.load] > opened[pairs.turn], np.minimum(first, heads), first)
    return [(first, np.where(reach.usable, family.chance, 0.0))]

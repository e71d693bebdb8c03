"""A network cut at every device and every place that a plan could give one, and the ways between its pieces."""

from dataclasses import dataclass

import numpy as np
import polars as pl

from gridaudit.ledger.arrays import Bools, Floats, Ints, expand_ranges, prefix_sums, sum_by_group
from gridaudit.network.network import Network
from gridaudit.network.placement import PROTECTIVE
from gridaudit.network.tree import Tree
from gridaudit.network.zones import Zones, cut_into_zones, switching_zones

_MOST_PAIRS = 3_000_000


@dataclass(frozen=True, eq=False)
class LoadBlocks:
    """By block, what the devices that stay do at its head, and what they do about a fault that gets past all below.

    `remote_h` and `manual_h` are the times to open the head. `fails` is the chance that no protection there opens,
    and `miscounts` that no sectionaliser does. `recloses` is the chance that the protection which then opens, there or
    above, closes again, and `lasts` that it leaves a temporary fault a sustained interruption.
    """

    zones: Zones
    remote_h: Floats
    manual_h: Floats
    fails: Floats
    miscounts: Floats
    recloses: Floats
    lasts: Floats

    @property
    def tree(self) -> Tree:
        return self.zones.tree


@dataclass(frozen=True, eq=False)
class FaultLoadPairs:
    """A block that fails, one with load, and the block where the way between them turns from up to down.

    Load with no tie or generator below it fares as the nearest block above it that has one, and is counted there.
    `fails` and `miscounts` are those of all the heads on the way up together.
    """

    fault: Ints
    turn: Ints
    load: Ints
    weight: Floats
    fails: Floats
    miscounts: Floats

    def only(self, rows: Ints | Bools) -> "FaultLoadPairs":
        return FaultLoadPairs(*(column[rows] for column in vars(self).values()))


def cut_into_blocks(network: Network, places: pl.DataFrame) -> LoadBlocks:
    """`places` has the `at` and `far` of the devices that may come."""
    devices = network.devices.filter(pl.col("kind") != "indicator")
    cuts = pl.concat([devices.select("at", "far"), places.select("at", "far")]).unique()
    zones = cut_into_zones(network.topology.tree, cuts.with_columns(kind=pl.lit("switch"), id=pl.lit("")))
    count, block = len(zones.tree), downstream_block(zones, devices)
    hours, failing = devices["switching_h"].to_numpy(), 1 - devices["success_probability"].to_numpy()
    remote, kind = devices["remote"].to_numpy(), devices["kind"]
    remote_h, manual_h, fails, miscounts = (
        np.full(count, np.inf),
        np.full(count, np.inf),
        np.ones(count),
        np.ones(count),
    )
    np.minimum.at(remote_h, block[remote], hours[remote])
    np.minimum.at(manual_h, block, hours)
    np.multiply.at(fails, block, np.where(kind.is_in(PROTECTIVE).to_numpy(), failing, 1))
    np.multiply.at(miscounts, block, np.where((kind == "sectionaliser").to_numpy(), failing, 1))
    own = switching_zones(network)
    within = downstream_block(own, pl.DataFrame({"at": zones.first_node, "far": zones.heads["far"].fill_null(True)}))
    recloses, lasts = _clearing(own)
    return LoadBlocks(zones, remote_h, manual_h, fails, miscounts, recloses[within], lasts[within])


def downstream_block(zones: Zones, devices: pl.DataFrame) -> Ints:
    at = devices["at"].to_numpy()
    return np.asarray(np.where(devices["far"].to_numpy(), zones.of_node[at], zones.of_section[at]))


def any_downstream(tree: Tree, blocks: Ints) -> Bools:
    """Whether any of these is in or below each block."""
    before = prefix_sums(np.bincount(blocks, minlength=len(tree)))
    return np.asarray(before[tree.end] > before[:-1])


def pair_blocks(blocks: LoadBlocks, faulty: Ints, load: Floats, backed: Bools) -> FaultLoadPairs | None:
    """All pairs that sure protection does not part; None if they are too many. `backed` blocks have a backup below."""
    tree = blocks.tree
    before = prefix_sums(load)
    below = before[tree.end] - before[:-1]
    child = np.flatnonzero(backed & (tree.parent >= 0))
    hanging = below - sum_by_group(tree.parent[child], below[child], len(tree))
    anchors = np.flatnonzero(backed & (hanging > 0))

    fault, turn, came = faulty, faulty, np.full(len(faulty), -1)
    fails, miscounts = np.ones(len(faulty)), np.ones(len(faulty))
    found, size = [], 0
    while True:
        own = hanging[turn] - np.where((came >= 0) & ~backed[came], below[came], 0)
        found.append(FaultLoadPairs(fault, turn, turn, own, fails, miscounts))
        gap = np.where(came < 0, tree.end[turn], came), np.where(came < 0, tree.end[turn], tree.end[came])
        for start, stop in ((turn + 1, gap[0]), (gap[1], tree.end[turn])):
            start, stop = np.searchsorted(anchors, start), np.searchsorted(anchors, stop)
            if (size := size + len(fault) // 2 + int((stop - start).sum())) > _MOST_PAIRS:
                return None
            row, anchor = expand_ranges(start, stop)
            anchor = anchors[anchor]
            found.append(FaultLoadPairs(fault[row], turn[row], anchor, hanging[anchor], fails[row], miscounts[row]))
        fails, miscounts = fails * blocks.fails[turn], miscounts * blocks.miscounts[turn]
        if not (on := (fails > 1e-12) & (tree.parent[turn] >= 0)).any():
            pairs = FaultLoadPairs(*map(np.concatenate, zip(*(vars(part).values() for part in found), strict=True)))
            return pairs.only(pairs.weight > 1e-13 * before[-1])
        fault, came, turn, fails, miscounts = fault[on], turn[on], tree.parent[turn[on]], fails[on], miscounts[on]


def _clearing(zones: Zones) -> tuple[Floats, Floats]:
    """`recloses` and `lasts` of each switching zone."""
    heads, tree = zones.heads, zones.tree
    protective = heads["kind"].is_in(PROTECTIVE).fill_null(False).to_numpy()
    fuse = (heads["kind"] == "fuse").fill_null(False).to_numpy()
    closes, saves = (heads[name].fill_null(False).to_numpy() for name in ("recloses", "fuse_saving"))
    success = heads["success_probability"].fill_null(1.0).to_numpy()
    saver, guard = tree.nearest_upstream(protective & ~fuse), tree.nearest_upstream(protective)
    stays_open = ~closes * (1 - np.where(fuse & saves[saver], success[saver], 0))
    recloses, lasts = np.zeros(len(tree)), np.zeros(len(tree))
    zone, at, chance = np.arange(len(tree)), guard, np.ones(len(tree))
    while len(zone):
        recloses[zone] += chance * success[at] * closes[at]
        lasts[zone] += chance * success[at] * stays_open[at]
        chance = chance * (1 - success[at])
        on = chance > 1e-12
        zone, at, chance = zone[on], guard[tree.parent[at[on]]], chance[on]
    return recloses, lasts

"""The network divided into blocks, and the pairs of a faulted block and a block whose load it can interrupt.

A block is a piece of the network with no device inside it under any plan: the network is cut at every existing
device and at every place where a plan could put one. The head of a block is its upstream end. Blocks are numbered as
in `Tree`, so block `b` and all blocks downstream of it are `b:tree.end[b]`.
"""

from dataclasses import dataclass, replace

import numpy as np
import polars as pl

from gridaudit.ledger.arrays import Bools, Floats, Ints, expand_ranges, prefix_sums, sum_by_group
from gridaudit.network.network import Network
from gridaudit.network.placement import PROTECTIVE
from gridaudit.network.tree import Tree
from gridaudit.network.zones import Zones, cut_into_zones, switching_zones

_MOST_PAIRS = 3_000_000
_NEGLIGIBLE_PROBABILITY = 1e-12


@dataclass(frozen=True, eq=False)
class CandidateBlocks:
    """The blocks, and what the devices that no plan changes do at the head of each."""

    zones: Zones
    remote_h: Floats
    """The time to open the head by remote control; infinite if that cannot be done."""
    manual_h: Floats
    """The time to open the head by any means, once the fault is located."""
    protection_fails: Floats
    """The probability that no protective device at the head clears a fault; 1 where there is none."""
    sectionaliser_fails: Floats
    """The same for sectionalisers."""
    reclosing_probability: Floats
    """The probability that the device that clears a fault, at the head or further upstream, is one that recloses."""
    sustained_probability: Floats
    """The probability that this device turns a temporary fault into a sustained interruption."""

    @property
    def tree(self) -> Tree:
        return self.zones.tree


@dataclass(frozen=True, eq=False)
class FaultLoadPairs:
    """Pairs of a faulted block and a block with load.

    The path between them runs upstream from `fault` to `junction`, their nearest common block, and downstream from
    there to `load`. `weight` is the amount of load. The two probabilities are that every protective device, and every
    sectionaliser, on the upstream part of the path fails to open.
    """

    fault: Ints
    junction: Ints
    load: Ints
    weight: Floats
    protection_fails: Floats
    sectionaliser_fails: Floats

    def only(self, rows: Ints | Bools) -> "FaultLoadPairs":
        return FaultLoadPairs(*(column[rows] for column in vars(self).values()))


def cut_into_blocks(network: Network, places: pl.DataFrame) -> CandidateBlocks:
    """Cut the network at its own devices and at `places`, which has the columns `at` and `far` of candidate devices."""
    devices = network.devices.filter(pl.col("kind") != "indicator")
    cuts = pl.concat([devices.select("at", "far"), places.select("at", "far")]).unique()
    zones = cut_into_zones(network.topology.tree, cuts.with_columns(kind=pl.lit("switch"), id=pl.lit("")))
    count, block = len(zones.tree), downstream_block(zones, devices)

    hours, remote = devices["switching_h"].to_numpy(), devices["remote"].to_numpy()
    remote_h, manual_h = np.full(count, np.inf), np.full(count, np.inf)
    np.minimum.at(remote_h, block[remote], hours[remote])
    np.minimum.at(manual_h, block, hours)

    fails, kind = 1 - devices["success_probability"].to_numpy(), devices["kind"]
    protection_fails, sectionaliser_fails = np.ones(count), np.ones(count)
    np.multiply.at(protection_fails, block, np.where(kind.is_in(PROTECTIVE).to_numpy(), fails, 1))
    np.multiply.at(sectionaliser_fails, block, np.where((kind == "sectionaliser").to_numpy(), fails, 1))

    existing_zones = switching_zones(network)
    heads = pl.DataFrame({"at": zones.first_node, "far": zones.heads["far"].fill_null(True)})
    zone = downstream_block(existing_zones, heads)
    reclosing, sustained = _clearing_probabilities(existing_zones)
    return CandidateBlocks(
        zones, remote_h, manual_h, protection_fails, sectionaliser_fails, reclosing[zone], sustained[zone]
    )


def downstream_block(zones: Zones, devices: pl.DataFrame) -> Ints:
    """The block that lies just downstream of each device."""
    at = devices["at"].to_numpy()
    return np.asarray(np.where(devices["far"].to_numpy(), zones.of_node[at], zones.of_section[at]))


def any_downstream(tree: Tree, blocks: Ints) -> Bools:
    """For every block, whether one of `blocks` is that block or lies downstream of it."""
    before = prefix_sums(np.bincount(blocks, minlength=len(tree)))
    return np.asarray(before[tree.end] > before[:-1])


def pair_blocks(blocks: CandidateBlocks, faulted: Ints, load: Floats, has_backup: Bools) -> FaultLoadPairs | None:
    """Pair each faulted block with all the load that a fault in it may interrupt. None if the pairs are too many.

    `has_backup` marks the blocks with a tie or generator in them or downstream. A branch without one is restored
    together with the block that feeds it, so its load is lumped there, which saves most of the pairs.
    """
    tree = blocks.tree
    load_before = prefix_sums(load)
    downstream_load = load_before[tree.end] - load_before[:-1]
    branch = np.flatnonzero(has_backup & (tree.parent >= 0))
    lumped_load = downstream_load - sum_by_group(tree.parent[branch], downstream_load[branch], len(tree))
    loaded = np.flatnonzero(has_backup & (lumped_load > 0))

    # All faults move upstream together, one block at a time, until each meets protection that is sure to clear it.
    fault, junction, previous = faulted, faulted, np.full(len(faulted), -1)
    protection_fails, sectionaliser_fails = np.ones(len(faulted)), np.ones(len(faulted))
    batches: list[FaultLoadPairs] = []
    size = 0
    while len(fault) or not batches:
        already_paired = np.where((previous >= 0) & ~has_backup[previous], downstream_load[previous], 0)
        at_junction = FaultLoadPairs(
            fault, junction, junction, lumped_load[junction] - already_paired, protection_fails, sectionaliser_fails
        )
        batches.append(at_junction)

        # The junction's other branches are numbered before and after the branch that the fault came from.
        end = tree.end[junction]
        own_start, own_stop = np.where(previous < 0, end, previous), np.where(previous < 0, end, tree.end[previous])
        for start, stop in ((junction + 1, own_start), (own_stop, end)):
            first, last = np.searchsorted(loaded, start), np.searchsorted(loaded, stop)
            size += len(fault) // 2 + int((last - first).sum())
            if size > _MOST_PAIRS:
                return None
            row, position = expand_ranges(first, last)
            block = loaded[position]
            batches.append(replace(at_junction.only(row), load=block, weight=lumped_load[block]))

        protection_fails = protection_fails * blocks.protection_fails[junction]
        sectionaliser_fails = sectionaliser_fails * blocks.sectionaliser_fails[junction]
        uncleared = (protection_fails > _NEGLIGIBLE_PROBABILITY) & (tree.parent[junction] >= 0)
        fault, previous = fault[uncleared], junction[uncleared]
        junction = tree.parent[previous]
        protection_fails, sectionaliser_fails = protection_fails[uncleared], sectionaliser_fails[uncleared]

    columns = zip(*(vars(batch).values() for batch in batches), strict=True)
    pairs = FaultLoadPairs(*map(np.concatenate, columns))
    return pairs.only(pairs.weight > 1e-13 * load_before[-1])


def _clearing_probabilities(zones: Zones) -> tuple[Floats, Floats]:
    """By zone, the probability that a reclosing device clears a fault, and that a temporary fault is sustained.

    The nearest protective device upstream is tried first, and each that fails leaves the fault to the next.
    """
    heads, tree = zones.heads, zones.tree
    protective = heads["kind"].is_in(PROTECTIVE).fill_null(False).to_numpy()
    fuse = (heads["kind"] == "fuse").fill_null(False).to_numpy()
    recloses = heads["recloses"].fill_null(False).to_numpy()
    saves_fuses = heads["fuse_saving"].fill_null(False).to_numpy()
    success = heads["success_probability"].fill_null(1.0).to_numpy()
    nearest_breaker = tree.nearest_upstream(protective & ~fuse)
    nearest_protection = tree.nearest_upstream(protective)
    fuse_is_saved = np.where(fuse & saves_fuses[nearest_breaker], success[nearest_breaker], 0)
    stays_open = ~recloses * (1 - fuse_is_saved)

    reclosing, sustained = np.zeros(len(tree)), np.zeros(len(tree))
    zone, device, uncleared = np.arange(len(tree)), nearest_protection, np.ones(len(tree))
    while len(zone):
        reclosing[zone] += uncleared * success[device] * recloses[device]
        sustained[zone] += uncleared * success[device] * stays_open[device]
        uncleared = uncleared * (1 - success[device])
        left = uncleared > _NEGLIGIBLE_PROBABILITY
        zone, device, uncleared = zone[left], nearest_protection[tree.parent[device[left]]], uncleared[left]
    return reclosing, sustained

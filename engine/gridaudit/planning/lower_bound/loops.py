"""Ties whose two ends one fault can interrupt, such as a tie between two branches of one feeder.

Such a tie restores a load only if its other end has supply too. Take any set of these ties. The branches that hang from
the faulted zone and hold no backup source but their ends form an island without supply. That is so whenever no device
stands in the *cut* of that set: the part of the network that joins the fault to the heads of those branches.

So a load whose only backup sources are such ties needs a device in each cut that encloses it, as well as one on its own
path. It is covered only as far as the least covered of them is.
"""

from dataclasses import dataclass

import numpy as np
import polars as pl

from gridaudit.ledger.arrays import NONE, Bools, Groups, Ints, prefix_sums
from gridaudit.network.tree import Tree
from gridaudit.planning.lower_bound.blocks import CandidateBlocks

# Each such tie of a feeder doubles the cuts. Any further ones are taken to have supply, which keeps the bound valid.
MOST_LOOP_TIES = 7


@dataclass(frozen=True, eq=False)
class LoopCuts:
    """Cut `c` consists of the paths from `upstream[:, c]` down to `downstream[:, c]`, which share no device.

    `needed` lists the cuts of each requirement. `requirement` is that of each pair of fault and load, or NONE.
    """

    downstream: Ints
    upstream: Ints
    needed: Groups
    requirement: Ints


def feeder_heads(blocks: CandidateBlocks) -> Ints:
    """For each block, the furthest upstream block whose protection is sure to clear its faults, or else its source."""
    tree, is_protected = blocks.tree, blocks.protection_fails == 0
    return tree.nearest_upstream(is_protected & (np.rint(tree.sum_from_root(is_protected.astype(float))) == 1))


def loop_cuts(blocks: CandidateBlocks, backups: pl.DataFrame, open_devices: Ints, fault: Ints, load: Ints) -> LoopCuts:
    """The cuts that each pair of a faulted block and a load block needs.

    `backups` are the working rows of `backup_sources`. `open_devices` counts, for each block, the existing devices
    between it and the source that may be open; a cut that holds one is left out. `load` is NONE for a pair to skip.
    """
    tree = blocks.tree
    backups = backups.with_columns(block=blocks.zones.of_node[backups["at"].to_numpy()]).sort("block")
    block, tie = backups["block"].to_numpy(), backups["backup"].to_numpy()

    # Pairs have the same requirement if they have the same fault, and the same backup sources downstream of the load.
    first, stop = np.searchsorted(block, np.arange(len(tree))), np.searchsorted(block, tree.end)
    pairs = np.flatnonzero(load != NONE)
    keys = (fault[pairs] * (len(block) + 1) + first[load[pairs]]) * (len(block) + 1) + stop[load[pairs]]
    _, example, of_pair = np.unique(keys, return_index=True, return_inverse=True)
    faulted, loaded = fault[pairs[example]], load[pairs[example]]

    heads = feeder_heads(blocks)[faulted]
    paths: list[Ints] = [np.zeros((2, 2 * MOST_LOOP_TIES + 1, 0), np.int64)]
    requirements, cuts = [np.arange(0)], [np.arange(0)]
    for head in np.unique(heads).tolist():
        ends = slice(first[head], stop[head])
        bit = _number_loop_ties(tie[ends])
        here = np.flatnonzero(heads == head)
        ties = _ties_downstream(bit, first[loaded[here]] - ends.start, stop[loaded[here]] - ends.start)
        here, ties = here[ties > 0], ties[ties > 0]
        if not len(here):
            continue
        faults, fault_number = np.unique(faulted[here], return_inverse=True)
        cutter = _Cutter(tree, block[ends], faults)
        for enclosed in range(1, 2 ** (bit.max() + 1)):
            downstream, upstream = path = cutter.cut((bit >= 0) & (enclosed >> np.maximum(bit, 0) & 1 == 1))
            is_closed = (open_devices[downstream] == open_devices[upstream]).all(axis=0)
            needs = (ties & ~enclosed == 0) & is_closed[fault_number]
            used, number = np.unique(fault_number[needs], return_inverse=True)
            requirements.append(here[needs])
            cuts.append(sum(each.shape[2] for each in paths) + number)
            paths.append(path[:, :, used])

    with_cuts, renumbered = np.unique(np.concatenate(requirements), return_inverse=True)
    numbers = np.full(len(example), NONE)
    numbers[with_cuts] = np.arange(len(with_cuts))
    requirement = np.full(len(fault), NONE)
    requirement[pairs] = numbers[of_pair]
    downstream, upstream = np.concatenate(paths, axis=2)
    return LoopCuts(downstream, upstream, Groups.of(renumbered, len(with_cuts), np.concatenate(cuts)), requirement)


def _number_loop_ties(tie: Ints) -> Ints:
    """For each backup source of a feeder, a number from 0 for each tie that has both its ends there; else NONE."""
    _, of_end, ends = np.unique(tie, return_inverse=True, return_counts=True)
    number = np.cumsum(ends == 2) - 1
    return np.where((ends == 2) & (number < MOST_LOOP_TIES), number, NONE)[of_end]


def _ties_downstream(bit: Ints, first: Ints, stop: Ints) -> Ints:
    """The loop ties in each range of backup sources, as a set of bits. It is 0 if the range has any other source."""

    def any_in_range(marked: Bools) -> Bools:
        before = prefix_sums(marked.astype(np.int64))
        return np.asarray(before[stop] > before[first])

    ties = np.zeros(len(first), np.int64)
    for number in range(bit.max(initial=NONE) + 1):
        ties |= any_in_range(bit == number).astype(np.int64) << number
    return np.where(any_in_range(bit == NONE), 0, ties)


class _Cutter:
    """Works out the cuts of one feeder, for all its faults at once.

    Of two blocks on one path from the source, the one with the greater number is further downstream.
    """

    def __init__(self, tree: Tree, backup_blocks: Ints, faults: Ints) -> None:
        def junctions(others: Ints) -> Ints:
            one, other = np.repeat(backup_blocks, len(others)), np.tile(others, len(backup_blocks))
            return tree.common_ancestor(one, other).reshape(len(backup_blocks), len(others))

        self._faults = faults
        self._with_backup, self._with_fault = junctions(backup_blocks), junctions(faults)

    def cut(self, is_enclosed: Bools) -> Ints:
        """The downstream and the upstream ends of the paths of each fault's cut. Unused paths have no length."""
        ends = np.flatnonzero(is_enclosed)
        with_fault = self._with_fault[ends]
        # An end's branch hangs where its path parts from that of the fault, or of a source that is not enclosed.
        with_others = self._with_backup[ends][:, ~is_enclosed].max(axis=1, initial=0)
        hangs_at = np.maximum(with_fault, with_others[:, None])

        downstream, upstream = path = np.zeros((2, 2 * MOST_LOOP_TIES + 1, len(self._faults)), np.int64)
        downstream[-1], upstream[-1] = self._faults, with_fault.min(axis=0)
        for number, end in enumerate(ends):
            # Its path stops where it meets that of the fault, or that of an earlier end.
            with_earlier = np.minimum(self._with_backup[end, ends[:number], None], hangs_at[:number])
            meets = np.minimum(with_earlier.max(axis=0, initial=0), hangs_at[number])
            downstream[number], upstream[number] = hangs_at[number], np.maximum(meets, with_fault[number])
        return path

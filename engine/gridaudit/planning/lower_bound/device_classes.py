"""Classes of options that act alike, and the paths on which a device or tie of each class restores a load."""

from dataclasses import dataclass

import numpy as np
import polars as pl

from gridaudit.ledger.arrays import Bools, Floats, Ints, expand_ranges
from gridaudit.network.network import Network
from gridaudit.network.placement import PROTECTIVE
from gridaudit.network.zones import Zones
from gridaudit.planning.choices import PlanChoices
from gridaudit.planning.lower_bound.backup_sources import tie_ends
from gridaudit.planning.lower_bound.blocks import CandidateBlocks, FaultLoadPairs, any_downstream, downstream_block
from gridaudit.planning.lower_bound.covering import Sparse
from gridaudit.planning.lower_bound.intervals import TimeInterval
from gridaudit.planning.lower_bound.loops import LoopCuts

_PROPERTIES = ("kind", "switching_h", "remote", "success_probability", "recloses", "fuse_saving")

PathEntry = tuple[Ints, Floats]
"""One entry in each row of `CoveringRelaxation.paths`: a block, and the coefficient of a class's count there."""


@dataclass(frozen=True, eq=False)
class DeviceClass:
    """Candidate devices, or candidate ties, that differ only in their place and price.

    For a plan `x`, `counts @ x + counts_today` gives for each block the number of the class's devices between the
    source and that block. For ties it gives the number of tie ends in the block or downstream. One further row, after
    those of the blocks, is always 0.

    Many blocks have the same count under every plan. `count_row` maps each block to one row that stands for all of
    them, so that equivalent terms get identical entries and can be merged.
    """

    kind: str
    switching_h: float
    remote: bool
    success_probability: float
    recloses: bool
    fuse_saving: bool
    counts: Sparse
    counts_today: Floats
    count_row: Ints


@dataclass(frozen=True, eq=False)
class SwitchingState:
    """What the existing equipment has done in one time interval. Each tuple has the remote stage, then the manual."""

    last_with_backup: tuple[Ints, Ints]
    """By pair, the last block on the path to the load with a working backup source downstream; else the junction."""
    open_devices: tuple[Ints, Ints]
    """By block, the number of heads between the source and that block that can be open."""
    ties_can_serve: Bools
    """By pair, whether any tie could bring supply."""
    reclosing_probability: Floats
    """By block, the most that `CandidateBlocks.reclosing_probability` can be under any plan."""


def device_classes(network: Network, choices: PlanChoices, zones: Zones, which: pl.Expr) -> list[DeviceClass]:
    """The classes of the candidate devices for which `which` holds.

    A device that may be moved is counted where it stands today. The option that moves it takes 1 from the count there,
    and adds 1 at the new place.
    """
    from scipy.sparse import csr_array

    tree = zones.tree
    row_count = len(tree) + 1
    movable = network.devices.join(choices.fixed.devices, on="id", how="anti", maintain_order="left")
    installed = choices.equipment.with_columns(option=pl.int_range(pl.len()))
    removed = movable.join(installed.select("id", "option"), on="id", maintain_order="left_right")
    devices = pl.concat(
        [installed.with_columns(sign=1), removed.with_columns(sign=-1), movable.with_columns(option=-1, sign=1)],
        how="diagonal_relaxed",
    )
    classes = []
    for properties, members in devices.filter(which).group_by(_PROPERTIES, maintain_order=True):
        block, option = downstream_block(zones, members), members["option"].to_numpy()
        sign, is_option = members["sign"].to_numpy().astype(float), option >= 0
        is_place = np.bincount(block, minlength=len(tree)) > 0
        places = np.flatnonzero(is_place)

        # This matrix adds to each place what stands at the places upstream of it.
        upper, lower = expand_ranges(np.arange(len(places)), np.searchsorted(places, tree.end[places]))
        sum_upstream = csr_array((np.ones(len(upper)), (places[lower], places[upper])), shape=(row_count, row_count))
        changes = csr_array((sign[is_option], (block[is_option], option[is_option])), shape=(row_count, len(choices)))
        today = np.bincount(block[~is_option], minlength=row_count).astype(float)

        nearest = tree.nearest_upstream(is_place)
        count_row = np.append(np.where(is_place[nearest], nearest, len(tree)), len(tree))
        classes.append(
            DeviceClass(
                **dict(zip(_PROPERTIES, properties, strict=True)),
                counts=sum_upstream @ changes,
                counts_today=sum_upstream @ today,
                count_row=count_row,
            )
        )
    return classes


def tie_classes(choices: PlanChoices, blocks: CandidateBlocks) -> list[DeviceClass]:
    """The classes of the candidate ties."""
    from scipy.sparse import csr_array

    tree, classes = blocks.tree, []
    every_block = np.arange(len(tree))
    grouped = tie_ends(choices.equipment).group_by("hours", "remote", "probability", maintain_order=True)
    for (hours, remote, probability), ends in grouped:
        end_block = blocks.zones.of_node[ends["at"].to_numpy()]
        order = np.argsort(end_block, kind="stable")
        first, last = np.searchsorted(end_block[order], every_block), np.searchsorted(end_block[order], tree.end)
        block, end = expand_ranges(first, last)
        option = ends["backup"].to_numpy()[order[end]]
        classes.append(
            DeviceClass(
                kind="tie",
                switching_h=hours,
                remote=remote,
                success_probability=probability,
                recloses=False,
                fuse_saving=False,
                counts=csr_array((np.ones(len(end)), (block, option)), shape=(len(tree) + 1, len(choices))),
                counts_today=np.zeros(len(tree) + 1),
                count_row=np.append(np.where(any_downstream(tree, end_block), every_block, len(tree)), len(tree)),
            )
        )
    return classes


def covering_paths(
    device_class: DeviceClass,
    blocks: CandidateBlocks,
    pairs: FaultLoadPairs,
    interval: TimeInterval,
    state: SwitchingState,
) -> list[PathEntry]:
    """Where a member of the class must stand to keep each pair's load supplied, and the most that it then saves."""
    stages = []  # as positions in the tuples of `SwitchingState`
    if device_class.remote and device_class.switching_h <= interval.remote_h:
        stages.append(0)
    if device_class.switching_h <= interval.manual_h:
        stages.append(1)
    if device_class.kind == "tie":
        transferred = _first_isolated_block(blocks.tree.parent, pairs, [state.open_devices[stage] for stage in stages])
        return [(transferred, np.where(state.ties_can_serve, device_class.success_probability, 0.0))]

    entries = []
    if stages:
        # It has had time to open: between the fault and the junction, or upstream of a backup source near the load.
        last_with_backup = np.maximum.reduce([state.last_with_backup[stage] for stage in stages])
        entries += _path(pairs.fault, pairs.junction, 1.0)
        entries += _path(last_with_backup, pairs.junction, 1.0)
    elif device_class.kind in PROTECTIVE:
        entries += _path(pairs.fault, pairs.junction, device_class.success_probability)
    elif device_class.kind == "sectionaliser" and interval.fault_kind == "permanent":
        opens = device_class.success_probability * state.reclosing_probability[pairs.junction]
        entries += _path(pairs.fault, pairs.junction, opens)
    if device_class.recloses and interval.fault_kind == "temporary":
        # A recloser also helps from upstream of the junction: as far as the first protection that is sure to open
        # before it, or as far as the source if it saves fuses.
        tree = blocks.tree
        opens_first = tree.nearest_upstream((blocks.protection_fails == 0) & (not device_class.fuse_saving))
        entries += _path(pairs.junction, tree.parent[opens_first[pairs.junction]], 1.0)
    return entries


def cut_paths(device_class: DeviceClass, cuts: LoopCuts, interval: TimeInterval) -> list[PathEntry]:
    """Where a member of the class covers each cut. One that opens by itself is taken to be open from the start."""
    is_open = device_class.switching_h <= max(interval.manual_h, interval.remote_h if device_class.remote else -1)
    if device_class.kind == "switch" and not is_open:
        return []
    paths = zip(cuts.downstream, cuts.upstream, strict=True)
    return [entry for lower, upper in paths if (lower != upper).any() for entry in _path(lower, upper, 1.0)]


def _path(downstream: Ints, upstream: Ints, share: Floats | float) -> list[PathEntry]:
    """The devices between two blocks are those counted at the downstream one, less those at the upstream one."""
    shares = np.broadcast_to(share, len(downstream))
    return [(downstream, shares), (upstream, -shares)]


def _first_isolated_block(parent: Ints, pairs: FaultLoadPairs, open_devices_by_stage: list[Ints]) -> Ints:
    """By pair, the first block with an open head on the path from the junction to the load.

    A tie can take the load only if it ends in that block or downstream. Where no head is open, the result is one past
    the last block, which is the row of the counts that is always 0.
    """
    count = len(parent)
    first = np.full(len(pairs.load), count)
    for open_devices in open_devices_by_stage:
        # Sort the open heads by how many are open from the source down to them, then by block. The head wanted has
        # one more than the junction, and of those it is the last that is not numbered after the load.
        open_heads = np.flatnonzero(open_devices > np.append(open_devices, 0)[parent])
        keys = np.sort(np.append(open_devices[open_heads] * count + open_heads, 0))
        wanted = (open_devices[pairs.junction] + 1) * count + pairs.load
        head = keys[np.searchsorted(keys, wanted, "right") - 1] % count
        is_isolated = open_devices[pairs.load] > open_devices[pairs.junction]
        first = np.where(is_isolated, np.minimum(first, head), first)
    return first

"""What ties offer after a fault."""

from dataclasses import dataclass

import numpy as np

from gridaudit.ledger.arrays import Bools, Floats, Ints, expand_ranges, prefix_sums, sorted_unique
from gridaudit.network.restoration.backup_sources import BackupSources, quicker_switches
from gridaudit.network.restoration.options import RestorationOptions, make_options
from gridaudit.network.restoration.zone_ranges import ZoneRanges


@dataclass(frozen=True)
class _PartialTransfer:
    """What a tie that is too small takes: ranges of slots, the time in each stage to open all around them, the first
    of its steps that it takes whole (or -1), and the first and last zone that the choice rested on."""

    start: Ints
    stop: Ints
    hours: Floats
    whole: int
    zones_examined: tuple[int, int]


def transfer_options(
    backups: BackupSources, zone_ranges: ZoneRanges, stage: int, trip: Ints, faulted: Ints, path_row: Ints
) -> list[RestorationOptions]:
    """Each row is a trip, its faulted zone, and the step where the way to a tie parts from that to the fault."""
    connection, separated = backups.path_connection[path_row], backups.path_zone[path_row]
    capacity_kw, tree = backups.capacity_kw[connection], zone_ranges.zones.tree
    overloaded = np.flatnonzero(~_fits(zone_ranges.load_downstream(separated), capacity_kw))
    # Load passed on to a further tie is not counted, so only a tie that could carry all of it passes supply on.
    load_at_risk = zone_ranges.load_downstream(tree.parent[separated]) - zone_ranges.zone_load[faulted]
    feeds_onward = _fits(load_at_risk, capacity_kw)

    def options(row: Ints, start: Ints, stop: Ints, opening: Floats) -> RestorationOptions:
        end = connection[row]
        hours = np.maximum(opening, backups.hours[stage, end])
        backup, feed = backups.backup[end], backups.feed[end]
        return make_options(
            trip[row], stage, start, stop, hours, backup=backup, feed=feed, feeds_onward=feeds_onward[row]
        )

    found, whole = [], path_row.copy()
    if len(overloaded):
        path_rows = sorted_unique(path_row[overloaded])
        transfers, which = _partial_transfers(backups, zone_ranges, path_rows)
        which = which[np.searchsorted(path_rows, path_row[overloaded])]
        whole[overloaded] = np.array([transfer.whole for transfer in transfers])[which]
        first = prefix_sums(np.array([len(transfer.start) for transfer in transfers]))
        row, run = expand_ranges(first[which], first[which + 1])
        start = np.concatenate([transfer.start for transfer in transfers])[run]
        stop = np.concatenate([transfer.stop for transfer in transfers])[run]
        found.append(
            options(
                overloaded[row], start, stop, np.array([transfer.hours[stage] for transfer in transfers])[which[row]]
            )
        )
    row, switch = quicker_switches(backups, zone_ranges, stage, whole)
    zone = backups.path_zone[switch]
    return [*found, options(row, zone_ranges.start[zone], zone_ranges.stop[zone], zone_ranges.hours[stage, zone])]


def _fits(load_kw: Floats, capacity_kw: Floats | float) -> Bools:
    return load_kw <= capacity_kw * (1 + 1e-9) + 1e-6


def _partial_transfers(
    backups: BackupSources, zone_ranges: ZoneRanges, path_rows: Ints
) -> tuple[list[_PartialTransfer], Ints]:
    """The pickups within the zones below these sorted steps, and which is each step's."""
    tree = zone_ranges.zones.tree
    load = zone_ranges.zone_load
    id_rank = zone_ranges.zones.heads["id"].rank("ordinal").fill_null(0).to_numpy()
    transfers: list[_PartialTransfer] = []
    which, current, candidates = [], -1, path_rows
    for path_row in path_rows.tolist():
        connection, separated = int(backups.path_connection[path_row]), int(backups.path_zone[path_row])
        path = backups.path_zone[path_row : backups.first_path_row[connection + 1]]
        if connection != current:
            zones = np.arange(separated, tree.end[separated])
            shared = np.minimum(np.searchsorted(path, zones, "right"), np.searchsorted(-tree.end[path], -zones))
            candidates = zones[np.lexsort((id_rank[zones], load[zones], tree.depth[zones] - 2 * shared))]
        if connection != current or not (
            separated <= transfers[-1].zones_examined[0] and transfers[-1].zones_examined[1] < tree.end[separated]
        ):
            candidates = candidates[(separated <= candidates) & (candidates < tree.end[separated])]
            taken = int(_fits(np.cumsum(load[candidates]), backups.capacity_kw[connection]).sum())
            transfers.append(_partial_transfer(zone_ranges, candidates, taken, path, path_row))
        current = connection
        which.append(len(transfers) - 1)
    return transfers, np.array(which)


def _partial_transfer(
    zone_ranges: ZoneRanges, candidates: Ints, taken: int, path: Ints, path_row: int
) -> _PartialTransfer:
    tree, considered = zone_ranges.zones.tree, candidates[: taken + 1]
    zones_examined = int(considered.min()), int(considered.max())
    if not taken:
        return _PartialTransfer(candidates[:0], candidates[:0], np.full(2, np.inf), -1, zones_examined)
    top, left = candidates[:taken].min(), candidates[taken:]
    left_out = np.sort(left[np.isin(tree.parent[left], candidates[:taken], kind="table")])
    start, stop = (
        np.append(zone_ranges.start[top], zone_ranges.stop[left_out]),
        np.append(zone_ranges.start[left_out], zone_ranges.stop[top]),
    )
    whole = np.flatnonzero(
        (path >= top) & (np.searchsorted(left_out, path) == np.searchsorted(left_out, tree.end[path]))
    )
    hours = zone_ranges.hours[:, np.append(left_out, top)].max(axis=1)
    return _PartialTransfer(
        start[start < stop], stop[start < stop], hours, path_row + int(whole[0]) if len(whole) else -1, zones_examined
    )

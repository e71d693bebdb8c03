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
    connection, piece = backups.path_connection[path_row], backups.path_zone[path_row]
    capacity_kw, tree = backups.capacity_kw[connection], zone_ranges.zones.tree
    small = np.flatnonzero(~_fits(zone_ranges.load_below(piece), capacity_kw))
    # Load passed on to a further tie is not counted, so only a tie that could carry all of it passes supply on.
    load_at_risk = zone_ranges.load_below(tree.parent[piece]) - zone_ranges.zone_load[faulted]
    feeds_onward = _fits(load_at_risk, capacity_kw)

    def options(row: Ints, start: Ints, stop: Ints, opening: Floats) -> RestorationOptions:
        end = connection[row]
        hours = np.maximum(opening, backups.hours[stage, end])
        backup, feed = backups.backup[end], backups.feed[end]
        return make_options(
            trip[row], stage, start, stop, hours, backup=backup, feed=feed, feeds_onward=feeds_onward[row]
        )

    found, whole = [], path_row.copy()
    if len(small):
        path_rows = sorted_unique(path_row[small])
        transfers, which = _partial_transfers(backups, zone_ranges, path_rows)
        which = which[np.searchsorted(path_rows, path_row[small])]
        whole[small] = np.array([transfer.whole for transfer in transfers])[which]
        first = prefix_sums(np.array([len(transfer.start) for transfer in transfers]))
        row, run = expand_ranges(first[which], first[which + 1])
        start = np.concatenate([transfer.start for transfer in transfers])[run]
        stop = np.concatenate([transfer.stop for transfer in transfers])[run]
        found.append(
            options(small[row], start, stop, np.array([transfer.hours[stage] for transfer in transfers])[which[row]])
        )
    row, cut = quicker_switches(backups, zone_ranges, stage, whole)
    zone = backups.path_zone[cut]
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
    which, current, queue = [], -1, path_rows
    for path_row in path_rows.tolist():
        connection, piece = int(backups.path_connection[path_row]), int(backups.path_zone[path_row])
        way = backups.path_zone[path_row : backups.first_path_row[connection + 1]]
        if connection != current:
            zones = np.arange(piece, tree.end[piece])
            shared = np.minimum(np.searchsorted(way, zones, "right"), np.searchsorted(-tree.end[way], -zones))
            queue = zones[np.lexsort((id_rank[zones], load[zones], tree.depth[zones] - 2 * shared))]
        if connection != current or not (
            piece <= transfers[-1].zones_examined[0] and transfers[-1].zones_examined[1] < tree.end[piece]
        ):
            queue = queue[(piece <= queue) & (queue < tree.end[piece])]
            taken = int(_fits(np.cumsum(load[queue]), backups.capacity_kw[connection]).sum())
            transfers.append(_partial_transfer(zone_ranges, queue, taken, way, path_row))
        current = connection
        which.append(len(transfers) - 1)
    return transfers, np.array(which)


def _partial_transfer(zone_ranges: ZoneRanges, queue: Ints, taken: int, way: Ints, path_row: int) -> _PartialTransfer:
    tree, considered = zone_ranges.zones.tree, queue[: taken + 1]
    zones_examined = int(considered.min()), int(considered.max())
    if not taken:
        return _PartialTransfer(queue[:0], queue[:0], np.full(2, np.inf), -1, zones_examined)
    top, left = queue[:taken].min(), queue[taken:]
    cut_off = np.sort(left[np.isin(tree.parent[left], queue[:taken], kind="table")])
    start, stop = (
        np.append(zone_ranges.start[top], zone_ranges.stop[cut_off]),
        np.append(zone_ranges.start[cut_off], zone_ranges.stop[top]),
    )
    whole = np.flatnonzero((way >= top) & (np.searchsorted(cut_off, way) == np.searchsorted(cut_off, tree.end[way])))
    hours = zone_ranges.hours[:, np.append(cut_off, top)].max(axis=1)
    return _PartialTransfer(
        start[start < stop], stop[start < stop], hours, path_row + int(whole[0]) if len(whole) else -1, zones_examined
    )

"""Load transfers: what each tie can take over once a fault is isolated, within its capacity."""

from dataclasses import dataclass

import numpy as np

from gridaudit.ledger.arrays import Bools, Floats, Ints, expand_ranges, prefix_sums, sorted_unique
from gridaudit.network.restoration.backup_sources import BackupSources, quicker_switches
from gridaudit.network.restoration.options import RestorationOptions, make_options
from gridaudit.network.restoration.zone_ranges import ZoneRanges
from gridaudit.network.tree import Tree


@dataclass(frozen=True)
class _PartialTransfer:
    """The load that a tie takes when it cannot carry all that is separated from the fault.

    `start:stop` are its ranges of slots, and `hours[stage]` the time to open every switch around them. `whole` is the
    first row of the tie's path whose downstream load is all taken, or -1. `zones_examined` holds the lowest and the
    highest zone that was considered: any other fault that leaves them connected to the tie gives the same transfer.
    """

    start: Ints
    stop: Ints
    hours: Floats
    whole: int
    zones_examined: tuple[int, int]


def transfer_options(
    backups: BackupSources, zone_ranges: ZoneRanges, stage: int, trip: Ints, faulted: Ints, path_row: Ints
) -> list[RestorationOptions]:
    """The transfers that ties allow in this stage.

    Each row of the arguments is a trip, its faulted zone, and the switch that separates the fault from one tie, as a
    row of the path table of `backups`.
    """
    connection, separated = backups.path_connection[path_row], backups.path_zone[path_row]
    capacity_kw, tree = backups.capacity_kw[connection], zone_ranges.zones.tree
    overloaded = np.flatnonzero(~_fits(zone_ranges.load_downstream(separated), capacity_kw))
    # Load that a second tie takes from this one is not counted, so only a tie that could carry it all may feed another.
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
        opening_h = np.array([transfer.hours[stage] for transfer in transfers])
        found.append(options(overloaded[row], start, stop, opening_h[which[row]]))
    row, switch = quicker_switches(backups, zone_ranges, stage, whole)
    zone = backups.path_zone[switch]
    return [*found, options(row, zone_ranges.start[zone], zone_ranges.stop[zone], zone_ranges.hours[stage, zone])]


def nearest_zones_first(zones: Tree, path: Ints, load_kw: Floats, id_rank: Ints) -> Ints:
    """All the zones downstream of `path[0]`, in the order in which a tie at the end of `path` takes them.

    The nearest come first, counted in switches crossed; among equals the smaller load, and then the id of the head.
    """
    below = np.arange(path[0], zones.end[path[0]])
    shared = np.minimum(np.searchsorted(path, below, "right"), np.searchsorted(-zones.end[path], -below))
    ordered: Ints = below[np.lexsort((id_rank[below], load_kw[below], zones.depth[below] - 2 * shared))]
    return ordered


def _fits(load_kw: Floats, capacity_kw: Floats | float) -> Bools:
    return load_kw <= capacity_kw * (1 + 1e-9) + 1e-6


def _partial_transfers(
    backups: BackupSources, zone_ranges: ZoneRanges, path_rows: Ints
) -> tuple[list[_PartialTransfer], Ints]:
    """The partial transfers downstream of these sorted rows of the path table, and the index of each row's transfer.

    A tie takes whole zones until the next does not fit.
    """
    tree = zone_ranges.zones.tree
    load = zone_ranges.zone_load
    id_rank = zone_ranges.zones.heads["id"].rank("ordinal").fill_null(0).to_numpy()
    transfers: list[_PartialTransfer] = []
    which, current, candidates = [], -1, path_rows
    for path_row in path_rows.tolist():
        connection, separated = int(backups.path_connection[path_row]), int(backups.path_zone[path_row])
        path = backups.path_zone[path_row : backups.first_path_row[connection + 1]]
        if connection != current:
            candidates = nearest_zones_first(tree, path, load, id_rank)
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
    """The transfer of the first `taken` zones of `candidates`. `path` lists the zones from `path_row` to the tie."""
    tree, considered = zone_ranges.zones.tree, candidates[: taken + 1]
    zones_examined = int(considered.min()), int(considered.max())
    if not taken:
        return _PartialTransfer(candidates[:0], candidates[:0], np.full(2, np.inf), -1, zones_examined)
    top, left = candidates[:taken].min(), candidates[taken:]
    left_out = np.sort(left[np.isin(tree.parent[left], candidates[:taken], kind="table")])
    start = np.append(zone_ranges.start[top], zone_ranges.stop[left_out])
    stop = np.append(zone_ranges.start[left_out], zone_ranges.stop[top])
    whole = np.flatnonzero(
        (path >= top) & (np.searchsorted(left_out, path) == np.searchsorted(left_out, tree.end[path]))
    )
    hours = zone_ranges.hours[:, np.append(left_out, top)].max(axis=1)
    first_whole = path_row + int(whole[0]) if len(whole) else -1
    not_empty = start < stop
    return _PartialTransfer(start[not_empty], stop[not_empty], hours, first_whole, zones_examined)

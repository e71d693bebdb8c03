"""The load that generators carry after a fault: computed from their islands, or given by the interaction matrix."""

import numpy as np

from gridaudit.ledger.arrays import Ints, expand_ranges, sum_by_group
from gridaudit.network.network import Network
from gridaudit.network.restoration.backup_sources import BackupSources, quicker_switches
from gridaudit.network.restoration.options import RestorationOptions, make_options
from gridaudit.network.restoration.zone_ranges import MANUAL, REMOTE, ZoneRanges


def generator_options(
    network: Network, backups: BackupSources, zone_ranges: ZoneRanges, stage: int, trip: Ints, path_row: Ints
) -> RestorationOptions:
    """The load that generators can carry in this stage.

    Each row of the arguments is a trip and the switch that separates the fault from one generator, as a row of the path
    table of `backups`. The island is all downstream of the first switch from there that can open in this stage. Its
    load sets the share that the generator carries. A quicker switch further downstream brings that share sooner to the
    load points beyond it.
    """
    row, switch = quicker_switches(backups, zone_ranges, stage, path_row)
    zone, connection = backups.path_zone[switch], backups.path_connection[switch]
    width = len(zone_ranges.points_before)
    run_start, run_stop = _served_runs(network, zone_ranges, width)
    base = (backups.backup[connection] - network.ties.height) * width
    low, high = base + zone_ranges.start[zone], base + zone_ranges.stop[zone]
    index, run = expand_ranges(np.searchsorted(run_stop, low, "right"), np.searchsorted(run_start, high))
    start = np.maximum(run_start[run], low[index]) - base[index]
    stop = np.minimum(run_stop[run], high[index]) - base[index]

    island_kw = np.zeros(len(path_row))
    np.maximum.at(island_kw, row, sum_by_group(index, zone_ranges.load(start, stop), len(switch)))
    capacity_kw = backups.capacity_kw[backups.path_connection[path_row]]
    share = np.divide(capacity_kw, island_kw, out=np.ones(len(path_row)), where=island_kw > capacity_kw).round(12)
    hours = np.maximum(zone_ranges.hours[stage, zone], backups.hours[stage, connection])
    backup = backups.backup[connection[index]]
    return make_options(trip[row[index]], stage, start, stop, hours[index], share=share[row[index]], backup=backup)


def _served_runs(network: Network, zone_ranges: ZoneRanges, width: int) -> tuple[Ints, Ints]:
    """The ranges of slots that each generator serves. Those of generator `g` are offset by `g * width`."""
    starts, stops = [np.zeros(0, np.int64)], [np.zeros(0, np.int64)]
    for number, served in enumerate(network.generators["served"]):
        if served is None:
            first, last = np.array([0]), np.array([network.points.height - 1])
        else:
            points = served.to_numpy()
            first, last = points[np.diff(points, prepend=-2) > 1], points[np.diff(points, append=points[-1] + 2) > 1]
        starts.append(number * width + zone_ranges.point_slot[first])
        stops.append(number * width + zone_ranges.point_slot[last] + 1)
    return np.concatenate(starts), np.concatenate(stops)


def measured_options(
    network: Network, zone_ranges: ZoneRanges, trip: Ints, section: Ints, opened: Ints
) -> RestorationOptions:
    """The shares that the interaction matrix gives, for trips with these faulted sections and opened zones."""
    rows = network.interactions.sort("at")
    at = rows["at"].to_numpy()
    index, row = expand_ranges(np.searchsorted(at, section), np.searchsorted(at, section, "right"))
    slot = zone_ranges.point_slot[rows["point_at"].to_numpy()[row]]
    interrupted = (zone_ranges.start[opened[index]] <= slot) & (slot < zone_ranges.stop[opened[index]])
    stage = np.where(rows["remote"].to_numpy()[row], REMOTE, MANUAL)
    share = rows["share"].to_numpy()[row] * interrupted
    return make_options(trip[index], stage, slot, slot + 1, rows["start_h"].to_numpy()[row], share=share)

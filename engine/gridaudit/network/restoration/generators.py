"""What generators offer after a fault: computed from their islands, or given by the interaction matrix."""

import numpy as np

from gridaudit.ledger.arrays import Ints, expand_ranges, sum_by_group
from gridaudit.network.network import Network
from gridaudit.network.restoration.backups import Inlets, quickest_cuts
from gridaudit.network.restoration.layout import MANUAL, REMOTE, Layout
from gridaudit.network.restoration.offers import Offers, offer


def generator_offers(network: Network, inlets: Inlets, layout: Layout, stage: int, trip: Ints, step: Ints) -> Offers:
    """Each row is a trip, and the step at which the way to a generator parts from that to the fault.

    The island is all below the first device that can open in this stage. It sets the share; a quicker device further
    down brings that share sooner to the points below it.
    """
    row, cut = quickest_cuts(inlets, layout, stage, step)
    zone, inlet = inlets.step_zone[cut], inlets.step_inlet[cut]
    width = len(layout.points_before)
    run_start, run_stop = _served_runs(network, layout, width)
    base = (inlets.backup[inlet] - network.ties.height) * width
    low, high = base + layout.start[zone], base + layout.stop[zone]
    index, run = expand_ranges(np.searchsorted(run_stop, low, "right"), np.searchsorted(run_start, high))
    start = np.maximum(run_start[run], low[index]) - base[index]
    stop = np.minimum(run_stop[run], high[index]) - base[index]

    island_kw = np.zeros(len(step))
    np.maximum.at(island_kw, row, sum_by_group(index, layout.load(start, stop), len(cut)))
    capacity_kw = inlets.capacity_kw[inlets.step_inlet[step]]
    share = np.divide(capacity_kw, island_kw, out=np.ones(len(step)), where=island_kw > capacity_kw).round(12)
    hours = np.maximum(layout.hours[stage, zone], inlets.hours[stage, inlet])
    backup = inlets.backup[inlet[index]]
    return offer(trip[row[index]], stage, start, stop, hours[index], share=share[row[index]], backup=backup)


def _served_runs(network: Network, layout: Layout, width: int) -> tuple[Ints, Ints]:
    """Sorted ranges of slots that hold the points which each generator serves, moved on by `width` for each."""
    starts, stops = [np.zeros(0, np.int64)], [np.zeros(0, np.int64)]
    for number, served in enumerate(network.generators["served"]):
        if served is None:
            first, last = np.array([0]), np.array([network.points.height - 1])
        else:
            points = served.to_numpy()
            first, last = points[np.diff(points, prepend=-2) > 1], points[np.diff(points, append=points[-1] + 2) > 1]
        starts.append(number * width + layout.point_slot[first])
        stops.append(number * width + layout.point_slot[last] + 1)
    return np.concatenate(starts), np.concatenate(stops)


def measured_offers(network: Network, layout: Layout, trip: Ints, section: Ints, opened: Ints) -> Offers:
    """The interaction matrix's rows for these trips, each with its faulted section and the zone that was opened."""
    rows = network.interactions.sort("at")
    at = rows["at"].to_numpy()
    index, row = expand_ranges(np.searchsorted(at, section), np.searchsorted(at, section, "right"))
    slot = layout.point_slot[rows["point_at"].to_numpy()[row]]
    interrupted = (layout.start[opened[index]] <= slot) & (slot < layout.stop[opened[index]])
    stage = np.where(rows["remote"].to_numpy()[row], REMOTE, MANUAL)
    share = rows["share"].to_numpy()[row] * interrupted
    return offer(trip[index], stage, slot, slot + 1, rows["start_h"].to_numpy()[row], share=share)

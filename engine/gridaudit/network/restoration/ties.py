"""What ties offer after a fault."""

from dataclasses import dataclass

import numpy as np

from gridaudit.ledger.arrays import Bools, Floats, Ints, expand_ranges, prefix_sums, sorted_unique
from gridaudit.network.restoration.backups import Inlets, quickest_cuts
from gridaudit.network.restoration.layout import Layout
from gridaudit.network.restoration.offers import Offers, offer


@dataclass(frozen=True)
class _Pickup:
    """What a tie that is too small takes: ranges of slots, the time in each stage to open all around them, the first
    of its steps that it takes whole (or -1), and the first and last zone that the choice rested on."""

    start: Ints
    stop: Ints
    hours: Floats
    whole: int
    rests_on: tuple[int, int]


def tie_offers(inlets: Inlets, layout: Layout, stage: int, trip: Ints, faulted: Ints, step: Ints) -> list[Offers]:
    """Each row is a trip, its faulted zone, and the step where the way to a tie parts from that to the fault."""
    inlet, piece = inlets.step_inlet[step], inlets.step_zone[step]
    capacity_kw, tree = inlets.capacity_kw[inlet], layout.zones.tree
    small = np.flatnonzero(~_fits(layout.load_below(piece), capacity_kw))
    # Load passed on to a further tie is not counted, so only a tie that could carry all of it passes supply on.
    at_stake = layout.load_below(tree.parent[piece]) - layout.zone_load[faulted]
    passes_on = _fits(at_stake, capacity_kw)

    def offers(row: Ints, start: Ints, stop: Ints, opening: Floats) -> Offers:
        end = inlet[row]
        hours = np.maximum(opening, inlets.hours[stage, end])
        backup, feed = inlets.backup[end], inlets.feed[end]
        return offer(trip[row], stage, start, stop, hours, backup=backup, feed=feed, passes_on=passes_on[row])

    found, whole = [], step.copy()
    if len(small):
        steps = sorted_unique(step[small])
        pickups, which = _pickups(inlets, layout, steps)
        which = which[np.searchsorted(steps, step[small])]
        whole[small] = np.array([pickup.whole for pickup in pickups])[which]
        first = prefix_sums(np.array([len(pickup.start) for pickup in pickups]))
        row, run = expand_ranges(first[which], first[which + 1])
        start = np.concatenate([pickup.start for pickup in pickups])[run]
        stop = np.concatenate([pickup.stop for pickup in pickups])[run]
        found.append(offers(small[row], start, stop, np.array([pickup.hours[stage] for pickup in pickups])[which[row]]))
    row, cut = quickest_cuts(inlets, layout, stage, whole)
    zone = inlets.step_zone[cut]
    return [*found, offers(row, layout.start[zone], layout.stop[zone], layout.hours[stage, zone])]


def _fits(load_kw: Floats, capacity_kw: Floats | float) -> Bools:
    return load_kw <= capacity_kw * (1 + 1e-9) + 1e-6


def _pickups(inlets: Inlets, layout: Layout, steps: Ints) -> tuple[list[_Pickup], Ints]:
    """The pickups within the zones below these sorted steps, and which is each step's."""
    tree = layout.zones.tree
    load = layout.zone_load
    id_rank = layout.zones.heads["id"].rank("ordinal").fill_null(0).to_numpy()
    pickups: list[_Pickup] = []
    which, current, queue = [], -1, steps
    for step in steps.tolist():
        inlet, piece = int(inlets.step_inlet[step]), int(inlets.step_zone[step])
        way = inlets.step_zone[step : inlets.first_step[inlet + 1]]
        if inlet != current:
            zones = np.arange(piece, tree.end[piece])
            shared = np.minimum(np.searchsorted(way, zones, "right"), np.searchsorted(-tree.end[way], -zones))
            queue = zones[np.lexsort((id_rank[zones], load[zones], tree.depth[zones] - 2 * shared))]
        if inlet != current or not (piece <= pickups[-1].rests_on[0] and pickups[-1].rests_on[1] < tree.end[piece]):
            queue = queue[(piece <= queue) & (queue < tree.end[piece])]
            taken = int(_fits(np.cumsum(load[queue]), inlets.capacity_kw[inlet]).sum())
            pickups.append(_pickup(layout, queue, taken, way, step))
        current = inlet
        which.append(len(pickups) - 1)
    return pickups, np.array(which)


def _pickup(layout: Layout, queue: Ints, taken: int, way: Ints, step: int) -> _Pickup:
    tree, considered = layout.zones.tree, queue[: taken + 1]
    rests_on = int(considered.min()), int(considered.max())
    if not taken:
        return _Pickup(queue[:0], queue[:0], np.full(2, np.inf), -1, rests_on)
    top, left = queue[:taken].min(), queue[taken:]
    cut_off = np.sort(left[np.isin(tree.parent[left], queue[:taken], kind="table")])
    start, stop = np.append(layout.start[top], layout.stop[cut_off]), np.append(layout.start[cut_off], layout.stop[top])
    whole = np.flatnonzero((way >= top) & (np.searchsorted(cut_off, way) == np.searchsorted(cut_off, tree.end[way])))
    hours = layout.hours[:, np.append(cut_off, top)].max(axis=1)
    return _Pickup(start[start < stop], stop[start < stop], hours, step + int(whole[0]) if len(whole) else -1, rests_on)

"""Ties and generators, and the way from the source to each place where they can feed."""

from dataclasses import dataclass

import numpy as np
import polars as pl

from gridaudit.ledger.arrays import Floats, Ints, expand_ranges, offsets
from gridaudit.network.network import Network
from gridaudit.network.restoration.layout import Layout
from gridaudit.network.tree import next_lower


@dataclass(frozen=True, eq=False)
class Inlets:
    """The ends of the ties, or the generators, sorted by zone. `backup` counts the ties, then the generators.

    A *step* is a zone on the way down from the source to an inlet; inlet `i` has `first_step[i]:first_step[i + 1]`.
    Opening a step's head leaves the inlet with all below that step. `quicker[stage]` leads from a step to the next one
    down whose head opens sooner, or is -1.
    """

    backup: Ints
    zone: Ints
    feed: Ints
    hours: Floats
    capacity_kw: Floats
    first_step: Ints
    step_inlet: Ints
    step_zone: Ints
    quicker: Ints


def backup_probabilities(network: Network) -> Floats:
    return np.concatenate([network.ties["probability"].to_numpy(), network.generators["availability"].to_numpy()])


def tie_inlets(network: Network, layout: Layout) -> Inlets:
    ends = network.ties.with_row_index("backup").filter(pl.col("probability") > 0)
    both = [
        ends.select("backup", "remote", "capacity_kw", hours="switching_h", at=near, far_at=far)
        for near, far in (("from_at", "to_at"), ("to_at", "from_at"))
    ]
    return _inlets(pl.concat(both).filter(pl.col("at") >= 0), layout)


def generator_inlets(network: Network, layout: Layout) -> Inlets:
    generators = network.generators.with_row_index("backup", network.ties.height).filter(pl.col("availability") > 0)
    return _inlets(generators.with_columns(remote=True, hours="start_h", far_at=pl.lit(-1, pl.Int64)), layout)


def _inlets(ends: pl.DataFrame, layout: Layout) -> Inlets:
    zones = layout.zones
    ends = ends[np.argsort(zones.of_node[ends["at"].to_numpy()], kind="stable")]
    zone, far_node, hours = zones.of_node[ends["at"].to_numpy()], ends["far_at"].to_numpy(), ends["hours"].to_numpy()
    inlet, depth = expand_ranges(np.ones(len(zone), np.int64), zones.tree.depth[zone] + 1)
    step_zone = zones.tree.ancestor(zone[inlet], depth)
    following = np.where(step_zone == zone[inlet], -1, np.arange(len(inlet)) + 1)
    return Inlets(
        ends["backup"].cast(pl.Int64).to_numpy(),
        zone,
        np.where(far_node < 0, -1, layout.node_slot[far_node]),
        np.stack([np.where(ends["remote"].to_numpy(), hours, np.inf), hours]),
        ends["capacity_kw"].fill_null(np.inf).to_numpy(),
        offsets(inlet, len(zone)),
        inlet,
        step_zone,
        np.stack([next_lower(following, opening[step_zone]) for opening in layout.hours]),
    )


def soonest_help(inlets: Inlets, layout: Layout, stage: int) -> tuple[float, Floats]:
    """No inlet supplies anything sooner than the first figure. By zone, none that is fed from outside it and all below
    it supplies anything there sooner than the second."""
    tree, inlet = layout.zones.tree, inlets.step_inlet
    hours = np.maximum(layout.hours[stage, inlets.step_zone], inlets.hours[stage, inlet])
    soonest = float(hours.min(initial=np.inf))
    source = tree.ancestor(inlets.zone, np.zeros_like(inlets.zone))
    foreign = ((inlets.feed < layout.start[source]) | (inlets.feed >= layout.stop[source]))[inlet]
    from_outside = np.where(tree.parent < 0, np.inf, soonest)
    np.minimum.at(from_outside, source[inlet[foreign]], hours[foreign])
    return soonest, from_outside


def parting_steps(inlets: Inlets, layout: Layout, faulted: Ints, scope: Ints) -> tuple[Ints, Ints]:
    """For each fault and each inlet in or below its zone `scope`: the fault's index, and the inlet's first step that
    does not lead to the fault. An inlet on the way to the fault has none."""
    tree = layout.zones.tree
    fault, inlet = expand_ranges(np.searchsorted(inlets.zone, scope), np.searchsorted(inlets.zone, tree.end[scope]))
    width = len(tree) + 1
    base, zone = inlets.step_inlet * width, faulted[fault]
    begun = np.searchsorted(base + inlets.step_zone, inlet * width + zone, "right")
    unfinished = np.searchsorted(base + len(tree) - tree.end[inlets.step_zone], inlet * width + len(tree) - zone)
    step = np.minimum(begun, unfinished)
    parts = step < inlets.first_step[inlet + 1]
    return fault[parts], step[parts]


def quickest_cuts(inlets: Inlets, layout: Layout, stage: int, step: Ints) -> tuple[Ints, Ints]:
    """From each of these steps down, those whose head can open and opens sooner than all before: (index, step)."""
    index = np.flatnonzero(step >= 0)
    step, found = step[index], []
    while True:
        opens = np.isfinite(layout.hours[stage, inlets.step_zone[step]])
        found.append((index[opens], step[opens]))
        step = inlets.quicker[stage, step]
        index, step = index[step >= 0], step[step >= 0]
        if not len(step):
            index, step = map(np.concatenate, zip(*found, strict=True))
            return index, step

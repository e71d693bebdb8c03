"""Every way back to supply after each trip: from the source, through a tie, or from a generator."""

import numpy as np

from gridaudit.ledger.arrays import Ints
from gridaudit.network.network import Network
from gridaudit.network.restoration.backups import Inlets, generator_inlets, parting_steps, soonest_help, tie_inlets
from gridaudit.network.restoration.generators import generator_offers, measured_offers
from gridaudit.network.restoration.layout import MANUAL, REMOTE, Layout
from gridaudit.network.restoration.offers import Offers, gather, offer
from gridaudit.network.restoration.ties import tie_offers
from gridaudit.network.tree import next_lower

# Rows of trips, the zone whose head each opens, and the zone whose head is the next quicker one or the protection.
_Stair = tuple[Ints, Ints, Ints]


def ways_back(network: Network, layout: Layout, faulted: Ints, opened: Ints, measured: Ints) -> Offers:
    """By trip: the faulted zone, the zone that stays open, and the section if the interaction matrix has it; or -1."""
    trip = np.flatnonzero(opened >= 0)
    faulted, opened, measured = faulted[trip], opened[trip], measured[trip]
    ties = tie_inlets(network, layout) if network.ties.height else None
    generators = generator_inlets(network, layout) if network.generators.height else None
    found = []
    for stage in (REMOTE, MANUAL):
        if np.isinf(hours := layout.hours[stage]).all():
            continue
        stairs = _stairs(layout, stage, faulted, opened)
        for row, zone, outer in stairs:
            for start, stop in ((layout.start[outer], layout.start[zone]), (layout.stop[zone], layout.stop[outer])):
                found.append(offer(trip[row], stage, start, stop, hours[zone], passes_on=True))
        if ties:
            row, step = _helpful(ties, layout, stage, stairs, faulted, opened)
            found += tie_offers(ties, layout, stage, trip[row], faulted[row], step)
        if generators:
            row, step = _helpful(generators, layout, stage, stairs, faulted, opened)
            computed = measured[row] < 0
            found.append(generator_offers(network, generators, layout, stage, trip[row[computed]], step[computed]))
    if network.interactions.height:
        found.append(measured_offers(network, layout, trip, measured, opened))
    return gather(found)


def _stairs(layout: Layout, stage: int, faulted: Ints, opened: Ints) -> list[_Stair]:
    """The devices worth opening between each fault and its protection: the nearest, then each quicker one above.

    Opening one and reclosing the protection brings back all that is not below it.
    """
    quicker = next_lower(layout.zones.tree.parent, layout.hours[stage])
    row, zone, stairs = np.arange(len(faulted)), faulted, []
    while (below := zone > opened[row]).any():
        row, zone = row[below], zone[below]
        outer = np.maximum(quicker[zone], opened[row])
        stairs.append((row, zone, outer))
        zone = outer
    return stairs


def _helpful(
    inlets: Inlets, layout: Layout, stage: int, stairs: list[_Stair], faulted: Ints, opened: Ints
) -> tuple[Ints, Ints]:
    """`parting_steps`, without the inlets that cannot beat the source. This is what keeps the work near the fault."""
    soonest, from_outside = soonest_help(inlets, layout, stage)
    if np.isinf(soonest):
        return faulted[:0], faulted[:0]
    scope = opened.copy()
    for row, zone, outer in reversed(stairs):
        hours = layout.hours[stage, zone]
        unbeaten = hours <= np.where(outer == opened[row], from_outside[outer], soonest)
        scope[row[unbeaten]] = zone[unbeaten]
    row, step = parting_steps(inlets, layout, faulted, scope)
    usable = np.isfinite(inlets.hours[stage, inlets.step_inlet[step]])
    return row[usable], step[usable]
